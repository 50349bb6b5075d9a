"""The result of `check` for a table of thermodynamic functions."""

from collections.abc import Sequence

import numpy as np

from numerical.types import Floats
from verification.commands.check.finding import Finding, case_columns, near_miss_facts
from verification.errors import listed
from verification.molecules.systems import UnitSystem
from verification.readers.function_table import GIBBS_FUNCTION
from verification.referee.tables.matching import EXACT, ZEROS
from verification.referee.tables.problems import TableProblems
from verification.referee.tables.sum_models import CONSTANT_VOLUME, GAS, INTERNAL, SumRecipe
from verification.referee.tables.sums import CheckedFunction
from verification.render.document import Column, Facts, notes_column
from verification.render.phrases import off
from verification.thermodynamics.shortcuts import SHORTCUTS
from verification.thermodynamics.summation import Motion

_MOTIONS = {
    Motion.VIBRATION: "with ℓ = 0 only",
    Motion.RIGID_ROTOR: "with ℓ = 0, times a rigid rotor",
    Motion.ROTATION: "of every ℓ",
}
_INCLUDES = {
    INTERNAL: "of the internal motion alone",
    GAS: "of the ideal gas at 1 bar",
    CONSTANT_VOLUME: "of the ideal gas at constant volume",
}


def function_findings(results: Sequence[CheckedFunction], problems: TableProblems) -> list[Finding]:
    """One for each series."""
    return [_finding(each, problems, results) for each in results]


def _finding(checked: CheckedFunction, problems: TableProblems, results: Sequence[CheckedFunction]) -> Finding:
    printed, best, system = checked.printed, checked.best, problems.system
    cases = case_columns(printed, [each.printed for each in results])
    temperature = Column(system.temperature_column, printed.kT / system.boltzmann)
    notes = notes_column(
        (np.isnan(best.values), "the model's sum is not positive here"),
        (np.isnan(checked.exact), "the exact sum cannot be formed"),
    )
    values = [
        temperature,
        Column("printed", printed.value, ".12g"),
        Column("model", best.values, ".8g", error=printed.step),
        Column("exact_direct", checked.exact, ".8g", error=printed.step),
        Column("follows", checked.match.verdicts),
        notes,
    ]
    reading, recipe = best.reading, best.recipe
    said = {"function": reading.function, "zero": reading.zero or reading.includes, "unit": reading.unit}
    said |= {"approximation": recipe.model, "sum": recipe.sum, "motion": recipe.motions}
    data = [
        Column("column", [entry.column for entry in printed.entries]),
        *(Column(name, [text] * len(printed.value), detail=name != "unit") for name, text in said.items()),
    ]
    ends = [dict(recipe.limits).get(case) for case in printed.cases]
    limit = [Column("sum_limit", ends)] if any(each.best.recipe.limits for each in results) else []
    rows = [Column("line", printed.line, "d", detail=True), *cases, *values]
    models = {"the exact, direct sum": checked.exact, f"{best.recipe.model}, {best.recipe.sum}": best.values}
    gaps = {name: printed.value - each for name, each in models.items()}
    conclusion = _conclusion(checked, problems, temperature)
    failure = "".join(
        f"{system.temperature(printed.kT[k] / system.boltzmann)} on line {printed.line[k]} reads "
        f"{printed.value[k]:.12g}, where the nearest sum gives {best.values[k]:.8g}"
        for k in np.flatnonzero(np.array(checked.match.verdicts) == "neither")[:1]
    )
    return Finding(
        printed, checked.match, conclusion, rows, data + rows + limit, gaps, printed.step, reading.unit, failure
    )


def _in_words(recipe: SumRecipe) -> str:
    levels = "the exact levels" if recipe.model == EXACT else f"the {recipe.model} closed form's levels"
    how = f"summed by {SHORTCUTS[recipe.sum].title}" if recipe.sum in SHORTCUTS else "summed directly"
    spin = "" if recipe.spin else ", without the weights of nuclear spin"
    return f"{levels} {_MOTIONS[recipe.motion]}{spin}, {how}"


def _conclusion(checked: CheckedFunction, problems: TableProblems, temperature: Column) -> Facts:
    printed, best, reading = checked.printed, checked.best, checked.best.reading
    count, total = sum(verdict != "neither" for verdict in checked.match.verdicts), len(printed.value)
    unit = f" in units of {reading.unit}" if reading.unit in ("k", "kT") else reading.unit and f" in {reading.unit}"
    zero = f"with energies {ZEROS[reading.zero]}" if reading.zero in ZEROS else reading.zero and f"from {reading.zero}"
    scope = ", ".join(filter(None, [_INCLUDES.get(reading.includes), zero]))
    function = "the Gibbs function −G/T" if reading.function == GIBBS_FUNCTION else reading.function
    facts = [("Column", f"{printed.heading}, taken to be {function}{unit}, {scope}.")]
    if 2 * count > total:
        changed = ", once its constants are changed as below," if checked.match.near_misses else ""
        facts.append(
            ("Follows", f"{_in_words(best.recipe)}{changed} in {count} of {total} rows (to the printed digits).")
        )
    else:
        median = f"from which the median row is {200 * best.distance:.2g} % away"
        facts.append(
            ("Follows", f"no model and sum that was tried. The nearest is {_in_words(best.recipe)}, {median}.")
        )
    if best.recipe.sum in SHORTCUTS:
        end = "the limit λ" if best.recipe.limits else "the last level"
        facts.append(("Sum", f"{SHORTCUTS[best.recipe.sum].formula}, with f = exp(−E(n)/kT) and N {end}."))
    if limits := [(case, limit) for case, limit in best.recipe.limits if case in printed.cases]:
        each = [f"λ = {limit:.6g}" + (f" for {case}" if limits[1:] else "") for case, limit in limits]
        facts.append(("Limit", f"In place of the last level, the sum over n ends at {'; '.join(each)}."))
    if checked.alike:
        others = listed([f"{each.model} ({each.sum}, {each.motions})" for each in checked.alike], 4)
        facts.append(("Alike", f"These rows cannot tell it from {others}."))
    facts += near_miss_facts(printed, checked.match, problems)
    return Facts(facts + _cost(checked, np.asarray(temperature.values), problems.system))


def _cost(checked: CheckedFunction, T: Floats, system: UnitSystem) -> list[tuple[str, str]]:
    """The row that lies furthest from the direct sum over exact levels."""
    value, exact = checked.printed.value, checked.exact
    if not np.isfinite(exact).any():
        return []
    with np.errstate(all="ignore"):
        miss = np.where(np.abs(value - exact) > checked.printed.step, np.abs(value - exact), 0)
        worst = int(np.argmax(np.nan_to_num(miss / (np.abs(value) + np.abs(exact)), nan=0.0)))
        percent = float(100 * (value[worst] - exact[worst]) / np.abs(exact[worst]))
    if not miss[worst] > 0:
        return [("Error", "Every row is that of the direct sum over the exact levels.")]
    place = system.temperature(T[worst])
    relative = f", so it is {off(percent)}" if abs(percent) < 1e4 else ""
    return [
        (
            "Error",
            f"The worst row, at {place} on line {checked.printed.entries[worst].line}, reads {value[worst]:.6g} where "
            f"the direct sum over the exact levels gives {exact[worst]:.6g}{relative}.",
        )
    ]
