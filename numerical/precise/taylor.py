"""Taylor stepping of φ″ = Q(s) φ in fixed-point integers, where Q = W(s) − λr² + ν² and s = ln r.

On each step the Taylor coefficients of W come from Cauchy's integral around a circle, so the potential is only ever
asked for values. A step is a power of two long and starts at a multiple of that, so all levels share those integrals.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from operator import mul
from typing import Any

from mpmath.libmp import MPZ  # gmpy2's integer where that is installed, else Python's

from numerical.precise.equation import ScaledPotential, context
from numerical.precise.route import Flank, alignment, power_of_two
from numerical.precise.smoothness import not_analytic, require_analytic

#: Carried beyond the digits of a run, against rounding and against what cancels in W − λr².
GUARD_DIGITS = 15
#: Where h²W is greater, the step is shortened, so that what cancels leaves some of the guard digits.
_LARGEST = 1e9
#: A series that fails on a step as short as the first is looked into. At the second the potential is given up.
_SHORT, _SHORTEST = 2.0**-8, 2.0**-30
#: Where |h²Q| < 9 < π² a step holds at most one node.
_ONE_NODE = 9
#: A series that needs no more than this part of its terms is likely to converge on twice the step.
_AMPLE = 0.75


@dataclass(frozen=True)
class TaylorStep:
    """h² Q(s + h t) = Σ (q[j] − Δλ e[j]) t^j, scaled by 2^bits, where Δλ is λ less that of the mesh."""

    h: float
    q: list[int]
    e: list[int]
    #: Terms of the solution smaller than this are dropped.
    negligible: int


class Stepper:
    """Builds meshes for one potential at one precision, and integrates along them."""

    def __init__(self, potential: ScaledPotential, digits: int, terms_per_digit: float) -> None:
        self.ctx = context(digits + GUARD_DIGITS)
        self._potential, self._terms_per_digit = potential, terms_per_digit
        self._bits: int = self.ctx.prec
        self._circles: dict[int, tuple[list[Any], list[list[int]]]] = {}
        self._cells: dict[tuple[float, float], tuple[list[int], list[int]] | None] = {}
        self._examined: set[int] = set()

    def _fixed(self, x: Any) -> int:
        """x · 2^bits."""
        return MPZ(int(self.ctx.ldexp(x, self._bits)))  # type: ignore[no-any-return]

    def _less(self, values: list[int], factor: Any, others: list[int]) -> list[int]:
        """values − factor · others, where the factor may be far below 2^−bits."""
        places = self._bits - min(self.ctx.mag(factor), 0) if factor else 0
        whole = MPZ(int(self.ctx.ldexp(factor, places)))
        return [a - (whole * b >> places) for a, b in zip(values, others, strict=False)]

    def mesh(self, flank: Flank, end: float, nu: float, eigenvalue: Any) -> Iterator[tuple[float, TaylorStep]]:
        """Steps from the flank's end to `end`, each as long as the digits needed there allow.

        One more is tried from `end`, since a kink just there would lie within no other step's circle.
        """
        (low, high), s = self._potential.equation.limits, flank.end
        size = 2 * abs(s - flank.points[-2]) if flank.points[1:] else 1.0
        while True:
            room = 0.99 * min(s - low, high - s)  # V is sampled on a circle about s
            h = -flank.direction * power_of_two(min(size, room, alignment(s), abs(end - s) or size))
            step, size = self._step(s, h, flank.digits_at(s + h), nu, eigenvalue)
            if step is not None and s == end:
                return
            if step is not None:
                s += h
                yield s, step
            elif size < _SHORTEST:
                raise not_analytic(s)

    def _step(self, s: float, h: float, digits: float, nu: float, eigenvalue: Any) -> tuple[TaylorStep | None, float]:
        """The step, or None if it is too long; and the length to try next."""
        count, one = 8 * math.ceil(self._terms_per_digit * digits / 8), 1 << self._bits
        if (cell := self._cells.get((s, h), ([], []))) is not None and len(cell[0]) < count:
            cell = self._cells[s, h] = self._cell(s, h, count)
        if cell is None:
            return None, self._shorter(s, h)
        q, negligible = self._less(cell[0][:count], eigenvalue, cell[1]), one >> int(digits * math.log2(10))
        numerator, denominator = ((nu * h) ** 2).as_integer_ratio()
        q[0] += numerator * one // denominator
        used = next((j + 1 for j in reversed(range(count)) if abs(q[j]) > negligible), 1)
        if used > count - 4:
            return None, self._shorter(s, h)
        varying = sum(map(abs, q[1:used]))
        # Where Q > 0 a step holds no node, and may be longer.
        allowed = one * (max(_ONE_NODE, (count // 8) ** 2) if q[0] > varying else _ONE_NODE)
        if (size := abs(q[0]) + varying) > allowed:
            return None, abs(h) / 2
        may_grow = used <= _AMPLE * count and 4 * (size + varying) < allowed
        return TaylorStep(h, q[: used + 4], cell[1], negligible), abs(h) * (2 if may_grow else 1)

    def _shorter(self, s: float, h: float) -> float:
        """Half a step on which the series fails. If it was short already, the potential may be at fault."""
        if abs(h) <= _SHORT and (place := round(s / _SHORT)) not in self._examined:
            self._examined.add(place)
            low, high = self._potential.equation.limits
            require_analytic(self._potential, s, min(2 * _SHORT, 0.99 * (s - low), 0.99 * (high - s)))
        return abs(h) / 2

    def _cell(self, s: float, h: float, count: int) -> tuple[list[int], list[int]] | None:
        """The first `count` coefficients of h²W and of h²r² in t; None if W is too large on the circle."""
        ctx, square = self.ctx, h * h
        points, fourier = self._circle(count)
        values = []
        for z in points:
            values.append(square * self._potential(s + h * z, ctx))
            if not abs(values[-1]) < _LARGEST:
                return None
        values[0], values[-1] = values[0] / 2, values[-1] / 2
        samples = [self._fixed(value.real) for value in values] + [self._fixed(value.imag) for value in values]
        e, (twice, denominator) = [self._fixed(square * ctx.exp(2 * s))], (2 * h).as_integer_ratio()
        for j in range(1, count):
            e.append(e[-1] * twice // (denominator * j))
        return [sum(map(mul, row, samples)) >> self._bits for row in fourier], e

    def _circle(self, count: int) -> tuple[list[Any], list[list[int]]]:
        """Points on the upper half circle, and the real Fourier matrix that goes with them."""
        if count not in self._circles:
            roots = [self.ctx.expjpi(self.ctx.mpf(2 * m) / count) for m in range(count)]
            cos, sin = ([self._fixed(2 * part(z) / count) for z in roots] for part in (self.ctx.re, self.ctx.im))
            half = range(count // 2 + 1)
            rows = [[cos[j * m % count] for m in half] + [sin[j * m % count] for m in half] for j in range(count)]
            self._circles[count] = roots[: count // 2 + 1], rows
        return self._circles[count]

    def integrate(self, steps: list[TaylorStep], is_level: bool, shift: Any) -> tuple[Any, Any, int]:
        """φ and its slope along the march at the mesh's end, up to a positive factor; and the nodes on the way."""
        bits, nodes, last = self._bits, 0, steps[0].h
        value, slope = MPZ(1) << bits, MPZ(0 if is_level else math.isqrt(max(steps[0].q[0], 0) << bits))
        for step in steps:
            q, negligible = self._less(step.q, shift, step.e) if shift else step.q, step.negligible
            longer, shorter = (step.h / last).as_integer_ratio()
            slope = slope * longer // shorter
            excess = max(abs(value), abs(slope)).bit_length() - bits
            terms = [value >> excess, slope >> excess] if excess > 0 else [value << -excess, slope << -excess]
            k = small = 0
            while small < 4 or k < len(q):
                terms.append(term := (sum(map(mul, q, terms[k::-1])) >> bits) // ((k + 1) * (k + 2)))
                k += 1
                small = small + 1 if abs(term) * k <= negligible else 0
            ahead = sum(terms)
            nodes += (ahead < 0) != (value < 0)
            value, slope, last = ahead, sum(map(mul, range(len(terms)), terms)), step.h
        return self.ctx.mpf(int(value)), self.ctx.mpf(int(slope)) / abs(last), nodes
