"""Levels keep their wavefunctions through a pickle, whatever the solver doubts of V."""

import pickle

import numpy as np
import pytest

from numerical import AccuracyWarning, solve
from numerical.diagnostics import muted
from tests.support import KINETIC


def power_tail(r):
    return 2 * (1 - r**-6) ** 2


def noisy_core(r):
    return -0.2 * np.exp(-0.2 * r) / (1 - np.exp(-0.2 * r))


def critical_core(r):
    return -0.124999 / r**2 - 1 / r


@pytest.mark.parametrize(
    ("potential", "options"),
    [
        (power_tail, {}),
        (power_tail, {"r_min": 0.6, "r_max": 9}),
        (power_tail, {"r_max": 9, "threshold": 2}),
        (noisy_core, {}),
        (critical_core, {}),
    ],
)
def test_wavefunctions_are_the_same_afterwards(potential, options):
    mu = 1.0 if potential is power_tail else 2 * KINETIC
    with muted(AccuracyWarning):
        levels = solve(potential, mu, n=0, ell=0, wavefunctions=True, **options)
    copy, r = pickle.loads(pickle.dumps(levels)), np.linspace(0.9, 1.3, 5)
    assert copy.wavefunctions(0, 0, r).tolist() == levels.wavefunctions(0, 0, r).tolist()
