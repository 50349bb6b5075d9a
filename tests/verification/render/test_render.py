"""Long tables are written by quick paths, which must give what the libraries give."""

import csv
import io

import numpy as np
from tabulate import tabulate

from verification.render.data import as_csv
from verification.render.document import Column, Document, Table
from verification.render.text import as_text

VALUES = np.where(np.arange(5000) % 7, np.geomspace(1e-9, 1e9, 5000), np.nan)
NOTES = ["", 'a "b", c', "=1+1", "-3", "50 %s"] * 1000
TABLE = Table([Column("n", np.arange(5000), "d"), Column("note", NOTES), Column("energy_eV", VALUES, ".3f")])


def test_a_long_table_is_laid_out_as_tabulate_would():
    names, _, rows = TABLE.for_people()
    expected = tabulate(rows, names, colalign=["right", "left", "right"], disable_numparse=True)
    assert as_text(Document("", [TABLE])) == expected


def test_csv_reads_back_to_every_bit():
    names, *rows = csv.reader(io.StringIO(as_csv(TABLE)))
    assert names == TABLE.names
    assert np.array_equal([float(row[2] or "nan") for row in rows], VALUES, equal_nan=True)
    assert [row[1] for row in rows[:5]] == ["", 'a "b", c', "'=1+1", "-3", "50 %s"]
