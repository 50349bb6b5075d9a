"""The real model against published tables, and against sums that are done here by hand."""

import numpy as np
import pytest

from tests.support import CM1, K_EV, R, rows
from verification import InputError, InputWarning, export_cantera, levels, molecule, thermo, verify

pytestmark = pytest.mark.filterwarnings("ignore::verification.InputWarning")

#: q at 20, 100, 300 and 1000 K over the number of nuclear-spin states: TIPS 2025 (Gamache et al., JQSRT 345, 109568).
TIPS = {
    "NO": (18.3673, 98.8369, 386.554, 1625.84),
    "OH": (8.01337, 14.0040, 40.7473, 145.981),
    "O2": (15.4116, 73.3272, 218.656, 816.662),
    "HCl": (1.72421, 7.00543, 20.3491, 68.4745),
}
#: Cp and S at 298.15, 1000 and 3000 K: NASA Glenn, and for C2 JANAF.
TABLES = {
    "NO": ((29.8622, 33.9909, 37.5402), (210.747, 248.533, 288.190)),
    "OH": ((29.8862, 30.6819, 37.0374), (183.739, 219.732, 256.918)),
    "O2": ((29.3782, 34.8823, 39.9795), (205.148, 243.586, 284.519)),
    "CN": ((29.1562, 33.4587, 41.9933), (202.645, 239.728, 280.352)),
    "C2": ((43.145, 35.963), (199.382, 245.038)),
}
HEADER = "state,Te,omega,omega_chi,re,alpha_e,A,depth\n"
#: A shallow molecule, so that its sums are quick.
SMALL = HEADER + "X 1Sigma_g+,0,900,60,1.2,0.1,,3000\n"


@pytest.fixture
def small(tmp_path):
    def build(name, more="", table=SMALL):
        (tmp_path / "states.csv").write_text(table + more, encoding="utf-8")
        return molecule(name, electronic_states=tmp_path / "states.csv")

    return build


@pytest.mark.parametrize("name", sorted({*TIPS, *TABLES}))
def test_against_the_published_tables(name):
    found = thermo(name, [20, 100, 300, 1000, 298.15, 1000, 3000], model="real", tolerance_cm1=1e-3)
    if name in TIPS:
        assert found.q[:4] == pytest.approx(TIPS[name], rel=3e-3)
    if name in TABLES:
        Cp, S = TABLES[name]
        assert found.Cp[4:][: len(Cp)] == pytest.approx(Cp, rel=3e-3)
        assert found.S[4:][: len(S)] == pytest.approx(S, abs=0.06)


@pytest.mark.parametrize(
    ("name", "J", "energy"),
    [
        ("OH", [1.5, 2.5, 0.5, 1.5], [0, 83.8, 126.4, 187.6]),
        ("NO", [0.5, 1.5, 2.5, 3.5], [0, 5.02, 13.38, 25.08]),
        ("O2", [0, 2, 1, 2], [0, 2.08, 3.96, 16.25]),  # the even N are forbidden
    ],
)
def test_the_lowest_levels(name, J, energy):
    table = levels(name, method="real", n=0, ell=range(5)).table()
    lowest = sorted(zip(table["energy_cm-1"], table["J"], table["state"], strict=True))[:4]
    assert [each[1] for each in lowest] == J
    assert [each[0] - lowest[0][0] for each in lowest] == pytest.approx(energy, abs=0.4)
    assert all(each[2].startswith("X") for each in lowest)


def test_a_level_that_no_state_has():
    assert levels("OH", method="real", n=500).table()["J"] == []


def test_an_isotopologue_has_its_parents_potentials():
    table = levels("OD", method="real", n=[0, 1], ell=1).table()
    ground = [
        E
        for E, J, state in zip(table["energy_cm-1"], table["J"], table["state"], strict=True)
        if (J, state[0]) == (1.5, "X")
    ]
    rho = (molecule("OH").mu / molecule("OD").mu) ** 0.5
    assert ground[1] - ground[0] == pytest.approx(3737.761 * rho - 2 * 84.8813 * rho**2, abs=1.5)
    r = np.linspace(0.7, 4, 9)
    light, heavy = (molecule(name, potential="matched-emo").potential(r) for name in ("OH", "OD"))
    assert heavy == pytest.approx(light, rel=1e-10)


@pytest.mark.parametrize(
    ("term", "even", "odd"),
    [
        ("1Sigma_g+", 2, 1),
        ("1Sigma_u+", 1, 2),
        ("1Sigma_g-", 1, 2),
        ("1Sigma_u-", 2, 1),
        ("1Pi_u", 3, 3),
        ("0u+", 1, 2),
    ],
)
def test_each_symmetry_has_its_nuclear_weights(small, term, even, odd):
    """¹⁴N has spin 1: six of its nine states are symmetric, and go with the symmetric levels."""
    table = levels(small("N2", f"A {term},900,800,60,1.3,0.1,,2000\n"), method="real", n=0, ell=[2, 3]).table()
    assert table["weight"] == pytest.approx([5 * 2 / 3, 7 / 3, 5 * even / 3, 7 * odd / 3])


def test_the_sum_is_that_over_the_listed_levels(small):
    subject = small("N2", "a 3Pi_u,500,800,60,1.3,0.1,-40,2000\nb 3Sigma_g-,700,800,60,1.3,0.1,,2000\n")
    for states in ("bound", "quasibound"):
        table = levels(subject, method="real", states=states).table()
        x = (np.array(table["energy_cm-1"]) - min(table["energy_cm-1"])) * CM1 / (K_EV * 700)
        terms = np.array(table["weight"]) * np.exp(-x)
        found = thermo(subject, 700, model="real", states=states)
        assert found.q[0] == pytest.approx(terms.sum(), rel=1e-9)
        assert found.Cp[0] == pytest.approx(R * (2.5 + np.cov(x, aweights=terms, bias=True)), rel=1e-9)
        assert (max(table["energy_cm-1"]) > 3100) == (states == "quasibound")  # the highest limit is at 3000


@pytest.mark.parametrize("spin", ["equilibrium", "normal", "para"])
def test_a_lone_closed_shell_is_the_exact_sum_on_the_matched_potential(spin):
    real = thermo("H2", [40, 2000], model="real", spin=spin)
    exact = thermo(molecule("H2", potential="matched-emo"), [40, 2000], spin=spin)
    assert np.array([real.q, real.Cp, real.S]) == pytest.approx(np.array([exact.q, exact.Cp, exact.S]), rel=1e-10)


def test_the_stated_temperature_is_where_the_highest_state_begins_to_count(small, run, tmp_path):
    alone = small("BH")
    both = small("BH", "A 1Pi,2000,800,60,1.3,0.1,,3000\n")
    said = run("thermo BH --model real -T 100 --format csv --electronic-states", tmp_path / "states.csv").err
    (line,) = (each for each in said.splitlines() if "highest state, A" in each)
    T = float(line.split("from ")[1].split(" K")[0]) * np.array([0.93, 1])
    with pytest.warns(InputWarning, match="highest state, A"):
        change = thermo(both, T, model="real").Cp / thermo(alone, T, model="real").Cp - 1
    assert change[0] < 1e-3 < change[1]
    assert line.startswith("note")


def test_a_row_says_that_it_leans_on_the_levels_near_dissociation(small):
    with pytest.warns(InputWarning, match="levels near dissociation"):
        notes = thermo(small("BH"), [100, 600], model="real").table()["note"]
    assert notes == ["", "leans on the levels near dissociation"]


@pytest.mark.parametrize(
    ("row", "words"), [("A 1Pi,600,,,,,,", "has estimates for ωe, re"), ("A,600,900,60,1.2,0.1,,3000", "is left out")]
)
def test_a_state_that_lacks_constants_gets_its_share(small, row, words):
    with pytest.warns(InputWarning, match=words) as caught:
        thermo(small("BH", row), 400, model="real")
    (said,) = (str(each.message) for each in caught if words in str(each.message))
    boltzmann = np.exp(-600 * CM1 / (K_EV * 400))
    weight = 2 if "Pi" in row else 6  # a state with no term is reckoned as ³Π
    share = weight * boltzmann / (1 + weight * boltzmann)
    assert float(said.split(" % of q")[0].split()[-1]) == pytest.approx(100 * share, rel=0.03)


def test_constants_that_give_no_well_fall_back_on_morse(small):
    with pytest.warns(InputWarning, match="Morse's takes its place"):
        found = levels(molecule("HCl", potential="matched-emo", omega_chi=400), n=1, ell=0)
    assert found.energy == pytest.approx(levels(molecule("HCl", potential="morse"), n=1, ell=0).energy, rel=1e-12)
    with pytest.warns(InputWarning, match="has a Morse well"):
        thermo(small("BH", table=HEADER + "X 1Sigma+,0,900,500,1.2,0.1,,3000\n"), 300, model="real")


def test_the_plain_sums_point_to_the_real_model():
    for name in ("NO", "C2"):
        with pytest.warns(InputWarning, match="--model real"):
            thermo(name, 298.15, tolerance_cm1=1e-2)
    assert [bool(each) for each in thermo("LiH", [3000, 6000]).table()["note"]] == [False, True]


@pytest.mark.parametrize("options", [{"sum": "poisson"}, {"vibrational": True}, {"states": "continuum"}])
def test_what_the_real_model_cannot_do_is_refused(options):
    with pytest.raises(InputError, match="real model"):
        thermo("OH", 300, model="real", **options)


def test_a_curve_stays_the_ground_state(tmp_path):
    r = np.geomspace(0.55, 8, 70)
    np.savetxt(
        tmp_path / "v.dat", np.c_[r, molecule("OH", potential="morse").potential(r)], header="r (angstrom)  V (eV)"
    )
    found = levels(molecule("OH", curve=tmp_path / "v.dat"), method="real", n=[0, 3], ell=1)
    on_curve = found.table()["energy_cm-1"]
    found.save(tmp_path / "out")
    assert (tmp_path / "out" / "curve.png").exists()
    morse = levels(molecule("OH", potential="morse"), n=[0, 3], ell=1).energy / CM1
    assert on_curve[2] - on_curve[0] == pytest.approx(morse[1] - morse[0], abs=3)  # the matched well's is 50 lower


def test_cantera_gets_the_real_model():
    table = export_cantera("OH", 37.3, model="real", ranges="200,1000,3000").table()
    Cp = R * sum(table[f"a{k + 1}"][1] * 3000.0 ** (k - 2) for k in range(7))
    assert Cp == pytest.approx(TABLES["OH"][0][2], rel=3e-3)


def test_the_budget_splits_its_remainder(tmp_path):
    Cp, S = (each[::2] for each in TABLES["OH"])
    janaf = "".join(
        f"{T}\t{c}\t{s}\t{s}\t0\n"
        for T, c, s in zip((298.15, 3000, 3100, 3200), (*Cp, 37, 37), (*S, 257, 257), strict=True)
    )
    (tmp_path / "oh.txt").write_text(f"Hydroxyl\tH1O1(g)\nT(K)\tCp\tS\t-[G-H(Tr)]/T\tH-H(Tr)\n{janaf}")
    result = verify("OH", references=tmp_path / "oh.txt")
    row = next(each for each in result.summary()["budget"] if (each["quantity"][:2], each["T_K"]) == ("Cp", 3000))
    names = "potential_shape", "fine_structure", "excited_states", "unexplained"
    assert sum(row[name] for name in names) == pytest.approx(row["remainder"], abs=1e-9)
    plain, matched, real = (
        thermo(molecule("OH", potential=potential), 3000, model=model, states="quasibound").Cp[0]
        for potential, model in ((None, None), ("matched-emo", None), (None, "real"))
    )
    assert row["potential_shape"] == pytest.approx(matched - plain, abs=1e-6)
    assert row["unexplained"] == pytest.approx(Cp[1] - real, abs=1e-6)
    assert abs(row["unexplained"]) < 0.1
    assert "is unexplained" in " ".join(repr(result).split())


def test_a_molecule_with_no_known_states_keeps_its_remainder_whole():
    row = verify(molecule("BH", De=0.3, re=1.2, omega=900)).summary()["budget"][2]
    assert [row[name] for name in ("potential_shape", "fine_structure", "excited_states")] == [None] * 3
    assert "--electronic-states" in row["note"]


def test_verify_compares_a_presets_anharmonicity_with_the_measured():
    result = verify(subject := molecule("HCl", potential="morse"), n=0, ell=0)
    morse = 2990.9248**2 / (4 * subject.potential.De / CM1)
    assert result.summary()["anharmonicity_cm-1"]["omega_chi"] == pytest.approx({"potential": morse, "measured": 52.8})
    assert f"(measured 52.8, {100 * (morse / 52.8 - 1):+.1f} %)" in " ".join(repr(result).split())
    assert "has the measured ωeχe and αe" in " ".join(
        repr(verify(molecule("HCl", potential="matched-emo"), n=0, ell=0)).split()
    )


def test_a_survey_takes_the_matched_potential_from_a_table(run, tmp_path):
    (tmp_path / "t.csv").write_text(
        "molecule,De,re,omega,omega_chi,alpha_e\nHF,6.11955,0.916808,4138.385,89.9432,0.7933704\n"
    )
    (row,) = rows(run("survey --potential matched-emo --format csv", tmp_path / "t.csv").out)
    assert int(row["exact_levels"]) == len(levels(molecule("HF", potential="matched-emo")).n)
