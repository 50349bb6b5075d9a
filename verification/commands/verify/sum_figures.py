"""Figures of a molecule's thermodynamics."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from numerical.types import Floats
from verification.accuracy.budget import REAL_STEPS, STEPS, steps_of
from verification.render.style import line, panels
from verification.thermodynamics.domain import percent_errors
from verification.thermodynamics.functions import QUANTITIES
from verification.thermodynamics.reference_comparison import Budget

MODELS = {
    "exact": "exact, coupled",
    "closed_form": "closed form, coupled",
    "paper": "closed form at ℓ = 0 times a rigid rotor",
}
_MARKERS = "os^Dv"


def functions(dense: Budget) -> Figure:
    """q and Cp, and the error of each closed-form model."""
    figure, axes = panels(2, 2, 6.6, sharex=True)
    extra = {"quasibound": "exact, with quasibound levels", "curve": "real curve, with quasibound levels"}
    for i, (key, label) in enumerate((MODELS | extra).items()):
        if key in dense.models:
            axes[0].plot(dense.T, dense.models[key].q, label=label, **line(i))
            axes[1].plot(dense.T, dense.models[key].Cp, **line(i))
    for (name, values), marker in zip(dense.references.items(), _MARKERS, strict=False):
        axes[1].plot(dense.T[::-4], values[1, ::-4], marker, color="black", fillstyle="none", markersize=4, label=name)
    axes[0].set(xscale="log", yscale="log", ylabel="internal partition sum q")
    axes[1].set(ylabel="Cp (J/mol/K)")
    axes[0].legend()
    if dense.references:
        axes[1].legend()
    for ax, key in zip(axes[2:], ("closed_form", "paper"), strict=True):
        ax.set_visible(key in dense.models)
        if key not in dense.models:
            continue
        for i, (name, error) in enumerate(
            zip(QUANTITIES, percent_errors(dense.models[key], dense.models["exact"]), strict=True)
        ):
            if not np.isnan(error).all():
                ax.plot(dense.T, error, label="H − H(298.15 K)" if name == "H" else name, **line(i))
        ax.axhspan(-1, 1, color="0.93", zorder=0, label="within 1 %")
        ax.set_yscale("symlog", linthresh=0.1)
        ax.yaxis.set_major_formatter("{x:g}")
        ax.set(title=MODELS[key], xlabel="T (K)", ylabel="error (%)")
    figure.legend(*axes[2].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def budget(dense: Budget) -> Figure:
    """Each step's part in Cp, and in S or else in H. Where the remainder is split, that has a row of its own."""
    rows = 2 if dense.real else 1
    figure, axes = panels(rows, 2, 1.0 + 3.0 * rows, sharex=True, sharey="col")
    second = (3, "H − H(298.15 K) (kJ/mol)") if dense.models["exact"].S is None else (2, "S (J/mol/K)")
    for column, (row, name) in enumerate(((1, "Cp (J/mol/K)"), second)):
        _model_steps(axes[column], dense, row)
        if dense.real:
            _real_steps(axes[column + 2], dense, row)
        for ax in axes[column::2]:
            ax.set_yscale("symlog", linthresh=0.1)
            ax.yaxis.set_major_formatter("{x:g}")
            ax.set(xscale="log", ylabel=f"added to {name}")
        axes[column - 2].set(xlabel="T (K)")
    for ax in axes[1::2]:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _model_steps(ax: Axes, dense: Budget, row: int) -> None:
    steps = steps_of(dense)
    if (direct := steps.pop("direct", None)) is not None:
        ax.plot(dense.T, direct[row], color="0.5", linewidth=2.5, label=STEPS["direct"])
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
        ax.plot(dense.T, gap[row], color="black", linewidth=2, label=name)
    if len(dense.references) > 1:
        others = [gap[row] + values[row] - dense.reference[row] for values in dense.references.values()]
        ax.fill_between(dense.T, np.fmin.reduce(others), np.fmax.reduce(others), color="0.85", label="by reference")
