"""What all the electronic states of a molecule share."""

from dataclasses import dataclass

from verification.molecules.nuclei import Composition, Spins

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
