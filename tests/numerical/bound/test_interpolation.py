"""Solving few items of a series, and interpolating the rest."""

import numpy as np
import pytest

from numerical import find_resonances, solve
from numerical.coverage import Coverage
from numerical.interpolation import SeriesLayout, interpolate
from reports.calibrations import features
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
    "the last item stands out": np.log(3 + T) + 1e-8 * (ELL == 299),
    "not a number at one end": np.where(ELL > 0, T, np.nan),
}


def run(truth, x, series, tolerance=1e-10, noise=0.1, longest=300):
    """Interpolate with a solver that errs by as much as it admits to."""
    asked, rng = [], np.random.default_rng(0)

    def solver(items, shares, _):
        asked.extend(items.tolist())
        errors = noise * shares * np.broadcast_to(tolerance, len(x))[items]
        return truth[items] + errors * rng.choice([-1, 1], len(items)), errors

    def pieces(nodes, _):
        return np.maximum(-(-np.diff(nodes) // longest), 1) if longest < 300 else np.ones(len(nodes) - 1, np.int64)

    found = interpolate(x, SeriesLayout(series, 15), solver, lambda _, error: error <= tolerance, pieces)
    assert sorted(asked) == np.flatnonzero(found.solved).tolist()
    assert not np.any(np.abs(found.value - truth) > found.error + 1e-15)
    assert np.all(found.error <= tolerance)
    return found


@pytest.mark.parametrize("noise", [0.01, 1.0])
def test_each_series_costs_what_it_needs(noise):
    truth = np.array(list(SERIES.values())).T.ravel()
    found = run(truth, X.repeat(len(SERIES)), np.tile(np.arange(len(SERIES)), len(X)), noise=noise)
    solved = dict(zip(SERIES, found.solved.reshape(len(X), -1).sum(axis=0), strict=True))
    if noise < 1:
        assert min(solved["avoided crossing"], solved["kink"]) > solved["gentle"]
        assert solved["gentle"] == 15 < solved["needs a second round"] < len(X) / 4
        assert max(solved["kink"], solved["the last two feel an edge"]) < len(X) / 3  # only the items near the flaw


def test_a_gap_is_cut_on_demand_and_what_that_shows_is_followed_up():
    dimple = SERIES["gentle"] + 1e-7 * np.exp(-(((ELL - 197) / 2) ** 2))
    with pytest.raises(AssertionError):
        run(dimple, X, np.zeros(len(X), np.int64))
    assert run(dimple, X, np.zeros(len(X), np.int64), longest=6).solved[195:200].all()


def test_short_series_and_those_of_none_are_solved():
    series = np.concatenate([np.full(10, 2), np.full(90, -1), np.full(200, 0)])
    solved = run(SERIES["gentle"], X, series, tolerance=1e-10 * (1 + T)).solved
    assert solved[:100].all()
    assert solved[100:].sum() == 15


@pytest.mark.parametrize(("name", "heavier", "most"), [("LiH", 2, 0.6), ("I2", 1, 0.06)])
def test_molecules_agree_with_every_level_solved(name, heavier, most):
    fm, mu = CASES[name]
    few, every = solve(fm, heavier * mu), solve(fm, heavier * mu, interpolate=False, tolerance_cm1=1e-8)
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


def worst_beside_a_dimple(mu, where, width, **ask):
    def potential(r):
        return 4.67 * ((2.7 / r) ** 8 - 8 * 2.7 / r) / 7 - 0.1 * CM1 * np.exp(-(((r - where) / width) ** 2))

    few, every = (solve(potential, mu, n=0, interpolate=each, **ask) for each in (True, False))
    assert few.converged
    assert few.statistics.solved_directly < 0.2 * len(few)
    return np.max(np.abs(few.energy - every.energy) / (few.error + every.error))


def test_a_dimple_between_the_first_nodes_is_found():
    assert worst_beside_a_dimple(64.9, 4.8, 0.05, max_energy=-0.5, tolerance_cm1=1e-3) <= 1


def test_a_dimple_that_no_check_sees_is_found_by_its_turning_points(monkeypatch):
    ask = {"max_energy": -1.0, "ell": range(0, 9000, 5), "tolerance_cm1": 1e-2}
    assert worst_beside_a_dimple(1000.0, 5.8, 0.02, **ask) <= 1
    monkeypatch.setattr(Coverage, "pieces", lambda _, lam, *__: np.ones(len(lam) - 1, np.int64))
    assert worst_beside_a_dimple(1000.0, 5.8, 0.02, **ask) > 3


def test_widths_follow_a_ripple_in_the_barrier():
    def rippled(r):
        return 1.45 * (np.expm1(-2.76 * (r / 3.33 - 1)) ** 2 - 1) + 1e-4 * np.sin(r / 0.03) * np.exp(-((r / 6.66) ** 2))

    few, every = (find_resonances(rippled, 40.0, n=0, interpolate=each) for each in (True, False))
    assert np.all(np.abs(few.log10_width - every.log10_width) <= few.log10_width_error + every.log10_width_error)


@pytest.mark.parametrize(
    ("family", "count"),
    [(features.barrier_feature, 3), (features.uneven_average, 12), (features.interpolated_average, 4)],
)
def test_a_sample_of_the_calibration_of_local_features(family, count):
    trials = [features.run_trial(family, seed) for seed in range(count)]
    assert all(trial.values and trial.ratio <= 1 for trial in trials)
