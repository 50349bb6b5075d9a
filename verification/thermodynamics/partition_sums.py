"""The internal partition sum: coupled over every level (n, ℓ), or vibration times a rigid rotor."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from numerical.constants import KINETIC, MAX_LEVELS
from numerical.types import Bools, Floats, Ints
from verification.constants import K_EV
from verification.errors import InputError
from verification.spectra.lookup import LabelledLevels
from verification.thermodynamics.moments import Moments, moments
from verification.thermodynamics.spin_weights import SpinIsomer


class PartitionSum(Protocol):
    """A sum over the internal motion. Called on T in K, it gives ln q and the moments of the energy."""

    @property
    def ground(self) -> float:
        """The energy that the moments count from, above the potential's zero."""

    def __call__(self, T: Floats) -> Moments: ...


@dataclass(frozen=True, eq=False)
class CoupledSum:
    """The rovibrational partition sum over every level, which is equation a25c of Parsanasab et al.:

        q = Σ (2ℓ + 1) w_ℓ exp(−[E(n, ℓ) − E(0, 0)]/kT),

    over the levels (n, ℓ) below the dissociation limit. The weight w_ℓ is a25c's g_J/σ. A gas such as normal hydrogen
    has several `components` that do not convert into each other, and each counts from its own lowest level.
    """

    ell: Ints
    energy: Floats
    components: tuple[SpinIsomer, ...]
    #: By default that of each ℓ in the `dimension`.
    degeneracy: Floats | None = None
    dimension: int = 3

    @property
    def ground(self) -> float:
        return sum(fraction * float(self.energy[has].min()) for fraction, has, _, _ in self.parts())

    def where(self, kept: Bools) -> "CoupledSum":
        """The sum over some of the levels."""
        degeneracy = None if self.degeneracy is None else self.degeneracy[kept]
        return CoupledSum(self.ell[kept], self.energy[kept], self.components, degeneracy, self.dimension)

    def parts(self) -> Iterator[tuple[float, Bools, Floats, Floats]]:
        """For each component: its fraction, which levels it has, their energies from its lowest, and weights."""
        degeneracy = degeneracies(self.ell, self.dimension) if self.degeneracy is None else self.degeneracy
        for component in self.components:
            weight = degeneracy * np.array(component.weights)[self.ell % 2]
            has = weight != 0
            if not has.any():
                raise InputError("there is no level to sum over; check the constants and their units")
            # Dividing by the fraction adds the entropy of mixing.
            yield component.fraction, has, self.energy[has] - self.energy[has].min(), weight[has] / component.fraction

    def __call__(self, T: Floats) -> Moments:
        total = np.zeros((3, len(T)))
        for fraction, _, energy, weight in self.parts():
            part = moments(energy, weight, T)
            total += fraction * np.array([part.ln_q, part.mean, part.variance])
        return Moments(*total)


@dataclass(frozen=True, eq=False)
class FactorisedSum:
    """An ℓ = 0 ladder times an endless rigid rotor."""

    vibration: PartitionSum
    mu: float
    re: float
    components: tuple[SpinIsomer, ...]

    @property
    def ground(self) -> float:
        return self.vibration.ground + self._rotor(0.0).ground

    def __call__(self, T: Floats) -> Moments:
        return self._rotor(K_EV * T.max())(T) + self.vibration(T)

    def _rotor(self, kT: float) -> CoupledSum:
        constant = KINETIC / (self.mu * self.re**2)
        count = math.ceil(math.sqrt(45 * kT / constant)) + 3  # what lies 45 kT up is under 1e-16 of any moment
        if count > MAX_LEVELS:
            raise InputError(f"the rigid rotor needs more than {MAX_LEVELS:,} levels; lower the temperature")
        ell = np.arange(count)
        return CoupledSum(ell, constant * ell * (ell + 1), self.components)


def degeneracies(ell: Ints, dimension: int) -> Floats:
    """The number of harmonic polynomials of degree ℓ in D variables, which is 2ℓ + 1 for D = 3."""
    counts = [
        math.comb(k + dimension - 1, k) - (math.comb(k + dimension - 3, k - 2) if k > 1 else 0)
        for k in range(int(ell.max(initial=0)) + 1)
    ]
    return np.array(counts, dtype=np.float64)[ell]


def coupled(levels: LabelledLevels, parts: tuple[SpinIsomer, ...], dimension: int = 3) -> CoupledSum:
    """The sum over every (n, ℓ) of some levels."""
    return CoupledSum(levels.ell, levels.energy, parts, dimension=dimension)
