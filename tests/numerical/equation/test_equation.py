"""u″ + Q(r, E) u = 0 against exact spectra, and against a quadratic eigenvalue problem."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jn_zeros

from numerical import AccuracyWarning, SolverError, solve_equation
from numerical.diagnostics import muted
from numerical.equation.counting import _crossings
from numerical.poles import find_poles
from reports.calibrations import equations


def assert_exact(found, n, energies):
    assert found.converged
    assert found.n.tolist() == list(n)
    assert np.all(np.abs(found.energy - energies) <= found.error)
    assert found.error.max() < 1.3e-10


@pytest.mark.parametrize(("Z", "ell"), [(0.3, 0), (0.499, 0), (1.2, 1), (1 / 137.036, 2)])
def test_the_relativistic_coulomb_problem(Z, ell):
    found = solve_equation(lambda r, E: (E + Z / r) ** 2 - 1 - ell * (ell + 1) / r**2, (-1, 1), n=range(12))
    N = np.arange(12) + 0.5 + math.sqrt((ell + 0.5) ** 2 - Z**2)
    assert_exact(found, range(12), 1 / np.sqrt(1 + (Z / N) ** 2))


def test_the_klein_gordon_oscillator_has_two_levels_for_each_n():
    found = solve_equation(lambda r, E: E**2 - 1 - r**2 - 2 / r**2, (-6, 6))
    n, sign = np.repeat(np.arange(8), 2), np.tile([-1, 1], 8)
    assert_exact(found, n, sign * np.sqrt(4 * n + 6))
    assert found.direction.tolist() == sign.tolist()


def test_a_window_far_wider_than_the_gap_between_the_continua():
    found = solve_equation(lambda r, E: E**2 - 1 + 0.1 * (E + 1) / (np.exp(0.1 * r) - 1), (-500, 1000))
    exact = [
        brentq(lambda E, N=N: math.sqrt(1 - E**2) - (E + 1) / (2 * N) + N / 20, 0, 1, xtol=1e-15) for N in range(1, 5)
    ]
    assert_exact(found, range(4), exact)
    assert [note.split(" is")[0] for note in found.notes] == ["from E = -500 to -1", "from E = 1 to 1000"]


@pytest.mark.parametrize("nu", [0, 1e-3, 0.3])
def test_a_core_at_and_near_the_critical_strength(nu):
    found = solve_equation(lambda r, E: 2 * E + 2 / r - (nu**2 - 0.25) / r**2, (-1e9, 1e9), n=[0, 3])
    assert_exact(found, [0, 3], -0.5 / (np.array([0.5, 3.5]) + nu) ** 2)


@pytest.mark.parametrize("size", [1e-6, 1e5])
def test_any_unit_of_length(size):
    found = solve_equation(lambda r, E: (2 * E - (r / size) ** 2) / size**2, (1.5, 5.5))
    assert_exact(found, range(3), [1.5, 3.5, 5.5])  # two of them on the window's ends


def test_a_level_on_the_top_of_a_window_without_a_bottom():
    assert_exact(solve_equation(lambda r, E: 2 * E - r**2, (-1e12, 3.5)), range(2), [1.5, 3.5])
    assert_exact(solve_equation(lambda r, E: 2 * E - r**2, (-1e12, 1.6)), [0], [1.5])


def test_walls():
    box = solve_equation(lambda _, E: E, (-5, 300), interval=(-1, 1))
    assert_exact(box, range(11), (np.arange(1, 12) * math.pi / 2) ** 2)
    disc = solve_equation(lambda r, E: E + 0.25 / r**2, (0, 100), interval=(0, 1))
    assert_exact(disc, range(3), jn_zeros(0, 3) ** 2)
    half_oscillator = solve_equation(lambda r, E: 2 * E - (r - 3) ** 2, (0, 6), interval=(3, math.inf))
    assert_exact(half_oscillator, range(3), [1.5, 3.5, 5.5])


def test_a_long_box_in_a_window_without_end():
    found = solve_equation(lambda _, E: E, (-1e12, 1e12), n=[0, 1], interval=(0, 1000))
    assert_exact(found, range(2), (np.array([1, 2]) * math.pi / 1000) ** 2)


def test_the_close_pairs_of_a_double_well():
    """Against a sinc basis."""
    x = np.arange(-200, 201) * 0.025
    k = np.subtract.outer(np.arange(401), np.arange(401))
    kinetic = np.where(k, 2 * (-1.0) ** k / np.maximum(k * k, 1), math.pi**2 / 3) / 0.025**2
    exact = np.linalg.eigvalsh(kinetic + np.diag(14 * (x**2 - 4) ** 2))[:8]
    with muted(AccuracyWarning):
        found = solve_equation(lambda r, E: E - 14 * ((r - 8) ** 2 - 4) ** 2, (0, 300), n=range(8))
    assert np.all(np.abs(found.energy - exact) < found.error + 2e-11)
    assert found.error.max() < 1e-8


def trigonometric(r, E):
    return E - 2 / np.sin(r) ** 2 - 0.3125 / np.cos(r) ** 2


@pytest.mark.parametrize("end", [math.pi / 2, 1.571])
def test_between_two_poles_of_which_one_may_be_rounded(end):
    assert_exact(solve_equation(trigonometric, (0, 60), interval=(0, end)), range(3), [3.25**2, 5.25**2, 7.25**2])


def test_a_function_of_plain_numbers():
    found = solve_equation(lambda r, E: E - 2 / math.sin(r) ** 2, (0, 10), interval=(0, math.pi))
    assert_exact(found, range(2), [4, 9])


@pytest.mark.parametrize("gap", [0.3, 1e-4])
def test_two_levels_that_lie_between_two_samples(gap):
    """An oscillator whose level is 3/2 where the parabola in E is."""
    found = solve_equation(lambda r, E: 3 + gap**2 - (E - 0.37) ** 2 - r**2, (-30, 41), n=0, tolerance=1e-9)
    assert found.energy == pytest.approx([0.37 - gap, 0.37 + gap], abs=1e-9)
    assert found.direction.tolist() == [1, -1]


def test_two_levels_with_one_n_are_sought_on_either_side_of_the_turn_between_them():
    energies = np.linspace(-2, 3, 11)
    found = _crossings(energies, 0.7 - (energies - 0.5) ** 2, np.array([0]), 3, ())
    assert (found.low.tolist(), found.high.tolist()) == ([-2, 0.5], [0.5, 3])


def test_a_level_that_only_touches_draws_a_warning():
    with pytest.warns(AccuracyWarning) as caught:
        assert not solve_equation(lambda r, E: 3 - (E - 0.37) ** 2 - r**2, (-1, 2)).converged
    assert any("count is not certain" in str(each.message) for each in caught)


def test_a_step_draws_a_warning_and_the_error_covers_it():
    with pytest.warns(AccuracyWarning, match="a step"):
        found = solve_equation(lambda r, E: (E + np.where(r < 1, 2.5, 0)) ** 2 - 1, (-1, 1))
    exact = brentq(lambda E: (k := math.sqrt((E + 2.5) ** 2 - 1)) / math.tan(k) + math.sqrt(1 - E**2), -0.5, 0)
    assert abs(found.energy[0] - exact) < found.error[0] < 1e-3


def test_energies_at_which_solutions_fall_in_are_named():
    with pytest.warns(AccuracyWarning, match="from E = 5 to 9 solutions fall into r = 0"):
        found = solve_equation(lambda r, E: 2 * E - r**2 + E / 20 / r**2, (0, 9), n=0)
    assert found.energy == pytest.approx([brentq(lambda E: 1 + math.sqrt(0.25 - E / 20) - E, 0, 5)], abs=1e-10)


@pytest.mark.parametrize(
    ("Q", "keywords", "words"),
    [
        (trigonometric, {}, r"pole at r = 1.570796; solve up to it with interval=0:1.57079632679"),
        (lambda r, E: E + 1 / r, {}, "crowd without end towards E = 0.0000; limit n"),
        (lambda r, E: E + 1 / r**2 - r, {}, "fall into r = 0"),
        (lambda r, E: 1e6 * E - r**2, {}, "the limit is 2,000"),
        (lambda r, E: np.sqrt(-r) + E, {}, "no real value"),
        (lambda r, E: E - r, {"energies": (1, 0)}, "give the lower first"),
        (lambda r, E: E - r, {"interval": 3}, "two numbers"),
        (lambda r, E: E - r, {"tolerance": 0}, "positive"),
    ],
)
def test_refusals(Q, keywords, words):
    with pytest.raises(SolverError, match=words):
        solve_equation(Q, **{"energies": (-1, 9)} | keywords)


@pytest.mark.parametrize("family", [equations.dirac, equations.two_wells, equations.walled])
def test_a_sample_of_the_calibration(family):
    trial = equations.run_trial(family, 1)
    assert trial.levels
    assert trial.ratio <= 1
    assert not trial.warned


def test_poles_are_told_from_peaks_and_from_noise():
    r = np.geomspace(1e-3, 1e4, 1601)
    assert find_poles(lambda x: 1 / (x - 1) + 1 / np.sqrt(np.abs(x - 7.3)), r) == pytest.approx([1, 7.3], rel=1e-13)
    assert not len(find_poles(lambda x: 1 / (1e-8 + (x - 2) ** 2) + x * np.cos(x), r))
    assert not len(find_poles(lambda x: (1 + np.sin(x)) ** 2 - 1 - 2 * np.sin(x) - np.sin(x) ** 2, r))
