"""Find levels by their labels."""

from typing import Protocol

import numpy as np

from numerical.types import Floats, Ints


class LabelledLevels(Protocol):
    """Levels ordered by ℓ and then by n."""

    @property
    def n(self) -> Ints: ...
    @property
    def ell(self) -> Ints: ...
    @property
    def energy(self) -> Floats: ...


def keys(n: Ints, ell: Ints) -> Ints:
    """One number for each label, rising with ℓ and then with n."""
    return (np.asarray(ell, dtype=np.int64) << 32) + n


def pick(values: Floats, have: Ints, want: Ints) -> Floats:
    """`values`, which go with the rising keys `have`, at the keys `want`; NaN where there is none."""
    if not len(have):
        return np.full(len(want), np.nan)
    place = np.minimum(np.searchsorted(have, want), len(have) - 1)
    return np.where(have[place] == want, values[place], np.nan)


def energies(levels: LabelledLevels, n: Ints, ell: Ints) -> Floats:
    """The energies of the levels (n, ℓ); NaN where there is none."""
    return pick(levels.energy, keys(levels.n, levels.ell), keys(n, ell))


def spread(labels: Ints, count: int) -> Ints:
    """At most `count` of the distinct labels, evenly from the first to the last."""
    distinct = np.flatnonzero(np.bincount(labels))
    return distinct[np.unique(np.linspace(0, len(distinct) - 1, count).round().astype(np.int64))]
