"""Shoot from the wall and from outside, and compare the two solutions in a well."""

import math
from dataclasses import dataclass

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.numerov import resonance_kernels
from numerical.numerov.grid import Grid
from numerical.numerov.resonance_kernels import LAM, LANES, NODES, NORM, REMOVED, SQUARES, START, STOP, D, E, W
from numerical.numerov.step import excess, excess_slope
from numerical.sampling import WIDTHS, Scan
from numerical.types import Complexes, Floats, Ints
from numerical.unbound import boundary
from numerical.unbound.domain import OpenGrids, open_grids
from numerical.unbound.pockets import Pockets
from numerical.workers import Workers

#: Blocks of waves in one task: about a millisecond of work, which repays handing it to a thread.
BLOCKS = 64
#: The grids are fitted to probes: this many pockets, and in each this many energies, falling fourfold from its top.
PROBED_POCKETS, PROBED_ENERGIES = 24, 12
#: Outside the barriers the grids resolve this many times the probes' wavenumber. They are used up to twice it.
HEADROOM = 1.3


@dataclass(frozen=True)
class PhaseMatch:
    """How two solutions meet. Their Prüfer phase Θ is nπ at the level with n nodes."""

    #: Θ less the nearest multiple of π; that multiple, which means something at real energies; and dΘ/de.
    miss: Complexes
    turns: Floats
    slope: Complexes
    #: ln Σ c U' |w|², where w is 1 at the outer end.
    log_norm: Floats


class Shooter:
    """The grids for one potential's pockets, and the solutions on them."""

    def __init__(self, scan: Scan, pockets: Pockets, workers: Workers) -> None:
        self.scan, self.pockets, self._workers = scan, pockets, workers
        #: The causes of those uncertainties of V that have moved a pole.
        self.causes: set[Diagnostic] = set()
        self.outline = boundary.outline(scan)
        wavenumber = self._wavenumbers()
        self.outline[2] = (2 / HEADROOM * wavenumber) ** 2
        self.grids: OpenGrids = open_grids(scan, float(pockets.top.max()), float(scan.radii.r[-1]), wavenumber)

    def _wavenumbers(self) -> Floats:
        """Radians for a unit of ln r that the pockets, the barriers and the waves up to their boundaries need."""
        pockets, radii, w = self.pockets, self.scan.radii, self.outline[3]
        some = np.unique(np.linspace(0, len(pockets.ell) - 1, PROBED_POCKETS).round().astype(np.int64))
        some = np.flatnonzero(np.isin(pockets.ell, pockets.ell[some]))
        inside = np.arange(len(radii.r)) <= pockets.peak[some, None]
        squares = np.where(inside, pockets.top[some, None] * radii.r**2 - w - pockets.lam[some, None], 0).max(axis=0)
        probes = np.repeat(some, PROBED_ENERGIES)
        e = np.outer(pockets.top[some], 0.25 ** np.arange(PROBED_ENERGIES)).ravel().astype(np.complex128)
        point, _, fastest = boundary.place(self.outline, pockets.lam[probes], e, pockets.peak[probes]).T
        # A level between two probes may have its boundary twice as far out, and a broad one further still.
        reach = np.minimum(np.searchsorted(radii.r, 3 * radii.r[point.astype(np.int64)]), len(radii.r) - 1)
        np.maximum.at(squares, reach, HEADROOM**2 * fastest)
        # Under a barrier a step may be twice as long, since the recurrence is exact for a constant decay.
        barrier = (np.clip(w, 0, WIDTHS**-2 * 1e4) + pockets.lam.max()) / 4
        return np.asarray(np.sqrt(np.maximum(np.maximum.accumulate(squares[::-1])[::-1], barrier) + 100))

    def _carry(self, grid: Grid, lam: Floats, e: Complexes, ends: Ints, d: Complexes, squares: Complexes) -> Floats:
        """The fields of the waves that start with w = 1 at ends[0] and at ends[1], and go to ends[2].

        The axes are the field, the end and the level. `d` and `squares` have a row for each end.
        """
        count, direction = len(e), np.array([[1], [-1]])
        fields = np.zeros((resonance_kernels.FIELDS, 2, count))
        fields[LAM], fields[START], fields[STOP], fields[W] = lam, direction * ends[:2], direction * ends[2], 1
        for field, value in ((E, e), (D, d), (SQUARES, squares)):
            fields[field], fields[field + 1] = value.real, value.imag
        # A block costs as much as its longest wave, so neighbours go together. The last block is filled with repeats.
        order = np.argsort(ends[1], kind="stable")
        filled = order[np.minimum(np.arange(-(-count // LANES) * LANES), count - 1)]
        blocks = np.ascontiguousarray(fields[:, :, filled].reshape(len(fields), 2, -1, LANES).transpose(1, 2, 0, 3))

        def task(part: slice) -> None:
            for end, way in enumerate((1, -1)):
                resonance_kernels.carry(grid.coefficients, way, blocks[end, part].reshape(-1, len(fields) * LANES))

        self._workers.map(task, blocks.shape[1], BLOCKS)
        fields[:, :, order] = blocks.transpose(2, 0, 1, 3).reshape(len(fields), 2, -1)[:, :, :count]
        return fields

    def match(
        self, grid: Grid, pocket: Ints, well: Ints, e: Complexes, outer: Ints, ratio: Complexes, change: Complexes
    ) -> PhaseMatch:
        """Meet at the scan's point `well`.

        From the grid's point `outer` to the next, w changes by the factor `ratio`, and `change` is d(ratio)/de.
        """
        lam, radii = self.pockets.lam[pocket], self.scan.radii
        wall = np.maximum(np.searchsorted(grid.r, radii.r[self.pockets.wall[pocket]]) - 1, 0)
        inner, d = self.grids.start(grid, wall, lam, e.real)
        middle = np.clip(np.searchsorted(grid.r, radii.r[well]), inner + 1, outer)
        ends, squares = np.array([inner, outer, middle]), np.array([np.zeros_like(change), change])
        fields = self._carry(grid, lam, e, ends, np.array([d, 1 - ratio]), squares)
        a, b, c = grid.coefficients[:, middle]
        # Any k > 0 and any tilt give the same roots. The radians a step in the well, and the slope that the
        # map alone gives to every solution, make Θ nearly straight in e.
        depth = (self.pockets.top - self.pockets.floor)[pocket] * radii.r[well] ** 2
        square = np.maximum(e.real * radii.r[well] ** 2 - self.outline[3, well] - lam, np.maximum(1e-3 * depth, 0.25))
        k = np.sin(np.minimum(np.sqrt(square * b), 0.5 * math.pi))
        tilt = np.log(grid.coefficients[1, middle + 1] / grid.coefficients[1, middle - 1]) / 8
        return _join(fields, a + lam * b - e * c, k, tilt, c)


def _join(fields: Floats, g: Complexes, k: Floats, tilt: Floats, c: Floats) -> PhaseMatch:
    """Each field has a row for the solution from the wall, and one for that from outside."""
    w, d, squares = (fields[field] + 1j * fields[field + 1] for field in (W, D, SQUARES))
    u = excess(g)
    y, p, half = k * w, d + (0.5 * u + np.array([tilt, -tilt])) * w, 0.5 * c * excess_slope(g)
    scale = 1 / np.sqrt(y.real**2 + y.imag**2 + p.real**2 + p.imag**2)
    y, p, w = y * scale, p * scale, w * scale
    miss = np.arctan(-(y[0] * p[1] + y[1] * p[0]) / (y[0] * y[1] - p[0] * p[1]))
    angles = np.arctan2(np.abs(y.real), np.where(y.real < 0, -p.real, p.real)).sum(axis=0)
    turns = fields[NODES].sum(axis=0) - 1 + np.round((angles - miss.real) / math.pi)
    slope = k * ((squares * scale**2 + half * w * w) / (y * y + p * p)).sum(axis=0)
    norm = (fields[NORM] * scale**2 + half.real * (w.real**2 + w.imag**2)).sum(axis=0)
    return PhaseMatch(miss, turns, slope, np.log(norm) + 2 * (fields[REMOVED, 1] - np.log(scale[1])))
