"""The list of a closed form's levels."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytic.arithmetic import Bools, Floats, Ints
from analytic.errors import ModelError

MAX_LEVELS = 2_000_000
#: The first block of labels that is tried. Each later one is twice as long.
_BLOCK = 32


@dataclass(frozen=True, eq=False)
class Ladder:
    """Closed-form levels as flat arrays, ordered by ℓ and then by n. Energies are in eV."""

    n: Ints
    ell: Ints
    energy: Floats

    def __len__(self) -> int:
        return len(self.n)


class TooManyLevels(ModelError):
    """A closed form has more than `MAX_LEVELS`."""


def labels(bound: Callable[[Ints, Ints], Bools], n: Ints | None, ell: Ints | None) -> tuple[Ints, Ints]:
    """Every (n, ℓ) that is `bound`, among those chosen. At each ℓ the levels end at the first n that is not."""
    ells = _rotations(bound) if ell is None else ell
    counts, going = np.zeros(len(ells), dtype=np.int64), np.arange(len(ells))
    start, size, end = 0, _BLOCK, MAX_LEVELS + 1 if n is None else int(n.max(initial=-1)) + 1
    while len(going) and start < end:
        size = max(min(size, end - start, MAX_LEVELS // len(going)), 1)
        inside = np.logical_and.accumulate(bound(np.arange(start, start + size), ells[going, None]), axis=1)
        counts[going] += inside.sum(axis=1)
        going, start, size = going[inside[:, -1]], start + size, 2 * size
        if counts.sum() > MAX_LEVELS:
            raise _too_many()
    ns = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    chosen = slice(None) if n is None else np.isin(ns, n)
    return ns[chosen], np.repeat(ells, counts)[chosen]


def _rotations(bound: Callable[[Ints, Ints], Bools]) -> Ints:
    """The first run of ℓ at which n = 0 is bound. It starts above 0 where only rotation makes a well."""
    size = _BLOCK
    while size <= MAX_LEVELS:
        ells = np.arange(size)
        inside = bound(np.zeros_like(ells), ells)
        first = int(np.argmax(inside))
        if not inside[first:].all():
            return ells[first : first + int(np.argmin(inside[first:]))]
        size *= 4
    raise _too_many()


def _too_many() -> ModelError:
    return TooManyLevels(
        "the closed form has more than {limit:,} levels",
        "check the units and that it rises with n and ℓ",
        "end an endless spectrum with {max_energy}",
        "choose levels with {ell}",
        limit=MAX_LEVELS,
    )
