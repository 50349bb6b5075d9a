"""Newton's method for the poles on each grid, and their limit on finer and finer ones."""

import numpy as np

from numerical.numerov.extrapolation import limit, predict
from numerical.numerov.grid import Grid
from numerical.numerov.richardson import MIN_GRIDS
from numerical.types import Bools, Complexes, Floats, Ints
from numerical.unbound import boundary
from numerical.unbound.boundary import Boundary
from numerical.unbound.candidates import FIRST_GRID
from numerical.unbound.matching import Shooter

#: Rows of a table of poles: the position, ln Γ − (ℓ + ½) ln e, and the error of each. Wigner's threshold law
#: makes that second row smooth in e. The errors are infinite where the search failed.
POSITION, REDUCED, POSITION_ERROR, REDUCED_ERROR = range(4)
#: A width is wanted to this part of itself, and a position to the tolerance plus this part of the width.
WIDTH_SHARE = 1e-3
#: The part of that which the grids may take. The rest is left to the boundary.
GRID_SHARE = 0.7
#: The grids tried, at most. Only a step or a kink in V needs more, and finer grids hardly mend those.
MAX_GRIDS = 14
#: The index of the first grid for a second search. With 17 points a knot, it reflects waves a thousand times less.
SECOND_TRY = 7
#: A search that takes Re Θ further than this from its start is on its way to the neighbouring pole, π away.
MAX_DRIFT = 2.2
#: A width below this part of the position, or of the level spacing, is lost in what the search leaves over of Im e.
#: The outgoing flux then gives Γ.
NARROW = 1e-4
#: A pole whose width is this many times its position is not told from a virtual state.
BROADEST = 4.0


def log_width(table: Floats, ell: Ints) -> Floats:
    """ln Γ of a table of poles."""
    return np.asarray(table[REDUCED] + (ell + 0.5) * np.log(np.maximum(table[POSITION], 1e-300)))


def log_width_error(table: Floats, ell: Ints) -> Floats:
    """The error of ln Γ. Near the threshold most of it comes from the position."""
    share = table[POSITION_ERROR] / np.maximum(table[POSITION], 1e-300)
    return np.asarray(table[REDUCED_ERROR] + (ell + 0.5) * np.minimum(share, 1e3))


def shortfall_ratio(table: Floats, ell: Ints, tolerance: float, noise: float) -> Floats:
    """The larger of the two errors, each over what is wanted of it."""
    width = np.exp(np.minimum(log_width(table, ell), 700))
    sharp = np.maximum(0.5 * WIDTH_SHARE * table[POSITION] / (ell + 0.5), noise)
    wanted = np.minimum(tolerance + WIDTH_SHARE * width, sharp + WIDTH_SHARE * width)
    return np.asarray(np.maximum(table[POSITION_ERROR] / wanted, table[REDUCED_ERROR] / (0.5 * WIDTH_SHARE)))


def follow(
    shooter: Shooter, pocket: Ints, well: Ints, start: Floats, tolerance: float, noise: float, share: float = 1.0
) -> Floats:
    """The table of poles that these levels lead to, with errors within `share` of what is wanted if the grids allow.

    A broad level magnifies what a coarse grid reflects far out, so a search that fails is repeated on finer ones.
    """
    table, levels = np.empty((4, len(pocket))), np.arange(len(pocket))
    for first in (FIRST_GRID[bool(shooter.pockets.simple[pocket].all())], SECOND_TRY):
        if len(levels):
            search = _PoleSearch(shooter, pocket[levels], well[levels], start[levels])
            table[:, levels] = search.refine(first, tolerance, noise, share)
        levels = np.flatnonzero(np.isinf(table[POSITION_ERROR]))
    return table


class _PoleSearch:
    """Follows each level to its pole, matching in the well given for it.

    Either all of the pockets are simple, which is to have one well and one barrier, or none is.
    """

    def __init__(self, shooter: Shooter, pocket: Ints, well: Ints, start: Floats) -> None:
        self._shooter, self._pocket, self._well, self._start = shooter, pocket, well, start
        self._ell, self._simple = shooter.pockets.ell[pocket], bool(shooter.pockets.simple[pocket].all())
        #: The energy for which each boundary was placed, its radius, and its reflection.
        self._placed = np.full(len(pocket), np.inf + 0j)
        self._radius, self._reflection = np.zeros((2, len(pocket)))

    def refine(self, first: int, tolerance: float, noise: float, share: float) -> Floats:
        """The table of poles, from the grid with the index `first` and finer ones."""
        grids, count = self._shooter.grids, len(self._pocket)
        densities = grids.sequence.densities[first:][:MAX_GRIDS]
        densities = densities if len(densities) >= MIN_GRIDS else grids.sequence.densities[-MIN_GRIDS:]
        poles, reduced = np.zeros((len(densities), count), np.complex128), np.zeros((len(densities), count))
        table, active, residual = np.full((4, count), np.inf), np.arange(count), np.zeros(count)
        goal, shifts = max(share * tolerance / 100, noise / 8), np.zeros((2, count))
        for done, m in enumerate(densities):
            guess = predict(poles[:done, active], densities, m) if done else self._start.astype(np.complex128)
            grid = grids.grid(m)
            poles[done, active], reduced[done, active], left = self._newton(grid, active, guess, goal)
            residual[active] = left + residual[active] / 2
            table[POSITION_ERROR:, active] = np.inf
            active = active[np.isfinite(left)]
            if done + 1 == MIN_GRIDS and len(active):
                shifts[:, active] = self._shifts(grid, active, poles[done, active], noise)
            if done + 1 >= MIN_GRIDS:
                history = poles[: done + 1, active].real, reduced[: done + 1, active]
                table[:, active] = _limits(*history, densities, grids.detail.rough)
                table[POSITION_ERROR, active] += 3 * residual[active] + grids.detail.energy(m)
                active = active[self._unsettled(table[:, active], active, shifts[0, active], tolerance, noise, share)]
            if not len(active):
                break
        table[POSITION_ERROR:] += shifts
        return self._with_reflection(table)

    def _unsettled(
        self, table: Floats, levels: Ints, shift: Floats, tolerance: float, noise: float, share: float
    ) -> Bools:
        """Which poles need another grid. Not one that proves bound, nor one that V's own uncertainty dominates."""
        ratio = shortfall_ratio(table, self._ell[levels], max(tolerance, noise / share), noise / share)
        bound = (table[POSITION] < -2 * table[POSITION_ERROR]) & (not self._simple)
        blurred = (table[POSITION_ERROR] < 1e-3 * shift) & (table[REDUCED_ERROR] < WIDTH_SHARE)
        return np.asarray((ratio > GRID_SHARE * share) & ~bound & ~blurred)

    def _shifts(self, grid: Grid, levels: Ints, e: Complexes, noise: float) -> Floats:
        """How far the positions and ln Γ move when V is changed by what is not known of it."""
        scan, total = self._shooter.scan, np.zeros((2, len(e)))
        for uncertainty in scan.uncertainties:
            change = uncertainty.change(grid.r) / scan.kinetic
            if np.abs(change).max() > noise:
                (step, _, flux), (moved, _, changed) = (
                    self._step(each, levels, e, settle=True) for each in (grid, grid.raised(change))
                )
                shift, width = np.abs(moved - step), np.exp(flux)
                # For a broad level, the imaginary part of the move is a change of its width too.
                broadening = np.where(width > NARROW * np.abs(e), 2 * np.abs((moved - step).imag) / width, 0)
                total += np.nan_to_num([shift, np.maximum(np.abs(changed - flux), broadening)])
                if np.any(shift > noise):
                    self._shooter.causes.add(uncertainty.cause)
        return total

    def _with_reflection(self, table: Floats) -> Floats:
        found = np.isfinite(table[POSITION_ERROR]) & (table[POSITION] > 0) & np.isfinite(table[REDUCED_ERROR])
        # Where V has died away the estimate vanishes, but the step across the boundary keeps a small error.
        reflection = np.maximum(self._reflection[found], boundary.REFLECTION / 2)
        width = np.exp(log_width(table[:, found], self._ell[found]))
        reflection *= 1 + width / table[POSITION, found]  # the estimate is of first order in Γ/e
        table[POSITION_ERROR, found] += reflection * width
        table[REDUCED_ERROR, found] += 2 * reflection
        return table

    def _boundary(self, grid: Grid, levels: Ints, e: Complexes, settle: bool) -> Boundary:
        """The boundaries of these levels. One moves only when its energy has, so that the search can converge."""
        moved = (np.abs(e - self._placed[levels]) > 0.02 * np.abs(e)) | (e.real * self._placed[levels].real <= 0)
        moved |= np.abs(e.imag - self._placed[levels].imag) > 0.3 * np.abs(e.imag) + 1e-5 * np.abs(e)
        if moved.any() and not settle:
            pockets, again = self._shooter.pockets, levels[moved]
            pocket = self._pocket[again]
            point, reflection, _ = boundary.place(
                self._shooter.outline, pockets.lam[pocket], e[moved], pockets.peak[pocket]
            ).T
            self._placed[again], self._reflection[again] = e[moved], reflection
            self._radius[again] = self._shooter.scan.radii.r[point.astype(np.int64)]
        return Boundary.at(self._shooter.scan, grid, self._radius[levels])

    def _newton(self, grid: Grid, levels: Ints, e: Complexes, goal: float) -> tuple[Complexes, Floats, Floats]:
        """The poles of one grid, their reduced widths, and what each search left over: infinite if it failed."""
        reduced, left = np.full(len(e), np.nan), np.full(len(e), np.inf)
        active = np.arange(len(e))
        for attempt in range(40):
            # Late in a search the boundaries stay where they are, since moving them may be what keeps it going.
            step, slope, log_flux = self._step(grid, levels[active], e[active], settle=attempt > 25)
            before = e[active]
            e[active] = after = before + step
            reduced[active] = _reduced_width(before, after, slope, log_flux, self._ell[levels[active]])
            done, residual = self._converged(before, after, step, slope, goal)
            strayed = self._strayed(levels[active], after, slope, attempt)
            left[active] = np.where(done & ~strayed, residual, np.inf)
            active = active[~done & ~strayed]
            if not len(active):
                break
        return e, reduced, left

    def _converged(
        self, before: Complexes, after: Complexes, step: Complexes, slope: Floats, goal: float
    ) -> tuple[Bools, Floats]:
        """Which searches this step has ended, and a bound on how far each still is from its pole."""
        size, miss, share = np.abs(step), np.abs(step * slope), np.abs(step / before)
        # The phase Θ is nearly straight in e over a level spacing, or over the gap to the threshold, so a step leaves
        # only that part of itself. That does not hold where another well may have a level near.
        residual = size * np.minimum(miss + share + 1e-5, 1) if self._simple else size
        return (residual < goal + 1e-6 * _width(after)) & (miss < 1e-5) & ((share < 1e-5) | (size < goal)), residual

    def _strayed(self, levels: Ints, e: Complexes, slope: Floats, attempt: int) -> Bools:
        """Which searches have overflowed, or are on their way to a neighbour's pole or to a virtual state."""
        drift = np.abs(e.real - self._start[levels]) * slope
        allowed = 2 * MAX_DRIFT if attempt < 3 else MAX_DRIFT  # the first steps may overshoot
        strayed = ~(drift < allowed) if self._simple else ~np.isfinite(drift)
        if attempt > 5:
            strayed |= np.abs(_width(e)) > BROADEST * np.abs(e.real)
        return np.asarray(strayed)

    def _step(self, grid: Grid, levels: Ints, e: Complexes, settle: bool) -> tuple[Complexes, Floats, Floats]:
        """Newton's step, |dΘ/de|, and ln Γ from the outgoing flux over the norm, which holds however small Γ is."""
        edge, nudge = self._boundary(grid, levels, e, settle), 1e-8 * np.abs(e)
        ratio, nudged = edge.ratio(self._ell[levels], np.array([e, e + nudge]))
        match = self._shooter.match(
            grid, self._pocket[levels], self._well[levels], e, edge.point, ratio, (nudged - ratio) / nudge
        )
        return -match.miss / match.slope, np.abs(match.slope), np.log(2 * ratio.imag) - match.log_norm


def _width(pole: Complexes) -> Floats:
    """Γ of a pole at E − iΓ/2."""
    return np.asarray(-2 * pole.imag)


def _reduced_width(before: Complexes, after: Complexes, slope: Floats, log_flux: Floats, ell: Ints) -> Floats:
    """ln Γ − (ℓ + ½) ln e: from Im e after a step if the pole is broad, and else from the flux before that step."""
    width = _width(after)
    broad = (width > NARROW * np.abs(before)) & (width * slope > NARROW)
    position = np.where(broad, after, before).real
    return np.asarray(np.where(broad, np.log(width), log_flux) - (ell + 0.5) * np.log(position))


def _limits(positions: Floats, reduced: Floats, densities: tuple[int, ...], rough: bool) -> Floats:
    """A table of poles from their history. A grid that puts a level below the threshold gives it no width."""
    position, error = limit(positions, densities, rough)
    width, spread = limit(reduced[-MIN_GRIDS:], densities[len(reduced) - MIN_GRIDS :], rough)
    return np.array([position, np.nan_to_num(width), error, np.where(np.isfinite(spread), spread, np.inf)])
