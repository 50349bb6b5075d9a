"""The fixed radii at which every potential is first sampled."""

import math

import numpy as np

from numerical.diagnostics import Quantity
from numerical.errors import SolverError

# These steps vary smoothly by 15 %. Even ones could coincide with a table's points, and miss its spline's ripple.
_FINE = np.arange(1550)
_MOLECULAR = -2.3 + 0.004 * (_FINE + 0.15 * np.sin(_FINE * (math.pi / 77.5)) * (77.5 / math.pi))
#: ln r from 1e-12 to 1e7 Å, in steps of about 0.4 % between 0.1 and 50 Å.
LOG_R = np.concatenate(
    [
        np.arange(-27.6, -9.01, 0.2),
        np.arange(-9.0, -5.01, 0.1),
        np.arange(-5.0, -2.31, 0.02),
        _MOLECULAR,
        np.arange(3.9, 6.99, 0.02),
        np.arange(7.0, 16.15, 0.1),
    ]
)
R = np.exp(LOG_R)
R_SQUARED = R * R
WIDTHS = np.gradient(LOG_R)
#: Higher walls than this, in eV, are all alike.
WALL = 1e60


def index_at(r: float) -> int:
    """The first of the radii that is at least `r`."""
    return int(R.searchsorted(r))


def not_finite(r: float, value: float) -> SolverError:
    """The error for a potential that has no usable value where one is needed."""
    return SolverError(
        "the potential returned {value} at r = {r:.6g}",
        "make it finite there",
        "give {r_min} and {r_max} if it exists on a range only",
        value="NaN" if math.isnan(value) else "-inf",
        r=Quantity(r, "length"),
    )
