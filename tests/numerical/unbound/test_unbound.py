"""Resonances, phase shifts and the continuum."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares
from scipy.special import spherical_jn, spherical_yn

from numerical import SolverError, find_resonances, phase_shifts, solve
from numerical.unbound.continuum import continuum_states
from tests.support import CASES, CM1, K_EV, KINETIC, by_label, fixture

H2, MU = CASES["H2"]


@pytest.fixture(scope="module")
def resonances():
    found = find_resonances(H2, MU, H2.De)
    return by_label(found), by_label(found, found.width / CM1)


def test_reference_resonances(resonances):
    energy, width = resonances
    firm = [row for row in fixture("fm_H2_quasibound.csv") if row["found_in_runs_of_4"] == "4"]
    assert len(firm) == 43
    for row in firm:
        label, expected = (int(row["n"]), int(row["l"])), float(row["fwhm_cm-1"])
        assert abs(energy[label] - float(row["energy_eV"])) / CM1 < max(1e-3, expected / 2)
        assert expected > 1 or width[label] == pytest.approx(expected, rel=0.3, abs=0)


@pytest.mark.parametrize("label", [(0, 35), (0, 36), (0, 37), (1, 34), (1, 35), (16, 9), (17, 6)])
def test_widths_against_runge_kutta_phase_shifts(resonances, label):
    centre, width, ell, kinetic = resonances[0][label] - H2.De, resonances[1][label] * CM1, label[1], KINETIC / MU
    offsets = np.linspace(-2, 2, 13)
    energy = centre + width * offsets

    def equation(r, y):
        return np.concatenate([y[13:], ((H2(r) - H2.De - energy) / kinetic + ell * (ell + 1) / r**2) * y[:13]])

    u, du = (
        solve_ivp(equation, (0.25, 20), np.repeat([0, 1e-6], 13), "DOP853", rtol=1e-13, atol=1e-20)
        .y[:, -1]
        .reshape(2, 13)
    )
    k = np.sqrt(energy / kinetic)
    sine, cosine = (
        u * (f(ell, 20 * k) + 20 * k * f(ell, 20 * k, True)) - du * 20 * f(ell, 20 * k)
        for f in (spherical_jn, spherical_yn)
    )
    phase = np.unwrap(np.arctan2(sine, cosine), period=np.pi)

    def breit_wigner(p):
        return np.arctan(2 * (offsets - p[0]) / p[1]) + np.polyval(p[2:], offsets) - phase

    shift, scale, *_ = least_squares(breit_wigner, [0.1, 1.2, 0, 0, phase[6]]).x
    assert abs(shift) < 2e-3
    assert scale == pytest.approx(1, abs=2e-3)


def test_iodine_resonances_continue_each_ladder():
    fm, mu = CASES["I2"]
    found, bound = find_resonances(fm, mu), solve(fm, mu, tolerance_cm1=1e-2)
    assert 14_000 < len(found) < 14_200
    labels = by_label(found) | by_label(bound)
    assert len(labels) == len(found) + len(bound)
    assert all(n == 0 or labels[n - 1, ell] < energy for (n, ell), energy in labels.items())
    assert found.log10_width.min() < -308
    assert found.log10_width + found.log10_lifetime == pytest.approx(np.log10(6.582119569e-16))


@pytest.mark.parametrize("name", ["H2", "LiH"])
def test_levinson(name):
    fm, mu = CASES[name]
    counts = np.append(np.bincount(solve(fm, mu).ell), [0, 0])
    phases = phase_shifts(fm, mu, ell=np.arange(len(counts)), energy=1e-12)
    assert phases.value / np.pi == pytest.approx(counts, abs=1e-3)


@pytest.mark.parametrize(("name", "T"), [("H2", 13_000), ("H2", 50_000), ("LiH", 4_100), ("LiH", 20_000)])
def test_continuum_against_the_second_virial_integral(name, T):
    (fm, mu), kT = CASES[name], K_EV * T
    assert fm.omega(mu) * CM1 / kT < 0.5
    bound, free = solve(fm, mu), continuum_states(fm, mu, fm.De, 1e-4 * kT, 32 * kT)
    quantum = (2 * bound.ell + 1) @ np.exp((fm.De - bound.energy) / kT)
    quantum += free.weight.sum(axis=0) @ np.exp((fm.De - free.energy) / kT)
    r, kinetic = np.linspace(1e-3, 40, 400_000), KINETIC / mu
    v = (fm(r) - fm.De) / kT
    integrand = np.expm1(-v) - kinetic / (12 * kT) * np.gradient(v, r) ** 2 * np.exp(-v)
    assert quantum == pytest.approx(
        (kT / (4 * np.pi * kinetic)) ** 1.5 * np.trapezoid(4 * np.pi * r**2 * integrand, r), rel=1e-3
    )


def test_a_confining_potential_has_no_continuum():
    with pytest.raises(SolverError, match="bound levels only"):
        find_resonances(lambda r: r * r, 1.0)
