"""A paper's U, C, S and F in closed form, each against the paper's own Z."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from analytic.toolkit import Context, Number
from numerical.constants import EPSILON
from numerical.types import Floats
from verification.errors import note
from verification.molecules.systems import UnitSystem, with_unit
from verification.referee.ladder_sum import LadderSums
from verification.referee.printed_sum import RIGHT, context_for, counted_from, following_Z, ladders_for
from verification.referee.thermal_formula import ThermalFormula, thermal_formula
from verification.thermodynamics.functions import InternalFunctions
from verification.thermodynamics.shortcuts import sum_title

#: What each function is.
DEFINITIONS = {"U": "−∂ln Z/∂β", "C": "kβ² ∂²ln Z/∂β²", "S": "k (ln Z + βU)", "F": "−kT ln Z"}


@dataclass(frozen=True)
class FunctionVerdict:
    """The verdict on one printed function."""

    system: UnitSystem
    name: str
    formula: ThermalFormula
    #: None where Z gives it no value.
    passed: bool | None
    #: What it is held against, in words; and at which ℓ.
    source: str
    ell: int
    #: The first temperature at which it fails, or else the worst; and there its value and the right one.
    T: float
    printed: float
    right: float
    #: The largest difference: over k, or for an energy over kT.
    largest: float
    remark: str = ""

    def findings(self) -> list[str]:
        """The verdict in a sentence or two."""
        claim = f"{DEFINITIONS[self.name]} of {self.source}"
        if self.passed is None:
            return [f"Not judged: {self.source} is not a positive number where it is tested."]
        if self.passed:
            return [f"Right. It is {claim}, to {max(self.largest, EPSILON):.0e}."]
        unit, symbol = (self.system.energy, self.name) if self.name in "UF" else ("", f"{self.name}/k")
        printed, right = (with_unit(f"{each:.7g}", unit) for each in (self.printed, self.right))
        place = self.system.temperature(float(f"{self.T:.3g}")) + (f" and ℓ = {self.ell}" if self.ell else "")
        gives = f"{symbol} = {printed}" if np.isfinite(self.printed) else "no real number"
        return [f"WRONG. It is not {claim}: at {place} it gives {gives} in place of {right}. {self.remark}".strip()]

    def summary(self) -> dict[str, Any]:
        """The function's entry in `summary.json`."""
        name = self.system.energy_column if self.name in "UF" else lambda each: f"{each}_per_k"
        failure = {"l": self.ell, self.system.temperature_column: self.T, name("right"): self.right}
        failure |= {name("printed"): self.printed} if np.isfinite(self.printed) else {}
        said = {"passed": self.passed, "formula": str(self.formula), "against": self.source}
        return said | {"first_failure": failure if self.passed is False else None}


def check_printed_functions(
    first: LadderSums, others: Sequence[LadderSums], chosen: bool, Z: str | None, texts: Mapping[str, str]
) -> dict[str, FunctionVerdict]:
    """Hold each formula against the printed Z; or where there is none, against each sum over the closed form.

    `others` are the further ℓ, which the user has `chosen` or not.
    """
    verdicts = {}
    for name, text in texts.items():
        verdicts[name] = found = _check(first, Z, name, text)
        note(f"{name} = {found.formula}", "read as")
        rest = (_check(each, Z, name, text) for each in ladders_for(found.formula, others, chosen) if found.passed)
        verdicts[name] = next((each for each in rest if each.passed is False), found)
    return verdicts


def _check(sums: LadderSums, Z_text: str | None, name: str, text: str) -> FunctionVerdict:
    Z = None if Z_text is None else thermal_formula(sums.ladder, "Z", Z_text)
    from_Z = {each: partial(_from_Z, Z, each, sums.problem.system.boltzmann) for each in "ZUSF"} if Z else {}
    formula = thermal_formula(sums.ladder, name, text, {key: each for key, each in from_Z.items() if key != name})
    values = np.array([_real(formula, context_for(kT, sums.size), kT) for kT in sums.kT])
    of_sums = (_verdict(sums, name, formula, values, *each) for each in _sums(sums))
    if Z is None:
        every = list(of_sums) or [_verdict(sums, name, formula, values, "", sums.required(sums.ways[0], sums.limit))]
        best = next((each for each in every if each.passed), None) or min(every, key=lambda each: each.largest)
        return replace(best, remark="That sum comes nearest. To hold it against the paper's own, give that as --Z.")
    found = _verdict(sums, name, formula, values, "the printed Z", following_Z(Z, sums.kT, sums.size))
    if found.passed is False and (other := next((each for each in of_sums if each.passed), None)):
        return replace(found, remark=f"It does follow from {other.source}.")
    return found


def _from_Z(Z: ThermalFormula, name: str, boltzmann: float, ctx: Context, beta: Number) -> Number:
    """What Z gives for a function that another formula has in it."""
    value, step = Z(ctx, ctx.mpc(beta)), ctx.mpf("1e-12") * ctx.mpc(beta)
    if name in "ZF":
        return value if name == "Z" else -ctx.log(value) / beta
    U = (Z(ctx, beta - step) - Z(ctx, beta + step)) / (2 * step * value)
    return U if name == "U" else boltzmann * (ctx.log(value) + beta * U)


def _real(formula: ThermalFormula, ctx: Context, kT: float) -> float:
    value = formula(ctx, ctx.mpc(1) / kT)
    return float(value.real) if abs(value.imag) <= RIGHT * abs(value.real) + EPSILON else np.nan


def _sums(sums: LadderSums) -> Iterator[tuple[str, InternalFunctions]]:
    for way, limit in sums.usual(sums.limit):
        for zero, origin in sums.zeros.items() if (found := sums.summed(way, limit)) else ():
            assert found is not None
            source = f"{sum_title(way, limit)} over the closed form's ℓ = {sums.ell} ladder{counted_from(zero)}"
            yield source, replace(found, U=found.U - origin, F=found.F - origin)


def _verdict(
    sums: LadderSums, name: str, formula: ThermalFormula, values: Floats, source: str, functions: InternalFunctions
) -> FunctionVerdict:
    right = {"U": functions.U, "F": functions.F, "S": functions.S_per_k, "C": functions.C_per_k}[name]
    scale = sums.kT if name in "UF" else np.maximum(np.abs(right), 1)
    # An entropy or a heat capacity may be printed over k.
    readings = [values] if name in "UF" else [values / formula.boltzmann, values]
    with np.errstate(all="ignore"):
        gaps = [
            np.where(np.isnan(right), 0, np.nan_to_num(np.abs(each - right) / scale, nan=np.inf)) for each in readings
        ]
    values, gap = min(zip(readings, gaps, strict=True), key=lambda each: each[1].max() > RIGHT)
    k = int(np.argmax(gap > RIGHT) if gap.max() > RIGHT else np.argmax(gap))
    passed = bool(gap.max() <= RIGHT) if np.isfinite(right).sum() > 1 else None
    place = float(sums.kT[k] / sums.problem.system.boltzmann), float(values[k]), float(right[k])
    return FunctionVerdict(sums.problem.system, name, formula, passed, source, sums.ell, *place, float(gap.max()))
