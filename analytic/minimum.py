"""The minimum of a potential, its curvature there and its limit at large r, found from its values alone."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analytic.arithmetic import Context, Floats, Number, precise_context
from analytic.errors import ModelError

#: 250 radii a decade resolve a well whose width is 2 % of its distance; the range covers fm, bohr and Å.
_RADII = np.geomspace(1e-4, 1e4, 2001)
#: A dip shallower than this part of V's size there is rounding.
_ROUNDING = 1e-11
#: Over the first step of the radii, rV changes by less than this part at a Coulomb core, and by 1e-2 at any other.
_COULOMBIC = 1e-3


class Minimum(NamedTuple):
    """The bottom of a well."""

    r: float
    energy: float


def value_at_infinity(potential: Callable[[Number, Context], Number]) -> float:
    """V at r → ∞, which is infinite where V confines. In mpmath, exp(r) has a value even at r = 10³⁰⁰."""
    ctx = precise_context(700)  # enough for terms in r² to cancel there
    try:
        near, middle, far = (float(potential(ctx.mpf(10) ** power, ctx)) for power in (75, 150, 300))
    except (TypeError, ArithmeticError, MemoryError):
        near = middle = far = math.nan
    if math.isnan(near + middle + far):
        raise ModelError("V has no real value at large r; check the formula and its parameters")
    if math.isfinite(far) and abs(far - middle) <= max(abs(middle - near) / 1e6, 1e-15 * abs(far)):
        return far if abs(far) > abs(far - middle) else 0.0
    if not (far == math.inf or far - middle > middle - near > 1):
        raise ModelError("V falls without end at large r, or never settles, so it binds nothing; check its signs")
    return math.inf


def minimum_of(potential: Callable[[Floats], Floats]) -> Minimum | None:
    """The lowest point that has V rising on both sides; None if there is none, or if the levels lie below it.

    A hole at r = 0 is not one.
    """
    with np.errstate(all="ignore"):
        values = np.asarray(potential(_RADII), dtype=np.float64)
        rims = np.minimum(np.fmax.accumulate(values), np.fmax.accumulate(values[::-1])[::-1])
        lower = np.concatenate([[False], (values[1:-1] <= values[:-2]) & (values[1:-1] <= values[2:]), [False]])
        dips = np.flatnonzero(lower & np.isfinite(values) & (rims - values > _ROUNDING * np.abs(values)))
    if not len(dips):
        return None
    k = dips[np.argmin(values[dips])]
    if _lies_above_the_core(values, k, len(dips) > 1):
        return None
    r, width = float(_RADII[k]), float(_RADII[k + 1] - _RADII[k])
    for shrink in (1, 1, 1, 0.2, 0.2):
        slope, curvature = slope_and_curvature(potential, r, shrink * width / 4)
        r -= float(np.clip(slope / curvature, -width, width)) if curvature > 0 else 0.0
    return Minimum(r, float(potential(np.array([r]))[0]))


def _lies_above_the_core(values: Floats, dip: int, has_ripples: bool) -> bool:
    """True if V is lower towards r = 0, and not just because a molecule's formula fails behind its inner wall.

    There is no such wall where the core is Coulomb's, where it would end below V's limit, or where it is a ripple.
    """
    if not values[0] < values[dip]:
        return False
    is_coulombic = abs(values[0] * _RADII[0] / (values[1] * _RADII[1]) - 1) < _COULOMBIC
    is_steeper = values[0] < values[1] * _RADII[1] / _RADII[0] < 0 and not is_coulombic
    return bool(is_coulombic or values[:dip].max() < values[-1] or (has_ripples and not is_steeper))


def slope_and_curvature(potential: Callable[[Floats], Floats], r: float, step: float) -> tuple[float, float]:
    """V′ and V″ from seven points, with an error of order step⁶."""
    values = potential(r + step * np.arange(-3.0, 4.0))
    slope = values @ np.array([-1, 9, -45, 0, 45, -9, 1]) / (60 * step)
    return float(slope), float(values @ np.array([2, -27, 270, -490, 270, -27, 2]) / (180 * step**2))
