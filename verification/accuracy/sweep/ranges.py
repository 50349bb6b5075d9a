"""The ranges of a parameter over which a closed form is within a tolerance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from verification.accuracy.analysis import Settings, analyse_levels
from verification.accuracy.level_errors import LevelComparison
from verification.accuracy.sweep.edges import Edge, edges_of
from verification.accuracy.sweep.points import SumErrors, SweepPoint, sum_errors
from verification.molecules.problem import Problem
from verification.readers.tolerances import Tolerance

#: The ends of a range are printed to five digits.
_PRECISION = 1e-6


@dataclass(frozen=True)
class LevelCriterion:
    """One level, or every level of either ladder, is within a tolerance. A level that one ladder lacks is not.

    The solver's own error is allowed too, or a formula that is exact would fail where a level is barely bound.
    """

    tolerance: Tolerance
    #: n and ℓ; None for all the levels of the `settings`.
    level: tuple[int, int] | None
    settings: Settings

    def __call__(self, problem: Problem) -> float:
        n, ell = self.level or (self.settings.n, self.settings.ell)
        chosen = Settings(tolerance_cm1=self.settings.tolerance_cm1, n=n, ell=ell)
        return self._margin(analyse_levels(problem, chosen, may_bind_none=True).levels)

    def at(self, point: SweepPoint) -> float:
        """The margin at a value of the sweep."""
        return np.nan if point.levels is None else self._margin(point.levels)

    def _margin(self, levels: LevelComparison) -> float:
        margins = levels.allowed(self.tolerance) + levels.solver_error / levels.fine_size - np.abs(levels.error)
        if self.level is not None:
            margins = margins[(levels.n == self.level[0]) & (levels.ell == self.level[1])]
        return float(margins.min()) if len(margins) else np.nan


@dataclass(frozen=True)
class SumCriterion:
    """The partition sum or the heat capacity is within a tolerance at every temperature."""

    tolerance: Tolerance
    #: Its row in `SumErrors`.
    quantity: int
    settings: Settings

    def __call__(self, problem: Problem) -> float:
        return self._margin(sum_errors(problem, self.settings))

    def at(self, point: SweepPoint) -> float:
        """The margin at a value of the sweep."""
        return np.nan if point.sums is None else self._margin(point.sums)

    def _margin(self, sums: SumErrors) -> float:
        return self.tolerance.value - float(np.fmax.reduce(np.abs(sums.percent[self.quantity])))


@dataclass(frozen=True, eq=False)
class ParameterDomain:
    """Where one criterion holds."""

    criterion: LevelCriterion | SumCriterion
    #: The lower and the upper end of each range in turn: an edge, or an end of the sweep.
    ends: list[Edge | float]


def parameter_domain(criterion: LevelCriterion | SumCriterion, points: Sequence[SweepPoint]) -> ParameterDomain:
    """From the points by rising value. A range that lies wholly between two of them is not seen."""
    values, margins = np.array([(point.value, criterion.at(point)) for point in points]).T

    def end(k: int) -> list[float]:
        return [float(values[k])] if margins[k] > 0 else []

    return ParameterDomain(criterion, [*end(0), *edges_of(criterion, values, margins, _PRECISION), *end(-1)])
