"""`precision` and its result."""

from dataclasses import dataclass
from typing import Annotated, Any

from numerical.constants import MAX_DIGITS
from verification.benchmarks.digits import precise_levels
from verification.benchmarks.enclosures import require_flint
from verification.benchmarks.precise_sums import precise_sums
from verification.calls import unused
from verification.commands.options import OnProgress, Spin, Subject, command, quantum_number, subject, temperature_list
from verification.commands.precision.presentation import constant_remarks, precision_document, precision_table
from verification.commands.precision.sum_presentation import sums_document, sums_table
from verification.errors import InputError
from verification.molecules.building import problem_for
from verification.molecules.specification import STATISTICS, ApproximationName, Terms
from verification.options import Group, Option
from verification.readers.temperatures import Temperatures
from verification.render.data import records
from verification.render.document import Document, Table
from verification.render.result import Result, Tables


@dataclass(frozen=True, eq=False, repr=False)
class Precision(Result):
    """What `precision` returns. In its table the precise numbers are text, so that nothing rounds them."""

    _page: Document
    _name: str
    _rows: Table
    _unsaid: list[str]
    _one_level: bool = False
    _all_proved: bool = True

    @property
    def passed(self) -> bool:
        """False if a proof was asked for, and a level was not proved."""
        return self._all_proved

    def _document(self) -> Document:
        return self._page

    def _tables(self) -> Tables:
        return {self._name: lambda: self._rows}

    def _data(self) -> Any:
        rows = records(self._table())
        return rows[0] if self._one_level else rows

    def _remarks(self) -> list[str]:
        return self._unsaid


@command
def precision(
    molecule: Subject = None,
    *,
    n: Annotated[int | None, quantum_number("The level's n.", "a spread from the bottom to the threshold")] = None,
    ell: Annotated[int | None, quantum_number("Its ℓ.", "likewise", "--l")] = None,
    digits: Annotated[int, Option(f"Significant digits, up to {MAX_DIGITS}.", Group.SOLVER, "N", int)] = 30,
    prove: Annotated[
        bool,
        Option(
            "Give two decimals between which each level provably lies. Needs python-flint.", Group.LEVELS, kind=bool
        ),
    ] = False,
    T: Annotated[
        Temperatures | None,
        temperature_list("In place of levels, the sum and its functions at these K; with {units}, at the energy kT."),
    ] = None,
    spin: Spin = "equilibrium",
    threads: Annotated[
        int | None, Option("The levels of a sum to solve at a time.", Group.SOLVER, "N", int, default="every core")
    ] = None,
    progress: OnProgress = None,
    approximation: ApproximationName = None,
    terms: Terms = None,
    **definition: Any,
) -> Precision:
    """Levels, or the partition sum and its functions, to many digits; and how many of them doubles have right."""
    if prove and T is not None:
        raise InputError("a proof encloses single levels, and no sum", "leave out {prove} or {T}")
    if prove:
        require_flint()
    problem = problem_for(subject(molecule, definition), approximation=approximation, terms=terms)
    remarks = constant_remarks(problem)
    if T is not None:
        unused("n", "ell", because="the sum is over every level")
        unused(*([] if problem.is_gas else ["mass"]), because="there are no molar functions")
        sums = precise_sums(problem, T, digits, spin, threads, progress)
        return Precision(sums_document(problem, sums, spin), "thermo", sums_table(problem, sums), remarks)
    unused(*STATISTICS, "spin", because="the levels depend on the reduced mass alone")
    unused("threads", because="only a sum has enough levels to share out")
    rows = precise_levels(problem, n, ell, digits, progress, prove=prove)
    page, table = precision_document(problem, rows), precision_table(rows, problem.system)
    all_proved = not any(row.enclosure and row.enclosure.failure for row in rows)
    return Precision(page, "precision", table, remarks, n is not None and ell is not None, all_proved)
