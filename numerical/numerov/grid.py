"""A map r(x) that follows the local wavelength, and the sequence of grids on it.

s = ln r is a B-spline in x with a knot at every integer. A grid has m points a knot, so all grids
share the knots, and the error of an eigenvalue is a series in 1/m⁴, 1/m⁶, ... that Richardson
extrapolation removes. On a grid the radial equation is φ'' = g φ, as `step` describes.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from numerical.cost import CostMeter
from numerical.kernels import shape
from numerical.numerov.corrections import with_corrections
from numerical.sampling import Detail, Region
from numerical.types import Floats, Ints

DEGREE = shape.MAP_DEGREE
#: Radians of the fastest solution between knots.
KNOT_PHASE = 5.0
#: The largest relative change of the spacing from one knot to the next.
GROWTH = 0.3
#: Points a knot on successive grids.
DENSITIES = (3, 4, 5, 6, 8, 10, 13, 17, 23, 32, 45, 64, 91, 128, 181, 256, 362, 512, 724, 1024)
#: No grid past the first six has more points than this.
MAX_POINTS = 400_000
#: The order of the step on a grid without a table of corrections, and with one.
PLAIN, CORRECTED = 4, 12


class Grid(NamedTuple):
    """Points r, and the rows a, b, c of g = a + λ b − e c on them, followed by any table of corrections."""

    m: int
    r: Floats
    coefficients: Floats
    #: The same rows at the knots alone, for a step of one knot.
    knots: Floats

    def raised(self, v: Floats) -> "Grid":
        """The same grid for a potential that is higher by `v`, in units of ħ²/2μ."""
        rows = self.coefficients.copy()
        rows[0] += rows[2] * v
        return Grid(self.m, self.r, rows, rows[:3, :: self.m] * self.m**2)


def densities_for(intervals: int) -> tuple[int, ...]:
    """Points a knot on each grid that a map with so many intervals may have."""
    return DENSITIES[: max(bisect_right(DENSITIES, MAX_POINTS / intervals), 6)]


class GridSequence:
    """The grids of one map, each sampled when it is first asked for."""

    def __init__(self, region: Region, meter: CostMeter, spacing: Floats | None = None) -> None:
        if spacing is None:
            spacing = shape.knot_spacing(region.s, region.w, region.lam, region.first, region.last, KNOT_PHASE)
        self.region, self._meter = region, meter
        self._points = shape.place_knots(region.s, spacing, GROWTH, DEGREE // 2 + 1)[1:]
        self._spacing, self._densest = spacing, 0
        self._grids: dict[tuple[int, int], Grid] = {}
        #: The intervals between knots.
        self.intervals = len(self._points) - DEGREE - 1
        #: Points a knot on each grid that may be used.
        self.densities = densities_for(self.intervals)

    def detail(self, depth: float, harmless: float = math.inf) -> Detail:
        """What the scan shows of V's fine detail, and what each of the grids could miss of it."""
        return self.region.detail(depth, self._spacing, DENSITIES, harmless)

    def prepare(self, densities: Sequence[int]) -> None:
        """Build several grids with one call of V, which on small grids costs no more than one of them would."""
        outer = self._meter.switch("grids")
        (ms, basis), intervals = bases(tuple(densities)), self.intervals
        total = intervals * len(basis) + len(ms)
        mapped, rows, knots = np.empty((3, total)), np.empty(3 * total), np.empty((len(ms), 3, intervals + 1))
        shape.evaluate_map(self._points, basis, ms, mapped)
        r = np.exp(mapped[0])
        self._meter.switch("potential")
        v, end = self.region.sample(r), 0
        self._meter.switch("grids")
        shape.coefficient_rows(mapped, r, v, ms, rows, knots)
        for k, m in enumerate(densities):
            start, end = end, end + intervals * m + 1
            self._grids[m, PLAIN] = Grid(m, r[start:end], rows[3 * start : 3 * end].reshape(3, -1), knots[k])
            self._meter.grid_points.append(end - start)
        self._meter.switch(outer)

    def grid(self, m: int, order: int = PLAIN) -> Grid:
        """The grid with `m` points a knot, for the step of this order."""
        if (m, PLAIN) not in self._grids:
            self.prepare([m])
        if (m, order) not in self._grids:
            outer, plain = self._meter.switch("grids"), self._grids[m, PLAIN]
            self._grids[m, order] = Grid(m, plain.r, with_corrections(plain.coefficients, self.region.lam), plain.knots)
            self._meter.switch(outer)
        self._densest = max(self._densest, m)
        return self._grids[m, order]

    @property
    def finest(self) -> int:
        """The stage of the finest grid asked for so far."""
        return self.densities.index(self._densest)


@cache
def _pieces() -> list[list[int]]:
    """DEGREE! times the polynomial in t that multiplies each control point on a knot interval."""
    return [
        [
            sum(
                (-1) ** i * math.comb(DEGREE + 1, i) * math.comb(DEGREE, p) * (DEGREE - k - i) ** (DEGREE - p)
                for i in range(DEGREE - k + 1)
            )
            for p in range(DEGREE + 1)
        ]
        for k in range(DEGREE + 1)
    ]


@cache
def bases(densities: tuple[int, ...]) -> tuple[Ints, Floats]:
    """Several grids' densities and B-splines, as `shape.evaluate_map` takes them."""
    joined = np.concatenate([_basis(m).swapaxes(0, 1) for m in densities])
    return np.array(densities, np.int64), np.ascontiguousarray(joined)


@cache
def _basis(m: int) -> Floats:
    """The uniform B-spline and three derivatives, per step, at m points of an interval, correctly rounded."""
    scale = math.factorial(DEGREE) * m**DEGREE
    powers = np.array([[j**p for j in range(m)] for p in range(DEGREE + 1)], dtype=object)
    orders = []
    for order in range(4):
        rows = [
            [c * math.perm(p, order) * m ** (DEGREE - p) for p, c in enumerate(piece) if p >= order]
            for piece in _pieces()
        ]
        orders.append((np.array(rows, dtype=object) @ powers[: DEGREE + 1 - order] / scale).T)
    return np.ascontiguousarray(orders, dtype=np.float64)
