"""Figures of a molecule's levels."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from numerical.types import Floats
from verification.accuracy.causes import ErrorSplit
from verification.accuracy.level_errors import TRANSITIONS, LevelComparison
from verification.accuracy.thermo_errors import ThermoErrors
from verification.molecules.systems import labelled
from verification.referee.examination import Examination
from verification.render.level_map import draw_map, marks
from verification.render.style import BLUE, DASHES, GREEN, VERMILION, colour_scale, panels

UNKNOWN = "#d9d9d9"


def potentials(analysis: Examination) -> Figure:
    """Each ladder in the potential that it belongs to."""
    well, levels = analysis.problem.well, analysis.levels
    stand_ins, system, r = analysis.form.stand_ins(), analysis.system, np.geomspace(1e-4, 1e4, 8000)
    stand_in = stand_ins and stand_ins.potential
    with np.errstate(all="ignore"):
        exact = well(r)
        represented = stand_in(r) if stand_in else exact
    bottom, top, r_range = _window(analysis, r, exact, represented)
    shown = (r > r_range[0] / 2) & (r < 2 * r_range[1])
    r, exact, represented = (
        r[shown],
        *(np.clip(each[shown], 2 * bottom - top, 2 * top - bottom) for each in (exact, represented)),
    )
    figure, axes = panels(1, 2, 3.8, sharex=True, sharey=True)
    sides = (("solver", exact, levels.exact, BLUE), ("closed form", represented, levels.closed, VERMILION))
    for ax, (name, values, energies, colour) in zip(axes, sides, strict=True):
        ladder = energies[(levels.ell == 0) & ~np.isnan(energies)]
        turning = np.array([r[values <= max(energy, np.nanmin(values))][[0, -1]] for energy in ladder]).reshape(-1, 2)
        ax.hlines(ladder, *turning.T, color=colour, linewidth=40 / max(len(ladder), 40), alpha=0.7)
        ax.plot(r, exact, color=BLUE, label="exact potential")
        if stand_in:
            ax.plot(r, represented, "--", color=VERMILION, label="as the closed form represents it")
        if not analysis.whole.is_model:
            ax.plot(r, analysis.whole.potential.function(r), "-.", color=GREEN, label="tabulated curve")
        if well.limit < top:
            ax.axhline(well.limit, color="0.4", linestyle=":", linewidth=1, label="dissociation limit")
        ax.set(title=f"{name}: {len(ladder)} levels at ℓ = 0", xlabel=labelled("r", system.length))
    axes[0].set(ylabel=labelled("energy", system.energy), ylim=(bottom, top), xlim=r_range)
    axes[1].legend(loc="lower right")
    return figure


def _window(analysis: Examination, r: Floats, exact: Floats, represented: Floats) -> tuple[float, float, list[float]]:
    """The energies and the radii between which the levels lie, with a margin."""
    well, energies = analysis.problem.well, analysis.exact.energy
    edge = well.limit if analysis.problem.max_energy is None else energies.max()
    bottom = well.minimum.energy if well.minimum else max(np.nanmin(exact), edge - 1.3 * (edge - energies.min()))
    span = max(edge - bottom, 1e-3 * abs(bottom))
    top = edge + np.clip(1.05 * (represented[-1] - bottom) / span - 1, 0.15, 0.6 if edge == well.limit else 0.15) * span
    inside = r[exact < top][0], r[exact <= max(edge - 0.005 * span, np.nanmin(exact))][-1]
    return float(bottom), float(top), [0.8 * inside[0], 1.1 * inside[1]]


def error_map(analysis: Examination) -> Figure:
    """The error of every level, with the absolute tolerances' staircases."""
    levels = analysis.levels
    figure, (ax,) = panels(1, 1, 4.6)
    figure.colorbar(
        draw_map(ax, levels, levels.error, colour_scale(levels.error, 3)),
        ax=ax,
        label=labelled("closed form − exact", analysis.system.fine),
    )
    limits = ax.get_xlim(), ax.get_ylim()
    handles: list[Any] = marks(levels)
    absolute = [each for each in analysis.level_domains if not each.tolerance.relative]
    for domain, dashes in zip(absolute or analysis.level_domains, DASHES, strict=False):
        stairs = np.append(domain.staircase[: domain.ell_max + 1], -1) + 0.5
        handles += ax.plot(
            np.arange(len(stairs)) - 0.5,
            stairs,
            drawstyle="steps-post",
            color="black",
            linestyle=dashes,
            linewidth=1.4,
            path_effects=[withStroke(linewidth=3, foreground="white")],
            label=f"within {domain.tolerance}" + ("" if domain.count else " (none)"),
        )
    ax.set(xlim=limits[0], ylim=limits[1])
    ax.legend(handles=handles, loc="upper right", frameon=True, edgecolor="none", handlelength=3)
    return figure


def _pair(levels: LevelComparison, maps: dict[str, Floats], label: str, extra: list[Patch]) -> Figure:
    figure, axes = panels(1, 2, 3.8, sharey=True)
    scale = colour_scale(np.concatenate(list(maps.values())), 3)
    for ax, (name, values) in zip(axes, maps.items(), strict=True):
        image = draw_map(ax, levels, values, scale, UNKNOWN if extra else "none")
        ax.set_title(name)
    axes[1].set_ylabel("")
    if handles := marks(levels) + extra:
        figure.legend(handles=handles, loc="outside lower center", ncols=3)
    figure.colorbar(image, ax=list(axes), label=label)
    return figure


def transitions(analysis: Examination) -> Figure:
    """The error of the steps between neighbouring levels."""
    maps = {f"{kind} transitions": analysis.levels.transition_error(kind) for kind in TRANSITIONS}
    return _pair(analysis.levels, maps, labelled("closed form − exact", analysis.system.fine), [])


def split(analysis: Examination, parts: ErrorSplit, replaced: str) -> Figure:
    """The part of each approximation."""
    maps = {f"from approximating {replaced}": parts.potential, "from approximating 1/r²": parts.centrifugal}
    unsplit = (analysis.levels.shared & np.isnan(parts.potential)).any()
    return _pair(
        analysis.levels,
        maps,
        labelled("part of the error", analysis.system.fine),
        [Patch(color=UNKNOWN, label="no split")] if unsplit else [],
    )


def error_shares(sums: ThermoErrors) -> Figure:
    """Which levels carry the error in q, with the edge of the closed form's ladder."""
    levels, share = sums.levels, sums.error_shares.share
    figure, (ax,) = panels(1, 1, 3.8)
    image = draw_map(ax, levels, share, colour_scale(share, 3))
    edge = np.bincount(levels.ell[~levels.lost], minlength=levels.ell.max() + 2) - 0.5
    ax.plot(
        np.arange(len(edge)) - 0.5,
        edge,
        "k",
        drawstyle="steps-post",
        linewidth=1,
        label="the closed form's last levels",
    )
    ax.legend(loc="upper right")
    figure.colorbar(image, ax=ax, label=f"part of the error in q at {sums.error_shares.T:g} K (% of q)")
    return figure
