"""The result of `check` for a table of levels."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from numerical.types import Floats
from verification.commands.check.finding import Finding, case_columns, near_miss_facts
from verification.errors import listed
from verification.molecules.systems import UnitSystem, with_unit
from verification.readers.level_table import LevelColumn
from verification.referee.tables.levels import CheckedLevels
from verification.referee.tables.matching import EXACT, ZEROS
from verification.referee.tables.problems import TableProblems
from verification.render.document import Column, Facts, notes_column
from verification.render.phrases import size

#: The outliers that the verdict names.
_MOST_NAMED = 10


def level_findings(results: Sequence[CheckedLevels], problems: TableProblems) -> list[Finding]:
    """One for each series."""
    everything, system, found = [each.printed for each in results], problems.system, []
    for checked in results:
        gaps = {"the exact potential": _gap(checked, checked.exact, system)}
        gaps |= {checked.form: _gap(checked, checked.closed_form, system)} if checked.form else {}
        rows = _rows(checked, problems, everything)
        tables = rows, _data(checked, rows, system)
        conclusion = _conclusion(checked, problems)
        found.append(
            Finding(checked.printed, checked.match, conclusion, *tables, gaps, _step(checked, system), system.fine)
        )
    return found


def _row_notes(checked: CheckedLevels, problems: TableProblems) -> list[str]:
    short = problems.problem(checked.printed.cases[0]).stops_short
    unsolved = "beyond the curve's points" if short else "not bound in the exact potential"
    absent = "no such level in the closed form" if checked.form else "no closed form applies"
    others = notes_column(
        (np.isnan(checked.closed_form) & ~checked.past_the_end, absent),
        (checked.past_the_end, f"{absent}, though its formula gives this number"),
        (np.isnan(checked.exact), unsolved),
    )
    outliers = (
        f"outlier: its neighbours suggest {each:.6g}" if np.isfinite(each) else "" for each in checked.suggested
    )
    return ["; ".join(filter(None, pair)) for pair in zip(outliers, others.values, strict=True)]


def _gap(checked: CheckedLevels, model: Floats, system: UnitSystem) -> Floats:
    """Printed minus a model, in the system's unit of errors."""
    return (checked.printed.value - model) * checked.convention.size / system.fine_size


def _step(checked: CheckedLevels, system: UnitSystem) -> Floats:
    """One unit in the last printed place, in the system's unit of errors."""
    return checked.printed.step * checked.convention.size / system.fine_size


def _rows(checked: CheckedLevels, problems: TableProblems, everything: Sequence[LevelColumn]) -> list[Column]:
    """A row for each printed value."""
    printed, system = checked.printed, problems.system
    step = _step(checked, system)
    return [
        Column("line", printed.line, "d", detail=True),
        *case_columns(printed, everything),
        Column("n", printed.n, "d"),
        Column("l", printed.ell, "d"),
        Column("printed", printed.value, ".12g"),
        *(
            Column(system.fine_column(f"minus_{name}"), _gap(checked, model, system), "+.4g", error=step)
            for name, model in (("closed_form", checked.closed_form), ("exact", checked.exact))
        ),
        Column("follows", checked.match.verdicts),
        Column("note", _row_notes(checked, problems)),
    ]


def _data(checked: CheckedLevels, rows: list[Column], system: UnitSystem) -> list[Column]:
    """The rows, with the unit, the zero and the closed form that were taken for them."""
    count, convention = len(checked.exact), checked.convention
    last = ("molecule", "parameters", "minus_closed")
    line, n, ell, printed, *verdict = (column for column in rows if not column.name.startswith(last))
    return [
        Column("column", [entry.column for entry in checked.printed.entries]),
        Column("unit", [convention.unit] * count),
        Column("zero", [convention.zero] * count, detail=True),
        *(line, n, ell, printed),
        Column(system.fine_column("minus_pekeris"), _gap(checked, checked.usual_form, system), detail=True),
        *verdict,
        Column("approximation", [checked.form or ""] * count, detail=True),
        *(column for column in rows if column.name.startswith(last)),
    ]


def _conclusion(checked: CheckedLevels, problems: TableProblems) -> Facts:
    """What one series follows, and why it does not where that is known."""
    printed, convention, system = checked.printed, checked.convention, problems.system
    taken = [f"in {convention.unit}", ZEROS[convention.zero]] if convention.unit else [ZEROS[convention.zero]]
    if convention.first_n != "0":
        taken.append(f"with n counted from {convention.first_n}")
    counts = Counter(checked.match.verdicts).most_common()
    follows = "; ".join(f"{_in_words(verdict)} in {count} of {len(printed.n)} rows" for verdict, count in counts)
    facts = [
        ("Column", f"{printed.heading}, taken to be {', '.join(taken)}."),
        ("Follows", f"{follows} (to the printed digits)."),
        *_form_facts(checked),
    ]
    medians = [
        f"{with_unit(size(float(np.nanmedian(np.abs(_gap(checked, values, system))))), system.fine)} from {name}"
        for name, values in {"the closed form": checked.closed_form, "the exact potential": checked.exact}.items()
        if np.isfinite(values).any()
    ]
    if medians:
        facts.append(("Distance", f"The median row lies {' and '.join(medians)}."))
    return Facts(facts + near_miss_facts(printed, checked.match, problems) + _fault_facts(checked))


def _in_words(verdict: str) -> str:
    model, _, changed = verdict.partition(", ")
    name = {"closed form": "the closed form", EXACT: "the exact potential", "both": "both alike"}.get(model, model)
    return f"{name}, once its constants are changed as below," if changed else name


def _form_facts(checked: CheckedLevels) -> list[tuple[str, str]]:
    if checked.form is None:
        return []
    if checked.tried.keys() - {checked.form} and not any(
        "closed form" in v or v == "both" for v in checked.match.verdicts
    ):
        text = f"None of {listed(list(checked.tried), 9)} gives these rows"
        nearest = f"; {checked.nearest} comes nearest" if "neither" in checked.match.verdicts else ""
        return [("Formula", f"{text}{nearest}. The distances are from {checked.form}.")]
    text = f"The closed form here is {checked.tried[checked.form]} ({checked.form})."
    others = [name for name in checked.tried if name != checked.form and name not in checked.alike]
    if checked.alike:
        text += f" These rows cannot tell it from {listed(checked.alike)}."
    return [("Formula", f"{text} Also tried: {listed(others)}." if others else text)]


def _fault_facts(checked: CheckedLevels) -> list[tuple[str, str]]:
    printed = checked.printed

    def level(i: int) -> str:
        case = f" for {printed.cases[i]}" if str(printed.cases[i]) else ""
        return f"n = {printed.n[i]}, ℓ = {printed.ell[i]}{case} on line {printed.entries[i].line}"

    facts = []
    for rows, label, what in (
        (checked.past_the_end, "No level", "what the formula gives past its last level, where it solves nothing"),
        (np.isnan(checked.exact) & ~checked.past_the_end, "Not found", "not among the exact potential's levels"),
    ):
        if rows.any():
            count = f"{rows.sum()} rows are" if rows.sum() > 1 else "One row is"
            facts.append((label, f"{count} {what}; the first is {level(int(np.argmax(rows)))}."))
    outliers = np.flatnonzero(np.isfinite(checked.suggested)).tolist()
    for i in outliers[:_MOST_NAMED]:
        suggested = f"where its neighbours suggest {checked.suggested[i]:.6g}"
        facts.append(("Outlier", f"{level(i)} reads {printed.value[i]:.12g}, {suggested}."))
    more = len(outliers) - _MOST_NAMED
    return [*facts, ("", f"There are {more} more among the rows.")] if more > 0 else facts
