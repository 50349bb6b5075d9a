"""A smoothing spline that knows its own uncertainty.

The function g(x) is given the prior of a Matérn process, (d/dx + κ)⁴ g = white noise, whose strength may vary along x.
The spline is the most probable g given the points. That strength and the points' noise are those that make the points
most probable, which amounts to predicting each point from the others. The work is done on square roots of
covariances, by a singular value decomposition, because the covariances themselves span more than a double holds.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from numerical.types import Floats

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

#: The degree that the fourth-order prior calls for. Six continuous derivatives also suit the solver.
DEGREE = 7
#: κ, for x = ln r: what a reference well misses changes over a factor of two or three in r.
RATE = 2.5
#: The least size of g. A reference that passes through a few points exactly is still this far off between them.
LEAST_SIZE = 3e-4
#: Knots are no closer than this in x: no potential has finer features, and the solver would pay for following noise.
CLOSEST = 2e-3
#: The strength of the prior is averaged over this many points on either side.
NEIGHBOURS = 2.5
#: The strength is updated at most this often, and has settled when the log of the points' probability gains less.
UPDATES, SETTLED = 8, 0.5
#: Beyond the usual noise, the chance of more falls as this power of it. So a few points cannot show a large scatter.
NOISE_RARITY = 2.0
#: The logs of the odds at which noise beyond the rounding is excluded, and shown: 1 to 150, and 7 to 1.
NOISE_EXCLUDED, NOISE_SHOWN = -5.0, 2.0
#: A gap in x beyond which a feature could hide.
WIDE_GAP = 0.1


@dataclass(frozen=True, eq=False)
class Basis:
    """B-splines for some points x, and the prior on their coefficients."""

    x: Floats
    knots: Floats
    #: The coefficients are `root` times independent unit normal numbers.
    root: Floats

    @property
    def centres(self) -> Floats:
        """Where each B-spline lies."""
        return np.asarray(sliding_window_view(self.knots[1:-1], DEGREE).mean(axis=1))

    def through(self, function: Callable[[Floats], Floats]) -> Floats:
        """The coefficients of splines that follow each column of a smooth function of x."""
        centres = np.clip(self.centres, self.knots[0], self.knots[-1])
        return np.asarray(np.linalg.solve(self.spline(np.eye(len(centres)))(centres), function(centres)))

    def spline(self, coefficients: Floats) -> "BSpline":
        """The spline with these coefficients, or a spline for each of their columns."""
        from scipy.interpolate import BSpline

        return BSpline(self.knots, coefficients, DEGREE)


@dataclass(frozen=True, eq=False)
class SmoothingSpline:
    """A fitted spline."""

    basis: Basis
    coefficients: Floats
    #: Times independent unit normal numbers, this gives the errors of the coefficients.
    spread: Floats
    #: The standard deviation of each point.
    noise: Floats
    #: A larger one that the points neither show nor exclude; else 0.
    hidden_noise: Floats
    #: `whitener @ g` is a set of independent unit normal numbers, if the model holds.
    whitener: Floats
    #: The log of the points' probability, but for a constant.
    evidence: float
    #: The fitted multiple of each extra column, and the same as `spread` for these.
    extra: Floats
    extra_spread: Floats


def basis_for(x: Floats) -> Basis:
    """Knots at the points, between them, and one interval beyond each end."""
    from scipy.interpolate import BSpline
    from scipy.linalg import solve_triangular

    edges = _edges(x)
    knots = np.r_[[edges[0]] * DEGREE, edges, [edges[-1]] * DEGREE]
    identity = np.eye(len(knots) - DEGREE - 1)
    splines = BSpline(knots, identity, DEGREE)
    nodes, weights = np.polynomial.legendre.leggauss(4)
    half = np.diff(edges)[:, None] / 2
    at, weights = (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
    driven = sum(math.comb(4, k) * RATE ** (4 - k) * splines(at, nu=k) for k in range(5))
    # The process has the variance 5/(32 κ⁷), and its derivatives at the first knot about κ^2k times that.
    rows = np.sqrt(weights * 5 / (32 * RATE**7))[:, None] * driven
    start = [splines(edges[0], nu=k) / RATE**k for k in range(4)]
    return Basis(x, knots, solve_triangular(np.linalg.qr(np.vstack([start, rows]), mode="r"), identity))


def _edges(x: Floats) -> Floats:
    """The distinct knots for the points x."""
    sites = [x[0]]
    for point in x[1:]:
        if point - sites[-1] >= CLOSEST:
            sites.append(point)
    sites[max(len(sites) - 1, 1) :] = [x[-1]]
    gaps = np.diff(sites)
    # A knot between two points lets the uncertainty show there. Points 1 % apart leave none that matters.
    pieces = np.clip(np.ceil(gaps / 0.05), np.where(gaps > 0.01, 2, 1), 12).astype(int)
    inside = [site + gap * np.arange(count) / count for site, gap, count in zip(sites, gaps, pieces, strict=False)]
    before, after = np.clip([gaps[:3].mean(), gaps[-3:].mean()], 0.01, 0.06)
    return np.concatenate([[x[0] - before], *inside, [x[-1], x[-1] + after]])


class Smoother:
    """The fits to g that differ in how much they put down to noise.

    The columns of `trends` are the coefficients of splines of which g may hold multiples of order 1. Those of `extra`
    are the same for values at the points, and are no part of the result. `noises` are guesses at each point's least
    noise, of which the first is the mere rounding, and `usual` is a noise that would be no surprise.
    """

    def __init__(
        self, basis: Basis, g: Floats, noises: Sequence[Floats], usual: Floats, trends: Floats, extra: Floats
    ) -> None:
        self._basis, self._g, self._usual, self._trends, self._extra = basis, g, usual, trends, extra
        self._design = basis.spline(basis.root)(basis.x)
        self._fixed = np.c_[basis.spline(trends)(basis.x), extra]
        #: With one strength everywhere: the fit that follows the points, and the one that allows for noise.
        self.quiet = self._start(noises[0], 1.0)
        self.noisy = max((self._start(noise, self._loudest(noise)) for noise in noises), key=self._probability)

    def best(self) -> SmoothingSpline:
        """The more probable fit. Both are adapted first, since under one strength a real feature looks like noise."""
        quiet = self._adapted(self.quiet)
        noisy = quiet if np.all(self.noisy.noise < 2 * quiet.noise) else self._adapted(self.noisy)
        odds = self._probability(noisy) - self._probability(quiet)
        fit = noisy if odds > NOISE_SHOWN else quiet
        hidden = np.minimum(noisy.noise, self._usual) * (NOISE_EXCLUDED < odds <= NOISE_SHOWN and noisy is not quiet)
        root = np.c_[self._basis.root * fit.strength, self._trends]
        (mean, amounts), (spread, errors) = (np.split(each, [root.shape[1]]) for each in (fit.mean, fit.spread()))
        whitener, evidence = fit.whitener(), self._probability(fit)
        return SmoothingSpline(
            self._basis, root @ mean, root @ spread, fit.noise, hidden, whitener, evidence, amounts, errors
        )

    def _probability(self, fit: "_Pass") -> float:
        """The log of the points' probability, times that of so much noise."""
        return fit.evidence - NOISE_RARITY * math.log1p(np.median(fit.noise / self._usual))

    def _loudest(self, noise: Floats) -> float:
        return max(2 * _scatter(self._basis.x, self._g, noise), 1.0)

    def _start(self, noise: Floats, loudest: float) -> "_Pass":
        strength = np.full(len(self._basis.root), LEAST_SIZE)
        scale = _Pass(self._g, self._design, strength, self._extra / 1e3, noise, loudest).likeliest_scale()
        return _Pass(self._g, self._design, scale * strength, self._fixed, noise, loudest)

    def _adapted(self, fit: "_Pass") -> "_Pass":
        """Set the prior's strength anew from the roughness found nearby, until it settles."""
        x, count, loudest = self._basis.x, len(fit.strength), fit.loudest
        place = np.interp(self._basis.centres, x, np.arange(len(x)))
        nearby = np.exp(-0.5 * ((place[:, None] - place) / NEIGHBOURS) ** 2)
        # The points say nothing of how rough g is inside a wide gap.
        gaps = np.diff(x)[place.astype(int).clip(max=len(x) - 2)]
        least = LEAST_SIZE * (1 + (gaps / WIDE_GAP) ** 2)
        for _ in range(UPDATES):
            # MacKay's update: the variance is the sum of squares over the number of values that the points determine.
            # Where they determine few, the present variance counts as one more value.
            determined = nearby @ fit.determined[:count]
            steady = np.exp(-determined / 2)
            strength = fit.strength * np.sqrt((nearby @ fit.mean[:count] ** 2 + steady) / (determined + steady))
            before = fit.evidence
            fit = _Pass(self._g, self._design, np.maximum(strength, least), self._fixed, fit.least_noise, loudest)
            if abs(fit.evidence - before) < SETTLED:
                break
        return fit


class _Pass:
    """One fit of g = [design × strength, fixed] · u + noise, where u are independent unit normal numbers.

    The noise is `least_noise` times the likeliest factor from 1 to `loudest`.
    """

    def __init__(
        self, g: Floats, design: Floats, strength: Floats, fixed: Floats, least_noise: Floats, loudest: float
    ) -> None:
        self.strength, self.least_noise, self.loudest = strength, least_noise, loudest
        self._left, singular, self._right = np.linalg.svd(np.c_[design * strength, fixed] / least_noise[:, None])
        self._singular = np.pad(singular, (0, len(g) - len(singular)))
        self._projected = (g / least_noise) @ self._left
        _, loudness, self.evidence = self._likeliest(np.ones(1))
        self.noise, self._variance = loudness * least_noise, self._singular**2 + loudness**2
        kept = min(len(g), len(self._right))
        self._left_over = np.ones(len(self._right))
        self._left_over[:kept] = (loudness**2 / self._variance)[:kept]
        self.mean = (self._singular * self._projected / self._variance)[:kept] @ self._right[:kept]
        self.determined = (1 - self._left_over) @ self._right**2

    def likeliest_scale(self) -> float:
        """The factor on the features that would make the points most probable."""
        return self._likeliest(np.geomspace(1, 1e8, 49))[0]

    def _likeliest(self, scales: Floats) -> tuple[float, float, float]:
        """The scale, the factor on the noise, and the log of the probability that they give the points."""
        loudness = self.loudest ** np.linspace(0, 1, 40 if self.loudest > 1 else 1)
        variance = (scales[:, None, None] * self._singular) ** 2 + loudness[:, None] ** 2
        evidence = -0.5 * (self._projected**2 / variance + np.log(variance)).sum(axis=2)
        i, j = np.unravel_index(np.argmax(evidence), evidence.shape)
        return float(scales[i]), float(loudness[j]), float(evidence[i, j] - np.log(self.least_noise).sum())

    def spread(self) -> Floats:
        """A square root of the covariance of u, given the points."""
        return np.asarray(self._right.T * np.sqrt(self._left_over))

    def whitener(self) -> Floats:
        """A square root of the inverse covariance of the points."""
        return np.asarray((self._left / np.sqrt(self._variance)).T / self.least_noise)


def _scatter(x: Floats, g: Floats, noise: Floats) -> float:
    """The points' scatter in units of `noise`, from their median sixth difference, which a few flaws do not raise."""
    width = min(7, len(x) - 1)
    windows = sliding_window_view(x, width)
    weights = 1 / np.prod(windows[:, :, None] - windows[:, None, :] + np.eye(width), axis=2)
    differences = (weights * sliding_window_view(g, width)).sum(axis=1)
    return 1.5 * float(
        np.median(np.abs(differences) / np.linalg.norm(weights * sliding_window_view(noise, width), axis=1))
    )
