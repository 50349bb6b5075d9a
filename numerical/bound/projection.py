"""A function with a step, a kink or a narrow peak, as a grid must see it for its averages to be right.

A sum over grid points integrates f u² well only if f is as smooth as u² is. Otherwise f is integrated on panels that
close in on whatever is not smooth, against the polynomials that carry u² from the grid to those panels.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from numerical.bound.quadrature import lagrange
from numerical.function import sample
from numerical.numerov.grid import Grid
from numerical.types import Floats, RadialFunction

#: Points in a panel, which include its ends, so that no step can hide beside one.
POINTS = 17
#: Panels to a knot at first. They have about a hundred points to a wavelength of u², so a narrower peak may be missed.
PANELS = 8
#: A panel is resolved if its last Chebyshev terms, times its part of a first panel, are below this part of f.
RESOLVED = 1e-12
#: A step takes 40 halvings to be resolved. More panels than this in one round mean that f is noise.
HALVINGS, MOST_PANELS = 42, 20_000

_X = chebyshev.chebpts2(POINTS)
_TO_TERMS = np.linalg.inv(chebyshev.chebvander(_X, POINTS - 1))
#: Clenshaw and Curtis's weights.
_WEIGHTS = np.array([0.0 if k % 2 else 2 / (1 - k * k) for k in range(POINTS)]) @ _TO_TERMS


@dataclass(frozen=True, eq=False)
class Projection:
    """Points s = ln r, and on each its weight in ∫ ds times f, and times what stays unknown of f."""

    s: Floats
    weighted: Floats
    doubt: Floats

    @property
    def edges(self) -> Floats:
        """Where each panel starts."""
        return self.s[::POINTS]

    def values(self, grid: Grid) -> Floats:
        """What stands for f on a grid's points."""
        return np.asarray(lagrange(grid, self.s).T @ self.weighted / np.sqrt(grid.coefficients[1]))

    def errors(self, grid: Grid) -> Floats:
        """A function on the grid's points whose average bounds the error of the panels."""
        return np.asarray(abs(lagrange(grid, self.s)).T @ self.doubt / np.sqrt(grid.coefficients[1]))


def project(f: RadialFunction, grid: Grid, negligible: float = RESOLVED) -> Projection | None:
    """f on panels that resolve it. None if the first panels miss only a `negligible` part of its finite values."""
    knots = np.log(grid.r[:: grid.m])
    edges = np.interp(np.arange((len(knots) - 1) * PANELS + 1) / PANELS, np.arange(len(knots)), knots)
    centre, half = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
    s, values, tail = _on_panels(f, centre, half)
    parts, size = [], _nearby(np.abs(values).max(axis=1))
    if not np.any(tail > negligible * size):
        return None
    for halving in range(HALVINGS + 1):
        split = tail > RESOLVED * size * 2.0**halving
        split &= halving < HALVINGS and np.count_nonzero(split) < MOST_PANELS
        weights = half[~split, None] * _WEIGHTS
        parts.append(np.array([s[~split], weights * values[~split], weights * tail[~split, None]]).reshape(3, -1))
        if not split.any():
            break
        half = np.tile(half[split] / 2, 2)
        centre, size = np.tile(centre[split], 2) + half * np.repeat([-1, 1], len(half) // 2), np.tile(size[split], 2)
        s, values, tail = _on_panels(f, centre, half)
    return Projection(*np.concatenate(parts, axis=1))


def _on_panels(f: RadialFunction, centre: Floats, half: Floats) -> tuple[Floats, Floats, Floats]:
    """The points of each panel, f on them, and the size of its highest Chebyshev terms."""
    s = centre[:, None] + half[:, None] * _X
    values = sample(f, np.exp(s.ravel()), "function").reshape(s.shape)
    with np.errstate(all="ignore"):
        return s, values, np.abs(values @ _TO_TERMS[POINTS // 2 + 2 :].T).sum(axis=1)


def _nearby(size: Floats) -> Floats:
    """The largest size within a knot of each first panel."""
    return np.asarray(np.lib.stride_tricks.sliding_window_view(np.pad(size, PANELS), 2 * PANELS + 1).max(axis=1))
