"""A colour for each level, over the plane of ℓ and n."""

from typing import Any, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.patches import Patch

from numerical.types import Bools, Floats, Ints
from verification.render.axes import label, whole_numbers
from verification.render.style import PALETTE

_LOST = "#9a9a9a"
#: The colour of a level that has no value for another reason.
UNKNOWN = "#d9d9d9"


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


def _spurious(colours: ScalarMappable) -> str:
    """The colour of our palette that lies furthest from all those of the scale."""
    scale = colours.get_cmap()(np.linspace(0, 1, 32))
    distances = np.linalg.norm(to_rgba_array(PALETTE)[:, None] - scale, axis=2)
    return PALETTE[int(distances.min(axis=1).argmax())]


def draw_map(
    ax: Axes, levels: TwoLadders, values: Floats, scale: dict[str, Any], unknown: str = "none"
) -> ScalarMappable:
    """A level without a value is marked as lost or as spurious, or else has the colour `unknown`."""
    colours = ScalarMappable(**scale)
    cells = np.zeros((levels.n.max() + 1, levels.ell.max() + 1, 4))  # one image draws far quicker than a layer each
    cells[levels.n, levels.ell] = colours.to_rgba(np.nan_to_num(values))
    for mask, colour in ((True, unknown), (levels.lost, _LOST), (levels.spurious, _spurious(colours))):
        blank = mask & np.isnan(values)
        cells[levels.n[blank], levels.ell[blank]] = to_rgba(colour)
    image = np.round(255 * cells).astype(np.uint8)
    ax.imshow(image, origin="lower", aspect="auto", interpolation="nearest", interpolation_stage="rgba")
    ax.grid(False)
    whole_numbers(ax.xaxis, ax.yaxis)
    return colours


def name_quantum_numbers(ax: Axes) -> None:
    """Label the axes of a map that is alone in its figure."""
    label(ax, "rotational quantum number ℓ", "vibrational number $n$")


def marks(colours: ScalarMappable, *ladders: TwoLadders) -> list[Patch]:
    """For a legend: the kinds of missing level that there are. For one map, with their numbers."""
    kinds = (
        (sum(each.lost.sum() for each in ladders), _LOST, "lost"),
        (sum(each.spurious.sum() for each in ladders), _spurious(colours), "spurious"),
    )
    return [
        Patch(color=colour, label=f"{name} levels" if ladders[1:] else f"{count:,} {name}")
        for count, colour, name in kinds
        if count
    ]
