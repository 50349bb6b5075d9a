"""Solving few items of a series, and interpolating the rest."""

import numpy as np
import pytest

from numerical import solve
from numerical.interpolation import interpolate
from tests.numerical.problems import kratzer
from tests.support import CASES, CM1, by_label

ELL = np.arange(300)
X = ELL * (ELL + 1.0)
T = X / X[-1]
SERIES = {
    "gentle": np.log(3 + T),
    "needs a second round": np.sqrt(1.2 - T),
    "avoided crossing": np.hypot(T - 0.4, 1e-3),
    "kink": np.abs(T - 0.7) ** 3,
    "the last two feel an edge": np.log(3 + T) + 1e-8 * np.exp(2.0 * (ELL - ELL[-1])),
    "not a number at one end": np.where(ELL > 0, T, np.nan),
}


def run(truth, x, series, tolerance=1e-10, noise=0.1):
    """Interpolate with a solver that errs by as much as it admits to."""
    asked, rng = [], np.random.default_rng(0)

    def solver(items, shares, _):
        asked.extend(items.tolist())
        errors = noise * shares * np.broadcast_to(tolerance, len(x))[items]
        return truth[items] + errors * rng.choice([-1, 1], len(items)), errors

    found = interpolate(x, series, solver, tolerance, nodes=12)
    assert sorted(asked) == np.flatnonzero(found.solved).tolist()
    assert not np.any(np.abs(found.value - truth) > found.error + 1e-15)
    assert np.all(found.error <= tolerance)
    return found


@pytest.mark.parametrize("noise", [0.01, 1.0])
def test_each_series_costs_what_it_needs(noise):
    truth = np.array(list(SERIES.values())).T.ravel()
    found = run(truth, X.repeat(len(SERIES)), np.tile(np.arange(len(SERIES)), len(X)), noise=noise)
    solved = dict(zip(SERIES, found.solved.reshape(len(X), -1).sum(axis=0), strict=True))
    assert solved["avoided crossing"] == solved["kink"] == solved["not a number at one end"] == len(X)
    if noise < 1:
        assert solved["gentle"] == 15 < solved["needs a second round"] < 45


def test_short_series_and_those_of_none_are_solved():
    series = np.concatenate([np.full(10, 2), np.full(90, -1), np.full(200, 0)])
    solved = run(SERIES["gentle"], X, series, tolerance=1e-10 * (1 + T)).solved
    assert solved[:100].all()
    assert solved[100:].sum() == 15


@pytest.mark.parametrize(("name", "most"), [("LiH", 0.6), ("I2", 0.06)])
def test_molecules_agree_with_every_level_solved(name, most):
    few, every = solve(*CASES[name]), solve(*CASES[name], interpolate=False, tolerance_cm1=1e-8)
    assert by_label(few).keys() == by_label(every).keys()
    assert every.statistics.solved_directly == len(every)
    assert few.statistics.solved_directly < most * len(few)
    assert np.all(np.abs(few.energy - every.energy) <= few.error + every.error)


@pytest.mark.parametrize("options", [{}, {"ell": range(3, 900, 2)}, {"n": [0, 5, 17]}])
def test_a_heavy_molecule_against_its_formula(options):
    levels = solve(lambda r: 2.0 * (1.5 / r) * (1.5 / r - 2), 60.0, max_energy=-1.2, **options)
    right = kratzer(levels.n, levels.ell, kinetic=2.0900796398894985e-3 / 60)
    assert levels.statistics.solved_directly < 0.3 * len(levels)
    assert np.all(np.abs(levels.energy - right) <= np.minimum(levels.error, 1e-6 * CM1))


def test_an_outer_well_is_solved_directly_and_the_rest_interpolated():
    def potential(r):
        return np.expm1(-1.5 * (r - 2)) ** 2 - 1 - 0.03 * np.exp(-(((r - 6) / 0.6) ** 2))

    few, every = solve(potential, 10.0), solve(potential, 10.0, interpolate=False)
    assert 0.3 * len(few) < few.statistics.solved_directly < len(few)
    assert np.all(np.abs(few.energy - every.energy) <= few.error + every.error)
