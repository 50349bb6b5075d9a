"""Take each level up the sequence of grids until its extrapolated energy meets the tolerance."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from numerical.bound.counting import Channels
from numerical.bound.pairs import pair_errors
from numerical.cost import CostMeter
from numerical.diagnostics import Diagnostic
from numerical.kernels import shape
from numerical.numerov import richardson, shooting
from numerical.numerov.grid import Grid, GridSequence
from numerical.numerov.schemes import Scheme, Stage
from numerical.sampling import DOMAIN_ACTION, Detail
from numerical.types import Floats, Ints
from numerical.workers import Workers

#: Grid points times levels in one task: enough to be worth a thread, and few enough for Ctrl-C to be seen soon.
TASK = 3_000_000
#: Each root is found to this part of the tolerance, so that the residuals of all grids take a tenth of it.
ROOT_SHARE = 1 / 40


@dataclass(frozen=True)
class LevelSearch:
    """The levels to find. Energies here count from the top, in units of ħ²/2μ."""

    channels: Channels
    row: Ints
    n: Ints
    #: What rounding alone may do to an energy.
    noise: float

    @cached_property
    def depth(self) -> float:
        """How far the deepest well lies below the top."""
        return -float(self.channels.bottom[0])

    def only(self, levels: Ints) -> "LevelSearch":
        """The search for some of the levels."""
        return LevelSearch(self.channels, self.row[levels], self.n[levels], self.noise)

    def guesses(self, grid: Grid) -> Floats:
        """Semiclassical energies, from the sampled potential alone."""
        out, lam = np.empty(len(self.n)), self.channels.table[:, shape.LAMBDA].copy()
        shape.first_guesses(grid.coefficients, lam, self.channels.bottom, self.row, self.n, out)
        return out

    def roots(
        self, grid: Grid, levels: Ints, guesses: Floats, goal: float = 0.0, follow: int = shooting.FOLLOW_NOTHING
    ) -> tuple[Floats, int, int]:
        """Eigenvalues of one grid to within `goal`: the kernel's state, and its sweeps and steps."""
        goal = max(goal, self.noise / 32)
        # An end where the solution has decayed by exp(−action) moves a level by at most its square times depth/π.
        action = min(0.5 * math.log(1 + self.depth / goal), DOMAIN_ACTION)
        state, table = np.empty((4, len(levels))), self.channels.table
        sweeps, steps = shooting.find_roots(
            grid.coefficients, grid.knots, table, self.row, self.n, levels, guesses, action, goal, follow, state
        )
        state[shooting.STEP] += goal / math.pi
        return state, sweeps, steps


def block_size(*batch: Grid) -> int:
    """The levels in one task that passes over these grids."""
    return shooting.LANES * min(max(TASK // shooting.LANES // sum(len(grid.r) for grid in batch), 1), 64)


class Refiner:
    """Solves levels of one problem directly, and remembers what V's uncertainties did to them."""

    def __init__(
        self, grids: GridSequence, schemes: Sequence[Scheme], detail: Detail, workers: Workers, meter: CostMeter
    ) -> None:
        self._grids, self._schemes, self._detail, self._workers, self._meter = grids, schemes, detail, workers, meter
        self.region = region = grids.region
        self._kinetic, self._uncertainties = region.scan.kinetic, region.uncertainties()
        #: The order of the step that is tried first.
        self.order = schemes[0].order
        #: The largest shift of a level by each cause of uncertainty.
        self.shifts: dict[Diagnostic, float] = {}

    def refine(self, search: LevelSearch, tolerance: Floats, guesses: Floats | None = None) -> tuple[Floats, Floats]:
        """Energies and error estimates. An estimate above its level's `tolerance` is the best that could be done."""
        meter, grids = self._meter, self._grids
        record, active = np.zeros((len(search.n), richardson.RECORD)), np.arange(len(search.n))
        meter.switch("guesses")
        coarse = grids.grid(self._schemes[0].stages[1].m)
        record[:, richardson.GUESS] = search.guesses(coarse) if guesses is None else guesses
        meter.switch("refinement")
        record[:, richardson.ENOUGH] = np.maximum(tolerance, 2 * search.noise)
        goal, seeking, extrapolating = ROOT_SHARE * max(float(tolerance.min()), 2 * search.noise), 0.0, 0.0
        for scheme, stages in _rounds(self._schemes):
            if is_new := len(stages) > 1:
                record[:, richardson.USED] = 0.0
            batch = {stage: grids.grid(stage.m, scheme.order) for stage in stages}
            task = partial(self._climb, search, batch, active, record, goal)
            for work in self._workers.map(task, len(active), block_size(*batch.values())):
                meter.sweeps, meter.steps = meter.sweeps + work[0], meter.steps + work[1]
                seeking, extrapolating = seeking + work[2], extrapolating + work[3]
            if is_new and scheme is self._schemes[0] and self._uncertainties:
                record[:, richardson.SHIFT] = self._shifts(search, batch[stages[-1]], record, goal)
            active = _unsettled(search, active, scheme.fewest, record)
            if not len(active):
                break
        meter.move("extrapolation", extrapolating / ((seeking + extrapolating) or 1.0))
        return record[:, richardson.BEST], record[:, richardson.ERROR] + record[:, richardson.SHIFT]

    def _climb(
        self, search: LevelSearch, batch: dict[Stage, Grid], active: Ints, record: Floats, goal: float, block: slice
    ) -> tuple[int, int, float, float]:
        """Solve a block of levels on more grids. Returns the sweeps, the steps, and the time of each phase."""
        levels, sweeps, steps, seeking, extrapolating = active[block], 0, 0, 0.0, 0.0
        guesses, rough = record[:, richardson.GUESS], self._detail.rough
        for stage, grid in batch.items():
            start = time.perf_counter()
            state, swept, stepped = search.roots(grid, levels, guesses[levels], goal * stage.slack, stage.follow)
            found = time.perf_counter()
            roots, residuals = state[shooting.ENERGY], state[shooting.STEP]
            floor = search.noise + self._detail.energy(stage.m)
            richardson.extrapolate(roots, residuals, levels, stage.weights, floor, rough, stage.margins, record)
            sweeps, steps = sweeps + swept, steps + stepped
            seeking, extrapolating = seeking + found - start, extrapolating + time.perf_counter() - found
        return sweeps, steps, seeking, extrapolating

    def _shifts(self, search: LevelSearch, grid: Grid, record: Floats, goal: float) -> Floats:
        """How far each level moves on `grid`, the last one used, when V is changed by what is not known of it."""
        total, levels = np.zeros(len(record)), np.arange(len(record))
        before = np.where(record[:, richardson.USED] > 0, record[:, richardson.HISTORY], 0.0)

        def moved(changed: Grid, rise: float, block: slice) -> Floats:
            after = search.roots(changed, levels[block], before[block], goal)[0][shooting.ENERGY]
            # NaN means that the change is more than the grid can follow, and so could be anything. A level that is
            # pushed up to the top can go on rising with the threshold.
            return np.asarray(np.nan_to_num(np.abs(after - before[block]), nan=search.depth) + rise * (after == 0))

        for uncertainty in self._uncertainties:
            change = uncertainty.change(grid.r) / self._kinetic
            if np.abs(change).max() > search.noise:
                rise = abs(uncertainty.at_infinity) / self._kinetic
                tasks = [partial(moved, grid.raised(sign * change), rise) for sign in uncertainty.shifting_signs]
                moves = [np.concatenate(self._workers.map(task, len(levels), block_size(grid))) for task in tasks]
                shift = np.max(moves, axis=0)
                total += shift
                self.shifts[uncertainty.cause] = max(self.shifts.get(uncertainty.cause, 0.0), float(shift.max()))
        return total


def _rounds(schemes: Sequence[Scheme]) -> Iterator[tuple[Scheme, tuple[Stage, ...]]]:
    """The grids of each round. Every level needs a scheme's first few, and takes them without waiting for the rest."""
    for scheme in schemes:
        yield scheme, scheme.stages[: scheme.fewest]
        yield from ((scheme, (stage,)) for stage in scheme.stages[scheme.fewest :])


def _unsettled(search: LevelSearch, active: Ints, fewest: int, record: Floats) -> Ints:
    """Those of the `active` levels that need another grid. With several wells, a whole ℓ goes on together."""
    kept = np.empty(len(active), np.int64)
    kept = kept[: richardson.keep_unsettled(record, active, fewest, kept)]
    if not search.channels.multiple:
        return kept
    row, unsettled = search.row[active], np.isin(active, kept)
    several = search.channels.table[row, shape.MULTIPLE] > 0
    adjacent = several[1:] & (np.diff(row) == 0) & (np.diff(search.n[active]) == 1)
    paired = pair_errors(adjacent, record[active, richardson.HISTORY], record[active, richardson.BEST])
    record[active, richardson.ERROR] = np.maximum(record[active, richardson.ERROR], paired)
    unsettled |= paired > record[active, richardson.ENOUGH]
    return np.asarray(active[unsettled | several & np.isin(row, row[unsettled])])
