import numpy as np
import pytest

from tests.support import K_EV, R
from verification.thermodynamics.boltzmann import Boltzmann
from verification.thermodynamics.functions import propagate
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import UNWEIGHTED

RNG = np.random.default_rng(5)
SPREAD = np.append(0, RNG.random(3000))
LEVELS = {
    "a molecule": (np.sqrt(SPREAD), 1 + 800 * RNG.random(3001)),
    "a doublet far below a crowd": (np.append([0, 1e-9], 1 + 0.02 * SPREAD), np.ones(3003)),
    "weights that grow as in a hundred dimensions": (SPREAD, 1 + (3 * SPREAD) ** 99),
    "tiny units": (1e-28 * SPREAD, np.ones(3001)),
    "few levels": (SPREAD[:40], np.ones(40)),
}


def term_by_term(energy, weight, kT, below=700):
    x = energy.astype(np.longdouble) / kT[:, None]
    terms = weight * np.exp(-x) * (x < np.reshape(below, (-1, 1)))
    return np.array([(terms * x**k).sum(axis=1) for k in range(3)], dtype=float)


@pytest.mark.parametrize("name", LEVELS)
def test_bins_lose_nothing(name):
    energy, weight = LEVELS[name]
    kT, below = energy.max() * np.geomspace(3e-11, 30, 70), np.linspace(-1, 9, 70)
    sums = Boltzmann(energy, weight)
    assert sums(kT) == pytest.approx(term_by_term(energy, weight, kT), rel=1e-12, abs=0)
    assert sums(kT, below) == pytest.approx(term_by_term(energy, weight, kT, below), rel=1e-12, abs=0)


def test_errors_of_many_levels_are_carried_as_level_by_level():
    energy, weight = LEVELS["a molecule"]
    T, error = np.geomspace(30, 3e4, 20), np.random.default_rng(1).random(len(energy))
    x = energy / (K_EV * T[:, None])
    share = weight * np.exp(-x)
    share /= share.sum(axis=1, keepdims=True)
    y = x - (share * x).sum(axis=1, keepdims=True)
    slopes = [share - (energy == 0), R * share * (2 * y - y * y + (share * y * y).sum(axis=1)[:, None]), R * share * y]
    found = propagate(CoupledSum(np.zeros(len(energy), int), energy, UNWEIGHTED, weight), error, T)
    assert found[:3] == pytest.approx(np.abs(slopes) @ error / (K_EV * T), rel=1e-12)
