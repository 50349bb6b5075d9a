"""What a sweep measures at one value of its parameter."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from numerical.types import Floats
from verification.accuracy.analysis import Analysis, Settings, analyse_levels, is_s_wave, with_thermodynamics
from verification.accuracy.level_errors import LevelComparison
from verification.accuracy.level_table import comparison_table
from verification.accuracy.sweep.variation import Variation
from verification.accuracy.vibrational_errors import vibrational_errors
from verification.errors import REFUSALS, InputError, caution, diagnostic_of
from verification.molecules.problem import Problem
from verification.render.document import Table
from verification.thermodynamics.domain import percent_errors
from verification.thermodynamics.functions import stack
from verification.thermodynamics.shortcuts import DIRECT
from verification.thermodynamics.temperatures import temperatures_for


@dataclass(frozen=True, eq=False)
class SumErrors:
    """The partition sum and the heat capacity. Each array has a row for each, and a column for each temperature."""

    exact: Floats
    closed: Floats
    #: The closed form's error; NaN where the exact function is zero.
    percent: Floats

    @property
    def worst(self) -> Floats:
        """Each function's error at the temperature where it is largest."""
        return self.percent[(0, 1), np.nan_to_num(np.abs(self.percent), nan=-1.0).argmax(axis=1)]


@dataclass(frozen=True, eq=False)
class SweepPoint:
    """One value's results."""

    value: float
    #: None, like the table of `verify`, where the value fails or neither ladder has a level.
    levels: LevelComparison | None = None
    table: Table | None = None
    sums: SumErrors | None = None
    failed: bool = False
    #: Why the levels or the sums are missing.
    note: str = ""
    #: The kind and the text of each warning that it drew.
    warnings: tuple[tuple[type[Warning], str], ...] = ()

    @classmethod
    def measured(cls, variation: Variation, measure: Callable[[float], Self], value: float) -> Self:
        """The point that `measure` gives, with the warnings that it drew; a failed one if the value is refused."""
        with variation.trial() as held:
            try:
                point = measure(value)
            except REFUSALS as refusal:
                point = cls(value, failed=True, note=str(diagnostic_of(refusal)))
                caution(f"there is no result, because {point.note}")
        return replace(point, warnings=tuple((type(each), str(each)) for each in held))


def has_molar_sums(problem: Problem) -> bool:
    """True if `verify` gives q and Cp. Otherwise it gives the Z and the C of the ℓ = 0 levels."""
    return problem.is_gas and not is_s_wave(problem)


def sum_errors(problem: Problem, settings: Settings, analysis: Analysis | None = None) -> SumErrors:
    """The sums are over every level, whichever the user chose. An `analysis` with its sums saves solving again."""
    if not has_molar_sums(problem):
        found = vibrational_errors(problem, DIRECT, temperatures_for(problem, settings.T), settings.tolerance_cm1)
        exact, closed = (np.array([each.Z, each.C_per_k]) for each in (found.exact, found.closed))
        heat = 100 * (closed[1] / np.where(exact[1] > 0, exact[1], np.nan) - 1)
        return SumErrors(exact, closed, np.array([found.percent(found.closed, found.exact), heat]))
    if analysis is None or not analysis.levels.is_whole:
        analysis = with_thermodynamics(analyse_levels(problem, replace(settings, n=None, ell=None)))
    if analysis.sums is None:
        raise InputError("the two ladders share no level")
    models = analysis.sums.compared(analysis.sums.T)
    solved, approximate = models["exact"], models["closed_form"]
    return SumErrors(stack(solved)[:2], stack(approximate)[:2], percent_errors(approximate, solved)[:2])


@dataclass(frozen=True, eq=False)
class Sweeper:
    """Measures one value at a call, in any thread or process."""

    variation: Variation
    settings: Settings
    #: False if the closed form does not solve the equation that is given for it, so that its error has no parts.
    splits: bool

    def __call__(self, value: float) -> SweepPoint:
        return SweepPoint.measured(self.variation, self._measure, value)

    def _measure(self, value: float) -> SweepPoint:
        problem = self.variation.at(value)
        analysis = replace(analyse_levels(problem, self.settings, may_bind_none=True), algebra_failed=not self.splits)
        point = SweepPoint(value, note="neither ladder has such a level")
        if len(analysis.levels.n):
            analysis = with_thermodynamics(analysis)
            table = comparison_table(analysis, with_wall=analysis.levels.chosen_ell is not None)
            point = SweepPoint(value, analysis.levels, table)
        if self.settings.T is None:
            return point
        try:
            return replace(point, sums=sum_errors(problem, self.settings, analysis))
        except REFUSALS as refusal:
            return replace(point, note=point.note or caution(f"there are no sums, because {diagnostic_of(refusal)}"))
