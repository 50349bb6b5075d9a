"""Eigenvectors of Numerov's tridiagonal matrix, vectorised across levels, and averages over them.

The two one-sided solutions are carried as ratios, and joined where they agree best, which is where w is largest. So a
level is found in whichever well it lives (a twisted factorisation). λ and e may be complex: a step of λ along the
imaginary axis gives derivatives without any difference being taken.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerical.kernels.jit import borrowing, inline, kernel
from numerical.numerov.grid import Grid
from numerical.numerov.step import capped, excess, excess_slope
from numerical.types import Floats

Numbers = NDArray[Any]
#: A wavefunction below this part of its peak is set to zero, so that no product of two is a slow subnormal number.
_NEGLIGIBLE = 1e-100
#: Levels that the kernels take together, and the points times levels that keep their work arrays within 50 MB.
_LANES, _MOST_VALUES = 32, 2**20


def eigenvectors(grid: Grid, lam: Numbers, e: Numbers) -> Numbers:
    """u(r)√dr for these λ and eigenvalues, a column each: of length 1, and positive in the innermost lobe."""
    out = np.empty((len(grid.r), len(e)), e.dtype)
    for block, vectors in _blocks(grid, lam, e):
        out[:, block] = vectors
    return out


def averages(grid: Grid, lam: Numbers, e: Numbers, f: Floats) -> Numbers:
    """A row with ⟨f⟩ of each level, and a row with the part of it on the grid's two end points."""
    out = np.zeros((2, len(e)), e.dtype)
    for block, vectors in _blocks(grid, lam, e):
        _add_averages(vectors, f, out[0, block], out[1, block])
    return out


def _blocks(grid: Grid, lam: Numbers, e: Numbers) -> Iterator[tuple[slice, Numbers]]:
    """Yield the eigenvectors a block of levels at a time, in memory that the next block reuses."""
    count = len(grid.r)
    lanes = max(min(_LANES, _MOST_VALUES // count, len(e)), 1)
    memory = np.empty(6 * count * lanes, e.dtype)
    for block in (slice(start, start + lanes) for start in range(0, len(e), lanes)):
        work = memory[: 6 * count * len(e[block])].reshape(6, count, -1)
        _excesses(grid.coefficients, lam[block], e[block], work[4], work[5])
        _join(work[4], work[:4], work[5])
        yield block, work[5]


@borrowing
def _excesses(grid: Floats, lam: Numbers, e: Numbers, u: Numbers, out: Numbers) -> None:
    """U(g) in `u`, and in `out` the factor √(c U′(g)) that takes w to u(r)√dr. A row is a point, a column a level."""
    for i in range(grid.shape[1]):
        a, b, c = grid[0, i], grid[1, i], grid[2, i]
        for j in range(len(e)):
            g = capped(a + lam[j] * b - e[j] * c)
            slope = excess_slope(g)
            u[i, j] = excess(g)
            out[i, j] = np.sqrt(c * (slope if slope.real > 0.0 else -slope))


@inline
def _sweep(u: Numbers, start: int, direction: int, ratio: Numbers, carried: Numbers) -> None:
    """ratio = w[i] / w[next] and carried = (w[i] − w[previous]) / w[i], for the solution that vanishes at `start`."""
    count, lanes = u.shape
    for j in range(lanes):
        edge = max(u[start, j].real, 1e-300)
        carried[start, j] = math.sqrt(edge + 0.25 * edge * edge) - 0.5 * edge
    for step in range(count - 1):
        i = start + step * direction
        here, before, after, out = u[i], carried[i], carried[i + direction], ratio[i]
        for j in range(lanes):
            t = before[j] + here[j]
            t = t + 2e-16 if t.real == -1.0 else t  # a node exactly on a point
            inverse = 1.0 / (1.0 + t)
            out[j] = inverse
            after[j] = t * inverse


@kernel
def _descend(ratio: Numbers, twist: Floats, start: int, direction: int, out: Numbers) -> None:
    """Multiply `out` by w on one side of each level's twist, where w is 1."""
    count, lanes = out.shape
    w = np.ones(lanes, out.dtype)
    for step in range(count):
        i = start + step * direction
        factor, row = ratio[i], out[i]
        for j in range(lanes):
            value = w[j] * (factor[j] if (i - twist[j]) * direction > 0.0 else 1.0)
            value = value if abs(value.real) > _NEGLIGIBLE else 0.0
            w[j] = value
            row[j] *= value


@kernel
def _join(u: Numbers, work: Numbers, out: Numbers) -> None:
    """Turn what `_excesses` left in `out` into vectors of length 1 that are positive in their innermost lobe."""
    count, lanes = u.shape
    rising, from_left, falling, from_right = work[0], work[1], work[2], work[3]
    _sweep(u, 0, 1, rising, from_left)
    _sweep(u, count - 1, -1, falling, from_right)
    twist, least = np.zeros(lanes), np.full(lanes, np.inf)
    for i in range(1, count - 1):
        for j in range(lanes):
            mismatch = abs((from_left[i, j] + from_right[i, j] + u[i, j]).real)
            twist[j] = i if mismatch < least[j] else twist[j]
            least[j] = mismatch if mismatch < least[j] else least[j]
    _descend(rising, twist, count - 1, -1, out)
    _descend(falling, twist, 0, 1, out)
    norm, sign = np.zeros(lanes, out.dtype), np.ones(lanes)
    for i in range(count):
        for j in range(lanes):
            norm[j] += out[i, j] * out[i, j]
            sign[j] *= -1.0 if (i < twist[j]) & (rising[i, j].real < 0.0) else 1.0
    for j in range(lanes):
        norm[j] = sign[j] / np.sqrt(norm[j])
    for i in range(count):
        for j in range(lanes):
            out[i, j] *= norm[j]


@borrowing
def _add_averages(vectors: Numbers, f: Floats, total: Numbers, ends: Numbers) -> None:
    """Add up f times each vector's square. f may be infinite where a vector is zero."""
    last = len(f) - 1
    for i in range(last + 1):
        for j in range(len(total)):
            weight = vectors[i, j] * vectors[i, j]
            term = weight * f[i] if weight.real > 0.0 else 0.0
            total[j] += term
            ends[j] += abs(term.real) if i in (0, last) else 0.0
