"""A dipole function in debye: typed, tabulated, or a Python function."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Real
from os import PathLike, path
from typing import TYPE_CHECKING

import numpy as np

from analytic import Formula
from numerical.types import Floats, RadialFunction
from verification.errors import InputError
from verification.molecules.problem import Problem
from verification.readers.arrays import as_file
from verification.readers.dipole_table import read_dipole
from verification.types import TableSource

if TYPE_CHECKING:
    from scipy.interpolate import BSpline

#: What the functions take as a dipole: a formula in r, a table, a constant, or a function of an array of r in Å.
GivenDipole = TableSource | float | RadialFunction
_FILE_NAME = re.compile(r".*[\w)]\.[A-Za-z]{2,}(#.*)?")


@dataclass(frozen=True, eq=False)
class Dipole:
    """d(r) in debye, for r in Å."""

    function: RadialFunction
    description: str
    #: For a table: an estimate of |d − the true d| at each r, and the first and the last distance.
    doubt: RadialFunction | None = None
    span: tuple[float, float] | None = None


def as_dipole(
    given: GivenDipole | None,
    problem: Problem,
    units: str | Sequence[str] | None = None,
    columns: str | Sequence[int | str] | None = None,
) -> Dipole | None:
    """Text is a file if there is one of that name or it ends as a file's name does, and else a formula."""
    if isinstance(given, Collection):
        given = as_file(given, "the given dipole")
    if isinstance(given, PathLike) or (isinstance(given, str) and _names_a_file(given)):
        r, d = read_dipole(given, units, columns)
        minimum = problem.minimum
        if minimum is not None and not r[0] < minimum.r < r[-1]:
            raise InputError(
                "{given} runs from {first:.4g} to {last:.4g} Å, which leaves out the well's minimum at {bottom:.4g} Å",
                "check {dipole_units} and {dipole_columns}",
                given=given,
                first=r[0],
                last=r[-1],
                bottom=minimum.r,
            )
        return tabulated(r, d, f"a spline through {len(r)} points in {given}, from {r[0]:.4g} to {r[-1]:.4g} Å")
    if units is not None or columns is not None:
        raise InputError("{dipole_units} and {dipole_columns} describe a table", "a formula is in debye, with r in Å")
    if given is None:
        return None
    if callable(given):
        return Dipole(given, "a Python function")
    if not isinstance(given, str | Real):
        raise InputError(f"the dipole is a {type(given).__name__}; give a formula in r, a file or a function")
    return _typed(str(given), problem)


def _names_a_file(text: str) -> bool:
    # Path.exists() raises for a formula that is too long to be a name.
    return text == "-" or path.exists(text) or _FILE_NAME.fullmatch(text) is not None  # noqa: PTH110


def _typed(text: str, problem: Problem) -> Dipole:
    """The formula may use the potential's parameters, and `re`."""
    distance = {} if problem.minimum is None else {"re": problem.minimum.r}
    formula = Formula(text, values={**distance, **problem.potential.parameters, **problem.values})
    return Dipole(formula, f"{formula} (in debye)")


def tabulated(r: Floats, d: Floats, description: str) -> Dipole:
    """A quintic spline through the points, which levels off beyond them."""
    from scipy.interpolate import make_interp_spline

    degree = 5 if len(r) >= 10 else 3
    spline = make_interp_spline(r, d, degree)
    within = _interpolation_error(r, d, spline, make_interp_spline(r, d, degree + 2))
    doubt = partial(_doubt, spline, r, within, 2 * np.abs(d).max())
    return Dipole(partial(_levelling_off, spline, r), description, doubt, (float(r[0]), float(r[-1])))


def _levelling_off(spline: "BSpline", r: Floats, x: Floats) -> Floats:
    end = np.clip(x, r[0], r[-1])
    reach = 0.2 * end  # the slope is kept, so that there is no kink, but not for long
    return np.asarray(spline(end) + spline(end, 1) * reach * np.tanh((x - end) / reach))


def _doubt(spline: "BSpline", r: Floats, within: Floats, largest: float, x: Floats) -> Floats:
    """Beyond the points the dipole may lose its slope, keep its curvature, or change by itself over the distance r."""
    end = np.clip(x, r[0], r[-1])
    far = np.abs(x - end)
    beyond = (np.abs(spline(end, 1)) + np.abs(spline(end) / end) + np.abs(spline(end, 2)) * far) * far
    return np.asarray(within[np.clip(np.searchsorted(r, x) - 1, 0, len(r) - 2)] + np.minimum(beyond, largest))


def _interpolation_error(r: Floats, d: Floats, spline: RadialFunction, higher: RadialFunction) -> Floats:
    """For each interval: twice what a spline of higher degree changes, plus 1.5 times the points' scatter.

    The scatter, from rounding or from the calculation that gave them, is how far each inner point lies from the
    polynomial through its eight nearest neighbours. Either can vanish by accident, so the next intervals count too.
    """
    middle = (r[1:] + r[:-1]) / 2
    width = min(9, len(r))
    inner = np.arange(1, len(r) - 1)
    window = np.clip(inner - width // 2, 0, len(r) - width)[:, None] + np.arange(width)
    others = window[window != inner[:, None]].reshape(len(inner), -1)
    x = r[others] - r[inner, None]
    same = np.eye(width - 1, dtype=bool)
    weights = np.where(same, 1.0, x[:, None, :] / (x[:, None, :] - x[:, :, None] + same)).prod(axis=2)
    # Where the points are uneven the polynomial magnifies the scatter, and that is divided out.
    scatter = np.abs((weights * d[others]).sum(axis=1) - d[inner]) / np.sqrt((weights**2).sum(axis=1))
    at_points = np.pad(1.5 * scatter, 1, "edge")
    each = np.pad(2 * np.abs(spline(middle) - higher(middle)) + np.maximum(at_points[1:], at_points[:-1]), 1, "edge")
    return np.asarray(np.maximum.reduce([each[:-2], each[1:-1], each[2:]]))
