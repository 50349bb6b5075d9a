"""What a partition sum leaves out because of the molecule's electrons or nuclei."""

import math

from numerical.diagnostics import spelled
from verification.constants import GAS_CONSTANT
from verification.errors import caution
from verification.molecules.problem import Problem


def omissions(problem: Problem) -> tuple[str, ...]:
    """What a partition sum for this molecule may get wrong, beyond what it does for any ¹Σ state."""
    notes, state, species = [], problem.term, problem.species
    if state is None and (formula := species.formula):
        doubt = "has an odd number of electrons, so it is not" if formula.electrons % 2 else "may not be"
        notes.append(
            f"the sums take a ¹Σ state, but {species.name} {doubt} one: S is too low by R ln g for an electronic "
            f"degeneracy g; give {spelled('state')}, such as 1Sigma+ or 2Pi"
        )
    elif state is not None and state.degeneracy > 1:
        notes.append(
            f"{state} is an open-shell state. The sums count {state.degeneracy} electronic states a level and leave "
            "out their splitting, its coupling to rotation, and excited states: where kT is below the splitting, Cp "
            f"is wrong and S is too high by up to {GAS_CONSTANT * math.log(state.degeneracy):.1f} J/mol/K"
        )
    unnamed = species.formula is None and species.nuclear_spin is None
    if unnamed and species.mass and abs(species.mass / problem.mu - 4) < 1e-3:
        notes.append(
            "the masses suggest identical nuclei, but the sums take them as unlike, which makes S too high by "
            f"R ln 2; give {spelled('nuclear_spin')}"
        )
    return tuple(notes)


def warn_of_omissions(problem: Problem) -> list[str]:
    """Issue each of the `omissions` as a warning, and return them."""
    return [caution(note) for note in omissions(problem)]
