"""The figure of `convergence`."""

from matplotlib.figure import Figure

from verification.benchmarks.orders import Convergence
from verification.render.style import BLUE, DASHES, VERMILION, panels

_METHODS = {"numerov": ("Numerov", BLUE, "o"), "fd": ("differences", VERMILION, "s")}


def convergence(study: Convergence) -> Figure:
    """Error against grid size and against time."""
    figure, axes = panels(1, 2, 4.6, sharey=True)
    for run in study.runs:
        name, colour, marker = _METHODS[run.method]
        stage = f", Richardson {run.stage}" if run.stage else ""
        order = "" if run.observed_order is None else f": order {run.observed_order:.2f}"
        style = {"color": colour, "linestyle": DASHES[run.stage], "marker": marker, "markersize": 3, "linewidth": 1.2}
        axes[0].loglog(run.points, run.error, label=f"{name}{stage}{order}", **style)
        axes[1].loglog(1e3 * run.seconds, run.error, **style)
    axes[0].set(xlabel="grid points", ylabel=f"true error of n = {study.n}, ℓ = {study.ell} (cm⁻¹)")
    axes[1].set(xlabel="time (ms)")
    figure.legend(loc="outside lower center", ncols=2)
    return figure
