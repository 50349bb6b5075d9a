"""Names beside the points of a figure, placed so that none covers another."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patheffects import withStroke
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from verification.render.axes import chemical, match_font, typeset
from verification.render.code_pages import spelled_out
from verification.render.style import ground, ink

#: In points: the clearance round a name or a dot, and the gaps that are tried between the two.
_MARGIN, _GAPS = 1.5, (3, 10, 18, 28, 40, 55)
#: To the right and the left first, as a reader expects. In twelfths of a turn.
_DIRECTIONS = (0, 6, 1, 11, 5, 7, 3, 9, 2, 10, 4, 8)


def name_points(ax: Axes, points: Sequence[tuple[float, float, str]]) -> None:
    """Write each name at the nearest free place, with a line to its point if that is not beside it.

    The axes must have their final size and limits. A name that fits nowhere is left out.
    """
    scale, font = 72 / ax.figure.dpi, FontProperties(size="small")
    size = font.get_size_in_points()
    frame = Bbox(ax.get_window_extent().get_points() * scale)
    places = [ax.transData.transform(point[:2]) * scale for point in points]
    edge = [withStroke(linewidth=1.5, foreground=ground())]  # so that a name shows on any colour
    line = {"arrowstyle": "-", "linewidth": 0.5, "shrinkA": 0, "shrinkB": 2, "color": ink()}
    taken = [Bbox([place, place]).padded(_MARGIN) for place in places]
    for (x, y, name), place in zip(points, places, strict=True):
        text = typeset(chemical(name))
        width = text_to_path.get_text_width_height_descent(spelled_out(name), font, False)[0]
        for gap, turn in ((gap, math.pi * step / 6) for gap in _GAPS for step in _DIRECTIONS):
            offset = (gap + _MARGIN + width / 2) * math.cos(turn), (gap + _MARGIN + size / 2) * math.sin(turn)
            box = Bbox([(-width / 2, -size / 2), (width / 2, size / 2)]).translated(*(place + offset)).padded(_MARGIN)
            if frame.contains(*place) and frame.count_contains(box.corners()) == 4 and not box.count_overlaps(taken):
                taken.append(box)
                leader = line if gap > _GAPS[0] else None
                label = ax.annotate(text, (x, y), offset, textcoords="offset points", arrowprops=leader, fontsize=size)
                label.set(ha="center", va="center", path_effects=edge)
                match_font(label)
                break
