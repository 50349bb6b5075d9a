"""`compare` and its result."""

from dataclasses import dataclass
from typing import Annotated, Any

from numerical.constants import DEFAULT_TOLERANCE_CM1
from verification.accuracy.ranking import Ranking, Score, rank
from verification.calls import unused
from verification.commands.compare.presentation import document, handouts, report, tables
from verification.commands.options import SolverTolerance, Spin, Subject, command, subject, temperature_list
from verification.errors import note
from verification.molecules.building import problem_for
from verification.molecules.specification import Terms
from verification.options import Group, Option
from verification.readers.temperatures import Temperatures
from verification.referee.conventions import counted_as_typed
from verification.render.document import Document
from verification.render.files import Files
from verification.render.result import Result, Tables
from verification.spectra.closed_forms import warn_of_idle_stand_ins
from verification.spectra.spectrum import LevelRequest


@dataclass(frozen=True, eq=False, repr=False)
class Approximations(Result):
    """What `compare` returns. In a terminal or a notebook it shows as the ranking."""

    _ranking: Ranking

    @property
    def scores(self) -> dict[str, Score]:
        """Each approximation's score by its name, the smallest median error first."""
        return {each.approximation: each for each in self._ranking.scores}

    @property
    def advice(self) -> str:
        """One line that names the simplest approximation within the tolerance."""
        return self._ranking.advice

    def _document(self) -> Document:
        return document(self._ranking)

    def _tables(self) -> Tables:
        return tables(self._ranking)

    def _report(self, command: str | None) -> Document:
        return report(self._ranking, command)

    def _attachments(self) -> Files:
        return handouts(self._ranking)


@command
def compare(
    molecule: Subject = None,
    T: Annotated[
        Temperatures | None,
        temperature_list(
            "Where q and Cp are compared, in K; with {units}, values of kT.", "20 to 6000 K, or until it comes apart"
        ),
    ] = None,
    *,
    level_tolerance: Annotated[
        float | str | None,
        Option(
            "What the levels are held to: cm⁻¹, another unit, or a percentage.",
            Group.JUDGING,
            default="1 cm⁻¹; in other units, 0.01%",
        ),
    ] = None,
    terms: Terms = None,
    spin: Spin = "equilibrium",
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    **definition: Any,
) -> Approximations:
    """Rank every approximation that applies to a molecule's model potential, against the solver.

    Raises:
        ValueError: The input cannot be used: an `InputError`, a `ModelError` or a `SolverError`.
    """
    problem = problem_for(subject(molecule, definition), model_beside_curve=True, terms=terms)
    if not problem.is_model:
        note("closed forms are compared in the model potential, so the curve is not used")
    unused(
        "mass",
        *([] if problem.species.nuclear_spin is not None else ["state"]),
        because="only relative errors are compared",
    )
    if not problem.form_spec.is_typed:
        unused("approximation", because="every approximation is compared")
    warn_of_idle_stand_ins(problem)
    return Approximations(
        rank(counted_as_typed(problem.model), T, level_tolerance, spin, LevelRequest(tolerance_cm1=tolerance_cm1))
    )
