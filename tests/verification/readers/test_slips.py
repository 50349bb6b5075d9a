"""A sample of the calibration: a table gives the clean result, a question, or a warning that names its slip."""

import pytest

from tests.verification.readers.slips import trial


@pytest.mark.parametrize(
    ("seeds", "kind"), [([*range(0, 200, 2), 2516], "states"), ([*range(1, 24, 2), 2183, 70495], "levels")]
)
def test_no_slip_passes_in_silence_and_no_clean_table_draws_an_alarm(tmp_path, seeds, kind):
    outcomes = {seed: trial(seed, tmp_path / "table") for seed in seeds}
    assert {each.kind for each in outcomes.values()} == {kind}
    assert {seed: each for seed, each in outcomes.items() if each.end == "wrong"} == {}
    assert {seed: each for seed, each in outcomes.items() if not each.slip and each.end != "clean"} == {}
