"""Kernels for resonances: Numerov's recurrence at a complex energy, and where to impose the outgoing wave.

They hold the loops alone. The rest is NumPy across levels, which costs no time to compile.
"""

import math

import numpy as np

from numerical.kernels.jit import inline, kernel
from numerical.numerov.shooting import STRETCH
from numerical.numerov.step import capped, excess_near_axis
from numerical.types import Complexes, Floats, Ints

#: Waves that advance together, so that the loop over them vectorises.
LANES = 16
#: The fields of a wave. A complex one takes two places. They are λ; its ends; e; w; d = w − (the w before);
#: Σ c U' w², which is minus the Wronskian of w and dw/de; Σ c U' |w|²; the sign changes of Re w; and ln of the scale
#: that was removed from w.
LAM, START, STOP, E, W, D, SQUARES, NORM, NODES, REMOVED, FIELDS = 0, 1, 2, 3, 5, 7, 9, 11, 12, 13, 14
# Their offsets in a block are constants, so that LLVM can see that they do not overlap.
_LAM, _START, _STOP, _E, _W, _D, _SQUARES, _NORM, _NODES, _REMOVED, _IMAGINARY = (
    LANES * field for field in (LAM, START, STOP, E, W, D, SQUARES, NORM, NODES, REMOVED, 1)
)
#: A solution is started where it has decayed by exp(−ACTION), so that the start's error is below rounding.
ACTION = 19.0
#: A wave is rescaled above this size. STRETCH steps later its square is still far from overflow.
_HUGE = 1e50


@inline
def _march(grid: Floats, start: int, stop: int, direction: int, work: Floats) -> None:
    """Advance each lane over those of the points `start` to `stop` that are its own. This is where the time goes."""
    for i in range(start, stop):
        a, b, c = grid[0, i * direction], grid[1, i * direction], grid[2, i * direction]
        for j in range(LANES):
            live = 1.0 if (work[_START + j] <= i) & (i < work[_STOP + j]) else 0.0
            x, y = a + work[_LAM + j] * b - work[_E + j] * c, -work[_E + _IMAGINARY + j] * c
            # y is small wherever it matters, and falls with the step.
            u, v, slope, turn = excess_near_axis(live * capped(x), live * y)
            weight, twist = live * c * slope, c * turn
            p, q = work[_W + j], work[_W + _IMAGINARY + j]
            work[_SQUARES + j] += weight * (p * p - q * q) - twist * (2.0 * p * q)
            work[_SQUARES + _IMAGINARY + j] += weight * (2.0 * p * q) + twist * (p * p - q * q)
            work[_NORM + j] += weight * (p * p + q * q)
            work[_D + j] += u * p - v * q
            work[_D + _IMAGINARY + j] += u * q + v * p
            work[_W + j] = p + live * work[_D + j]
            work[_W + _IMAGINARY + j] = q + live * work[_D + _IMAGINARY + j]
            work[_NODES + j] += 1.0 if (p < 0.0) != (work[_W + j] < 0.0) else 0.0


@kernel
def carry(grid: Floats, direction: int, blocks: Floats) -> None:
    """Carry waves by the recurrence of `step`. Each row of `blocks` holds the fields of LANES waves.

    A wave goes from the point START to the point STOP. For `direction` −1, both are given with their signs changed.
    """
    for block in range(len(blocks)):
        work, start, stop = blocks[block], np.inf, -np.inf
        for j in range(LANES):
            start = work[_START + j] if work[_START + j] < start else start
            stop = work[_STOP + j] if work[_STOP + j] > stop else stop
        for i in range(int(start), int(stop), STRETCH):
            _march(grid, i, i + STRETCH if i + STRETCH < stop else int(stop), direction, work)
            for j in range(LANES):
                size = abs(work[_W + j]) + abs(work[_W + _IMAGINARY + j])
                if size > _HUGE:
                    for field in range(_W, _NODES, LANES):
                        work[field + j] /= size if field < _SQUARES else size * size
                    work[_REMOVED + j] += math.log(size)


@kernel
def place_boundaries(
    shape: Floats, lam: Floats, e: Complexes, peak: Ints, free: float, aim: float, out: Floats
) -> None:
    """For each level, the first point past its barrier at which a semiclassical outgoing wave is good to `aim`.

    With Q = e r² − w − λ, the error of the second-order wave acts as a reflection of about
    Q'''/32Q^(5/2) − 9Q'Q''/64Q^(7/2) + 15Q'³/128Q^(9/2). That of all points further out counts too, and
    a decaying state magnifies it, since its wave grows with r. If no point is good enough, the best is
    taken. For λ < `free`, the error that the wave would have with w = 0 is known and does not count.

    The rows of `shape` are r², the step in ln r, the largest Q allowed, and w with three derivatives in
    ln r. A row of `out` gets the point, the reflection, and the largest Q on the way.
    """
    count = shape.shape[1]
    reflection = np.empty(count)
    for level in range(len(lam)):
        energy, damping, last = math.hypot(e[level].real, e[level].imag), abs(e[level].imag), peak[level]
        out[level, 0], out[level, 1], out[level, 2] = count - 1, np.inf, 0.0
        if e[level].real <= 0.0:  # a bound state: go on until it has died away
            decay = 0.0
            while last < count - 1 and decay < ACTION:
                last += 1
                barrier = shape[3, last] + lam[level] - e[level].real * shape[0, last]
                decay += math.sqrt(barrier) * shape[1, last] if barrier > 0.0 else 0.0
            out[level, 0], out[level, 1] = last, 0.0
            continue
        for last in range(peak[level], count):
            kinetic, error = energy * shape[0, last], 0.0
            for term in range(2 if lam[level] < free else 1):
                share = 1.0 - term
                q = kinetic - lam[level] - share * shape[3, last]
                if q < 1.0:
                    error = np.inf if term == 0 or error * error > aim * aim else 1.0
                    break
                first = (2.0 * kinetic - share * shape[4, last]) / q
                second = (4.0 * kinetic - share * shape[5, last]) / q
                third = (8.0 * kinetic - share * shape[6, last]) / q
                error = (third / 32 - first * (9 / 64 * second - 15 / 128 * first * first)) / (q * math.sqrt(q)) - error
            reflection[last] = abs(error)
            if kinetic - lam[level] - shape[3, last] > shape[2, last]:
                break
        for i in range(last - 1, peak[level] - 1, -1):
            reflection[i] = reflection[i] if reflection[i] > reflection[i + 1] else reflection[i + 1]
        growth, fastest = 0.0, 0.0
        for i in range(peak[level], last + 1):
            q = energy * shape[0, i] - lam[level] - shape[3, i]
            if q > 0.0:
                growth += damping * shape[0, i] * shape[1, i] / math.sqrt(q + damping * shape[0, i])
                fastest = q if q > fastest else fastest
                error = reflection[i] * math.exp(growth)
                if error < out[level, 1]:
                    out[level, 0], out[level, 1], out[level, 2] = i, error, fastest
                if error < aim:
                    break
