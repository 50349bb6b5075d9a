"""Intervals whose ends may be infinite, for wide ranges of r on which balls would say nothing."""

import math
from typing import Any, Self

from flint import arb

from numerical.precise.proof.arithmetic import Enclosure, NotProved

INF = math.inf
#: An exact ball, or Python's ±∞.
End = Any
#: Each rising function's bounds at −∞ and at +∞.
_RISING = {"exp": (0, INF), "expm1": (-1, INF), "sinh": (-INF, INF), "tanh": (-1, 1), "erf": (-1, 1)}
_RISING |= {"erfi": (-INF, INF), "log": (-INF, INF)}
#: Past this, a function may be too large for a ball. Its value here is then the bound on the near side.
_LARGE = 2**20


class Interval(Enclosure):
    """The values lie from `low` to `high`, and their size is at least `least`, which matters beside a pole."""

    def __init__(self, low: End, high: End, least: End = 0) -> None:
        self.low, self.high = _as_end(low), _as_end(high)
        self.least = max(_as_end(least), self.low, _negative(self.high))

    @classmethod
    def about(cls, ball: Any) -> Self:
        """The interval that holds a ball."""
        return cls(ball.lower(), ball.upper()) if ball.is_finite() else cls(-INF, INF)

    @property
    def size(self) -> End:
        """The greatest absolute value."""
        return max(_negative(self.low), self.high)

    @property
    def is_finite(self) -> bool:
        """True if neither end is infinite."""
        return bool(self.size < INF)

    def ball(self) -> Any:
        """The ball that holds it."""
        return self.low.union(self.high) if self.is_finite else arb(0, INF)

    def hull(self, other: Self) -> Self:
        """The least interval that holds both."""
        return type(self)(min(self.low, other.low), max(self.high, other.high))

    def meet(self, other: Self) -> Self:
        """What follows from two bounds on the same function."""
        return type(self)(max(self.low, other.low), min(self.high, other.high), max(self.least, other.least))

    def constant(self, ball: Any) -> Self:
        return self.about(ball)

    def plus(self, other: Self) -> Self:
        low = -INF if -INF in (self.low, other.low) else (self.low + other.low).lower()
        high = INF if INF in (self.high, other.high) else (self.high + other.high).upper()
        gaps = [(a.least - b.size).lower() for a, b in ((self, other), (other, self)) if b.is_finite]
        return type(self)(low, high, max([0, *gaps]))

    def times(self, other: Self) -> Self:
        corners = [_product(a, b) for a in (self.low, self.high) for b in (other.low, other.high)]
        low, high = min(each[0] for each in corners), max(each[1] for each in corners)
        return type(self)(low, high, (self.least * other.least).lower())

    def whole_power(self, power: int) -> Self:
        if power < 0:
            return self.whole_power(-power)._inverse()
        low, high = (self.low, self.high) if power % 2 else (self.least, self.size)
        low, high = low if low == -INF else (low**power).lower(), high if high == INF else (high**power).upper()
        return type(self)(low, high, (self.least**power).lower())

    def real_power(self, power: Any) -> Self:
        if not (power == 0.5 and self.low >= 0):
            return super().real_power(power)
        # The root of an exact square stays exact, so that √(1 + r²) − r cancels.
        return type(self)(self.low.sqrt().lower(), INF if self.high == INF else self.high.sqrt().upper())

    def _inverse(self) -> Self:
        smallest = (1 / self.size).lower() if 0 < self.size < INF else 0
        largest = (1 / self.least).upper() if self.least > 0 else INF
        low, high = smallest if self.low >= 0 else _negative(largest), _negative(smallest) if self.high < 0 else largest
        return type(self)(low, high, smallest)

    def apply(self, name: str) -> Self:
        if name == "abs":
            return type(self)(self.least, self.size)
        if name == "cosh":
            return 1 + 2 * (self / 2).apply("sinh") ** 2
        if name == "erfc":
            return 1 - self.apply("erf")
        if name in ("sin", "cos"):
            return self.about(getattr(self.ball(), name)()).meet(type(self)(-1, 1))
        if name == "log" and not self.low >= 0:
            raise NotProved("V is not known to be real")
        low = -INF if self.low == -INF else self._at(name, self.low, min(self.low, arb(_LARGE))).low
        high = INF if self.high == INF else self._at(name, self.high, max(self.high, arb(-_LARGE))).high
        return type(self)(low, high).meet(type(self)(*_RISING[name]))

    def _at(self, name: str, end: End, nearer: End) -> Self:
        value = getattr(end, name)()
        return self.about(value if value.is_finite() else getattr(nearer, name)())


def _as_end(number: Any) -> End:
    return number if isinstance(number, arb) or math.isinf(number) else arb(number)


def _negative(end: End) -> End:
    """Exactly, whatever the precision."""
    return -end if isinstance(end, int | float) else end.neg(exact=True)


def _product(a: End, b: End) -> tuple[End, End]:
    """Bounds on a product. An infinite end is never reached, so zero times it is zero."""
    if a == 0 or b == 0:
        return 0, 0
    if isinstance(a, float) or isinstance(b, float):
        return (INF, INF) if (a > 0) == (b > 0) else (-INF, -INF)
    return (a * b).lower(), (a * b).upper()
