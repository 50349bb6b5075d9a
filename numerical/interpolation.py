"""Solve a few items of each smooth series, and interpolate the rest, with an error for each.

At fixed n, an energy is a very smooth function of ℓ(ℓ+1), and so are a level's averages and its width. The solved items
are called nodes. Each gap between two nodes gets a polynomial through the nodes round it, which is checked by
predicting the nearest nodes as if they were unknown. A gap that fails gets more nodes, until none is left that fails.
So a place where a series is not smooth costs, as a rule, only the items near it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numerical.indexing import runs
from numerical.kernels import interpolation as kernels
from numerical.types import Bools, Floats, Ints

#: solve(items, shares, guesses) gives the values and the errors of the rising indices `items`, as the last axis. Each
#: is wanted to its share of the tolerance. `guesses` are the polynomials' values, or None before there are any.
Solver = Callable[[Ints, Floats, Floats | None], tuple[Floats, Floats]]
#: good(values, errors) says, of all items, which would do as they are interpolated.
Judge = Callable[[Floats, Floats], Bools]
#: pieces(nodes, values) says into how many parts the gap after each node but the last must be cut, whatever its check.
Divider = Callable[[Ints, Floats], Ints]

#: A node is solved to this share of the tolerance: a polynomial magnifies the nodes' errors about threefold.
NODE_SHARE = 1 / 8
#: A series is solved item by item if its first nodes would be more than this part of it.
WORTHWHILE = 0.7
#: A failed gap of this many items is solved whole, rather than halved. It doubles each round, to keep the rounds few.
SHORT_GAP = 3


@dataclass(frozen=True, eq=False)
class Interpolated:
    """Values and error estimates of all items, and which of them were solved directly."""

    value: Floats
    error: Floats
    solved: Bools


class SeriesLayout:
    """Which series each item belongs to, from 0, and how many nodes each gets at first. −1 is in no series."""

    def __init__(self, series: Ints, nodes: int) -> None:
        self.series, self.nodes = series, nodes
        lengths = np.bincount(series[series >= 0] if series.min(initial=0) < 0 else series)
        #: The items of each series, or 0 where it is too short to be worth so many nodes.
        self.lengths = lengths * (WORTHWHILE * lengths >= nodes)
        #: The most items that `interpolate` could spare from being solved.
        self.saving = int(self.lengths.sum() - np.count_nonzero(self.lengths) * nodes)


def interpolate(x: Floats, layout: SeriesLayout, solve: Solver, good: Judge, pieces: Divider) -> Interpolated:
    """Every item's value: interpolated where that is `good`, and otherwise as `solve` gives it.

    Args:
        x: Each item's abscissa. It rises from item to item of one series.
        layout: The series that the items belong to.
        solve: Solves items directly. It is called a few times, and never twice for one item.
        good: Judges interpolated items by their errors.
        pieces: Asks for nodes where something could lie unseen between two.
    """
    series, nodes, lengths = layout.series, layout.nodes, layout.lengths
    starts = np.zeros(len(lengths) + 1, np.int64)
    lengths.cumsum(out=starts[1:])
    members, solved = np.empty(starts[-1], np.int64), np.ones(len(x), bool)
    kernels.first_nodes(x, series, starts, nodes, members, solved)
    new = solved.nonzero()[0]
    first = solve(new, np.append(np.where(lengths, NODE_SHARE, 1.0), 1.0)[series[new]], None)  # the last is for −1
    value, error = np.full((2, *first[0].shape[:-1], len(x)), np.inf)
    value[..., new], error[..., new] = first
    changed, short = lengths.nonzero()[0], SHORT_GAP
    while len(changed):
        known = solved.take(members).nonzero()[0]  # places in `members`
        bounds = known.searchsorted(starts)
        for row, errors in zip(np.atleast_2d(value), np.atleast_2d(error), strict=True):
            kernels.fill(x, members, known, bounds, changed, row, errors)
        failed = ~(good(value, error) | solved)
        cuts = pieces(members[known], value[..., members[known]])
        if cuts.max() == 1 and not failed.any():
            break
        places, last = _new_nodes(known, cuts, failed[members].nonzero()[0], short)
        if not len(places):
            break
        order = members[places].argsort()
        new, shares = members[places][order], np.where(last[order], 1.0, NODE_SHARE)
        value[..., new], error[..., new] = solve(new, shares, value[..., new])
        solved[new], changed, short = True, np.unique(series[new]), 2 * short
    return Interpolated(value, error, solved)


def _new_nodes(known: Ints, cuts: Ints, failed: Ints, short: int) -> tuple[Ints, Bools]:
    """The places that cut each gap between the `known` ones evenly: as `cuts` asks, and at least in two if it failed.

    Also says which of them fill their gap, and so need not be solved as closely as a node.
    """
    steps = known[1:] - known[:-1]
    gaps = known.searchsorted(failed) - 1
    cuts[gaps] = np.where(steps[gaps] <= short + 1, steps[gaps], np.maximum(cuts[gaps], 2))
    cuts = np.minimum(cuts, steps)
    gap, place = runs(cuts - 1)
    return known[gap] + steps[gap] * (place + 1) // cuts[gap], (cuts == steps)[gap]
