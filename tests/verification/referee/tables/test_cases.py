"""What a table says of its own problem: parameters with units, dimensions, and columns or sums that cannot be used."""

import numpy as np
import pytest
from scipy import constants

from tests.verification.commands.morse import WELL, ladder
from verification import InputError, InputWarning

BOHR = constants.physical_constants["Bohr radius"][0] * 1e10


def test_a_parameter_is_read_in_the_unit_of_its_heading(checked):
    alphas = np.repeat([1.7, 2.1], 3)
    energy = [ladder(**WELL | {"alpha": alpha})[n % 3] for n, alpha in enumerate(alphas)]
    given = {key: value for key, value in WELL.items() if key != "alpha"}
    found = checked(
        {"alpha (1/bohr)": alphas * BOHR, "n": np.arange(6) % 3, "l": [0] * 6, "E (eV)": np.round(energy, 5)}, **given
    )
    assert found.table()["follows"] == ["both"] * 6


def test_a_column_of_dimensions(checked):
    """An oscillator's levels are 2n + ℓ + D/2."""
    D, n, ell = np.array([[3, 3, 4, 5, 5], [0, 1, 0, 1, 2], [1, 0, 2, 1, 0]])
    found = checked({"D": D, "n": n, "l": ell, "E": 2 * n + ell + D / 2}, ".4f", V="r^2/2", units="atomic")
    assert found.passed
    assert np.abs(found.table()["minus_exact"]).max() < 1e-8


def test_a_column_that_only_comes_near_in_another_unit_is_skipped(checked):
    energy = ladder(**WELL)[:5]
    columns = {"n": range(5), "l": [0] * 5, "E (eV)": energy.round(5), "other": (1.05 * energy / 27.211386).round(6)}
    with pytest.warns(InputWarning, match="skipped: other"):
        found = checked(columns, **WELL)
    assert set(found.table()["column"]) == {"E (eV)"}
    assert found.passed


def test_an_endless_ladder_has_no_sum(checked):
    with pytest.raises(InputError, match="cannot be summed"):
        checked({"kT": [0.1, 0.2, 0.3], "Z": [150.0, 15.0, 9.0]}, V="-1/r", E="-1/(2*(n + l + 1)^2)", units="atomic")


def test_a_shortcut_over_every_l(checked):
    """For an oscillator with ħω = 1, ∫ dn from −½ gives kT/2 · exp(−(ℓ + ½)/kT) at each ℓ."""
    kT, ell = np.array([0.5, 0.8, 1.0, 1.5]), np.arange(200)[:, None]
    Z = kT / 2 * ((2 * ell + 1) * np.exp(-(ell + 0.5) / kT)).sum(axis=0)
    table = checked({"kT": kT, "Z": Z}, ".5f", V="r^2/2", E="2*n + l + 3/2", units="atomic").table()
    assert (set(table["sum"]), set(table["motion"]), set(table["follows"])) == (
        {"classical"},
        {"rotation"},
        {"closed form"},
    )
