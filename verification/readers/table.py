"""The one finder of tables, for every kind of table.

Rows of numbers that touch make a block. A block under no header, or under the same header again, carries on an earlier
one. What is skipped is found by subtraction, as all that a table did not take, so that no line is lost without a word.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from statistics import mode

from verification.errors import InputError
from verification.readers import spacing
from verification.readers.choice import by_adding
from verification.readers.grid import CellGrid, Row, count_numbers, is_data, trimmed
from verification.readers.header import (
    IsHeader,
    holds_units,
    is_line_of_units,
    match_header,
    names_columns,
    with_headers_parted,
)
from verification.readers.logs import log_table
from verification.readers.numbers import is_decimal, is_failed, is_formula, is_missing, is_number, printed
from verification.readers.text_table import UNCALCULATED, TextTable, build_table

#: A header and its captions have no more lines than this.
_HEADER_LINES = 6
#: After a faulty row a table goes on within this many rows, and after a page break within this many blocks.
_REACH = 3


@dataclass
class Block:
    """Rows of numbers, and what stands between them and the block before."""

    rows: list[Row]
    above: list[Row]
    comments: list[Row]
    #: The words of a header that the kind of table knows, or of a line of units.
    named: list[str]
    #: The indices of its first and its last row among the grid's.
    first: int
    last: int

    @property
    def titles(self) -> list[Row]:
        """All the lines above it, in order."""
        return sorted(self.above + self.comments, key=lambda row: row.line)


def find_tables(
    grid: CellGrid, is_header: IsHeader, carries_on: Callable[[Block, Block], bool] = lambda *_: True
) -> list[TextTable]:
    """Every table in the grid. `carries_on` may forbid a block to join an earlier one that has the same columns."""
    grid, joined = with_headers_parted(grid, is_header), list[Block]()
    for block in _blocks(grid, is_header):
        earlier = next((each for each in _open_to(block, joined, grid) if carries_on(each, block)), None)
        if earlier is None:
            joined.append(block)
        else:
            earlier.rows += block.rows
            earlier.last = block.last
    return [
        build_table(grid, match_header(b.above, b.comments, b.rows, grid.delimiter, is_header), b.rows, b.titles)
        for b in joined
    ]


def headed_tables(grid: CellGrid, is_header: IsHeader) -> list[TextTable]:
    """The tables under known headers, or else the longest. Each accounts for its own part of the file."""
    tables = find_tables(grid, is_header)
    known = [each for each in tables if is_header(each.header) or each.unplaced]
    if not known and (log := log_table(grid, is_header)) and is_header(log.header):
        return [log]
    if not tables:
        raise no_numbers(grid)
    for table in tables[1:] if known else ():
        if table not in known and (units := [row for row in table.titles + table.header_rows if is_line_of_units(row)]):
            raise table.error(units[0], "new units stand here without a header; repeat the headings above them")
    tables = known or [max(tables, key=lambda each: len(each.rows))]
    for row in () if known else grid.rows:
        if row.line > tables[0].rows[-1].line and names_columns(row, grid.delimiter, is_header):
            raise InputError(f"{grid.name} has no numbers below its header on line {row.line}; put it first")
    ends = [0, *(each.rows[-1].line for each in tables[:-1]), math.inf]
    return [replace(table, grid=grid.between(*span)) for table, span in zip(tables, pairwise(ends), strict=True)]


def listed_table(grid: CellGrid, is_header: IsHeader, as_entry: Callable[[Row, Row], Row | None]) -> TextTable:
    """The table under the known header, for a kind whose rows may hold no plain number.

    `as_entry` takes a line and the header, and gives the line as a row, or None if it is none.
    """
    grid = with_headers_parted(grid, is_header)
    headers = [row for row in (*grid.rows, *grid.comments) if names_columns(row, grid.delimiter, is_header)]
    for row in headers:
        if row.filled != headers[0].filled:
            ways = by_adding(f"#skip={row.line}:{grid.rows[-1].line}", f"#skip=1:{row.line - 1}")
            raise InputError(f"{grid.name}, line {row.line}: another header starts a second table; to keep one, {ways}")
    below = (row for row in grid.rows if headers and row.line >= headers[0].line and row not in headers)
    rows = [entry for row in below if (entry := as_entry(row, headers[0]))]
    if not rows:
        return headed_tables(grid, is_header)[0]
    above, comments = ([row for row in each if row.line < rows[0].line] for each in (grid.rows, grid.comments))
    return build_table(grid, match_header(above, comments, rows, grid.delimiter, is_header), rows, above)


def no_numbers(grid: CellGrid) -> InputError:
    """The refusal of a file with no table in it."""
    if any(is_formula(cell) for row in grid.rows for cell in row.cells):
        return InputError(f"{grid.name}: {UNCALCULATED}")
    return InputError(f"{grid.name} has no rows of two or more numbers; give a table with a row for each entry")


def _open_to(block: Block, joined: list[Block], grid: CellGrid) -> Iterator[Block]:
    """The earlier blocks whose columns this one may share, the nearest first. None lies beyond another header."""
    for earlier in reversed(joined[-_REACH:]):
        if block.named:
            fits = block.named == earlier.named
        elif not _has_decimals(block.rows):  # whole numbers that stand apart from decimals are a program's settings
            fits = not all(_has_decimals([row]) for row in earlier.rows[:_REACH] + earlier.rows[-_REACH:])
        else:
            fits = bool(earlier.named) or _has_decimals(earlier.rows[-_REACH:])
        if fits and (earlier.named or _fits(block.rows[0], earlier.rows[0], grid)):
            yield earlier
        if earlier.named:
            return


def _has_decimals(rows: list[Row]) -> bool:
    return any(is_decimal(cell) or is_failed(cell) for row in rows for cell in row.cells)


def _blocks(grid: CellGrid, is_header: IsHeader) -> Iterator[Block]:
    rows, comment_lines = grid.rows, [row.line for row in grid.comments]
    # Where a rule or an empty line follows every row, rows that are so far apart still touch.
    step = max(mode([1, *(below.line - above.line for above, below in pairwise(rows))]), 1)
    touches = [False, *(below.line - above.line <= step for above, below in pairwise(rows)), False]
    numeric = [_is_numeric(grid, k, is_header) for k in range(len(rows))]
    done = 0
    for seed in (k for k in range(len(rows)) if numeric[k] and k >= done):
        after = rows[done - 1].line if done else 0
        comments = grid.comments[bisect_right(comment_lines, after) : bisect_left(comment_lines, rows[seed].line)]
        named = _named(rows[done:seed][-_HEADER_LINES:], comments, rows[seed], grid, is_header)
        first = last = seed
        is_short = touches[seed + 1] and _leads_into(rows[seed], rows[seed + 1])
        model, headed = rows[seed + is_short], bool(named)
        while first > done and touches[first] and _is_faulty(rows[first - 1], model, headed):
            if names_columns(rows[first - 1], grid.delimiter, is_header):
                break
            first -= 1
        while touches[last + 1]:
            ahead = range(last + 2, last + 2 + (_REACH if last > seed else 1))
            following = (rows[k] for k in takewhile(touches.__getitem__, ahead) if numeric[k])
            if not _belongs(rows[last + 1], numeric[last + 1], model, following, headed, grid):
                break
            last += 1
        yield Block(rows[first : last + 1], rows[done:first][-_HEADER_LINES:], comments, named, first, last)
        done = last + 1


def _is_numeric(grid: CellGrid, k: int, is_header: IsHeader) -> bool:
    """Is row `k` data? A caption such as "l = 0, δ = 0.1" is not, nor is a header such as "n 0 1 2"."""
    row = grid.rows[k]
    if not is_data(row.cells) or _is_caption(row):
        return False
    if not row.filled[0][0].isalpha():
        return True
    neighbour = grid.rows[k + 1 if k + 1 < len(grid.rows) else k - 1]
    if not _has_decimals([row]) and 2 * count_numbers(row.cells) <= len(row.filled) != len(neighbour.filled):
        return _fits(row, neighbour, grid)  # "Page 2 of 3" does not
    return row.filled[0] == neighbour.filled[0] or not names_columns(row, grid.delimiter, is_header)


def _is_caption(row: Row) -> bool:
    """Does the line set a value? A sign within a remark, after a number or among three of them, does not."""
    signed = [cell for cell in row.filled if "=" in cell and not is_formula(cell)]
    if not signed or is_number(row.filled[0]):
        return False
    return count_numbers(row.cells) < 3 or any(cell.endswith("=") for cell in signed)


def _named(above: list[Row], comments: list[Row], first: Row, grid: CellGrid, is_header: IsHeader) -> list[str]:
    """The words of the last known header, and of the lines of units. A comment needs a heading for each column."""
    headers = [row for row in above if names_columns(row, grid.delimiter, is_header)]
    for row in () if headers else comments:
        choices = [row.cells] if grid.delimiter else spacing.heading_choices(row)
        fitting = [each for each in choices if len(each) in spacing.widths_of(first, grid.delimiter)]
        if any(map(is_header, fitting)) or spacing.parted_by_pluses(row) in fitting:
            headers.append(row)
    units = [row for row in (*above, *comments) if is_line_of_units(row)]
    return [cell for row in headers[-1:] + units for cell in row.filled]


def _belongs(row: Row, numeric: bool, model: Row, following: Iterator[Row], headed: bool, grid: CellGrid) -> bool:
    """Does a row carry on the block that it touches? If it is faulty, it is refused when it is read.

    Under a header rows may lack cells. Without one, a change of form ends the block, unless its form comes back.
    """
    if numeric and (headed or _fits(row, model, grid) or _has_fewer_entries(row, model)):
        return True
    resumes = any(headed or _fits(each, model, grid) for each in following)
    if numeric or (len(row.filled) == 1 and row.filled[0].isdecimal()):  # at the end, that is the number of a page
        return resumes or bool(spacing.remark_in(row, len(model.cells)))
    return _is_faulty(row, model, headed or resumes) or bool(spacing.remark_in(row, len(model.cells)))


def _is_faulty(row: Row, model: Row, may_be_short: bool) -> bool:
    """Is this a row of data with a fault, such as a missing cell or O.5, which must not pass for a line of text?"""
    cells, is_full = row.filled, len(row.cells) >= len(model.cells)
    is_prose = sum(word[0].isalpha() for word in cells[0].split()) > 2
    if is_prose or _is_caption(row) or len(trimmed(row.cells)) > len(model.cells):
        return False
    if count_numbers(cells) and (cells[0].lstrip("+-.")[:1].isdecimal() or is_failed(cells[0])):
        return is_full or may_be_short
    has_values = _has_decimals([row]) or (any(map(is_missing, cells)) and not holds_units(row))
    return is_full and len(cells) > 1 and has_values and (may_be_short or sum(map(_is_word, cells)) < 2)


def _fits(row: Row, model: Row, grid: CellGrid) -> bool:
    """Have two rows the same number of cells, with their words in the same places but for one slip?"""
    if len(row.cells) != len(model.cells):
        return not spacing.widths_of(row, grid.delimiter).isdisjoint(spacing.widths_of(model, grid.delimiter))
    pairs = zip(row.cells, model.cells, strict=True)
    return sum(_is_word(own) != _is_word(other) for own, other in pairs) <= 1


def _is_word(cell: str) -> bool:
    return not (is_number(cell) or is_failed(cell) or is_missing(cell))


def _leads_into(row: Row, below: Row) -> bool:
    """Is this a short first line of such a table? Then the entries' first numbers rise from it into the next."""
    if not _has_fewer_entries(row, below) or len(row.cells) % 2 or len(below.cells) % 2:
        return False
    keys = [found.value for cell in (row.cells + below.cells)[::2] if (found := printed(cell) or printed(cell, ","))]
    return all(0 < first < second for first, second in pairwise(keys))


def _has_fewer_entries(row: Row, model: Row) -> bool:
    """Could this be a short last line of a table that has several entries, of two or three numbers, on each line?"""
    own, width = len(row.cells), len(model.cells)
    is_plain = not any(map(_is_word, row.cells + model.cells)) and any(map(is_decimal, row.cells))
    return is_plain and 1 < own < width and any(own % size == width % size == 0 for size in (2, 3))
