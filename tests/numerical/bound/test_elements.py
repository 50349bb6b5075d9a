"""Matrix elements against closed forms, sum rules and mpmath. Each stated error has to cover the true one."""

import mpmath as mp
import numpy as np
import pytest

from analytic import Morse
from numerical import SolverError, solve
from tests.support import KINETIC

CO, MU = Morse(11.25, 1.128323, 2.296), 6.856209


def morse_element(well, mu, a, b):
    """⟨a|r|b⟩ for a > b, from the ladder's gamma functions."""
    N = 2 * mp.sqrt(mp.mpf(well.De) * mu / KINETIC) / well.alpha - 1
    root = (N / 2 - a) * (N / 2 - b) * mp.factorial(a) / mp.factorial(b) * mp.gamma(N - a + 1) / mp.gamma(N - b + 1)
    return float(-2 * mp.sqrt(root) / (well.alpha * (a - b) * (N - a - b)))


def morse_wavefunction(well, mu, n):
    depth = mp.sqrt(mp.mpf(well.De) * mu / KINETIC) / well.alpha
    a = 2 * depth - 2 * n - 1
    norm = (-1) ** n * mp.sqrt(well.alpha * a * mp.factorial(n) / mp.gamma(n + a + 1))

    def u(r):
        z = 2 * depth * mp.exp(-well.alpha * (r - well.re))
        return norm * z ** (a / 2) * mp.exp(-z / 2) * mp.laguerre(n, a, z)

    return u


@pytest.mark.parametrize(("well", "mu"), [(CO, MU), (Morse(2.5, 1.6, 1.128), 0.88)])
def test_every_element_of_morse(well, mu):
    levels = solve(well, mu, ell=0, wavefunctions=True)
    a, b = np.tril_indices(len(levels), -1)
    with mp.workdps(30):
        exact = np.array([morse_element(well, mu, *pair) for pair in zip(a.tolist(), b.tolist(), strict=True)])
    found = levels.wavefunctions.matrix_elements([lambda r: r], a, b)
    assert np.all(np.abs(found.value[0] - exact) <= found.error[0])
    assert found.error.max() < 1e-9
    assert found.error[0][(b == 0) & (a < 12)].max() < 1e-13


def test_overtones_down_to_a_ten_billionth_of_the_fundamental():
    levels = solve(CO, MU, ell=0, wavefunctions=True)
    ns = [1, 6, 12, 15]
    found = levels.wavefunctions.matrix_elements([lambda r: 5 * (r - 1.1) * np.exp(-r * r / 3)], ns, 0)
    with mp.workdps(30):
        r = [mp.mpf(k) / 250 for k in range(175, 450)]
        ground = morse_wavefunction(CO, MU, 0)
        weight = [5 * (x - mp.mpf(1.1)) * mp.exp(-x * x / 3) * ground(x) / 250 for x in r]
        exact = np.array([float(mp.fdot(weight, map(morse_wavefunction(CO, MU, n), r))) for n in ns])
    assert abs(exact[-1] / exact[0]) < 1e-10
    assert np.all(np.abs(found.value[0] - exact) <= found.error[0])
    assert np.all(found.error[0] < 0.01 * np.abs(exact))


def test_sum_rules_with_rotation():
    """Closure, and Thomas, Reiche and Kuhn's rule over the P and the R branch. A confining well has no continuum."""
    levels = solve(
        lambda r: 2 * (r - 1) ** 2 + 0.3 * r**4 + 0.05 / r**2, 1.0, n=range(50), ell=[4, 5, 6], wavefunctions=True
    )
    start, strength = levels.index(2, 5), 0.0
    for ell, share in ((4, 5 / 11), (6, 6 / 11)):
        ends = np.flatnonzero(levels.ell == ell)
        square = levels.wavefunctions.matrix_elements([lambda r: r], ends, start).value[0] ** 2
        assert square.sum() == pytest.approx(levels.wavefunctions.expectation(np.square).value[start], rel=1e-10)
        strength += share * square @ (levels.energy[ends] - levels.energy[start])
    assert strength == pytest.approx(3 * KINETIC, rel=1e-7)


def test_hydrogen_like_lines():
    levels = solve(lambda r: -0.1 / r, 1.0, n=range(3), ell=[0, 1], wavefunctions=True)
    N, bohr = np.array([2.0, 3, 4]), 2 * KINETIC / 0.1
    exact = bohr * np.sqrt(2**8 * N**7 * (N - 1) ** (2 * N - 5) / (N + 1) ** (2 * N + 5))
    found = levels.wavefunctions.matrix_elements([lambda r: r], [3, 4, 5], 0)
    assert np.all(np.abs(found.value[0] - exact) <= found.error[0])
    assert found.error.max() < 1e-7 * bohr


@pytest.mark.parametrize("shift", [0.1, 0.6, 3.0])
def test_overlaps_of_displaced_oscillators(shift):
    lower, upper = (
        solve(lambda r, re=re: 20 * (r - re) ** 2, 5.0, n=range(30), ell=0, wavefunctions=True) for re in (2, 2 + shift)
    )
    S = shift**2 / 2 * np.sqrt(20 * 5 / KINETIC)
    exact = np.array([float(mp.sqrt(mp.exp(-S) * S**n / mp.factorial(n))) for n in range(30)])
    found = upper.wavefunctions.matrix_elements([np.ones_like], range(30), 0, other=lower.wavefunctions)
    assert np.all(np.abs(found.value[0] - exact) <= found.error[0])
    assert found.error.max() < 1e-7


@pytest.mark.filterwarnings("ignore::numerical.AccuracyWarning")
@pytest.mark.parametrize("height", [0.1, 0.5, 1.0, 2.0])
def test_a_close_pair_in_two_wells_is_right_or_says_so(height):
    """By symmetry ⟨0|x|0⟩ vanishes. A grid that puts each level of the pair in one well gives ±1."""
    levels = solve(lambda r: height * ((r - 4) ** 2 - 1) ** 2, 1.0, n=range(4), ell=0, wavefunctions=True)
    found = levels.wavefunctions.matrix_elements([lambda r: r - 4], [0, 1], [0, 1])
    assert np.all(np.abs(found.value) <= found.error)
    assert height > 0.1 or found.error.max() < 1e-6


def test_a_doubt_about_the_function_joins_the_error():
    states = solve(CO, MU, n=range(2), ell=0, wavefunctions=True).wavefunctions
    found = states.matrix_elements([np.sqrt], [0, 1], 0, doubts=[lambda r: np.full_like(r, 1e-3)])
    assert found.error[0] == pytest.approx([1e-3, 1e-3 * np.sqrt(2 / np.pi)], rel=0.03)


def test_bad_requests():
    states = solve(CO, MU, n=range(2), ell=0, wavefunctions=True).wavefunctions
    with pytest.raises(SolverError, match="no finite value at r = 1"):
        states.matrix_elements([lambda r: np.sqrt(r - 1.1)], 1, 0)
    with pytest.raises(SolverError, match="below 2"):
        states.matrix_elements([np.sqrt], 2, 0)
