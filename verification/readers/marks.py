"""A spectroscopic constant as Huber and Herzberg print it, such as "[2143.04] Z 7"."""

import re
from dataclasses import replace
from typing import NamedTuple

from verification.errors import caution
from verification.readers.columns import ChosenColumn
from verification.readers.grid import Row
from verification.readers.numbers import is_number
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.readers.units import is_unit

#: A word after the number: a letter for how it was measured, such as Z or H, the number of a footnote, or both.
_MARK = re.compile(r"\(?(?:[A-Za-z*]{1,2}|[A-Z]?(?P<footnote>[0-9]{1,3})[A-Z]?,?)\)?")
_UNIT = re.compile(r"(?<=[0-9.)\]]) ?(eV|ev)\b")
#: An energy that is known only from another, as in x+19263, x2+(12180) or a1.
_UNKNOWN = re.compile(r"[(\[]*(?:[a-z][0-9']?(?:[-+][(\[]?[0-9.]+)?)?[)\]]*")
#: A cell that gives another quantity or a remark in place of its constant, as "ΔG(5/2) = 61.2" does.
_PROSE = re.compile(r".*=|.*[^\W\d]{3}.* |.* .*[^\W\d]{3}")
_OPENS_NUMBER = re.compile(r"[\[(<>~≈≤≥ ]*[-+]?[.,]?[0-9][-+0-9.,eE]*(?:[^\W\d]{1,2})?(?:[\])]| |$)")


class MarkedConstant(NamedTuple):
    """A constant and its marks."""

    #: In the inner unit; None where the cell gives none.
    value: float | None
    #: Square brackets say that it is measured at v = 0, and not at equilibrium.
    is_bracketed: bool = False
    footnotes: tuple[int, ...] = ()


def holds_constant(cell: str) -> bool:
    """Is it a number, with or without marks?"""
    return is_number(cell) or _OPENS_NUMBER.match(cell) is not None


def last_footnote(table: TextTable) -> int:
    """The largest number of a footnote that follows a constant."""
    cells = (cell for row in table.rows for cell in row.cells if holds_constant(cell))
    marks = (_MARK.fullmatch(word) for cell in cells for word in cell.split()[1:])
    return max((int(mark["footnote"]) for mark in marks if mark and mark["footnote"]), default=0)


def marked(table: TextTable, row: Row, chosen: ChosenColumn, last: int | None) -> MarkedConstant:
    """`last` is the table's `last_footnote`: a whole number up to that, alone in its cell, is a footnote too.

    It is None for a table without footnotes, where digits after a space belong to the number wherever they can.
    """
    text, size = table.evaluated(row, chosen.index), chosen.size
    if (kind := chosen.column.dimension) and "eV" in kind.sizes and _UNIT.search(text):
        text, size = _UNIT.sub("", text), 1.0
    words, footnotes = re.sub(r"(?<=[(\[]) | (?=[)\]])|(?<=[a-z0-9]) (?=[-+] )|(?<= [-+]) ", "", text).split(), []
    while words and (last is not None or not is_number(" ".join(words))) and (mark := _MARK.fullmatch(words[-1])):
        if is_unit(words[-1]):
            break
        if mark["footnote"] and len(words) == 1 and not (text.isdecimal() and 0 < int(text) <= (last or 0)):
            break
        footnotes += [int(mark["footnote"])] if mark["footnote"] else []
        words.pop()
    if not words or _UNKNOWN.fullmatch(words[0]):
        return MarkedConstant(None, footnotes=tuple(footnotes))
    bare = replace(row, cells=[" ".join(words) if i == chosen.index else cell for i, cell in enumerate(row.cells)])
    if (value := chosen.amount(table, bare)[0]) is None:
        fault = f"{shown(text)} in {table.heading(chosen.index)} is not a number"
        if not _PROSE.match(" ".join(word for word in text.split() if not is_unit(word))):
            raise table.error(row, f"{fault}; mend it")
        caution(f"{table.path}, line {row.line}: {fault}, and the cell counts as empty")
        return MarkedConstant(None)
    return MarkedConstant(float(value) * size, "[" in words[0], tuple(footnotes))
