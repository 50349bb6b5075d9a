"""A column that just misses a model may follow it exactly with slightly different constants."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from numerical.types import Bools, Floats
from verification.errors import REFUSALS
from verification.referee.conventions import LARGEST_RESCALING

#: The name of the factor in the kinetic energy, among the constants that may be changed.
HBAR2_OVER_2MU = "ħ²/2μ"
#: Relative changes of some constants, by name.
Changes = tuple[tuple[str, float], ...]
#: Compilations differ by up to this much in a molecule's De or α. More is another potential.
LARGEST_CHANGE = 0.02
#: Each fitted number needs this many rows that miss without it and fit with it. ħ²/2μ has a narrow range and a known
#: cause, and needs one less.
ROWS_PER_NUMBER = 6
#: The share of the rows that must fit. The rest may be misprints.
MOST = 0.8
#: With older constants, the rounding of a table's own may leave this part of the gap.
LEFT_BY_ROUNDING = 0.01
#: Small enough for a slope, and large enough to stand above the solver's error.
_STEP = 1e-5
#: What a change of `LARGEST_CHANGE` can leave unexplained in first order, as a part of what it explains.
_CURVATURE = 0.05

#: A model's values as the table would print them, with some constants changed.
Predict = Callable[[Changes], Floats]


@dataclass(frozen=True, eq=False)
class NearMiss:
    """The changed constants with which a model gives most of a column."""

    model: str
    changes: Changes
    fits: Bools
    #: The rows that miss without the changes and fit with them.
    support: int
    #: True if the rows fit to their last digit, rather than to `LEFT_BY_ROUNDING` of the gap.
    strict: bool

    @property
    def how(self) -> str:
        """What was changed, for the verdict on a row that fits."""
        others = [name for name, _ in self.changes if name != HBAR2_OVER_2MU]
        return f"other {' and '.join(others)}" if others else "rescaled"


def explain(value: Floats, allowed: Floats, predictors: dict[str, Predict], constants: list[str]) -> NearMiss | None:
    """The simplest change of `constants` with which one of the models gives the printed values, if there is one."""
    gaps = {name: _Gap(name, value, allowed, predict) for name, predict in predictors.items()}
    near = [gap for gap in gaps.values() if gap.is_near]
    rescaled = [(name,) for name in constants if name == HBAR2_OVER_2MU]
    singles = [(name,) for name in constants if name != HBAR2_OVER_2MU]
    stages = (rescaled, True), (singles, True), (rescaled, False), (list(combinations(constants, 2)), True)
    for choices, strict in stages:
        found = [each for gap in near for names in choices for each in gap.fitted(names, strict)]
        if found:
            return max(found, key=lambda each: int(each.fits.sum()))
    return None


class _Gap:
    """The difference between one model and the printed values."""

    def __init__(self, model: str, value: Floats, allowed: Floats, predict: Predict) -> None:
        self._model, self._value, self._allowed, self._predict = model, value, allowed, predict
        self._base = predict(())
        self._miss = value - self._base
        self._slopes: dict[str, Floats] = {}

    @property
    def is_near(self) -> bool:
        """True if the model has most of the levels, and misses enough for a small change to matter."""
        missed = np.abs(self._miss) > self._allowed
        return bool(np.isfinite(self._miss).mean() >= MOST and missed.sum() >= ROWS_PER_NUMBER - 1)

    def fitted(self, names: tuple[str, ...], strict: bool) -> Iterator[NearMiss]:
        """The fit of these constants, if it holds."""
        try:
            slopes = np.column_stack([self._slope(name) for name in names])
            changes = self._solved(slopes, self._miss, _CURVATURE)
            limits = [LARGEST_RESCALING if name == HBAR2_OVER_2MU else LARGEST_CHANGE for name in names]
            if changes is None or (np.abs(changes) > limits).any():
                return
            shift = slopes @ changes
            left = self._miss - shift
            if (np.abs(left) <= self._allowed + _CURVATURE * np.abs(shift)).mean() < MOST:
                return
            for _ in range(0 if names == (HBAR2_OVER_2MU,) else 3):  # Newton's method, on the model itself
                left = self._value - self._predict(tuple(zip(names, changes.tolist(), strict=True)))
                step = self._solved(slopes, left, 0.0)
                if step is None or (np.abs(left) <= self._allowed).all():
                    break
                changes, left = changes + step, left - slopes @ step
        except REFUSALS:  # the changed constants make no potential
            return
        fits = np.abs(left) <= self._allowed + (0 if strict else LEFT_BY_ROUNDING * np.abs(shift))
        # A row that misses by a digit or two would fit by chance.
        support = int((fits & (np.abs(self._miss) > 2 * self._allowed)).sum())
        if fits.mean() >= MOST and support >= ROWS_PER_NUMBER * len(names) - (HBAR2_OVER_2MU in names):
            yield NearMiss(self._model, tuple(zip(names, changes.tolist(), strict=True)), fits, support, strict)

    def _slope(self, name: str) -> Floats:
        if name not in self._slopes:
            self._slopes[name] = (self._predict(((name, _STEP),)) - self._base) / _STEP
        return self._slopes[name]

    def _solved(self, slopes: Floats, miss: Floats, slack: float) -> Floats | None:
        """Least squares in units of the last digit, leaving out the worst row for as long as it does not fit."""
        rows = np.flatnonzero(np.isfinite(miss) & np.isfinite(slopes).all(axis=1))
        if len(rows) < MOST * len(miss):
            return None
        if slopes.shape[1] == 1 and (moved := rows[slopes[rows, 0] != 0]).size:
            # A misprint would drag the first fit far off, but not the median.
            left = np.abs(miss - np.median(miss[moved] / slopes[moved, 0]) * slopes[:, 0]) / self._allowed
            rows = rows[left[rows] <= max(10 * float(np.quantile(left[rows], MOST, method="lower")), 3.0)]
        while True:
            scale = self._allowed[rows]
            changes: Floats = np.linalg.lstsq(slopes[rows] / scale[:, None], miss[rows] / scale)[0].astype(np.float64)
            shift = slopes[rows] @ changes
            excess = np.abs(miss[rows] - shift) / (scale + slack * np.abs(shift))
            if excess.max() <= 1 or len(rows) - 1 < MOST * len(miss):
                return changes
            rows = rows[np.argsort(excess)[: -1 - len(rows) // 100]]
