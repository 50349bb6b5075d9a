"""Which levels a stretch of energies holds: each crossing of a whole number n by Θ/π, upwards or downwards.

Θ need not rise with E, so its values at two energies do not say what it does between them. Sturm's comparison theorem
does. If Q only rises or only falls with E at every r, so does the count of nodes. Otherwise the count stays between
those of the least and the greatest Q of the step. A step is halved until that leaves no room for an unseen level.
"""

from dataclasses import dataclass

import numpy as np

from numerical.bound.counting import GRID_ERROR, SAFETY
from numerical.diagnostics import Diagnostic
from numerical.equation.line import ROUNDING
from numerical.equation.phases import EquationGrid, EquationGrids
from numerical.indexing import runs
from numerical.numerov.grid import PLAIN
from numerical.types import Bools, Floats, Ints

#: The stages of the grids on which levels are counted. A count in doubt goes on to the next.
_STAGES = (3, 7, 11, 15)
#: The energies in a step at which Q is sampled for its least and greatest values.
_WITHIN = 5
#: Where Θ/π turns back at δ from a whole number, about 1/√δ steps are needed. So this resolves a δ of 1e-6 or so.
_MOST_STEPS = 4000


@dataclass(frozen=True, eq=False)
class Crossings:
    """The levels of a stretch, as one grid shows them."""

    n: Ints
    guess: Floats
    #: d(Θ/π)/dE, whose sign says which way it crosses.
    slope: Floats
    #: Between these energies there is no other level with the same n.
    low: Floats
    high: Floats
    #: The stage of that grid.
    stage: int
    doubts: tuple[Diagnostic, ...]


def count_levels(grids: EquationGrids, energies: Floats, wanted: Ints) -> Crossings:
    """Find the crossings of the `wanted` n, on the first grid that leaves no doubt of their number."""
    for stage in [each for each in _STAGES if each < len(grids.densities) - 2]:
        coarse, m = grids.densities[stage - 1 : stage + 1]
        sampled, phase, unresolved = _sample(grids.grid(m), energies, wanted)
        # A grid's error can add or remove a level only at an end of the stretch, or where the phase turns back.
        rises = np.diff(phase) > 0
        turns = np.flatnonzero(np.concatenate([[True], rises[1:] != rises[:-1], [True]]))
        nearest = np.maximum(np.rint(phase[turns]), 0)
        match = grids.grid(m).wells(sampled[turns])[0]
        moved = np.abs(grids.grid(coarse).phases(sampled[turns], match) - phase[turns])
        margin = SAFETY * moved + GRID_ERROR[PLAIN] / m**PLAIN + grids.unseen(m)
        is_close = (np.abs(phase[turns] - nearest) < margin) & np.isin(nearest, wanted)
        if not is_close.any() or len(unresolved):
            break
    doubtful = np.append(sampled[turns[is_close]], unresolved)
    cause = "near E = {E:z.9g} a level is about to appear, or two are about to merge, so the count is not certain"
    doubts = (Diagnostic(cause, E=np.sort(doubtful)[len(doubtful) // 2]),) if len(doubtful) else ()
    return _crossings(sampled, phase, wanted, stage, doubts)


def _below(phase: Floats, wanted: Ints) -> Ints:
    """How many of the wanted n lie below each phase."""
    return np.asarray(wanted.searchsorted(phase), np.int64)


def _sample(grid: EquationGrid, energies: Floats, wanted: Ints) -> tuple[Floats, Floats, Floats]:
    """Energies between which every level shows, Θ/π at each, and the places where no such energies were found."""
    phase = grid.phases(energies)
    steps = np.arange(len(energies) - 1)
    while True:
        seen = np.abs(np.diff(_below(phase, wanted)))[steps]
        low, high = energies[steps], energies[steps + 1]
        hides = [_may_hide(grid, low[each], high[each], seen[each], wanted) for each in grid.blocks(len(low), _WITHIN)]
        steps = steps[np.concatenate(hides)]
        middle = (energies[steps] + energies[steps + 1]) / 2
        is_stuck = (middle == energies[steps]) | (middle == energies[steps + 1])
        if is_stuck.all() or len(energies) + len(steps) > _MOST_STEPS:
            return energies, phase, middle
        energies, phase = np.insert(energies, steps + 1, middle), np.insert(phase, steps + 1, grid.phases(middle))
        steps = ((steps + np.arange(len(steps)))[:, None] + [0, 1]).ravel()


def _may_hide(grid: EquationGrid, low: Floats, high: Floats, seen: Ints, wanted: Ints) -> Bools:
    """True for each step in which more levels may lie than are `seen` from its ends."""
    w = grid.w(np.linspace(low, high, _WITHIN).ravel()).reshape(_WITHIN, len(low), -1)
    change, rounding = np.diff(w, axis=0), 2 * (ROUNDING * np.abs(w[0]) + grid.line.rounding)
    slopes = np.concatenate([change, 1.5 * change[[0, -1]] - 0.5 * change[[1, -2]]])  # Q may turn just inside an end
    rises, falls = (slopes > rounding).any(axis=0), (slopes < -rounding).any(axis=0)
    hides = rises.any(axis=1) & falls.any(axis=1)
    if hides.any():
        # Between its samples, a parabola overshoots them by an eighth of their second difference at most.
        w, beyond = w[:, hides], np.abs(np.diff(change[:, hides], axis=0)).max(axis=0) / 4 * (rises & falls)[hides]
        fewest, most = grid.phases_of(w.max(axis=0) + beyond), grid.phases_of(w.min(axis=0) - beyond)
        hides[hides] = _below(most, wanted) - _below(fewest, wanted) > seen[hides]
    return np.asarray(hides)


def _crossings(energies: Floats, phase: Floats, wanted: Ints, stage: int, doubts: tuple[Diagnostic, ...]) -> Crossings:
    below = _below(phase, wanted)
    step, place = runs(np.abs(np.diff(below)))
    n = wanted[np.minimum(below[:-1], below[1:])[step] + place]
    order = np.lexsort((step, n))
    step, n = step[order], n[order]
    slope = np.diff(phase)[step] / np.diff(energies)[step]
    low, high = np.full(len(n), energies[0]), np.full(len(n), energies[-1])
    for k in np.flatnonzero(n[1:] == n[:-1]).tolist():
        between = slice(step[k] + 1, step[k + 1] + 1)
        high[k] = low[k + 1] = energies[between][np.abs(phase[between] - n[k]).argmax()]
    return Crossings(n, energies[step] + (n - phase[step]) / slope, slope, low, high, stage, doubts)
