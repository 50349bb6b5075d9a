"""The ranges of a parameter over which a closed form is within a tolerance."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from verification.accuracy.analysis import Settings, analyse_levels
from verification.accuracy.sweep.edges import Edge, edges_of
from verification.accuracy.sweep.points import SweepPoint, sum_errors
from verification.accuracy.sweep.variation import Variation
from verification.errors import REFUSALS
from verification.molecules.problem import Problem
from verification.readers.tolerances import Tolerance

#: The ends of a range are printed to five digits.
_PRECISION = 1e-6
#: Halvings of a step, in search of the values about a change of sign. They find a range of a millionth of it.
_HALVINGS = 20


@dataclass(frozen=True)
class Criterion(ABC):
    """Some errors are within a tolerance."""

    tolerance: Tolerance
    settings: Settings

    @abstractmethod
    def measure(self, problem: Problem) -> SweepPoint:
        """As much of a point as `judge` needs."""

    @abstractmethod
    def judge(self, point: SweepPoint) -> tuple[float, float]:
        """The least margin, and the error that has it. NaN where there is nothing to judge."""

    def __call__(self, problem: Problem) -> tuple[float, float]:
        return self.judge(self.measure(problem))[0], 0.0


@dataclass(frozen=True)
class LevelCriterion(Criterion):
    """One level, or every level of either ladder. A level that one ladder lacks fails.

    The solver's own error is allowed too, or a formula that is exact would fail where a level is barely bound.
    """

    #: n and ℓ; None for all the levels of the `settings`.
    level: tuple[int, int] | None

    def measure(self, problem: Problem) -> SweepPoint:
        n, ell = self.level or (self.settings.n, self.settings.ell)
        chosen = Settings(tolerance_cm1=self.settings.tolerance_cm1, n=n, ell=ell)
        return SweepPoint(np.nan, analyse_levels(problem, chosen, may_bind_none=True).levels)

    def judge(self, point: SweepPoint) -> tuple[float, float]:
        if point.levels is None:
            return np.nan, np.nan
        levels = point.levels if self.level is None else point.levels.only(*self.level)
        if not len(levels.n):
            return np.nan, np.nan
        errors = levels.error
        margins = levels.allowed(self.tolerance) + levels.solver_error / levels.fine_size - np.abs(errors)
        return float(margins.min()), float(errors[margins.argmin()])


@dataclass(frozen=True)
class SumCriterion(Criterion):
    """The partition sum or the heat capacity, at every temperature."""

    #: Its row in `SumErrors`.
    quantity: int

    def measure(self, problem: Problem) -> SweepPoint:
        return SweepPoint(np.nan, sums=sum_errors(problem, self.settings))

    def judge(self, point: SweepPoint) -> tuple[float, float]:
        error = np.nan if point.sums is None else float(point.sums.worst[self.quantity])
        return self.tolerance.value - abs(error), error


@dataclass(frozen=True, eq=False)
class ParameterDomain:
    """Where one criterion holds."""

    criterion: Criterion
    #: The lower and the upper end of each range in turn: an edge, or an end of the sweep.
    ends: list[Edge | float]


def parameter_domain(variation: Variation, criterion: Criterion, points: Sequence[SweepPoint]) -> ParameterDomain:
    """From the points by rising value. A range wholly between two of them is seen only if the error changes sign."""
    judged = [(point.value, *criterion.judge(point)) for point in points]
    margins = {value: margin for value, margin, _ in judged}
    for (low, below, before), (high, above, after) in pairwise(judged):
        if max(below, above) <= 0 and before * after < 0:
            margins |= _about_a_zero(variation, criterion, low, high, before)
    samples = np.array([(value, margins[value], 0.0) for value in sorted(margins)])

    def end(k: int) -> list[float]:
        return [float(samples[k, 0])] if samples[k, 1] > 0 else []

    return ParameterDomain(criterion, [*end(0), *edges_of(criterion, samples, _PRECISION), *end(-1)])


def _about_a_zero(
    variation: Variation, criterion: Criterion, low: float, high: float, sign: float
) -> dict[float, float]:
    """The margin at values that close in on the error's change of sign, until it holds at one. `sign` is at `low`."""
    found = {}
    with variation.trial(), suppress(*REFUSALS):
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            found[middle], error = criterion.judge(criterion.measure(variation.at(middle)))
            if not found[middle] <= 0:
                break
            low, high = (middle, high) if error * sign > 0 else (low, middle)
    return found
