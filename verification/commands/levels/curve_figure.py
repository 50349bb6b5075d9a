"""A tabulated curve's points, its fit, the residuals and the levels, in one figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from numerical.constants import EV_PER_CM1, KINETIC
from numerical.types import Bools, Floats
from verification.molecules.curves.curve import Curve, PerturbedCurve, bottom_of, tabulated_range
from verification.readers.units import LENGTH
from verification.render.axes import label, legend, panels, signed_log
from verification.render.style import colour, dot, guide, ink, thickness
from verification.spectra.lookup import LabelledLevels


def draw_curve(curve: Curve, mu: float, levels: LabelledLevels, ax: Axes) -> None:
    """Distances are in the file's unit, as in the warnings."""
    frame, (above, below) = panels(ax, 2, 1, "x", height_ratios=(3, 2))
    points, (first, last) = curve._points, tabulated_range(curve)
    v = (points.v - bottom_of(curve)) / EV_PER_CM1
    # A wall or a failed point may be higher than the well by any factor.
    beyond = v[points.r > curve.re]
    top = 1.25 * max(curve.ceiling / EV_PER_CM1, min(beyond.max(), 1.5 * curve.De / EV_PER_CM1))
    start = max(points.r[0], 0.4 * curve.re)
    r = np.geomspace(start * (start / curve.re) ** 0.25, points.r[-1] * (last / curve.re) ** 0.25, 1500)
    best, x = curve(r) / EV_PER_CM1, r / points.length
    doubt = best - PerturbedCurve(curve, True, True, True, True)(r) / EV_PER_CM1
    inside = (r >= first) & (r <= last)
    shade: dict[str, Any] = {"color": colour(0), "alpha": 0.2, "linewidth": 0}
    above.fill_between(x, best - doubt, best + doubt, label="uncertainty", **shade)
    above.plot(x, np.where(inside, best, np.nan), color=colour(0), label="fitted curve")
    above.plot(x, np.where(inside, np.nan, best), "--", color=colour(0), lw=thickness(0.7), label="extension")
    _levels(above, curve, mu, levels, r)
    _points(above, points.r / points.length, np.clip(v, -0.08 * top, 0.99 * top), curve._flawed, shown=(v < top))
    above.set_ylim(-0.1 * top, top)
    misses = v - curve(points.r) / EV_PER_CM1
    below.fill_between(x, -doubt, doubt, **shade)
    _points(below, points.r / points.length, misses, curve._flawed, shown=points.r >= start)
    _residual_scale(below, misses[points.r >= start], float(np.median(doubt[inside])))
    unit = next(name for name, size in LENGTH.sizes.items() if size == points.length)
    below.set(xscale="log", xlim=x[[0, -1]])
    steps = np.arange(1, 10, 0.1 if r[-1] < 2 * r[0] else 0.5) if r[-1] < 4 * r[0] else np.array([1, 1.5, 2, 3, 5, 7])
    below.xaxis.set_major_locator(LogLocator(subs=list(np.arange(1, 10, 0.02) if r[-1] < 1.2 * r[0] else steps)))
    below.xaxis.set(major_formatter=FormatStrFormatter("%g"), minor_formatter=NullFormatter())
    label(above, y="$V$ (cm⁻¹)")
    label(below, f"$r$ ({unit.replace('angstrom', 'Å')})", "residual (cm⁻¹)")
    legend(frame, (above, below))


def _points(ax: Axes, x: Floats, y: Floats, flawed: Bools, shown: Bools) -> None:
    """A flawed point is always drawn, at the edge if need be."""
    size = dot(0.45 if len(x) < 300 else 0.15)
    ax.plot(x[shown & ~flawed], y[shown & ~flawed], "o", color=ink(), ms=size, label="points")
    if flawed.any():
        ax.plot(x[flawed], y[flawed], "x", color=colour(1), mew=thickness(1), label="left out")


def _levels(ax: Axes, curve: Curve, mu: float, levels: LabelledLevels, r: Floats) -> None:
    """The levels of the lowest ℓ, each across the distances that it reaches classically."""
    if not len(levels.ell):
        return
    ell = int(levels.ell.min())
    energy = levels.energy[levels.ell == ell][:, None]
    effective = curve(r) + KINETIC / mu * ell * (ell + 1) / r**2
    # Beyond its last barrier a quasibound level is free, and is not drawn.
    held = (effective < energy) & ((energy < curve.De) | (np.maximum.accumulate(effective[::-1])[::-1] > energy))
    heights = np.where(held, energy / EV_PER_CM1, np.nan).T
    lines = ax.plot(r / curve._points.length, heights, "-", color=colour(2), lw=thickness(0.3))
    lines[0].set_label(f"levels, ℓ = {ell}")


def _residual_scale(ax: Axes, misses: Floats, usual: float) -> None:
    """Linear within the usual uncertainty, and logarithmic beyond, where the flaws are."""
    largest = 10.0 ** np.ceil(np.log10(max(np.abs(misses).max(), 3 * usual, 1e-4)))
    linear = max(10.0 ** np.ceil(np.log10(max(usual, 1e-5))), 1e-4 * largest)
    ax.set_ylim(-2 * largest, 2 * largest)
    signed_log(ax, linear)
    ax.axhline(0, **guide())
