"""A tabulated curve's points, its fit, the residuals and the levels, in one figure."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from numerical.constants import EV_PER_CM1, KINETIC
from numerical.types import Bools, Floats
from verification.molecules.curves.curve import Curve, PerturbedCurve, bottom_of, tabulated_range
from verification.readers.units import LENGTH
from verification.render.files import Files
from verification.render.style import BLUE, GREEN, SKY, VERMILION, literal, panels, render
from verification.spectra.lookup import LabelledLevels


def curve_files(curve: Curve, mu: float, levels: LabelledLevels) -> Files:
    """What `levels --out` writes beside the table."""
    drawn = render(lambda: draw_curve(curve, mu, levels), ("png", "pdf"))
    return {f"curve.{kind}": content for kind, content in drawn.items()}


def draw_curve(curve: Curve, mu: float, levels: LabelledLevels) -> Figure:
    """Distances are in the file's unit, as in the warnings."""
    figure, (above, below) = panels(2, 1, 7.0, sharex=True, height_ratios=(2, 1))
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
    above.fill_between(x, best - doubt, best + doubt, color=SKY, alpha=0.3, lw=0, label="uncertainty")
    above.plot(x, np.where(inside, best, np.nan), color=BLUE, label="fitted curve")
    above.plot(x, np.where(inside, np.nan, best), "--", color=BLUE, lw=1, label="extension")
    _levels(above, curve, mu, levels, r)
    _points(above, points.r / points.length, np.clip(v, -0.08 * top, 0.99 * top), curve._flawed, shown=(v < top))
    above.set(ylim=(-0.1 * top, top), ylabel="V from the minimum (cm⁻¹)", title=literal(Path(curve.source).name))
    figure.legend(loc="outside lower center", ncols=6)
    misses = v - curve(points.r) / EV_PER_CM1
    below.fill_between(x, -doubt, doubt, color=SKY, alpha=0.3, lw=0)
    _points(below, points.r / points.length, misses, curve._flawed, shown=points.r >= start)
    _residual_scale(below, misses[points.r >= start], float(np.median(doubt[inside])))
    unit = next(name for name, size in LENGTH.sizes.items() if size == points.length)
    below.set(xscale="log", xlim=x[[0, -1]], xlabel=f"r ({unit})", ylabel="point − curve (cm⁻¹)")
    steps = np.arange(1, 10, 0.1 if r[-1] < 2 * r[0] else 0.5) if r[-1] < 4 * r[0] else np.array([1, 1.5, 2, 3, 5, 7])
    below.xaxis.set_major_locator(LogLocator(subs=list(np.arange(1, 10, 0.02) if r[-1] < 1.2 * r[0] else steps)))
    below.xaxis.set(major_formatter=FormatStrFormatter("%g"), minor_formatter=NullFormatter())
    return figure


def _points(ax: Axes, x: Floats, y: Floats, flawed: Bools, shown: Bools) -> None:
    """A flawed point is always drawn, at the edge if need be."""
    ax.plot(x[shown & ~flawed], y[shown & ~flawed], "o", color="black", ms=3 if len(x) < 300 else 1, label="points")
    if flawed.any():
        ax.plot(x[flawed], y[flawed], "x", color=VERMILION, ms=7, mew=1.5, label="points left out")


def _levels(ax: Axes, curve: Curve, mu: float, levels: LabelledLevels, r: Floats) -> None:
    """The levels of the lowest ℓ, each across the distances that it reaches classically."""
    if not len(levels.ell):
        return
    ell = int(levels.ell.min())
    energy = levels.energy[levels.ell == ell][:, None]
    effective = curve(r) + KINETIC / mu * ell * (ell + 1) / r**2
    # Beyond its last barrier a quasibound level is free, and is not drawn.
    held = (effective < energy) & ((energy < curve.De) | (np.maximum.accumulate(effective[::-1])[::-1] > energy))
    lines = ax.plot(r / curve._points.length, np.where(held, energy / EV_PER_CM1, np.nan).T, color=GREEN, lw=0.6)
    lines[0].set_label(f"levels, ℓ = {ell}")


def _residual_scale(ax: Axes, misses: Floats, usual: float) -> None:
    """Linear within the usual uncertainty, and logarithmic beyond, where the flaws are."""
    largest = 10.0 ** np.ceil(np.log10(max(np.abs(misses).max(), 3 * usual, 1e-4)))
    linear = max(10.0 ** np.ceil(np.log10(max(usual, 1e-5))), 1e-4 * largest)
    ax.set_yscale("symlog", linthresh=linear)
    ax.set_ylim(-2 * largest, 2 * largest)
    ax.axhline(0, color="grey", lw=0.5)
