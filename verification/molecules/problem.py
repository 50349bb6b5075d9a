"""One electronic state, with everything settled that its levels and its sums depend on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from analytic import Approximation, Formula, Potential, StandIns
from analytic.toolkit import Minimum, Number
from numerical.constants import KINETIC
from numerical.types import Floats, Ints, RadialFunction
from verification.errors import InputError
from verification.molecules.potentials import DefinedPotential, TabulatedPotential
from verification.molecules.species import Species
from verification.molecules.specification import Specification
from verification.molecules.systems import MOLECULAR, UnitSystem
from verification.molecules.term_symbols import TermSymbol
from verification.types import EnergyFormula

#: The ways in which papers count n: what it is for the level with no node. The first is ours.
COUNTINGS = ("0", "1", "ℓ + 1")


@dataclass(frozen=True)
class FormulaConvention:
    """What a typed energy was found to assume, beyond what the user said."""

    #: One of `COUNTINGS`.
    first_n: str = COUNTINGS[0]
    #: The relative change that the paper's own constants make in ħ²/2μ.
    rescaling: float = 0.0
    #: The equation that it solves, where that is not the one given; and how it differs, in words.
    claim: StandIns | None = None
    replaced: str = ""
    #: In words, the parameter that turned out to be the mass or the dimension.
    symbol: str = ""
    #: "dissociation" or "ground" where it does not count from the potential's zero.
    zero: str = ""
    #: False where that ground level is the one on the whole line.
    has_wall: bool = True


@dataclass(frozen=True)
class ClosedFormSpec:
    """The closed form that the user named or typed. Any of it may be missing."""

    approximation: str | type[Approximation] | None = None
    terms: int | None = None
    energy: Formula | EnergyFormula | None = None
    #: What it puts in place of 1/r², of 1/r in V, and of the whole of V.
    centrifugal: Formula | None = None
    inverse_r: Formula | None = None
    potential: Formula | None = None
    #: True if the energy has the dimension D in it.
    has_dimension: bool = False
    convention: FormulaConvention = FormulaConvention()

    @property
    def is_typed(self) -> bool:
        """True if the user gave a formula."""
        return any(each is not None for each in (self.energy, self.centrifugal, self.inverse_r, self.potential))

    @property
    def is_chosen(self) -> bool:
        """True if the user typed or named a closed form."""
        return self.is_typed or self.approximation is not None


@dataclass(frozen=True)
class Equation:
    """A radial equation: all that the solver needs."""

    potential: RadialFunction
    mu: float
    #: The energy below which levels count as bound; None for V's own limit, which the solver then finds.
    threshold: float | None = None
    dimension: int = 3
    system: UnitSystem = MOLECULAR


@dataclass(frozen=True)
class Problem:
    """One electronic state: its potential, reduced mass, units and closed form.

    Energies are from the potential's zero. Outside molecular units the numbers pass for eV and Å.
    """

    potential: DefinedPotential | TabulatedPotential
    mu: float
    species: Species = field(default_factory=Species)
    #: The term symbol; None where it is not known.
    term: TermSymbol | None = None
    system: UnitSystem = MOLECULAR
    dimension: int = 3
    #: Where the list of levels ends, if not at the dissociation limit.
    max_energy: float | None = None
    #: The potential that closed forms approximate, which may stand beside a curve.
    model_potential: Potential | None = None
    form_spec: ClosedFormSpec = ClosedFormSpec()
    #: The named quantities that a further formula may use.
    values: Mapping[str, float | str] = field(default_factory=dict, compare=False)
    #: What defined it.
    specification: Specification = field(default_factory=Specification, compare=False)

    @property
    def name(self) -> str:
        """The molecule's name."""
        return self.species.name

    @property
    def state(self) -> TermSymbol:
        """The term that the sums take: ¹Σ where none is known."""
        return self.term or TermSymbol()

    @property
    def well(self) -> Potential:
        """The model potential, for whatever cannot do without one."""
        if self.model_potential is None:
            raise InputError(
                "a curve has no closed form", "name a catalogue molecule", "give {De}, {re} and {omega} too"
            )
        return self.model_potential

    @property
    def model(self) -> Self:
        """The problem that closed forms solve: this one, or where it has a curve, that of the model potential."""
        return self if self.is_model else replace(self, potential=DefinedPotential(self.well))

    @property
    def is_model(self) -> bool:
        """True if the solver's potential is the model potential, which closed forms approximate."""
        return self.potential.function is self.model_potential

    @property
    def limit(self) -> float:
        """The dissociation limit; infinite where V confines."""
        return self.potential.limit

    @property
    def minimum(self) -> Minimum | None:
        """The bottom of the well; None where V has none."""
        return self.potential.minimum

    @property
    def is_cut(self) -> bool:
        """True if `max_energy` leaves levels out."""
        return self.max_energy is not None and self.max_energy < self.limit

    @property
    def top(self) -> float:
        """The energy at which a list of levels ends."""
        return min(self.threshold(), math.inf if self.max_energy is None else self.max_energy)

    @property
    def stops_short(self) -> bool:
        """True if a list of levels ends below the limit because the potential is not known further."""
        return self.top == self.threshold() < self.limit

    @property
    def is_gas(self) -> bool:
        """True in molecular units and three dimensions, where molar functions mean something."""
        return self.system.molecular and self.dimension == 3

    def require_gas(self, what: str) -> None:
        """Refuse other units and dimensions, for something that only a real molecule has."""
        if not self.is_gas:
            raise InputError(
                "{what} needs a real molecule, in eV, Å and u", "leave out {units} and {dimension}", what=what
            )

    def threshold(self, summed: bool = False) -> float:
        """What the solver takes for the limit. `max_energy` may carry a list on past a curve's last point."""
        if self.max_energy is not None and self.potential.limit_known:
            return self.limit
        return self.potential.top(summed)

    def equation(self, summed: bool = False) -> Equation:
        """The radial equation to solve for a list of levels, or if `summed` for a partition sum."""
        return self.equation_with(self.potential.function, self.threshold(summed))

    def equation_with(self, potential: RadialFunction, threshold: float | None = None) -> Equation:
        """The radial equation of another potential, in the same space and with the same mass."""
        return Equation(potential, self.mu, threshold, self.dimension, self.system)

    def effective(self, r: Floats, ell: Ints) -> Floats:
        """V with the centrifugal term: a row for each ℓ, and a column for each r."""
        shifted = ell + (self.dimension - 3) / 2
        return np.asarray(self.potential.function(r) + KINETIC / self.mu * np.outer(shifted * (shifted + 1), r**-2.0))


def first_n(counting: str, ell: Number) -> Number:
    """The n of the level with no node at each ℓ, in one of `COUNTINGS`."""
    return ell + 1 if counting == "ℓ + 1" else int(counting)
