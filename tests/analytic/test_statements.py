"""What an approximation says that it replaces, and ladders at their edges, with no parameter equal to 1."""

from dataclasses import replace

import numpy as np
import pytest

from analytic import APPROXIMATIONS, PRESETS
from analytic.arithmetic import DOUBLE
from analytic.forms import Powers
from analytic.solutions import powers

R = np.linspace(0.3, 9, 7)


def form_of(name, approximation="greene-aldrich", **changes):
    return APPROXIMATIONS[approximation](replace(PRESETS[name].from_example(), **changes), 1.3)


def test_yukawas_one_over_r_is_the_root_of_the_stand_in():
    form = form_of("yukawa", Z=2.5)
    alpha = 2 * form.potential.delta
    assert form.statement().endswith(f"with α = {alpha:g}; 1/r ≈ α/(2 sinh(αr/2))")
    assert form.stand_ins().potential(R) == pytest.approx(form.potential(R) * R * alpha / (2 * np.sinh(alpha * R / 2)))


@pytest.mark.parametrize(
    ("name", "approximation"),
    [("hellmann", "greene-aldrich"), ("yukawa", "squared-greene-aldrich")],
)
def test_other_screened_potentials_take_the_simpler_one_over_r(name, approximation):
    form = form_of(name, approximation)
    alpha = form.potential.delta
    assert form.statement().endswith(f"with α = {alpha:g}; 1/r ≈ α/(1 − exp(−αr))")
    assert form.stand_ins().potential(R) == pytest.approx(form.potential(R) * R * alpha / -np.expm1(-alpha * R))


@pytest.mark.parametrize("name", ["hulthen", "poschl-teller", "deng-fan"])
def test_the_stated_alpha_is_that_of_the_stand_in(name):
    form = form_of(name)
    formula, stated = form.statement().split(" with α = ")
    alpha = float(stated)
    assert formula == "1/r² ≈ α² exp(αr)/(exp(αr) − 1)²"
    assert form.stand_ins().inverse_square(R) == pytest.approx(alpha**2 * np.exp(alpha * R) / np.expm1(alpha * R) ** 2)


@pytest.mark.parametrize(
    ("coulomb", "spring", "binds"), [(-0.1, 0, True), (0, 0.1, True), (0, 0, False), (0.1, 0, False)]
)
def test_only_an_attraction_or_a_spring_binds(coulomb, spring, binds):
    assert powers.level(Powers((1.0, coulomb, 0.0, spring)), 0, 1.0, DOUBLE)[1] == binds


def test_screened_kratzer_takes_the_square_of_that_too():
    stand_in = form_of("screened-kratzer", De=3.0, re=1.2, alpha=0.4).stand_ins().potential
    x = 1.2 * 0.4 / -np.expm1(-0.4 * R)  # re/r
    assert stand_in(R) == pytest.approx(3.0 * (x * x - 2 * x) * np.exp(-0.4 * R))


def test_pekeris_expands_about_a_minimum_that_is_no_parameter():
    """Eckart's well has its minimum at a·ln((A + B)/(A − B)). With r/a this large, no other centre comes close."""
    centre, x = 0.5 * np.log(9), np.linspace(-1, 1, 9) / 300
    stand_in = form_of("eckart", "pekeris", A=50.0, B=40.0, a=0.5).stand_ins().inverse_square
    found = np.polynomial.polynomial.polyfit(x, stand_in(centre * (1 + x)) * centre**2, 6)
    assert found[:3] == pytest.approx([1, -2, 3], rel=1e-6)


def test_a_wavefunction_is_zero_inside_a_pole():
    form = form_of("tietz-hua", "pekeris", re=2.0, alpha=1.5, c=0.6)
    pole = 2 + np.log(0.6) / 1.5
    assert form.wavefunction(0, 0, pole * np.array([0.1, 0.9, 0.999])).tolist() == [0, 0, 0]


@pytest.mark.parametrize(("core", "delta"), [(0, 1), (-0.21, 0.7), (-0.25, 0.5)])
def test_hydrogen_with_an_attractive_core(core, delta):
    """With ħ²/2μ = 1, r^δ exp(−r/δ) solves δ(δ − 1)/r² − 2/r at E = −1/δ²."""
    energy, exists = powers.level(Powers((core, -2.0, 0.0, 0.0)), 0, 1.0, DOUBLE)
    assert exists
    assert energy == pytest.approx(-1 / delta**2)


def test_the_ground_level_of_a_shallow_well_keeps_its_digits():
    well = PRESETS["morse"](0.03, 4.0, 1.1)
    assert well.energy(0, 0, 1e6) == pytest.approx(float(well.precise_energy(0, 0, 1e6)), rel=3e-15, abs=0)
