"""Kernels for phase shifts: the regular solution at real energies, and its phase against free waves."""

import math

from numerical.kernels.jit import kernel
from numerical.numerov.step import capped, excess
from numerical.types import Floats, Ints

#: Steps between rescalings. A step multiplies w by e⁵ at most, so this is far from overflow.
STRETCH = 64


@kernel
def advance(grid: Floats, lam: Floats, e: Floats, w: Floats, d: Floats, nodes: Floats) -> None:
    """Carry every (w, d) over all of `grid`, by the recurrence of `step`, and count nodes."""
    for i in range(grid.shape[1]):
        a, b, c = grid[0, i], grid[1, i], grid[2, i]
        for j in range(len(e)):
            here = w[j]
            step = d[j] + excess(capped(a + lam[j] * b - e[j] * c)) * here
            nodes[j] += 1.0 if (here < 0.0) != (here + step < 0.0) else 0.0
            w[j], d[j] = here + step, step
        if i % STRETCH == 0:
            for j in range(len(e)):
                scale = 1.0 / (abs(w[j]) + abs(d[j]))
                w[j], d[j] = w[j] * scale, d[j] * scale


@kernel
def free_waves(ell: Ints, x: Floats, log_size: Floats, angle: Floats) -> None:
    """ln M and θ modulo 2π, where the free solutions at x = kr are M sin θ and M cos θ (Riccati–Bessel functions)."""
    for i in range(len(x)):
        sin, cos, inverse, removed = math.sin(x[i]), math.cos(x[i]), 1.0 / x[i], 0.0
        sin_before, cos_before = cos, -sin
        for order in range(ell[i]):
            factor = (2 * order + 1) * inverse
            sin_before, sin = sin, factor * sin - sin_before
            cos_before, cos = cos, factor * cos - cos_before
            if abs(cos) > 1e100:
                sin_before, sin, cos_before, cos = sin_before * 1e-100, sin * 1e-100, cos_before * 1e-100, cos * 1e-100
                removed += 100 * math.log(10.0)
        log_size[i], angle[i] = removed + math.log(math.hypot(sin, cos)), math.atan2(sin, cos)
