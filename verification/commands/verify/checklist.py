"""A referee's list: each formula and table of a paper, its verdict, and the first place where it fails."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from verification.commands.verify.verdict import algebra_findings, stand_in_finding
from verification.molecules.description import shape
from verification.referee.examination import Examination
from verification.render.document import Block, Heading, Table, from_rows

if TYPE_CHECKING:
    from verification.commands.verify.paper_tables import TableVerdict

_VERDICTS = {True: "right", False: "WRONG", None: "not judged"}
#: The keyword of each stand-in, by what it replaces.
_STAND_INS = {"1/r²": "centrifugal", "1/r": "inverse_r", "V": "approximate_V"}


@dataclass(frozen=True, eq=False)
class WholePaper:
    """What a paper's TOML file adds to the examination of its formulas."""

    path: str = ""
    #: The labels of the equations that each keyword was given by.
    labels: Mapping[str, Sequence[str]] = field(default_factory=dict)
    tables: Sequence["TableVerdict"] = ()

    def facts(self) -> list[tuple[str, str]]:
        """The verdict on each table, under a label."""
        lines = [(k, each.name, line) for each in self.tables for k, line in enumerate(each.findings())]
        return [("", line) if k else ("Table", f"{name}: {line}") for k, name, line in lines]

    def sections(self) -> list[Block]:
        """A section of the report for each table that was checked."""
        blocks: list[Block] = []
        for name, checked in ((each.name, each.checked) for each in self.tables if each.checked):
            rows = (Table(each.rows, f"{each.printed.heading}, row by row") for each in checked.findings)
            blocks += [Heading(f"The table {name}"), *checked.conclusions(), *rows]
        return blocks


def is_of_a_paper(analysis: Examination, paper: WholePaper) -> bool:
    """True if the user gave anything that a paper prints, and not just the name of a closed form."""
    further = analysis.wavefunction or analysis.printed_sum or analysis.functions or paper.tables
    return bool(analysis.problem.form_spec.is_typed or further)


def checklist(analysis: Examination, paper: WholePaper) -> Table:
    """`verdicts.csv`: a row for each formula and each table."""
    rows = [
        (item, ", ".join(paper.labels.get(key, ())), _VERDICTS[passed], _without_verdict(text))
        for item, key, passed, text in _formulas(analysis)
    ]
    for each in paper.tables:
        text = each.findings()[0] if each.passed is not True else "Every row that is judged follows a model."
        rest = f" Not judged: {'; '.join(each.unjudged)}." if each.unjudged and each.passed is not None else ""
        rows.append(("table", each.name, _VERDICTS[each.passed], _without_verdict(text) + rest))
    return from_rows(dict.fromkeys(("item", "label", "verdict", "finding"), ""), rows)


def _formulas(analysis: Examination) -> Iterator[tuple[str, str, bool | None, str]]:
    """Each formula's name, its keyword, its verdict, and the first thing that is said of it."""
    if analysis.problem.specification.V is not None:
        yield "potential", "V", None, f"It defines the problem. {shape(analysis.problem)}"
    for each in analysis.stand_in_orders or () if analysis.problem.form_spec.is_typed else ():
        name, key = f"stand-in for {each.replaces}", _STAND_INS[each.replaces]
        if key in analysis.problem.specification.given:
            yield name, key, each.where is not None, stand_in_finding(analysis.system, each)
    if analysis.problem.form_spec.energy is not None:
        yield "energy", "E", analysis.algebra.passed, " ".join(algebra_findings(analysis, False))
    if psi := analysis.wavefunction:
        yield "wavefunction", "psi", psi.passed and psi.normalised is not False, " ".join(psi.findings())
    for name, text in ({"Z": analysis.settings.Z} | {name: getattr(analysis.claims, name) for name in "UCSF"}).items():
        if found := analysis.printed_sum if name == "Z" else analysis.functions.get(name):
            yield name, name, found.passed, found.findings()[0]
        elif text is not None:
            yield name, name, None, "The wrong energy has no sum to hold it against."


def _without_verdict(text: str) -> str:
    for start in ("Right. ", "Right: ", "WRONG. ", "Not judged: "):
        if text.startswith(start):
            rest = text.removeprefix(start)
            return rest[0].upper() + rest[1:] if start.endswith(": ") and rest[:2].isascii() else rest
    return text
