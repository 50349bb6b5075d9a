"""The one way from a problem to its levels."""

import numpy as np
import pytest

import numerical
from tests.support import KINETIC
from verification import InputError, levels, lines, molecule


@pytest.mark.parametrize(("dimension", "solves"), [(3, 1), (4, 2)])
def test_averages_come_from_the_same_solve_as_the_levels(monkeypatch, dimension, solves):
    """Outside three dimensions each of the two ℓ has an equation of its own. An oscillator has ⟨r²⟩ = E."""
    calls, solve = [], numerical.solve
    monkeypatch.setattr(numerical, "solve", lambda *V, **how: calls.append(V) or solve(*V, **how))
    oscillator = molecule(V="r^2/2", units="atomic", dimension=dimension)
    found = levels(oscillator, n=[0, 1], ell=[0, 1], expect=[2], rotational_constants=True)
    assert found.table()["r^2"] == pytest.approx(2 * found.n + found.ell + dimension / 2, rel=1e-8)
    assert len(calls) == solves


def test_a_curve_s_errors_follow_the_dimension(tmp_path):
    """ℓ = 0 in five dimensions is ℓ = 1 in three."""
    r = np.geomspace(0.5, 6, 50)
    np.savetxt(tmp_path / "c.dat", np.c_[r, 6 * np.expm1(-2.2 * (r - 0.92)) ** 2], fmt="%.6f")
    five, three = (
        levels(molecule("HF", curve=tmp_path / "c.dat", curve_units="A,eV", dimension=D), n=[0, 5], ell=ell).table()
        for D, ell in ((5, 0), (3, 1))
    )
    for name in ("energy_eV", "interpolation_error_eV", "extension_error_eV"):
        assert five[name] == pytest.approx(three[name], rel=1e-3, abs=1e-9)
    assert max(five["interpolation_error_eV"]) < 1e-2 * KINETIC  # far below the shift that the dimension makes


def test_two_states_take_one_kind_of_method():
    upper = molecule(potential="morse", De=3.2, re=1.24, omega=1500, mu=molecule("CO").mu)
    with pytest.raises(InputError, match="do not mix"):
        lines(molecule("CO", E="0.27*(n + 0.5) + 2e-4*l*(l + 1)"), upper=upper, n=0, ell=0)
