"""`catalogue`, which is the command `molecules`, and its result."""

from analytic import Well
from verification.commands.options import command
from verification.molecules import catalogue as listed
from verification.molecules.posing import problem_for
from verification.render.document import Document, Facts, Table, from_rows
from verification.render.result import Result


def _source(name: str) -> str:
    entry = next((each for each in listed.ENTRIES if each.name == name), None)
    if entry is None:
        return f"the potential of H2; masses: {listed.ISOTOPES}"
    text = entry.source + (", with De = D0 + ωe/2 − ωeχe/4" if entry.D0 else "")
    text += f"; De: {entry.depth_source}" if entry.depth_source else ""
    return text + ("" if entry.source == listed.PAPER else f"; masses: {listed.ISOTOPES}")


def _table() -> Table:
    """Each molecule's constants, and where they come from."""
    rows = []
    for name in listed.NAMES:
        each = problem_for(name)
        well = each.well
        assert isinstance(well, Well)
        omega = next((entry.omega for entry in listed.ENTRIES if entry.name == name), well.omega(each.mu))
        rows.append((name, str(each.state), well.De, well.re, omega, each.mu, each.species.mass, _source(name)))
    headings = {
        "molecule": "",
        "state": "",
        "De_eV": ".5f",
        "re_angstrom": ".6f",
        "omega_cm-1": ".3f",
        "mu_u": ".6f",
        "mass_u": ".5f",
        "source": "",
    }
    return from_rows(headings, rows)


def _document() -> Document:
    """With the sources as footnotes."""
    *columns, source = _table().columns
    numbers = {text: f"[{k}]" for k, text in enumerate(dict.fromkeys(map(str, source.cells())), 1)}
    marks = from_rows({"source": ""}, ([numbers[str(text)]] for text in source.cells())).columns
    return Document(
        "Any isotopologue of these works too, such as DCl, 6LiH or 13C16O.",
        [Table([*columns, *marks]), Facts([(mark, text) for text, mark in numbers.items()])],
    )


class Catalogue(Result):
    """What `catalogue` returns."""

    _file = "molecules.csv"

    def _document(self) -> Document:
        return _document()

    def _table(self) -> Table:
        return _table()


@command
def catalogue() -> Catalogue:
    """The built-in molecules, with the source of each constant."""
    return Catalogue()
