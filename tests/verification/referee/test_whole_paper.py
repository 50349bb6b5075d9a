"""What a paper prints besides its levels, and one file for all of it. The formulas are from textbooks."""

import json
import math
import warnings
from pathlib import Path

import numpy as np
import pytest

from analytic import Formula
from analytic.minimum import minimum_of
from numerical import solve
from tests.support import CASES, rows, shared
from verification import InputError, InputWarning, levels, molecule, sweep, verify

FEW = {"units": "atomic", "n": [0, 1], "ell": [0, 1]}
OSCILLATOR = {"V": "r^2/2", **FEW}
COULOMB = {"V": "-1/r", "E": "-1/(2N^2), N = n+l+1", **FEW}
HULTHEN = {"V": "-d/(exp(d r)-1)", "parameters": "d=0.05", "units": "atomic"}
R = r"\sqrt{(2/N)^3 \frac{n!}{2N (n+2l+1)!}} e^{-r/N} (2r/N)^l L_n^{2l+1}(2r/N)"

pytestmark = pytest.mark.filterwarnings("ignore:the tolerance of")


def judged(**keywords):
    result = verify(**keywords)
    return result.passed, result.summary(), " ".join(repr(result).split())


@pytest.mark.parametrize(
    ("E", "zero"),
    [("2n + l + 3/2", "potential"), ("2n + l", "ground"), ("2n + l + 1", None), ("2n + l + 1/1000", None)],
)
def test_the_ground_level_is_a_zero_and_no_other_constant_is(E, zero):
    passed, summary, _ = judged(**OSCILLATOR, E=E)
    assert (passed, summary["algebra"]["zero"]) == (zero is not None, zero or "potential")


def test_another_zero_has_its_own_value_at_each_parameter():
    E = "-(sqrt(2De) - n - 1/2)^2/2"
    found = sweep(potential="morse", re=9, alpha=1, units="atomic", E=E, vary="De=20,50", n=0, ell=0).table()
    assert found["closed_form"] == pytest.approx([(2 * De) ** 0.5 / 2 - 1 / 8 for De in (20, 50)])


@pytest.mark.parametrize(
    ("paper", "right"),
    [
        ({**OSCILLATOR, "E": "2n + |m| + 1", "dimension": 2}, True),
        ({**OSCILLATOR, "E": "2n + l + 1", "dimension": 2}, True),
        ({**OSCILLATOR, "E": "2n + 2|m| + 1", "dimension": 2}, False),
        ({**COULOMB, "E": "-1/(2(n + l + D/2)^2)", "dimension": 5}, False),
        ({**HULTHEN, **FEW, "E": "-(1/k - k d/2)^2/2, k = n + l + D/2", "dimension": 5}, False),
        ({**HULTHEN, **FEW, "E": "-(1/k - k d/2)^2/2, k = n + l + (D - 1)/2", "dimension": 5}, None),
        ({**COULOMB, "E": "-1/(2(n + l)^2), n = 1, 2, ..."}, True),
        ({**COULOMB, "E": "-1/(2(n + l)^2), n = 0, 1, ..."}, False),
        ({**COULOMB, "E": "-1/2", "n": None, "ell": None}, True),
    ],
)
def test_dimensions_and_ranges(paper, right):
    assert judged(**paper)[1]["algebra"]["passed"] is right


def test_a_formula_without_l_or_a_stand_in_speaks_of_l_zero():
    found = verify(potential="hulthen", parameters="Z=1,delta=0.05", units="atomic", E="-(1/n - n delta/2)^2/2")
    assert (found.passed, set(found.table()["l"])) == (True, {0})


@pytest.mark.parametrize(
    ("V", "warns"),
    [("-exp(-mu r)/r", True), ("mu r - 1/r", True), ("mu r^2/2", False), ("1/(2mu r^2) - 1/r", False)],
)
def test_a_mass_that_stands_as_none_would_is_questioned(V, warns):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        molecule(V=V, mu=0.1, units="atomic")
    assert any("as no mass would" in str(each.message) for each in caught) is warns


@pytest.mark.parametrize(("V", "r"), [("-exp(-r/20) cos(r/20)/r", None), ("6exp(14(1 - r)) - 14/r^6", 1)])
def test_a_ripple_is_no_bottom_but_a_well_behind_a_wall_is(V, r):
    minimum = minimum_of(Formula(V))
    assert (minimum and minimum.r) == pytest.approx(r)


@pytest.mark.parametrize(("third", "order"), [(1, 3), (-1, 2)])
def test_a_series_is_right_to_some_order(third, order):
    E = f"-1/(2n^2) + d - d^2 (3n^2 - L)/4 + d^3 n^2 (5n^2 + {third} - 3L)/12, L = l(l+1)"
    paper = {**FEW, "V": "-exp(-d r)/r", "parameters": "d=0.01", "E": E}
    passed, summary, _ = judged(**paper, series_in="d")
    assert (passed, summary["algebra"]["order"], summary["algebra"]["n_counts_from"]) == (order == 3, order, "l + 1")
    if not passed:
        assert summary["algebra"]["wrong_term"] == pytest.approx(
            {"n": 0, "l": 0, "printed": 1 / 3, "right": 1 / 2}, 1e-3
        )
    assert "--series-in" in judged(**paper | {"E": E.replace("n^2", "(n+l+1)^2")})[2]


@pytest.mark.parametrize(
    ("psi", "passed", "normalised", "said"),
    [
        (R, True, True, "as R(r)"),
        (f"r {R}", True, True, "as u(r)"),
        (R.replace("2N (", "N ("), True, False, "is 2, and not 1"),
        (r"C_{nl} r^{l+1} e^{-k r} {}_1F_1(-n; 2l+2; 2kr), k = \sqrt{-2E_{nl}}", True, None, "left open"),
        (r"\sqrt{\frac{4 n!}{N^4 [(N+l)!]^3}} e^{-r/N} (2r/N)^l L_{N+l}^{2l+1}(2r/N)", True, True, "older books"),
        (R.replace("L_n^{2l+1}", "L_n^{2l+2}"), False, None, "n = 1, ℓ = 0, the first level that fails"),
        ("r^l exp(-r/k) L_{n+1}^{2l+1}(2r/k), k = N + 1", False, None, "has 1 node in place of 0"),
        ("r^l exp(r/N) L_n^{2l+1}(2r/N)", False, None, "does not solve"),
    ],
)
def test_a_wavefunction(psi, passed, normalised, said):
    right, summary, text = judged(**COULOMB, psi=psi)
    assert (summary["wavefunction"]["passed"], summary["wavefunction"]["normalised"]) == (passed, normalised)
    assert (right, said in text) == (passed and normalised is not False, True)


def test_a_forgotten_parameter_is_no_open_constant():
    with pytest.raises(ValueError, match="'B' is unknown"):
        verify(**COULOMB, psi="r exp(-B r)")


def test_the_overlap_is_that_of_the_closed_forms_own_wavefunction():
    fm, mu = CASES["H2"]
    result, r = verify("H2", n=[0, 6], ell=0, overlaps=True), np.linspace(0.1, 4, 2001)
    exact = solve(fm, mu, n=[0, 6], ell=0, wavefunctions=True).wavefunctions
    overlaps = np.array([exact(n, 0, r) @ fm.wavefunction(n, 0, mu, r) * (r[1] - r[0]) for n in (0, 6)])
    assert result.table()["infidelity"] == pytest.approx(1 - overlaps**2, rel=1e-4)
    assert "overlaps" in result.figures


LADDER = {"V": "r^2/2", "E": "2n + l + 3/2", "units": "atomic", "max_energy": 6}
Z = "exp(-β(l + 3/2))/(1 - exp(-2β))"


@pytest.mark.parametrize(
    ("formula", "ell", "failing", "zero"),
    [
        (Z, 2, None, "potential"),
        (Z.replace("l +", "2l +"), 2, 2, None),
        (Z.replace("l +", "2l +"), None, 1, None),
        ("1/(1 - exp(-2/k_B T))", 0, None, "ground"),
        (r"\sum_{v=0}^{7} e^{-E_v/kT}", 1, None, "potential"),
    ],
)
def test_Z_at_each_l_and_from_each_zero(formula, ell, failing, zero):
    found = verify(**LADDER, Z=formula, ell=ell).summary()["Z"]
    assert (None if found["passed"] else found["l"]) == failing
    assert zero in (None, found["zero"])


def test_each_function_is_held_against_the_papers_own_Z():
    paper = {**LADDER, "ell": 0, "Z": "exp(-3β/2)/(2β)", "F": r"-k_B T \ln Z(T)", "S": "k_B ln Z + U/T"}
    passed, summary, text = judged(**paper, U="3/2 + 1/β", C="C_V/k_B = (β/sinh(β))^2")
    assert [summary[name]["passed"] for name in "ZUCSF"] == [True, True, False, True, True]
    assert summary["C"]["first_failure"] == pytest.approx(
        {"l": 0, "kT": 1, "right_per_k": 1, "printed_per_k": math.sinh(1) ** -2}
    )
    assert (passed, "It does follow from the direct sum" in text) == (False, True)


SOURCE = r"""\documentclass{article}
\newcommand{\be}{\begin{equation}} \def\ee{\end{equation}}
\newcommand{\half}{\frac{1}{2}} \newcommand{\sq}[1]{\left(#1\right)^2}
\begin{document}
\be V(r) = -\frac{Z\delta e^{-\delta r}}{1 - e^{-\delta r}}, \label{eq:V} \ee % the Hulthén potential
\begin{eqnarray}
\frac{1}{r^2} &\approx& \frac{\delta^2 e^{-\delta r}}{\sq{1 - e^{-\delta r}}}, \label{eq:stand-in} \\
E_{n\ell} &=& -\half \Big(\frac{Z}{N} \nonumber \\ && - \frac{N\delta}{2}\Big)^2, \label{eq:E} \\
N &=& n + \ell + 1, \qquad n = 0, 1, \ldots \label{eq:N}
\end{eqnarray}
\input{results}
\end{document}"""
RESULTS = r"""\be u(s) = \mathcal{N}_{n\ell} s^{\epsilon} (1-s)^{\ell + 1} P_n^{(2\epsilon, 2\ell)}(1 - 2s),
\quad \epsilon = \sqrt{-2E_{n\ell}}/\delta, \quad s = e^{-\delta r}. \label{eq:u} \ee
\begin{table}\caption{Energies. They are in a.u.}\label{tab:E}\begin{tabular}{ccc}
State & $-E$ & $S_r$ \\ 1s & 0.4050 & 9.1 \\ 2p & 0.0450 & 7.7 \\ \end{tabular}\end{table}
\begin{table}\label{tab:words}\begin{tabular}{cc} a & b \\ \end{tabular}\end{table}"""
TOML = """source = "paper.tex"\nunits = "atomic"\nV = "eq:V"\ncentrifugal = "eq:stand-in"\nE = ["eq:E", "eq:N"]
psi = "eq:u"\ntables = ["tab:E", "tab:words", {table = "t.txt", set = {delta = 0.1}}]\n[set]\nZ = 1\ndelta = 0.2\n"""


@pytest.fixture
def paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "paper.tex": SOURCE,
        "results.tex": RESULTS,
        "paper.toml": TOML,
        "t.txt": "n l E\n0 0 -0.45125\n1 0 -0.09000",
    }
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")


@pytest.mark.usefixtures("paper", "undrawn")
def test_one_file_gives_a_verdict_on_each_formula_and_table(run):
    summary = json.loads(run("verify paper.toml --out page --format json", status=1).out)
    assert [each["passed"] for each in summary["tables"]] == [True, None, False]
    assert "S_r" in summary["tables"][0]["not_judged"][0]
    items = rows(Path("page/verdicts.csv").read_text(encoding="utf-8"))
    assert [(row["label"], row["verdict"]) for row in items[1:]] == [
        ("eq:stand-in", "right"),
        ("eq:E, eq:N", "right"),
        ("eq:u", "WRONG"),
        ("tab:E", "right"),
        ("tab:words", "not judged"),
        ("t.txt", "WRONG"),
    ]
    assert "n = 1, ℓ = 0 on line 3 reads -0.09, where the closed form gives -0.08" in items[-1]["finding"]
    assert "item by item" in Path("page/report.html").read_text(encoding="utf-8")


@pytest.mark.usefixtures("paper")
def test_other_commands_take_the_same_file():
    with pytest.warns(InputWarning, match="changes nothing"):
        assert levels("paper.toml", n=0, ell=0, centrifugal="eq:stand-in").energy == pytest.approx([-0.405])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"eq:u"', '"eq:psi"', "no equation with the label 'eq:psi'; the nearest are eq:u"),
        ('"tab:E"', '"tab:F"', "no table with the label"),
        ('"t.txt"', '"u.txt"', "cannot read u.txt"),
        ('"tab:E"', "3", "give entries such as"),
        ('psi = "eq:u"', "Z = 1", r"goes under \[set\]"),
    ],
)
@pytest.mark.usefixtures("paper")
def test_what_the_file_names_must_be_there(old, new, cause):
    Path("paper.toml").write_text(TOML.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        verify("paper.toml")


def test_the_audited_paper_goes_through_unedited(run):
    Path("paper.toml").write_text(
        f"source = '{shared('paper/paper.tex')}'\nname = 'H2'\nalpha = 1.711487215\nconstants = 'tab:1'\nV = 'a1'\n"
        "centrifugal = ['a10', 'a12']\ninverse_r = ['a11', 'a13']\nE = 'a23'\nZ = 'a24'\n"
        "psi = ['a22', 'a15', 'x = 2 sqrt(gamma) exp(-alpha r)']\ntables = ['tab:2', 'tab:3', 'tab:4']\n"
    )
    found = json.loads(run("verify paper.toml --l 0:1 --format json", status=1).out)
    assert [found[key]["passed"] for key in ("algebra", "stand_in", "wavefunction", "Z")] == [True] * 4
    assert [(each["passed"], len(each["columns"])) for each in found["tables"]] == [(False, 1), (True, 3), (True, 3)]
    assert "n = 4, ℓ = 0 for H2 on line 697" in found["tables"][0]["first_failure"]
