"""A narrow bump that the scan has sampled, and that coarse grids step over."""

from functools import partial

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from numerical import diagonalize, find_resonances, solve
from numerical.constants import KINETIC
from numerical.sampling import Detail
from reports.calibrations.level_references import sine_basis

DE, MU, HEIGHT, WIDTH = 0.0161, 34.9, 2e-6, 0.0036


def morse(r):
    return DE * (np.expm1(-1.76 * (r - 1)) ** 2 - 1)


def bumpy(centre):
    return lambda r: morse(r) + HEIGHT * np.exp(-(((r - centre) / WIDTH) ** 2))


@pytest.mark.parametrize("method", [solve, diagonalize])
@pytest.mark.parametrize("centre", [1.904, 1.37, 2.55])
def test_the_levels_feel_it(method, centre):
    right = sine_basis(bumpy(centre), MU, [1], -0.002, (0.01, 12))
    levels = method(bumpy(centre), MU, **({"ell": 1, "tolerance_cm1": 1e-5} if method is diagonalize else {}))
    for label, energy in right.energies.items():
        assert abs(levels.energy[levels.index(*label)] - energy) <= levels.error[levels.index(*label)] + right.error


@pytest.mark.parametrize("centre", [1.904, 1.37, 2.55])
@pytest.mark.filterwarnings("ignore:the tolerance:numerical.AccuracyWarning")
def test_they_feel_it_on_a_spline_too(centre):
    r = np.geomspace(0.1, 14, 600)
    spline = CubicSpline(r, morse(r))

    def potential(r):
        return spline(r) + bumpy(centre)(r) - morse(r)

    right = sine_basis(potential, MU, [1], -0.002, (0.1, 12))
    levels = solve(potential, MU, ell=1, max_energy=-0.002, r_min=0.1, r_max=14)
    for label, energy in right.energies.items():
        assert abs(levels.energy[levels.index(*label)] - energy) <= levels.error[levels.index(*label)] + right.error


def test_a_splines_knots_are_not_taken_for_bumps(monkeypatch):
    r = np.geomspace(0.1, 14, 120)
    spline = partial(solve, CubicSpline(r, 60 * morse(r)), 1.0, r_min=0.1, r_max=14, max_energy=-0.01)
    steps = spline().statistics.steps
    monkeypatch.setattr(Detail, "energy", lambda *_: 0.0)
    assert steps < 1.2 * spline().statistics.steps


@pytest.mark.filterwarnings("ignore::numerical.AccuracyWarning")
@pytest.mark.parametrize("centre", [1.904, 2.55])
def test_a_resonance_moves_as_perturbation_theory_says(centre):
    """A wide bump of the same area, which no grid can miss, moves it nearly as far."""

    def position(potential):
        return find_resonances(potential, MU, ell=20, n=0).energy[0]

    wide = position(lambda r: morse(r) + HEIGHT / 8 * np.exp(-(((r - centre) / (8 * WIDTH)) ** 2)))
    assert position(bumpy(centre)) - position(morse) == pytest.approx(wide - position(morse), rel=0.1)


@pytest.mark.filterwarnings("ignore:the tolerance:numerical.AccuracyWarning")
@pytest.mark.parametrize("method", [solve, diagonalize])
@pytest.mark.parametrize("centre", [2.84, 3.6])
def test_a_dimple_binds_one_more_level(method, centre):
    """Without it, the level n = 4 lies a hundredth of a quantum number above the threshold."""
    count = partial(method, mu=KINETIC * (4.49 * 4) ** 2 / DE, ell=0, tolerance_cm1=1e-3)

    def well(r):
        return DE * (np.expm1(-4 * (r - 1.5)) ** 2 - 1)

    assert len(count(well)) == 4
    assert len(count(lambda r: well(r) - 3e-3 * np.exp(-(((r - centre) / 0.005) ** 2)))) == 5
