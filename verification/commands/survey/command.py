"""`survey` and its result."""

from collections.abc import Iterable
from functools import cached_property, partial
from os import PathLike
from typing import Annotated

from numerical.diagnostics import current_audience
from verification.accuracy.error_plane import ErrorPlane, error_plane
from verification.accuracy.survey import Surveyor, SurveyRow
from verification.commands.options import OnProgress, command
from verification.commands.survey.presentation import survey_document, survey_table
from verification.commands.workers import OwnExecutor, Threads, pool_of
from verification.errors import InputError
from verification.forking import results
from verification.molecules.catalogue import NAMES
from verification.molecules.constants_table import ConstantsRow, read_constants
from verification.molecules.definition import space_of, with_approximation
from verification.molecules.molecule import Molecule
from verification.molecules.presets import is_anharmonic, potential_named
from verification.molecules.problem import ClosedFormSpec
from verification.molecules.specification import (
    ApproximationName,
    MaxEnergy,
    NamedValues,
    PotentialName,
    Specification,
    Terms,
)
from verification.options import Group, Option
from verification.readers import tolerances
from verification.render.document import Document
from verification.render.result import Result, Tables
from verification.types import FilePath


class Survey(Result, list[SurveyRow]):
    """What `survey` returns: a list with a `SurveyRow` for each molecule."""

    def __init__(self, rows: Iterable[SurveyRow], model: Specification, limits: tuple[str, str]) -> None:
        super().__init__(rows)
        self._model, self._limits = model, limits

    def _document(self) -> Document:
        return survey_document(self, *self._limits, None)

    def _tables(self) -> Tables:
        return {"survey": partial(survey_table, self)}

    def _report(self, command: str | None) -> Document:
        return survey_document(self, *self._limits, self._plane)

    @cached_property
    def _plane(self) -> ErrorPlane | None:
        return error_plane(self._model)


@command
def survey(
    molecules: Annotated[
        FilePath | Iterable[Molecule | str] | None,
        Option(
            "A table with the columns molecule, De or D0, re and omega. In Python also names and molecules.",
            Group.ARGUMENT,
            "FILE",
            default="the catalogue",
        ),
    ] = None,
    *,
    potential: PotentialName = None,
    level_tolerance: Annotated[
        float | str, Option("For the valid n and ℓ: cm⁻¹, or a percentage.", Group.JUDGING)
    ] = 10,
    thermo_tolerance: Annotated[float | str, Option("For the valid temperatures, in percent.", Group.JUDGING)] = "1%",
    executor: OwnExecutor = None,
    progress: OnProgress = None,
    parameters: NamedValues = None,
    approximation: ApproximationName = None,
    terms: Terms = None,
    max_energy: MaxEnergy = None,
    threads: Threads = 1,
) -> Survey:
    """The closed form's error for many molecules, in their order. One that cannot be used does not stop the rest."""
    model = Specification().overlaid(
        potential=potential, parameters=parameters, approximation=approximation, terms=terms, max_energy=max_energy
    )
    # What is wrong for every molecule is refused at once.
    kind = potential_named(potential)
    space_of(model)
    with_approximation(ClosedFormSpec(), model)
    limits = (*tolerances.level_tolerances(level_tolerance), *tolerances.thermo_tolerances(thermo_tolerance))
    if len(limits) != 2:
        raise InputError("a survey takes one level tolerance and one thermodynamic tolerance; give one of each")
    jobs: list[Molecule | ConstantsRow]
    if isinstance(molecules, str | PathLike):
        jobs, catalogue = list(read_constants(molecules, anharmonic=is_anharmonic(kind))), False
    else:
        named, catalogue = NAMES if molecules is None else molecules, True
        jobs = [each if isinstance(each, Molecule) else ConstantsRow(each, {"name": each}) for each in named]
    rows = []
    with pool_of(executor, threads, lambda: survey(["H2"])) as pool:
        task = Surveyor(model, catalogue, limits[0], limits[1], None if pool is None else 1, current_audience().spell)
        for row in results(pool, task, jobs):
            rows.append(row)
            if progress is not None:
                progress(len(rows) / len(jobs))
    return Survey(rows, model, (str(limits[0]), str(limits[1])))
