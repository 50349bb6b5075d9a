"""The levels of u″ + (Q₀ + E Q₁ + E² Q₂) u = 0 by a method that shares nothing with the solver.

A sinc basis turns the equation into a quadratic eigenvalue problem, all of whose roots come from one dense matrix. So
there is no search that could miss one. The count of nodes is the number of negative eigenvalues at that root.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh, eigvals, solve, toeplitz

from numerical.types import Floats, Ints

#: The basis ends where s is this, at a wall or at r = 0. What lies beyond moves no level by 1e-15.
_DEEPEST = 60.0


def _mapped(interval: tuple[float, float], step: float, reach: float) -> tuple[Floats, Floats, Floats]:
    """r, dr/dx and the Liouville term on even steps of x. The points thin out towards a wall, doubly exponentially."""
    start, end = interval
    is_walled = end < math.inf
    x = np.arange(-8.0, 8.0 if is_walled else math.log(reach), step)
    even, odd = np.exp(-x - 4) + is_walled * np.exp(x - 4), is_walled * np.exp(x - 4) - np.exp(-x - 4)
    s, rate, kept = x + odd, 1 + even, np.abs(x + odd) < _DEEPEST
    liouville = rate**2 / 4 + 0.75 * (odd / rate) ** 2 - 0.5 * even / rate
    if not is_walled:
        return (start + np.exp(s))[kept], (rate * np.exp(s))[kept], liouville[kept]
    r = start + (end - start) / (1 + np.exp(-s))
    return r[kept], (rate * (end - start) / (4 * np.cosh(s / 2) ** 2))[kept], liouville[kept]


def reference_levels(
    Q: Callable[[Floats, float], Floats],
    energies: tuple[float, float],
    interval: tuple[float, float],
    step: float,
    reach: float,
) -> tuple[Ints, Floats]:
    """n and E of every level in the window, ordered by n and then by E. No solution may extend beyond r = `reach`."""
    r, rate, liouville = _mapped(interval, step, reach)
    k = np.arange(1, len(r))
    kinetic = toeplitz(np.append(math.pi**2 / 3, 2 * (-1.0) ** k / k**2)) / step**2
    low, high = energies
    centre, half = low + (high - low) * 0.4871, (high - low) / 2

    def diagonal(energy: float) -> Floats:
        return np.asarray(liouville - rate**2 * Q(r, energy))

    below, middle, above = (diagonal(centre + side * half) for side in (-1, 0, 1))
    linear, square = (above - below) / 2, (above + below) / 2 - middle
    # Scaling to a unit diagonal keeps the roots and the signs of the eigenvalues, and tames the walls.
    scale = 1 / np.sqrt(kinetic[0, 0] + np.abs(below) + np.abs(above))
    at_centre = (kinetic + np.diag(middle)) * np.outer(scale, scale)
    top = -solve(at_centre, np.hstack([np.diag(linear * scale**2), np.diag(square * scale**2)]), assume_a="sym")
    inverses = eigvals(np.vstack([top, np.eye(len(r), 2 * len(r))]))
    roots = centre + half / inverses[(np.abs(inverses.imag) < 1e-7) & (np.abs(inverses) > 0.5)].real
    found = []
    for root in roots[(low < roots) & (roots < high)]:
        values, vectors = eigh((kinetic + np.diag(diagonal(root))) * np.outer(scale, scale), subset_by_index=(0, 60))
        n = int(np.abs(values).argmin())
        weights = (vectors[:, n] * scale) ** 2
        found.append((n, root - half * values[n] / (weights @ (linear + 2 * square * (root - centre) / half))))
    table = np.array(sorted(found)).reshape(-1, 2)
    return table[:, 0].astype(np.int64), table[:, 1]
