"""Which column of a table holds which constant of a molecule."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal

from analytic.toolkit import canonical
from verification.errors import InputError
from verification.molecules.specification import CONSTANTS
from verification.readers.grid import CellGrid, Row, read_grid
from verification.readers.numbers import is_missing, is_number
from verification.readers.table import find_table
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY, fold
from verification.types import FilePath

#: The kind and the usual unit of each constant that a table can give.
AMOUNTS = CONSTANTS | {"Be": (ENERGY, "cm-1")}
#: The headings of each, without a unit, underscores or letter case.
_HEADINGS = {
    "name": ("molecule", "molecules", "name", "species", "formula", "system", "diatomic", "diatom"),
    "De": ("de",),
    "D0": ("d0", "d00"),
    "re": ("re", "req"),
    "Be": ("be",),
    "mu": ("mu", "μ", "reducedmass"),
    "omega": ("omega", "omegae", "we", "ωe", "ω"),
    "omega_chi": ("omegachi", "omegaechie", "omegaexe", "wexe", "ωeχe", "ωexe"),
    "alpha": ("alpha", "α"),
    "mass": ("mass",),
    "nuclear_spin": ("nuclearspin",),
    "state": ("state", "label", "term"),
}
_KEYS = {name: key for key, names in _HEADINGS.items() for name in names}
#: A citation or a footnote mark after a heading.
_CITATION = re.compile(r"\s*(\[[0-9, -]+\]|[*†‡ᵃᵇᶜᵈ]+|(?<=\))\^?[a-h])$")
#: Spectroscopic tables bracket a value that is uncertain or not at equilibrium, and add footnote letters.
_MARKED = re.compile(r"[\[(]*([-+0-9.,eE ]*[0-9])[\])(]*[A-Za-z*]?")


@dataclass(frozen=True)
class Source:
    """The column of one constant."""

    index: int
    unit: str | None = None
    #: What the heading has in place of a unit, if that is not understood.
    unknown_unit: str | None = None


def _meaning(heading: str) -> tuple[str, Source] | None:
    """The constant that a heading names, and its unit. `De_centrifugal` and `alpha_e` name none."""
    text = unicodedata.normalize("NFKC", _CITATION.sub("", heading))
    factor = re.match(r"10\S*\s*[×*]?\s*", text)
    text = text[factor.end() :] if factor else text
    for cut in (len(text), *reversed([match.start() for match in re.finditer(r"[\s_(\[/,×*]", text)])):
        key, rest = _KEYS.get(re.sub(r"[\s_^]", "", fold(text[:cut]))), text[cut:].strip(" _,")
        if key and not (rest or factor):
            return key, Source(0)
        if key in AMOUNTS:
            spelled = rest.removeprefix("/").removeprefix("in ").strip(" ()[]")
            unit = None if factor else AMOUNTS[key][0].find(spelled)
            if unit or factor or re.match(r"[(\[/×*]|x ?10", rest):
                return key, Source(0, unit, None if unit else heading)
    return None


def read_constants_table(path: FilePath, parameters: Collection[str]) -> tuple[TextTable, dict[str, Source]]:
    """The table, with a row for each molecule, and the column of each constant and of each of `parameters`."""

    def key_of(heading: str) -> tuple[str, Source] | None:
        name = canonical(re.sub(r"\s*[(\[].*", "", heading))
        if name in parameters and name not in AMOUNTS:  # a potential's own parameter, in its own units
            said = re.search(r"[(\[](.*)[)\]]", _CITATION.sub("", heading))
            inner = not said or re.fullmatch(r"(1/)?(ev|a)(\^?-?[0-9])?", fold(said[1]))
            return name, Source(0, None, None if inner else heading)
        return _meaning(heading)

    grid = read_grid(path)
    labelled = [row for row in grid.rows if (label := _label(row)) and label != row.cells and key_of(" ".join(label))]
    if len({" ".join(_label(row)) for row in labelled}) >= 3:
        grid = _transposed(grid, labelled[0])
    table = find_table(grid, lambda cells: sum(key_of(cell) is not None for cell in cells) >= 2)
    table.require_header()
    table.report_lines()
    sources: dict[str, Source] = {}
    # Beside a column "molecule", a column "name" names something else.
    for i, heading in sorted(enumerate(table.header), key=lambda pair: fold(pair[1]) != "molecule"):
        key, source = key_of(heading) or ("", None)
        if source is None or (key == "name" and key in sources):
            continue
        if key in sources:
            if key != "De" or "De again" in sources:
                both = f"{shown(table.heading(sources[key].index))} and {shown(heading)}"
                raise InputError(f"{table.path} has two columns for {key}, {both}; rename or remove one")
            key = "De again"
        sources[key] = replace(source, index=i)
    if "name" not in sources and table.header[:1] == [""] and not table.holds_numbers(0):
        sources["name"] = Source(0)
    return table, sources


def _label(row: Row) -> list[str]:
    """The cells before a row's first value."""
    first = next((i for i, cell in enumerate(row.cells) if is_number(cell) or (i and is_missing(cell))), None)
    return row.cells[:first]


def _transposed(grid: CellGrid, first: Row) -> CellGrid:
    """A table with a column for each molecule, turned so that it has a row for each."""
    start, count = grid.rows.index(first), len(first.filled) - len(_label(first))
    body = [row for row in grid.rows[start:] if len(row.cells) - len(_label(row)) >= count and _label(row)]
    names = grid.rows[start - 1].filled[-count:] if start else []
    if len(names) < count:
        raise InputError(f"{grid.name}, line {first.line}: no molecule is named above each value; add a line of names")
    header = ["molecule", *(" ".join(_label(row)) for row in body)]
    values = [row.cells[len(_label(row)) :] for row in body]
    for row, cells in zip(body, values, strict=True):
        if any(cells[count:]):
            raise InputError(f"{grid.name}, line {row.line}: more values than the {count} molecules; mend the row")
    turned = [Row(first.line - 1, header)]
    turned += [Row(first.line, [name, *(cells[k] for cells in values)]) for k, name in enumerate(names)]
    others = [row for row in grid.rows if row not in body and row is not grid.rows[start - 1]]
    return CellGrid(grid.name, turned, "\t", grid.comments, left_out=others)


def amount(table: TextTable, text: str, column: int) -> tuple[Decimal | None, bool]:
    """The number in a cell, and whether it stands in brackets or has a letter after it."""
    marked = _MARKED.fullmatch(text)
    value = table.parse(text, column)
    if marked and (value is None or text[-1].isalpha()):
        return table.parse(marked[1], column), True
    return value, False
