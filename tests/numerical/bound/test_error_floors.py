"""No error is ever given as zero: those of phase shifts on a well that is known exactly, and those of levels.

With ħ²/2μ = 1, the s wave of −6 sech² r has δ = arctan(1/k) + arctan(2/k).
"""

import numpy as np
import pytest

from numerical import AccuracyWarning, phase_shifts
from tests.numerical.bound.test_estimates import extrapolated
from tests.support import KINETIC

K = np.geomspace(0.05, 8, 12)
EXACT = np.arctan(1 / K) + np.arctan(2 / K)


def well(r):
    return -24 * np.exp(-2 * r) / (1 + np.exp(-2 * r)) ** 2


def test_the_error_covers_what_the_grids_leave():
    found = phase_shifts(well, KINETIC, ell=0, energy=K**2)
    assert np.all(np.abs(found.value - EXACT) <= 3 * found.error)
    assert found.error.max() < 1e-6


def test_the_error_covers_a_tail_that_is_cut_off():
    with pytest.warns(AccuracyWarning, match="phase shifts are uncertain"):
        found = phase_shifts(well, KINETIC, 0.0, ell=0, energy=K**2, r_max=5)
    missed = np.abs(found.value - EXACT)
    assert missed.max() > 1e-4
    assert np.all(missed <= 3 * found.error)


def test_grids_that_agree_to_the_last_bit_still_leave_the_rounding():
    error, estimate = extrapolated([-1.0] * 5)
    assert error == 0
    assert estimate >= np.finfo(float).eps
