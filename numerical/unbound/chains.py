"""Solve a few levels of each n, and interpolate the others in ℓ(ℓ+1).

A chain is the resonances of one n at successive ℓ. In a pocket with one well, their position and reduced
width are smooth along it, except at its end near the barrier's top.

Each solved level is predicted from the solved levels round it, as if it were unknown. A level is
interpolated only if that check holds on both sides of it, and its error comes from the larger miss, plus
what the solved levels' own errors can add. Elsewhere more levels are solved.

`numerical.interpolation` passes one polynomial through a whole series, which that end spoils. For I2 it would solve
nearly every level, and with the ends cut off still a fifth more than these short windows do.
"""

from collections.abc import Callable

import numpy as np

from numerical.types import Bools, Floats, Ints

#: The solved levels in one polynomial. An odd number, so that a check has as many on each side.
WINDOW = 11
#: A shorter chain saves nothing.
SHORTEST = 2 * WINDOW + 2
#: A chain starts with WINDOW solved levels, and one more for this many of its length.
STRIDE = 9
#: A level reaches the barrier's top about this many ℓ past the end of its chain.
BEYOND = 3
#: A check leaves a solved level out, and so spans two gaps. With even gaps it misses by 18 times the error in one
#: gap. This part of the miss is counted as the error.
MISS_SHARE = 0.25


def _first_nodes(starts: Ints, lengths: Ints) -> Bools:
    """All of a short chain, and points of a long one that crowd towards its ends, most of all the upper."""
    chosen = np.repeat(lengths < SHORTEST, lengths)
    for start, length in zip(starts[lengths >= SHORTEST], lengths[lengths >= SHORTEST], strict=True):
        count = WINDOW + 2 + length // STRIDE
        spread = (length - count) * (1 - np.cos(np.linspace(0, np.pi / 2, count)) ** 3)
        chosen[start + np.arange(count) + spread.round().astype(np.int64)] = True
    return chosen


def _interpolate(x: Floats, chain: Ints, table: Floats, solved: Bools, wanted: Ints) -> Floats:
    """The wanted columns of `table`, from the solved. Half of its rows hold values, and the rest their errors."""
    nodes, rows = np.flatnonzero(solved), len(table) // 2
    after, gap = np.unique(np.searchsorted(nodes, wanted), return_inverse=True)
    first, last = np.searchsorted(chain[nodes], [chain[nodes[after]], chain[nodes[after]] + 1])
    # Each gap has two windows, a node apart, since one check could pass by accident. Each checks the node on its
    # side of the gap, or the next one in if that would be an extrapolation.
    starts = np.clip(after - 1 - WINDOW // 2, first, last - WINDOW - 1) + np.arange(2)[:, None]
    checked = np.clip(np.array([after - 1, after]) - starts, 1, WINDOW - 2)[:, :, None]
    window = nodes[starts[:, :, None] + np.arange(WINDOW)]
    weights, places = np.ones(window.shape), x[window]  # of the barycentric formula
    for shift in range(1, WINDOW):
        weights /= places - np.roll(places, shift, axis=2)
    base = table[:rows, nodes[after]]
    values = table[:rows, window] - base[:, None, :, None]
    misses = np.abs((values * weights).sum(axis=3) / np.take_along_axis(weights, checked, axis=2)[:, :, 0])
    side = (after - starts[0] >= WINDOW).astype(np.int64)[gap]  # the last gap lies in the upper window only
    basis = weights[side, gap] / (x[wanted, None] - places[side, gap])
    basis /= basis.sum(axis=1, keepdims=True)
    value = base[:, gap] + np.einsum("rij,ij->ri", values[:, side, gap], basis)
    inherited = np.einsum("rij,ij->ri", table[rows:, window[side, gap]], np.abs(basis))
    return np.concatenate([value, MISS_SHARE * misses.max(axis=1)[:, gap] + inherited])


def along_chains(
    n: Ints, ell: Ints, smooth: Bools, solve: Callable[[Ints, bool], Floats], good: Callable[[Floats, Ints], Bools]
) -> Floats:
    """A column of values and errors for each level.

    `solve(levels, as_nodes)` gives such columns, more closely if others will be interpolated from them.
    `good(columns, levels)` says which interpolated ones will do. Only `smooth` levels form chains.
    """
    order = np.lexsort((ell, n))
    n, ell, smooth = n[order], ell[order], smooth[order]
    breaks = np.append(True, (np.diff(n) != 0) | (np.diff(ell) != 1) | ~smooth[1:] | ~smooth[:-1])
    chain, starts = np.cumsum(breaks) - 1, np.flatnonzero(breaks)
    lengths = np.diff(starts, append=len(n))
    # Near the top a level goes as fractional powers of what is left of ℓ(ℓ+1), and these are smooth in its fourth root.
    end = ell[starts + lengths - 1][chain] + BEYOND
    x = -((end * (end + 1.0) - ell * (ell + 1.0)) ** 0.25)
    solved = _first_nodes(starts, lengths)
    first = solve(order[solved], not solved.all())
    table, wanted = np.empty((len(first), len(n))), np.flatnonzero(~solved)
    table[:, solved] = first
    for last_round in (False, True):
        if len(wanted):
            table[:, wanted] = _interpolate(x, chain, table, solved, wanted)
            wanted = wanted[~good(table[:, wanted], order[wanted])]
        if len(wanted):
            more = wanted if last_round else np.flatnonzero(_split_gaps(solved, wanted))
            table[:, more], solved[more] = solve(order[more], not last_round), True
            wanted = wanted[~solved[wanted]]
    return np.asarray(table[:, np.argsort(order)])


def _split_gaps(solved: Bools, failed: Ints) -> Bools:
    """The levels to solve next: the middle of each gap with a failure, or all of a gap of three or fewer."""
    nodes, chosen = np.flatnonzero(solved), np.zeros(len(solved), bool)
    gaps = np.unique(np.searchsorted(nodes, failed))
    before, after = nodes[gaps - 1], nodes[gaps]
    short = after - before <= 4
    chosen[np.concatenate([(before + after) // 2, before[short] + 1, after[short] - 1])] = True
    return chosen
