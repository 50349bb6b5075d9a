"""The n and ℓ at which a closed form's levels hold."""

import re
from dataclasses import dataclass

import numpy as np

from numerical.types import Ints
from verification.accuracy.level_errors import LevelComparison
from verification.errors import InputError
from verification.molecules.systems import UnitSystem, with_unit
from verification.readers.tolerances import DEFAULT_LEVEL_TOLERANCES, Tolerance, Tolerances, level_tolerances


@dataclass(frozen=True, eq=False)
class LevelDomain:
    """The levels within one tolerance."""

    tolerance: Tolerance
    #: At each ℓ, the largest n up to which every level passes; −1 if n = 0 fails.
    n_max: Ints

    @property
    def staircase(self) -> Ints:
        """`n_max`, held to what every lower ℓ reaches too, so that a change of sign along ℓ does not count."""
        return np.minimum.accumulate(self.n_max)

    @property
    def ell_max(self) -> int:
        """The largest ℓ up to which n = 0 passes; −1 if the ground level fails."""
        return int(np.count_nonzero(self.staircase >= 0)) - 1

    @property
    def count(self) -> int:
        """The number of levels under the `staircase`."""
        return int((self.staircase + 1).sum())


@dataclass(frozen=True)
class _InOtherUnits(Tolerance):
    unit: str

    def __str__(self) -> str:
        return with_unit(f"{self.value:g}", self.unit)


def tolerances_in(system: UnitSystem, given: Tolerances | None) -> tuple[Tolerance, ...]:
    """Tolerances on levels. Outside molecular units a plain number is an energy, and the defaults are relative."""
    if system.molecular:
        return level_tolerances(DEFAULT_LEVEL_TOLERANCES if given is None else given)
    if given is None:
        given = "0.01%,0.1%,1%"
    if isinstance(given, str) and not re.fullmatch(r"[0-9eE.,%+\s-]*", given):
        raise InputError(
            "with {units} {name} a level tolerance is a plain number or a percentage, such as 1%", name=system.name
        )
    return tuple(t if t.relative else _InOtherUnits(t.value, False, system.fine) for t in level_tolerances(given))


def level_domain(levels: LevelComparison, tolerance: Tolerance) -> LevelDomain:
    """Find the n and ℓ up to which the levels are within `tolerance`. A level that one ladder lacks fails."""
    passes = levels.on_grid(np.abs(levels.error) - levels.allowed(tolerance)) <= 0
    return LevelDomain(tolerance, np.logical_and.accumulate(passes).sum(axis=0) - 1)
