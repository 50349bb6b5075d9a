"""The closed form's domain for all molecules at once."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, SymLogNorm

from verification.accuracy.error_plane import ErrorPlane
from verification.accuracy.survey import SurveyRow
from verification.molecules.catalogue import NAMES
from verification.render.axes import colour_bar, label
from verification.render.labels import name_points
from verification.render.style import DIVERGING, GREY, dot, ground, ink

#: More names than this would hide the map.
MOST_NAMED = 30
_LABELS = {
    "fundamental": "error of the fundamental (%)",
    "rotation": "error of rotation (%)",
    "reach": "range within 1 % (% of $D_e$)",
}


def plane(errors: ErrorPlane, rows: Sequence[SurveyRow], measure: str, ax: Axes) -> None:
    """One measure of the error over (α·re, γ). In a long survey only the catalogue's molecules are named."""
    is_signed = measure != "reach"
    mesh = ax.pcolormesh(
        errors.x,
        errors.gamma,
        np.ma.masked_invalid(getattr(errors, measure)),
        cmap=DIVERGING if is_signed else None,
        norm=SymLogNorm(0.01, linscale=0.5, vmin=-30, vmax=30) if is_signed else Normalize(0, 100),
        shading="gouraud",
        rasterized=True,
    )
    points = [(row.x, row.gamma, row.molecule) for row in rows if row.x and row.gamma]
    dots = {"color": ink(), "markersize": dot(0.6), "markeredgecolor": ground(), "markeredgewidth": 0.5}
    ax.plot([each[0] for each in points], [each[1] for each in points], "o", **dots)
    ax.set(facecolor=GREY, yscale="log", xlim=errors.x[[0, -1]], ylim=errors.gamma[[0, -1]])
    label(ax, r"$\alpha\,r_e$", r"$\gamma=r_e\sqrt{2\mu{}D_e}/\hbar$")
    ticks = [-10, -1, -0.1, 0, 0.1, 1, 10] if is_signed else None
    colour_bar(ax, mesh, _LABELS[measure], ticks=ticks, format="{x:g}")
    ax.figure.figure.draw_without_rendering()  # the size of the axes decides where the names fit
    name_points(ax, [point for point in points if len(points) <= MOST_NAMED or point[2] in NAMES])
