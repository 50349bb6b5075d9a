"""Which resonances to look for, and where to start.

Closed at its barrier's top, a pocket has real levels, which Sturm counts find without fail. Each lies near a pole.
"""

import math
from dataclasses import dataclass

import numpy as np

from numerical.indexing import runs
from numerical.types import Bools, Floats, Ints
from numerical.unbound.matching import PhaseMatch, Shooter

#: At the top of a parabolic barrier, Re φ'/φ of the outgoing wave is −√2 Γ(¾)/Γ(¼) times the barrier's wavenumber.
AT_THE_TOP = math.sqrt(2) * math.gamma(0.75) / math.gamma(0.25)
#: A pocket is closed by imposing a multiple of that slope at the top. The first lowers its levels enough to catch
#: every pole below the top. The second raises them enough that each level still below the top must have a pole there.
GENEROUS, STRICT = -1.5, 4.0
#: Pockets overlap by this part of their height, far more than a grid's error, so that no level falls between two.
OVERLAP = 1e-3
#: The first of the grids for simple pockets, and for others, whose levels may lie close together.
FIRST_GRID = {True: 0, False: 4}


@dataclass(frozen=True)
class Candidates:
    """Levels of closed pockets, by pocket and then by their nodes."""

    pocket: Ints
    nodes: Ints
    #: False for those so near the top that the pole may lie above it, or be too broad to find.
    expected: Bools
    #: Where the level lies between the pocket's floor and its top, if levels were evenly spaced.
    height: Floats

    def __getitem__(self, chosen: Ints | Bools) -> "Candidates":
        return Candidates(self.pocket[chosen], self.nodes[chosen], self.expected[chosen], self.height[chosen])


def _closed(shooter: Shooter, pocket: Ints, well: Ints, e: Floats, closure: float = 1.0) -> PhaseMatch:
    """Match at real energies, with a wave that decays at the barrier's top."""
    pockets, grids, radii = shooter.pockets, shooter.grids, shooter.scan.radii
    grid = grids.grid(grids.sequence.densities[FIRST_GRID[bool(pockets.simple[pocket].all())]])
    peak = pockets.peak[pocket]
    outer = np.searchsorted(grid.r, radii.r[peak])
    under = np.maximum(pockets.top[pocket] - e, 0) * radii.squares[peak]
    # At a step the barrier's own wavenumber means nothing, and the pocket's takes its place.
    sharpness = np.minimum(pockets.sharpness, (pockets.top - pockets.floor) * radii.squares[pockets.peak] + 4)[pocket]
    decay = closure * (under**2 + AT_THE_TOP**4 * sharpness**2) ** 0.25 + 0.5
    b, b_next = grid.coefficients[1, np.array([outer, outer + 1])]
    ratio = np.exp(-np.clip(decay * np.sqrt(b), -1, 5)) * (b / b_next) ** 0.25 + 0j
    return shooter.match(grid, pocket, well, e.astype(np.complex128), outer, ratio, 0 * ratio)


def _phase(shooter: Shooter, pocket: Ints, e: Floats, closure: float = 1.0) -> Floats:
    """Θ/π, whose ceiling is the number of levels below `e`."""
    match = _closed(shooter, pocket, shooter.pockets.wells[pocket, 0], e, closure)
    return np.asarray(match.turns + match.miss.real / math.pi)


def _lowest(shooter: Shooter, pocket: Ints) -> Floats:
    pockets = shooter.pockets
    return np.maximum(pockets.low[pocket] - OVERLAP * pockets.top[pocket], pockets.floor[pocket])


def list_candidates(shooter: Shooter, pocket: Ints, bound: Ints) -> Candidates:
    """The levels of these pockets, which must be all simple or all not. `bound` counts the bound levels at each ℓ."""
    pockets = shooter.pockets
    phases = np.array([_phase(shooter, pocket, pockets.top[pocket], each) for each in (GENEROUS, STRICT)])
    last, sure = np.ceil(phases)
    first = bound[pockets.ell[pocket]]
    certain = first
    if not pockets.simple[pocket].all():
        first = np.ceil(_phase(shooter, pocket, _lowest(shooter, pocket), STRICT)).clip(0).astype(np.int64)
        certain = np.ceil(_phase(shooter, pocket, pockets.low[pocket]))
    row, place = runs(np.maximum(last - first, 0).astype(np.int64))
    nodes = first[row] + place
    height = (nodes + 0.5) / np.maximum(phases[1, row] + 0.5, 0.1)
    return Candidates(pocket[row], nodes, (nodes >= certain[row]) & (nodes < sure[row]), height)


def closed_levels(shooter: Shooter, found: Candidates) -> Floats:
    """The energy of each level, by Newton's method inside a bracket. One above the top is extrapolated from there."""
    pockets, pocket = shooter.pockets, found.pocket
    low, high, simple = _lowest(shooter, pocket), pockets.top[pocket], pockets.simple[pocket]
    # Levels crowd towards the top, and this power has them do so about as a molecule's do.
    e = np.maximum(high - (high - pockets.floor[pocket]) * np.maximum(1 - found.height, 0) ** 1.5, low)
    active, before = np.arange(len(pocket)), np.full(len(pocket), np.inf)
    # In one well a rough start will do. Among several, it must tell which well the level lives in.
    close, tight = np.where(simple, 3e-2, 1e-9), np.where(simple, 1e-3, 1e-11) * (high - low)
    for _ in range(100):
        match = _closed(shooter, pocket[active], pockets.wells[pocket[active], 0], e[active])
        miss = (match.turns - found.nodes[active]) * math.pi + match.miss.real
        step = -miss / match.slope.real
        low[active], high[active] = np.where(miss < 0, (e[active], high[active]), (low[active], e[active]))
        trial, width = e[active] + step, high[active] - low[active]
        good = (np.abs(miss) < close[active]) | (e[active] == pockets.top[pocket[active]]) & (miss < 0) & simple[active]
        newton = good | (trial > low[active]) & (trial < high[active]) & (np.abs(step) < 0.7 * before[active])
        e[active] = np.where(newton, trial, low[active] + width / 2)
        before[active] = np.where(newton, np.abs(step), width)
        active = active[~good & (width > tight[active])]
        if not len(active):
            break
    return e


def rank_wells(shooter: Shooter, pocket: Ints, e: Floats) -> Ints:
    """For each level, the columns of `Pockets.wells`, starting with the well in which it is largest.

    Just off a level, the two solutions miss each other least where the level is largest.
    """
    wells = shooter.pockets.wells[pocket]
    near = np.repeat(e + 1e-8 * shooter.pockets.top[pocket], wells.shape[1])
    miss = np.abs(_closed(shooter, np.repeat(pocket, wells.shape[1]), wells.ravel(), near).miss).reshape(wells.shape)
    miss[:, 1:][wells[:, 1:] == wells[:, :1]] = np.inf
    return np.argsort(miss, axis=1, kind="stable")
