"""The shifted large-ℓ expansion, for a potential with no well to speak of, such as a screened Coulomb one.

Write ℓ(ℓ + 1) = (Λ + δ)² − ¼, expand about the minimum of V + ħ²Λ²/2μr², and count δ as one order higher in ħ than Λ.
For each level, the shift δ is chosen so that the terms of order ħ cancel:

    ℓ + ½ + ν √(3 + rV″/V′) = Λ = √(μr³V′)/ħ.

What has no ħ is then already exact for the Coulomb and the oscillator potentials.
"""

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Floats, Number, kinetic
from analytic.potential import Potential
from analytic.series.harmonic import newton, oscillator
from analytic.series.jets import Jet, taylor
from analytic.series.perturbation import oscillator_terms
from analytic.series.truncated import Expansion, too_many
from analytic.series.wells import RADII, SampledPotential

#: Each level has a recursion of its own, which keeps about a hundred numbers.
_MAX_GRID = 200_000


def shifted_expansion(
    potential: Potential, mu: float, sampled: SampledPotential, nu: Number, ell: Number, count: int, ctx: Context
) -> Expansion:
    """The first `count` terms: for a column of ν and a row of ℓ, or for numbers of `ctx`."""
    K = kinetic(mu, ctx)
    if ctx is DOUBLE:
        start = _start(potential, K, nu[:, 0], ell)
    else:
        start = ctx.mpf(_start(potential, float(K), np.array([float(nu)]), np.array([float(ell)]))[0, 0])

    def step(r: Number) -> Number:
        large, shift = _both_sides(potential, K, r, ctx)
        value, slope = (large - shift * nu - (ell + 0.5)).terms
        return value / slope

    r = newton(step, start, ctx)
    large = _both_sides(potential, K, r, ctx)[0].terms[0]
    well = oscillator(potential, K, K * large**2, r, count, ctx)
    remainder = K * ((ell + 0.5 - large) ** 2 - 0.25) / (r * r * well.quantum)
    forces = [*well.forces, *well.inverse_square(-nu, 0, count), *well.inverse_square(remainder, 2, count)]
    terms = [well.quantum * each for each in oscillator_terms(nu, forces, count)]
    if ctx is not DOUBLE:
        return Expansion(well.bottom - terms[0], terms, well.quantum, None)
    # Each term is about δ/Λ times the one before, so the rest of the series is Λ/(ℓ + ½) times its first term,
    # or half as many times the two spare terms.
    tail = np.maximum(large / np.maximum(2 * ell + 1, 1), 1)
    return Expansion(well.bottom - terms[0], terms, well.quantum, sampled.wells(K * (ell + 0.5) ** 2).ceiling, 0, tail)


def _both_sides(potential: Potential, K: Number, r: Number, ctx: Context) -> tuple[Jet, Jet]:
    """Λ and √(3 + rV″/V′), each with its slope in ln r."""
    _, v1, v2, v3 = taylor(potential, r, 3, ctx)
    slope, curvature = Jet([v1, v1 + 2 * v2], ctx), Jet([2 * v2, 4 * v2 + 6 * v3], ctx)  # rV′ and r²V″
    return (Jet([r * r, 2 * r * r], ctx) * slope / (2 * K)).sqrt(), (3 + curvature / slope).sqrt()


def _start(potential: Potential, K: float, nu: Floats, ell: Floats) -> Floats:
    """The innermost r that meets the condition, interpolated on the grid; NaN where none does."""
    if len(nu) * len(ell) > _MAX_GRID:
        raise too_many()
    with np.errstate(all="ignore"):
        large, shift = (side.terms[0] for side in _both_sides(potential, K, RADII, DOUBLE))
    real = np.isfinite(large) & np.isfinite(shift)
    starts = np.full((len(nu), len(ell)), np.nan)
    for row, each in zip(starts, nu if real.any() else (), strict=False):
        reached = np.maximum.accumulate(large[real] - each * shift[real])
        row[:] = np.interp(ell + 0.5, reached, RADII[real], np.nan, np.nan)
    return starts
