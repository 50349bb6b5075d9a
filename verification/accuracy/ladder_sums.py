"""What a ladder's errors do to the partition sum and the heat capacity, in any units and dimension."""

from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import K_EV
from verification.molecules.problem import Problem
from verification.molecules.systems import with_unit
from verification.readers.temperatures import Temperatures
from verification.spectra.lookup import LabelledLevels
from verification.thermodynamics.ceiling import DISSOCIATED, ceiling_of
from verification.thermodynamics.partition_sums import coupled
from verification.thermodynamics.spin_weights import SpinIsomer
from verification.thermodynamics.temperatures import temperatures_for

#: What translation, and the work of expanding, add to Cp/R.
_TRANSLATION = 2.5


@dataclass(frozen=True, eq=False)
class LadderSums:
    """The sums over a molecule's ladders at some temperatures: in K, or outside molecular units as kT."""

    problem: Problem
    parts: tuple[SpinIsomer, ...]
    T: Floats

    @property
    def heat_capacity(self) -> str:
        """The heat capacity's symbol. Only a real gas has a Cp; anything else has the C of its levels alone."""
        return "Cp" if self.problem.is_gas else "C"

    @property
    def span(self) -> str:
        """The temperatures in words."""
        name, unit = ("", "K") if (system := self.problem.system).molecular else ("kT = ", system.energy)
        low, high = self.T.min(), self.T.max()
        return with_unit(f"at {name}{low:g}" if low == high else f"from {name}{low:g} to {high:g}", unit)

    def functions(self, levels: LabelledLevels) -> Floats:
        """A row of q, and one of the heat capacity over k."""
        partition = coupled(levels, self.parts, self.problem.dimension)
        moments = partition(self.T * self.problem.system.boltzmann / K_EV)
        return np.array([np.exp(moments.ln_q), moments.variance + (_TRANSLATION if self.problem.is_gas else 0)])


def chosen_temperatures(problem: Problem, exact: LabelledLevels, T: Temperatures | None) -> Floats:
    """The temperatures at which to compare sums.

    They are the user's; or the usual ones until the molecule comes apart; or in other units, one kT that fits the
    levels.
    """
    if T is not None:
        return temperatures_for(problem, T)
    if not problem.system.molecular:
        return np.array([float(f"{np.ptp(exact.energy) / DISSOCIATED or 1:.2g}")])
    usual, ceiling = temperatures_for(problem, None), ceiling_of(problem, float(exact.energy.min())).T
    return np.unique(np.minimum(usual, ceiling))


def worst_percent(values: Floats, exact: Floats) -> float | None:
    """The relative error that is largest in size, with its sign; None where the exact function is zero throughout."""
    errors = 100 * (values[exact > 0] / exact[exact > 0] - 1)
    return float(errors[np.argmax(np.abs(errors))]) if len(errors) else None
