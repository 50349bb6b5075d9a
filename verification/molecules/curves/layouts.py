"""A curve as a kind of table: r beside V, or two turning points beside one energy."""

from itertools import permutations

import numpy as np

from numerical.types import Floats
from verification.molecules.curves.points import lowest_of
from verification.readers.columns import ColumnSpec, named_columns
from verification.readers.entries import rising
from verification.readers.scan_columns import DISTANCE, ScanKind
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY

_ENERGY = ColumnSpec("V", (r"[veug]v?(?![a-z])|.*energy|pot",), ENERGY, loose=True)


def _turning_points(table: TextTable, columns: dict[int, Floats]) -> tuple[int, int, int] | None:
    """Two columns, neighbours or headed as distances, that start close and move apart as the energy rises."""
    named = {each.index: each.column for each in named_columns((DISTANCE, _ENERGY), table.header)}
    for inner, outer in permutations(columns, 2):
        if abs(inner - outer) > 1 and not all(named.get(i) is DISTANCE for i in (inner, outer)):
            continue
        both = np.isfinite(columns[inner] + columns[outer])
        if both.sum() < 3:
            continue
        order = np.flatnonzero(both)[np.argsort(columns[outer][both])]
        low, high = columns[inner][order], columns[outer][order]
        if not (0 < low[0] <= high[0] < 1.6 * low[0] and low.min() > 0 and rising(-low) > 0.7 and rising(high) > 0.9):
            continue
        energies = [i for i in columns if i not in (inner, outer) and rising(columns[i][order]) > 0.9]
        if energies:  # `v` heads the quantum number, where that has not been set aside already
            return inner, outer, max(energies, key=lambda i: named.get(i) is _ENERGY and table.header[i] != "v")
    return None


CURVE = ScanKind(
    "curve", DISTANCE, _ENERGY, "columns", "curve_units", "curve_lines", lambda v: lowest_of(v) > 0, _turning_points
)
