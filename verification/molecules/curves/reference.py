"""A well of the right shape, fitted to the points, so that a spline has only a small remainder to follow.

V = bottom + De (1 − e^(−f))², with f = α ρ exp(c₁y + c₂y² + c₃y³) and y = (r² − re²)/(r² + re²). With ρ = r − re this
is Morse's curve with a varying exponent. With ρ = re ln(r/re) it is its counterpart among the inverse powers, which
suits van der Waals and ionic wells.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.molecules.curves.points import Points

#: α·re of molecules lies between 1.3 and 7. Points too few or too near the minimum to fix it fall back on this.
USUAL_RANGE = 2.7
#: How far ln(α·re) and c₁, c₂, c₃ are expected to stray from ln `USUAL_RANGE` and 0.
_SPREAD = np.array([0.5, 0.3, 0.3, 0.3])
#: The exponent of a real curve is taken to have this many powers of y, of which the reference fits the first four.
POWERS = 7


@dataclass(frozen=True, eq=False)
class ReferenceWell:
    """Called on r in Å, it gives V in eV from the file's zero."""

    bottom: float
    De: float
    re: float
    alpha: float
    shape: Floats
    logarithmic: bool

    def __call__(self, r: Floats) -> Floats:
        return np.asarray(self.bottom + self.De * np.expm1(-self.exponent(r)) ** 2)

    def leeway(self, r: Floats) -> Floats:
        """A column for each way in which another fit might differ: by its parameters, or by higher powers of y.

        The sizes are generous: the points decide wherever they can.
        """
        f, y = self.exponent(r), self._y(r)
        by_exponent = -2 * self.De * np.expm1(-f) * np.exp(-f)
        by_shape = [0.3 * by_exponent * f * y**k for k in range(POWERS)]
        return np.column_stack(
            [np.full(len(r), 0.01 * self.De), 0.03 * by_exponent, 0.1 * (self(r) - self.bottom), *by_shape]
        )

    def _y(self, r: Floats) -> Floats:
        return np.asarray((r * r - self.re**2) / (r * r + self.re**2))

    def exponent(self, r: Floats) -> Floats:
        """f, kept from overflow."""
        y = self._y(r)
        rho = self.re * np.log(r / self.re) if self.logarithmic else r - self.re
        first, second, third = self.shape
        return np.asarray(np.maximum(self.alpha * rho * np.exp(y * (first + y * (second + y * third))), -40.0))


@functools.lru_cache(maxsize=1)  # sound points are fitted to look for flaws, and again for the curve
def fit_reference(points: Points, limit: float | None) -> ReferenceWell:
    """The better of the two forms. `limit` is V at large r, if it is known."""
    fits = [_fit(points, limit, logarithmic) for logarithmic in (False, True)]
    return min(fits, key=lambda fit: fit[1])[0]


def _fit(points: Points, limit: float | None, logarithmic: bool) -> tuple[ReferenceWell, float]:
    """A reference and its misfit. Stray points count for little, and so does the wall above the well's rim."""
    from scipy.optimize import least_squares

    r, low, height = points.r, points.lowest, points.height
    v = (points.v - points.v[low]) / height
    rim = None if limit is None else (limit - points.v[low]) / height
    re, stiffness = _first_guess(r, v, low)
    weight = 1 / (1 + np.abs(v) ** 2 / 2)

    def reference(p: Floats) -> ReferenceWell:
        """From the bottom, ln re, ln(α·re), c₁ to c₃ and, where the limit is open, ln(De α² re²)."""
        depth = math.exp(p[6] - 2 * p[2]) if rim is None else rim - p[0]
        return ReferenceWell(p[0], depth, math.exp(p[1]), math.exp(p[2] - p[1]), p[3:6], logarithmic)

    def misfit(p: Floats, scatter: float) -> Floats:
        prior = (p[2:6] - [math.log(USUAL_RANGE), 0, 0, 0]) / _SPREAD
        return np.concatenate([np.arcsinh((reference(p)(r) - v) * weight) / scatter, prior])

    reach = USUAL_RANGE if rim is None else min(max(math.sqrt(stiffness / rim), 0.5), 15)
    p = np.array([0, math.log(re), math.log(reach), 0, 0, 0, math.log(stiffness)])
    lower = np.array([-2, math.log(r[0]), -2, -4, -4, -4, p[6] - 8])
    upper = np.array([0.2 if rim is None else 0.2 * min(rim, 1), math.log(r[-1]), 3.5, 4, 4, 4, p[6] + 8])
    count, scatter = 7 if rim is None else 6, 1e-2
    p, bounds = p[:count], (lower[:count], upper[:count])
    for _ in range(3):  # each pass weighs the points, against the prior, by the scatter that the last one left
        p = least_squares(misfit, p, bounds=bounds, loss="soft_l1", x_scale="jac", max_nfev=25, args=(scatter,)).x
        scatter = max(2 * float(np.abs(misfit(p, 1.0)[:-4]).mean()), 1e-7)
    unit = reference(p)
    found = ReferenceWell(
        points.v[low] + height * unit.bottom, height * unit.De, unit.re, unit.alpha, p[3:6], logarithmic
    )
    return found, scatter


def _first_guess(r: Floats, v: Floats, low: int) -> tuple[float, float]:
    """re and ½V″re², from where the two sides cross a low level. It works without a point at the minimum."""
    level = min(0.2, 0.99 * float(v[:low].max()))
    inner = np.interp(level, np.maximum.accumulate(v[low::-1]), r[low::-1])
    outer = np.interp(level, np.maximum.accumulate(v[low:]), r[low:])
    return math.sqrt(inner * outer), level / (math.log(outer / inner) / 2) ** 2
