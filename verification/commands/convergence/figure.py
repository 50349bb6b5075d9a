"""The figure of `convergence`."""

from typing import Any

from matplotlib.axes import Axes

from verification.benchmarks.orders import Convergence
from verification.molecules.systems import labelled
from verification.render.axes import label, legend, panels
from verification.render.style import DASHES, colour, dot, thickness

_METHODS = {"numerov": ("Numerov", 0), "fd": ("differences", 1), "numerov_corrected": ("corrected Numerov", 2)}


def convergence(study: Convergence, ax: Axes) -> None:
    """Error against grid size and against time."""
    frame, (by_size, by_time) = panels(ax, 1, 2, "y")
    for run in study.runs:
        name, index = _METHODS[run.method]
        order = f", stage {run.stage}" if run.observed_order is None else f" ({run.observed_order:.1f})"
        style: dict[str, Any] = {"color": colour(index), "linestyle": DASHES[run.stage], "linewidth": thickness(0.7)}
        style |= {"marker": "os^"[run.stage], "markersize": dot(0.45), "fillstyle": ("full", "none")[index % 2]}
        by_size.loglog(run.points, run.error, label=name + order, **style)
        by_time.loglog(1e3 * run.seconds, run.error, **style)
    label(by_size, "grid points", labelled("true error", study.system.fine))
    label(by_time, "time (ms)")
    legend(frame, (by_size, by_time))
