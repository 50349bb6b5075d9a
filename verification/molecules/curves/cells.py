"""From the cells of a table to sorted points, with a word on each row that gives none."""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from numerical.constants import EV_PER_CM1
from numerical.types import Floats
from verification.errors import InputError, caution, lines_named, listed
from verification.molecules.curves.points import MIN_POINTS, Points
from verification.readers.choice import by_adding
from verification.readers.columns import ChosenColumn
from verification.readers.scan_columns import ScanTable
from verification.readers.selection import sets_in, which_set
from verification.readers.units import LENGTH

#: Repeated points that agree to this many cm⁻¹ are merged.
AGREEMENT = 0.1
#: No distance or energy in any unit is as large, and squares of larger numbers would overflow.
_HUGE = 1e30


class _Entry(NamedTuple):
    line: int
    r: Decimal
    v: Decimal


def points_of(scan: ScanTable, distance: ChosenColumn, size: float, span: tuple[float, float]) -> Points:
    """The points whose r, in the file's unit, lies in `span`. `size` is the file's unit of energy."""
    path, branches = scan.table.path, [_entries(scan, column, span) for column in scan.distances]
    if branches[1:]:
        branches[0] = _inner_wall(path, branches[0])
    at: dict[float, list[_Entry]] = {}
    for entry in (entry for branch in branches for entry in branch):
        at.setdefault(float(entry.r), []).append(entry)
    if len(at) < MIN_POINTS:
        cause = "{source} has {count} distances"
        if any(map(math.isfinite, span)):
            cause = "{source} has {count} distances within {curve_range}"
        raise InputError(cause, "a curve needs {least} or more", source=path, count=len(at), least=MIN_POINTS)
    _check_repeats(scan, at, size)
    r = np.array(sorted(at))
    v = np.array([math.fsum(float(entry.v) for entry in at[each]) / len(at[each]) for each in r])
    r_digit, v_digit = (_last_digits([getattr(at[each][0], name) for each in r]) for name in "rv")
    if not branches[1:] and _were_chosen(r / r_digit):
        r_digit = np.zeros_like(r_digit)
    length = LENGTH.sizes[distance.unit or "angstrom"]  # without a power of ten, so that a figure can name it
    return Points(r * distance.size, v * size, r_digit * distance.size, v_digit * size, path, length, size)


def _entries(scan: ScanTable, column: int, span: tuple[float, float]) -> list[_Entry]:
    table, entries, failed, at_zero = scan.table, [], [], []
    for row in table.rows:
        if scan.distances[1:] and table.failed(row, column):
            continue  # the minimum's row has only one turning point, and so may the last rows
        r = table.value(row, column)
        if r is None:
            raise table.error(row, "the distance is missing; fill it in or remove the row")
        if not span[0] <= r <= span[1]:
            continue
        if not r:
            at_zero.append(row.line)
        elif not 1e-6 <= r <= 1e6:
            raise table.error(row, f"the distance is {r:.6g}", "remove the row", "check {columns}")
        elif table.failed(row, scan.value) or abs(v := table.value(row, scan.value) or Decimal(0)) > _HUGE:
            failed.append((row.line, str(r)))
        else:
            entries.append(_Entry(row.line, r, v))
    if at_zero:
        caution(f"{table.path}, {lines_named(at_zero)}: r = 0.0 is no distance between two atoms; the row is left out")
    if failed:
        caution(
            f"{table.path}, {lines_named(line for line, _ in failed)}: there is no energy at r = "
            f"{listed([r for _, r in failed])}, as after a failed calculation; the fit goes on without it"
        )
    return entries


def _inner_wall(path: str, entries: list[_Entry]) -> list[_Entry]:
    """Inner turning points, as far up as they move inward. The RKR method often bends them back at high v."""
    kept: list[_Entry] = []
    for entry in sorted(entries, key=lambda each: each.v):
        if kept and entry.r > kept[-1].r and all(other.r >= kept[-1].r for other in entries if other.v > entry.v):
            caution(
                f"{path}, line {entry.line}: the inner turning points turn outward again at r = {kept[-1].r}; "
                "the higher ones are left out"
            )
            break
        if not kept or entry.r != kept[-1].r:  # near the top they may differ by less than is printed
            kept.append(entry)
    return kept


def _check_repeats(scan: ScanTable, at: dict[float, list[_Entry]], size: float) -> None:
    table, path, merged = scan.table, scan.table.path, []
    for r, entries in at.items():
        if len(entries) == 1:
            continue
        low, high = min(entries, key=lambda each: each.v), max(reversed(entries), key=lambda each: each.v)
        gap = float(high.v - low.v) * size / EV_PER_CM1
        lines = f"lines {min(low.line, high.line)} and {max(low.line, high.line)}"
        if gap > AGREEMENT:
            cause = f"{path}, {lines}: r = {r:g} has two energies {gap:.3g} cm⁻¹ apart"
            distances = [row.cells[scan.distances[0]] for row in table.rows]
            sets = sets_in([(table, row) for row in table.rows], distances, (*scan.distances, scan.value))
            if sets and not any(way.startswith("#lines") for way in sets):  # for those there is an option
                raise which_set(cause, sets)
            raise InputError(
                "{cause}", by_adding(f"#skip={high.line}"), "choose one table with {curve_lines}", cause=cause
            )
        if low.line != high.line:  # both turning points of the minimum's row are re
            merged.append(f"{lines} repeat r = {r:g} within {gap:.2g} cm⁻¹ and are merged")
    if merged:
        caution(f"{path}: {merged[0]}" + (f", as are {len(merged) - 1} more" if merged[1:] else ""))


def _were_chosen(units: Floats) -> bool:
    """Are distances, in units of their last digit, round or evenly spaced? Then they are exact, and not rounded."""
    changes = np.abs(np.diff(np.round(units), 2))
    return bool(np.mean(np.round(units) % 5 == 0) > 0.7 or (np.mean(changes == 0) > 0.5 and not (changes == 1).any()))


def _last_digits(numbers: list[Decimal]) -> Floats:
    """The finest last digit among each number's neighbours, since zeros at the end are often dropped."""
    places = np.clip([int(each.as_tuple().exponent) for each in numbers], -30, 30)
    return np.asarray(10.0 ** sliding_window_view(np.pad(places, 2, mode="reflect"), 5).min(axis=1))
