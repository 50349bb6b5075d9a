"""Levels that stand more than once: two measurements, the halves of a doublet, or sets that must not be pooled."""

import re
from collections.abc import Sequence

import numpy as np

from verification.errors import InputError, caution, lines_named
from verification.fitting.constants import dunham
from verification.fitting.data import MeasuredLevels
from verification.fitting.numbering import check_total_momentum
from verification.readers.choice import by_adding
from verification.readers.grid import Row
from verification.readers.selection import METHOD, by_cell, labelling_columns, sets_in, which_set
from verification.readers.text_table import TextTable

#: Two values of a level are of different states if they are this part of the table's span apart; and they are two
#: measurements if they agree to this part, or to three times their uncertainty.
_APART, _SAME = 0.02, 1e-5
#: Fewer levels than this that stand twice make no second set.
_FEWEST = 3
#: What the components of a level are told apart by: parity, or the J or the F of a spin multiplet.
_COMPONENT = re.compile(r"#(?i:parity|sym|e/f|comp)|#[JF]=|=[-+ef]$|\b(?:[ef]|F_?[1-4])\b")


def check_repeats(levels: MeasuredLevels, places: Sequence[tuple[TextTable, Row, int]], multiplicity: int) -> None:
    """Ask which set is meant where a table has several, and warn of any other level that stands twice."""
    table, labels = places[0][0], np.column_stack([levels.n, levels.ell])
    distinct, label, counts = np.unique(labels, axis=0, return_inverse=True, return_counts=True)
    label, repeated = label.ravel(), counts > 1
    if not repeated.any():
        _require_one_method(places)
        check_total_momentum(table, multiplicity, False)
        return
    low, high = np.full(len(counts), np.inf), np.full(len(counts), -np.inf)
    np.minimum.at(low, label, levels.value)
    np.maximum.at(high, label, levels.value)
    spread, span, is_throughout = (high - low)[repeated], np.ptp(levels.value), 2 * repeated.sum() > len(counts)
    rotation = abs(dunham(levels.n, levels.ell, levels.value).get((0, 1), np.inf)) * (distinct[repeated, 1] + 1)
    is_split = bool(is_throughout and np.median(spread / rotation) > 1)
    if multiplicity > 1:
        check_total_momentum(table, multiplicity, is_split)

    order = sorted(range(len(places)), key=lambda i: places[i][1].line)
    sets = sets_in([places[i][:2] for i in order], label[order].tolist(), {column for _, _, column in places})
    stated = np.nan_to_num(levels.uncertainty if levels.uncertainty is not None else 0.0)
    agree = np.median(spread) < max(_SAME * span, 3 * np.max(stated))
    are_components = any(map(_COMPONENT.search, [*sets, *sets.values()]))
    is_apart = is_throughout and np.median(spread) > _APART * span
    is_second_set = is_throughout or (repeated.sum() >= _FEWEST and any(sets.values()))
    cause = f"{table.path} gives {repeated.sum():,} levels more than once"
    if sets and (is_apart or (is_second_set and not (agree or are_components))):
        raise which_set(cause, sets)
    is_side_by_side = len({(each, column) for each, (_, _, column) in zip(label, places, strict=True)}) > len(counts)
    if is_apart or (is_throughout and is_side_by_side and not agree):
        raise InputError(
            "{cause}, with different energies, as for several states or methods",
            "choose one with {column} or {select}",
            by_adding("#skip=LINES"),
            cause=cause,
        )
    _require_one_method(places)
    check_total_momentum(table, 1, is_split)
    lines = [row.line for (_, row, _), is_repeated in zip(places, repeated[label], strict=True) if is_repeated]
    caution(f"{table.path}: the rows on {lines_named(lines)} share an n and an ℓ; each counts")


def _require_one_method(places: Sequence[tuple[TextTable, Row, int]]) -> None:
    """Sets that share no level are still not one potential's, if a column gives them other methods or masses."""
    table = places[0][0]
    for i, cells in labelling_columns([each[:2] for each in places], {column for _, _, column in places}).items():
        if METHOD.match(table.heading(i)):
            raise which_set(f"{table.path} has a column {table.heading(i)}", by_cell(table, i, cells), i)
