"""The closed form's domain for all molecules at once."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import Normalize, SymLogNorm
from matplotlib.figure import Figure

from verification.accuracy.error_plane import ErrorPlane
from verification.accuracy.survey import SurveyRow
from verification.molecules.catalogue import NAMES
from verification.render.labels import name_points
from verification.render.style import DIVERGING, panels

#: More names than this would hide the map.
MOST_NAMED = 30


def plane(errors: ErrorPlane, rows: Sequence[SurveyRow]) -> Figure:
    """Three measures over (α·re, γ). In a long survey only the catalogue's molecules are named."""
    figure, axes = panels(1, 3, 5.2, width=11, sharey=True)
    signed = SymLogNorm(0.01, linscale=0.5, vmin=-30, vmax=30)
    measures = (
        (errors.fundamental, "error of the fundamental (%)", DIVERGING, signed),
        (errors.rotation, "error of rotation at n = 0, ℓ = γ/2 (%)", DIVERGING, signed),
        (errors.reach, "ℓ = 0 levels hold to 1 % up to (% of De)", "cividis", Normalize(0, 100)),
    )
    points = [(row.x, row.gamma, row.molecule) for row in rows if row.x and row.gamma]
    for ax, (values, label, colours, scale) in zip(axes, measures, strict=True):
        ax.set_facecolor("#9a9a9a")
        mesh = ax.pcolormesh(
            errors.x,
            errors.gamma,
            np.ma.masked_invalid(values),
            cmap=colours,
            norm=scale,
            shading="gouraud",
            rasterized=True,
        )
        ticks = [-10, -1, -0.1, 0, 0.1, 1, 10] if scale is signed else None
        figure.colorbar(mesh, ax=ax, location="top", label=label, ticks=ticks, format="{x:g}")
        ax.scatter(
            [p[0] for p in points], [p[1] for p in points], s=12, color="black", edgecolors="white", linewidths=0.5
        )
        ax.set(yscale="log", xlabel="α·re", xlim=errors.x[[0, -1]], ylim=errors.gamma[[0, -1]])
    axes[0].set_ylabel("γ = re √(2μDe) / ħ")
    named = [point for point in points if len(points) <= MOST_NAMED or point[2] in NAMES]
    figure.draw_without_rendering()  # the panels' sizes decide where the names fit
    figure.set_layout_engine("none")
    for ax in axes:
        name_points(ax, named)
    return figure
