"""Starts that follow the trend in ℓ save sweeps, and change no level."""

import numpy as np
import pytest

from numerical import AccuracyWarning, solve
from numerical.bound.refinement import LevelSearch
from numerical.constants import KINETIC
from tests.support import CASES


@pytest.mark.parametrize("name", ["H2", "LiH"])
def test_following_saves_sweeps_and_moves_no_level(name, monkeypatch):
    followed = solve(*CASES[name], wavefunctions=True)
    roots = LevelSearch.roots
    monkeypatch.setattr(LevelSearch, "roots", lambda *arguments: roots(*arguments[:5]))
    alone = solve(*CASES[name], wavefunctions=True)
    assert np.array_equal([followed.n, followed.ell], [alone.n, alone.ell])
    assert followed.energy == pytest.approx(alone.energy, rel=0, abs=1e-11)
    assert followed.statistics.sweeps < 0.85 * alone.statistics.sweeps


def test_a_threshold_of_minus_zero_is_printed_as_zero():
    """This Pöschl–Teller well has its first odd level exactly at the threshold."""
    with pytest.warns(AccuracyWarning, match="too near 0 eV"):
        solve(lambda r: -2 * KINETIC / np.cosh(r) ** 2, 1.0, ell=0)
