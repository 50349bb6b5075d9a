"""The error against the parameter."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from numerical.types import Floats
from verification.accuracy.sweep.points import SweepPoint
from verification.commands.sweep.tables import SweepTables
from verification.molecules.systems import labelled
from verification.render.axes import label, legend, panels, signed_log
from verification.render.headings import heading
from verification.render.style import DASHES, GREY, colour, dot, guide, line
from verification.spectra.lookup import keys, pick, spread

#: Values that span more than this factor get a logarithmic axis.
_WIDE = 100
#: A line that stays under this part of the highest would be lost on a linear scale.
_FAINT = 0.05
#: In percent. The solver's default tolerance allows such an error in a sum at a few hundred kelvin.
_NOISE_IN_SUMS = 1e-6
#: With more values than this, a mark at each would hide the dashes.
_MOST_MARKED = 12


def level_errors(found: SweepTables, ax: Axes) -> None:
    """A line for each of the lowest levels, and a mark where the exact one ceases."""
    study, points = found.study, _rising(found)
    shown = study.followed[: len(DASHES)]
    wanted, errors = keys(*np.array(shown).T), np.full((len(points), len(shown)), np.nan)
    for row, point in zip(errors, points, strict=True):
        if (levels := point.levels) is not None:
            row[:] = pick(levels.error, keys(levels.n, levels.ell), wanted)
    solved = (np.nanmax(each.levels.solver_error, initial=0.0) for each in points if each.levels)
    noise = 10 * max(solved, default=0.0) / found.system.fine_size
    _lines(ax, points, errors.T, [f"$n$ = {n}, ℓ = {ell}" for n, ell in shown], noise)
    mark: dict[str, Any] = {"marker": "^", "linestyle": "", "markersize": dot(0.8)}
    ceasing = [each for each in study.critical if (each.n, each.ell) in shown and "exact" in each.edges]
    for each in ceasing:
        value, ink = study.boundaries[each.edges["exact"]].value, colour(shown.index((each.n, each.ell)))
        ax.plot(value, 0, color=ink, transform=ax.get_xaxis_transform(), clip_on=False, **mark)
    label(ax, _parameter(found), labelled("closed form − exact", found.system.fine))
    legend(ax, more=[Line2D([], [], color=GREY, label="ceases", **mark)] if ceasing else [])


def sum_errors(found: SweepTables, ax: Axes) -> None:
    """A panel for the partition sum and one for the heat capacity, with a line for each of some temperatures."""
    assert found.T is not None
    frame, axes = panels(ax, 2, 1, "x")
    points, shown = _rising(found), spread(np.arange(len(found.T)), len(DASHES))
    errors = np.array([each.sums.percent if each.sums else np.full((2, len(found.T)), np.nan) for each in points])
    names = [found.system.temperature(T).replace("kT", "$kT$") for T in found.T[shown]]
    for k, (panel, symbol) in enumerate(zip(axes, found.symbols, strict=True)):
        _lines(panel, points, errors[:, k, shown].T, names, _NOISE_IN_SUMS)
        label(panel, y=f"error in {heading(symbol)[0][0]} (%)")
    label(axes[1], _parameter(found))
    legend(frame, axes)


def _rising(found: SweepTables) -> list[SweepPoint]:
    return sorted(found.study.points, key=lambda point: point.value)


def _parameter(found: SweepTables) -> str:
    return labelled(" ".join(heading(found.name)[0]), found.unit)


def _lines(ax: Axes, points: Sequence[SweepPoint], errors: Floats, names: Sequence[str], noise: float) -> None:
    """A line for each row of `errors`, on scales that suit their range. An error within the `noise` shows as zero."""
    values = np.array([each.value for each in points])
    ax.axhline(0, **guide())
    for k, (row, name) in enumerate(zip(errors, names, strict=True)):
        marker = "o" if np.isfinite(row).sum() <= _MOST_MARKED else ""
        ax.plot(values, row, marker=marker, markersize=dot(), label=name, **line(k))
    ax.update_datalim([(values[0], -noise), (values[-1], noise)])  # it also takes in the values without a level
    sizes = np.abs(errors)
    if values[-1] > _WIDE * values[0] > 0:
        ax.set_xscale("log")
    else:
        sizes = np.fmax.reduce(sizes, axis=1)
    sizes = sizes[sizes > noise]
    if len(sizes) and sizes.min() < _FAINT * sizes.max():
        signed_log(ax, 10.0 ** np.floor(np.log10(sizes.min())))
