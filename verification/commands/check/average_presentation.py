"""The result of `check` for a table of averages."""

from collections.abc import Sequence

import numpy as np

from verification.commands.check.finding import Finding, case_columns, follows_in_words, level_in_words, near_miss_facts
from verification.referee.tables.averages import CheckedAverages
from verification.referee.tables.problems import TableProblems
from verification.render.document import Column, Facts, notes_column
from verification.render.phrases import off


def average_findings(results: Sequence[CheckedAverages], problems: TableProblems) -> list[Finding]:
    """One for each series."""
    return [_finding(each, problems, results) for each in results]


def _finding(checked: CheckedAverages, problems: TableProblems, results: Sequence[CheckedAverages]) -> Finding:
    printed, count = checked.printed, len(checked.exact)
    rows = [
        Column("line", printed.line, "d", detail=True),
        *case_columns(printed, [each.printed for each in results]),
        Column("n", printed.n, "d"),
        Column("l", printed.ell, "d"),
        Column("printed", printed.value, ".12g"),
        Column("closed_form", checked.closed_form, ".8g", error=printed.step),
        Column("exact", checked.exact, ".8g", error=printed.step),
        Column("follows", checked.match.verdicts),
        notes_column(
            (np.isnan(checked.closed_form), "no closed form has this level, or its average diverges"),
            (np.isnan(checked.exact), "not bound in the exact potential, or the average diverges"),
        ),
    ]
    data = [
        Column("column", [entry.column for entry in printed.entries]),
        Column("unit", [checked.unit] * count),
        *rows,
        Column("approximation", [checked.form or ""] * count, detail=True),
    ]
    gaps = {"the exact potential": printed.value - checked.exact}
    gaps |= {checked.form: printed.value - checked.closed_form} if checked.form else {}
    failed = [k for k, each in enumerate(checked.match.verdicts) if each == "neither"]
    failure = _row_in_words(checked, failed[0]) if failed else ""
    return Finding(
        printed, checked.match, _conclusion(checked, problems), rows, data, gaps, printed.step, checked.unit, failure
    )


def _row_in_words(checked: CheckedAverages, row: int) -> str:
    exact = checked.exact[row]
    truth = f"gives {exact:.7g}" if np.isfinite(exact) else "has no such value"
    text = f"{level_in_words(checked.printed, row)} reads {checked.printed.value[row]:.12g}"
    return f"{text}, where the exact potential {truth}"


def _conclusion(checked: CheckedAverages, problems: TableProblems) -> Facts:
    printed = checked.printed
    taken = ["an average over each level", *([f"in {checked.unit}"] if checked.unit else [])]
    taken += [f"with n counted from {checked.first_n}"] if checked.first_n != "0" else []
    facts = [
        ("Column", f"{printed.heading}, taken to be {', '.join(taken)}."),
        ("Follows", follows_in_words(checked.match)),
    ]
    if checked.form:
        facts.append(("Formula", f"The closed form here is {checked.form}."))
    facts += near_miss_facts(printed, checked.match, problems)
    with np.errstate(all="ignore"):
        percent = np.where(checked.match.exact, np.nan, 100 * (printed.value - checked.exact) / np.abs(checked.exact))
    if np.isfinite(percent).any():
        worst = int(np.nanargmax(np.abs(percent)))
        facts.append(("Error", f"At worst, {_row_in_words(checked, worst)}, so it is {off(percent[worst])}."))
    return Facts(facts)
