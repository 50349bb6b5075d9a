"""A table for a paper, in LaTeX that needs only the package booktabs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile, zip_longest

from verification.render.document import Cell, Column, Table
from verification.render.headings import heading
from verification.render.tex import escaped

#: A tabular cannot run over a page, so a long table is cut into parts of this many rows.
_ROWS = 40
#: In these columns, and in any of a table that is too wide, a text that is longer than `_LONGEST_REMARK`
#: stands under the table, with a number.
_REMARKS, _LONGEST_REMARK = ("note", "status", "source"), 12
#: The width of the text in points, on a page with margins of an inch.
_PAGE = 450
#: Ever tighter settings: the commands, and in points the width of a digit and the gap between two columns.
_SETTINGS = (
    ("", 5.1, 12),
    (r"\small\setlength{\tabcolsep}{4pt}", 4.6, 8),
    (r"\footnotesize\setlength{\tabcolsep}{3pt}", 4.25, 6),
    (r"\scriptsize\setlength{\tabcolsep}{2pt}", 4.0, 4),
)
#: For a number whose error alone sets its digits.
_MOST_DIGITS = ".10g"
_NUMBER = re.compile(r"([+-]?[0-9]+)(\.[0-9]*|)(?:[eE]([+-]?[0-9]+))?")


@dataclass(frozen=True)
class _SetColumn:
    """A column in LaTeX."""

    words: list[str]
    unit: str
    cells: list[str]
    #: As in the argument of a tabular.
    alignment: str

    def lines(self, stacked: bool) -> list[str]:
        """The heading in one line; or else in lines about as wide as the cells, with the unit in the last."""
        if not stacked:
            return [" ".join([*self.words, self.unit]).strip()]
        room, lines = max(map(_length, [*self.cells, *self.words, self.unit])), list[str]()
        for word in self.words:
            if lines and _length(f"{lines[-1]} {word}") <= room:
                word = f"{lines.pop()} {word}"
            lines.append(word)
        return [*lines, self.unit]

    def width(self, stacked: bool) -> int:
        """In digits."""
        return max(map(_length, [*self.lines(stacked), *self.cells]))


def as_latex(table: Table) -> str:
    """The table without its details and its empty columns. A number has the digits that its error supports."""
    shown = [_with_error(each, table) for each in table.columns if not (each.detail or each.is_blank)]
    notes: dict[str, int] = {}
    columns = [_set(each, notes, each.name in _REMARKS) for each in shown]
    if not _fits(columns, True, *_SETTINGS[-1][1:]):
        notes = {}
        columns = [_set(each, notes, k > 0) for k, each in enumerate(shown)]
    groups = _side_by_side(columns, 1 + len([*takewhile(lambda each: each.spec == "d", shown[1:])]))
    stacked = not _fits(columns, False, *_SETTINGS[0][1:])
    fitting = (each for each, *widths in _SETTINGS if all(_fits(group, stacked, *widths) for group in groups))
    size, parts = next(fitting, _SETTINGS[-1][0]), [part for group in groups for part in _tabulars(group, stacked)]
    remarks = [rf"\smallskip ({k}) " + re.sub(r",(?=[^\s\d])", ", ", escaped(text)) for text, k in notes.items()]
    body = "\n\n".join(["\n\n\\medskip\n".join(parts), *remarks])
    return "% This table needs \\usepackage{booktabs}.\n" + (
        f"{{\\raggedright{size}\n{body}\n\\par}}\n" if size else f"{body}\n"
    )


def _with_error(column: Column, table: Table) -> Column:
    """A column such as `De_eV` that declares no error has those of `De_error_eV`, if the table has that."""
    own = (each for each in table.columns if each is not column and each.name.replace("_error", "") == column.name)
    error = next(own, None)
    if column.error is not None or error is None:
        return column
    return replace(column, spec=_MOST_DIGITS, error=error.cells())


def _side_by_side(columns: Sequence[_SetColumn], labels: int) -> list[list[_SetColumn]]:
    """All the columns, or if no setting makes them fit, groups that do. Each repeats the first `labels` columns."""
    if _fits(columns, True, *_SETTINGS[-1][1:]):
        return [list(columns)]
    groups = [list(columns[: labels + 1])]
    for column in columns[labels + 1 :]:
        if not _fits([*groups[-1], column], True, *_SETTINGS[1][1:]):
            groups.append(list(columns[:labels]))
        groups[-1].append(column)
    return groups


def _tabulars(columns: Sequence[_SetColumn], stacked: bool) -> list[str]:
    head = reversed([*zip_longest(*(each.lines(stacked)[::-1] for each in columns), fillvalue="")])
    top = [rf"\begin{{tabular}}{{{''.join(each.alignment for each in columns)}}}", r"\toprule"]
    top += [*(_row(line) for line in head if any(line)), r"\midrule"]
    rows = list(map(_row, zip(*(each.cells for each in columns), strict=True)))
    return [
        "\n".join([*top, *rows[start : start + _ROWS], r"\bottomrule", r"\end{tabular}"])
        for start in range(0, len(rows) or 1, _ROWS)
    ]


def _fits(columns: Sequence[_SetColumn], stacked: bool, digit: float, gap: float) -> bool:
    return sum(digit * each.width(stacked) + gap for each in columns) <= _PAGE


def _length(latex: str) -> int:
    """About how many digits wide it is when it is set. A command counts as one."""
    return len(re.sub(r"[${}^_]", "", re.sub(r"\\[a-zA-Z]+ ?", "x", latex.replace(r"\phantom", ""))))


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _set(column: Column, notes: dict[str, int], is_remark: bool) -> _SetColumn:
    """The long texts of a column of remarks are added to `notes`."""
    cells, named = column.cells(), heading(column.heading or column.name)
    cells = [("no", "yes")[cell] if isinstance(cell, bool) else cell for cell in cells]
    # Precise and printed numbers are text, so that nothing rounds them.
    if all(_NUMBER.fullmatch(cell) for cell in cells if isinstance(cell, str)):
        errors = [None] * len(cells) if column.error is None else Column("", column.error).cells()
        numbers = [_rounded(cell, column.spec, error) for cell, error in zip(cells, errors, strict=True)]
        return _SetColumn(*named, _aligned(numbers), "r")
    words = ["" if cell is None else str(cell) for cell in cells]
    if column.holds_names:
        words = [" ".join([*parts, unit]).strip() for parts, unit in map(heading, words)]
    elif is_remark:
        words = [
            f"({notes.setdefault(text, len(notes) + 1)})" if len(text) > _LONGEST_REMARK else escaped(text)
            for text in words
        ]
    else:
        words = list(map(escaped, words))
    return _SetColumn(*named, words, "l")


def _rounded(value: Cell, spec: str, error: Cell) -> str | None:
    """As `spec` has it, but with no digit after the place of the error's first."""
    if value is None or isinstance(value, str):
        return value
    shown = format(value, spec).replace(",", "")
    if not (isinstance(error, float) and error > 0):
        return shown
    place = Decimal(f"{error:.9g}").adjusted()
    number = Decimal(shown)
    if place > int(number.as_tuple().exponent):
        number = round(Decimal(value), -place)
    is_plain = place <= 0 and ("e" not in shown or not number)
    return format(number, "zf" if is_plain else "ze")


def _aligned(numbers: Sequence[str | None]) -> list[str]:
    """Where none has a power of ten, unseen digits line up the decimal points."""
    parts = [_NUMBER.fullmatch(each or "") for each in numbers]
    is_scaled = any(each and int(each[3] or 0) for each in parts)
    longest = 0 if is_scaled else max((len(each[2]) for each in parts if each), default=0)

    def cell(number: re.Match[str]) -> str:
        digits, power = number[1] + number[2], int(number[3] or 0)
        if power:
            return rf"${digits}\times10^{{{power}}}$"
        unseen = ".".ljust(longest, "0")[len(number[2]) : longest]
        return (f"${digits}$" if digits[0] in "+-" else digits) + (rf"\phantom{{{unseen}}}" if unseen else "")

    return [cell(each) if each else "--" for each in parts]
