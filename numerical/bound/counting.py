"""How many levels there are at each ℓ, from Sturm counts at the top: the energy below which levels are sought.

Θ is the Prüfer phase of the solution there. It is nπ at level n, so the ceiling of Θ/π is the count.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from numerical.constants import MAX_NODES
from numerical.cost import CostMeter
from numerical.indexing import runs
from numerical.kernels import shape
from numerical.numerov import shooting
from numerical.numerov.grid import CORRECTED, PLAIN, Grid, GridSequence
from numerical.numerov.schemes import Scheme
from numerical.sampling import DOMAIN_ACTION, Detail, Region, Uncertainty
from numerical.types import Floats, Ints

#: A count stands when its phase is this many times further from a whole number than the last grid moved it,
SAFETY = 8.0
#: and further than this over m to the step's order, which is about the largest error of a grid with m points a knot.
#: The second test guards against two grids that agree by accident.
GRID_ERROR = {PLAIN: 3.0, CORRECTED: 300.0}
#: Radians of phase, from r = 0, within which a near-critical core cannot hold a level.
CORE_PHASE = 0.4


@dataclass(frozen=True)
class Channels:
    """A channel is an ℓ that has a well below the top. This is what the kernels need to know of each."""

    ell: Ints
    #: A row for each ℓ, with the columns named in `shooting`. It matches in the deepest well.
    table: Floats
    #: The least value of the effective potential, and the radius at which it has that.
    bottom: Floats
    radius: Floats
    #: A row for each well, like `table` but matching in that well, and the channel that owns it.
    wells: Floats
    owner: Ints

    @property
    def multiple(self) -> bool:
        """Has any channel more than one well?"""
        return len(self.wells) > len(self.ell)


class Minima(NamedTuple):
    """The minima of the effective potentials at some ℓ, as `shape.find_wells` gives them, and their ℓ, λ and radii."""

    found: Floats
    ell: Ints
    lam: Floats
    r: Floats
    #: True if each has a higher ℓ than the one before, and so no ℓ has two.
    are_single: bool


def find_minima(region: Region, ell: Ints) -> Minima:
    """Locate the wells of each effective potential."""
    lam = (ell + 0.5) ** 2
    start = _outside_core(region) if region.near_critical else 0
    r = region.r[start:]
    found = shape.find_wells(r, region.w[start:], lam, -np.inf if start else np.inf)
    return Minima(found, ell, lam, r, not np.count_nonzero(found[1:, 0] <= found[:-1, 0]))


def find_channels(minima: Minima, grid: Grid) -> Channels:
    """Place the wells on the map of a grid, and group them by ℓ."""
    found, ell, lam, r, are_single = minima
    wells = np.empty((len(found), 6))
    shape.describe_wells(found, r, lam, grid.r, grid.m, wells)
    if are_single:
        index, point = found[:, :2].astype(np.int64).T
        return Channels(ell[index], wells, found[:, 2].copy(), r[point], wells, np.arange(len(found)))
    order = np.lexsort((found[:, 2], found[:, 0]))
    found, wells = found[order], wells[order]
    index, x = found[:, 0].astype(np.int64), wells[:, shape.MATCH]
    is_first = np.diff(index, prepend=-1) > 0
    deepest, owner = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    table = wells[deepest]
    table[:, shape.FIRST] = np.minimum.reduceat(x, deepest)
    table[:, shape.LAST] = np.maximum.reduceat(x, deepest)
    table[:, shape.MULTIPLE] = np.bincount(owner) > 1
    wells = table[owner]
    wells[:, shape.MATCH] = x
    radius = r[found[deepest, 1].astype(np.int64)]
    return Channels(ell[index[deepest]], table, found[deepest, 2], radius, wells, owner)


def _outside_core(region: Region) -> int:
    """Where wells may start. A core near −ħ²/8μr² makes a bottomless dip, too narrow to hold a level."""
    phase = np.cumsum(np.sqrt(np.maximum(-region.w - region.lam, 0)) * np.gradient(region.s))
    return int(phase.searchsorted(min(CORE_PHASE, phase[-1] / 2)))


def _phases(grid: Grid, wells: Floats, meter: CostMeter, action: float = DOMAIN_ACTION) -> Floats:
    out = np.empty(len(wells))
    meter.steps += shooting.phases_at_top(grid.coefficients, grid.knots, wells, action, out)
    meter.sweeps += len(wells)
    return out


def count_levels(
    grids: GridSequence, channels: Channels, schemes: Sequence[Scheme], detail: Detail, meter: CostMeter
) -> tuple[Ints, Ints, Floats]:
    """The number of levels in each channel, the channels for which no grid could settle it, and each well's Θ/π.

    A count stands once the phase, in every well, is far from a whole number of half-turns compared
    with what refining the grid did to it. So must it be compared with what the grid may have stepped over. A level that
    is barely bound, or barely not, takes finer grids.
    """
    pending, phase = np.arange(len(channels.wells)), np.empty(len(channels.wells))
    counts, wells = np.zeros(len(channels.ell), np.int64), channels.wells
    for order, densities in (run for scheme in schemes for run in scheme.counting):
        for k, m in enumerate(densities):
            margin = GRID_ERROR[order] / m**order
            # An end where the solution has decayed by exp(−action) moves a phase by less than its square.
            now = _phases(grids.grid(m, order), wells, meter, min(1 - 0.5 * math.log(margin), DOMAIN_ACTION))
            if not k:
                phase[pending] = now
                continue
            left = shooting.settle_counts(now, pending, channels.owner, SAFETY, margin + detail.phase(m), phase, counts)
            pending, wells = pending[:left], channels.wells[pending[:left]]
            if not left:
                return counts, pending, phase
    return counts, channels.owner[pending], phase


def count_range(
    region: Region, grid: Grid, channels: Channels, phase: Floats, uncertainty: Uncertainty, meter: CostMeter
) -> tuple[Ints, Ints]:
    """The fewest and the most levels that each well's channel could have, for all that is known of V."""
    change = uncertainty.change(grid.r) - (uncertainty.at_infinity if region.top == region.scan.threshold else 0.0)
    before = _phases(grid, channels.wells, meter)
    changed = [grid.raised(sign * change / region.scan.kinetic) for sign in uncertainty.signs]
    # With one sign only, the phase is taken to be able to move as far the other way.
    moves = np.array([_phases(each, channels.wells, meter) - before for each in changed])
    moves = moves if len(moves) > 1 else np.concatenate([moves, -moves])
    moves = np.nan_to_num(moves, nan=MAX_NODES)  # the change holds more nodes than the grid can
    counts = np.maximum(np.ceil([phase, *(phase + moves)]), 0).astype(np.int64)
    return counts.min(axis=0), counts.max(axis=0)


def label(counts: Ints, chosen: Ints | None) -> tuple[Ints, Ints]:
    """The channel and the n of each level to find, by channel and then by n."""
    row, place = runs(counts if chosen is None else np.searchsorted(chosen, counts))
    return row, place if chosen is None else chosen[place]
