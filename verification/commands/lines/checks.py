"""What a line list refuses, warns of and remarks on."""

import numpy as np

from numerical.types import Floats
from verification.calls import unused
from verification.constants import K_EV
from verification.errors import caution
from verification.molecules.description import where_levels_end
from verification.molecules.dipole import Dipole
from verification.molecules.problem import Problem
from verification.spectra.methods import RadialStates
from verification.spectra.transitions import SIGNIFICANT, Transitions, beyond_points, require_singlet_sigma
from verification.spectra.upper_state import require_allowed

#: Warn if the highest kT of the levels hold more than this part of the molecules: those above hold about as much.
_CROWDED = 1e-3


def check_dipole(dipole: Dipole | None, upper: Problem | None, lower: Problem) -> None:
    """Franck–Condon factors hold for any two states. Lines need ¹Σ states that a dipole can join."""
    if lower.species.nuclear_spin is None:
        unused("nuclear_spin", because="the nuclei are unlike")
    if dipole is None and upper is not None:
        return
    require_singlet_sigma(lower)
    if upper is not None:
        require_singlet_sigma(upper)
        require_allowed(upper, lower)
    elif lower.species.nuclear_spin is not None:
        caution(
            f"{lower.name} has identical nuclei, so it has no dipole, and no P and R lines within one state; "
            "these lines do not occur in nature"
        )


def check_populations(levels: RadialStates, share: Floats, T: float) -> None:
    """Warn if the partition sum stops where levels are still populated."""
    near_top = levels.energy > max(levels.energy.max() - K_EV * T, levels.energy.min())
    if share[near_top].sum() > _CROWDED:
        caution(
            f"at {T:g} K, {100 * share[near_top].sum():.2g} % of the molecules are within kT of the highest level; "
            "states above it are not in the partition sum, so the intensities may be too high by about as much"
        )


def remarks(lines: Transitions, dipole: Dipole | None) -> list[str]:
    """Sentences, without their capital and their full stop, on what the list lacks or doubts."""
    notes = []
    if not len(lines.first):
        notes.append("no line meets the choices; --n and --l are those of the lower level")
    if lines.term is None:
        notes.append(f"there are no wavenumbers{', A or intensities' if dipole else ''} without --Te")
    if lines.upper is lines.lower and dipole is None:
        notes.append("these are positions alone; --dipole adds intensities")
    if count := np.count_nonzero(lines.below_noise):
        notes.append(f"{count:,} marked as below the noise, with a matrix element under {SIGNIFICANT} times its error")
    if count := np.count_nonzero(beyond_points(lines, dipole)):
        notes.append(f"{count:,} marked as reaching beyond the dipole's points, with an error that allows for it")
    for state in {id(each): each.problem for each in (lines.lower, lines.upper)}.values():
        notes += [f"for {state.name}, {text}" for text in where_levels_end(state)]
    return notes
