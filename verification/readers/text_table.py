"""Rows of text cells under a header, and the account of what else the file holds."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np

from numerical.types import Floats
from verification.errors import InputError, caution, lines_named, listed, note
from verification.readers import spacing
from verification.readers.choice import by_adding
from verification.readers.grid import CellGrid, Row, count_numbers, is_data, trimmed
from verification.readers.header import Header
from verification.readers.numbers import (
    POWER_IN_BRACKETS,
    PrintedNumber,
    is_failed,
    is_formula,
    is_missing,
    is_number,
    printed,
)
from verification.readers.text import shown
from verification.readers.units import fold, is_unit

UNCALCULATED = "a formula has no stored value; open the workbook in a spreadsheet program, and save it again"


@dataclass(frozen=True)
class Notation:
    """How a column writes its numbers."""

    #: A spreadsheet leaves the points in a column that it took for text, so columns can differ.
    mark: str = "."
    bracketed_powers: bool = False
    #: A line and its cell, such as 4,161, if nothing in the file shows how to read it.
    doubt: tuple[int, str] | None = None


@dataclass(frozen=True)
class TextTable:
    """Rows of text cells under an optional header."""

    path: str
    #: A heading for each column, or empty if the file has none.
    header: list[str]
    rows: list[Row]
    width: int
    notations: list[Notation]
    grid: CellGrid = field(repr=False)
    header_rows: list[Row]
    #: The lines of text above the table.
    titles: list[Row]
    #: A header that has not one heading for each column, and so is not used.
    unplaced: Row | None
    #: Words that followed the last cell of a row.
    remarks: list[Row]

    @property
    def span(self) -> str:
        """The lines that the rows stand on, for a message."""
        first, last = self.grid.turned or (self.rows[0].line, self.rows[-1].line)
        return f"lines {first}–{last}" if last > first else f"line {first}"

    def error(self, row: Row, cause: str, *remedies: str) -> InputError:
        """An error that names the file and the line. `cause` is finished text, and `remedies` are templates."""
        text = "{source}, line {line}: {cause}"
        way = f"to pass over the line, {by_adding('#skip={line}')}"
        return InputError(text, *remedies, way, source=self.path, line=row.line, cause=cause)

    def heading_error(self, cause: str, example: str) -> InputError:
        """A refusal of the header, which the user can get past by giving headings such as `example`."""
        return InputError(f"{cause}; to give other headings, {by_adding(f'#headings={example}')}")

    def require_header(self) -> None:
        """Refuse a header that could be matched to the columns only by guessing."""
        if self.unplaced is not None:
            headings = f"{len(self.unplaced.cells)} headings, {listed(self.unplaced.cells)}"
            place = f"{self.path}, line {self.unplaced.line}"
            raise self.heading_error(f"{place}: {headings}, stand over {self.width} columns", "FIRST,SECOND,…")

    def heading(self, column: int) -> str:
        """The heading of a column, or its number."""
        return self.header[column] if column < len(self.header) and self.header[column] else f"column {column + 1}"

    def columns(self, chosen: int | str) -> list[int]:
        """The indices of the columns with this number from 1, with this heading, or else with these words in theirs."""
        text = str(chosen).strip()
        if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= self.width:
            return [int(text) - 1]
        tests: list[Callable[[str], bool]] = [
            lambda heading: heading == text,
            lambda heading: fold(heading) == fold(text),
            lambda heading: _words_of(heading.rpartition(" (")[0]) == _words_of(text),
            lambda heading: _words_of(text) in _words_of(heading),
        ]
        for test in tests if _words_of(text).strip() and not text.isdecimal() else tests[:1]:
            if found := [i for i, heading in enumerate(self.header) if test(heading)]:
                return found
        raise self._no_column(text)

    def column(self, chosen: int | str) -> int:
        """The index of the one column that `columns` finds."""
        first, *others = self.columns(chosen)
        if others:
            raise self._no_column(str(chosen))
        return first

    def _no_column(self, text: str) -> InputError:
        headings = f", or one of the headings {listed(list(filter(None, self.header)), 20)}" if self.header else ""
        return InputError(
            f"{self.path} has no one column {shown(text)}; give a number from 1 to {self.width}{headings}"
        )

    def cell(self, row: Row, column: int) -> str:
        """The text of a cell; empty where the file marks it as missing."""
        if len(row.cells) != self.width:
            found = f"{len(row.cells)} cells where the other rows have {self.width}"
            raise self.error(row, f"{found}, in {shown(row.text.strip())}; mend the row")
        return "" if is_missing(row.cells[column]) else row.cells[column]

    def evaluated(self, row: Row, column: int) -> str:
        """The text of a cell that should be a number. A formula or a LaTeX command that is left in it is refused."""
        text = self.cell(row, column)
        if is_formula(text):
            raise self.error(row, f"{shown(text)}: {UNCALCULATED}")
        if "\\" in text:
            raise self.error(row, f"{shown(text)} has a LaTeX command that is not understood; remove it")
        return text

    def failed(self, row: Row, column: int) -> bool:
        """Is the cell empty, or what a program writes in place of a result, such as `nan`, `inf` or `****`?"""
        text = self.evaluated(row, column)
        return not text or is_failed(text)

    def number(self, row: Row, column: int) -> PrintedNumber | None:
        """The number in a cell, with its uncertainty if it has one; None where it is missing."""
        text = self.evaluated(row, column)
        found = self._printed(text, column)
        if text and found is None:
            mark = "comma" if self.notations[column].mark == "," else "point"
            raise self.error(row, f"{shown(text)} in {self.heading(column)} is not a number with a decimal {mark}")
        return found

    def value(self, row: Row, column: int) -> Decimal | None:
        """The number in a cell, with its printed digits; None where it is missing."""
        found = self.number(row, column)
        return found and found.value

    def parse(self, text: str, column: int) -> Decimal | None:
        """`text` as a number in this column's notation."""
        found = self._printed(text, column)
        return found and found.value

    def _printed(self, text: str, column: int) -> PrintedNumber | None:
        notation = self.notations[column]
        if notation.doubt is not None:
            line, cell = notation.doubt
            raise InputError(
                f"{self.path}, line {line}: the {'comma' if ',' in cell else 'point'} in {shown(cell)} could mark "
                f"decimals or thousands; to give the decimal mark, {by_adding('#decimal=.', '#decimal=,')}"
            )
        return printed(text, notation.mark, notation.bracketed_powers)

    def cells(self, column: int) -> list[str]:
        """What is not missing in a column, among the rows of full length."""
        full = (row.cells[column] for row in self.rows if len(row.cells) == self.width)
        return [cell for cell in full if not is_missing(cell)]

    def holds_numbers(self, column: int) -> bool:
        """Has the column any number in it?"""
        return any(is_number(cell) or is_formula(cell) for cell in self.cells(column))

    def floats(self, column: int) -> Floats:
        """A column's numbers, with NaN for whatever is not one."""
        cells = (self.parse(row.cells[column], column) if column < len(row.cells) else None for row in self.rows)
        return np.array([np.nan if cell is None else float(cell) for cell in cells])

    def in_groups(self, size: int) -> "TextTable":
        """A table whose lines hold several entries of `size` cells, with one entry a row."""
        rows = [
            replace(row, cells=row.cells[i : i + size]) for row in self.rows for i in range(0, len(row.cells), size)
        ]
        rows = [row for row in rows if row.filled]
        notations = _notations(rows, size, self.grid)
        table = replace(self, header=self.header[:size], rows=rows, width=size, notations=notations)
        if self.unplaced and len(self.unplaced.cells) == size:
            return replace(table, header=self.unplaced.cells, header_rows=[self.unplaced], unplaced=None)
        return table

    def skipped(self) -> list[Row]:
        """Every line of the file that is neither a row nor part of the header. Rules hold nothing, and do not count."""
        used = Counter(row.line for row in (*self.rows, *self.header_rows))
        left = []
        # A line of LaTeX can hold several rows, so rows are counted off; those of numbers are the ones in use.
        for row in sorted((*self.grid.rows, *self.grid.comments), key=lambda row: -count_numbers(row.cells[:4])):
            used[row.line] -= 1
            if used[row.line] < 0:
                left.append(row)
        return sorted(left + self.grid.left_out, key=lambda row: row.line)

    def report_lines(self, used: Collection[int] = ()) -> None:
        """Say which lines are skipped, but for those that the caller `used`; with a warning if they may be data."""
        comments = {row.line for row in self.grid.comments}
        kinds: dict[str, list[Row]] = {}
        for row in self.skipped():
            if row.line not in used:
                kinds.setdefault(self._kind(row, row.line in comments), []).append(row)
        harmless = [f"{lines_named(r.line for r in kinds.pop(kind))} ({kind})" for kind in _HARMLESS if kind in kinds]
        if harmless:
            note(f"{self.path}: skipped {' and '.join(harmless)}")
        for kind, rows in kinds.items():
            lines, text = lines_named(row.line for row in rows), shown(" ".join(rows[0].filled))
            caution(f"{self.path}: " + kind.format(lines=lines, text=text, width=self.width))
        self.report_doubts()

    def _kind(self, row: Row, is_comment: bool) -> str:
        """What a skipped line is: one of `_HARMLESS`, or else the template of a warning."""
        if is_comment:
            return "comments"
        if self.unplaced and row.line == self.unplaced.line:
            return "the header on {lines} has not one heading for each of the {width} columns, and is skipped"
        if any(row.filled == each.filled for each in self.header_rows):
            return "the header again"
        if row.line > self.rows[-1].line:
            return "the text on {lines}, from {text}, is taken as a footnote and skipped"
        if row.line > self.rows[0].line or (self.header_rows and row.line > self.header_rows[-1].line):
            return "the text among the rows on {lines}, from {text}, is skipped"
        if is_data(row.cells) and 2 * count_numbers(row.cells) > len(row.filled):
            return "the numbers on {lines} stand above the header, and are taken as a title"
        return "a title"

    def report_doubts(self) -> None:
        """Name what stands in, between or beside the rows and could change their meaning."""
        if asides := sorted(self.grid.asides + self.remarks, key=lambda row: row.line):
            lines, text = lines_named(row.line for row in asides), shown(" ".join(asides[0].filled))
            caution(f"{self.path}: the notes beside the table on {lines}, from {text}, are skipped")
        headings = [row.filled for row in self.header_rows]
        among = [
            r
            for r in self.grid.comments
            if self.rows[0].line < r.line < self.rows[-1].line and r.filled not in headings
        ]
        if units := [row.line for row in among if any(map(is_unit, row.text.replace(",", " ").split()))]:
            caution(f"{self.path}: the comment on {lines_named(units)} names a unit, but all rows are read in the same")
        odd = ((row, cell) for row in self.rows for cell in row.cells if not cell[-1:].isdecimal())
        marked = [(row.line, cell) for row, cell in odd if (found := printed(cell)) and found.footnote]
        if marked:
            lines = lines_named(line for line, _ in marked)
            note(f"{self.path}: footnote marks are ignored on {lines}, as in {shown(marked[0][1])}")
        unguided = self.grid.delimiter is None and not self.header and self.width > 2
        if unguided and (pair := spacing.doubtful_digit_groups(self.rows[:20])):
            caution(
                f"{self.path}, line {self.rows[0].line}: {shown(pair)} is read as two numbers; "
                "if it is one, give the table a header"
            )


_HARMLESS = ("a title", "comments", "the header again")


def _words_of(heading: str) -> str:
    return f" {' '.join(fold(heading).translate(str.maketrans('()[]/,', '      ', '_^')).split())} "


def build_table(grid: CellGrid, header: Header, rows: list[Row], above: list[Row]) -> TextTable:
    """The table of these rows. The lines `above` them that are not in the header are its titles."""
    width, given = header.width, grid.choice.headings
    if given:
        own, lines = header.headings or [""] * width, header.rows or [*filter(None, [header.unplaced])]
        header = Header(width, [given.get(i, heading) for i, heading in enumerate(own)], lines)
    if grid.delimiter is None:
        rows = spacing.fit_rows(rows, width, grid.name)
    remarks = {k: Row(row.line, extra) for k, row in enumerate(rows) if (extra := spacing.remark_in(row, width))}
    rows = [replace(row, cells=row.cells[:width]) if k in remarks else row for k, row in enumerate(rows)]
    if grid.delimiter is not None:
        rows = [row if len(row.cells) == width else _padded(row, width) for row in rows]
    titles = [row for row in above if row not in header.rows]
    notations = _notations(rows, width, grid)
    return TextTable(
        grid.name,
        header.headings,
        rows,
        width,
        notations,
        grid,
        header.rows,
        titles,
        header.unplaced,
        [*remarks.values()],
    )


def _padded(row: Row, width: int) -> Row:
    cells = trimmed(row.cells)
    return replace(row, cells=cells + [""] * (width - len(cells)))


def _notations(rows: list[Row], width: int, grid: CellGrid) -> list[Notation]:
    """How each column writes its numbers.

    Its decimal mark is what most of its numbers show, or else most of the file's. 4,161 and 4.161 show nothing.
    """
    votes: list[Counter[str]] = [Counter() for _ in range(width)]
    open_cells: dict[int, tuple[int, str]] = {}
    powers = set()
    commas = any("," in cell for row in rows for cell in row.cells)
    for row in rows:
        for i, cell in enumerate(row.cells[:width]):
            if cell.endswith((")", "]")) and POWER_IN_BRACKETS.search(cell):
                powers.add(i)
            marks = [mark for mark in ".," if printed(cell, mark)] if commas and ("," in cell or "." in cell) else []
            if len(marks) == 2:
                open_cells.setdefault(i, (row.line, cell))
            elif marks:
                votes[i][marks[0]] += 1
    if grid.choice.decimal:
        return [Notation(grid.choice.decimal, i in powers) for i in range(width)]
    overall = sum(votes, Counter[str]())
    usual = "," if overall[","] > overall["."] else "."
    doubts = {
        i: found for i, found in open_cells.items() if not votes[i] and usual not in found[1] and grid.delimiter != ","
    }
    return [
        Notation(each.most_common(1)[0][0] if each else usual, i in powers, doubts.get(i))
        for i, each in enumerate(votes)
    ]
