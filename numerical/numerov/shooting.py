"""Numerov sweeps, vectorised across levels, and the eigenvalue search built on them. `step` has the recurrence."""

import math

import numpy as np
from numba.extending import register_jitable

from numerical.kernels.jit import borrowing, fence, helper, inline, kernel
from numerical.kernels.shape import FIRST, FLOOR, LAMBDA, LAST, MATCH, MULTIPLE
from numerical.numerov.step import capped, corrections_at, excess, excess_slope, terms
from numerical.types import Floats, Ints

#: Levels that march together: four of the widest vectors, which is enough to hide the latency of the series.
LANES = 32
#: Steps between rescalings; w² grows by e^(2·5·32) at most, which is far from overflow.
STRETCH = 32
#: Sweeps of one level on one grid, at most. Bisection alone would need a quarter of these.
MAX_SWEEPS = 400
#: A Newton step must be smaller than this part of the last, or bisection would do better and takes over.
PROGRESS = 0.7
#: The relative error of dΘ/de, whose series is cut short.
SLOPE_ERROR = 1e-5
#: Only a step that is less than this in Θ can end a search. Under a long tail, one of many levels may be tiny in e.
NEAR_MISS = 0.3
#: A start borrowed from a neighbour may move an energy by this part of itself at most, which keeps it below the top.
MAX_DRIFT = 0.1
#: A negative energy that no level can be told from zero by.
JUST_BOUND = -1e-300

# Rows of a search's state: the energy, the ends of its bracket, and the last step, which ends as the residual.
ENERGY, LOW, HIGH, STEP = range(4)
# What a search follows from ℓ to ℓ at fixed n, for a better start: nothing, the root, or what its guess misses by.
FOLLOW_NOTHING, FOLLOW_ROOT, FOLLOW_MISS = range(3)
# Columns of the trend of one n: the latest value followed, its first two divided differences, and the latest two λ.
_VALUE, _RATE, _BEND, _AT, _BEFORE = range(5)
# The rows of a block's work array, as offsets. They are constants so that LLVM can see that lanes do not overlap.
# Each lane's λ and e; the four rows that march (w, d, Σ c U' w², and the sign changes of w); at the matching point g,
# its second difference, b and c; and the result, Θ = π _TURNS + _PHASE and dΘ/de.
_LAM, _E, _W, _D, _NORM, _NODES, _G, _CURVE, _B, _C, _TURNS, _PHASE, _SLOPE = (k * LANES for k in range(13))
# The four marching rows as they were at the matching point, coming from the left and from the right.
_LEFT, _RIGHT, _WORK = 13 * LANES, 17 * LANES, 21 * LANES
_SAVED = _RIGHT  # each shot saves here, and the one from the left is then moved
_NEVER = 1 << 40
_SAVED_D, _SAVED_NORM, _SAVED_NODES = _D - _W, _NORM - _W, _NODES - _W


# Not `shared`, which may return no array of its own.
@register_jitable  # type: ignore[untyped-decorator]
def on_cache_line(work: Floats) -> Floats:
    """The array without the few items before its first cache line, so that no vector of it straddles two."""
    return work[8 - np.int64(work.ctypes.data) // 8 % 8 :]


@inline
def _step(is_corrected: bool, grid: Floats, i: np.uint64, work: Floats) -> None:
    a, b, c, corrections = grid[0, i], grid[1, i], grid[2, i], corrections_at(grid, i)
    for j in range(LANES):
        lam, w = work[_LAM + j], work[_W + j]
        u, slope = terms(is_corrected, corrections, a - work[_E + j] * c + lam * b, lam, b, c)
        d = work[_D + j] + u * w
        ahead = w + d
        work[_NORM + j] += slope * (w * w)
        work[_NODES + j] += 1.0 if (w < 0.0) != (ahead < 0.0) else 0.0
        work[_W + j] = ahead
        work[_D + j] = d


@borrowing
def march(grid: Floats, start: int, steps: int, direction: int, work: Floats) -> None:
    """Advance every lane by `steps` points. This loop is where the solver's time goes."""
    plain, corrected = bool(0), bool(1)
    for step in range(steps):
        # Each call has a constant, so that the compiler leaves no test in the loop over the lanes.
        if len(grid) > 3:
            fence()  # the table's column needs the registers
            _step(corrected, grid, np.uint64(start + step * direction), work)
        else:
            _step(plain, grid, np.uint64(start + step * direction), work)


@inline
def _shoot(grid: Floats, start: int, direction: int, match: Ints, work: Floats) -> int:
    """Integrate from `start`, and save each lane in the rows from _SAVED at its matching point.

    From the left it goes one step further, so that U at that point is in the recurrence like any other.
    """
    a, b, c = grid[0, start], grid[1, start], grid[2, start]
    for j in range(LANES):
        u = excess(capped(a + work[_LAM + j] * b - work[_E + j] * c))
        u = u if u > 0.0 else 0.0
        work[_W + j] = 1.0
        work[_D + j] = u / (math.sqrt(u + 0.25 * u * u) + 0.5 * u + 1e-300)  # the decaying solution
        work[_NORM + j] = 0.0
        work[_NODES + j] = 0.0
    i, unscaled, past = start, 0, max(direction, 0)
    while True:
        nearest = _NEVER
        for j in range(LANES):
            distance = (match[j] - i) * direction + past
            nearest = min(nearest, distance if distance > 0 else _NEVER)
            work[_SAVED + j] = work[_W + j] if distance == 0 else work[_SAVED + j]
            work[_SAVED + _SAVED_D + j] = work[_D + j] if distance == 0 else work[_SAVED + _SAVED_D + j]
            work[_SAVED + _SAVED_NORM + j] = work[_NORM + j] if distance == 0 else work[_SAVED + _SAVED_NORM + j]
            work[_SAVED + _SAVED_NODES + j] = work[_NODES + j] if distance == 0 else work[_SAVED + _SAVED_NODES + j]
        if nearest == _NEVER:
            return (i - start) * direction
        while nearest > 0:
            steps = min(nearest, STRETCH - unscaled)
            march(grid, i, steps, direction, work)
            i, nearest, unscaled = i + steps * direction, nearest - steps, (unscaled + steps) % STRETCH
            for j in range(0 if unscaled else LANES):
                scale = 1.0 / (abs(work[_W + j]) + abs(work[_D + j]))
                work[_W + j] *= scale
                work[_D + j] *= scale
                work[_NORM + j] *= scale * scale


@inline
def _extent(knots: Floats, first: int, last: int, action: float, work: Floats, least: Floats) -> tuple[int, int]:
    """The knots beyond which every lane has decayed by exp(−action)."""
    count, lam, e = knots.shape[1], work[_LAM], work[_E]
    for j in range(LANES):
        lam, e = min(lam, work[_LAM + j]), max(e, work[_E + j])
    for k in range(count):
        least[k] = knots[0, k] + lam * knots[1, k] - e * knots[2, k]
    for k in range(count):
        least[k] = math.sqrt(min(max(least[k], 0.0), 400.0))  # lest one knot in a hard wall end the domain alone
    decay = 0.0  # each interval leans to its inner end, where a steep wall is lowest
    while first > 0 and decay < action:
        first -= 1
        decay += (least[first] + 2.0 * least[first + 1]) / 3.0
    decay = 0.0
    while last < count - 1 and decay < action:
        last += 1
        decay += (least[last] + 2.0 * least[last - 1]) / 3.0
    return first, last


@inline
def _larger(a: float, b: float) -> float:
    return a if a > b else b


@inline
def _angle(y: float, x: float) -> float:
    """atan2, written out so that it vectorises: the angle is quartered, and then summed as a series."""
    steep = abs(y) > abs(x)
    t = (abs(x) if steep else abs(y)) / _larger(abs(x), abs(y))
    t /= 1.0 + math.sqrt(1.0 + t * t)
    t /= 1.0 + math.sqrt(1.0 + t * t)
    z = -t * t
    tail = 1 / 13 + z * (1 / 15 + z * (1 / 17 + z * (1 / 19 + z * (1 / 21))))
    angle = 4.0 * t * (1.0 + z * (1 / 3 + z * (1 / 5 + z * (1 / 7 + z * (1 / 9 + z * (1 / 11 + z * tail))))))
    angle = 0.5 * math.pi - angle if steep else angle
    return math.copysign(math.pi - angle if x < 0.0 else angle, y)


@helper
def _join(work: Floats) -> None:
    """Θ and dΘ/de from the two saved solutions, and from g, its second difference, b and c where they meet."""
    for j in range(LANES):
        g, b = work[_G + j], work[_B + j]
        u, half = excess(g), 0.5 * work[_C + j] * excess_slope(g)  # each shot gets half of the matching point
        # Any k > 0 gives the same roots. The local wavenumber makes Θ nearly straight in e. Where that
        # vanishes, the curvature of g gives the width of the well, and failing that ℓ = 0 in free space does.
        bend = 0.5 * math.sqrt(abs(0.5 * work[_CURVE + j]))
        k = math.sqrt(_larger(_larger(-u * (1.0 + 0.25 * u), bend if bend < 0.1 else 0.1), 0.25 * b))
        ahead, wr = work[_LEFT + j], work[_RIGHT + j]
        wl = ahead - work[_LEFT + _SAVED_D + j]
        pl, pr = work[_LEFT + _SAVED_D + j] - 0.5 * u * wl, work[_RIGHT + _SAVED_D + j] + 0.5 * u * wr
        pl, pr = (-pl if wl < 0.0 else pl), (-pr if wr < 0.0 else pr)
        yl, yr = k * abs(wl), k * abs(wr)
        beyond = 1.0 if (wl < 0.0) != (ahead < 0.0) else 0.0
        work[_TURNS + j] = work[_LEFT + _SAVED_NODES + j] + work[_RIGHT + _SAVED_NODES + j] - beyond
        work[_PHASE + j] = _angle(-(yl * pr + yr * pl), yl * yr - pl * pr)
        work[_SLOPE + j] = k * (
            (work[_LEFT + _SAVED_NORM + j] - half * wl * wl) / (yl * yl + pl * pl)
            + (work[_RIGHT + _SAVED_NORM + j] + half * wr * wr) / (yr * yr + pr * pr)
        )


@helper
def sweep(
    grid: Floats, knots: Floats, channels: Floats, lanes: Ints, action: float, work: Floats, match: Ints, least: Floats
) -> int:
    """Shoot from both ends, for the channels `lanes` at the energies in `work`.

    Leaves in `work` the Prüfer phase Θ, which is nπ at level n and rises with the energy, as
    whole turns (_TURNS) and the rest (_PHASE), and dΘ/de (_SLOPE). Returns the steps taken.
    """
    m = (grid.shape[1] - 1) // (knots.shape[1] - 1)
    first, last = knots.shape[1] - 1, 0
    for j in range(LANES):
        row = np.uint64(lanes[j])  # an unsigned index needs no test for counting from the end
        work[_LAM + j] = channels[row, LAMBDA]
        match[j] = min(max(int(channels[row, MATCH] * m + 0.5), 1), grid.shape[1] - 2)
        first = min(first, int(channels[row, FIRST]))
        last = max(last, int(channels[row, LAST]) + 1)
    first, last = _extent(knots, first, min(last, knots.shape[1] - 1), action, work, least)
    steps = 0
    for side in range(2):
        steps += _shoot(grid, (last if side else first) * m, 1 - 2 * side, match, work)
        for j in range(0 if side else min(len(work) - _SAVED, 4 * LANES)):  # a constant length would not vectorise
            work[_LEFT + j] = work[_SAVED + j]
    for j in range(LANES):
        i, lam, e = np.uint64(match[j]), work[_LAM + j], work[_E + j]
        behind, ahead = np.uint64(match[j] - 1), np.uint64(match[j] + 1)
        b, c = grid[1, i], grid[2, i]
        g = grid[0, i] - e * c + lam * b
        work[_G + j], work[_B + j], work[_C + j] = capped(g), b, c
        work[_CURVE + j] = (
            (grid[0, behind] + grid[0, ahead]) + lam * (grid[1, behind] + grid[1, ahead])
            - e * (grid[2, behind] + grid[2, ahead]) - 2.0 * g
        )  # fmt: skip
    _join(work)
    return steps * LANES


@kernel
def phases_at_top(grid: Floats, knots: Floats, channels: Floats, action: float, out: Floats) -> int:
    """Θ/π at e = 0 for each channel. Its ceiling is the Sturm count. Returns the steps taken."""
    work, least = on_cache_line(np.zeros(_WORK + 8)), np.empty(knots.shape[1])
    lanes, match = np.empty(LANES, np.int64), np.empty(LANES, np.int64)
    steps = 0
    for start in range(0, len(out), LANES):
        for j in range(LANES):
            lanes[j] = min(start + j, len(out) - 1)
        steps += sweep(grid, knots, channels, lanes, action, work, match, least)
        for j in range(LANES):
            out[lanes[j]] = work[_TURNS + j] + work[_PHASE + j] / math.pi
    return steps


@borrowing
def settle_counts(
    now: Floats, pending: Ints, owner: Ints, safety: float, margin: float, phase: Floats, counts: Ints
) -> int:
    """Take Θ/π of the `pending` wells on a finer grid into `phase` and `counts`.

    Keeps in `pending` the wells where it is nearer to a whole number than `safety` times its change plus `margin`,
    and returns how many they are.
    """
    left = 0
    for k in range(len(now)):
        well = pending[k]
        counts[owner[well]] = max(np.ceil(now[k]), 0.0)
        if abs(now[k] - max(np.rint(now[k]), 0.0)) < safety * abs(now[k] - phase[well]) + margin:
            pending[left] = well
            left += 1
        phase[well] = now[k]
    return left


@inline
def _advance(state: Floats, i: int, miss: float, slope: float, s_wave: bool, multiple: bool, goal: float) -> bool:
    """One safeguarded Newton step on Θ − nπ = `miss`. True when column i of `state` holds a root."""
    e = state[ENERGY, i]
    if miss < 0.0:
        state[LOW, i] = e
    else:
        state[HIGH, i] = e
    low, high = state[LOW, i], min(state[HIGH, i], 0.0)
    step = -miss / slope
    if e == 0.0 and miss < 0.0:  # on this grid the level lies above the top
        state[STEP, i] = step
        return True
    trial = e + step
    if s_wave and e < 0.0:  # Θ is straight in √−e, not in e
        trial = JUST_BOUND if step >= -2.0 * e else e + step + 0.25 * step * step / e
    goal = max(goal, 2e-16 * abs(e))  # no finer than a double
    if not multiple and e < 0.0 and trial < 0.0 and abs(miss) < NEAR_MISS:
        # With one well Θ bends no faster than over a level spacing, or the gap to the top.
        residual = abs(step) * (abs(miss) + abs(step / e) + SLOPE_ERROR)
        if residual <= goal:
            state[ENERGY, i], state[STEP, i] = trial, residual
            return True
    if high - low <= 2.0 * goal and state[HIGH, i] <= 0.0:
        state[ENERGY, i], state[STEP, i] = min(max(trial, low), high, JUST_BOUND), high - low
        return True
    if multiple and abs(step) < goal:  # another well's level may be as close: cross the root to prove it
        trial += math.copysign(0.5 * goal, step)
    if trial >= JUST_BOUND and state[HIGH, i] > 0.0:
        trial = 0.0
    elif not (low < trial < high and abs(step) < PROGRESS * state[STEP, i]) or e == 0.0:
        trial = -0.25 * (math.sqrt(-low) + math.sqrt(-high)) ** 2 if low < 2.0 * high else 0.5 * (low + high)
    state[ENERGY, i], state[STEP, i] = trial, max(abs(trial - e), abs(step)) if e < 0.0 else np.inf
    return False


@inline
def _start(trend: Floats, n: np.uint64, lam: float, guess: float, follow: int) -> float:
    """A better guess, from the parabola in λ through the last three values that were followed with this n."""
    e = trend[n, _VALUE] + (lam - trend[n, _AT]) * (trend[n, _RATE] + (lam - trend[n, _BEFORE]) * trend[n, _BEND])
    if follow == FOLLOW_MISS:
        e += guess
    elif trend[n, _BEND] == 0.0:  # fewer than three roots do worse than the guess
        return guess
    return float(e) if abs(e - guess) < -MAX_DRIFT * guess else guess


@inline
def _learn(trend: Floats, n: np.uint64, lam: float, value: float) -> None:
    at, before = trend[n, _AT], trend[n, _BEFORE]
    if lam > at > 0.0:
        rate = (value - trend[n, _VALUE]) / (lam - at)
        trend[n, _BEND] = (rate - trend[n, _RATE]) / (lam - before) if before > 0.0 else 0.0
        trend[n, _RATE] = rate
    trend[n, _VALUE], trend[n, _AT], trend[n, _BEFORE] = value, lam, at


@kernel
def find_roots(
    grid: Floats,
    knots: Floats,
    channels: Floats,
    row: Ints,
    n: Ints,
    levels: Ints,
    guesses: Floats,
    action: float,
    goal: float,
    follow: int,
    state: Floats,
) -> tuple[int, int]:
    """Put in state[ENERGY] this grid's eigenvalue for each of `levels`, which index `row` and `n`.

    state[STEP] gets a bound on what the search left over, at most twice `goal`. A level that is not
    below the top on this grid ends at exactly 0. Returns the sweeps and steps taken.

    In one well, what `follow` names is smooth in λ at fixed n. So each level's first Newton step
    corrects the guesses of later blocks, most of which then need one sweep fewer.
    """
    work, least = on_cache_line(np.zeros(_WORK + 8)), np.empty(knots.shape[1])
    lanes, match = np.empty(LANES, np.int64), np.empty(LANES, np.int64)
    pending, highest = np.empty(len(levels), np.uint64), 0
    for k in range(len(levels)):
        pending[k], highest = k, max(highest, n[levels[k]])
        state[LOW, k], state[HIGH, k], state[STEP, k] = channels[row[levels[k]], FLOOR], np.inf, np.inf
        state[ENERGY, k] = min(max(guesses[k], state[LOW, k]), 0.0)
    count, sweeps, steps = len(levels), 0, 0
    trend = np.zeros((highest + 1, 5))
    for _ in range(MAX_SWEEPS):
        left = 0
        for start in range(0, count, LANES):
            for j in range(LANES):
                i = pending[min(start + j, count - 1)]
                level = np.uint64(levels[i])
                channel, e = np.uint64(row[level]), state[ENERGY, i]
                if follow and channels[channel, MULTIPLE] == 0.0:
                    e = max(_start(trend, np.uint64(n[level]), channels[channel, LAMBDA], e, follow), state[LOW, i])
                lanes[j], work[_E + j] = channel, e
            steps += sweep(grid, knots, channels, lanes, action, work, match, least)
            for j in range(min(LANES, count - start)):
                i = pending[start + j]
                nodes = np.uint64(n[np.uint64(levels[i])])
                miss = (work[_TURNS + j] - nodes) * math.pi + work[_PHASE + j]
                s_wave, multiple = work[_LAM + j] < 1.0, channels[lanes[j], MULTIPLE] > 0.0
                guess, state[ENERGY, i] = state[ENERGY, i], work[_E + j]
                if not _advance(state, i, miss, work[_SLOPE + j], s_wave, multiple, goal):
                    pending[left] = i
                    left += 1
                if follow and not multiple:
                    _learn(trend, nodes, work[_LAM + j], state[ENERGY, i] - guess * (follow == FOLLOW_MISS))
        sweeps += count
        count, follow = left, FOLLOW_NOTHING
        if count == 0:
            break
    for j in range(count):
        i = pending[j]
        state[STEP, i] = min(state[HIGH, i], 0.0) - state[LOW, i]
    return sweeps, steps
