"""Match the lines of a header to the columns below them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from verification.readers import spacing
from verification.readers.grid import CellGrid, Row, count_numbers, is_data, trimmed, words
from verification.readers.numbers import is_missing, is_number
from verification.readers.units import is_unit

IsHeader = Callable[[list[str]], bool]

#: The rows of numbers that show a table's shape.
_SAMPLE = 200
#: A cell under a heading that has more words than this is a remark.
_HEADING_WORDS = 5


@dataclass(frozen=True)
class Header:
    """The number of columns, a heading for each or none at all, and the lines that they were read from."""

    width: int
    headings: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    #: A header that has not one heading for each column.
    unplaced: Row | None = None


def names_columns(row: Row, delimiter: str | None, is_header: IsHeader) -> bool:
    """Does the caller know these headings?"""
    return any(map(is_header, [row.cells] if delimiter else spacing.heading_choices(row)))


def with_headers_parted(grid: CellGrid, is_header: IsHeader) -> CellGrid:
    """The grid with a cell for each heading, where spaces part a known header and another separator parts the rows."""
    if grid.delimiter is None:
        return grid
    widths = {len(cells) for row in grid.rows if is_data(row.cells) for cells in (row.cells, row.filled)}

    def parted(row: Row) -> Row:
        if len(row.cells) >= min(widths, default=0) or is_number(row.cells[0]):
            return row
        choices = spacing.heading_choices(replace(row, cells=[word for word, _, _ in words(row.text)]))
        return next((replace(row, cells=each) for each in choices if len(each) in widths and is_header(each)), row)

    return replace(grid, rows=list(map(parted, grid.rows)), comments=list(map(parted, grid.comments)))


def holds_units(row: Row) -> bool:
    """Is this a second line of the header, with a unit or a dash under each heading?"""
    cells = row.cells[row.cells[:1] == ["Rydberg"] :]  # there the word opens a remark on a series of states
    named = any(is_unit(cell) or re.match(r"[(\[]", cell) for cell in cells)
    return not count_numbers(row.cells) and (named or all(map(is_missing, row.cells)))


def is_line_of_units(row: Row) -> bool:
    """Does the line hold units and nothing else?"""
    return any(map(is_unit, row.filled)) and all(
        is_unit(cell) or cell[0] in "([" or is_missing(cell) for cell in row.filled
    )


def match_header(
    above: list[Row], comments: list[Row], data: list[Row], delimiter: str | None, is_header: IsHeader
) -> Header:
    """The header among the lines `above` the rows of `data`, or else among the comments there."""
    sample = data[: _SAMPLE // 2] + data[_SAMPLE // 2 :: len(data) // _SAMPLE + 1]
    if delimiter is None:
        widths = spacing.possible_widths(sample)
    else:
        lengths = [Row(row.line, trimmed(row.cells)) for row in sample]
        widths = [spacing.usual_width(lengths)]
    known = [k for k, row in enumerate(above) if names_columns(row, delimiter, is_header)]
    if not known:
        for row in reversed(comments):
            if names_columns(row, delimiter, is_header):
                found = _header([row], 0, sample, widths, delimiter)
                if found.headings and found.width in widths:
                    return found
    if not above:
        return Header(widths[0])
    main = known[-1] if known else len(above) - 1 - (len(above) > 1 and holds_units(above[-1]))
    found = _header(above, main, sample, widths, delimiter)
    return found if known or (found.headings and found.width in widths) else Header(widths[0])


def _header(above: list[Row], main: int, data: list[Row], widths: list[int], delimiter: str | None) -> Header:
    found = _spaced(above[main:], data, widths) if delimiter is None else _delimited(above, main, widths[0])
    if found is not None:
        return found
    row = above[main]
    headings = trimmed(row.cells) if delimiter else spacing.heading_choices(row)[0]
    if len(headings) + 1 == widths[0] and _has_row_names(row, data):
        return Header(widths[0], ["", *headings], [row])
    return Header(widths[0], unplaced=Row(row.line, headings, row.text))


def _has_row_names(header: Row, data: list[Row]) -> bool:
    """Is the first column one of row names? R writes them in quotes and pandas as numbers, both with no heading."""
    if all(row.text.startswith('"') for row in data) and not all(row.text.rstrip().endswith('"') for row in data):
        return True
    indent = len(header.text) - len(header.text.lstrip(" "))
    return all(row.cells[0].isdecimal() and words(row.text)[0][2] <= indent for row in data)


def _delimited(above: list[Row], main: int, width: int) -> Header | None:
    """Join the main line, a line of group headings above it, and lines of further headings or units below."""
    lines = [above[main]]
    for row in above[main + 1 :]:
        is_prose = any(len(cell.split()) > _HEADING_WORDS for cell in row.cells)
        if len(row.cells) < 2 or is_prose or not (holds_units(row) or _heads_columns(row)):
            break
        lines.append(row)
    if main and _heads_groups(above[main - 1], above[main]):
        lines.insert(0, above[main - 1])
    headed = max(len(trimmed(row.cells)) for row in lines)
    if max(len(row.cells) for row in lines) < width:
        return None
    width = max(width, headed)
    tiers = [[("" if is_missing(cell) else cell) for cell in row.cells] + [""] * width for row in lines]
    for upper, lower in pairwise(tiers):
        for i in range(1, width):  # a heading spans the empty cells on its right that have headings beneath
            if not upper[i] and lower[i] and lower[i - 1]:
                upper[i] = upper[i - 1]
    return Header(width, [" ".join(filter(None, (tier[i] for tier in tiers))) for i in range(width)], lines)


def _heads_columns(row: Row) -> bool:
    """Is this a further line of headings? Its first cell is empty, and it has no decimals, as a damaged row would."""
    decimals = any(is_number(cell) and not cell.isdecimal() for cell in row.cells)
    return is_missing(row.cells[0]) and len(row.filled) > 1 and not decimals


def _heads_groups(row: Row, header: Row) -> bool:
    """Does the row head groups of columns, as molecules may? Unlike a title, it starts right of the header."""
    starts = [next(i for i, cell in enumerate(each.cells) if cell) for each in (row, header)]
    return starts[0] > starts[1] and len(trimmed(row.cells)) <= len(header.cells)


def _spaced(lines: list[Row], data: list[Row], widths: list[int]) -> Header | None:
    choices = spacing.heading_choices(lines[0])
    headings = next((each for each in choices if len(each) in widths), None)
    if headings is None:
        return _two_tiers(lines, widths[0]) if len(lines) > 1 else None
    for row in lines[1:2]:
        if holds_units(row) and (units := _units_under(row, lines[0], data, len(headings))):
            joined = [f"{name} {unit.strip('-')}".strip() for name, unit in zip(headings, units, strict=True)]
            return Header(len(headings), joined, lines[:2])
    return Header(len(headings), headings, lines[:1])


def _two_tiers(lines: list[Row], width: int) -> Header | None:
    """A header such as "n l H2 LiH" over "Ours Theirs Ours Theirs", whose last headings each span some columns."""
    upper, lower = (spacing.heading_choices(row)[0] for row in lines[:2])
    single = width - len(lower)
    groups = upper[single:]
    if single < 1 or not groups or len(lower) % len(groups):
        return None
    share = len(lower) // len(groups)
    if groups[1:] and lower != lower[:share] * len(groups):  # nothing else shows where one group ends
        return None
    return Header(width, upper[:single] + [f"{groups[i // share]} {each}" for i, each in enumerate(lower)], lines[:2])


def _units_under(row: Row, header: Row, data: list[Row], width: int) -> list[str] | None:
    """A unit for each column. Fewer units go under the headings that they stand beneath, or else under the last."""
    units = re.findall(r"\([^)]*\)|\[[^\]]*\]|\S+", " ".join(row.cells))
    if len(units) >= width:
        return units if len(units) == width else None
    if row.text.startswith((" ", "\t")):
        for spans in ([word[1:] for word in spacing.heading_words(header)], spacing.column_spans(data, width)):
            if spans and len(spans) == width and (cells := spacing.placed(words(row.text), spans)):
                return cells
    return [""] * (width - len(units)) + units
