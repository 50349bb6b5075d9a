"""Which columns of a table hold a function of r, and in which units."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from numerical.diagnostics import spelled
from numerical.types import Floats
from verification.errors import InputError, caution
from verification.readers.columns import ChosenColumn, ColumnSpec, named_columns, names_two
from verification.readers.entries import one_entry_a_row, rising
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.readers.units import LENGTH, fold, has_factor, split_factor

DISTANCE = ColumnSpec(
    "r",
    (
        r"[rx](?![a-z])|r.?(min|max|in|out|left|right)|dist"
        r"|bond(?!.?(en|dip|mom|ord))|.*(distance|separation| r( \(|$))",
    ),
    LENGTH,
    loose=True,
)
#: Fewer give no estimate of the interpolation's error.
MIN_POINTS = 6
#: Of a longer table only so many rows are read, which is still far more than a fit takes.
MAX_ROWS = 10_000
#: In one scan more than this part of the distances differ. In two on the same grid, half do.
DISTINCT = 0.6


@dataclass(frozen=True)
class ScanKind:
    """One kind of function of r, and the keywords by which a user corrects its reading."""

    name: str
    distance: ColumnSpec
    value: ColumnSpec
    columns_keyword: str
    units_keyword: str
    lines_keyword: str | None = None
    #: Have these values, in the order of r, the function's shape? Where none is known, the user is asked more often.
    has_shape: Callable[[Floats], bool] | None = None
    #: Finds two columns of distances and the one of values that they share, as turning points have.
    branches: Callable[[TextTable, dict[int, Floats]], tuple[int, ...] | None] = lambda *_: None

    def is_header(self, headings: Sequence[str]) -> bool:
        """Do these headings name a distance and a value?"""
        return names_two((self.distance, self.value), headings)


@dataclass(frozen=True)
class ScanTable:
    """A table with one entry a row, and the columns to read."""

    table: TextTable
    #: The column of r, or those of the inner and the outer turning point.
    distances: tuple[int, ...]
    value: int
    #: The columns that draw no warning, as those that only count the rows or label the numbers.
    idle: frozenset[int] = frozenset()
    #: Other columns that could as well be the value, so that the user must choose.
    rivals: tuple[int, ...] = ()


def two_parts(given: object, keyword: str, example: str, most: int = 2) -> list[str]:
    """What a user gives for r and for the value, as text with a comma or as a pair."""
    items = given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    parts = [str(part).strip() for part in items]
    if not 2 <= len(parts) <= most:
        raise InputError(f"{spelled(keyword)} is {given!r}; give two, for r and for the value, such as {example}")
    return parts


def is_function(kind: ScanKind, r: Floats, values: Floats) -> bool:
    """Are these enough positive distances, most of them different, with values of the right shape?"""
    known = np.isfinite(r + values)
    distances, first = np.unique(r[known], return_index=True)
    is_scan = len(distances) >= MIN_POINTS and len(distances) > DISTINCT * known.sum() and distances[0] > 0
    return is_scan and (kind.has_shape is None or kind.has_shape(values[known][first]))


def is_log(table: TextTable) -> bool:
    """Do other lines stand between most of the rows?"""
    first, last = (bisect_left(table.grid.rows, table.rows[k].line, key=lambda row: row.line) for k in (0, -1))
    return last - first > 1.5 * len(table.rows)


def scan_of(table: TextTable, kind: ScanKind, names: list[str] | None) -> ScanTable:
    """From the columns that the user names, else from the headings and the numbers."""
    table = replace(table, rows=table.rows[: -1 : -(-len(table.rows) // MAX_ROWS)] + table.rows[-1:])
    table = one_entry_a_row(table, names or ())
    if names:
        *distances, value = chosen = [table.column(name) for name in names]
        if len(set(chosen)) < len(chosen):
            raise InputError(
                f"{spelled(kind.columns_keyword)} names one column twice; give different ones, such as 1,2"
            )
        return ScanTable(table, tuple(distances), value)
    named = {each.index: each.column for each in named_columns((kind.distance, kind.value), table.header)}
    columns = {i: table.floats(i) for i in range(table.width) if table.holds_numbers(i)}
    if len(columns) > 2 and (counter := _counter(table, columns, named, kind)) is not None:
        del columns[counter]
    if len(columns) < 2:
        raise InputError(f"{table.path}, {table.span}: a {kind.name} needs two columns of numbers, one of them for r")
    idle = frozenset(range(table.width)) - set(columns)
    if branches := kind.branches(table, columns):  # a column beside them, such as Bv, cannot be the value
        return ScanTable(table, branches[:-1], branches[-1], frozenset(range(table.width)))
    first = max(columns) if len(columns) == 2 and named == {min(columns): kind.value} else min(columns)
    r = next((i for i in columns if named.get(i) is kind.distance), first)
    is_surely_named = re.match("r|dist|bond", fold(table.heading(r)))
    if not is_surely_named and rising(columns[min(columns)]) in (0, 1) and rising(columns[r]) not in (0, 1):
        r, named = min(columns), {}  # the line above is a title, such as "state X"
    value, *rivals = _values(table, kind, columns, r, named)
    if kind.has_shape is None or is_log(table):  # any other column that could be the value is then asked about
        idle = frozenset(range(table.width))
    return ScanTable(table, (r,), value, idle, tuple(rivals))


def _counter(table: TextTable, columns: dict[int, Floats], named: dict[int, ColumnSpec], kind: ScanKind) -> int | None:
    """The column that only counts the rows: pandas' index, a step of a scan, or a vibrational quantum number."""
    if table.header[:1] == [""] and all(map(str.isdecimal, table.cells(0))) and 0 in columns:
        return 0
    ordered = [i for i, values in columns.items() if not 0.1 < rising(values) < 0.9]
    for i in ordered if ordered[1:] else ():  # if no other runs in order, it holds the distances
        values = np.sort(columns[i][np.isfinite(columns[i])])
        if len(values) < 3 or values[-1] <= 2 or named.get(i) is kind.distance:
            continue
        is_whole = np.mean(values[values > 1] % 1 == values[-1] % 1) > 0.9 and values[-1] % 0.5 == 0
        if is_whole and -0.5 <= values[0] <= 1 and np.median(np.diff(values)) <= 10:  # v may start at −½ or ¼
            return i
    return None


def _values(
    table: TextTable, kind: ScanKind, columns: dict[int, Floats], r: int, named: dict[int, ColumnSpec]
) -> list[int]:
    """The column of the value, followed by its rivals."""
    others = sorted((i for i in columns if i != r), key=lambda i: (i < r, abs(i - r)))
    varying = [i for i in others if len(np.unique(columns[i])) > 2]
    headed = [i for i in others if named.get(i) is kind.value]
    if kind.has_shape is None:  # a component that is zero throughout is no rival
        return [i for i in headed if i in varying] or headed or others
    # A further column of distances runs one way, unlike the curve of a state called X.
    others = [i for i in varying if named.get(i) is not kind.distance or rising(columns[i]) not in (0, 1)] or others
    if is_log(table):
        others = [i for i in others if i in headed or is_function(kind, columns[r], columns[i])] or others
        others.sort(key=lambda i: (np.isnan(columns[i]).sum(), _last_digit(table, i)))  # the best of any copies first
        return sorted(i for k, i in enumerate(others) if not any(_agree(table, columns, i, j) for j in others[:k]))
    # In a table it is the next that varies, unless only a later one has the value's name and unit.
    with_unit = [i for i in others if kind.value.dimension and kind.value.dimension.in_heading(table.heading(i), False)]
    return with_unit if len(with_unit) == 1 and with_unit == headed else others[:1]


def _last_digit(table: TextTable, column: int) -> float:
    numbers = (table.parse(cell, column) for cell in table.cells(column))
    return 10.0 ** min((min(int(each.as_tuple().exponent), 0) for each in numbers if each is not None), default=0)


def _agree(table: TextTable, columns: dict[int, Floats], i: int, j: int) -> bool:
    """Is one of two columns the other, rounded?"""
    return not (np.abs(columns[i] - columns[j]) > max(_last_digit(table, i), _last_digit(table, j))).any()


def with_units(scan: ScanTable, kind: ScanKind, given: str | Sequence[str] | None) -> list[ChosenColumn]:
    """The columns of r and of the value, each with the unit that the user gives, or else that its heading names."""
    table, option = scan.table, spelled(kind.units_keyword)
    if given is None and table.unplaced and any(map(has_factor, table.unplaced.cells)):
        table.require_header()
    length, size = (None, None) if given is None else two_parts(given, kind.units_keyword, "bohr,au")
    distances = [_with_unit(table, kind.distance, i, length, option) for i in scan.distances]
    if len({(each.unit, each.power) for each in distances if each.unit}) > 1:
        raise InputError(f"{table.path}: the two columns of distances have different units; give both in one")
    shared = max(distances, key=lambda each: each.unit is not None)
    chosen = [
        *(replace(shared, index=i) for i in scan.distances),
        _with_unit(table, kind.value, scan.value, size, option),
    ]
    if not all(each.unit or each.column.usual for each in chosen):
        raise InputError(f"{table.path} does not name both its units; give {option}, such as bohr,hartree")
    if not all(each.unit for each in chosen):
        taken = " and ".join(f"{each.column.key} in {each.unit or each.column.usual}" for each in chosen)
        caution(f"{table.path} does not name both its units, so it is read as {taken}; {option} gives others")
    return chosen


def _with_unit(table: TextTable, column: ColumnSpec, index: int, given: str | None, option: str) -> ChosenColumn:
    kind, (heading, power) = column.dimension or LENGTH, split_factor(table.heading(index))
    try:
        unit = kind.in_heading(heading)
        # Words that stand where a unit does must not pass for the usual one, nor lose their factor to another.
        is_at_risk = not unit and (power or (column.usual and kind is not LENGTH))
        if is_at_risk and re.search(r"[(\[/](?![rRx][)\]])| in ", heading):
            raise InputError(f"the unit in the heading {shown(heading)} is not understood; use {', '.join(kind.sizes)}")
    except InputError as error:
        if given is None:
            raise InputError(f"{table.path}: {error}, or give {option}") from None
        unit = shown(heading)
    if given is not None and unit not in (None, kind.name(given)):
        caution(f"{table.path}: a heading says {unit}, but {kind.name(given)} is taken, as you asked")
        power = 0
    return ChosenColumn(column, index, "", unit if given is None else kind.name(given), power)
