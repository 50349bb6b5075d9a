"""`check` for a `WaveEquation`."""

from collections.abc import Iterable, Sequence

import numpy as np

from numerical.diagnostics import audience
from verification.accuracy.wave_errors import NO_LEVEL
from verification.commands.check.checking import CheckedTable
from verification.commands.check.finding import Finding, case_columns, follows_in_words, level_in_words
from verification.commands.equations import refuse_others
from verification.errors import InputError
from verification.molecules.specification import Specification
from verification.molecules.wave_equation import WaveEquation
from verification.readers.average_table import average_in
from verification.readers.function_table import is_of_functions
from verification.readers.inputs import name_of
from verification.readers.layout import read_entries
from verification.readers.level_table import PrintedLevels, level_series
from verification.referee.tables.wave_levels import CheckedWaveLevels, TableEquations, check_wave_levels
from verification.render.document import Column, Facts, notes_column
from verification.types import FilePath


def check_equation_table(
    table: FilePath,
    specification: Specification,
    keywords: Iterable[str],
    column: int | str | None,
    unit: str | None,
    zero: str | None,
) -> CheckedTable:
    """Hold each series of levels against the equation, which the table may complete."""
    refuse_others(keywords, ["table", "column", "unit", "zero"])
    name, readings, equations = name_of(table), list[str](), TableEquations(specification)
    with audience(transcript=readings):
        entries = equations.settled(read_entries(table, equations.vocabulary, column))
        every = [] if is_of_functions(entries) else level_series(entries, name)
        if not (series := [each for each in every if not average_in(each.quantity)]):
            raise InputError(
                f"with such an equation only levels are checked, and {name} has none; `thermo` gives its sums"
            )
        posed = [equations.at(case) for case in dict.fromkeys(case for each in series for case in each.cases)]
        posed[0].say_formulas()
        findings = [_finding(check_wave_levels(each, equations, unit, zero), posed[0], series) for each in series]
    unjudged = [f"the column {each.heading}" for each in every if each not in series]
    return CheckedTable(name, findings, posed, unjudged, list(dict.fromkeys(readings)))


def _finding(checked: CheckedWaveLevels, equation: WaveEquation, everything: Sequence[PrintedLevels]) -> Finding:
    printed, system, convention = checked.printed, equation.system, checked.convention
    scale, verdicts = convention.size / system.fine_size, checked.match.verdicts
    exact, closed = ((printed.value - model) * scale for model in (checked.exact, checked.closed_form))
    gaps = {"the exact equation": exact, **({"the closed form": closed} if equation.has_paper else {})}
    lacking = "the paper's own equation has no such level" if equation.has_paper else "no closed form was given"
    reasons = notes_column(
        (checked.is_stray, NO_LEVEL),
        (checked.is_forbidden, "at this energy Q < 0 at every r, so nothing is bound"),
        (np.isnan(closed) & ~checked.is_stray, lacking),
        (np.isnan(exact), "the exact equation has no such level"),
    )
    rows = [
        Column("line", printed.line, "d", detail=True),
        *case_columns(printed, everything),
        Column("n", printed.n, "d"),
        Column("l", printed.ell, "d"),
        Column("printed", printed.value, ".12g"),
        Column(system.fine_column("minus_closed_form"), closed, "+.4g", error=printed.step * scale),
        Column(system.fine_column("minus_exact"), exact, "+.4g", error=printed.step * scale),
        Column("follows", verdicts),
        reasons,
    ]
    data = [Column("column", [each.column for each in printed.entries]), Column("unit", [convention.unit] * len(exact))]
    failure = level_in_words(printed, verdicts.index("neither")) if "neither" in verdicts else ""
    conclusion = _conclusion(checked, equation.has_paper)
    return Finding(
        printed, checked.match, conclusion, rows, data + rows, gaps, printed.step * scale, system.fine, failure
    )


def _conclusion(checked: CheckedWaveLevels, has_paper: bool) -> Facts:
    printed, convention = checked.printed, checked.convention
    taken = [f", taken to be in {convention.unit}" if convention.unit else ""]
    taken += [f", with n counted from {convention.first_n}"] if convention.first_n != "0" else []
    follows = follows_in_words(checked.match).replace("exact potential", "exact equation")
    facts = [("Column", f"{printed.heading}{''.join(taken)}."), ("Follows", follows)]
    faults = (
        (checked.is_stray, "No level", f"{NO_LEVEL}, such as squaring or a slip brings in"),
        (checked.is_forbidden, "Not bound", "an energy at which Q < 0 at every r, where there can be no level"),
        (
            np.isnan(checked.closed_form) & ~checked.is_stray & has_paper,
            "No level",
            "no level of the paper's own equation, which has none with that n and ℓ",
        ),
        (np.isnan(checked.exact), "Not found", "no level of the exact equation, which has none with that n and ℓ"),
    )
    for rows, name, what in faults:
        if rows.any():
            count = f"{rows.sum()} rows are each" if rows.sum() > 1 else "One row is"
            facts.append((name, f"{count} {what}; the first is {level_in_words(printed, int(rows.argmax()))}."))
    return Facts(facts)
