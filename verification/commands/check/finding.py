"""What `check` has to say of one series, whether of levels or of a thermodynamic function."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from numerical.types import Floats
from verification.molecules.problem import Problem
from verification.readers.level_table import LevelColumn, PrintedLevels
from verification.referee.tables.matching import EXACT, RowMatches
from verification.referee.tables.near_misses import HBAR2_OVER_2MU, NearMiss
from verification.referee.tables.problems import TableProblems
from verification.render.document import Column, Facts


@dataclass(frozen=True, eq=False)
class Finding:
    """One series, ready to be shown."""

    printed: LevelColumn
    #: What each row follows.
    match: RowMatches
    conclusion: Facts
    #: The rows for people, and with every column for a data file.
    rows: list[Column]
    data: list[Column]
    #: For the figure: printed minus each model by the model's name, the last printed digit, and the unit of both.
    gaps: dict[str, Floats]
    step: Floats
    unit: str
    #: The first row that follows no model, in words; empty if there is none.
    first_failure: str
    #: The first row that breaks the run of its neighbours, likewise.
    first_outlier: str = ""


def follows_in_words(match: RowMatches) -> str:
    """How many rows follow what."""
    names, verdicts = (
        {"closed form": "the closed form", EXACT: "the exact potential", "both": "both alike"},
        match.verdicts,
    )
    parts = []
    for verdict, count in Counter(verdicts).most_common():
        model, _, changed = verdict.partition(", ")
        name = names.get(model, model) + (", once its constants are changed as below," if changed else "")
        parts.append(f"{name} in {count} of {len(verdicts)} rows")
    return f"{'; '.join(parts)} (to the printed digits)."


def level_in_words(printed: PrintedLevels, row: int) -> str:
    """Which level a row is, and where it stands."""
    case = f" for {printed.cases[row]}" if str(printed.cases[row]) else ""
    return f"n = {printed.n[row]}, ℓ = {printed.ell[row]}{case} on line {printed.entries[row].line}"


def case_columns(series: LevelColumn, everything: Sequence[LevelColumn]) -> list[Column]:
    """The molecule and the parameters of each row, where the table gives any."""
    cases = [case for each in everything for case in dict.fromkeys(each.cases)]
    columns = []
    if any(case.molecule for case in cases):
        columns.append(Column("molecule", [case.molecule or "" for case in series.cases]))
    if any(case.settings for case in cases):
        columns.append(Column("parameters", [str(case._replace(molecule=None)) for case in series.cases]))
    return columns


def near_miss_facts(printed: LevelColumn, match: RowMatches, problems: TableProblems) -> list[tuple[str, str]]:
    """For each near miss, what was changed and how well the rows support it."""
    return [
        (
            "Constants",
            _in_words(near, problems.problem(next(c for c in printed.cases if name in (None, c.molecule))), name),
        )
        for name, near in match.near_misses
    ]


def _in_words(near: NearMiss, problem: Problem, name: str | None) -> str:
    """`name` is the molecule's, if others have other changes."""
    stated = problem.model_potential.parameters if problem.model_potential else {}
    changes = [
        f"ħ²/2μ changed by {1e6 * change:+.1f} ppm"
        if key == HBAR2_OVER_2MU
        else f"{key} = {stated[key] * (1 + change):.7g} in place of {stated[key]:.7g}"
        for key, change in near.changes
    ]
    model = "the exact potential" if near.model == EXACT else "the closed form"
    result = f"{model} gives the printed digits" if near.strict else f"under 1 % of the gap to {model} is left"
    fitted = "one fitted number" if len(changes) == 1 else "two fitted numbers"
    opening = f"For {name}, with" if name else "With"
    return f"{opening} {' and '.join(changes)}, {result}. {near.support} rows support {fitted}."
