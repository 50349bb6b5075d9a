"""precision, convergence, profile, and a slice of the calibration."""

import json
import math

import numpy as np
import pytest

from analytic import Morse
from reports.calibrations.molecules import half_turns, run_trial
from tests.support import KINETIC, rows


def test_precision_of_one_level(run):
    level = json.loads(run("precision H2 --n 18 --l 0 --digits 30 --format json").out)
    assert level["exact_eV"] == "4.74266722841895675630708378510"
    assert len(level["pekeris_eV"]) == 31
    assert min(level[f"{method}_digits"] for method in ("numerov", "numerov_tightest", "fd", "pekeris")) > 10


def test_precision_spread_reaches_the_threshold(run):
    table = rows(run("precision LiH --digits 12 --format csv").out)
    assert table[0]["exact_eV"] == "0.0863936325131"
    assert {("29", "0"), ("0", "62")} < {(row["n"], row["l"]) for row in table}
    assert all(row["note"] for row in table if not row["pekeris_eV"])


def test_the_independent_count_knows_morses():
    for levels in (3.499, 3.501):
        well = Morse(KINETIC * 4 * levels**2, 5.0, 2.0)
        assert math.ceil(half_turns(well, 1.0, np.array([0]))[0]) == round(levels)


@pytest.mark.parametrize("seed", [0, 1, 3, 6, 10, 14, 25, 29, 35, 43, 53])
def test_calibration_slice(seed):
    trial = run_trial(seed, precise=seed in (0, 1, 3, 6))
    assert (trial.miscounted, trial.disordered) == (0, 0)
    assert trial.largest_error <= 1e-6
    assert max(trial.ratio_all, trial.ratio_precise) <= 3
