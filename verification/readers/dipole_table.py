"""Read a tabulated dipole function."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from numerical.types import Floats
from verification.constants import BOHR, CHARGE
from verification.errors import InputError
from verification.readers.columns import ColumnSpec
from verification.readers.scan_columns import DISTANCE, MIN_POINTS, ScanKind
from verification.readers.scans import read_scan
from verification.readers.units import Dimension
from verification.types import FilePath

#: A debye is 1e-21/c coulomb metres.
_E_ANGSTROM = CHARGE * 1e-10 * 299_792_458 / 1e-21
DIPOLE = Dimension(
    {"debye": 1.0, "au": _E_ANGSTROM * BOHR, "e-angstrom": _E_ANGSTROM},
    dict.fromkeys(("d", "debyes"), "debye")
    | dict.fromkeys(("ea0", "e-bohr", "ebohr", "atomicunit", "atomicunits"), "au")
    | dict.fromkeys(("ea", "eangstrom"), "e-angstrom"),
)
_NAMES = r"(d|m|mu|μ|dm|dmf|dms|dmc|tdm|pdm|dz|muz)(?![a-z])|.*(dip|moment)"
_KIND = ScanKind(
    "dipole",
    replace(DISTANCE, usual="angstrom"),
    ColumnSpec("the dipole", (_NAMES,), DIPOLE, "debye", loose=True),
    "dipole_columns",
    "dipole_units",
)


def read_dipole(
    path: FilePath, units: str | Sequence[str] | None = None, columns: str | Sequence[int | str] | None = None
) -> tuple[Floats, Floats]:
    """Rising distances in Å, and the dipole at each in debye."""
    scan, (distance, dipole) = read_scan(path, _KIND, columns, units)
    table = scan.table
    points: dict[float, float] = {}
    for row in table.rows:
        r, d = table.value(row, distance.index), table.value(row, dipole.index)
        if r is None or d is None:
            raise table.error(row, "the distance or the dipole is missing; fill it in or remove the row")
        if not (0 <= r <= 1e6 and abs(d.scaleb(dipole.power)) <= 1e6):
            raise table.error(row, f"r is {r} and the dipole {d}", "remove the row", "check {dipole_columns}")
        if points.setdefault(float(r), float(d)) != float(d):
            raise table.error(row, f"r = {r} stands twice, with different dipoles; keep one of the rows")
    if len(points) < MIN_POINTS:
        raise InputError(f"{path} has {len(points)} points; give {MIN_POINTS} or more, or type the dipole as a formula")
    radii, values = np.array(sorted(points.items())).T
    return radii * distance.size, values * dipole.size
