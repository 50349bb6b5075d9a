"""Eigenvectors of Numerov's matrix for many levels of one ℓ at once, vectorised across the levels.

The method is that of `vectors.eigenvector`: the ratios of the two one-sided solutions, joined where they agree best.
"""

import math

import numpy as np

from numerical.kernels.jit import inline, kernel
from numerical.types import Floats

#: A wavefunction below this part of its peak is set to zero, so that no product of two is a slow subnormal number.
_NEGLIGIBLE = 1e-100


@kernel
def excesses(
    grid: Floats, lam: float, e: Floats, series: tuple[float, ...], cap: float, u: Floats, out: Floats
) -> None:
    """U(g) in `u`, and in `out` the factor √(c U′(g)) that takes w to u(r)√dr. A row is a point, a column a level."""
    for i in range(grid.shape[1]):
        top, c = grid[0, i] + lam * grid[1, i], grid[2, i]
        for j in range(len(e)):
            g = top - e[j] * c
            g = g if g < cap else cap
            value, slope = 0.0, 0.0
            for k in range(len(series) - 1, -1, -1):
                value = value * g + series[k]
                slope = slope * g + (k + 1) * series[k]
            u[i, j] = value * g
            out[i, j] = math.sqrt(c * abs(slope))


@inline
def _sweep(u: Floats, start: int, direction: int, ratio: Floats, carried: Floats) -> None:
    """ratio = w[i] / w[next] and carried = (w[i] − w[previous]) / w[i], for the solution that vanishes at `start`."""
    count, lanes = u.shape
    for j in range(lanes):
        edge = max(u[start, j], 1e-300)
        carried[start, j] = math.sqrt(edge + 0.25 * edge * edge) - 0.5 * edge
    for step in range(count - 1):
        i = start + step * direction
        here, before, after, out = u[i], carried[i], carried[i + direction], ratio[i]
        for j in range(lanes):
            t = before[j] + here[j]
            t = t + 2e-16 if t == -1.0 else t  # a node exactly on a point
            inverse = 1.0 / (1.0 + t)
            out[j] = inverse
            after[j] = t * inverse


@kernel
def _descend(ratio: Floats, twist: Floats, start: int, direction: int, out: Floats) -> None:
    """Multiply `out` by w on one side of each level's twist, where w is 1."""
    count, lanes = out.shape
    w = np.ones(lanes)
    for step in range(count):
        i = start + step * direction
        factor, row = ratio[i], out[i]
        for j in range(lanes):
            value = w[j] * (factor[j] if (i - twist[j]) * direction > 0.0 else 1.0)
            value = value if abs(value) > _NEGLIGIBLE else 0.0
            w[j] = value
            row[j] *= value


@kernel
def join(u: Floats, work: Floats, out: Floats) -> None:
    """Turn what `excesses` left in `out` into vectors of length 1 that are positive in their innermost lobe."""
    count, lanes = u.shape
    rising, from_left, falling, from_right = work[0], work[1], work[2], work[3]
    _sweep(u, 0, 1, rising, from_left)
    _sweep(u, count - 1, -1, falling, from_right)
    twist, least = np.zeros(lanes), np.full(lanes, np.inf)
    for i in range(1, count - 1):
        for j in range(lanes):
            mismatch = abs(from_left[i, j] + from_right[i, j] + u[i, j])
            twist[j] = i if mismatch < least[j] else twist[j]
            least[j] = mismatch if mismatch < least[j] else least[j]
    _descend(rising, twist, count - 1, -1, out)
    _descend(falling, twist, 0, 1, out)
    norm, sign = np.zeros(lanes), np.ones(lanes)
    for i in range(count):
        for j in range(lanes):
            norm[j] += out[i, j] * out[i, j]
            sign[j] *= -1.0 if (i < twist[j]) & (rising[i, j] < 0.0) else 1.0
    for j in range(lanes):
        norm[j] = sign[j] / math.sqrt(norm[j])
    for i in range(count):
        for j in range(lanes):
            out[i, j] *= norm[j]
