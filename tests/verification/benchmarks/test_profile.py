"""What `pekeris profile` says of the work, and of each method's true error. No time is judged."""

import json
import subprocess
import sys

import numpy as np
import pytest

from analytic import Morse
from tests.support import NoContest
from verification.benchmarks import inner_loop, profiling, timing, work_precision


@pytest.fixture(autouse=True)
def _each_timing_once(monkeypatch):
    for module in (profiling, work_precision):
        monkeypatch.setattr(module, "best_time", lambda work, _=0: timing.best_time(work, 1e-9))
        monkeypatch.setattr(module, "best_in_turns", lambda works, _: [timing.best_time(each, 1e-9) for each in works])
    monkeypatch.setattr(work_precision, "TOLERANCES", {True: (1e-2, 1e-7), False: (1e-6, 1e-11)})


@pytest.fixture
def _no_assembly(monkeypatch):
    monkeypatch.setattr(inner_loop, "doubles_per_instruction", lambda: 1)


@pytest.mark.usefixtures("in_a_column")
def test_counts_phases_and_errors_of_a_molecule(run, tmp_path):
    out = run("profile H2 --out profile").out
    data = json.loads((tmp_path / "profile/profile.json").read_text())
    assert {"grids", "potential", "counting", "refinement", "extrapolation", "sums"} < data["phases_s"].keys()
    assert (data["levels"], data["sweeps_per_level"]) == (387, data["sweeps"] / 387)
    assert data["doubles_per_instruction"] > 1
    assert "387 levels" in out
    assert data["pyslise"]["missed_levels"] == 0
    assert 0 < data["pyslise"]["largest_error_cm-1"] < 1e-6
    for method in ("numerov", "numerov_plain", "fd", "pyslise"):
        loose, tight = (each["true_error"] for each in data["work_precision"] if each["method"] == method)
        assert 0 < tight < min(loose, 1e-6 if method == "pyslise" else 1e-7)
        assert loose < 1e-2
    assert (tmp_path / "profile/figures/work_precision.png").exists()


@pytest.mark.usefixtures("_no_assembly")
def test_reduced_units(run):
    data = json.loads(run("profile --V r^2/2 --units atomic --max-energy 7.5 --dimension 4 --format json").out)
    assert data["levels"] == sum(2 * n + ell + 2 < 8 for n in range(8) for ell in range(8))
    assert data["work_precision_truth"].startswith("mpmath")
    assert {each["method"] for each in data["work_precision"]} == {"numerov", "numerov_plain", "fd", "pyslise"}
    for each in data["work_precision"]:
        assert each["true_error"] < (each["tolerance"] if each["method"].startswith("numerov") else 1e-5)
    assert "sums" not in data["phases_s"]


@pytest.mark.usefixtures("_no_assembly")
def test_a_curve_without_pyslise_or_mpmath(run, tmp_path, monkeypatch):
    monkeypatch.setattr(work_precision, "find_spec", lambda _: None)
    r = np.geomspace(0.7, 14, 90)
    np.savetxt(tmp_path / "morse.dat", np.c_[r, Morse(0.1, 1.5, 1.8)(r)], header="r/angstrom V/eV")
    data = json.loads(run("profile --curve morse.dat --mu 1 --format json").out)
    assert data["pyslise"] == {"note": "pyslise is not installed"}
    assert "a tabulated curve has no digits" in data["work_precision_truth"]


@pytest.mark.usefixtures("_no_assembly")
@pytest.mark.parametrize(("flag", "least", "most"), [("", 1400, 2000), ("--direct", 37980, 37980)])
def test_levels_solved_directly(run, monkeypatch, flag, least, most):
    monkeypatch.setattr(profiling, "Contest", NoContest)
    data = json.loads(run(f"profile I2 --format json {flag}").out)
    assert data["levels"] == 37980
    assert least <= data["levels_solved_directly"] <= most


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands a parent's peak down")
def test_the_peak_memory_is_not_that_of_the_parent_process():
    ballast = np.ones(50_000_000)
    code = "from verification.benchmarks.profiling import process_memory; print(process_memory())"
    assert 10 < float(subprocess.check_output([sys.executable, "-c", code])) < ballast.nbytes / 1e6
