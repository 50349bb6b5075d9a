"""The stick spectrum, and the map of Franck–Condon factors."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from numerical.types import Floats
from verification.render.axes import colour_bar, label, legend, panels, whole_numbers
from verification.render.style import colour, thickness
from verification.spectra.transitions import Transitions

#: Decades of intensity to show, as from a fundamental down to about its sixth overtone.
_DECADES = 14
#: Sticks closer than the range over this many are one stick to the eye, and only the tallest is drawn.
_PLACES = 3000


def stick_spectrum(lines: Transitions, intensity: Floats, T: float, ax: Axes) -> None:
    """The lines above the noise, on a linear and on a logarithmic scale."""
    frame, (linear, logarithmic) = panels(ax, 2, 1, "x")
    intensity = np.where(lines.below_noise, 0.0, intensity)
    top = max(intensity.max(), 1e-280)
    shown = np.flatnonzero(intensity > top / 10**_DECADES)
    x, y = lines.wavenumber[shown], intensity[shown]
    start = np.minimum(lines.lower.n[lines.second][shown], 3)
    for n in np.unique(start):
        group = np.flatnonzero(start == n)
        group = group[np.argsort(-y[group])]
        group = group[np.unique((x[group] / (np.ptp(x) + 1e-9) * _PLACES).astype(np.int64), return_index=True)[1]]
        style: dict[str, Any] = {
            "color": colour(n),
            "linewidth": thickness(0.5),
            "label": f"from $n$ {'≥' if n == 3 else '='} {n}",
        }
        linear.vlines(x[group], 0, y[group] / top, **style)
        logarithmic.vlines(x[group], top / 10**_DECADES, y[group], **style)
    linear.set_ylim(0, 1.05)
    logarithmic.set_yscale("log")
    logarithmic.set_ylim(max(top / 10**_DECADES, y.min(initial=top) / 10), 3 * top)
    label(linear, y="relative intensity", title=f"absorption at {T:g} K")
    label(logarithmic, "wavenumber (cm⁻¹)", "intensity (cm/molecule)")
    legend(frame, (linear, logarithmic))


def factor_map(lines: Transitions, factors: Floats, ax: Axes) -> None:
    """Of the lines from the lowest ℓ in the list, and of one branch."""
    upper_ell, lower_ell = lines.upper.ell[lines.first], lines.lower.ell[lines.second]
    chosen = lower_ell == lower_ell.min()
    chosen &= upper_ell == upper_ell[chosen].max()
    upper, lower = lines.upper.n[lines.first][chosen], lines.lower.n[lines.second][chosen]
    grid = np.full((np.ptp(upper) + 1, np.ptp(lower) + 1), np.nan)
    grid[upper - upper.min(), lower - lower.min()] = np.maximum(factors[chosen], 1e-300)
    extent = lower.min() - 0.5, lower.max() + 0.5, upper.min() - 0.5, upper.max() + 0.5
    top = float(np.nanmax(grid))
    scale = LogNorm(top * 1e-4, top, clip=True)
    image = ax.imshow(grid, origin="lower", aspect="auto", interpolation="nearest", extent=extent, norm=scale)
    whole_numbers(ax.xaxis, ax.yaxis)
    branch = f"ℓ′ = {upper_ell[chosen][0]} from ℓ″ = {lower_ell.min()}"
    label(ax, "$n$ of the lower state", "$n$ of the upper state", branch)
    colour_bar(ax, image, "Franck-Condon factor", extend="min")
