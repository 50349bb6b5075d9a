"""Where spaces part the columns, they also stand within headings and numbers, and an empty cell leaves no trace."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from verification.readers.grid import Row, words
from verification.readers.markup import without_markup
from verification.readers.numbers import is_missing, is_number
from verification.readers.units import is_unit

Span = tuple[int, int]

_OPEN_DECIMALS = re.compile(r"[+-]?[0-9 ]*[.,]([0-9]{3} )*[0-9]{3}")
_MORE_DECIMALS = re.compile(r"[0-9]{1,4}(?![0-9.,]).*")
_OPEN_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}( [0-9]{3})*")
_MORE_THOUSANDS = re.compile(r"[0-9]{3}(?![0-9]).*")
#: Words of a heading that belong to the word before them, and to the word after them.
_FOLLOWERS = re.compile(
    r"[(\[/=]|(work|results?|method|study|paper|values?|solutions?|calculations?|formula|al\.?|et|in)$", re.IGNORECASE
)
_LEADERS = re.compile(r".*[/=,]|refs?\.|eqs?\.|our|this|in|-", re.IGNORECASE)


def _glued(row: Row, loosely: bool) -> list[str]:
    """The cells, with digit groups joined. `loosely` also joins thousands, and a sign or a mark that stands apart."""
    found = words(row.text)
    cells = [text for text, _, _ in found[:1]]
    for (_, _, end), (text, start, _) in pairwise(found):
        last = cells[-1]
        belongs = bool(_OPEN_DECIMALS.fullmatch(last) and _MORE_DECIMALS.fullmatch(text))
        if loosely and not belongs:
            thousands = _OPEN_THOUSANDS.fullmatch(last) and _MORE_THOUSANDS.fullmatch(text)
            belongs = bool(thousands) or last in "+-" or not is_number(text)
        if belongs and start == end + 1 and is_number(f"{last} {text}"):
            cells[-1] = f"{last} {text}"
        else:
            cells.append(text)
    return cells


def fit_rows(rows: list[Row], width: int) -> list[Row]:
    """The rows, with the parts of each number joined where that gives them `width` cells."""
    grouped = sum(len(row.cells) > width == len(_glued(row, False)) for row in rows)
    if grouped and grouped > sum(len(row.cells) == width == len(_glued(row, False)) for row in rows[:200]):
        rows = list(map(with_groups_joined, rows))  # also in a row that lacks a cell, and so seems to fit
    return [_fitted(row, width) for row in rows]


def _fitted(row: Row, width: int) -> Row:
    """A row with too many words, if joining the parts of its numbers leaves `width` cells."""
    if len(row.cells) <= width:
        return row
    for cells in (_glued(row, False), _glued(row, True), _set_apart(row.text)):
        if len(cells) == width and not any(re.fullmatch(r"[-+0-9. ]+", c) and not _is_cell(c) for c in cells):
            return replace(row, cells=cells)
    return row


def _is_cell(text: str) -> bool:
    return is_number(text) or is_missing(text)


def _set_apart(line: str) -> list[str]:
    return [without_markup(cell.strip('"')) for cell in re.split(r"\s{2,}|\t", line.strip())]


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells; the largest of them where there is a tie."""
    counts = Counter(len(row.cells) for row in rows)
    return max(counts, key=lambda width: (counts[width], width))


def possible_widths(rows: list[Row]) -> list[int]:
    """How many columns some rows of numbers may have, the plainest reading first."""
    readings = [rows, *([replace(row, cells=_glued(row, loosely)) for row in rows] for loosely in (False, True))]
    if has_digit_groups(rows):
        del readings[0]
    widths = [usual_width(each) for each in readings] + [max(len(row.cells) for row in each) for each in readings]
    return [width for width in dict.fromkeys(widths) if width > 1] or [usual_width(rows)]


def has_digit_groups(rows: list[Row]) -> bool:
    """Do the rows show beyond doubt that their decimals are set in groups, as in 0.790 07 or 0.269 431 2?"""
    joined = [_glued(row, False) for row in rows]
    grouped = [cell for cells in joined for cell in cells if re.search(r"[.,][0-9]{3} [0-9]", cell)]
    if any(re.search(r"[.,][0-9]{4}", cell) for cells in joined for cell in cells[1:]):
        return False
    sure = any(re.search(r"[.,][0-9]{3} (0[0-9]|[0-9]{3} [0-9])", cell) for cell in grouped)
    return sure and min(map(len, joined)) > 1


def doubtful_digit_groups(rows: list[Row]) -> str | None:
    """Two cells of the first row that could be one number, if every row has such, and no number has more decimals."""
    pairs = [next((cell for cell in _glued(row, False) if " " in cell and cell not in row.cells), "") for row in rows]
    longer = any(re.search(r"[.,][0-9]{4}", cell) for row in rows for cell in row.cells)
    return pairs[0] if all(pairs) and not longer else None


def heading_words(row: Row) -> list[tuple[str, int, int]]:
    """The words of a header, with "r (a. u.)", "l = 0" and "Ref. 12" each made one."""
    found: list[tuple[str, int, int]] = []
    for text, start, end in words(row.text):
        last = found[-1][0] if found else ""
        unclosed = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        near = bool(found) and start - found[-1][2] <= 1
        if found and (unclosed or _FOLLOWERS.match(text) or (near and (_LEADERS.fullmatch(last) or is_unit(text)))):
            found[-1] = (f"{last} {text}", found[-1][1], end)
        else:
            found.append((text, start, end))
    return found


def heading_choices(row: Row) -> list[list[str]]:
    """The ways to part a header into headings, the likeliest first."""
    joined = [text for text, _, _ in heading_words(row)]
    whole = all(cell.count("(") == cell.count(")") and not re.fullmatch(r"[(\[/=].*", cell) for cell in row.cells[1:])
    choices = [joined, _set_apart(row.text)]
    return [*choices, row.cells] if whole else choices


def column_spans(rows: list[Row], width: int) -> list[Span] | None:
    """Where on the line each column stands, if the full rows are set in columns that do not overlap."""
    full = [found for row in rows if len(found := words(row.text)) == width]
    spans = [(min(w[1] for w in column), max(w[2] for w in column)) for column in zip(*full, strict=True)]
    return spans if spans and all(left[1] <= right[0] for left, right in pairwise(spans)) else None


def placed(found: list[tuple[str, int, int]], spans: list[Span]) -> list[str] | None:
    """A cell for each column, if every word stands over or under just one column, and no two share one."""
    cells = [""] * len(spans)
    for text, start, end in found:
        under = [i for i, (left, right) in enumerate(spans) if start < right and end > left]
        if len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = text
    return cells


def with_groups_joined(row: Row) -> Row:
    """The row, with 0.790 07 as one cell."""
    return replace(row, cells=_glued(row, False))
