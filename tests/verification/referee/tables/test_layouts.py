"""Tables laid out as papers print them. The levels come from the textbook formulas written out here."""

import json

import pytest

from tests.support import KINETIC
from verification import check, molecule

HULTHEN = "--potential hulthen --set Z=1 --units atomic"
#: Hulthén's 2p, 3p and 3d for Z = 1, from pyslise 3.2.2 at a tolerance of 1e-11.
EXACT = {
    0.025: (-0.11276046556, -0.043706891586, -0.043603050099),
    0.1: (-0.079179439105, -0.016053726639, -0.014484226905),
}
STATES = {"2p": (0, 1), "3p": (1, 1), "3d": (0, 2)}
MOLECULES = {"H2": (4.7446, 0.7416, 1.9425, 0.50391), "LiH": (2.515287, 1.5956, 1.128, 0.8801221)}
CONSTANTS = "molecule,De,re,alpha,mu\n" + "".join(f"{k},{','.join(map(str, v))}\n" for k, v in MOLECULES.items())
MORSE = "--potential morse --De 4.7446 --re 0.7416 --alpha 1.9425 --mu 0.50391"


def hulthen(n, ell, delta, d0=0):
    """−E by Greene and Aldrich's approximation; d0 = 1/12 gives the improved one."""
    N = n + ell + 1
    return f"{(1 / N - N * delta / 2) ** 2 / 2 - ell * (ell + 1) * delta**2 * d0 / 2:.7f}"


def morse(n, name="H2", depth=1.0, reach=1.0, kinetic=1.0, digits=6):
    De, _, alpha, mu = MOLECULES[name]
    return f"{-(((De * depth) ** 0.5 - alpha * reach * (kinetic * KINETIC / mu) ** 0.5 * (n + 0.5)) ** 2):.{digits}f}"


def lines(*rows, mark=" "):
    return "".join((row if isinstance(row, str) else mark.join(map(str, row))) + "\n" for row in rows)


@pytest.fixture
def checked(run, tmp_path):
    def call(text, options, status=0, constants=CONSTANTS):
        (tmp_path / "t.txt").write_text(text, encoding="utf-8")
        (tmp_path / "c.csv").write_text(constants, encoding="utf-8")
        result = run(f"check t.txt {options} --format json", status=status)
        return (json.loads(result.out) if result.out else None), result.err

    return call


def each_level(write):
    return [write(label, n, ell, d) for label, (n, ell) in STATES.items() for d in EXACT]


def across(n, ell):
    return [hulthen(n, ell, d) for d in EXACT]


def down(d):
    return [hulthen(*state, d) for state in STATES.values()]


HULTHEN_LAYOUTS = {
    "labels, as above": lines("State δ −E", *each_level(lambda s, n, j, d: [s] * (d < 0.1) + [d, hulthen(n, j, d)])),
    "principal n": lines("n l delta E", *each_level(lambda _, n, j, d: [n + j + 1, j, d, hulthen(n, j, d)])),
    "pairs": lines("(n, ℓ) δ E(n, ℓ)", *each_level(lambda _, n, j, d: [f"({n}, {j})", d, hulthen(n, j, d)])),
    "pairs in a CSV file": lines("(l,n),δ,E", *each_level(lambda _, n, j, d: f"({j},{n}),{d},{hulthen(n, j, d)}")),
    "another name": lines("nl α E", *each_level(lambda s, n, j, d: [s, d, hulthen(n, j, d)])),
    "a reciprocal": lines("state 1/δ E", *each_level(lambda s, n, j, d: [s, round(1 / d), hulthen(n, j, d)])),
    "a column for each value": lines("n l δ = 0.025 δ = 0.1", *([*s, *across(*s)] for s in STATES.values())),
    "a row of values": lines("n,l,δ,", ",,0.025,0.1", *([*s, *across(*s)] for s in STATES.values()), mark=","),
    "a corner": lines("State/δ 0.025 0.1", *([label, *across(*s)] for label, s in STATES.items())),
    "a column for each state": lines("δ 2p 3p 3d", *([d, *down(d)] for d in EXACT)),
    "subscripts": lines("δ;E_{0,1};E_{1,1};E_{0,2}", *([d, *down(d)] for d in EXACT), mark=";"),
    "captions": lines("State E", *(row for d in EXACT for row in (f"δ = {d}", *zip(STATES, down(d), strict=True)))),
    "side by side": lines(
        "State δ E State δ E",
        ["2p", 0.025, hulthen(0, 1, 0.025), "3p", 0.1, hulthen(1, 1, 0.1)],
        ["2p", 0.1, hulthen(0, 1, 0.1), "3d", 0.025, hulthen(0, 2, 0.025)],
        ["3p", 0.025, hulthen(1, 1, 0.025), "3d", 0.1, hulthen(0, 2, 0.1)],
    ),
    "latex": lines(
        r"\begin{table}\caption{Energies for $Z=1$ and 2 values of $\delta$.}\begin{tabular}{lcc}\toprule",
        r" & \multicolumn{2}{c}{$-E_{n\ell}$} \\ \cmidrule(lr){2-3}",
        r"State & $\delta=0.025$ & $\delta = 0.1$ \\ \midrule",
        *(rf"${label}$ & {' & '.join(across(*s))} \\" for label, s in STATES.items()),
        r"\bottomrule\end{tabular}\end{table}",
    ),
}


@pytest.mark.parametrize("layout", HULTHEN_LAYOUTS)
def test_a_parameter_and_a_level_in_any_place(checked, layout):
    found, _ = checked(HULTHEN_LAYOUTS[layout], HULTHEN)
    assert {(row["follows"], row["approximation"], row["zero"]) for row in found} == {
        ("closed form", "greene-aldrich", "binding")
    }
    assert sorted((row["n"], row["l"]) for row in found) == sorted([*STATES.values()] * 2)


def test_each_column_is_told_which_approximation_it_follows(checked):
    def row(label, n, ell, d):
        return [label, d, hulthen(n, ell, d), hulthen(n, ell, d, 1 / 12), f"{-EXACT[d][[*STATES].index(label)]:.7f}"]

    text = lines("State δ Present Ref. [12] Numerical", *each_level(row))
    found, _ = checked(text, HULTHEN)
    assert {(row["column"], row["follows"], row["approximation"] * (row["follows"] != "exact")) for row in found} == {
        ("Present", "closed form", "greene-aldrich"),
        ("Ref. [12]", "closed form", "improved-greene-aldrich"),
        ("Ref. [12]", "both", "improved-greene-aldrich"),  # it is that good for 2p at the smaller δ
        ("Numerical", "exact", ""),
    }
    found, _ = checked(text, f"{HULTHEN} --approximation greene-aldrich", status=1)
    assert {row["follows"] for row in found if row["column"] == "Ref. [12]"} == {"neither", "exact"}


def test_typed_formulas_take_a_parameter_from_the_table(checked):
    typed = '--V "-δ/(exp(δ r)-1)" --E "-(1/(n+l+1) - (n+l+1)*δ/2)^2/2" --units atomic'
    found, said = checked(HULTHEN_LAYOUTS["pairs"], typed)
    assert "= 0.025" in said
    assert "= 0.5" not in said
    assert [(row["follows"], row["approximation"]) for row in found] == [("closed form", "typed")] * 6


def test_a_level_past_the_formulas_last_is_named(checked):
    found, _ = checked(HULTHEN_LAYOUTS["another name"] + f"5p 0.1 {hulthen(3, 1, 0.1)}\n", HULTHEN, status=1)
    assert [row["n"] for row in found if "though its formula gives this number" in row["note"]] == [3]


LEVELS = (0, 5, 7)
MOLECULE_LAYOUTS = {
    "columns": lines("n l H₂ LiH", *([n, 0, morse(n), morse(n, "LiH")] for n in LEVELS)),
    "a column of names": lines(
        "Molecule,n,E", *([k * (n == 0), n, morse(n, k)] for k in MOLECULES for n in LEVELS), mark=","
    ),
    "captions": lines("n E", *(row for k in MOLECULES for row in (k, *([n, morse(n, k)] for n in LEVELS)))),
    "two tables": lines(
        *(
            row
            for k in MOLECULES
            for row in (f"Table. Energies of {k}.", f"n E[{len(k)}]", *([n, morse(n, k)] for n in LEVELS))
        )
    ),
    "titles over blocks": lines("H2 LiH", "n E n E", *([n, morse(n), n + 1, morse(n + 1, "LiH")] for n in LEVELS)),
    "titles over cells": lines("H2,,LiH,", "n,E,n,E", *([n, morse(n), n, morse(n, "LiH")] for n in LEVELS), mark=","),
    "a row for each": lines("Molecule n=0 n=5 n=7", *([k, *(morse(n, k) for n in LEVELS)] for k in MOLECULES)),
    "two tiers": lines(
        "n H2 LiH", "Ours Theirs Ours Theirs", *([n, *[morse(n)] * 2, *[morse(n, "LiH")] * 2] for n in LEVELS)
    ),
}


@pytest.mark.parametrize("layout", MOLECULE_LAYOUTS)
def test_several_molecules(checked, layout):
    found, _ = checked(MOLECULE_LAYOUTS[layout], "--constants c.csv --potential morse")
    assert {row["follows"] for row in found} == {"both"}
    assert sorted(row["molecule"] for row in found) == sorted([*MOLECULES] * (6 if layout == "two tiers" else 3))


def test_another_molecules_constants_are_never_taken(checked):
    only_H2 = lines(*CONSTANTS.split()[:2])
    assert "no row for CO" in checked(lines("n E", [0, morse(0)]), "CO --constants c.csv", 2, only_H2)[1]


def test_alpha_as_a_pure_number_and_a_molecule_that_is_left_out(checked):
    constants = (
        "Parameter H2 CO\nDe (eV) 4.7446 11.2256\nre (Å) 0.7416 1.1283\nα 1.440558 2.59441\nμ (amu) 0.50391 6.8606719\n"
    )
    found, said = checked(MOLECULE_LAYOUTS["columns"], "--constants c.csv --potential morse", constants=constants)
    assert [row["follows"] for row in found] == ["both"] * 3
    assert "pure number α·re" in said
    assert "LiH are skipped" in said


@pytest.mark.parametrize(
    "text",
    [
        "n,l=0,l=1\n0,0.26943,0.28432\n1,0.79007,0.80462\n",
        "v\\J 0 1\n0 0.26943 0.28432\n1 0.79007 0.80462\n",
        "J/v\t0\t1\n0\t0.26943\t0.79007\n1\t0.28432\t0.80462\n",
        ",l,\nn,0,1\n0,0.26943,0.28432\n1,0.79007,0.80462\n",
        "$n \\backslash \\ell$ & 0 & 1 \\\\\n0 & 0.26943 & 0.28432 \\\\\n1 & 0.79007 & 0.80462 \\\\\n",
        "n l=0\n0 0.26943\n1 0.79007\nn l=1\n0 0.28432\n1 0.80462\n",
        "n l E l E\n0 0 0.26943 1 0.28432\n1 0 0.79007 1 0.80462\n",
        "v N Gv Bv r_max FCF\n0 0 0.26943 59.3 0.77 0.01\n  1 0.28432 59.3 0.77 0.02\n1 0 0.79007 56.3 0.82 0.03\n"
        "1 1 0.80462 56.3 0.82 0.04\n",
    ],
)
def test_matrices_and_blocks(checked, text):
    found, _ = checked(text, "H2")
    assert {(row["n"], row["l"]): (row["printed"], row["follows"]) for row in found} == {
        (0, 0): (0.26943, "closed form"),
        (0, 1): (0.28432, "closed form"),
        (1, 0): (0.79007, "closed form"),
        (1, 1): (0.80462, "closed form"),
    }


def test_a_papers_own_column_gets_a_verdict_however_far_off(checked):
    found, _ = checked(
        lines("n Present Theirs", *([n, 3 * float(morse(n)), morse(n)] for n in LEVELS)), MORSE, status=1
    )
    assert [row["follows"] for row in found] == ["neither"] * 3 + ["both"] * 3


@pytest.mark.parametrize(
    ("changes", "rows", "verdict", "words"),
    [
        ({"kinetic": 1.00005}, 6, "closed form, rescaled", "ħ²/2μ changed by +50.0 ppm"),
        ({"depth": 1.005}, 6, "closed form, other De", "De = 4.76832"),
        ({"reach": 0.99}, 6, "closed form, other alpha", "alpha = 1.92307"),
        ({"depth": 1.001, "reach": 1.003}, 13, "closed form, other De and alpha", "13 rows support two"),
        ({"depth": 1.005}, 4, "neither", ""),
        ({"depth": 1.001, "reach": 1.003}, 8, "neither", ""),
        ({"depth": 1.05}, 10, "neither", ""),
    ],
)
def test_near_misses_need_far_more_rows_than_numbers(tmp_path, changes, rows, verdict, words):
    (tmp_path / "t.txt").write_text(lines("n E", *([n, morse(n, digits=8, **changes)] for n in range(rows))))
    result = check(tmp_path / "t.txt", molecule(potential="morse", De=4.7446, re=0.7416, alpha=1.9425, mu=0.50391))
    assert (result.table()["follows"], result.passed) == ([verdict] * rows, verdict != "neither")
    assert words in " ".join(repr(result).split())


@pytest.mark.parametrize(
    ("old", "new", "verdict"), [("0.50391", "0.5039038", "exact, rescaled"), ("4.7446", "4.747", "exact, other De")]
)
def test_near_misses_of_exact_levels_and_a_misprint_among_them(run, checked, old, new, verdict):
    levels = json.loads(run(f"levels {MORSE.replace(old, new)} --n 0,5,7,9 --l 5,10 --format json").out)
    rows = [[row["n"], row["l"], f"{row['energy_eV'] + 0.01 * (i == 3):.8f}"] for i, row in enumerate(levels)]
    found, _ = checked(lines("n l E", *rows), MORSE, status=1)
    assert [row["follows"] for row in found] == [verdict] * 3 + ["neither"] + [verdict] * 4


@pytest.mark.usefixtures("in_a_column")
def test_the_page_stands_alone(run, tmp_path):
    (tmp_path / "t.txt").write_text(
        "<b>Levels</b> <script>\n" + HULTHEN_LAYOUTS["another name"].replace(" E", " <x>E"), "utf-8"
    )
    run(f"check t.txt {HULTHEN} --out page --column 3")
    page = (tmp_path / "page/report.html").read_text(encoding="utf-8")
    for words in (
        "greene-aldrich",
        "skipped line 1",
        "is taken to be the potential",
        "pekeris check t.txt",
        "&lt;x&gt;E",
    ):
        assert words in page
    assert len((tmp_path / "page/check.csv").read_text(encoding="utf-8").splitlines()) == 7
