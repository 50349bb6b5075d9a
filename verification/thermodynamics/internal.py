"""The functions that papers tabulate: those of the internal motion alone, from the potential's zero."""

from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import K_EV
from verification.thermodynamics.partition_sums import PartitionSum


@dataclass(frozen=True, eq=False)
class InternalFunctions:
    """Per molecule, without translation. All are NaN where a shortcut gives no positive Z."""

    #: Σ exp(−E/kT). It may overflow or underflow where the others do not.
    Z: Floats
    #: The mean energy and the free energy −kT ln Z, in the unit of energy.
    U: Floats
    F: Floats
    #: The entropy and the heat capacity, over k.
    S_per_k: Floats
    C_per_k: Floats


def internal(partition: PartitionSum, kT: Floats) -> InternalFunctions:
    """U = ⟨E⟩, C/k = (⟨E²⟩ − ⟨E⟩²)/(kT)², and S/k = (U − F)/kT."""
    found, ground = partition(kT / K_EV), partition.ground
    with np.errstate(over="ignore", under="ignore"):
        Z = np.exp(found.ln_q - ground / kT)
    return InternalFunctions(
        Z, ground + kT * found.mean, ground - kT * found.ln_q, found.ln_q + found.mean, found.variance
    )
