"""A Python function V(r), and its closed form E(n, ℓ)."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from analytic import ModelError, Potential
from analytic.toolkit import DOUBLE, Context, Minimum, Number, minimum_of
from numerical import toolkit
from numerical.types import RadialFunction
from verification.types import EnergyFormula


@dataclass(frozen=True)
class FunctionPotential(Potential):
    """The user's function. A well with a minimum and a limit is shifted to count from the minimum."""

    function: RadialFunction
    #: The limit at large r, and where the minimum is if there is one.
    De: float
    re: float | None
    #: What is taken off the user's energies.
    bottom: float

    @property
    def parameters(self) -> dict[str, float]:
        """It has none with a name."""
        return {}

    @property
    def limit(self) -> float:
        """As the solver finds it."""
        return self.De

    @property
    def minimum(self) -> Minimum | None:
        """At `re`."""
        return None if self.re is None else Minimum(self.re, float(self(np.array([self.re]))[0]))

    def value(self, r: Number, ctx: Context) -> Number:
        if ctx is not DOUBLE:
            raise ModelError("a Python function gives V in doubles only; type it with V=, or subclass Potential")
        return toolkit.sample(self.function, np.atleast_1d(r)).reshape(r.shape) - self.bottom

    def shifted(self, energy: EnergyFormula) -> EnergyFormula:
        """The user's closed form, from the same zero as this potential."""
        return partial(_lowered, energy, self.bottom)


def _lowered(energy: EnergyFormula, bottom: float, n: Any, ell: Any) -> Any:
    return energy(n, ell) - bottom


def function_potential(function: RadialFunction, mu: float) -> FunctionPotential:
    """Find the minimum and the dissociation limit of a user's function."""
    scan = toolkit.scan_potential(function, mu, None)
    minimum = minimum_of(scan.potential)
    bottom = minimum.energy if minimum and minimum.energy < scan.threshold < math.inf else 0.0
    return FunctionPotential(function, scan.threshold - bottom, minimum.r if minimum else None, bottom)
