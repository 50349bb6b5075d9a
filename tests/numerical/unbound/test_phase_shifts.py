"""Phase shifts and the continuum of potentials as users write them, against exact formulas and Runge–Kutta."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import loggamma, spherical_jn, spherical_yn

from numerical import AccuracyWarning, SolverError, phase_shifts, solve
from numerical.unbound.continuum import continuum_states
from reports.calibrations.complex_plane import phase_shift
from tests.support import KINETIC


def modulo_pi(angle):
    return (angle + math.pi / 2) % math.pi - math.pi / 2


def ion(r):
    return 0.05 * ((3 / r) ** 8 - 2 * (3 / r) ** 4)


def test_hulthen_has_a_coulomb_core_and_an_exact_phase():
    k = np.geomspace(1e-3, 30, 9)
    root = np.sqrt(3 - k * k + 0j)
    exact = (loggamma(1 + 2j * k) - loggamma(1 + 1j * k + root) - loggamma(1 + 1j * k - root)).imag
    found = phase_shifts(lambda r: -3 / np.expm1(r), KINETIC, ell=0, energy=k * k)
    assert np.all(np.abs(modulo_pi(found.value - exact)) < 3 * found.error)
    assert found.error.max() < 1e-7
    assert found.value[0] == pytest.approx(math.pi, abs=0.05)


@pytest.mark.parametrize(
    ("power", "offset", "ell", "energy"), [(4, 0, 0, 1e-9), (4, 0.05, 7, 1e-3), (3, 0.05, 2, 1e-2)]
)
def test_long_tails(power, offset, ell, energy):
    def V(r):
        return 0.05 * ((3 / r) ** (2 * power) - 2 * (3 / r) ** power)

    found = phase_shifts(lambda r: V(r) + offset, 4.0, ell=ell, energy=energy)
    right = phase_shift(lambda r: V(r) * 4 / KINETIC, ell, energy * 4 / KINETIC, [1.0, 12])
    assert abs(found.value - right) < 3 * found.error < 1e-5


def test_high_ell_in_a_polarisation_tail_follow_the_born_formula():
    ell, strength, e = np.array([200, 2000]), 2 * 0.05 * 3**4 / KINETIC, 1e-3 / KINETIC
    born = math.pi * strength * e / ((2 * ell - 1) * (2 * ell + 1) * (2 * ell + 3))
    assert phase_shifts(ion, 1.0, ell=ell, energy=1e-3).value == pytest.approx(born, rel=1e-3, abs=2e-9)


def test_the_error_covers_a_square_well():
    """The step leaves errors far above rounding, so an estimate of zero cannot pass."""
    k = np.array([0.3, 1.0, 4.0])
    inside = np.sqrt(k * k + 5)
    found = phase_shifts(lambda r: np.where(r < 2, -5.0, 0.0), KINETIC, ell=0, energy=k * k)
    wrong = np.abs(modulo_pi(found.value - np.arctan(k / inside * np.tan(2 * inside)) + 2 * k))
    assert np.all((wrong > 0) & (wrong < 3 * found.error))


def test_r_min_is_a_hard_sphere_and_is_doubted_when_the_wave_reaches_it():
    ell = np.arange(6)
    with pytest.warns(AccuracyWarning, match="lower r_min"):
        found = phase_shifts(lambda r: 0 * r, KINETIC, ell=ell, energy=4.0, r_min=1.5)
    exact = np.arctan(spherical_jn(ell, 3) / spherical_yn(ell, 3))
    assert modulo_pi(found.value - exact) == pytest.approx(0, abs=1e-7)
    assert found.value[0] == pytest.approx(-3)
    meant = phase_shifts(lambda r: np.where(r < 1.5, np.inf, 0), KINETIC, ell=ell, energy=4.0)
    assert np.all(np.abs(modulo_pi(meant.value - exact)) < 3 * meant.error)


def test_a_tail_that_r_max_cuts_off_is_in_the_error():
    def on_range(r):
        assert r.min() >= 1
        assert r.max() <= 30
        return ion(r)

    with pytest.warns(AccuracyWarning, match="raise r_max"):
        cut = phase_shifts(on_range, 4.0, 0.0, ell=0, energy=1e-2, r_min=1, r_max=30)
    assert 1e-3 < abs(cut.value - phase_shifts(ion, 4.0, ell=0, energy=1e-2).value) < 3 * cut.error


@pytest.mark.parametrize(
    ("V", "arguments", "words"),
    [
        (lambda r: 1 / r, {"ell": 0, "energy": 1.0}, "falls as 1/r\\^1"),
        (ion, {"ell": [0, 1], "energy": [1.0, 2.0, 3.0]}, "broadcast"),
        (ion, {"ell": 0, "energy": 0.0}, "energy positive"),
    ],
)
def test_refusals(V, arguments, words):
    with pytest.raises(SolverError, match=words):
        phase_shifts(V, 1.0, **arguments)


def morse(r):
    return 0.05 * np.expm1(-2 * (r - 3)) ** 2 - 0.05


@pytest.mark.parametrize(("V", "mu"), [(ion, 2.0), (morse, 150.0)])  # the second has bound levels far beyond ℓ = 100
def test_continuum_against_the_second_virial_integral(V, mu):
    kT = 0.05
    bound, free = solve(V, mu), continuum_states(V, mu, None, 1e-4 * kT, 25 * kT)
    quantum = (2 * bound.ell + 1) @ np.exp(-bound.energy / kT) + free.weight.sum(axis=0) @ np.exp(-free.energy / kT)

    def integrand(r):  # with Wigner and Kirkwood's first correction
        v, slope = V(r) / kT, (V(r * 1.00001) - V(r * 0.99999)) / (2e-5 * r * kT)
        return 4 * math.pi * r * r * (math.expm1(-v) - KINETIC / mu / (12 * kT) * slope**2 * math.exp(-v))

    volume = quad(integrand, 1e-3, 6)[0] + quad(integrand, 6, math.inf)[0]
    assert quantum == pytest.approx((kT * mu / (4 * math.pi * KINETIC)) ** 1.5 * volume, rel=1e-3)


def test_continuum_of_an_inverse_cube_tail_diverges():
    with pytest.raises(SolverError, match="steeper than 1/r³"):
        continuum_states(lambda r: 0.05 * ((3 / r) ** 6 - 2 * (3 / r) ** 3), 2.0, None, 1e-5, 1.0)
