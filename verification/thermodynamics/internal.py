"""The functions that papers tabulate: those of the internal motion alone, from the potential's zero."""

from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import K_EV
from verification.thermodynamics.partition_sums import Gas


@dataclass(frozen=True, eq=False)
class Internal:
    """Per molecule, without translation. All are NaN where a shortcut gives no positive Z."""

    #: Σ exp(−E/kT). It may overflow or underflow where the others do not.
    Z: Floats
    #: The mean energy and the free energy −kT ln Z, in the unit of energy.
    U: Floats
    F: Floats
    #: The entropy and the heat capacity, over k.
    S_per_k: Floats
    C_per_k: Floats


def internal(gas: Gas, kT: Floats) -> Internal:
    """U = ⟨E⟩, C/k = (⟨E²⟩ − ⟨E⟩²)/(kT)², and S/k = (U − F)/kT."""
    found, ground = gas(kT / K_EV), gas.ground
    with np.errstate(over="ignore", under="ignore"):
        Z = np.exp(found.ln_q - ground / kT)
    return Internal(Z, ground + kT * found.mean, ground - kT * found.ln_q, found.ln_q + found.mean, found.variance)
