"""Real scans, taken from the energies that `run_pyscf.py` computed. A method's dense scan stands for the truth."""

import csv
import functools
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.constants import physical_constants
from scipy.interpolate import make_interp_spline
from scipy.optimize import minimize_scalar

from numerical.types import Floats
from reports.calibrations.curve_tables import Table, Truth

HARTREE = physical_constants["Hartree energy in eV"][0]
MASSES = {"HF": 0.957055, "LiH": 0.881238, "N2": 7.001537, "H2": 0.503913, "HCl": 0.979593, "F2": 9.499202}
#: No constant of the fit was chosen with these in view.
HELD_OUT = ("H2", "HCl", "F2")
METHODS = ("RHF", "UHF", "MP2", "CCSD(T)", "DFT")
#: For each kind of scan: its step in Å, and the distances between which it lies, as multiples of re.
SCANS = {
    "narrow, 0.05 Å": (0.05, 0.8, 1.3),
    "short, 0.1 Å": (0.1, 0.65, 1.9),
    "whole, 0.1 Å": (0.1, 0.0, np.inf),
    "whole, 0.15 Å": (0.15, 0.0, np.inf),
    "whole, 0.2 Å": (0.2, 0.0, np.inf),
    "whole, 0.3 Å": (0.3, 0.0, np.inf),
}
#: The dense scans have a point at nearly every multiple of this, in Å.
GRID = 0.05
#: The energies are printed to this, in eV.
DIGIT = 1e-8 * HARTREE


@functools.cache
def computed(molecule: str, method: str) -> tuple[Floats, Floats]:
    """r in Å and the energy in eV."""
    with Path(__file__).with_name("pyscf_scans.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if (row["molecule"], row["method"]) == (molecule, method)]
    r, energy = np.array([(float(row["r_angstrom"]), float(row["energy_hartree"])) for row in rows]).T
    return r, energy * HARTREE


def dense(molecule: str, method: str) -> tuple[Floats, Floats]:
    """The dense scan. One that turns over ends at 90 % of its rise, as a careful user would end it."""
    r, v = computed(molecule, method)
    rising = np.diff(v) > -1e-4
    low = int(np.argmax(rising))
    if rising[low:].all() or method == "UHF":  # whose barriers are real
        return r, v
    peak = low + int(np.argmin(rising[low:]))
    end = low + int(np.argmax(v[low:] > v[low] + 0.9 * (v[peak] - v[low])))
    return r[:end], v[:end]


def truth_of(molecule: str, method: str) -> Truth:
    """A quintic spline through the dense scan."""
    r, v = dense(molecule, method)
    spline, low = make_interp_spline(np.log(r), v, k=5), int(np.argmin(v))
    lowest = minimize_scalar(spline, bounds=np.log(r[[low - 1, low + 1]]), options={"xatol": 1e-10})
    first, last = np.log(r[[0, -1]])
    rate = spline(first, nu=1) / (v[0] - lowest.fun)

    def V(at: Floats) -> Floats:
        x = np.log(at)
        return np.asarray((spline(np.clip(x, first, last)) - lowest.fun) * np.exp(rate * np.minimum(x - first, 0)))

    # Higher levels would feel what lies beyond the dense scan.
    known = min(float(V(0.85 * r[-1])), 0.98 * (v[-1] - lowest.fun))
    return Truth(method, V, known, float(np.exp(lowest.x)), MASSES[molecule], known_above=False)


def scans(molecules: tuple[str, ...], seed: int = 0) -> Iterator[tuple[Truth, str, Table]]:
    """Each kind of scan of each method, from a random first point. One with under six points or no well is left out."""
    rng = np.random.default_rng(seed)
    for molecule in molecules:
        for method in METHODS:
            (r, v), truth = dense(molecule, method), truth_of(molecule, method)
            for kind, (step, first, last) in SCANS.items():
                stride = round(step / GRID)
                chosen = np.isclose(np.round(r / GRID, 6) % stride, rng.integers(stride))
                chosen &= (first * truth.re <= r) & (r <= last * truth.re)
                if chosen.sum() >= 6 and 0 < np.argmin(v[chosen]) < chosen.sum() - 1:
                    yield truth, kind, Table(r[chosen], np.round(v[chosen] / DIGIT) * DIGIT, 0.01, DIGIT, None)


def plain_scans(molecules: tuple[str, ...]) -> Iterator[tuple[Truth, Table, Floats]]:
    """Scans whose points each started afresh, and how far in eV each point is from the dense scan, where that goes."""
    for molecule in molecules:
        for method in ("RHF", "DFT"):
            (r, v), truth = computed(molecule, f"plain {method}"), truth_of(molecule, method)
            off = v - np.interp(r, *dense(molecule, method), right=np.nan)
            yield truth, Table(r, np.round(v / DIGIT) * DIGIT, 0.01, DIGIT, None), off
