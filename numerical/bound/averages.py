"""Averages over solved levels. At fixed n they are smooth in ℓ(ℓ+1), so most of them are interpolated."""

from collections.abc import Callable

import numpy as np

from numerical.bound.refinement import block_size
from numerical.bound.states import States
from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.function import sample
from numerical.grid import Grid, richardson_weights
from numerical.interpolation import interpolate, saving
from numerical.kernels import shooting, vectors
from numerical.types import Estimate, Floats, Ints, RadialFunction
from numerical.workers import Workers

#: The imaginary step in λ that gives dB/dλ.
_STEP = 1e-20
#: An interpolated average is good to this part of itself: half a unit in the last of the nine digits that are printed.
_GOAL = 5e-10
#: The same for a slope, which rounding makes noisier wherever a node falls near a grid point.
_SLOPE_GOAL = 2e-8
#: The nodes that a series gets at first: 1.6 for each digit.
_NODES = 15
#: Interpolation has to spare this many levels to repay its own cost.
_LEAST_SAVING = 200

#: For some levels on a grid: a row of averages, and a row of the parts of them on the grid's two end points.
_OnGrid = Callable[[Grid, Ints], Floats]


class Averages:
    """Each is extrapolated from the four grids `densities`."""

    def __init__(self, states: States, densities: tuple[int, ...]) -> None:
        self._states, self._densities = states, densities
        self._lam = states.search.channels.table[states.search.row, shooting.LAMBDA]
        #: Each grid's eigenvalues, NaN until they are needed.
        self._roots = {m: np.full(len(self._lam), np.nan) for m in densities}

    def of(self, f: RadialFunction) -> Estimate:
        """⟨f⟩ for every level."""

        def on_grid(grid: Grid, levels: Ints) -> Floats:
            values = sample(f, grid.r, "function")
            if np.isnan(values).any():
                where = Quantity(grid.r[np.isnan(values)][0], "length")
                raise SolverError("the function returned NaN at r = {r:.6g}", r=where)
            return np.asarray(_sums(grid, self._lam[levels], self._eigenvalues(grid, levels), values), dtype=np.float64)

        return self._for_every_level(on_grid, _GOAL)

    def slope_of_inverse_square(self) -> Estimate:
        """d⟨1/r²⟩/d[ℓ(ℓ+1)] for every level."""

        def on_grid(grid: Grid, levels: Ints) -> Floats:
            lam, e, f = self._lam[levels], self._eigenvalues(grid, levels), grid.r**-2.0
            slope = _sums(grid, lam, e, f)[0]
            return np.asarray(_sums(grid, lam + _STEP * 1j, e + _STEP * 1j * slope, f).imag / _STEP)

        found = self._for_every_level(on_grid, _SLOPE_GOAL)
        # The error is doubled and given a floor: noise on the finest grid enters the estimate only at its own size,
        # and may even cancel there.
        return Estimate(found.value, 2 * found.error + 1e-10 * np.abs(found.value))

    def _for_every_level(self, on_grid: _OnGrid, goal: float) -> Estimate:
        search, every = self._states.search, np.arange(len(self._lam))
        # Levels of several wells cross, and their averages jump there.
        if search.channels.multiple or saving(search.n, _NODES) < _LEAST_SAVING:
            return Estimate(*self._extrapolate(on_grid, every))
        firsts, series = np.unique(search.n, return_index=True, return_inverse=True)[1:]
        size = np.abs(self._extrapolate(on_grid, firsts)[0])[series]  # of each series at its lowest ℓ
        found = interpolate(
            self._lam, series, lambda levels, *_: self._extrapolate(on_grid, levels), goal * size, _NODES
        )
        value, error = found.value, found.error
        # An average may fall far below its first value, or pass through zero.
        again = every[~found.solved & (error > 10 * goal * np.abs(value))]
        if len(again):
            value[again], error[again] = self._extrapolate(on_grid, again)
        return Estimate(value, error)

    def _extrapolate(self, on_grid: _OnGrid, levels: Ints) -> tuple[Floats, Floats]:
        """Richardson's limit and its error. The integrand at the grid's ends counts as error, in case it diverges."""
        ms = self._densities
        results = np.array([on_grid(self._states.grids.grid(m), levels) for m in ms])
        values, ends = results[:, 0], np.abs(results[-1, 1]) * 10 * ms[-1]
        if not np.isfinite(values).all():
            raise SolverError("the function is infinite where a level lives; its average does not exist")
        best = richardson_weights(ms) @ values
        change = np.abs(best - richardson_weights(ms[:-1]) @ values[:-1])
        return best, change + 1e-3 * np.abs(best - values[-1]) + ends + 1e-12 * np.abs(best)

    def _eigenvalues(self, grid: Grid, levels: Ints) -> Floats:
        states, roots = self._states, self._roots[grid.m]
        new = levels[np.isnan(roots[levels])]

        def task(block: slice) -> None:
            roots[new[block]] = states.search.roots(grid, new[block], states.energy[new[block]])[0][0]

        with Workers(None) as workers:
            workers.map(task, len(new), block_size(grid))
        return roots[levels]


def _sums(grid: Grid, lam: vectors.Numbers, e: vectors.Numbers, f: Floats) -> vectors.Numbers:
    def task(block: slice) -> vectors.Numbers:
        work, out = np.empty((5, len(grid.r)), e.dtype), np.empty((2, len(e[block])), e.dtype)
        vectors.averages(grid.coefficients, lam[block], e[block], f, shooting.SERIES, shooting.G_MAX, work, out)
        return out

    with Workers(None) as workers:
        return np.concatenate(workers.map(task, len(e), block_size(grid)), axis=1)
