"""The wall before the first point and the tail beyond the last, and how far off each may be.

Written as V = De (1 − e^(−f))², nearly every potential has an exponent f that is close to a straight line in r. An end
continues f with the value, the slope and the curvature that it has at the last point. Energies here are in eV from the
dissociation limit, so that the tail keeps its digits.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.molecules.curves.interior import Interior
from verification.molecules.curves.points import CurveSettings

Piece = Callable[[Floats], Floats]

#: The curvature of f dies away over this part of re.
MEMORY = 0.5
#: The third derivative of f beyond the points is taken to be uncertain by this times f′/re². The calibration sets it.
STRAYING = 2.0
#: A third derivative at the last point may be the foot of a barrier or a second well, and grow by this factor.
GROWING = 4.0
#: Within this part of the depth from its limit, a curve is in its long-range tail.
LONG_RANGE = 0.01


@dataclass(frozen=True)
class CurveEnd:
    """V beyond the points, and the same lowered by its uncertainty."""

    best: Piece
    lowered: Piece


@dataclass(frozen=True)
class _Exponent:
    """The size of the exponent f, as a function of the distance d beyond the last point."""

    #: |f| at the last point, and its first and second derivative there.
    value: float
    slope: float
    bend: float
    slope_error: float
    bend_error: float
    #: The size of the third derivative, known or feared.
    twist: float
    re: float
    #: Far from the points, the slope is no less than this.
    least_slope: float

    def __call__(self, d: Floats) -> Floats:
        memory = MEMORY * self.re
        # The slope may change by half at most, so that it keeps its sign.
        length = min(memory, 0.5 * self.slope / abs(self.bend)) if self.bend else memory
        f = self.value + self.slope * d + self.bend * length * (d + length * np.expm1(-d / length))
        # An exponent that stalled for good would make a shelf with hundreds of false levels.
        lacking = max(self.least_slope - self.slope - self.bend * length, 0.0)
        return np.asarray(f + lacking * (d - memory * np.tanh(d / memory)))

    def lowered(self, d: Floats) -> Floats:
        """|f| less its uncertainty. That is held to 90 % of its rise, and to a factor of 12 in V's gap to the limit."""
        bend = self.bend_error + abs(self.bend) * d / (d + MEMORY * self.re)
        doubt = self.slope_error * d + bend * d * d / 2 + self.twist * d**3 / 6
        most = 2.5 * np.tanh(0.9 * (self(d) - self.value) / 2.5) + 1e-300
        return np.asarray(self(d) - most * np.tanh(doubt / np.maximum(most, 1e-12)))


def _stencil(inside: Interior, side: int) -> Floats:
    """Three distances about the first (0) or the last (−1) point, in order away from the well."""
    r = inside.remainder.points.r[side]
    step = min(abs(inside.edges[side] - r), abs(inside.minimum[0] - r)) / 4
    return np.asarray(r + step * np.array([-1, 0, 1]) * (1 if side else -1))


def _exponent(inside: Interior, De: float, side: int) -> _Exponent:
    """The exponent beyond the first (0) or the last (−1) point."""
    r, re = _stencil(inside, side), inside.minimum[0]
    (value, slope, bend), (_, slope_error, bend_error) = _derivatives(inside, De, r)
    back = (re - r[1]) * min(0.4, 0.1 * re / abs(re - r[1]))
    twist = abs((bend - _derivatives(inside, De, r + back)[0][2]) / back)
    mean = value / abs(r[1] - re)
    least = 0.1 * mean  # for an end that is flat, or runs the wrong way
    slope, slope_error = max(slope, least), slope_error + max(least - slope, 0)
    feared = (GROWING if side else 1) * twist + STRAYING * slope / re**2
    return _Exponent(value, slope, bend, slope_error, bend_error, feared, re, 0.6 * mean)


def _derivatives(inside: Interior, De: float, r: Floats) -> tuple[Floats, Floats]:
    """|f| and its first two derivatives away from the well, in the middle of a stencil, and their errors."""
    sign, step = np.sign(r[0] - r[1]), abs(r[1] - r[0])
    root = np.sqrt(np.clip((inside(r) - inside.minimum[1]) / De, 1e-30, None if sign > 0 else 1 - 1e-12))
    errors = inside.errors(r) / (2 * De * root * (1 + sign * root))[:, None]
    differences = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]]) / step ** np.arange(3)[:, None]
    return differences @ (sign * np.log1p(sign * root)), np.linalg.norm(differences @ errors, axis=1)


def wall_of(inside: Interior, limit: float, choices: CurveSettings) -> CurveEnd:
    """The wall. Towards r = 0 it rises as 1/r, like the repulsion of the nuclei, unless a power is given."""
    first, De = inside.remainder.points.r[0], limit - inside.minimum[1]
    f = _exponent(inside, De, 0)

    def height(exponent: Piece, r: Floats) -> Floats:
        t = 1 - r / first
        coulomb = (np.log(first / r) - t - t * t / 2 - t**3 / 3) / 2  # it sets in as t⁴
        return np.asarray(De * np.expm1(exponent(first - r) + coulomb) ** 2)

    if choices.wall_power is None:
        return CurveEnd(lambda r: height(f, r) - De, lambda r: height(f.lowered, r) - De)
    power = choices.wall_power
    rate = max(2 * f.slope / -math.expm1(-f.value) - power / first, 0.0)

    def chosen(r: Floats) -> Floats:
        return np.asarray(De * math.expm1(f.value) ** 2 * np.exp(rate * (first - r)) * (first / r) ** power)

    def lowered(r: Floats) -> Floats:
        """The chosen wall, lowered as the default one is, and further by the ratio between the two."""
        mismatch = np.log(chosen(r) / height(f, r))
        factor = np.exp(-np.tanh(mismatch**2 / np.hypot(mismatch, 1e-3)))
        return np.asarray(chosen(r) * factor * height(f.lowered, r) / height(f, r) - De)

    return CurveEnd(lambda r: chosen(r) - De, lowered)


def tail_of(inside: Interior, limit: float, limit_error: float, choices: CurveSettings) -> CurveEnd:
    """The tail. It ends as −C/r^p."""
    last, De = inside.remainder.points.r[-1], limit - inside.minimum[1]
    gap = limit - float(inside(np.array([last]))[0])
    f = _exponent(inside, De, -1)
    # For an inverse power r f′ is constant, and for an exponential it grows as r.
    as_power = gap < 15 * LONG_RANGE * De and f.slope + last * f.bend < 0.3 * f.slope
    if choices.endless or choices.tail_coefficient is not None or gap < LONG_RANGE * De or as_power:
        best, lowered = _power_tail(inside, limit, choices)
    else:
        best, lowered = _exponential_tail(f, last, gap / De, choices)
    return CurveEnd(
        lambda r: -gap * best(r),
        lambda r: -gap * best(r) - abs(gap) * (lowered(r) - best(r)) - limit_error * (1 - best(r)) ** 3,
    )


def _exponential_tail(f: _Exponent, last: float, gap: float, choices: CurveSettings) -> tuple[Piece, Piece]:
    """The best and the lowered tail, for points that stop `gap` times De below the limit, as parts of that gap.

    The exponent f goes on, and gives way to −C/r^p.
    C is taken as De·re^p, which for p = 6 is within a factor of five for molecules as unlike as H2, N2, Na2 and Ar2.
    It is held to a quarter of the gap, so that the tail rises steadily. Where it is not to be guessed, only the
    lowered tail has it.
    """
    power = choices.tail_power
    share = min((f.re / last) ** power / gap, 0.25)

    def part(exponent: Piece, r: Floats, share: float = share) -> Floats:
        decay = np.exp(-exponent(r - last))
        left = decay * (2 - decay) / gap
        return np.asarray(left + share * (last / r) ** power * (1 - left) ** 4)

    def lowered(r: Floats) -> Floats:
        return np.asarray(part(f.lowered, r) + share * (last / r) ** power * (1 - last / r) ** 3)

    return lambda r: part(f, r, share if choices.guesses_tail else 0.0), lowered


def _power_tail(inside: Interior, limit: float, choices: CurveSettings) -> tuple[Piece, Piece]:
    """The best and the lowered tail r^−p exp(b/r² + c/r⁴), as parts of the last point's gap to the limit.

    b matches the slope at that point, and c matches the coefficient C if one is given.
    """
    r, power = _stencil(inside, -1), choices.tail_power
    gaps = limit - inside(r)
    steepness = math.log(gaps[0] / gaps[2]) / math.log(r[2] / r[0]) if gaps[0] * gaps[2] > 0 else power
    slope, bend = min(max((steepness - power) / 2, -0.45 * power), 15.0), 0.0
    if choices.tail_coefficient is not None and gaps[1] > 0:
        bend = math.log(choices.tail_coefficient / (gaps[1] * r[1] ** power)) + slope
    # How far the tail may stray, as a log: little where it already falls with its power, or where C is given.
    most = min(0.1 + abs(slope), 1.4) if choices.tail_coefficient is None else 0.3

    def best(x: Floats) -> Floats:
        w = (r[1] / x) ** 2
        return np.asarray(w ** (power / 2) * np.exp((w - 1) * (slope + bend * (w - 1))))

    return best, lambda x: best(x) * np.exp(most * (1 - (r[1] / x) ** 4) ** 2)
