"""Points, and jumps between points, that no smooth curve explains."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from numerical.constants import EV_PER_CM1
from numerical.types import Bools, Floats, Ints
from verification.molecules.curves.interior import Remainder, remainder_of
from verification.molecules.curves.points import Points
from verification.molecules.curves.spline import Smooth

#: A flaw is named if it is this many standard deviations, in a fit that allows for it. The calibration sets it.
SIGNIFICANT = 9.0
#: The spacing in ln r at which twice as many standard deviations are needed.
COARSE = 0.1
#: At an end of the table the others predict a point less surely than the fit believes.
SIGNIFICANT_AT_END = 40.0
#: Only a flaw that stands out from its neighbours by this factor is worth a second fit.
SUSPECT = 4.5
#: Smaller flaws, in eV, are left to the error estimates, unless they are 1e-4 of the well's height.
NEGLIGIBLE = 1.0 * EV_PER_CM1
#: High on the wall, where no level dwells and where curves are spliced, this part of the energy is negligible.
WALL_SLACK = 4e-3
#: A kink is named if the slope changes by this part of the steepest slope beyond the minimum.
SHARP = 0.1
#: No curve rises by this many eV beyond its well.
IMPOSSIBLE = 60.0


@dataclass(frozen=True)
class Suspect:
    """A possible flaw, as columns that the fit may add at no cost to g, the remainder that the spline follows."""

    #: Points that are each off by their own amount, a run of points off by one amount, or a jump before a point.
    kind: Literal["points", "run", "jump"]
    indices: tuple[int, ...]

    @property
    def tested(self) -> int:
        """How many of the columns, from the first, are the flaw itself."""
        return len(self.indices) if self.kind == "points" else 1

    def columns(self, remainder: Remainder) -> Floats:
        """What a flaw of 1 eV adds to g. On another solution the slope may differ too."""
        r, first, place = remainder.points.r, self.indices[0], np.arange(len(remainder.points))
        shapes = place[:, None] == np.array(self.indices)
        if self.kind != "points":
            middle = r[list(self.indices)].mean() if self.kind == "run" else (r[first - 1] + r[first]) / 2
            off = shapes.any(axis=1) if self.kind == "run" else (place >= first) == (middle > remainder.reference.re)
            shapes = np.c_[off, off * np.tanh(3 * np.log(r / middle))]
        return np.asarray(shapes / remainder.scale(r)[:, None])


@dataclass(frozen=True)
class Break(Suspect):
    """A suspect, after a fit that allows for it."""

    #: In eV.
    size: float
    #: The distance of the well's minimum.
    re: float
    #: The log of the points' probability, given this flaw.
    evidence: float
    significant: bool
    #: A jump that the two sides would close within the interval is a change of slope, as where curves are spliced.
    is_kink: bool


def wild_points(points: Points) -> Bools:
    """Points so far off that they would mislead any fit, such as a 0 for a failed run among total energies."""
    v = points.v
    windows = sliding_window_view(np.pad(v, 3, mode="reflect"), 7)
    middle, (low, high) = np.median(windows, axis=1), np.sort(windows, axis=1)[:, [2, 4]].T
    # A real minimum or barrier stands out too, but not by more than the whole table varies.
    usual = float(np.subtract(*np.percentile(v, [85, 10])))
    wild = np.abs(v - middle) > 2 * usual + 20 * (high - low)
    # The wall may rise without bound, and a last point far out may stand far above a short scan.
    wild &= ~((np.minimum.accumulate(np.r_[np.inf, v[:-1]]) >= v) & (v > middle))
    wild[-1] &= abs(v[-1] - middle[-1]) > IMPOSSIBLE
    # A table that lies mostly on its flat tail varies little, and its well is still real: the sides lead down to it.
    between = np.r_[False, (v[1:-1] - v[:-2]) * (v[2:] - v[1:-1]) > 0, False]
    return np.asarray(wild & ~between)


def find_break(points: Points, limit: float | None, tail_power: float) -> Break | None:
    """The likeliest flaw, if one is beyond doubt."""
    if len(points) < 9:  # the reference alone has seven parameters
        return None
    remainder = remainder_of(points, limit, tail_power)
    rise = points.v - points.v[points.lowest]
    high = (points.r < remainder.reference.re) & (rise > 0.6 * points.height)
    least = np.where(high, WALL_SLACK * rise, min(NEGLIGIBLE, 1e-4 * points.height))
    tried = [_confirm(remainder, suspect, guess, least) for suspect, guess in _suspects(remainder, least)]
    found = [
        each
        for each in tried
        if each.significant
        and not any(
            other.is_kink > each.is_kink
            and abs(other.indices[0] - each.indices[0]) <= 2
            and other.evidence >= each.evidence - 2
            for other in tried
        )
    ]
    return max(found, key=lambda each: each.evidence, default=None)


def _suspects(remainder: Remainder, least: Floats) -> list[tuple[Suspect, float]]:
    """The flaws of each kind that best explain how far each point lies from the curve through the others.

    Each comes with a guess at its size in eV. The work is on whitened values, whose errors are independent and of
    size 1: `white` is the remainder g, and each column of `spikes` is an error of 1 eV in one point.
    """
    whitener, count = remainder.fit(passes=1).whitener, len(remainder.g)
    white, norms = whitener @ remainder.g, np.linalg.norm(whitener, axis=0)
    spikes = whitener / remainder.scale(remainder.points.r)

    def score(suspect: Suspect) -> tuple[float, float]:
        columns = whitener @ suspect.columns(remainder)
        amounts = np.linalg.lstsq(columns, white)[0]
        explained, near = columns @ amounts, slice(max(suspect.indices[0] - 5, 0), suspect.indices[-1] + 6)
        left = (white - explained) @ whitener[:, near] / norms[near]
        large = np.abs(amounts).max() > least[suspect.indices[0]]
        return large * np.linalg.norm(explained) / np.sqrt(np.mean(left**2) + 1e-30), np.abs(amounts).max()

    families = [
        [Suspect("points", (i,)) for i in range(count)],
        [Suspect("points", (i, i + 1)) for i in range(count - 1)],
        [Suspect("jump", (i,)) for i in range(2, count - 1)],
        _runs(spikes, white),
        _scattered(spikes, white),
    ]
    best = (sorted(((*score(each), each) for each in family), key=lambda each: -each[0])[:2] for family in families)
    return [(suspect, size) for family in best for ratio, size, suspect in family if ratio > SUSPECT]


def _runs(spikes: Floats, white: Floats) -> list[Suspect]:
    """For each length, the run of points whose shift explains the most. A longer run is found as two jumps."""
    sums, runs = np.cumsum(spikes, axis=1), []
    for length in range(3, min(13, len(white) // 2)):
        boxes = (sums[:, length:] - sums[:, :-length])[:, 1:-2]
        first = 2 + int(np.argmax(np.abs(white @ boxes) / np.linalg.norm(boxes, axis=0)))
        runs.append(Suspect("run", tuple(range(first, first + length))))
    return runs


def _scattered(spikes: Floats, white: Floats) -> list[Suspect]:
    """Two and three bad points at once, picked one by one, since each would pass the others off as noise."""
    picked: list[int] = []
    for _ in range(min(3, len(white) // 6)):
        norms = np.linalg.norm(spikes, axis=0)
        norms[picked] = np.inf
        picked.append(int(np.argmax(np.abs(white @ spikes) / norms)))
        unit = spikes[:, picked[-1]] / norms[picked[-1]]
        spikes = spikes - np.outer(unit, unit @ spikes)
    return [Suspect("points", tuple(sorted(picked[:count]))) for count in range(2, len(picked) + 1)]


def _confirm(remainder: Remainder, suspect: Suspect, guess: float, least: Floats) -> Break:
    """Fit again, allowing for this flaw of about `guess` eV, and judge it. `least` is the smallest that counts."""
    unit = 3 * guess  # the fit expects each extra column in a multiple of order 1
    fit = remainder.fit(unit * suspect.columns(remainder))
    sizes, errors = (unit * each[: suspect.tested] for each in (fit.extra, fit.extra_error))
    places = np.array(suspect.indices[: suspect.tested])
    at_end, deviations = _at_end(remainder, suspect.kind, places), _deviations_needed(remainder, suspect)
    is_kink = suspect.kind == "jump" and _is_kink(remainder, fit, places[0])
    if is_kink:
        bend, bend_error = abs(fit.extra[1]), fit.extra_error[1]
        sharp = _is_sharp(remainder, places[0], 3 * unit * bend)  # the second column's slope in ln r is 3
        significant = sharp and not at_end[0] and bend > deviations * bend_error
    else:
        needed = np.maximum(np.where(at_end, SIGNIFICANT_AT_END, deviations) * errors, least[places])
        significant = (np.abs(sizes) > needed).all()
    size = float(max(sizes, key=abs))
    return Break(suspect.kind, suspect.indices, size, remainder.reference.re, fit.evidence, bool(significant), is_kink)


def _at_end(remainder: Remainder, kind: str, places: Ints) -> Bools:
    """Which places are the first or the last point, or for a jump have only two points on one side."""
    last = len(remainder.points) - 1
    if kind == "jump":
        return (places <= 2) | (places >= last - 1)
    return (places <= 0) | (places >= last)


def _deviations_needed(remainder: Remainder, suspect: Suspect) -> float:
    """`SIGNIFICANT`, and more between points that lie far apart, where a real feature can pass for a flaw."""
    spacing = np.gradient(remainder.basis.x)[list(suspect.indices)].max()
    return float(SIGNIFICANT * (1 + (spacing / COARSE) ** 2))


def _is_kink(remainder: Remainder, fit: Smooth, i: int) -> bool:
    """Would the change of slope close the jump before point `i` within about that interval?"""
    # The second column of a jump rises by 3/2 of the interval, in ln r, over half of it.
    closing = 1.5 * abs(fit.extra[1]) * np.diff(remainder.basis.x)[i - 1]
    return bool(abs(fit.extra[0]) < 1.5 * closing)


def _is_sharp(remainder: Remainder, i: int, change: float) -> bool:
    """Is a `change` of dV/d(ln r) before point `i` beyond the minimum, and large beside the steepest slope there?"""
    points = remainder.points
    steepest = (np.diff(points.v) / np.diff(remainder.basis.x))[points.lowest :].max()
    return bool(i > points.lowest and change > SHARP * steepest)
