"""Taylor stepping of φ'' = Q(s) φ in fixed-point integers, for `solve_precisely`.

Here s = ln r, u = √r φ and Q = r² (V − E)/(ħ²/2μ) + (ℓ + ½)². On each step the Taylor coefficients
of Q come from Cauchy's integral around a circle, so the potential is only ever asked for values.
They depend on E in a known way, and are found once.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import mul
from typing import Any

from mpmath.libmp import MPZ  # gmpy2's integer where that is installed, else Python's

from numerical.diagnostics import Quantity
from numerical.errors import SolverError

#: Steps are multiples of this, so that the mesh is exact in binary.
QUANTUM = 2.0**-32


@dataclass(frozen=True)
class TaylorStep:
    """h² Q(s + h t) = Σ (q[j] − ΔE e[j]) t^j, scaled by 2^bits, where ΔE is E less the reference."""

    h: float
    q: list[int]
    e: list[int]
    #: Terms of the solution smaller than this are dropped.
    negligible: int


class Stepper:
    """Builds meshes for one equation at one precision, and integrates along them."""

    def __init__(
        self,
        ctx: Any,
        equation: Callable[[Any], Any],
        kinetic: Any,
        terms_per_digit: float,
        limits: tuple[float, float],
    ) -> None:
        self._limits = limits
        self._ctx, self._equation, self._kinetic, self._terms_per_digit = ctx, equation, kinetic, terms_per_digit
        self.bits: int = ctx.prec
        self._circles: dict[int, tuple[list[Any], list[list[int]]]] = {}

    def fixed(self, x: Any) -> int:
        """x · 2^bits."""
        return MPZ(int(self._ctx.ldexp(x, self.bits)))  # type: ignore[no-any-return]

    def mesh(self, start: float, end: float, digits_at: Callable[[float], float]) -> Iterator[tuple[float, TaylorStep]]:
        """Steps from `start` to `end`, each as long as the digits needed there allow."""
        s, end, size = _quantised(start), _quantised(end), 0.05
        while s != end:
            room = 0.99 * min(s - self._limits[0], self._limits[1] - s)  # V is sampled on a circle about s
            h = math.copysign(min(_quantised(min(size, room)), abs(end - s)), end - s)
            step, headroom = self._step(s, h, digits_at(s + h))
            size = abs(h) * headroom
            if step is not None:
                s += h
                yield s, step
            elif size < 1e-7:
                where = Quantity(math.exp(s), "length")
                raise SolverError("the potential is not analytic near r = {r:.6g}, as Taylor steps need", r=where)

    def _circle(self, count: int) -> tuple[list[Any], list[list[int]]]:
        """Points on the upper half circle, and the real Fourier matrix that goes with them."""
        if count not in self._circles:
            roots = [self._ctx.expjpi(self._ctx.mpf(2 * m) / count) for m in range(count)]
            cos, sin = ([self.fixed(2 * part(z) / count) for z in roots] for part in (self._ctx.re, self._ctx.im))
            half = range(count // 2 + 1)
            rows = [[cos[j * m % count] for m in half] + [sin[j * m % count] for m in half] for j in range(count)]
            self._circles[count] = roots[: count // 2 + 1], rows
        return self._circles[count]

    def _step(self, s: float, h: float, digits: float) -> tuple[TaylorStep | None, float]:
        """The step, or None if it is too long; and the factor by which the next try may be longer."""
        ctx, one = self._ctx, 1 << self.bits
        count = 8 * math.ceil(self._terms_per_digit * digits / 8)
        points, fourier = self._circle(count)
        square = ctx.mpf(h) ** 2
        values = [square * self._equation(ctx.exp(s + h * z)) for z in points]
        if not all(abs(value) < 1e6 for value in values):
            return None, 0.4
        values[0], values[-1] = values[0] / 2, values[-1] / 2
        samples = [self.fixed(value.real) for value in values] + [self.fixed(value.imag) for value in values]
        q = [sum(map(mul, row, samples)) >> self.bits for row in fourier]
        negligible = one >> int(digits * math.log2(10))
        tail = max(map(abs, q[-4:])) + 1
        # Where |h²Q| < 9 < π² a step holds at most one node. Where Q > 0 it holds none, and may be longer.
        varying = sum(map(abs, q[1:]))
        allowed = max(9.0, (count / 8) ** 2) if q[0] > varying else 9.0
        headroom = min(
            2 ** ((negligible.bit_length() - tail.bit_length()) / count),
            math.sqrt(allowed / (int(abs(q[0]) + varying + 1) / one)),
        )
        if headroom < 1:
            return None, max(0.85 * headroom, 0.3)
        e, term = [], square * ctx.exp(2 * ctx.mpf(s)) / self._kinetic
        for j in range(count):
            e.append(self.fixed(term))
            term = term * (2 * h) / (j + 1)
        return TaylorStep(h, q, e, negligible), min(0.9 * headroom, 1.5)

    def integrate(self, steps: list[TaylorStep], shift: Any) -> tuple[Any, Any, int]:
        """φ and dφ/ds at the mesh's end, up to a positive factor, and the nodes on the way."""
        bits, moved = self.bits, self.fixed(shift)
        value, slope, nodes, last = MPZ(0), MPZ(1) << bits, 0, steps[0].h
        for step in steps:
            q = [a - (moved * b >> bits) for a, b in zip(step.q, step.e, strict=True)]
            slope = slope * round(step.h / QUANTUM) // round(last / QUANTUM)
            excess = max(abs(value), abs(slope)).bit_length() - bits
            terms = [value >> excess, slope >> excess] if excess > 0 else [value << -excess, slope << -excess]
            k = 0
            while k < len(q) // 2 or max(map(abs, terms[-4:])) * k > step.negligible:
                terms.append((sum(map(mul, q, terms[k::-1])) >> bits) // ((k + 1) * (k + 2)))
                k += 1
            ahead = sum(terms)
            nodes += (ahead < 0) != (value < 0)
            value, slope, last = ahead, sum(map(mul, range(len(terms)), terms)), step.h
        return self._ctx.mpf(int(value)), self._ctx.mpf(int(slope)) / last, nodes


def _quantised(x: float) -> float:
    return round(x / QUANTUM) * QUANTUM
