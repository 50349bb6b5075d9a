"""Headings, their units and their factors; and what a workbook holds besides its values."""

import io
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from tests.support import CM1
from verification import InputError, InputWarning
from verification.readers.columns import ColumnSpec, read_columns
from verification.readers.dipole_table import read_dipole
from verification.readers.labels import KnownNames
from verification.readers.layout import read_entries
from verification.readers.roles import ROTATION, VIBRATION
from verification.readers.units import ENERGY, split_factor


@pytest.mark.parametrize(
    ("heading", "rest", "power"),
    [
        ("mu in 10-3 D", "mu in D", -3),
        ("E (10³ cm⁻¹)", "E (cm⁻¹)", 3),
        ("E/10^(-2) eV", "E/eV", -2),
        ("T [1000 K]", "T [K]", 3),
        ("r (0.1 nm)", "r (nm)", -1),
        ("Z (10^3)", "Z", 3),
        *(
            (each, each, 0)
            for each in ("E×10^3 (eV)", "10^3 E (eV)", "E (×10^3 eV)", "E [10]", "E (103 cm-1)", "E (10)")
        ),
    ],
)
def test_only_a_plain_factor_is_taken(heading, rest, power):
    assert split_factor(heading) == (rest, power)


@pytest.mark.parametrize(
    "heading", ["mu in mD", "mu/mD", "mu x 10-3 (D)", "mu in 103 D", "1000*mu (D)", "1000 mu (D)", "mu_mD"]
)
def test_no_dipole_passes_for_debye(tmp_path, heading):
    (tmp_path / "t").write_text(f"r (A),{heading}\n" + "".join(f"1.{k},{k}.5\n" for k in range(8)))
    with pytest.raises(InputError, match="is not understood"):
        read_dipole(tmp_path / "t")


@pytest.mark.parametrize("header", ["r/A mu in 10-3 D", "r/A mu_1e-3_D", "r (A)  mu/10⁻³ D"])
def test_a_factor_among_headings_that_spaces_part(tmp_path, header):
    (tmp_path / "t").write_text(f"{header}\n" + "".join(f"1.{k} {k}.5\n" for k in range(8)), encoding="utf-8")
    assert read_dipole(tmp_path / "t")[1][-1] == pytest.approx(0.0075)


@pytest.mark.parametrize(
    "text",
    [
        "v G\n0 0\n# more\n1 4161.2\n2 8087.0\n",
        "v G\n0 0\n\n1 4161.2\n\n\n2 8087\n",
        "Molecule,,v,G\nH2,,0,0\n,,1,4161.2\n,,2,8087\n",
    ],
)
def test_neither_whole_numbers_nor_names_pass_for_notes(tmp_path, text):
    (tmp_path / "t").write_text(text)
    assert [float(each.number.value) for each in read_entries(tmp_path / "t", KnownNames())] == [0, 4161.2, 8087]


def test_new_units_without_a_header_are_refused(tmp_path):
    (tmp_path / "t").write_text("n,E\n,eV\n0,0.27\n1,0.79\n,cm-1\n2,9000.5\n")
    with pytest.raises(InputError, match="line 5: new units"):
        read_entries(tmp_path / "t", KnownNames())


def test_a_factor_on_a_label(tmp_path):
    (tmp_path / "t").write_text("n,b (10^-2),E\n0,2.5,0.5\n1,2.5,1.5\n")
    assert {each.where["b"].value for each in read_entries(tmp_path / "t", KnownNames(["b"]))} == {0.025}


def test_a_new_kind_of_table_is_a_declaration(tmp_path):
    energy = ColumnSpec("energy", ("e|energy",), ENERGY, "cm-1", required=True)
    measured = (VIBRATION, ROTATION, energy, ColumnSpec("uncertainty", ("unc(ertainty)?",), ENERGY, "cm-1"))
    (tmp_path / "t").write_text("J  v  unc (10^-3 cm-1)  E/eV\n2  0  4.0  0.04\n3  1  5.0  0.6\n")
    ((table, chosen),) = read_columns(tmp_path / "t", measured)
    last = {key: float(each.amount(table, table.rows[1])[0]) * each.size for key, each in chosen.items()}
    assert last == pytest.approx({"n": 1, "l": 3, "energy": 0.6, "uncertainty": 5e-3 * CM1})
    (tmp_path / "t").write_text("v J G\n0 0 0.1\n")
    with pytest.raises(InputError, match="has no column energy"):
        read_columns(tmp_path / "t", measured)


def test_a_column_is_chosen_by_the_name_that_its_molecules_share(tmp_path):
    (tmp_path / "t").write_text(
        "n,H2 FM (eV),H2 Morse (eV),LiH FM (eV),LiH Morse (eV),Morse error\n0,1.1,1.2,1.3,1.4,0.1\n"
    )
    for name in ("Morse", "morse (eV)"):
        found = read_entries(tmp_path / "t", KnownNames((), ["H2", "LiH"]), name)
        assert [(each.where["molecule"], str(each.number.value)) for each in found] == [("H2", "1.2"), ("LiH", "1.4")]


def energies(tmp_path, values, change=lambda _: None, stored=("", "")):
    """Of a workbook. `stored` replaces some of the sheet's XML, as a spreadsheet program would have written it."""
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in [("n", "E"), *enumerate(values)]:
        book.active.append(row)
    change(book.active)
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(tmp_path / "t.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).decode().replace("<v></v>", "<v/>").replace("<v />", "<v/>").replace(*stored)
            )
    return [each.number.value for each in read_entries(tmp_path / "t.xlsx", KnownNames())]


def test_a_computed_cell_has_the_digits_that_it_shows(tmp_path):
    def one_decimal(sheet):
        for cell in sheet["B"]:
            cell.number_format = "0.0"

    assert list(map(str, energies(tmp_path, [2000 / 3, 0.26943, 7], one_decimal))) == ["666.7", "0.26943", "7.0"]


@pytest.mark.parametrize("stored", [("", ""), ("<v/>", "<v>0</v>")], ids=["nothing", "zeros"])
def test_formulas_that_were_never_calculated_are_named(tmp_path, stored):
    with pytest.raises(InputError, match=r"line 2: .* a formula has no stored value"):
        energies(tmp_path, ["=A2+0.5", "=A3+0.5"], stored=stored)


def test_a_formula_that_gives_nothing_is_an_empty_cell(tmp_path):
    found = energies(tmp_path, [0.5, '=IF(A3,"",1)', 2.5], stored=('<c r="B3">', '<c r="B3" t="str">'))
    assert found == [Decimal("0.5"), Decimal("2.5")]


def test_hidden_rows_are_named(tmp_path):
    with pytest.warns(InputWarning, match="hidden cells of line 3 are read"):
        assert len(energies(tmp_path, [0.5, 1.5], lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))) == 2
