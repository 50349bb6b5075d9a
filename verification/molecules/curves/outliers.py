"""Points, and jumps between points, that no smooth curve explains.

There is one model: the points are a smooth curve, plus noise, plus a few breaks of any size. An account of a table is a
set of breaks, and the most probable account is taken. It is judged as a whole and again after each new fit, so bad
points cannot shield one another, and a good point that was blamed on the way is taken back.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from numerical.types import Bools, Floats, Ints
from verification.molecules.curves.interior import Remainder
from verification.molecules.curves.points import MIN_POINTS, Points
from verification.molecules.curves.reference import fit_reference
from verification.molecules.curves.spline import basis_for

#: Minus the log of the odds on a break. They are far longer than in life, because real curves have sharper features
#: than the smooth model expects. The calibration sets them, so that under 1 % of clean tables draw an alarm.
RARITY = 10.0
#: The same for an upward break within two points of another, and within a factor of `ALIKE` of its size: a
#: calculation that has failed tends to go on failing.
RARITY_IN_COMPANY, ALIKE = 1.0, 100.0
#: This is added for a point below the curve. An SCF energy that has not converged lies above it.
RARITY_BELOW = 3.0
#: A point is worth a trial if it is predicted this many times worse than the last `MEMORY` sound points.
SUSPICIOUS, MEMORY = 8.0, 6
#: A break of fewer standard deviations is dismissed without a trial.
DISMISSED = 5.0
#: One search proposes at most this many breaks, and there are at most so many searches.
MOST_SUSPECTS, SEARCHES = 40, 4
#: A table of twice this many points is searched in parts of about this size.
PART = 60
#: No curve rises by this many eV beyond its well.
IMPOSSIBLE = 60.0
_TINY = 1e-300


@dataclass(frozen=True, order=True)
class Break:
    """One point that is off, or a jump: from that point on, all follow another curve."""

    index: int
    is_jump: bool
    #: In eV: the change of V, and for a jump those of its first and half its second derivative by ln r.
    size: float = 0.0
    tilt: float = 0.0
    bend: float = 0.0

    def shapes(self, r: Floats) -> Floats:
        """What 1 eV of the size, of the tilt and of the bend adds to each point, as three columns."""
        place = np.arange(len(r))[:, None]
        if not self.is_jump:
            return np.asarray((place == self.index) * np.array([1.0, 0.0, 0.0]))
        # ln r from the jump, which levels off as two solutions come to run side by side.
        x = np.tanh(3 * np.log(r / r[self.index - 1 : self.index + 1].mean())) / 3
        return np.asarray((place >= self.index) * np.vander(x, 3, increasing=True))

    def is_kink(self, r: Floats) -> bool:
        """Would the change of slope close the jump within about its interval?"""
        return bool(abs(self.size) < 0.75 * abs(self.tilt * np.log(r[self.index] / r[self.index - 1])))


@dataclass(frozen=True)
class _Account:
    """Breaks with their fitted amounts, and the log of their probability."""

    breaks: list[Break]
    #: For each break and amount a row. Times independent unit normal numbers, the rows give the amounts' errors.
    spread: Floats
    probability: float

    def clear(self) -> list[Break]:
        """The breaks that are left when the least clear is set to zero, again and again, while it is unclear."""
        breaks, amounts, spread = list(self.breaks), _amounts(self.breaks), self.spread
        while breaks and (deviations := _deviations(amounts, spread)).min() < DISMISSED:
            weakest = int(np.argmin(deviations))
            gain = np.delete(spread, weakest, axis=0) @ np.linalg.pinv(spread[weakest])
            amounts = np.delete(amounts, weakest, axis=0) - gain @ amounts[weakest]
            spread = np.delete(spread, weakest, axis=0) - gain @ spread[weakest]
            del breaks[weakest]
        return _with_amounts(breaks, amounts)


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
    # Zeros among total energies are wild however many they are.
    blank = (v == 0) & np.all((v == 0) | (v < -IMPOSSIBLE))
    return np.asarray(wild & ~between | blank)


def find_breaks(remainder: Remainder, limit: float | None) -> list[Break]:
    """The most probable account of the points, in order of distance. `limit` is V at large r, if it is known."""
    points = remainder.points
    remainder, breaks = _first_account(remainder, limit)
    for _ in range(SEARCHES):
        before, breaks = breaks, list(_search_in_parts(remainder, breaks))
        if _places(breaks) == _places(before):
            break
        mended = without_breaks(points, breaks)
        if mended.lowest:
            known = limit if limit is not None and limit > mended.v.min() else None
            remainder = replace(remainder, reference=fit_reference(mended, known))
    return breaks


def _first_account(remainder: Remainder, limit: float | None) -> tuple[Remainder, list[Break]]:
    """No breaks; but an end that goes up and down would mislead the reference, so it starts out as all bad points."""
    points = remainder.points
    lurches = _lurches(points)
    erratic = len(lurches) > 2 and np.ptp(lurches) > 2  # one bad point makes up to three lurches in a row
    sound = points[: lurches[0] if erratic else 0]
    if len(sound) < MIN_POINTS or not sound.lowest:
        return remainder, []
    reference = fit_reference(sound, limit)
    sizes = points.v - reference(points.r)
    return replace(remainder, reference=reference), [Break(i, False, sizes[i]) for i in range(len(sound), len(points))]


def _lurches(points: Points) -> Ints:
    """The points beyond the well at which the slope turns round or triples, by a step of 2 % of the rise so far."""
    low = points.lowest
    v, steps = points.v[low + 1 :], np.diff(points.v[low + 1 :])
    slopes, rise = steps / np.diff(points.r[low + 1 :]), np.maximum.accumulate(v) - points.v[low]
    abrupt = (slopes[1:] * slopes[:-1] < 0) | (np.abs(slopes[1:]) > 3 * np.abs(slopes[:-1]))
    return low + 3 + np.flatnonzero(abrupt & (np.abs(steps[1:]) > 0.02 * rise[1:-1]))


def _search_in_parts(remainder: Remainder, known: list[Break]) -> Iterator[Break]:
    """A fit's work grows as the cube of the points, so a long table is searched in parts that overlap."""
    count = len(remainder.points)
    for own in np.array_split(np.arange(count), max(count // PART, 1)):
        start = max(int(own[0]) - PART // 3, 0)
        points = remainder.points[start : own[-1] + 1 + PART // 3]
        part = replace(remainder, points=points, basis=basis_for(np.log(points.r)))
        inside = [
            replace(each, index=each.index - start)
            for each in known
            if each.is_jump <= each.index - start < len(points)
        ]
        found = (replace(each, index=each.index + start) for each in _search(part, inside))
        yield from (each for each in found if each.index in own)


def _search(remainder: Remainder, known: list[Break]) -> list[Break]:
    """The best of the proposed accounts and the `known` one."""
    clear = [_judged(remainder, each).clear() for each in _distinct(_proposals(remainder, known))]
    accounts = [_judged(remainder, each) for each in _distinct([known, *clear])]
    return _pruned(remainder, max(accounts, key=lambda each: each.probability)).breaks if accounts else []


def without_breaks(points: Points, breaks: list[Break]) -> Points:
    """The points as they would be without these breaks."""
    return replace(points, v=points.v - _errors(breaks, points.r))


def _places(breaks: list[Break]) -> tuple[tuple[int, bool], ...]:
    return tuple((each.index, each.is_jump) for each in breaks)


def _distinct(proposals: Iterable[list[Break]]) -> list[list[Break]]:
    return list({_places(each): each for each in proposals if each}.values())


def _shapes(breaks: list[Break], r: Floats) -> Floats:
    return np.hstack([np.empty((len(r), 0)), *(each.shapes(r) for each in breaks)])


def _amounts(breaks: list[Break]) -> Floats:
    return np.array([(each.size, each.tilt, each.bend) for each in breaks]).reshape(-1, 3)


def _errors(breaks: list[Break], r: Floats) -> Floats:
    """What the breaks add to each point, in eV."""
    return np.asarray(_shapes(breaks, r) @ _amounts(breaks).ravel())


def _with_amounts(breaks: list[Break], amounts: Floats) -> list[Break]:
    return [Break(each.index, each.is_jump, *row) for each, row in zip(breaks, amounts.reshape(-1, 3), strict=True)]


def _proposals(remainder: Remainder, known: list[Break]) -> Iterator[list[Break]]:
    """Sets of suspects, with rough amounts. The `known` breaks serve only to learn the curve's roughness and noise."""
    r = remainder.points.r
    smoother, scale = remainder.smoother(_errors(known, r)), remainder.scale(r)
    v = remainder.g * scale
    for fit in (smoother.quiet, smoother.noisy):
        whitener = fit.whitener() / scale
        worst = _worst(whitener, v)
        # The worst point of all may be the only one, or merely stand beside a jump.
        alone = [[Break(i, is_jump=False)] for i in worst[:1]]
        alone += [[Break(i, is_jump=True)] for at in worst[:1] for i in (at, at + 1) if 1 < i < len(r) - 1]
        walks = [_walk(whitener, v, r, patience) for patience in (1, 3, len(r))]
        for suspects in ([Break(i, is_jump=False) for i in sorted(worst)], *alone, *walks):
            columns = whitener @ _shapes(suspects, r)
            lengths = np.where(columns.any(axis=0), np.linalg.norm(columns, axis=0), np.inf)
            yield _with_amounts(suspects, np.linalg.lstsq(columns / lengths, whitener @ v)[0] / lengths)


def _worst(whitener: Floats, v: Floats) -> list[int]:
    """Free the point that the others predict worst, again and again, and suspect those up to the likeliest place.

    It goes on when it gains little, since the scatter falls only when the last bad point is gone.
    """
    left, count = whitener @ v, len(v)
    freed: list[int] = []
    cost, scores = 0.0, [-count * np.log(left @ left / count + _TINY) / 2]
    while len(freed) < min(MOST_SUSPECTS, len(v) - MIN_POINTS, 0.55 * len(v)):
        lengths = np.linalg.norm(whitener, axis=0)
        lengths[freed] = np.inf
        freed.append(int(np.argmax(np.abs(left @ whitener) / lengths)))
        unit = whitener[:, freed[-1]] / lengths[freed[-1]]
        cost += RARITY / 3 + np.log(abs(left @ unit) + _TINY)  # a suspect gets the benefit of the doubt
        left, whitener, count = left - unit * (left @ unit), whitener - np.outer(unit, unit @ whitener), count - 1
        scores.append(-count * np.log(left @ left / count + _TINY) / 2 - cost)
    return freed[: int(np.argmax(scores))]


def _walk(whitener: Floats, v: Floats, r: Floats, patience: int) -> list[Break]:
    """Go along the points, and suspect each that the sound ones before it predict far worse than they did each other.

    What lies ahead has no say, so any number of bad points there hide nothing. `patience` suspects in a row are taken
    for a jump.
    """
    misses = _misses(whitener, v, _shapes([], r))
    usual = [float(np.median(misses[:15]))] * MEMORY  # one break spoils about six of these
    suspects: list[Break] = []
    streak, i = 0, 0
    while i < len(r) and len(suspects) < min(MOST_SUSPECTS, len(r) - MIN_POINTS):
        if misses[i] <= SUSPICIOUS * np.sqrt(np.mean(np.square(usual[-MEMORY:]))):
            usual.append(misses[i])
            streak, i = 0, i + 1
            continue
        suspects.append(Break(i, is_jump=False))
        streak, i = streak + 1, i + 1
        if streak == patience and 1 < i - streak < len(r) - 1:
            suspects[-streak:] = [Break(i - streak, is_jump=True)]
            streak, i = 0, i - streak + 3  # its three amounts take up three points
        misses = _misses(whitener, v, _shapes(suspects, r))
    return suspects


def _misses(whitener: Floats, v: Floats, shapes: Floats) -> Floats:
    """How many standard deviations each v is from what those before it predict, if any of `shapes` may be added."""
    free = np.linalg.qr(whitener @ shapes[:, shapes.any(axis=0)])[0]
    # All but a trace of the shapes is taken out, which keeps the matrix regular. Its triangular form looks one way.
    rows = np.linalg.qr((whitener - (1 - 1e-10) * free @ (free.T @ whitener))[:, ::-1], mode="r")
    return np.asarray(np.abs(rows @ v[::-1])[::-1])


def _pruned(remainder: Remainder, account: _Account) -> _Account:
    """Drop the breaks that are unclear, and then those without which the account is more probable."""
    if len(clear := account.clear()) < len(account.breaks):
        return _pruned(remainder, _judged(remainder, clear))
    if not account.breaks:
        return account
    # A whole company is tried too: it may be one real feature, of which no single point could be taken back.
    weakest = account.breaks[int(np.argmin(_deviations(_amounts(account.breaks), account.spread)))]
    for dropped in dict.fromkeys(map(tuple, [[weakest], *_companies(account.breaks)])):
        without = _judged(remainder, [each for each in account.breaks if each not in dropped])
        if without.probability > account.probability:
            return _pruned(remainder, without)
    return account


def _deviations(amounts: Floats, spread: Floats) -> Floats:
    """How many standard deviations each break is, in the clearest of its amounts."""
    return np.asarray((np.abs(amounts) / (np.linalg.norm(spread, axis=2) + _TINY)).max(axis=1))


def _companies(breaks: list[Break]) -> list[list[Break]]:
    """The breaks, in groups that have at most one sound point between neighbours."""
    groups: list[list[Break]] = []
    for each in breaks:
        if groups and each.index - groups[-1][-1].index <= 2:
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups


def _judged(remainder: Remainder, breaks: list[Break]) -> _Account:
    """Fit the curve, the noise and the sizes of these breaks together."""
    r, amounts = remainder.points.r, _amounts(breaks)
    # A break may have any size, so each is expected to be about as large as it seems.
    expected = np.abs(amounts).max(axis=1, keepdims=True) + 1e-12
    fit = remainder.smoother(_errors(breaks, r), _shapes(breaks, r) * np.repeat(expected, 3)).best()
    amounts = amounts + expected * fit.extra.reshape(-1, 3)
    spread = expected[:, :, None] * fit.extra_spread.reshape(len(breaks), 3, fit.spread.shape[1])
    fitted = _with_amounts(breaks, amounts)
    return _Account(fitted, spread, fit.evidence - _rarity(fitted, r))


def _rarity(breaks: list[Break], r: Floats) -> float:
    """Minus the log of the odds on these breaks, before the points are seen."""
    in_company = sum(
        second.index - first.index <= 2 and first.size / ALIKE < second.size < first.size * ALIKE
        for first, second in pairwise(breaks)
    )
    below = sum(each.size < 0 and not each.is_jump for each in breaks)
    # A jump with no jump back counts twice: it can mimic two bad points, and a false one costs the rest of the table.
    jumps = abs(sum(1 if each.size > 0 else -1 for each in breaks if each.is_jump and not each.is_kink(r)))
    return RARITY * (len(breaks) + jumps - in_company) + RARITY_IN_COMPANY * in_company + RARITY_BELOW * below
