"""The levels and the sums of a `WaveEquation` against the parameter."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from numerical.types import Floats
from verification.molecules.systems import UnitSystem, labelled
from verification.render.axes import label, legend, panels
from verification.render.document import Table
from verification.render.headings import heading
from verification.render.style import DASHES, dot, line
from verification.spectra.lookup import spread


def _numbers(table: Table, *names: str) -> Floats:
    """The parameter and the named columns, exact ones first, with the rows in the order of the parameter."""
    columns = {each.name.removeprefix("exact_"): each for each in table.columns[1:]} | {
        each.name: each for each in table.columns[1:]
    }
    rows = np.array([table.columns[0].cells(), *(columns[name].cells() for name in names)], dtype=np.float64)
    return np.asarray(rows[:, np.argsort(rows[0], kind="stable")])


def _parameter(name: str, unit: str) -> str:
    return labelled(" ".join(heading(name)[0]), unit)


def draw_sums(table: Table, parameter: tuple[str, str], system: UnitSystem, ax: Axes) -> None:
    """A panel for each of Z, U and C, with a line for each of some temperatures."""
    values, T, *functions = _numbers(table, system.temperature_column, "Z", system.energy_column("U"), "C_per_k")
    frame, axes = panels(ax, 3, 1, "x")
    every = np.unique(T[np.isfinite(T)])
    for panel, function, name in zip(axes, functions, ("$Z$", labelled("$U$", system.energy), "$C/k$"), strict=True):
        for k, each in enumerate(every[spread(np.arange(len(every)), len(DASHES))]):
            words = system.temperature(each).replace("kT", "$kT$")
            panel.plot(values[each == T], function[each == T], marker="o", markersize=dot(), label=words, **line(k))
        label(panel, y=name)
    if np.isfinite(functions[0]).any():
        axes[0].set_yscale("log")
    label(axes[2], _parameter(*parameter))
    legend(frame, axes)


def draw_levels(
    table: Table, parameter: tuple[str, str], system: UnitSystem, followed: Sequence[tuple[int, int]], ax: Axes
) -> None:
    """Marks for each of the lowest levels, joined by a line unless a label has two at one value."""
    values, ns, ells, energy = _numbers(table, "n", "l", system.energy_column("exact"))
    for k, (n, ell) in enumerate(followed[: len(DASHES)]):
        rows = (ns == n) & (ells == ell) & np.isfinite(energy)
        style: dict[str, Any] = line(k) | ({} if np.diff(values[rows]).all() else {"linestyle": ""})
        ax.plot(values[rows], energy[rows], marker="o", markersize=dot(), label=f"$n$ = {n}, ℓ = {ell}", **style)
    label(ax, _parameter(*parameter), labelled("exact energy", system.energy))
    legend(ax)
