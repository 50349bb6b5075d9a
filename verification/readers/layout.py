"""Every value in a paper's table, with all that its row, its column and its section say of it.

Papers put the level, a parameter and the molecule in a column, in the headings or in a caption, in any mixture. So
each value gathers its coordinates from all three, and no layout needs code of its own.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from numerical.diagnostics import spelled
from verification.errors import InputError, caution, lines_named, note
from verification.readers.choice import UNUSED
from verification.readers.columns import ChosenColumn, ColumnSpec, report
from verification.readers.gaps import with_gaps_placed
from verification.readers.grid import Row, read_grid
from verification.readers.labels import (
    TEMPERATURE_KEYS,
    Coordinates,
    KnownNames,
    Setting,
    pair_in,
    state_in,
    unknown_assignment,
)
from verification.readers.numbers import PrintedNumber, is_failed, is_number
from verification.readers.roles import Role, find_roles, names_labels, with_headings_completed
from verification.readers.selection import DITTO, selected, titles_of
from verification.readers.table import headed_tables
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY, fold, has_factor, split_factor
from verification.types import FilePath

#: Headings of columns that hold something other than a level's energy or a thermodynamic function.
_OTHER = re.compile(
    r"\bunc|\berr|\bsigma|\bdelta|\bdev|\bdiff|^[δσ]|%|width|fwhm|lifetime|degen|weight|^unused|fcf|franck|intens"
    r"|[<⟨](?!e[>⟩])|^(g(?!_?v\b)|g_(?!v\b)\w{1,3}|g[ijns]|gtot|i|id|index|no\.?|[bdh]_?[vν]|r_?(min|max))(\s*[(\[/].*)?$"
)
_NO_LEVEL = re.compile(r"(un|not )bound|n\.?b\.?|[x×]|\*+", re.IGNORECASE)
#: Any other words in place of a value, such as "undetermined".
_WORDS = re.compile(r"[^\W\d_]{2,}(?:[-. ]+[^\W\d_]+)*\.?")


@dataclass(frozen=True)
class TableValue:
    """One printed value."""

    line: int
    #: The heading of its column, and what is left of that without the coordinates in it.
    column: str
    quantity: str
    #: Tells apart columns that have the same heading and the same labels.
    repeat: int
    where: Coordinates
    number: PrintedNumber
    #: Its table, its row and the index of its column, for a caller that reads the cells beside it.
    place: tuple[TextTable, Row, int] = field(compare=False, repr=False)


#: Of a table's columns of values and those that are no labels, it gives the values to read and the columns that the
#: caller will read beside them.
Sifter = Callable[[TextTable, list[int], list[int]], tuple[list[int], list[ChosenColumn]]]


def read_entries(
    path: FilePath,
    words: KnownNames,
    column: int | str | None = None,
    sift: Sifter | None = None,
    select: Mapping[str, str] | None = None,
) -> list[TableValue]:
    """The values of every column, or of the one chosen. Each line and column that gives none is reported.

    `select` gives the cell that a row must have, by the heading of its column.
    """
    tables = headed_tables(read_grid(path), lambda cells: names_labels(cells, words))
    tables = [replace(table, grid=replace(table.grid, choice=table.grid.choice.with_cells(select))) for table in tables]
    labelled = [_labelled(table, words) for table in tables]
    entries: list[TableValue] = []
    for table, (_, roles) in zip(selected([table for table, _ in labelled]), labelled, strict=True):
        entries += _entries(table, roles, words, column, len(tables) > 1, sift) if table.rows else []
    return entries


def _labelled(table: TextTable, words: KnownNames) -> tuple[TextTable, dict[int, Role]]:
    """The table with its headings and its rows complete, and the roles of its columns."""
    table.require_header()
    table = with_headings_completed(table, words)
    roles = find_roles(table, words)
    return with_gaps_placed(table, next(i for i in range(table.width + 1) if i not in roles)), roles


def _entries(
    table: TextTable,
    roles: dict[int, Role],
    words: KnownNames,
    column: int | str | None,
    one_of_several: bool,
    sift: Sifter | None,
) -> list[TableValue]:
    captions = _captions(table, words, one_of_several)
    table.report_lines({line for line, _ in captions})
    headed = [words.coordinates(table.heading(i))[0] for i in range(table.width)]
    said = {role.key for role in roles.values()}.union(*headed, *(where for _, where in captions))
    if not said & {"n", "state", "n,l", "l,n", *TEMPERATURE_KEYS}:
        roles = _by_position(table, roles)
    rest = [i for i in range(table.width) if i not in roles]
    chosen = (
        [i for i in rest if _holds_values(table, i, words)] if column is None else _chosen(table, column, roles, words)
    )
    chosen, beside = (chosen, []) if sift is None else sift(table, chosen, rest)
    if not chosen or chosen[0] in roles:
        raise InputError(
            "{source} has no column that looks like energies", "choose one with {column}", source=table.path
        )
    read = [ChosenColumn(ColumnSpec(role.key, ()), i, role.unit, power=role.power) for i, role in roles.items()]
    read += [_as_values(table, i) for i in chosen] + beside
    report(table, read, f"{spelled('column')} chooses one", () if column is None else range(table.width))
    entries: list[TableValue] = []
    seen: list[object] = []
    for i in chosen:
        labels = _labels_for(table, i, roles, rest)
        seen.append((table.heading(i), labels))
        entries += _column(table, i, labels, captions, words, seen.count(seen[-1]))
    return entries


def _chosen(table: TextTable, column: int | str, roles: dict[int, Role], words: KnownNames) -> list[int]:
    """The columns that the user chose. A heading may stand in each of several blocks, and all of them are meant."""
    found = table.columns(split_factor(column)[0] if isinstance(column, str) and column not in table.header else column)
    values = [i for i in found if i not in roles and _holds_values(table, i, words)]
    return values or found


def _as_values(table: TextTable, column: int) -> ChosenColumn:
    """A column of values, for the report. Where its heading names no unit, the values will show it."""
    heading, power = split_factor(table.heading(column))
    unit = ENERGY.in_heading(heading, strict=False)
    name = heading.removesuffix(f" ({unit})") if table.header and table.header[column] else "the values"
    return ChosenColumn(ColumnSpec(name, ()), column, unit=unit, power=power)


def _by_position(table: TextTable, roles: dict[int, Role]) -> dict[int, Role]:
    """Without headings that say so, the columns are n, [ℓ,] energy."""
    if roles or table.width > 3:
        raise table.heading_error(f"{table.path}: the quantum numbers are unclear", "v,J,E")
    taken = "n, ℓ, energy" if table.width == 3 else "n, energy"
    caution(f"{table.path} has no heading n or v, so its columns are taken as {taken}")
    return dict(enumerate(map(Role, "nl"[: table.width - 1])))


def _holds_values(table: TextTable, column: int, words: KnownNames) -> bool:
    # Cells such as "0.27 eV" are values too, and are refused by name.
    numeric = table.holds_numbers(column) or any(re.match(r"-?[0-9]*\.[0-9]", cell) for cell in table.cells(column)[:9])
    if not table.header:
        return numeric
    heading = split_factor(table.header[column])[0]
    found, rest = words.coordinates(heading)
    other = _OTHER.search(fold(rest).replace("_err", " err").replace("_unc", " unc")) and not re.match(r"G\b|Gv", rest)
    is_row_name = not heading and all(map(str.isdecimal, table.cells(column)))
    is_setting = unknown_assignment(rest) is not None  # "δ = 0.1" heads energies, though "δ" alone does not
    return numeric and not is_row_name and (is_setting or not other or (bool(found) and not rest))


def _labels_for(table: TextTable, column: int, roles: dict[int, Role], values: list[int]) -> dict[int, Role]:
    """For each role, the nearest column on the left that has it, or else the nearest on the right."""
    nearest: dict[str, int] = {}
    for i in sorted(roles, key=lambda i: (i > column, abs(i - column))):
        rival = nearest.setdefault(roles[i].key, i)
        if rival != i and not any(min(i, rival) < k < max(i, rival) for k in values):
            both = f"{table.path}: columns {min(i, rival) + 1} and {max(i, rival) + 1} both give {roles[i].key}"
            raise table.heading_error(both, f"{i + 1}:{UNUSED}")
    return {i: roles[i] for i in sorted(nearest.values())}


def _captions(table: TextTable, words: KnownNames, one_of_several: bool) -> list[tuple[int, Coordinates]]:
    """The lines that say what holds for the rows below them, such as "LiH" or "δ = 0.05".

    A title that only mentions a molecule counts where the file has several, one for each part. One that names an
    isotopologue always counts.
    """
    comments, read = {row.line for row in table.grid.comments}, []
    lines = [row for row in table.skipped() if row.line < table.rows[-1].line]
    for row in lines if table.grid.choice.title is None else ():
        where, rest = words.coordinates(" ".join(row.filled))
        if where and not (row.line in comments and len(rest) > 12):
            read.append((row.line, where, rest))
    if not one_of_several and all(line < table.rows[0].line for line, _, _ in read):
        read = [(line, where, rest) for line, where, rest in read if not re.search(r"[^\W\d]{4}", rest)]
    captions = {line: where for line, where, _ in read}
    for line, text in titles_of(table).items():
        if line not in captions and len(named := {*words.isotopologues(text).values()}) == 1:
            captions[line] = {"molecule": named.pop()}
    for line in filter(None, sorted(captions)):
        note(f"{table.path}: line {line} gives {' and '.join(captions[line])} for the rows below it")
    return sorted(captions.items())


def _column(
    table: TextTable,
    column: int,
    labels: dict[int, Role],
    captions: list[tuple[int, Coordinates]],
    words: KnownNames,
    repeat: int,
) -> list[TableValue]:
    heading, power = split_factor(table.heading(column))
    headed, quantity = words.coordinates(heading)
    if has_factor(quantity):
        caution(
            f"{table.path}: the factor in {shown(heading)} is not applied; put it before the unit, as in E (10^-3 eV)"
        )
    if unknown := unknown_assignment(quantity):
        caution(f"{table.path}: {shown(unknown)} in a heading is not a parameter of the potential, and is ignored")
    sections: list[Coordinates] = [{}]
    for _, where in captions:
        sections.append(sections[-1] | where)
    lines = [line for line, _ in captions]
    entries, empty, worded = [], [], []
    for row, own in zip(table.rows, _row_labels(table, labels, words), strict=True):
        text = table.cell(row, column)
        if displayed := table.grid.displayed.get((row.line, text)):
            row = replace(row, cells=[displayed if i == column else cell for i, cell in enumerate(row.cells)])
        if _WORDS.fullmatch(text) and not (_NO_LEVEL.fullmatch(text) or is_failed(text)):
            worded.append((row.line, text))
            continue
        number = None if _NO_LEVEL.fullmatch(text) else table.number(row, column)
        if number is None:
            empty.append(row.line)
            continue
        if lacking := [i for i, role in labels.items() if role.key.split(",")[0] not in own]:
            raise table.error(row, f"{table.heading(lacking[0])} is empty, and no row above gives it; fill it in")
        where = sections[bisect_left(lines, row.line)] | own | headed
        entries.append(
            TableValue(row.line, heading, quantity, repeat, where, number.scaled(power), (table, row, column))
        )
    if not entries:
        raise InputError(
            "{source}: {heading} is empty", "choose another with {column}", source=table.path, heading=heading
        )
    if worded:
        places = lines_named(line for line, _ in worded)
        caution(f"{table.path}: {heading} has words such as {shown(worded[0][1])} on {places}, and so no value there")
    if empty:
        count = f"{len(empty)} rows, the first on" if empty[1:] else "the row on"
        note(f"{table.path}: {heading} has no value in {count} line {empty[0]}")
    return entries


def _row_labels(table: TextTable, labels: dict[int, Role], words: KnownNames) -> Iterator[Coordinates]:
    """For each row, what its labels say. One that is left blank is as in the row above."""
    current: Coordinates = {}
    for row in table.rows:
        for i, role in labels.items():
            if table.cell(row, i) not in DITTO:
                current = current | _label(table, row, i, role, words)
            elif row.cells[i] not in DITTO:  # a dash says that there is none
                current = {key: value for key, value in current.items() if key not in role.key.split(",")}
        yield current


def _label(table: TextTable, row: Row, column: int, role: Role, words: KnownNames) -> Coordinates:
    text = row.cells[column]
    if role.key == "molecule":
        return {"molecule": words.molecule(text) or text}
    if role.key == "state" and (state := state_in(text)):
        return {"state": state}
    if role.key in ("n,l", "l,n") and (pair := pair_in(text)):
        return dict(zip(role.key.split(","), pair, strict=True))
    if role.key in ("state", "n,l", "l,n"):
        example = "2p" if role.key == "state" else "(0, 1)"
        raise table.error(row, f"{shown(text)} in {table.heading(column)} is no label such as {example}; mend it")
    if role.key not in ("n", "l"):
        if fraction := re.fullmatch(r"(-?[0-9]{1,9})/([1-9][0-9]{0,8})", text):
            return {role.key: Setting(int(fraction[1]) / int(fraction[2]) * 10**role.power, role.unit)}
        return {role.key: Setting(float((table.value(row, column) or Decimal(0)).scaleb(role.power)), role.unit)}
    value = table.value(row, column) if is_number(text) else None
    value = None if value is None else value - Decimal(role.offset)
    if (
        value is None
        or not 0 <= (abs(value) if words.is_signed and role.key == "l" else value) <= 10**6
        or value != int(value)
    ):
        raise table.error(row, f"{table.heading(column)} is {shown(text)}; give a whole number from 0")
    return {role.key: int(value)}
