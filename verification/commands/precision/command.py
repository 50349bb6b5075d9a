"""`precision` and its result."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from numerical.constants import MAX_DIGITS
from verification.benchmarks.digits import PreciseRow, precise_levels
from verification.calls import unused
from verification.commands.options import OnProgress, Subject, command, quantum_number, subject
from verification.commands.precision.presentation import precision_document, precision_table
from verification.molecules.building import problem_for
from verification.molecules.problem import Problem
from verification.molecules.specification import STATISTICS, ApproximationName, Terms
from verification.options import Group, Option
from verification.render.data import records
from verification.render.document import Document
from verification.render.result import Result, Tables


@dataclass(frozen=True, eq=False, repr=False)
class Precision(Result):
    """What `precision` returns. In its table the precise energies are text, so that nothing rounds them."""

    _problem: Problem
    _rows: list[PreciseRow]
    _one_level: bool

    def _document(self) -> Document:
        return precision_document(self._problem, self._rows)

    def _tables(self) -> Tables:
        return {"precision": partial(precision_table, self._rows, self._problem.system)}

    def _data(self) -> Any:
        rows = records(self._table())
        return rows[0] if self._one_level else rows


@command
def precision(
    molecule: Subject = None,
    *,
    n: Annotated[int | None, quantum_number("The level's n.", "a spread from the bottom to the threshold")] = None,
    ell: Annotated[int | None, quantum_number("Its ℓ.", "likewise", "--l")] = None,
    digits: Annotated[int, Option(f"Significant digits, up to {MAX_DIGITS}.", Group.SOLVER, "N", int)] = 30,
    progress: OnProgress = None,
    approximation: ApproximationName = None,
    terms: Terms = None,
    **definition: Any,
) -> Precision:
    """Levels to many digits by mpmath, and how many of them each double-precision method has right."""
    problem = problem_for(subject(molecule, definition), approximation=approximation, terms=terms)
    unused(*STATISTICS, because="the levels depend on the reduced mass alone")
    return Precision(problem, precise_levels(problem, n, ell, digits, progress), n is not None and ell is not None)
