"""Every preset with every approximation that solves an equation exactly, against the solver on that equation."""

from dataclasses import replace

import numpy as np
import pytest

from analytic import APPROXIMATIONS, PRESETS, FrostMusulin, ModelError, Morse
from analytic.approximations.replacement import Replacement
from analytic.arithmetic import DOUBLE
from analytic.forms import Quadratic
from numerical import solve
from tests.support import CM1, KINETIC

#: Parameters that reach what a preset's own example does not.
VARIANTS = {
    "tietz-hua with a pole at r > 0": ("tietz-hua", {"c": 0.6}),
    "tietz-hua, nearly Morse": ("tietz-hua", {"c": 1e-9}),
    "tietz-hua, less nearly Morse": ("tietz-hua", {"c": -1e-5}),
    "improved-tietz as Deng-Fan": ("improved-tietz", {"q": -1}),
    "improved-tietz with q > 0": ("improved-tietz", {"q": 2.5}),
    "poschl-teller with no core": ("poschl-teller", {"V1": 0}),
    "manning-rosen with a minimum": ("manning-rosen", {"alpha": 1.5}),
    "hellmann, repulsive inside": ("hellmann", {"b": 0.5}),
    "woods-saxon, shallow": ("woods-saxon", {"V0": 2.0, "R": 2.0}),
}
CASES = {name: (name, {}) for name in PRESETS} | VARIANTS


def potential_of(case):
    name, changes = CASES[case]
    return replace(PRESETS[name].from_example(), **changes)


PAIRS = [
    (case, name)
    for case in CASES
    for name, kind in APPROXIMATIONS.items()
    if issubclass(kind, Replacement) and not kind.objection(potential_of(case))
]


def closed_form(case, name, dimension=3):
    potential = potential_of(case)
    return APPROXIMATIONS[name](potential, potential.example.mass, dimension=dimension)


def inner_end(form):
    """Where the closed form's own equation begins: at its pole, or far enough to the left to stand for −∞."""
    shape = form.shapes(DOUBLE)[0]
    if not isinstance(shape, Quadratic):
        return 0.0
    pole = shape.origin + np.log(-shape.q) / shape.alpha if shape.q < 0 else -np.inf
    start = max(pole, shape.origin - (60 if shape.q > 1e-3 else 4) / shape.alpha)
    return start if abs(start) > 1e-9 else 0.0


def solved(form, ell):
    """The solver's levels on the equation that the closed form claims, their upper end, and the origin's shift."""
    start = inner_end(form)
    ends = form.represented([1e6, start] if start < -20 else [1e6], ell)
    top = min(form.potential.example.max_energy or np.inf, *ends)
    levels = solve(
        lambda r: form.represented(np.maximum(r, 1e-9 * abs(start)) + start, ell),
        form.mu,
        ell=0,
        max_energy=top,
        tolerance_cm1=1e-10 / CM1,
        wavefunctions=True,
    )
    return levels, top, start


@pytest.mark.parametrize(("case", "name"), PAIRS)
@pytest.mark.parametrize(("ell", "dimension"), [(0, 3), (2, 3), (3, 6)])
def test_levels_and_wavefunctions_are_those_of_the_represented_potential(case, name, ell, dimension):
    form = closed_form(case, name, dimension)
    levels, top, start = solved(form, ell)
    energy, exists = form.evaluate(np.arange(200), ell)
    assert np.flatnonzero(exists & (energy < top)).tolist() == levels.n.tolist()
    assert energy[levels.n] == pytest.approx(levels.energy, abs=1e-9, rel=0)
    if form.potential.example.max_energy is None:
        assert exists.sum() == len(levels)
    assert form.ladder(top, ell=np.array([ell])).energy.tolist() == energy[levels.n].tolist()
    r = np.geomspace(0.01, 300, 600)
    for n in {0, len(levels) // 2, max(len(levels) - 2, 0)} & {*levels.n.tolist()}:
        assert form.wavefunction(n, ell, r + start) == pytest.approx(levels.wavefunctions(n, 0, r), abs=2e-6)


@pytest.mark.parametrize(("case", "name"), PAIRS)
@pytest.mark.parametrize("dimension", [2, 3])
def test_doubles_agree_with_forty_digits(case, name, dimension):
    form = closed_form(case, name, dimension)
    ladder = form.ladder(form.potential.example.max_energy)
    for k in {0, len(ladder) // 2, len(ladder) - 1} if len(ladder) else ():
        precise = form.precise_energy(ladder.n[k], ladder.ell[k], 40)
        largest_term = form.represented(getattr(form.potential.minimum, "r", 1e6), ladder.ell[k])
        assert ladder.energy[k] == pytest.approx(float(precise), rel=1e-12, abs=1e-15 + 1e-14 * abs(largest_term))
        assert abs(form.precise_energy(ladder.n[k], ladder.ell[k], 60) - precise) <= abs(precise) / 10**39


@pytest.mark.parametrize(("case", "name"), PAIRS)
def test_two_more_dimensions_are_one_more_unit_of_rotation(case, name):
    n = np.arange(4)
    np.testing.assert_array_equal(closed_form(case, name, 7).evaluate(n, 1), closed_form(case, name).evaluate(n, 3))


@pytest.mark.parametrize("delta", [0.025, 0.07])
@pytest.mark.parametrize("dimension", [2, 4])
def test_hulthen_in_even_dimensions(delta, dimension):
    """At D = 2 and ℓ = 0 the centrifugal term is the strongest attraction that has a ground state."""
    hulthen = PRESETS["hulthen"]
    form = APPROXIMATIONS["greene-aldrich"](hulthen(1, delta), hulthen.example.mass, dimension=dimension)
    N = np.arange(3) + (dimension - 1) / 2
    assert form.energy(np.arange(3), 0) == pytest.approx(-((1 / N - N * delta / 2) ** 2) / 2, rel=1e-13)
    assert float(form.precise_energy(0, 0)) == pytest.approx(form.energy(0, 0), rel=1e-13)


@pytest.mark.parametrize(("case", "name"), PAIRS)
def test_the_potential_is_kept_unless_it_is_said_to_be_replaced(case, name):
    form, r = closed_form(case, name), np.geomspace(0.3, 30, 40)
    shape, stand_in = form.shapes(DOUBLE)[0], form.stand_ins().potential
    assert np.allclose(shape(r), form.potential(r), rtol=1e-10, atol=1e-12) == (stand_in is None)
    if stand_in is not None:  # 1/r is replaced about re, or else about r = 0
        point = form.potential.re if name == "pekeris" else 1e-7
        assert stand_in(point * np.array([1, 1.0001])) == pytest.approx(
            form.potential(point * np.array([1, 1.0001])), rel=1e-6, abs=1e-11
        )


@pytest.mark.parametrize("case", [case for case, name in PAIRS if name == "pekeris"])
def test_pekeris_matches_value_slope_and_curvature(case):
    form = closed_form(case, "pekeris")
    centre = form.potential.R if "woods" in case else form.potential.minimum.r
    x = np.linspace(-1, 1, 9) / 300
    found = np.polynomial.polynomial.polyfit(x, form.stand_ins().inverse_square(centre * (1 + x)) * centre**2, 6)
    assert found[:3] == pytest.approx([1, -2, 3], rel=1e-6)


@pytest.mark.parametrize(
    ("case", "alpha"),
    [
        ("hulthen", 0.025),
        ("deng-fan", 1.1),
        ("eckart", 1 / 40),
        ("schioberg", 0.2),
        ("improved-tietz as Deng-Fan", 1.6121),
        ("hellmann", 0.01),
        ("yukawa", 0.05),
        ("poschl-teller", 0.5),
    ],
)
def test_greene_aldrich_errs_at_the_order_claimed(case, alpha):
    """r² times the stand-in is 1 − x²/12, then 1 + x⁴/240 with the twelfth added, or 1 + x; here x = αr."""
    for name, error in (("", lambda x: -(x**2) / 12), ("improved-", lambda x: x**4 / 240), ("squared-", lambda x: x)):
        if (case, f"{name}greene-aldrich") in PAIRS:
            r, x = 0.02 / alpha, 0.01 if (case, name) == ("yukawa", "squared-") else 0.02
            stand_in = closed_form(case, f"{name}greene-aldrich").stand_ins().inverse_square
            assert stand_in(np.array(r)) * r * r - 1 == pytest.approx(error(x), rel=0.01)


def test_greene_aldrich_with_another_q_is_what_its_statement_says():
    form, r = closed_form("improved-tietz", "greene-aldrich"), np.linspace(0.3, 5, 9)
    alpha, q = form.potential.alpha, form.potential.q
    assert form.statement().endswith(f"α = {alpha} and q = {q}")
    assert form.stand_ins().inverse_square(r) == pytest.approx(
        alpha**2 * np.exp(alpha * r) / (np.exp(alpha * r) + q) ** 2
    )


def test_the_strongest_core_that_has_a_ground_state():
    """Manning–Rosen's α = ½ makes a square root's argument zero, which rounding moves to either side."""
    for b in np.linspace(3, 40, 25):
        form = APPROXIMATIONS["greene-aldrich"](PRESETS["manning-rosen"](80, 0.5, b, 0.7), 0.7)
        right = -KINETIC / 0.7 / b**2 * 79.5**2
        assert (form.energy(0, 0), float(form.precise_energy(0, 0))) == pytest.approx((right, right), rel=1e-13)


def test_a_level_exactly_at_the_threshold_does_not_exist():
    mass, s_levels = PRESETS["hulthen"].example.mass, np.array([0])
    for N in range(2, 30):
        for potential in (PRESETS["hulthen"](1, 2 / N**2), PRESETS["poschl-teller"](0, N * (2 * N - 1) * 0.09, 0.3)):
            assert len(APPROXIMATIONS["greene-aldrich"](potential, mass).ladder(ell=s_levels)) == N - 1


def test_eckart_is_the_textbook_ladder():
    """A(A − 1) csch² r − 2B coth r has E = −(A + n)² − B²/(A + n)² for ħ = 2μ = 1."""
    A, B, n = 2.5, 40, np.arange(4)
    form = APPROXIMATIONS["greene-aldrich"](PRESETS["eckart"](4 * B, 4 * A * (A - 1), 0.5), KINETIC)
    assert form.energy(n, 0) - 2 * B == pytest.approx(-((A + n) ** 2) - B**2 / (A + n) ** 2)


def test_deng_fan_transitions_of_an_oh_stretch():
    """Equation 3.7 of Vogt, Sage and Kjaergaard, "Accuracy of XH-stretching intensities…", as their script has it."""
    De, re, alpha, mu, n = 48625.05407 * CM1, 0.9701, 1.585082, 0.94808, np.arange(1, 6)
    b, k = np.expm1(alpha * re), De * mu / (KINETIC * alpha**2)
    d = (1 + np.sqrt(1 + 4 * k * b * b)) / 2
    energy = APPROXIMATIONS["pekeris"](PRESETS["deng-fan"](De, re, alpha), mu).energy(np.arange(6), 0)
    assert energy[1:] - energy[0] == pytest.approx(
        De * n * (n + 2 * d) / (4 * k) * ((b * (b + 2) * k / (d * (n + d))) ** 2 - 1)
    )


def test_woods_saxon_has_no_closed_form_s_level_though_it_binds_three():
    form = closed_form("woods-saxon", "pekeris")
    assert not form.exists(np.arange(50), 0).any()
    assert len(solve(form.potential, form.mu, ell=0)) == 3
    assert len(closed_form("woods-saxon, shallow", "pekeris").ladder(np.inf, ell=np.arange(4))) > 0


@pytest.mark.parametrize(
    ("case", "name"), [("morse", "greene-aldrich"), ("hulthen", "pekeris"), ("rydberg", "pekeris")]
)
def test_an_approximation_that_does_not_apply_says_why(case, name):
    with pytest.raises(ModelError, match=r"does not apply to the .* potential: V "):
        closed_form(case, name)


def test_the_statement_names_1_over_r_only_where_it_is_replaced():
    pekeris = APPROXIMATIONS["pekeris"]
    assert pekeris(FrostMusulin(4.7, 0.74, 1.7), 0.5).statement().startswith("both 1/r² and the 1/r in V")
    assert pekeris(Morse(4.7, 0.74, 1.9), 0.5).statement() == pekeris.summary
