"""The kernel that finds fine detail in a sampled potential, and how much of it a grid could step over."""

import math

import numpy as np

from numerical.kernels.jit import inline, kernel
from numerical.kernels.shape import decay_outside
from numerical.types import Floats, Ints

#: Differences of this order leave nothing of a smooth potential on the scan's radii, but rounding.
ORDER = 16
#: What rounding leaves in them, as a part of V: that of r counts too, times V's slope.
ROUNDING = 400 * 2.0**-52
#: They are taken over every point, and then over fewer, which shows gentler jumps and wider bumps.
STRIDES = 1, 3, 7, 13, 22
#: Over longer steps in ln r than the first, a smooth V has large differences too. Over every third point it may have
#: small ones from the second on, which then say nothing of its roughness.
LONGEST, LONGEST_THINNED = 0.11, 0.015
#: A grid is taken to miss what shows in differences over steps this many times shorter than its own. At 2, some wells
#: with a wide bump break the promise. What stands out from one sample to the next may be the flank of something
#: narrower still, and so has the second number.
WIDE, NARROW = 1.4, 0.25
#: A spike is this many times as high as its difference, and a feature this many steps wide at most.
HEIGHT, WIDTH = 5.0, 3.0


@inline
def _differences(s: Floats, v: Floats, signs: Floats, count: int) -> None:
    """Leave in `v` its divided differences, and in `signs` those of (−1)ⁱ. Their ratio is a weighted mean of ±v."""
    for order in range(1, ORDER + 1):
        ahead = s[order:]
        for i in range(count - order):
            inverse = 1.0 / (ahead[i] - s[i])
            v[i], signs[i] = (v[i + 1] - v[i]) * inverse, (signs[i + 1] - signs[i]) * inverse


@kernel
def find_detail(
    s: Floats,
    r: Floats,
    w: Floats,
    lam: float,
    first: int,
    last: int,
    scale: float,
    spacing: Floats,
    densities: Ints,
    narrow: float,
    unseen: Floats,
) -> bool:
    """True if w/r² is noisy, or some derivative of it jumps. `scale` is the size of V's terms.

    For a grid with densities[k] points to the `spacing` of its knots, unseen[0, k] gets the most that one feature
    between two points could add to a level, and unseen[1, k] to a phase. A level has at most its whole weight between
    two knots, and less outside the points `first` to `last`. It is the largest feature that counts, and not their sum:
    where there are many, as in a spline, every grid meets some, and so the grids disagree. `narrow` stands for
    `NARROW` in these samples' own steps.
    """
    work, rough = np.empty((4, len(s))), False
    places, v, signs, decay = work[0], work[1], work[2], work[3]
    decay_outside(s, w, lam, first, last, decay)
    for stride in STRIDES:
        count = (len(s) - 1) // stride + 1
        for i in range(count):
            at = np.uint64(i * stride)
            places[i], v[i], signs[i] = s[at], w[at] / (r[at] * r[at]), 1 - 2 * (i & 1)
        _differences(places, v, signs, count)
        for i in range(count - ORDER):
            if abs(v[i]) <= ROUNDING * scale * abs(signs[i]):
                continue
            start, middle, end = i * stride, (i + ORDER // 2) * stride, (i + ORDER) * stride
            size, step = abs(v[i] / signs[i]), (s[end] - s[start]) / ORDER
            ends = abs(w[start]) / (r[start] * r[start]) + abs(w[end]) / (r[end] * r[end])
            if step > LONGEST or size <= ROUNDING * (scale + ends):
                continue
            rough |= stride == 1 or (stride == STRIDES[1] and step < LONGEST_THINNED)
            knot, square = spacing[middle], r[middle] * r[middle]
            height = min(HEIGHT * size * min(1.0, square * scale), scale) * math.exp(-2.0 * decay[middle])
            turn = max(square, 1.0 / scale) * knot / math.sqrt(abs(w[middle]) + 0.25)
            for k in range(len(densities)):
                if knot > densities[k] * step * (narrow if stride == 1 else WIDE):
                    shift = height * min(WIDTH * step / knot, 1.0 / densities[k])
                    unseen[0, k], unseen[1, k] = max(unseen[0, k], shift), max(unseen[1, k], shift * turn)
    return rough
