"""The error in each level of a `WaveEquation`."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from verification.accuracy.wave_errors import WaveErrors
from verification.molecules.systems import UnitSystem, labelled
from verification.render.axes import label, legend
from verification.render.style import DASHES, colour, guide


def draw_errors(errors: WaveErrors, system: UnitSystem, ax: Axes) -> None:
    """Against the exact energy, so that two branches stand apart. Each of the lowest |ℓ| has its own marks."""
    ax.axhline(0, **guide())
    ells = sorted(np.unique(errors.ell[errors.shared]).tolist(), key=abs)[: len(DASHES)]
    for k, ell in enumerate(sorted(ells)):
        rows = errors.shared & (errors.ell == ell)
        mark: dict[str, Any] = {"marker": "os^vD<>"[k % 7], "color": colour(k), "fillstyle": "none", "linestyle": ""}
        ax.plot(errors.exact[rows], errors.error[rows] / system.fine_size, label=f"ℓ = {ell}", **mark)
    label(ax, labelled("exact energy", system.energy), labelled("closed form − exact", system.fine))
    legend(ax)
