"""Find what is wrong with a table of points, name it by its distance, and keep the sound part."""

from dataclasses import dataclass, field, replace

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats
from verification.errors import InputError
from verification.molecules.curves.curve import given_or_found_limit
from verification.molecules.curves.interior import remainder_of
from verification.molecules.curves.limit import REACHED, find_limit, without_far_points
from verification.molecules.curves.outliers import Break, find_breaks, wild_points, without_breaks
from verification.molecules.curves.points import MIN_POINTS, CurveSettings, Points, thinned

#: A method that fails at long range starts to fail well before that shows. This part of the rise is taken as sound.
SOUND_PART = 0.7
#: A curve that misses its limit by little is sound up to this many times the miss below the limit.
MARGIN = 20
#: Smaller flaws, in eV, are left to the error estimates, unless they are 1e-4 of the well's height.
NEGLIGIBLE = 1.0 * EV_PER_CM1
#: High on the wall, where no level dwells and where curves are spliced, this part of the energy is negligible.
WALL_SLACK = 4e-3
#: A kink is named if the slope changes by this part of the steepest slope beyond the minimum.
SHARP = 0.1
#: A curve has stalled where its exponent rises at less than this part of its mean rate. For 1/r⁴ it is above a half.
STALLED = 0.4
#: e²/4πε₀ in eV Å.
COULOMB = 14.3996
#: The template of the remedy for a real feature that was taken for a flaw.
OVERRULE = "{keep_flaws} takes the points as they stand, and {curve_range} chooses a range of r"


@dataclass
class Inspection:
    """The points that are left, and a sentence for each flaw."""

    points: Points
    choices: CurveSettings
    flaws: list[str] = field(default_factory=list)
    #: The size in eV of the jumps that are too small to cut the table at.
    offset: float = 0.0
    #: The distances of the points that were left out, as ranges from the first to the last.
    left_out: list[tuple[float, float]] = field(default_factory=list)

    def keep(self, points: Points, flaw: str, action: str) -> None:
        """Go on with these points, if they still hold a well."""
        if len(points) < MIN_POINTS or not points.lowest:
            raise InputError(
                "{source}: {flaw}, and too few sound points are left to fit", OVERRULE, source=points.source, flaw=flaw
            )
        gone = np.r_[False, ~np.isin(self.points.r, points.r), False]
        starts, stops = np.flatnonzero(np.diff(gone)).reshape(-1, 2).T
        self.left_out += zip(self.points.r[starts], self.points.r[stops - 1], strict=True)
        self.points = points
        self.flaws.append(f"{flaw}; {action}")

    def leave_out(self, r: Floats, flaw: str) -> None:
        """Go on without the points at these distances."""
        self.keep(self.points[~np.isin(self.points.r, r)], flaw, f"{'they are' if len(r) > 1 else 'it is'} left out")

    def cut_before(self, first: int, flaw: str) -> None:
        """Go on with the points from this one."""
        self.keep(self.points[first:], flaw, f"only the points from r = {self.points.at(first)} are used")

    def cut_after(self, last: int, flaw: str) -> None:
        """Go on with the points up to this one."""
        self.keep(self.points[: last + 1], flaw, f"only the points up to r = {self.points.at(last)} are used")


def inspect(points: Points, choices: CurveSettings) -> Inspection:
    """Look for flaws, the coarsest first, because each would hide the finer ones. A long table is thinned."""
    found = Inspection(points, choices)
    _wild(found)
    require_well(found.points)
    _wall(found)
    found.points = thinned(found.points)
    _breaks(found)
    _far_end(found)
    return found


def require_well(points: Points) -> None:
    """Refuse points that have no minimum."""
    if not points.lowest:
        raise InputError(
            "{source}: the points need a well, with higher ones on each side", "check {columns}", source=points.source
        )


def in_cm1(energy: float) -> str:
    """The size of an energy in eV, for a message."""
    size = abs(energy) / EV_PER_CM1
    return f"{size:.0f} cm⁻¹" if 10 <= size < 1e7 else f"{size:.2g} cm⁻¹"


def _listed(points: Points, indices: list[int]) -> str:
    more = f" and {len(indices) - 12} more" if len(indices) > 12 else ""
    return ", ".join(map(points.at, indices[:12])) + more


def _wild(found: Inspection) -> None:
    """Leave out the points that are so far off that they would mislead any fit."""
    points = found.points
    wild = wild_points(points)
    if wild.any():
        places = _listed(points, np.flatnonzero(wild).tolist())
        found.leave_out(points.r[wild], f"the energy at r = {places} is far out of line with its neighbours")


def _wall(found: Inspection) -> None:
    """Cut off a wall that was clipped at some height, or that falls again towards r = 0."""
    points = found.points
    wall = points.v[: points.lowest]
    top = len(wall) - 1 - int(np.argmax(wall[::-1]))
    # A wall that still rises by rounded steps, or a first point a little out of line, is not clipped.
    if top == 0 or wall[top] - points.v[points.lowest] < 10 * points.v_digit[top]:
        return
    shape = "is clipped flat" if wall[top - 1] == wall[top] else "turns over"
    found.cut_before(min(top + 1, len(wall) - 1), f"the wall {shape} at r = {points.at(top)}")


def _breaks(found: Inspection) -> None:
    """Leave out the bad points, and deal with the jumps."""
    limit = given_or_found_limit(found.points, found.choices)
    if limit is not None and limit.value <= found.points.v[found.points.lowest]:
        limit = None
    points, value = without_far_points(found.points, limit), None if limit is None else limit.value
    breaks = find_breaks(remainder_of(points, value, found.choices.tail_power), value)
    mended = without_breaks(points, breaks)
    breaks = [each for each in breaks if _matters(mended, each)]
    if bad := [each for each in breaks if not each.is_jump]:
        found.leave_out(points.r[[each.index for each in bad]], _bad_points(points, bad))
        _stranded(found, points)
    jumps = [each for each in breaks if each.is_jump]
    while jumps:
        jump = jumps.pop(0)
        if not found.points.r[0] < points.r[jump.index] <= found.points.r[-1]:
            continue
        if jumps and 1 / 3 < -jumps[0].size / jump.size < 3 and not jump.is_kink(points.r):
            _run(found, points, jump, jumps.pop(0))
        else:
            _jump(found, mended, jump)


def _stranded(found: Inspection, points: Points) -> None:
    """Leave out the last one or two of `points` that were kept, if three or more in a row failed just before them."""
    kept = np.flatnonzero(np.isin(points.r, found.points.r))
    gaps = np.flatnonzero(np.diff(kept[-3:]) > 3)
    if len(gaps):
        stranded = kept[-3:][gaps[0] + 1 :].tolist()
        flaw = f"no sound point is near enough to check the energy at r = {_listed(points, stranded)}"
        found.leave_out(points.r[stranded], flaw)


def _matters(points: Points, flaw: Break) -> bool:
    """Is it too large to leave to the error estimates? `points` have their breaks mended."""
    i, low = flaw.index, points.lowest
    if flaw.is_kink(points.r):
        steepest = (np.diff(points.v) / np.diff(np.log(points.r)))[low:].max()
        return bool(i > low and abs(flaw.tilt) > SHARP * steepest)
    rise = points.v[i] - points.v[low]
    if i < low and rise > 0.6 * points.height:
        return bool(abs(flaw.size) > WALL_SLACK * rise)
    return abs(flaw.size) > min(NEGLIGIBLE, 1e-4 * points.height)


def _bad_points(points: Points, bad: list[Break]) -> str:
    places, size = _listed(points, [each.index for each in bad]), in_cm1(max(abs(each.size) for each in bad))
    side = " or ".join(sorted({"above" if each.size > 0 else "below" for each in bad}))
    if len(bad) > 1:
        return f"the points at r = {places} lie up to {size} {side} the curve through the others"
    return f"the point at r = {places} lies {size} {side} the curve through the others"


def _run(found: Inspection, points: Points, away: Break, back: Break) -> None:
    """Leave out the points between a jump and the jump back."""
    size, side = in_cm1((away.size - back.size) / 2), "above" if away.size > 0 else "below"
    flaw = (
        f"the points from r = {points.at(away.index)} to {points.at(back.index - 1)} lie {size} {side} the others, "
        "as on another SCF solution"
    )
    found.leave_out(points.r[away.index : back.index], flaw)


def _jump(found: Inspection, points: Points, jump: Break) -> None:
    """Keep the side of a jump that holds the well, unless the jump is small or only a kink."""
    i = jump.index
    between = f"between r = {points.at(i - 1)} and {points.at(i)}"
    flaw = f"the energy jumps by {in_cm1(jump.size)} {between}, as it does between two SCF solutions or two methods"
    if jump.is_kink(points.r):
        found.flaws.append(
            f"the slope changes abruptly {between}, as where two SCF solutions or two states cross; "
            "the fit follows the points on both sides"
        )
    elif abs(jump.size) < REACHED * points.height:
        found.offset += abs(jump.size)
        found.flaws.append(f"{flaw}; the fit smooths it over, and the errors include it")
    elif i > points.lowest:
        found.cut_after(int(np.searchsorted(found.points.r, points.r[i])) - 1, flaw)
    else:
        found.cut_before(int(np.searchsorted(found.points.r, points.r[i])), flaw)


def _far_end(found: Inspection) -> None:
    """Cut a curve that turns over, or that does not go to its limit. A barrier that levels off is no flaw."""
    points, given = found.points, found.choices.asymptote
    reached, near = (
        find_limit(points, found.choices),
        without_far_points(points, given_or_found_limit(points, found.choices)),
    )
    if given is not None and given <= points.v[points.lowest]:
        return
    # The limit of an ion pair is found by a long extrapolation, so it may miss the given one by more.
    slack = 50 * REACHED * points.height if found.choices.endless else REACHED * points.height
    slack = max(slack, 3 * points.v_digit[-1], 5 * _ripple(points))
    if given is not None and reached is not None and abs(miss := reached.value - given) > slack + 3 * reached.error:
        flaw = f"the curve levels off {in_cm1(miss)} {'above' if miss > 0 else 'below'} the given limit"
        last = _last_sound(points, min(given, reached.value), MARGIN * abs(miss))
        found.cut_after(last, f"{flaw}, by r = {points.at(-1)}")
    elif reached is None or len(near) < len(points):
        limit = given if reached is None else reached.value
        if flaw := _failing_end(near, limit, slack, found.choices):
            last = _last_sound(near, min(near.v[near.lowest :].max(), np.inf if limit is None else limit), np.inf)
            far = np.arange(len(near), len(points))
            action = f"the points from r = {near.at(last + 1)} to {near.at(-1)} are left out"
            found.keep(points[np.r_[: last + 1, far]], flaw, f"{action}, and the number of levels is uncertain")
            found.choices = replace(found.choices, guesses_tail=found.choices.tail_power != CurveSettings.tail_power)


def _failing_end(points: Points, limit: float | None, slack: float, choices: CurveSettings) -> str:
    """What is wrong with points that stop before they level off, if anything."""
    v, low = points.v, points.lowest
    peak = low + int(np.argmax(v[low:]))
    if _falls_away(points, peak, limit, slack):
        return f"the curve turns over at r = {points.at(peak)}, as those of CCSD(T) and MP2 do when a bond breaks"
    if limit is None or v[-1] < v[peak] - slack:
        return ""
    if v[-1] > limit + slack:
        crossing = low + int(np.argmax(v[low:] > limit))
        return f"the curve passes its limit at r = {points.at(crossing)} and ends {in_cm1(v[-1] - limit)} above it"
    if not choices.endless and not looks_ionic(points) and _stalls(points, limit):
        return f"the curve flattens at r = {points.at(-1)}, {in_cm1(limit - v[-1])} below its limit, as if to turn over"
    return ""


def _stalls(points: Points, limit: float) -> bool:
    """Does Morse's exponent −ln(1 − √(V/De)), which rises steadily in a sound curve, all but stop at the end?"""
    low, r = points.lowest, points.r
    before = min(int(np.searchsorted(r, r[-1] - 0.1 * (r[-1] - r[low]))), len(r) - 2)
    rise = (points.v[[before, -1]] - points.v[low]) / (limit - points.v[low])
    if before <= low + 1 or not 0.1 < rise.min() <= rise.max() < 0.95:
        return False
    f = -np.log1p(-np.sqrt(rise))
    return bool((f[1] - f[0]) / (r[-1] - r[before]) < STALLED * f[1] / (r[-1] - r[low]))


def looks_ionic(points: Points) -> bool:
    """Is the force at the last point that of two unit charges, far from the well?"""
    charges = (points.v[-1] - points.v[-2]) / (1 / points.r[-2] - 1 / points.r[-1]) / COULOMB
    return bool(points.r[-1] > 2.5 * points.r[points.lowest] and 0.9 < charges < 1.2)


def _ripple(points: Points) -> float:
    """The scatter of the last points, from their third differences."""
    return float(np.median(np.abs(np.diff(points.v[-9:], 3)))) / 3 if len(points) - points.lowest > 20 else 0.0


def _falls_away(points: Points, peak: int, given: float | None, slack: float) -> bool:
    """Does the curve end on a fall that is not the far side of a barrier, easing towards the limit?"""
    v = points.v
    if v[peak] - v[-1] <= slack or v[-1] - v[peak:].min() > slack:
        return False
    if v[-1] <= v[points.lowest] or (given is not None and v[-1] < given - slack):
        return True
    falls = -np.diff(v[peak:]) / np.diff(points.r[peak:])
    return bool(given is None and falls[-1] > 0.5 * falls.max())


def _last_sound(points: Points, top: float, margin: float) -> int:
    """The last point that is `margin` below `top`, or `SOUND_PART` of the way up to it, whichever is the higher."""
    low = points.lowest
    level = top - min(margin, (1 - SOUND_PART) * (top - points.v[low]))
    return low + int(np.argmax(points.v[low:] > level)) - 1
