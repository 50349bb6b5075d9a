"""The result of `check` for a table of levels."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from numerical.types import Floats
from verification.commands.check.finding import Finding, case_columns, follows_in_words, level_in_words, near_miss_facts
from verification.errors import listed
from verification.molecules.systems import UnitSystem, with_unit
from verification.readers.level_table import LevelColumn
from verification.readers.units import ENERGY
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
        outlier = "".join(_outlier(checked, i) for i in np.flatnonzero(np.isfinite(checked.suggested))[:1])
        said = checked.printed, checked.match, _conclusion(checked, problems), rows, _data(checked, rows, system)
        found.append(Finding(*said, gaps, _step(checked, system), system.fine, _first_failure(checked), outlier))
    return found


def _first_failure(checked: CheckedLevels) -> str:
    """With the row that is furthest off, since a slight miss may come before a grave one."""
    printed, failed = checked.printed, np.flatnonzero(np.array(checked.match.verdicts) == "neither")
    if not len(failed):
        return ""
    gaps = np.fmin(*(np.abs(printed.value - each) for each in (checked.closed_form, checked.exact)))
    first, worst = failed[np.argmin(printed.line[failed])], failed[np.argmax(np.nan_to_num(gaps[failed]))]
    further = "" if worst == first else f". Of {len(failed)} such rows, at worst {_failed_row(checked, worst)}"
    return _failed_row(checked, first) + further


def _failed_row(checked: CheckedLevels, row: int) -> str:
    text = f"{level_in_words(checked.printed, row)} reads {checked.printed.value[row]:.12g}"
    n, ell = checked.true_labels[row]
    if n >= 0:
        return f"{text}, which is the level n = {n}, ℓ = {ell}"
    if checked.other_units:
        return f"{text}, which is right only in {checked.other_units.unit}s"
    models = {"the closed form": checked.closed_form[row], "the exact potential": checked.exact[row]}
    gives = [f"{name} gives {value:.9g}" for name, value in models.items() if np.isfinite(value)]
    return f"{text}, where {' and '.join(gives) or 'there is no such level'}"


def _outlier(checked: CheckedLevels, row: int) -> str:
    text = f"{level_in_words(checked.printed, row)} reads {checked.printed.value[row]:.12g}"
    return f"{text}, where its neighbours suggest {checked.suggested[row]:.6g}"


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
    labels = (f"it is the level n = {n}, ℓ = {ell}" if n >= 0 else "" for n, ell in checked.true_labels)
    return ["; ".join(filter(None, each)) for each in zip(labels, outliers, others.values, strict=True)]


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
    facts = [
        ("Column", f"{printed.heading}, taken to be {', '.join(taken)}."),
        ("Follows", follows_in_words(checked.match)),
        *_explanations(checked, system),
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


def _explanations(checked: CheckedLevels, system: UnitSystem) -> list[tuple[str, str]]:
    """Mixed-up units or labels; or that nothing comes near."""
    facts, rows = [], np.flatnonzero(checked.true_labels[:, 0] >= 0)
    if found := checked.other_units:
        model = "the exact potential" if found.model == EXACT else f"the closed form {found.model}"
        follow = f"{found.rows} of its {len(checked.exact)} rows then follow {model}"
        if found.is_system:
            name, meaning = ("rydberg", "ħ = 2μ = 1") if found.unit == "rydberg" else ("atomic", "ħ = μ = 1")
            text, option = f"It was computed in {found.unit}s, with {meaning}", f"--units {name}"
        else:
            text, option = f"It is in {found.unit}s", f"--unit {found.unit}"
        facts.append(("Units", f"{text}: {follow}. If the paper says so, give {option}."))
    elif system.mu is not None and not checked.convention.unit:
        named = ENERGY.in_heading(checked.printed.quantity, strict=False)
        if named not in (None, "hartree", system.name):  # a.u. may mean either system
            facts.append(
                ("Units", f"Its heading says {named}, but its values are nearer those in {system.name} units.")
            )
    if len(rows):
        (n, ell), wrong = (
            checked.true_labels[rows[0]],
            "ℓ" if (checked.true_labels[rows, 1] != checked.printed.ell[rows]).all() else "n or ℓ",
        )
        count = f"{len(rows)} rows have" if len(rows) > 1 else "One row has"
        first = f"{level_in_words(checked.printed, rows[0])} holds the level n = {n}, ℓ = {ell}"
        facts.append(("Labels", f"{count} the wrong {wrong}: {first}."))
    if checked.is_far and not facts:
        text = "No usual unit or zero brings it near the levels. It is wrong, unless it has other constants than these."
        facts.append(("Far off", text))
    return facts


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
    level, facts = partial(level_in_words, checked.printed), []
    for rows, label, what in (
        (checked.past_the_end, "No level", "what the formula gives past its last level, where it solves nothing"),
        (np.isnan(checked.exact) & ~checked.past_the_end, "Not found", "not among the exact potential's levels"),
    ):
        if rows.any():
            count = f"{rows.sum()} rows are" if rows.sum() > 1 else "One row is"
            facts.append((label, f"{count} {what}; the first is {level(int(np.argmax(rows)))}."))
    outliers = np.flatnonzero(np.isfinite(checked.suggested)).tolist()
    facts += [("Outlier", f"{_outlier(checked, i)}.") for i in outliers[:_MOST_NAMED]]
    more = len(outliers) - _MOST_NAMED
    return [*facts, ("", f"There are {more} more among the rows.")] if more > 0 else facts
