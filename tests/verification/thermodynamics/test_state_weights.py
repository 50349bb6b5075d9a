"""The weights of electronic and nuclear states, against counts made by hand from the symmetry of each level."""

import numpy as np
import pytest

from tests.support import K_EV
from verification import InputWarning, levels, molecule, thermo

WELL = {"De": 3.0, "re": 1.2, "omega": 1500, "mu": 7.0, "mass": 28.0, "potential": "morse"}
T = np.array([2.0, 6.0, 300.0])


def counted(even, odd):
    found = levels(molecule(**WELL), method="pekeris")
    weight = (2 * found.ell + 1) * np.where(found.ell % 2, odd, even)
    return np.exp(-(found.energy - found.energy[weight > 0].min()) / (K_EV * T[:, None])) @ weight


def q(**given):
    return thermo(molecule(**WELL, **given), T, model="pekeris").q


@pytest.mark.parametrize(("state", "count"), [("1Pi", 2), ("2Pi", 4), ("3Delta", 6), ("2Sigma+", 2)])
def test_both_signs_of_lambda_count(state, count):
    with pytest.warns(InputWarning, match="open-shell|identical nuclei"):
        assert q(state=state) == pytest.approx(counted(count, count), rel=1e-12)


@pytest.mark.parametrize("spin", [0, 0.5, 1])
@pytest.mark.parametrize("state", ["1Pi_g", "1Pi_u"])
def test_a_lambda_doublet_has_one_level_of_each_symmetry(state, spin):
    """One of the pair takes the symmetric nuclear states and the other the rest: together, all of them once."""
    with pytest.warns(InputWarning, match="open-shell"):
        assert q(state=state, nuclear_spin=spin) == pytest.approx(counted(1, 1), rel=1e-12)


@pytest.mark.parametrize(
    ("state", "spin", "even", "odd"),
    [
        ("1Sigma_g+", 0, 1, 0),
        ("1Sigma_u+", 0, 0, 1),
        ("1Sigma_g-", 0, 0, 1),
        ("1Sigma_u-", 0, 1, 0),
        ("1Sigma_g+", 0.5, 1 / 4, 3 / 4),
        ("1Sigma_u+", 0.5, 3 / 4, 1 / 4),
        ("1Sigma_u+", 1, 3 / 9, 6 / 9),
    ],
)
def test_exchanging_the_nuclei_is_inversion_times_reflection_times_rotation(state, spin, even, odd):
    assert q(state=state, nuclear_spin=spin) == pytest.approx(counted(even, odd), rel=1e-12)
