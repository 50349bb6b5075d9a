"""The standard-state functions of an ideal gas, from the moments of its energy.

With x = [E − E(0, 0)]/kT averaged over the partition sum q:

    Cp/R = 5/2 + ⟨x²⟩ − ⟨x⟩²,    H/RT = 5/2 + ⟨x⟩,    S/R = S_trans/R + ln q + ⟨x⟩.
"""

import math
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import GAS_CONSTANT, K_EV, LN_TRANSLATION, STANDARD_TEMPERATURE
from verification.errors import InputError
from verification.thermodynamics.boltzmann import Boltzmann
from verification.thermodynamics.moments import Moments
from verification.thermodynamics.partition_sums import CoupledSum, PartitionSum

#: The quantities whose errors are followed, in the order of `stack`.
QUANTITIES = ("q", "Cp", "S", "H")


@dataclass(frozen=True, eq=False)
class Thermo:
    """Molar functions of the ideal gas at 1 bar."""

    #: In K.
    T: Floats
    #: The internal partition sum, from the ground level.
    q: Floats
    #: In J/mol/K. S is None for a molecule without a mass.
    Cp: Floats
    S: Floats | None
    #: H − H(298.15 K) in kJ/mol.
    H: Floats

    @property
    def gef(self) -> Floats | None:
        """The Gibbs function −[G − H(298.15 K)]/T in J/mol/K."""
        return None if self.S is None else self.S - 1000 * self.H / self.T


def stack(thermo: Thermo) -> Floats:
    """A row for each of `QUANTITIES`, with NaN for a missing entropy."""
    return np.array([thermo.q, thermo.Cp, np.full(len(thermo.T), np.nan) if thermo.S is None else thermo.S, thermo.H])


def evaluate(partition: PartitionSum, T: Floats, mass: float | None) -> Thermo:
    """The ideal gas's molar functions at `T`: the internal motion of `partition`, plus translation."""
    every = np.append(T, STANDARD_TEMPERATURE)
    inner = partition(every)
    if np.isnan(inner.ln_q).any():
        first = every[np.isnan(inner.ln_q)].min()
        remedy = "lower the temperature, or use" if first > STANDARD_TEMPERATURE else "H needs it at 298.15 K, so use"
        raise InputError(
            "at {first:g} K repulsion outweighs binding and the sum with the continuum is not positive, so it has"
            " no logarithm",
            "{remedy} {states:quasibound}",
            first=first,
            remedy=remedy,
        )
    return molar(inner, T, mass)


def molar(inner: Moments, T: Floats, mass: float | None) -> Thermo:
    """Molar functions from the moments at `T` and then at 298.15 K; NaN where the sum is not positive."""
    every = np.append(T, STANDARD_TEMPERATURE)
    enthalpy = GAS_CONSTANT * every * (2.5 + inner.mean) / 1000
    entropy = None
    if mass is not None:
        entropy = GAS_CONSTANT * (translational_entropy(mass, every) + inner.ln_q + inner.mean)[:-1]
    Cp = GAS_CONSTANT * (2.5 + inner.variance[:-1])
    with np.errstate(over="ignore"):  # a classical sum starts below the ground level
        return Thermo(T, np.exp(inner.ln_q[:-1]), Cp, entropy, enthalpy[:-1] - enthalpy[-1])


def translational_entropy(mass: float, T: Floats) -> Floats:
    """Sackur and Tetrode's S/k at 1 bar."""
    return np.asarray(LN_TRANSLATION + 1.5 * math.log(mass) + 2.5 * np.log(T) + 2.5)


def propagate(partition: CoupledSum, error: Floats, T: Floats) -> Floats:
    """Σ |∂f/∂E| · error over the levels: a row for each of `QUANTITIES`, relative for q and else absolute."""
    every = np.append(T, STANDARD_TEMPERATURE)
    out = np.zeros((4, len(every)))
    for fraction, has, energy, weight in partition.parts():
        out += fraction * _slopes(energy, weight, error[has], K_EV * every)
    out[1:] *= GAS_CONSTANT
    out[3] *= every / 1000
    out[3] += out[3, -1]
    return out[:, :-1]


def _slopes(energy: Floats, weight: Floats, error: Floats, kT: Floats) -> Floats:
    """Σ |∂f/∂E| · error for f = ln q, Cp/R, S/R and H/RT.

    With y = x − ⟨x⟩, a level's kT ∂f/∂E is its share of q times 1, 2y − y² + ⟨y²⟩, y and 1 − y, up to a sign. The
    ground level also moves the zero. Between its roots a polynomial keeps its sign, so each sum is a few partial sums.
    """
    ground = np.argmin(energy)
    excited = np.where(np.arange(len(energy)) == ground, 0, weight)
    rest, first, second = Boltzmann(energy, excited)(kT)
    q, spread = rest + weight[ground], Boltzmann(energy, excited * error)
    mean, share = first / q, weight[ground] / q
    variance = second / q - mean**2
    every, width = spread(kT), np.sqrt(1 + variance)
    between = spread(kT, mean + 1 + width) - spread(kT, mean + 1 - width)
    heat, entropy, enthalpy = 2 * between - every, every - 2 * spread(kT, mean), 2 * spread(kT, mean + 1) - every
    at_zero = variance - mean * (2 + mean)
    others = [
        every[0],
        at_zero * heat[0] + 2 * (1 + mean) * heat[1] - heat[2],
        entropy[1] - mean * entropy[0],
        (1 + mean) * enthalpy[0] - enthalpy[1],
    ]
    own = [rest / q, share * at_zero, share * mean, share * mean - rest / q]
    return np.asarray((np.array(others) / q + error[ground] * np.abs(own)) / kT)


@dataclass(frozen=True, eq=False)
class InternalFunctions:
    """Z, U, F, S and C per molecule, without translation. All are NaN where a shortcut gives no positive Z."""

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
