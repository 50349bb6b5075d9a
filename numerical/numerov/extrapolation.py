"""The limit of a value on finer and finer grids, and its error."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from numerical.numerov import richardson
from numerical.types import Floats

#: The margins of an error estimate. The last change of the extrapolated value may be small by accident. So the one
#: before counts too, and is never taken to fall faster than the first number. Two accidents in a row are rarer, and the
#: change before that counts less again, by the second. The estimate is the third times the largest of these. Where
#: extrapolation moves a value by the fourth times what refining did, the error is no series in the step, and the
#: scatter of the last few grids, the fifth, counts.
Margins = tuple[float, float, float, float, int]
#: Those of levels with the plain step, which the calibrations set.
LEVELS = 0.03, 0.1, 1.0, 0.4, 5
#: The same for averages, resonances and phase shifts, which converge less evenly; and the grids that they may use.
_OTHERS, _OTHERS_DEPTH = (0.05, 0.1, 1.0, 0.2, 4), 5


@cache
def richardson_weights(ms: tuple[int, ...], target: float = math.inf, order: int = 4) -> Floats:
    """Weights that take values on grids `ms` to the grid `target`, for an error in 1/m^order, 1/m^(order + 2), ..."""
    x = [Fraction(1, m * m) for m in ms]

    def to_zero(x: list[Fraction]) -> list[Fraction]:
        raw = [1 / (a ** (order // 2) * math.prod(a - b for b in x if b != a)) for a in x]
        return [each / sum(raw) for each in raw]

    weights = to_zero(x)
    if math.isfinite(target):
        # The value there is the one that would leave the limit unchanged.
        *longer, last = to_zero([*x, Fraction(1, int(target) ** 2)])
        weights = [(a - b) / last for a, b in zip(weights, longer, strict=True)]
    return np.array(weights, dtype=np.float64)


@cache
def weight_table(
    ms: tuple[int, ...], following: float = math.inf, most: int = richardson.DEPTH, order: int = 4
) -> Floats:
    """The weights that the kernel takes after the grids `ms`, of which it uses the last `most`."""
    table = np.zeros((2, richardson.DEPTH, richardson.DEPTH))
    for depth in range(1, min(len(ms), richardson.DEPTH) + 1):
        used = ms[::-1][: min(depth, most)]
        table[:, depth - 1, : len(used)] = [richardson_weights(used, target, order) for target in (math.inf, following)]
    return table


def predict(history: np.ndarray, densities: Sequence[int], target: float) -> np.ndarray:
    """The value on the grid `target`. `history` has a row for each grid so far."""
    used = slice(max(len(history) - _OTHERS_DEPTH, 0), len(history))
    steps = (history[used] - history[-1]) * richardson_weights(tuple(densities[used]), target)[:, None]
    return np.asarray(history[-1] + steps.sum(axis=0))


def limit(history: Floats, densities: Sequence[int], rough: bool) -> tuple[Floats, Floats]:
    """Richardson's limit of each column, from `richardson.MIN_GRIDS` rows or more, and an estimate of its error."""
    count = history.shape[1]
    record, exact, every = np.zeros((count, richardson.RECORD)), np.zeros(count), np.arange(count)
    for done, values in enumerate(np.ascontiguousarray(history), 1):
        weights = weight_table(tuple(densities[:done]), most=_OTHERS_DEPTH)
        richardson.extrapolate(values, exact, every, weights, 0.0, rough, _OTHERS, record)
    return record[:, richardson.BEST], record[:, richardson.ERROR]
