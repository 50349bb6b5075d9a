"""What every figure has to be in a journal's column."""

import io

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from verification.render.style import plot

SIZE = 8
JOURNAL = {"font.family": "serif", "font.size": SIZE}


def drawn_in_a_column(picture):
    """Draw it as `plot` does for a user, and check it. A missing glyph warns, and so fails."""
    with mpl.rc_context(JOURNAL):
        figure, out = Figure(figsize=(3.4, 2.5), dpi=72), io.BytesIO()
        ax = figure.add_subplot()
        assert plot(picture.draw, ax) is figure
        figure.savefig(out, format="png")
        assert Bbox([(0, 0), (3.4, 2.5)]).padded(0.01).count_contains(figure.get_tightbbox().corners()) == 4, (
            picture.name
        )
    texts = [each for each in figure.findobj(Text) if each.get_text()]
    assert {each.get_fontfamily()[0] for each in texts} == {"serif"}
    assert max(each.get_fontsize() for each in texts) <= 1.2 * SIZE  # a title is that much larger
    assert ax.has_data()
    assert min(ax.bbox.size) > 25, f"{picture.name} has no room left for its data"
    return {"png": out.getvalue()}
