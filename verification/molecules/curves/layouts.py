"""Which cells are the points: r beside V, two turning points beside one energy, or several entries a line."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np

from numerical.types import Floats
from verification.errors import InputError
from verification.readers.text_table import TextTable
from verification.readers.units import fold

_DISTANCE = re.compile(r"(r|x|dist(ance)?|separation|bond.?length)(?![a-z])|r.?(min|max|in|out|left|right)")
_ENERGY = re.compile(r"[veug]v?(?![a-z])|energy|pot")


@dataclass(frozen=True)
class Layout:
    """A table with one entry a row, and the columns to read."""

    table: TextTable
    #: The column of r, or those of the inner and the outer turning point.
    distances: tuple[int, ...]
    energy: int
    #: The columns that draw no warning: those above, and any that only counts the rows or labels the numbers.
    used: frozenset[int]
    #: How many entries a line of the file holds.
    entries: int = 1

    @cached_property
    def numbers(self) -> Floats:
        """A column for each of `distances` and one for the energy, with NaN for whatever is not a number."""
        return np.array([_column(self.table, i) for i in (*self.distances, self.energy)]).T


def is_header(cells: list[str]) -> bool:
    """Do these headings name a distance and an energy?"""
    return all(any(pattern.match(fold(cell)) for cell in cells) for pattern in (_DISTANCE, _ENERGY))


def layout_of(table: TextTable, given: Sequence[str] | None) -> Layout | None:
    """From the columns `given`, else from the headings and the numbers. None without two columns of numbers."""
    size = entry_size(table)
    if any(table.column(name) >= size for name in given or () if name.isdecimal() or table.header.count(name) == 1):
        size = table.width
    entries, table = table.width // size, table if size == table.width else table.in_groups(size)
    if given is not None:
        *distances, energy = chosen = [table.column(name) for name in given]
        if len(set(chosen)) < len(chosen):
            raise InputError(f"the curve's columns are {','.join(given)}; give different ones, such as 1,2")
        return Layout(table, tuple(distances), energy, frozenset(chosen), entries)
    columns = {i: _column(table, i) for i in range(table.width) if table.holds_numbers(i)}
    idle = set(range(table.width)) - set(columns)
    ordered = [i for i, values in columns.items() if not 0.1 < _rising(values) < 0.9]
    # A column that only counts the rows is set aside. But if no other runs in order, it holds the distances.
    if len(columns) > 2 and ordered[1:]:
        for i in [i for i in ordered if _counts(columns[i]) and not _named(table, i, _DISTANCE)][:1]:
            idle.add(i)
            del columns[i]
    if len(columns) < 2:
        return None
    *distances, energy = _turning_points(table, columns) or _pair(table, columns)
    return Layout(table, tuple(distances), energy, frozenset({*distances, energy, *idle}), entries)


def _column(table: TextTable, i: int) -> Floats:
    cells = (table.parse(row.cells[i], i) if i < len(row.cells) else None for row in table.rows)
    return np.array([np.nan if cell is None else float(cell) for cell in cells])


def _named(table: TextTable, i: int, pattern: re.Pattern[str]) -> bool:
    return bool(table.header and pattern.match(fold(table.header[i])))


def _counts(values: Floats) -> bool:
    """Is this the number of a step in a scan, or a vibrational quantum number? Those start at −½ or ¼ at the least."""
    values = np.sort(values[np.isfinite(values)])
    if len(values) < 3:
        return False
    whole = np.mean(values[values > 1] % 1 == values[-1] % 1) > 0.9 if values[-1] > 2 else False
    return bool(whole and values[-1] % 0.5 == 0 and -0.5 <= values[0] <= 1 and np.median(np.diff(values)) <= 10)


def _rising(values: Floats) -> float:
    """The part of the steps that go up."""
    steps = np.diff(values[np.isfinite(values)])
    return float(np.mean(steps > 0)) if len(steps) else 0.0


def _runs_on(columns: Floats) -> bool:
    """Does each column start near where the one before ends, and not at another order of magnitude?"""
    ends = np.sort([columns[:-1, -1], columns[1:, 0]], axis=0)
    return not (ends[1] > 5 * ends[0]).any()


def _zigzags(values: Floats) -> bool:
    """Do most steps undo the one before, and go further in all than a well or two would?"""
    steps = np.diff(values[np.isfinite(values)])
    turns = np.count_nonzero(steps[1:] * steps[:-1] < 0)
    return bool(turns > len(steps) / 2 and np.abs(steps).sum() > 4 * np.ptp(np.cumsum(steps)))


def entry_size(table: TextTable) -> int:
    """The fewest cells that make an entry: its first runs on in order along the lines, or down each column in turn."""
    for size in range(2, table.width // 2 + 1):
        initials = [fold(heading)[:1] for heading in table.header]
        if table.width % size or initials != initials[:size] * (table.width // size):
            continue
        if not table.holds_numbers(0) or not any(map(table.holds_numbers, range(1, size))):
            continue  # labels or units between the numbers of one entry
        try:
            keys, seconds = (np.array([_column(table, i) for i in range(k, table.width, size)]) for k in (0, 1))
        except InputError:  # a column whose commas are in doubt, which may be one that is never read
            continue
        if np.isfinite(keys).sum() < 6 or not np.nanmin(keys) > -1:
            continue
        along, down = _rising(keys.T.ravel()), _rising(keys.ravel())
        # Two curves side by side step back once down their columns, or zigzag along their lines.
        if (down in (0, 1) and _runs_on(keys)) or (not 0.1 <= along <= 0.9 and not _zigzags(seconds.T.ravel())):
            return size
    return table.width


def _pair(table: TextTable, columns: dict[int, Floats]) -> tuple[int, int]:
    """The columns of r and V. r's is so headed, or is the first. V's is the next that varies, or else one before."""
    distance = next((i for i in columns if _named(table, i, _DISTANCE)), min(columns))
    others = [i for i in columns if i != distance]
    varying = [i for i in others if len(np.unique(columns[i])) > 2 and not _named(table, i, _DISTANCE)] or others
    return distance, next((i for i in varying if i > distance), varying[-1])


def _turning_points(table: TextTable, columns: dict[int, Floats]) -> tuple[int, int, int] | None:
    """Two columns, neighbours or headed as distances, that start close and move apart as the energy rises."""
    for inner, outer in permutations(columns, 2):
        if abs(inner - outer) > 1 and not all(_named(table, i, _DISTANCE) for i in (inner, outer)):
            continue
        both = np.isfinite(columns[inner] + columns[outer])
        if both.sum() < 3:
            continue
        order = np.flatnonzero(both)[np.argsort(columns[outer][both])]
        low, high = columns[inner][order], columns[outer][order]
        if not (0 < low[0] <= high[0] < 1.6 * low[0] and low.min() > 0 and _rising(-low) > 0.7 and _rising(high) > 0.9):
            continue
        energies = [i for i in columns if i not in (inner, outer) and _rising(columns[i][order]) > 0.9]
        if energies:  # `v` heads the quantum number, where that has not been set aside already
            return inner, outer, max(energies, key=lambda i: _named(table, i, _ENERGY) and table.header[i] != "v")
    return None
