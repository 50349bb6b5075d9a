"""What a partition sum leaves out because of the molecule's electrons or nuclei."""

import math

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import spelled
from numerical.types import Floats
from verification.constants import GAS_CONSTANT, K_EV, STANDARD_TEMPERATURE
from verification.errors import caution
from verification.molecules.catalogue import CATALOGUE
from verification.molecules.electronic import ElectronicState, StateConstants, shape_of
from verification.molecules.problem import Problem
from verification.thermodynamics.spin_weights import lacks_symmetry

#: The part of q from which a state that is left out, or estimated, draws a warning.
NOTABLE = 0.01
#: A state whose lowest level lies below the ground state's would overflow in the cold.
_LARGEST_EXPONENT = 100
#: Spelled out, since most commands that give it have no such option.
_REMEDY = "`thermo --model real` has them"


def omissions(problem: Problem, real: bool = False) -> tuple[str, ...]:
    """What a partition sum for this molecule may get wrong, beyond what it does for any lone ¹Σ state.

    Excited states are named only if they count at room temperature. The `real` model has them, and the splitting.
    """
    notes, state, species = [], problem.term, problem.species
    if state is None and (formula := species.formula):
        doubt = "has an odd number of electrons, so it is not" if formula.electrons % 2 else "may not be"
        notes.append(
            f"the sums take a ¹Σ state, but {species.name} {doubt} one: S is too low by R ln g for an electronic "
            f"degeneracy g; give {spelled('state')}, such as 1Sigma+ or 2Pi"
        )
    elif state is not None and state.degeneracy > 1 and not real:
        notes.append(
            f"{state} is an open-shell state. The sums count {state.degeneracy} electronic states a level and leave "
            "out their splitting, its coupling to rotation, and excited states: where kT is below the splitting, Cp "
            f"is wrong and S is too high by up to {GAS_CONSTANT * math.log(state.degeneracy):.1f} J/mol/K; "
            f"{_REMEDY}"
        )
    elif not real and (share := excited_share(problem, np.array([STANDARD_TEMPERATURE]))[0]) >= NOTABLE:
        notes.append(f"the sums leave out excited states that hold about {100 * share:.0f} % of q at 298 K; {_REMEDY}")
    if lacks_symmetry(problem):
        notes.append(
            f"{state} does not say all that the nuclear spin needs, so what it lacks is taken as g and +; "
            f"give {spelled('state')}, such as 2Sigma_u+"
        )
    if real and not species.states[1:] and species.states_source != CATALOGUE:
        notes.append(f"no excited state of {species.name} is known; give them with {spelled('electronic_states')}")
    unnamed = species.formula is None and species.nuclear_spin is None
    if unnamed and species.mass and abs(species.mass / problem.mu - 4) < 1e-3:
        notes.append(
            "the masses suggest identical nuclei, but the sums take them as unlike, which makes S too high by "
            f"R ln 2; give {spelled('nuclear_spin')}"
        )
    return tuple(notes)


def warn_of_omissions(problem: Problem, real: bool = False) -> list[str]:
    """Issue each of the `omissions` as a warning, and return them."""
    return [caution(note) for note in omissions(problem, real)]


def rough_share(state: ElectronicState, ground: ElectronicState, mu: float, T: Floats) -> Floats:
    """The ratio of a state's q to the ground state's, as rotors and oscillators below their limits. NaN without Te."""
    kT, lowest = K_EV * T / EV_PER_CM1, shape_of(ground, mu)

    def logarithm(each: ElectronicState, shape: StateConstants) -> Floats:
        x, quantum = shape.depth / kT, shape.omega / kT
        bound = -np.expm1(-x) - x * np.exp(-x)
        return np.asarray(np.log(each.label.degeneracy * shape.re**2 * bound / -np.expm1(-quantum)) - quantum / 2)

    Te = math.nan if state.Te is None else state.Te
    exponent = logarithm(state, shape_of(state, mu, lowest)) - logarithm(ground, lowest) - Te / kT
    return np.asarray(np.exp(np.minimum(exponent, _LARGEST_EXPONENT)))


def excited_share(problem: Problem, T: Floats) -> Floats:
    """Roughly the part of q that the known excited states hold."""
    ground, *others = problem.species.states
    placed = [each for each in others if each.Te is not None and ground.depth is not None]
    excited = sum((rough_share(each, ground, problem.mu, T) for each in placed), np.zeros(len(T)))
    return np.asarray(excited / (1 + excited))
