"""Constants and reference tables, typed out here so that the tests do not lean on the package's own."""

import csv
from pathlib import Path

import numpy as np
import pytest

from analytic import FrostMusulin
from verification import molecule
from verification.benchmarks.work_precision import WorkPrecision
from verification.molecules.molecule import ground_state

ROOT = Path(__file__).parents[1]
KINETIC = 2.0900796398894985e-3
CM1 = 1.2398419843320026e-4
K_EV = 8.617333262145179e-5
R = 8.31446261815324

CASES = {
    "H2": (FrostMusulin(4.7446, 0.7416, 1.711487215), 0.50391),
    "LiH": (FrostMusulin(2.51508, 1.595599, 1.086430866), 0.88013),
    "I2": (FrostMusulin(1.556, 2.6663, 2.27834574187586), 63.452236),
}


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def fixture(name):
    return rows((ROOT / "tests" / "data" / name).read_text(encoding="utf-8"))


def reference_levels(molecule):
    table = fixture("fm_I2_sample.csv" if molecule == "I2" else f"fm_{molecule}.csv")
    return {(int(row["n"]), int(row["l"])): float(row["energy_eV"]) for row in table}


def by_label(levels, values=None):
    labels = zip(levels.n.tolist(), levels.ell.tolist(), strict=True)
    return dict(zip(labels, (levels.energy if values is None else values).tolist(), strict=True))


def worst_cm1(found, reference):
    return max(abs(found[label] - energy) for label, energy in reference.items()) / CM1


def column(table, name):
    return np.array([float(row[name]) for row in table])


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs third-party data that is not distributed with the project: ../shared/{name}")
    return path


def problem(*name, **keywords):
    """The ground state of a molecule, for the tests of what lies under the public functions."""
    return ground_state(molecule(*name, **keywords))


class NoContest:
    """Stands in for the profiler's comparison of methods, which takes seconds."""

    def __init__(self, *_):
        pass

    def work_precision(self):
        return WorkPrecision((), "nothing")

    def against_pyslise(self):
        return "not run"
