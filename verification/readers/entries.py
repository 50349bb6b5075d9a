"""Tables that have several entries on each line, which run along the lines or down the columns."""

from collections.abc import Sequence

import numpy as np

from numerical.types import Floats
from verification.errors import InputError
from verification.readers.text_table import TextTable
from verification.readers.units import fold


def one_entry_a_row(table: TextTable, names: Sequence[str]) -> TextTable:
    """The table with each entry on a row of its own, unless the user `names` a column beyond the first entry."""
    size = _entry_size(table)
    beyond = any(table.column(name) >= size for name in names if name.isdecimal() or table.header.count(name) == 1)
    return table if beyond or size == table.width else table.in_groups(size)


def rising(values: Floats) -> float:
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


def _entry_size(table: TextTable) -> int:
    """The fewest cells that make an entry: its first runs on in order along the lines, or down each column in turn."""
    for size in range(2, table.width // 2 + 1):
        initials = [fold(heading)[:1] for heading in table.header]
        if table.width % size or initials != initials[:size] * (table.width // size):
            continue
        if not table.holds_numbers(0) or not any(map(table.holds_numbers, range(1, size))):
            continue  # labels or units between the numbers of one entry
        try:
            keys, seconds = (np.array([table.floats(i) for i in range(k, table.width, size)]) for k in (0, 1))
        except InputError:  # a column whose commas are in doubt, which may be one that is never read
            continue
        if np.isfinite(keys).sum() < 6 or not np.nanmin(keys) > -1:
            continue
        along, down = rising(keys.T.ravel()), rising(keys.ravel())
        # Two curves side by side step back once down their columns, or zigzag along their lines.
        if (down in (0, 1) and _runs_on(keys)) or (not 0.1 <= along <= 0.9 and not _zigzags(seconds.T.ravel())):
            return size
    return table.width
