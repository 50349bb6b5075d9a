"""`verify` and its result."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.types import Ints
from verification.accuracy.analysis import Settings
from verification.commands.equations import request_of
from verification.commands.options import (
    DipoleColumns,
    DipoleFunction,
    DipoleUnits,
    JudgedEll,
    JudgedN,
    LevelTolerances,
    References,
    SolverTolerance,
    Spin,
    Subject,
    SumLimit,
    ThermoTolerances,
    command,
    specified,
    subject,
    temperature_list,
)
from verification.commands.verify.checklist import WholePaper
from verification.commands.verify.equation import EquationVerification, verify_equation
from verification.commands.verify.reproduction import command_line
from verification.commands.verify.summary import summary
from verification.commands.verify.tables import tables
from verification.commands.verify.verdict import verdict
from verification.constants import DEFAULT_FOCUS
from verification.molecules.building import problem_for
from verification.molecules.dipole import as_dipole
from verification.molecules.molecule import Molecule
from verification.molecules.molecule_file import read_paper
from verification.molecules.specification import ApproximationName, Terms
from verification.molecules.wave_equation import wave_equation
from verification.options import Group, Option, declared
from verification.readers.temperatures import DEFAULT_TEMPERATURES, Temperatures
from verification.readers.tolerances import DEFAULT_THERMO_TOLERANCES
from verification.referee.examination import Examination, FurtherClaims, examine
from verification.render.data import as_json, released_name
from verification.render.document import Document
from verification.render.files import Files
from verification.render.result import Result, Tables
from verification.thermodynamics.functions import Thermo
from verification.thermodynamics.shortcuts import SHORTCUTS
from verification.types import Masked, as_paths


@dataclass(frozen=True, eq=False)
class LevelErrors:
    """Every level of either ladder, ordered by ℓ and then by n. What one ladder lacks is masked."""

    n: Ints
    ell: Ints
    #: In eV from the potential's zero. `pekeris` is the closed form's, whichever that is.
    exact: Masked
    pekeris: Masked
    #: Closed form minus exact; outside molecular units, in the unit of energy.
    error_cm1: Masked

    @property
    def closed_form(self) -> Masked:
        """The same as `pekeris`."""
        return self.pekeris


@dataclass(frozen=True, eq=False, repr=False)
class Verification(Result):
    """What `verify` returns. In a terminal or a notebook it shows as the verdict."""

    _analysis: Examination
    _paper: WholePaper

    @property
    def levels(self) -> LevelErrors:
        """The two ladders, joined."""
        joined = self._analysis.levels
        return LevelErrors(
            joined.n, joined.ell, *map(np.ma.masked_invalid, (joined.exact, joined.closed, joined.error))
        )

    @property
    def thermo(self) -> dict[str, Thermo]:
        """The functions of the models "exact", "pekeris" and "paper"; none outside molecular units."""
        sums = self._analysis.sums
        return {released_name(name): each for name, each in sums.compared(sums.T).items()} if sums else {}

    def summary(self) -> dict[str, Any]:
        """The content of `summary.json`, with the domains of validity."""
        return summary(self._analysis, self._paper)

    @property
    def passed(self) -> bool:
        """False if one of the paper's formulas or tables is wrong, or finite differences dispute the solver."""
        found, has_wrong_table = self._analysis, any(each.passed is False for each in self._paper.tables)
        return found.cross_check.passed and not (found.has_wrong_formula or has_wrong_table)

    def _document(self) -> Document:
        return verdict(self._analysis, self._paper.facts())

    def _tables(self) -> Tables:
        return tables(self._analysis, self._paper)

    def _report(self, command: str | None) -> Document:
        from verification.commands.verify.report import report

        line = command or command_line(self._analysis, declared(verify), self._paper.path)
        return report(self._analysis, line, self._paper)

    def _data(self) -> dict[str, Any]:
        return self.summary()

    def _attachments(self) -> Files:
        return {"summary.json": as_json(self.summary())}


def _function(name: str) -> Option:
    return Option(f"The paper's {name}, in β or T. It is held against {{Z}}.", Group.SUMS, "FORMULA")


@command
def verify(
    molecule: Subject = None,
    T: Annotated[
        Temperatures | None,
        temperature_list(
            "In K. With {units}, values of kT, which ask for the errors in Z and C.", DEFAULT_TEMPERATURES
        ),
    ] = None,
    *,
    n: JudgedN = None,
    ell: JudgedEll = None,
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    level_tolerance: LevelTolerances = None,
    thermo_tolerance: ThermoTolerances = DEFAULT_THERMO_TOLERANCES,
    spin: Spin = "equilibrium",
    references: References = (),
    focus: Annotated[
        float, Option("The temperature in K at which the error in q is traced to its levels.", Group.SUMS, "T", float)
    ] = DEFAULT_FOCUS,
    approximation: ApproximationName = None,
    terms: Terms = None,
    sum: Annotated[
        str | None,
        Option(f"The paper's shortcut for the sum over n: {', '.join(SHORTCUTS)}. Adds its error.", Group.SUMS, "NAME"),
    ] = None,
    sum_limit: SumLimit = None,
    Z: Annotated[
        str | None,
        Option("The paper's vibrational partition function, in β = 1/kT or T, and the limit λ.", Group.SUMS, "FORMULA"),
    ] = None,
    U: Annotated[str | None, _function("mean energy")] = None,
    C: Annotated[str | None, _function("heat capacity")] = None,
    S: Annotated[str | None, _function("entropy")] = None,
    F: Annotated[str | None, _function("free energy")] = None,
    psi: Annotated[
        str | None, Option("The paper's wavefunction R or u = rR, in r, n and l.", Group.JUDGING, "FORMULA")
    ] = None,
    series_in: Annotated[
        str | None, Option("{E} is a perturbation series in this parameter, or in 1/NAME.", Group.JUDGING, "NAME")
    ] = None,
    overlaps: Annotated[
        bool, Option("Add how much of each exact wavefunction the closed form's lacks.", Group.JUDGING, kind=bool)
    ] = False,
    dipole: DipoleFunction = None,
    dipole_units: DipoleUnits = None,
    dipole_columns: DipoleColumns = None,
    **definition: Any,
) -> Verification | EquationVerification:
    """The closed form's error in every level, and what it does to the thermodynamics and, with a dipole, to each band.

    A paper's formulas each get a verdict, and so do the tables that its TOML file names.

    Raises:
        ValueError: The input cannot be used: an `InputError`, a `ModelError` or a `SolverError`.
    """
    paper = read_paper(None if isinstance(molecule, Molecule) else molecule)
    if equation := wave_equation(specified(molecule, definition), ell):
        choice = request_of(n, ell, tolerance_cm1)
        return verify_equation(equation, declared(verify), paper, choice, T, level_tolerance)
    typed = {"psi": psi, "Z": Z, "U": U, "C": C, "S": S, "F": F, "sum_limit": sum_limit}
    given = typed | {"sum": sum, "series_in": series_in, "overlaps": overlaps or None}
    given = dict(paper.further) | {key: value for key, value in given.items() if value is not None}
    said = paper.further_keywords(given)
    further = " ".join(str(said[key]) for key in typed if key in said)
    problem = problem_for(
        subject(molecule, definition),
        model_beside_curve=True,
        dipole=dipole,
        further_formula=further,
        real=True,
        approximation=approximation,
        terms=terms,
    )
    judging = tolerance_cm1, level_tolerance, thermo_tolerance, spin, as_paths(references), focus
    summing = said.pop("sum", None), said.pop("sum_limit", None), said.pop("Z", None)
    settings = Settings(T, *judging, *summing, n, ell)
    checked = []
    if "tables" in paper.further:
        from verification.commands.verify.paper_tables import check_tables

        checked = check_tables(paper, problem, settings.sum_limit)
    found = examine(problem, settings, as_dipole(dipole, problem, dipole_units, dipole_columns), FurtherClaims(**said))
    labels = {key: paper.labels(text) for key, text in {**paper.definition, **definition, **given}.items()}
    return Verification(found, WholePaper(paper.path, labels, checked))
