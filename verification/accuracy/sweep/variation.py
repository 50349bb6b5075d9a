"""The parameter that a sweep varies, its values, and the problem at each."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Self

from analytic import Formula, Potential
from analytic.toolkit import stated_mass
from numerical.diagnostics import Audience, current_audience
from verification.calls import call
from verification.errors import REFUSALS, InputError, listed
from verification.molecules.building import parameter_names
from verification.molecules.definition import define
from verification.molecules.parameters import ANHARMONIC, finite, read_parameters
from verification.molecules.presets import has_depth_and_distance
from verification.molecules.problem import FormulaConvention, Problem
from verification.molecules.specification import Specification
from verification.pickling import PickledWhole
from verification.readers.text import plain, shown

#: Text such as "delta=0.1:0.6:6", or the values by the parameter's name.
Varied = str | Mapping[str, float | str | Iterable[float | str]]
#: Far more than a figure can show, and minutes of work for a light molecule.
MOST_VALUES = 10_000
_HOW = "give it as NAME=A,B,C or NAME=START:STOP:COUNT, such as delta=0.1:0.6:6"
#: Numbers, a space and a unit.
_AMOUNT = re.compile(r"\s*([-+0-9.eE:]+)\s+((?:1/|/)?[^\W\d].*?)\s*")


def read_values(given: Varied) -> tuple[str, tuple[float, ...], str]:
    """The parameter's name as the user wrote it, its distinct values in their order, and their unit if one is given."""
    if isinstance(given, str) and given.count("=") == 1:
        given = dict([given.split("=")])
    if not (isinstance(given, Mapping) and len(given) == 1):
        raise InputError("{vary} takes one parameter and its values", _HOW)
    ((name, values),) = given.items()
    items = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    parts = [part for item in items for part in (plain(item).split(",") if isinstance(item, str) else [item])]
    amounts = [_AMOUNT.fullmatch(part) if isinstance(part, str) else None for part in parts]
    if len(units := {each[2] for each in amounts if each}) > 1 or (units and not amounts[-1]):
        raise InputError("the values of {vary} are not all in one unit", "write it after the last, as in 0.7,0.8 bohr")
    numbers = (amount[1] if amount else part for part, amount in zip(parts, amounts, strict=True))
    found = [value for part in numbers for value in _values_in(part, str(name).strip())]
    if not 0 < len(found) <= MOST_VALUES:
        raise InputError("{vary} has {count:,} values", "give 1 to {most:,}", count=len(found), most=MOST_VALUES)
    return str(name).strip(), tuple(dict.fromkeys(found)), "".join(units)


def _values_in(part: Any, name: str) -> list[float]:
    """One number, or those of START:STOP:COUNT. They are worked out in decimals, so that 0.3 is 0.3."""
    if not (isinstance(part, str) and ":" in part):
        return [finite(part, f"a value of {name}")]
    *ends, count = part.split(":")
    if len(ends) != 2 or not re.fullmatch(r"\s*[0-9]{1,9}\s*", count) or not 2 <= int(count) <= MOST_VALUES:
        raise InputError(
            "the range {part} does not end in a number of values from 2 to {most:,}",
            _HOW,
            part=shown(part),
            most=MOST_VALUES,
        )
    start, stop = (Decimal(repr(finite(each, f"an end of the range of {name}"))) for each in ends)
    return [float(start + (stop - start) * k / (int(count) - 1)) for k in range(int(count))]


@dataclass(frozen=True, eq=False)
class Variation(PickledWhole):
    """Poses the problem at any value, as if the user had set the parameter to it."""

    #: With its files read.
    specification: Specification
    #: As the user wrote it.
    name: str
    values: tuple[float, ...]
    #: Of the values; empty for the parameter's usual one.
    unit: str = ""
    #: How a typed energy is read, and whether it has the dimension in it.
    convention: FormulaConvention = field(default_factory=FormulaConvention)
    has_dimension: bool = False
    #: True where the parameter is a typed energy's symbol for the reduced mass.
    is_mass: bool = False
    #: The user, for the wording of messages in any thread or process.
    listener: Audience = field(default_factory=current_audience)

    @property
    def key(self) -> str:
        """The parameter's one spelling."""
        (key,) = read_parameters({self.name: 0})
        return next((keyword for keyword, name in ANHARMONIC.items() if name == key), key)

    @contextmanager
    def trial(self) -> Iterator[list[Warning]]:
        """For the work on one value. Its warnings are not given, but collected in the list."""
        held: list[Warning] = []
        with call((), **vars(replace(self.listener, held=held))):
            yield held

    def at(self, value: float) -> Problem:
        """The problem at one value."""
        key, given = self.key, self.specification
        amount = f"{value!r} {self.unit}" if self.unit else value
        if isinstance(given.potential, Potential) and key in given.potential.parameters:
            changes: dict[str, Any] = {key: finite(amount, key)}
            given = replace(given, potential=replace(given.potential, **changes))
        elif key in ANHARMONIC:
            given = given.overlaid(**{key: amount})
        else:
            given = given.overlaid(parameters={key: amount}, mu=amount if self.is_mass else None)
        problem = define(given)
        has_dimension = self.has_dimension or problem.form_spec.has_dimension
        form_spec = replace(problem.form_spec, convention=self.convention, has_dimension=has_dimension)
        return replace(problem, form_spec=form_spec)

    def read_like(self, problem: Problem, value: float) -> Self:
        """The same, with a typed energy read at every value as it is in `problem`, which belongs to `value`."""
        posed, spec = self.at(value), problem.form_spec
        has_other_mass = problem.mu != posed.mu
        symbols = {"mu": stated_mass(problem.mu)} if has_other_mass else {}
        symbols |= {"dimension": problem.dimension} if problem.dimension != posed.dimension else {}
        return replace(
            self,
            specification=self.specification.overlaid(**symbols),
            convention=replace(spec.convention, claim=None),  # a claim holds the parameters of its own value
            has_dimension=spec.has_dimension,
            is_mass=has_other_mass and self.key in ("m", "M"),
        )

    def followers(self, value: float) -> list[str]:
        """The potential's other parameters that change with this one near `value`. Refuses one that changes nothing."""
        problem = self.at(value)
        try:
            before, after = _numbers(problem), _numbers(self.at(value * 1.001 or 0.001))
        except REFUSALS:  # so it counts
            return []
        if before == after:
            names = listed([name for name in parameter_names(problem) if name != self.key], 20)
            cause = "{name} is no parameter of the potential or of its closed form"
            raise InputError(cause, "give {vary} one of {names}; mu is the reduced mass", name=self.name, names=names)
        return [name for name in problem.well.parameters if name != self.key and before[name] != after.get(name)]


def _numbers(problem: Problem) -> dict[str, float]:
    """All that the two ladders depend on."""
    typed = (each for each in vars(problem.form_spec).values() if isinstance(each, Formula))
    return {name: value for each in typed for name, value in each.constants.items()} | {
        "mu": problem.mu,
        **problem.well.parameters,
    }


def unit_of(key: str, problem: Problem) -> str:
    """A parameter's unit, where that is known."""
    system = problem.system
    units = {"mu": "u" if system.mu is None else ""}
    if has_depth_and_distance(type(problem.well)):
        units |= {"De": system.energy, "D0": system.energy, "re": system.length}
        units |= dict.fromkeys(("omega", *ANHARMONIC), system.fine)
        units |= (
            {"alpha": system.length and f"{system.length}⁻¹"} if problem.well.stiffness_parameter == "alpha" else {}
        )
    return units.get(key, "")
