"""Spare most levels from being solved, by interpolating each n in ℓ(ℓ+1)."""

import math

import numpy as np

from numerical.bound.refinement import LevelSearch, Refiner
from numerical.cost import CostMeter
from numerical.coverage import UNSEEN_SHARE, Coverage
from numerical.interpolation import NODE_SHARE, Interpolated, SeriesLayout, interpolate
from numerical.kernels import shape
from numerical.numerov.grid import CORRECTED, PLAIN
from numerical.sampling import Region
from numerical.types import Bools, Floats, Ints

#: The nodes that a series gets at first, for each digit of its energies: about what it needs in a heavy molecule,
#: and in a light one. There the threshold bends the last ℓ more, and a second round would cost relatively more.
HEAVY_NODES, LIGHT_NODES = 1.4, 1.85
#: A molecule with more levels than this counts as heavy.
HEAVY = 20_000
#: Interpolation costs about as much as solving this many levels, by the order of the step.
LEAST_SAVING = {PLAIN: 200, CORRECTED: 700}


def solve_levels(
    search: LevelSearch, refiner: Refiner, tolerance: float, meter: CostMeter, direct: bool
) -> Interpolated:
    """Every level of the search: all solved directly, or as few as the tolerance allows."""
    least = LEAST_SAVING[refiner.order]
    if not direct and len(search.n) > least and NODE_SHARE * tolerance > 4 * search.noise:
        meter.switch("interpolation")
        nodes = math.ceil(
            (HEAVY_NODES if len(search.n) > HEAVY else LIGHT_NODES) * math.log10(search.depth / tolerance)
        )
        if (layout := SeriesLayout(series_of(search), nodes)).saving > least:
            return _interpolate_levels(search, refiner, tolerance, meter, layout)
    return Interpolated(*refiner.refine(search, np.full(len(search.n), tolerance)), np.ones(len(search.n), bool))


def _interpolate_levels(
    search: LevelSearch, refiner: Refiner, tolerance: float, meter: CostMeter, layout: SeriesLayout
) -> Interpolated:
    lam, unseen = search.channels.table[:, shape.LAMBDA].take(search.row), UNSEEN_SHARE * tolerance
    coverage = cover(refiner.region, unseen)

    def solve(levels: Ints, shares: Floats, guesses: Floats | None) -> tuple[Floats, Floats]:
        found = refiner.refine(search.only(levels), tolerance * shares, guesses)
        meter.switch("interpolation")
        return found

    def good(_: Floats, error: Floats) -> Bools:
        return error <= tolerance - unseen

    def pieces(levels: Ints, e: Floats) -> Ints:
        return coverage.pieces(lam[levels], e, search.channels.radius[search.row[levels]])

    found = interpolate(lam, layout, solve, good, pieces)
    np.add(found.error, unseen, out=found.error, where=~found.solved)
    return found


def cover(region: Region, negligible: float) -> Coverage:
    """The coverage of all that is classically allowed in a region."""
    low, high = region.r[max(region.first - 1, 0)], region.r[region.last + 1]
    return Coverage(region.scan, region.top, low, high, negligible)


def series_of(search: LevelSearch) -> Ints:
    """Number each level's interpolation series, which is one n over a run of ℓ with a single well.

    Levels of several wells cross, and are in none.
    """
    if not search.channels.multiple:
        return search.n
    several = search.channels.table[:, shape.MULTIPLE] > 0
    run = np.cumsum(np.diff(several, prepend=several[0]))
    return np.where(several[search.row], -1, run[search.row] // 2 * (search.n.max() + 1) + search.n)
