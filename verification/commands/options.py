"""The keywords that several commands share, and the decorator that makes a function a command."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from numerical.constants import MAX_LEVELS
from numerical.diagnostics import spelled
from numerical.types import Selection
from verification.calls import public
from verification.constants import SPIN_FORMS
from verification.errors import InputError
from verification.molecules.dipole import GivenDipole
from verification.molecules.molecule import Molecule, ground_state
from verification.molecules.specification import CURVE, KEYWORDS, Specification
from verification.options import Group, Option
from verification.readers.text import shown
from verification.readers.tolerances import DEFAULT_LEVEL_TOLERANCES, Tolerances
from verification.types import FilePath, Progress

#: A command that has `**definition` takes every keyword of `molecule()` too.
command = public(KEYWORDS)


def quantum_numbers(help: str, group: Group, *flags: str) -> Option:
    """An option that takes whole numbers, which the command line gives as text such as "0,2,5:9"."""
    return Option(help, group, "LIST", flags=flags, repeats="joined", read=_whole_numbers)


def quantum_number(help: str, default: str = "", *flags: str) -> Option:
    """An option that takes one whole number."""
    return Option(help, Group.LEVELS, "N", int, default=default, flags=flags)


def _whole_numbers(text: str, keyword: str) -> list[int]:
    """A range includes its end. In two dimensions ℓ is m, which may be negative."""
    whole = "-?[0-9]{1,9}" if keyword == "ell" else "[0-9]{1,9}"
    parts = [re.fullmatch(rf"\s*({whole})(?:[:-]({whole}))?\s*", part) for part in text.split(",")]
    spans = [range(int(part[1]), int(part[2] or part[1]) + 1) for part in parts if part]
    if len(spans) < len(parts) or not all(spans) or sum(map(len, spans)) > MAX_LEVELS:
        raise InputError(f"{spelled(keyword)} is {shown(text)}; give whole numbers from 0, such as 3 or 0,2,5:9")
    return [value for span in spans for value in span]


def temperature_list(help: str, default: str = "") -> Option:
    """The option `T`, for several temperatures."""
    text = f"{help} Give them as 300,1000 or start:stop:step, or both."
    return Option(text, Group.SUMS, "LIST", default=default, flags=("-T", "--temperatures"), repeats="joined")


MOL = Option(
    "A name such as H2, an isotopologue such as 6LiD, a TOML file, or in Python a `Molecule`; or give the constants.",
    Group.ARGUMENT,
    "MOL",
)
#: What a command is about.
Subject = Annotated[Molecule | FilePath | None, MOL]


def specified(molecule: Subject, definition: Mapping[str, Any]) -> Specification:
    """All that was said of the molecule. The further keywords take the place of a `Molecule`'s own."""
    if not isinstance(molecule, Molecule):
        return Specification(molecule, **definition)
    how_read = (each for each in CURVE if each != "curve")
    return ground_state(molecule).specification.without(*how_read).overlaid(**definition)


def subject(molecule: Subject, definition: Mapping[str, Any]) -> Molecule | Specification:
    """What `problem_for` takes. A `Molecule` is defined again only if there are further keywords."""
    return molecule if isinstance(molecule, Molecule) and not definition else specified(molecule, definition)


def method_name(*others: str) -> Option:
    """The option `method`, where the command has these `others` too."""
    names = ", ".join(["numerov (the solver)", "fd (finite differences)", *others])
    default = "numerov, unless a closed form is named or typed"
    return Option(f"{names}, or the name of an approximation.", Group.LEVELS, "NAME", default=default)


def model_name(*others: str) -> Option:
    """The option `model`, likewise."""
    names = ", ".join(["exact (the solver's levels)", REAL_MODEL, *others])
    default = "exact, unless a closed form is named or typed"
    return Option(f"{names}, or the name of an approximation.", Group.SUMS, "NAME", default=default)


REAL_MODEL = "real (matched potentials, fine structure and excited states)"
MethodName = Annotated[str | None, method_name()]
LEVEL_STATES, SUM_STATES = ("bound", "quasibound"), ("bound", "quasibound", "continuum")
LevelStates = Annotated[
    str,
    Option("quasibound adds the levels behind the centrifugal barrier.", Group.LEVELS, "NAME", choices=LEVEL_STATES),
]
SumStates = Annotated[str, Option("The states that count in the sum.", Group.SUMS, "NAME", choices=SUM_STATES)]
SumLimit = Annotated[
    float | str | None,
    Option(
        "The λ up to which a paper sums or integrates over n: a number, or a formula in the parameters.",
        Group.SUMS,
        "LAMBDA",
        default="the last level",
    ),
]
Spin = Annotated[str, Option("The form of a gas with identical nuclei.", Group.SUMS, "NAME", choices=SPIN_FORMS)]
References = Annotated[
    FilePath | Sequence[FilePath],
    Option(
        "JANAF tables or NASA Glenn files to compare with.",
        Group.SUMS,
        "FILE",
        flags=("--reference",),
        repeats="listed",
    ),
]
SolverTolerance = Annotated[
    float,
    Option(
        "The error allowed in each of the solver's levels: in cm⁻¹, or with {units} in the unit of energy.",
        Group.SOLVER,
        kind=float,
        flags=("--tolerance",),
    ),
]
JudgedN = Annotated[Selection, quantum_numbers("Judge only these n, such as 0:5.", Group.LEVELS)]
JudgedEll = Annotated[Selection, quantum_numbers("Judge only these ℓ.", Group.LEVELS, "--l")]
LevelTolerances = Annotated[
    Tolerances | None,
    Option(
        "What the closed form's levels are held to: cm⁻¹, another unit, or a percentage.",
        Group.JUDGING,
        "LIST",
        default=DEFAULT_LEVEL_TOLERANCES,
        repeats="joined",
    ),
]
ThermoTolerances = Annotated[
    Tolerances,
    Option("What its thermodynamic functions are held to, in percent.", Group.JUDGING, "LIST", repeats="joined"),
]
OnProgress = Annotated[Progress | None, Option("Called with the fraction done.", Group.PYTHON)]

DipoleFunction = Annotated[
    GivenDipole | None,
    Option(
        "The dipole function in debye, with r in Å: a formula, a file with a table, or a Python function.",
        Group.DIPOLE,
        "FORMULA|FILE",
    ),
]
DipoleUnits = Annotated[
    str | Sequence[str] | None,
    Option("The units of its table, such as bohr,au.", Group.DIPOLE, "R,D", default="the headings', or Å and debye"),
]
DipoleColumns = Annotated[
    str | Sequence[int | str] | None,
    Option("The columns of its table, by heading or by number from 1.", Group.DIPOLE, "R,D"),
]
DeltaN = Annotated[Selection, quantum_numbers("Only these changes of n, up or down, such as 0:10.", Group.LINES)]
Wavenumbers = Annotated[
    str | Sequence[float] | None, Option("Only lines in this range, in cm⁻¹.", Group.LINES, "LOW:HIGH")
]
