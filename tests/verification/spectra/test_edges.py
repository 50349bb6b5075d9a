"""Spectra at an edge: the critical tail of two dimensions, a level at the limit, and a series that ends too soon."""

import numpy as np
import pytest

from tests.support import column, rows
from verification import InputWarning, levels, molecule, thermo


@pytest.mark.parametrize("potential", ["frost-musulin", "morse", "deng-fan"])
def test_two_dimensions_have_a_finite_ladder_that_the_series_follows(run, potential):
    line = f"levels H2 --potential {potential} --dimension 2 --l 0 --format csv"
    solved = column(rows(run(line).out), "energy_eV")
    series = rows(run(f"{line} --method series --n 0:4").out)
    assert 15 < len(solved) < 25
    assert np.all(np.abs(column(series, "energy_eV") - solved[: len(series)]) < 3 * column(series, "error_eV"))
    assert len(series) >= 4


def test_two_dimensions_count_max_energy_from_the_potentials_zero():
    whole, cut = (levels(molecule("H2", dimension=2, max_energy=top), ell=0).energy for top in (None, 2.0))
    assert cut == pytest.approx(whole[whole < 2], abs=1e-9)


@pytest.mark.parametrize("N", [3, 4, 5, 6, 7])
def test_a_level_at_the_limit_is_neither_lost_nor_spurious(run, N):
    verdict = run(f"verify --potential hulthen --set Z=1,delta={2 / N**2!r} --units atomic --format csv").out
    assert {row["status"] for row in rows(verdict) if row["l"] == "0"} == {"both"}


def test_a_sum_warns_of_the_levels_that_a_series_loses():
    with pytest.warns(InputWarning, match="at 6000 K the levels that it loses would count"):
        short = thermo("H2", [300, 6000], model="dunham")
    errors = np.abs(short.Cp / thermo("H2", [300, 6000]).Cp - 1)
    assert errors[0] < 1e-5 < 1e-2 < errors[1]
    assert thermo("H2", [6000], model="series").Cp == pytest.approx(thermo("H2", [6000]).Cp, rel=2e-3)


def test_precision_passes_over_a_level_at_the_limit(run):
    line = "precision --potential hulthen --set Z=1,delta=0.5 --units atomic --digits 12"
    assert "-0.28125" in run(line).out
    assert "at the dissociation limit" in run(f"{line} --n 1", status=2).err


@pytest.mark.parametrize("dimension", [4, 5])
def test_averages_in_other_dimensions_are_hydrogens(run, dimension):
    line = f"levels --units atomic --V=-1/r --dimension {dimension} --n 0,1 --l 0,2 --expect=-1 --format csv"
    table = rows(run(line).out)
    N = column(table, "n") + column(table, "l") + (dimension - 1) / 2
    assert column(table, "r^-1") == pytest.approx(N**-2.0, rel=1e-8)


@pytest.mark.parametrize("method", ["numerov", "greene-aldrich"])
def test_an_infinite_average_is_said_to_be_so(run, method):
    line = f"levels --units atomic --potential hulthen --set Z=1,delta=0.01 --n 0 --method {method} --expect=-3"
    assert "for 1 of the levels, the first at n = 0, ℓ = 0" in run(f"{line} --l 0,1").err
    assert "infinite" not in run(f"{line} --l 1").err
