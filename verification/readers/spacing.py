"""Where spaces part the columns, they also stand within headings and numbers, and an empty cell leaves no trace."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from verification.errors import InputError
from verification.readers.choice import by_adding
from verification.readers.grid import Row, trimmed, words
from verification.readers.markup import without_markup
from verification.readers.numbers import is_missing, is_number
from verification.readers.units import LEADING_FACTOR, has_factor, is_unit, is_unit_symbol

Span = tuple[int, int]
Style = tuple[Callable[[str, str], bool], ...]

_OPEN_DECIMALS = re.compile(r"[+-]?[0-9 ]*[.,]([0-9]{3} )*[0-9]{3}")
_MORE_DECIMALS = re.compile(r"[0-9]{1,4}(?![0-9.,]).*")
_OPEN_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}( [0-9]{3})*")
_MORE_THOUSANDS = re.compile(r"[0-9]{3}(?![0-9]).*")
#: Words of a heading that belong to the word before them, and to the word after them.
_FOLLOWERS = re.compile(
    r"[(\[/=]|(work|results?|method|study|paper|values?|solutions?|calculations?|formula|al\.?|et|in)$", re.IGNORECASE
)
_LEADERS = re.compile(r".*[/=,]|refs?\.|eqs?\.|our|this|in|-", re.IGNORECASE)


def _are_decimals(last: str, text: str) -> bool:
    return bool(_OPEN_DECIMALS.fullmatch(last) and _MORE_DECIMALS.fullmatch(text))


def _are_thousands(last: str, text: str) -> bool:
    return bool(_OPEN_THOUSANDS.fullmatch(last) and _MORE_THOUSANDS.fullmatch(text))


def _is_mark(last: str, text: str) -> bool:
    return last in "+-" or not is_number(text)


#: The ways in which spaces may stand within a table's numbers, each as the parts to join in turn.
_DECIMALS: Style = (_are_decimals,)
_LOOSE: Style = (_are_decimals, _are_thousands, _is_mark)
_STYLES = (_DECIMALS, (_are_thousands, _is_mark), _LOOSE, (_are_thousands, _are_decimals, _is_mark))


def _glued(row: Row, style: Style) -> list[str]:
    """The cells, with the parts of each number joined."""
    found = words(row.text)
    for belong in style:
        parts, found = found, found[:1]
        for text, start, end in parts[1:]:
            last, begun, ended = found[-1]
            if start == ended + 1 and belong(last, text) and is_number(f"{last} {text}"):
                found[-1] = (f"{last} {text}", begun, end)
            else:
                found.append((text, start, end))
    return [text for text, _, _ in found]


def widths_of(row: Row, delimiter: str | None) -> set[int]:
    """The numbers of cells that a row may have."""
    if delimiter:
        return {len(row.cells), len(trimmed(row.cells))}
    return {len(row.cells)} | {len(_glued(row, style)) for style in _STYLES}


def fit_rows(rows: list[Row], width: int, name: str) -> list[Row]:
    """The rows, with the parts of each number joined where that gives them `width` cells.

    One style holds for the whole table: that which fits most rows, and then gives each column the evenest decimals.
    """
    if all(len(row.cells) <= width for row in rows):
        return rows
    readings = {style: [_fitted(row, width, style) for row in rows] for style in _STYLES}
    misfits = {style: _misfit(reading, width) for style, reading in readings.items()}
    best = min(_STYLES, key=misfits.__getitem__)
    for style in (style for style in _STYLES if misfits[style] == misfits[best]):
        for one, two in zip(readings[best], readings[style], strict=True):
            if one.cells != two.cells and len(one.cells) == len(two.cells):
                raise InputError(
                    f"{name}, line {one.line}: the spaces could give {'; '.join(one.cells)} or {'; '.join(two.cells)}; "
                    f"part the columns by tabs or by two spaces, or {by_adding(f'#skip={one.line}')}"
                )
    fitting = [len(row.cells) > width for row in rows[:200] if len(_glued(row, best)) == width]
    if best is _DECIMALS and 2 * sum(fitting) > len(fitting):  # so also in a row that lacks a cell, and seems to fit
        return [_fitted(replace(row, cells=_glued(row, best)), width, _LOOSE) for row in rows]
    return readings[best]


def _misfit(rows: list[Row], width: int) -> tuple[int, int]:
    """The number of rows that are too long, and of the different counts of decimals in the columns."""
    cells = ((i, cell.replace(",", ".")) for row in rows if len(row.cells) == width for i, cell in enumerate(row.cells))
    forms = {(i, len(cell.partition(".")[2])) for i, cell in cells}
    return sum(len(row.cells) > width for row in rows), len(forms)


def _fitted(row: Row, width: int, style: Style) -> Row:
    """A row with too many words, if joining the parts of its numbers leaves `width` cells."""
    for cells in (_glued(row, style), _set_apart(row.text)) if len(row.cells) > width else ():
        if len(cells) == width and not any(re.fullmatch(r"[-+0-9. ]+", c) and not _is_cell(c) for c in cells):
            return replace(row, cells=cells)
    return row


def remark_in(row: Row, width: int) -> list[str]:
    """The words that follow a full row, such as "not converged". A unit is no remark, since it changes the number."""
    extra = [cell for cell in row.cells[width:] if cell]
    is_remark = extra and any(map(str.isalpha, extra[0][:2])) and not (is_number(extra[0]) or is_unit_symbol(extra[0]))
    return extra if is_remark and width > 1 and all(map(_is_cell, row.cells[width - 2 : width])) else []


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
    readings = [rows, *([replace(row, cells=_glued(row, style)) for row in rows] for style in _STYLES)]
    if has_digit_groups(rows):
        del readings[0]
    widths = [usual_width(each) for each in readings] + [max(len(row.cells) for row in each) for each in readings]
    possible = [width for width in dict.fromkeys(widths) if width > 1]
    if len(possible) > 1 and not has_digit_groups(rows):  # one that all rows can have goes first
        possible.sort(key=lambda width: any(width not in widths_of(row, None) for row in rows))
    return possible or [usual_width(rows)]


def has_digit_groups(rows: list[Row]) -> bool:
    """Do the rows show beyond doubt that their decimals are set in groups, as in 0.790 07 or 0.269 431 2?"""
    joined = [_glued(row, _DECIMALS) for row in rows]
    grouped = [cell for cells in joined for cell in cells if re.search(r"[.,][0-9]{3} [0-9]", cell)]
    if any(re.search(r"[.,][0-9]{4}", cell) for cells in joined for cell in cells[1:]):
        return False
    sure = any(re.search(r"[.,][0-9]{3} (0[0-9]|[0-9]{3} [0-9])", cell) for cell in grouped)
    return sure and min(map(len, joined)) > 1


def doubtful_digit_groups(rows: list[Row]) -> str | None:
    """Two cells of the first row that could be one number, if every row has such, and no number has more decimals."""
    pairs = [
        next((cell for cell in _glued(row, _DECIMALS) if " " in cell and cell not in row.cells), "") for row in rows
    ]
    longer = any(re.search(r"[.,][0-9]{4}", cell) for row in rows for cell in row.cells)
    return pairs[0] if all(pairs) and not longer else None


def heading_words(row: Row) -> list[tuple[str, int, int]]:
    """The words of a header, with "r (a. u.)", "l = 0" and "Ref. 12" each made one."""
    found: list[tuple[str, int, int]] = []
    for text, start, end in words(row.text):
        last = found[-1][0] if found else ""
        unclosed = last.count("(") + last.count("[") > last.count(")") + last.count("]")
        near = bool(found) and start - found[-1][2] <= 1
        word = last.rpartition(" ")[2]
        is_factor = has_factor(word) and (is_unit_symbol(text) or LEADING_FACTOR.fullmatch(last))
        leads = _LEADERS.fullmatch(last) or word == "in" or is_factor
        if found and (unclosed or _FOLLOWERS.match(text) or (near and (leads or is_unit(text)))):
            found[-1] = (f"{last} {text}", found[-1][1], end)
        else:
            found.append((text, start, end))
    return found


def heading_choices(row: Row) -> list[list[str]]:
    """The ways to part a header into headings, the likeliest first."""
    joined = [text for text, _, _ in heading_words(row)]
    whole = all(cell.count("(") == cell.count(")") and not re.fullmatch(r"[(\[/=].*", cell) for cell in row.cells[1:])
    choices = [joined, _set_apart(row.text)]
    return [*filter(None, [parted_by_pluses(row)]), *choices, *([row.cells] if whole else [])]


def parted_by_pluses(row: Row) -> list[str]:
    """The headings of a line that has + between them, as the files of the LAMDA database do; else none."""
    parts = re.split(r" \+ |(?<=[\w)])\+(?=[A-Za-z])", row.text)
    return [without_markup(each.strip()) for each in parts] if parts[2:] or " + " in row.text else []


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
