"""Read a tabulated potential."""

import math
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated

from threadpoolctl import threadpool_limits

from numerical.diagnostics import spelled
from verification.calls import public
from verification.errors import InputError, note, positive
from verification.molecules.curves.building import build_curve
from verification.molecules.curves.cells import points_of
from verification.molecules.curves.curve import Curve
from verification.molecules.curves.layouts import CURVE
from verification.molecules.curves.options import (
    ARGUMENTS,
    Asymptote,
    Columns,
    CurveLines,
    CurveRange,
    CurveUnits,
    KeepFlaws,
    Span,
    TailCoefficient,
    TailPower,
    WallPower,
)
from verification.molecules.curves.points import CurveSettings
from verification.options import Group, Option
from verification.readers.arrays import as_file
from verification.readers.scans import read_scan
from verification.readers.text import number, plain, shown
from verification.types import TableSource


@public(renamed=ARGUMENTS)
def read_curve(
    path: Annotated[
        TableSource, Option("A file that holds a table, or (r, V), a dict or a DataFrame.", Group.ARGUMENT)
    ],
    units: CurveUnits = None,
    *,
    columns: Columns = None,
    asymptote: Asymptote = None,
    wall_power: WallPower = None,
    tail_power: TailPower = 6.0,
    tail_coefficient: TailCoefficient = None,
    r_range: CurveRange = None,
    lines: CurveLines = None,
    keep_flaws: KeepFlaws = False,
) -> Curve:
    """Read points (r, V), leave out the flawed ones, fit the rest, and extend them with a wall and a tail.

    Raises:
        InputError: The file or a choice cannot be used. The message gives the line where there is one.

    Warns:
        InputWarning: For each flaw, with its distance in the file's unit.
    """
    tail_power = CurveSettings.tail_power if tail_power is None else tail_power
    if not (0 <= (wall_power or 0) <= 20 and 1 <= tail_power <= 20):
        raise InputError("the wall's power must be from 0 to 20, and the tail's from 1 to 20")
    span = (-math.inf, math.inf) if r_range is None else _span(r_range, "curve_range", "0.8:3.5 or :3.5")
    scan, chosen = read_scan(
        as_file(path, "the given curve"),
        CURVE,
        columns,
        units,
        None if lines is None else _span(lines, "curve_lines", "12:80"),
    )
    length, size = chosen[0].size, chosen[-1].size
    if tail_coefficient is not None:
        tail_coefficient = positive(tail_coefficient, "the tail's coefficient") * size * length**tail_power
    choices = CurveSettings(None if asymptote is None else asymptote * size, wall_power, tail_power, tail_coefficient)
    import_module("scipy.linalg")  # it has a BLAS of its own, which must be loaded to be limited
    # The fit solves many small systems, on which BLAS's threads mostly wait for each other.
    with threadpool_limits(1, "blas"):
        curve = build_curve(points_of(scan, chosen[0], size, span), choices, bool(keep_flaws))
    for remark in curve.notes:
        note(remark)
    return curve


def _span(given: Span, keyword: str, example: str) -> tuple[float, float]:
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    text = ":".join("" if each is None else str(each) for each in items)
    parts = plain(text).replace(" ", "").replace(",", ":").split(":")
    parts = parts[0].split("-") if len(parts) == 1 else parts
    ends = [number(part) if part else default for part, default in zip(parts, (-math.inf, math.inf), strict=False)]
    if len(parts) != 2 or ends[0] is None or ends[1] is None or not ends[0] < ends[1]:
        raise InputError(f"{spelled(keyword)} is {shown(text)}; give its start and its end, such as {example}")
    return float(ends[0]), float(ends[1])
