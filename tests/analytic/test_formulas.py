import math
import random
import re

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analytic import Formula, ModelError
from analytic.formulas.formula import statements
from analytic.minimum import value_at_infinity
from analytic.toolkit import UnknownName, possible_slips
from tests.support import KINETIC

R, MU = 1.3, 0.7
VALUES = {"De": 4.7, "r_e": 0.74, "α": 1.9, "delta": 0.1, "V0": 2.5, "a": 0.6, "b": 1.7, "Z": 3, "q": -1}
De, RE, ALPHA, DELTA, V0, a, b, Z, _ = VALUES.values()
MORSE = De * (1 - math.exp(-ALPHA * (R - RE))) ** 2
HULTHEN = -Z * DELTA / math.expm1(DELTA * R)
K = KINETIC / MU

AS_TYPED = {
    MORSE: [
        "De*(1 - exp(-alpha*(r - re)))**2",
        "De(1-exp(-α(r-re)))^2",
        "V(r) = Dₑ[1 − e^(−α(r − rₑ))]².",
        "Dₑ(1 − e⁻ᵅ⁽ʳ⁻ᵈ⁾)², d = r_e",
        "De (1 − y)² where y = exp(−α(r − r_e))",
        "y(r) = e^{-alpha(r-re)}\nV(r) = De (1-y(r))^2",
        "V = De(1 - 2y\n + y^2)\ny = exp(-alpha(R - re))",
        "V = De - 2De y\n + De y^2; y = Exp[-alpha (r - re)]",
        r"$V(r)=D_e\left[1-e^{-\alpha(r-r_e)}\right]^{2}$",
        r"\begin{equation} V_{\rm M}(r) &= D_{\rm e}\big(1-\mathrm{e}^{-\alpha(r-r_\mathrm{e})}\big)^2,\end{equation}",
        r"\[ D_{\text{e}}\{1-{\rm e}^{-x}\}^2 \quad\text{where}\quad x \equiv \alpha\cdot(r-r_{e}) \]",
        "𝐷ₑ(1 – 𝑒^(–𝛼(𝑟 – 𝑟ₑ)))^2",
        "V = De\n(1 - y)^2\ny = exp(-alpha\n(r - re)).",
        "De -\n- 2De y +\n+ De y ×\n× y, y = np.exp(-alpha*(r - re)),",
        r"De (1 - E^(-\[Alpha] (r - re)))^2",
        r"\[ y = e^{-\alpha(r - r_e)} \text{,} \] $$ V = D_e (1 - y)^2 \text{.} $$",
        "y = exp(-α(r - re))\nV1 = 3\nDe(1 - y)^2",
        "De(1 - y)^2 where y^2 = exp(-2α(r - re))",
        "De(1 - 2 sqrt(-y²) + sqrt(y^4)), y² = -exp(-2α(r - re))",
        r"\frac{D_e r^2_e}{r^{2}_{e}} \left(1 - y \right. \nonumber \\[2mm] & \left. {} \right)^2"
        r" \qquad y = e^{α(rₑ-r)}",
        "\\begin{equation}\ny = e^{\\alpha r_e} % a remark\ne^{-\\alpha r}.\n\\label{y}\n\\end{equation}\n"
        "\\begin{align}\nf &= D_e\n(1-y) \\times \\\\\n&\\quad\\times (1-y) \\,,\n\\end{align}",
    ],
    HULTHEN: [
        "-Zδe^(-δr)/(1-e^(-δr))",
        "-Z delta e^-δr/(1 - e^-δr)",
        "-Zdelta/(exp(deltar) + q)",
        "−Ze²δ e^{−δr}/(1 − e^{−δr}) with e = 1",
        r"-\frac{Z\delta e^{-\delta r}}{1-e^{-\delta r}}",
        r"-{Z\delta \over e^{\delta r} - 1}",
        r"\tfrac12 Z\delta\left(1-\coth\frac{\delta r}{2}\right)",
        "½Zδ(1 − coth(δr/2))",
    ],
    -V0 / math.cosh(a * R) ** 2: [
        "-V₀ sech²(ar)",
        "-V0/cosh^2 ar",
        "-V_0 cosh(a r)^-2",
        r"-V_0\,\operatorname{sech}^2(a r)",
        r"-V_0 \cosh^{-2}{ar}",
        "-V0(1 - sinh^2 ar/cosh^2 ar)",
    ],
    math.tanh(a * R) ** 2: [r"\coth_q^2(ar)", r"\cosh^2_{q}(ar) \operatorname{csch}_q^2 ar", "1/tanh_q(a r)^2"],
    math.cosh(R) / math.sinh(R): ["sinh_q(r) sech_q(r)", "1/r ≈ coth(r) (erf(r) + Erfc[r]) Pi/math.pi"],
    K / R**2: ["hbar^2/(2 mu r^2)", "ħ²/2μr²", r"\hbar^2/2\mu r^2", "ℏ²/(2µ)r⁻²", "1/r² ≈ hbar^2/(2mu) r^-2"],
    -a / R * math.exp(-b * R): ["-a/r exp(-b r)", "-a/r e^{-br}", "-(a/r)e^-br", "-a exp(-br)/r"],
    math.sqrt(R): ["√r", "r^(1/2)", "r¹ᐟ²", "r^½", r"\sqrt[4]{r^2}", "sqrt(abs(-r))", "r^.5", "r' where r' = r^0.5"],
    b * R**2 / 2: ["1/2 b r^2", "b r^2/2", "5×10⁻¹ br²", "5e−1b r**2", "1/2*b*r^2", "b/2r^-2", "5*^-1 b r^2"],
    -(R**2): ["-r^2", "-r²", "0 - r^2", "0 - -(-r^2)", "-r^2^1"],
    math.tan(R) + math.pi * math.log(R): ["tan r + π ln r", "sin(r)/cos(r) + pi*log(r)"],
}


@pytest.mark.parametrize(("text", "right"), [(text, value) for value, texts in AS_TYPED.items() for text in texts])
def test_read_as_a_physicist_would(text, right):
    formula = Formula(text, values=VALUES, mu=MU)
    assert formula(R) == pytest.approx(right, rel=1e-13)
    assert Formula(str(formula), mu=MU)(R) == formula(R)
    assert float(formula(mpmath.mpf(R), ctx=mpmath.mp)) == pytest.approx(right, rel=1e-13)


@pytest.mark.parametrize(
    "text",
    [
        "E(n, l) = -Z^2/(2(n+l+1)^2)",
        r"E_{n,\ell} = -\frac{Z^2}{2N^2}, \qquad N = n+\ell+1",
        "-Z²/2N² where N = v + J + 1",
        "N = n_r + ℓ + 1; E = -ZZ/2NN",
    ],
)
def test_energies_in_two_variables(text):
    formula, n, ell = Formula(text, ("n", "l"), {"Z": 3}), np.arange(3)[:, None], np.arange(4)
    assert formula(n, ell) == pytest.approx(-4.5 / (n + ell + 1) ** 2)
    assert {"n", "l", "Z"} <= formula.names


def test_printed_back_with_every_sign():
    formula = Formula("−Zδe^(−δr)/(1 − y) where y = e^{−δr}", values={"Z": 1, "δ": "1/40", "unused": 2})
    main, parts = str(formula).split(" where ")
    assert main == "-Z*delta*exp(-delta*r)/(1 - y)"
    assert sorted(parts.split(", ")) == ["Z = 1", "delta = 1/40", "y = exp(-delta*r)"]
    assert (formula.constants, formula.parts) == ({"Z": 1, "delta": 0.025}, {"y": "e^{−δr}"})


def test_a_list_of_values():
    found = [(each.name, each.text) for each in statements("D_e=38267 cm-1,α=1/2; r_{ref} = 2 Å")]
    assert found == [("De", "38267 cm-1"), ("alpha", "1/2"), ("rref", "2 Å")]


#: ▸ marks the place that the refusal must point at.
REFUSED = {
    "unknown": [
        "a*r + ▸gamma",
        "-V0/(1 + exp((r - ▸R)/a))",
        "-▸Ze^2/r",
        "-Z*▸e^2/r",
        "b(r - ▸r_a)",
        "▸lambda r where l = 1, m = 2, d = 3",
        "▸sinh_p(r)",
        "a*▸r2",
        "hbar^2/(2▸m)",
        "▸eval(r)",
        "▸h/r",
        "▸k + sum_{k=0}^{2} r^k",
    ],
    "denominator": ["-Z^2/2▸(r+1)^2", "1/2▸br^2", "a/(r+1)▸(r+2)", "a/b ▸r", "a/sinh(r)▸cosh(r)"],
    "exponent": ["e^-r▸/a", "e^-a▸*r", "e^-a▸(r-1)", "(1+r)^1▸/2", "r^a▸(b+1)"],
    "argument of": ["sinh r▸/2", "√2▸r", "exp -a ▸r"],
    "times an exponential": ["▸re^(-r)", "▸De^{-2a(r-r_e)}", "2▸De^x where x = -r", "▸re^{ar}"],
    "lost its place": ["1 - ▸2e−2αr", "▸2e-2α(r - re)", "▸4e−2 ar", "▸0.5e−2αr", "5×▸10−3 r"],
    "only repeat": ["a − ▸− r"],
    "power of sinh": ["sinh^{-1}▸(r)"],
    "function or a product": ["V0*▸z(r) where z = 1/r"],
    "only at": ["z(r) - ▸z(re) where z(r) = 1/r"],
    "only a name": ["▸V + W = r", "▸De/V = r", "▸V^2 = r", "▸V*V = r", "▸= r"],
    "decimal mark": ["V = 0▸,5*r"],
    "one expression": ["y = a\nexp(-r)\n▸De(1 - y)^2", "r; ▸2r", "▸"],
    "uncertainty": ["4.7446▸(3)*r", "De/r^2 + a    ▸(12)"],
    "no operator": ["(1 - r)▸2"],
    "no ordinary number": ["▸1½r", "▸1e-99999999999 r"],
    "not arithmetic": ["os▸.exp(r)", "a▸.b", "▸__import__", "open(▸'made', 'w')", "r ▸< 2", "r ▸% 2"],
    "never closed": ["a*▸(r + 1"],
    "closes nothing": ["a*r▸)"],
    "should stand here": ["r +▸", "r*▸/a", "exp(r▸, 2)", "exp(▸)", "r = 2 ▸= a"],
    "absurd": ["r▸^1e9", "r*9▸^9^9"],
    "too large": ["r*▸exp(1000)", "r + a▸/(b - b)", "▸1e999"],
    "takes 4 arguments": ["▸P_n^a(r) where n = 1"],
    "not a real": ["r*▸sqrt(q)"],
    "defined twice": ["y where y = r, y = ▸2r"],
}


@pytest.mark.parametrize(("marked", "cause"), [(text, cause) for cause, texts in REFUSED.items() for text in texts])
def test_what_is_unclear_is_refused_at_its_place(marked, cause):
    with pytest.raises(ModelError, match=f"at character {marked.index('▸') + 1}: .*{cause}"):
        Formula(marked.replace("▸", ""), values=VALUES, mu=MU)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("r+" * 3000 + "r", "longer than"),
        ("r+" * 1000 + "r", "in a chain"),
        *((opening * 300 + "r" + ")" * 300, "nested") for opening in ("(", "exp(", "e^(", "-(", r"\frac{1}{")),
        *((opening * 500 + "r", "nested") for opening in ("-", "r^", "sinh ", "√", "e^", "sinh^")),
        ("r" * 3000, "unknown"),
        ("r" + "_{a" * 1000, "not arithmetic"),
        ("x where x = y + r, y = 2x", "circle"),
        ("r where r = 2", "two meanings"),
        ("hbar*r", "reduced mass"),
    ],
    ids=lambda each: each[:12],
)
def test_absurd_input_gets_one_short_line(text, cause):
    with pytest.raises(ModelError, match=f"{cause}|power of sinh") as error:
        Formula(text)
    assert len(str(error.value)) < 300
    assert "\n" not in str(error.value)


def test_any_jumble_is_read_back_or_refused():
    pieces = [*"rab12e+-*/^()(){}[],;=_. \n²⁻ₑ½√α'\\", "exp", "sinh", r"\frac", r"\sqrt", r"\over ", r"\rm ", "where"]
    rng, read = random.Random(1), 0
    for _ in range(6000):
        text = "".join(rng.choices(pieces, [8] * 3 + [1] * (len(pieces) - 3), k=rng.randint(1, 9)))
        try:
            formula = Formula(text, values={"a": 0.6, "b": -2, "e": 1.5})
        except ModelError:
            continue
        read += 1
        np.testing.assert_array_equal(Formula(str(formula))([0, R]), formula([0, R]), text)
        formula(mpmath.mpf(R), ctx=mpmath.mp)
    assert read > 500


def _grown(parts):
    pairs = st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "**"]), parts).map("({0[0]}){0[1]}({0[2]})".format)
    calls = st.tuples(st.sampled_from(["-", "exp", "sqrt", "tanh", "cosh", "log"]), parts).map("{0[0]}({0[1]})".format)
    return pairs | calls


@settings(max_examples=200)
@given(st.recursive(st.sampled_from(["r", "a", "re", "b", "1.", "2.", "0.25"]), _grown, max_leaves=8))
def test_agrees_with_python_and_reads_back(text):
    values = {"a": 0.6, "re": 0.74, "b": -1.7}
    try:
        right = eval(text, vars(math) | values | {"r": R})
        formula = Formula(text, values=values)
    except (ArithmeticError, TypeError, ValueError):
        return
    if not re.search(r"\*\*", text) or (isinstance(right, float) and not math.isnan(formula(R))):
        assert formula(R) == pytest.approx(right, rel=1e-9, abs=1e-12)
    np.testing.assert_array_equal(Formula(str(formula))(R), formula(R))


@pytest.mark.parametrize(
    "text",
    [
        "exp(r)/(exp(r) - 1)^2",
        "exp(2r)/(2 + 3exp(r))^2",
        "exp(2r)*(5 + 7exp(2r))^-1",
        "exp(-2r)/exp(-r)^2",
        "sinh(r)^2/(9cosh(r)^2)",
        "(cosh(r) - 1)/sinh(r)^2 + csch(r)^2",
        "1/(1.0 - exp(-r))",
        "1/(-1 + exp(r))",
        "1/(exp(r) + q)",
        "1/(1 + q exp(-r))",
        "1/(2.5exp(r) - 2.5)",
        "log(cosh(r) + 1)/sqrt(1 + exp(-r))",
    ],
)
def test_no_overflow_at_large_r_and_no_cancellation_at_small(text):
    r = np.concatenate([np.geomspace(1e-12, 1e6, 37), np.linspace(353, 356, 13), [365, 372, 709, 710, 744]])
    ctx = mpmath.MPContext()
    ctx.dps = 60
    python = re.sub(r"(?:(?<=\d)|(?<=q ))(?=[a-z])", "*", text).replace("^", "**")
    functions = {name: getattr(ctx, name) for name in ("exp", "sinh", "cosh", "csch", "log", "sqrt")}
    right = [float(eval(python, functions | {"r": ctx.mpf(each), "q": -1})) for each in r]
    assert Formula(text, values={"q": -1})(r) == pytest.approx(right, rel=1e-12, abs=1e-290)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("2 - exp(-exp(exp(r)))", 2),
        ("exp(exp(exp(exp(r))))", math.inf),
        ("r^r^r^r", math.inf),
        ("1 - 2^(-2^(2^r))", 1),
        ("tanh(sinh(cosh(r)))", 1),
        ("((r^1000)^1000)^-1000", 0),
        ("-r^-0.1", 0),
        ("sqrt(r^2 + r) - r", 0.5),
        ("exp(r^2)/(exp(r^2) + 1)", 1),
        ("log(r)", math.inf),
        ("1e-40 - 1/r", 1e-40),
        ("-r", "falls without end"),
        ("-1/log(r)", "never settles"),
        ("cos(r)", "never settles"),
        ("sin(exp(exp(r)))", "no real value"),
        ("exp(sqrt(1 - exp(r)))", "no real value"),
        ("1/(r - r)", "no real value"),
    ],
)
def test_the_limit_of_any_formula_is_found_or_refused(text, limit):
    def find():
        formula = Formula(text)
        return value_at_infinity(lambda r, ctx: formula(r, ctx=ctx))

    if isinstance(limit, str):
        with pytest.raises(ModelError, match=limit):
            find()
    else:
        assert find() == limit


def test_an_unknown_name_comes_with_its_refusal():
    with pytest.raises(
        UnknownName, match=r"give its value with De=… in parameters, or write \* in a product"
    ) as caught:
        Formula("D_e/r")
    assert caught.value.name == "De"


@pytest.mark.parametrize(
    ("text", "value", "slips"),
    [
        ("2.5e-3r", 0.005, 1),
        ("2e-2(r + 1)", 0.06, 1),
        ("2e-3α where α = r", 0.004, 1),
        ("3 - - r", 5, 1),
        ("3 -\n+ r", 1, 1),
        ("3 - -r + 1e-3r", 5.002, 0),
    ],
)
def test_plain_arithmetic_keeps_its_reading_with_a_warning(text, value, slips):
    assert (Formula(text)(np.array([2.0]))[0], len(possible_slips(text))) == (pytest.approx(value), slips)
