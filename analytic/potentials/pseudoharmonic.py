"""The pseudoharmonic potential."""

from dataclasses import dataclass

from analytic.arithmetic import Context
from analytic.example import like_h2
from analytic.forms import Powers
from analytic.minimum import Minimum
from analytic.potential import Potential


@dataclass(frozen=True)
class Pseudoharmonic(Potential):
    """V(r) = De (r/re − re/r)². It never dissociates, so De is not a depth."""

    De: float
    re: float
    title = "pseudoharmonic"
    formula = "De*(r/re - re/r)^2"
    summary = "A well that never dissociates, so De is not a depth and the levels have no end."
    source = "the manual of AtomEnergyLevels.jl, after Gol'dman and Krivchenkov (1961)"
    example = like_h2(max_energy=5)
    positive = ("De", "re")

    @property
    def minimum(self) -> Minimum:
        """Zero, at re."""
        return Minimum(self.re, 0.0)

    def form(self, ctx: Context) -> Powers:
        De, re = self.numbers(ctx)
        return Powers((De * re * re, 0, -2 * De, De / re**2))
