"""Eigenvectors of Numerov's tridiagonal matrix, and sums over them.

The arguments may be real or complex: a step of λ along the imaginary axis gives derivatives
without any difference being taken.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerical.kernels.jit import inline, kernel
from numerical.types import Floats

Numbers = NDArray[np.inexact[Any]]


@inline
def _zero_like(x: Any) -> Any:
    """Zero in the type of x, real or complex: numba gives each variable one type."""
    return x * 0.0


@inline
def _series(g: Any, series: Floats, cap: float) -> tuple[Any, Any]:
    """U(g) and U'(g), as `shooting` defines them."""
    if g.real > cap:
        g = _zero_like(g) + cap
    value, slope = _zero_like(g), _zero_like(g)
    for k in range(len(series) - 1, -1, -1):
        value = value * g + series[k]
        slope = slope * g + (k + 1) * series[k]
    return value * g, slope


@inline
def _ratios(u: Numbers, start: int, direction: int, out: Numbers) -> None:
    """(w[next] − w[i]) / w[i] for the solution that decays towards `start`."""
    edge = max(u[start].real, 1e-300)
    y = _zero_like(u[start]) + (np.sqrt(edge + 0.25 * edge * edge) - 0.5 * edge)
    for step in range(len(u)):
        i = start + step * direction
        t = y + u[i]
        if t.real == -1.0:  # a node exactly on a point
            t += 2e-16
        out[i] = t
        y = t / (1.0 + t)


@kernel
def eigenvector(grid: Floats, lam: Any, e: Any, series: Floats, cap: float, work: Numbers) -> None:
    """Put w in work[0], U' in work[1] and U in work[2], for an eigenvalue `e`. Then φ² = U' w².

    The two one-sided solutions join where they agree best, which is where w is largest. So a level
    is found in whichever well it lives (a twisted factorisation).
    """
    count = grid.shape[1]
    w, slope, u, rising, falling = work[0], work[1], work[2], work[3], work[4]
    for i in range(count):
        u[i], slope[i] = _series(grid[0, i] + lam * grid[1, i] - e * grid[2, i], series, cap)
    _ratios(u, 0, 1, rising)
    _ratios(u, count - 1, -1, falling)
    twist, least = 0, np.inf
    for i in range(count):
        mismatch = abs((rising[i] + falling[i] - u[i]).real)
        if mismatch < least:
            twist, least = i, mismatch
    w[twist] = 1.0
    for i in range(twist - 1, -1, -1):
        w[i] = w[i + 1] / (1.0 + rising[i]) if abs(w[i + 1].real) > 1e-100 else 0.0
    for i in range(twist + 1, count):
        w[i] = w[i - 1] / (1.0 + falling[i]) if abs(w[i - 1].real) > 1e-100 else 0.0


@kernel
def averages(
    grid: Floats, lam: Numbers, e: Numbers, f: Floats, series: Floats, cap: float, work: Numbers, out: Numbers
) -> None:
    """⟨f⟩ for each eigenvalue in out[0], and in out[1] the part of it on the grid's two end points."""
    last = grid.shape[1] - 1
    for level in range(len(e)):
        eigenvector(grid, lam[level], e[level], series, cap, work)
        norm, total, ends = _zero_like(e[level]), _zero_like(e[level]), 0.0
        for i in range(last + 1):
            weight = grid[2, i] * work[1, i] * work[0, i] * work[0, i]
            if weight.real > 0.0:
                norm += weight
                total += weight * f[i]
                if i in (0, last):
                    ends += abs(weight.real * f[i])
        out[0, level], out[1, level] = total / norm, ends / norm
