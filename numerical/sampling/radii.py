"""The radii at which a potential is first sampled: one pattern, moved to the potential's own size."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.types import Floats

# These steps vary smoothly by 15 %. Even ones could coincide with a table's points, and miss its spline's ripple.
_FINE = np.arange(1550)
_CLOSE = -2.3 + 0.004 * (_FINE + 0.15 * np.sin(_FINE * (math.pi / 77.5)) * (77.5 / math.pi))
#: ln r from 1e-12 to 1e7 Å, in steps of about 0.4 % between 0.1 and 50 Å.
_PATTERN = np.concatenate(
    [
        np.arange(-27.6, -9.01, 0.2),
        np.arange(-9.0, -5.01, 0.1),
        np.arange(-5.0, -2.31, 0.02),
        _CLOSE,
        np.arange(3.9, 6.99, 0.02),
        np.arange(7.0, 16.15, 0.1),
    ]
)
WIDTHS = np.gradient(_PATTERN)
#: The step in ln r where the radii are closest.
FINE_STEP = 0.004
#: Higher walls than this, in eV, are all alike.
WALL = 1e60


@dataclass(frozen=True, eq=False)
class Radii:
    """The pattern, with `unit` in place of 1 Å. So an index means the same part of a potential of any size."""

    unit: float
    #: ln r, r and r², with r in Å.
    s: Floats
    r: Floats
    squares: Floats

    def index_at(self, r: float) -> int:
        """The first of the radii that is at least `r`."""
        return int(self.r.searchsorted(r))


@cache
def radii_for(decade: int) -> Radii:
    """The radii for a potential that is 10^decade times the size of a molecule."""
    s = _PATTERN + decade * math.log(10)
    r = np.exp(s)
    return Radii(10.0**decade, s, r, r * r)


MOLECULAR = radii_for(0)


def not_finite(r: float, value: float) -> SolverError:
    """The error for a potential that has no usable value where one is needed."""
    return SolverError(
        "the potential returned {value} at r = {r:.6g}",
        "make it finite there",
        "give {r_min} and {r_max} if it exists on a range only",
        value="NaN" if math.isnan(value) else "-inf",
        r=Quantity(r, "length"),
    )
