"""Points, and jumps between points, that no smooth curve explains.

There is one model: the points are a smooth curve, plus noise, plus a few breaks of any size. An account of a table is a
set of breaks, and the most probable account is taken. It is judged as a whole and again after each new fit, so bad
points cannot shield one another, and a good point that was blamed on the way is taken back.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from numerical.types import Bools, Floats
from verification.molecules.curves.interior import Remainder
from verification.molecules.curves.points import MIN_POINTS, Points
from verification.molecules.curves.reference import fit_reference

#: Minus the log of the odds on a break. They are far longer than in life, because real curves have sharper features
#: than the smooth model expects. The calibration sets them, so that under 1 % of clean tables draw an alarm.
RARITY = 10.0
#: The same for a break within two points of another, and within a factor of `ALIKE` of its size: a calculation that
#: has failed tends to go on failing.
RARITY_IN_COMPANY, ALIKE = 1.0, 100.0
#: This is added for a point below the curve. An SCF energy that has not converged lies above it.
RARITY_BELOW = 3.0
#: The same for a break to be worth a trial.
RARITY_OF_SUSPECT = 3.0
#: A break of fewer standard deviations is dismissed without a trial.
DISMISSED = 5.0
#: One search proposes at most this many breaks, and there are at most so many searches.
MOST_SUSPECTS, SEARCHES = 24, 4
#: No curve rises by this many eV beyond its well.
IMPOSSIBLE = 60.0


@dataclass(frozen=True, order=True)
class Break:
    """One point that is off, or a jump: from that point on, all are off and their slope differs."""

    index: int
    is_jump: bool
    #: In eV; and the change of dV/d(ln r).
    size: float = 0.0
    tilt: float = 0.0

    def shapes(self, r: Floats) -> Floats:
        """What a size of 1 eV and a tilt of 1 eV add to each point, as two columns."""
        place = np.arange(len(r))
        if not self.is_jump:
            return np.c_[place == self.index, np.zeros(len(r))]
        middle = r[self.index - 1 : self.index + 1].mean()
        # The tilt levels off, as two solutions come to run side by side.
        return np.asarray((place >= self.index)[:, None] * np.c_[np.ones(len(r)), np.tanh(3 * np.log(r / middle)) / 3])


@dataclass(frozen=True)
class _Account:
    """Breaks with their fitted sizes, how many standard deviations each is, and the log of their probability."""

    breaks: list[Break]
    deviations: Floats
    probability: float

    @property
    def unclear(self) -> int:
        """How many of the breaks are to be dismissed."""
        return int(np.count_nonzero(self.deviations < DISMISSED))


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


def find_breaks(remainder: Remainder, limit: float | None) -> list[Break]:
    """The most probable account of the points, in order of distance. `limit` is V at large r, if it is known."""
    points = remainder.points
    breaks: list[Break] = []
    for _ in range(SEARCHES):
        proposals = {_places(each): each for each in [*_proposals(remainder, breaks), breaks]}
        if not any(proposals):
            break
        accounts = [_judged(remainder, each) for each in proposals.values()]
        # The unclear breaks are about to go, so they are not held against a proposal.
        best = max(accounts, key=lambda account: account.probability + RARITY * account.unclear)
        before, breaks = breaks, _pruned(remainder, best).breaks
        if _places(breaks) == _places(before):
            break
        mended = without_breaks(points, breaks)
        if mended.lowest:
            known = limit if limit is not None and limit > mended.v.min() else None
            remainder = replace(remainder, reference=fit_reference(mended, known))
    return breaks


def without_breaks(points: Points, breaks: list[Break]) -> Points:
    """The points as they would be without these breaks."""
    return replace(points, v=points.v - _errors(breaks, points.r))


def _places(breaks: list[Break]) -> tuple[tuple[int, bool], ...]:
    return tuple((each.index, each.is_jump) for each in breaks)


def _shapes(breaks: list[Break], r: Floats) -> Floats:
    return np.hstack([np.empty((len(r), 0)), *(each.shapes(r) for each in breaks)])


def _amounts(breaks: list[Break]) -> Floats:
    return np.array([(each.size, each.tilt) for each in breaks]).reshape(-1, 2)


def _errors(breaks: list[Break], r: Floats) -> Floats:
    """What the breaks add to each point, in eV."""
    return np.asarray(_shapes(breaks, r) @ _amounts(breaks).ravel())


def _with_amounts(breaks: list[Break], amounts: Floats) -> list[Break]:
    return [replace(each, size=size, tilt=tilt) for each, (size, tilt) in zip(breaks, amounts, strict=True)]


def _proposals(remainder: Remainder, breaks: list[Break]) -> Iterator[list[Break]]:
    """Sets of suspects: with jumps and without, and for the whole table and beside each point's own neighbours."""
    r, count = remainder.points.r, len(remainder.points)
    scale, known = remainder.scale(r), _errors(breaks, r)
    smoother = remainder.smoother(known)
    singles = [Break(i, is_jump=False) for i in range(count)]
    jumps = [Break(i, is_jump=True) for i in range(2, count - 1)]
    local = _evened(smoother.noisy.whitener(), remainder.g - known / scale)
    for whitener in (smoother.quiet.whitener(), local):
        for candidates in (singles, singles + jumps):
            yield _suspects(candidates, whitener @ remainder.g, whitener / scale @ _shapes(candidates, r))


def _evened(whitener: Floats, g: Floats) -> Floats:
    """A whitener under which a rough stretch of the curve does not drown a break in a smooth one."""
    from scipy.ndimage import median_filter

    # Each row of the triangular form predicts a point from those after it. One break spoils about six such rows.
    rows = np.linalg.qr(whitener, mode="r")
    return np.asarray(rows / (median_filter(np.abs(rows @ g), 15, mode="mirror")[:, None] + 1e-12))


def _suspects(candidates: list[Break], white: Floats, columns: Floats) -> list[Break]:
    """Pick the break that explains the most, again and again, and keep the picks up to where they are most probable.

    The picking goes on past that place, since the scatter falls only when the last bad point is gone. `white` is g and
    `columns` are the candidates' shapes, both whitened, so that their errors are independent and of one size.
    """
    count, left, free = len(white), white, columns
    floor = 1e-9 * np.linalg.norm(columns, axis=0)  # what rounding leaves of a column that is used up
    picked, cost, scores = [], 0.0, [-count * np.log(np.linalg.norm(white) / np.sqrt(count) + 1e-300)]
    room = count - MIN_POINTS
    while len(picked) < min(MOST_SUSPECTS, room):
        sizes = _unit(free[:, ::2], floor[::2])
        tilts = _unit(free[:, 1::2] - sizes * (sizes * free[:, 1::2]).sum(axis=0), floor[1::2])
        explained = np.hypot(left @ sizes, left @ tilts)
        best = int(np.argmax(explained * (1 - 0.01 * np.array([each.is_jump for each in candidates]))))
        units = np.c_[sizes[:, best], tilts[:, best]]
        left, free = left - units @ (left @ units), free - units @ (units.T @ free)
        picked.append(best)
        used = 1 + candidates[best].is_jump
        count, room = count - used, room - candidates[best].is_jump
        cost += RARITY_OF_SUSPECT + used * np.log(explained[best] + 1e-300)
        scores.append(-count * np.log(np.linalg.norm(left) / np.sqrt(count) + 1e-300) - cost)
    chosen = sorted(picked[: int(np.argmax(scores))], key=candidates.__getitem__)
    shapes = columns.reshape(len(white), -1, 2)[:, chosen].reshape(len(white), -1)
    lengths = np.where(shapes.any(axis=0), np.linalg.norm(shapes, axis=0), np.inf)
    amounts = np.linalg.lstsq(shapes / lengths, white)[0] / lengths
    return _with_amounts([candidates[i] for i in chosen], amounts.reshape(-1, 2))


def _unit(columns: Floats, floor: Floats) -> Floats:
    """Each column at length 1, or 0 if it is shorter than its `floor`."""
    lengths = np.linalg.norm(columns, axis=0)
    return np.asarray(columns / np.where(lengths > floor, lengths, np.inf))


def _pruned(remainder: Remainder, account: _Account) -> _Account:
    """Drop the breaks that are unclear, and then those without which the account is more probable."""
    while account.unclear:
        # Only half of them go at once, since two breaks may be unclear by explaining the same thing.
        kept = np.sort(np.argsort(account.deviations)[max(account.unclear // 2, 1) :])
        account = _judged(remainder, [account.breaks[i] for i in kept])
    if not account.breaks:
        return account
    # A whole company is tried too: it may be one real feature, of which no single point could be taken back.
    weakest = [account.breaks[int(np.argmin(account.deviations))]]
    for dropped in dict.fromkeys(map(tuple, [weakest, *_companies(account.breaks)])):
        without = _judged(remainder, [each for each in account.breaks if each not in dropped])
        if os.environ.get("D"): print("   gain", [(b.index,b.is_jump,round(b.size*8065.5,1)) for b in dropped], round(account.probability-without.probability,1))
        if without.probability > account.probability:
            return _pruned(remainder, without)
    return account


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
    fit = remainder.smoother(_errors(breaks, r), _shapes(breaks, r) * np.repeat(expected, 2)).best()
    amounts = amounts + expected * fit.extra.reshape(-1, 2)
    deviations = np.abs(amounts / (expected * fit.extra_error.reshape(-1, 2))).max(axis=1)
    fitted = _with_amounts(breaks, amounts)
    return _Account(fitted, deviations, fit.evidence - _rarity(fitted))


def _rarity(breaks: list[Break]) -> float:
    """Minus the log of the odds on these breaks, before the points are seen."""
    in_company = sum(
        second.index - first.index <= 2 and abs(first.size) / ALIKE < abs(second.size) < abs(first.size) * ALIKE
        for first, second in pairwise(breaks)
    )
    below = sum(each.size < 0 and not each.is_jump for each in breaks)
    return RARITY * (len(breaks) - in_company) + RARITY_IN_COMPANY * in_company + RARITY_BELOW * below
