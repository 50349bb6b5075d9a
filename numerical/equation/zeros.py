"""Where a cheap function of the energy changes its sign, found from its values alone."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from numerical.types import Bools, Floats

Measure = Callable[[Floats], Floats]

#: The parts into which a closer look divides a step.
_PARTS = 8
#: So many looks take a window of 1e30 down to the last bit of an energy of 1e-9.
LOOKS = 60
#: A dip towards zero that is not there after so many looks is narrower than 1e-12 of the window.
_LOOKS_AT_DIPS = 12
#: Where `roots_of` first looks, as parts of a stretch. Levels crowd towards its ends.
_NEAR_AN_END = np.geomspace(1e-15, 1e-2, 53)
_FIRST_LOOK = np.unique([*np.linspace(0, 1, 401), *_NEAR_AN_END, *(1 - _NEAR_AN_END)])


def divided(measure: Measure, energies: Floats, values: Floats, steps: Bools) -> tuple[Floats, Floats]:
    """The samples, with more in each of the chosen steps."""
    new = np.linspace(energies[:-1][steps], energies[1:][steps], _PARTS + 1)[1:-1].ravel()
    energies, first = np.unique(np.append(energies, new), return_index=True)
    return energies, np.append(values, measure(new))[first]


def with_dips(measure: Measure, energies: Floats, marks: tuple[float, ...]) -> tuple[Floats, Floats]:
    """Sample more closely wherever the measure turns back short of a mark, and so may pass it between two samples."""
    values = measure(energies)
    for _ in range(_LOOKS_AT_DIPS):
        turns = np.zeros(len(values), bool)
        for mark in marks:
            gap = np.pad(values - mark, 1, mode="reflect")
            beside = np.array([gap[:-2], gap[2:]]) * np.sign(gap[1:-1])
            turns |= (beside.min(axis=0) >= np.abs(gap[1:-1])) & (beside.max(axis=0) > 2 * np.abs(gap[1:-1]))
        if not turns.any():
            break
        energies, values = divided(measure, energies, values, turns[:-1] | turns[1:])
    return energies, values


def between_zeros(
    measure: Measure, energies: Floats, values: Floats, near: float | None
) -> Iterator[tuple[float, float, bool]]:
    """Each stretch, and whether the measure is at least zero there. It ends where that is `near` zero, or exactly."""
    holds, ends = values >= 0, [float(energies[0])]
    for k in np.flatnonzero(holds[1:] != holds[:-1]).tolist():
        inside, outside = (k, k + 1) if holds[k] else (k + 1, k)
        good, bad, value = energies[inside], energies[outside], values[inside]
        for _ in range(LOOKS):
            if np.nextafter(good, bad) == bad or (near is not None and value <= near):
                break
            trials = np.linspace(good, bad, (_PARTS if near else _PARTS**2) + 1)
            found = np.concatenate([[value], measure(trials[1:-1]), [-1.0]])
            first_bad = int(np.argmin(found >= 0))
            good, bad, value = trials[first_bad - 1], trials[first_bad], found[first_bad - 1]
        ends.append(float(good))
    for k, (first, last) in enumerate(pairwise([*ends, float(energies[-1])])):
        if first < last:
            yield first, last, bool(holds[0]) != bool(k % 2)


def roots_of(function: Measure, low: float, high: float) -> list[float]:
    """The energies between `low` and `high` at which a function passes through zero. It may be NaN in places."""

    def is_real(energies: Floats) -> Floats:
        return np.where(np.isnan(function(energies)), -1.0, 1.0)

    def spread(first: float, last: float) -> Floats:
        near_zero = np.geomspace(1e-9, 1e9, 73)  # a window may be far wider than the levels need
        energies = np.concatenate([first + (last - first) * _FIRST_LOOK, near_zero, -near_zero])
        return np.unique(energies.clip(first, last))

    found = []
    with np.errstate(all="ignore"):
        for first, last, has_values in between_zeros(is_real, spread(low, high), is_real(spread(low, high)), None):
            parts = (
                between_zeros(function, *with_dips(function, spread(first, last), (0.0,)), None) if has_values else ()
            )
            for _, root, _ in [*parts][:-1]:
                step = 1e-11 * max(abs(root), min(last - first, 1.0))
                at, *beside = np.abs(function(root + np.array([0, -step, step])))
                if at <= np.fmax(*beside) / 2:  # at a pole it is larger than beside it, and at a jump as large
                    found.append(root)
    return found
