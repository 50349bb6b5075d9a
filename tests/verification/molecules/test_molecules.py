import numpy as np
import pytest

from numerical import solve
from tests.support import CASES, CM1, KINETIC, rows, shared
from verification import InputError, InputWarning, molecule
from verification.molecules.catalogue import BARKLEM, ENTRIES
from verification.molecules.term_symbols import parse_state
from verification.readers.temperatures import temperatures


@pytest.mark.parametrize("name", CASES)
def test_benchmark_molecules(name):
    found, (fm, mu) = molecule(name.lower()), CASES[name]
    assert (found.name, found.well.De, found.well.re, found.mu) == (name, fm.De, fm.re, mu)
    assert found.well.alpha == pytest.approx(fm.alpha, rel=1e-15)


def test_catalogue_is_its_source():
    table = {row["molecule"]: row for row in rows(shared("data/BarklemCollet2016_ground_states.csv").read_text())}
    for entry in (each for each in ENTRIES if each.source == BARKLEM):
        row = table[entry.name]
        ground = entry.states[0]
        assert [entry.omega, ground.omega_chi, ground.alpha_e] == [float(row[key]) for key in ("we", "wexe", "alpha_e")]
        if "re: from BC Be" in ground.source:
            assert KINETIC / CM1 / (molecule(entry.name).mu * entry.re**2) == pytest.approx(float(row["Be"]), rel=2e-5)
        else:
            assert entry.re == float(row["re_angstrom"])
        assert entry.depth_source or float(row["D0_eV"]) == entry.D0


def test_every_constant_has_a_source(run):
    table = rows(run("molecules --format csv").out)
    assert sum(row["state"].startswith("¹Σ") for row in table) >= 15
    assert all(row["source"] for row in table)


@pytest.mark.parametrize(
    ("name", "parent", "mu"),
    [
        ("D2", "H2", 1.0070509),
        ("7LiH", "LiH", 0.881238),
        ("¹³C¹⁶O", "CO", 7.172413),
        ("H37Cl", "HCl", 0.981077),
        ("2H-35Cl", "HCl", 1.904413),
    ],
)
@pytest.mark.parametrize("potential", ["frost-musulin", "deng-fan"])
def test_isotopologues_keep_the_parents_potential(name, parent, mu, potential):
    found = molecule(name, potential=potential)
    assert found.well == molecule(parent, potential=potential).well
    assert found.mu == pytest.approx(mu, abs=2e-6)


def test_units():
    found = molecule(De="38267 cm-1", re="1.4 bohr", mu="918.076 me", alpha="0.9 1/bohr")
    assert (found.well.De, found.well.re, found.mu) == pytest.approx((38267 * CM1, 0.74084809, 0.5036381), rel=1e-6)
    assert found.well.alpha == pytest.approx(0.9 / 0.52917721)
    assert molecule("H2", omega="0.5 eV").well.omega(0.50391) == pytest.approx(0.5 / CM1)


@pytest.mark.parametrize("stiffness", [{"omega": 4400}, {"alpha": 1.9}])
def test_d0_stands_for_de(stiffness):
    found = molecule(potential="morse", D0=4.478, re=0.74, mu=0.5, **stiffness)
    assert found.well.De - solve(found.well, 0.5, n=0, ell=0).energy[0] == pytest.approx(4.478, abs=1e-9)


def test_d0_with_a_measured_anharmonicity():
    """The lowest level of ωe(n + ½) − ωeχe(n + ½)² lies 2200 − 30 cm⁻¹ above the minimum."""
    found = molecule(D0="36000 cm-1", re=0.74, mu=0.5, omega=4400, omega_chi=120)
    assert found.well.De / CM1 == pytest.approx(38170, rel=1e-12)


@pytest.mark.parametrize("name", ["HF", "HCl", "CO"])
def test_the_catalogues_wells_give_d0_back(name):
    """To a few cm⁻¹, because the model's anharmonicity is not quite the molecule's."""
    found, entry = molecule(name, potential="morse"), next(each for each in ENTRIES if each.name == name)
    assert found.well.De - found.well.energy(0, 0, found.mu) == pytest.approx(
        entry.D0, abs=entry.states[0].omega_chi / 10 * CM1
    )


def test_a_series_takes_its_terms_by_number():
    found = molecule(potential="emo", De=4, re=1, mu=1, parameters={"beta2": 0.3, "beta0": 1.9, "p": 3})
    assert found.well.beta == (1.9, 0, 0.3)


@pytest.mark.parametrize("name", ["H2", "D2"])
def test_one_constant_can_change_while_the_catalogue_gives_the_rest(name):
    """ωe goes as 1/√μ from one isotopologue to another."""
    deeper, stiffer = molecule(name, potential="morse", D0=5), molecule(name, potential="morse", alpha=2.1)
    assert deeper.well.omega(deeper.mu) == pytest.approx(4395.2 * (0.50391 / deeper.mu) ** 0.5, rel=1e-12)
    assert deeper.well.De - deeper.well.energy(0, 0, deeper.mu) == pytest.approx(5, rel=1e-12)
    assert (stiffer.well.De, stiffer.well.re, stiffer.well.alpha) == (4.7446, 0.7416, 2.1)


@pytest.mark.parametrize(("potential", "others"), [("tietz-hua", {"c": 0.1}), ("rydberg", {})])
def test_a_preset_is_matched_to_the_wavenumber(potential, others):
    well, step = molecule(potential=potential, De=4, re=1.1, omega=2000, mu=3, parameters=others).well, 1e-4
    curvature = well(1.1 + step * np.arange(-1, 2)) @ [1, -2, 1] / step**2
    assert (2 * KINETIC / 3 * curvature) ** 0.5 / CM1 == pytest.approx(2000, rel=1e-6)


@pytest.mark.parametrize(
    ("given", "ending"),
    [
        ({"potential": "morse", "re": 1}, "the well lacks a constant; give De= or D0=, and omega= or alpha="),
        ({"potential": "morse", "D0": 4, "omega": 2000}, "; give re="),
        ({"potential": "hulthen", "parameters": "Z=1"}, 'potential lacks a parameter; give parameters="delta=…"'),
        ({"potential": "emo", "De": 4, "re": 1}, '; give parameters="beta0=…"'),
        ({"potential": "mlr", "De": 4, "re": 1, "parameters": "beta0=1, p=5, q=3"}, '; give parameters="C6=…"'),
        ({"potential": "eckart", "parameters": "A=2, B=1"}, '; give parameters="a=…"'),
        ({"potential": "screened-kratzer", "De": 4, "re": 1}, '; give parameters="alpha=…"'),
    ],
)
def test_what_is_lacking_is_named(given, ending):
    with pytest.raises(InputError, match=f"{ending}$"):
        molecule(mu=1, **given)


@pytest.mark.parametrize(
    ("label", "term"),
    [
        ("3Sigma_g-", "³Σg⁻"),
        ("B ¹Σ⁺u", "¹Σu⁺"),
        ("1Sigma", "¹Σ"),
        ("X ^2 Pi_r", "²Π"),
        ("a 1Delta_g+", "¹Δg"),
        ("4Phi", "⁴Φ"),
        ("ground", "None"),
    ],
)
def test_term_symbols(label, term):
    assert str(parse_state(label)) == term


def test_toml(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(
        'DE = "38267 cm-1"\nre = 0.74\nomega = 4400\nmu = 0.5\npotential = "morse"\nnuclear-spin = "1/2"\n', "utf-16"
    )
    found = molecule(path, re=0.8)
    assert found.well == molecule(De="38267 cm-1", re=0.8, omega=4400, mu=0.5, potential="morse").well
    assert (found.name, found.nuclear_spin) == ("mine", 0.5)
    for text, message in (("depth = 3", "'depth' is unknown"), ("De = 4,7", "line 1"), ("De = [1]", "De is")):
        path.write_text(text)
        with pytest.raises(InputError, match=message):
            molecule(path)


@pytest.mark.parametrize(
    ("given", "message"),
    [({"re": 9}, "re = 9 Å is unlikely"), ({"omega": 60}, "α·re"), ({"state": "2Sigma+"}, "cannot be in")],
)
def test_unlikely_constants_draw_a_warning(given, message):
    with pytest.warns(InputWarning) as caught:
        molecule("HF", **given)
    assert message in str(caught[0].message)


def test_anharmonic_constants_in_the_wrong_unit_do_not_pass_silently():
    with pytest.raises(InputError, match="alpha_e = 9200 cm⁻¹ fits no molecule"):
        molecule("HCl", potential="matched-emo", alpha_e=9200)
    with pytest.warns(InputWarning, match="omega_chi = 900 cm⁻¹ is unlikely"):
        molecule("HCl", potential="morse", D0=4.43, omega_chi=900)


def test_temperature_ranges_include_their_end():
    assert temperatures("298.15, 0.1:0.3:0.1").tolist() == [298.15, 0.1, 0.2, 0.3]
