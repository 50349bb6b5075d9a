"""Arrays, a dict or a DataFrame in place of a file. They are written as text, so that one reader judges every table."""

import os
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from verification.errors import InputError
from verification.readers.inputs import TableInMemory
from verification.types import FilePath, TableSource

_FORMS = "give a file, a tuple of columns, an array of rows, a dict of columns or a DataFrame"
#: Every decimal of so many digits survives as a double. Further ones are the noise of arithmetic.
_DIGITS = 15


def as_file(given: TableSource, name: str) -> FilePath:
    """A path as it is, and any other table as a file in memory, which messages call `name`."""
    if isinstance(given, str | os.PathLike):
        return given
    headings, columns = _columns(given, name)
    if not columns or any(np.asarray(each, object).ndim != 1 for each in columns):
        raise InputError(f"{name} does not have one value in each cell; {_FORMS}")
    if len(lengths := [*dict.fromkeys(map(len, columns))]) > 1:
        raise InputError(f"{name} has columns of {lengths[0]} and of {lengths[1]} values; give them one length")
    rows = [[_text(each) for each in headings]] if headings else []
    rows += map(list, zip(*map(_cells, columns), strict=True))
    return TableInMemory(name, "".join("\t".join(row) + "\n" for row in rows).encode())


def _columns(given: Any, name: str) -> tuple[list[Any], list[Any]]:
    """The headings, if there are any, and the columns."""
    if hasattr(given, "reset_index"):
        return _of_pandas(given)
    if isinstance(given, list) and given and all(isinstance(row, Mapping) for row in given):
        given = {key: [row.get(key) for row in given] for key in {key: None for row in given for key in row}}
    if isinstance(given, Mapping):
        return list(given), list(given.values())
    if names := getattr(getattr(given, "dtype", None), "names", None) or getattr(given, "columns", None):
        return list(names), [given[each] for each in names]
    if isinstance(given, tuple) or (isinstance(given, list) and all(hasattr(each, "dtype") for each in given)):
        return [], list(given)
    rows = given if isinstance(given, np.ndarray) else np.array(given, object)
    if rows.ndim != 2:
        raise InputError(f"{name} is of type {type(given).__name__}, and has no rows of one length; {_FORMS}")
    return [], list(rows.T)


def _of_pandas(frame: Any) -> tuple[list[Any], list[Any]]:
    """The index is data, unless it only numbers the rows. The columns of a pivot table are headed as "l=0"."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    index, levels = frame.index, frame.columns.names
    headings = [
        " ".join(f"{level}={part}" if level else str(part) for level, part in zip(levels, parts, strict=True))
        for parts in (each if levels[1:] else (each,) for each in frame.columns)
    ]
    kept = range(index.nlevels if any(index.names) or index.dtype.kind not in "iu" else 0)
    columns = [*map(index.get_level_values, kept), *(column for _, column in frame.items())]
    is_numbered = headings == [*map(str, range(len(headings)))] and not any(index.names)
    return [] if is_numbered else [*(index.names[k] for k in kept), *headings], columns


def _cells(column: Any) -> list[str]:
    """A float has lost the zeros at its end, and the last digit is what a printed value is held to.

    So each gets zeros until it has as many decimals, or as many digits, as the most in its column.
    """
    cells = np.asanyarray(column) if hasattr(column, "dtype") else column  # single precision has its own digits
    values = [_decimal(each) if isinstance(each, float | np.floating) else each for each in cells]
    shapes = [each.as_tuple() for each in values if isinstance(each, Decimal)]
    finest = min([0, *(int(each.exponent) for each in shapes)])
    digits = max([0, *(len(each.digits) for each in shapes)])

    def padded(value: Decimal) -> str:
        return f"{value:.{max(0, -max(finest, value.adjusted() + 1 - digits))}f}" if value else "0"

    return [padded(each) if isinstance(each, Decimal) else _text(each) for each in values]


def _decimal(value: float | np.floating[Any]) -> Decimal | str:
    if not np.isfinite(value):
        return str(value)
    return Decimal(np.format_float_scientific(value, _DIGITS - 1)).normalize()


def _text(cell: object) -> str:
    return "" if cell is None or cell is np.ma.masked or str(cell) == "<NA>" else " ".join(str(cell).split())
