"""`sweep`, against exact critical values and against `verify` at single values."""

import json
import pickle
from concurrent.futures import Executor

import numpy as np
import pekeris
import pytest
from scipy.special import jn_zeros

from tests.support import KINETIC, rows
from verification.accuracy.sweep import critical

HULTHEN = {"potential": "hulthen", "parameters": "Z=1", "units": "atomic"}
LINE = "sweep --potential hulthen --set Z=1 --units atomic --threads 1"
SHALLOW = {"potential": "frost-musulin", "alpha": 2.0, "mu": 0.9}


def critical_values(result, model="exact"):
    table = result.table("critical")
    return dict(zip(zip(table["n"], table["l"], strict=True), table[model], strict=True))


def within_their_errors(result, reference):
    found, errors = critical_values(result), critical_values(result, "exact_error")
    return all(abs(found[level] - value) <= errors[level] < 1e-7 * value for level, value in reference.items())


@pytest.mark.filterwarnings("ignore:.*too near 0")
def test_hulthens_levels_cease():
    """The s levels end at δ = 2/n², and so does every level of the closed form. One value falls on an edge."""
    found = pekeris.sweep(vary="delta=0.6,0.15,0.5,0.3", n="0:2", ell="0:1", level_tolerance="1%", **HULTHEN)
    assert within_their_errors(found, {(n, 0): 2 / (n + 1) ** 2 for n in (1, 2)})
    assert critical_values(found)[0, 1] == pytest.approx(0.376935996, abs=2e-9)
    assert critical_values(found, "closed_form")[1, 1] == pytest.approx(2 / 9, rel=1e-8)


def test_an_exponential_well_gains_a_level_at_each_zero_of_a_bessel_function():
    found = pekeris.sweep(
        V="-V0*exp(-r)", units="atomic", approximation="wkb", vary="V0=0.2,5", ell=0, level_tolerance=1e-9
    )
    assert within_their_errors(found, {(n, 0): zero**2 / 8 for n, zero in enumerate(jn_zeros(0, 2))})
    assert {*found.table("critical")["bound"]} == {"above"}
    assert (found.table()["status"][0], found.table()["note"][0]) == ("unbound", "neither ladder has such a level")


def test_a_morse_well_gains_a_level_with_the_mass():
    found = pekeris.sweep(potential="morse", De=1, re=4, alpha=2, vary={"mu": np.array([0.8, 1.2])}, ell=0)
    masses = {(n, 0): KINETIC * 4 * (n + 0.5) ** 2 for n in (10, 11)}
    assert within_their_errors(found, masses)
    assert critical_values(found, "closed_form") == pytest.approx(masses, rel=1e-8)


def test_edges_that_are_only_extrapolated_have_the_count_of_levels_change(monkeypatch):
    monkeypatch.setattr(critical, "_FEW", 0)
    table = pekeris.sweep(vary="De=0.3,0.4", level_tolerance=1e-9, re=1.2, **SHALLOW).table("critical")
    edges = [row for row in zip(table["n"], table["l"], table["exact"], table["exact_error"], strict=True) if row[2]]
    assert len(edges) > 15
    for n, ell, value, error in edges:
        wells = (pekeris.FrostMusulin(value + side * error, 1.2, 2.0) for side in (-1, 1))
        assert ell == 0 or [len(pekeris.solve(well, 0.9, n=n, ell=ell)) for well in wells] == [0, 1]


def test_a_typed_formula_ceases_where_it_turns(run):
    energy = '--E "-(Z/(n+l+1) - (n+l+1)*δ/2)^2/2"'
    found = json.loads(run(f"{LINE} {energy} --vary δ=0.1,0.3,0.6 --n 0 --l 1 --format json").out)
    assert [row["δ"] for row in found["levels"]] == [0.1, 0.3, 0.6]
    assert [row["closed_form"] for row in found["critical"]] == pytest.approx([0.5], abs=1e-8)


def test_the_rows_and_the_sums_are_those_of_verify():
    found = pekeris.sweep(vary="re=2,2.5 bohr", De=0.3, T=[100, 300], level_tolerance=1e-9, **SHALLOW)
    single = pekeris.verify(re="2.5 bohr", De=0.3, T=[100, 300], **SHALLOW)
    table, sums = found.table(), found.table("thermo")
    first = table["re"].index(2.5)
    for name in single.table().keys() - {"wall_effect_cm-1", "note"}:
        assert table[name][first:] == single.table()[name]
    exact, closed = single.thermo["exact"], single.thermo["pekeris"]
    assert sums["q_error_percent"][2:] == pytest.approx(100 * (closed.q / exact.q - 1))
    assert sums["Cp_error_percent"][2:] == pytest.approx(100 * (closed.Cp / exact.Cp - 1))
    assert table["Cp_error_percent"][-1] == max(sums["Cp_error_percent"][2:], key=abs)


def ranges(result, of):
    table = result.table("domain")
    return [ends for name, *ends in zip(table["of"], table["from"], table["to"], strict=True) if name == of]


def test_a_range_ends_where_the_error_is_the_tolerance():
    found = pekeris.sweep(
        vary="delta=0.01:0.2:3", n=0, ell=1, T=0.05, level_tolerance="1%", thermo_tolerance="0.001%", **HULTHEN
    )
    ((low, high),) = ranges(found, "level")
    there = pekeris.verify(n=0, ell=1, **HULTHEN | {"parameters": {"Z": 1, "delta": high}}).table()
    assert (low, there["error"][0] / there["exact"][0]) == pytest.approx((0.01, 0.01), rel=1e-5)
    assert ranges(found, "Z") == [[0.01, 0.2]]  # Hulthén's s levels are exact


def test_a_range_between_two_values_is_found_where_the_error_changes_sign():
    well = {"potential": "morse", "De": 4.7, "re": 0.74, "mu": 0.5, "approximation": "series", "terms": 2}
    found = pekeris.sweep(vary="alpha=1,2", n=3, ell=10, level_tolerance="0.01", **well)
    assert min(map(abs, found.table()["error_cm-1"])) > 1
    errors = [pekeris.verify(alpha=end, n=3, ell=10, **well).table()["error_cm-1"] for end in ranges(found, "level")[0]]
    assert np.ravel(errors) == pytest.approx([0.01, -0.01], abs=2e-5)


def test_a_value_that_fails_stops_nothing_and_each_warning_comes_once(run):
    done = run("sweep H2 --vary alpha=-1,1,1.1,1.2 --n 0 --l 0 --threads 1 --format csv")
    assert [row["status"] for row in rows(done.out)] == ["failed", "both", "both", "both"]
    failure, slip = done.err.split("warning:")[1:]
    assert "at alpha = -1: there is no result" in failure
    assert "at alpha = 1, and likewise at 2 other values: these constants give ωe" in slip


def test_wrong_algebra_fails(run):
    wrong = '--E "-(Z/(n+l+1) - (n+l+1)*delta/3)^2/2" --approximation greene-aldrich'
    assert "WRONG" in run(f"{LINE} {wrong} --vary delta=0.1,0.2 --n 0 --l 1", status=1).out


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("delta", "one parameter and its values"),
        ("delta=0.1:0.6:0.1", "does not end in a number of values"),
        ("delta=0.1,x", "a value of delta is 'x'"),
        ("'delta=1 eV,2 cm-1'", "not all in one unit"),
        ("dleta=1,2 --set delta=0.1", "give --vary one of Z, delta, mu"),
        ("delta=-1,-2", "above zero"),
    ],
)
def test_refusals(run, vary, words):
    assert words in run(f"{LINE} --vary {vary}", status=2).err


class Pickling(Executor):
    """Sends each task and each result through a pickle, as a cluster does."""

    def map(self, task, jobs):
        def sent(thing):
            return pickle.loads(pickle.dumps(thing))

        return [sent(sent(task)(sent(job))) for job in jobs]


def test_any_executor_gives_the_same_and_progress_runs_to_one():
    seen = []
    own, other = (
        pekeris.sweep(vary="delta=0.15,0.45", n=0, ell=1, T=0.1, **HULTHEN, **how)
        for how in ({}, {"executor": Pickling(), "progress": seen.append})
    )
    other = pickle.loads(pickle.dumps(other))
    assert [own.table(name) for name in own.tables] == [other.table(name) for name in own.tables]
    assert (seen, seen[-1]) == (sorted(seen), 1)


@pytest.mark.usefixtures("in_a_column")
def test_the_files(run, tmp_path):
    run(f"{LINE} --vary delta=0.15,0.3,3 --n 0 --l 1 --level-tolerance 1% -T 0.1,0.2 --out o")
    written = {path.name for path in (tmp_path / "o").rglob("*.*")}
    tables = {f"{name}.csv" for name in ("levels", "values", "domain", "critical", "thermo")}
    assert written == {*tables, "report.html", "error.png", "thermo.png"}
