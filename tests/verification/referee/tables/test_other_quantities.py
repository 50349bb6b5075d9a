"""Tables of averages and enthalpies, and tables with a mix-up. The values are hydrogen's, Hulthén's and a gas's."""

import math
from pathlib import Path

import pytest

from tests.support import K_EV, R, rows
from verification.readers.average_table import average_in

COULOMB = "--V -1/r --units atomic"
HULTHEN = "--potential hulthen --set Z=1 --units atomic"
HYDROGEN = r"""State & $-E$ & $\langle r\rangle$ & $\left\langle p^{2}\right\rangle$ & $\Delta r\Delta p$ & $S_r$ \\
1s & 0.5000 & 1.5000 & 1.0000 & 0.8660 & 4.14 \\
2p & 0.1250 & 5.0100 & 0.2500 & 1.1180 & 7.26 \\
"""


def check(run, text, options, status=0):
    Path("t.txt").write_text(text, encoding="utf-8")
    found = rows(run(f"check t.txt {options} --format csv", status=status).out)
    return found, " ".join(run(f"check t.txt {options}", status=status).out.split())


def test_averages_beside_energies_and_a_column_that_is_neither(run):
    found, said = check(run, HYDROGEN, COULOMB, status=1)
    assert [row["follows"] for row in found] == ["both"] * 2 + ["exact", "neither"] + ["exact"] * 4
    assert float(found[3]["exact"]) == pytest.approx(5)
    assert "Not judged S_r" in said


def test_averages_that_are_named_row_by_row(run):
    found, _ = check(run, "Quantity  1s  2p\n<r>  1.500  5.000\n<r^2>  3.000  30.00\nE_cal  -0.500  -0.125\n", COULOMB)
    assert [row["follows"] for row in found] == ["both"] * 2 + ["exact"] * 4


@pytest.mark.parametrize(
    ("heading", "factors"),
    [
        ("⟨r⁻²⟩ (Å⁻²)", [("r", -2, 1)]),
        ("Present <1/r>", [("r", -1, 1)]),
        ("√⟨r^2⟩", [("r", 2, 0.5)]),
        ("(Δr)²(Δp)²", [("Δr", 2, 1), ("p", 2, 1)]),
        ("⟨r²⟩ − ⟨r⟩²", []),
        ("⟨E⟩", []),
        ("ΔE", []),
    ],
)
def test_the_headings_of_averages(heading, factors):
    assert list(average_in(heading)) == factors


def test_an_average_by_the_derivative_of_the_energy_is_that_of_the_stand_in(run):
    def slope(n, ell):
        return (1 / (n + ell + 1) ** 3 - (n + ell + 1) * 0.1**2 / 4) * 2 / (2 * ell + 1)

    text = "n,l,⟨r⁻²⟩ (δ=0.1)\n" + "".join(f"{n},{ell},{slope(n, ell):.7f}\n" for n, ell in ((0, 0), (0, 1), (1, 1)))
    found, _ = check(run, text, HULTHEN)
    assert {(row["follows"], row["approximation"]) for row in found} == {
        ("closed form", "greene-aldrich by the Hellmann–Feynman theorem")
    }


def test_enthalpies_and_the_gibbs_function_under_three_tiers_of_headings(run):
    """A gas of Morse's levels and a classical rotor, summed here. The rotor's quantum terms are below the digits."""
    w, x, B, mass = (0.1 * each for each in (1.0, 0.01, 1e-4, 400))
    constants = f"--potential morse --De {w * w / (4 * x)} --omega '{w} eV' --mu 10 --re {(2.09007964e-4 / B) ** 0.5}"

    def functions(T):
        energies = [(w * (n + 0.5) - x * (n + 0.5) ** 2 - w / 2 + x / 4) / (K_EV * T) for n in range(50)]
        q = sum(math.exp(-each) for each in energies)
        mean = sum(each * math.exp(-each) for each in energies) / q
        entropy = 1.5 * math.log(mass) + 2.5 * math.log(T) - 1.15170754 + math.log(q * K_EV * T / B) + mean + 1
        return R * T * (3.5 + mean), R * entropy

    lines = [
        r"& \multicolumn{2}{c}{$H^\circ-H^\circ_{298.15}$} & $-[G-H(298.15)]/T$ \\",
        r"Temp. & \multicolumn{2}{c}{[kJ mol$^{-1}$]} & [J mol$^{-1}$ K$^{-1}$] \\",
        r"$T$ (K) & Exp. & Ours & Ours \\",
    ]
    for T in (500, 1000, 2000):
        H = functions(T)[0] - functions(298.15)[0]
        lines.append(rf"{T} & {H / 990:.3f} & {H / 1000:.3f} & {functions(T)[1] - H / T:.3f} \\")
    found, said = check(run, "\n".join(lines), f"{constants} --mass {mass} --approximation pekeris")
    assert [(row["function"], row["zero"]) for row in found[::3]] == [("H", "H(298.15 K)"), ("gef", "H(298.15 K)")]
    assert "Exp. is measured" in said


@pytest.mark.parametrize(
    ("energies", "remedy"), [((-1, -0.25), "--unit rydberg"), ((-0.25, -0.0625), "--units rydberg")]
)
def test_rydbergs_given_as_hartrees(run, energies, remedy):
    text = "n l E\n" + "".join(f"{n} 0 {each:.4f}\n" for n, each in enumerate(energies))
    assert f"give {remedy}." in check(run, text, COULOMB, status=1)[1]
    run(f"check t.txt --V -1/r {remedy} {'' if 'units' in remedy else '--units atomic'}")


def test_a_row_with_the_wrong_l(run):
    text = "n l δ E\n0 1 0.025 -0.1127605\n0 1 0.1 -0.0144842\n0 2 0.025 -0.0436031\n"
    found, said = check(run, text, HULTHEN, status=1)
    assert [row["note"] for row in found if row["follows"] == "neither"] == ["it is the level n = 0, ℓ = 2"]
    assert "One row has the wrong ℓ" in said


@pytest.mark.parametrize("text", ["n,l,E\n0,0,555.0\n1,0,999.0\n", "n,l,E (eV)\n50,0,1.9\n51,0,3.9\n"])
def test_a_grossly_wrong_table_gets_a_verdict(run, text):
    found, said = check(run, text, "H2", status=1)
    assert ({row["follows"] for row in found}, "Far off" in said) == ({"neither"}, True)


def test_states_in_headings_and_words_in_cells(run):
    text = "| Screening parameter | $E_{1s}$ | E(2s) |\n|--|--|--|\n"
    text += "| 0.1 | -0.45125 | -0.08000 |\n| 0.6 | -0.245 | not found |\n"
    found, _ = check(run, text, HULTHEN)
    assert [(row["n"], row["parameters"], row["follows"]) for row in found] == [
        ("0", "delta = 0.1", "both"),
        ("0", "delta = 0.6", "both"),
        ("1", "delta = 0.1", "both"),
    ]
