"""ExoMol's `.states` files, which have no header (Tennyson, Hill and Yurchenko, AIP Conf. Proc. 1545, 186 (2013))."""

from dataclasses import replace
from itertools import islice

import numpy as np

from verification.errors import note
from verification.readers.choice import UNUSED
from verification.readers.text_table import TextTable

#: Every such file starts with the state's number, E, g and J. The quantum numbers that follow differ between lists.
_FIRST = 4


def with_exomol_headings(table: TextTable) -> TextTable:
    """The table with headings, if its rows are numbered and its third column is a multiple of 2J + 1.

    Of the further columns of whole numbers, v is the first that has a 0 and many values, unlike Λ or a state's number.
    The state is a column of names before it.
    """
    if table.width <= _FIRST or not all(cell.isdecimal() for i in (0, 2) for cell in table.cells(i)):
        return table
    index, _, g, J = map(table.floats, range(_FIRST))
    whole = {i: {*table.cells(i)} for i in range(_FIRST, table.width) if all(map(str.isdecimal, table.cells(i)))}
    counts = {i: len(cells) * ("0" in cells) for i, cells in whole.items()}
    v = next((i for i, count in counts.items() if 2 * count >= max(counts.values())), None)
    if v is None or len({*index}) < len(index) or not np.all(J >= 0) or np.any(g % (2 * J + 1)):
        return table
    named = {1: "E (cm-1)", 3: "J", v: "v"}
    names = (i for i in range(_FIRST, v) if not table.holds_numbers(i) and not {*table.cells(i)} <= {*"+-ef"})
    named |= dict.fromkeys(islice(names, 1), "state")
    header = [named.get(i, f"{UNUSED} {i + 1}") for i in range(table.width)]
    note(f"{table.path} is read as one of ExoMol's .states files")
    return replace(table, header=header)
