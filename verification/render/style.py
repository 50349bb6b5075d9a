"""The colours and lines of figures, which come from matplotlib's settings, and those settings for our own files."""

import io
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import SymLogNorm, to_hex
from matplotlib.figure import Figure

from numerical.types import Floats
from verification.render.document import Picture

#: Okabe and Ito's palette, which the colour-blind can tell apart. Lines differ in their dashes as well.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)))
DIVERGING = "RdBu_r"
#: Grey shows on a light ground and on a dark one.
GREY = "#8c8c8c"
#: Of our own files, in inches.
WIDTH = 9.0

_OWN: Any = {
    "font.size": 11,
    "axes.titlesize": "medium",
    "legend.fontsize": "small",
    "legend.frameon": False,
    "axes.prop_cycle": mpl.cycler(color=PALETTE),  # type: ignore[attr-defined]
    "axes.spines.top": False,
    "axes.spines.right": False,
    "image.cmap": "magma_r",
    "pdf.fonttype": 42,  # some publishers refuse Type 3 fonts
}


def colour(index: int) -> str:
    """The index-th colour of the present cycle. "C0" itself would be looked up only when the figure is saved."""
    return to_hex(f"C{index}")


def ink() -> Any:
    """The colour of text."""
    return mpl.rcParams["text.color"]


def ground() -> Any:
    """The colour behind a plot."""
    return mpl.rcParams["axes.facecolor"]


def thickness(factor: float) -> float:
    """A multiple of the present width of lines."""
    return float(factor * mpl.rcParams["lines.linewidth"])


def dot(factor: float = 0.5) -> float:
    """A multiple of the present size of markers."""
    return float(factor * mpl.rcParams["lines.markersize"])


def line(index: int) -> dict[str, Any]:
    """The colour and the dashes of the index-th line. Past the last dashes, they are paired with other colours."""
    return {"color": colour(index), "linestyle": DASHES[(index + index // len(DASHES)) % len(DASHES)]}


def guide(dashes: str = "-") -> dict[str, Any]:
    """The style of a line that marks a limit or a zero."""
    return {"color": GREY, "linewidth": thickness(0.6), "linestyle": dashes}


def band() -> dict[str, Any]:
    """The style of a range behind the data."""
    return {"color": GREY, "alpha": 0.25, "linewidth": 0, "zorder": 0}


def rings(marker: str = "o") -> dict[str, Any]:
    """The style of reference values."""
    return {"marker": marker, "linestyle": "", "color": ink(), "fillstyle": "none", "markersize": dot(0.6)}


def colour_scale(values: Floats, decades: int) -> dict[str, Any]:
    """Logarithmic away from zero. Values of one sign get the present colour map, which starts at zero."""
    low, high = float(np.nanmin(values, initial=0.0)), float(np.nanmax(values, initial=0.0))
    top = max(high, -low, 1e-6)
    linear = 10.0 ** (round(float(np.log10(top))) - decades)
    colours, least, most = mpl.colormaps[DIVERGING], -top, top
    if min(high, -low) < 0.1 * linear:
        own = ScalarMappable().get_cmap()
        colours, least, most = (own.reversed(), -top, 0.0) if -low > high else (own, 0.0, top)
    return {"cmap": colours, "norm": SymLogNorm(linear, linscale=0.6, vmin=least, vmax=most)}


class _ShownFigure(Figure):
    """A figure that a notebook shows, though pyplot does not know of it."""

    def _repr_png_(self) -> bytes:
        out = io.BytesIO()
        self.savefig(out, format="png")
        return out.getvalue()


def plot(draw: Callable[[Axes], None], ax: Axes | None) -> Figure:
    """Draw on the user's axes, or on new ones, with the user's settings.

    Axes that are alone in a figure without a layout are fitted into it once, and so stay the user's to move.
    """
    if ax is None:
        ax = _ShownFigure(layout="constrained").add_subplot()
    figure = ax.figure.figure  # the axes may be in a subfigure
    if figure.get_layout_engine() or figure.axes != [ax] or ax.get_subplotspec() is None:
        draw(ax)
        return figure
    figure.set_layout_engine("constrained")
    try:
        draw(ax)
        figure.draw_without_rendering()
    finally:
        figure.set_layout_engine(None)
    return figure


def render(picture: Picture, kinds: Sequence[str], dpi: int = 150) -> dict[str, bytes]:
    """The figure's bytes in each format, in our own style whatever the user's settings are."""
    files = {}
    with matplotlib.style.context(["default", _OWN]):
        figure = Figure(figsize=(WIDTH, picture.height), layout="constrained")
        picture.draw(figure.add_subplot())
        for kind in kinds:
            out = io.BytesIO()
            figure.savefig(
                out,
                format=kind,
                dpi=dpi if kind == "png" else 300,
                metadata={"CreationDate": None} if kind == "pdf" else None,
            )
            files[kind] = out.getvalue()
            figure.set_layout_engine(None)  # the first format has laid the figure out for the others
    return files
