"""Tolerances and the ranges in which they hold, on made-up errors whose ranges can be read off by hand."""

import numpy as np
import pytest

from tests.support import CM1, K_EV, problem
from verification import InputError
from verification.accuracy.level_domain import level_domain, tolerances_in
from verification.accuracy.level_errors import LevelComparison, both_ladders
from verification.molecules.systems import system_named
from verification.readers.tolerances import level_tolerances, thermo_tolerances
from verification.spectra.closed_forms import closed_form
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.ceiling import TemperatureCeiling, ceiling_of, coming_apart, cut_matters
from verification.thermodynamics.domain import passing_ranges, percent_errors, thermo_domains
from verification.thermodynamics.functions import Thermo
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import UNWEIGHTED

T = np.geomspace(1, 1000, 601)


def test_tolerances_as_typed():
    typed = level_tolerances(["10, 1 meV", 2, "0.5 %"])
    assert list(map(str, typed)) == ["10 cm⁻¹", "8.06554 cm⁻¹", "2 cm⁻¹", "0.5 %"]
    assert list(map(str, thermo_tolerances("0.1%,2"))) == ["0.1 %", "2 %"]
    for given, message in (([], "empty"), ("a%", "not a percentage"), ("0%", "above zero")):
        with pytest.raises(InputError, match=message):
            level_tolerances(given)


def test_tolerances_in_other_units():
    nuclear = system_named("nuclear")
    assert list(map(str, tolerances_in(nuclear, "0.2, 3%"))) == ["0.2 MeV", "3 %"]
    assert list(map(str, tolerances_in(nuclear, None))) == ["0.01 %", "0.1 %", "1 %"]
    assert [each.relative for each in tolerances_in(nuclear, [0.2, "3%"])] == [False, True]
    with pytest.raises(InputError, match="plain number"):
        tolerances_in(nuclear, "1 meV")


@pytest.mark.parametrize("zero", [0.0, -5.0])
@pytest.mark.parametrize(
    ("tolerance", "passing"), [("0.1%", 1), ("0.199%", 1), ("0.201%", 2), ("1%", 3), ("19", 1), ("41", 2), ("4%", 4)]
)
def test_a_percentage_is_of_the_height_above_the_minimum(zero, tolerance, passing):
    """The levels are wrong by 0.05, 0.2, 0.9 and 3 percent."""
    height, error = np.array([1e4, 2e4, 3e4, 4e4]), np.array([5, -40, 270, -1200])
    exact = zero + height * CM1
    levels = LevelComparison(np.arange(4), np.zeros(4, int), exact, np.zeros(4), exact + error * CM1, zero=zero)
    assert level_domain(levels, *level_tolerances(tolerance)).count == passing


@pytest.mark.parametrize(
    ("given", "zero"),
    [
        ({"V": "8*(1 - exp(2 - r))^2 - 11", "E": "-9 + 3*n + l", "max_energy": -5}, -11),
        ({"V": "3 - 1/r", "E": "3 - 0.5/(n + l + 1)^2", "max_energy": 2.9}, 3),
        ({"V": "r^2 - 1/r", "E": "2*n + l", "max_energy": 5}, 0),
    ],
)
def test_a_percentage_counts_from_the_minimum_or_else_from_the_limit(given, zero):
    subject = problem(units="atomic", **given)
    assert both_ladders(subject, closed_form(subject), LevelRequest(ell=0))[1].zero == pytest.approx(zero)


def test_a_level_is_not_lost_because_its_error_carries_it_over_the_cut():
    """The levels −1/2 and −1/8 are below the cut. The formula puts the second above it, or above the limit too."""
    for shift, lost in ((0.05, [False, False]), (0.2, [False, True])):
        subject = problem(V="-1/r", E=f"{shift} - 0.5/(n + l + 1)^2", units="atomic", max_energy=-0.1)
        levels = both_ladders(subject, closed_form(subject), LevelRequest(ell=0))[1]
        assert levels.lost.tolist() == lost
        assert levels.error[0] == pytest.approx(shift)


@pytest.mark.parametrize(
    ("given", "ending"), [({"De": 1e-4}, "level;"), ({"De": 4, "max_energy": 0.01}, "max_energy;")]
)
@pytest.mark.filterwarnings("ignore:.*(unlikely|no bound level)")
def test_no_level_to_compare(given, ending):
    subject = problem(potential="morse", re=1, alpha=2, mu=1, **given)
    with pytest.raises(InputError, match=f"no bound.* {ending} check"):
        both_ladders(subject, closed_form(subject), LevelRequest())


def test_what_two_ladders_share():
    exact, closed = np.array([1, 2, 3, 4, np.nan]), np.array([1.5, 1, np.nan, np.nan, 5])
    levels = LevelComparison(np.array([0, 1, 2, 0, 1]), np.array([0, 0, 0, 1, 1]), exact, np.zeros(5), closed, 0.5)
    assert levels.shared.tolist() == [True, True, False, False, False]
    assert (levels.exact_count, levels.closed_count, levels.worst) == (4, 3, 1)
    np.testing.assert_array_equal(levels.on_grid(levels.error), [[1, np.nan], [-2, np.nan], [np.nan, np.nan]])


def test_percent_errors_of_the_functions():
    """q is high by 1 % for each 123.45 K, Cp is low by twice that, and H is right."""
    one = np.ones(len(T))
    exact, model = Thermo(T, 4 * one, 30 * one, None, 0 * one), Thermo(T, 4 + T / 3086.25, 30 - T / 205.75, None, 0 * T)
    assert percent_errors(model, exact)[[0, 1, 3]] == pytest.approx(np.outer([1, -2, 0], T / 123.45))
    found = {(each.quantity, each.tolerance.value): each for each in thermo_domains(model, exact, thermo_tolerances(1))}
    assert {key: each.ranges for key, each in found.items()} == {
        ("q", 1): ((1, 123),),
        ("Cp", 1): ((1, 61.7),),
        ("H", 1): ((1, 1000),),
    }


@pytest.mark.parametrize(
    ("error", "sound", "lucky"),
    [
        pytest.param(23.41 / T, [(23.5, 1000)], [], id="falling"),
        pytest.param(5 + 0 * T, [], [], id="never"),
        pytest.param(np.log(T / 100) / np.log(1.3), [], [(77, 130)], id="through zero, quickly"),
        pytest.param(np.log(T / 100) / np.log(1.5), [(66.7, 150)], [], id="through zero, slowly"),
        pytest.param(0.5 + np.abs(np.log(T / 100) / np.log(1.3)) / 2, [(77, 130)], [], id="a dip of one sign"),
        pytest.param(np.log(T / 1.2) / np.log(1.3), [(1, 1.56)], [], id="through zero at the start"),
        pytest.param(np.log(T / 1.2) / np.log(1.3) * np.sign(500 - T), [(1, 1.56)], [], id="and a jump far above"),
        pytest.param(np.log(T / 900) / np.log(1.3), [(693, 1000)], [], id="through zero at the end"),
    ],
)
def test_ranges_are_rounded_inwards_and_luck_is_set_apart(error, sound, lucky):
    for scale in (1, -0.1):
        assert passing_ranges(T, scale * error, abs(scale) + 1e-9) == (tuple(sound), tuple(lucky))


def test_the_ends_of_a_range_are_interpolated_between_their_neighbours():
    """On a logarithmic scale the limit is reached a quarter of the way to the point outside, or half of it."""
    coarse = np.array([10.0, 100, 1000, 10000])
    assert passing_ranges(coarse, np.array([2.5, 0.5, 0, -2]), 1) == (((56.3, 3160),), ())
    assert passing_ranges(coarse, np.array([9, -2, 0, 0]), 1) == (((317, 10000),), ())
    assert passing_ranges(100 + coarse**0.5, np.array([-2, 0.5, 0.5, 2]), 1) == ((), ((106, 151),))


def test_a_range_of_one_temperature_is_none():
    assert passing_ranges(np.array([100.0, 100.4, 100.8]), np.array([2, 0.9, 2]), 1) == ((), ())


@pytest.mark.parametrize(
    ("given", "kT", "reason"),
    [
        ({"De": 4.5}, 1, "comes apart"),
        ({"De": 4.5, "max_energy": 2}, 0.1, "--max-energy"),
        ({"De": 4.5, "max_energy": 0.50015}, 1e-5, "--max-energy"),
    ],
)
def test_the_ceiling_is_where_the_molecule_or_its_list_of_levels_ends(given, kT, reason):
    subject = problem(potential="morse", re=1, alpha=2, mu=1, **given)
    ceiling = ceiling_of(subject, ground=0.5)
    assert pytest.approx(kT / K_EV, rel=5e-3) == ceiling.T
    assert reason in ceiling.reason
    assert coming_apart(subject, ground=0.5) == (given["De"] - 0.5) / 4


@pytest.mark.parametrize(("end", "start"), [(4000, 1), (11, 1), (5, 0.5)])
def test_the_search_runs_up_to_the_ceiling(end, start):
    scan = TemperatureCeiling(end, "").scan
    assert (scan[0], scan[-1]) == pytest.approx((start, end))
    assert np.all((scan[1:] > scan[:-1]) & (scan[1:] < 1.04 * scan[:-1]))


def test_a_cut_matters_early_where_levels_crowd():
    """An oscillator's cut is felt from a fifteenth of its height. Hydrogen's is felt when its top shells count."""
    n = np.arange(30)
    assert cut_matters(CoupledSum(0 * n, 3.0 + n, UNWEIGHTED), 33) == pytest.approx(2)
    energy, weight = -1 / (n + 1.0) ** 2, (n + 1.0) ** 2

    def lost(kT):
        x = (energy - energy[0]) / kT
        whole, part = (np.cov(x[:end], aweights=(weight * np.exp(-x))[:end], ddof=0) for end in (30, 27))
        return whole - part

    kT = cut_matters(CoupledSum(0 * n, energy, UNWEIGHTED, weight), -0.001)
    assert lost(kT / 1.051) < 1e-3 < lost(kT)  # the search takes steps of 5 %
