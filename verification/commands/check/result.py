"""`check` and its result."""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from numerical.diagnostics import audience
from verification.commands.check.conventions import ZEROS
from verification.commands.check.finding import Finding
from verification.commands.check.matching import check_levels
from verification.commands.check.presentation import level_findings
from verification.commands.check.subjects import Build, Subjects
from verification.errors import InputError
from verification.molecules.definition import as_molecule, define, laid_over, with_file
from verification.molecules.definition import molecule as molecule_function
from verification.molecules.description import describe, formulas, shape
from verification.molecules.molecule import Molecule, setup_of
from verification.molecules.variation import with_parameters
from verification.readers.function_table import function_series, is_of_functions
from verification.readers.inputs import name_of
from verification.readers.layout import read_entries
from verification.readers.level_table import level_series
from verification.render.data import as_csv
from verification.render.document import Block, Command, Document, Facts, Heading, Picture, Table, one_under_another
from verification.render.files import Files
from verification.render.phrases import package_version
from verification.render.result import Result
from verification.types import FilePath

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHOD = (
    "A value follows a model if it lies within one unit of its last printed digit, or within its printed uncertainty. "
    "The exact levels come from a numerical solution of the radial equation, which knows nothing of the closed forms. "
    "In a table of levels n is the number of nodes, and each difference is the printed value minus the model's."
)


@dataclass(frozen=True, eq=False, repr=False)
class Check(Result):
    """What `check` returns. Its table has a row for each printed value."""

    _source: str
    _subjects: Subjects
    _findings: Sequence[Finding]
    #: The notes and warnings on how the table was read.
    _remarks: list[str]
    _file = "check.csv"

    @property
    def passed(self) -> bool:
        """Does every row follow a model?"""
        return not any("neither" in each.verdicts for each in self._findings)

    def _molecules(self) -> list[Molecule]:
        cases = dict.fromkeys(case for each in self._findings for case in each.printed.cases)
        return list(map(self._subjects.molecule, cases))

    def _rows(self) -> list[Block]:
        return [block for each in self._findings for block in (Heading(each.printed.heading), Table(each.rows))]

    def _verdict(self) -> list[Block]:
        return [Heading("Verdict"), *(each.conclusion for each in self._findings)]

    def _document(self) -> Document:
        """The rows first, so that the conclusions end up on the screen."""
        first, *others = map(describe, self._molecules())
        return Document(first, [*others, *self._rows(), *self._verdict()])

    def _table(self) -> Table:
        return Table(one_under_another(each.data for each in self._findings))

    def _files(self, command: str | None) -> Files:
        from verification.render.page import page_files

        molecules = self._molecules()
        models = [("Potential", _in_full(each)) for each in molecules]
        caption = "How far each printed value lies from each model. On or under the grey line, it follows the model."
        blocks: list[Block] = [
            *self._verdict(),
            Picture("distances", caption, self._figure),
            Heading("What the table is held against"),
            Facts(models + [("Typed", each) for each in formulas(molecules[0])]),
            _METHOD,
            *[Heading("How the table was read")] * bool(self._remarks),
            *self._remarks,
            *self._rows(),
            Heading("To repeat this"),
            f"Made by pekeris {package_version()}.",
            *([Command(command)] if command else []),
        ]
        return {self._file: as_csv(self._table()), **page_files(Document(f"A check of {self._source}", blocks))}

    def _figure(self) -> "Figure":
        from verification.commands.check.figure import draw_gaps

        return draw_gaps(self._findings)


def _in_full(molecule: Molecule) -> str:
    return f"{describe(molecule)}. {shape(molecule)}" if molecule.curve is None else f"{describe(molecule)}."


def check(
    table: FilePath,
    molecule: Molecule | FilePath | None = None,
    *,
    column: int | str | None = None,
    unit: str | None = None,
    zero: str | None = None,
    constants: FilePath | None = None,
    **definition: Any,
) -> Check:
    """A paper's levels, or its Z, U, F, S or C, against the closed forms and the exact potential.

    Args:
        table: A file with a table as a paper prints it.
        molecule: A name, a TOML file, or what `molecule()` returns. Not needed if the table names its molecules.
        column: The column to check, by number or heading. By default each in turn.
        unit: The unit of its energies. By default it comes from the heading or the values.
        zero: Where they count from: "minimum", "ground", "dissociation" or the "potential"'s own zero; or
            downwards, from dissociation ("binding") or from that zero ("negated").
        constants: A table with the paper's constants for each of its molecules.
        definition: Keywords of `molecule()`, such as `potential` or `approximation`. The table may give the rest.
    """
    if isinstance(molecule, Molecule):
        ready = as_molecule(molecule, definition.pop("approximation", None), definition.pop("terms", None))
        if definition:
            raise InputError(f"the molecule is already defined; give {', '.join(definition)} to molecule() instead")
        build: Build = partial(_varied, ready)
    else:
        curve = definition.pop("curve", None)
        inspect.signature(molecule_function).bind(**definition)
        given = with_file({"name": molecule or "", **definition})
        build = partial(_defined, given, curve)
    return check_built(table, build, column, unit, zero, constants)


def _defined(given: dict[str, Any], curve: Any, **extra: Any) -> Molecule:
    return define(laid_over(given, extra), curve)


def _varied(ready: Molecule, parameters: dict[str, Any], **extra: Any) -> Molecule:
    if extra:
        return _defined(dict(setup_of(ready).given), ready.curve, parameters=parameters, **extra)
    return with_parameters(ready, parameters) if parameters else ready


def check_built(
    table: FilePath,
    build: Build,
    column: int | str | None,
    unit: str | None,
    zero: str | None,
    constants: FilePath | None,
) -> Check:
    """`check`, for a molecule that `build` makes once the table has been read."""
    if zero is not None and zero not in ZEROS:
        raise InputError(f"the zero {zero!r} is unknown; use one of {', '.join(ZEROS)}")
    remarks: list[str] = []
    with audience(transcript=remarks):
        subjects = Subjects(build, constants)
        entries = subjects.settled(read_entries(table, subjects.vocabulary, column))
        name = name_of(table)
        if is_of_functions(entries):
            from verification.commands.check.sum_matching import check_functions
            from verification.commands.check.sum_presentation import function_findings

            series = function_series(entries, name, subjects.system.molecular)
            findings = function_findings(check_functions(series, subjects, unit, zero), subjects)
        else:
            findings = level_findings(check_levels(level_series(entries, name), subjects, unit, zero), subjects)
    return Check(name, subjects, findings, list(dict.fromkeys(remarks)))
