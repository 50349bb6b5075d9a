"""The parts of a figure, made to fit the room and the fonts of whatever axes they are given."""

import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.font_manager import findfont
from matplotlib.gridspec import GridSpec
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, MaxNLocator, NullLocator
from matplotlib.transforms import Bbox, offset_copy

from verification.render.tex import in_ascii, with_mathematics

#: The mean width of a letter of DejaVu, the widest of the usual fonts, in units of the font's size.
_LETTER = 0.55
#: A legend's line, the gap after it and the gap between its columns, in the same unit.
_HANDLE, _HANDLE_GAP, _COLUMN_GAP = 2.0, 0.4, 0.8
#: The width of axes together with their labels, over their own, with matplotlib's usual margins.
_WITH_LABELS = 1.27
#: Stands for a user's dollar sign, so that it starts no mathematics.
_DOLLAR = "\N{FULLWIDTH DOLLAR SIGN}"


def literal(text: str) -> str:
    """A user's text, to go into a label as it reads."""
    return text[:60].replace("$", _DOLLAR)


def chemical(name: str) -> str:
    """A molecule's name, with the 2 of one such as H2 lowered."""
    return re.sub(r"^([A-Z][a-z]?)2$", r"\1₂", literal(name))


def typeset(text: str) -> str:
    """A label that any font can set, with `text.usetex` or without. What stands between dollar signs is mathematics."""
    by_tex = mpl.rcParams["text.usetex"]

    def word(letters: str) -> str:
        letters = re.sub("[$%&#_]" if by_tex else "[$]", r"\\\g<0>", letters)
        return letters.replace("Å", r"\AA{}" if by_tex else r"$\mathdefault{\AA}$")

    return "".join(
        piece if k % 2 else "\n".join(with_mathematics(in_ascii(each, "Å"), word) for each in piece.split("\n"))
        for k, piece in enumerate(re.split(r"(\$[^$]*\$)", text))
    )


def match_font(text: Text) -> None:
    """Set mathematics with serifs in a text that has them, unless the user has chosen a font for it."""
    if text.get_math_fontfamily() == "dejavusans" and text.get_fontfamily()[0] in (
        "serif",
        *mpl.rcParams["font.serif"],
    ):
        text.set_math_fontfamily("dejavuserif" if "DejaVu" in findfont(text.get_fontproperties()) else "stix")


def _write(text: Text, words: str, room: float) -> None:
    """`room` is the length in pixels at which a line is broken."""
    letters = 72 * room / text.get_figure().dpi / (_LETTER * float(text.get_fontsize()))  # type: ignore[union-attr]
    lines = textwrap.fill(words, max(round(letters), 12), break_long_words=False, break_on_hyphens=False)
    text.set_text(typeset(lines))
    match_font(text)


def label(ax: Axes, x: str = "", y: str = "", title: str = "") -> None:
    """Name the axes. Mathematics has no spaces in it, because a long label is broken into lines."""
    for words, setter, side in ((x, ax.set_xlabel, 0), (y, ax.set_ylabel, 1), (title, ax.set_title, 0)):
        if words:
            _write(setter(""), words, ax.bbox.size[side])


def panels(ax: Axes, rows: int, columns: int, share: str = "", **grid: Any) -> tuple[Axes, list[Axes]]:
    """Divide the room of `ax`, which becomes the first panel. `share` names the axes that all panels have in common.

    Returns an unseen frame round the panels, to hold their legend and their colour bar; and the panels, row by row.
    """
    figure, box = ax.figure, ax.get_position()
    room = ax.get_subplotspec() or GridSpec(1, 1, None, box.x0, box.y0, box.x1, box.y1)[0]
    places = room.subgridspec(rows, columns, **grid)
    ax.set_subplotspec(places[0])
    shared = {f"share{name}": ax for name in share}
    axes = [ax, *(figure.add_subplot(places[k], **shared) for k in range(1, rows * columns))]
    for k, each in enumerate(axes):
        if "x" in share and k < (rows - 1) * columns:
            each.tick_params(which="both", labelbottom=False)
        if "y" in share and k % columns:
            each.tick_params(which="both", labelleft=False)
    frame = figure.add_subplot(places[:, :], navigate=False, zorder=-1)
    frame.set_axis_off()
    return frame, axes


def legend(frame: Axes, axes: Sequence[Axes] = (), more: Sequence[Artist] = ()) -> None:
    """Put a legend under the frame, where it covers no data, in as many columns as fit.

    It names each label of the panels once, and then `more`. Without panels, the frame is the only one.
    """
    axes = axes or [frame]
    drawn = [handle for each in axes for handle in each.get_legend_handles_labels()[0]]
    handles = {str(each.get_label()): each for each in [*drawn, *more]}
    if not handles:
        return
    labels = [box for each in axes for axis in (each.xaxis, each.yaxis) if (box := axis.get_tightbbox())]
    x, y = (Bbox.union([frame.bbox, *labels]).p0 - frame.bbox.p0) / frame.figure.dpi
    below = offset_copy(frame.transAxes, frame.figure, x, y)  # type: ignore[arg-type]

    def place(columns: int) -> list[Text]:
        texts = frame.legend(
            handles.values(),
            list(map(typeset, handles)),
            ncols=columns,
            loc="upper left",
            bbox_to_anchor=(0, 0),
            bbox_transform=below,
            frameon=False,
            borderaxespad=0,
            labelspacing=0.25,
            handlelength=_HANDLE,
            handletextpad=_HANDLE_GAP,
            columnspacing=_COLUMN_GAP,
        ).get_texts()
        for text in texts:
            match_font(text)
        return texts

    texts = place(1)
    gaps = (_HANDLE + _HANDLE_GAP + _COLUMN_GAP) * float(texts[0].get_fontsize()) * frame.figure.dpi / 72
    place(_most_columns([text.get_window_extent().width + gaps for text in texts], _WITH_LABELS * frame.bbox.width))


def _most_columns(widths: Sequence[float], room: float) -> int:
    """The most columns into which entries of these widths can be dealt, as matplotlib deals them."""
    fitting = (k for k in range(2, len(widths) + 1) if sum(map(max, np.array_split(np.array(widths), k))) <= room)
    return max(fitting, default=1)


def colour_bar(frame: Axes, colours: ScalarMappable, name: str, **options: Any) -> Colorbar:
    """Put a colour bar beside the frame. It belongs to the frame, so that any layout of the figure keeps them close."""
    bar = frame.figure.colorbar(colours, cax=frame.inset_axes((1.03, 0, 0.035, 1)), **options)
    _write(bar.ax.set_ylabel(""), name, frame.bbox.height)
    return bar


def whole_numbers(*axes: Axis) -> None:
    """Put ticks at whole numbers only."""
    for axis in axes:
        axis.set_major_locator(
            MaxNLocator(min(max(axis.get_tick_space(), 4), 9), steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
        )


def signed_log(ax: Axes, linear: float) -> None:
    """Make the y axis of a finished plot logarithmic beyond ±`linear`, with as many decades marked as have room."""
    ax.set_yscale("symlog", linthresh=linear)
    low, high = ax.get_ylim()
    decades = linear * 10.0 ** np.arange(np.log10(max(-low, high, linear) / linear) + 1)
    stride = math.ceil((np.sum(decades <= -low) + np.sum(decades <= high) + 1) / max(ax.yaxis.get_tick_space(), 3))
    marked = decades[stride - 1 :: stride]
    ax.yaxis.set(major_locator=FixedLocator([*-marked[::-1], 0, *marked]), minor_locator=NullLocator())
    ax.yaxis.set_major_formatter("{x:g}")
