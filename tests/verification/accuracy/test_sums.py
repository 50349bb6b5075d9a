import json
import shlex

import numpy as np
import pytest

from tests.support import column, rows
from verification import molecule, thermo, verify
from verification.commands.verify.reproduction import command_line
from verification.options import declared

HULTHEN = "--potential hulthen --set Z=1,delta=0.025 --units atomic"


def test_a_shortcut_is_the_first_step_of_the_budget():
    subject = molecule("H2", potential="morse")
    plain, found = (verify(subject, focus=1000, sum=name).summary() for name in (None, "poisson"))
    key = ("Cp_J_per_mol_K", 1000)
    before, row = (next(r for r in each["budget"] if (r["quantity"], r["T_K"]) == key) for each in (plain, found))
    assert row["shortcut"] == pytest.approx(thermo(subject, 1000, model="paper", sum="poisson").Cp[0])
    assert row["shortcut"] + row["direct_sum"] == pytest.approx(before.pop("paper"))
    assert {name: row[name] for name in before} == before
    (added,) = set(found["verdict"]) - set(plain["verdict"])
    assert "at 1000 K Z is 34 % low and C/k is 0.443 in place of 0.0924" in added
    assert "vibrational" not in plain


def test_a_shortcut_that_fails_in_the_cold_says_so(run):
    found = json.loads(run("verify H2 --sum euler-maclaurin --format json").out)
    assert any("at 300 K Z is not positive" in line for line in found["verdict"])
    assert all("not positive" in row["note"] for row in found["budget"] if row["shortcut"] is None)


def test_without_a_minimum_the_shortcut_goes_before_the_coupled_sum():
    subject = molecule(potential="hulthen", parameters={"Z": 0.1, "delta": 1}, mu=0.5)
    row = verify(subject, sum="integral").summary()["budget"][0]
    assert row["shortcut"] + row["direct_sum"] == pytest.approx(thermo(subject, 300, model="greene-aldrich").q[0])


def test_reduced_units_get_the_vibrational_sums(run):
    found = json.loads(
        run("verify --V r^2/2 --E 2.1n+l+1.5 --units atomic --max-energy 9 -T 0.3 --format json", status=1).out
    )
    (row,) = found["vibrational"]
    assert row["closed_form_Z_error_percent"] == pytest.approx(100 * (np.expm1(-2 / 0.3) / np.expm1(-7) - 1))
    assert row["exact_C_per_k"] == pytest.approx((0.3 * np.sinh(1 / 0.3)) ** -2, rel=1e-6)


def test_the_report_of_a_shortcut_can_be_made_again(run):
    found = verify(molecule(potential="hulthen", parameters="Z=1,delta=0.025", units="atomic"), 0.1, sum="poisson")
    line = command_line(found._analysis, declared(verify))
    table = json.loads(run(shlex.join(shlex.split(line)[1:-1]) + " --format json").out)["vibrational"]
    expected = rows(run(f"thermo {HULTHEN} --model paper --vibrational --sum poisson -T 0.1 --format csv").out)
    assert column(table, "shortcut_C_per_k") == pytest.approx(column(expected, "C_per_k"))
