import re

import numpy as np
import pytest

from numerical import solve
from reports.calibrations import curves as calibration
from tests.support import CM1, K_EV, R, column
from tests.verification.molecules.curves.scans import (
    DE,
    LIMIT,
    MU,
    RE,
    assert_right,
    ladder,
    levels_of,
    lines,
    rydberg,
    scan,
)
from verification import levels, read_curve


def sums(T):
    """q and Cp of the Rydberg curve, a row each."""
    exact = solve(rydberg, MU, DE, tolerance_cm1=1e-4)
    x = (exact.energy - exact.energy.min()) / K_EV / np.array(T)[:, None]
    weights = (2 * exact.ell + 1) * np.exp(-x)
    q = weights.sum(axis=1)
    return np.array([q, R * (2.5 + (weights * x * x).sum(axis=1) / q - ((weights * x).sum(axis=1) / q) ** 2)])


def test_a_short_scan_gives_the_levels_below_its_end(run):
    done = levels_of(run, lines(scan(2.15)))
    assert not done.warnings
    assert len(done.rows) == np.count_nonzero(ladder() < rydberg(2.1))
    assert float(re.search(r"up to ([0-9.]+) cm", done.err)[1]) == pytest.approx(rydberg(2.1) / CM1, rel=3e-3)
    assert_right(done, 0.01)
    assert "where the points end" in levels_of(run, lines(scan(2.15)), "--n 20").err
    assert "give --asymptote" in levels_of(run, lines(scan(2.15)), "--states quasibound", status=2).err


def test_one_far_point_gives_the_limit_and_no_false_levels(run):
    table = lines(np.r_[scan(2.65), 50])
    assert_right(levels_of(run, table), 0.01)
    Cp = column(levels_of(run, table, command="thermo -T 3500").rows, "Cp_J_per_mol_K")
    assert Cp == pytest.approx(sums([3500])[1], rel=1e-4)


@pytest.mark.parametrize(
    ("r", "options"), [(scan(1.85), ""), (scan(1.85), LIMIT), (RE + 0.005 * np.arange(-4, 5), LIMIT)]
)
def test_thermo_names_the_first_temperature_that_the_points_do_not_support(run, r, options):
    T = [100, 300, 1000, 2000, 4000, 8000]
    done = levels_of(run, lines(r), options, command=f"thermo -T {','.join(map(str, T))}")
    true = np.abs([column(done.rows, name) for name in ("q_int", "Cp_J_per_mol_K")] / sums(T) - 1)
    stated = np.array([column(done.rows, f"{name}_curve_error_percent") for name in ("q", "Cp")]) / 100
    assert np.all(true <= 3 * stated + 1e-7)
    supported = ["do not support" not in row["note"] for row in done.rows]
    assert supported == (stated.max(axis=0) <= 1e-3).tolist()
    assert supported[0]
    assert true[:, supported].max() < 1e-3
    assert f"from {T[supported.index(False)]} K" in done.warnings[0]


def test_an_ion_pair_has_kratzers_levels(run):
    """Kratzer's potential ends as −1/r, and its levels are known exactly."""
    depth, length, unit = 4.0, 1.8, 2.0900796398894985e-3 / MU
    table = lines(np.geomspace(0.8, 25, 60).round(4), V=lambda r: depth * (1 - length / r) ** 2)
    strength = depth * length**2 / unit
    exact = depth * (1 - strength / (np.arange(400) + 0.5 + np.sqrt(strength + 0.25)) ** 2)
    done = levels_of(run, table, "--tail-power 1")
    assert len(done.rows) == np.count_nonzero(exact < 1.002 * depth * (1 - length / 25) ** 2)
    assert_right(done, 0.01, exact)
    assert "--tail-power 1" in levels_of(run, table).err


def test_a_tail_coefficient_that_cannot_be_used_is_named(run):
    assert "--tail-coefficient is not used" in levels_of(run, lines(scan(2)), "--tail-coefficient 0.5").warnings[0]


@pytest.mark.usefixtures("in_a_column")
def test_the_figure_shows_the_flaw_and_the_levels(run, tmp_path):
    r = scan(5)
    done = levels_of(run, lines(r, 0.01 * (r == 1.5)), "--out drawn")
    assert (tmp_path / "drawn/curve.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "drawn/levels.csv").read_text(encoding="utf-8") == done.out
    with pytest.warns(UserWarning, match="left out"):
        curve = read_curve(tmp_path / "c.dat", "A,hartree")
    above, below, _ = levels(mu=MU, curve=curve, ell=0, n=range(5)).plot("curve").axes
    crosses = next(line for line in below.lines if line.get_marker() == "x")
    assert crosses.get_xydata()[0] == pytest.approx([1.5, 0.01 / CM1], rel=1e-3)
    heights = [np.nanmax(line.get_ydata()) for line in above.lines if line.get_linewidth() < 0.5]
    assert heights == pytest.approx(ladder()[:5] / CM1, abs=0.1)


def test_a_sample_of_the_calibration():
    trials = [calibration.trial(*each) for each in calibration.tables(27, [])]
    assert calibration.within(trials) >= 0.99
    assert np.median(np.concatenate([each.stated / (each.true + 1e-7) for each in trials])) < 15
