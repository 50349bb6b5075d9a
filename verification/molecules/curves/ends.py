"""The wall before the first point and the tail beyond the last, and how far off each may be.

Written as V = De (1 − e^(−f))², nearly every potential has an exponent f that is close to a straight line in r. An end
continues f with the value, the slope and the curvature that it has at the last point. Energies here are in eV from the
dissociation limit, so that the tail keeps its digits.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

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


class CurveEnd(Protocol):
    """V beyond the points."""

    def best(self, r: Floats) -> Floats:
        """Its likeliest course."""

    def lowered(self, r: Floats) -> Floats:
        """The same, lowered by its uncertainty."""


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
    De = limit - inside.minimum[1]
    wall = _Wall(_exponent(inside, De, 0), inside.remainder.points.r[0], De)
    return wall if choices.wall_power is None else _PowerWall(wall, choices.wall_power)


@dataclass(frozen=True)
class _Wall:
    """The exponent f goes on inside the first point, and gives way to 1/r."""

    f: _Exponent
    first: float
    De: float

    def height(self, exponent: Piece, r: Floats) -> Floats:
        """V from the minimum."""
        t = 1 - r / self.first
        coulomb = (np.log(self.first / r) - t - t * t / 2 - t**3 / 3) / 2  # it sets in as t⁴
        return np.asarray(self.De * np.expm1(exponent(self.first - r) + coulomb) ** 2)

    def best(self, r: Floats) -> Floats:
        return self.height(self.f, r) - self.De

    def lowered(self, r: Floats) -> Floats:
        return self.height(self.f.lowered, r) - self.De


@dataclass(frozen=True)
class _PowerWall:
    """exp(−br)/r^p, with the value and the slope of the default wall at the first point."""

    default: _Wall
    power: float

    def _height(self, r: Floats) -> Floats:
        f, first, De, power = self.default.f, self.default.first, self.default.De, self.power
        rate = max(2 * f.slope / -math.expm1(-f.value) - power / first, 0.0)
        return np.asarray(De * math.expm1(f.value) ** 2 * np.exp(rate * (first - r)) * (first / r) ** power)

    def best(self, r: Floats) -> Floats:
        return self._height(r) - self.default.De

    def lowered(self, r: Floats) -> Floats:
        """Lowered as the default wall is, and further by the ratio between the two."""
        wall, chosen = self.default, self._height(r)
        usual = wall.height(wall.f, r)
        mismatch = np.log(chosen / usual)
        factor = np.exp(-np.tanh(mismatch**2 / np.hypot(mismatch, 1e-3)))
        return np.asarray(chosen * factor * wall.height(wall.f.lowered, r) / usual - wall.De)


def tail_of(inside: Interior, limit: float, limit_error: float, choices: CurveSettings) -> CurveEnd:
    """The tail. It ends as −C/r^p."""
    last, De = inside.remainder.points.r[-1], limit - inside.minimum[1]
    gap = limit - float(inside(np.array([last]))[0])
    f = _exponent(inside, De, -1)
    # For an inverse power r f′ is constant, and for an exponential it grows as r.
    as_power = gap < 15 * LONG_RANGE * De and f.slope + last * f.bend < 0.3 * f.slope
    if choices.endless or choices.tail_coefficient is not None or gap < LONG_RANGE * De or as_power:
        return _Tail(_power_decay(inside, limit, choices), gap, limit_error)
    return _Tail(_ExponentialDecay(f, last, gap / De, choices), gap, limit_error)


@dataclass(frozen=True)
class _Tail:
    """The last point's gap to the limit, times a decay that starts from 1."""

    decay: CurveEnd
    gap: float
    limit_error: float

    def best(self, r: Floats) -> Floats:
        return -self.gap * self.decay.best(r)

    def lowered(self, r: Floats) -> Floats:
        best = self.decay.best(r)
        return -self.gap * best - abs(self.gap) * (self.decay.lowered(r) - best) - self.limit_error * (1 - best) ** 3


@dataclass(frozen=True)
class _ExponentialDecay:
    """The tail of points that stop `gap` times De below the limit, as a part of that gap.

    The exponent f goes on, and gives way to −C/r^p.
    C is taken as De·re^p, which for p = 6 is within a factor of five for molecules as unlike as H2, N2, Na2 and Ar2.
    It is held to a quarter of the gap, so that the tail rises steadily. Where it is not to be guessed, only the
    lowered tail has it.
    """

    f: _Exponent
    last: float
    gap: float
    choices: CurveSettings

    def _dispersion(self, r: Floats) -> Floats:
        power = self.choices.tail_power
        return np.asarray(min((self.f.re / self.last) ** power / self.gap, 0.25) * (self.last / r) ** power)

    def _part(self, exponent: Piece, r: Floats, dispersion: Floats | float) -> Floats:
        decay = np.exp(-exponent(r - self.last))
        left = decay * (2 - decay) / self.gap
        return np.asarray(left + dispersion * (1 - left) ** 4)

    def best(self, r: Floats) -> Floats:
        return self._part(self.f, r, self._dispersion(r) if self.choices.guesses_tail else 0.0)

    def lowered(self, r: Floats) -> Floats:
        dispersion = self._dispersion(r)
        return np.asarray(self._part(self.f.lowered, r, dispersion) + dispersion * (1 - self.last / r) ** 3)


@dataclass(frozen=True)
class _PowerDecay:
    """The tail r^−p exp(b/r² + c/r⁴), as a part of the last point's gap to the limit."""

    last: float
    power: float
    slope: float
    bend: float
    #: How far the tail may stray, as a log.
    most: float

    def best(self, r: Floats) -> Floats:
        w = (self.last / r) ** 2
        return np.asarray(w ** (self.power / 2) * np.exp((w - 1) * (self.slope + self.bend * (w - 1))))

    def lowered(self, r: Floats) -> Floats:
        return np.asarray(self.best(r) * np.exp(self.most * (1 - (self.last / r) ** 4) ** 2))


def _power_decay(inside: Interior, limit: float, choices: CurveSettings) -> _PowerDecay:
    """b matches the slope at the last point, and c matches the coefficient C if one is given."""
    r, power = _stencil(inside, -1), choices.tail_power
    gaps = limit - inside(r)
    steepness = math.log(gaps[0] / gaps[2]) / math.log(r[2] / r[0]) if gaps[0] * gaps[2] > 0 else power
    slope, bend = min(max((steepness - power) / 2, -0.45 * power), 15.0), 0.0
    if choices.tail_coefficient is not None and gaps[1] > 0:
        bend = math.log(choices.tail_coefficient / (gaps[1] * r[1] ** power)) + slope
    # It strays little where it already falls with its power, or where C is given.
    most = min(0.1 + abs(slope), 1.4) if choices.tail_coefficient is None else 0.3
    return _PowerDecay(r[1], power, slope, bend, most)
