"""The typed formulas of an equation u″ + Q(r, E) u = 0, as functions."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from analytic import Formula, Potential
from analytic.toolkit import (
    INVERSE,
    INVERSE_SQUARE,
    UnknownName,
    possible_slips,
    sides_of,
    stated_mass,
    statements,
    value_of,
    with_marked_powers,
)
from numerical import toolkit
from numerical.constants import KINETIC
from numerical.diagnostics import spelled
from numerical.types import Floats
from verification.calls import unused
from verification.errors import InputError, caution
from verification.molecules.definition import space_of
from verification.molecules.description import describe
from verification.molecules.equation_kinds import has_field
from verification.molecules.model import is_ready_made, typed_formula
from verification.molecules.parameters import Values, without_units
from verification.molecules.problem import Problem
from verification.molecules.specification import Span, Specification
from verification.molecules.systems import with_unit
from verification.readers.text import plain, shown

#: A function of r, E and ℓ.
Coefficient = Callable[[Any, Any, int], Floats]
#: The names by which a term is known to be the centrifugal one.
_ANGULAR = ("l", "J", "j", "kappa")


@dataclass(frozen=True, eq=False)
class AngularFormula:
    """A formula whose last argument is ℓ. In two dimensions that is m, and beside an m its l is |m|."""

    formula: Formula
    #: The variables that follow l.
    signed: tuple[str, ...]

    def __call__(self, *arguments: Any) -> Floats:
        *others, ell = arguments
        names, copies = self.formula.names, len(self.signed)
        return np.asarray(self.formula(*others, abs(ell) if names & {*self.signed} else ell, *[ell] * copies))

    @property
    def rotates(self) -> bool:
        """True if it depends on ℓ."""
        return bool(self.formula.names & {"l", *self.signed})


@dataclass(frozen=True, eq=False)
class EnergyCondition:
    """A paper's energy: left = right, both in E, n and ℓ. With no left side, the right one is E itself."""

    left: AngularFormula | None
    right: AngularFormula

    @property
    def rotates(self) -> bool:
        """True if it depends on ℓ."""
        return self.right.rotates or (self.left is not None and self.left.rotates)

    def __str__(self) -> str:
        sides = ["E" if self.left is None else str(self.left.formula), str(self.right.formula)]
        (left, _, first), (right, _, second) = (each.partition(" where ") for each in sides)
        parts = dict.fromkeys(part for each in (first, second) if each for part in re.split(r", (?=\S+ = )", each))
        return f"{left} = {right}" + (f" where {', '.join(parts)}" if parts else "")


def has_mass(specification: Specification) -> bool:
    """False for a Q that comes without a reduced mass, which only Schrödinger's equation needs."""
    is_given = specification.name or "mu" in {*specification.given, *specification.stated_parameters}
    return bool(specification.Q is None or is_given or space_of(specification)[0].mu)


def is_function(potential: object) -> bool:
    """True for a Python function V(r)."""
    return is_ready_made(potential) and not isinstance(potential, Potential)


class EquationReader:
    """Reads the formulas of one equation, which share their parameters and their named parts."""

    def __init__(self, specification: Specification, frame: Problem, texts: dict[str, str]) -> None:
        self._specification, self._frame, self._texts = specification, frame, texts
        given = (*specification.stated_parameters, *specification.given)
        self._stated = {name: frame.values[name] for name in given if name in frame.values and name != "dimension"}
        self._values: Values = {}
        for key, text in texts.items():
            for each in statements(sides_of(text)[0][1] if key == "E" else text):
                self._values |= {} if each.name in (None, key, "E") else {str(each.name): each.text}
        implied = {"D", "dimension"} - self._stated.keys() if specification.dimension is None else set()
        self._values |= {name: value for name, value in frame.values.items() if name not in implied}
        self._values |= {name: frame.dimension for name in implied - self._values.keys() if "Q" not in texts}
        self._mu = frame.mu if has_mass(specification) else None
        is_mass = "V" in texts and re.search(r"\bm\b", texts["V"]) and not has_field(specification)
        free = ("m", "ml") if frame.dimension == 2 else ()
        self._signed = tuple(name for name in free if name not in self._values and not (name == "m" and is_mass))
        self._used: set[str] = set()
        self._constants: dict[str, float] = {}
        #: Between walls, Q need not depend on r.
        self.walls_alone = {"r"} if specification.interval is not None else set()

    def _read(self, text: str, variables: Sequence[str], guesses_mass: bool, more: Values | None = None) -> Formula:
        values = self._values | (more or {})
        if guesses_mass:
            formula = typed_formula(text, variables, values, self._specification, self._stated, self._frame.mu)
        else:  # in a relativistic equation M is not the reduced mass
            own = {each.name for each in statements(text)} - self._stated.keys()
            formula = Formula(
                text, variables, {name: each for name, each in values.items() if name not in own}, self._mu
            )
        self._used |= formula.names
        self._constants |= formula.constants
        return formula

    @property
    def numbers(self) -> dict[str, float]:
        """The value of each of the user's parameters that a formula has."""
        return {name: self._constants[name] for name in self._stated if name in self._constants}

    def plain(self, text: str) -> Formula:
        """A function of r."""
        return self._read(text, ("r",), "Q" not in self._texts)

    def angular(
        self, text: str, variables: Sequence[str], guesses_mass: bool, more: Values | None = None
    ) -> AngularFormula:
        """A function of the `variables` and of ℓ."""
        return AngularFormula(self._read(text, (*variables, "l", *self._signed), guesses_mass, more), self._signed)

    def has_m(self, typed: AngularFormula | None) -> bool:
        """True if the formula has the signed m in it."""
        return typed is not None and bool(typed.formula.names & {*self._signed})

    def condition(self, left: str | None, right: str) -> EnergyCondition:
        """One branch of the paper's energy, in which E may have quantum numbers under it."""
        aliases: Values = {}
        while True:
            try:
                read = partial(self.angular, variables=("E", "n"), guesses_mass="Q" not in self._texts, more=aliases)
                one, other = None if left is None else read(left), read(right)
                break
            except UnknownName as refusal:
                if not (found := re.search(r"E(nr?|v|l|m|j|J|kappa|k)+$", refusal.name)) or found[0] in aliases:
                    raise
                aliases[found[0]] = "E"
        if "E" in other.formula.names:
            return EnergyCondition(one or read("0"), other)
        if one is None or str(one.formula).partition(" where ")[0] in ("E", *aliases):
            return EnergyCondition(None, other)
        if "E" not in one.formula.names:
            raise InputError("{E} has no E in it", "write the energy as E, or give a formula for it alone")
        return EnergyCondition(one, other)

    def coefficients(
        self, typed: AngularFormula | None, stand_ins: dict[str, Formula], is_whole: bool
    ) -> tuple[Coefficient, Coefficient | None]:
        """Q, and Q with the stand-ins if there are any. Unless it `is_whole`, the typed formula is V."""
        own = typed or partial(
            _of_r, self._specification.potential if is_function(self._specification.potential) else self._frame.well
        )
        replaced: Coefficient = own
        if "approximate_V" in stand_ins:
            replaced = partial(_of_r, stand_ins["approximate_V"])
        elif typed is not None and stand_ins:
            # Beside ℓ, a k is some other constant than Dirac's κ.
            angular = (
                [*_ANGULAR, *self._signed, *([] if typed.rotates else ["k"])] if "centrifugal" in stand_ins else []
            )
            text, has_term = with_marked_powers(typed.formula, angular, "inverse_r" in stand_ins)
            if is_whole and angular and not has_term:
                raise InputError("{Q} has no term for {centrifugal} to replace", "write it out, as in l(l+1)/r^2")
            variables = ("r", "E", INVERSE_SQUARE, INVERSE, "l", *self._signed)
            replaced = partial(
                _with_stand_ins, AngularFormula(Formula(text, variables, mu=self._mu), self._signed), stand_ins
            )
        if is_whole:
            return own, replaced if stand_ins else None
        schrodinger = partial(_schrodinger, KINETIC / self._frame.mu, self._frame.dimension)
        return partial(schrodinger, own, None), partial(
            schrodinger, replaced, stand_ins.get("centrifugal")
        ) if stand_ins else None

    def span(self, keyword: str, given: Span) -> tuple[float, float] | None:
        """The two ends of `energies` or of `interval`."""
        if given is None:
            return None
        ends = plain(given).split(":") if isinstance(given, str) else [*given] if isinstance(given, Iterable) else []
        if len(ends) == 2 and all(str(each).strip() for each in ends):
            low, high = map(self._end, ends)
            if -math.inf < low < high and (high < math.inf or keyword == "interval"):
                return low, high
        raise InputError(f"{spelled(keyword)} is {shown(str(given))}; give its two ends as A:B, the lower first")

    def _end(self, given: float | str) -> float:
        if str(given).strip().lstrip("-") in ("inf", "∞", "nan"):
            return float(str(given).replace("∞", "inf"))
        text = str(without_units({"": str(given).strip()}, self._frame.system)[""])
        self._read(text, (), False)
        return value_of(text, self._values, self._mu)

    def warn_of_slips(self, is_typed: bool) -> None:
        """Of what a formula may mean otherwise, and of values that nothing uses."""
        for slip in (slip for text in self._texts.values() for slip in possible_slips(sides_of(text)[0][1])):
            caution(slip)
        if is_typed and (idle := [name for name in self._stated if name not in self._used]):
            caution(f"{', '.join(idle)} changes nothing: no potential or formula here has it")
        if "Q" in self._texts and not self._used & {"mu", "hbar"}:
            unused("mu", because="Q is the whole equation, and has no mu in it")
        if "Q" in self._texts and self._frame.dimension != 3 and not self._used & {"D", "dimension", *self._signed}:
            caution(
                "Q is the whole equation, so {dimension} does not shift its ℓ, and sets only the weights in a sum",
                "write the shift into Q",
            )

    def title(self, typed: AngularFormula | None, main: str) -> str:
        """The equation and its constants, in words."""
        frame = self._frame
        if typed is None and not is_function(self._specification.potential):
            return describe(frame)
        constants = [f"{name} = {value:.10g}" for name, value in self.numbers.items()]
        if main == "V" or "mu" in self._used:
            constants.append(with_unit(f"μ = {stated_mass(frame.mu):.10g}", "u" if frame.system.mu is None else ""))
        constants += [frame.system.meaning, *([f"{frame.dimension} dimensions"] if frame.dimension != 3 else [])]
        return f"{'the equation u″ + Q u = 0' if main == 'Q' else 'the typed potential'}: {', '.join(constants)}"


def _of_r(function: Any, r: Any, _energy: Any, _ell: int) -> Floats:
    return toolkit.sample(function, np.ravel(r)).reshape(np.shape(r))


def _with_stand_ins(marked: AngularFormula, stand_ins: dict[str, Formula], r: Any, energy: Any, ell: int) -> Floats:
    square, inverse = (stand_ins[key](r) if key in stand_ins else 0.0 for key in ("centrifugal", "inverse_r"))
    return marked(r, energy, square, inverse, ell)


def _schrodinger(
    kinetic: float, dimension: int, V: Coefficient, stand_in: Formula | None, r: Any, energy: Any, ell: int
) -> Floats:
    shifted = abs(ell) + (dimension - 3) / 2
    rotation = shifted * (shifted + 1)
    barrier = rotation and rotation * (stand_in(r) if stand_in else 1 / (r * r))
    return np.asarray(energy / kinetic - (V(r, 0.0, ell) / kinetic + barrier))
