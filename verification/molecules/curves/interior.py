"""The potential between the first and the last point: a reference well, plus a spline of what it misses."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from numerical.types import Floats
from verification.molecules.curves.points import Points
from verification.molecules.curves.reference import ReferenceWell, fit_reference
from verification.molecules.curves.spline import NEIGHBOURS, Basis, Smoother, SmoothingSpline, basis_for

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

#: A factor on the errors, for tables that are rough in another way than the prior expects. The calibration sets it.
CAUTION = 1.3
#: Loose convergence and coarse integration grids scatter energies by up to this part of the depth.
USUAL_NOISE = 1e-4
#: A fit that misses its left-out points by this much in g, about that part of the depth, is no better than a spline.
POOR_PREDICTION = 2e-3
#: The reference has seven parameters, so to predict this many points proves nothing.
FEW_POINTS = 8
#: Curves through the same points err alike, so their errors are about this many times their difference.
ALIKE_ERRORS = 2.0


@dataclass(frozen=True, eq=False)
class Remainder:
    """What the reference misses at the points, as g = (V − reference)/scale against x = ln r."""

    points: Points
    reference: ReferenceWell
    basis: Basis
    tail_power: float

    def scale(self, r: Floats) -> Floats:
        """How large a miss is to be expected: it grows with the wall and fades with the tail."""
        well = self.reference
        fading = 1 / (1 + (r / (2 * well.re)) ** min(self.tail_power, 6))
        return np.asarray(
            well.De * (fading + 0.3 * np.exp(-2 * well.exponent(r)) * np.hypot(1, (well.re / r) ** 2) ** 0.5)
        )

    @cached_property
    def g(self) -> Floats:
        """At the points."""
        return (self.points.v - self.reference(self.points.r)) / self.scale(self.points.r)

    def smoother(self, known: Floats | float = 0.0, shapes: Floats | None = None) -> Smoother:
        """For g less the `known` errors of the points. These may also be off by the columns of `shapes`, all in eV."""
        scale = self.scale(self.points.r)
        extra = np.empty((len(scale), 0)) if shapes is None else shapes / scale[:, None]
        noises, usual = [noise / scale for noise in self._noises()], USUAL_NOISE * self.reference.De / scale
        return Smoother(self.basis, self.g - known / scale, noises, usual, self._trends, extra)

    @cached_property
    def _trends(self) -> Floats:
        """Splines for the ways in which the reference may be wrong.

        It was fitted to the same points, so a small remainder does not show that it is right.
        """
        return self.basis.through(lambda x: self.reference.leeway(np.exp(x)) / self.scale(np.exp(x))[:, None])

    def _noises(self) -> list[Floats]:
        """Guesses at the rounding error of each V: with exact distances, with rounded ones, and the same for all."""
        points = self.points
        # The least noise is set by the digits of a double, and by what the singular value decomposition resolves.
        least = 1e-15 * np.abs(points.v) + 1e-11 * (self.reference.De + self.scale(points.r))
        exact = np.hypot(points.v_digit / math.sqrt(12), least)
        slope = (self.reference(points.r * 1.0001) - self.reference(points.r)) / (1e-4 * points.r)
        rounded = np.hypot(exact, slope * points.r_digit / math.sqrt(12))
        uniform = np.maximum(exact, exact[points.lowest :].max())
        return [exact, *(other for other in (rounded, uniform) if (other > 2 * exact).any())]


def remainder_of(points: Points, limit: float | None, tail_power: float) -> Remainder:
    """Fit a reference. `limit` is V at large r, if it is known."""
    return Remainder(points, fit_reference(points, limit), basis_for(np.log(points.r)), tail_power)


@dataclass(frozen=True, eq=False)
class Interior:
    """Called on r in Å, it gives V in eV from the file's zero. It holds a little beyond the points, to `edges`."""

    remainder: Remainder
    fit: SmoothingSpline

    def __call__(self, r: Floats) -> Floats:
        return np.asarray(self.remainder.reference(r) + self.remainder.scale(r) * self._spline(np.log(r)))

    @cached_property
    def _spline(self) -> "BSpline":
        return self.fit.basis.spline(self.fit.coefficients)

    @property
    def edges(self) -> Floats:
        """The first and the last distance at which it may be called."""
        return np.exp(self.fit.basis.knots[[0, -1]])

    @property
    def noise(self) -> Floats:
        """The standard deviation of each point, in eV."""
        return self.fit.noise * self.remainder.scale(self.remainder.points.r)

    def errors(self, r: Floats) -> Floats:
        """A row for each r. Times independent unit normal numbers, the rows give the errors of V there."""
        return np.asarray(self.remainder.scale(r)[:, None] * self.fit.basis.spline(self.fit.spread)(np.log(r)))

    @cached_property
    def minimum(self) -> tuple[float, float]:
        """Where V is lowest, and V there."""
        from scipy.optimize import minimize_scalar

        r = self.remainder.points.r
        fine = np.interp(np.arange(0, len(r) - 0.9, 0.125), np.arange(len(r)), r)
        i = min(max(int(np.argmin(self(fine))), 1), len(fine) - 2)
        found = minimize_scalar(self, bounds=(fine[i - 1], fine[i + 1]), options={"xatol": 1e-12})
        return float(found.x), float(found.fun)

    def uncertainty(self, r: Floats) -> Floats:
        """The standard deviation of V(r) − V(re), smoothed. Beyond the points it keeps its last value."""
        return np.asarray(self._uncertainty(np.log(np.clip(r, *self.edges))))

    def _surprise(self, r: Floats) -> Floats:
        """A factor on the fit's own errors, from how well the points near each r are predicted when left out in turn.

        The prior allows for more roughness than a well-sampled potential has, and they are then predicted far better
        than it expects. That says nothing of the first and the last interval, or of a gap.
        """
        x, (misses, expected) = self.fit.basis.x, self._misses_when_left_out
        nearby = _weights_near(np.log(r), x)
        usual_miss = np.sqrt(nearby @ (misses / expected) ** 2)
        interval = (np.searchsorted(x, np.log(r), side="right") - 1).clip(0, len(x) - 2)
        # How much wider each interval is than those around it. A gap soon cancels what the good predictions gain.
        widening = np.diff(x)[interval] / np.exp(nearby @ np.log(np.gradient(x)))
        at_end = (interval == 0) | (interval == len(x) - 2)
        factor = np.where(at_end, 1, 3 * usual_miss * np.maximum(widening, 1) ** 5)
        return np.asarray(np.maximum(np.clip(factor, 0.01, 1), usual_miss))

    @cached_property
    def _misses_when_left_out(self) -> tuple[Floats, Floats]:
        """How far each point's g lies from what the others predict, and the standard deviation that the fit expects."""
        whitener = self.fit.whitener
        expected = 1 / np.linalg.norm(whitener, axis=0)
        return (whitener @ self.remainder.g) @ whitener * expected**2, expected

    def _second_opinion(self, r: Floats) -> Floats:
        """A floor on the error: how far plain splines through the same points differ from the fit.

        They know nothing of the reference or the prior, so they show where those decide what the points do not. A
        quintic in ln r suits a smooth curve. A cubic in Morse's variable rings less beside a sharp bend, as where UHF
        parts from RHF. Where the fit has shown that it predicts its points, a difference is the spline's fault.
        """
        x, misses = self.fit.basis.x, self._misses_when_left_out[0]
        usual_miss = _weights_near(np.log(r), x[1:-1]) @ np.abs(misses[1:-1])
        unproved = np.minimum(usual_miss / POOR_PREDICTION, 1) ** 2
        too_few = min(FEW_POINTS / len(x), 1) ** 8
        quintic = self._difference(r, np.log, 5)
        # Near the well this runs like exp(−2r/re), and far out it does not underflow.
        cubic = self._difference(r, lambda at: -((1 + at / (4 * self.minimum[0])) ** -10), 3)
        return np.asarray(ALIKE_ERRORS * np.maximum(np.maximum(unproved, too_few) * quintic, unproved * cubic))

    def _difference(self, r: Floats, variable: Callable[[Floats], Floats], degree: int) -> Floats:
        """Between the fit and a spline in `variable` that meets it at the points, in V(r) − V(re)."""
        from scipy.interpolate import make_interp_spline

        points, at = self.remainder.points.r, np.append(r, self.minimum[0])
        differences = make_interp_spline(variable(points), self(points), degree)(variable(at)) - self(at)
        return np.asarray(np.abs(differences[:-1] - differences[-1]))

    @cached_property
    def _uncertainty(self) -> "BSpline":
        r = self.remainder.points.r
        centres = np.clip(np.exp(self.fit.basis.centres), r[0], r[-1])
        sizes = np.linalg.norm(self.errors(centres) - self.errors(np.array(self.minimum[:1])), axis=1)
        sizes = np.maximum(CAUTION * self._surprise(centres) * sizes, self._second_opinion(centres))
        # What the fit took for noise may be a feature that the points are too few to show.
        nearby = _weights_near(centres, r, width=1)
        misses = (self.remainder.points.v - self(r)) ** 2
        sizes = np.hypot(sizes, 0.5 * np.sqrt(nearby @ misses))
        # And what it followed may be noise.
        sizes = np.maximum(sizes, np.interp(centres, r, self.fit.hidden_noise * self.remainder.scale(r)))
        sizes[:4], sizes[-4:] = sizes[:4].max(), sizes[-4:].max()  # so that it levels off smoothly
        return self.fit.basis.spline(sizes)


def _weights_near(at: Floats, x: Floats, width: float = NEIGHBOURS) -> Floats:
    """For each of `at`, a row of weights that averages the points x within about `width` points of it."""
    index = np.arange(len(x))
    weights = np.exp(-0.5 * ((np.interp(at, x, index)[:, None] - index) / width) ** 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))
