"""What `pekeris profile` says of the levels that were solved directly, and of pyslise."""

import json

import pytest

from verification.benchmarks import inner_loop, profiling, timing


@pytest.fixture(autouse=True)
def _each_timing_once(monkeypatch):
    monkeypatch.setattr(profiling, "best_time", lambda work, _=0: timing.best_time(work, 1e-9))
    monkeypatch.setattr(profiling, "best_in_turns", lambda works, _: [timing.best_time(each, 1e-9) for each in works])
    monkeypatch.setattr(inner_loop, "doubles_per_instruction", lambda: 1)


@pytest.mark.parametrize(("flag", "least", "most"), [("", 400, 700), ("--direct", 1157, 1157)])
def test_levels_solved_directly(run, flag, least, most):
    data = json.loads(run(f"profile LiH --format json {flag}").out)
    assert data["levels"] == 1157
    assert least <= data["levels_solved_directly"] <= most
    assert data["pyslise"]["missed_levels"] == 0
    assert 0 < data["pyslise"]["largest_error_cm-1"] < 1e-6


def test_without_pyslise_the_profile_says_so(run, monkeypatch):
    monkeypatch.setattr(profiling, "find_spec", lambda _: None)
    assert json.loads(run("profile H2 --format json").out)["pyslise"] == {"note": "pyslise is not installed"}
