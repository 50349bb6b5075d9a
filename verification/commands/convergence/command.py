"""`convergence` and its result."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from verification.benchmarks.orders import Convergence, study_convergence
from verification.calls import unused
from verification.commands.options import Subject, command, quantum_number, subject
from verification.molecules.building import problem_for
from verification.molecules.description import describe
from verification.molecules.problem import Problem
from verification.molecules.specification import CLOSED_FORM, STATISTICS
from verification.molecules.systems import with_unit
from verification.render.document import Block, Document, Picture, Table, from_rows
from verification.render.result import Result, Tables


@dataclass(frozen=True, eq=False, repr=False)
class Orders(Result):
    """What `convergence` returns."""

    _problem: Problem
    _study: Convergence

    def _document(self) -> Document:
        return convergence_document(self._problem, self._study)

    def _tables(self) -> Tables:
        return {"orders": partial(orders_table, self._study), "convergence": partial(grids_table, self._study)}


@command
def convergence(
    molecule: Subject = None,
    *,
    n: Annotated[int | None, quantum_number("The level's n.", "halfway up the ladder")] = None,
    ell: Annotated[int, quantum_number("Its ℓ.", "", "--l")] = 0,
    **definition: Any,
) -> Orders:
    """The order at which each method's error falls with its grid, measured on one level against mpmath."""
    problem = problem_for(subject(molecule, definition))
    unused(*CLOSED_FORM, *STATISTICS, because="only the solver's levels are studied")
    return Orders(problem, study_convergence(problem, n, ell))


def orders_table(study: Convergence) -> Table:
    """A row for each method and Richardson stage."""
    return from_rows(
        {
            "method": "",
            "richardson_stage": "d",
            "expected_order": "d",
            "observed_order": ".2f",
            study.system.fine_column("floor"): ".0e",
            "note": "",
        },
        (
            (
                run.method,
                run.stage,
                run.expected_order,
                run.observed_order,
                study.floors[run.method],
                "too few grids above the floor to fit an order" if run.observed_order is None else "",
            )
            for run in study.runs
        ),
    )


def grids_table(study: Convergence) -> Table:
    """Every point of the figure."""
    error = study.system.fine_column("error")
    return from_rows(
        {"method": "", "richardson_stage": "d", "grid_points": ".0f", "time_s": ".1e", error: ".1e"},
        (
            (run.method, run.stage, *values)
            for run in study.runs
            for values in zip(run.points.tolist(), run.seconds.tolist(), run.error.tolist(), strict=True)
        ),
    )


def convergence_document(problem: Problem, study: Convergence) -> Document:
    """The orders, and their figure."""
    from verification.commands.convergence.figure import convergence

    caption = "The true error against grid size and against time. The observed orders are in brackets."
    blocks: list[Block] = [
        f"Level n = {study.n}, ℓ = {study.ell} lies at {with_unit(str(study.truth), study.system.energy)} by mpmath. "
        "The floor is where rounding takes over.",
        orders_table(study),
        Picture("convergence", caption, partial(convergence, study), 4.6),
    ]
    return Document(describe(problem), blocks)
