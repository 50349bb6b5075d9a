"""Every barrier of every effective potential, and the wells behind it.

Seen from outside, each barrier that is higher than all further out closes a pocket: everything from the
wall to its top. It is searched for the energies between the top of the next barrier outside it and its own.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from numerical.constants import EPSILON, MAX_LEVELS
from numerical.errors import SolverError
from numerical.indexing import runs
from numerical.kernels import shape
from numerical.numerov import resonance_kernels
from numerical.sampling import WIDTHS, Radii, Scan
from numerical.types import Bools, Floats, Ints
from numerical.unbound.domain import profile, strength

#: A barrier's top is found by this many rounds of sampling, each eight times as close as the last.
ZOOMS = 4
#: No wave that the solver can follow climbs a wall with a larger w than this.
HIGH_WALL = 1e14


@dataclass(frozen=True)
class Pockets:
    """Pockets by ℓ, and at each ℓ from the outermost in. Places are indices of the scan's points."""

    ell: Ints
    #: The range of energies in which the pocket is searched, and the least of its effective potential.
    low: Floats
    top: Floats
    floor: Floats
    #: Where waves start inside the wall, and the barrier's top.
    wall: Ints
    peak: Ints
    #: √(−w''/2) at the top, in ln r: the square of the barrier's own wavenumber.
    sharpness: Floats
    #: True where the effective potential has one well and one barrier, so that nodes alone label the levels.
    simple: Bools
    #: A row for each pocket: its wells, the deepest first and repeated to fill the row.
    wells: Ints
    #: For each of those, the highest barrier outside it.
    held_to: Floats

    @property
    def lam(self) -> Floats:
        return (self.ell + 0.5) ** 2


def _turning_strengths(radii: Radii, w: Floats) -> Floats:
    """The ℓ(ℓ+1) below which the effective potential rises from each point to the next."""
    # On a wall that is too high to matter, the differences are rounding.
    return np.where(
        np.maximum(w[:-1], w[1:]) < HIGH_WALL, np.diff(w / radii.squares) / -np.diff(1 / radii.squares), -np.inf
    )


def last_pocket(scan: Scan) -> int:
    """No higher ℓ than this has a minimum in its effective potential: ℓ(ℓ+1) < max r³V'/(ħ²/μ)."""
    return int(math.sqrt(max(_turning_strengths(scan.radii, profile(scan)).max(), 0.0)))


def _crossings(lower: Floats, upper: Floats, values: Floats) -> tuple[Ints, Ints]:
    """Each (j, i + 1) with lower[i] ≤ values[j] < upper[i], ordered by j and then from the largest i down."""
    first = np.searchsorted(values, lower)
    count = np.maximum(np.searchsorted(values, upper) - first, 0)
    if count.sum() > MAX_LEVELS:
        raise SolverError("the potential has too many wells to search", "smooth its noise", "ask for chosen {ell} only")
    point, place = runs(count)
    row = first[point] + place
    order = np.lexsort((-point, row))
    return row[order], point[order] + 1


def _tops(scan: Scan, rotation: Floats, peak: Ints) -> Floats:
    """The height of each barrier, from closer and closer samples round the scan's highest point."""
    centre, reach, rows = scan.radii.s[peak], scan.radii.s[peak + 1] - scan.radii.s[peak], np.arange(len(peak))
    for zoom in range(ZOOMS):
        s = centre[:, None] + reach[:, None] * np.linspace(-1, 1, 17) / 8**zoom
        r = np.maximum(np.exp(s), scan.inner)
        height = strength(scan, r) + rotation[:, None] / r**2
        centre = s[rows, height.argmax(axis=1)]
    return np.asarray(height.max(axis=1))


def _barriers(scan: Scan, w: Floats, ell: Ints) -> tuple[Ints, Ints, Floats]:
    """The barriers above the threshold that are higher than all further out: index into `ell`, place and top."""
    turning, rotation = _turning_strengths(scan.radii, w), ell * (ell + 1.0)
    row, peak = _crossings(turning[1:], turning[:-1], rotation)
    height = (w[peak] + rotation[row]) / scan.radii.r[peak] ** 2
    real = height > 64 * EPSILON * abs(scan.threshold) / scan.kinetic
    row, peak, height = row[real], peak[real], height[real]
    rank = np.unique(height, return_inverse=True)[1] + row * len(row)
    record = rank > np.maximum.accumulate(np.append(-1, rank))[:-1]
    row, peak = row[record], peak[record]
    return row, peak, _tops(scan, rotation[row], peak) if len(row) else np.empty(0)


def _wells(radii: Radii, w: Floats, ell: Ints) -> list[list[tuple[float, int]]]:
    """For each ℓ, the bottom and the place of each well, the deepest first."""
    turning, rotation = _turning_strengths(radii, w), _rotation_in_wells(ell)
    row, well = _crossings(turning[:-1], turning[1:], rotation)
    bottom = (w[well] + rotation[row]) / radii.r[well] ** 2
    order = np.lexsort((bottom, row))
    pairs = list(zip(bottom[order].tolist(), well[order].tolist(), strict=True))
    return [pairs[start:stop] for start, stop in pairwise(np.searchsorted(row, np.arange(len(ell) + 1)).tolist())]


def _rotation_in_wells(ell: Ints) -> Floats:
    """ℓ(ℓ+1). An s wave keeps away from r = 0 as if that were ¼, which gives a Coulomb core a well too."""
    return np.maximum(ell * (ell + 1.0), 0.25)


def _sharpness(radii: Radii, w: Floats, ell: Ints, peak: Ints) -> Floats:
    around = peak + np.array([[-1], [0], [1]])
    slopes = np.diff((w[around] + ell * (ell + 1.0)) / radii.r[around] ** 2, axis=0) / np.diff(radii.s[around], axis=0)
    return np.asarray(np.sqrt(np.abs(slopes[1] - slopes[0]) / (2 * WIDTHS[peak])) * radii.r[peak])


def _highest_outside(wells: Ints, peak: Ints, top: Floats, first: Ints, stop: Ints) -> Floats:
    """For each pocket's wells, the top of the highest barrier further out, among the barriers `first` to `stop`."""
    highest = np.zeros(wells.shape)
    for inwards in range((stop - first).max()):
        barrier = np.minimum(first + inwards, stop - 1)[:, None]
        highest = np.where(peak[barrier] > wells, top[barrier], highest)
    return highest


def find_pockets(scan: Scan, chosen: Ints | None) -> Pockets | None:
    """The pockets of the chosen ℓ, or of all; None if there is none."""
    w, last = profile(scan), last_pocket(scan)
    if chosen is None and last > MAX_LEVELS:
        raise SolverError(
            "there are barriers up to ℓ = {last:.2g}", "check the units", "ask for chosen {ell}", last=last
        )
    ell = np.arange(last + 1) if chosen is None else chosen[chosen <= last]
    row, peak, top = _barriers(scan, w, ell)
    wells, rotation, kept, walls, inside, alone = _wells(scan.radii, w, ell), _rotation_in_wells(ell), [], [], [], []
    for i, (channel, end, height) in enumerate(zip(row.tolist(), peak.tolist(), top.tolist(), strict=True)):
        below = [each for each in wells[channel] if each[0] < height]
        behind = [each for each in below if each[1] < end]
        # The wall is taken a little deeper than need be, since the scan's steps are long near r = 0.
        lowered = w[:end] - height * scan.radii.squares[:end]
        wall = shape.reach(scan.radii.s[:end], lowered, rotation[channel], resonance_kernels.ACTION + 2)[0]
        if behind and wall >= 0:
            kept.append(i)
            walls.append(wall)
            inside.append(behind)
            alone.append(len(below) == 1)
    if not kept:
        return None
    row, peak, top, columns = row[kept], peak[kept], top[kept], max(map(len, inside))
    table = np.array([each + each[:1] * (columns - len(each)) for each in inside])
    places = table[:, :, 1].astype(np.int64)
    first, stop = np.searchsorted(row, [row, row + 1])  # the run of pockets that have the same ℓ
    held_to = _highest_outside(places, peak, top, first, stop)
    low = np.where(np.arange(len(row)) > first, np.roll(top, 1), 0.0)
    simple = np.array(alone) & (stop - first == 1)
    sharpness = _sharpness(scan.radii, w, ell[row], peak)
    return Pockets(ell[row], low, top, table[:, 0, 0], np.array(walls), peak, sharpness, simple, places, held_to)
