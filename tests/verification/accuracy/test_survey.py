import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from tests.support import CASES, CM1, K_EV, KINETIC, reference_levels, rows, shared
from verification import SurveyRow, molecule, survey
from verification.accuracy.error_plane import error_plane
from verification.commands.survey.figure import plane as draw_plane
from verification.molecules.specification import Specification

TABLE = """molecule;D0 (eV);Re (pm);we;label;De_centrifugal
HF;5,86579;91,68;[4138,4];X ^1 Sigma^+;0,002
=1+1;5,8;91,7;4138;;
NaH;1,886;.;1172;;
KH;1,77;224;98e;;
OH;4,39;96,97;3737,8;X ^2 Pi_i;
LiH;-2,4;159,6;1405;;
"""


def test_a_row_against_the_reference():
    (row,), (fm, mu), exact = survey(["H2"]), CASES["H2"], reference_levels("H2")
    assert (row.status, row.exact_levels, row.pekeris_levels, row.lost_levels, row.valid_n) == ("ok", 387, 218, 169, 0)
    assert row.ground_error == pytest.approx((fm.energy(0, 0, mu) - exact[0, 0]) / CM1, abs=1e-6)


def test_bad_rows_get_a_reason_and_the_rest_go_on(run, tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    table = rows(run("survey table.csv --format csv").out)
    assert [row["molecule"] for row in table] == ["HF", "'=1+1", "NaH", "KH", "OH", "LiH"]
    assert [row["status"] == "ok" for row in table] == [True, False, False, True, True, False]
    assert "re missing on line 4" in table[2]["status"]
    assert "[4138,4]" in table[0]["note"]
    assert "open-shell" in table[4]["note"]
    assert int(table[0]["exact_levels"]) == pytest.approx(survey(["HF"])[0].exact_levels, abs=2)


def test_any_executor():
    molecules = ["LiH", molecule("HF", potential="morse"), "Xx"]
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert survey(molecules, executor=pool) == survey(molecules)


def test_two_numbers_fix_the_error():
    plane = error_plane(Specification(), columns=3, rows=3)
    twin = molecule(De=3.0, re=2.0, alpha=plane.x[1] / 2, mu=KINETIC * plane.gamma[1] ** 2 / 12)
    (row,) = survey([twin])
    closed = (twin.well.energy(1, 0, twin.mu) - twin.well.energy(0, 0, twin.mu)) / CM1
    assert (row.x, row.gamma) == pytest.approx((plane.x[1], plane.gamma[1]))
    assert 100 * row.fundamental_error / (closed - row.fundamental_error) == pytest.approx(
        plane.fundamental[1, 1], rel=1e-6
    )


def test_barklem_and_collet_as_distributed(run):
    table = rows(run("survey --format csv", shared("data/BarklemCollet2016_ground_states.csv")).out)
    assert len(table) == 291
    assert sum("derived from Be" in row["note"] for row in table) == 42
    assert not any("missing" in row["status"] for row in table)


def test_no_name_in_the_figure_covers_another():
    crowd = [SurveyRow(f"Mol{k}", "ok", 2 + 0.05 * (k % 4), 40 + 1.5 * (k // 4)) for k in range(16)]
    figure = Figure(figsize=(5, 4))
    draw_plane(error_plane(Specification(), columns=2, rows=2), crowd, "reach", figure.add_subplot())
    figure.draw_without_rendering()
    boxes = [Text.get_window_extent(label) for label in figure.axes[0].texts]
    assert len(boxes) == 16
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 16


def test_a_range_of_temperature_ends_where_the_molecule_comes_apart():
    lithium = molecule("Li2", De=1.056, re=2.673, omega=351.4, state="1Sigma_g+")
    (row,) = survey([lithium], thermo_tolerance="50%")
    D0 = 1.056 - 351.4 * CM1 / 2
    assert (row.valid_T_q, row.valid_T_Cp) == pytest.approx([D0 / 4 / K_EV] * 2, rel=3e-3)
    assert "comes apart" in row.notes[-1]


def test_any_approximation_and_potential(run):
    (row,) = survey(["HCl"], potential="kratzer", max_energy=0.3)
    assert abs(row.largest_error) < 1e-5
    table = "molecule,De,re,omega\nHCl,4.6,1.27,2990\n"
    Path("t.csv").write_text(table)
    words = "survey t.csv --potential tietz-hua --set c=0.1 --format csv --approximation"
    near, far = (rows(run(f"{words} {name}").out)[0] for name in ("pekeris", "greene-aldrich"))
    assert abs(float(near["ground_error_cm-1"])) + abs(float(far["ground_error_cm-1"])) < 1e-5  # exact at ℓ = 0
    assert int(near["valid_l"]) > 10 > int(far["valid_l"])
