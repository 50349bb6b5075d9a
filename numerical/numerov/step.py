"""Numerov's recurrence, which every kernel in this folder takes from here.

On a mapped grid the radial equation is φ″ = g φ with gᵢ = aᵢ + λ bᵢ − e cᵢ, where λ = (ℓ + ½)² and e is the energy
above the top of the search, in units of ħ²/2μ. With w = (1 − g/12) φ, Numerov's method is

    w[i+1] − 2 w[i] + w[i−1] = U(gᵢ) w[i],    U(g) = g + g²/12 + O(g³).

The terms of U from g³ on are taken from 2 cosh √g − 2. That keeps the fourth order, is exact where g is constant, and
needs no division. The matrix is symmetric and tridiagonal and U rises with g, so the sign changes of w are a Sturm
count. The kernels run the recurrence in summed form, on w and d = w[i] − w[i−1]:

    d ← d + U(gᵢ) w,    w ← w + d.

The functions of g take a real or a complex number in a kernel, and an array outside one.

A grid may carry a table of `corrections`, with which U also follows the change of g from point to point. The recurrence
is the same, and its order is twelve. With no table the correction is zero.
"""

import math
from typing import Any

import numpy as np

from numerical.kernels.jit import shared

#: Deeper in a barrier than this, g is held constant: w already grows e⁵-fold a step.
G_MAX = 25.0
_U2, _U3, _U4, _U5, _U6, _U7 = (2 / math.factorial(2 * k) for k in range(2, 8))
#: Where U is at hand, U′ = 1 + SLOPE_G g + U (SLOPE_U + SLOPE_GU g) is cheaper than its own series. It is right to
#: second order, and the freedom that is left holds it within 2e-5 for the g of the coarsest grid.
SLOPE_G, SLOPE_U, SLOPE_GU = 7 / 150, 3 / 25, -1 / 600

#: A corrected grid has a row for λ₀ b after a, b and c, where λ₀ is the least λ that it serves. Then comes a row for
#: the coefficient of each yʲgᵏ in U, where y = (λ − λ₀) b, with these (j, k). The last three are the coefficients of
#: 1, y and g that stand for 1 + SLOPE_G g in U′.
POWERS = tuple((j, k) for j, count in enumerate((6, 5, 4, 2, 1)) for k in range(count))
#: The corrections are series too, and hold only up to this g. Where y is above its limit, g is above that.
CORRECTED_G_MAX, Y_MAX = 9.0, 12.0
_NO_CORRECTIONS = (0.0,) * (len(POWERS) + 4)


@shared
def capped(g: Any) -> Any:
    """min(g, `G_MAX`) for a single g."""
    return g if g.real < G_MAX else G_MAX


@shared
def excess(g: Any) -> Any:
    """U(g), in Estrin's order. Horner's makes each product wait for the last, and the march a fifth slower."""
    square = g * g
    higher = (_U4 + g * _U5) + square * (_U6 + g * _U7)
    return (g + square * (_U2 + g * _U3)) + (square * square) * higher


@shared
def corrections_at(grid: Any, i: Any) -> Any:
    """The table's column at a point, as `terms` takes it."""
    if len(grid) == 3:
        return _NO_CORRECTIONS
    t = grid[3:, i]
    return (
        t[0], t[1], t[2], t[3], t[4], t[5], t[6], t[7], t[8], t[9], t[10],
        t[11], t[12], t[13], t[14], t[15], t[16], t[17], t[18], t[19], t[20], t[21],
    )  # fmt: skip


@shared
def terms(is_corrected: bool, corrections: Any, g: float, lam: float, b: float, c: float) -> tuple[float, float]:
    """U and c U′ = −∂U/∂e for a single g."""
    if is_corrected:
        y0, p0, p1, p2, p3, p4, p5, q0, q1, q2, q3, q4, r0, r1, r2, r3, s0, s1, t0, k0, k1, k2 = corrections
        y = lam * b - y0
        g, y = g if g < CORRECTED_G_MAX else CORRECTED_G_MAX, y if y < Y_MAX else Y_MAX
        u = r0 + g * (r1 + g * (r2 + g * r3)) + y * (s0 + g * s1 + y * t0)
        u = q0 + g * (q1 + g * (q2 + g * (q3 + g * q4))) + y * u
        u = p0 + g * (p1 + g * (p2 + g * (p3 + g * (p4 + g * (p5 + g * _U6))))) + y * u
        slope = c * k0 + c * k1 * y + c * k2 * g
    else:
        g = capped(g)
        u, slope = excess(g), c + c * SLOPE_G * g
    return u, slope + u * (c * SLOPE_U + c * SLOPE_GU * g)


@shared
def excess_slope(g: Any) -> Any:
    """U′(g)."""
    return 1.0 + g * (2 * _U2 + g * (3 * _U3 + g * (4 * _U4 + g * (5 * _U5 + g * (6 * _U6 + g * (7 * _U7))))))


@shared
def excess_near_axis(x: float, y: float) -> tuple[float, float, float, float]:
    """The real and imaginary parts of U and of U′ at g = x + iy, by Taylor's series in a small y."""
    slope, bend = excess_slope(x), y * (_U2 + x * (3 * _U3))
    return excess(x) - y * bend, y * (slope - y * y * _U3), slope, 2.0 * bend


def amplitude(g: Any) -> Any:
    """φ/w = √U′(g) on an array. This factor keeps the flux of a wave."""
    return np.sqrt(excess_slope(g))
