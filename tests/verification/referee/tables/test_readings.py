"""What `check` takes a column of Z, U, F, S or C to be, and the numbers that it holds against it."""

import re

import numpy as np
import pytest
from scipy import constants

from tests.support import reference_levels
from tests.verification.commands.morse import CM1, K_EV, LOWERED, WELL, functions, ladder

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


def test_the_entropy_of_the_gas_is_sackur_and_tetrodes(checked):
    kT, mass = constants.k * T, 2.016 * constants.atomic_mass
    entropy = SUMS["S"] + np.log((2 * np.pi * mass * kT / constants.h**2) ** 1.5 * kT / constants.bar) + 2.5
    found = checked({"T": T, "S": entropy}, ".5f", mass=2.016, **WELL)
    assert said(found, "zero", "follows") == {("ideal gas", "both")}


@pytest.mark.parametrize(
    ("zero", "origin"), [("potential", 1), ("minimum", 0), ("ground", ladder(**WELL)[0]), ("dissociation", WELL["De"])]
)
def test_each_zero_of_a_sum(checked, zero, origin):
    sums = functions(ladder(**WELL) - origin, T)
    columns = {"log Z": np.log10(sums["Z"]), "U (cm-1)": sums["U"] / CM1, "-F/kT": np.log(sums["Z"])}
    found = checked({"kT (meV)": 1000 * K_EV * T, **columns}, ".10g", zero=zero, **LOWERED).table()
    assert found["exact_direct"] == pytest.approx(np.concatenate([*columns.values()]), rel=1e-6)
    assert found["T_K"] == pytest.approx(np.tile(T, 3))


@pytest.mark.parametrize(("weights", "motion"), [((0.25, 0.75), "rotation"), ((1, 1), "rotation without spin")])
def test_a_sum_over_reference_levels_of_every_l(checked, weights, motion):
    levels = reference_levels("H2")
    energy, ell = np.array([*levels.values()]), np.array([*levels])[:, 1]
    sums = functions(energy, T, (2 * ell + 1) * np.take(weights, ell % 2))
    found = checked({"T": T, "Z": sums["Z"]}, ".5e", molecule="H2")
    assert said(found, "approximation", "sum", "motion", "follows") == {("exact", "direct", motion, "exact")}


def test_entropy_and_heat_capacity_in_atomic_units(checked):
    """Hulthén's s levels are −(1/N − Nδ/2)²/2 for N² < 2/δ."""
    N, kT = np.arange(1, 5), np.array([0.1, 0.3, 1])
    sums = functions(-((1 / N - N * 0.1 / 2) ** 2) / 2, kT / K_EV)
    columns = {name: sums[name] for name in "USC"}
    found = checked({"kT": kT, **columns}, ".6f", potential="hulthen", parameters="Z=1,delta=0.1", units="atomic")
    assert found.table()["model"] == pytest.approx(np.concatenate([*columns.values()]), rel=1e-7)
    assert found.passed


def test_the_verdict_gives_the_worst_row_and_its_error(checked):
    T = np.array([1000, 2000, 3000, 4000, 5000])
    Z = functions(ladder(**WELL), T)["Z"]
    found = checked({"T": T, "Z": Z * [1, 1.25, 1, 1, 1]}, ".5f", **WELL)
    told = [float(each) for each in re.findall(r"\d+\.?\d*", repr(found).rpartition("Verdict")[2])]
    assert all(pytest.approx(each, rel=1e-4) in told for each in (2000, 1.25 * Z[1], Z[1], 25))
