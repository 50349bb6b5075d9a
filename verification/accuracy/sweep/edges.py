"""The value of a parameter at which something ceases to hold, found between two values of a sweep.

A margin is positive where the thing holds. Where it does not, there may be no margin at all: a level that is not bound
has no energy. So the search extrapolates from one side, and keeps a bracket.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from numerical.errors import AccuracyWarning
from numerical.types import Floats
from verification.accuracy.sweep.variation import Variation
from verification.errors import REFUSALS, diagnostic_of
from verification.molecules.problem import Problem

#: The last points that the extrapolation goes through.
_POINTS = 4
#: Where a margin falls to zero in a straight line, a probe cuts it by far more than this factor. After `_CHANCES` that
#: do not, the search only halves its bracket.
_GAIN, _CHANCES = 10, 4
#: An extrapolation that has settled is the answer, if it goes no further than this many tolerances.
_REACH = 1000


@dataclass(frozen=True, eq=False)
class Edge:
    """A margin that is positive at one value and not at the next."""

    margin: Callable[[Problem], float]
    #: Values at which it is positive, with the margin at each. The nearest comes last.
    inside: tuple[tuple[float, float], ...]
    outside: float
    #: How narrow the bracket is to be, over the size of the value.
    precision: float

    @property
    def holds_below(self) -> bool:
        """True if the margin is positive at the lower of the two values."""
        return self.inside[-1][0] < self.outside


@dataclass(frozen=True)
class Boundary:
    """Where an edge was found, and how far from there it may be."""

    value: float
    error: float
    #: Why the search stopped short, if it did. The value is then the last that was found to hold.
    failure: str = ""


def edges_of(margin: Callable[[Problem], float], values: Floats, sampled: Floats, precision: float) -> Iterator[Edge]:
    """Each change of sign of a margin, by rising value. `sampled` is the margin at the rising `values`."""
    holds = sampled > 0
    for k in np.flatnonzero(holds[:-1] != holds[1:]).tolist():
        outside, away = (k + 1, range(k, -1, -1)) if holds[k] else (k, range(k + 1, len(values)))
        inside = [(float(values[i]), float(sampled[i])) for i in itertools.takewhile(holds.__getitem__, away[:_POINTS])]
        yield Edge(margin, tuple(reversed(inside)), float(values[outside]), precision)


def locate(variation: Variation, jumps: Sequence[float], edge: Edge) -> Boundary:
    """Narrow an edge's bracket. A value at which the solver is in doubt counts as part of the error.

    The margin may end at one of the `jumps` without falling to zero, so the search first looks on either side of those.
    """
    beside = sorted(jump * (1 + side * 0.4 * edge.precision) for jump in jumps for side in (-1, 1))
    inside, outside, doubted, chances = list(edge.inside), edge.outside, list[float](), _CHANCES
    least_scale = abs(outside - inside[-1][0]) / 1000  # for an edge at zero
    while True:
        last, last_margin = inside[-1]
        tolerance, (low, high) = edge.precision * max(abs(last), least_scale), sorted((last, outside))
        # An extrapolation is off by less than what its furthest point changes.
        best, rough = _extrapolated(inside[-_POINTS:]), _extrapolated(inside[-_POINTS:][1:] or inside)
        hints, distance = [each for each in beside if low < each < high], abs(best - last)
        is_guided = low < best < high and chances and not hints
        if high - low <= tolerance or (is_guided and abs(best - rough) < tolerance and distance < _REACH * tolerance):
            found = best if is_guided else last
            return Boundary(found, max([tolerance, *(abs(each - found) for each in doubted)]))
        value = hints[len(hints) // 2] if hints else (low + high) / 2
        if is_guided:
            value = best + math.copysign(min(max(abs(best - rough), tolerance), distance / 2), last - best)
        with variation.trial() as held:
            try:
                margin = edge.margin(variation.at(value))
            except REFUSALS as refusal:
                return Boundary(last, high - low, str(diagnostic_of(refusal)))
        if any(isinstance(each, AccuracyWarning) for each in held):
            doubted.append(value)
        if is_guided and not 0 < margin < last_margin / _GAIN:
            chances -= 1
        if margin > 0:
            inside.append((value, margin))
        else:
            outside = value


def _extrapolated(points: Sequence[tuple[float, float]]) -> float:
    """The value at a margin of zero, by Lagrange's polynomial in the margin; NaN if two margins are equal."""
    values, margins = np.array(points).T
    with np.errstate(all="ignore"):
        factors = margins / (margins - margins[:, None])
        np.fill_diagonal(factors, 1.0)
        return float(values[-1] + factors.prod(axis=1) @ (values - values[-1]))
