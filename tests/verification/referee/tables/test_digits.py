"""A value follows a model if it lies within one unit of its last printed digit, and only then."""

import numpy as np
import pytest

from tests.support import reference_levels
from tests.verification.commands.morse import CM1, WELL, functions, ladder


def misprinted(true, digits):
    """Values rounded the wrong way, with every fifth just over a unit off; and which of them are within one unit."""
    scaled = true * 10**digits
    nearest = np.round(scaled)
    printed = nearest + np.sign(scaled - nearest) * np.where(np.arange(len(true)) % 5 == 4, -1, 1)
    gap = np.abs(printed - scaled)
    assert ((gap > 0.85) & (gap < 1)).any()
    assert ((gap > 1) & (gap < 1.15)).any()
    return printed / 10**digits, (gap < 1).tolist()


@pytest.mark.parametrize(("unit", "size", "digits"), [("eV", 1, 5), ("cm-1", CM1, 2)], ids=["eV", "cm-1"])
def test_levels_against_a_closed_form_and_the_solver(checked, unit, size, digits):
    printed, within = misprinted(ladder(**WELL)[:15] / size, digits)
    found = checked({"n": range(15), f"E ({unit})": printed}, f".{digits}f", **WELL)
    assert found.table()["follows"] == ["both" if each else "neither" for each in within]
    assert not found.passed


def test_levels_that_only_the_solver_gives(checked):
    true = {(n, ell): energy for (n, ell), energy in reference_levels("H2").items() if 0 < n < 9 and ell < 5}
    printed, within = misprinted(np.array(list(true.values())) / CM1, 3)
    n, ell = zip(*true, strict=True)
    found = checked({"n": n, "l": ell, "E (cm-1)": printed}, ".3f", molecule="H2")
    assert found.table()["follows"] == ["exact" if each else "neither" for each in within]


@pytest.mark.parametrize("function", "ZC")
def test_sums(checked, function):
    T = range(2000, 12000, 200)
    printed, within = misprinted(functions(ladder(**WELL), T)[function], 5)
    found = checked({"T": T, function: printed}, ".5f", **WELL)
    assert [each != "neither" for each in found.table()["follows"]] == within
    assert not found.passed
