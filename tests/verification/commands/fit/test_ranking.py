"""Every preset at once, the polynomial forms, and curves."""

from pathlib import Path

import numpy as np
import pytest

from analytic import PRESETS
from tests.support import CM1, column, rows, shared
from tests.verification.commands.fit.tables import MU, TRUE, morse, write
from verification import InputWarning, fit, levels, molecule


def test_a_curve_is_ranked_and_written(run):
    r = np.r_[0.3, np.linspace(0.95, 2.2, 18), np.linspace(2.5, 9, 12)]
    write(zip(r, morse(r) / 27.211386245981 - 460, strict=True), "r (angstrom),E (hartree)")
    done = run(f"fit --mu {MU} --curve t.csv --out o --format csv")
    ranked = {row["potential"]: row for row in rows(done.out)}
    assert {*PRESETS} - {*ranked} == {"hulthen", "yukawa", "woods-saxon"}
    assert list(column(ranked.values(), "rms_cm-1")) == sorted(column(ranked.values(), "rms_cm-1"))
    assert float(ranked["morse"]["rms_cm-1"]) < 0.01
    assert "leaves out 1 point" in done.err
    assert [name for name, row in ranked.items() if row["recommended"].lower() == "true"] == ["morse"]
    for name in ranked["eckart"]["same_as"].split():
        assert float(ranked[name]["rms_cm-1"]) == pytest.approx(float(ranked["eckart"]["rms_cm-1"]), rel=1e-4)
    x = np.sqrt(2) * TRUE["alpha"] * (r[1:] - TRUE["re"])  # Rydberg's well with the same force constant
    papers = 100 * np.mean(np.abs(1 - (1 + x) * np.exp(-x) - morse(r[1:]) / TRUE["De"]))
    assert float(ranked["rydberg"]["matched_mean_deviation_percent"]) == pytest.approx(papers, rel=0.01)
    assert {"molecule.toml", "residuals.csv", "fit.csv", "report.html"} < {each.name for each in Path("o").iterdir()}


def test_a_preset_that_fails_keeps_its_row(run, hcl):
    write(hcl[:24])
    ranked = {
        row["potential"]: row
        for row in rows(run("fit HCl --levels t.csv --approximation exact-ladder --format csv").out)
    }
    assert [name for name, row in ranked.items() if row["rms_cm-1"]] == ["kratzer", "pseudoharmonic"]
    assert "does not apply" in ranked["rydberg"]["note"]


@pytest.mark.usefixtures("run")
def test_the_order_and_the_variable_of_an_emo_are_found():
    true = {"De": 4.5, "re": 1.3, "beta0": 1.9, "beta1": 0.1, "beta2": 0.2, "p": 4}
    known = levels(molecule(potential="emo", parameters=true, mu=MU), ell=[0, 10, 20], n=range(18))
    noise = 1e-3 * np.random.default_rng(0).normal(size=len(known.n))
    write(zip(known.n, known.ell, known.energy / CM1 + noise, strict=True))
    found = fit(levels="t.csv", mu=MU, potential="emo")
    assert found.parameters == pytest.approx(true, abs=1e-4)
    assert found.molecule.potential(1.7) == pytest.approx(molecule(potential="emo", parameters=true, mu=MU).well(1.7))
    assert "residuals.png" in "".join(found._files(None))
    held = fit(levels="t.csv", mu=MU, potential="emo", terms=2, parameters={"r_ref": 1.45})
    assert (held.table()["fitted_parameters"], held.parameters["r_ref"]) == ([4], 1.45)
    assert "rref" not in held.parameters


@pytest.mark.usefixtures("run")
def test_an_mlr_keeps_the_tail_that_it_is_given():
    true = PRESETS["mlr"].from_example()
    known = levels(molecule(potential=true, mu=3.508), ell=[0, 5, 10])
    write(zip(known.n, known.ell, known.energy, strict=True), "v,N,E (eV)")
    given = {name: value for name, value in true.parameters.items() if name[0] in "Cpq" or name in ("rho", "r_ref")}
    found = fit(levels="t.csv", mu=3.508, potential="mlr", parameters=given, terms=4)
    assert found.molecule.well.parameters == pytest.approx(true.parameters, rel=1e-4)


@pytest.mark.filterwarnings("ignore:.*not determined")
def test_hydrogen():
    """The misses are those of plain least squares on the term values."""
    with pytest.warns(InputWarning, match="does not bind 1 level"):
        table = fit("H2", mu=0.503912516, levels=shared("data/H2_Roueff2019_levels.csv"), column="E_cm-1").table()
    rms = dict(zip(table["potential"], table["rms_cm-1"], strict=True))
    assert (rms["morse"], rms["frost-musulin"]) == pytest.approx((111.34, 206.14), abs=0.01)
    assert max(rms["emo"], rms["mlr"]) < 0.2
    assert set(table["left_out"]) == {0}


def test_a_band_near_dissociation_that_a_stiff_well_cannot_tell(run):
    table = rows(shared("data/H2_Roueff2019_levels.csv").read_text(encoding="utf-8"))
    write((13 if row["v"] == "12" else row["v"], row["J"], row["E_cm-1"]) for row in table)
    (row,) = rows(run("fit H2 --levels t.csv --potential emo --format csv").out)
    assert int(row["left_out"]) == sum(each["v"] == "12" for each in table)


def test_aluminium_hydride(run):
    done = run("fit AlH --potential emo --format csv --levels", shared("data/levels/AlH_term_values_Duo.csv"))
    (row,) = rows(done.out)
    assert (row["left_out"], done.err.count("ℓ = 35 "), done.err.count("ℓ = 36 ")) == ("4", 3, 1)
    assert float(row["rms_cm-1"]) < 0.1
