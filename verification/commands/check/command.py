"""`check` and its result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from verification.commands.check.checking import CheckedTable, check_table
from verification.commands.check.equation import check_equation_table
from verification.commands.options import Subject, SumLimit, command, specified
from verification.molecules.building import say_formulas, with_closed_form
from verification.molecules.definition import read_files
from verification.molecules.description import describe, formulas, shape
from verification.molecules.equation_kinds import is_wave_equation
from verification.molecules.molecule import Molecule, ground_state
from verification.molecules.molecule_file import with_file
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.molecules.wave_equation import WaveEquation
from verification.options import Group, Option, declared
from verification.readers.arrays import as_file
from verification.referee.tables.matching import ZEROS
from verification.render.document import Block, CommandLine, Document, Facts, Heading, Picture, Table
from verification.render.phrases import package_version
from verification.render.result import Result, Tables
from verification.spectra.closed_forms import closed_form, warn_of_idle_stand_ins, warn_of_idle_terms
from verification.types import TableSource

#: So many series are drawn at most, which takes some seconds.
_MOST_FIGURES = 8
_METHOD = (
    "A value follows a model if it lies within one unit of its last printed digit, or within its printed uncertainty. "
    "The exact levels come from a numerical solution of the radial equation, which knows nothing of the closed forms. "
    "In a table of levels n is the number of nodes, and each difference is the printed value minus the model's."
)


@dataclass(frozen=True, eq=False, repr=False)
class Check(Result):
    """What `check` returns. Its table has a row for each printed value."""

    _checked: CheckedTable

    @property
    def passed(self) -> bool:
        """True if every row follows a model."""
        return not any("neither" in each.match.verdicts for each in self._checked.findings)

    def _rows(self) -> list[Block]:
        return [block for each in self._checked.findings for block in (Heading(each.printed.heading), Table(each.rows))]

    def _verdict(self) -> list[Block]:
        return [Heading("Verdict"), *self._checked.conclusions()]

    def _remarks(self) -> Sequence[str]:
        return [f"not judged: {each}" for each in self._checked.unjudged]

    def _document(self) -> Document:
        """The terminal output: the rows first, so that the conclusions end up on the screen."""
        first, *others = (_in_words(each)[0] for each in self._checked.problems)
        return Document(first, [*others, *self._rows(), *self._verdict()])

    def _tables(self) -> Tables:
        return {"check": self._checked.data}

    def _report(self, command: str | None) -> Document:
        from verification.commands.check.figure import draw_gaps

        problems, readings = self._checked.problems, self._checked.readings
        models = [("Potential", _in_words(each)[1]) for each in problems]
        caption = "How far each printed value lies from each model. On or under the grey line, it follows the model."
        blocks: list[Block] = [
            *self._verdict(),
            *(
                Picture(f"distances_{k}" if k > 1 else "distances", caption, partial(draw_gaps, each), 3.2)
                for k, each in enumerate(self._checked.findings[:_MOST_FIGURES], 1)
            ),
            Heading("What the table is held against"),
            Facts(models + [("Typed", each) for each in _in_words(problems[0])[2]]),
            _METHOD,
            *([Heading("How the table was read")] if readings else []),
            *readings,
            *self._rows(),
            Heading("To repeat this"),
            f"Made by pekeris {package_version()}.",
            *([CommandLine(command)] if command else []),
        ]
        return Document(f"A check of {self._checked.name}", blocks)


def _in_words(problem: Problem | WaveEquation) -> tuple[str, str, list[str]]:
    """In short, in full, and its typed formulas."""
    if isinstance(problem, WaveEquation):
        return str(problem), f"{problem}.", problem.formulas
    short = describe(problem)
    return short, f"{short}. {shape(problem)}" if problem.is_model else f"{short}.", formulas(problem)


@command
def check(
    table: Annotated[
        TableSource,
        Option(
            "Levels, averages, or functions of T or β, laid out as the paper has them; - reads standard input. It may "
            "give the molecules and the values of parameters itself. In Python also a dict or a DataFrame.",
            Group.ARGUMENT,
            "TABLE",
        ),
    ],
    molecule: Subject = None,
    *,
    column: Annotated[
        int | str | None, Option("The column to check, by number or heading.", Group.TABLE, default="each in turn")
    ] = None,
    unit: Annotated[
        str | None,
        Option("Its unit, such as eV, cm-1 or hartree.", Group.TABLE, default="from the heading or the values"),
    ] = None,
    zero: Annotated[
        str | None,
        Option(
            "Where its energies count from. binding counts down from dissociation, and negated down from the "
            "potential's own zero.",
            Group.TABLE,
            "NAME",
            choices=tuple(ZEROS),
            default="likewise",
        ),
    ] = None,
    constants: Annotated[
        TableSource | None,
        Option("The paper's table of constants, for a table of several molecules.", Group.TABLE, "FILE"),
    ] = None,
    sum_limit: SumLimit = None,
    **definition: Any,
) -> Check:
    """A paper's levels, averages or thermodynamic functions, against the closed forms and the exact potential.

    The table may give whatever the molecule and the further keywords leave open.
    """
    table = as_file(table, "the given table")
    if is_wave_equation(specification := with_file(specified(molecule, definition))):
        return Check(check_equation_table(table, specification, declared(check), column, unit, zero))
    constants = None if constants is None else as_file(constants, "the given constants")
    base = _base(molecule, definition)
    checked = check_table(table, base, column=column, unit=unit, zero=zero, constants=constants, sum_limit=sum_limit)
    first = checked.problems[0]
    assert isinstance(first, Problem)
    say_formulas(first)
    warn_of_idle_stand_ins(first)
    if first.form_spec.is_chosen:
        warn_of_idle_terms(first, closed_form(first))
    return Check(checked)


def _base(molecule: Subject, definition: dict[str, Any]) -> Specification | Problem:
    """What the user says of the molecule, which the table may complete."""
    if isinstance(molecule, Molecule) and definition.keys() <= {"approximation", "terms"}:
        return with_closed_form(ground_state(molecule), **definition)
    return read_files(specified(molecule, definition))
