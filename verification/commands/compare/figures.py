"""The approximations side by side."""

import math

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from verification.accuracy.ranking import Ranking
from verification.molecules.systems import labelled
from verification.render.level_map import draw_map, marks
from verification.render.phrases import counted
from verification.render.style import COLOURS, line, literal, panels

#: More powers of ten than this cannot be told apart by colour.
_DECADES = 8
_COLUMNS = 3


def error_maps(ranking: Ranking) -> Figure:
    """The size of every level's error, in a panel for each approximation."""
    maps = ranking.comparisons
    columns = 2 if len(maps) == 4 else min(len(maps), _COLUMNS)
    rows = math.ceil(len(maps) / columns)
    figure, axes = panels(rows, columns, 0.9 + 2.6 * rows)
    top = max(_floor(ranking) * 10, *(float(np.nanmax(np.abs(each.error))) for each in maps.values()))
    scale = LogNorm(max(top / 10**_DECADES, _floor(ranking)), top)
    # The axes leave out a tail of spurious levels that is longer than the exact ladder itself.
    ends = [
        min(max(getattr(each, name).max() for each in maps.values()), 2 * getattr(ranking.exact, name).max() + 1) + 0.5
        for name in ("ell", "n")
    ]
    for ax, score, levels in zip(axes, ranking.scores, maps.values(), strict=False):
        image = draw_map(
            ax, levels, np.maximum(np.abs(levels.error), scale.vmin or 0), {"cmap": "magma_r", "norm": scale}
        )
        title = score.approximation + (f", {counted(score.terms, 'term')}" if score.terms else "")
        ax.set(title=literal(title), xlim=(-0.5, ends[0]), ylim=(-0.5, ends[1]), xlabel="", ylabel="")
        if missing := marks(levels):
            ax.legend(handles=missing, loc="upper right", handlelength=1, fontsize=7.5)
    for ax in axes[len(maps) :]:
        ax.set_axis_off()
    figure.supxlabel("rotational quantum number ℓ", fontsize=10)
    figure.supylabel("vibrational quantum number n", fontsize=10)
    figure.colorbar(image, ax=list(axes), label=labelled("size of the error", ranking.system.fine), extend="min")
    return figure


def against_terms(ranking: Ranking) -> Figure:
    """Two measures of each series' error at each length, beside those of the other approximations."""
    figure, axes = panels(1, 2, 3.9, sharey=True)
    measures = {"largest_error_lower_half": f"largest error {ranking.half[1]}", "median_error": "median error"}
    for ax, (measure, title) in zip(axes, measures.items(), strict=True):
        for k, score in enumerate(ranking.scores):
            own = [each for each in ranking.by_terms if each.approximation == score.approximation] or [score]
            errors = np.maximum(np.array([getattr(each, measure) for each in own], dtype=np.float64), _floor(ranking))
            # Past the end of the palette, colours are paired with other dashes.
            style = line(k) | {"linestyle": line(k + k // len(COLOURS))["linestyle"]}
            if score.terms:
                ax.plot([each.terms for each in own], errors, marker="o", label=literal(score.approximation), **style)
            elif np.isfinite(errors[0]):
                ax.axhline(errors[0], label=literal(score.approximation), **style)
        ax.set(title=title, xlabel="number of terms", yscale="log")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes[0].set_ylabel(labelled("size of the error", ranking.system.fine))
    figure.legend(*axes[1].get_legend_handles_labels(), loc="outside lower center", ncols=4, handlelength=3)
    return figure


def _floor(ranking: Ranking) -> float:
    """The solver's typical error, below which a difference says nothing."""
    return max(float(np.median(ranking.exact.error)) / ranking.system.fine_size, 1e-300)
