"""Every refusal names a way through, and following it gives the numbers that were meant."""

import re

import numpy as np
import openpyxl
import pytest

from tests.support import CM1
from tests.verification.readers.test_every_kind import READERS
from verification import InputError, read_curve
from verification.molecules.isotopologues import isotopologues_in
from verification.molecules.nuclei import parse_formula

pytestmark = pytest.mark.filterwarnings("ignore::verification.InputWarning")

R = np.round(np.linspace(0.7, 6, 24), 3)
V = np.round(3e4 * np.expm1(2 * (1.1 - R)) ** 2 - 3e4, 3)


def points(r, v, start="", end=""):
    return "".join(f"{start}{x:.3f} {y:.3f}{end}\n" for x, y in zip(r, v, strict=True))


@pytest.mark.parametrize(
    ("kind", "text", "which", "right"),
    [
        ("levels", "v,J,E (cm-1)\n0,0,1.5\n1,O,2.5\n2,0,3.5\n", 0, [[0, 0, 1.5], [2, 0, 3.5]]),
        ("levels", "v;J;E (cm-1)\n0;0;1,500\n1;0;2,500\n", 1, [[0, 0, 1.5], [1, 0, 2.5]]),
        ("levels", "v,v,J,E (cm-1)\n7,0,0,1.5\n8,1,0,2.5\n", 0, [[0, 0, 1.5], [1, 0, 2.5]]),
        ("constants", "molecule,re,omega,De,De\nHF,0.9,4100.5,6.1,5.9\n", 0, [[0.9, 4100.5, 6.1]]),
        ("dipole", f"r d\n{points(R, R)}\nr d\n{points(R, 2 * R)}", 1, np.transpose([R, 2 * R])),
        ("curve", f"method r(A) V(cm-1)\n{points(R, V, 'HF ')}{points(R, 1.1 * V, 'CI ')}", 0, np.transpose([R, V])),
        ("curve", f"root r(A) V(cm-1)\n{points(R + 0.1, V / 2, '2 ')}{points(R, V, '1 ')}", 1, np.transpose([R, V])),
        ("curve", f"r(A) V(cm-1)\n{points(R, V)}{points(R + 0.1, V / 2)}", 0, np.transpose([R, V])),
    ],
)
def test_the_way_that_a_refusal_names(tmp_path, kind, text, which, right):
    (tmp_path / "t").write_text(text)
    with pytest.raises(InputError) as refusal:
        READERS[kind](tmp_path / "t")
    way = re.findall(r"#\S+", str(refusal.value))[which]
    assert np.array(READERS[kind](f"{tmp_path / 't'}{way}")) == pytest.approx(np.array(right))


@pytest.mark.parametrize(
    ("after", "right"),
    [
        ("#parity=f", [[0, 1, 1.6], [1, 1, 2.6]]),
        ("#parity=e#lines=4:5", [[1, 1, 2.5]]),
        ("#3=e#headings=v+0,J-1,4:E (eV)", [[0, 2, 1.5 / CM1], [1, 2, 2.5 / CM1]]),
    ],
)
def test_choices_add_up_and_a_chosen_row_keeps_the_labels_above_it(tmp_path, after, right):
    (tmp_path / "a#b").write_text("v,J,parity,E (cm-1)\n0,1,e,1.5\n,,f,1.6\n1,1,e,2.5\n,,f,2.6\n")
    assert np.array(READERS["levels"](f"{tmp_path / 'a#b'}{after}")) == pytest.approx(np.array(right))


def test_a_sheet_may_be_called_like_a_choice(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("J=0")
    for row in (["v", "J", "E (cm-1)"], [0, 0, 1.5], [1, 0, 2.5]):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    assert np.array(READERS["levels"](f"{tmp_path / 't.xlsx'}#J=0#v=1")) == pytest.approx(np.array([[1, 0, 2.5]]))


@pytest.mark.parametrize(
    ("after", "words"),
    [("#two", "has no sheets"), ("#skip=x", "gives no lines"), ("#lines=8:9", "no rows on"), ("#v=7", "one of 0, 1")],
)
def test_a_faulty_choice(tmp_path, after, words):
    (tmp_path / "t").write_text("v,J,E (cm-1)\n0,0,1.5\n1,0,2.5\n")
    with pytest.raises(InputError, match=words):
        READERS["levels"](f"{tmp_path / 't'}{after}")


@pytest.mark.parametrize(("titles", "end"), [(("state X", "state A"), ""), (("the first", "the second"), " 1.0")])
def test_several_curves_draw_a_question(tmp_path, titles, end):
    text = f"{titles[0]}\n{points(R, V, end=end)}\n{titles[1]}\n{points(R + 0.1, 0.8 * V, end=end)}"
    (tmp_path / "t").write_text(text)
    with pytest.raises(InputError, match=r"2:25 or lines=28:51"):
        read_curve(tmp_path / "t", "A,cm-1")


def test_the_curve_of_a_state_called_X_is_no_distance(tmp_path):
    (tmp_path / "t").write_text("r X A\n" + "".join(f"{r} {v} {v / 2}\n" for r, v in zip(R, V, strict=True)))
    assert read_curve(tmp_path / "t", "A,cm-1").De / CM1 == pytest.approx(3e4, rel=1e-3)


def test_a_short_first_line_of_several_entries(tmp_path):
    entries = points(R, V).splitlines()
    (tmp_path / "t").write_text("\n".join("  ".join(entries[max(i, 0) : i + 5]) for i in range(-1, 24, 5)))
    assert read_curve(tmp_path / "t", "A,cm-1")(R[:1])[0] / CM1 == pytest.approx(V[0] + 3e4, abs=5)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Table 2. Constants of ¹⁴N¹⁸O, from 1982", ["14N18O"]),
        ("N(15) - O(16) and N-14 O-17", ["15N16O", "14N17O"]),
        ("Herzberg's N¹⁵O¹⁸, and not H2O", ["15N18O"]),
        ("E(15N)", ["15N16O"]),
        ("NO by MRCI and HF", ["14N16O"]),
        ("12C16O+", ["12C16O+"]),
        ("N(4S) + O(3P), Table 2 of CI", []),
    ],
)
def test_the_isotopologues_in_a_text(text, named):
    assert sorted(map(str, isotopologues_in(text, parse_formula("NO")).values())) == sorted(named)
