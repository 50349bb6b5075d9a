"""`sweep` and its result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

from numerical import toolkit
from numerical.constants import DEFAULT_TOLERANCE_CM1
from verification.accuracy.analysis import Settings
from verification.accuracy.sweep.points import Sweeper, has_molar_sums
from verification.accuracy.sweep.study import study
from verification.accuracy.sweep.variation import Variation, Varied, read_values, unit_of
from verification.calls import unused
from verification.commands.equations import request_of
from verification.commands.options import (
    JudgedEll,
    JudgedN,
    LevelTolerances,
    OnProgress,
    SolverTolerance,
    Spin,
    Subject,
    ThermoTolerances,
    command,
    specified,
    temperature_list,
)
from verification.commands.sweep.equation import EquationSweep, sweep_equation
from verification.commands.sweep.presentation import document, faults, introduction, report
from verification.commands.sweep.tables import SweepTables
from verification.commands.workers import OwnExecutor, Threads, pool_of
from verification.errors import note
from verification.molecules.building import say_formulas
from verification.molecules.definition import read_files
from verification.molecules.equation_kinds import is_wave_equation
from verification.molecules.specification import STATISTICS
from verification.options import Group, Option, declared
from verification.readers.temperatures import Temperatures
from verification.readers.tolerances import DEFAULT_THERMO_TOLERANCES
from verification.referee.first_value import examine_first
from verification.render.data import records
from verification.render.document import Document
from verification.render.result import Result, Tables
from verification.thermodynamics.temperatures import temperatures_for


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Result):
    """What `sweep` returns. Its first table has the rows of `verify` at each value."""

    _found: SweepTables
    _opening: str
    #: Each check that failed.
    _faults: list[str]

    @property
    def passed(self) -> bool:
        """False if the closed form's algebra or a stand-in is wrong, or finite differences dispute the solver."""
        return not self._faults

    def _document(self) -> Document:
        return document(self._found, self._opening, self._faults)

    def _tables(self) -> Tables:
        return self._found.by_name()

    def _report(self, command: str | None) -> Document:
        return report(self._document(), command)

    def _data(self) -> dict[str, Any]:
        tables = {name: records(table()) for name, table in self._tables().items()}
        return {"parameter": self._found.name, "unit": self._found.unit, "failed_checks": self._faults, **tables}

    def _remarks(self) -> Sequence[str]:
        return self._faults


@command
def sweep(
    molecule: Subject = None,
    T: Annotated[
        Temperatures | None,
        temperature_list("In K; they ask for the errors in q and Cp. With {units}, values of kT, for Z and C."),
    ] = None,
    *,
    vary: Annotated[
        Varied,
        Option(
            "A parameter or mu, and its values: NAME=A,B,C or NAME=START:STOP:COUNT, perhaps with a unit "
            "after the last. In Python also a dict.",
            Group.LEVELS,
            "NAME=VALUES",
        ),
    ],
    n: JudgedN = None,
    ell: JudgedEll = None,
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    level_tolerance: LevelTolerances = None,
    thermo_tolerance: ThermoTolerances = DEFAULT_THERMO_TOLERANCES,
    spin: Spin = "equilibrium",
    executor: OwnExecutor = None,
    threads: Threads = 1,
    progress: OnProgress = None,
    **definition: Any,
) -> Sweep | EquationSweep:
    """The closed form's error at each value of a parameter, where each tolerance holds, and where each level ceases.

    A value that cannot be used does not stop the rest.

    Raises:
        ValueError: The input cannot be used at any value: an `InputError`, a `ModelError` or a `SolverError`.
    """
    specification = read_files(specified(molecule, definition))
    if is_wave_equation(specification, ell):
        with pool_of(executor, threads) as pool:
            choice, variation = request_of(n, ell, tolerance_cm1), Variation(specification, *read_values(vary))
            return sweep_equation(variation, declared(sweep), choice, T, pool, progress)
    if specification.curve is not None:
        note("a sweep varies the model potential, so the curve is not used")
    variation = Variation(specification.without("curve"), *read_values(vary))
    chosen = [None if each is None else each.tolist() for each in map(toolkit.selection, (n, ell), ("n", "ell"))]
    settings = Settings(None, tolerance_cm1, level_tolerance, thermo_tolerance, spin, n=chosen[0], ell=chosen[1])
    value, first = examine_first(variation, settings)
    problem, is_molar = first.problem, has_molar_sums(first.problem)
    say_formulas(problem)
    with variation.trial():
        variation = variation.read_like(problem, value)
        opening = introduction(first, variation.name, variation.followers(value))
    displaced = variation.specification.given.keys() - problem.specification.given.keys()
    unused(*displaced, because=f"{variation.name} is varied")
    _warn_of_idle(is_molar and (T is not None or first.levels.is_whole), T is not None)

    temperatures = None if T is None else temperatures_for(problem, T)
    splits = not first.algebra_failed and problem.form_spec.convention.claim is None
    with pool_of(executor, threads) as pool:
        found = study(Sweeper(variation, replace(settings, T=temperatures), splits), problem.system, pool, progress)
    unit = variation.unit or unit_of(variation.key, problem)
    tables = SweepTables(found, variation.name, unit, problem.system, temperatures, is_molar)
    return Sweep(tables, opening, faults(first, f"{variation.name} = {value:.10g}"))


def _warn_of_idle(has_weights: bool, has_temperatures: bool) -> None:
    unused("mass", because="no entropy is compared")
    if not has_weights:
        unused("spin", *STATISTICS, because="there is no sum over ℓ")
    if not has_temperatures:
        unused("thermo_tolerance", because="no temperature is given")
