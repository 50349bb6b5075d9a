"""Files as people save them."""

import pytest

from tests.verification.readers.table_forms import read_table
from verification import InputError, InputWarning

CLEAN = "r (Å),V (eV)\n0.5,1.25\n0.75,-4.5\n1.5,-1.125e-1\n"
VALUES = [[0.5, 1.25], [0.75, -4.5], [1.5, -0.1125]]
VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252 with en dashes": CLEAN.replace("-", "–").encode("cp1252"),
    "cr": CLEAN.replace("\n", "\r"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "tabs and spaces": CLEAN.replace(",", " \t", 2).replace(",", "  "),
    "decimal commas, semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas, spaces": CLEAN.replace(",", " ").replace(".", ","),
    "decimal commas, quoted": 'r,V\n"0,5","1,25"\n"0,75","-4,5"\n"1,5","-0,1125"\n',
    "fortran": CLEAN.replace("e-1", "D-01"),
    "minus signs": CLEAN.replace("-", "−"),
    "comments": "# made in 2010, 5 points\n" + CLEAN.replace("4.5\n", "4.5  # the bottom\n! more\n"),
    "titles": "Table 2 of 3\nA curve, by someone\n\n" + CLEAN.replace("V)\n", "V)\n--------\n"),
    "empty rows and cells": CLEAN.replace("\n", ",,\n,,\n\n"),
    "markdown": "| r | V |\n|---|---|\n| 0.5 | 1.25 |\n| 0.75 | -4.5 |\n| 1.5 | -0.1125 |\n",
    "latex": "r & V \\\\\n\\hline\n0.5 & 1.25 \\\\\n0.75 & -4.5 \\\\\n1.5 & -0.1125 \\\\\n",
}


def values(tmp_path, content):
    path = tmp_path / "table.txt"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    table = read_table(path)
    return [[float(table.value(row, i)) for i in range(table.width)] for row in table.rows]


@pytest.mark.parametrize("name", VARIANTS)
def test_each_gives_the_clean_files_result(tmp_path, name):
    assert values(tmp_path, VARIANTS[name]) == VALUES


@pytest.mark.parametrize(
    "text",
    ["0;4 161,200\n1;8 087,000\n", "0,0;4161.2\n1,0;8087\n", "0;4 161,2\n1;8.087,0\n", '0,"4,161.2"\n1,8087.0\n'],
)
def test_thousands(tmp_path, text):
    assert values(tmp_path, text) == [[0, 4161.2], [1, 8087]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0;4,161\n1;8,087\n", "line 1: the comma in '4,161' could mark decimals or thousands"),
        (CLEAN.replace("1.25", "1.2S"), "line 2: '1.2S'"),
        (CLEAN.replace("0.5,", "O.5,"), "line 2: 'O.5'"),
        (CLEAN.replace("0.75", "#DIV/0!"), "line 3: '#DIV/0!'"),
        (CLEAN.replace("-4.5", "inf"), "line 3: 'inf'"),
        (CLEAN.replace("-4.5", "1e999"), "line 3: '1e999'"),
        (CLEAN.replace("-4.5", "-4,5"), "line 3: 3 cells"),
        ("1 2\n2 3\n4\n5 6\n", "line 3: 1 cells"),
        ("1;2,5\n2;3.5\n3;4,5\n", "line 2: '3.5'"),
        ("", "no rows"),
        (b"PK\x03\x04abc", "not a text file"),
        (b"1 2\n" * 12_500_001, "larger than the limit of 50 MB"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_faults_name_file_line_and_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=f"table.txt.*{message}"):
        values(tmp_path, content)


def test_numbers_above_the_header_are_not_dropped_silently(tmp_path):
    path = tmp_path / "table.txt"
    path.write_text("1,2\n" + CLEAN, encoding="utf-8")
    with pytest.warns(InputWarning, match="line 1 stand above the header"):
        assert len(read_table(path, lambda cells: "V (eV)" in cells).rows) == 3
    path.write_text("1,2\nr,V\nthe end\n")
    with pytest.raises(InputError, match="no numbers below its header on line 2"):
        read_table(path, lambda cells: "V" in cells)


def test_a_footnote_is_not_dropped_silently(tmp_path):
    with pytest.warns(InputWarning, match="line 5"):
        assert values(tmp_path, CLEAN + "Source: a book\n") == VALUES
