"""The range of r in which the levels below a given energy live."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from numerical.constants import EPSILON, MAX_LEVELS, MAX_NODES
from numerical.diagnostics import Diagnostic, Quantity
from numerical.errors import SolverError
from numerical.kernels import shape
from numerical.kernels.detail import NARROW, WIDE, find_detail
from numerical.sampling.radii import FINE_STEP, MOLECULAR, WALL, not_finite
from numerical.sampling.scan import FINITE_POWER, Scan
from numerical.sampling.uncertainty import Uncertainty, power_law
from numerical.types import Floats, Ints

#: The domain ends where the highest solution has decayed by exp(−DOMAIN_ACTION).
DOMAIN_ACTION = 24.0
#: A core is near the fall to the centre where w + λ, which is ν² in u = r^(ν+½), is below this at r = 0.
NEAR_CRITICAL = 0.1
#: ln r past the scan, to 1e-30 and 1e60 units, for the few solutions that have not decayed at its ends.
FURTHER_IN, _FURTHER_OUT = np.arange(-69.0, MOLECULAR.s[0] - 0.1, 0.2), np.arange(MOLECULAR.s[-1] + 0.2, 138.0, 0.2)
#: An attractive core whose w changes by this over the first step moves a level by some 50 times its square, relatively.
_STILL_CHANGING = 1e-8
#: Each look at an unresolved minimum divides the steps round it by this. Five looks resolve a width of 1e-7 r.
ZOOM, ZOOMS = 8, 5
#: A closer look has this many samples to a step of the scan, as the grids would need to clear up its doubts.
_CLOSER = round(1 / NARROW)
#: Most levels of a cubic spline are done on the grid with this many points a knot. Finer ones cost more than that look.
_COSTLY = 45


class Detail(NamedTuple):
    """What the scan has seen of V on the scale of a grid's step, and below it."""

    #: True if V is noisy, or some derivative of it jumps.
    rough: bool
    #: Rising numbers of points a knot, and for each, what `energy` and `phase` give.
    densities: tuple[int, ...]
    unseen: list[list[float]]

    def energy(self, m: int) -> float:
        """What a feature could add to a level, over ħ²/2μ, if a grid with `m` points a knot has stepped over it."""
        return self.unseen[0][bisect_right(self.densities, m) - 1]

    def phase(self, m: int) -> float:
        """What it could add to a phase, in radians."""
        return self.unseen[1][bisect_right(self.densities, m) - 1]


@dataclass(frozen=True)
class Region:
    """The part of the scan in which the levels below `top` live."""

    scan: Scan
    top: float
    s: Floats
    r: Floats
    w: Floats
    #: The smallest λ = (ℓ + ½)² that will be asked for.
    lam: float
    #: The first and the last classically allowed point.
    first: int
    last: int

    def sample(self, r: Floats) -> Floats:
        """(V − top) / (ħ²/2μ) at grid points."""
        values = self.scan.above(self.top, r)
        if not values.min() > -math.inf:
            usable = values > -math.inf
            broken = ~usable & (r >= self.r[0]) & (r <= self.r[-1])
            if broken.any():
                raise not_finite(r[broken][0], values[broken][0])
            values = np.where(usable, values, WALL)  # a grid may end a little outside the region
        return values / self.scan.kinetic

    @property
    def near_critical(self) -> bool:
        """Does V go as −g/r² at r = 0, with g nearly enough to make the lowest ℓ fall in?"""
        return bool(self.s[0] <= self.scan.radii.s[0] and self.w[0] + self.lam < NEAR_CRITICAL)

    def detail(self, depth: float, spacing: Floats, densities: tuple[int, ...], harmless: float = math.inf) -> Detail:
        """V's fine detail, for grids with so many points to a knot's `spacing`. `depth` is the well's, over ħ²/2μ.

        A spline's knot may look like the flank of a narrow bump. Where such detail is not `harmless` to a level, V is
        sampled more closely, which shrinks the first and shows the second.
        """
        unseen, scale = np.zeros((2, len(densities))), depth + abs(self.top) / self.scan.kinetic
        ms, scanned = np.array(densities), (self.s, self.r, self.w, self.lam, self.first, self.last, scale, spacing)
        rough = find_detail(*scanned, ms, NARROW, unseen)
        seen = Detail(rough, densities, unseen.tolist())
        if not (rough and seen.energy(_COSTLY) > harmless):
            return seen
        unseen[:] = 0.0
        find_detail(*scanned, ms, WIDE, unseen)
        s = np.interp(np.arange(_CLOSER * (len(self.s) - 1) + 1) / _CLOSER, np.arange(len(self.s)), self.s)
        r, first, last = np.exp(s), _CLOSER * self.first, _CLOSER * self.last
        closer = s, r, self.sample(r) * r * r, self.lam, first, last, scale, spacing.repeat(_CLOSER)
        find_detail(*closer, ms, NARROW * _CLOSER, unseen)
        return Detail(rough, densities, unseen.tolist())

    def uncertainties(self) -> list[Uncertainty]:
        """What is not known of V in this region."""
        found = [each for each in self.scan.uncertainties if each.start < self.r[-1] and each.end > self.r[0]]
        if self.near_critical:
            # A level moves as √(w + λ) at r = 0, so the rounding of w matters. So does the change of w inside the
            # first point, which is no more than its change over the 20 points outside it.
            strength = (2 * EPSILON * abs(self.w[0]) + abs(self.w[20] - self.w[0])) * self.scan.kinetic
            cause = Diagnostic(
                "the core is so near to −ħ²/8μr² that its rounding moves the levels", "loosen {tolerance_cm1}"
            )
            found.append(Uncertainty(cause, partial(power_law, strength, 2, 0.0, math.inf)))
        return found


def region_below(scan: Scan, top: float, ell: int) -> Region | None:
    """Where the levels with at least this ℓ live, or None if nothing is classically allowed."""
    lam = (ell + 0.5) ** 2
    s, w = _resolved(scan, top, *_extended(scan, top, lam))
    r = scan.radii.r if s is scan.radii.s else np.exp(s)
    start, first, last, stop = shape.reach(s, w, lam, DOMAIN_ACTION)
    inside = slice(start, stop + 1) if first >= 0 else slice(0, None)
    _require_finite(r, w, inside, first if first >= 0 else len(r) // 3)
    if first < 0:
        return None
    if w[0] + lam < -8 * EPSILON * lam:
        raise SolverError(
            "the potential falls towards r = 0 at least as fast as -1/r², so it has no lowest level",
            "give it a repulsive wall there",
            "give {r_min}",
        )
    if last == len(r) - 1:
        raise SolverError(
            "the levels below {top} reach beyond {r:.0e}",
            "lower {max_energy}",
            top=Quantity(top, "energy"),
            r=Quantity(r[-1], "length"),
        )
    return Region(scan, top, s[inside], r[inside], w[inside], lam, first - start, last - start)


def _scaled(scan: Scan, top: float, s: Floats) -> Floats:
    """w at any ln r."""
    return np.asarray(scan.above(top, np.exp(s)) * np.exp(2 * s) / scan.kinetic)


def _extended(scan: Scan, top: float, lam: float) -> tuple[Floats, Floats]:
    """ln r and w on the scan's radii, and past either end if w still changes there and a solution reaches it."""
    s, w, shift = scan.radii.s, scan.scaled(top), math.log(scan.radii.unit)
    if -1e-3 < w[0] + lam < NEAR_CRITICAL or w[1] + _STILL_CHANGING < w[0] < 0 < w[0] + lam:
        inside = _scaled(scan, top, FURTHER_IN + shift)
        if np.isfinite(inside).all():
            s, w = np.concatenate([FURTHER_IN + shift, s]), np.concatenate([inside, w])
    if scan.tail is not None and top == scan.threshold and scan.tail.power >= FINITE_POWER and abs(w[-1]) > 1e-8:
        s, w = np.concatenate([s, _FURTHER_OUT + shift]), np.concatenate([w, _scaled(scan, top, _FURTHER_OUT + shift)])
    return s, w


def _resolved(scan: Scan, top: float, s: Floats, w: Floats) -> tuple[Floats, Floats]:
    """ln r and w, with more points wherever the scan's are too far apart for the levels that live there."""
    for _ in range(ZOOMS + 1):
        pieces = np.empty(len(s) - 1, np.int64)
        if not shape.divide_steps(s, w, FINE_STEP, ZOOM, pieces):
            break
        old = np.append(0, pieces.cumsum())
        s, known = np.interp(np.arange(old[-1] + 1), old, s), w
        w = _scaled(scan, top, s)
        w[old] = known
    return s, w


def open_region(scan: Scan, highest: float, outer: float) -> Region:
    """Where unbound solutions up to the energy `highest` live, out to the radius `outer`."""
    w = scan.scaled(highest)
    start, first, _, _ = shape.reach(scan.radii.s, w, 0.25, DOMAIN_ACTION)
    stop = min(max(int(np.searchsorted(scan.radii.r, outer)), first + 10), len(scan.radii.r) - 1)
    inside = slice(max(start, 0), stop + 1)
    _require_finite(scan.radii.r, w, inside, first)
    return Region(
        scan, highest, scan.radii.s[inside], scan.radii.r[inside], w[inside], 0.25, first - start, stop - start
    )


def _require_finite(r: Floats, w: Floats, inside: slice, near: int) -> None:
    if not w[inside].min() > -math.inf:
        broken = np.flatnonzero(~(w[inside] > -math.inf)) + inside.start
        i = broken[np.argmin(abs(broken - near))]
        raise not_finite(r[i], w[i])


def check_size(region: Region, n: Ints | None, ell: Ints | None) -> None:
    """Refuse a problem past the stated limits, from a semiclassical count, before any work."""
    deepest, length = -float(region.w.min()), float(region.s[region.last] - region.s[region.first]) + 1
    if deepest * length / 4 < MAX_LEVELS and math.sqrt(deepest) * length / math.pi < MAX_NODES:
        return  # even a square well around this one would do
    depth = np.maximum(-region.w - region.lam, 0)[:-1]
    widths = region.s[1:] - region.s[:-1]
    longest = float(np.sqrt(depth) @ widths) / math.pi
    total = float(depth @ widths) / 4
    if ell is not None and total > MAX_LEVELS:
        total = min(total, longest * len(ell))
    if n is not None:
        total = min(total, len(n) * (math.sqrt(depth.max()) if ell is None else len(ell)))
    if total > MAX_LEVELS:
        raise SolverError(
            "there are about {total:.2g} levels, and the limit is {limit:,}",
            "check the units",
            "ask for chosen {n} or {ell} only",
            total=total,
            limit=MAX_LEVELS,
        )
    if longest > MAX_NODES:
        raise SolverError(
            "the highest level has about {longest:.2g} nodes, and the limit is {limit:,}",
            "check the units",
            "set {max_energy}",
            longest=longest,
            limit=MAX_NODES,
        )
