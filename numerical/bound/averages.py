"""Averages over solved levels. At fixed n they are smooth in ℓ(ℓ+1), so most of them are interpolated."""

from bisect import bisect_right
from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np

from numerical.bound.interpolated_levels import cover, series_of
from numerical.bound.projection import project
from numerical.bound.refinement import block_size
from numerical.bound.states import States
from numerical.coverage import UNSEEN_SHARE
from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.function import sample
from numerical.interpolation import SeriesLayout, interpolate
from numerical.kernels import shape
from numerical.numerov import shooting
from numerical.numerov.eigenvectors import Numbers, averages
from numerical.numerov.extrapolation import limit
from numerical.numerov.grid import Grid
from numerical.numerov.richardson import MIN_GRIDS
from numerical.types import Bools, Estimate, Floats, Ints, RadialFunction
from numerical.workers import Workers

#: The imaginary step in λ that gives dB/dλ.
_STEP = 1e-20
#: An interpolated average is good to this part of itself: half a unit in the last of the nine digits that are printed.
_GOAL = 5e-10
#: The same for a slope, which rounding makes noisier wherever a node falls near a grid point.
_SLOPE_GOAL = 2e-8
#: The nodes that a series gets at first: 2 for each digit.
_NODES = 19
#: Interpolation has to spare this many levels to repay its own cost.
_LEAST_SAVING = 200
#: A projected function needs grids up to this many points a knot: the first of them has eight to a wavelength of u².
_PROJECTED = 32

#: For some levels with these eigenvalues on a grid: a row of averages, and a row of their parts on its two end points.
_OnGrid = Callable[[Grid, Floats, Floats], Floats]


class Averages:
    """Each is extrapolated from four grids: as a rule the last of the first `end`."""

    def __init__(self, states: States, end: int) -> None:
        self._states, self._end, self._region = states, end, states.grids.region
        self._lam = states.search.channels.table[states.search.row, shape.LAMBDA]
        #: Each grid's eigenvalues, NaN until they are needed.
        self._roots: dict[int, Floats] = {}

    def of(self, f: RadialFunction) -> Estimate:
        """⟨f⟩ for every level."""
        grids, end = self._states.grids, self._end
        projection = project(f, grids.grid(grids.densities[end - 1]))
        if projection is not None:
            end = max(end, bisect_right(grids.densities, _PROJECTED))

        @cache
        def values(m: int) -> Floats:
            grid = grids.grid(m)
            found = sample(f, grid.r, "function") if projection is None else projection.values(grid)
            if np.isnan(found).any():
                where = Quantity(grid.r[np.isnan(found)][0], "length")
                raise SolverError("the function returned NaN at r = {r:.6g}", r=where)
            return found

        def solve(levels: Ints) -> tuple[Floats, Floats]:
            value, error = self._extrapolate(lambda grid, lam, e: _sums(grid, lam, e, values(grid.m)), levels, end)
            if projection is not None:
                grid = grids.grid(grids.densities[end - MIN_GRIDS])
                error += _sums(grid, self._lam[levels], self._eigenvalues(grid, levels), projection.errors(grid))[0]
            return value, error

        return self._for_every_level(solve, f, _GOAL)

    def slope_of_inverse_square(self) -> Estimate:
        """d⟨1/r²⟩/d[ℓ(ℓ+1)] for every level."""

        def on_grid(grid: Grid, lam: Floats, e: Floats) -> Floats:
            f = grid.r**-2.0
            slope = _sums(grid, lam, e, f)[0]
            return np.asarray(_sums(grid, lam + _STEP * 1j, e + _STEP * 1j * slope, f).imag / _STEP)

        found = self._for_every_level(lambda levels: self._extrapolate(on_grid, levels, self._end), None, _SLOPE_GOAL)
        # The error is doubled and given a floor: noise on the finest grid enters the estimate only at its own size,
        # and may even cancel there.
        return Estimate(found.value, 2 * found.error + 1e-10 * np.abs(found.value))

    def _for_every_level(
        self, solve: Callable[[Ints], tuple[Floats, Floats]], f: RadialFunction | None, goal: float
    ) -> Estimate:
        """Solve or interpolate. `f` is the function that is averaged, if it could have fine structure."""
        states, search = self._states, self._states.search
        layout = SeriesLayout(series_of(search), _NODES)
        if layout.saving < _LEAST_SAVING:
            return Estimate(*solve(np.arange(len(search.n))))
        unseen = UNSEEN_SHARE * goal
        # A change of V changes a wavefunction by its size over the spacing of the levels.
        coverage = cover(self._region, unseen * float(np.median(states.gap)))
        if f is not None:
            values = np.ascontiguousarray(sample(f, coverage.r.clip(*self._region.r[[0, -1]]), "function"))
            coverage.watch(values, unseen * np.abs(values))

        def good(value: Floats, error: Floats) -> Bools:
            return error <= (goal - unseen) * np.abs(value)

        def pieces(levels: Ints, _: Floats) -> Ints:
            return coverage.pieces(self._lam[levels], states.energy[levels], search.channels.radius[search.row[levels]])

        found = interpolate(self._lam, layout, lambda levels, *_: solve(levels), good, pieces)
        return Estimate(found.value, found.error + unseen * np.abs(found.value) * ~found.solved)

    @cached_property
    def _rough(self) -> bool:
        return self._states.grids.detail(self._states.search.depth).rough

    def _extrapolate(self, on_grid: _OnGrid, levels: Ints, end: int) -> tuple[Floats, Floats]:
        """Richardson's limit and its error. The integrand at the grid's ends counts as error, in case it diverges."""
        states, ms = self._states, self._states.grids.densities[end - MIN_GRIDS : end]
        grids = [states.grids.grid(m) for m in ms]
        roots = [self._eigenvalues(grid, levels) for grid in grids]
        results = np.array([on_grid(grid, self._lam[levels], e) for grid, e in zip(grids, roots, strict=True)])
        values, ends = results[:, 0], np.abs(results[-1, 1]) * 10 * ms[-1]
        if not np.isfinite(values).all():
            raise SolverError("the function is infinite where a level lives; its average does not exist")
        best, error = limit(values, ms, self._rough)
        error += ends + 1e-12 * np.abs(best) + self._shifts(on_grid, grids[0], levels, values[0])
        if states.search.channels.multiple:
            error += states.mixing(levels, [np.abs(e - states.energy[levels]) for e in roots]) * np.abs(best)
        return best, error

    def _shifts(self, on_grid: _OnGrid, grid: Grid, levels: Ints, before: Floats) -> Floats:
        """How far the averages on a grid move when V is changed by what is not known of it."""
        search, total = self._states.search, np.zeros(len(levels))
        for uncertainty in self._region.uncertainties():
            change = uncertainty.change(grid.r) / self._region.scan.kinetic
            if np.abs(change).max() > search.noise:
                changed = grid.raised(change)
                e = search.roots(changed, levels, self._eigenvalues(grid, levels))[0][shooting.ENERGY]
                moved = np.abs(on_grid(changed, self._lam[levels], e)[0] - before)
                total += np.where(np.isfinite(moved), moved, np.abs(before))
        return total

    def _eigenvalues(self, grid: Grid, levels: Ints) -> Floats:
        states, roots = self._states, self._roots.setdefault(grid.m, np.full(len(self._lam), np.nan))
        new = levels[np.isnan(roots[levels])]

        def task(block: slice) -> None:
            roots[new[block]] = states.search.roots(grid, new[block], states.energy[new[block]])[0][0]

        with Workers(None) as workers:
            workers.map(task, len(new), block_size(grid))
        return roots[levels]


def _sums(grid: Grid, lam: Numbers, e: Numbers, f: Floats) -> Any:
    def task(block: slice) -> Numbers:
        return averages(grid, lam[block], e[block], f)

    with Workers(None) as workers:
        return np.concatenate(workers.map(task, len(e), block_size(grid)), axis=1)
