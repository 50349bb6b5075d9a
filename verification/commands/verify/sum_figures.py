"""Figures of a molecule's thermodynamics."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from numerical.types import Floats
from verification.accuracy.budget import REAL_STEPS, STEPS, steps_of
from verification.render.axes import label, legend, literal, panels, signed_log
from verification.render.style import GREY, band, ink, line, rings, thickness
from verification.thermodynamics.domain import percent_errors
from verification.thermodynamics.reference_comparison import Budget

_MODELS = {
    "exact": "exact",
    "closed_form": "closed form",
    "paper": "factorised",
    "quasibound": "with quasibound",
    "curve": "tabulated curve",
}
#: In the order of `QUANTITIES`.
_SYMBOLS = ("$q$", "$C_p$", "$S$", "$H-H_{298.15}$")
_MARKERS = "os^Dv"


def functions(dense: Budget, ax: Axes) -> None:
    """q and Cp of each model, and the references' Cp."""
    frame, (above, below) = panels(ax, 2, 1, "x", height_ratios=(2, 3))
    for i, (key, name) in enumerate(_MODELS.items()):
        if key in dense.models:
            above.plot(dense.T, dense.models[key].q, label=name, **line(i))
            below.plot(dense.T, dense.models[key].Cp, **line(i))
    for (name, values), marker in zip(dense.references.items(), _MARKERS, strict=False):
        below.plot(dense.T[::-4], values[1, ::-4], label=literal(name), **rings(marker))
    above.set(xscale="log", yscale="log")
    label(above, y="$q$")
    label(below, "$T$ (K)", "$C_p$ (J/mol/K)")
    legend(frame, (above, below))


def errors(dense: Budget, ax: Axes) -> None:
    """The error of each closed-form model, in a panel of its own."""
    keys = [key for key in ("closed_form", "paper") if key in dense.models]
    frame, axes = panels(ax, 1, len(keys), "xy")
    for panel, key in zip(axes, keys, strict=True):
        for i, error in enumerate(percent_errors(dense.models[key], dense.models["exact"])):
            if not np.isnan(error).all():
                panel.plot(dense.T, error, label=_SYMBOLS[i], **line(i))
        panel.axhspan(-1, 1, label="within 1 %", **band())
        label(panel, "$T$ (K)", title=_MODELS[key])
    ax.set_xscale("log")
    signed_log(ax, 0.1)
    label(ax, y="error (%)")
    legend(frame, axes)


def budget(dense: Budget, ax: Axes) -> None:
    """What each step from the closed form to the exact potential adds."""
    _in_two_quantities(ax, dense, _model_steps)


def remainder(dense: Budget, ax: Axes) -> None:
    """What each step from the exact potential to the real molecule adds."""
    _in_two_quantities(ax, dense, _real_steps)


def _in_two_quantities(ax: Axes, dense: Budget, draw: Callable[[Axes, Budget, int], None]) -> None:
    """A panel for Cp, and one for S or else for H."""
    frame, axes = panels(ax, 1, 2, "xy")
    second = (3, "kJ/mol") if dense.models["exact"].S is None else (2, "J/mol/K")
    for panel, (row, unit) in zip(axes, ((1, "J/mol/K"), second), strict=True):
        draw(panel, dense, row)
        label(panel, "$T$ (K)", title=f"{_SYMBOLS[row]} ({unit})")
    ax.set_xscale("log")
    signed_log(ax, 0.1)
    label(ax, y="amount added")
    legend(frame, axes)


def _model_steps(ax: Axes, dense: Budget, row: int) -> None:
    steps = steps_of(dense)
    if (direct := steps.pop("direct", None)) is not None:
        ax.plot(dense.T, direct[row], color=GREY, linewidth=thickness(1.6), label=STEPS["direct"])
    for i, (key, step) in enumerate(steps.items()):
        ax.plot(dense.T, step[row], label=STEPS[key], **line(i))
    _to_references(ax, dense, dense.remainder, row, "remainder")


def _real_steps(ax: Axes, dense: Budget, row: int) -> None:
    for i, (key, step) in enumerate(dense.explained.items()):
        ax.plot(dense.T, step[row], label=REAL_STEPS[key], **line(i))
    _to_references(ax, dense, dense.unexplained, row, "unexplained")


def _to_references(ax: Axes, dense: Budget, gap: Floats, row: int, name: str) -> None:
    """The gap to the first reference, in a band that reaches each of the others."""
    if dense.references:
        ax.plot(dense.T, gap[row], color=ink(), label=name)
    if len(dense.references) > 1:
        others = [gap[row] + values[row] - dense.reference[row] for values in dense.references.values()]
        ax.fill_between(dense.T, np.fmin.reduce(others), np.fmax.reduce(others), label="by reference", **band())
