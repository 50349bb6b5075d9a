"""The moments of a Boltzmann sum."""

from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import K_EV
from verification.thermodynamics.boltzmann import Boltzmann


@dataclass(frozen=True, eq=False)
class Moments:
    """ln q, and the mean and the variance of the energy in units of kT, at each temperature."""

    ln_q: Floats
    mean: Floats
    variance: Floats

    def __add__(self, other: "Moments") -> "Moments":
        """The moments of two independent motions, whose sums multiply."""
        return Moments(self.ln_q + other.ln_q, self.mean + other.mean, self.variance + other.variance)


def moments(energy: Floats, weight: Floats, T: Floats) -> Moments:
    """The moments of Σ weight · exp(−energy/kT), for energies in eV from the lowest. NaN unless it is positive."""
    return normalised(Boltzmann(energy, weight)(K_EV * T))


def normalised(sums: Floats) -> Moments:
    """The moments, from the three rows of a `Boltzmann` sum."""
    q = np.where(sums[0] > 0, sums[0], np.nan)
    mean = sums[1] / q
    # The ground level is in every sum, so ⟨x²⟩ never exceeds the variance by much: nothing cancels here.
    return Moments(np.log(q), mean, sums[2] / q - mean**2)
