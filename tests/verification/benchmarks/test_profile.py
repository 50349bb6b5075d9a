"""What `pekeris profile` says of the levels that were solved directly."""

import json

import pytest

from verification.benchmarks import inner_loop, profiling, timing


@pytest.mark.parametrize(("flag", "least", "most"), [("", 400, 700), ("--direct", 1157, 1157)])
def test_levels_solved_directly(run, monkeypatch, flag, least, most):
    monkeypatch.setattr(profiling, "best_time", lambda work, _=0: timing.best_time(work, 1e-9))
    monkeypatch.setattr(profiling, "best_in_turns", lambda works, _: [timing.best_time(each, 1e-9) for each in works])
    monkeypatch.setattr(inner_loop, "doubles_per_instruction", lambda: 1)
    data = json.loads(run(f"profile LiH --format json {flag}").out)
    assert data["levels"] == 1157
    assert least <= data["levels_solved_directly"] <= most
    assert "direct_ratio" in data["pyslise"] or "note" in data["pyslise"]
