"""The solver has no preferred length."""

import numpy as np
import pytest

from numerical import diagonalize, find_resonances, phase_shifts, solve
from reports.calibrations.level_references import sine_basis
from tests.support import CASES, KINETIC

PROBLEMS = {
    "molecule": CASES["H2"],
    "long tail": (lambda r: 0.0123 * ((3.76 / r) ** 12 - 2 * (3.76 / r) ** 6), 20.0),
    "no minimum": (lambda r: -3 * np.exp(-r / 2) / r, 1.0),
}


def ion_pair(r):
    return 17.0 / r**2 - 14.3996 / r


def ion_pair_levels(n, ell, mu):
    kinetic = KINETIC / mu
    return -(14.3996**2) / 4 / kinetic / (n + 0.5 + np.sqrt((ell + 0.5) ** 2 + 17.0 / kinetic)) ** 2


@pytest.mark.parametrize("name", PROBLEMS)
def test_scaling_r_with_the_mass_changes_nothing(name):
    def results(factor):
        problem = (lambda r: potential(r / factor), mu / factor**2)
        found = [
            solve(*problem, ell=[0, 12]),
            diagonalize(*problem, n=0, ell=3, tolerance_cm1=1e-4),
            find_resonances(*problem, ell=[12, 25]),
        ]
        assert all(each.converged for each in found)
        phases = phase_shifts(*problem, ell=[0, 2], energy=0.01)
        return np.hstack([*([each.energy, each.error] for each in found), [phases.value, phases.error]])

    potential, mu = PROBLEMS[name]
    value, error = results(1.0)
    for factor in (1e-4, 0.03, 37.0, 1e6):
        scaled, scaled_error = results(factor)
        assert np.all(np.abs(scaled - value) <= scaled_error + error)


@pytest.mark.parametrize("factor", [1e-4, 1e6])
def test_a_power_of_r_of_any_size(factor):
    levels = solve(lambda r: -0.1 * factor / r, factor**-2, n=range(12), ell=0)
    assert levels.converged
    assert np.all(np.abs(levels.energy + 0.01 / 4 / KINETIC / (levels.n + 1) ** 2) <= levels.error)


def test_rotation_carries_a_well_far_out():
    levels = solve(ion_pair, 13.9, n=range(2), ell=range(11_000, 12_000), max_energy=-0.0025 * 1.1)
    exact = ion_pair_levels(np.arange(2), np.arange(11_000, 12_000)[:, None], 13.9)
    assert 0 < len(levels) == np.count_nonzero(exact < -0.0025 * 1.1) < exact.size
    assert np.all(np.abs(levels.energy - ion_pair_levels(levels.n, levels.ell, 13.9)) <= levels.error)


def test_levels_that_lie_between_two_radii_of_the_scan():
    top = ion_pair_levels(2.5, 0, 1e9)
    levels = solve(ion_pair, 1e9, ell=0, max_energy=top)
    assert levels.n.tolist() == [0, 1, 2]
    assert np.all(np.abs(levels.energy - ion_pair_levels(levels.n, 0, 1e9)) <= levels.error)


@pytest.mark.parametrize("inner_well", [0.0, 1e-6])
def test_a_rydberg_molecule(inner_well):
    def lobes(r):
        return -2e-7 * np.sin(40 * np.sqrt(r / 1000)) ** 2 * np.exp(-(((r - 900) / 250) ** 2))

    right = sine_basis(lobes, 43.0, [0], -2e-8, (300, 1600))
    levels = solve(lambda r: lobes(r) + inner_well * ((3 / r) ** 12 - 2 * (3 / r) ** 6), 43.0, ell=0, max_energy=-2e-8)
    assert len(levels) == len(right.energies) == 5
    assert np.all(np.abs(levels.energy - list(right.energies.values())) <= levels.error)


@pytest.mark.filterwarnings("ignore:the potential turns over")
@pytest.mark.parametrize("delta", [2.5e-7, 1e-6])
def test_a_coulomb_core_is_solved_though_far_ripples_set_the_size(delta):
    """The screening moves the ground level by Zδ, and by less than δ³ more."""
    found = solve(lambda r: -2 * np.exp(-delta * r) * np.cos(delta * r) / r, 2 * KINETIC, 0, n=0, ell=0)
    assert abs(found.energy[0] + 2 - 2 * delta) <= found.error[0]
