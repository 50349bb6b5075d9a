"""Resonances of potentials as users write them, against complex scaling and exact results."""

import math

import numpy as np
import pytest
from scipy.interpolate import interp1d
from scipy.optimize import newton

from numerical import AccuracyWarning, SolverError, find_resonances, solve
from reports.calibrations import unbound as calibration
from reports.calibrations.barriers import Problem
from tests.support import CASES, CM1, KINETIC

ATOMIC = 2 * KINETIC  # the reduced mass that makes ħ²/μ one eV Å²


def assert_as_complex_scaling(V, mu, ell, breaks, count):
    tally = calibration.Tally()
    calibration.check_resonances(Problem(V, mu, breaks), ell, tally)
    assert (len(tally.positions), tally.missed, tally.spurious) == (count, 0, 0)
    assert tally.widths
    assert tally.worst < 3


def outer_well(r):
    morse = 0.37 * np.expm1(-1.5 * (r - 2.9)) ** 2 - 0.37
    return morse + 0.12 * np.exp(-(((r - 5.5) / 1.2) ** 2)) - 670 / (r**6 + 6.0**6)


def barrier(r):
    return 7.5 * r * r * np.exp(-r)


def test_beside_an_outer_well_that_holds_bound_levels():
    found, bound = find_resonances(outer_well, 3.5, ell=0), solve(outer_well, 3.5, ell=0)
    assert found.energy == pytest.approx([0.010382622, 0.031103826, 0.050581970, 0.068651892, 0.084893003], abs=2e-6)
    assert found.n.tolist() == list(range(len(bound), len(bound) + 5))
    assert find_resonances(outer_well, 3.5, ell=0, n=found.n[2]).energy.tolist() == [found.energy[2]]


def test_two_pockets_at_one_ell():
    def V(r):
        return 9 * np.exp(-((2 * (r - 3)) ** 2)) + 5 * np.exp(-((2 * (r - 7)) ** 2))

    assert_as_complex_scaling(V, ATOMIC, 0, [1e-13, 9], 6)


def test_textbook_s_wave():
    found = find_resonances(barrier, ATOMIC, ell=0)
    assert [*found.energy, *found.width] == pytest.approx([3.426390, 0.025549], abs=2e-6)


def test_moiseyev_barrier():
    assert_as_complex_scaling(lambda r: (r * r / 2 - 0.8) * np.exp(-0.1 * r * r), ATOMIC, 0, [1e-13, 12], 1)


def test_coulomb_core():
    assert_as_complex_scaling(lambda r: -np.exp(-0.222 * r) / r, ATOMIC, 1, [1e-13, 40], 1)


def test_strong_inverse_cube_tail():
    found = find_resonances(lambda r: 0.64 * ((2.5 / r) ** 6 - (2.5 / r) ** 3), 3.5, ell=55)
    assert_as_complex_scaling(lambda r: 0.64 * ((2.5 / r) ** 6 - (2.5 / r) ** 3), 3.5, 55, [1.5, 10], len(found) or 1)


def test_broad_level_behind_a_distant_barrier():
    problem = calibration.draw("1/r³ tail", 4)[0]
    assert_as_complex_scaling(problem.V, problem.mu, 3, problem.breaks, 1)


def test_broad_level_of_hydrogen_just_under_its_barrier():
    fm, mu = CASES["H2"]
    found = find_resonances(fm, mu, ell=3)
    assert found.n.tolist() == [18]
    assert [found.energy[0] - fm.De, found.width[0]] == pytest.approx([7.40292e-4, 4.10200e-4], rel=2e-4)


def test_square_barrier_against_its_exact_poles():
    def jost(e):  # of a barrier of height 20 from r = 2 to 2.5, where ħ²/2μ = 1
        k, kappa = np.sqrt(e), np.sqrt(20 - e)
        u, slope = np.sin(2 * k), k * np.cos(2 * k)
        cosh, sinh = np.cosh(kappa / 2), np.sinh(kappa / 2)
        return u * kappa * sinh + slope * cosh - 1j * k * (u * cosh + slope * sinh / kappa)

    found = find_resonances(lambda r: np.where((r > 2) & (r < 2.5), 20.0, 0.0), KINETIC, ell=0)
    exact = np.array([newton(jost, guess - 0.01j) for guess in (2.0, 7.8, 17.5)])
    assert np.all(np.abs(found.energy - exact.real) < 3 * found.error)
    assert found.width == pytest.approx(-2 * exact.imag, rel=1e-3)


def test_scalar_function_and_one_on_a_range():
    right = find_resonances(barrier, ATOMIC, ell=0)
    scalar = find_resonances(lambda r: 7.5 * r * r / math.exp(r), ATOMIC, ell=0)
    x = np.linspace(0, 40, 4000)
    table = find_resonances(interp1d(x, barrier(x), "cubic"), ATOMIC, ell=0, r_max=40)
    for found in (scalar, table):
        assert [*found.energy, *found.width] == pytest.approx([*right.energy, *right.width], abs=2e-6)


def test_a_range_that_cuts_the_barrier_is_doubted():
    with pytest.warns(AccuracyWarning, match="raise r_max"):
        found = find_resonances(barrier, ATOMIC, 0.0, ell=0, r_max=5)
    assert abs(found.energy[0] - 3.426390) < 3 * found.error[0]


def test_potential_that_turns_over_inside_its_wall():
    def exp_6(r):
        return 0.0106 / (1 - 6 / 14) * (6 / 14 * np.exp(14 * (1 - r / 3.866)) - (3.866 / r) ** 6)

    found = find_resonances(exp_6, 19.98, ell=30)
    assert found.converged
    assert "a wall was put there" in found.notes[0]
    assert_as_complex_scaling(exp_6, 19.98, 30, [2.3, 12], len(found) or 1)


def test_interpolated_levels_agree_with_solved_ones_on_any_number_of_threads():
    fm, mu = CASES["I2"]
    chosen = [0, 24, 71, 75]
    found, direct = find_resonances(fm, mu, n=chosen, threads=1), find_resonances(fm, mu, n=chosen, interpolate=False)
    assert (found.n.tolist(), found.ell.tolist()) == (direct.n.tolist(), direct.ell.tolist())
    assert np.all(np.abs(found.energy - direct.energy) <= found.error + direct.error)
    assert np.all(np.abs(found.log10_width - direct.log10_width) <= found.log10_width_error + direct.log10_width_error)
    assert np.all(found.error <= 1e-6 * CM1 + 1e-3 * found.width)
    one, three = (find_resonances(fm, mu, n=range(40), threads=threads) for threads in (1, 3))
    assert (one.energy.tolist(), one.log10_width.tolist()) == (three.energy.tolist(), three.log10_width.tolist())


@pytest.mark.parametrize("V", [lambda r: np.exp(-r), lambda r: 0 * r, lambda r: 1 / r])
def test_no_pocket(V):
    found = find_resonances(V, 1.0)
    assert (len(found), found.converged) == (0, True)


def test_an_attractive_coulomb_tail_is_refused():
    with pytest.raises(SolverError, match="more slowly than 1/r²"):
        find_resonances(lambda r: -1 / r, 1.0)


@pytest.mark.parametrize(
    "family", ["Screened Coulomb", "Coulomb core and a barrier", "r² exp(−r)", "Square well and barrier"]
)
def test_sample_of_the_calibration(family):
    tally = calibration.calibrate(family, 1)
    assert tally.phases
    assert (tally.missed, tally.spurious, tally.doubted_resonances, tally.doubted_phases) == (0, 0, 0, 0)
    assert tally.worst < 3
