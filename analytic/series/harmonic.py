"""The bottom of U(r) = V(r) + λ/r², as an oscillator and the forces that perturb it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number
from analytic.series.jets import taylor
from analytic.series.perturbation import PerturbationTerm

Function = Callable[[Number, Context], Number]


class Oscillator(NamedTuple):
    """With r = r₀(1 + sy), the Hamiltonian is U(r₀) + ħω [½p² + ½y² + Σ aₖyᵏ]."""

    bottom: Number
    quantum: Number
    #: s, the width of the ground state as a part of r₀.
    width: Number
    #: The aₖ, from k = 3.
    forces: list[PerturbationTerm]

    def inverse_square(self, size: Number, order: int, count: int) -> list[PerturbationTerm]:
        """The forces of `size` · ħω · r₀²/r², whose constant part has this order in g, as far as `count` terms need."""
        powers = range(order == 0, 2 * count - 1 - order)
        return [PerturbationTerm(order + m, m, size * ((m + 1) * (-self.width) ** m)) for m in powers]


def _effective(potential: Function, rotor: Number, r: Number, order: int, ctx: Context) -> list[Number]:
    return [v + (-1) ** k * (k + 1) * rotor / r**2 for k, v in enumerate(taylor(potential, r, order, ctx))]


def oscillator(potential: Function, kinetic: Number, rotor: Number, r: Number, count: int, ctx: Context) -> Oscillator:
    """Expand U about its minimum r, with the perturbations that `count` terms need. `kinetic` is ħ²/2μ."""
    u = _effective(potential, rotor, r, 2 * count, ctx)
    quantum, width = 2 * ctx.sqrt(kinetic * u[2]) / r, ctx.sqrt(ctx.sqrt(kinetic / u[2]) / r)
    return Oscillator(
        u[0], quantum, width, [PerturbationTerm(k - 2, k, u[k] * width**k / quantum) for k in range(3, len(u))]
    )


def minimum(potential: Function, rotor: Number, start: Number, ctx: Context) -> Number:
    """The minimum of U that lies close to `start`."""

    def step(r: Number) -> Number:
        _, slope, curvature = _effective(potential, rotor, r, 2, ctx)
        return slope / (2 * curvature)

    return newton(step, start, ctx)


def newton(step: Callable[[Number], Number], r: Number, ctx: Context) -> Number:
    """Newton's method from four right digits, where `step` is a part of r. In doubles, NaN if it does not settle."""
    for _ in range(3 if ctx is DOUBLE else math.ceil(math.log2(ctx.dps))):
        r = r * (1 - (last := step(r)))
    return np.where(np.abs(last) < 1e-8, r, np.nan)[()] if ctx is DOUBLE else r
