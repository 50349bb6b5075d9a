"""A molecule's De, re and ωe: roughly from its data, to start a fit; and as they are known, to match a preset."""

import math
from typing import NamedTuple

import numpy as np

from analytic.toolkit import wavenumber_at
from numerical.constants import EV_PER_CM1, KINETIC
from numerical.types import Floats, Ints
from verification.errors import InputError
from verification.fitting.data import MeasuredLevels
from verification.fitting.family import Numbers
from verification.molecules.curves.curve import Curve
from verification.molecules.curves.reference import USUAL_RANGE
from verification.molecules.electronic import distance_of

#: The powers of n + ½ and of ℓ(ℓ + 1) in Dunham's series, the most needed first.
_POWERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
#: The series is put through this many random sets of levels, and judged by this quantile of its misses. So a quarter
#: of the levels may be wrong, and dozens of the sets still have none of them.
_SETS, _QUANTILE = 300, 0.75
#: α·re of a starting Morse well is kept within this range, which holds every molecule.
_RANGES = (0.8, 12.0)
#: Where the levels show no depth, the starting well holds this many times as many as the highest n needs.
_ROOM = 2.0


class WellConstants(NamedTuple):
    """In eV, Å and cm⁻¹."""

    De: float
    re: float
    omega: float

    def alpha(self, mu: float) -> float:
        """The range parameter of the Morse well that has them."""
        return self.omega * EV_PER_CM1 / 2 * math.sqrt(mu / (KINETIC * self.De))


def dunham(n: Ints, ell: Ints, value: Floats) -> dict[tuple[int, int], float]:
    """Those of Dunham's first coefficients that the labels can show, unmoved by misassigned levels."""
    spans = len(np.unique(n)), len(np.unique(ell))
    powers = [(i, j) for i, j in _POWERS if i < spans[0] and j < spans[1]][: max(len(n) - 1, 2)]
    terms = np.column_stack([(n + 0.5) ** i * (ell * (ell + 1.0)) ** j for i, j in powers])
    sizes = np.abs(terms).max(axis=0)
    terms /= sizes
    sets = np.random.default_rng(0).integers(len(n), size=(_SETS, len(powers) + 1))
    sets = sets[np.linalg.matrix_rank(terms[sets]) == len(powers)]
    tried = np.vstack([np.linalg.lstsq(terms, value)[0], (np.linalg.pinv(terms[sets]) @ value[sets, None])[..., 0]])
    best = tried[np.argmin(np.quantile(np.abs(tried @ terms.T - value), _QUANTILE, axis=1, method="higher"))]
    return dict(zip(powers, (best / sizes).tolist(), strict=True))


def shown_by(n: Ints, ell: Ints, value: Floats, mu: float) -> dict[str, float]:
    """Those of De, re and ωe that levels in eV show at a glance."""
    Y = dunham(n, ell, value)
    quantum, rotation = Y.get((1, 0), 0.0), Y.get((0, 1), 0.0)
    if (1, 0) not in Y and rotation > 0 > Y.get((0, 2), 0.0):
        quantum = math.sqrt(-4 * rotation**3 / Y[0, 2])  # Kratzer's relation for the centrifugal distortion
    found = {"omega": quantum / EV_PER_CM1} if quantum > 0 else {}
    if rotation > 0:
        found["re"] = distance_of(rotation / EV_PER_CM1, mu)
    if quantum > 0 > Y.get((2, 0), 0.0):
        found["De"] = quantum**2 / (-4 * Y[2, 0])
    return found


def rough_constants(levels: MeasuredLevels, mu: float, known: Numbers) -> WellConstants:
    """From the levels; what they do not show is as `known`, or else as in a well of the usual shape."""
    found = {**known, **shown_by(levels.n, levels.ell, levels.value, mu)}
    if np.ptp(levels.n) == 0 and "omega" in known:  # a little noise spoils what the centrifugal distortion shows
        found["omega"] = known["omega"]
    if "omega" not in found and "re" not in found:
        raise InputError("the energies do not rise with n or with ℓ", "check the columns, and {column}")
    # The depth of a Morse well is this over (α·re)², times re² ωe².
    depth = mu * EV_PER_CM1**2 / (4 * KINETIC)
    De = found.get("De") or 4 * float(np.ptp(levels.value))
    re = found.get("re") or USUAL_RANGE * math.sqrt(De / depth) / found["omega"]
    omega = found.get("omega") or USUAL_RANGE * math.sqrt(De / depth) / re
    De = max(De, _ROOM * omega * EV_PER_CM1 * (levels.n.max() + 0.5) / 2) if "De" not in found else De
    deepest, shallowest = (depth * (re * omega / each) ** 2 for each in _RANGES)
    return WellConstants(min(max(De, shallowest), deepest), re, omega)


def curve_constants(curve: Curve, mu: float) -> WellConstants:
    """A curve's own. Its depth is a guess unless it reaches its limit."""
    return WellConstants(curve.De, curve.re, wavenumber_at(curve, curve.re, mu))
