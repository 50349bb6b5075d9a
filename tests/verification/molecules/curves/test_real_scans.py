"""Scans as quantum-chemistry programs leave them. The right levels are those of a dense scan by the same method."""

import re

import numpy as np
import pytest

from numerical import solve
from reports.calibrations import curve_scans
from reports.calibrations import curves as calibration
from reports.calibrations.curve_tables import Table, Truth
from tests.support import CM1
from tests.verification.molecules.curves.scans import DE, MU, RE, assert_right, levels_of, lines, rydberg, scan
from verification import InputWarning, read_curve


def computed(molecule, method, first, step, last=9.0):
    r, v = curve_scans.computed(molecule, method)
    chosen = np.isin(r, np.arange(first, last, step).round(3))
    return Table(r[chosen], v[chosen], 0.01, curve_scans.DIGIT, None)


def assert_honest(trial):
    assert len(trial.true) > 5
    assert np.all(trial.true <= 3 * trial.stated)


@pytest.mark.parametrize(
    ("molecule", "method", "first", "step", "last"),
    [("HF", "UHF", 0.5, 0.3, 9), ("N2", "UHF", 0.75, 0.15, 9), ("HF", "CCSD(T)", 0.5, 0.2, 1.8)],
)
def test_a_coarse_scan_states_its_error(molecule, method, first, step, last):
    table = computed(molecule, method, first, step, last)
    trial = calibration.trial(curve_scans.truth_of(molecule, method), "", table)
    assert_honest(trial)
    assert not trial.alarms


def test_the_points_that_a_coarse_scan_asks_for_mend_it():
    truth, coarse = curve_scans.truth_of("HF", "UHF"), computed("HF", "UHF", 0.5, 0.3)
    (warning,) = calibration.fitted(truth, coarse)[1]
    asked = [float(each) for each in re.search("add points near r = (.*)", warning)[1].split(",")]
    r, v = curve_scans.computed("HF", "UHF")
    chosen = np.isin(r, [*coarse.r, *asked])
    before = calibration.trial(truth, "", coarse)
    after = calibration.trial(truth, "", Table(r[chosen], v[chosen], 0.01, curve_scans.DIGIT, None))
    assert after.true.max() < before.true.max() / 10
    assert not after.too_sparse


def test_a_fine_scan_keeps_its_small_errors():
    trial = calibration.trial(curve_scans.truth_of("HF", "RHF"), "", computed("HF", "RHF", 0.5, 0.05))
    assert_honest(trial)
    assert np.median(trial.stated) < 0.05
    assert not trial.alarms
    assert not trial.too_sparse


@pytest.mark.parametrize(("which", "stranded"), [(0, [3.4]), (1, [])], ids=["RHF", "B3LYP"])
def test_the_unconverged_points_are_left_out(which, stranded):
    """One sound point of the RHF scan stands alone among ten that failed, where nothing can check it."""
    truth, table, off = list(curve_scans.plain_scans(("HF",)))[which]
    curve, alarms = calibration.fitted(truth, table)
    failed = ~(np.abs(off) < calibration.FAILED)
    assert failed.sum() > 6
    assert curve._flawed[failed].all()
    assert table.r[curve._flawed & ~failed].tolist() == stranded
    assert f"r = {table.r[failed][0]}," in alarms[0]


def test_failed_points_at_the_end_of_a_coarse_scan_spoil_nothing(run):
    r, failures = scan(5.4, 0.3), [3.5, 2.7, 5.3, 16.0, 19.0, 3.3, 14.0]
    done = levels_of(run, lines(r, np.r_[np.zeros(9), failures]))
    assert "3.5, 3.8" in done.warnings[0]
    assert done.out == levels_of(run, lines(r[:9])).out


def test_failed_points_do_not_mislead_the_reference():
    """Nearly half of this coarse scan has failed, by as much as twice the depth."""
    table = computed("HF", "RHF", 0.5, 0.3, 3)
    r, failed = np.r_[table.r, np.linspace(3.2, 5, 7)], table.v[-1] + np.array([4.1, 3.8, 6.8, 17.8, 21.3, 5.7, 16.4])
    failing = Table(r, np.r_[table.v, failed], 0.01, curve_scans.DIGIT, None)
    curve = calibration.fitted(curve_scans.truth_of("HF", "RHF"), failing)[0]
    assert curve._flawed.tolist() == (r > 3).tolist()


def test_many_zeros_among_total_energies_are_left_out(run):
    r, failed = scan(4.05), [22, 24, 25, 27, 28, 29, 31, 32]
    done = levels_of(run, [f"{r[i]} 0.0" if i in failed else line for i, line in enumerate(lines(r))])
    assert "r = 3.0, 3.2, 3.3, 3.5, 3.6, 3.7, 3.9, 4.0 is far out" in done.warnings[0]
    assert_right(done)


def test_a_long_table_is_searched_to_its_end(tmp_path):
    r, bad = scan(5, 0.03), [20, 69, 70, 130]
    np.savetxt(tmp_path / "c.dat", np.c_[r, rydberg(r) + 0.01 * np.isin(np.arange(len(r)), bad)], fmt="%.8f")
    with pytest.warns(InputWarning, match="lie up to 81 cm⁻¹ above"):
        assert np.flatnonzero(read_curve(tmp_path / "c.dat", "A,eV")._flawed).tolist() == bad


def test_kept_failures_still_draw_a_warning(run):
    r = scan(6)
    done = levels_of(run, lines(r, 1.0 * np.isin(r, [3.5, 4.0, 4.6])), "--keep-flaws")
    assert "from r = 3.5 the energy goes up and down" in done.warnings[0]


def test_noise_on_nine_points_is_no_flaw():
    r, truth = np.linspace(1.05, 1.65, 9), Truth("", rydberg, DE, RE, MU)
    noises = np.random.default_rng(0).normal(0, CM1, (10, len(r)))
    trials = [calibration.trial(truth, "", Table(r, rydberg(r) + noise, 1e-3, 1e-8, None)) for noise in noises]
    assert not any(each.alarms for each in trials)
    assert calibration.within(trials) == 1


@pytest.mark.parametrize("options", ["", "--keep-flaws"])
def test_a_second_minimum_among_few_points_is_followed(run, options):
    def V(r):
        return rydberg(r) - 1.5 * np.exp(-(((r - 2.6) / 0.3) ** 2))

    r = scan(7, 0.2)
    done = levels_of(run, [f"{x:.1f} {v:.8f}" for x, v in zip(r, V(r), strict=True)], options, units="A,eV")
    assert "scatter" not in done.err
    assert "left out" not in done.err
    assert_right(done, 30, solve(V, MU, DE, ell=0).energy)
