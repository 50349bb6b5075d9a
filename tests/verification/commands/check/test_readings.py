"""What `check` takes a column of Z, U, F, S or C to be, and the numbers that it holds against it."""

import numpy as np
import pytest
from scipy import constants

from tests.verification.commands.morse import K_EV, WELL, functions, ladder

T = np.array([700, 1500, 3000, 6000])
SUMS = functions(ladder(**WELL), T)


def said(found, *keys):
    return set(zip(*(found.table()[key] for key in keys), strict=True))


@pytest.mark.parametrize(("added", "zero"), [(0, "internal"), (1.5, "constant volume"), (2.5, "ideal gas")])
def test_translation_in_a_heat_capacity(checked, added, zero):
    found = checked({"T": T, "C": SUMS["C"] + added}, ".6f", **WELL)
    assert said(found, "zero", "unit", "follows") == {(zero, "k", "both")}
    assert found.table()["exact_direct"] == pytest.approx(SUMS["C"] + added, rel=1e-7)


@pytest.mark.parametrize(
    ("unit", "k"),
    [
        ("J/mol/K", constants.R),
        ("kJ/mol/K", constants.R / 1000),
        ("cal/mol/K", constants.R / constants.calorie),
        ("J/K", constants.k),
        ("eV/K", K_EV),
        ("meV/K", 1000 * K_EV),
        ("cm-1/K", constants.value("Boltzmann constant in inverse meter per kelvin") / 100),
    ],
)
def test_units_of_entropy(checked, unit, k):
    found = checked({"T": T, f"S ({unit})": SUMS["S"] * k}, ".5e", **WELL)
    assert said(found, "zero", "unit", "follows") == {("internal", unit, "both")}
    assert found.table()["model"] == pytest.approx(SUMS["S"] * k, rel=1e-7, abs=0)
