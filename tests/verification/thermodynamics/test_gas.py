"""The models of a gas, against textbook formulas and sums written out term by term."""

import numpy as np
import pytest

from tests.support import K_EV, KINETIC, R, problem
from verification import InputError
from verification.accuracy.budget import error_shares
from verification.accuracy.level_errors import LevelComparison
from verification.thermodynamics.functions import evaluate, propagate
from verification.thermodynamics.partition_sums import CoupledSum, FactorisedSum, degeneracies
from verification.thermodynamics.spin_weights import UNWEIGHTED, SpinIsomer, components

#: A quarter of the molecules are held to even ℓ, and the rest to odd ℓ.
FROZEN = (SpinIsomer(0.25, (0.25, 0.0)), SpinIsomer(0.75, (0.0, 0.75)))
OSCILLATOR = CoupledSum(np.zeros(400, int), 0.05 * (np.arange(400) + 0.5), UNWEIGHTED)
MU, RE = 7.0, 1.3
B = KINETIC / (MU * RE**2)


def test_the_entropy_keeps_its_digits_in_the_cold():
    x = np.array([30.0, 100.0, 600.0])
    found = OSCILLATOR(0.05 / (K_EV * x))
    assert found.ln_q + found.mean == pytest.approx(x / np.expm1(x) - np.log1p(-np.exp(-x)), rel=1e-9, abs=0)


def test_an_oscillator_times_a_rigid_rotor():
    """The rotor's sum is Mulholland's series in y = B/kT, and the oscillator's is geometric."""
    T = np.array([500.0, 3000.0])
    found, x, y = FactorisedSum(OSCILLATOR, MU, RE, UNWEIGHTED)(T), 0.05 / (K_EV * T), B / (K_EV * T)
    rotor = 1 / y + 1 / 3 + y / 15 + 4 * y**2 / 315
    assert np.exp(found.ln_q) == pytest.approx(rotor / -np.expm1(-x), rel=1e-10)
    assert found.variance == pytest.approx(1 + y**2 / 45 + (x / 2 / np.sinh(x / 2)) ** 2, rel=1e-8)


def test_odd_rotors_start_at_ell_1():
    assert FactorisedSum(OSCILLATOR, MU, RE, FROZEN).ground == pytest.approx(0.025 + 0.75 * 2 * B, rel=1e-12)


def test_a_rotor_with_too_many_levels_is_refused():
    with pytest.raises(InputError, match="lower the temperature"):
        FactorisedSum(OSCILLATOR, 1e6, 100, UNWEIGHTED)(np.array([1e5]))


@pytest.mark.parametrize("name", ["O2", "12C2"])
def test_spinless_nuclei_have_no_ortho_and_para_forms(name):
    with pytest.raises(InputError, match="no ortho and para"):
        components(problem(name, De=5, re=1.2, omega=1600, state="3Sigma_g-" if name == "O2" else "1Sigma_g+"), "para")


def test_degeneracies_on_a_circle_and_on_spheres():
    ell = np.array([5, 0, 1, 2, 3])
    assert [degeneracies(ell, D).tolist() for D in (2, 3, 4)] == [[2, 1, 2, 2, 2], [11, 1, 3, 5, 7], [36, 1, 4, 9, 16]]


def test_the_gibbs_function_of_an_atom():
    """With one level Cp is 5R/2. JANAF gives argon's entropy at 298.15 K as 154.845 J/mol/K."""
    T = np.array([298.15, 1000])
    found = evaluate(CoupledSum(np.array([0]), np.array([0.0]), UNWEIGHTED), T, 39.948)
    assert found.gef == pytest.approx(154.845 + 2.5 * R * (np.log(T / 298.15) - 1 + 298.15 / T), abs=1e-3)


@pytest.mark.parametrize("parts", [UNWEIGHTED, FROZEN])
def test_the_error_of_the_enthalpy_is_the_sum_of_its_slopes_at_both_ends(parts):
    ell, energy, error = np.arange(8) % 4, 0.01 * np.arange(8) ** 1.7, 1e-7 * np.arange(3, 11)
    T = np.array([90, 2000, 298.15])

    def enthalpy(shift):
        return R * T * CoupledSum(ell, energy + shift, parts)(T).mean / 1000

    slopes = sum(abs(enthalpy(step) - enthalpy(-step)) / 2 for step in np.diag(error))
    assert propagate(CoupledSum(ell, energy, parts), error, T[:2])[3] == pytest.approx(slopes[:2] + slopes[2], rel=1e-6)


def test_each_level_carries_the_change_in_its_own_term():
    """Energies are in kT. One level is shifted, one is lost, and one exists only in the closed form."""
    exact, closed = np.array([0, 1, 2, 0.5, np.nan]), np.array([0, 1.5, np.nan, 0.5, 3])
    n, ell, kT = np.array([0, 1, 2, 0, 1]), np.array([0, 0, 0, 1, 1]), K_EV * 700
    levels = LevelComparison(n, ell, 0.3 + kT * exact, np.zeros(5), 0.4 + kT * closed)
    even, odd = np.array([0, np.exp(-1.5) - np.exp(-1), -np.exp(-2), 0, 0]), np.array([0, 0, 0, 0, np.exp(-2.5)])
    q_even = 1 + np.exp(-1) + np.exp(-2)
    mixed = error_shares(levels, UNWEIGHTED, 700)
    assert mixed.share == pytest.approx(100 * (even + 3 * np.exp(-0.5) * odd) / (q_even + 3 * np.exp(-0.5)), abs=1e-12)
    assert mixed.largest(3).tolist() == [4, 1, 2]
    assert error_shares(levels, FROZEN, 700).share == pytest.approx(25 * even / q_even + 75 * odd, abs=1e-12)
