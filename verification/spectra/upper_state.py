"""The upper electronic state of a band system, and where it lies."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from analytic import APPROXIMATIONS
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import audience
from verification.errors import InputError
from verification.molecules.curves.curve import Curve
from verification.molecules.curves.reading import read_curve
from verification.molecules.definition import define, read_files
from verification.molecules.molecule import Molecule, ground_state
from verification.molecules.problem import Problem
from verification.molecules.species import Species
from verification.molecules.specification import CURVE, Specification
from verification.readers.arrays import as_file
from verification.readers.inputs import TableInMemory
from verification.readers.units import ENERGY, quantity
from verification.spectra.methods import Method, choose_method
from verification.types import FilePath, TableSource

#: Two reduced masses that differ by less than this part are the same one, rounded differently.
_SAME_MASS = 1e-3
#: In eV. Two minima that differ by less have each been put at zero, which says nothing of Te.
_SAME_ZERO = 0.01
#: What describes the upper state's table. Three things have keywords, and the rest need a TOML file.
_KEYWORDS = {name: f"the upper state's TOML key {name}" for name in CURVE} | {
    "curve": "upper",
    "curve_units": "upper_units",
    "columns": "upper_columns",
    "asymptote": "upper_asymptote",
}


def _is_table(given: FilePath) -> bool:
    """True if `given` is a file, but not a TOML one."""
    path = Path(given)
    return path.suffix.lower() != ".toml" and (bool(path.suffix) or path.is_file())


def upper_state(
    given: Molecule | Curve | TableSource | None,
    lower: Problem,
    units: str | Sequence[str] | None,
    columns: str | Sequence[int | str] | None,
    asymptote: float | None,
) -> Problem | None:
    """The upper electronic state, or None if none is given.

    It has the lower state's reduced mass: a file may leave that out. The last three arguments describe a table.
    """
    if isinstance(given, Collection):
        given = as_file(given, "the upper curve")
    if isinstance(given, TableInMemory) or (isinstance(given, str | PathLike) and _is_table(given)):
        with audience(renamed=_KEYWORDS):
            given = read_curve(given, units or lower.specification.curve_units, columns=columns, asymptote=asymptote)
    elif any(each is not None for each in (units, columns, asymptote)):
        raise InputError("{upper_units}, {upper_columns} and {upper_asymptote} describe a table", "give one as {upper}")
    if isinstance(given, Curve):
        return replace(define(Specification(curve=given, mu=lower.mu)), species=Species(Path(given.source).stem))
    if given is None:
        return None
    state = ground_state(given) if isinstance(given, Molecule) else _named(read_files(Specification(given)), lower.mu)
    if abs(state.mu / lower.mu - 1) > _SAME_MASS:
        raise InputError(
            f"the upper state's reduced mass is {state.mu:.6g} u and the lower one's {lower.mu:.6g} u; "
            "they are states of one molecule, so leave mu out of the upper state's file, or make them agree"
        )
    return state


def _named(specification: Specification, mu: float) -> Problem:
    try:
        return define(specification)
    except InputError:
        return define(specification.overlaid(mu=mu))


def upper_method(upper: Problem, named: str | None, lower: Method) -> Method:
    """The upper state's method: the one named, or its own closed form, or the lower state's approximation."""
    follows = not upper.form_spec.is_chosen and lower.name in APPROXIMATIONS
    method = choose_method(upper, named or (lower.name if follows else None))
    if type(method) is not type(lower):
        raise InputError(
            "the lower state's levels are by {lower} and the upper one's by {higher}, whose wavefunctions do not mix",
            "give one {method} for both",
            lower=lower.title,
            higher=method.title,
        )
    return method


def term_energy(upper: Problem, lower: Problem, Te: float | str | None) -> tuple[float | None, list[str]]:
    """What to add to the upper levels to count them from the lower potential's zero, in eV, and notes on it."""
    (upper_bottom, upper_zero), (lower_bottom, lower_zero) = _bottom(upper), _bottom(lower)
    if Te is not None:
        zero = Te in (0, "0")
        return (0.0 if zero else quantity(Te, "Te", ENERGY, "cm-1") * EV_PER_CM1) + lower_bottom - upper_bottom, []
    own = upper_zero + upper_bottom - lower_zero - lower_bottom
    if own > _SAME_ZERO and type(upper.potential) is type(lower.potential):
        note = f"the two potentials are taken to share their zero of energy, so Te = {own / EV_PER_CM1:.3f} cm⁻¹"
        return upper_zero - lower_zero, [f"{note}; --Te gives another"]
    return None, []


def _bottom(state: Problem) -> tuple[float, float]:
    """The minimum on the scale of the levels, and that scale's zero on the user's."""
    return (0.0 if state.minimum is None else state.minimum.energy), state.potential.zero


def require_allowed(upper: Problem, lower: Problem) -> None:
    """Refuse a transition dipole between states that symmetry gives none."""
    a, b = upper.state, lower.state
    if upper.term and lower.term and ({a.reflection, b.reflection} == {"+", "-"} or a.parity == b.parity != ""):
        raise InputError(
            "symmetry forbids a dipole transition from {b} to {a}", "check the states", "leave out {dipole}", b=b, a=a
        )
