"""What the line beyond an end of the march does to a level: bounds on φ′/φ at that end."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flint import arb

from numerical.diagnostics import Quantity
from numerical.precise.proof.arithmetic import NotProved
from numerical.precise.proof.germs import Germ
from numerical.precise.proof.intervals import INF, Interval
from numerical.precise.route import Flank

#: Q for every energy of the enclosure, as a function of r in any kind of `Enclosure`.
Coefficient = Callable[[Any], Any]

#: The stretches of ln r that are covered with intervals, one after another, until a germ bounds all the rest.
_STRETCHES = [2.0**k for k in range(-2, 9)]
#: A stretch is cut into no more pieces than this, which take a few seconds; and into none shorter than that.
_MOST_PIECES, _SHORTEST = 5000, 2.0**-24
#: The powers of r with which Q is tried to vanish.
_POWERS = (1, 0.5, 0.125, 0.03125)


def slopes(q: Coefficient, flank: Flank) -> Interval:
    """Bounds on φ′/φ, along the march, with which the flank's end may stand for all that lies beyond it."""
    if flank.is_level and flank.direction < 0 and (found := _where_q_vanishes(q, flank.end)):
        return found
    return _beyond(q, flank.end, flank.direction).sqrt()


def _where_q_vanishes(q: Coefficient, s: float) -> Interval | None:
    """±2C/p, if |Q| ≤ C (r/a)ᵖ for r ≤ a, and 4C ≤ p². That is the core at ℓ = 0 in two dimensions."""
    u = Germ.variable()
    with suppress(NotProved):
        values = q(_edge(s, -1) / u)
        for p in _POWERS:
            size = (values * u**p).values.size
            if size < INF and 4 * size <= p * p:
                return Interval(-1, 1).times(Interval.about(2 * size / p))
    return None


def _edge(s: float, direction: int) -> Any:
    """A radius just short of exp(s), for a germ to start from. As a power of two it lets r²/r² be exactly 1."""
    edge = arb(2) ** round(s / math.log(2))
    return edge if direction * (arb(s).exp() - edge) >= 0 else edge / arb(2) ** direction


def _beyond(q: Coefficient, s: float, direction: int) -> Interval:
    """The values of Q from s to the end of the line, none of which is negative."""
    covered: list[Interval] = []
    for length in _STRETCHES:
        with suppress(NotProved):
            rest: Interval = q(_edge(s, direction) * Germ.variable() ** direction).values
            if rest.low >= 0:
                return _hull([*covered, rest])
        covered.append(_between(q, s, s + direction * length))
        s += direction * length
    raise NotProved(f"V could not be bounded from below {'at infinity' if direction > 0 else 'at r = 0'}")


def _between(q: Coefficient, start: float, end: float) -> Interval:
    """The values of Q between two values of ln r, none of which is negative."""
    waiting, done = [(start, end)], []
    while waiting:
        near, far = waiting.pop()
        with suppress(NotProved):
            if (values := q(Interval(min(near, far), max(near, far)).apply("exp"))).low >= 0:
                done.append(values)
                continue
        if abs(far - near) < _SHORTEST or len(done) > _MOST_PIECES:
            raise NotProved(
                "V could not be shown to lie above the level at r = {r:.3g}, outside the well",
                r=Quantity(math.exp(min(near, 700)), "length"),
            )
        waiting += [((near + far) / 2, far), (near, (near + far) / 2)]
    return _hull(done)


def _hull(parts: list[Interval]) -> Interval:
    return Interval(min(each.low for each in parts), max(each.high for each in parts))
