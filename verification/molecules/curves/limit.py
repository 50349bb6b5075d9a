"""The dissociation limit: given, found from the last points, or guessed."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from verification.molecules.curves.interior import Interior
from verification.molecules.curves.points import MIN_POINTS, CurveSettings, Points

#: The limit counts as found only if the points fix it to this part of the depth.
REACHED = 1e-3
#: The same where the user vouches for the tail, as for an ion pair, whose points never come near their limit.
REACHED_BY_TAIL = 1e-2
#: A guessed limit is uncertain by this part of its height above the last point.
GUESS_ERROR = 0.35


@dataclass(frozen=True)
class DissociationLimit:
    """V at large r and its uncertainty, in eV from the file's zero."""

    value: float
    error: float
    origin: Literal["given", "found", "guessed"]


def find_limit(points: Points, choices: CurveSettings) -> DissociationLimit | None:
    """The limit of a 1/r^p tail through the last fifth of the range; None if the points end too far from it."""
    r, v, power, low = points.r, points.v, choices.tail_power, points.lowest
    i = _fifth_before(points, len(r) - 1)
    if i <= low:
        return None
    shrink, depth = (r[-1] / r[i]) ** power - 1, v[-1] - v[low]
    gap = float((v[-1] - v[i]) / shrink)
    if choices.tail_coefficient is not None:
        value = float(v[-1] + choices.tail_coefficient / r[-1] ** power)
        error = abs(float(v[-1]) + gap - value)
        return DissociationLimit(value, error, "found") if error < REACHED_BY_TAIL * (value - v[low]) else None
    if choices.endless:  # the fifth of the range before the last must lead to the same limit
        j = max(_fifth_before(points, i), low)
        error = float(abs(v[i] + (v[i] - v[j]) / ((r[i] / r[j]) ** power - 1) - v[-1] - gap))
        return (
            DissociationLimit(float(v[-1] + gap), error, "found")
            if gap > 0 and error < REACHED_BY_TAIL * (depth + gap)
            else None
        )
    # The range of the energies, and not their difference, tells a flat end from the top of a barrier.
    if np.ptp(v[i:]) / shrink < REACHED * depth or _flat_within_noise(points[i:], depth):
        return DissociationLimit(float(v[-1] + gap), abs(gap) / 2, "found")
    return None


def _fifth_before(points: Points, end: int) -> int:
    """The index of the first point within a fifth of the distance of point `end`, and at least one before it."""
    return min(int(np.searchsorted(points.r, 0.8 * points.r[end])), end - 1)


def _flat_within_noise(end: Points, depth: float) -> bool:
    """Do the last points go up and down, by little?"""
    turns = np.count_nonzero(np.diff(np.sign(np.diff(end.v))))
    return bool(turns >= max(2, len(end) / 4) and np.ptp(end.v) < 20 * REACHED * depth)


def without_far_points(points: Points, limit: DissociationLimit | None) -> Points:
    """Leave out the points that stand at the limit beyond a wide gap. They fix the limit, and nothing in the gap."""
    if limit is None:
        return points
    gaps = np.abs(limit.value - points.v)
    beyond = np.maximum.accumulate(gaps[::-1])[::-1]
    # Across a factor of 1.5 in r, a tail of 1/r⁶ falls to 9 %. At 3 % the far point is lost in the limit's own error.
    wide = (points.r[1:] > 1.5 * points.r[:-1]) & (beyond[1:] < 0.03 * gaps[:-1])
    wide[: max(points.lowest + 1, MIN_POINTS - 1)] = False
    return points[: int(np.argmax(wide)) + 1] if wide.any() else points


def guess_limit(inside: Interior) -> DissociationLimit:
    """Where the curve would level off if it went on like its reference well."""
    well, last = inside.remainder.reference, inside.remainder.points.r[-1]
    r = last * np.array([0.995, 1.0])
    v, model = inside(r), well(r)
    rise, depth = v[1] - v[0], v[1] - inside.minimum[1]
    # A curve that has left its reference is taken to close the gap as 1/r⁶.
    gap = rise / 0.005 / 6
    if rise > 0 and 1 / 3 < (model[1] - model[0]) / rise < 3:
        gap = (well.bottom + well.De - model[1]) * rise / (model[1] - model[0])
    if rise <= 0:
        gap = max(min(gap, -REACHED * depth), -depth / 3)
        return DissociationLimit(float(v[1] + gap), float(-gap), "guessed")
    gap = max(gap, REACHED * depth)
    return DissociationLimit(float(v[1] + gap), float(GUESS_ERROR * gap), "guessed")
