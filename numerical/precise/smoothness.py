"""The search for a point at which a potential is not analytic, where Taylor steps have become very short."""

import math
from collections.abc import Callable
from operator import mul
from typing import Any

from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.precise.equation import context

#: A difference of this order falls by 2¹² where the spacing is halved, and only by 2ᵖ across a point like |x|ᵖ.
#: From p = 11 on, a Taylor step of ordinary length crosses such a point with all its digits.
_ORDER = 12
_WEIGHTS = [(-1) ** k * math.comb(_ORDER, k) for k in range(_ORDER + 1)]
#: From a spacing of 1e-3 to one of 1e-12, where the differences of a smooth function are 1e-144.
_HALVINGS, _DIGITS, _NOISE = 30, 220, 1e-200


def not_analytic(s: float) -> SolverError:
    """The refusal of a potential, for what it does near s = ln r."""
    return SolverError(
        "the potential is not analytic near r = {r:.6g}, where the level lives, and Taylor steps need it to be",
        "smooth it there, as √(x² + ε²) does |x|",
        "take the level in doubles",
        r=Quantity(math.exp(s), "length"),
    )


def require_analytic(function: Callable[[Any, Any], Any], s: float, radius: float) -> None:
    """Refuse a function of s that has a kink within `radius` of `s`, or no complex derivative."""
    ctx = context(_DIGITS)
    start, spacing = ctx.mpf(s) - radius, ctx.mpf(radius) / (_ORDER // 2)
    values, sizes = [function(start + k * spacing, ctx) for k in range(_ORDER + 1)], []
    for _ in range(_HALVINGS):
        spacing /= 2
        values = [function(start + k * spacing, ctx) if k % 2 else values[k // 2] for k in range(2 * _ORDER + 1)]
        if not all(map(ctx.isfinite, values)):
            raise not_analytic(float(start + _ORDER * spacing))
        size, first = max((abs(sum(map(mul, _WEIGHTS, values[k:]))), k) for k in range(_ORDER + 1))
        start, values = start + first * spacing, values[first : first + _ORDER + 1]
        sizes.append(size)
    scale, middle = 1 + abs(values[0]), start + _ORDER // 2 * spacing
    if sizes[-1] > max(sizes[-9] / 2 ** (8 * (_ORDER - 1)), _NOISE * scale):
        raise not_analytic(float(middle))
    along, across = (
        (function(middle + h, ctx) - function(middle - h, ctx)) / h for h in (ctx.mpf(1e-60), 1e-60 * ctx.j)
    )
    if not abs(along - across) < 1e-80 * scale:  # Cauchy and Riemann's equation
        raise not_analytic(float(middle))
