"""The potential of a given kind that has a given harmonic wavenumber."""

import math
from collections.abc import Callable

from analytic.arithmetic import EV_PER_CM1, KINETIC, Floats
from analytic.errors import ModelError
from analytic.minimum import slope_and_curvature
from analytic.potential import Potential

#: The range searched for the parameter, in Å⁻¹ or Å⁻². The top is this over re, twenty times a usual well's.
_SOFTEST, _STIFFEST = 1e-4, 40.0
#: The search steps down by this factor, and then halves its last step until that is a double's precision.
_STEP, _HALVINGS = 1.2, 50


def harmonic_wavenumber(potential: Potential, mu: float) -> float:
    """ωe = ħ√(V″/μ) at the minimum, in cm⁻¹; 0 where there is none."""
    return 0.0 if potential.minimum is None else wavenumber_at(potential, potential.minimum.r, mu)


def wavenumber_at(potential: Callable[[Floats], Floats], r: float, mu: float) -> float:
    """The same for any function whose minimum is at `r`."""
    curvature = slope_and_curvature(potential, r, r / 500)[1]  # truncation and rounding are both near 1e-11 there
    return math.sqrt(2 * KINETIC / mu * max(curvature, 0.0)) / EV_PER_CM1


def with_wavenumber(build: Callable[[float], Potential], re: float, mu: float, omega: float) -> Potential:
    """Of the potentials that `build` makes from one parameter, the one with the wavenumber `omega` at `re`.

    The search comes down from stiff wells. Some kinds stiffen again, or cease to be wells, at small values.
    """
    wanted = (omega * EV_PER_CM1) ** 2 * mu / (2 * KINETIC)

    def too_stiff(parameter: float) -> bool:
        try:
            return slope_and_curvature(build(parameter), re, re / 500)[1] >= wanted
        except ModelError:
            return True

    high = _STIFFEST / re
    while high > _SOFTEST and too_stiff(high / _STEP):
        high /= _STEP
    low, high = (high / _STEP, high) if high > _SOFTEST else (_STIFFEST / re,) * 2
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if too_stiff(middle) else (middle, high)
    found = build(high)
    if not math.isclose(slope_and_curvature(found, re, re / 500)[1], wanted, rel_tol=1e-6):
        raise ModelError(
            f"no {found.title} well with this depth and distance has ωe = {omega:g} cm⁻¹; check the constants, or "
            f"give {found.stiffness_parameter} itself"
        )
    return found
