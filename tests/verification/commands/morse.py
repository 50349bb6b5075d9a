"""Morse's ladder and sums over it, worked out here with SciPy's constants."""

import numpy as np
from scipy import constants

#: ħ²/2u in eV Å², k in eV/K, and 1 cm⁻¹ in eV.
KINETIC = constants.hbar**2 / (2 * constants.atomic_mass * constants.e) * 1e20
K_EV = constants.k / constants.e
CM1 = 100 * constants.h * constants.c / constants.e
WELL = {"potential": "morse", "De": 4.7446, "re": 0.7416, "alpha": 1.9425, "mu": 0.50391}
#: The same well, typed, with its minimum at −1 eV.
LOWERED = {"V": "{De}*(1 - exp(-{alpha}*(r - {re})))^2 - 1".format(**WELL), "mu": WELL["mu"]}


def ladder(De, alpha, mu, **_):
    """Every level with ℓ = 0, in eV from the minimum."""
    step = alpha * np.sqrt(KINETIC / mu)
    return De - (np.sqrt(De) - step * np.arange(0.5, np.sqrt(De) / step)) ** 2


def functions(energy, T, weight=1.0):
    """Z, U and F in eV, and S and C over k, by name."""
    kT = K_EV * np.asarray(T, float)
    terms = weight * np.exp(-energy / kT[:, None])
    Z = terms.sum(axis=1)
    U, F = terms @ energy / Z, -kT * np.log(Z)
    C = (terms * (energy - U[:, None]) ** 2).sum(axis=1) / Z / kT**2
    return {"Z": Z, "U": U, "F": F, "S": (U - F) / kT, "C": C}
