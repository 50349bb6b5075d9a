"""What a potential's tail adds to a phase shift, beyond the radius at which the grids end.

Far outside the turning point the wave is semiclassical, and the tail adds ∫ (q − q₀) dr, where
q₀² = k² − ℓ(ℓ+1)/r², q² = q₀² − U and U = (V − threshold)/(ħ²/2μ).
"""

import math

import numpy as np

from numerical.constants import EPSILON
from numerical.errors import SolverError
from numerical.sampling import WIDTHS, Scan, Uncertainty
from numerical.types import Floats, Ints
from numerical.unbound.domain import profile, strength

#: A tail must fall as this power of 1/r or a higher one. At 1/r², δ no longer counts the bound levels.
SLOWEST = 2.2
#: The semiclassical tail starts at this multiple of the turning radius, and these radians further.
CLEARANCE, RADIANS = 2.0, 10.0
#: Gauss–Legendre panels in ln r: narrow first, for a tail that falls exponentially, and then ever wider.
_EDGES = np.array([0, 0.03, 0.1, 0.3, 0.7, 1.5, 3, 6, 11, 20, 40])
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_NODES = (_EDGES[:-1, None] + np.diff(_EDGES)[:, None] * (_POINTS + 1) / 2).ravel()
_SHARES = (np.diff(_EDGES)[:, None] * _WEIGHTS / 2).ravel()


def outwards(density: Floats) -> Floats:
    """∫ density d(ln r) from each of the scan's points outwards."""
    return np.asarray(np.cumsum((density * WIDTHS)[::-1])[::-1])


class FarField:
    """The potential at large r."""

    def __init__(self, scan: Scan) -> None:
        radii, w = scan.radii, profile(scan)
        self._scan, self._r = scan, radii.r
        self.size = np.abs(w) / radii.r**2
        decade = int(np.searchsorted(radii.r, radii.r[-1] / 10))
        #: The power of 1/r at the end of the scan, which is taken to hold from there on.
        self.power = math.inf
        if w[-1] != 0 and w[decade] != 0:
            self.power = 2 + math.log(abs(w[decade] / w[-1])) / (radii.s[-1] - radii.s[decade])
        if self.power < SLOWEST and abs(w[-1]) > 1e-3:
            raise SolverError(
                "far out the potential falls as 1/r^{power:.2g}, and phase shifts need it to fall faster than "
                "1/r^{slowest}",
                "check {threshold}",
                "end the potential with {r_max}",
                "give it a steeper tail",
                power=self.power,
                slowest=SLOWEST,
            )
        self.power = max(self.power, SLOWEST)
        slope = np.gradient(w / radii.r**2, radii.r)
        self._slope, self._bend = np.abs(slope), np.abs(np.gradient(slope, radii.r))
        #: Beyond the last point at which V differs from the threshold, a tail may hide in its rounding.
        self._hidden = 0.0
        if scan.tail is None and w.any():
            self._hidden = EPSILON * abs(scan.threshold) / scan.kinetic * float(radii.r[np.flatnonzero(w)[-1]])

    def neglected(self, k: float) -> Floats:
        """At each of the scan's points, the most that all of the potential further out can add to a phase."""
        return outwards(self.size * self._r * np.minimum(self._r, 1 / k)) + float(self.size[-1] * self._r[-1]) / k

    def approximated(self, k: float) -> Floats:
        """At each point, the error of the semiclassical tail from there: the terms that follow it in ħ."""
        error = self._slope / (4 * k**3) + self._bend / (8 * k**4) + np.where(self.size > 0.25 * k * k, np.inf, 0)
        return np.asarray(np.maximum.accumulate(error[::-1])[::-1])

    def rounding(self, k: Floats) -> Floats:
        """What a tail below the rounding of V could add to a phase."""
        return np.asarray(self._hidden / np.maximum(k, 1 / self._r[-1]) / 4)

    def unknown(self, uncertainty: Uncertainty, ell: Ints, k: Floats) -> Floats:
        """What an uncertainty of the tail could add to a phase. It counts from half the turning radius outwards."""
        change = np.abs(uncertainty.change(self._r) - uncertainty.at_infinity) / self._scan.kinetic
        start = np.minimum(np.searchsorted(self._r, ell / (2 * k)), len(self._r) - 1)
        return np.asarray(
            np.minimum(outwards(change * self._r * self._r)[start], outwards(change * self._r)[start] / k)
        )

    def _strength(self, r: Floats) -> Floats:
        within = np.minimum(r, self._r[-1])
        return np.asarray(strength(self._scan, within) * (within / r) ** min(self.power, 50))

    def phase(self, ell: Ints, k: Floats, radius: float) -> tuple[Floats, Floats]:
        """∫ (q − q₀) dr from `radius` outwards, and a bound on the error of the quadrature."""
        r = radius * np.exp(_NODES)
        u = self._strength(r)
        live = np.abs(u) * r > 1e-13 * k.min()
        free = (k * k)[:, None] - (ell * (ell + 1.0))[:, None] / r[live] ** 2
        value = -(u[live] / (np.sqrt(free) + np.sqrt(free - u[live]))) @ (r * _SHARES)[live]
        # ∫ U dr is taken again on halved panels. A step or a bump within a panel shows as a difference.
        middles = (_EDGES[:-1] + _EDGES[1:]) / 2
        edges = np.sort(np.append(_EDGES, middles))
        finer = radius * np.exp(edges[:-1, None] + np.diff(edges)[:, None] * (_POINTS + 1) / 2)
        check = (self._strength(finer) * finer) @ _WEIGHTS @ np.diff(edges) / 2
        return value, abs(check - u @ (r * _SHARES)) / k

    def born(self, impact: Floats) -> Floats:
        """k δ in Born's approximation, at each impact parameter b: −(b/2) ∫ U(b cosh t) cosh t dt."""
        stretch = np.cosh(_NODES)
        return np.asarray(-impact / 2 * (self._strength(impact[:, None] * stretch) @ (stretch * _SHARES)))
