import numpy as np
import pytest
from scipy.special import erfc

from numerical import SolverError, solve
from numerical.bound.averages import Averages
from tests.support import CASES, KINETIC


def test_coulomb_moments():
    levels = solve(lambda r: -0.1 / r, 1.0, n=range(5), ell=range(1, 4), wavefunctions=True)
    a, N, L = 2 * KINETIC / 0.1, levels.n + levels.ell + 1, levels.ell * (levels.ell + 1)
    exact = {
        1: a / 2 * (3 * N**2 - L),
        2: a**2 * N**2 / 2 * (5 * N**2 + 1 - 3 * L),
        -1: 1 / (a * N**2),
        -2: 1 / (a**2 * N**3 * (levels.ell + 0.5)),
    }
    for k, expected in exact.items():
        found = levels.wavefunctions.expectation(lambda r, k=k: r**k)
        assert found.value == pytest.approx(expected, rel=1e-8)
        assert np.all(np.abs(found.value - expected) <= 3 * found.error)


def test_kratzer_rotational_constants():
    levels = solve(lambda r: 4.5 / r**2 - 6 / r, 1.0, n=range(12), ell=[0, 9], wavefunctions=True)
    root = np.sqrt((levels.ell + 0.5) ** 2 + 4.5 / KINETIC)
    N, scale = levels.n + 0.5 + root, 9 / KINETIC
    assert levels.wavefunctions.rotational_constant().value == pytest.approx(scale / (N**3 * root), rel=1e-9)
    distortion = scale / 4 * (3 / (N**4 * root**2) + 1 / (N**3 * root**3))
    assert levels.wavefunctions.centrifugal_distortion().value == pytest.approx(distortion, rel=1e-8)


def test_hellmann_feynman():
    fm, mu = CASES["LiH"]
    options = {"n": range(25), "ell": [0, 5], "tolerance_cm1": 1e-8}

    def bump(r):
        return np.exp(-((r - 2) ** 2))

    up, down = (solve(lambda r, k=k: fm(r) + k * bump(r), mu, **options).energy for k in (1e-5, -1e-5))
    found = solve(fm, mu, wavefunctions=True, **options).wavefunctions.expectation(bump)
    assert found.value == pytest.approx((up - down) / 2e-5, abs=1e-7)


def test_wavefunctions_have_to_be_asked_for():
    with pytest.raises(SolverError, match="wavefunctions=True"):
        _ = solve(*CASES["H2"]).wavefunctions


def test_interpolated_averages_of_a_heavy_kratzer_well(monkeypatch):
    solved, direct = [], Averages._extrapolate
    monkeypatch.setattr(Averages, "_extrapolate", lambda *given: solved.append(len(given[2])) or direct(*given))
    levels = solve(lambda r: 4.5 / r**2 - 6 / r, 20.0, n=range(10), ell=range(300), wavefunctions=True)
    kinetic, states = KINETIC / 20, levels.wavefunctions
    root = np.sqrt((levels.ell + 0.5) ** 2 + 4.5 / kinetic)
    N, scale = levels.n + 0.5 + root, 9 / kinetic
    for found, exact, part in (
        (states.expectation(lambda r: 1 / r), 3 / kinetic / N**2, 1e-8),
        (states.rotational_constant(), scale / (N**3 * root), 1e-8),
        (states.centrifugal_distortion(), scale / 4 * (3 / (N**4 * root**2) + 1 / (N**3 * root**3)), 3e-7),
    ):
        assert np.all(np.abs(found.value - exact) <= found.error)
        assert np.all(found.error < part * exact)
    assert sum(solved) < 0.2 * 3 * len(levels)


@pytest.mark.parametrize("where", [2.93, 3.0, 3.071])
def test_a_step_a_kink_and_a_narrow_window_in_a_harmonic_well(where):
    states = solve(lambda r: 5 * (r - 3) ** 2, 1.0, n=0, ell=0, wavefunctions=True).wavefunctions
    width = (KINETIC / 5) ** 0.25  # u² is exp(−((r − 3)/width)²)
    x = (where - 3) / width
    for f, exact in (
        (lambda r: (r > where) * 1.0, erfc(x) / 2),
        (lambda r: np.maximum(r - where, 0), width * (np.exp(-x * x) / np.sqrt(np.pi) - x * erfc(x)) / 2),
        (lambda r: ((r > where) & (r < where + 0.004)) * 1.0, (erfc(x) - erfc(x + 0.004 / width)) / 2),
    ):
        for found in (states.expectation(f), states.matrix_elements([f], 0, 0)):
            assert abs(found.value.item() - exact) <= found.error.item() < 1e-6


def test_an_average_has_the_error_of_a_range_that_cuts_into_its_level():
    def average(**ends):
        levels = solve(*CASES["H2"], n=range(4), ell=0, tolerance_cm1=1e3, wavefunctions=True, **ends)
        return levels.wavefunctions.expectation(lambda r: r)

    whole, cut = average(), average(r_min=0.4)
    assert np.all(np.abs(cut.value - whole.value) > 1e-6)
    assert np.all(np.abs(cut.value - whole.value) <= 3 * cut.error)
