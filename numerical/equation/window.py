"""The stretches of a window of energies in which the levels that were asked for can lie."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.equation.line import ROUNDING, Line
from numerical.equation.zeros import LOOKS, Measure, between_zeros, divided, with_dips
from numerical.errors import SolverError
from numerical.types import Floats, Ints

#: The work grows as the square of the nodes, and at this many takes some tens of seconds.
MOST_NODES = 2000
#: The even samples of a stretch.
_SAMPLES = 17
#: A stretch ends where its semiclassical count is this far above the highest n, and at most twice as far.
_SPARE_NODES = 3.0
#: Half the semiclassical phase of a ground level, over π.
_NO_LEVEL = 0.25
#: The continuum is found to start a little before the limit of a Coulomb series. So thin a part of it is not remarked.
_SLIVER = 1e-4


@dataclass(frozen=True, eq=False)
class Window:
    """What a first look at the energies shows."""

    #: For each stretch, energies that are close enough to show every shape that the solutions take there.
    stretches: list[Floats]
    #: The most that `half_waves` is at any energy that is not in the continuum.
    most_waves: float
    notes: tuple[Diagnostic, ...]
    doubts: tuple[Diagnostic, ...]


def half_waves(line: Line, energies: Floats) -> Floats:
    """The semiclassical phase over π, which is n + ½ at a level. Where nothing is allowed it is −min w.

    Each well after the first takes one off, so that the true count of nodes is never much less.
    """
    w = line.w(energies)
    least = w.min(axis=1)
    if np.isnan(least).any():
        row, point = np.argwhere(np.isnan(w))[0]
        raise no_value(line.samples[0][point], energies[row])
    further_wells = np.maximum(count_wells(line, w) - 1, 0)
    phase = np.einsum("ij,j", np.sqrt(-np.minimum(w, 0, out=w), out=w), line.widths) / math.pi
    return np.asarray(np.where(least < 0, np.maximum(phase - further_wells, np.minimum(phase, 1)), -least))


def count_wells(line: Line, w: Floats) -> Ints:
    """The number of classically allowed regions in each row of w."""
    allowed = w < -line.rounding
    return np.asarray(np.count_nonzero(allowed[:, 1:] > allowed[:, :-1], axis=1) + allowed[:, 0])


def no_value(r: float, energy: float) -> SolverError:
    """The error for a Q that has no value where one is needed."""
    return SolverError(
        "Q has no real value at r = {r:.6g} and E = {E:.9g}", "narrow {energies}", "give {interval}", r=r, E=energy
    )


def look_at_window(line: Line, low: float, high: float, highest_n: int | None) -> Window:
    """Leave out the continuum, the energies at which solutions fall into a pole, and those with too many nodes.

    Raises:
        SolverError: There are too many levels, or no end of them.
    """
    if (highest_n or 0) > MOST_NODES:
        raise SolverError("the limit is {limit:,} nodes", "lower {n}", limit=MOST_NODES)
    closed, notes, doubts = [(low, high)], list[Diagnostic](), list[Diagnostic]()
    limit = 1.1 * (MOST_NODES if highest_n is None else highest_n) + 2 * _SPARE_NODES
    for is_outer in (True, False):
        parts = [part for ends in closed for part in _parts(partial(_decay, line, is_outer), *ends)]
        closed = [(first, last) for first, last, is_closed in parts if is_closed]
        for first, last, is_closed in parts:
            if not is_closed and last - first > 1e-9 * max(abs(first), abs(last)):
                reason, is_continuum = _why_open(line, is_outer, first, last)
                if not is_continuum:
                    if closed and _is_crowded(line, first, last, limit):
                        continue
                    doubts.append(reason)
                elif last - first > _SLIVER * (high - low):
                    notes.append(reason)
    if doubts and not closed:
        raise SolverError(doubts[0])
    waves, stretches, most = partial(half_waves, line), [], -math.inf
    for first, last in closed:
        energies, values = with_dips(waves, np.linspace(first, last, _SAMPLES), (0.0, limit))
        most = max(most, float(values.max()))
        _require_few(line, energies, values, highest_n)
        for start, stop, is_few in between_zeros(lambda E: limit - waves(E), energies, limit - values, _SPARE_NODES):
            if is_few:
                inside = (start < energies) & (energies < stop)
                ends = _widened(line, start, stop, (start == low, stop == high))
                stretches.append(_filled(waves, ends, energies[inside], values[inside]))
    return Window(stretches, most, tuple(notes), tuple(doubts))


def _decay(line: Line, is_outer: bool, energies: Floats) -> Floats:
    """w at one end, which is not negative if a solution decays there. It may still be on its way to zero."""
    last, before = line.w(energies, line.place(line.s[[-1, -6] if is_outer else [0, 5]])).T
    if is_outer and math.isinf(line.end):
        return np.asarray(last + line.rounding)
    return np.asarray(last + line.rounding + np.minimum(2 * np.abs(last - before), 1e-6))


def _why_open(line: Line, is_outer: bool, first: float, last: float) -> tuple[Diagnostic, bool]:
    span = Diagnostic("from E = {first:z.6g} to {last:z.6g}", first=first, last=last)
    if np.isnan(_decay(line, is_outer, np.array([(first + last) / 2]))[0]):
        return Diagnostic("{span} Q has no real value, so no level was sought there", span=span), False
    if is_outer and math.isinf(line.end):
        return Diagnostic("{span} is the continuum, where no solution decays at large r", span=span), True
    cause = "{span} solutions fall into r = {r:.7g}, where Q is above 1/4x² at a distance x, so no level is defined"
    pole = line.end if is_outer else line.start
    return Diagnostic(cause, "narrow {energies}", "put a wall before it with {interval}", span=span, r=pole), False


def _is_crowded(line: Line, first: float, last: float, limit: float) -> bool:
    """True if both ends have more nodes than are wanted. At such energies even a plain wall may look like a pole."""
    ends = np.array([first, last])
    return not np.isnan(line.w(np.append(ends, ends.mean()))).any() and bool(half_waves(line, ends).min() > limit)


def _require_few(line: Line, energies: Floats, waves: Floats, highest_n: int | None) -> None:
    """At the edge of an endless series, the solutions oscillate out to the last samples."""
    ends = energies[[0, -1]][waves[[0, -1]] < (math.inf if highest_n is None else highest_n + 1)]
    if math.isinf(line.end) and (is_endless := (line.w(ends, line.place(line.s[-24:-4])) < -1e-6).all(axis=1)).any():
        raise SolverError(
            "the levels crowd without end towards E = {edge:z.4f}",
            "limit {n}" if highest_n is None else "lower {n}",
            "end {energies} short of it",
            edge=ends[is_endless][0],
        )
    if highest_n is None and waves.max() > MOST_NODES:
        raise SolverError(
            "at E = {E:.6g} a solution has about {count:.2g} nodes, and the limit is {limit:,}",
            "limit {n}",
            "narrow {energies}",
            E=energies[waves.argmax()],
            count=waves.max(),
            limit=MOST_NODES,
        )


def _parts(measure: Measure, low: float, high: float) -> Iterator[tuple[float, float, bool]]:
    """The stretches in which a cheap measure is at least zero, and those in which it is not."""
    return between_zeros(measure, *with_dips(measure, np.linspace(low, high, 8 * _SAMPLES), (0.0,)), None)


def _widened(line: Line, start: float, stop: float, may_move: tuple[bool, bool]) -> Floats:
    """The ends of a stretch. The user's own are moved a little out, so that a level which lies on one is found."""
    ends = np.array([start, stop])
    for side in np.flatnonzero(may_move):
        size = min(stop - start, max(abs(ends[side]), 1.0))  # the other end may be as good as infinite
        trials = ends[side] + (2 * side - 1) * size * np.append(0, 6.0 ** np.arange(-9, -1))
        is_closed = (_decay(line, True, trials) >= 0) & (_decay(line, False, trials) >= 0)
        trials = trials[np.logical_and.accumulate(is_closed)]
        waves = np.maximum(half_waves(line, trials), 0)
        ends[side] = trials[np.abs(waves - waves[0]) < _NO_LEVEL][-1]
    return ends


def _filled(waves: Measure, ends: Floats, energies: Floats, values: Floats) -> Floats:
    """Energies from end to end, between which the count of nodes changes by little more than a third."""
    new = np.linspace(ends[0], ends[1], 2 if len(energies) > _SAMPLES // 2 else _SAMPLES)
    energies, first = np.unique(np.append(energies, new), return_index=True)
    values = np.append(values, waves(new))[first]
    for _ in range(LOOKS):
        count = np.maximum(values, 0)
        steps = np.abs(np.diff(count)) > 1.5 + np.minimum(count[:-1], count[1:]) / 3
        # A well may open anywhere in a step, however long. It must be seen while it is too shallow for a level.
        steps |= (np.minimum(count[:-1], count[1:]) == 0) & (np.maximum(count[:-1], count[1:]) > _NO_LEVEL)
        steps &= np.diff(energies) > ROUNDING * np.abs(energies[1:])
        if not steps.any():
            break
        energies, values = divided(waves, energies, values, steps)
    return energies
