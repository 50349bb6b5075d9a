"""The fitted curves, and the map of the residuals."""

from types import SimpleNamespace

import numpy as np
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from numerical.types import Floats
from verification.commands.fit.presentation import Findings
from verification.fitting.data import MeasuredLevels
from verification.fitting.presets import SAME_FUNCTION
from verification.fitting.regression import Fit
from verification.molecules.systems import labelled
from verification.render.level_map import draw_map
from verification.render.style import BLUE, COLOURS, DIVERGING, line, panels


def draw_ranking(findings: Findings) -> Figure:
    """Each potential's miss, matched and fitted."""
    system, cells = findings.molecule.system, {each.name: each.cells() for each in findings.table().columns}
    figure, (ax,) = panels(1, 1, 1.2 + 0.22 * len(findings.outcomes))
    for name, label, face in (("matched_rms", "matched to De, re and ωe", "none"), ("rms", "fitted", BLUE)):
        values = np.array(cells[system.fine_column(name)], dtype=float)
        ax.plot(values, cells["potential"], "o", color=BLUE, markerfacecolor=face, label=label)
    ax.set(xscale="log", xlabel=labelled("root-mean-square miss", system.fine), ylim=(len(values) - 0.3, -0.7))
    ax.grid(axis="y", color="#e5e5e5")
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def _radii(fit: Fit) -> Floats:
    """A curve's own range; or where the levels' wavefunctions are, and some way beyond."""
    data = fit.trial.data
    if not isinstance(data, MeasuredLevels):
        return np.linspace(data.r.min(), data.r.max(), 600)
    r = np.geomspace(1e-3, 1e4, 4000)
    allowed = r[
        _as_fitted(fit, r) <= min(data.value[fit.kept].max(), _as_fitted(fit, r[-1:])[0] - np.ptp(data.value) / 200)
    ]
    return np.linspace(0.8 * allowed.min(), 1.2 * allowed.max(), 600) if len(allowed) else r


def _as_fitted(fit: Fit, r: Floats) -> Floats:
    """V from the data's own zero."""
    return np.asarray(fit.trial.problem.well(r) - fit.trial.data.origin(fit.trial.problem) + fit.zero)


def draw_curves(findings: Findings) -> Figure:
    """The best potentials, and how far each lies from the curve or from the best of all."""
    system, best, data = findings.molecule.system, findings.fit, findings.fit.trial.data
    twins = {name: names[0] for names in SAME_FUNCTION for name in names}
    distinct = {twins.get(each.name, each.name): each for each in reversed(findings.outcomes)}
    fits = [(each.name, each.fit) for each in findings.outcomes if each in distinct.values() and each.fit][
        : len(COLOURS)
    ]
    compares = len(fits) > 1 or not isinstance(data, MeasuredLevels)
    figure, axes = panels(1, 1 + compares, 3.8)
    r, values = _radii(best), data.value[best.kept]
    for k, (name, fit) in enumerate(fits):
        axes[0].plot(r, _as_fitted(fit, r), **line(k), label=name)
        if not isinstance(data, MeasuredLevels):
            axes[1].plot(data.r, -fit.residual / system.fine_size, marker=".", markersize=3, **line(k))
        elif k:
            inside = _as_fitted(best, r) <= values.max()
            axes[1].plot(r[inside], (_as_fitted(fit, r) - _as_fitted(best, r))[inside] / system.fine_size, **line(k))
    if isinstance(data, MeasuredLevels):
        axes[0].axhline(values.max(), color="grey", linewidth=0.7, label="the highest level")
    else:
        axes[0].plot(data.r, data.value, "k.", markersize=3, label="the curve")
    bottom = max(np.nanmin(_as_fitted(best, r)), values.min() - 2 * np.ptp(values))
    axes[0].set(ylim=(bottom - 0.05 * (values.max() - bottom), values.max() + 0.3 * (values.max() - bottom)))
    axes[0].set(xlabel=labelled("r", system.length), ylabel=labelled("V", system.energy))
    figure.legend(loc="outside upper center", ncols=7)
    if compares:
        against = fits[0][0] if isinstance(data, MeasuredLevels) else "the curve"
        axes[1].axhline(0, color="grey", linewidth=0.7)
        axes[1].set(xlabel=labelled("r", system.length), ylabel=labelled(f"V minus {against}", system.fine))
    return figure


def draw_residuals(findings: Findings) -> Figure:
    """Over the plane of ℓ and n. A cross marks a level that is left out, and a ring one that the well does not bind."""
    system, fit, data = findings.molecule.system, findings.fit, findings.fit.trial.data
    assert isinstance(data, MeasuredLevels)
    figure, (ax,) = panels(1, 1, 4.2)
    values, none = fit.residual[fit.kept] / system.fine_size, np.zeros(fit.kept.sum(), bool)
    cells = SimpleNamespace(n=data.n[fit.kept], ell=data.ell[fit.kept], lost=none, spurious=none)
    top = float(np.abs(values).max()) or 1.0
    colours = draw_map(ax, cells, values, {"cmap": DIVERGING, "norm": Normalize(-top, top)})
    ax.set_facecolor("#d9d9d9")  # so that a small residual, which is white, differs from no level
    figure.colorbar(colours, ax=ax, label=labelled("observed minus calculated", system.fine))
    for rows, marker, label in (
        (~fit.kept, "x", "left out"),
        (fit.trial.prediction.unbound & fit.kept, "o", "unbound"),
    ):
        if rows.any():
            ax.plot(
                data.ell[rows],
                data.n[rows],
                f"k{marker}",
                markerfacecolor="none",
                markersize=5,
                label=label,
                clip_on=False,
            )
    if ax.lines:
        figure.legend(loc="outside upper center", ncols=2)
    return figure
