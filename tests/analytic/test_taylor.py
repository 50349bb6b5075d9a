import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from analytic import PRESETS, Formula
from analytic.arithmetic import FUNCTIONS, precise_context
from analytic.potentials.typed import TypedPotential
from analytic.series.jets import taylor
from analytic.series.perturbation import PerturbationTerm, oscillator_terms
from analytic.series.polynomial import Polynomial
from analytic.series.tracing import function_body

TEXTS = [
    *(f"{name}(0.7*r + r^2/5)" for name in FUNCTIONS),
    "(r - 1.3)^2 - 3*(r - 1.3)^5 + (r - 1.3)^6",
    "r^-3 - 2/r^1.5 + (r + 1)^0",
    "2^r - r^r",
    "-(1 - r)/(2 - -r) - (r - (1 - r)) + (-r)^3 + (r^2)^1.5",
    "abs(1 - r)*tan(r/2)*sqrt(2)",
]


def by_differences(function, r, order):
    ctx = precise_context(30)
    found = ctx.taylor(lambda x: function(ctx.mpf(r) * (1 + x), ctx), 0, order)
    return np.array([float(each) for each in found])


@pytest.mark.parametrize("text", TEXTS)
def test_jets_give_the_derivatives_of_every_operation(text):
    potential = TypedPotential(Formula(text))
    expected = by_differences(potential, "1.3", 7)
    np.testing.assert_allclose(np.ravel(taylor(potential, np.array([1.3]), 7)), expected, rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_has_derivatives_and_source_code(name):
    potential = PRESETS[name].from_example()
    expected = by_differences(potential, "1.7", 3)
    np.testing.assert_allclose(taylor(potential, np.float64(1.7), 3), expected, rtol=1e-9, atol=1e-14)
    assert as_numpy(potential)(1.7) == pytest.approx(expected[0], rel=1e-11)


def as_numpy(potential):
    names = {"np": np}
    exec("def V(r):\n    " + "\n    ".join(function_body(potential)), names)
    return names["V"]


@pytest.mark.parametrize("text", TEXTS)
def test_source_code_keeps_the_order_of_operations(text):
    potential, r = TypedPotential(Formula(text)), np.array([0.4, 1.3, 2.2])
    np.testing.assert_allclose(as_numpy(potential)(r), potential(r), rtol=1e-14)


def test_jets_run_in_mpmath():
    ctx = precise_context(40)
    found = taylor(TypedPotential(Formula("exp(2*r)")), ctx.mpf(1), 9, ctx)
    assert all(abs(each - ctx.exp(2) * 2**k / math.factorial(k)) < 1e-50 for k, each in enumerate(found))
    assert mpmath.mp.dps == 15


def test_the_quartic_oscillator_has_its_known_series():
    """The ground state of ½p² + ½y² + λy⁴, whose coefficients are in every account of divergent series."""
    terms = oscillator_terms(Fraction(1, 2), [PerturbationTerm(2, 4, Fraction(1))], 6)
    assert terms == [Fraction(*each) for each in ((1, 2), (3, 4), (-21, 8), (333, 16), (-30885, 128), (916731, 256))]


def test_a_linear_force_only_lowers_the_levels():
    nu = Polynomial.variable(0, Fraction(1))
    terms = [
        dict(each.monomials(1))
        for each in oscillator_terms(nu, [PerturbationTerm(1, 1, Fraction(3)), PerturbationTerm(1, 3, 0)], 4)
    ]
    assert [{k: value for k, value in each.items() if value} for each in terms] == [{(1,): 1}, {(0,): -4.5}, {}, {}]
