"""The classical action of the radial motion in U(r) = V(r) + λ/r², which counts the levels below an energy."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analytic.arithmetic import Floats
from analytic.series.wells import SampledPotential, Wells

#: Bisection narrows twelve decades of r to 0.1 %, and then each secant step raises the error to the power 1.6.
_HALVINGS, _SECANT_STEPS = 15, 4
#: Enough for ten digits of ν, except within a thousandth of a quantum of a rim.
_NODES = 48


class Action(NamedTuple):
    """ν = (1/π) ∫ √((E − U)/K) dr between the turning points, with K = ħ²/2μ; and dE/dν."""

    nu: Floats
    spacing: Floats


def action(sampled: SampledPotential, wells: Wells, energy: Floats) -> Action:
    """The action at one energy in each well. The energy must be no higher than the well's rims.

    With ln r = middle + half · cos θ the integrand is smooth and periodic in θ, so the midpoint rule converges
    exponentially.
    """

    def excess(r: Floats) -> Floats:
        return np.asarray(energy - sampled.potential(r) - wells.rotor / (r * r))

    inner, outer = _turning_points(excess, wells.bottom, np.array([wells.inner, wells.outer]))
    middle, half = np.log(outer * inner) / 2, np.log(outer / inner) / 2
    angle = (np.arange(_NODES)[:, None] + 0.5) * np.pi / _NODES
    r = np.exp(middle + half * np.cos(angle))
    momentum, weight = np.sqrt(np.fmax(excess(r), 0) / sampled.kinetic), r * (np.sin(angle) / _NODES)
    return Action(half * (weight * momentum).sum(axis=0), 2 * sampled.kinetic / half / (weight / momentum).sum(axis=0))


def _turning_points(excess: Callable[[Floats], Floats], inside: Floats, outside: Floats) -> Floats:
    for _ in range(_HALVINGS):
        middle = np.sqrt(inside * outside)
        allowed = excess(middle) > 0
        inside, outside = np.where(allowed, middle, inside), np.where(allowed, outside, middle)
    low, high = np.minimum(inside, outside), np.maximum(inside, outside)
    old, new, before = outside, inside, excess(outside)
    for _ in range(_SECANT_STEPS):
        now = excess(new)
        step = now * (new - old) / (now - before)
        old, before, new = new, now, np.clip(np.where(np.isfinite(step), new - step, new), low, high)
    return new
