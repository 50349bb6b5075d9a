"""The temperature at which a sum over bound levels stops describing a molecule."""

import math
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import K_EV, MAX_TEMPERATURE
from verification.molecules.problem import Problem
from verification.thermodynamics.domain import SCAN
from verification.thermodynamics.partition_sums import CoupledSum

#: At kT = D0/4 a tenth of a gas of rigid rotors and oscillators would lie above the dissociation limit: the share
#: is (1 + x) exp(−x) with x = D0/kT. Past that every bound sum saturates, so any two of them come to agree.
DISSOCIATED = 4
#: Levels more than 15 kT up carry less than 0.1 % of Cp: that share is about x³ exp(−x)/2.
TRUNCATED = 15


@dataclass(frozen=True)
class TemperatureCeiling:
    """Where every stated range of temperature ends."""

    T: float
    #: Why, as a clause.
    reason: str

    @property
    def scan(self) -> Floats:
        """The temperatures to search: from 1 K, or for a molecule that is gone by 10 K from a tenth of that."""
        return np.append(SCAN[SCAN < self.T], self.T) if self.T > 10 else np.geomspace(self.T / 10, self.T, 61)


def coming_apart(problem: Problem, ground: float) -> float:
    """The kT above which the molecule is mostly atoms; infinite where V confines, or its limit is not known."""
    return (problem.limit - ground) / DISSOCIATED if problem.potential.limit_known else math.inf


def cut_matters(levels: CoupledSum, top: float) -> float:
    """The kT from which the levels above `top`, which `levels` lacks, would change ln Z or C/k by 0.001.

    Below a Coulomb tail levels crowd, and count long before `TRUNCATED` says so. The highest tenth of those that
    are there shows what their like add.
    """
    kT = (top - levels.ground) / TRUNCATED * np.geomspace(0.1, 1, 48)
    grounds = [levels.energy[has].min() for _, has, _, _ in levels.parts()]
    shell = np.quantile(levels.energy, 0.9) - 1e-6 * (top - levels.ground)  # levels of one energy go together
    kept = levels.energy <= max(shell, *grounds)
    whole, part = levels(kT / K_EV), levels.where(kept)(kT / K_EV)
    felt = np.maximum(np.abs(whole.ln_q - part.ln_q), np.abs(whole.variance - part.variance)) > 1e-3
    return float(kT[felt].min(initial=kT[-1]))


def ceiling_of(problem: Problem, ground: float) -> TemperatureCeiling:
    """The highest temperature at which sums over the problem's levels hold. The lowest level is at `ground`."""
    top = problem.max_energy
    ends = {
        "the search ends": MAX_TEMPERATURE,
        "the molecule comes apart (kT is a quarter of D0)": coming_apart(problem, ground) / K_EV,
        "levels above --max-energy begin to count": math.inf if top is None else (top - ground) / TRUNCATED / K_EV,
    }
    reason = min(ends, key=ends.__getitem__)
    return TemperatureCeiling(float(f"{max(ends[reason], 1e-9):.3g}"), reason)
