"""What all the electronic states of a molecule share."""

from dataclasses import dataclass

from verification.molecules.electronic import ElectronicState
from verification.molecules.nuclei import Composition, Spins
from verification.molecules.term_symbols import StateLabel

#: The name of a molecule that was given none.
NAMELESS = "molecule"


@dataclass(frozen=True)
class Species:
    """A molecule apart from its potentials."""

    name: str = NAMELESS
    #: The total mass in u. Without it there is no entropy.
    mass: float | None = None
    #: The isotopes, where the molecule was named by a formula.
    formula: Composition | None = None
    #: The spin of two identical nuclei; None where they are unlike.
    nuclear_spin: float | None = None
    spins: Spins = (None, None)
    #: Warnings that were given about the constants.
    notes: tuple[str, ...] = ()
    #: What is measured of its electronic states, the ground state first.
    states: tuple[ElectronicState, ...] = (ElectronicState(StateLabel("X")),)
    #: The catalogue or the file that lists them; None where there is only what the user gave of the ground state.
    states_source: str | None = None
