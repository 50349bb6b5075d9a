"""A formula as a list of steps, which runs on doubles or in any other arithmetic."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number, as_fraction, exact, kinetic, stated_mass
from analytic.errors import ModelError
from analytic.formulas.guarded import guarded
from analytic.formulas.special import Function
from analytic.formulas.tokens import refusal
from analytic.formulas.tree import Node
from analytic.formulas.vocabulary import ERROR_FUNCTIONS, RECIPROCALS
from analytic.formulas.wide import WIDE_FUNCTIONS, WideFloats

#: No potential has a higher power.
MAX_POWER = 1000
#: Past this size, or below one over it, a double may have overflowed or lost digits.
_HUGE = 1e300
#: In bits. Longer fractions come only of powers of powers, and would take without end.
_LONGEST_FRACTION = 10_000

_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
    "abs": operator.abs,
}


@dataclass(frozen=True)
class Instruction:
    """An operation or a function on earlier steps; or with no operands, a "number", "whole", "given" or "name"."""

    action: str
    operands: tuple[int, ...] = ()
    text: str = ""


class Program:
    """The steps of one formula. Each distinct step stands once, and constant ones are computed once."""

    def __init__(self, variables: Sequence[str], mu: float | None, functions: Mapping[str, Function]) -> None:
        self._mu, self._count, self._functions = mu, len(variables), functions
        self._steps = [Instruction("name", text=name) for name in variables]
        #: The value in doubles of each step; None where it depends on a variable.
        self._doubles: list[Number] = [None] * len(variables)
        self._positions = {step: k for k, step in enumerate(self._steps)}
        self._given: dict[str, float] = {}
        #: The step whose value is the formula's.
        self.result = 0

    def add(self, node: Node, named: Mapping[str, int], formula: str) -> int:
        """Add the steps of a tree, and return the last. `named` has the step of each quantity defined so far."""
        if node.kind == "name" and node.text in named:
            return named[node.text]
        if node.operands:
            operands = [self.add(each, named, formula) for each in node.operands]
            if node.kind == "^" and (power := self._doubles[operands[1]]) is not None:
                if abs(power) > MAX_POWER:
                    raise refusal(formula, node.place, f"a power of {power:.3g} is absurd; the limit is {MAX_POWER}")
                # A negative base has a real whole power in every arithmetic.
                if power == round(power) == self.fraction(operands[1]):
                    operands[1] = self._put("whole", text=str(round(power)))
            elif node.kind == "^":
                _require_plain_base(node, formula)
            position = self._operation(node.text or node.kind, *operands)
        else:
            position = self._put(node.kind, text=node.text)
        if (value := self._doubles[position]) is not None and not np.isfinite(value):
            problem = "is not a real number" if np.isnan(value) else "is infinite, or too large for a double"
            raise refusal(formula, node.place, f"this part {problem}; check it, and the values of its parameters")
        return position

    def constant(self, position: int) -> float | None:
        """A step's value, unless it depends on a variable."""
        value: float | None = self._doubles[position]
        return value

    def given(self, name: str, value: float) -> int:
        """Add the step of a parameter that has more digits than its double, and return it."""
        self._given[name] = value
        return self._put("given", text=name)

    def fraction(self, position: int) -> Fraction | None:
        """A constant step's exact value, if the four operations and squares and cubes make it from fractions."""
        known, needed = dict[int, Fraction | None](), self._needed_for(position)
        for k, step in ((k, self._steps[k]) for k in needed):
            operands = [known.get(each) for each in step.operands]
            if step.action == "given":
                known[k] = as_fraction(self._given[step.text])
            elif step.action in ("number", "whole") and (self._doubles[k] or not Decimal(step.text)):
                known[k] = Fraction(Decimal(step.text))
            elif step.action in _OPERATORS and None not in operands and np.isfinite(self._doubles[k]):
                is_fraction = {"^": operands[-1] in range(4), "/": bool(operands[-1])}.get(step.action, True)
                value = _OPERATORS[step.action](*operands) if is_fraction else None
                known[k] = value if value is None or value.denominator.bit_length() < _LONGEST_FRACTION else None
        return known.get(position)

    def _operation(self, action: str, *operands: int) -> int:
        if action in RECIPROCALS:
            return self._put("/", self._put("whole", text="1"), self._put(RECIPROCALS[action], *operands))
        if action == "tan":
            return self._put("/", self._put("sin", *operands), self._put("cos", *operands))
        if action in ("+", "-") and (position := self._without_cancellation(action, *operands)) is not None:
            return position
        return self._put("log" if action == "ln" else action, *operands)

    def _without_cancellation(self, sign: str, left: int, right: int) -> int | None:
        """a·f(x) ± b as a·(f(x) − 1) + (a ± b), where f is exp or cosh and a ± b nearly cancels: as in 1 − exp(−x)."""
        for varying, fixed in ((left, right), (right, left)):
            step, factor = self._steps[varying], self._put("number", text="1")
            if step.action == "*" and self._doubles[step.operands[0]] is not None:
                factor, step = step.operands[0], self._steps[step.operands[1]]
            if step.action not in ("exp", "cosh") or self._doubles[fixed] is None:
                continue
            rest = self._put(sign, *((factor, fixed) if varying == left else (fixed, factor)))
            if abs(self._doubles[rest]) < abs(self._doubles[factor]) / 2:
                small = self._put("*", factor, self._less_one(step))
                return self._put(sign if varying == right else "+", rest, small)
        return None

    def _less_one(self, step: Instruction) -> int:
        if step.action == "exp":
            return self._put("expm1", *step.operands)
        two = self._put("whole", text="2")
        return self._put("*", two, self._put("^", self._put("sinh", self._put("/", *step.operands, two)), two))

    def _put(self, action: str, *operands: int, text: str = "") -> int:
        step = Instruction(action, operands, text)
        if step not in self._positions:
            self._positions[step] = len(self._steps)
            self._steps.append(step)
            with np.errstate(all="ignore"):
                self._doubles.append(self._constant(step, self._doubles, DOUBLE))
        return self._positions[step]

    def _constant(self, step: Instruction, earlier: Sequence[Number], ctx: Context) -> Number:
        if step.operands:
            operands = [earlier[k] for k in step.operands]
            return None if any(each is None for each in operands) else self._function(step.action, ctx)(*operands)
        if step.action == "given":
            return exact(self._given[step.text], ctx) * ctx.mpf("1")
        if step.action != "name":
            return int(step.text) if step.action == "whole" else ctx.mpf(step.text)
        if step.text == "pi":
            return ctx.pi * ctx.mpf("1")
        assert self._mu is not None
        mass = exact(stated_mass(self._mu), ctx) * ctx.mpf("1")
        return mass if step.text == "mu" else ctx.sqrt(2 * mass * kinetic(self._mu, ctx))

    def _function(self, action: str, ctx: Context) -> Callable[..., Any]:
        own = self._functions.get(action)
        return _function(action, ctx) if own is None else partial(_without_wide_floats, own, ctx)

    def bound(self, ctx: Context) -> tuple[list[Number], list[tuple[int, Instruction]]]:
        """The constant steps' values in an arithmetic, and the steps that are left to do."""
        values: list[Number] = [None] * self._count
        for step in self._steps[self._count :]:
            values.append(self._constant(step, values, ctx))
        needed = self._needed_for(self.result)
        return values, [(k, self._steps[k]) for k in needed if values[k] is None and k >= self._count]

    def _needed_for(self, position: int) -> list[int]:
        needed = {position}
        for k in reversed(range(position + 1)):
            needed.update(self._steps[k].operands if k in needed else ())
        return sorted(needed)

    def __call__(self, arguments: Sequence[Number], ctx: Context) -> Number:
        """The formula's value, or NaN where it is not real."""
        if ctx is not DOUBLE:
            return self._run(arguments, ctx, None)[self.result]
        arrays = [np.asarray(each, dtype=np.float64) for each in arguments]
        with np.errstate(all="ignore"):
            constants, plan = self._in_doubles
            steps = [*arrays, *constants]
            for k, function, left, others in plan:
                if len(others) == 1:  # by far the commonest, and so spelled out
                    steps[k] = function(steps[left], steps[others[0]])
                else:
                    steps[k] = function(steps[left], *map(steps.__getitem__, others))
            values = steps[self.result]
            if np.shape(values) != np.broadcast(*arrays).shape:
                values = np.broadcast_arrays(values, *arrays)[0]
            if not self._divisors and np.isfinite(values).all():
                return values
            return self._without_overflow(values, arrays, steps)

    def _without_overflow(self, values: Number, arrays: Sequence[Number], steps: Sequence[Number]) -> Number:
        """`values`, computed again in `WideFloats` numbers wherever one of the `steps` may have overflowed."""
        doubtful = ~np.isfinite(values)
        for k in self._divisors:  # an overflow in these would give a finite but wrong result
            size = np.abs(steps[k])
            doubtful |= (size > _HUGE) | (size < 1 / _HUGE)
        if not doubtful.any():
            return values
        values, wide = np.array(values), [WideFloats(each[doubtful]) for each in np.broadcast_arrays(*arrays)]
        again = self._run(wide, DOUBLE, WIDE_FUNCTIONS)[self.result].double()
        values[doubtful] = np.where(np.isnan(again), values[doubtful], again)
        return values

    @cached_property
    def _in_doubles(self) -> tuple[list[Number], list[tuple[int, Callable[..., Any], int, tuple[int, ...]]]]:
        """The constants, and each step that is left with its function, its first operand and the others."""
        constants, steps = self.bound(DOUBLE)
        plan = [(k, self._function(step.action, DOUBLE), step.operands[0], step.operands[1:]) for k, step in steps]
        return constants[self._count :], plan

    @cached_property
    def _divisors(self) -> list[int]:
        """The varying steps that are divided by, or raised to a power that is not a positive whole number."""
        steps = [step for _, step in _bound(self, DOUBLE)[1]]
        found = {step.operands[1] for step in steps if step.action == "/"}
        for base, power in (step.operands for step in steps if step.action == "^"):
            if self._steps[power].action != "whole" or self._doubles[power] < 0:
                found.add(base)
        return [k for k in found if self._doubles[k] is None and k >= self._count]

    def _run(self, arguments: Sequence[Number], ctx: Context, functions: Mapping[str, Any] | None) -> list[Number]:
        constants, steps = _bound(self, ctx)
        values = [*arguments, *constants[self._count :]]
        for k, step in steps:
            function = (functions and functions.get(step.action)) or self._function(step.action, ctx)
            values[k] = function(*[values[each] for each in step.operands])
        return values


def _require_plain_base(power: Node, formula: str) -> None:
    """De^(−αr), whose exponent varies, is far likelier D times an exponential than a power of De."""
    name = power.operands[0].text
    if power.operands[0].kind == "name" and name.endswith("e") and re.search(r"[^\W_]e\s*$", formula[: power.place]):
        problem = f"this may be {name[:-1]} times an exponential, or a power of {name}"
        raise refusal(formula, power.operands[0].place, f"{problem}; write exp(…), or ({name})^")


def _without_wide_floats(function: Function, ctx: Context, *operands: Number) -> Number:
    """A function that is not the arithmetic's own, and so knows no `WideFloats`."""
    if not any(isinstance(each, WideFloats) for each in operands):
        return function(ctx, *operands)
    return WideFloats(function(ctx, *(each.double() if isinstance(each, WideFloats) else each for each in operands)))


def _error_function(name: str, x: Number) -> Number:
    """In the arithmetics that lack it."""
    from scipy import special

    if isinstance(x, WideFloats):
        return WideFloats(getattr(special, name)(x.double()))
    if not isinstance(x, int | float | np.ndarray):
        raise ModelError(f"a formula with {name} in it cannot be expanded in a series; take the solver's levels")
    return getattr(special, name)(x)


def _function(action: str, ctx: Context) -> Callable[..., Any]:
    if action in ERROR_FUNCTIONS and not hasattr(ctx, action):
        return partial(_error_function, action)
    function: Callable[..., Any] = _OPERATORS.get(action) or getattr(ctx, action)
    return guarded(action, function, ctx) if hasattr(ctx, "mag") else function


def _bound(program: Program, ctx: Context) -> tuple[list[Number], list[tuple[int, Instruction]]]:
    return _bound_at(program, ctx, getattr(ctx, "prec", 0))


@lru_cache(maxsize=64)
def _bound_at(program: Program, ctx: Context, _precision: int) -> tuple[list[Number], list[tuple[int, Instruction]]]:
    """A user's mpmath context may change its precision between calls, so that is part of the key."""
    return program.bound(ctx)
