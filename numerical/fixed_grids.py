"""One level on a series of fixed grids, without extrapolation, to measure each method's order."""

import time
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numerical import finite_differences
from numerical.bound.planning import plan_search
from numerical.cost import CostMeter
from numerical.errors import SolverError
from numerical.numerov.extrapolation import richardson_weights
from numerical.numerov.grid import CORRECTED, PLAIN, GridSequence
from numerical.request import Request, pose
from numerical.sampling import Region
from numerical.types import Floats, Ints, RadialFunction

#: Points a knot for Numerov, and multiples of the base grid for the differences.
NUMEROV_GRIDS = (3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 2048)
CORRECTED_GRIDS = NUMEROV_GRIDS[:16]
DIFFERENCE_GRIDS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 256, 512)
#: The finer half of those is used up to this many points. Rounding has taken over long before.
MOST_POINTS = 100_000


@dataclass(frozen=True, eq=False)
class GridSeries:
    """One method's energy in eV on each grid, and what each cost."""

    #: Proportional to 1/h.
    fineness: tuple[int, ...]
    points: Ints
    seconds: Floats
    energy: Floats
    #: The order in h that theory gives the raw values. Each Richardson stage adds two.
    order: int

    def _limit(self, fineness: tuple[int, ...], values: Floats) -> float:
        return float(richardson_weights(fineness, order=self.order) @ values)

    def effective_points(self, stage: int) -> Floats:
        """For each value of `extrapolated`, the one grid size that its leading error term corresponds to."""
        power = self.order + 2 * stage
        term = np.array(self.fineness, dtype=np.float64) ** -power
        left = [abs(self._limit(self.fineness[run], term[run])) for run in self._runs(stage)]
        return np.asarray(np.power(left, -1 / power) * (self.points[-1] - 1) / self.fineness[-1])

    def _runs(self, stage: int) -> list[slice]:
        return [slice(i, i + stage + 1) for i in range(len(self.energy) - stage)]

    def extrapolated(self, stage: int) -> Floats:
        """Richardson's limit from each run of `stage` + 1 neighbouring grids."""
        last = float(self.energy[-1])
        return np.array([last + self._limit(self.fineness[run], self.energy[run] - last) for run in self._runs(stage)])


def numerov_series(
    potential: RadialFunction, mu: float, threshold: float | None, n: int, ell: int, corrected: bool = False
) -> GridSeries:
    """Level (n, ℓ) by Numerov's method on the solver's own map, with the plain step or the `corrected` one."""
    request, region = _pose(potential, mu, threshold, n, ell)
    order, ms = (CORRECTED, CORRECTED_GRIDS) if corrected else (PLAIN, NUMEROV_GRIDS)
    search = plan_search(request, region, CostMeter()).search
    if n not in search.n:
        raise _no_level(n, ell)
    level, guess = np.flatnonzero(search.n == n), 0.5 * search.channels.bottom[:1]

    def on_grid(m: int) -> tuple[int, float]:
        grid = GridSequence(region, CostMeter()).grid(m, order)
        return len(grid.r), float(search.roots(grid, level, guess)[0][0, 0])

    return _run(request, ms, on_grid, order)


def difference_series(potential: RadialFunction, mu: float, threshold: float | None, n: int, ell: int) -> GridSeries:
    """Level (n, ℓ) by three-point differences."""
    request, region = _pose(potential, mu, threshold, n, ell)
    base = finite_differences.base_intervals(region)

    def on_grid(factor: int) -> tuple[int, float]:
        matrix = finite_differences.hamiltonian(region, base * factor)
        return len(matrix[0]), float(finite_differences.eigenvalues(region, matrix, np.array([n]))[0])

    affordable = max(bisect_right(DIFFERENCE_GRIDS, MOST_POINTS / base), len(DIFFERENCE_GRIDS) // 2)
    return _run(request, DIFFERENCE_GRIDS[:affordable], on_grid, finite_differences.ORDER)


def _no_level(n: int, ell: int) -> SolverError:
    return SolverError(
        "the potential has no bound level n = {nodes}, ℓ = {rotation}",
        "choose a lower {n} or {ell}",
        nodes=n,
        rotation=ell,
    )


def _pose(potential: RadialFunction, mu: float, threshold: float | None, n: int, ell: int) -> tuple[Request, Region]:
    request = pose(potential, mu, threshold, n, ell, None)
    if request.region is None:
        raise _no_level(n, ell)
    return request, request.region


def _run(
    request: Request, grids: tuple[int, ...], on_grid: Callable[[int], tuple[int, float]], order: int
) -> GridSeries:
    rows = []
    for each in grids:
        on_grid(each)  # once untimed, to load kernels and tables
        start = time.perf_counter()
        points, e = on_grid(each)
        rows.append((points, time.perf_counter() - start, request.top + request.scan.kinetic * e))
    sizes, seconds, energy = (np.array(column) for column in zip(*rows, strict=True))
    return GridSeries(grids, sizes, seconds, energy, order)
