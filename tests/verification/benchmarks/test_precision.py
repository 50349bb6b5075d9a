"""`precision` in the sums, at the edge of binding, and with proofs."""

import json
from decimal import Decimal

import pytest

from analytic.toolkit import precise_context
from verification import precision, thermo
from verification.benchmarks import enclosures

mp = precise_context(60)
ATOMIC = "--units atomic --n 0 --l 0 --format json"


def internal(ln_Z, kT):
    """Z, U, F, S and C from ln Z as a function of β."""
    value, slope, curvature = mp.diffs(ln_Z, 1 / kT, 2)
    return mp.exp(value), -slope, -kT * value, value - slope / kT, curvature / kT**2


def assert_digits(table, right, digits, prefix="", row=0):
    for name, value in zip(("Z", "U", "F", "S_per_k", "C_per_k"), right, strict=True):
        assert abs(mp.mpf(table[prefix + name][row]) / value - 1) < 0.6 * mp.mpf(10) ** (1 - digits), name


def test_hydrogens_sum_against_another_stepper():
    """The reference is from a separate Taylor stepper at 300 bits."""
    done = []
    table = precision("H2", T=[100, 298.15], digits=20, progress=done.append).table()
    assert (table["q_int"][0], table["Cp_J_per_mol_K"][0]) == ("0.67084495920132325286", "28.101150263888263443")
    assert table["H_minus_H298_kJ_per_mol"][1] == "0"
    assert done[-1] == 1
    for prefix, model, method in (("", "exact", "numerov"), ("closed_form_", "pekeris", "closed_form")):
        doubles = thermo("H2", [100], model=model).table()
        for name in [*doubles][1:-1]:
            assert float(table[prefix + name][0]) == pytest.approx(doubles[name][0], rel=1e-10)
        error = abs(Decimal(doubles["q_int"][0]) / Decimal(table[f"{prefix}q_int"][0]) - 1)
        assert table[f"{method}_q_digits"][0] == pytest.approx(min(-float(error.log10()), 17), abs=0.1)


def test_a_mixture_with_weights_that_are_no_decimals():
    """Normal D2 is two thirds ortho, and each form has one level that counts at 1 K."""
    table = precision("D2", T=1, digits=20, spin="normal", max_energy=0.3).table()
    assert abs(mp.mpf(table["q_int"][0]) / mp.cbrt(3) - 1) < 1e-19


def test_an_endless_ladder_is_summed_to_every_digit():
    kT = "0.07000000000000000001"
    table = precision(V="r^2/2", units="atomic", dimension=4, T=f"0.01,{kT}", digits=22).table()
    for row, each in enumerate(("0.01", kT)):
        right = internal(lambda beta: -4 * mp.log(2 * mp.sinh(beta / 2)), mp.mpf(each))
        assert_digits(table, right, 22, row=row)
        assert_digits(table, right, 22, "closed_form_", row)


@pytest.mark.parametrize(("delta", "count"), [("1/2", 1), ("0.499999999", 2)])
def test_a_sum_has_the_levels_that_are_bound_and_no_other(delta, count):
    """Hulthén's second level ceases at δ = 1/2, and no level has ℓ > 0 there."""
    table = precision(potential="hulthen", parameters=f"Z=1,delta={delta}", units="atomic", T=0.05, digits=18).table()
    levels = [-((1 / mp.mpf(k) - k * mp.mpf(delta) / 2) ** 2) / 2 for k in range(1, count + 1)]
    if count == 1:
        assert (table["U"], table["C_per_k"]) == (["-0.281250000000000000"], ["0"])
    else:
        assert_digits(table, internal(lambda b: mp.log(sum(mp.exp(-b * E) for E in levels)), mp.mpf("0.05")), 18)


def test_a_closed_form_without_digits_says_so():
    table = precision("H2", T=10, digits=5, approximation="wkb", max_energy=0.3).table()
    assert table["closed_form_q_int"] == [None]
    assert "no sum of the closed form" in table["note"][0]


@pytest.mark.parametrize(
    ("words", "level"),
    [
        ("--V=-d/(exp(d*r)-1) --set d=1.99999 --digits 15", "-1.25000000000000e-11"),
        ("--V=-1/r --dimension 2 --digits 20", "-2.0000000000000000000"),
        ("--potential hulthen --set Z=1,delta=1/3 --digits 24", "-0.347222222222222222222222"),
    ],
)
def test_levels_with_exact_formulas(run, words, level):
    assert json.loads(run(f"precision {words} {ATOMIC}").out)["exact"] == f"{Decimal(level):f}"


def test_a_level_near_yukawas_2p_threshold_is_confirmed_and_proved(run):
    pytest.importorskip("flint", reason="proofs need the extra `proof`")
    line = "precision --potential yukawa --set Z=1,delta=0.2202168 --units atomic --n 0 --l 1 --digits 15 --prove"
    row = json.loads(run(f"{line} --format json").out)
    assert -1e-9 < Decimal(row["lower"]) <= Decimal(row["exact"]) <= Decimal(row["upper"]) < 0
    assert Decimal(row["upper"]) - Decimal(row["lower"]) == Decimal("1e-24")


def test_what_is_not_proved_is_no_enclosure(run):
    """Buckingham's potential falls without limit inside its wall, so that strictly it has no lowest level."""
    pytest.importorskip("flint", reason="proofs need the extra `proof`")
    line = "precision --V 0.009*exp(14-14*r/3.8)-0.021*(3.8/r)^6 --mu 20 --n 0 --l 0 --digits 10 --prove --format json"
    row = json.loads(run(line, status=1).out)
    assert (row["lower_eV"], row["upper_eV"]) == (None, None)
    assert row["note"].startswith("not proved: V could not be shown to lie above the level at r = 0.6")


def test_refusals(run, monkeypatch):
    assert "no sum" in run("precision H2 -T 300 --prove", status=2).err
    with pytest.raises(ValueError, match="an endless sum in a formula has 30 digits"):
        precision(V=r"r^2 \sum_{k=0}^{\infty} 9^(-k)", units="atomic", n=0, ell=0, digits=31)
    monkeypatch.setattr(enclosures, "find_spec", lambda _: None)
    assert "pip install python-flint" in run("precision H2 --prove", status=2).err


def test_a_derived_constant_is_named(run):
    assert (
        "the digits are those for alpha = 1.94"
        in run("precision H2 --potential morse --n 0 --l 0 --digits 9 --format csv").err
    )
