"""Bounds on a function all the way to r = 0 or to infinity, which keep how fast it grows or falls.

Plain intervals cannot bound r·exp(−r) at infinity, nor r²/(exp(r) − 1) at 0. With u ≥ 1 for r/r₀ or r₀/r, a germ is
a sum of terms I · uᵏ · exp(Σ kⱼ gⱼ). The factor I is a function known only to lie in an interval. Each gⱼ is an
unbounded argument that the formula gave to exp, so that the same exponential cancels exactly against itself.
"""

from collections.abc import Callable, Iterable
from functools import cached_property, reduce
from operator import add
from typing import Any, NamedTuple, Self

from flint import arb

from numerical.precise.proof.arithmetic import Enclosure, NotProved
from numerical.precise.proof.intervals import INF, Interval
from numerical.precise.proof.jets import Jet

#: The exponent k under the key None, and each kⱼ under its gⱼ. None of them is zero.
Scale = dict["Germ | None", Any]
#: A longer sum is gathered into its leading term and one more.
_MOST_TERMS = 8


class Term(NamedTuple):
    """factor · scale."""

    factor: Interval
    scale: Scale


class Germ(Enclosure):
    """A function of u ≥ 1: its terms, and the interval that plain arithmetic gives for it."""

    def __init__(self, terms: Iterable[Term], plain: Interval) -> None:
        self._terms, self._plain = _merged(terms), plain
        if len(self._terms) > _MOST_TERMS:
            first = _leading(self._terms)
            self._terms = [first, _gathered([each for each in self._terms if each is not first])]

    @classmethod
    def variable(cls) -> Self:
        """u."""
        return cls([Term(Interval(1, 1), {None: arb(1)})], Interval(1, INF))

    @classmethod
    def _within(cls, values: Interval) -> Self:
        return cls([Term(values, {})], values)

    @cached_property
    def values(self) -> Interval:
        """An interval that holds all its values."""
        factor, scale = _gathered(self._terms)
        apart = reduce(add, (each.factor * _span(each.scale) for each in self._terms), Interval(0, 0))
        return self._plain.meet(apart).meet(factor * _span(scale))

    def constant(self, ball: Any) -> Self:
        return self._within(Interval.about(ball))

    def plus(self, other: Self) -> Self:
        return type(self)([*self._terms, *other._terms], self.values + other.values)

    def times(self, other: Self) -> Self:
        terms = (Term(a.factor * b.factor, _combined(a.scale, b.scale, 1)) for a in self._terms for b in other._terms)
        return type(self)(terms, self.values * other.values)

    def whole_power(self, power: int) -> Self:
        return self.real_power(arb(power))

    def real_power(self, power: Any) -> Self:
        scale, rest = self._factored()
        raised = rest._smooth(lambda x: x**power)._terms
        return type(self)((Term(a.factor, _combined(a.scale, scale, power)) for a in raised), self.values**power)

    def apply(self, name: str) -> Self:
        values = self.values
        if name == "abs":
            return self if values.low >= 0 else -self if values.high <= 0 else self._within(abs(values))
        if name == "log":
            found = self._logarithm()
        elif values.is_finite or name not in ("exp", "expm1", "sinh", "cosh", "tanh"):
            found = self._smooth(lambda x: x.apply(name))
        else:
            e = type(self)([Term(Interval(1, 1), {self: arb(1)})], values.apply("exp"))
            found = _IN_EXPONENTIALS[name](e)
        return type(self)(found._terms, values.apply(name))

    def _factored(self) -> tuple[Scale, Self]:
        """The leading term's scale, and the function over that."""
        scale = _leading(self._terms).scale
        terms = (Term(each.factor, _combined(each.scale, scale, -1)) for each in self._terms)
        return scale, type(self)(terms, self.values * _span(_combined({}, scale, -1)))

    def _logarithm(self) -> Self:
        scale, rest = self._factored()
        # ln u ≤ (8/e) u^(1/8)
        of_u = type(self)([Term(Interval(0, 3), {None: arb(0.125)})], Interval(0, INF))
        return sum(((of_u if g is None else g) * k for g, k in scale.items()), rest._smooth(lambda x: x.apply("log")))

    def _smooth(self, function: Callable[[Any], Any]) -> Self:
        """f(c + z) = f(c) + f′(ξ) z, where c is the term with no scale. So f(0) = 0 leaves a term as small as z."""
        whole = function(self.values)
        c = next((each.factor for each in self._terms if not each.scale), Interval(0, 0))
        try:
            slope = Interval.about(function(Jet.line(c.hull(self.values).ball(), 1, 2)).coefficients(2)[1])
            terms = [Term(function(c), {}), *(Term(a.factor * slope, a.scale) for a in self._terms if a.scale)]
        except NotProved:
            return self._within(whole)
        return type(self)(terms, whole)


_IN_EXPONENTIALS: dict[str, Callable[[Any], Any]] = {
    "exp": lambda e: e,
    "expm1": lambda e: e - 1,
    "sinh": lambda e: (e - 1 / e) / 2,
    "cosh": lambda e: (e + 1 / e) / 2,
    "tanh": lambda e: 1 - 2 / (e**2 + 1),
}


def _combined(scale: Scale, other: Scale, power: Any) -> Scale:
    """scale · other^power. An exponent such as 0.7 is an inexact ball, which cancels only against its very self."""
    sums = dict(scale)
    for g, k in other.items():
        sums[g] = arb(0) if scale.get(g) is k and power == -1 else scale.get(g, 0) + power * k
    return {g: k for g, k in sums.items() if not k.is_zero()}


def _merged(terms: Iterable[Term]) -> list[Term]:
    """With the terms of one scale added up, and none that is zero."""
    found: list[Term] = []
    for term in terms:
        same = next((k for k, each in enumerate(found) if not _combined(each.scale, term.scale, -1)), None)
        found.append(term if same is None else Term(found.pop(same).factor + term.factor, term.scale))
    return [each for each in found if not each.factor.size == 0]  # noqa: SIM201


def _leading(terms: list[Term]) -> Term:
    """The term that is seen to grow fastest. Any other would give true bounds too, but infinite ones."""
    first = terms[0] if terms else Term(Interval(0, 0), {})
    for term in terms[1:]:
        if _span(_combined(first.scale, term.scale, -1)).is_finite:
            first = term
    return first


def _gathered(terms: list[Term]) -> Term:
    """The sum as one term."""
    scale = _leading(terms).scale
    shares = (each.factor * _span(_combined(each.scale, scale, -1)) for each in terms)
    return Term(reduce(add, shares, Interval(0, 0)), scale)


def _span(scale: Scale) -> Interval:
    """The values of uᵏ exp(S) for u ≥ 1, where S = Σ kⱼ gⱼ."""
    k = scale.get(None, arb(0))
    powers = Interval(1 if k >= 0 else 0, 1 if k <= 0 else INF)
    if not (exponents := [g * each for g, each in scale.items() if g is not None]):
        return powers
    exponent = reduce(add, exponents)
    factor, growth = _gathered(exponent._terms)
    # Where |S| ≥ c·uᵖ ≥ c (1 + p ln u), the exponential outruns uᵏ if cp ≥ |k|.
    p = growth[None].lower() if [*growth] == [None] else arb(1)
    c = (factor * _span(_combined(growth, {None: p}, -1))).least
    if p > 0 and c > 0 and factor.high <= 0 and c * p >= k:
        return Interval(0, Interval(-INF, -c).apply("exp").high)
    if p > 0 and c > 0 and factor.low >= 0 and c * p >= -k:
        return Interval(Interval(c, INF).apply("exp").low, INF)
    return powers.times(exponent.values.apply("exp"))
