"""Numerov's recurrence, which every kernel in this folder takes from here.

On a mapped grid the radial equation is φ″ = g φ with gᵢ = aᵢ + λ bᵢ − e cᵢ, where λ = (ℓ + ½)² and e is the energy
above the top of the search, in units of ħ²/2μ. With w = (1 − g/12) φ, Numerov's method is

    w[i+1] − 2 w[i] + w[i−1] = U(gᵢ) w[i],    U(g) = g + g²/12 + O(g³).

The terms of U from g³ on are taken from 2 cosh √g − 2. That keeps the fourth order, is exact where g is constant, and
needs no division. The matrix is symmetric and tridiagonal and U rises with g, so the sign changes of w are a Sturm
count. The kernels run the recurrence in summed form, on w and d = w[i] − w[i−1]:

    d ← d + U(gᵢ) w,    w ← w + d.

The functions of g take a real or a complex number in a kernel, and an array outside one.
"""

import math
from typing import Any

import numpy as np

from numerical.kernels.jit import shared

#: Deeper in a barrier than this, g is held constant: w already grows e⁵-fold a step.
G_MAX = 25.0
_U2, _U3, _U4, _U5, _U6, _U7 = (2 / math.factorial(2 * k) for k in range(2, 8))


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
