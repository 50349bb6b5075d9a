import shlex
from types import SimpleNamespace

import pytest
from hypothesis import settings

from verification.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def call(line, *paths, status=0):
        code = main([*shlex.split(line), *map(str, paths)])
        out, err = capsys.readouterr()
        assert code == status, err
        lines = [each for each in err.split("\n") if each and "\r" not in each and not each.startswith("Compiling")]
        return SimpleNamespace(out=out, err=err, messages=lines)

    return call


@pytest.fixture
def undrawn(monkeypatch):
    """Pages get empty figures, which saves seconds."""
    monkeypatch.setattr("verification.render.page.draw_all", lambda pictures: [{"png": b""} for _ in pictures])


@pytest.fixture
def in_a_column(monkeypatch):
    """Pages get figures that are drawn, and checked, as for a journal's column."""
    from tests.figures import drawn_in_a_column

    monkeypatch.setattr("verification.render.page.draw_all", lambda pictures: list(map(drawn_in_a_column, pictures)))
