"""How far each printed value lies from each model."""

import numpy as np
from matplotlib.axes import Axes

from verification.commands.check.finding import Finding
from verification.molecules.systems import labelled
from verification.render.axes import label, legend, literal, whole_numbers
from verification.render.style import GREY, colour


def draw_gaps(series: Finding, ax: Axes) -> None:
    """A point on or under the grey line agrees with its model to the printed digits."""
    rows, floor = np.arange(1, len(series.step) + 1), series.step / 30  # the scale has no place for zero
    ax.stairs(series.step, np.append(0, rows) + 0.5, baseline=None, color=GREY, label="last printed digit")
    for k, ((name, gaps), marker) in enumerate(zip(series.gaps.items(), "ox", strict=False)):
        distances = np.maximum(np.where(np.isinf(gaps), np.nan, np.abs(gaps)), floor)
        ax.plot(rows, distances, marker, color=colour(k), fillstyle="none", label=f"from {name}")
    ax.set_yscale("log")
    whole_numbers(ax.xaxis)
    label(ax, "row of the table", labelled("distance", series.unit), literal(series.printed.heading))
    legend(ax)
