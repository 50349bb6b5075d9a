"""The one chooser of columns and units. A kind of table is a list of `ColumnSpec`s, which `read_columns` reads."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache, partial
from pathlib import PurePath

from verification.errors import InputError, caution, listed, note
from verification.readers.choice import UNUSED, by_adding
from verification.readers.gaps import with_gaps_placed
from verification.readers.grid import CellGrid, Row, is_data, read_grid
from verification.readers.numbers import is_missing, is_number, is_whole
from verification.readers.selection import selected
from verification.readers.table import headed_tables, listed_table
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.readers.units import Dimension, fold, split_factor, split_multiplier
from verification.types import FilePath

#: A citation or a footnote mark after a heading.
_CITATION = re.compile(r"\s*(\[[0-9, -]+\]|[*†‡ᵃᵇᶜᵈ]+|(?<=[)\]])\^?[a-h])$|\^[a-h]\b")
#: Spectroscopic tables bracket a value that is uncertain or not at equilibrium, and add footnote letters.
_MARKED = re.compile(r"[\[(<>~≈≤≥ ]*([-+0-9.,eE ]*[0-9]\.?)[\])(]*[A-Za-z*]?")
#: Longer text is a sentence, or a line under the wrong separator, and would take long to rule out as a heading.
_LONGEST_HEADING = 40


def _squeezed(text: str) -> str:
    return "".join(letter for letter in text if letter not in " _^'′″").strip(":.")


@dataclass(frozen=True, eq=False)
class ColumnSpec:
    """One quantity that a kind of table may hold."""

    key: str
    #: Patterns of its name, the surest first, without spaces or underscores. One in lower case matches any case.
    names: tuple[str, ...]
    dimension: Dimension | None = None
    #: The unit where the heading names none.
    usual: str | None = None
    required: bool = False
    #: Does it hold whole numbers, as a quantum number's column does?
    whole: bool = False
    #: May any words follow the name, as in "E(CCSD)"? Otherwise only a unit may, so that "alpha_e" is no "alpha".
    loose: bool = False
    spelling: Callable[[str], str] = _squeezed
    #: Is it so small that a power of ten in its heading can only have enlarged it, whichever way that is written?
    small: bool = False


@dataclass(frozen=True)
class ChosenColumn:
    """A column of a file, and the quantity that it holds."""

    column: ColumnSpec
    index: int
    #: What the heading has in place of a unit, and that unit's proper name if it is understood.
    said: str = ""
    unit: str | None = None
    #: The power of ten before the unit.
    power: int = 0

    @property
    def size(self) -> float:
        """The unit with its power of ten, in the inner units: eV, Å, u or debye."""
        kind, unit = self.column.dimension, self.unit or self.column.usual
        return 10.0**self.power * (kind.sizes[unit] if kind and unit else 1.0)

    def amount(self, table: TextTable, row: Row) -> tuple[Decimal | None, bool]:
        """The number in a row, and whether it stands in brackets or has a letter after it."""
        text = table.evaluated(row, self.index)
        value, marked = table.parse(text, self.index), _MARKED.fullmatch(text)
        if marked and (value is None or text[-1].isalpha()):
            return table.parse(marked[1], self.index), True
        return value, False

    def __str__(self) -> str:
        unit = self.unit or self.said or self.column.usual or ""
        unit = f"1e{self.power} {unit}".strip() if self.power else unit
        return f"{self.column.key} from column {self.index + 1}" + (f" in {unit}" if unit else "")


Sift = Callable[[TextTable, list[ChosenColumn]], list[ChosenColumn]]


def _after_name(column: ColumnSpec, name: str, heading: str) -> str | None:
    """What a heading has after this name, without its brackets; None if it has another name."""
    if column.loose:
        return "" if re.match(name, fold(heading)) else None
    text = unicodedata.normalize("NFKC", _CITATION.sub("", heading).replace("³", "^3").replace("⁻", "^-"))
    for cut in (i for i in range(len(text), 0, -1) if i == len(text) or text[i] in " _([/,×*"):
        spelled, rest = column.spelling(text[:cut]), text[cut:].strip(" _,")
        if not (re.fullmatch(name, spelled) or (column.spelling is _squeezed and re.fullmatch(name, fold(spelled)))):
            continue
        said = rest.removeprefix("/").removeprefix("in ").strip(" ()[]")
        is_unit = column.dimension and (column.dimension.find(said) or rest.startswith((*"([/×*", "in ", "x1", "x 1")))
        if not rest or is_unit:
            return said
    return None


def named_columns(
    columns: Iterable[ColumnSpec], headings: Sequence[str], table: TextTable | None = None
) -> list[ChosenColumn]:
    """For each of the `columns` in turn, the headings that give its surest name. A `table` shows which are whole."""
    found: list[ChosenColumn] = []
    free = {i: heading for i, heading in enumerate(headings) if heading and not is_number(heading)}
    for column in columns:
        fitting = [i for i in free if not (column.whole and table) or mostly_whole(table.cells(i))]
        for name in column.names:
            hits = [hit for i in fitting if (hit := _hit(column, name, i, free[i]))]
            # n goes before N, which may then be the rotational number.
            for hit in [hit for hit in hits if column.whole and _squeezed(free[hit.index]) == name] or hits:
                found.append(hit)
                del free[hit.index]
            if hits:
                break
    return found


@lru_cache(1 << 14)
def _hit(column: ColumnSpec, name: str, index: int, heading: str) -> ChosenColumn | None:
    """The column, if the heading has this name. A power of ten is split off, unless the unit is known with it."""
    hit, readings = None, [(heading, 0), split_factor(heading)]
    rest, multiplier, is_in_front = split_multiplier(heading)
    if column.dimension and not column.loose and (is_in_front or (column.small and multiplier)):
        readings.append((rest, -abs(multiplier) if column.small else -multiplier))
    for text, power in readings:
        if not (hit and hit.unit) and (said := _after_name(column, name, text)) is not None:
            hit = ChosenColumn(column, index, said, column.dimension.find(said) if column.dimension else None, power)
    return hit


def mostly_whole(cells: list[str]) -> bool:
    """Are at least half of the cells whole numbers? A few faulty ones are refused later, when they are read."""
    return 2 * sum(map(is_whole, cells)) >= len(cells) > 0


def names_two(columns: Iterable[ColumnSpec], headings: Sequence[str]) -> bool:
    """Do these headings name two of the columns, as the header of that kind of table does?"""
    return len({each.column for each in named_columns(columns, headings)}) > 1


def read_columns(
    path: FilePath, columns: Sequence[ColumnSpec], sift: Sift = lambda _, found: found
) -> list[tuple[TextTable, dict[str, ChosenColumn]]]:
    """Each table in a file, with its columns by key. Call `report` on each, once it is known which of them are used.

    The first of `columns` names the entries, which may run down the page or across it. `sift` may drop columns before
    those that stand twice, and units that are not understood, are refused.
    """
    found, tables = [], headed_tables(_upright(read_grid(path), columns), lambda cells: names_two(columns, cells))
    for table in (each for each in selected(list(map(with_gaps_placed, tables))) if each.rows):
        table.require_header()
        table.report_lines()
        found.append(_with_columns(table, columns, sift))
    return found


def read_list(
    path: FilePath, columns: Sequence[ColumnSpec], as_entry: Callable[[str | None, Row, Row], Row | None], sift: Sift
) -> tuple[TextTable, dict[str, ChosenColumn]]:
    """As `read_columns`, for one table whose rows `as_entry` knows from the separator, the line and the header.

    The caller must report the lines that are skipped.
    """

    def is_header(cells: list[str]) -> bool:
        return not is_data(cells) and names_two(columns, [cell for cell in cells if len(cell) <= _LONGEST_HEADING])

    grid = _upright(read_grid(path, is_header), columns)
    table = listed_table(grid, is_header, partial(as_entry, grid.delimiter))
    table.require_header()
    return _with_columns(selected([with_gaps_placed(table)])[0], columns, sift)


def _with_columns(
    table: TextTable, columns: Sequence[ColumnSpec], sift: Sift
) -> tuple[TextTable, dict[str, ChosenColumn]]:
    named = named_columns(columns, table.header, table)
    if table.header[:1] == [""] and not table.holds_numbers(0) and all(c.column is not columns[0] for c in named):
        named.insert(0, ChosenColumn(columns[0], 0))
    chosen = _by_key(table, sift(table, named))
    if lacking := [column.key for column in columns if column.required and column.key not in chosen]:
        raise table.heading_error(f"{table.path} has no column {listed(lacking)}", f"1:{lacking[0]}")
    return table, chosen


def _by_key(table: TextTable, named: list[ChosenColumn]) -> dict[str, ChosenColumn]:
    chosen: dict[str, ChosenColumn] = {}
    for each in sorted(named, key=lambda each: each.index):
        key, heading, kind = each.column.key, shown(table.heading(each.index)), each.column.dimension
        if chosen.setdefault(key, each) is not each:
            both = f"{shown(table.heading(chosen[key].index))} and {heading}"
            raise table.heading_error(f"{table.path} has two columns for {key}, {both}", f"{each.index + 1}:{UNUSED}")
        if kind and each.said and not each.unit:
            raise table.heading_error(
                f"{table.path}: the unit in the heading {heading} is not understood; "
                f"give {key} in one of {', '.join(kind.sizes)}, with any power of ten just before the unit",
                f"{each.index + 1}:{key} (UNIT)",
            )
    return chosen


def _label(row: Row) -> list[str]:
    """The cells before a row's first value."""
    first = next((i for i, cell in enumerate(row.cells) if is_number(cell) or (i and is_missing(cell))), 0)
    return row.cells[:first]


def _upright(grid: CellGrid, columns: Sequence[ColumnSpec]) -> CellGrid:
    """The grid with a row for each entry, where it has a column for each and three quantities down its side."""
    labelled = [row for row in grid.rows if named_columns(columns, [" ".join(_label(row))])]
    if len({named_columns(columns, [" ".join(_label(row))])[0].column.key for row in labelled}) < 3:
        return grid
    first = labelled[0]
    start, count = grid.rows.index(first), len(first.filled) - len(_label(first))
    body = [row for row in grid.rows[start:] if len(row.cells) - len(_label(row)) >= count and _label(row)]
    names = grid.rows[start - 1].filled[-count:] if start else []
    if len(names) < count:
        raise InputError(f"{grid.name}, line {first.line}: no name stands above each value; add a line of names")
    values = [row.cells[len(_label(row)) :] for row in body]
    for row, cells in zip(body, values, strict=True):
        if any(cells[count:]):
            way = by_adding(f"#skip={row.line}")
            raise InputError(f"{grid.name}, line {row.line}: more values than the {count} names; mend it, or {way}")
    turned = [Row(first.line - 1, [columns[0].key, *(" ".join(_label(row)) for row in body)])]
    turned += [Row(first.line, [name, *(cells[k] for cells in values)]) for k, name in enumerate(names)]
    others = [row for row in grid.rows if row not in body and row is not grid.rows[start - 1]]
    return replace(grid, rows=turned, delimiter="\t", left_out=others, turned=(first.line, body[-1].line))


def report(table: TextTable, chosen: Collection[ChosenColumn], remedy: str = "", idle: Collection[int] = ()) -> None:
    """Say what was read. Warn of the other columns that hold anything, or only note them if they are `idle`."""
    columns = listed([str(each) for each in sorted(chosen, key=lambda each: each.index)], 12)
    rows = f"{len(table.rows):,} rows" if table.rows[1:] else "1 row"
    note(f"{PurePath(table.path).name}: the table on {table.span} is taken: {rows}, with {columns}")
    unused = [i for i in range(table.width) if table.cells(i) and all(each.index != i for each in chosen)]
    idle = {*idle, *map(table.column, table.grid.choice.cells), *(i for i in unused if UNUSED in table.heading(i))}
    if names := [table.heading(i) for i in unused if i in idle]:
        note(f"{table.path}: {_subject(names)} not used")
    if names := [table.heading(i) for i in unused if i not in idle]:
        caution(f"{table.path}: {_subject(names)} not used" + (f"; {remedy}" if remedy else ""))


def _subject(names: list[str]) -> str:
    if names[1:]:
        return f"the columns {listed([each.removeprefix('column ') for each in names], 20)} are"
    return f"the column {names[0].removeprefix('column ')} is"
