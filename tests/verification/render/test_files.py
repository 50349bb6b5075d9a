"""A folder that is written to again."""

import pytest

from verification import InputWarning
from verification.render.files import write_files


def test_what_an_earlier_run_left_is_named_and_kept(tmp_path):
    write_files(tmp_path, {"a.csv": "old", "b.csv": "old", "figures/c.png": b"", "figures/d.png": b""})
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.warns(InputWarning, match=r"this one: b\.csv, figures/d\.png$"):
        write_files(tmp_path, {"a.csv": "new", "figures/c.png": b""})
    assert (tmp_path / "b.csv").read_text() == "old"
