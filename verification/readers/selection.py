"""Nothing is pooled or picked unasked: take the rows that the user chose, or list the sets in a file and ask."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from verification.errors import InputError, lines_named, listed, note
from verification.readers.choice import UNUSED, by_adding, is_within
from verification.readers.grid import Row
from verification.readers.numbers import is_decimal
from verification.readers.text import number, shown
from verification.readers.text_table import TextTable

#: A row, and the table that it stands in.
Place = tuple[TextTable, Row]
#: A cell that stands for the one above it.
DITTO = ("", '"', "''", "”", "〃", "do.", "ditto")
#: The headings of columns that say how a row was obtained or whose it is; and of those that say where it is from.
METHOD = re.compile(r"method|theory|basis|model|iso|mass|species|molecule", re.IGNORECASE)
SOURCE = re.compile(r"author|source|ref(\.|erence)?$", re.IGNORECASE)
#: More sets than this are no methods or isotopologues, but the values of some quantity.
_MOST_SETS = 12
#: A line among the rows that has more words than this is prose, and heads no part of the table.
_CAPTION_WORDS = 8


def selected(tables: Sequence[TextTable]) -> list[TextTable]:
    """Each table with only the rows that the user chose, which may be none."""
    choice, path = tables[0].grid.choice, tables[0].path
    if not (choice.lines or choice.cells):
        return list(tables)
    kept = {row.line for table in tables for row in table.rows if not choice.lines or is_within(row.line, choice.lines)}
    if not kept:
        raise InputError(f"{path} has no rows on those lines, but on {listed([each.span for each in tables])}")
    keeps = [[row.line in kept for row in table.rows] for table in tables]
    for heading, wanted in choice.cells.items():
        columns = [carried(table, table.column(heading)) for table in tables]
        keeps = [
            [keep and _same(cell, wanted) for keep, cell in zip(*pair, strict=True)]
            for pair in zip(keeps, columns, strict=True)
        ]
        if not any(map(any, keeps)):
            has = listed(list(dict.fromkeys(cell for cells in columns for cell in cells)))
            raise InputError(f"{path}: no row has {wanted} in {heading}; choose one of {has}")
    return [_only(table, keep) for table, keep in zip(tables, keeps, strict=True)]


def carried(table: TextTable, column: int) -> list[str]:
    """A column's cell in each row. One that is left blank is as in the row above."""
    found = [""]
    for row in table.rows:
        cell = "".join(row.cells[column : column + 1])
        found.append(found[-1] if cell in DITTO else cell)
    return found[1:]


def titles_of(table: TextTable) -> dict[int, str]:
    """The text of each line that may say whose rows follow it, by its number. The user's title is line 0."""
    if table.grid.choice.title is not None:
        return {0: table.grid.choice.title}
    texts = {row.line: " ".join(row.filled) for row in table.skipped() if row.line <= table.rows[-1].line}
    return {k: text for k, text in texts.items() if k <= table.rows[0].line or len(text.split()) <= _CAPTION_WORDS}


def _same(cell: str, wanted: str) -> bool:
    """X also chooses "X 1Sigma+"."""
    return wanted in (cell, cell.partition(" ")[0]) or (number(cell) is not None and number(cell) == number(wanted))


def _only(table: TextTable, keep: list[bool]) -> TextTable:
    """The labels that a row leaves blank at its start are filled in, since the row that gave them may go."""
    rows, above = [], list[str]()
    for row, is_kept in zip(table.rows, keep, strict=True):
        blanks = next((i for i, cell in enumerate(row.cells) if cell not in DITTO), 0)
        above = above[:blanks] + row.cells[blanks:] if above else row.cells
        rows += [replace(row, cells=above)] * is_kept
    if gone := {row.line for row in table.rows} - {row.line for row in rows}:
        note(f"{table.path}: the rows on {lines_named(gone)} are not chosen, and are left out")
    return replace(table, rows=rows, grid=replace(table.grid, rows=[r for r in table.grid.rows if r.line not in gone]))


def sets_in(places: Sequence[Place], keys: Sequence[Hashable], read: Collection[int] = ()) -> dict[str, str]:
    """The sets that rows with repeated `keys` fall into: for each, the way to choose it, and its name if any.

    They are told apart by a column that is not `read`, or else by where they stand. Empty if nothing does so.
    """

    def repeats(names: Sequence[Hashable]) -> int:
        return len(keys) - len({*zip(names, keys, strict=True)})

    def tells_apart(names: Sequence[Hashable]) -> bool:
        return len({*names}) <= _MOST_SETS and 2 * repeats(names) < repeats([0] * len(keys))

    if columns := {i: cells for i, cells in labelling_columns(places, read).items() if tells_apart(cells)}:
        first = places[0][0]
        best = min(columns, key=lambda i: (repeats(columns[i]), first.holds_numbers(i)))
        return by_cell(first, best, columns[best])
    most = max(Counter(keys).values())
    runs = [each for each in (_sections(places), _restarts(keys)) if each[-1] < most and tells_apart(each)]
    return _blocks(places, runs[0]) if runs else {}


def runs_in(
    table: TextTable, rises: Sequence[bool], read: Collection[int], differ: Callable[[Sequence[Hashable]], bool]
) -> dict[str, str]:
    """The sets of a scan that `differ`, though they share no distance, in the form of `sets_in`. Empty if none do.

    They are told apart by a column that is not `read`, or else by where the scan turns. `rises` is true for each step
    to a greater distance.
    """
    places = [(table, row) for row in table.rows]
    for i, cells in labelling_columns(places, read).items():
        if differ(cells):
            return by_cell(table, i, cells)
    numbers = [0, 0]
    for k, (before, step) in enumerate(pairwise(rises), 1):
        numbers.append(numbers[-1] + (step != before and numbers[k] == numbers[k - 1]))
    return _blocks(places, numbers) if 0 < numbers[-1] < _MOST_SETS and differ(numbers) else {}


def labelling_columns(places: Sequence[Place], read: Collection[int] = ()) -> dict[int, list[str]]:
    """The cells of each column that is not `read` and that sorts the rows into a few sets, by the column's index."""
    tables, found = {id(table): table for table, _ in places}.values(), {}
    for i in (i for i in range(min(each.width for each in tables)) if i not in read):
        by_line = {row.line: cell for t in tables for row, cell in zip(t.rows, carried(t, i), strict=True)}
        cells = [by_line[row.line] for _, row in places]
        is_measured = any(is_decimal(cell) and not cell.endswith((".0", ".5")) for cell in {*cells})
        if 1 < len({*cells}) <= _MOST_SETS and not is_measured:
            found[i] = cells
    return found


def by_cell(table: TextTable, column: int, cells: Sequence[str]) -> dict[str, str]:
    """The way to choose each of a column's cells, in the form of `sets_in`."""
    heading = table.heading(column)
    name = column + 1 if heading.startswith(("column ", UNUSED)) else heading
    return {f"#{name}={cell}": cell for cell in cells}


def which_set(cause: str, sets: dict[str, str], column: int | None = None) -> InputError:
    """The question which of the `sets_in` a file is meant. If a `column` tells them apart, they may also be pooled."""
    names = f" ({listed(list(sets.values()), _MOST_SETS)})" if all(sets.values()) else ""
    pooled = "" if column is None else f"; to take them all, add #headings={column + 1}:{UNUSED}"
    return InputError(f"{cause}, and holds {len(sets)} sets{names}; to choose one, {by_adding(*sets)}{pooled}")


def _sections(places: Sequence[Place]) -> list[int]:
    """A number for each row, which rises wherever other lines stand between two rows."""
    return list(accumulate((below.line > above.line + 1 for (_, above), (_, below) in pairwise(places)), initial=0))


def _restarts(keys: Sequence[Hashable]) -> list[int]:
    """A number for each row, which rises wherever a key comes again."""
    found, seen, count = [], set[Hashable](), 0
    for key in keys:
        if key in seen:
            seen, count = set(), count + 1
        seen.add(key)
        found.append(count)
    return found


def _blocks(places: Sequence[Place], numbers: list[int]) -> dict[str, str]:
    """Each run of rows, with its title."""
    found, end = {}, 0
    for k in range(numbers[-1] + 1):
        block = [place for place, each in zip(places, numbers, strict=True) if each == k]
        table, first, last = block[0][0], block[0][1].line, block[-1][1].line
        headers = [row.filled for row in table.header_rows]
        titles = [row.filled for row in table.skipped() if end < row.line < first and row.filled not in headers]
        found[f"#lines={first}:{last}"] = shown(" ".join(titles[-1])) if titles else ""
        end = last
    return found
