"""The speed baseline: bound levels from pyslise, tuned to be fair.

pyslise 3.2.2 drops deep levels on a long domain, so each ℓ is solved in energy windows, each on its own
domain. Its top level can come back unconverged, so that one is checked and solved again by index.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count
from typing import Self

import numpy as np
from pyslise import Pyslise
from scipy.interpolate import PPoly, make_interp_spline

from numerical.constants import KINETIC
from numerical.types import Floats
from verification.molecules.problem import Problem
from verification.spectra.spectrum import Spectrum

DIRICHLET = (0, 1)
WINDOW_TOPS = (0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.03, 0.1, 0.2, 0.4, 0.7)
#: A domain ends where the window's highest level has decayed by exp(−this), or further for a tight tolerance.
TAIL = 10.0
#: No domain goes beyond where the weakest level has decayed by exp(−this).
OUTERMOST = 13.0
#: A level that is bound by less than this part of the lowest one's binding does not lengthen the domain.
FAINTEST = 1e-6
#: The step in ln r of V's table. Its quintic spline is then as good as V's rounding.
TABLE_STEP = 0.002


@dataclass(frozen=True)
class PysliseProblem:
    """A radial equation as pyslise takes it. Energies count from `top`, in units of `kinetic`, which is ħ²/2μ."""

    #: From ℓ(ℓ + 1), the effective potential as a quick function of one r.
    effective: Callable[[float], Callable[[float], float]]
    #: Radii from which the domains are chosen, and V on them.
    r: Floats
    values: Floats
    top: float
    kinetic: float
    dimension: int = 3
    #: A window's deepest level may decay by exp(−this) over its domain. Beyond the default, pyslise overflows.
    most_decay: float = 450

    @classmethod
    def of(cls, problem: Problem, levels: Spectrum) -> Self:
        """The problem that has these levels. V is looked up in a table, lest a formula for arrays slow pyslise."""
        kinetic, top = KINETIC / problem.mu, problem.top
        binding = (top - levels.energy) / kinetic
        weakest = binding[binding > FAINTEST * binding.max()].min()
        # From 1e-12 to 1e7 times the lowest level's decay length.
        s = TABLE_STEP * np.arange(int(math.log(1e19) / TABLE_STEP)) + math.log(1e-12 / math.sqrt(binding.max()))
        r = np.exp(s)
        with np.errstate(all="ignore"):
            w = np.nan_to_num((problem.potential.function(r) - top) * r * r / kinetic, nan=np.inf)
        w = np.minimum(w, 1e4 * max(-w.min(), 1.0))
        turning = np.flatnonzero(w + weakest * r * r < 0)[-1]
        decay = np.sqrt((w + weakest * r * r)[turning + 1 :]).cumsum() * TABLE_STEP
        inside = slice(0, turning + int(decay.searchsorted(OUTERMOST)))
        spline = PPoly.from_spline(make_interp_spline(s, w, 5))
        pieces: list[list[float]]
        pieces, start = spline.c.T[6:].tolist(), float(s[3])  # from the first inner knot

        def effective(barrier: float) -> Callable[[float], float]:
            def at(x: float, log: Callable[[float], float] = math.log) -> float:
                place = (log(x) - start) / TABLE_STEP
                a, b, c, d, e, f = pieces[int(place)]
                t = place % 1 * TABLE_STEP
                return (barrier + f + t * (e + t * (d + t * (c + t * (b + t * a))))) / (x * x)

            return at

        return cls(effective, r[inside][5::5], (w / r**2)[inside][5::5], top, kinetic, problem.dimension)

    def levels(self, tolerance: float, ells: Iterable[int] | None = None) -> dict[tuple[int, int], float]:
        """{(n, ℓ): energy} at pyslise's own `tolerance`, for these ℓ or for all."""
        found: dict[tuple[int, int], float] = {}
        widths = np.gradient(self.r)
        for ell in count() if ells is None else ells:
            if not (row := self._at(ell + (self.dimension - 3) / 2, tolerance, widths)) and ells is None:
                break
            found.update({(n, ell): self.top + e * self.kinetic for n, e in sorted(row.items())})
        return found

    def _at(self, ell: float, tolerance: float, widths: Floats) -> dict[int, float]:
        # With Langer's (ℓ + ½)², the least value is below every level, even in a Coulomb core.
        r, potential, langer = self.r, self.effective(ell * (ell + 1)), self.values + (ell + 0.5) ** 2 / self.r**2
        bottom, tail = langer.argmin(), max(TAIL, -0.5 * math.log(tolerance))

        def action(energy: float) -> Floats:
            return np.cumsum(np.sqrt(np.maximum(langer - energy, 0)) * widths)

        low, row = 1.001 * langer[bottom], {}
        while low < 0:
            deep = action(low)
            for fraction in WINDOW_TOPS:
                high = low * fraction
                top = action(high)
                i = max(int(np.searchsorted(top, top[bottom] - tail)) - 1, 0)
                j = min(int(np.searchsorted(top, top[bottom] + tail)), len(r) - 1)
                if deep[j] - deep[i] < self.most_decay:
                    break
            solver = Pyslise(potential, r[i], r[j], tolerance)
            window = {n: e for n, e in solver.eigenvalues(low, high, DIRICHLET) if low <= e < high}
            if high == 0 and window:
                n = max(window)
                if not solver.eigenvalueError(window[n], DIRICHLET, index=n) < 100 * tolerance:
                    window.update(solver.eigenvaluesByIndex(n, n + 1, DIRICHLET))
            row.update(window)
            low = high
        return row
