"""The potential at small r, where formulas turn over, overflow or lose their digits."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import Chebyshev

from numerical.constants import EPSILON
from numerical.diagnostics import Diagnostic, Quantity
from numerical.function import sample
from numerical.sampling.radii import MOLECULAR, WIDTHS, Radii
from numerical.sampling.uncertainty import Uncertainty, power_law
from numerical.types import Bools, Floats, RadialFunction

#: No solvable well has a lower r² V/(ħ²/2μ): it would hold more nodes than the limit in one step of the scan.
ABYSS = -1e10
#: V is taken for a wall where it falls for this many points on end. Noise does so less than once in a million.
WALL_POINTS = 20
#: Noise in r² V/(ħ²/2μ) at the first radius that is smaller than this moves no level.
HARMLESS_NOISE = 1e-12
#: Where r² V/(ħ²/2μ) is above this at small r, u² falls as r⁶ or faster, and noise at the first radii is not felt.
CLOSED_CORE = 6.0
#: A core is fitted between a radius and this part of it. A wider span would take in more noise, and a narrower
#: one would magnify it on the way to r = 0.
FIT_SPAN = 1 / 30
FIT_DEGREE = 7

_MICRO, _TENTH, _ONE = map(MOLECULAR.index_at, (1e-6, 0.1, 1.0))
_CORE = slice(*map(MOLECULAR.index_at, (1e-8, 1e-4)))
_FIT_POINTS = FIT_SPAN + (1 - FIT_SPAN) * np.sin(np.linspace(0, math.pi / 2, 48)) ** 2


@dataclass(frozen=True)
class Core:
    """r² V as a polynomial in r, which stands for V inside `radius`."""

    radius: float
    polynomial: Chebyshev

    def __call__(self, r: Floats) -> Floats:
        return np.asarray(self.polynomial(r) / (r * r))


def mend_core(
    potential: RadialFunction, values: Floats, radii: Radii, kinetic: float
) -> tuple[Core | None, Uncertainty | None]:
    """A smooth stand-in for a core that cancellation has made noisy, as in 1/(1 − exp(−r))², and its uncertainty."""
    if not -1e6 < values[_MICRO] * radii.squares[_MICRO] / kinetic < CLOSED_CORE:
        return None, None
    first = (values[:8] * radii.squares[:8]).tolist()
    noise = max(abs(a - 4 * b + 6 * c - 4 * d + e) for a, b, c, d, e in (first[i : i + 5] for i in range(4)))
    # The fourth difference of a smooth core is below a twentieth of its range over these points.
    if math.isfinite(sum(first)) and noise <= HARMLESS_NOISE * kinetic + 0.05 * (max(first) - min(first)):
        return None, None
    w = values[_CORE] * radii.squares[_CORE] / kinetic
    if not np.all((w > -1e6) & (w < CLOSED_CORE)):  # the whole core is noise, with nothing to fit
        return None, None
    cause = Diagnostic(
        "the potential loses its digits near r = 0", "write 1 − exp(−x) as −expm1(−x)", "loosen {tolerance_cm1}"
    )
    fits = [_fit(potential, radii.unit * 3.0**-k) for k in range(-1, 18)]
    for misfit, core in sorted(fits, key=lambda fit: fit[0]):
        if _agrees(core, misfit, values, radii, noise):
            # At r = 0 the polynomial magnifies the misfit, but it has averaged over many points too.
            return core, Uncertainty(cause, partial(power_law, 3 * misfit, 2, 0.0, core.radius), end=core.radius)
    rounding = partial(power_law, noise * radii.r[0], 3, 0.0, math.inf)
    return None, Uncertainty(cause, rounding) if math.isfinite(noise) else None


def _fit(potential: RadialFunction, radius: float) -> tuple[float, Core]:
    r = radius * _FIT_POINTS
    y = r * r * sample(potential, r)
    if not np.isfinite(y).all():
        return math.inf, Core(radius, Chebyshev([0.0]))
    polynomial = Chebyshev.fit(r, y, FIT_DEGREE)
    return float(np.abs(polynomial(r) - y).max() + EPSILON * np.abs(y).max()), Core(radius, polynomial)


def _agrees(core: Core, misfit: float, values: Floats, radii: Radii, noise: float) -> bool:
    """Is all that the fit leaves out, further in, no more than noise that grows as a power of 1/r?"""
    if not 0 < misfit < math.inf:
        return False
    edge = core.radius * FIT_SPAN
    power = max(math.log(noise / misfit) / math.log(edge / radii.r[0]), 1.0) if 0 < noise < math.inf else 2.0
    r = radii.r[: radii.index_at(edge)]
    left_out = np.abs(values[: len(r)] * r * r - core.polynomial(r))
    return bool(np.all((left_out <= 100 * misfit * (edge / r) ** power) | ~np.isfinite(left_out)))


def false_interior(values: Floats, radii: Radii, threshold: float, kinetic: float) -> tuple[int, str] | None:
    """The top of a wall inside which V is no potential, and what V does there. None if there is no such wall."""
    if values[:_ONE].min() * radii.unit**2 > ABYSS * kinetic and values[0] * radii.squares[0] > -kinetic:
        return None
    outside = threshold if math.isfinite(threshold) else np.nanmin(values[_ONE:], initial=np.inf)
    plunges = _plunges(values, radii, outside, kinetic)
    missing = np.isnan(values)
    missing[_TENTH:] &= np.logical_and.accumulate(missing)[_TENTH:]
    last = max(np.flatnonzero(plunges).max(initial=-1), np.flatnonzero(missing).max(initial=-1))
    if last < 0 or len(radii.r) - last <= 2 * WALL_POINTS:
        return None
    falls = sliding_window_view(values[last + 2 :] <= values[last + 1 : -1], WALL_POINTS).all(axis=1)
    if not falls.any():
        return None
    top = int(last + 1 + np.argmax(falls))
    if not plunges.any():
        return (top, "has no value") if values[top] > outside else None
    has_well = np.nanmin(values[top:]) < min(values[top], threshold)
    noisy = np.count_nonzero(values[1:top] < values[: top - 1]) > 2
    return (top, "is rounding noise" if noisy else "turns over and falls without limit") if has_well else None


def _plunges(values: Floats, radii: Radii, outside: float, kinetic: float) -> Bools:
    """The radii below their unit at which V lies too far below its value `outside` for any well."""
    w = (values[:_ONE] - outside) * radii.squares[:_ONE] / kinetic
    plunges = w < ABYSS
    plunges[0] |= w[0] < min(-1.0, 1.5 * w[10])  # faster than −1/r², which no ℓ can hold off
    return np.asarray(plunges)


def hole_note(values: Floats, radii: Radii, threshold: float, kinetic: float, ell: int) -> Diagnostic | None:
    """A doubt about a singular hole at r = 0 that holds levels at this ℓ, if a high wall parts it from a well."""
    if not values[0] < values[_MICRO] < 0:
        return None
    top = int(np.argmax(values[1:] < values[:-1]))
    floor = float(values[top:].min())
    if not (top > 0 and floor < min(threshold, values[top]) and floor - values[0] > 100 * (values[top] - floor)):
        return None
    well = top + int(np.argmin(values[top:]))
    w = (values[:well] - floor) * radii.squares[:well] / kinetic
    wall = np.sqrt(np.maximum(w, 0)) @ WIDTHS[:well]
    count = round(np.sqrt(np.maximum(-w[:top] - (ell + 0.5) ** 2, 0)) @ WIDTHS[:top] / math.pi)
    if count < 1 or wall < 10:  # through a thinner wall than this, the two are one system
        return None
    return Diagnostic(
        "the potential turns over at r = {top:.3g}, and the hole inside holds about {count} levels at ℓ = {rotation}, "
        "which take the lowest n",
        "give {r_min:{radius:.3g}} for the levels of the well at {well:.3g} alone",
        "fill in the hole",
        top=Quantity(radii.r[top], "length"),
        count=count,
        rotation=ell,
        radius=radii.r[top],
        well=Quantity(radii.r[well], "length"),
    )
