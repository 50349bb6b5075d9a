"""The solver's refusals, warnings and notes are worded for whoever reads them."""

import threading

import numpy as np
import pytest

from numerical import AccuracyWarning, SolverError, find_resonances, solve
from numerical.diagnostics import Diagnostic, audience, muted
from numerical.workers import Workers

#: A command that has no units, and neither a range nor a threshold among its options.
COMMAND = {
    "units": dict.fromkeys(("energy", "error", "length"), ("", 1.0)),
    "spell": lambda keyword, value: f"--{keyword} {value}".strip(),
    "offered": {"max_energy", "tolerance_cm1"},
}


def morse(r):
    return 4.7 * np.expm1(-1.9 * (r - 0.74)) ** 2


def test_a_remedy_that_cannot_be_followed_is_dropped():
    with pytest.raises(SolverError, match=r"endless; give max_energy, or limit both n and ell$"):
        solve(lambda r: r * r, 1.0)
    with audience(**COMMAND), pytest.raises(SolverError, match=r"endless; give --max_energy$"):
        solve(lambda r: r * r, 1.0)


def test_a_nested_cause_is_in_the_readers_units_and_keywords():
    with audience(**COMMAND), pytest.warns(AccuracyWarning):
        notes = " ".join(solve(morse, 0.5, ell=0, r_max=2.5).notes)
    assert "not known beyond 2.5; define it further out, or ask for lower levels with --max_energy" in notes
    assert not any(word in notes for word in ("eV", "Å", "cm⁻¹", "r_max"))


def test_resonances_never_advise_max_energy():
    with pytest.warns(AccuracyWarning):
        notes = " ".join(find_resonances(morse, 0.5, ell=20, r_max=2.5).notes)
    assert "raise r_max" in notes
    assert "max_energy" not in notes


def test_a_warning_points_at_the_caller_and_a_muted_one_is_still_a_note():
    with pytest.warns(AccuracyWarning) as caught:
        loud = solve(morse, 0.5, ell=0, tolerance_cm1=1e-15)
    assert caught[0].filename == __file__
    with muted(AccuracyWarning):
        assert solve(morse, 0.5, ell=0, tolerance_cm1=1e-15).notes == loud.notes == (str(caught[0].message),)


def test_every_thread_words_for_the_callers_audience():
    both = threading.Barrier(2)

    def task(_):
        both.wait(10)
        return str(Diagnostic("{n}"))

    with audience(**COMMAND), Workers(2) as workers:
        assert workers.map(task, 2, 1) == ["--n", "--n"]
