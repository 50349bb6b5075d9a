"""A sweep in words."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from verification.commands.sweep.tables import SweepTables
from verification.errors import listed
from verification.molecules.description import describe
from verification.molecules.systems import labelled
from verification.referee.conventions import in_words
from verification.referee.examination import Examination
from verification.render.document import Block, Column, CommandLine, Document, Heading, Picture, Table, from_rows
from verification.render.phrases import counted, package_version, sentence

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: People are shown so many rows of levels at most, and else a row for each value; and so many critical values.
_MOST_ROWS, _MOST_CRITICAL = 60, 20


def introduction(first: Examination, name: str, followers: Sequence[str]) -> str:
    """The problem at the first value, and how it changes."""
    text = f"The {first.form.title} closed form against the solver, starting from {describe(first.problem)}."
    if followers:
        text += f" {name} carries {listed(followers)} with it, as in verify; --set holds a parameter."
    if clauses := in_words(first.problem.form_spec.convention):
        text += f" As in verify, {', and '.join(clauses)}."
    return text


def faults(first: Examination, place: str) -> list[str]:
    """Each check that failed. `place` is the value at which they were made."""
    failed = {
        "the closed form does not solve the equation that it stands for": first.algebra.passed is False,
        "a stand-in agrees nowhere with what it replaces": first.stand_ins_passed is False,
        "finite differences dispute the solver's levels": not first.cross_check.passed,
    }
    return [f"at {place} {fault}; verify says more there" for fault, is_so in failed.items() if is_so]


def document(found: SweepTables, opening: str, failures: Sequence[str]) -> Document:
    """For a terminal or a notebook."""
    points = found.study.points
    blocks: list[Block] = [opening, *(f"WRONG. {sentence(each)}" for each in failures)]
    is_short = sum(len(each.levels.n) if each.levels else 1 for each in points) <= _MOST_ROWS
    if is_short:
        blocks.append(Table([each for each in found.levels().columns if not each.detail]))
    if not is_short or found.T is not None:
        blocks.append(Table([each for each in found.values().columns if each.name != "note"]))
    blocks += ["Errors are closed form minus exact.", *_domains(found), *_critical(found), *_pictures(found)]
    failed = sum(each.failed for each in points)
    title = f"A sweep of {found.name} over {counted(len(points), 'value')}"
    return Document(f"{title}, of which {failed:,} gave no result" if failed else title, blocks)


def report(brief: Document, command: str | None) -> Document:
    """The page that `--out` writes."""
    again: list[Block] = [Heading("To repeat this"), f"Made by pekeris {package_version()}."]
    return Document(brief.title, [*brief.blocks, *again, *([CommandLine(command)] if command else [])])


def _domains(found: SweepTables) -> list[Block]:
    """A row for each level or sum, and a column for each tolerance."""
    study, values = found.study, [each.value for each in found.study.points]
    cells: dict[type, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for domain in study.domains:
        criterion, ranges = domain.criterion, study.ranges(domain)
        words = ", ".join(f"{low:.5g} to {high:.5g}" for low, high in ranges) or "nowhere"
        is_whole = ranges == [(min(values), max(values))]
        cells[type(criterion)][_subject(*found.subject(criterion))][str(criterion.tolerance)] = (
            "throughout" if is_whole else words
        )
    tables = [
        from_rows(
            dict.fromkeys(["within", *next(iter(rows.values()))], ""),
            ([key, *row.values()] for key, row in rows.items()),
        )
        for rows in cells.values()
    ]
    key = f"Each cell gives the values of {labelled(found.name, found.unit)}. A level that one ladder lacks fails."
    if any(each.failed for each in study.points):
        key += " So does a value that gave no result."
    if found.T is not None:
        key += f" {' and '.join(found.symbols)} have to hold at every temperature."
    return [Heading("Where each tolerance holds"), *tables, key]


def _subject(name: str, n: int | None, ell: int | None) -> str:
    return name if n is None else f"n = {n}, ℓ = {ell}"


def _critical(found: SweepTables) -> list[Block]:
    heading, count = Heading("Where levels cease to be bound"), len(found.study.critical)
    if not count:
        return [heading, "No level comes or goes between these values."]
    shown = [each for each in found.critical().columns if each.name != "note"]
    columns: list[Column] = [replace(each, values=each.cells()[:_MOST_CRITICAL], error=None) for each in shown]
    text = f"Each level is bound below or above these values of {labelled(found.name, found.unit)}."
    if any(None in each.values for each in columns):
        text += " A dash means that no such value was found within the sweep."
    if count > _MOST_CRITICAL:
        text += f" These are the first {_MOST_CRITICAL} of {count:,}; --format json and --out give them all."
    return [heading, Table(columns), text]


def _pictures(found: SweepTables) -> list[Picture]:
    def draw(name: str, ax: "Axes") -> None:
        from verification.commands.sweep import figures

        (figures.level_errors if name == "error" else figures.sum_errors)(found, ax)

    captions = {"error": "The error of the lowest levels. A mark on the axis shows where a level ceases to be bound."}
    if found.T is not None:
        captions["thermo"] = f"The errors in {' and '.join(found.symbols)}."
    return [Picture(name, caption, partial(draw, name)) for name, caption in captions.items()]
