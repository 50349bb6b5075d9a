"""The fitted curves, and the map of the residuals."""

from types import SimpleNamespace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize

from numerical.types import Floats
from verification.commands.fit.presentation import Findings
from verification.fitting.data import MeasuredLevels
from verification.fitting.presets import SAME_FUNCTION
from verification.fitting.regression import Fit
from verification.molecules.systems import labelled
from verification.render.axes import colour_bar, label, legend, literal, panels
from verification.render.level_map import UNKNOWN, draw_map, name_quantum_numbers
from verification.render.style import DASHES, DIVERGING, GREY, colour, dot, guide, ink, line, rings


def draw_ranking(findings: Findings, ax: Axes) -> None:
    """Each potential's miss, matched and fitted."""
    system, cells = findings.molecule.system, {each.name: each.cells() for each in findings.table().columns}
    for name, words, fill in (
        ("matched_rms", r"matched to $D_e$, $r_e$, $\omega_e$", "none"),
        ("rms", "fitted", "full"),
    ):
        values = np.array(cells[system.fine_column(name)], dtype=float)
        ax.plot(
            values, np.array(cells["potential"]), "o", color=colour(0), markersize=dot(0.7), fillstyle=fill, label=words
        )
    ax.set(xscale="log", ylim=(len(values) - 0.3, -0.7))
    ax.grid(axis="y", color=GREY, alpha=0.25)
    row_height = 72 * ax.bbox.height / ax.figure.dpi / len(values)
    ax.tick_params(axis="y", labelsize=min(float(ax.get_yticklabels()[0].get_fontsize()), row_height))
    label(ax, labelled("root-mean-square miss", system.fine))
    legend(ax)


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


def draw_curves(findings: Findings, ax: Axes) -> None:
    """The best potentials, and how far each lies from the curve or from the best of all."""
    system, best, data = findings.molecule.system, findings.fit, findings.fit.trial.data
    twins = {name: names[0] for names in SAME_FUNCTION for name in names}
    distinct = {twins.get(each.name, each.name): each for each in reversed(findings.outcomes)}
    fits = [(each.name, each.fit) for each in findings.outcomes if each in distinct.values() and each.fit][
        : len(DASHES)
    ]
    compares = len(fits) > 1 or not isinstance(data, MeasuredLevels)
    frame, axes = panels(ax, 1 + compares, 1, "x")
    r, values = _radii(best), data.value[best.kept]
    for k, (name, fit) in enumerate(fits):
        axes[0].plot(r, _as_fitted(fit, r), **line(k), label=literal(name))
        if not isinstance(data, MeasuredLevels):
            axes[1].plot(data.r, -fit.residual / system.fine_size, marker=".", markersize=dot(), **line(k))
        elif k:
            inside = _as_fitted(best, r) <= values.max()
            axes[1].plot(r[inside], (_as_fitted(fit, r) - _as_fitted(best, r))[inside] / system.fine_size, **line(k))
    if isinstance(data, MeasuredLevels):
        axes[0].axhline(values.max(), label="the highest level", **guide())
    else:
        axes[0].plot(data.r, data.value, ".", color=ink(), markersize=dot(), label="the curve")
    bottom = max(np.nanmin(_as_fitted(best, r)), values.min() - 2 * np.ptp(values))
    axes[0].set(ylim=(bottom - 0.05 * (values.max() - bottom), values.max() + 0.3 * (values.max() - bottom)))
    label(ax, y=labelled("$V$", system.energy))
    if compares:
        axes[1].axhline(0, **guide())
        against = "the best" if isinstance(data, MeasuredLevels) else "the curve"
        label(axes[1], y=labelled(f"$V$ minus {against}", system.fine))
    label(axes[-1], labelled("$r$", system.length))
    legend(frame, axes)


def draw_residuals(findings: Findings, ax: Axes) -> None:
    """Over the plane of ℓ and n. A cross marks a level that is left out, and a ring one that the well does not bind."""
    system, fit, data = findings.molecule.system, findings.fit, findings.fit.trial.data
    assert isinstance(data, MeasuredLevels)
    values, none = fit.residual[fit.kept] / system.fine_size, np.zeros(fit.kept.sum(), bool)
    cells = SimpleNamespace(n=data.n[fit.kept], ell=data.ell[fit.kept], lost=none, spurious=none)
    top = float(np.abs(values).max()) or 1.0
    colours = draw_map(ax, cells, values, {"cmap": DIVERGING, "norm": Normalize(-top, top)})
    ax.set_facecolor(UNKNOWN)  # so that a small residual, which is white, differs from no level
    for rows, marker, words in (
        (~fit.kept, "x", "left out"),
        (fit.trial.prediction.unbound & fit.kept, "o", "unbound"),
    ):
        if rows.any():
            ax.plot(data.ell[rows], data.n[rows], label=words, clip_on=False, **rings(marker))
    name_quantum_numbers(ax)
    colour_bar(ax, colours, labelled("observed − calculated", system.fine))
    legend(ax)
