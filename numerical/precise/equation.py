"""The radial equation in s = ln r, as the solver in many digits and the proof both take it.

With u = √r φ and ν = ℓ + D/2 − 1 it is φ″ = Q φ, where Q = r² (V − E)/(ħ²/2μ) + ν².
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import mpmath

#: V(r, ctx) in eV, for a number r of the arithmetic `ctx`.
PrecisePotential = Callable[[Any, Any], Any]

#: Enough for V's limit, in which terms in r² may cancel at r = 10³⁰⁰.
_CONSTANT_DIGITS = 900


@dataclass(frozen=True)
class PreciseEquation:
    """A potential and a mass in any arithmetic."""

    potential: PrecisePotential
    #: ħ²/2μ in the arithmetic `ctx`.
    kinetic: Callable[[Any], Any]
    dimension: int = 3
    #: The range of ln r in which V may be called.
    limits: tuple[float, float] = (-math.inf, math.inf)

    def nu(self, ell: int) -> float:
        """ℓ + D/2 − 1, which a double holds exactly."""
        return ell + self.dimension / 2 - 1


def context(digits: int) -> Any:
    """A private mpmath context. The caller's `mp.dps` is never touched."""
    ctx = mpmath.MPContext()
    ctx.dps = digits
    return ctx


class ScaledPotential:
    """W(s) = r² (V − E₀)/(ħ²/2μ), so that Q = W − λr² + ν² with λ = (E − E₀)/(ħ²/2μ).

    E₀ is `zero`, or if that is None the limit of V at large r. From there the weakest binding keeps its digits.
    """

    def __init__(self, equation: PreciseEquation, zero: float | None) -> None:
        self.equation, self.has_limit = equation, zero is None
        self._ctx = ctx = context(_CONSTANT_DIGITS)
        self._kinetic = equation.kinetic(ctx)
        limit = equation.potential(ctx.mpf(10) ** 300, ctx) if zero is None else ctx.mpf(zero)
        self._zero = limit if abs(limit) > 1e-250 else ctx.zero
        self._rounded: dict[tuple[Any, int], tuple[Any, Any]] = {}

    def __call__(self, s: Any, ctx: Any) -> Any:
        """W at a real or complex s. Far out V has more digits than `ctx`, because r² magnifies its rounding."""
        with ctx.extraprec(64 * math.ceil(max(3 * float(s.real) - 16, 0) / 64)):
            if (key := (ctx, ctx.prec)) not in self._rounded:
                self._rounded[key] = +ctx.convert(self._zero), 1 / ctx.convert(self._kinetic)
            r, (zero, factor) = ctx.exp(s), self._rounded[key]
            return r * r * (self.equation.potential(r, ctx) - zero) * factor

    def energy(self, eigenvalue: Any) -> Any:
        """E for a λ."""
        return self._zero + self._kinetic * self._ctx.convert(eigenvalue)

    def eigenvalue(self, energy: float) -> Any:
        """λ for an E."""
        return (energy - self._zero) / self._kinetic
