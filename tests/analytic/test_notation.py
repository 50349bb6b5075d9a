"""Notation as journals print it: primes, moduli, ranges, left sides, special functions and sums."""

import math

import mpmath
import numpy as np
import pytest

from analytic import Formula, ModelError
from tests.support import KINETIC

N, L, X = 2, 1, 0.7
ENERGIES = {
    -4.5 / (N + L + 1) ** 2: [
        r"-Z _{1}^{2}/(2(n+l+1)^{2})",
        r"-Z_1^2/(2 N ^{\prime 2}) where N^{\prime } = n+l+1",
        r"-\frac{Z_1^2}{2(n + \ell^\prime)^2}, \ell^{\prime} = \ell + 1",
        r"\varepsilon_{nl} = -Z_1^2/(2 N^2), N = n+l+1, \gamma = l(l+1)",
        r"\gamma = l(l+1), \quad \tilde{E}_{n,|l|}^{\rm NR} = -Z_1^2/(2 N^2), N = n+l+1",
        r"E_{nl} = -\frac{Z_1^2}{2n^2}, \quad n = n_r + |l| + 1",
        r"E = -\frac{Z_1^2}{2(n + \left|l\right| + 1)^2}, \qquad n, l = 0, 1, 2, \ldots, n_{\max}.",
        r"E = -Z_1^2/(2N^2),\text{ \ }0\leq n,l<\infty,\text{ \ where }N = n+l+1,\text{ }n,l=0,1,\cdots .",
        "E = -Z1²/(2N²) (n = 0, 1, 2, …), N = n + l + 1",
        r"-\frac{2E_{nl}}{Z_1^2} = \frac{1}{(n+l+1)^2}",
        r"1 - 2Z_1E(n, l) = 1 + Z_1^3/(n+l+1)^2",
        r"E = E_n^{(0)} + E_n^{(1)}, E_n^{(0)} = -5/N^2, E_n^{(1)} = 1/(2N^2), N = n+l+1",
    ],
    KINETIC * (N + L): ["h^2 (n + l)/(8 pi^2 mu)", r"\frac{2\mu E}{\hbar^2} = n + l"],
}
LAGUERRE = (X**2 - 10 * X + 20) / 2  # L_2^3
JACOBI = 3 + 9 * (X - 1) + 21 * (X - 1) ** 2 / 4  # P_2^(1, 2)
FUNCTIONS = {
    LAGUERRE: [
        "L_n^{2l+1}(r)",
        r"L^{(2\ell+1)}_{n+l-1}\!\left(r\right)",
        "Lₙ²ˡ⁺¹(r)",
        "LaguerreL[n, 3, r]",
        r"\binom{n+3}{n}{}_1F_1(-n; 4; r)",
        r"\frac{(4)_n}{n!} \,_{1}F_{1}\left(-n,2l+2,r\right)",
        r"r^0 ₁F₁(-n; 4; r) Γ(n+4)/(n!Γ(4))",
        "10 M(-n, 4, r)",
        r"\sum_{k=0}^{n} (-1)^k \frac{(n+3)!}{(n-k)! (3+k)! k!} r^k",
        r"\sum\limits_{r=0}^{n} \binom{n+3}{n-r} \frac{x^r}{r!}, x = -r",
    ],
    JACOBI: ["P_n^{(l, 2)}(r)", "P_n^(1,2)(r)", "3*2F1(-n, n+4; 2; (1-r)/2)", "3F(-n, 6, 2, (1-r)/2)"],
    X * (4 * X**2 - 2): ["rH_n(r)", r"r^\ell H_{n}(r)", r"r (2 C_n^{l}(r) - 4r^2)"],
    math.exp(X): [r"\sum_{k=0}^{\infty} r^k/k!", "3!! exp(r)/3", r"L_n^2(1+1) exp(r)/8, L_n = 2"],
}


@pytest.mark.parametrize(("text", "right"), [(text, value) for value, texts in ENERGIES.items() for text in texts])
def test_energies_as_printed(text, right):
    formula = Formula(text, ("n", "l"), {"Z1": 3}, 1.0)
    assert formula(N, L) == pytest.approx(right, rel=1e-14)
    assert Formula(str(formula), ("n", "l"), mu=1.0)(N, L) == formula(N, L)


@pytest.mark.parametrize(("text", "right"), [(text, value) for value, texts in FUNCTIONS.items() for text in texts])
def test_special_functions_and_sums(text, right):
    formula = Formula(text, ("r", "n", "l"))
    assert formula(np.array([X, X]), N, L) == pytest.approx(right, rel=1e-13)
    assert float(formula(*map(mpmath.mpf, (X, N, L)), ctx=mpmath.mp)) == pytest.approx(right, rel=1e-13)
    assert Formula(str(formula), ("r", "n", "l"))(X, N, L) == formula(X, N, L)


def test_a_sum_runs_over_the_index_in_its_named_parts():
    formula = Formula(r"Z = \sum_{n=0}^{\lambda} e^{-\beta E_n} + 1, E_n = 2N, N = n + 1", ("beta",), {"λ": 2.9})
    assert formula(0.5) == pytest.approx(1 + math.exp(-1) + math.exp(-2) + math.exp(-3))


@pytest.mark.parametrize(("text", "starts"), [("n, n = 1, 2, ...", {"n": 1}), (r"v + J, v = 0,1,\dots", {"n": 0})])
def test_a_range_says_where_n_starts(text, starts):
    assert Formula(text, ("n", "l")).starts == starts


@pytest.mark.parametrize("text", [r"\frac{\partial r}{\partial r}", r"\int_0^1 r dr", "∂r"])
def test_calculus_is_refused_by_name(text):
    with pytest.raises(ModelError, match="derivatives and integrals"):
        Formula(text)


def test_a_sum_of_too_many_terms_is_refused():
    with pytest.raises(ModelError, match="check its upper limit"):
        Formula("sum_{k=0}^{1e9} r^k")(0.5)


def test_the_constant_factors_of_a_product():
    formula = Formula("-A sqrt(n!) f(r)/(2r) where f(r) = 3 exp(-r), A = 2", ("r", "n"))
    assert sorted(formula.constant_factors("r")) == ["2", "3", "A", "sqrt(factorial(n))"]
