"""Prüfer's phase at any energy, from the solver's own sweeps on one map that serves a whole stretch of energies."""

import math
from dataclasses import dataclass

import numpy as np

from numerical.constants import EPSILON
from numerical.equation.line import Line
from numerical.equation.window import count_wells, no_value
from numerical.kernels import shape
from numerical.kernels.detail import NARROW, find_detail
from numerical.numerov import shooting
from numerical.numerov.grid import DEGREE, DENSITIES, GROWTH, KNOT_PHASE, bases, densities_for
from numerical.sampling import DOMAIN_ACTION, WALL, Detail
from numerical.types import Bools, Floats, Ints

#: An end where the solution has decayed by exp(−this) moves a phase by less than its rounding.
_ACTION = 18.0
#: Grid points times energies that are worked on at once, which then stay in a processor's cache.
_BLOCK = 1 << 15
#: The bottom of a well is this part of its depth.
_BOTTOM = 0.4
#: Nearer to a wall than this part of r, the rounding of r would pass for detail in Q.
_CLEAR_OF_WALL = 0.02


@dataclass(frozen=True, eq=False)
class EquationGrid:
    """The points of one grid, on which g = (ds/di)² w + the map's own term."""

    line: Line
    m: int
    s: Floats
    points: tuple[Floats, Floats]
    squares: Floats
    liouville: Floats

    def w(self, energies: Floats) -> Floats:
        """A row for each energy."""
        w = self.line.w(energies, self.points)
        if np.isnan(w.min()):
            outside = (self.s < self.line.s[0]) | (self.s > self.line.s[-1])  # a grid may end a little beyond
            w[np.isnan(w) & outside] = WALL
            for row, point in np.argwhere(np.isnan(w))[:1]:
                raise no_value(self.points[0][point], energies[row])
        ends = w[:, :: len(self.s) - 1]
        ends[np.abs(ends) <= self.line.rounding] = 0.0
        return w

    def uncertainty(self, w: Floats) -> Floats:
        """How far w may be off: by its rounding, and at each end by as much as it was still changing there."""
        change = 4 * EPSILON * np.abs(w) + self.line.rounding / 8
        for end, inside in ((0, self.m), (-1, -1 - self.m)):
            change[:, end] = (change[:, end] + 2 * np.abs(w[:, end] - w[:, inside])) * (w[:, end] != 0)
        return change

    def blocks(self, count: int, rows_each: int = 1) -> list[slice]:
        """Slices of so many energies, each of which is small enough to work on at once."""
        size = max(_BLOCK // (rows_each * len(self.s)), 1)
        return [slice(start, start + size) for start in range(0, count, size)]

    def phases(self, energies: Floats, match: Floats | None = None, is_perturbed: bool = False) -> Floats:
        """Θ/π, which is n at a level with n nodes. `match` says where the two shots meet, in knots."""
        out = np.empty(len(energies))
        for block in self.blocks(len(energies)):
            w = self.w(energies[block])
            w = w + self.uncertainty(w) if is_perturbed else w
            out[block] = self.phases_of(w, None if match is None else match[block])
        return out

    def wells(self, energies: Floats) -> tuple[Floats, Bools]:
        """At each energy, the middle of the deepest well in knots, and whether there is another well."""
        middle, has_several = np.empty(len(energies)), np.empty(len(energies), bool)
        for block in self.blocks(len(energies)):
            w = self.w(energies[block])
            middle[block], has_several[block] = _middle_of_well(w) / self.m, count_wells(self.line, w) > 1
        return middle, has_several

    def phases_of(self, w: Floats, match: Floats | None = None) -> Floats:
        """Θ/π for each row of w. Its ceiling is Sturm's count wherever the shots meet, by default in the well."""
        count, m = len(w), self.m
        match = _middle_of_well(w) / m if match is None else match
        allowed, channels = w < -self.line.rounding, np.zeros((count, 1, 6))
        is_open = allowed.any(axis=1)
        first, last = allowed.argmax(axis=1), w.shape[1] - 1 - allowed[:, ::-1].argmax(axis=1)
        channels[:, 0, shape.MATCH] = match
        channels[:, 0, shape.FIRST] = np.where(is_open, np.minimum(first / m, match), match)
        channels[:, 0, shape.LAST] = np.where(is_open, np.maximum(last / m, match), match)
        g, rows, out = w * self.squares + self.liouville, np.zeros((3, w.shape[1])), np.empty((count, 1))
        knots = np.zeros((count, 3, (w.shape[1] - 1) // m + 1))
        rows[1], knots[:, 0] = self.squares, g[:, ::m] * m**2
        for k in range(count):
            rows[0] = g[k]
            shooting.phases_at_top(rows, knots[k], channels[k], _ACTION, out[k])
        return out[:, 0]


def _middle_of_well(w: Floats) -> Ints:
    """The middle one of the points near the least w of each row. The least itself may lie on a step."""
    least = w.min(axis=1, keepdims=True)
    passed = (w <= least + _BOTTOM * np.abs(least)).cumsum(axis=1)
    return np.asarray((2 * passed >= passed[:, -1:]).argmax(axis=1))


class EquationGrids:
    """The grids of one map, whose knots are as close as any of the sampled energies needs."""

    def __init__(self, line: Line, energies: Floats, w: Floats, reaches: Ints) -> None:
        self._line, self._grids = line, dict[int, EquationGrid]()
        spacing = np.ones(len(line.s))
        for row, (start, first, last, stop) in zip(w, reaches.tolist(), strict=True):
            own = slice(start, stop + 1)
            needed = shape.knot_spacing(line.s[own], row[own], 0.0, first - start, last - start, KNOT_PHASE)
            np.minimum(spacing[own], needed, out=spacing[own])
        domain = slice(reaches[:, 0].min(), reaches[:, 3].max() + 1)
        self._points = shape.place_knots(line.s[domain], spacing[domain], GROWTH, DEGREE // 2 + 1)[1:]
        self._intervals = len(self._points) - DEGREE - 1
        #: Points a knot on each grid that may be used.
        self.densities = densities_for(self._intervals)
        unseen, rough = np.zeros((2, len(DENSITIES))), False
        for k in {0, len(w) // 2, len(w) - 1}:
            rough |= self._find_detail(energies[k], w[k], reaches[k], spacing, unseen)
        #: What the samples show of Q on the scale of a grid's step, and below it.
        self.detail = Detail(rough, DENSITIES, unseen.tolist())

    def _find_detail(self, energy: float, w: Floats, reach: Ints, spacing: Floats, unseen: Floats) -> bool:
        line, (r, J) = self._line, self._line.samples
        kept = np.flatnonzero(_CLEAR_OF_WALL * np.abs(r) < J)
        kept = kept[(reach[0] <= kept) & (kept <= reach[3])]
        if not len(allowed := np.flatnonzero(w[kept] < 0)):
            return False
        # The size of Q's terms, of which E² and M² may nearly cancel.
        at = kept[allowed]
        by_energy = np.abs(line.w(np.array([energy * (1 - 1e-6)]), (r[at], J[at]))[0] - w[at]) * 1e6
        scale = float(np.nanmedian(by_energy / J[at] ** 2) + (-w[at] / J[at] ** 2)[w[at] < 0.1 * w[at].min()].max())
        where = line.s[kept], J[kept], w[kept] - 0.25, 0.25, allowed[0], allowed[-1]
        return bool(find_detail(*where, scale, spacing[kept], np.array(DENSITIES), NARROW, unseen))

    def grid(self, m: int) -> EquationGrid:
        """The grid with `m` points a knot."""
        if m not in self._grids:
            ms, basis = bases((m,))
            mapped = np.empty((3, self._intervals * m + 1))
            shape.evaluate_map(self._points, basis, ms, mapped)
            s, step, liouville = mapped
            self._grids[m] = EquationGrid(self._line, m, s, self._line.place(s), step * step, liouville)
        return self._grids[m]

    def unseen(self, m: int) -> float:
        """What a feature that this grid has stepped over could add to Θ/π."""
        return self.detail.phase(m) / math.pi


def grids_for(line: Line, energies: Floats) -> EquationGrids | None:
    """The grids for the stretch that these energies sample; None if nothing is classically allowed there."""
    w = line.w(energies)
    w[np.abs(w) <= line.rounding] = 0.0
    reaches = np.array([shape.reach(line.s, row, 0.0, DOMAIN_ACTION) for row in w])
    has_well = reaches[:, 1] >= 0
    return EquationGrids(line, energies[has_well], w[has_well], reaches[has_well]) if has_well.any() else None
