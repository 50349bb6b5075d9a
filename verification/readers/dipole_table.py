"""Read a tabulated dipole function."""

import re
from collections.abc import Sequence

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.types import Floats
from verification.constants import BOHR, CHARGE
from verification.errors import InputError, caution
from verification.readers.table import read_table
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.readers.units import LENGTH, Dimension, fold
from verification.types import FilePath

#: A debye is 1e-21/c coulomb metres.
_E_ANGSTROM = CHARGE * 1e-10 * 299_792_458 / 1e-21
DIPOLE = Dimension(
    {"debye": 1.0, "au": _E_ANGSTROM * BOHR, "e-angstrom": _E_ANGSTROM},
    dict.fromkeys(("d", "debyes"), "debye")
    | dict.fromkeys(("ea0", "e-bohr", "ebohr", "atomicunit", "atomicunits"), "au")
    | dict.fromkeys(("ea", "eangstrom"), "e-angstrom"),
)
#: Fewer give no estimate of the interpolation's error.
MIN_POINTS = 6
_DISTANCE = re.compile(r"(r|x|distance|separation|bond.?length)(?![a-z])")
_DIPOLE = re.compile(r"(d|m|mu|μ|dm|dmf|dms|dmc|tdm|pdm|dz|muz)(?![a-z])|.*(dip|moment)")


def read_dipole(
    path: FilePath, units: str | Sequence[str] | None = None, columns: str | Sequence[int | str] | None = None
) -> tuple[Floats, Floats]:
    """Rising distances in Å, and the dipole at each in debye."""
    table = read_table(path, lambda cells: all(_headed(cells, each) is not None for each in (_DISTANCE, _DIPOLE)))
    distance, dipole = _columns(table, columns)
    length, size = _units(table, distance, dipole, units)
    points: dict[float, float] = {}
    for row in table.rows:
        r, d = table.value(row, distance), table.value(row, dipole)
        if r is None or d is None:
            raise table.error(row, "the distance or the dipole is missing; fill it in or remove the row")
        if not (0 <= r <= 1e6 and abs(d) <= 1e6):
            raise table.error(row, f"r is {r} and the dipole {d}", "remove the row", "check {dipole_columns}")
        if points.setdefault(float(r), float(d)) != float(d):
            raise table.error(row, f"r = {r} stands twice, with different dipoles; keep one of the rows")
    if len(points) < MIN_POINTS:
        raise InputError(f"{path} has {len(points)} points; give {MIN_POINTS} or more, or type the dipole as a formula")
    radii, values = np.array(sorted(points.items())).T
    return radii * length, values * size


def _headed(headings: Sequence[str], pattern: re.Pattern[str]) -> int | None:
    return next((i for i, name in enumerate(headings) if pattern.match(fold(name))), None)


def _two(given: str | Sequence[int | str], option: Diagnostic, example: str) -> list[str]:
    parts = given.split(",") if isinstance(given, str) else given
    if len(parts) != 2:
        raise InputError(
            "{option} is {given}",
            "give one for the distance and one for the dipole, such as {example}",
            option=option,
            given=repr(given),
            example=example,
        )
    return [str(part).strip() for part in parts]


def _columns(table: TextTable, given: str | Sequence[int | str] | None) -> tuple[int, int]:
    if given is not None:
        distance, dipole = map(table.column, _two(given, Diagnostic("{dipole_columns}"), "1,3"))
        if distance == dipole:
            raise InputError("{dipole_columns} names one column twice", "give the distance's and the dipole's")
        return distance, dipole
    distance = _headed(table.header, _DISTANCE) or 0
    named = [i for i, name in enumerate(table.header) if i != distance and _DIPOLE.match(fold(name))]
    if len(named) == 1:
        return distance, named[0]
    if table.width > 2:
        raise InputError(
            "{source} has {width} columns",
            "say which hold r and the dipole: {dipole_columns:1,2}",
            source=table.path,
            width=table.width,
        )
    return distance, 1 - distance


def _units(table: TextTable, distance: int, dipole: int, given: str | Sequence[str] | None) -> tuple[float, float]:
    strict = given is None
    headed = LENGTH.in_heading(table.heading(distance), strict), DIPOLE.in_heading(table.heading(dipole), strict)
    if strict and headed[1] is None and (bracket := re.search(r"[(\[](?![rRx][)\]])[^)\]]+", table.heading(dipole))):
        raise InputError(
            "{source}: the dipole's unit {said} is not understood",
            "give {dipole_units}, with one of {known}",
            source=table.path,
            said=shown(bracket[0][1:]),
            known=", ".join(DIPOLE.sizes),
        )
    if given is None:
        length, size = headed[0] or "angstrom", headed[1] or "debye"
        if None in headed:
            caution(
                "{source} does not name both its units, so r is taken in {length} and the dipole in {size}",
                "{dipole_units}, such as bohr,au, gives others",
                source=table.path,
                length=length,
                size=size,
            )
    else:
        parts = _two(given, Diagnostic("{dipole_units}"), "bohr,au")
        length, size = LENGTH.name(parts[0]), DIPOLE.name(parts[1])
        if headed[0] not in (None, length) or headed[1] not in (None, size):
            caution(f"{table.path}: the headings name other units, but {length} and {size} are taken, as you asked")
    return LENGTH.sizes[length], DIPOLE.sizes[size]
