"""The kernel of Richardson's extrapolation over the grids, and of the estimate of its error."""

import numpy as np

from numerical.kernels.jit import borrowing
from numerical.types import Floats, Ints

#: Grids in one extrapolation, at most. Older ones would add more rounding than they remove error.
DEPTH = 6
#: No estimate of the plain step is trusted on fewer grids: it takes three changes to see how fast they fall.
MIN_GRIDS = 4
#: A level that V's own uncertainty shifts is refined until the grids' error is this part of the shift.
SHIFT_SHARE = 1e-3

# Columns of a level's record: the best energy; its error; the start for the next grid; the grids used; the last
# three changes of the best energy; the shift that V's uncertainty allows; the error that is good enough; and for the
# last DEPTH grids, newest first, the energies and what the root finder left over in each.
BEST, ERROR, GUESS, USED, CHANGE, OLD_CHANGE, OLDER_CHANGE, SHIFT, ENOUGH, HISTORY = range(10)
RESIDUALS = HISTORY + DEPTH
RECORD = RESIDUALS + DEPTH


@borrowing
def extrapolate(
    roots: Floats,
    residuals: Floats,
    levels: Ints,
    weights: Floats,
    noise: float,
    rough: bool,
    margins: tuple[float, float, float, float, int],
    record: Floats,
) -> None:
    """Add one grid's roots to the records of `levels`: extrapolate, estimate, and guess the next.

    weights[0, d] takes the newest d + 1 energies to h = 0; weights[1, d] takes them to the next grid.
    `noise` is what no extrapolation removes. `rough` says that some derivative of V jumps, as a spline's does, or that
    V is noisy. `extrapolation.Margins` describes the `margins`.
    """
    fastest_fall, second_accident, trust, no_gain, scattered = margins
    for i in range(len(levels)):
        level, e = np.uint64(levels[i]), roots[i]
        if e == 0.0:  # start again on the first grid that binds the level
            record[level, BEST], record[level, GUESS], record[level, USED] = 0.0, 0.0, 0.0
            record[level, ERROR] = 2.0 * residuals[i] + noise
            continue
        used = int(record[level, USED]) + 1
        depth = min(used, DEPTH)
        best, guess, residual = 0.0, 0.0, abs(weights[0, depth - 1, 0]) * residuals[i]
        for j in range(DEPTH - 1, 0, -1):  # a constant count, so that the loop is unrolled
            if j >= depth:
                continue
            earlier, left_over = record[level, HISTORY + j - 1], record[level, RESIDUALS + j - 1]
            record[level, HISTORY + j], record[level, RESIDUALS + j] = earlier, left_over
            best += weights[0, depth - 1, j] * (earlier - e)
            guess += weights[1, depth - 1, j] * (earlier - e)
            residual += abs(weights[0, depth - 1, j]) * left_over
        record[level, HISTORY], record[level, RESIDUALS] = e, residuals[i]
        best += e
        change = abs(best - record[level, BEST]) if used > 1 else abs(e)
        old = record[level, CHANGE] if used > 2 else 0.0
        older = record[level, OLD_CHANGE] if used > 3 else 0.0
        # `change` is the error of the previous extrapolation, which this one improves on. It can be
        # small by accident, so the two changes before it count too, at the rate at which they fell.
        rate = min(max(old / older, fastest_fall), 1.0) if older > 0.0 else fastest_fall
        estimate = trust * max(change, max(rate * old, rate * rate * second_accident * older))
        if rough:
            # Each grid then has an error of its own, as if at random, which no series removes. For a cubic spline
            # it falls threefold from grid to grid, so these weights leave room for three accidents in a row.
            # They were set by the calibration, in which about half of them let an error reach twice its estimate.
            oldest = record[level, OLDER_CHANGE] if used > 4 else 0.0
            estimate = max(max(2.0 * change, 1.5 * old), max(0.7 * older, 0.15 * oldest))
        # Where extrapolating has gained nothing, as at a step or a kink, only the scatter of the grids
        # themselves says how large the error is.
        failed = False
        for j in range(min(depth, scattered) - 2):
            moved = change if j == 0 else old if j == 1 else older
            failed |= moved > no_gain * abs(record[level, HISTORY + j] - record[level, HISTORY + j + 1])
        for j in range(1, min(depth, scattered) if failed else 0):
            estimate = max(estimate, 2.0 * abs(record[level, HISTORY + j] - best))
        record[level, BEST], record[level, GUESS], record[level, USED] = best, e + guess, used
        record[level, CHANGE], record[level, OLD_CHANGE], record[level, OLDER_CHANGE] = change, old, older
        record[level, ERROR] = estimate + residual + noise


@borrowing
def keep_unsettled(record: Floats, levels: Ints, fewest: int, out: Ints) -> int:
    """Put in `out` the levels whose error is not good enough, or rests on too few grids. Returns how many."""
    count = 0
    for level in levels:
        enough, shift = record[level, ENOUGH], record[level, SHIFT]
        wanted = max(max(enough - shift, 0.25 * enough), SHIFT_SHARE * shift)
        if record[level, ERROR] > wanted or record[level, USED] < fewest:
            out[count] = level
            count += 1
    return count
