"""A paper's thermodynamic functions against each model and each way to do the sum."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, product

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.types import Floats
from verification.calls import unused
from verification.errors import InputError, caution
from verification.molecules.systems import UnitSystem
from verification.readers.function_table import GIBBS_FUNCTION, PER_KELVIN, PrintedFunction
from verification.readers.units import ENERGY
from verification.referee.tables.matching import EXACT, ModelTrial, RowMatches, Skipped, near_misses
from verification.referee.tables.near_misses import MOST, Changes
from verification.referee.tables.problems import TableProblems
from verification.referee.tables.sum_limits import with_fitted_limits
from verification.referee.tables.sum_models import (
    CONSTANT_VOLUME,
    GAS,
    INCREMENTS,
    INTERNAL,
    REFERENCES,
    FunctionConvention,
    SumModels,
    SumRecipe,
)
from verification.thermodynamics.shortcuts import DIRECT
from verification.thermodynamics.summation import Motion

_ZEROS = ("potential", "ground", "dissociation", "minimum")
_ENERGY_UNITS = ("eV", "kJ/mol", "J/mol", "cm-1", "hartree", "kcal/mol")
_ENTROPY_UNITS = ("k", "J/mol/K", "eV/K", "cal/mol/K")
#: The solver's 1e-6 cm⁻¹, against a kT of 100 cm⁻¹, changes a sum by this part.
_NOISE = 1e-8
#: A function that no heading names must fit at least this many rows, lest it fit by chance.
_FEWEST_UNNAMED = 3


@dataclass(frozen=True, eq=False)
class SumTrial(ModelTrial[PrintedFunction]):
    """One recipe, read in one way, against one series."""

    recipe: SumRecipe
    reading: FunctionConvention

    @cached_property
    def distance(self) -> float:
        """The median of |printed − model| / (|printed| + |model|)."""
        value = self.printed.value
        with np.errstate(all="ignore"):
            relative = np.abs(value - self.values) / (np.abs(value) + np.abs(self.values) + self.printed.step)
        return float(np.median(np.nan_to_num(relative, nan=2.0)))


@dataclass(frozen=True, eq=False)
class CheckedFunction:
    """One series, and the recipe that gives most of its rows, or else comes nearest."""

    printed: PrintedFunction
    best: SumTrial
    #: The other recipes that give the same rows.
    alike: list[SumRecipe]
    #: The direct sum over the exact levels, for the same motions and read in the same way.
    exact: Floats
    match: RowMatches


def check_functions(
    series: list[PrintedFunction],
    problems: TableProblems,
    unit: str | None,
    zero: str | None,
    limit: float | str | None,
    doubts: Skipped,
) -> list[CheckedFunction]:
    """Check each series. One that is no function known here joins the `doubts`, with a warning, unless all are such.

    So do measured values that stand beside the paper's own.
    """
    if zero not in (None, *_ZEROS):
        raise InputError("a sum has no {zero:{given}}", "use one of {zeros}", given=zero, zeros=", ".join(_ZEROS))
    if not all(each.is_measured for each in series):
        doubts |= {each: f"{each.heading} is measured, and so follows no model" for each in series if each.is_measured}
    series = [each for each in series if each not in doubts]
    models = SumModels(problems, series, limit)
    readings: dict[PrintedFunction, list[FunctionConvention]] = {}
    for printed in series:
        try:
            readings[printed] = _readings(printed, problems.system, unit, zero)
        except InputError as doubt:
            doubts[printed] = str(doubt)
    if not readings:
        raise InputError(doubts[series[0]])
    trials = _trials(readings, models)
    # Where a column cannot tell two recipes apart, the other columns decide.
    support = Counter[SumRecipe]()
    for each in trials.values():
        support.update({trial.recipe: int(trial.fits.sum()) for trial in sorted(each, key=lambda t: t.fits.sum())})
    checked = []
    for printed, each in trials.items():
        best = _best(each, support)
        if best is None:
            why = models.refusal or Diagnostic("check {zero}")
            doubts[printed] = f"no sum can be formed for {printed.heading}: {why}"
        elif printed.function is None and best.fits.sum() < max(_FEWEST_UNNAMED, MOST * len(best.fits)):
            doubts[printed] = f"{printed.heading} follows no function; head it Z, U, F, S, C, H or G for a verdict"
        elif printed.function in ("G", GIBBS_FUNCTION) and not best.fits.any() and _lacks_mass(printed, problems):
            doubts[printed] = str(Diagnostic("{name} needs the total mass", "give {mass}", name=printed.heading))
        else:
            checked.append(_checked(printed, best, each, models))
    if not checked:
        raise InputError(doubts[series[0]])
    if models.refusal and any("neither" in each.match.verdicts for each in checked):
        caution(models.refusal)
    _warn_of_idle_options([each.best for each in checked])
    for remark in doubts.values():
        caution(f"the column is skipped: {remark}")
    return checked


def _lacks_mass(printed: PrintedFunction, problems: TableProblems) -> bool:
    return any(problems.problem(case).species.mass is None for case in printed.rows_by_case())


def _warn_of_idle_options(best: list[SumTrial]) -> None:
    functions = {each.reading.function for each in best}
    if functions <= {"S", "C"}:
        unused("zero", because="S and C are the same from any zero")
    if functions.isdisjoint([*"UFSC", *INCREMENTS]):
        unused("unit", because="Z has no unit")
    if not any(each.reading.function in ("S", "G", GIBBS_FUNCTION) and each.reading.includes == GAS for each in best):
        unused("mass", because="no column is the entropy of the gas")
    if all(each.recipe.motion is Motion.VIBRATION for each in best):
        unused("state", "nuclear_spin", because="the sums are over ℓ = 0 only")


def _readings(
    printed: PrintedFunction, system: UnitSystem, unit: str | None, zero: str | None
) -> list[FunctionConvention]:
    """Every function, zero and unit that the heading and the options leave open, the usual ones first."""
    zeros, found = (zero,) if zero else _ZEROS, []
    for function in [printed.function] if printed.function else "ZUFSC":
        if function in ("S", "C"):
            parts = [INTERNAL, GAS, CONSTANT_VOLUME][: 1 if not system.molecular else 3 if function == "C" else 2]
            units = _entropy_units(printed, system, unit)
            found += [FunctionConvention(function, *each, includes=part) for part in parts for each in units]
        elif function in INCREMENTS:
            found += _increments(printed, function, system, unit, zeros)
        elif function in ("U", "F"):
            found += [
                FunctionConvention(function, *each, zero=z)
                for z in zeros
                for each in _energy_units(printed, system, unit)
            ]
        else:
            found += [FunctionConvention(function, "", 1.0, zero=z) for z in zeros]
    if unit and not any(kind.find(unit) for kind in (ENERGY, PER_KELVIN)):
        ENERGY.name(unit)
    return found


def _increments(
    printed: PrintedFunction, function: str, system: UnitSystem, unit: str | None, zeros: tuple[str, ...]
) -> list[FunctionConvention]:
    """The readings of H, G or either over T. Papers write 298 for 298.15, and G for the Gibbs function."""
    if not system.molecular:
        raise InputError(f"{printed.heading} belongs to a gas, and so to molecular units")
    T = printed.reference_T
    named = [name for name, each in REFERENCES.items() if T is None or abs(each - T) < 1]
    origins = [*named[:1], *zeros] if T is None else named or ["ground"]
    with suppress(InputError):  # the unit is not that of an entropy
        function = GIBBS_FUNCTION if function == "G" and printed.entropy_unit() else function
    units = (_energy_units if function in ("H", "G") else _entropy_units)(printed, system, unit)
    return [FunctionConvention(function, *each, z, part) for part in (GAS, INTERNAL) for z in origins for each in units]


def _entropy_units(printed: PrintedFunction, system: UnitSystem, unit: str | None) -> list[tuple[str, float]]:
    if not system.molecular:
        return [("k", 1.0)]
    named = (unit and PER_KELVIN.find(unit)) or printed.entropy_unit()
    return [(each, PER_KELVIN.sizes[each]) for each in ([named] if named else _ENTROPY_UNITS)]


def _energy_units(printed: PrintedFunction, system: UnitSystem, unit: str | None) -> list[tuple[str, float]]:
    named = (unit and ENERGY.find(unit)) or printed.energy_unit()
    if named == "kT" or not system.molecular:
        return [("kT" if named == "kT" else system.energy, 1.0)]
    return [(each, ENERGY.sizes[each]) for each in ([named] if named else _ENERGY_UNITS)]


def _trial(printed: PrintedFunction, recipe: SumRecipe, reading: FunctionConvention, models: SumModels) -> SumTrial:
    def predict(rows: PrintedFunction, changes: Changes) -> Floats:
        return rows.sign * models.of(rows, recipe, changes).seen(reading, rows.kT)

    return SumTrial(printed, recipe.model, predict, _NOISE * np.abs(printed.value), recipe, reading)


def _trials(
    readings: dict[PrintedFunction, list[FunctionConvention]], models: SumModels
) -> dict[PrintedFunction, list[SumTrial]]:
    """Try each series against further recipes, until one gives nearly all its rows."""
    trials: dict[PrintedFunction, list[SumTrial]] = {printed: [] for printed in readings}
    for recipes in models.stages():
        if all(any(trial.fits.mean() > MOST for trial in each) for each in trials.values()):
            break
        for printed, each in trials.items():
            each += [_trial(printed, recipe, reading, models) for recipe in recipes for reading in readings[printed]]
    for printed, each in trials.items():
        if not any(trial.fits.mean() > MOST for trial in each):
            each += islice(_with_limits(printed, readings[printed], models), 1)
    if models.refusal and models.is_unsummable and not any(each.fits.any() for each in chain(*trials.values())):
        raise InputError(models.refusal)
    return trials


def _with_limits(printed: PrintedFunction, readings: list[FunctionConvention], models: SumModels) -> Iterator[SumTrial]:
    """The trials that give the series once the sum ends at a λ of the paper's own."""
    for recipe, reading in product(models.open_ended(), readings):
        if fitted := with_fitted_limits(printed, recipe, reading, models):
            yield _trial(printed, fitted, reading, models)


def _best(trials: list[SumTrial], support: Counter[SumRecipe]) -> SumTrial | None:
    """The trial that gives most rows if that is most of them, and else the nearest."""
    possible = [trial for trial in trials if np.isfinite(trial.values).any()]
    best = max(possible, key=lambda trial: (int(trial.fits.sum()), support[trial.recipe]), default=None)
    if best is None or best.fits.mean() > 0.5:
        return best
    return min(possible, key=lambda trial: float(f"{trial.distance:.2g}"))


def _checked(printed: PrintedFunction, best: SumTrial, trials: list[SumTrial], models: SumModels) -> CheckedFunction:
    recipe, same = best.recipe, [trial for trial in trials if trial.reading == best.reading and trial is not best]
    # A few rows, as where C is 0 in the cold, fit any recipe.
    alike = [trial.recipe for trial in same if best.is_like(trial)] if best.fits.mean() > 0.5 else []
    motion = Motion.ROTATION if recipe.motion is Motion.RIGID_ROTOR else recipe.motion
    exact = _trial(printed, SumRecipe(EXACT, DIRECT, motion, recipe.spin), best.reading, models).values
    # The same direct sum over the other kind of levels may give the rows too.
    twins = [each for each in same if each.recipe[1:] == recipe[1:] and EXACT in (each.model, recipe.model)]
    both = best.fits & twins[0].fits if twins and recipe.sum == DIRECT else np.zeros(len(exact), bool)
    by_closed_form, by_solver = (both, best.fits) if recipe.model == EXACT else (best.fits, both)
    match = RowMatches(by_closed_form, by_solver, near_misses([best], best.fits, models.problems))
    return CheckedFunction(printed, best, alike, exact, match)
