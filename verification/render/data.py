"""Tables as CSV and JSON, at full precision."""

import csv
import io
import json
from functools import lru_cache
from typing import Any

from verification.readers.text import number
from verification.render.document import Cell, Table

#: The rows written at a time. The cells of a whole line list, as separate texts, would take 150 MB.
_BLOCK = 4096


def _inert(cell: Cell) -> Cell:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) and number(cell) is None
    return f"'{cell}" if risky else cell


def _quoted(cell: Cell) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\r\n").writerow([_inert(cell), ""])
    return out.getvalue()[:-3]


def _written(cells: list[Cell]) -> list[str]:
    """A long table has columns of plain numbers, and columns that repeat a few texts. Both are quick to write."""
    if set(map(type, cells)) <= {int, float, type(None)}:
        return ["" if cell is None else repr(cell) for cell in cells]
    return list(map(lru_cache(maxsize=None, typed=True)(_quoted), cells))


def as_csv(table: Table) -> str:
    """A missing value is an empty cell."""
    columns, blocks = [column.cells() for column in table.columns], [",".join(map(_quoted, table.names))]
    for start in range(0, max(map(len, columns), default=0), _BLOCK):
        rows = zip(*(_written(cells[start : start + _BLOCK]) for cells in columns), strict=True)
        blocks.append("\n".join(map(",".join, rows)))
    return "\n".join([*blocks, ""])


def records(table: Table) -> list[dict[str, Cell]]:
    """An object for each row. A missing value is None."""
    names = table.names
    return [dict(zip(names, row, strict=True)) for row in table.rows()]


def as_json(data: Any) -> str:
    """Strict JSON: a NaN here would be a bug, and raises."""
    out = io.StringIO()  # `dumps` would hold every small piece at once, which for a line list is a gigabyte
    json.dump(data, out, indent=1, allow_nan=False)
    return out.getvalue() + "\n"


def released_name(model: str) -> str:
    """A model's name in columns and keys, where any closed form is called "pekeris"."""
    return "pekeris" if model == "closed_form" else model
