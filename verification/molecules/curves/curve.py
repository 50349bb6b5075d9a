"""A potential through tabulated points: a fit between them, a wall before them and a tail beyond."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from numerical.types import Bools, Floats
from verification.errors import InputError
from verification.molecules.curves.ends import CurveEnd, Piece, tail_of, wall_of
from verification.molecules.curves.interior import Interior, remainder_of
from verification.molecules.curves.limit import DissociationLimit, find_limit, guess_limit, without_far_points
from verification.molecules.curves.points import CurveSettings, Points

#: Levels are listed to this part of their energy above the last point, so that an RKR table keeps its last level.
HEADROOM = 2e-3
#: An endless spectrum is cut at this part of the depth at the most, however far out the points go.
ENDLESS_CAP = 0.98


@dataclass(frozen=True, eq=False)
class CurveParts:
    """The parts of a curve."""

    inside: Interior
    wall: CurveEnd
    tail: CurveEnd
    limit: DissociationLimit
    choices: CurveSettings
    #: An error in eV that the points share, and that their scatter does not show.
    offset: float = 0.0

    def joined(self, r: Floats, wall: Piece, tail: Piece) -> Floats:
        """V from the limit. The fit gives way to the ends just outside the points."""
        (first, last), (start, stop) = self.inside.remainder.points.r[[0, -1]], self.inside.edges
        flat = np.atleast_1d(np.asarray(r, dtype=np.float64))
        v = np.zeros(flat.shape)
        near = ~((flat <= start) | (flat >= stop))
        v[near] = self.inside(flat[near]) - self.limit.value
        with np.errstate(over="ignore", divide="ignore"):
            for end, outside, edge, point in ((wall, flat < first, start, first), (tail, flat > last, stop, last)):
                share = fade((flat[outside] - point) / (edge - point))
                v[outside] = share * end(flat[outside]) + (1 - share) * v[outside]
        return v.reshape(np.shape(r))


@dataclass(frozen=True, eq=False)
class Curve:
    """What `read_curve` returns. Called on r in Å, it gives V in eV from its minimum."""

    source: str
    #: The depth in eV. It is a rough guess unless `limit_known`.
    De: float
    re: float
    #: What was assumed on the way.
    notes: tuple[str, ...]
    #: False where the points stop short of the dissociation limit, and none was given.
    limit_known: bool
    #: The energy in eV up to which the points support levels: `De`, or less.
    ceiling: float
    _fit: CurveParts = field(repr=False)
    #: All the file's points, and which of them were left out as flawed.
    _points: Points = field(repr=False)
    _flawed: Bools = field(repr=False)
    title: ClassVar[str] = "tabulated"

    def __call__(self, r: Floats) -> Floats:
        return np.asarray(self.De + self._fit.joined(r, self._fit.wall.best, self._fit.tail.best))

    @property
    def top_of_sums(self) -> float:
        """The energy in eV up to which a partition sum takes levels: `De`, unless the spectrum is endless."""
        return self.ceiling if self._fit.choices.endless else self.De


@dataclass(frozen=True, eq=False)
class PerturbedCurve:
    """A curve less one standard deviation, in some of its parts. How far that moves a level is the level's error."""

    curve: Curve
    #: Between the points, on the inner and on the outer side of the minimum.
    inner: bool = False
    outer: bool = False
    wall: bool = False
    tail: bool = False

    def __call__(self, r: Floats) -> Floats:
        fit = self.curve._fit
        wall, tail = fit.wall.lowered if self.wall else fit.wall.best, fit.tail.lowered if self.tail else fit.tail.best
        v = self.curve.De + fit.joined(r, wall, tail)
        if self.inner or self.outer:
            side = fade(0.5 + 10 * (r / self.curve.re - 1))  # the sides meet within 5 % of re
            doubt = (self.inner * (1 - side) + self.outer * side) * (fit.inside.uncertainty(r) + fit.offset)
            v -= doubt / np.hypot(1, 2 * doubt / (v + self.curve.De / 10))  # which never digs a hole in the wall
        return np.asarray(v)

    @property
    def limit(self) -> float:
        """V at large r."""
        return float(self(np.array([1e60]))[0])

    @property
    def ceiling(self) -> float:
        """The threshold for the solver that takes in the curve's own levels."""
        return min(self.limit * (ENDLESS_CAP if self.curve._fit.choices.endless else 1), self.curve.ceiling)


def each_side_lowered(curve: Curve) -> tuple[PerturbedCurve, PerturbedCurve]:
    """For the error of a sum or a matrix element, which feels a shift of the well that lowering both sides lacks."""
    return PerturbedCurve(curve, inner=True, wall=True), PerturbedCurve(curve, outer=True, tail=True)


def bottom_of(curve: Curve) -> float:
    """The minimum in eV from the file's zero."""
    return curve._fit.inside.minimum[1]


def sound_points(curve: Curve) -> tuple[Floats, Floats]:
    """The r and the V of the file's points, from its zero, without those that were left out as flawed."""
    return curve._points.r[~curve._flawed], curve._points.v[~curve._flawed]


def fade(t: Floats) -> Floats:
    """From 0 at t = 0 to 1 at t = 1, with four continuous derivatives."""
    t = np.clip(t, 0, 1)
    return np.asarray(t**5 * (126 + t * (-420 + t * (540 + t * (-315 + 70 * t)))))


def tabulated_range(curve: Curve) -> tuple[float, float]:
    """The first and the last distance that the fit follows."""
    r = curve._fit.inside.remainder.points.r
    return float(r[0]), float(r[-1])


def given_or_found_limit(points: Points, choices: CurveSettings) -> DissociationLimit | None:
    """The limit that is given, or else the one that the points reach."""
    return (
        find_limit(points, choices) if choices.asymptote is None else DissociationLimit(choices.asymptote, 0.0, "given")
    )


def fit_points(points: Points, choices: CurveSettings, offset: float = 0.0) -> CurveParts:
    """Fit and extend sound points."""
    limit = given_or_found_limit(points, choices)
    remainder = remainder_of(
        without_far_points(points, limit), None if limit is None else limit.value, choices.tail_power
    )
    inside = Interior(remainder, remainder.smoother().best())
    (re, bottom), limit = inside.minimum, limit or guess_limit(inside)
    if bottom < points.v.min() - points.height:
        raise InputError(
            f"{points.source}: a smooth curve through the points dips far below them near r = "
            f"{re / points.length:.4g}; look for a mistyped value, or add points there"
        )
    wall, tail = wall_of(inside, limit.value, choices), tail_of(inside, limit.value, limit.error, choices)
    return CurveParts(inside, wall, tail, limit, choices, offset)


def curve_of(fit: CurveParts, points: Points, flawed: Bools) -> Curve:
    """The curve, with the energy up to which it supports levels."""
    (re, bottom), known = fit.inside.minimum, fit.limit.origin != "guessed"
    ceiling = De = fit.limit.value - bottom
    if not known or fit.choices.endless:
        end = float(fit.inside(fit.inside.remainder.points.r[-1:])[0]) - bottom
        ceiling = min(end * (1 + HEADROOM), (end + De) / 2) if end < De else De - fit.limit.error
    if fit.choices.endless:
        ceiling = min(ceiling, ENDLESS_CAP * De)
    return Curve(points.source, De, re, (), known, ceiling, fit, points, flawed)
