"""Q, fields and walls in the five commands that take them, against exact spectra."""

import json
import math

import numpy as np
import pytest
from scipy.optimize import brentq

from reports.calibrations import equation_papers
from tests.support import column, rows
from verification import InputWarning, check, levels, sweep, thermo, verify

HULTHEN = {
    "Q": "E^2 - M^2 + 2(E+M) V0/(exp(a r) - 1) - l(l+1)/r^2",
    "parameters": {"M": 1, "V0": 0.05, "a": 0.1},
    "units": "atomic",
    "energies": "-M:M",
}
STAND_IN = {"centrifugal": "a^2 exp(a r)/(exp(a r) - 1)^2"}
SQUARED = "E_{nl}^2 - M^2 = -((E_{nl}+M) V0/(a N) - a N/2)^2 where N = n + l + 1"
FIELD = {"V": "(1 + B^2/4) r^2/2 + B(m+xi)/2 + (2 m xi + xi^2)/(2 r^2)", "units": "atomic", "dimension": 2}
OSCILLATOR = {"Q": "E^2 - 1 - r^2 - l(l+1)/r^2", "units": "atomic", "energies": (-3, 3)}


def hulthen(N, sign=1):
    """The roots of the squared condition, which is a quadratic."""
    b, c = 0.5 / N, 0.5 / N - 0.05 * N
    return (-b * c + sign * math.sqrt(1 + b * b - c * c)) / (1 + b * b)


def fock_darwin(n, m, B, xi):
    return (2 * n + abs(m + xi) + 1) * math.sqrt(1 + B * B / 4) + B * (m + xi) / 2


def test_every_level_of_both_branches_is_listed():
    table = levels(**OSCILLATOR | {"energies": (-2.9, 2.9)}).table()
    assert list(zip(table["l"], table["n"], strict=True)) == [
        (0, 0),
        (0, 0),
        (0, 1),
        (0, 1),
        (1, 0),
        (1, 0),
        (2, 0),
        (2, 0),
    ]
    assert table["energy"] == pytest.approx([sign * math.sqrt(k) for k in (4, 8, 6, 8) for sign in (-1, 1)], abs=1e-10)
    assert table["branch"] == ["falling", "rising"] * 4


def test_a_squared_energy_is_right_and_its_other_roots_are_named():
    found = verify(**HULTHEN, **STAND_IN, E=SQUARED, n=[0, 3], ell=1)
    table = found.table()
    assert (found.passed, found.summary()["algebra"]["passed"]) == (True, True)
    assert table["status"] == ["both", "spurious", "spurious", "spurious"]
    assert table["closed_form"] == pytest.approx([hulthen(2), hulthen(2, -1), hulthen(5, -1), hulthen(5)], abs=1e-12)
    assert table["exact"][0] == pytest.approx(0.92532459625, abs=1e-10)  # by two other methods
    assert "3 roots in the window are no level" in str(found)


@pytest.mark.parametrize(
    ("keywords", "passed"),
    [
        (HULTHEN | STAND_IN | {"E": SQUARED.replace("N/2", "N")}, False),
        (HULTHEN | STAND_IN | {"E": SQUARED.replace("n + l + 1", "n + l")}, True),
        (HULTHEN | {"E": SQUARED}, None),
        (HULTHEN | {"E": SQUARED.replace("N/2", "N")}, False),
        (HULTHEN | {"E": SQUARED.replace(" + l", ""), "ell": None}, True),
        (OSCILLATOR | {"E": "E = ±sqrt(4n + 2l + 4)"}, True),
        (OSCILLATOR | {"E": "sqrt(4n + 2l + 4)"}, True),
        (OSCILLATOR | {"E": "E^2 = 4n + l + 4"}, False),
        (OSCILLATOR | {"E": "1/(E - 1) = 1/(sqrt(4n + 2l + 4) - 1)"}, True),
    ],
)
def test_verdicts(keywords, passed):
    assert verify(**{"n": [0, 1], "ell": [0, 1]} | keywords).summary()["algebra"]["passed"] is passed


def test_a_stand_in_for_one_over_r_too():
    """Yukawa's potential then becomes Hulthén's. Dirac's κ marks the centrifugal term."""
    Q = "E^2 - M^2 + 2(E+M) V0 exp(-x)/(a r) - kappa(kappa+1) r^-2 where kappa = -l - 1, x = a r"
    found = verify(**HULTHEN | {"Q": Q}, **STAND_IN, inverse_r="a/(1 - exp(-a r))", E=SQUARED, n=0, ell=[0, 1])
    assert (found.passed, found.summary()["algebra"]["levels"]) == (True, 2)


def test_a_faulty_stand_in_fails():
    found = verify(**HULTHEN, centrifugal="2 a^2 exp(a r)/(exp(a r) - 1)^2", n=0, ell=1)
    assert (found.passed, found.summary()["stand_in"]["passed"]) == (False, False)


def test_a_solution_on_the_whole_line_is_right_where_the_wall_is_far():
    morse = {"Q": "E^2 - 4 - (E + 2)(y^2 - 2y) where y = exp(2 - r)", "energies": "0:2", "units": "atomic"}
    algebra = verify(**morse, E="sqrt(4 - E^2) = sqrt(E + 2) - n - 1/2").summary()["algebra"]
    assert algebra["passed"]
    assert 1e-9 < algebra["wall_effect"] < 1e-3


def test_a_table_that_prints_a_root_that_is_no_level():
    values = [f"{each:.7f}" for each in (hulthen(2), hulthen(5), 0.9842979404, 0.5)]
    table = {"n": [0, 3, 1, 2], "l": [1] * 4, "a": [0.1] * 4, "E": values}
    found = check(table, **HULTHEN | {"parameters": "M=1,V0=0.05"}, **STAND_IN, E=SQUARED)
    assert found.table()["follows"] == ["closed form", "exact", "neither", "neither"]
    assert ["no level of its own" in each for each in found.table()["note"]] == [False, False, False, True]
    assert not found.passed


@pytest.mark.parametrize("heading", ["m", "l"])
def test_a_table_with_negative_m(heading):
    table = {"n": [0, 0, 1], heading: [-2, -1, 1]}
    table["E"] = [f"{fock_darwin(n, m, 0.5, 0.3):.6f}" for n, m in zip(*table.values(), strict=True)]
    assert check(table, **FIELD, parameters="B=0.5,xi=0.3").table()["follows"] == ["exact"] * 3


def test_every_m_is_found_where_a_flux_moves_the_lowest_far_from_zero():
    found = levels(**FIELD, parameters="B=1,xi=7", max_energy=2.5)
    assert found.ell.tolist() == [-9, -8, -7]
    assert found.energy == pytest.approx([fock_darwin(0, m, 1, 7) for m in found.ell], abs=1e-10)


def test_m_beside_hbar_may_still_be_the_mass():
    trap = {"units": "atomic", "dimension": 2, "n": 0, "ell": 1}
    assert levels(V="m r^2/2 + 3 hbar^2/(2 m r^2)", mu=2, **trap).energy == pytest.approx([3])
    assert levels(V="r^2/2 + hbar m/4", **trap | {"ell": -1}).energy == pytest.approx([1.75])


@pytest.mark.usefixtures("in_a_column")
def test_a_sweep_of_the_field_gives_fock_and_darwins_sums(tmp_path):
    found = sweep(**FIELD, parameters="xi=0", vary="B=0,1", T=0.2)
    half = np.array([[1, 1], [math.sqrt(1.25) + 0.5, math.sqrt(1.25) - 0.5]]) / 0.4
    table = found.table()
    assert table["Z"] == pytest.approx(1 / (2 * np.sinh(half)).prod(axis=1), rel=1e-8)
    assert table["U"] == pytest.approx(0.2 * (half / np.tanh(half)).sum(axis=1), rel=1e-8)
    assert table["C_per_k"] == pytest.approx(((half / np.sinh(half)) ** 2).sum(axis=1), rel=1e-8)
    found.save(tmp_path)


@pytest.mark.usefixtures("in_a_column")
def test_a_sweep_finds_where_a_level_meets_the_continuum(tmp_path):
    found = sweep(**HULTHEN, vary="a=0.2,0.25", n=1, ell=0)
    assert found.table("critical")["exact"] == pytest.approx([math.sqrt(0.05)], abs=1e-6)
    found.save(tmp_path)


@pytest.mark.usefixtures("in_a_column")
def test_a_sum_counts_each_ell_with_its_degeneracy(tmp_path):
    window = OSCILLATOR | {"energies": "0:2.9"}
    Z = sum(g * math.exp(-math.sqrt(k)) for k, g in ((4, 1), (6, 3), (8, 6)))
    table = thermo(T=1, **window).table()
    assert table["Z"] == pytest.approx([Z])
    assert "levels above it would count" in table["note"][0]
    found = verify(T=1, E="E^2 = 4n + 2l + 4", **window)
    assert found.table("thermo")["closed_form_Z"] == pytest.approx([Z])
    found.save(tmp_path)
    with pytest.warns(InputWarning, match="two branches"):
        thermo(T=1, vibrational=True, **OSCILLATOR)


def test_a_ladder_that_lies_too_high_by_s_has_a_Z_that_is_too_low_by_its_boltzmann_factor():
    found = sweep(
        Q="E - r^2 - l(l+1)/r^2", E="E = 4n + 2l + 3 + s", energies="0:10", units="atomic", vary="s=0,0.1", T=0.3
    )
    assert found.table("thermo")["Z_error_percent"] == pytest.approx([0, 100 * math.expm1(-1 / 3)], abs=1e-7)


def test_walls_round_a_preset_a_function_and_a_file(tmp_path, run):
    """Hydrogen's 2s has its node at r = 2, so that is the ground level of a sphere of that radius."""
    sphere = {"units": "atomic", "interval": (0, 2), "n": 0, "ell": 0}
    assert levels(potential=lambda r: -1 / r, **sphere).energy == pytest.approx([-0.125], abs=1e-10)
    assert levels(potential="kratzer", parameters="De=1e-12,re=1", **sphere).energy == pytest.approx([math.pi**2 / 8])
    (tmp_path / "shell.toml").write_text(
        'Q = "E - l(l+1)/r^2"\ninterval = [1, 2]\nenergies = "0:20"\nunits = "atomic"\n'
    )
    k = brentq(lambda k: math.tan(k) - k / (1 + 2 * k * k), 3.2, 3.5)
    assert column(rows(run("levels shell.toml --l 1 --format csv").out), "energy") == pytest.approx([k * k], abs=1e-9)


def test_a_pole_is_named_and_the_offered_interval_works(run):
    line = "levels --V '5/sin(0.2r)^2 + 3/cos(0.2r)^2' --units atomic --mu 10 --n 0 --l 0 --format json"
    offered = run(line, status=2).messages[-1].split("with ")[1].partition(",")[0]
    exact = 0.002 * (1 + math.sqrt(2500.25) + math.sqrt(1500.25)) ** 2
    assert json.loads(run(f"{line} {offered}").out)[0]["energy"] == pytest.approx(exact, abs=1e-10)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("levels --Q E-r", "give it as --energies"),
        ("levels --Q E-r --energies 3", "give its two ends"),
        ("levels --Q E-r --energies 0:3 --V r", "leave out --V"),
        ("levels --Q 1-r --energies 0:3", "must depend"),
        ("levels --Q E-D*r --energies 0:3", "'D' is unknown"),
        ("levels --Q E-r --energies 0:3 --l=-1", "only the m of two dimensions"),
        ("levels --Q E-r --energies 0:3 --expect 1", "leave out --expect"),
        ("levels --Q E-r --energies 0:3 --centrifugal 1/r", "no term for --centrifugal"),
        ("levels --V r --interval 0:1 --units atomic --l 0", "endless"),
        ("verify --Q E-r --energies 0:3", "nothing to judge"),
        ("thermo --Q E-r --energies 0:3 --units atomic", "-T"),
        ("lines H2 --interval 0:2", "--interval works only in levels, verify, check, sweep and thermo"),
        ("compare --V r^2+m --dimension 2 --units atomic", "a V with m in it works only in"),
    ],
)
def test_refusals_take_one_line(line, words, run):
    (message,) = (each for each in run(line, status=2).messages if not each.startswith("read as"))
    assert words in message


@pytest.mark.parametrize("seed", range(4))
def test_a_sample_of_the_calibration(seed):
    _, has_slip, said = equation_papers.run_trial(seed)
    assert said == ("WRONG" if has_slip else "Right")
