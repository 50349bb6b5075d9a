"""`catalogue`, which is the command `molecules`, and its result."""

import re
from dataclasses import astuple, dataclass
from functools import partial
from typing import Annotated

from analytic import Well
from verification.commands.options import command
from verification.errors import InputError
from verification.molecules import catalogue as listed
from verification.molecules.building import problem_for
from verification.molecules.identity import identify
from verification.options import Group, Option
from verification.readers.text import shown
from verification.render.document import Document, Facts, Table, from_rows
from verification.render.result import Result, Tables


def _source(name: str) -> str:
    entry = next((each for each in listed.ENTRIES if each.name == name), None)
    if entry is None:
        return f"the potential of H2; masses: {listed.ISOTOPES}"
    text = entry.source + (", with De = D0 + ωe/2 − ωeχe/4" if entry.D0 else "")
    text += f"; depth: {entry.depth_source}" if entry.depth_source else ""
    text += "; re: from their Be" if "re: from" in entry.states[0].source else ""
    return text + (
        f"; ωeχe and αe: {listed.BARKLEM}" if entry.source == listed.PAPER else f"; masses: {listed.ISOTOPES}"
    )


def _table() -> Table:
    """Each molecule's constants, and where they come from."""
    rows = []
    for name in listed.NAMES:
        each = problem_for(name)
        well, (ground, *others) = each.well, each.species.states
        assert isinstance(well, Well)
        omega = next((entry.omega for entry in listed.ENTRIES if entry.name == name), well.omega(each.mu))
        model = name, str(each.state), well.De, well.re, omega, each.mu, each.species.mass, _source(name)
        rows.append((*model, ground.omega_chi, ground.alpha_e, sum(state.Te is not None for state in others)))
    headings = {
        "molecule": "",
        "state": "",
        "De_eV": ".5f",
        "re_angstrom": ".6f",
        "omega_cm-1": ".3f",
        "mu_u": ".6f",
        "mass_u": ".5f",
        "source": "",
        "omega_chi_cm-1": ".4f",
        "alpha_e_cm-1": ".4g",
        "excited_states": "d",
    }
    return from_rows(headings, rows)


def _with_footnotes(table: Table) -> tuple[Table, list[tuple[str, str]]]:
    """The table with a footnote number for each source, in the last column; and the footnotes."""
    sources = [str(text) for column in table.columns if column.name == "source" for text in column.cells()]
    numbers = {text: f"[{k}]" for k, text in enumerate(dict.fromkeys(sources), 1)}
    marks = from_rows({"source": ""}, ([numbers[text]] for text in sources)).columns
    others = [column for column in table.columns if column.name != "source"]
    return Table([*others, *marks]), [(mark, text) for text, mark in numbers.items()]


def _states_table(name: str) -> Table:
    """A molecule's states, in the columns that `--electronic-states` reads and `ElectronicState`'s order."""
    headings = {
        "state": "",
        "Te_cm-1": ".2f",
        "omega_cm-1": ".3f",
        "omega_chi_cm-1": ".4f",
        "re_angstrom": ".5f",
        "alpha_e_cm-1": ".5g",
        "A_cm-1": "g",
        "lambda_cm-1": "g",
        "depth_cm-1": ".0f",
        "source": "",
    }
    return from_rows(headings, ([str(each.label), *astuple(each)[1:]] for each in problem_for(name).species.states))


@dataclass(frozen=True, repr=False)
class Catalogue(Result):
    """What `catalogue` returns."""

    _name: str | None = None

    def _document(self) -> Document:
        table, footnotes = _with_footnotes(self._table())
        if self._name is None:
            title = "Any isotopologue of these works too, such as DCl, 6LiH or 13C16O. Name one to see its states."
            return Document(title, [table, Facts(footnotes)])
        cited = {word for _, text in footnotes for word in re.findall(r"\w+", text)}
        return Document(
            f"The electronic states of {self._name}, as the real model takes them.",
            [
                table,
                "A row's first source holds for each constant that the rest do not name. The ground state's depth is "
                "that of the whole list, unless it is named.",
                Facts(footnotes),
                Facts([(key, text) for key, text in listed.SOURCES.items() if key in cited]),
            ],
        )

    def _tables(self) -> Tables:
        return {"molecules": _table if self._name is None else partial(_states_table, self._name)}


@command
def catalogue(
    name: Annotated[str | None, Option("A molecule whose electronic states to list.", Group.ARGUMENT, "NAME")] = None,
) -> Catalogue:
    """The built-in molecules, or the electronic states of one, with the source of each constant.

    Raises:
        InputError: The catalogue has no such molecule.
    """
    if name is None:
        return Catalogue()
    proper, entry, _ = identify(name.strip(), True, True)
    if entry is None:
        raise InputError(f"the catalogue has no molecule {shown(name)}; name one of {', '.join(listed.NAMES)}")
    return Catalogue(proper)
