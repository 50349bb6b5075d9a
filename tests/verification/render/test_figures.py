"""`figures` and `plot`. The tests of each command draw its own figures with the fixture `in_a_column`."""

import io
import shutil

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from tests.figures import JOURNAL, drawn_in_a_column
from tests.support import reference_levels
from verification import InputError, levels, paper, survey, verify
from verification.render.axes import label, literal
from verification.render.document import Picture
from verification.render.style import render


@pytest.fixture(scope="module")
def h2():
    return verify("H2")


@pytest.mark.parametrize("command", [paper, lambda: survey(["H2", "HF", "I2"])], ids=["paper", "survey"])
@pytest.mark.usefixtures("in_a_column")
def test_the_figures_are_those_that_are_saved(command, tmp_path):
    (result := command()).save(tmp_path)
    assert sorted(result.figures) == sorted(each.stem for each in tmp_path.glob("figures/*.png")) != []


def test_a_figure_follows_the_users_settings_and_leaves_them_alone(h2):
    mine = {"axes.prop_cycle": mpl.cycler(color=["#112233", "#445566"]), "lines.linewidth": 3, "figure.figsize": (5, 2)}
    with mpl.rc_context(mine):
        before = dict(mpl.rcParams)
        figure = h2.plot("potentials")
        assert dict(mpl.rcParams) == before
    left = figure.axes[0]
    assert [(to_hex(each.get_color()), each.get_linewidth()) for each in left.lines[:2]] == [
        ("#112233", 3),
        ("#445566", 3),
    ]
    assert figure.get_size_inches().tolist() == [5, 2]
    exact = [energy for (_, ell), energy in reference_levels("H2").items() if ell == 0]
    assert [each[0, 1] for each in left.collections[0].get_segments()] == pytest.approx(exact)


def test_a_map_takes_the_users_colours(h2):
    with mpl.rc_context({"image.cmap": "Greens"}):
        cells = h2.plot("error_map").axes[0].images[0].get_array()
    assert cells[5, 19].tolist() == pytest.approx(
        255 * np.array(mpl.colormaps["Greens"](1.0)), abs=1
    )  # the worst level


def test_panels_keep_to_the_room_of_their_axes(h2):
    figure = Figure(figsize=(7, 3))
    mine, given = figure.subplots(1, 2)
    mine_before, room = mine.get_position().bounds, given.get_position().padded(1e-9)
    h2.plot("split", ax=given)
    assert mine.get_position().bounds == mine_before
    assert len(figure.axes) > 2
    assert all(room.count_contains(each.get_position().corners()) == 4 for each in figure.axes[1:])
    figure.tight_layout()  # it would warn of a layout of ours, or of axes that it cannot place


def test_axes_that_were_placed_by_hand_stay_there(h2):
    ax = Figure().add_axes((0.2, 0.3, 0.6, 0.5))
    frame = h2.plot("thermo", ax=ax).axes[-1]
    assert frame.get_position().bounds == pytest.approx((0.2, 0.3, 0.6, 0.5))


def _awkward(ax):
    ax.plot([0, 1])
    label(ax, "ℓ′ ≤ α·ħ (Å, cm⁻¹, %)", literal("$x_1$ & {50 %} #^~\\ 中 é"), "$C_p$ − ³Σ⁻")


@pytest.mark.parametrize("font", ["DejaVu Serif", "STIXGeneral", "cmr10"])
def test_no_font_lacks_a_glyph(font):
    with mpl.rc_context({"font.family": font, "axes.formatter.use_mathtext": True}):
        _awkward(ax := Figure().add_subplot())
        ax.figure.savefig(io.BytesIO(), format="png")  # it would warn
    assert ax.get_ylabel().startswith(r"\$x_1\$ & ")


@pytest.mark.skipif(not (shutil.which("latex") and shutil.which("dvipng")), reason="needs latex and dvipng")
def test_latex_can_set_any_label():
    with mpl.rc_context(JOURNAL | {"text.usetex": True}):
        _awkward(ax := Figure().add_subplot())
        assert ax.xaxis.label.get_window_extent().width > 0 < ax.yaxis.label.get_window_extent().height


def test_our_own_files_do_not_depend_on_the_users_settings():
    picture = Picture("awkward", "", _awkward, 1.5)
    with mpl.rc_context({"text.usetex": True, "font.size": 30, "axes.grid": True, "savefig.bbox": "tight"}):
        theirs = render(picture, ["png"], 40)
    assert theirs == render(picture, ["png"], 40) != drawn_in_a_column(picture)


def test_an_unknown_name_gets_the_known_ones(h2):
    with pytest.raises(InputError, match="no figure 'map'; name one of potentials, error_map"):
        h2.plot("map")
    with pytest.raises(InputError, match="it has none"):
        levels("H2").plot("curve")
