"""Find the poles in each pocket (the well behind a barrier), and give each its n and ℓ."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from numerical.coverage import UNSEEN_SHARE, Coverage
from numerical.diagnostics import Diagnostic, Quantity
from numerical.interpolation import SeriesLayout
from numerical.interpolation import interpolate as interpolate_series
from numerical.types import Bools, Floats, Ints
from numerical.unbound.candidates import Candidates, closed_levels, list_candidates, rank_wells
from numerical.unbound.matching import Shooter
from numerical.unbound.poles import (
    POSITION,
    POSITION_ERROR,
    REDUCED,
    REDUCED_ERROR,
    follow,
    log_width,
    shortfall_ratio,
)

#: A node is solved to no less than this part of the tolerance: no finer grid mends what its boundary reflects.
NODE_SHARE = 0.25
#: The nodes that a chain gets at first. Its upper end needs about as many again.
NODES = 23
#: A level reaches the barrier's top about this many ℓ past the end of its chain.
BEYOND = 3
#: V is searched for fine structure out to this many times the radius of the furthest barrier. Only the first ℓ of a
#: chain, which is solved, can lie so near the threshold that it leaves the barrier further out.
FURTHEST = 30.0


@dataclass(frozen=True)
class LabelledPoles:
    """Labelled poles, in a table with the rows that `poles` names, and any doubt about what is missing."""

    n: Ints
    ell: Ints
    table: Floats
    doubts: tuple[Diagnostic, ...]


def name_levels(n: Ints, ell: Ints) -> str:
    """Some resonances, in words."""
    listed = ", ".join(f"({a}, {b})" for a, b in zip(n[:4], ell[:4], strict=True))
    return f"(n, ℓ) = {listed}" + (f" and {len(n) - 4:,} more" if len(n) > 4 else "")


def search(
    shooter: Shooter, bound: Ints, chosen: Ints | None, tolerance: float, noise: float, interpolate: bool
) -> LabelledPoles:
    """The poles of every pocket with the chosen n, ordered by ℓ and then by n. `bound` counts the bound levels."""
    parts = [LabelledPoles(np.empty(0, np.int64), np.empty(0, np.int64), np.empty((4, 0)), ())]
    for simple, method in ((True, partial(_in_simple_pockets, interpolate=interpolate)), (False, _among_several_wells)):
        pocket = np.flatnonzero(shooter.pockets.simple == simple)
        if len(pocket):
            found = list_candidates(shooter, pocket, bound)
            found = found[np.isin(found.nodes, chosen)] if simple and chosen is not None else found
            parts += [method(shooter, found, bound, tolerance, noise)] if len(found.nodes) else []
    n, ell = np.concatenate([part.n for part in parts]), np.concatenate([part.ell for part in parts])
    order = np.lexsort((n, ell))
    order = order if chosen is None else order[np.isin(n[order], chosen)]
    table = np.concatenate([part.table for part in parts], axis=1)
    return LabelledPoles(n[order], ell[order], table[:, order], sum((part.doubts for part in parts), ()))


def _settled(table: Floats) -> Bools:
    return np.asarray(np.isfinite(table).all(axis=0) & (table[POSITION] > 0))


def _in_simple_pockets(
    shooter: Shooter, found: Candidates, bound: Ints, tolerance: float, noise: float, interpolate: bool
) -> LabelledPoles:
    """With one well, a level's nodes are its n, and it is smooth in ℓ."""
    pockets = shooter.pockets
    ell = pockets.ell[found.pocket]
    table = _along_chains(shooter, found, found.expected & interpolate, tolerance, noise)
    # A search may stray to its neighbour's pole. If both levels were expected, neither label can be trusted.
    twin = _twins(table, ell)
    settled = _settled(table) & (twin == np.arange(len(ell)))
    shared = twin[(twin != np.arange(len(ell))) & found.expected]
    settled[shared] = False
    keep, lost = settled & (table[POSITION] < pockets.top[found.pocket]), found.expected & ~settled
    doubts = []
    if lost.any():
        first = found.nodes[lost] == bound[ell[lost]]
        reason = "; so near the threshold it may be a virtual state" if first.all() else ""
        levels = name_levels(found.nodes[lost], ell[lost])
        doubts.append(
            Diagnostic("no pole was found for {levels}, so it is left out{reason}", levels=levels, reason=reason)
        )
    return LabelledPoles(found.nodes[keep], ell[keep], table[:, keep], tuple(doubts))


def _chains(n: Ints, ell: Ints, smooth: Bools) -> tuple[Ints, Floats]:
    """The chain of each level, or −1, and its abscissa there. A chain is `smooth` levels of one n at successive ℓ."""
    order = np.lexsort((ell, n))
    n, ell, smooth = n[order], ell[order], smooth[order]
    breaks = np.append(True, (np.diff(n) != 0) | (np.diff(ell) != 1) | ~smooth[1:] | ~smooth[:-1])
    chain = np.cumsum(breaks) - 1
    # Near the top a level goes as fractional powers of what is left of ℓ(ℓ+1), and these are smooth in its fourth root.
    end = ell[np.append(breaks[1:], True)][chain] + BEYOND
    x, back = -((end * (end + 1.0) - ell * (ell + 1.0)) ** 0.25), np.argsort(order)
    return np.where(smooth, chain, -1)[back], x[back]


def _along_chains(shooter: Shooter, found: Candidates, smooth: Bools, tolerance: float, noise: float) -> Floats:
    """The table of poles in simple pockets. Those that are `smooth` in ℓ may be interpolated."""
    pockets, scan, unseen = shooter.pockets, shooter.scan, UNSEEN_SHARE * tolerance
    ell, well = pockets.ell[found.pocket], pockets.wells[found.pocket, 0]
    wall, peak = scan.radii.r[pockets.wall[found.pocket]], scan.radii.r[pockets.peak[found.pocket]]
    coverage = Coverage(scan, scan.threshold, wall.min(), FURTHEST * peak.max(), unseen)

    def solve(levels: Ints, shares: Floats, _: Floats | None) -> tuple[Floats, Floats]:
        some, share = found[levels], max(float(shares.min()), NODE_SHARE)
        table = follow(shooter, some.pocket, well[levels], closed_levels(shooter, some), tolerance, noise, share)
        return table[:POSITION_ERROR], table[POSITION_ERROR:]

    def good(value: Floats, error: Floats) -> Bools:
        table = np.concatenate([value, error])
        # The barrier shifts a level by about its width, which grows too fast with ℓ for a polynomial to follow.
        narrow = log_width(table, ell) < math.log(tolerance)
        return _settled(table) & narrow & (shortfall_ratio(table, ell, tolerance - unseen, noise) <= 1)

    def pieces(levels: Ints, value: Floats) -> Ints:
        e = np.ascontiguousarray(value[POSITION])
        return coverage.pieces((ell[levels] + 0.5) ** 2, e, scan.radii.r[well[levels]], peak[levels])

    chain, x = _chains(found.nodes, ell, smooth)
    poles = interpolate_series(x, SeriesLayout(chain, NODES), solve, good, pieces)
    poles.error[POSITION, ~poles.solved] += unseen
    return np.concatenate([poles.value, poles.error])


def _twins(table: Floats, ell: Ints) -> Ints:
    """For each pole, the first that is the same within the errors: itself, as a rule."""
    twin, width = np.arange(len(ell)), np.exp(log_width(table, ell))
    order = np.flatnonzero(_settled(table))
    order = order[np.lexsort((table[POSITION, order], ell[order]))]
    for apart in (2, 1):
        pair = np.array([order[:-apart], order[apart:]])
        position, reduced = np.abs(np.diff(table[:, pair], axis=1))[[POSITION, REDUCED], 0]
        same = (ell[pair[0]] == ell[pair[1]]) & (reduced < 0.01 + 3 * table[REDUCED_ERROR, pair].sum(axis=0))
        same &= position < 3 * table[POSITION_ERROR, pair].sum(axis=0) + 1e-3 * width[pair[0]]
        np.minimum.at(twin, pair[:, same].max(axis=0), pair[:, same].min(axis=0))
    return twin


def _among_several_wells(
    shooter: Shooter, found: Candidates, bound: Ints, tolerance: float, noise: float
) -> LabelledPoles:
    """Each level is followed in the well where it is largest, and n is its place in the order of energy.

    Two levels that share their wells may lead to one pole. Both are then tried in the next well.
    """
    pockets, pocket = shooter.pockets, found.pocket
    ell, start = pockets.ell[pocket], closed_levels(shooter, found)
    ranks = rank_wells(shooter, pocket, start)
    table, column = np.empty((4, len(ell))), ranks[:, 0].copy()
    again = np.arange(len(ell))
    for attempt in range(min(ranks.shape[1], 3)):
        column[again] = ranks[again, attempt]
        well = pockets.wells[pocket[again], column[again]]
        table[:, again] = follow(shooter, pocket[again], well, start[again], tolerance, noise)
        twin = _twins(table, ell)
        repeated = twin != np.arange(len(ell))
        is_bound = np.isfinite(table[POSITION_ERROR]) & (table[POSITION] < 0)
        failed = ~(_settled(table) | is_bound) | repeated & (pocket[twin] == pocket) & found.expected[twin]
        again = np.flatnonzero(failed & found.expected)
        if not len(again):
            break
    keep = np.flatnonzero(_settled(table) & ~repeated & (table[POSITION] < pockets.held_to[pocket, column]))
    keep = keep[np.lexsort((table[POSITION, keep], ell[keep]))]
    n = bound[ell[keep]] + np.arange(len(keep)) - np.searchsorted(ell[keep], ell[keep])
    doubts = [
        Diagnostic(
            "at ℓ = {rotation} no pole was found near {near:.6g}, "
            "so a resonance may be missing, and n one too low above it",
            rotation=ell[i],
            near=Quantity(shooter.scan.threshold + start[i] * shooter.scan.kinetic, "energy"),
        )
        for i in again[:5]
    ]
    return LabelledPoles(n, ell[keep], table[:, keep], tuple(doubts))
