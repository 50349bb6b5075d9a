"""A colour for each level, over the plane of ℓ and n."""

from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from numerical.types import Bools, Floats, Ints
from verification.render.style import GREEN

_LOST, _SPURIOUS = "#9a9a9a", GREEN


class TwoLadders(Protocol):
    """The levels of either ladder, and which of them only the exact one has, or only the closed form."""

    @property
    def n(self) -> Ints: ...
    @property
    def ell(self) -> Ints: ...
    @property
    def lost(self) -> Bools: ...
    @property
    def spurious(self) -> Bools: ...


def draw_map(
    ax: Axes, levels: TwoLadders, values: Floats, scale: dict[str, Any], unknown: str = "none"
) -> ScalarMappable:
    """A level without a value is marked as lost or as spurious, or else has the colour `unknown`."""
    colours = ScalarMappable(**scale)
    cells = np.zeros((levels.n.max() + 1, levels.ell.max() + 1, 4))  # one image draws far quicker than a layer each
    cells[levels.n, levels.ell] = colours.to_rgba(np.nan_to_num(values))
    for mask, colour in ((True, unknown), (levels.lost, _LOST), (levels.spurious, _SPURIOUS)):
        blank = mask & np.isnan(values)
        cells[levels.n[blank], levels.ell[blank]] = to_rgba(colour)
    ax.imshow(np.round(255 * cells).astype(np.uint8), origin="lower", aspect="auto", interpolation="nearest")
    ax.set(xlabel="rotational quantum number ℓ", ylabel="vibrational quantum number n")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
    return colours


def marks(levels: TwoLadders) -> list[Patch]:
    """For a legend: the kinds of missing level that there are, with their numbers."""
    kinds = ((levels.lost, _LOST, "lost by the closed form"), (levels.spurious, _SPURIOUS, "only in the closed form"))
    return [Patch(color=colour, label=f"{label} ({int(mask.sum()):,})") for mask, colour, label in kinds if mask.any()]
