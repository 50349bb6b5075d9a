"""The named numbers of a problem: how they are read, and what they come to."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from analytic.toolkit import RoundedFloat, canonical, rounded, value_of
from verification.errors import InputError
from verification.molecules.systems import UnitSystem
from verification.readers.text import number, shown
from verification.readers.units import ENERGY, INVERSE_LENGTH, LENGTH

Values = dict[str, float | str]
Parameters = str | Mapping[str, float | str] | Iterable[str]

#: A well takes one constant of each group.
WELL_CONSTANTS = (("De", "D0"), ("re",), ("omega", "alpha", "alpha_re"))
#: The constants that only a matched potential has, and their names among the parameters.
ANHARMONIC = {key: canonical(key) for key in ("omega_chi", "alpha_e")}
#: A comma that a new "name =" follows. Others are left for the value's reader to refuse.
_SEPARATOR = re.compile(r"\s*(?:[,;\n]\s*|\s)(?=[^\W\d][\w{}'′]*\s*=|\\\w+\s*=|$)")
#: A number and its unit. A power of Å after that, as dispersion coefficients have, needs no converting.
_AMOUNT = re.compile(r"([+-]?[0-9.]+(?:[eE][+-]?[0-9]+)?)\s+(\S.*?)(?:[ ·*]+(?:Å|A|angstrom)\^?[0-9⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")


class MissingParameters(InputError):
    """A potential lacks the values of `names`."""

    names: tuple[str, ...] = ()


def finite(value: Any, name: str) -> float:
    """A number of either sign, given as one or as text. It remembers any digits that a double lacks."""
    amount = number(value.strip()) if isinstance(value, str) else value
    try:
        if amount is not None and not isinstance(amount, bool) and math.isfinite(amount):
            if isinstance(amount, Decimal | Fraction | int):
                return rounded(float(amount), Decimal(amount) if isinstance(amount, int) else amount)
            return amount if isinstance(amount, RoundedFloat) else float(amount)
    except (TypeError, OverflowError):
        pass
    raise InputError(f"{name} is {shown(str(value))}; give a finite number, with a decimal point and no unit")


def read_parameters(given: Parameters) -> Values:
    """From a mapping, or from text such as "Z=1,delta=0.1". A value stays text if it is a formula or has a unit."""
    pairs: list[tuple[str, Any]] = []
    if isinstance(given, Mapping):
        pairs += [(str(name), value) for name, value in given.items()]
    else:
        texts = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
        for part in (part for text in texts for part in _SEPARATOR.split(str(text).strip()) if part):
            name, sign, value = part.partition("=")
            if not (sign and value.strip()):
                raise InputError("{parameters} has {part}", "give name=value, as in Z=1,delta=0.1", part=shown(part))
            pairs.append((name, value.strip()))
    values: Values = {}
    for name, value in pairs:
        key = canonical(re.sub("[·*]", "", name)).replace("alphare", "alpha_re")
        if not key.replace("'", "").isidentifier() or key in values:
            raise InputError(f"the parameter {shown(name)} is given twice, or is not a name; write it as delta=0.1")
        is_number = isinstance(value, Real) or not isinstance(value, str) or re.fullmatch(r"[+-]?[0-9.,]+", value)
        values[key] = finite(value, key) if is_number else value
    return values


def without_units(values: Values, system: UnitSystem) -> Values:
    """With each value such as "38267 cm-1" in eV, Å or 1/Å. A word that names a parameter is not a unit."""
    converted = dict(values)
    for name, value in values.items():
        if system.molecular and (parts := _AMOUNT.fullmatch(str(value))) and canonical(parts[2]) not in values:
            kinds = {"De": [ENERGY], "re": [LENGTH]}.get(name, [ENERGY, LENGTH, INVERSE_LENGTH])
            units = [(kind, unit) for kind in kinds if (unit := kind.find(parts[2]))]
            if len(units) > 1:
                raise InputError(f"the unit of {name}, {shown(parts[2])}, has two meanings; write hartree or bohr")
            for kind, unit in units:
                converted[name] = kind.converted(finite(parts[1], name), unit)
    return converted


def evaluated(name: str, values: Mapping[str, float | str], mu: float) -> float:
    """The number that a parameter comes to, which may be a formula in the others."""
    value = values[name]
    return value_of(name, values, mu) if isinstance(value, str) else value
