import numpy as np
import pytest

from analytic import Morse
from numerical import AccuracyWarning, SolverError, diagonalize, solve
from tests.support import CASES, CM1, KINETIC, by_label, reference_levels, rows, shared, worst_cm1

H2, MU = CASES["H2"]


@pytest.mark.parametrize(("name", "count"), [("H2", 387), ("LiH", 1157), ("I2", 37980)])
def test_reference_levels(name, count):
    fm, mu = CASES[name]
    levels = solve(fm, mu=mu, threshold=fm.De)
    assert len(levels) == count
    assert worst_cm1(by_label(levels), reference_levels(name)) < 1e-6
    assert levels.error.max() <= 1e-6 * CM1


def test_every_iodine_level():
    table = rows(shared("reference/fm_I2.csv").read_text())
    fm, mu = CASES["I2"]
    found = by_label(solve(fm, mu))
    assert worst_cm1(found, {(int(row["n"]), int(row["l"])): float(row["energy_eV"]) for row in table}) < 1e-6
    assert (fm.De - found[111, 0]) / CM1 == pytest.approx(1.56e-5, rel=0.01)


@pytest.mark.parametrize("name", ["H2", "LiH"])
def test_finite_differences_on_every_level(name):
    fm, mu = CASES[name]
    levels, reference = diagonalize(fm, mu, fm.De), reference_levels(name)
    assert by_label(levels).keys() == reference.keys()
    assert np.all(
        np.abs(levels.energy - list(reference.values())) <= np.minimum(3 * levels.error + 2e-9 * CM1, 1e-5 * CM1)
    )


def test_chosen_levels():
    levels = solve(H2, MU, n=[18, 0, 99], ell=range(2, 4))
    assert list(by_label(levels)) == [(0, 2), (18, 2), (0, 3)]
    assert levels.energy[levels.index(18, 2)] == pytest.approx(reference_levels("H2")[18, 2], abs=1e-6 * CM1)


def test_energies_keep_the_potentials_zero():
    assert solve(lambda r: H2(r) - 30, MU).energy + 30 == pytest.approx(solve(H2, MU).energy, abs=1e-6 * CM1)


@pytest.mark.parametrize("potential", [Morse(1e-4, 1.0, 3.0), lambda r: np.exp(-r), lambda r: 0 * r])
def test_no_level_says_so(potential):
    levels = solve(potential, 1.0)
    assert len(levels) == 0
    assert "no bound level" in repr(levels)


def test_impossible_tolerance_says_so():
    with pytest.warns(AccuracyWarning, match="double precision allows no better"):
        levels = solve(H2, MU, tolerance_cm1=1e-14)
    assert not levels.converged
    assert worst_cm1(by_label(levels), reference_levels("H2")) < 3e-9


def test_a_step_is_reported_and_its_estimate_holds():
    from scipy.optimize import brentq

    def mismatch(e):
        k, kappa = np.sqrt((e + 1) / KINETIC), np.sqrt(-e / KINETIC)
        return k * np.cos(k) + kappa * np.sin(k)

    grid = np.linspace(-1 + 1e-9, -1e-9, 2001)
    exact = [brentq(mismatch, grid[i], grid[i + 1]) for i in np.flatnonzero(np.diff(np.sign(mismatch(grid))))]
    with pytest.warns(AccuracyWarning, match="a step, a kink or noise"):
        levels = solve(lambda r: np.where(r < 1, -1.0, 0.0), 1.0, ell=0)
    assert np.all(np.abs(levels.energy - exact) <= 3 * levels.error)


@pytest.mark.parametrize("wall", [0.7, 2.0, 3.3, 11.0])
def test_a_hard_wall_is_reported_and_its_estimate_holds(wall):
    with pytest.warns(AccuracyWarning, match="a step, a kink or noise"):
        levels = solve(lambda r: np.where(r < wall, 0, np.inf), 1.0, n=range(3), ell=0)
    assert np.all(np.abs(levels.energy - KINETIC * (np.pi * (levels.n + 1) / wall) ** 2) <= 3 * levels.error)


@pytest.mark.parametrize(
    ("potential", "options", "message"),
    [
        (lambda r: r * r, {}, "endless; give max_energy"),
        (lambda r: -1 / r, {}, "endless; give max_energy"),
        (lambda r: -1 / r, {"n": 0}, "limit both n and ell"),
        (lambda r: np.where(abs(r - 1) < 0.05, np.nan, H2(r)), {}, "returned NaN at r = "),
        (lambda r: np.nan * r, {}, "returned NaN"),
        (lambda r: -(r**-4.0), {}, "repulsive wall"),
        (lambda r: {1.0: 0.0}[r], {}, "give r_min and r_max"),
        (lambda _: [1.0, 2.0], {}, "one real number for each r"),
        (H2, {"threshold": 5.0}, "lower threshold"),
        (H2, {"mu": -1}, "reduced mass"),
        (H2, {"mu": 1e5}, "the limit is 2,000,000"),
        (H2, {"tolerance_cm1": 0}, "positive number"),
        (H2, {"n": -1}, "from 0"),
        (H2, {"ell": 0.5}, "whole number"),
        (H2, {"threads": 0}, "1 or more"),
    ],
)
def test_refusals_name_cause_and_remedy(potential, options, message):
    with pytest.raises(SolverError, match=message):
        solve(potential, **{"mu": MU} | options)


def test_statistics_count_the_work():
    levels = solve(H2, MU)
    statistics = levels.statistics
    assert statistics.sweeps >= 3 * len(levels)
    assert statistics.sweeps * 10 < statistics.steps < statistics.sweeps * 32 * max(statistics.grid_points)
