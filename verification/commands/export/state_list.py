"""Levels in ExoMol's convention, which counts every nuclear-spin state."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats, Ints
from verification.constants import K_EV
from verification.errors import InputError, caution
from verification.molecules.nuclei import Nucleus
from verification.molecules.problem import Problem
from verification.spectra.methods import Method, find_levels, require_levels
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.moments import moments
from verification.thermodynamics.spin_weights import spin_weights

_CHARGES = {0: "", 1: "_p", -1: "_m"}
#: Levels more than this many kT up hold (1 + 10)e⁻¹⁰, or 0.05 %, of a rotating oscillator's partition sum.
_REACH = 10


@dataclass(frozen=True, eq=False)
class StateList:
    """The levels that the nuclei allow, by J and then by energy. Energies are in eV from the lowest."""

    #: In the customary order, so that ClH and HCl are one molecule.
    nuclei: tuple[Nucleus, Nucleus]
    charge: int
    #: In u.
    mass: float
    #: The nuclear-spin states that a level of even and of odd J may have.
    nuclear_degeneracy: tuple[int, int]
    n: Ints
    ell: Ints
    energy: Floats
    #: The solver's error, and a curve's. It says nothing of how well the potential fits the molecule.
    error: Floats
    degeneracy: Ints
    odd_reflection: bool

    @property
    def slug(self) -> str:
        """ExoMol's name of the isotopologue, such as 1H2, 7Li-1H or 4He-1H_p."""
        first, second = self.nuclei
        return (f"{first}2" if first == second else f"{first}-{second}") + _CHARGES[self.charge]

    @property
    def molecule_name(self) -> str:
        """ExoMol's name of the molecule, such as H2 (for HD too), LiH or HeH_p."""
        first, second = (each.symbol for each in self.nuclei)
        return (f"{first}2" if first == second else first + second) + _CHARGES[self.charge]

    def partition_sum(self, T: Floats) -> Floats:
        """Q, with the full degeneracies."""
        return np.exp(moments(self.energy, self.degeneracy.astype(np.float64), T).ln_q)


def state_list(problem: Problem, method: Method, choice: LevelRequest) -> StateList:
    """For a ¹Σ molecule that was named by its formula."""
    problem.require_gas("an export")
    formula, state = problem.species.formula, problem.state
    if formula is None:
        raise InputError("ExoMol's degeneracies need the isotopes; name the molecule by a formula, such as 7LiH")
    if state.degeneracy > 1 or formula.electrons % 2:
        raise InputError(
            "an open-shell molecule's J is not ℓ, and its fine structure is not computed; export a ¹Σ state"
        )
    spins = problem.species.spins
    if spins[0] is None or spins[1] is None:
        raise InputError(
            "the spin of {unknown} is not on record",
            "give {nuclear_spin} two values, for {first} and for {second}, such as 5,1/2",
            unknown=formula.first if spins[0] is None else formula.second,
            first=formula.first,
            second=formula.second,
        )
    levels = find_levels(problem, method, replace(choice, potential_errors=True))
    require_levels(levels, problem, method)
    even, odd = (round((2 * spins[0] + 1) * (2 * spins[1] + 1) * weight) for weight in spin_weights(problem))
    degeneracy = np.where(levels.ell % 2, odd, even) * (2 * levels.ell + 1)
    error, allowed = levels.total_error, degeneracy > 0
    if not allowed.any():
        raise InputError(f"the nuclei forbid every level of {problem.name}; check its state and nuclear spin")
    energy = levels.energy[allowed] - levels.energy[allowed].min()
    _warn_if_cut_short(problem, float(energy.max()))
    return StateList(
        formula.ordered,
        formula.charge,
        problem.species.mass or formula.mass,
        (even, odd),
        levels.n[allowed],
        levels.ell[allowed],
        energy,
        error[allowed],
        degeneracy[allowed],
        state.reflection == "-",
    )


def _warn_if_cut_short(problem: Problem, highest: float) -> None:
    end, too_low = f"{highest / EV_PER_CM1:.0f} cm⁻¹", f"Q is too low from about {highest / K_EV / _REACH:.0f} K"
    if problem.stops_short:
        caution(
            "the states end at {end}, where the curve's points do, so {too_low}",
            "give more points, or {asymptote}",
            end=end,
            too_low=too_low,
        )
    elif problem.is_cut:
        caution(
            "the states end at {end}, where {max_energy} puts the top, so {too_low}",
            "raise it",
            end=end,
            too_low=too_low,
        )
