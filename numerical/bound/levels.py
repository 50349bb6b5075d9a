"""The result of a solve."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from numerical.constants import EV_PER_CM1
from numerical.cost import Statistics
from numerical.errors import SolverError
from numerical.indexing import locate
from numerical.types import Floats, Ints

if TYPE_CHECKING:
    from numerical.bound.wavefunctions import Wavefunctions


@dataclass(frozen=True, eq=False, repr=False)
class Levels:
    """Bound levels as flat arrays, ordered by ℓ and then by n."""

    n: Ints
    ell: Ints
    #: In eV, from the same zero as the potential.
    energy: Floats
    #: An estimate, not a proof, of each energy's absolute error, in eV.
    error: Floats
    #: The dissociation limit in eV; infinite for a confining potential.
    threshold: float
    #: True if every error is within the tolerance and every count is certain.
    converged: bool
    #: In words: why there is no level, or what fell short.
    notes: tuple[str, ...]
    statistics: Statistics
    _wavefunctions: "Wavefunctions | None" = field(default=None)

    @property
    def wavefunctions(self) -> "Wavefunctions":
        """Normalised wavefunctions and expectation values, if they were asked for."""
        if self._wavefunctions is None:
            raise SolverError("there are no wavefunctions here", "they need a level, and {wavefunctions:True} in solve")
        return self._wavefunctions

    def index(self, n: int, ell: int) -> int:
        """The position of level (n, ℓ) in the arrays."""
        return locate(self.n, self.ell, n, ell)

    def __len__(self) -> int:
        return len(self.n)

    def __repr__(self) -> str:
        summary = (
            f"{len(self):,} levels, n ≤ {self.n.max()}, ℓ ≤ {self.ell.max()}, "
            f"largest error {self.error.max() / EV_PER_CM1:.1e} cm⁻¹"
            if len(self)
            else "empty"
        )
        return f"<Levels: {'; '.join((summary, *self.notes))}>"
