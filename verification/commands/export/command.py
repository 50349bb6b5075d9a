"""`export` and its result."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import repeat
from typing import Annotated, Any

from numerical.constants import DEFAULT_TOLERANCE_CM1, EV_PER_CM1
from verification.calls import unused
from verification.commands.export.cantera import at_one_atmosphere, cantera_file, fit_errors
from verification.commands.export.exomol import partition_file, states_file
from verification.commands.export.exomol_definition import DATA_SET
from verification.commands.export.line_set import data_set, line_set
from verification.commands.export.state_list import state_list
from verification.commands.options import (
    DeltaN,
    DipoleColumns,
    DipoleFunction,
    DipoleUnits,
    LevelStates,
    OnProgress,
    SolverTolerance,
    Spin,
    Subject,
    SumStates,
    Wavenumbers,
    command,
    model_name,
    subject,
    temperature_list,
)
from verification.errors import InputError
from verification.molecules.building import problem_for
from verification.molecules.description import describe, describe_real, statistics
from verification.molecules.dipole import as_dipole
from verification.options import Group, Option
from verification.readers.temperatures import Temperatures, temperatures
from verification.render.document import Column, Document, Table
from verification.render.files import Files
from verification.render.result import Result, Tables
from verification.spectra.methods import choose_method, radial
from verification.spectra.pairing import LineChoice, wavenumber_range
from verification.spectra.real import REAL
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.nasa_fit import checked_joints, fit_nasa
from verification.thermodynamics.omissions import warn_of_omissions
from verification.thermodynamics.real_limits import review
from verification.thermodynamics.real_sum import RealSum
from verification.thermodynamics.summation import EXACT, Summation


@dataclass(frozen=True, eq=False, repr=False)
class Export(Result):
    """What the exports return. `save` writes the files for the other program."""

    _summary: str
    _content: dict[str, Table]
    _texts: Files

    def _document(self) -> Document:
        return Document(self._summary, [])

    def _tables(self) -> Tables:
        return {name: partial(self._content.__getitem__, name) for name in self._content}

    def _files(self, command: str | None) -> Files:
        return self._texts


@command
def export_exomol(
    molecule: Subject = None,
    T: Annotated[Temperatures, temperature_list("Those of the partition sum, in K.")] = "1:6000:1",
    *,
    states: LevelStates = "bound",
    dipole: DipoleFunction = None,
    dipole_units: DipoleUnits = None,
    dipole_columns: DipoleColumns = None,
    delta_n: DeltaN = None,
    wavenumbers: Wavenumbers = None,
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    progress: OnProgress = None,
    **definition: Any,
) -> Export:
    """Levels and the partition sum in ExoMol's format, and with a dipole a whole data set with its lines.

    The molecule must be named by its formula. Lines join bound levels only.
    """
    problem, kelvin = problem_for(subject(molecule, definition), dipole=dipole), temperatures(T)
    if dipole is None and (delta_n is not None or wavenumbers is not None):
        raise InputError("{delta_n} and {wavenumbers} choose lines", "give {dipole} too")
    if dipole is None:
        unused("mass", because="only a whole data set states the mass")
    function, method = as_dipole(dipole, problem, dipole_units, dipole_columns), choose_method(problem)
    choice, how = (
        LineChoice(delta_n=delta_n, wavenumbers=wavenumber_range(wavenumbers)),
        LevelRequest(tolerance_cm1=tolerance_cm1),
    )
    listed = state_list(problem, method, replace(how, quasibound=states == "quasibound"))
    Q, energy, error = listed.partition_sum(kelvin), listed.energy / EV_PER_CM1, listed.error / EV_PER_CM1
    labels = Column("n", listed.n, "d"), Column("l", listed.ell, "d")
    tables = {
        "states": Table(
            [*labels, Column("energy_cm-1", energy, ".6f", error=error), Column("g", listed.degeneracy, ".0f")]
        ),
        "pf": Table([Column("T_K", kelvin), Column("Q", Q, ".4f")]),
    }
    texts = states_file(listed), partition_file(kelvin, Q)
    files: Files = {f"{listed.slug}__{DATA_SET}.states": texts[0], f"{listed.slug}__{DATA_SET}.pf": texts[1]}
    summary = f"{len(listed.n):,} states of {listed.slug} by {method.title}"
    if function is not None:
        lines = line_set(radial(problem, method, how), listed, function, choice, progress)
        files = {**files, **data_set(listed, lines, kelvin, *texts)}
        ends = Column("upper", lines.upper, "d"), Column("lower", lines.lower, "d")
        values = Column("A_per_s", lines.A, ".4e"), Column("wavenumber_cm-1", lines.wavenumber, ".6f")
        tables["trans"] = Table([*ends, *values])
        summary += f", and {len(lines.A):,} lines{'' if states == 'bound' else ' between the bound ones'}"
        summary += f". {lines.noisy:,} more are below the noise, and are left out. The dipole: {function.description}"
    warn_of_omissions(problem)
    return Export(summary, tables, files)


@command
def export_cantera(
    molecule: Subject,
    enthalpy_of_formation: Annotated[float, Option("At 298.15 K, in kJ/mol. It is required.", Group.SUMS, kind=float)],
    *,
    ranges: Annotated[
        str, Option("The ends of the polynomials' ranges, in K.", Group.SUMS, "LIST", repeats="joined")
    ] = "200,1000,3000,6000",
    model: Annotated[str | None, model_name()] = None,
    states: SumStates = "bound",
    spin: Spin = "equilibrium",
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    **definition: Any,
) -> Export:
    """A Cantera species with NASA nine-coefficient polynomials."""
    problem = problem_for(subject(molecule, definition), real=model == REAL.name)
    problem.require_gas("an export")
    joints, formula = checked_joints(ranges), problem.species.formula
    if formula is None or problem.species.mass is None:
        raise InputError("Cantera needs the elements; name the molecule by a formula, such as LiH")
    method = choose_method(problem, model, [EXACT, REAL])
    partition = Summation(problem, joints, states, spin, tolerance_cm1).partition(method)
    fit = fit_nasa(partition, problem.species.mass, enthalpy_of_formation, joints)
    notes = warn_of_omissions(problem, method is REAL)
    notes += map(str, review(partition, joints)) if isinstance(partition, RealSum) else ()
    about = describe_real(problem) if method is REAL else describe(problem)
    sums = f"{about}. Model: {method.name}. States: {states}; {statistics(problem, spin)}"
    text = cantera_file(problem.name, formula, fit, enthalpy_of_formation, sums, notes)
    names = ("from_T_K", "to_T_K", *(f"a{k}" for k in range(1, 8)), "b1", "b2")
    table = Table([*map(Column, names, (joints[:-1], joints[1:], *at_one_atmosphere(fit).T), repeat(".10g"))])
    return Export(fit_errors(fit), {"coefficients": table}, {f"{problem.name}.yaml": text})
