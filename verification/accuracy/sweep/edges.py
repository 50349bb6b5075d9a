"""The value of a parameter at which something ceases to hold, found between two values of a sweep.

A margin is positive where the thing holds. Where it does not, there may be no margin at all: a level that is not bound
has no energy. So the search extrapolates from one side, and keeps a bracket.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from numerical.types import Floats
from verification.accuracy.sweep.variation import Variation
from verification.errors import REFUSALS, diagnostic_of
from verification.molecules.problem import Problem

#: A problem's margin, and the error of that.
Margin = Callable[[Problem], tuple[float, float]]

#: The most points that an extrapolation goes through. Each further one doubles the weight of their errors.
_POINTS = 8
#: A probe goes at least half way to the extrapolated edge, but leaves this part of the way. Any nearer, the margin may
#: be lost in its error.
_NEAREST = 0.03
#: After so many such probes the margin is taken not to be smooth, and the search only halves its bracket.
_CHANCES = 10
#: A margin counts only if it is this many times its error.
_SURE = 3


class Sample(NamedTuple):
    """The margin at one value."""

    value: float
    margin: float
    error: float


@dataclass(frozen=True, eq=False)
class Edge:
    """A margin that is positive at one value and not at the next."""

    margin: Margin
    #: Where it is positive. The nearest comes last.
    inside: tuple[Sample, ...]
    outside: float
    #: The error allowed, over the size of the value.
    precision: float
    #: True if the margin may end without falling to zero, so that an extrapolation has to be confirmed.
    may_jump: bool = True

    @property
    def holds_below(self) -> bool:
        """True if the margin is positive at the lower of the two values."""
        return self.inside[-1].value < self.outside


@dataclass(frozen=True)
class Boundary:
    """Where an edge was found, and how far from there it may be."""

    value: float
    error: float
    #: Why the search stopped short, if it did. The value is then the last that was found to hold.
    failure: str = ""


def edges_of(margin: Margin, samples: Floats, precision: float) -> Iterator[Edge]:
    """Each change of sign of a margin, by rising value. `samples` has a `Sample` in each row, by rising value."""
    holds = samples[:, 1] > 0
    for k in np.flatnonzero(holds[:-1] != holds[1:]).tolist():
        outside, away = (k + 1, range(k, -1, -1)) if holds[k] else (k, range(k + 1, len(samples)))
        inside = [Sample(*samples[i].tolist()) for i in itertools.takewhile(holds.__getitem__, away[:_POINTS])]
        yield Edge(margin, tuple(reversed(inside)), float(samples[outside, 0]), precision)


def locate(variation: Variation, jumps: Sequence[float], edge: Edge) -> Boundary:
    """Find an edge. Its margin may end at one of the `jumps`, so the search first looks on either side of those."""
    beside = sorted(jump * (1 + side * 0.4 * edge.precision) for jump in jumps for side in (-1, 1))
    sure = [each for each in edge.inside if each.margin > _SURE * each.error] or [edge.inside[0]]
    # Probes stay short of `far`. Between there and `outside` the margin is lost in its error.
    far, outside, chances = edge.outside, edge.outside, _CHANCES
    outwards, least_scale = math.copysign(1, far - sure[-1].value), abs(far - sure[-1].value) / 1000
    while True:
        last = sure[-1]
        tolerance = edge.precision * max(abs(last.value), least_scale)  # the edge may be at zero
        guess, doubt, noise = _extrapolated(sure[-_POINTS:])
        distance, error = outwards * (guess - last.value), max(tolerance, doubt + noise)
        hints = [each for each in beside if min(last.value, far) < each < max(last.value, far)]
        is_guided = chances > 0 and distance > 0 and outwards * (guess - outside) < error and not hints
        is_settled = is_guided and doubt < max(tolerance, noise)
        if is_settled and not (edge.may_jump and distance > error):
            return Boundary(guess, error)
        if abs(far - last.value) <= tolerance:
            return Boundary((last.value + far) / 2, max(tolerance, abs(outside - last.value)))
        value = hints[len(hints) // 2] if hints else (last.value + far) / 2
        aim = guess - outwards * (error if is_settled else min(max(doubt, _NEAREST * distance), distance / 2))
        if is_guided and outwards * (far - aim) > 0:
            value, chances = aim, chances - 1
        with variation.trial():
            try:
                probe = Sample(value, *edge.margin(variation.at(value)))
            except REFUSALS as refusal:
                return Boundary(last.value, abs(outside - last.value), str(diagnostic_of(refusal)))
        if is_settled and value == aim and 0 < probe.margin < _SURE * last.margin * error / distance:
            return Boundary(guess, error)
        if probe.margin > _SURE * probe.error:
            sure.append(probe)
        else:
            far, outside = value, outside if probe.margin > 0 else value


def _extrapolated(samples: Sequence[Sample]) -> tuple[float, float, float]:
    """The value at a margin of zero, its error from the polynomial's degree, and that from the margins' errors.

    The polynomial is in the margin or in its root, whichever settles better: behind a centrifugal barrier a binding
    energy crosses zero, and without one it only touches it. NaN if there is nothing to go by.
    """
    values, margins, errors = np.array(samples[::-1]).T
    if len(values) < 2:
        return math.nan, math.inf, 0.0
    with np.errstate(all="ignore"):
        x = np.array([margins, np.sqrt(margins), margins + errors, np.sqrt(margins + errors)])
        # Newton's form: a term for each degree, from divided differences.
        differences, weights, terms = np.tile(values, (4, 1)), np.cumprod(-x, axis=1), []
        for k in range(1, len(values)):
            differences = np.diff(differences) / (x[:, k:] - x[:, :-k])
            terms.append(differences[:, 0] * weights[:, k - 1])
        steps, sizes = np.cumsum(terms, axis=0), np.abs(terms)[:, :2]
        # What the nearest point changes, since further ones miss a singularity; or the term before, if that is more.
        doubts = np.maximum(sizes * (x[:2, 1:] / x[:2, :1]).T, np.vstack([sizes[:1], sizes[:-1]]))
        degree, kind = divmod(int(np.argmin(np.nan_to_num(doubts, nan=np.inf))), 2)
        step, shifted = steps[degree, kind::2]
        return float(values[0] + step), float(doubts[degree, kind]), float(abs(shifted - step))
