"""Kernels for interpolation along a series: its first nodes, its polynomials with their errors, and what they cover.

Series k has the items members[starts[k]:starts[k + 1]], with rising x.
"""

import math

import numpy as np

from numerical.kernels.jit import inline, kernel
from numerical.types import Bools, Floats, Ints

#: The nodes of one polynomial, at least and at most. With more, the nodes' own errors are all that is left.
FEWEST, MOST = 5, 24
#: A gap's error is this many times the largest miss at the nodes near it,
SAFETY = 2.0
#: of which so many count on each side. Where a ripple is too fine for the nodes, one or two could be hit by accident.
NEAR = 3


@kernel
def first_nodes(x: Floats, series: Ints, starts: Ints, nodes: int, members: Ints, solved: Bools) -> None:
    """Sort the items into `members` by series, and leave `solved` true at each series' Chebyshev points alone.

    It stays true for the items of a series that has no room in `members`.
    """
    filled = starts.copy()
    for item in range(len(series)):
        own = np.uint64(series[item])  # an unsigned index needs no test for counting from the end
        if series[item] >= 0 and filled[own] < starts[1:][own]:
            members[np.uint64(filled[own])], solved[item] = item, False
            filled[own] += 1
    for k in range(len(starts) - 1):
        place, last = starts[k], starts[k + 1] - 1
        for node in range(nodes if place < last else 0):
            low, high = x[members[starts[k]]], x[members[last]]
            twice, end = low + high - (high - low) * math.cos(math.pi * node / (nodes - 1)), last - (nodes - 1 - node)
            while place < end:
                middle = (place + end) >> 1
                is_short = x[members[middle]] + x[members[middle + 1]] < twice
                place, end = (middle + 1 if is_short else place), (end if is_short else middle)
            solved[members[place]] = True
            place += 1


@inline
def _window(centre: int, degree: int, count: int) -> int:
    """The first of the degree + 1 nodes round a node, and as a rule round the gap after it."""
    return min(max(centre - degree // 2, 0), count - 1 - degree)


@inline
def _joining(centre: int, degree: int, count: int) -> int:
    """The node that a window gains at this degree."""
    first = _window(centre, degree, count)
    return first + degree if degree == 0 or first == _window(centre, degree - 1, count) else first


@inline
def _check(places: Floats, top: int, differences: Floats, misses: Floats, product: Floats) -> None:
    """Fill the table of divided differences from its first row, and with it `misses`.

    misses[degree, j] is how far node j lies from the polynomial through the other nodes of its window.
    """
    count = len(places)
    for j in range(count):
        product[j] = 1.0
    for degree in range(1, top + 1):
        for j in range(count - degree):
            rise = differences[degree - 1, j + 1] - differences[degree - 1, j]
            differences[degree, j] = rise / (places[j + degree] - places[j])
        for j in range(count):
            product[j] *= places[j] - places[_joining(j, degree, count)]
            miss = abs(differences[degree, _window(j, degree, count)] * product[j])
            misses[degree, j] = miss if miss < np.inf else np.inf


@inline
def _best_degree(
    gap: int, places: Floats, errors: Floats, top: int, misses: Floats, basis: Floats
) -> tuple[int, float]:
    """The degree that gives a gap the least error, and that error.

    It is the largest miss near the gap at this degree or the one below, plus what the nodes' errors can do in the
    middle of the gap, where `basis` holds Lagrange's polynomials.
    """
    count, middle = len(places), 0.5 * (places[gap] + places[gap + 1])
    best, least, before = 1, np.inf, np.inf
    basis[gap] = 1.0
    for degree in range(1, top + 1):
        first, new = _window(gap, degree, count), _joining(gap, degree, count)
        old = first + 1 if new == first else first
        total, inherited, place = 0.0, 0.0, places[new]
        for j in range(old, old + degree):
            basis[j] *= (middle - place) / (places[j] - place)
            total += basis[j]
            inherited += abs(basis[j]) * errors[j]
        basis[new] = 1.0 - total
        miss = 0.0
        for j in range(max(gap + 1 - NEAR, 0), min(gap + 1 + NEAR, count)):
            miss = max(miss, misses[degree, j])
        error = SAFETY * max(miss, before) + inherited + abs(basis[new]) * errors[new]
        if degree >= FEWEST - 1 and error < least:
            best, least = degree, error
        before = miss
    return best, least


@kernel
def fill(x: Floats, members: Ints, known: Ints, bounds: Ints, chosen: Ints, value: Floats, error: Floats) -> None:
    """Give a value and an error to every item of the `chosen` series that is no node.

    The nodes of series k are at the places known[bounds[k]:bounds[k + 1]] of `members`. A gap keeps its earlier
    values if their error was smaller and the new ones confirm it: a crowd of new nodes on one side makes a worse fit.
    """
    for k in chosen:
        nodes = known[bounds[k] : bounds[k + 1]]
        count, top, start = len(nodes), min(len(nodes), MOST) - 1, nodes[0]
        differences, misses, work = np.empty((top + 1, count)), np.empty((top + 1, count)), np.empty((3, count))
        places, errors, spare = work[0], work[1], work[2]
        # On an interval of length 4, products of distances stay near 1.
        origin, scale = x[members[start]], 4.0 / (x[members[nodes[-1]]] - x[members[start]])
        for j in range(count):
            item = members[nodes[j]]
            places[j], errors[j], differences[0, j] = (x[item] - origin) * scale, error[item], value[item]
        _check(places, top, differences, misses, spare)
        at, fitted = np.empty(nodes[-1] - start), np.empty(nodes[-1] - start)
        for gap in range(count - 1):
            items = members[nodes[gap] + 1 : nodes[gap + 1]].view(np.uint64)
            if len(items) == 0:
                continue
            best, least = _best_degree(gap, places, errors, top, misses, spare)
            for i in range(len(items)):
                at[i], fitted[i] = (x[items[i]] - origin) * scale, 0.0
            for degree in range(best, -1, -1):  # Newton's form, by Horner's rule
                place, term = places[_joining(gap, degree, count)], differences[degree, _window(gap, degree, count)]
                for i in range(len(items)):
                    fitted[i] = fitted[i] * (at[i] - place) + term
            stands = error[items[0]] < least
            for i in range(len(items) if stands else 0):
                stands &= abs(fitted[i] - value[items[i]]) <= error[items[i]] < least
            for i in range(0 if stands else len(items)):
                value[items[i]], error[items[i]] = fitted[i], least


@kernel
def shorten_moves(values: Floats, limits: Floats, stencil: Floats, strides: Ints, move: float, longest: Floats) -> None:
    """Hold `longest` to `move` times the last stride up to which all differences of `values` are within `limits`.

    `values` goes past the other two at both ends, by as much as the widest stencil needs.
    """
    count = len(longest)
    difference, allowed, before = np.empty(count), np.zeros(count), 0.0
    for stride in strides:
        start = (len(values) - count - (len(stencil) - 1) * stride) // 2
        for i in range(count):
            difference[i] = 0.0
        for k in range(len(stencil)):
            weight, shifted = stencil[k], values[start + k * stride :]
            for i in range(count):
                difference[i] += weight * shifted[i]
        for i in range(count):
            allowed[i] = stride if (allowed[i] == before) & (abs(difference[i]) <= limits[i]) else allowed[i]
        before = stride
    for i in range(count):
        longest[i] = min(longest[i], move * allowed[i])


@kernel
def count_moves(
    table: Floats, step: float, lobes: float, lam: Floats, e: Floats, allowed: Ints, forbidden: Ints, out: Floats
) -> None:
    """Raise out[i] to the number of moves that a turning point needs from level i to the next, if that has a higher λ.

    The rows of `table` are w, r², and the longest move that V's smoothness allows, on points `step` apart in ln r. A
    move of so many `lobes` of the wavefunction is always allowed. Each turning point lies between the two points given.
    """
    before, slope_before, total = 0, 0.0, np.zeros(table.shape[1] + 1)
    for i in range(table.shape[1]):
        total[i + 1] = total[i] + step / max(table[2, i], step)
    for i in range(len(lam)):
        here, there = allowed[i], forbidden[i]
        while abs(here - there) > 1:
            middle = (here + there) >> 1
            inside = table[0, np.uint64(middle)] + lam[i] < e[i] * table[1, np.uint64(middle)]
            here, there = (middle if inside else here), (there if inside else middle)
        slope = abs(table[0, here] - table[0, there] - e[i] * (table[1, here] - table[1, there])) / step
        # As a rule V is smooth enough, and the lobes do not matter.
        if i > 0 and lam[i] > lam[i - 1] and abs(total[here] - total[before]) > out[i - 1]:
            least, moves = max(lobes * max(slope, slope_before) ** (-1 / 3), step), 0.0
            for k in range(min(here, before), max(here, before)):
                moves += step / max(table[2, k], least)
            out[i - 1] = max(out[i - 1], moves)
        before, slope_before = here, slope
