"""`profile` and its result."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from numerical.constants import DEFAULT_TOLERANCE_CM1
from verification.benchmarks import profiling
from verification.calls import unused
from verification.commands.options import SolverTolerance, Subject, command, subject
from verification.commands.profile.presentation import (
    phases_table,
    profile_data,
    profile_document,
    work_precision_table,
)
from verification.molecules.building import problem_for
from verification.molecules.problem import Problem
from verification.molecules.specification import CLOSED_FORM, STATISTICS
from verification.options import Group, Option
from verification.render.data import as_json
from verification.render.document import Document
from verification.render.files import Files
from verification.render.result import Result, Tables


@dataclass(frozen=True, eq=False, repr=False)
class Timings(Result):
    """What `profile` returns. Its table has the time of each phase."""

    _problem: Problem
    _profile: profiling.Profile

    def _document(self) -> Document:
        return profile_document(self._problem, self._profile)

    def _tables(self) -> Tables:
        return {
            "phases": partial(phases_table, self._profile),
            "work_precision": partial(work_precision_table, self._problem.system, self._profile),
        }

    def _data(self) -> Any:
        return profile_data(self._problem, self._profile)

    def _attachments(self) -> Files:
        return {"profile.json": as_json(self._data())}


@command
def profile(
    molecule: Subject = None,
    *,
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    direct: Annotated[
        bool, Option("Solve every level directly, and interpolate none.", Group.SOLVER, kind=bool)
    ] = False,
    **definition: Any,
) -> Timings:
    """Where the solver's time goes, and time against true error beside other methods."""
    problem = problem_for(subject(molecule, definition))
    unused(*CLOSED_FORM, *STATISTICS, because="only the solver is timed")
    return Timings(problem, profiling.profile(problem, tolerance_cm1, direct))
