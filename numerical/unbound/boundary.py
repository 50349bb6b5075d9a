"""The outgoing wave outside a barrier: where it is imposed, and its value there.

V is known on the real axis only, so the wave is semiclassical, to second order. For low ℓ, where that is
poor even with V = 0, the exact free wave corrects it.
"""

from dataclasses import dataclass

import numpy as np

from numerical.numerov import resonance_kernels
from numerical.numerov.grid import Grid
from numerical.numerov.step import amplitude
from numerical.sampling import WIDTHS, Scan
from numerical.types import Complexes, Floats, Ints
from numerical.unbound.domain import profile, strength

#: The reflection that the boundary may cause. It moves a pole by about this part of its width.
REFLECTION = 2e-5
#: Below this ℓ the free wave is exact. Above it the barrier is semiclassical, and a recurrence would only cost time.
EXACT_BELOW = 32
#: The step in ln r of the differences that give w's derivatives: that of the scan, which placed the boundary.
STEP = 0.004
_DERIVATIVES = np.array([[0, 0, 12, 0, 0], [1, -8, 0, 8, -1], [-1, 16, -30, 16, -1], [-6, 12, 0, -12, 6]]) / (
    12 * STEP ** np.arange(4)[:, None]
)


def outline(scan: Scan) -> Floats:
    """The table that `place` reads, with no limit yet on how fast a wave may be."""
    rows = [profile(scan)]
    for _ in range(3):
        rows.append(np.gradient(rows[-1], scan.radii.s))
    return np.array([scan.radii.r**2, WIDTHS, np.full(len(scan.radii.r), np.inf), *rows])


def place(table: Floats, lam: Floats, e: Complexes, peak: Ints) -> Floats:
    """A row for each level: the scan's point for its boundary, the reflection there, and the largest Q before it."""
    out = np.empty((len(e), 3))
    resonance_kernels.place_boundaries(table, lam, e, peak, float(EXACT_BELOW**2), REFLECTION, out)
    return out


def _semiclassical(q: Complexes, first: Complexes, second: Complexes, third: Complexes) -> Complexes:
    """φ'/φ of the outgoing solution of φ'' + Qφ = 0, from Q and three derivatives.

    It is ip − p'/2p with p² = Q + 5Q'²/16Q² − Q''/4Q. Where Q < 0 it is the decaying solution.
    """
    inverse = 1 / q
    slope, bend = first * inverse, second * inverse
    square = q + 0.3125 * slope * slope - 0.25 * bend
    change = first + slope * (0.875 * bend - 0.625 * slope * slope) - 0.25 * third * inverse
    root = np.sqrt(square)
    return np.asarray(np.where((square.real < 0) & (root.imag < 0), -1j, 1j) * root - 0.25 * change / square)


def _free(ell: Ints, x: Complexes) -> Complexes:
    """φ'/φ of the exact free outgoing wave, from the recurrence of the Riccati–Hankel functions."""
    ratio = np.full(x.shape, -1j)
    for order in range(int(ell.max())):
        ratio = np.where(order < ell, (2 * order + 1) / x - 1 / ratio, ratio)
    return np.asarray(x / ratio - ell - 0.5)


@dataclass(frozen=True)
class Boundary:
    """A point of one grid for each level, and the potential there."""

    grid: Grid
    point: Ints
    #: Rows: w and three derivatives in ln r.
    w: Floats

    @classmethod
    def at(cls, scan: Scan, grid: Grid, radius: Floats) -> "Boundary":
        point = np.minimum(np.searchsorted(grid.r, radius), len(grid.r) - 2)
        r = grid.r[point] * np.exp(STEP * np.arange(-2, 3))[:, None]
        return cls(grid, point, _DERIVATIVES @ (strength(scan, r) * r * r))

    def ratio(self, ell: Ints, e: Complexes) -> Complexes:
        """The outgoing w at the next point over that at this one. `e` may have several rows."""
        r, lam, w = self.grid.r[self.point], (ell + 0.5) ** 2, self.w
        kinetic = e * r * r
        q, slope = kinetic - lam - w[0], 2 * kinetic - w[1]
        y = _semiclassical(q, slope, 4 * kinetic - w[2], 8 * kinetic - w[3])
        low = np.flatnonzero((ell < EXACT_BELOW) & (e[0].real > 0) & (abs(kinetic[0]) > lam + 1))
        if len(low):
            free = kinetic[:, low]
            y[:, low] += _free(ell[low], np.sqrt(free)) - _semiclassical(free - lam[low], 2 * free, 4 * free, 8 * free)
        step, change = np.log(self.grid.r[self.point + 1] / r), -q - y * y
        growth = np.exp(step * (y + step / 2 * (change - step / 3 * (slope + 2 * y * change))))
        (a, b, c), (a_next, b_next, c_next) = (self.grid.coefficients[:, self.point + i] for i in range(2))
        scale = amplitude(a + lam * b - e * c) / amplitude(a_next + lam * b_next - e * c_next)
        return np.asarray(growth * scale * (b / b_next) ** 0.25)
