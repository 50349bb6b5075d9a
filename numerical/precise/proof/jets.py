"""Taylor coefficients as balls: at one point, or at every point of a step at once."""

from typing import Any, Self

from flint import arb, arb_series

from numerical.precise.proof.arithmetic import Enclosure, NotProved


class Jet(Enclosure):
    """A function's first Taylor coefficients. An operation is refused unless it is analytic on the whole ball."""

    def __init__(self, series: Any) -> None:
        self._series = series

    @classmethod
    def line(cls, value: Any, slope: Any, terms: int) -> Self:
        """value + slope · t."""
        return cls(arb_series([value, slope], prec=terms))

    def coefficients(self, terms: int) -> list[Any]:
        """The first `terms`. python-flint would give 0 for one that it has cut off."""
        found = [self._series[k] for k in range(terms)]
        if self._series.prec < terms or not all(each.is_finite() for each in found):
            raise NotProved("V has no finite Taylor series")
        return found

    def constant(self, ball: Any) -> Self:
        return type(self)(arb_series([ball], prec=self._series.prec))

    def plus(self, other: Self) -> Self:
        return type(self)(self._series + other._series)

    def times(self, other: Self) -> Self:
        return type(self)(self._series * other._series)

    def whole_power(self, power: int) -> Self:
        if power < 0:
            self._sign()
            return type(self)(self._series.inv()).whole_power(-power)
        if power == 1:
            return self
        half = self.whole_power(power // 2)
        return half * half * self if power % 2 else half * half

    def apply(self, name: str) -> Self:
        if name == "abs":
            return self * self._sign()
        if not self._series[0].is_finite() or (name == "log" and self._sign() < 0):
            raise NotProved("V is not known to be real and finite")
        if name in ("sinh", "cosh"):
            series = (self._series.exp() + (-self._series).exp() * (1 if name == "cosh" else -1)) * arb(0.5)
        elif name == "tanh":
            sign = 1 if self._series[0].mid() >= 0 else -1
            series = (2 * sign / (1 + (self * (-2 * sign)).apply("exp")))._series
        else:
            series = getattr(self._series, "exp" if name == "expm1" else name)()
        # Each series above is right but for its first term, which so has no cancellation either.
        series[0] = getattr(self._series[0], name)()
        return type(self)(series)

    def _sign(self) -> int:
        if not (self._series[0] > 0 or self._series[0] < 0):
            raise NotProved("V is not known to be analytic")
        return 1 if self._series[0] > 0 else -1
