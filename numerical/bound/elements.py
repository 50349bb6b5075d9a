"""Matrix elements between solved levels, each with an error.

On each grid the levels are those of a slightly different, but still smooth, problem. So a high overtone's element has
a small relative error there, however small it is, and Richardson's extrapolation takes it down to rounding.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache

import numpy as np

from numerical.bound.projection import project
from numerical.bound.quadrature import Quadrature, quadrature
from numerical.bound.states import States
from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.function import sample
from numerical.numerov.extrapolation import richardson_weights
from numerical.types import Bools, Estimate, Floats, Ints, RadialFunction

#: Grids in one extrapolation. The six coarsest take most of CO's elements to 1e-13 D.
_DEPTH = 6
#: Finer grids are tried until each element is good to this part of itself, or is as good as rounding allows.
_GOAL = 1e-7
#: Grids to try at most, up to 45 points a knot. Only a kink or a close pair needs more, and gains little from them.
_MAX_GRIDS = 11
#: Levels of one ℓ that are held on a grid together.
_BLOCK = 128
#: A function is integrated on panels of its own if this part of it is a step, a kink or a narrow peak. The joints of
#: a spline leave less.
_SHARP = 1e-6

_Block = tuple[int, ...]


def matrix_elements(
    states: tuple[States, States],
    pairs: tuple[Ints, Ints],
    functions: Sequence[RadialFunction],
    doubts: Sequence[RadialFunction | None],
    progress: Callable[[float], None] | None,
) -> Estimate:
    """⟨a|f|b⟩ with a row for each function and a column for each pair of levels."""
    integrals = _Integrals(states, functions, doubts)
    value, error = np.empty((2, len(functions), len(pairs[0])))
    (first, first_blocks, rows), (second, second_blocks, columns) = (
        _into_blocks(each, np.concatenate(pairs) if states[0] is states[1] else levels, levels)
        for each, levels in zip(states, pairs, strict=True)
    )
    order = np.lexsort((first, second))  # by ℓ, so that a block's vectors serve its neighbours while they are at hand
    starts = np.flatnonzero(np.diff(first[order]) | np.diff(second[order])) + 1
    done = 0
    for part in np.split(order, starts) if len(order) else ():
        blocks = first_blocks[first[part[0]]], second_blocks[second[part[0]]]
        value[:, part], error[:, part] = integrals.converge(blocks, rows[part], columns[part])
        done += len(part)
        if progress is not None:
            progress(done / len(order))
    return Estimate(value, error)


def _into_blocks(states: States, needed: Ints, levels: Ints) -> tuple[Ints, list[_Block], Ints]:
    """Part the needed levels by ℓ. Returns the block of each of `levels`, the blocks, and its place in its block."""
    needed = np.unique(needed)
    row = states.search.row[needed]
    place = (np.arange(len(needed)) - np.searchsorted(row, row)) % _BLOCK
    blocks = [tuple(each.tolist()) for each in np.split(needed, np.flatnonzero(place == 0)[1:])]
    position = np.searchsorted(needed, levels)
    return (np.cumsum(place == 0) - 1)[position], blocks, place[position]


class _Integrals:
    """The integrals between two blocks of levels, on any grid."""

    def __init__(
        self,
        states: tuple[States, States],
        functions: Sequence[RadialFunction],
        doubts: Sequence[RadialFunction | None],
    ) -> None:
        self._states, self._functions, self._doubts = states, functions, doubts
        self._densities = min((each.grids.densities for each in states), key=len)[:_MAX_GRIDS]
        coarsest = states[0].grids.grid(self._densities[0])
        sharp = [each.edges for f in functions if (each := project(f, coarsest, _SHARP))]
        self._edges = np.concatenate([np.empty(0), *sharp])
        self._rule = cache(self._rule_for)
        # P and R lines need the blocks of three successive ℓ.
        self._vectors = {m: lru_cache(4)(self._vectors_of) for m in self._densities}

    def converge(self, blocks: tuple[_Block, _Block], rows: Ints, columns: Ints) -> tuple[Floats, Floats]:
        """The chosen elements and their errors."""
        results = [self._on_grid(blocks, m)[:, rows, columns] for m in self._densities[: _DEPTH - 1]]
        size = np.maximum(self._size(0, blocks[0])[:, rows], self._size(1, blocks[1])[:, columns])
        floor = self._floor(blocks, self._densities[_DEPTH - 1])[:, rows, columns]
        if self._states[0] is not self._states[1]:  # one wavefunction may be large where the other's grid has ended
            floor += (self._edge(0, blocks[0])[rows] + self._edge(1, blocks[1])[columns]) * size
        for m in self._densities[_DEPTH - 1 :]:
            results.append(self._on_grid(blocks, m)[:, rows, columns])
            used = self._densities[: len(results)][-_DEPTH:]
            best, change = _extrapolate(used, np.array(results[-_DEPTH:]))
            change += (self._mixing(0, blocks[0], used)[rows] + self._mixing(1, blocks[1], used)[columns]) * size
            if np.all(change <= np.maximum(_GOAL * np.abs(best), 4 * floor)):
                break
        return best, change + floor

    def _vectors_of(self, states: States, block: _Block, m: int) -> tuple[Floats, Floats]:
        return states.vectors(states.grids.grid(m), np.array(block))

    def _both(self, blocks: tuple[_Block, _Block], m: int) -> tuple[Floats, Floats]:
        first, second = (self._vectors[m](each, block, m)[0] for each, block in zip(self._states, blocks, strict=True))
        return first, second

    def _rule_for(self, m: int) -> tuple[Quadrature, Floats, Bools, Floats]:
        """The points, each function on them, where one has no value, and each function's own error."""
        rule = quadrature(self._states[0].grids.grid(m), self._states[1].grids.grid(m), self._edges)
        values = _on_points(self._functions, rule.r)
        doubts = np.abs(_on_points([each or np.zeros_like for each in self._doubts], rule.r))
        return rule, np.where(np.isfinite(values), values, 0.0), np.asarray(~np.isfinite(values).all(axis=0)), doubts

    def _on_grid(self, blocks: tuple[_Block, _Block], m: int) -> Floats:
        rule, values, missing, _ = self._rule(m)
        first, second = rule.carry(*self._both(blocks, m))
        if missing.any():
            weight = np.abs(first[missing]).max(axis=1) * np.abs(second[missing]).max(axis=1)
            if weight.max() > 1e-40:
                where = Quantity(rule.r[missing][np.argmax(weight)], "length")
                raise SolverError("the function has no finite value at r = {r:.6g}, where the levels live", r=where)
        return np.array([first.T @ (f[:, None] * second) for f in values])

    def _floor(self, blocks: tuple[_Block, _Block], m: int) -> Floats:
        """The error that no finer grid removes: rounding, the function's own error, and what lies beyond the grid."""
        rule, values, _, doubts = self._rule(m)
        first, second = map(np.abs, rule.carry(*self._both(blocks, m)))
        rough = [each.roughness(np.array(block)) for each, block in zip(self._states, blocks, strict=True)]
        ends = np.zeros(len(rule.r))
        ends[:1] = ends[-1:] = 10 * m  # as if the integrand kept its last value for ten more knots
        return np.array(
            [
                (rough[0][:, None] + rough[1]) * (first.T @ (f[:, None] * second))
                + first.T @ ((ends * f + doubt)[:, None] * second)
                for f, doubt in zip(np.abs(values), doubts, strict=True)
            ]
        )

    def _size(self, side: int, block: _Block) -> Floats:
        """⟨|f|⟩ for each function and level."""
        states, m = self._states[side], self._densities[0]
        values = np.abs(_on_points(self._functions, states.grids.grid(m).r))
        return np.asarray(np.where(np.isfinite(values), values, 0.0) @ self._vectors[m](states, block, m)[0] ** 2)

    def _edge(self, side: int, block: _Block) -> Floats:
        """The norm of each level over about a knot at either end of its grid. It is never taken as zero."""
        m = self._densities[_DEPTH - 1]
        vectors = self._vectors[m](self._states[side], block, m)[0]
        return np.asarray(np.abs(vectors[[0, -1]]).sum(axis=0) * np.sqrt(m) + 1e-26)

    def _mixing(self, side: int, block: _Block, densities: tuple[int, ...]) -> Floats:
        states = self._states[side]
        if not states.search.channels.multiple:
            return np.zeros(len(block))
        return states.mixing(np.array(block), [self._vectors[m](states, block, m)[1] for m in densities])


def _on_points(functions: Sequence[RadialFunction], r: Floats) -> Floats:
    return np.array([sample(f, r, "function") if len(r) else r for f in functions])


def _extrapolate(densities: tuple[int, ...], results: Floats) -> tuple[Floats, Floats]:
    """Richardson's limit, and what the last grid did to it.

    That change passes through zero here and there by accident, so a hundredth of the change before it counts too:
    each grid gains a factor of 20 to 100.
    """
    limits = [
        np.tensordot(richardson_weights(densities[:end]), results[:end], 1) for end in range(_DEPTH - 2, _DEPTH + 1)
    ]
    return limits[2], np.abs(limits[2] - limits[1]) + 0.01 * np.abs(limits[1] - limits[0])
