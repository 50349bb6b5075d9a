"""ExoMol's `.states` files, which have no header (Tennyson, Hill and Yurchenko, AIP Conf. Proc. 1545, 186 (2013))."""

from dataclasses import replace

import numpy as np

from verification.errors import note
from verification.readers.text_table import TextTable

#: The first columns of every such file. The quantum numbers that follow differ from one list to another.
_FIRST = ["index", "E (cm-1)", "g", "J"]


def with_exomol_headings(table: TextTable) -> TextTable:
    """The table with headings, if its rows are numbered and its third column is a multiple of 2J + 1.

    v is the first further column of whole numbers, and the state is a column of names before that.
    """
    if table.width <= len(_FIRST) or not all(cell.isdecimal() for i in (0, 2) for cell in table.cells(i)):
        return table
    index, _, g, J = map(table.floats, range(len(_FIRST)))
    further = range(len(_FIRST), table.width)
    v = next((i for i in further if all(map(str.isdecimal, table.cells(i)))), None)
    if v is None or len({*index}) < len(index) or not np.all(J >= 0) or np.any(g % (2 * J + 1)):
        return table
    header = _FIRST + [f"other {i + 1}" for i in further]
    for i in (i for i in further if not table.holds_numbers(i)):
        if {*table.cells(i)} <= {*"+-ef"}:
            header[i] = "parity"
        elif i < v and "state" not in header:
            header[i] = "state"
    header[v] = "v"
    note(f"{table.path} is read as one of ExoMol's .states files")
    return replace(table, header=header)
