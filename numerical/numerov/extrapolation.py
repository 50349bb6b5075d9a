"""The limit of a value on finer and finer grids, and its error."""

from collections.abc import Sequence

import numpy as np

from numerical.numerov.grid import richardson_weights
from numerical.numerov.richardson import MIN_GRIDS
from numerical.types import Floats

#: Grids in one extrapolation, at most.
DEPTH = 5
#: A change may be small by accident, so the one before counts too. It is never taken to fall faster than this.
FASTEST_FALL = 0.05
#: Where extrapolation moves a value by this part of what refining did, the error is no series in the step.
NO_GAIN = 0.2


def predict(history: np.ndarray, densities: Sequence[int], target: float = float("inf")) -> np.ndarray:
    """The value on the grid `target`, by default the limit. `history` has a row for each grid so far."""
    used = slice(max(len(history) - DEPTH, 0), len(history))
    steps = (history[used] - history[-1]) * richardson_weights(tuple(densities[used]), target)[:, None]
    return np.asarray(history[-1] + steps.sum(axis=0))


def limit(history: Floats, densities: Sequence[int], rough: bool) -> tuple[Floats, Floats]:
    """Richardson's limit from MIN_GRIDS rows or more, and an estimate of its error.

    If V is `rough`, as a spline is, each grid has an error of its own, and three changes must all be small. At a
    step or a kink only the scatter of the grids says how large the error is.
    """
    limits = np.array([predict(history[: len(history) - back], densities) for back in range(MIN_GRIDS)])
    changes, refinements = np.abs(np.diff(limits, axis=0)), np.abs(np.diff(history[::-1][:MIN_GRIDS], axis=0))
    fall = np.clip(changes[1] / np.maximum(changes[2], 1e-300), FASTEST_FALL, 1)
    error = np.maximum(changes[0], fall * changes[1])
    if rough:  # such errors fall threefold from grid to grid
        error = (np.array([[2.0], [1.0], [0.5]]) * changes).max(axis=0)
    failed = (changes[:2] > NO_GAIN * refinements[:2]).any(axis=0)
    scatter = 2 * np.abs(history[-MIN_GRIDS:] - limits[0]).max(axis=0)
    return limits[0], np.maximum(error, np.where(failed, scatter, 0))
