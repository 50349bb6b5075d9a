"""The table of corrections that raises Numerov's step from the fourth order to the twelfth.

Let w = p φ + q φ′, with p and q series in g and its derivatives g₁, g₂, … per step. Taylor's series of
w[i+1] − 2 w[i] + w[i−1] = U w[i] then fixes p, q and U order by order, up to a choice that removes the highest
derivatives from U:

    U = 2 cosh √g − 2 + g₁²/240 + g₁g₃/3024 + g₂²/2016 − 19 g g₁²/30240 + …

The matrix is still symmetric and tridiagonal, so the Sturm count holds. But w is no longer √U′ φ to that order, so this
step gives energies and counts only.

At one point, each gₙ is linear in g and y = (λ − λ₀) b. So U is a polynomial in those two, and one table of its
coefficients serves every level. `step` has the table's layout.
"""

import math

import numpy as np

from numerical.kernels.jit import kernel, shared
from numerical.numerov.step import POWERS, SLOPE_G, SLOPE_U
from numerical.types import Floats

#: The derivatives come from this many points on either side. Nearer to an end of the grid there is no correction.
REACH = 4
#: V's part of a derivative is larger than this only deep in a wall, where a correction must not turn U negative.
STEEPEST = 5.0

_DERIVATIVES = 5
_OFFSETS = np.arange(-REACH, REACH + 1.0)
_STENCILS = np.linalg.inv(np.vander(_OFFSETS, increasing=True))[1 : _DERIVATIVES + 1]
_STENCILS *= np.cumprod(np.arange(1, _DERIVATIVES + 1))[:, None]
#: The pairs of y and g at which the correction is evaluated, to find its coefficients.
_SAMPLES = np.array([0.0, -1, 1, -2, 2, -3])[np.array(POWERS)]


def _fit() -> Floats:
    """The matrix that takes the correction at the samples, and a 1, to the rows of the table."""
    inverse = np.linalg.inv(np.prod(_SAMPLES[:, None] ** np.array(POWERS), axis=2))
    series = [2 / math.factorial(2 * k) if j == 0 < k else 0.0 for j, k in POWERS]
    u = np.column_stack([np.rint(1440 * inverse) / 1440, series])  # the exact inverse has this denominator
    one, g, y, square, product = (u[POWERS.index(each)] for each in ((0, 0), (0, 1), (1, 0), (0, 2), (1, 1)))
    slope = np.array([g - SLOPE_U * one, product - SLOPE_U * y, 2 * square - SLOPE_U * g])
    slope[2, -1] = SLOPE_G
    return np.vstack([u, slope])


_FIT = _fit()


@shared
def correction(g: float, g1: float, g2: float, g3: float, g4: float, g5: float) -> float:
    """U − (2 cosh √g − 2), through the twelfth power of the step."""
    by_g1_g1 = 1 / 240 + g * (-19 / 30240 + g * (167 / 1814400 - 479 / 39916800 * g))
    by_g1_g1 += g2 * (-7 / 28800 + 2263 / 39916800 * g) + 5293 / 479001600 * g1 * g1
    by_g1_g3 = 1 / 3024 + g * (-17 / 453600 + 107 / 19958400 * g) - 181 / 3991680 * g2
    by_g2_g2 = 1 / 2016 + g * (-19 / 151200 + 131 / 4435200 * g) - 7 / 570240 * g2
    by_g3 = g3 * (7 / 172800 - 149 / 8870400 * g) + 1 / 443520 * g5
    by_g4 = g2 * (1 / 28800 - 13 / 1209600 * g) + 13 / 5322240 * g4
    return g1 * (g1 * by_g1_g1 + g3 * by_g1_g3) + g2 * g2 * by_g2_g2 + g3 * by_g3 + g4 * by_g4


def with_corrections(rows: Floats, lam: float) -> Floats:
    """A grid's rows a, b and c, followed by its table of corrections for this λ and higher ones."""
    table = np.empty((4 + len(_FIT), rows.shape[1]))
    _tabulate(rows, lam, table)
    return table


#: Points that are worked on together. Rows of a constant length let LLVM see that they do not overlap.
_BLOCK = 32
_COUNT, _PADDED = len(POWERS), _BLOCK + 2 * REACH
# Offsets in the work array: A, B and C of each gₙ = A + y B + g C; the correction at each sample; a + λ₀ b, b and c.
_A, _B, _C, _VALUES = (k * _DERIVATIVES * _BLOCK for k in range(4))
_ROWS = _VALUES + _COUNT * _BLOCK


@shared
def _derivative(work: Floats, at: int, y: float, g: float) -> float:
    return float(work[_A + at] + y * work[_B + at] + g * work[_C + at])


@kernel
def _tabulate(rows: Floats, lam: float, table: Floats) -> None:
    count, work = rows.shape[1], np.empty(_ROWS + 3 * _PADDED)
    for start in range(0, count, _BLOCK):
        for i in range(_PADDED):
            point = np.uint64(min(max(start + i - REACH, 0), count - 1))
            a, b, c = rows[0, point], rows[1, point], rows[2, point]
            work[_ROWS + i], work[_ROWS + _PADDED + i], work[_ROWS + 2 * _PADDED + i] = a + lam * b, b, c
            table[0, point], table[1, point], table[2, point], table[3, point] = a, b, c, lam * b
        for n in range(_DERIVATIVES):
            for i in range(_BLOCK):
                da, db, dc, at = 0.0, 0.0, 0.0, _ROWS + i
                for k in range(2 * REACH + 1):
                    da += _STENCILS[n, k] * work[at + k]
                    db += _STENCILS[n, k] * work[at + k + _PADDED]
                    dc += _STENCILS[n, k] * work[at + k + 2 * _PADDED]
                inside = 1.0 if REACH <= start + i < count - REACH else 0.0
                dc *= inside / work[at + REACH + 2 * _PADDED]
                work[_A + n * _BLOCK + i] = inside * min(max(da - dc * work[at + REACH], -STEEPEST), STEEPEST)
                work[_B + n * _BLOCK + i] = inside * db / work[at + REACH + _PADDED] - dc
                work[_C + n * _BLOCK + i] = dc
        for k in range(_COUNT):
            y, g = _SAMPLES[k, 0], _SAMPLES[k, 1]
            for i in range(_BLOCK):
                g1, g2 = _derivative(work, i, y, g), _derivative(work, i + _BLOCK, y, g)
                g3, g4 = _derivative(work, i + 2 * _BLOCK, y, g), _derivative(work, i + 3 * _BLOCK, y, g)
                work[_VALUES + k * _BLOCK + i] = correction(g, g1, g2, g3, g4, _derivative(work, i + 4 * _BLOCK, y, g))
        for row in range(len(_FIT)):
            for i in range(_BLOCK):
                total = 0.0
                for k in range(_COUNT):
                    total += _FIT[row, k] * work[_VALUES + k * _BLOCK + i]
                work[i] = total + _FIT[row, _COUNT]
            out = table[4 + row][start:]
            for i in range(min(_BLOCK, count - start)):
                out[i] = work[i]
