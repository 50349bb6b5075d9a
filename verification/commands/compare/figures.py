"""The approximations side by side."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from verification.accuracy.ranking import Ranking
from verification.molecules.systems import labelled
from verification.render.axes import colour_bar, label, legend, literal, panels, whole_numbers
from verification.render.level_map import draw_map, marks
from verification.render.style import dot, line

#: More powers of ten than this cannot be told apart by colour.
_DECADES = 8
_COLUMNS = 3


def error_maps(ranking: Ranking, ax: Axes) -> None:
    """The size of every level's error, in a panel for each approximation."""
    maps = ranking.comparisons
    columns = 2 if len(maps) == 4 else min(len(maps), _COLUMNS)
    frame, axes = panels(ax, math.ceil(len(maps) / columns), columns, "xy")
    top = max(_floor(ranking) * 10, *(float(np.nanmax(np.abs(each.error))) for each in maps.values()))
    scale = LogNorm(max(top / 10**_DECADES, _floor(ranking)), top)
    for k, (panel, score, levels) in enumerate(zip(axes, ranking.scores, maps.values(), strict=False)):
        colours = draw_map(panel, levels, np.maximum(np.abs(levels.error), scale.vmin or 0), {"norm": scale})
        is_lowest = k + columns >= len(maps)
        panel.tick_params(labelbottom=is_lowest)
        label(panel, "ℓ" if is_lowest else "", "" if k % columns else "$n$", literal(score.label))
    for panel in axes[len(maps) :]:
        panel.remove()
    # The axes leave out a tail of spurious levels that is longer than the exact ladder itself.
    ends = [
        min(max(getattr(each, name).max() for each in maps.values()), 2 * getattr(ranking.exact, name).max() + 1) + 0.5
        for name in ("ell", "n")
    ]
    ax.set(xlim=(-0.5, ends[0]), ylim=(-0.5, ends[1]))
    colour_bar(frame, colours, labelled("size of the error", ranking.system.fine), extend="min")
    legend(frame, axes[: len(maps)], marks(colours, *maps.values()))


def against_terms(ranking: Ranking, ax: Axes) -> None:
    """Two measures of each series' error at each length, beside those of the other approximations."""
    frame, axes = panels(ax, 1, 2, "xy")
    measures = {"largest_error_lower_half": "worst of lower half", "median_error": "median"}
    for panel, (measure, title) in zip(axes, measures.items(), strict=True):
        for k, score in enumerate(ranking.scores):
            own = [each for each in ranking.by_terms if each.approximation == score.approximation] or [score]
            errors = np.maximum(np.array([getattr(each, measure) for each in own], dtype=np.float64), _floor(ranking))
            name = literal(score.approximation)
            if score.terms:
                panel.plot(np.array([each.terms for each in own]), errors, marker="o", ms=dot(), label=name, **line(k))
            elif np.isfinite(errors[0]):
                panel.axhline(errors[0], label=name, **line(k))
        label(panel, "number of terms", title=title)
    ax.set_yscale("log")
    whole_numbers(ax.xaxis)
    label(ax, y=labelled("size of the error", ranking.system.fine))
    legend(frame, axes)


def _floor(ranking: Ranking) -> float:
    """The solver's typical error, below which a difference says nothing."""
    return max(float(np.median(ranking.exact.error)) / ranking.system.fine_size, 1e-300)
