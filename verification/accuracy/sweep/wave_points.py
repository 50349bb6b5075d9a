"""What a sweep measures of a `WaveEquation` at each value, and the values at which its levels cease."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from numerical.types import Floats
from verification.accuracy.sweep.points import SweepPoint
from verification.accuracy.sweep.variation import Variation
from verification.accuracy.wave_errors import WaveErrors, compare_wave
from verification.errors import REFUSALS, caution, diagnostic_of
from verification.molecules.wave_equation import WaveEquation, pose_equation
from verification.render.document import Table
from verification.spectra.paper_levels import PaperLevels, paper_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.wave_levels import WaveLevels, solve_wave
from verification.thermodynamics.wave_sums import sum_table, wave_sum

#: A critical value is found to 1e-5 of the step between two values, unless the count is in doubt before.
_HALVINGS = 16


@dataclass(frozen=True, eq=False)
class WavePoint(SweepPoint):
    """One value's levels and sums."""

    errors: WaveErrors | None = None
    thermo: Table | None = None

    def has(self, n: int, ell: int, by_paper: bool) -> bool:
        """True if the exact ladder has this level, or the paper's."""
        if (errors := self.errors) is None:
            return False
        energy = np.where(errors.is_stray, np.nan, errors.closed_form) if by_paper else errors.exact
        return bool(np.isfinite(energy[(errors.n == n) & (errors.ell == ell)]).any())


def equation_at(variation: Variation, value: float) -> WaveEquation:
    """The equation at one value of the parameter."""
    amount = f"{value!r} {variation.unit}" if variation.unit else value
    return pose_equation(variation.specification.overlaid(parameters={variation.key: amount}))


@dataclass(frozen=True, eq=False)
class WaveSweeper:
    """Measures one value at a call, in any thread or process."""

    variation: Variation
    #: None where only the sums are wanted. Those are over the levels `summed`.
    choice: LevelRequest | None
    summed: LevelRequest
    T: Floats | None

    def __call__(self, value: float) -> WavePoint:
        return WavePoint.measured(self.variation, self._measure, value)

    def _measure(self, value: float) -> WavePoint:
        equation, point = equation_at(self.variation, value), WavePoint(value)
        if self.choice is not None:
            exact = solve_wave(equation, self.choice)
            errors = compare_wave(
                exact, paper_levels(equation, self.choice, exact) if equation.has_paper else _none(exact)
            )
            point = replace(point, errors=errors, note="" if len(errors.n) else "there is no such level in the window")
        if self.T is None:
            return point
        try:
            sums = [wave_sum(equation, self.T, self.summed, each) for each in (False, True)[: 1 + equation.has_paper]]
        except REFUSALS as refusal:
            why = caution(f"there are no sums, because {diagnostic_of(refusal)}")
            return replace(point, note=point.note or why)
        return replace(point, thermo=sum_table(self.T, equation.system, *sums))


def _none(exact: WaveLevels) -> PaperLevels:
    return PaperLevels(exact, np.full(len(exact), np.nan), np.zeros(len(exact), bool), [])


@dataclass(frozen=True)
class Ceasing:
    """A level that one ladder has at the value `inside`, and lacks at the next one."""

    n: int
    ell: int
    by_paper: bool
    inside: float
    outside: float


def ceasings(points: Sequence[WavePoint], labels: Sequence[tuple[int, int]], has_paper: bool) -> list[Ceasing]:
    """The first step of the sweep across which each level comes or goes, in each ladder."""
    rising, found = sorted((each for each in points if not each.failed), key=lambda each: each.value), []
    for n, ell in labels:
        for by_paper in (False, True)[: 1 + has_paper]:
            steps = ((a, b) for a, b in pairwise(rising) if a.has(n, ell, by_paper) != b.has(n, ell, by_paper))
            for a, b in [*steps][:1]:
                inside, outside = (a, b) if a.has(n, ell, by_paper) else (b, a)
                found.append(Ceasing(n, ell, by_paper, inside.value, outside.value))
    return found


def locate_ceasing(variation: Variation, level: Ceasing) -> tuple[float, float]:
    """The value at which a level leaves the window, merges or meets the continuum, and its error."""
    inside, outside = level.inside, level.outside
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        with variation.trial() as doubts:
            try:
                found = solve_wave(
                    equation_at(variation, middle), LevelRequest(n=level.n, ell=level.ell), level.by_paper
                )
            except REFUSALS:
                break
        if any("count" in str(each) for each in doubts):
            break
        inside, outside = (middle, outside) if len(found) else (inside, middle)
    return (inside + outside) / 2, abs(inside - outside) / 2
