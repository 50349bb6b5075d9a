"""The potentials whose `De` and `re` are what their names say."""

from dataclasses import dataclass
from typing import ClassVar

from analytic.minimum import Minimum
from analytic.potential import Potential


@dataclass(frozen=True)
class Bond(Potential):
    """A well with V = 0 at its minimum `re` (Å), which rises to `De` (eV) at large r."""

    De: float
    re: float
    positive: ClassVar[tuple[str, ...]] = ("De", "re")

    @property
    def limit(self) -> float:
        """De."""
        return self.De

    @property
    def minimum(self) -> Minimum:
        """Zero, at re."""
        return Minimum(self.re, 0.0)
