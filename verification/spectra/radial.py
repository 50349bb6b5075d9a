"""A molecule's bound levels together with their wavefunctions, from the solver or from a closed form."""

from dataclasses import dataclass, replace
from typing import Any

from numerical.types import Floats, Ints
from verification.molecules.problem import Problem
from verification.spectra.methods import Method, find_levels, require_levels
from verification.spectra.spectrum import LevelRequest


@dataclass(frozen=True, eq=False)
class RadialStates:
    """Bound levels, ordered by ℓ and then by n. Energies are in eV from the potential's zero."""

    problem: Problem
    n: Ints
    ell: Ints
    energy: Floats
    #: The method's error, and the potential's.
    error: Floats
    #: The solver's `Wavefunctions`, or `ClosedStates`.
    states: Any


def radial(problem: Problem, method: Method, choice: LevelRequest) -> RadialStates:
    """The chosen levels, of which there must be one or more."""
    problem.require_gas("a line list")
    found = find_levels(problem, method, replace(choice, wavefunctions=True, potential_errors=True))
    require_levels(found, problem, method)
    return RadialStates(problem, found.n, found.ell, found.energy, found.total_error, *found.wavefunctions)
