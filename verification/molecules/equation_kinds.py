"""Which specifications pose another equation than Schrödinger's on the half-line with one V for every ℓ."""

import math
from collections.abc import Callable, Collection
from contextlib import suppress
from itertools import islice

import numpy as np

from analytic import Formula, ModelError
from analytic.toolkit import TypedPotential, UnknownName
from numerical import toolkit
from numerical.diagnostics import spelled
from numerical.types import Selection
from verification.errors import InputError
from verification.molecules.parameters import Values
from verification.molecules.specification import Specification

_KEYWORDS = ("Q", "energies", "interval")
#: More parameters than an equation has, and a value that stands for one while its formula is only read.
_MOST_PARAMETERS, PLACEHOLDER = 20, 0.5
#: A longer list of ℓ than this is refused for a field anyway.
_MOST_SIGNED = 10_000
#: Where a typed V is searched for poles, in fm, Å or bohr. The steps are 1 % of r.
_RADII = np.geomspace(1e-3, 1e4, 1601)


def is_wave_equation(specification: Specification, ell: Selection = None) -> bool:
    """True for a Q, a window, walls or a field; and in two dimensions if a negative m is among the `ell`."""
    if specification.given.keys() & {*_KEYWORDS}:
        return True
    if str(specification.dimension) != "2":
        return False
    chosen = [] if ell is None else islice(ell, _MOST_SIGNED) if isinstance(ell, Collection) else [ell]
    return any(isinstance(each, int | np.integer) and each < 0 for each in chosen) or has_field(specification)


def has_field(specification: Specification) -> bool:
    """True in two dimensions if V has an m with no value, which does not stand there as a mass does beside ħ."""
    text, stated = specification.V, specification.stated_parameters
    if str(specification.dimension) != "2" or not isinstance(text, str) or "m" in stated:
        return False
    with suppress(ModelError):
        values = stated | unknown_names(lambda more: Formula(text, ("r", "m", "ml"), stated | more, 1.0))
        names = Formula(text, ("r", "m", "ml"), values, 1.0).names
        if "m" in names and "hbar" in names and not names & {"mu", "M"}:
            return TypedPotential(Formula(text, ("r",), values | {"m": "mu"}, 1.0)).misuses_mass
        return bool(names & {"m", "ml"})
    return False


def unknown_names(read: Callable[[Values], object]) -> Values:
    """Placeholders for the names that `read` finds no value for. It is called with those found so far."""
    missing: Values = {}
    for _ in range(_MOST_PARAMETERS):
        try:
            read(missing)
        except UnknownName as refusal:
            if refusal.name in missing:
                raise
            missing[refusal.name] = PLACEHOLDER
        else:
            break
    return missing


def refuse_other_equations(specification: Specification) -> None:
    """For the commands that need Schrödinger's equation with a plain V."""
    where = "works only in levels, verify, check, sweep and thermo"
    if given := [each for each in _KEYWORDS if each in specification.given]:
        raise InputError(f"{spelled(given[0])} {where}; give it to one of those")
    if has_field(specification):
        raise InputError("a V with m in it {where}", "give m a value with {parameters}", where=where)


def check_poles(well: TypedPotential) -> list[str]:
    """Refuse a V that has a pole and no limit. Warn of a pole if levels could lie on both sides of it."""
    if not len(poles := toolkit.find_poles(well, _RADII)):
        return []
    found = toolkit.at_pole("V", float(poles[0]))
    try:
        limit = well.limit
    except ModelError:
        raise InputError(found) from None
    with np.errstate(all="ignore"):
        inside = np.asarray(well(_RADII[poles[0] > _RADII]))
    return [str(found)] if np.fmin.reduce(inside, initial=math.inf) < limit else []
