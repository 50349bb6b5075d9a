"""Which levels are wanted, and the levels that were found."""

from dataclasses import dataclass
from typing import Any

from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.types import Bools, Floats, Ints, Selection


@dataclass(frozen=True)
class LevelRequest:
    """Which levels to find, and how well."""

    quasibound: bool = False
    n: Selection = None
    ell: Selection = None
    #: For a problem, in its unit of errors. For a bare equation, in cm⁻¹.
    tolerance_cm1: float = DEFAULT_TOLERANCE_CM1
    threads: int | None = None
    #: Only the levels below this energy.
    max_energy: float | None = None
    #: False to solve every level directly.
    interpolate: bool = True
    #: True if the levels are for a partition sum, which takes a curve's levels above its last point too.
    summed: bool = False
    wavefunctions: bool = False
    #: Work out what the potential's own uncertainty, if it has any, adds to each error.
    potential_errors: bool = False


@dataclass(frozen=True, eq=False)
class PotentialErrors:
    """What a potential's uncertainty between its points, and beyond them, adds to each level's error."""

    interpolation: Floats
    extension: Floats
    #: Levels that depend on how the potential goes on beyond its points.
    leans: Bools
    #: Levels so near the limit that a potential within the errors lacks them.
    doubtful: Bools


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Levels from the potential's zero, ordered by ℓ and then by n."""

    n: Ints
    ell: Ints
    energy: Floats
    #: The method's own.
    error: Floats
    #: log₁₀ of the width, −inf for a bound level; None unless quasibound levels were asked for.
    log10_width: Floats | None = None
    potential_errors: PotentialErrors | None = None
    #: If they were asked for: the solver's `Wavefunctions` or `ClosedFormWavefunctions`. Outside three dimensions
    #: the solver has a set for each ℓ, and elsewhere there is one.
    wavefunctions: tuple[Any, ...] = ()
    #: What the solver says without warning of it, such as where it stopped looking inside a wall.
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.n)

    @property
    def total_error(self) -> Floats:
        """The sum of the method's error and the potential's."""
        added = self.potential_errors
        return self.error if added is None else self.error + added.interpolation + added.extension
