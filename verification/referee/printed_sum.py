"""A paper's Z(β) in closed form: whether it is the sum or the integral it is said to be, and its error."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, product
from typing import Any

import numpy as np

from analytic import Formula
from analytic.toolkit import Context, precise_context
from numerical.constants import EPSILON
from numerical.types import Floats
from verification.errors import note
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem
from verification.readers.temperatures import Temperatures
from verification.referee.ladder_sum import LadderSums
from verification.referee.sum_limit import possible_limits
from verification.referee.thermal_formula import LIMIT_NAMES, ThermalFormula, thermal_formula
from verification.render.data import records
from verification.render.document import Block, Column, Heading, Table, notes_column
from verification.render.phrases import off
from verification.thermodynamics.functions import InternalFunctions
from verification.thermodynamics.shortcuts import DIRECT, sum_title
from verification.thermodynamics.table import temperature_column
from verification.thermodynamics.temperatures import temperatures_for

#: Z is right if its logarithm is within this of the sum's. Our integrals are good to 1e-12, and the derivatives in
#: the Euler–Maclaurin formula to 1e-7.
RIGHT = 1e-6
#: The digits that Z is computed with, because a difference of two erf loses many. Each 2.3 of β·|E| may cost one more.
_DIGITS, _MOST_DIGITS = 30, 1000
#: The temperatures of a gas's table, unless the user gives some.
_DEFAULT_T = (300.0, 1000.0, 3000.0)
#: The last terms that are tried for a direct sum whose limit is not known.
_LAST_TERMS = range(1, 1025)
_ZEROS = {"dissociation": "the dissociation limit", "ground": "the ground level", "lowest": "its lowest level"}


@dataclass(frozen=True, eq=False)
class PrintedSum:
    """The verdict on a printed Z, and its functions beside those of the direct sum over the exact levels."""

    system: UnitSystem
    formula: ThermalFormula
    passed: bool
    #: The sum that it is, or that it is said to be; the limit of that sum; and where its energies count from.
    way: str
    limit: float | None
    zero: str
    #: The ℓ that all else here is about, and the others at which it is right too.
    ell: int
    #: Where it lies furthest from that sum: the temperature, and the logarithm of their ratio.
    worst: tuple[float, float]
    T: Floats
    ln_Z: Floats
    C_per_k: Floats
    exact: InternalFunctions
    further: tuple[int, ...] = ()

    @property
    def _percent(self) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(100 * np.expm1(self.ln_Z + self.exact.F / (self.system.boltzmann * self.T)))

    def findings(self) -> list[str]:
        """The verdict, and the cost at the first, the middle and the last temperature."""
        rows = np.argsort(self.T)[np.unique([0, len(self.T) // 2, len(self.T) - 1])]
        costs = "; ".join(self._cost(k) for k in rows)
        return [self._verdict(), f"Against the direct sum over the exact ℓ = {self.ell} levels: {costs}."]

    def _verdict(self) -> str:
        claim = (
            f"{sum_title(self.way, self.limit)} over the closed form's ℓ = {self.ell} ladder{counted_from(self.zero)}"
        )
        T, gap = self.worst
        if self.passed:
            too = f" So it is at ℓ = {', '.join(map(str, self.further))}." if self.further else ""
            return f"Right. The printed Z is {claim}, to {max(abs(gap), EPSILON):.0e}.{too}"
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
        return said | {"l": self.ell, "zero": self.zero or "potential", "cost": records(self.table())}


def _off(percent: float) -> str:
    if np.isnan(percent):
        return "not a positive number"
    return off(percent) if percent < 1e6 else "over 10,000 times too high"


def counted_from(zero: str) -> str:
    """What to add to the name of a ladder, for one of `LadderSums.zeros`."""
    return f", counted from {_ZEROS[zero]}" if zero else ""


def ladders_for(formula: ThermalFormula, others: Sequence[LadderSums], chosen: bool) -> Sequence[LadderSums]:
    """The further ℓ that a formula speaks of. One that has ℓ only in borrowed parts may be meant for ℓ = 0 alone."""
    depends = "l" in formula.formula.names or any(each.startswith("E") for each in formula.formula.names)
    return others if formula.names_ell or (chosen and depends) else ()


def check_printed_sum(
    first: LadderSums, others: Sequence[LadderSums], chosen: bool, text: str, T: Temperatures | None, tolerance: float
) -> PrintedSum:
    """Hold the formula against the sum that was named, or else against each in turn, up to the first ℓ that fails.

    `others` are the further ℓ, which the user has `chosen` or not.
    """
    trial = _Trial(first, text)
    note(f"Z(β) = {trial.formula}", "read as")
    found, further = next(trial.fitting(), None), []
    for sums in ladders_for(trial.formula, others, chosen) if found else ():
        other = _Trial(sums, text)
        if next(other.fitting(), None) is None:
            assert found is not None
            zero = found[2] if found[2] in sums.zeros else ""
            return other.verdict(False, (found[0], other.limit, zero), T, tolerance)
        further.append(sums.ell)
    verdict = trial.verdict(bool(found), found or trial.nearest(), T, tolerance)
    return replace(verdict, further=tuple(further))


#: A sum, its limit and its zero of energy.
_Claim = tuple[str, float | None, str]


class _Trial:
    """The printed Z at one ℓ, at the temperatures where it is judged."""

    def __init__(self, sums: LadderSums, text: str) -> None:
        self._sums, self.formula = sums, thermal_formula(sums.ladder, "Z", text)
        self.limit = sums.limit or _named_limit(sums.problem, self.formula.formula)
        self._size = sums.size + 2 * sums.kT[0] * (self.limit or 0)
        self._ln_Z = -following_Z(self.formula, sums.kT, self._size).F / sums.kT

    def fitting(self) -> Iterator[_Claim]:
        """Each sum that the printed Z is. A limit that was not given may be the paper's own."""
        sums = self._sums
        open_ended = product(sums.zeros, sums.ways if self.limit is None else ())
        sought = ((way, limit, zero) for zero, way in open_ended for limit in self._possible_limits(way, zero))
        return (each for each in chain(self._usual(), sought) if (np.abs(self._gap(*each)) <= RIGHT).all())

    def nearest(self) -> _Claim:
        """The sum that a wrong Z misses least."""
        return min(self._usual(), key=lambda each: np.nan_to_num(np.abs(self._gap(*each)), nan=1e9).sum().round(3))

    def _usual(self) -> Iterator[_Claim]:
        return ((*each, zero) for zero in self._sums.zeros for each in self._sums.usual(self.limit))

    def verdict(self, passed: bool, claim: _Claim, T: Temperatures | None, tolerance_cm1: float) -> PrintedSum:
        """With the cost at the user's temperatures."""
        sums, problem = self._sums, self._sums.problem
        if not passed:
            sums.required(*claim[:2])
        gap = self._gap(*claim)
        k = int(np.argmax(np.nan_to_num(np.abs(gap), nan=np.inf)))
        worst = float(sums.kT[k] / problem.system.boltzmann), float(gap[k])
        shown = temperatures_for(problem, _DEFAULT_T if T is None and problem.system.molecular else T)
        kT = problem.system.boltzmann * shown
        own, exact = following_Z(self.formula, kT, self._size), sums.exact(shown, claim[2], tolerance_cm1)
        heat = np.where(np.isnan(own.F), np.nan, own.C_per_k)
        return PrintedSum(
            problem.system, self.formula, passed, *claim, sums.ell, worst, shown, -own.F / kT, heat, exact
        )

    def _gap(self, way: str, limit: float | None, zero: str) -> Floats:
        """ln(printed Z / sum). Where a shortcut gives no positive Z, a right formula gives none either."""
        if (found := self._sums.summed(way, limit)) is None:
            return np.full(len(self._ln_Z), np.nan)
        ln_Z = (self._sums.zeros[zero] - found.F) / self._sums.kT
        return np.where(np.isnan(self._ln_Z) & np.isnan(ln_Z) & np.isfinite(ln_Z).any(), 0.0, self._ln_Z - ln_Z)

    def _possible_limits(self, way: str, zero: str) -> Iterator[float]:
        """The limits λ that give the printed Z at the highest temperature, which depends most on the limit."""
        gap = partial(self._gap, way, zero=zero)
        if way == DIRECT:
            return iter([1.0 + bisect_left(_LAST_TERMS, True, key=lambda last: not gap(float(last))[-1] > RIGHT)])
        return possible_limits(gap, lambda low, high: [-1] if low[-1] * high[-1] < 0 else [])


def _named_limit(problem: Problem, formula: Formula) -> float | None:
    """The λ of the formula, unless that is a parameter of the levels."""
    energy = problem.form_spec.energy
    taken = {*problem.well.parameters, *(energy.names if isinstance(energy, Formula) else ())}
    values = (formula.constants.get(name, 0) for name in LIMIT_NAMES if name not in taken)
    return next((each for each in values if each > 0), None)


def context_for(kT: float, size: float) -> Context:
    """The arithmetic for a formula with energies up to about `size`."""
    return precise_context(min(_DIGITS + 10 + int(size / kT), _MOST_DIGITS))


def following_Z(Z: ThermalFormula, kT: Floats, size: float) -> InternalFunctions:
    """The functions that follow from a printed Z, by differences. β is complex, for an erf of √−β."""
    rows = np.full((3, len(kT)), np.nan)
    for k, each in enumerate(kT):
        ctx = context_for(each, size)
        step = ctx.mpf(10) ** (-_DIGITS // 3)
        if not ctx.isfinite(middle := Z(ctx, ctx.mpc(1) / each)) or not middle or abs(middle.imag) > step * abs(middle):
            continue
        below, above = (ctx.log(abs(Z(ctx, ctx.mpc(1 + shift * step) / each) / middle)) for shift in (-1, 1))
        ln_Z = float(ctx.log(middle.real)) if middle.real > 0 else np.nan
        rows[:, k] = ln_Z, float((below - above) / (2 * step)), float((below + above) / step**2)
    ln_Z, mean, variance = rows
    with np.errstate(over="ignore", under="ignore"):
        return InternalFunctions(np.exp(ln_Z), kT * mean, -kT * ln_Z, ln_Z + mean, variance)
