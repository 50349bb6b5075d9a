"""The keywords that describe a tabulated potential, which `molecule` and `read_curve` share."""

from collections.abc import Sequence
from typing import Annotated

from verification.options import Group, Option

#: From one value to another, as text such as "0.8:3" or as a pair. Either may be left out.
Span = str | Sequence[float | None]

CurveUnits = Annotated[
    str | Sequence[str] | None,
    Option("The units of the curve's r and V, such as bohr,hartree.", Group.CURVE, "R,V", default="the headings'"),
]
Columns = Annotated[
    str | Sequence[int | str] | None,
    Option(
        "Its columns, by heading or by number from 1; RMIN,RMAX,V for turning points.",
        Group.CURVE,
        "R,V",
        default="found from the headings and the numbers",
    ),
]
CurveLines = Annotated[Span | None, Option("The lines that it stands on, such as 12:80.", Group.CURVE, "A:B")]
CurveRange = Annotated[
    Span | None, Option("Only the points in this range of r, in the file's unit.", Group.CURVE, "A:B")
]
KeepFlaws = Annotated[
    bool | None,
    Option("Take the points as they stand, where a real feature passes for a flaw.", Group.CURVE, kind=bool),
]
Asymptote = Annotated[
    float | None,
    Option(
        "Its limit at large r, in the file's unit and from its zero. Without it, points that stop short of the limit "
        "support only the levels below their end.",
        Group.CURVE,
        "V",
        float,
    ),
]
WallPower = Annotated[
    float | None,
    Option("Before the first point, V rises as exp(-br)/r^P.", Group.CURVE, "P", float, default="as the points run"),
]
TailPower = Annotated[
    float | None,
    Option("Past the last point, V approaches its limit as -C/r^P; 1 for ions.", Group.CURVE, "P", float, default="6"),
]
TailCoefficient = Annotated[
    float | None, Option("That C, in the file's units.", Group.CURVE, "C", float, default="fitted")
]

#: The names that `read_curve` has for keywords of `molecule`.
ARGUMENTS = {"curve": "path", "curve_units": "units", "curve_lines": "lines", "curve_range": "r_range"}
