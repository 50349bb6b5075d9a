"""A paper's Z(β) in closed form: whether it is the sum or the integral it is said to be, and its error."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from analytic import Formula
from analytic.toolkit import precise_context, statements
from numerical.constants import EPSILON
from numerical.diagnostics import muted
from numerical.types import Floats
from verification.errors import REFUSALS, InputError, InputWarning, note
from verification.molecules.model import typed_formula
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem
from verification.readers.temperatures import Temperatures
from verification.referee.sum_limit import possible_limits
from verification.render.data import records
from verification.render.document import Block, Column, Heading, Table, notes_column
from verification.render.phrases import off
from verification.spectra.closed_forms import closed_form
from verification.spectra.methods import ClosedForm
from verification.thermodynamics.functions import InternalFunctions, internal
from verification.thermodynamics.shortcuts import DIRECT, SUMS, sum_name, sum_title
from verification.thermodynamics.summation import EXACT, Motion, Summation
from verification.thermodynamics.table import temperature_column
from verification.thermodynamics.temperatures import temperatures_for

#: Z is right if its logarithm is within this of the sum's. Our integrals are good to 1e-12, and the derivatives in
#: the Euler–Maclaurin formula to 1e-7.
_RIGHT = 1e-6
#: Z is judged at these kT, in units of the first step of the ladder: from where one level counts to where all do.
_KT = np.array([0.5, 1.5, 5, 15, 50])
#: What papers call the limit.
_LIMIT_NAMES = ("lambda", "nmax", "Nmax", "vmax", "numax")
#: The digits that Z is computed with, because a difference of two erf loses many. Each 2.3 of β·|E| may cost one more.
_DIGITS, _MOST_DIGITS = 30, 1000
#: The temperatures of a gas's table, unless the user gives some.
_DEFAULT_T = (300.0, 1000.0, 3000.0)


@dataclass(frozen=True, eq=False)
class PrintedSum:
    """The verdict on a printed Z, and its functions beside those of the direct sum over the exact ℓ = 0 levels."""

    system: UnitSystem
    formula: Formula
    passed: bool
    #: The sum that it is, or that it is said to be; and the limit of that sum.
    way: str
    limit: float | None
    #: Where it lies furthest from that sum: the temperature, and the logarithm of their ratio.
    worst: tuple[float, float]
    T: Floats
    ln_Z: Floats
    C_per_k: Floats
    exact: InternalFunctions

    @property
    def _percent(self) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(100 * np.expm1(self.ln_Z + self.exact.F / (self.system.boltzmann * self.T)))

    def findings(self) -> list[str]:
        """The verdict, and the cost at the first, the middle and the last temperature."""
        rows = np.argsort(self.T)[np.unique([0, len(self.T) // 2, len(self.T) - 1])]
        costs = "; ".join(self._cost(k) for k in rows)
        return [self._verdict(), f"Against the direct sum over the exact ℓ = 0 levels: {costs}."]

    def _verdict(self) -> str:
        claim, (T, gap) = f"{sum_title(self.way, self.limit)} over the closed form's ℓ = 0 ladder", self.worst
        if self.passed:
            return f"Right. The printed Z is {claim}, to {max(abs(gap), EPSILON):.0e}."
        with np.errstate(over="ignore"):
            miss = f"at {self.system.temperature(float(f'{T:.3g}'))} it is {_off(100 * np.expm1(gap))}"
        limits = ", whatever its upper limit. Against that up to the last level," if self.limit is None else ":"
        return f"WRONG. The printed Z is not {claim}{limits} {miss}."

    def _cost(self, k: int) -> str:
        text = f"at {self.system.temperature(self.T[k])} Z is {_off(self._percent[k])}"
        if np.isnan(self.ln_Z[k]):
            return text
        return f"{text} and C/k is {self.C_per_k[k]:.3g} in place of {self.exact.C_per_k[k]:.3g}"

    def table(self) -> Table:
        """`printed_Z.csv`."""
        return Table(
            [
                temperature_column(self.T, self.system),
                Column("printed_ln_Z", self.ln_Z, ".6g"),
                Column("Z_error_percent", self._percent, "+.3g"),
                Column("printed_C_per_k", self.C_per_k, ".4g"),
                Column("exact_C_per_k", self.exact.C_per_k, ".4g"),
                notes_column(
                    (np.isnan(self.ln_Z), "the printed Z is not a positive number here"),
                    (np.isinf(self._percent), "the error in Z is too large for a double"),
                ),
            ]
        )

    def section(self) -> list[Block]:
        """The report's section on the printed Z."""
        return [Heading("The printed partition function"), f"Z(β) = {self.formula}", self.table()]

    def summary(self) -> dict[str, Any]:
        """The printed Z's entry in `summary.json`."""
        said = {"passed": self.passed, "formula": str(self.formula), "sum": self.way, "sum_limit": self.limit}
        return said | {"cost": records(self.table())}


def _off(percent: float) -> str:
    if np.isnan(percent):
        return "not a positive number"
    return off(percent) if percent < 1e6 else "over 10,000 times too high"


def check_printed_sum(
    problem: Problem, text: str, way: str | None, limit: float | None, T: Temperatures | None, tolerance_cm1: float
) -> PrintedSum:
    """Hold the formula against the sum `way`, or if none was named against each in turn."""
    formula, own = _formula(problem, text, limit), ClosedForm("own", closed_form(problem))
    note(f"Z(β) = {formula}", "read as")
    limit = limit or _named_limit(problem, formula)
    lowest, second = own.form.evaluate([0, 1], 0)[0]
    kT, size = _KT * abs(second - lowest), abs(lowest) + abs(second - lowest) * (1 + (limit or 0))
    if not kT[0] > 0:
        raise InputError("the closed form has no two levels at ℓ = 0 to sum", "check {E}", "leave out {Z}")
    trial = _PrintedValues(problem, own, kT, _functions(formula, kT, size)[0])
    ways = ["integral", *(each for each in SUMS if each != "integral")] if way is None else [sum_name(way)]
    found = next(trial.fitting(ways, limit), None)
    way, limit = found or (ways[0], limit)
    gap = trial.gap(way, limit)
    k = int(np.argmax(np.nan_to_num(np.abs(gap), nan=np.inf)))
    worst = float(kT[k] / problem.system.boltzmann), float(gap[k])

    shown = temperatures_for(problem, _DEFAULT_T if T is None and problem.system.molecular else T)
    sums = Summation(problem, shown, tolerance_cm1=tolerance_cm1)
    exact = internal(sums.partition(EXACT, DIRECT, Motion.VIBRATION), sums.kT)
    functions = _functions(formula, sums.kT, size)
    return PrintedSum(problem.system, formula, found is not None, way, limit, worst, shown, *functions, exact)


def _named_limit(problem: Problem, formula: Formula) -> float | None:
    """The λ of the formula, unless that is a parameter of the levels."""
    energy = problem.form_spec.energy
    taken = {*problem.well.parameters, *(energy.names if isinstance(energy, Formula) else ())}
    values = (formula.constants.get(name, 0) for name in _LIMIT_NAMES if name not in taken)
    return next((each for each in values if each > 0), None)


@dataclass(frozen=True, eq=False)
class _PrintedValues:
    """The printed ln Z at the temperatures where it is judged."""

    problem: Problem
    method: ClosedForm
    kT: Floats
    ln_Z: Floats

    def gap(self, way: str, limit: float | None) -> Floats:
        """ln(printed Z / sum). Where a shortcut gives no positive Z, a right formula gives none either."""
        sums = Summation(self.problem, self.kT / self.problem.system.boltzmann, limit=limit)
        with muted(InputWarning), np.errstate(all="ignore"):
            ln_Z = -internal(sums.partition(self.method, way, Motion.VIBRATION), sums.kT).F / sums.kT
        return np.where(np.isnan(self.ln_Z) & np.isnan(ln_Z) & np.isfinite(ln_Z).any(), 0.0, self.ln_Z - ln_Z)

    def fitting(self, ways: list[str], limit: float | None) -> Iterator[tuple[str, float | None]]:
        """Each sum that the printed Z is, with its limit. One that was not given may be the paper's own."""
        sought = (
            (way, found) for way in ways if limit is None and way != DIRECT for found in self._possible_limits(way)
        )
        for way, each in chain(((way, limit) for way in ways), sought):
            if (np.abs(self._gap_or_nan(way, each)) <= _RIGHT).all():
                yield way, each

    def _gap_or_nan(self, way: str, limit: float | None) -> Floats:
        try:
            return self.gap(way, limit)
        except REFUSALS:
            return np.full(len(self.kT), np.nan)

    def _possible_limits(self, way: str) -> Iterator[float]:
        """The limits λ that give the printed Z at the highest temperature, which depends most on the limit."""
        return possible_limits(partial(self._gap_or_nan, way), lambda low, high: [-1] if low[-1] * high[-1] < 0 else [])


def _formula(problem: Problem, text: str, limit: float | None) -> Formula:
    """Parse the printed Z(β).

    It may use the parameters and the parts of the other formulas, at ℓ = 0. Its β is 1/kT, whatever theirs is.
    """
    values: dict[str, float | str] = {**problem.values, "l": 0.0}
    if values.pop("beta", None) is not None:
        # What was defined in terms of the other β must not come to depend on the temperature.
        values = {name: value for name, value in values.items() if not re.search("beta|β", str(value))}
        known = problem.form_spec.energy.constants if isinstance(problem.form_spec.energy, Formula) else {}
        values = {name: value for name, value in known.items() if name != "beta"} | values
        note("in the printed Z, β is 1/kT and not the parameter of that name")
    if limit is not None:
        own = {each.name for each in statements(text)}
        values = {name: limit for name in _LIMIT_NAMES if name not in own} | values
    formula = typed_formula(text, ("beta",), values, problem.specification, {}, problem.mu)
    if "beta" not in formula.names:
        raise InputError("{Z} does not depend on β", "write 1/kT as beta")
    return formula


def _functions(formula: Formula, kT: Floats, size: float) -> tuple[Floats, Floats]:
    """ln Z and C/k = β² d²(ln Z)/dβ², for energies up to about `size`. β is complex, for an erf of √−β."""
    rows = np.full((2, len(kT)), np.nan)
    ctx = precise_context(_DIGITS)
    for k, each in enumerate(kT):
        ctx.dps = min(2 * _DIGITS + int(size / each), _MOST_DIGITS)
        step = ctx.mpf(10) ** (-_DIGITS // 3)
        values = [ctx.mpc(formula(ctx.mpc(1 + shift * step) / each, ctx=ctx)) for shift in (-1, 0, 1)]
        if all(Z.real > 0 and abs(Z.imag) <= step * Z.real and ctx.isfinite(Z) for Z in values):
            below, middle, above = (ctx.log(Z.real) for Z in values)
            rows[:, k] = float(middle), float((below - 2 * middle + above) / step**2)
    return rows[0], rows[1]
