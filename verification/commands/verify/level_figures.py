"""Figures of a molecule's levels."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from numerical.types import Floats
from verification.accuracy.causes import ErrorSplit
from verification.accuracy.level_errors import TRANSITIONS, LevelComparison
from verification.accuracy.thermo_errors import ThermoErrors
from verification.molecules.systems import labelled
from verification.referee.examination import Examination
from verification.render.axes import colour_bar, label, legend, panels
from verification.render.level_map import UNKNOWN, draw_map, marks, name_quantum_numbers
from verification.render.phrases import counted
from verification.render.style import DASHES, colour, colour_scale, ground, guide, ink, line, thickness


def potentials(analysis: Examination, ax: Axes) -> None:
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
    frame, axes = panels(ax, 1, 2, "xy")
    sides = (("solver", exact, levels.exact), ("closed form", represented, levels.closed))
    for k, (panel, (name, values, energies)) in enumerate(zip(axes, sides, strict=True)):
        ladder = energies[(levels.ell == 0) & ~np.isnan(energies)]
        turning = np.array([r[values <= max(energy, np.nanmin(values))][[0, -1]] for energy in ladder]).reshape(-1, 2)
        width, count = thickness(15 / max(len(ladder), 30)), counted(len(ladder), "level")
        panel.hlines(ladder, *turning.T, color=colour(k), linewidth=width, alpha=0.7)
        panel.plot(r, exact, label="exact potential", **line(0))
        if stand_in:
            panel.plot(r, represented, label="its stand-in", **line(1))
        if not analysis.whole.is_model:
            panel.plot(r, analysis.whole.potential.function(r), label="tabulated curve", **line(2))
        if well.limit < top:
            panel.axhline(well.limit, label="dissociation limit", **guide(":"))
        label(panel, labelled("$r$", system.length), title=name)
        panel.text(0.95, 0.04, count, ha="right", transform=panel.transAxes)
    ax.set(ylim=(bottom, top), xlim=r_range)
    label(ax, y=labelled("energy", system.energy))
    legend(frame, axes)


def _window(analysis: Examination, r: Floats, exact: Floats, represented: Floats) -> tuple[float, float, list[float]]:
    """The energies and the radii between which the levels lie, with a margin."""
    well, energies = analysis.problem.well, analysis.exact.energy
    edge = well.limit if analysis.problem.max_energy is None else energies.max()
    bottom = well.minimum.energy if well.minimum else max(np.nanmin(exact), edge - 1.3 * (edge - energies.min()))
    span = max(edge - bottom, 1e-3 * abs(bottom))
    top = edge + np.clip(1.05 * (represented[-1] - bottom) / span - 1, 0.15, 0.6 if edge == well.limit else 0.15) * span
    inside = r[exact < top][0], r[exact <= max(edge - 0.005 * span, np.nanmin(exact))][-1]
    return float(bottom), float(top), [0.8 * inside[0], 1.1 * inside[1]]


def error_map(analysis: Examination, ax: Axes) -> None:
    """The error of every level, with the absolute tolerances' staircases."""
    levels = analysis.levels
    colours = draw_map(ax, levels, levels.error, colour_scale(levels.error, 3))
    absolute = [each for each in analysis.level_domains if not each.tolerance.relative]
    for domain, dashes in zip(absolute or analysis.level_domains, DASHES, strict=False):
        name = f"within {domain.tolerance}" + ("" if domain.count else " (none)")
        _staircase(ax, np.append(domain.staircase[: domain.ell_max + 1], -1) + 0.5, linestyle=dashes, label=name)
    name_quantum_numbers(ax)
    colour_bar(ax, colours, labelled("closed form − exact", analysis.system.fine))
    legend(ax, more=marks(colours, levels))


def overlaps(levels: LevelComparison, infidelity: Floats, ax: Axes) -> None:
    """The infidelity of every level."""
    colours = draw_map(ax, levels, infidelity, colour_scale(infidelity, 3), UNKNOWN)
    name_quantum_numbers(ax)
    colour_bar(ax, colours, "1 − overlap²")
    legend(ax, more=marks(colours, levels))


def _staircase(ax: Axes, heights: Floats, **style: Any) -> None:
    """A line along the top of some cells of a map, with an edge that shows it on any colour."""
    edge = [withStroke(linewidth=thickness(1.6), foreground=ground())]
    style |= {"color": ink(), "linewidth": thickness(0.8), "path_effects": edge, "drawstyle": "steps-post"}
    ax.plot(np.arange(len(heights)) - 0.5, heights, scalex=False, scaley=False, **style)
    ax.set_autoscale_on(False)


def _pair(ax: Axes, levels: LevelComparison, maps: dict[str, Floats], name: str, extra: list[Patch]) -> None:
    frame, axes = panels(ax, 1, 2, "xy")
    scale = colour_scale(np.concatenate(list(maps.values())), 3)
    for panel, (title, values) in zip(axes, maps.items(), strict=True):
        colours = draw_map(panel, levels, values, scale, UNKNOWN if extra else "none")
        label(panel, "ℓ", title=title)
    label(ax, y="$n$")
    colour_bar(frame, colours, name)
    legend(frame, axes, marks(colours, levels) + extra)


def transitions(analysis: Examination, ax: Axes) -> None:
    """The error of the steps between neighbouring levels."""
    maps = {kind: analysis.levels.transition_error(kind) for kind in TRANSITIONS}
    _pair(ax, analysis.levels, maps, labelled("error of the transition", analysis.system.fine), [])


def split(analysis: Examination, parts: ErrorSplit, replaced: str, ax: Axes) -> None:
    """The part of each approximation."""
    maps = {f"from {replaced}": parts.potential, "from 1/r²": parts.centrifugal}
    unsplit = (analysis.levels.shared & np.isnan(parts.potential)).any()
    extra = [Patch(color=UNKNOWN, label="no split")] if unsplit else []
    _pair(ax, analysis.levels, maps, labelled("part of the error", analysis.system.fine), extra)


def error_shares(sums: ThermoErrors, ax: Axes) -> None:
    """Which levels carry the error in q, with the edge of the closed form's ladder."""
    levels, share = sums.levels, sums.error_shares.share
    colours = draw_map(ax, levels, share, colour_scale(share, 3))
    edge = np.bincount(levels.ell[~levels.lost], minlength=levels.ell.max() + 2) - 0.5
    _staircase(ax, np.asarray(edge), label="the closed form's last levels")
    name_quantum_numbers(ax)
    colour_bar(ax, colours, f"error in $q$ at {sums.error_shares.T:g} K (%)")
    legend(ax)
