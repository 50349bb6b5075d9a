"""What `check` and `verify` have to say of one table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from numerical.diagnostics import audience
from verification.commands.check.average_presentation import average_findings
from verification.commands.check.finding import Finding
from verification.commands.check.level_presentation import level_findings
from verification.commands.check.sum_presentation import function_findings
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.molecules.wave_equation import WaveEquation
from verification.readers.inputs import name_of
from verification.referee.tables.judging import judge_table
from verification.render.document import Column, Facts, Table, one_under_another
from verification.types import FilePath


@dataclass(frozen=True, eq=False)
class CheckedTable:
    """What was found of each series in a table."""

    name: str
    findings: list[Finding]
    #: The problem of each case that it has.
    problems: Sequence[Problem | WaveEquation]
    #: The columns of numbers that have no verdict, with the reason where there is one.
    unjudged: list[str]
    #: The notes and warnings on how it was read.
    readings: list[str]

    def conclusions(self) -> list[Facts]:
        """One for each series, and one for all that is not judged."""
        rest = [("" if k else "Not judged", f"{each}.") for k, each in enumerate(self.unjudged)]
        return [*(each.conclusion for each in self.findings), *([Facts(rest)] if rest else [])]

    def data(self) -> Table:
        """A row for each printed value. A column that only some kinds of series have is empty for the others."""
        every = {column.name: column for each in self.findings for column in each.data}

        def completed(finding: Finding) -> list[Column]:
            own, blank = {column.name: column for column in finding.data}, [None] * len(finding.step)
            return [own.get(name) or replace(like, values=blank, error=None) for name, like in every.items()]

        return Table(one_under_another(map(completed, self.findings)))


def check_table(table: FilePath, base: Specification | Problem, **options: Any) -> CheckedTable:
    """Judge the table with the `options` of `judge_table`, and put what is found into words."""
    readings: list[str] = []
    with audience(transcript=readings):
        found = judge_table(table, base, **options)
    findings = [
        *level_findings(found.levels, found.problems),
        *average_findings(found.averages, found.problems),
        *function_findings(found.functions, found.problems),
    ]
    problems = map(found.problems.problem, dict.fromkeys(case for each in found.series for case in each.cases))
    return CheckedTable(name_of(table), findings, list(problems), found.unjudged, list(dict.fromkeys(readings)))
