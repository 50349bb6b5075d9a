"""No paper gets a false verdict: the stand-ins, the conventions, and formulas that never end."""

import json
import re
from pathlib import Path

import pytest

from reports.calibrations import verdicts as calibration
from verification import InputError, compare, levels, molecule, verify

HULTHEN = {"V": "-d/(exp(d r)-1)", "parameters": "d=0.12", "units": "atomic"}
GREENE_ALDRICH = "d^2 exp(d r)/(exp(d r)-1)^2"
MORSE = {"V": "De(1-exp(-a(r-re)))^2", "De": 0.3, "re": 0.8, "mu": 0.6}
PEKERIS = "(A0+A1 y+A2 y^2)/re^2, y=exp(-a(r-re)), x=a re, A0=1-3/x+3/x^2, A1=4/x-6/x^2, A2=3/x^2-1/x"
LADDER = "De+g A0-K a^2((2De-g A1)/(2a sqrt(K(De+g A2)))-n-1/2)^2, g=K l(l+1)/re^2, K=hbar^2/(2mu)"
PAPER = Path(__file__).parents[5] / "shared" / "paper" / "paper.tex"


def judged(*, n=None, ell=None, **keywords):
    result = verify(molecule(**keywords), n=n, ell=ell)
    return result.passed, result.summary(), " ".join(repr(result).split())


def hulthen(N):
    return f"-(1/k - k d/2)^2/2, k = {N}"


def test_a_slip_in_a_stand_in_fails_although_the_algebra_holds(run):
    slipped = PEKERIS.replace("3/x^2-1/x", "3/x^2+1/x")
    words = f'verify --V "{MORSE["V"]}" --De 0.3 --re 0.8 --mu 0.6 --set a=2.5 --E "{LADDER}" --centrifugal "{slipped}"'
    summary = json.loads(run(f"{words} --format json", status=1).out)
    assert (summary["algebra"]["passed"], summary["stand_in"]["passed"]) == (True, False)
    text = " ".join(summary["verdict"])
    assert "Right" not in text
    assert f"it is {(1 + 2 / 2) / 0.8**2:g}, where 1/r² is {1 / 0.8**2:g}" in text  # the slip adds 2/(a re)


@pytest.mark.parametrize(
    ("stand_in", "where", "r", "order"),
    [
        ({"centrifugal": PEKERIS}, "minimum", 0.8, 2),
        ({"centrifugal": "1/re^2"}, "minimum", 0.8, 0),
        ({"centrifugal": "exp(2-2r/re)/re^2"}, "minimum", 0.8, 1),
        ({"centrifugal": "0.3906+0.7813y+0.3906y^2, y=exp(-a(r-re))"}, "minimum", 0.8, 2),
        ({"centrifugal": "a^2 exp(a r)/(exp(a r)-1)^2"}, "origin", 0, 2),
        ({"centrifugal": "a^2 (1/12+exp(a r)/(exp(a r)-1)^2)"}, "origin", 0, 4),
        ({"centrifugal": "a^2/(1-exp(-a r))^2"}, "origin", 0, 1),
        ({"centrifugal": "exp(2-2r/1.1)/1.1^2"}, "expansion point", 1.1, 1),
        ({"centrifugal": "a^2 exp(a r)/(exp(a r)-1)^2/2"}, None, None, None),
        ({"centrifugal": "exp(2-2r/1.1)/1.2"}, None, None, None),  # it crosses 1/r² twice, and touches it nowhere
        ({"approximate_V": "De a^2 (r-re)^2"}, "minimum", 0.8, 2),
        ({"approximate_V": "De(1-exp(-a(r-re)))^2 + exp(-2a r)/100"}, None, None, None),
    ],
)
def test_where_and_to_what_order_a_stand_in_agrees(stand_in, where, r, order):
    passed, summary, _ = judged(**MORSE, parameters="a=2.5", **stand_in, n=0, ell=0)
    (found,) = summary["stand_in"]["each"]
    assert (passed, found["where"], found["order"]) == (where is not None, where, order)
    assert found["r_angstrom"] == pytest.approx(r)


def test_a_ladder_of_the_whole_line_is_wrong_for_a_radial_problem():
    well = {"V": "-10/cosh(r/2)^2", "units": "atomic"}
    passed, summary, text = judged(**well, E="-(sqrt(80.25) - 1/2 - n)^2/8")
    assert not passed
    assert summary["algebra"]["first_failure"]["solver"] == pytest.approx(-((80.25**0.5 - 1.5) ** 2) / 8)
    assert "whole line" in text
    assert judged(**well, E="-(sqrt(80.25) - 3/2 - 2n)^2/8")[0]


@pytest.mark.parametrize(("constant", "right"), [(3, True), (6, False)])
def test_a_formula_that_is_wrong_by_a_constant(constant, right):
    passed, summary, text = judged(
        V="a r - b/r",
        approximate_V="3a/d - (b + 3a/d^2)/r + a/(d^3 r^2)",
        centrifugal="1/r^2",
        E=f"{constant}a/d - 2(b + 3a/d^2)^2/(2n + 1 + sqrt((2l + 1)^2 + 8a/d^3))^2",
        parameters="a=0.2, b=1.2, d=0.25",
        units="atomic",
        max_energy=1,
    )
    assert (passed, summary["algebra"]["passed"], "off by the same 2.4." in text) == (right, right, not right)
    assert "at r = 4, to order 2" in text


@pytest.mark.parametrize("given", [{}, {"inverse_r": "1/r ≈ 2a exp(-a r)/(1 - exp(-2a r))"}])
@pytest.mark.parametrize("V", [{"V": "-Z exp(-a r)/r"}, {"potential": "yukawa"}])
def test_1_over_r_may_be_replaced_in_V_too(V, given):
    paper = {**V, **given, "centrifugal": "4a^2 exp(-2a r)/(1-exp(-2a r))^2", "units": "atomic"}
    paper["parameters"] = "Z=1.4, a=0.1" + (", delta=a" if "potential" in V else "")
    assert judged(**paper, E="-(a^2/2)(Z/(a k) - k)^2, k = n+l+1")[0]
    assert not judged(**paper, E="-(a^2/2)(Z/(a k) + k)^2, k = n+l+1")[0]


def test_every_r_outside_an_exponential_is_replaced():
    """With Pekeris's own coefficients, Frost and Musulin's potential gives the built-in closed form."""
    well = {"De": 0.4, "re": 0.8, "alpha": 2.0, "mu": 0.6}
    inverse_r = "(B0/y + B1 + B2 y)/re, y=exp(-alpha(r-re)), x=alpha re, B0=1/x^2-1/(2x), B1=1-2/x^2, B2=1/x^2+1/(2x)"
    typed = levels(molecule(**well, inverse_r=inverse_r), ell=0)
    assert typed.energy == pytest.approx(levels(molecule(**well), method="pekeris", ell=0).energy, abs=1e-9)
    with pytest.raises(InputError, match="nothing to replace"):
        levels(molecule(**well, potential="morse", inverse_r=inverse_r))


def test_1_over_r_squared_in_V_may_take_the_centrifugal_stand_in():
    paper = {**HULTHEN, "V": "1/r^2 - 2exp(-d r)/r", "centrifugal": GREENE_ALDRICH, "inverse_r": "d/(1-exp(-d r))"}
    passed, summary, _ = judged(**paper, E="-(2/k - k d/2)^2/2, k = n + 1/2 + sqrt((l + 1/2)^2 + 2)")
    assert passed
    assert "same stand-in" in summary["algebra"]["note"]


@pytest.mark.parametrize(
    ("N", "counting"),
    [("n + l + 1", "0"), ("n + l", "1"), ("n", "l + 1"), ("v + l", None), ("n + 2l", None), ("n + l + 2", None)],
)
def test_the_counting_of_n_is_found_and_excuses_no_slip(N, counting):
    passed, summary, text = judged(**HULTHEN, centrifugal=GREENE_ALDRICH, E=hulthen(N))
    assert passed is (counting is not None)
    if passed:
        assert (summary["algebra"]["n_counts_from"], summary["algebra"]["levels"]) == (counting, 10)
        assert ("n counts from" in text) is (counting != "0")


def test_compare_and_check_count_a_typed_n_as_verify_does(run):
    paper = molecule(**HULTHEN, centrifugal=GREENE_ALDRICH, E=hulthen("n"))
    plain = molecule(**HULTHEN, centrifugal=GREENE_ALDRICH, E=hulthen("n + l + 1"))
    assert repr(compare(paper)) == repr(compare(plain))
    Path("table.txt").write_text("State E\n2p -0.0722000\n3p -0.0117556\n")
    words = f'--V="{HULTHEN["V"]}" --set d=0.12 --units atomic --centrifugal "{GREENE_ALDRICH}" --E="{hulthen("n")}"'
    assert run(f"check table.txt {words} --format csv").out.count("closed form") == 2


@pytest.mark.parametrize(
    ("hbar_c", "half", "right"),
    [(1973.29, 0.5, True), (1973, 0.5, True), (1973.92, 0.5, False), (1973.29, 0.50001, False)],
)
def test_a_papers_own_constants_are_found_and_excuse_no_slip(hbar_c, half, right):
    E = f"De-De^2 re^2/K/(n+{half}+sqrt((l+1/2)^2+De re^2/K))^2, K={hbar_c}^2/(2*0.88*931.494028e6)"
    passed, summary, _ = judged(potential="kratzer", De=2.5, re=1.6, mu=0.88, max_energy=0.3, centrifugal="1/r^2", E=E)
    assert passed is right
    if right:
        change = (hbar_c / 1973.269804593) ** 2 * 931.49410372 / 931.494028 - 1
        assert summary["algebra"]["hbar2_over_2mu_change"] == pytest.approx(change, abs=2e-9)


def test_no_constant_is_excused_where_hbar_is_1():
    assert not judged(V="r^2/2", units="atomic", max_energy=5, E="1.00001(2n + l + 3/2)")[0]


@pytest.mark.parametrize(
    ("given", "mu", "dimension"),
    [
        ({"mu": 2, "dimension": 5}, 2, 5),
        ({"parameters": "m=2", "dimension": 4}, 2, 4),
        ({"parameters": "N=5"}, 1, 5),
        ({"parameters": "N=5", "dimension": 5}, 1, 5),
    ],
)
def test_m_may_be_the_mass_and_N_the_dimension(given, mu, dimension):
    passed, summary, _ = judged(V="-1/r", E="-m/(2(n + l + (N-1)/2)^2)", units="atomic", **given, n=[0, 1], ell=[0, 1])
    assert (passed, summary["algebra"]["passed"]) == (True, True)
    assert (summary["inputs"]["mu"], summary["inputs"]["dimension"]) == (mu, dimension)


@pytest.mark.parametrize(
    "doubtful", [{"E": "-1/(2N^2)", "dimension": 4}, {"E": "-1/(2(n+N)^2)"}, {"E": "-mu/(2(n+m)^2)"}, {"V": "-1/r^m"}]
)
def test_a_symbol_that_may_be_something_else_is_asked_about(doubtful):
    with pytest.raises(ValueError, match=r"is unknown|two dimensions"):
        molecule(**{"V": "-1/r", "units": "atomic"} | doubtful)


def test_a_formula_without_ell_is_judged_at_ell_0():
    passed, summary, text = judged(**HULTHEN, E=hulthen("n + 1"))
    assert (passed, summary["algebra"]["levels"], "Right at ℓ = 0" in text) == (True, 4, True)
    assert not judged(**HULTHEN, E=hulthen("n + 1.1"))[0]


def test_a_formula_that_falls_with_ell_is_wrong():
    passed, summary, text = judged(**HULTHEN, centrifugal=GREENE_ALDRICH, E=f"-l - {hulthen('n + 1')[1:]}")
    assert (passed, summary["algebra"]["first_failure"]["l"], "without end" in text) == (False, 1, True)


def test_n_and_ell_choose_the_levels_that_are_judged(run):
    paper = {**HULTHEN, "centrifugal": GREENE_ALDRICH, "E": f"n l/1000 {hulthen('n + l + 1')}"}
    assert [judged(**paper, **chosen)[0] for chosen in ({}, {"n": 0}, {"ell": 0}, {"n": 1, "ell": 1})] == [0, 1, 1, 0]
    whole = verify("H2").levels
    table = run("verify H2 --n 2,4 --l 3 --format csv").out.splitlines()[1:]
    errors = whole.error_cm1[(whole.ell == 3) & ((whole.n == 2) | (whole.n == 4))]
    assert [float(row.split(",")[4]) for row in table] == pytest.approx(errors.tolist(), abs=1e-5)
    assert "none of the chosen" in run("verify H2 --l 90", status=2).err


@pytest.mark.skipif(not PAPER.exists(), reason="the paper's source is not distributed")
def test_the_audited_paper_from_its_source():
    blocks = [each[0] for each in re.finditer(r"\\begin\{(equation|align)\}.*?\\end\{\1\}", PAPER.read_text(), re.S)]
    labels = {"V": "a1", "centrifugal": "a1[02]", "inverse_r": "a1[13]", "E": "a23"}
    pasted = {
        key: "\n".join(each for each in blocks if re.search(rf"label\{{{label}\}}", each))
        for key, label in labels.items()
    }
    passed, summary, _ = judged(**pasted, De=4.7446, re=0.7416, alpha=1.711487215, mu=0.50391)
    assert (passed, summary["algebra"]["passed"], summary["levels"]["closed_form"]) == (True, True, 218)


@pytest.mark.parametrize("seed", range(12))
def test_a_sample_of_the_calibration(seed):
    trial = calibration.draw(seed)
    assert calibration.verdict(trial) == ("WRONG" if seed % 2 else "Right"), trial


def test_nothing_is_claimed_of_rotation_that_was_not_judged(run):
    still, rotating = (run(f"verify H2 --potential morse --n 0:2 --l {ell}").out for ell in ("0", "0:2"))
    assert "comes from approximating 1/r²" in rotating
    assert "comes from approximating 1/r²" not in still
    assert "No range goes past the levels that are judged" in still
