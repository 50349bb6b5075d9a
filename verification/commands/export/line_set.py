"""A whole ExoMol data set: the lines between the states, and the folder that ExoMol's readers expect."""

import bz2
from dataclasses import dataclass

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats, Ints
from verification.commands.export.exomol_definition import DATA_SET, definition_files
from verification.commands.export.state_list import StateList
from verification.errors import InputError
from verification.molecules.dipole import Dipole
from verification.render.files import Files
from verification.spectra.lookup import keys
from verification.spectra.methods import RadialStates
from verification.spectra.pairing import LineChoice, pair_levels
from verification.spectra.transitions import Transitions, with_elements
from verification.types import Progress


@dataclass(frozen=True, eq=False)
class LineSet:
    """Lines by rising wavenumber."""

    #: The numbers of the two states, which count from 1.
    upper: Ints
    lower: Ints
    A: Floats
    wavenumber: Floats
    #: How many more were left out for being below the noise.
    noisy: int


def line_set(
    levels: RadialStates, states: StateList, dipole: Dipole, choice: LineChoice, progress: Progress | None
) -> LineSet:
    """The chosen lines between the bound states, without those below the noise."""
    if levels.problem.species.nuclear_spin is not None:
        raise InputError(
            "{name} has identical nuclei, and so no dipole and no lines", "leave out {dipole}", name=levels.problem.name
        )
    pairs = pair_levels(levels, levels, 0.0, (-1, 1), choice, np.ones(len(levels.n), bool))
    every = with_elements(Transitions(levels, levels, 0.0, *pairs), dipole, progress)
    lines = every.take(~every.below_noise)
    place = np.searchsorted(keys(states.n, states.ell), keys(levels.n, levels.ell))
    upper, lower = place[lines.first], place[lines.second]
    printed = (states.energy / EV_PER_CM1).round(6)  # a reader may take the wavenumber from either file
    wavenumber = printed[upper] - printed[lower]
    order = np.argsort(wavenumber, kind="stable")
    order = order[wavenumber[order] > 0]
    if not len(order):
        raise InputError(
            "no line is above the noise and within the choices", "check {dipole}, {delta_n} and {wavenumbers}"
        )
    noisy = len(every.first) - len(lines.first)
    return LineSet(upper[order] + 1, lower[order] + 1, lines.einstein.value[order], wavenumber[order], noisy)


def data_set(states: StateList, lines: LineSet, T: Floats, states_text: str, partition_text: str) -> Files:
    """Every file, in MOLECULE/ISOTOPOLOGUE/pekeris/. Some readers want the two long ones compressed, and some not."""
    columns = (each.tolist() for each in (lines.upper, lines.lower, lines.A, lines.wavenumber))
    trans = "".join(f"{i:12d} {f:12d} {A:10.4E} {nu:15.6f}\n" for i, f, A, nu in zip(*columns, strict=True))
    text, tree = definition_files(states, lines.wavenumber, T)
    files: dict[str, str | bytes] = {"def": text, "def.json": tree, "pf": partition_text}
    for ending, content in (("states", states_text), ("trans", trans)):
        files |= {ending: content, f"{ending}.bz2": bz2.compress(content.encode("ascii"))}
    stem = f"{states.molecule_name}/{states.slug}/{DATA_SET}/{states.slug}__{DATA_SET}"
    return {f"{stem}.{ending}": content for ending, content in files.items()}
