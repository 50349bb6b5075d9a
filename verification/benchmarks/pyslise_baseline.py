"""The speed baseline: all bound Frost–Musulin levels from pyslise, tuned to be fair.

pyslise 3.2.2 drops deep levels on a long domain, so each ℓ is solved in energy windows, each on its own
domain. Its top level can come back unconverged, so that one is checked and solved again by index.
"""

import math
from collections.abc import Callable

import numpy as np
from pyslise import Pyslise

from numerical.constants import EV_PER_CM1, KINETIC
from numerical.types import Floats

DIRICHLET = (0, 1)
WINDOW_TOPS = (0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.03, 0.1, 0.2, 0.4, 0.7)


def loosest_settings(mu: float) -> dict[str, float]:
    """The loosest settings that keep the worst error below 1e-6 cm⁻¹ for H2 and LiH, and for I2."""
    return {"tol": 1e-8, "r_max": 35} if mu < 10 else {"tol": 1e-7, "r_max": 20}


def pyslise_levels(
    De: float, re: float, mu: float, alpha: float, tol: float, r_max: float, tail: float = 10
) -> dict[tuple[int, int], float]:
    """Return {(n, l): energy in eV above the minimum}."""
    unit = KINETIC / mu
    depth = De / unit
    r = np.geomspace(1e-5, r_max, 3000)
    dr = np.gradient(r)
    well = -depth * (1 + alpha * re * (r - re) / r) * np.exp(-alpha * (r - re))
    found: dict[tuple[int, int], float] = {}
    for ell in range(10**6):
        barrier = ell * (ell + 1)
        effective = well + barrier / r**2
        bottom = effective.argmin()
        if effective[bottom] >= 0:
            break

        def potential(x: float, barrier: int = barrier, exp: Callable[[float], float] = math.exp) -> float:
            return -depth * (1 + alpha * re * (x - re) / x) * exp(-alpha * (x - re)) + barrier / (x * x)

        def action(energy: float, effective: Floats = effective) -> Floats:
            return np.cumsum(np.sqrt(np.maximum(effective - energy, 0)) * dr)

        low = effective[bottom] - 1e-3 * depth
        row: dict[int, float] = {}
        while low < 0:
            deep = action(low)
            for fraction in WINDOW_TOPS:
                high = low * fraction
                top = action(high)
                i = max(int(np.searchsorted(top, top[bottom] - tail)) - 1, 0)
                j = min(int(np.searchsorted(top, top[bottom] + tail)), len(r) - 1)
                if deep[j] - deep[i] < 450:
                    break
            solver = Pyslise(potential, r[i], r[j], tol)
            window = {n: e for n, e in solver.eigenvalues(low, high, DIRICHLET) if low <= e < high}
            if high == 0 and window:
                n = max(window)
                if not solver.eigenvalueError(window[n], DIRICHLET, index=n) * unit < 1e-5 * EV_PER_CM1:
                    window.update(solver.eigenvaluesByIndex(n, n + 1, DIRICHLET))
            row.update(window)
            low = high
        if not row:
            break
        found.update({(n, ell): De + e * unit for n, e in sorted(row.items())})
    return found
