"""Take each level of an equation up the sequence of grids, until its extrapolated energy meets the tolerance."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from numerical.bound.pairs import pair_errors
from numerical.bound.refinement import ROOT_SHARE
from numerical.constants import EPSILON
from numerical.equation.counting import Crossings
from numerical.equation.phases import EquationGrid, EquationGrids
from numerical.numerov import richardson
from numerical.numerov.schemes import plain_scheme
from numerical.numerov.shooting import MAX_SWEEPS, PROGRESS
from numerical.types import Bools, Floats, Ints

#: Θ/π − n of some of the levels, at an energy for each.
Miss = Callable[[Ints, Floats], Floats]
#: Estimates mean little until the levels are well apart, so each is found to this part of their spacing at least.
_OF_SPACING = 1e-6
#: A slope is trusted only this near to the root in Θ/π: if it is from the same grid, and if it is from the one before.
_NEAR = 1e-3, 1e-8


def refine(grids: EquationGrids, found: Crossings, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """Energies, their errors, and the part of each error that no grid removes.

    A level that the finest grid does not have keeps its guess, with an infinite error.
    """
    every, guess, slope = np.arange(len(found.n)), found.guess.copy(), found.slope.copy()
    match, has_several = grids.grid(grids.densities[found.stage]).wells(guess)
    record, active = np.zeros((len(every), richardson.RECORD)), every
    best, error, shift = (record[:, column] for column in (richardson.BEST, richardson.ERROR, richardson.SHIFT))
    scheme = plain_scheme(grids.densities[found.stage - 2 :])
    for done, stage in enumerate(scheme.stages, 1):
        grid, noise = grids.grid(stage.m), 4 * EPSILON * (np.abs(guess) + (found.n + 1) / np.abs(slope))
        enough = np.maximum(np.minimum(tolerance, _OF_SPACING / np.abs(found.slope)), 8 * noise)
        goal = np.maximum(ROOT_SHARE * stage.slack * enough, noise / 2)
        roots, left = find_roots(
            partial(_miss, grid, found.n, match, False), found, active, guess, slope, goal, has_several
        )
        # The kernel takes an energy of exactly 0 for a level that this grid lacks.
        given = np.where(np.isnan(roots), 0.0, np.where(roots == 0, math.ulp(0.0), roots))
        left += goal[active] / math.pi + grids.unseen(stage.m) / np.abs(found.slope[active])
        richardson.extrapolate(given, left, active, stage.weights, 0.0, grids.detail.rough, stage.margins, record)
        has_root = active[~np.isnan(roots)]
        guess[has_root] = roots[~np.isnan(roots)]
        if len(fresh := has_root[record[has_root, richardson.USED] == scheme.fewest]):
            moved = find_roots(
                partial(_miss, grid, found.n, match, True), found, fresh, guess, slope.copy(), goal, has_several
            )[0]
            shift[fresh] = np.nan_to_num(np.abs(moved - guess[fresh]), nan=enough[fresh]) + noise[fresh]
        guess[has_root] = record[has_root, richardson.GUESS]
        record[:, richardson.ENOUGH] = enough
        if done >= scheme.fewest and not len(active := _unsettled(found.n, active, scheme.fewest, record)):
            break
    is_lost = record[:, richardson.USED] < scheme.fewest
    return np.where(best == 0, guess, best), np.where(is_lost, np.inf, error + shift), shift


def _miss(grid: EquationGrid, n: Ints, match: Floats, is_perturbed: bool, levels: Ints, energies: Floats) -> Floats:
    return grid.phases(energies, match[levels], is_perturbed) - n[levels]


def _unsettled(n: Ints, active: Ints, fewest: int, record: Floats) -> Ints:
    """Those of the `active` levels that need another grid. The two of a close pair go on together."""
    active = active[np.argsort(record[active, richardson.BEST])]
    raw, best = record[active, richardson.HISTORY], record[active, richardson.BEST]
    paired = pair_errors(np.abs(np.diff(n[active])) == 1, raw, best)
    record[active, richardson.ERROR] = np.maximum(record[active, richardson.ERROR], paired)
    kept = np.empty(len(active), np.int64)
    return kept[: richardson.keep_unsettled(record, active, fewest, kept)]


def find_roots(
    miss: Miss, found: Crossings, levels: Ints, guess: Floats, slope: Floats, goal: Floats, has_several: Bools
) -> tuple[Floats, Floats]:
    """The root of each of `levels` by a safeguarded secant, NaN where there is none, and a bound on what is left over.

    `slope` gets the latest slopes. Where a level `has_several` wells, Θ steps at the other's levels, which may be
    as close as any goal. There only a bracket proves a root.
    """
    count, way, goal = len(levels), np.sign(found.slope[levels]), goal[levels]
    first, last, rate = found.low[levels], found.high[levels], slope[levels]
    x, roots, left = guess[levels].clip(first, last), np.full(count, np.nan), np.zeros(count)
    low, high, stride = np.full(count, -np.inf), np.full(count, np.inf), np.full(count, np.inf)
    before, missed, f, pending = np.full(count, np.nan), np.full(count, np.nan), np.zeros(count), np.ones(count, bool)
    for _ in range(MAX_SWEEPS):
        f[pending] = miss(levels[pending], x[pending])
        is_above = way * f >= 0
        low, high = np.where(is_above, low, x), np.where(is_above, x, high)
        with np.errstate(all="ignore"):
            secant = (f - missed) / (x - before)
            is_fresh = (way * secant > 0) & np.isfinite(secant)
            rate = np.where(pending & is_fresh, secant, rate)
            step = -f / rate
            # The next step gains as much as the last did, unless Θ bends within it.
            residual = np.abs(step) * np.fmin(4 * np.maximum(np.abs(f / missed), np.abs(missed)), 1)
            is_tight = high - low <= 2 * goal
            is_near = (residual <= goal) & (np.abs(f) < np.where(is_fresh, *_NEAR)) & ~has_several[levels]
            is_done = pending & (is_tight | is_near)
            roots[is_done] = (x + step).clip(np.maximum(low, first), np.minimum(high, last))[is_done]
            left[is_done] = np.where(is_tight, high - low, residual)[is_done]
            pending &= ~is_done & (x != np.where(is_above, first, last))
            if not pending.any():
                break
            towards = np.where(is_above, -1.0, 1.0)
            trial, is_slow = x + towards * np.maximum(np.abs(step), goal), np.abs(step) > PROGRESS * stride
            is_slow |= (np.abs(f) > PROGRESS * np.abs(missed)) | ~((low < trial) & (trial < high))
            safe = np.where(np.isfinite(high - low), (low + high) / 2, x + towards * 4 * stride)
        trial = np.where(pending, np.where(is_slow & np.isfinite(stride), safe, trial).clip(first, last), x)
        before, missed, stride, x = x, f.copy(), np.abs(trial - x), trial
    slope[levels] = rate
    return roots, left
