"""However a table is written, it gives the same numbers, and nothing in it is lost without a word."""

import io
import logging
import random
import re
import warnings
from decimal import Decimal

import openpyxl
import pytest

from tests.verification.readers import table_forms as forms
from tests.verification.readers.table_forms import read_table
from verification import InputError, InputWarning
from verification.readers.grid import read_grid
from verification.readers.labels import KnownNames
from verification.readers.layout import read_entries
from verification.readers.numbers import printed
from verification.readers.table import find_tables
from verification.readers.units import ENERGY, LENGTH


@pytest.fixture
def read(tmp_path, caplog):
    """The entries of a table of levels, and all that the reader said."""
    caplog.set_level(logging.INFO, "verification")

    def call(content):
        (tmp_path / "t").write_bytes(content if isinstance(content, bytes) else content.encode())
        caplog.clear()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            entries = read_entries(tmp_path / "t", KnownNames())
        said = [*(each for each in caplog.messages if "is taken:" not in each), *(str(each.message) for each in caught)]
        return entries, " ".join(said).replace(str(tmp_path), "")

    return call


def lines_in(said):
    spans = re.findall(r"(\d+)(?:–(\d+))?", " ".join(re.findall(r"lines? ([\d–, ]+)", said)))
    return {line for first, last in spans for line in range(int(first), int(last or first) + 1)}


@pytest.mark.parametrize("layout", [*forms.LAYOUTS, "workbook"])
def test_one_table_in_many_forms(read, layout):
    rng = random.Random(layout)
    for number in [*forms.NUMBERS] * 2:
        rows = forms.some_rows(rng)
        cells = [forms.HEADER, *forms.cells_of(rows, number, blank_n=rng.random() < 0.5)]
        lines = ["Table 2. Levels of 3 molecules"] * rng.randint(0, 1) + forms.LAYOUTS.get(
            layout, forms.LAYOUTS["tabs"]
        )(cells)
        lines += ["a From Ref. 12"] * rng.randint(0, 1)
        text = "\n".join(lines).replace("\n", rng.choice(["\n", "\r\n", "\r"]))
        entries, _ = read(forms.workbook(lines) if layout == "workbook" else text.encode(rng.choice(forms.ENCODINGS)))
        found = [(each.column, each.where["n"], each.where["l"], each.number.value.as_tuple()) for each in entries]
        assert found == [(forms.HEADER[i], *row[:2], row[i].as_tuple()) for i in (2, 3) for row in rows], text


@pytest.mark.parametrize("layout", forms.LAYOUTS)
def test_a_damaged_table_loses_no_line_in_silence(read, layout):
    """After any one mishap, each row is read right, or else its line is named in a refusal or a report."""
    rng = random.Random(layout)
    mishaps = [
        lambda row: row[:-1],
        lambda row: row[:1],
        lambda row: [*row, "7.5"],
        lambda row: [*row[:2], row[2] + "x?", row[3]],
        lambda row: ["O", *row[1:]],
        lambda _: ["see", "the", "text"],
        lambda row: [*row[:2], "#REF!", "#REF!"],
    ]
    for mishap in mishaps * 6:
        rows = forms.some_rows(rng)
        cells, hit = forms.cells_of(rows, "plain"), rng.randrange(len(rows))
        cells[hit] = mishap(cells[hit])
        lines = forms.LAYOUTS["spaces" if layout == "aligned" else layout]([forms.HEADER, *cells])
        try:
            entries, said = read("\n".join(lines))
        except InputError as error:
            entries, said = None, str(error)
        right = {(heading, *row[:2], row[i]) for i, heading in enumerate(forms.HEADER) if i > 1 for row in rows}
        found = {(each.column, each.where["n"], each.where["l"], each.number.value) for each in entries or ()}
        assert found <= right, lines
        assert lines_in(said), (lines, said)
        assert entries is None or {key[1:3] for key in right - found} <= {tuple(rows[hit][:2])}, lines


def test_every_skipped_line_and_column_is_named(read):
    text = "Levels\n# by hand\nn l E Bv source\n0 0 0.27 59.3 ours\n(continued)\n1 0 0.79 56.3 ours\na Ref. 12\n"
    entries, said = read(text)
    assert [each.line for each in entries] == [4, 6]
    assert lines_in(said) == {1, 2, 5, 7}
    assert "columns Bv, source are not used" in said


def test_a_short_header_never_shifts_the_columns(read):
    with pytest.raises(InputError, match="line 1: 3 headings, n, l, E, stand over 4 columns"):
        read("n l E\n7 0 0 0.26943\n8 1 0 0.79007\n")
    for text in ('"n","l","E"\n"1",0,2,0.5\n"2",1,2,0.7\n', "   n  l    E\n0  0  2  0.5\n1  1  2  0.7\n"):
        assert [each.where for each in read(text)[0]] == [{"n": 0, "l": 2}, {"n": 1, "l": 2}]


@pytest.mark.parametrize(
    ("text", "value", "uncertainty"),
    [
        ("1.23(4)", "1.23", "0.04"),
        ("1.234(56)e-2", "0.01234", "0.00056"),
        ("(1.2 ± 0.3)×10³", "1.2e3", "3e2"),
        ("1.5[-3]", "0.0015", None),
        ("4 161.166 3", "4161.1663", None),
        ("10⁻³", "0.001", None),
        ("0.79^12", "0.79", None),
    ],
)
def test_numbers(text, value, uncertainty):
    assert printed(text)[:2] == (Decimal(value), uncertainty and Decimal(uncertainty))


@pytest.mark.parametrize("text", ["2^3", "1.2S", "0.79 07", "1.2.3", "3d", "1-2", "1e999", "0.5 eV", "9" * 400, "1×10"])
def test_what_is_no_number(text):
    assert printed(text) is None


@pytest.mark.parametrize(
    ("kind", "heading", "unit"),
    [
        (LENGTH, "R/a_0", "bohr"),
        (LENGTH, "R (a. u.)", "bohr"),
        (LENGTH, "r [a₀]", "bohr"),
        (LENGTH, "R_angstrom", "angstrom"),
        (LENGTH, "r/Å", "angstrom"),
        (LENGTH, "R (a_B)", "bohr"),
        (LENGTH, "R/R_e", None),
        (LENGTH, "R (a_e)", None),
        (LENGTH, "R/a", None),
        (ENERGY, "De (kJ mol⁻¹)", "kJ/mol"),
        (ENERGY, "E_kcal_per_mol", "kcal/mol"),
        (ENERGY, "E/E_h", "hartree"),
        (ENERGY, "E (mE_h)", "millihartree"),
        (ENERGY, "E (MeV)", "MeV"),
        (ENERGY, "E (meV)", "meV"),
        (ENERGY, "E (1/cm)", "cm-1"),
        (ENERGY, "E(v, K)", None),
        (ENERGY, "E_v", None),
        (ENERGY, "E (eV) Ref. 10", "eV"),
    ],
)
def test_units_in_headings(kind, heading, unit):
    assert kind.in_heading(heading) == unit


@pytest.mark.parametrize(
    ("kind", "heading"),
    [
        (ENERGY, each)
        for each in ("E (10³ cm⁻¹)", "E (1000 K)", "E×10^2 (eV)", "E (eV/Å)", "E (keV)", "E (kcal)", "E (cm)")
    ]
    + [(LENGTH, each) for each in ("r (1/Å)", "r (Å²)", "r (Å^-1)", "r (mm)", "r (0.1 nm)")],
)
def test_a_unit_is_understood_whole_or_refused_by_name(kind, heading):
    with pytest.raises(InputError, match=re.escape(heading)):
        kind.in_heading(heading)
    assert kind.in_heading(heading, strict=False) is None


def test_an_unknown_latex_command_is_not_dropped(read):
    with pytest.raises(InputError, match=r"line 3: .*neg.*0\.79"):
        read("n & l & E \\\\\n0 & 0 & 0.27 \\\\\n1 & 0 & \\mneg 0.79 \\\\\n")


def test_workbooks_keep_their_digits_and_name_their_other_sheets(tmp_path):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for sheet, last in ((book.active, 0.79), (book.create_sheet("more"), "=A1*2")):
        for row in ([0, 0.1 + 0.2], [1, last]):
            sheet.append(row)
    book.active["B2"].number_format = "0.0000"
    book.save(saved)
    (tmp_path / "t.xlsx").write_bytes(saved.getvalue())
    with pytest.warns(InputWarning, match="more skipped"):
        assert [row.cells[1] for row in read_table(tmp_path / "t.xlsx").rows] == ["0.3", "0.7900"]
    other = read_table(f"{tmp_path}/t.xlsx#more")
    with pytest.raises(InputError, match=r"line 2: '=A1\*2'"):
        other.value(other.rows[1], 1)
    (tmp_path / "t.xlsx").write_bytes(saved.getvalue()[:-30])
    with pytest.raises(InputError, match="damaged workbook"):
        read_table(tmp_path / "t.xlsx")


def test_blocks_in_a_programs_output(tmp_path):
    path = tmp_path / "scan.out"
    path.write_text(
        "scan\n 1 17 35\n\n r energy\n0.5 -1.0\n0.6 nan\n0.7 *****\n0.8 -1.3\nend\n0.2 0.5 25.0\ntime 1.5 s\n"
    )
    blocks = find_tables(read_grid(path), lambda _: False, lambda *_: False)
    assert [(each.span, each.header) for each in blocks] == [
        ("line 2", []),
        ("lines 5–8", ["r", "energy"]),
        ("line 10", []),
    ]
    assert [blocks[1].failed(row, 1) for row in blocks[1].rows] == [False, True, True, False]


def test_a_slip_does_not_cut_a_block_in_two(tmp_path):
    path = tmp_path / "scan.out"
    for slip in ("O.6 -1.1", "0.6", "0.6 -1.1 -1.2"):
        path.write_text(f"0.4 -0.9\n0.5 -1.0\n{slip}\n0.7 -1.2\n0.8 -1.3\n")
        (block,) = find_tables(read_grid(path), lambda _: False, lambda *_: False)
        with pytest.raises(InputError, match="line 3"):
            [block.value(row, 0) for row in block.rows]
