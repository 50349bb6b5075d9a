"""`pekeris compare`, and the advice with which it and `verify` end."""

import json
import re
import runpy

import numpy as np
import pytest

from reports.calibrations import series as calibration
from tests.support import CASES, CM1, problem, reference_levels, rows, shared
from verification import molecule
from verification.accuracy.advice import advice
from verification.commands.compare.command import compare
from verification.readers.tolerances import level_tolerances
from verification.spectra.closed_forms import closed_form
from verification.spectra.methods import find_levels

YUKAWA = "--V '-exp(-0.05 r)/r' --units atomic"


def levels(run, words, column="energy_eV"):
    return {(int(row["n"]), int(row["l"])): float(row[column]) for row in rows(run(f"levels {words} --format csv").out)}


def heat_capacities(run, name, model):
    table = rows(run(f"thermo {name} -T 300:6000:300 --model {model} --format csv").out)
    return np.array([float(row["Cp_J_per_mol_K"]) for row in table])


@pytest.mark.parametrize("name", ["H2", "LiH"])
def test_the_series_gives_cp_to_a_thousandth(run, name):
    np.testing.assert_allclose(heat_capacities(run, name, "series"), heat_capacities(run, name, "exact"), rtol=1e-3)


def test_the_ranking_against_the_reference_levels(run):
    table, exact = rows(run("compare H2 -T 6000 --level-tolerance 10 --format csv").out), reference_levels("H2")
    assert [row["approximation"] for row in table] == ["series", "wkb", "dunham", "pekeris"]
    for row in table:
        found = levels(run, f"H2 --method {row['approximation']}")
        error = {label: abs(found[label] - exact[label]) / CM1 for label in found.keys() & exact.keys()}
        low = [value for label, value in error.items() if exact[label] < CASES["H2"][0].De / 2]
        assert float(row["median_error_cm-1"]) == pytest.approx(np.median(list(error.values())), rel=1e-4)
        assert float(row["largest_error_lower_half_cm-1"]) == pytest.approx(max(low), rel=1e-4)
        assert (int(row["lost_levels"]), int(row["spurious_levels"])) == (
            len(exact) - len(error),
            len(found) - len(error),
        )
        assert int(row["valid_n"]) == next(n for n in range(99) if error.get((n, 0), 99) > 10) - 1
        ratio = heat_capacities(run, "H2", row["approximation"])[-1] / heat_capacities(run, "H2", "exact")[-1]
        assert float(row["Cp_error_percent"]) == pytest.approx(100 * (ratio - 1), abs=1e-6)


@pytest.mark.usefixtures("in_a_column")
def test_the_files_of_a_molecule(run, tmp_path):
    run("compare H2 --terms 5 --out out")
    out = tmp_path / "out"
    assert {each.name for each in (out / "figures").glob("*.png")} == {"maps.png", "terms.png"}
    source = (out / "series.py").read_text(encoding="utf-8")
    assert set(re.findall(r"^(?:from|import) (\w+)", source, re.MULTILINE)) == {"functools", "numpy"}
    energy, ours = runpy.run_path(str(out / "series.py"))["energy"], levels(run, "H2 --method series --terms 5")
    for ell in {ell for _, ell in ours}:
        expected = [value for (_, each), value in ours.items() if each == ell]
        np.testing.assert_allclose(energy(np.arange(len(expected)), ell), expected, atol=1e-7, rtol=0)

    latex = (out / "series.tex").read_text(encoding="utf-8")
    assert latex.isascii()
    assert latex.count("{") == latex.count("}")
    printed = re.findall(r"^\$c_\{\d\}\$ & \$(.*?)\$", latex, re.MULTILINE)
    coefficients = [float(each.replace(r"\times10^{", "e").rstrip("}")) for each in printed]
    assert np.polyval(coefficients[::-1], 3.5) == pytest.approx(ours[3, 0], abs=1e-8)

    Y = {(row["k"], row["l"]): float(row["Y_cm-1"]) for row in rows((out / "dunham.csv").read_text(encoding="utf-8"))}
    assert Y["1", "0"] == pytest.approx(CASES["H2"][0].omega(CASES["H2"][1]), rel=1e-3)
    by_terms = [
        row for row in rows((out / "terms.csv").read_text(encoding="utf-8")) if row["approximation"] == "series"
    ]
    errors = [float(row["largest_error_lower_half_cm-1"]) for row in by_terms]
    assert len(errors) == 8
    assert np.all(np.diff(np.log10(errors)) < -0.5)


@pytest.mark.usefixtures("in_a_column")
def test_a_potential_without_a_minimum_in_other_units_and_dimensions(run, tmp_path):
    table = json.loads(run(f"compare {YUKAWA} --dimension 4 --out out --format json").out)
    assert {row["approximation"] for row in table} == {"series", "wkb"}
    assert all(row["median_error"] < 1e-3 and abs(row["C_error_percent"]) < 30 for row in table)
    energy = runpy.run_path(str(tmp_path / "out" / "series.py"))["energy"]
    for label, value in levels(run, f"{YUKAWA} --dimension 4 --method series", "energy").items():
        assert energy(*label) == pytest.approx(value, abs=1e-10)


def test_the_sums_count_the_degeneracy_of_the_dimension():
    """A formula that is 0.1 too high at ℓ = 1, in four dimensions, where that counts four times."""
    formula = "2*n + l + 2 + 0.1*l*(2 - l)"
    space = molecule(V="r^2/2", E=f"{formula} + 0*D", units="atomic", dimension=4, max_energy=3.5)
    expected = 100 * ((1 + 4 * np.exp(-1.1)) / (1 + 4 * np.exp(-1)) - 1)
    assert compare(space, 1.0).scores["typed"].q_error == pytest.approx(expected, rel=1e-6)


def test_a_formula_that_shares_no_level_says_so():
    found = compare(molecule("H2", E="9 + n + l"))
    *_, last = found.scores.values()
    assert (last.approximation, last.median_error, last.lost_levels) == ("typed", None, 387)
    assert "shares no level" in repr(found)


def test_a_users_text_stays_text_in_the_handouts():
    form = closed_form(problem("H2", terms=2), "series")
    handouts = form.handouts('coding: rot13\nraise SystemExit """ \\input{x} 5% $', ("eV", "Å"), form.ladder(1.0))
    names = {}
    exec(handouts["py"].encode(), names)
    assert names["energy"](1, 2) == pytest.approx(form.energy(1, 2))
    assert r"\input" not in handouts["tex"]
    assert r"5\% \$" in handouts["tex"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("H2 --terms 40", "from 1 to 12"),
        ("H2 --level-tolerance 1,10", "one level tolerance"),
        ("--V r^2 --units atomic", "--max-energy"),
        ("--V '-0.1 exp(-r)' --units atomic", "no bound level"),
    ],
)
def test_bad_input(run, words, message):
    assert message in run(f"compare {words}", status=2).messages[-1]


@pytest.mark.parametrize(
    ("given", "tolerance", "chosen", "pattern"),
    [
        ({}, "1,1e-9", False, r"To 1 cm⁻¹, .* series with 4 terms, .* lowest 72 of the 387 levels, up to 2.44 eV\.$"),
        ({}, "2000", True, "is pekeris, .*; for all of them, take series with 2 terms"),
        ({}, "200,10%", True, "To 200 cm⁻¹ and 10 %, .* series with 2 terms"),
        ({}, "0.01", True, "series with 6 terms, .*; for all of them only the solver"),
        ({}, "1e-11", True, "cm⁻¹, only the solver will do"),
        ({"potential": "kratzer", "max_energy": 3}, "1e-3", True, r"is exact-ladder, which holds for all \d+ levels"),
    ],
)
def test_advice(given, tolerance, chosen, pattern):
    subject = problem("H2", **given)
    assert re.search(pattern, advice(subject, find_levels(subject), level_tolerances(tolerance), chosen))


def test_the_advised_levels_are_those_below_the_first_failure(run):
    found, exact = levels(run, "H2 --method series"), reference_levels("H2")
    first = min(energy for label, energy in exact.items() if abs(found[label] - energy) > CM1)
    assert f"lowest {sum(each < first for each in exact.values())} of" in compare("H2").advice


def test_the_estimate_covers_the_error_on_a_sample_of_the_survey():
    sample = calibration.molecules(7, "frost-musulin", shared(f"data/{calibration.TABLE.name}"))
    groups = zip(
        *(calibration.trials(each, [("series", 4), ("series", 6), ("dunham", 4)]) for each in sample), strict=True
    )
    assert len(sample) >= 4
    assert all(calibration.coverage(group) >= 99 for group in groups)
