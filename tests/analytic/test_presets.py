"""Every preset against its own formula and shape, and against values from elsewhere."""

import math
from dataclasses import fields, replace

import mpmath
import numpy as np
import pytest

from analytic import APPROXIMATIONS, PRESETS, ModelError, Morse
from analytic.arithmetic import DOUBLE
from analytic.forms import Screened
from analytic.formulas import formula
from analytic.matching import harmonic_wavenumber, with_wavenumber
from analytic.minimum import minimum_of, value_at_infinity
from numerical import solve
from tests.support import CM1, KINETIC

R = np.geomspace(0.3, 30, 40)
LI2_TRIPLET = {  # Dattani and Le Roy, arXiv:1101.1361, as their subroutine for the program LEVEL has it
    "De": 333.758 * CM1,
    "re": 4.17005,
    "beta": (-0.51608, -0.09782, 0.1137, -0.0248),
    "C": (0,) * 6 + (6.7185e6 * CM1, 0, 1.12629e8 * CM1, 0, 2.78683e9 * CM1),
}


def example(name, **changes):
    return replace(PRESETS[name].from_example(), **changes)


@pytest.mark.parametrize("name", PRESETS)
def test_described_and_bound(name):
    potential = example(name)
    assert all((potential.formula, potential.summary, potential.source))
    assert potential.usual is None or not APPROXIMATIONS[potential.usual].objection(potential)
    assert len(solve(potential, potential.example.mass, ell=0, max_energy=potential.example.max_energy)) > 1


@pytest.mark.parametrize("name", PRESETS)
def test_doubles_agree_with_mpmath_from_the_core_to_the_tail(name):
    potential, r = example(name), np.geomspace(1e-6, 1e7, 27)
    with mpmath.workdps(40):
        precise = [float(potential(mpmath.mpf(each), mpmath.mp)) for each in r]
    assert potential(r) == pytest.approx(precise, rel=1e-11, abs=1e-14)


@pytest.mark.parametrize("name", [name for name in PRESETS if example(name).form(DOUBLE)])
def test_the_declared_shape_is_the_formula(name):
    potential = example(name)
    form = potential.form(DOUBLE)
    if isinstance(form, Screened):
        values = (
            form.constant + form.coulomb / R + (form.yukawa + form.inverse_square / R) / R * np.exp(-form.delta * R)
        )
        assert values == pytest.approx(potential(R), rel=1e-12)
    elif getattr(form, "exact", True):
        assert form(R) == pytest.approx(potential(R), rel=1e-11, abs=1e-14)
    else:
        near = potential.re + np.array([-1e-5, 1e-5])
        assert form(near) == pytest.approx(potential(near), rel=1e-4)


@pytest.mark.parametrize("name", PRESETS)
def test_the_stated_minimum_and_limit_are_those_of_the_values(name):
    potential = example(name)
    assert value_at_infinity(potential) == pytest.approx(potential.limit, rel=1e-14)
    assert minimum_of(potential) == (potential.minimum and pytest.approx(potential.minimum, rel=1e-11, abs=1e-14))


@pytest.mark.parametrize(
    ("potential", "r", "energy", "limit"),
    [
        (PRESETS["eckart"](5, 1, 2), 2 * math.log(1.5), -4, 0),
        (PRESETS["schioberg"](10, 0.1, 0.2), math.atanh(0.1) / 0.2, 0, 8.1),
        (PRESETS["poschl-teller"](1, 16, 0.5), 2 * math.atanh(0.5), -9, 0),
        (PRESETS["manning-rosen"](8, 2, 1, KINETIC), math.log(1.5), -8, 0),
        (PRESETS["screened-kratzer"](1, 1, 2), math.sqrt(0.5), (2 - math.sqrt(8)) / math.exp(math.sqrt(2)), 0),
    ],
    ids=lambda each: getattr(each, "title", ""),
)
def test_minima_that_are_searched_for(potential, r, energy, limit):
    assert (*potential.minimum, potential.limit) == pytest.approx((r, energy, limit), rel=1e-11, abs=1e-14)


@pytest.mark.parametrize("name", ["hulthen", "yukawa", "hellmann", "woods-saxon"])
def test_no_minimum(name):
    assert (example(name).minimum, example(name).depth) == (None, None)


@pytest.mark.parametrize(
    "name", [name for name, kind in PRESETS.items() if kind.stiffness_parameter not in (None, "omega")]
)
@pytest.mark.parametrize("constants", [(4.7446, 0.7416, 0.50391, 4395.2), (1.556, 2.6663, 63.45, 214.5)])
def test_matched_to_a_molecule(name, constants):
    De, re, mu, omega = constants

    def build(x):
        parameter = PRESETS[name].stiffness_parameter
        return example(name, De=De, re=re, **({"beta": (x,)} if parameter == "beta0" else {parameter: x}))

    found = with_wavenumber(build, re, mu, omega)
    with mpmath.workdps(30):
        curvature = float(mpmath.diff(lambda r: found(r, mpmath.mp), mpmath.mpf(repr(re)), 2))
    assert math.sqrt(2 * KINETIC / mu * curvature) / CM1 == pytest.approx(omega, rel=1e-9)
    assert harmonic_wavenumber(found, mu) == pytest.approx(omega, rel=1e-9)


def test_matching_takes_the_branch_that_stiffens():
    """With q < −1 there is no well at small α, and just above that the well softens as α grows."""
    tietz = PRESETS["improved-tietz"]
    omega = harmonic_wavenumber(tietz(1.556, 2.6663, 1.8, -9), 63.45)
    assert with_wavenumber(lambda x: tietz(1.556, 2.6663, x, -9), 2.6663, 63.45, omega).alpha == pytest.approx(1.8)
    with pytest.raises(ModelError, match="no improved Tietz well"):
        with_wavenumber(lambda x: tietz(1.556, 2.6663, x, -9), 2.6663, 63.45, omega / 2)


def test_improved_tietz_is_tietz_s_own_function():
    """Equation 1 of arXiv:1911.12310."""
    tietz = example("improved-tietz")
    y, c, b = np.exp(-tietz.alpha * R), tietz.q, 2 * (math.exp(tietz.alpha * tietz.re) + tietz.q)
    a = b * b / 4 - b * c - b
    assert tietz(R) == pytest.approx(tietz.De * (1 + ((a + b) * y * y - b * y) / (1 + c * y) ** 2))


def test_one_family_under_several_names():
    De, re, alpha = 4.7446, 0.7416, 1.6
    tietz, t = PRESETS["improved-tietz"], math.tanh(alpha * re / 2)
    for name, q in (("deng-fan", -1), ("morse", 0), ("rosen-morse", 1)):
        assert PRESETS[name](De, re, alpha)(R) == pytest.approx(tietz(De, re, alpha, q)(R))
    assert PRESETS["tietz-hua"](De, re, alpha, 0.2)(R) == pytest.approx(
        tietz(De, re, alpha, -0.2 * math.exp(alpha * re))(R)
    )
    assert PRESETS["schioberg"](De / (1 - t) ** 2, t, alpha / 2)(R) == pytest.approx(tietz(De, re, alpha, -1)(R))
    V1, x = De / (1 - t) ** 2, alpha * R / 2
    original = -V1 / np.cosh(x) ** 2 - 2 * t * V1 * np.tanh(x)
    assert original + V1 * (1 + t * t) == pytest.approx(PRESETS["rosen-morse"](De, re, alpha)(R))


@pytest.mark.parametrize(
    ("potential", "value"),
    [
        (PRESETS["lennard-jones"](0.041, 4.5 * 2 ** (1 / 6)), -0.02399355483055115),
        (PRESETS["morse"](0.0368, 5.316, 0.867), -0.029435553046279185),
        (PRESETS["rydberg"](0.0368, 5.35, 6.415 / 5.35), -0.030035419908893232),
        (PRESETS["varshni"](0.0368, 5.389, 0.0597), -0.03069928686072358),
    ],
    ids=lambda each: getattr(each, "title", ""),
)
def test_values_in_the_manual_of_potprox(potential, value):
    assert potential(6.0) - potential.De == pytest.approx(value, rel=1e-13)


def test_emo_is_what_duo_tabulates():
    """The ground state of PS, in the output of Duo's benchmark."""
    emo = PRESETS["emo"](37003.89 * CM1, 1.8977506954806, (1.8567585066659, 0.14995860912945, 0.19400372967966), 4)
    assert emo([1.928, 2.32, 2.964]) / CM1 == pytest.approx([110.956344, 11588.2168, 29247.6217], rel=1e-8)


def test_mlr_gives_the_published_scattering_length_of_lithium():
    """−14.759(9) Å. Its size is set by how far the next level is from being bound, so it tests the whole curve."""
    from scipy.integrate import solve_ivp

    mlr, mu, end = example("mlr", **LI2_TRIPLET), 7.0160034 / 2, 3000
    u, slope = solve_ivp(
        lambda r, y: (y[1], (mlr(r) - mlr.De) * mu / KINETIC * y[0]), (2, end), (0, 1), "DOP853", rtol=1e-9, atol=1e-12
    ).y[:, -1]
    assert end - u / slope == pytest.approx(-14.759, abs=0.009)


def test_mlr_tends_to_its_tail():
    mlr = example("mlr", rho=None, **LI2_TRIPLET)
    assert (mlr.De - mlr(80.0)) / CM1 == pytest.approx(
        6.7185e6 / 80**6 + 1.12629e8 / 80**8 + 2.78683e9 / 80**10, rel=1e-3
    )


@pytest.mark.parametrize(
    ("delta", "n", "ell", "energy"),
    [(0.1, 0, 0, -0.407058030613403), (0.05, 2, 0, -0.01935255481475), (0.2, 0, 1, -4.101646530802e-3)],
)
def test_published_yukawa_levels(delta, n, ell, energy):
    """Del Valle and Nader (2018) and Alhaidari et al. (2008), as a public benchmark script quotes them."""
    yukawa = example("yukawa", delta=delta)
    assert solve(yukawa, yukawa.example.mass, n=n, ell=ell, tolerance_cm1=1e-8).energy[0] == pytest.approx(
        energy, abs=2e-12
    )


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("tietz-hua", {"c": 1}, "no well"),
        ("improved-tietz", {"q": -4}, "above −exp"),
        ("schioberg", {"sigma": 1.2}, "between 0 and 1"),
        ("emo", {"p": None}, "give p"),
        ("emo", {"beta": (1.8, -2)}, "never reaches De"),
        ("emo", {"beta": (1.8, 2)}, "turns over"),
        ("emo", {"beta": (1.8, math.nan)}, "beta1 is nan"),
        ("mlr", {"C": ()}, "give C6"),
        ("mlr", {"C": (0,) * 6 + (6.7185e6,)}, "cm⁻¹"),
        ("mlr", {"s": 0.3}, "known for"),
    ],
)
def test_impossible_parameters(name, changes, cause):
    with pytest.raises(ModelError, match=cause):
        example(name, **changes)


@pytest.mark.parametrize("name", PRESETS)
def test_a_parameter_that_is_not_a_number_is_named(name):
    first = fields(PRESETS[name])[0].name
    with pytest.raises(ModelError, match=f"{first} is nan"):
        example(name, **{first: math.nan})


def test_a_new_preset_is_not_parsed_again(monkeypatch):
    Morse(1.0, 2.0, 3.0)(R)
    monkeypatch.setattr(formula.Formula, "__init__", None)
    assert Morse(4.0, 1.5, 0.5)(R) == pytest.approx(4 * np.expm1(-0.5 * (R - 1.5)) ** 2, rel=1e-15)


@pytest.mark.parametrize("preset", [each for each in PRESETS.values() if each.value is Morse.value])
def test_a_shared_parsing_gives_what_the_potentials_own_gives(preset):
    well, r = preset.from_example(), np.geomspace(1e-12, 1e7, 200)
    own = formula.Formula(well.formula, ("r",), well.parameters, getattr(well, "mu", None))
    assert well(r) == pytest.approx(own(r), rel=1e-14, abs=0)


def test_a_formula_whose_values_decide_how_it_is_computed_keeps_its_digits():
    well = replace(PRESETS["tietz-hua"].from_example(), re=1e-9, c=1 - 1e-9)
    context = mpmath.MPContext()
    context.dps = 40
    y = context.exp(-well.alpha * (context.mpf(3e-9) - well.re))
    assert well(3e-9) == pytest.approx(float(well.De * ((1 - y) / (1 - well.c * y)) ** 2), rel=1e-12)
