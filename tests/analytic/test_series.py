"""The series, Dunham's expansion and WKB, against exact ladders and the reference tables."""

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pytest

from analytic import APPROXIMATIONS, PRESETS, Formula, ModelError, Morse, Potential
from analytic.series.latex_export import general_terms
from analytic.toolkit import DOUBLE, TypedPotential, scaled_mass
from numerical import solve
from tests.support import CASES, CM1, KINETIC, by_label, reference_levels

Series, Dunham, WKB = (APPROXIMATIONS[name] for name in ("series", "dunham", "wkb"))
ATOMIC = scaled_mass(1, reduced=True)
MORSE, MU = Morse(4.7446, 0.7416, 1.9426), 0.50391
KRATZER = PRESETS["kratzer"](De=4.7446, re=0.7416)


def typed(text):
    return TypedPotential(Formula(text))


def morse_levels(n):
    quantum = 2 * MORSE.alpha * math.sqrt(KINETIC / MU * MORSE.De)
    return quantum * (n + 0.5) - (quantum * (n + 0.5)) ** 2 / (4 * MORSE.De)


def kratzer_levels(n, ell, mu):
    squared = KRATZER.De * KRATZER.re**2 * mu / KINETIC
    return KRATZER.De * (1 - squared / (n + 0.5 + np.sqrt((ell + 0.5) ** 2 + squared)) ** 2)


def reference(name):
    levels = reference_levels(name)
    return *np.array(list(levels)).T, np.array(list(levels.values()))


@pytest.mark.parametrize("kind", [Series, Dunham])
@pytest.mark.parametrize("terms", [2, 3, 8])
def test_morse_ends_after_two_terms(kind, terms):
    ladder = kind(MORSE, MU, terms).ladder(ell=np.array([0]))
    assert len(ladder) == 17
    np.testing.assert_allclose(ladder.energy, morse_levels(ladder.n), atol=1e-11, rtol=0)


def test_morse_to_forty_digits():
    exact = MORSE.precise_energy(12, 0, MU, 40)
    for kind in (Series, Dunham):
        assert abs(kind(MORSE, MU, 5).precise_energy(12, 0, 40) - exact) < Decimal("1e-38")


def test_each_term_gains_one_order_on_kratzers_ladder():
    """At a hundred times the mass ħ is a tenth, so the error of N terms falls by 10^(N + 1)."""
    for terms in range(1, 13):
        errors = [
            Series(KRATZER, mu, terms).precise_energy(2, 3, 60)
            - APPROXIMATIONS["exact-ladder"](KRATZER, mu).precise_energy(2, 3, 60)
            for mu in (100.0, 10_000.0)
        ]
        assert float(errors[0] / errors[1]) == pytest.approx(10.0 ** (terms + 1), rel=0.1)


def test_the_ladder_stops_where_the_series_diverges():
    """Kratzer's series converges for n + ½ below γ, which is 25 here."""
    form = Series(KRATZER, MU, 8)
    ladder = form.ladder(ell=np.array([0]))
    assert 12 < len(ladder) < 26
    assert not form.exists(np.arange(len(ladder), 300), 0).any()
    assert np.isnan(form.error_estimate(len(ladder), 0))
    error = np.abs(ladder.energy - kratzer_levels(ladder.n, 0, MU))
    assert np.all(error <= 3 * form.error_estimate(ladder.n, 0))


@pytest.mark.parametrize(("name", "largest"), [("H2", (144, 10.3, 0.78, 0.0062)), ("LiH", (62, 3.5, 0.10, 0.0010))])
def test_errors_below_half_the_depth(name, largest):
    (well, mu), (n, ell, exact) = CASES[name], reference(name)
    for terms, expected in zip((2, 3, 4, 6), largest, strict=True):
        form, low = Series(well, mu, terms), exact < well.De / 2
        error = np.abs(form.energy(n[low], ell[low]) - exact[low])
        assert error.max() / CM1 == pytest.approx(expected, rel=0.05)
        assert np.all(error <= 3 * form.error_estimate(n[low], ell[low]) + 1e-12)
        assert np.median(error / form.error_estimate(n[low], ell[low])) > 0.3


@pytest.mark.parametrize(("name", "largest"), [("H2", 110), ("LiH", 8)])
def test_pinning_gives_the_right_levels_up_to_the_limit(name, largest):
    found, exact = by_label(Series(*CASES[name]).ladder()), reference_levels(name)
    assert found.keys() == exact.keys()
    assert max(abs(found[label] - energy) for label, energy in exact.items()) < largest * CM1


@pytest.mark.parametrize(
    "form", [Series(*CASES["H2"], 7), Dunham(*CASES["H2"]), Series(typed("-exp(-r/500)/r"), ATOMIC, 6)]
)
def test_doubles_agree_with_mpmath(form):
    for n, ell in ((0, 0), (3, 7), (14, 1)):
        assert float(form.precise_energy(n, ell)) == pytest.approx(form.energy(n, ell), rel=1e-11)


def test_the_written_terms_are_the_computed_ones():
    """With u₂ = ½ and K = ½ at r = 10, the aₖ are V's own coefficients."""
    a = [0.004, 0.0003, -2e-5, 1e-6, 3e-8, 1e-8]
    form = Series(
        typed("x^2/2 + " + " + ".join(f"({v})*x^{k}" for k, v in enumerate(a, 3)) + " where x = r - 10"), ATOMIC
    )
    values = np.array([2.5, *a])
    written = sum(float(c) * np.prod(values**powers) for term in general_terms(4) for powers, c in term.items())
    assert form.energy(2, 0) == pytest.approx(written, rel=1e-13)


def test_dunhams_coefficients_for_morse():
    """The leading parts are Kratzer's relation for Y₀₂ and Pekeris's for Y₁₁."""
    mu = 50.0
    Y, B = Dunham(MORSE, mu, 2).coefficients(), KINETIC / mu / MORSE.re**2
    quantum = 2 * MORSE.alpha * math.sqrt(KINETIC / mu * MORSE.De)
    anharmonicity = quantum**2 / (4 * MORSE.De)
    expected = {
        (0, 0): 0,
        (0, 1): B,
        (0, 2): -4 * B**3 / quantum**2,
        (1, 0): quantum,
        (1, 1): -6 * (math.sqrt(anharmonicity * B**3) - B**2) / quantum,
        (2, 0): -anharmonicity,
    }
    assert pytest.approx(expected, rel=1e-12, abs=1e-18) == Y
    form = Dunham(MORSE, mu, 5)
    assert sum(y * 3.5**k * 72**m for (k, m), y in form.coefficients().items()) == pytest.approx(form.energy(3, 8))


@pytest.mark.parametrize("kind", [Series, WKB])
@pytest.mark.parametrize("dimension", [2, 3, 6])
def test_coulomb_and_oscillator_are_exact(kind, dimension):
    n, ell = np.arange(6)[:, None], np.arange(4)
    hydrogen, oscillator = (kind(typed(text), ATOMIC, dimension=dimension) for text in ("-1/r", "r^2/2"))
    np.testing.assert_allclose(hydrogen.energy(n, ell), -0.5 / (n + ell + (dimension - 1) / 2) ** 2, rtol=1e-7)
    np.testing.assert_allclose(oscillator.energy(n, ell), 2 * n + ell + dimension / 2, rtol=1e-7)


@pytest.mark.parametrize("kind", [Series, WKB])
def test_a_constant_in_v_only_moves_the_levels(kind):
    n, ell = np.arange(4)[:, None], np.arange(3)
    np.testing.assert_allclose(kind(typed("r^2/2 - 1.4"), ATOMIC).energy(n, ell), 2 * n + ell + 0.1, atol=1e-6)


def test_wkb_is_exact_for_kratzer():
    ladder = WKB(KRATZER, MU).ladder(4.2)
    np.testing.assert_allclose(ladder.energy, kratzer_levels(ladder.n, ladder.ell, MU), atol=1e-10, rtol=0)
    assert len(ladder) == (kratzer_levels(np.arange(99)[:, None], np.arange(99), MU) < 4.2).sum()


@pytest.mark.parametrize("kind", [Series, Dunham, WKB])
def test_two_more_dimensions_add_one_to_ell(kind):
    assert kind(MORSE, MU, dimension=5).energy(2, 3) == pytest.approx(kind(MORSE, MU).energy(2, 4), rel=1e-12)


@pytest.mark.parametrize(
    ("text", "mu", "top"),
    [
        ("-exp(-0.05*r)/r", 1, None),
        ("r - 0.5/r", 1, 8),
        ("r^2/2 + 2/r^2", 1, 12),
        ("4*(1/r^12 - 1/r^6)", 300, None),
        ("1e3*exp(-4*r) - 0.02*exp(-(r - 3)^2)", 3000, None),
        ("(r - 2)^2*(r - 4)^2 + 0.3*r", 30, 3),
    ],
)
def test_typed_potentials_against_the_solver(text, mu, top):
    """The last has two wells. Its ladders must end before the second well adds levels and changes the labels."""
    potential, mu = typed(text), scaled_mass(mu, reduced=True)
    exact, series = by_label(solve(potential, mu, max_energy=top)), Series(potential, mu)
    spacing = exact[1, 0] - exact[0, 0]
    for form in (series, WKB(potential, mu)):
        found = by_label(form.ladder(top))
        shared = [label for label in found if label in exact]
        assert (0, 0) in shared
        assert len(shared) >= len(found) - 1
        error = np.array([abs(found[label] - exact[label]) for label in shared])
        assert error.max() < 0.05 * spacing
        if form is series:
            assert np.all(error <= 3 * form.error_estimate(*np.array(shared).T) + 1e-9)


@pytest.mark.parametrize("kind", [Series, Dunham])
def test_the_estimate_knows_the_wall_at_the_origin(kind):
    """This Morse well is so soft that its levels reach r = 0, though every term past the second is zero."""
    well = Morse(40, 1, 1)
    exact, form = solve(well, ATOMIC, ell=0), kind(well, ATOMIC)
    error = np.abs(form.energy(exact.n[:6], 0) - exact.energy[:6])
    assert error.min() > 1e-7
    ratio = form.error_estimate(exact.n[:6], 0) / error
    assert ratio[0] == pytest.approx(1, abs=0.05)
    assert np.all((ratio > 1) & (ratio < 3))


@dataclass(frozen=True)
class OnlyNumPy(Potential):
    def value(self, r, ctx):  # noqa: ARG002
        return 4.7446 * (1 - np.exp(-1.9426 * (r - 0.7416))) ** 2


def test_a_python_function_gets_wkb_alone():
    for kind in (Series, Dunham):
        with pytest.raises(ModelError, match="type V as a formula, or take wkb"):
            kind(OnlyNumPy(), MU)
    assert WKB(OnlyNumPy(), MU).energy(3, 2) == pytest.approx(WKB(MORSE, MU).energy(3, 2), rel=1e-11)


def test_refusals():
    for terms in (0, 13, 2.5, True):
        with pytest.raises(ModelError, match="whole number from 1 to 12"):
            Series(MORSE, MU, terms)
    with pytest.raises(ModelError, match="kink"):
        Series(typed("abs(r - 3)"), ATOMIC)
    with pytest.raises(ModelError, match="no minimum"):
        Dunham(typed("-1/r"), ATOMIC)
    with pytest.raises(ModelError, match="take the series"):
        WKB(MORSE, MU).precise_energy(0, 0)
    with pytest.raises(ModelError, match="with max_energy"):
        Series(typed("(r - 9)^2"), ATOMIC).ladder()


@pytest.mark.parametrize("kind", [Series, Dunham, WKB])
def test_labels_that_have_no_level(kind):
    form, none = kind(MORSE, MU), np.array([], dtype=np.int64)
    assert not form.exists([10**9, 0, 40], [0, 10**9, 3]).any()
    assert form.energy(none, none).shape == (0,)
    assert len(form.ladder(0.1)) == 0


def test_a_series_gives_no_number_between_its_levels():
    energy, exists = Series(MORSE, MU).level(np.array([-0.5, 0.5, 1.0]), np.zeros(1), DOUBLE)
    assert np.isfinite(energy).tolist() == exists.tolist() == [False, False, True]


def test_a_series_that_shares_its_work_gives_the_same_levels():
    for kind in (Series, Dunham):
        first = kind(MORSE, MU, 3)
        for terms in (3, 9, 2):
            assert first.with_terms(terms).energy(5, 9) == pytest.approx(kind(MORSE, MU, terms).energy(5, 9), rel=1e-14)
