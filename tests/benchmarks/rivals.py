"""The two rivals, each tuned for all the bound Frost–Musulin levels of H2, LiH and I2 to 1e-6 cm⁻¹."""

import itertools
import math

import numpy as np
from scipy.linalg import eigh, toeplitz

from numerical.constants import KINETIC
from verification.benchmarks.pyslise_baseline import PysliseProblem


def pyslise_levels(fm, mu):
    """At the loosest tolerance and on the shortest range that will do, with V in the quickest form that Python has."""
    tolerance, r_max = (1e-8, 35) if mu < 10 else (1e-7, 20)
    kinetic, re, alpha = KINETIC / mu, fm.re, fm.alpha
    depth, r = fm.De / kinetic, np.geomspace(1e-5, r_max, 3000)

    def effective(barrier):
        def at(x, exp=math.exp):
            return -depth * (1 + alpha * re * (x - re) / x) * exp(-alpha * (x - re)) + barrier / (x * x)

        return at

    return PysliseProblem(effective, r, effective(0)(r, np.exp), fm.De, kinetic).levels(tolerance)


#: The quickest settings that were found for each molecule. The grid is even in r^−power.
DVR_SETTINGS = {
    "H2": {"points": 110, "spare": 45, "ends": (0.12, 34), "power": 0.35, "band": 0},
    "LiH": {"points": 125, "spare": 30, "ends": (0.55, 32), "power": 0.7, "band": 0},
    "I2": {"points": 300, "spare": 75, "ends": (2.0, 20), "power": 2.5, "band": 25},
}


def dvr_levels(fm, mu, points, spare, ends, power, band):
    """An array of energies for each ℓ, from a mapped sinc-DVR.

    The Hamiltonian is diagonalised once for a `band` of ℓ, or once for all. Each ℓ is then solved among the bound
    states of that basis and some `spare` ones.
    """
    unit = KINETIC / mu
    x = np.linspace(ends[1] ** -power, ends[0] ** -power, points)
    r, k = x ** (-1 / power), np.arange(1, points)
    stretch = r ** (1 + power) / power
    kinetic = toeplitz(np.r_[np.pi**2 / 3, 2 * (-1.0) ** k / k**2]) / (x[1] - x[0]) ** 2 / np.outer(stretch, stretch)
    V, found = (fm(r) - fm.De) / unit + (1 - power**2) / (4 * r**2), []
    for ell in itertools.count():
        if ell == 0 or (band and ell % band == 0):
            middle = (ell + band / 2) * (ell + band / 2 + 1)
            energies, basis = eigh(kinetic + np.diag(V + middle / r**2), driver="evd")
            kept = spare + np.count_nonzero(energies < 0)
            still, rotation = np.diag(energies[:kept]), basis[:, :kept].T @ (basis[:, :kept] / r[:, None] ** 2)
        bound = np.linalg.eigvalsh(still + (ell * (ell + 1) - middle) * rotation)
        if bound[0] >= 0:
            break
        found.append(bound[bound < 0] * unit + fm.De)
    return found
