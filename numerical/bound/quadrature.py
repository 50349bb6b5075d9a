"""Integrals ∫ u₁ f u₂ dr of wavefunctions that are given on one grid, or on the grids of two potentials."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numerical.numerov.grid import Grid
from numerical.types import Floats

#: Points in the polynomial that carries a wavefunction to another grid. At 20 points a wavelength it is good to 1e-14.
_STENCIL = 16


@dataclass(frozen=True, eq=False)
class Quadrature:
    """Points r, and the matrices that take each grid's vectors to u(r)√weight on them."""

    r: Floats
    #: None where both wavefunctions are on the points already.
    carriers: tuple[Any, Any] | None = None

    def carry(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """Both sets of vectors on the points."""
        return (first, second) if self.carriers is None else (self.carriers[0] @ first, self.carriers[1] @ second)


def quadrature(first: Grid, second: Grid, edges: Floats) -> Quadrature:
    """The trapezoidal rule on one grid. For two, Gauss's rule between the knots of both, where both have points.

    Gauss's rule also serves if there are `edges`: values of ln r between which the integrand is smooth.
    """
    if first is second and not len(edges):
        return Quadrature(first.r)
    knots = np.union1d(np.log(np.union1d(first.r[:: first.m], second.r[:: second.m])), edges)
    low, high = np.log([max(first.r[0], second.r[0]), min(first.r[-1], second.r[-1])])
    knots = knots[(knots >= low - 1e-12) & (knots <= high + 1e-12)]
    # A product turns by at most 10 radians between knots. Twelve points integrate that to rounding.
    x, w = np.polynomial.legendre.leggauss(min(first.m, 14))
    half = np.diff(knots)[:, None] / 2
    s = (knots[:-1, None] + half * (1 + x)).ravel()
    root_weight = np.sqrt(np.exp(s) * (half * w).ravel())
    return Quadrature(np.exp(s), (_carrier(first, s, root_weight), _carrier(second, s, root_weight)))


def _carrier(grid: Grid, s: Floats, root_weight: Floats) -> Any:
    carrier = lagrange(grid, s)
    carrier.data *= root_weight.repeat(np.diff(carrier.indptr))
    carrier.data /= grid.coefficients[2][carrier.indices] ** 0.25  # the row c is dr²
    return carrier


def lagrange(grid: Grid, s: Floats) -> Any:
    """Lagrange's interpolation from a grid's points to the points s = ln r, as a sparse matrix."""
    from scipy.sparse import csr_array

    own, width = np.log(grid.r), min(_STENCIL, len(grid.r))
    columns = np.clip(np.searchsorted(own, s) - width // 2, 0, len(own) - width)[:, None] + np.arange(width)
    nodes, weights = own[columns], np.ones(columns.shape)
    for k in range(width):
        others = np.arange(width) != k
        weights[:, others] *= (s - nodes[:, k])[:, None] / (nodes[:, others] - nodes[:, k, None])
    return csr_array((weights.ravel(), columns.ravel(), width * np.arange(len(s) + 1)), shape=(len(s), len(own)))
