"""The manual's notebook runs in a real kernel, and shows what it has stored."""

import nbclient
import nbformat

from tests.prose import matches
from tests.support import ROOT


def outputs(notebook):
    return [each for cell in notebook.cells for each in cell.get("outputs", ())]


def test_the_notebook(tmp_path):
    stored, fresh = (nbformat.read(ROOT / "docs" / "notebook.ipynb", 4) for _ in range(2))
    nbclient.execute(fresh, cwd=str(tmp_path), timeout=300)
    verdict, *others = outputs(fresh)
    assert "The potential binds 989" in verdict.data["text/html"]
    for old, new in zip(outputs(stored)[1:], others, strict=True):
        assert (new.get("name"), new.get("data", {}).keys()) == (old.get("name"), old.get("data", {}).keys())
        expected, shown = (each.get("text") or each.data["text/plain"] for each in (old, new))
        assert all(map(matches, expected.splitlines(), shown.splitlines())), shown
    assert sum("image/png" in each.get("data", {}) for each in outputs(fresh)) == 2
    assert (tmp_path / "error_map.pdf").read_bytes().startswith(b"%PDF")
