"""A state's potential as the rest of the package sees it, whether it came from a formula or from a table."""

from dataclasses import dataclass
from typing import ClassVar

from analytic import Potential
from analytic.toolkit import Minimum
from verification.molecules.curves.curve import Curve, PerturbedCurve, bottom_of, each_side_lowered, tabulated_range
from verification.molecules.electronic import SYMBOLS
from verification.molecules.presets import has_depth_and_distance, is_anharmonic
from verification.molecules.systems import UnitSystem, with_unit


@dataclass(frozen=True)
class CurveUncertainty:
    """The other potentials that the same points allow. How far they move a result is that result's error."""

    curve: Curve

    @property
    def between(self) -> PerturbedCurve:
        """Lowered between the points."""
        return PerturbedCurve(self.curve, inner=True, outer=True)

    @property
    def beyond(self) -> PerturbedCurve:
        """Lowered before the first point and past the last."""
        return PerturbedCurve(self.curve, wall=True, tail=True)

    @property
    def sides(self) -> tuple[PerturbedCurve, PerturbedCurve]:
        """Lowered inside the minimum, and outside it."""
        return each_side_lowered(self.curve)

    @property
    def span(self) -> tuple[float, float]:
        """The first and the last distance of the points."""
        return tabulated_range(self.curve)


@dataclass(frozen=True)
class DefinedPotential:
    """A potential that is known at every r: a preset, a typed formula or a Python function."""

    function: Potential

    #: The user's energy at this potential's zero.
    zero: ClassVar[float] = 0.0
    #: False where `limit` is a rough guess.
    limit_known: ClassVar[bool] = True
    uncertainty: ClassVar[CurveUncertainty | None] = None
    #: The file that it was read from, and what was assumed on the way.
    source: ClassVar[str | None] = None
    notes: ClassVar[tuple[str, ...]] = ()

    @property
    def limit(self) -> float:
        """V at large r; infinite where V confines."""
        return self.function.limit

    @property
    def minimum(self) -> Minimum | None:
        """None where V has none."""
        return self.function.minimum

    @property
    def parameters(self) -> dict[str, float]:
        """By name."""
        return self.function.parameters

    def top(self, summed: bool) -> float:  # noqa: ARG002
        """The energy up to which it supports levels: for a list, or if `summed` for a partition sum."""
        return self.limit

    def constants(self, system: UnitSystem, spec: str) -> list[str]:
        """Each as "name = value", with its unit where that is known."""
        known = {}
        if has_depth_and_distance(type(self.function)):
            per_length = system.length and f"/{system.length}"
            known = {"De": ("De", system.energy), "re": ("re", system.length), "alpha": ("α", per_length)}
        if is_anharmonic(type(self.function)):
            known |= {key: (SYMBOLS[key], "cm⁻¹") for key in ("omega", "omega_chi", "alpha_e")}
        named = ((*known.get(name, (name, "")), value) for name, value in self.parameters.items())
        return [with_unit(f"{name} = {value:{spec}}", unit) for name, unit, value in named]


class TabulatedPotential:
    """A curve through points, which counts from its minimum. It answers all that `DefinedPotential` does."""

    def __init__(self, curve: Curve) -> None:
        self.function, self.uncertainty = curve, CurveUncertainty(curve)
        self.zero, self.minimum = bottom_of(curve), Minimum(curve.re, 0.0)
        self.limit, self.limit_known = curve.De, curve.limit_known
        self.source, self.notes = curve.source, curve.notes
        self.parameters: dict[str, float] = {}

    def top(self, summed: bool) -> float:
        """Lists stop where the points do. Sums go on, since a rough level is better there than none."""
        return self.function.top_of_sums if summed else self.function.ceiling

    def constants(self, system: UnitSystem, spec: str) -> list[str]:
        """De, if it is known, and re."""
        depth = [f"De = {self.limit:{spec}} {system.energy}"] if self.limit_known else []
        return [*depth, f"re = {self.minimum.r:{spec}} {system.length}"]
