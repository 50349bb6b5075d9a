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
    is_ground = energy == 0
    return normalised(Boltzmann(energy, np.where(is_ground, 0.0, weight))(K_EV * T), float(weight[is_ground].sum()))


def normalised(sums: Floats, ground: float = 0.0) -> Moments:
    """The moments, from the three rows of a `Boltzmann` sum and the weight of a `ground` level that it leaves out.

    In the cold the other levels add less than the rounding of q, and yet they are all of the entropy.
    """
    q = np.where(sums[0] + ground > 0, sums[0] + ground, np.nan)
    mean = sums[1] / q
    ln_q = np.log(ground) + np.log1p(np.where(q > 0, sums[0], np.nan) / ground) if ground > 0 else np.log(q)
    # The ground level is in every sum, so ⟨x²⟩ never exceeds the variance by much: nothing cancels here.
    return Moments(ln_q, mean, sums[2] / q - mean**2)
