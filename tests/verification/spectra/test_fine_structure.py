"""Fine structure against closed formulas, on ladders that are known exactly."""

import numpy as np
import pytest

from analytic import Morse
from numerical import solve
from tests.support import CM1, KINETIC
from verification.molecules.term_symbols import parse_label
from verification.spectra.fine_structure import multiplet
from verification.spectra.spectrum import Spectrum

B, TOP = 2.0, 40


def levels_of(label, A=0.0, spin_spin=0.0):
    """On a rigid rotor, in cm⁻¹: the energy by J and component, and the `Multiplet`."""
    ell = np.arange(TOP)
    rotor = Spectrum(0 * ell, ell, B * ell * (ell + 1) * CM1, np.zeros(TOP))
    found = multiplet(rotor, parse_label(label), A * CM1, spin_spin * CM1)
    labels = zip(found.J.tolist(), found.component.tolist(), strict=True)
    return dict(zip(labels, found.energy / CM1, strict=True)), found


@pytest.mark.parametrize("A", [-139.2, -3.0, 1.0, 8.0, 123.1])
@pytest.mark.parametrize(("label", "orbital"), [("2Pi", 1), ("2Delta", 2), ("2Gamma", 4)])
def test_doublets_follow_hill_and_van_vleck(label, orbital, A):
    energy, _ = levels_of(label, A)
    for J in np.arange(orbital + 0.5, 30):
        root = np.sqrt(4 * (J + 0.5) ** 2 + A / B * (A / B - 4) * orbital**2) / 2
        wanted = B * ((J + 0.5) ** 2 - orbital**2 + np.array([-root, root]))
        assert [energy[J, 1], energy[J, 2]] == pytest.approx(wanted, abs=1e-8)
    # The lone lowest J belongs to the lower component only where A exceeds 2B.
    assert energy[orbital - 0.5, 1 if A > 2 * B else 2] == pytest.approx(B * orbital - A * orbital / 2, abs=1e-8)


@pytest.mark.parametrize("spin_spin", [1.985, 11.8, -0.7])
def test_a_triplet_sigma_state_follows_schlapp(spin_spin):
    energy, _ = levels_of("3Sigma-", spin_spin=spin_spin)
    assert energy[0, 3] == pytest.approx(2 * B - 4 * spin_spin / 3, abs=1e-8)
    for J in range(1, 30):
        centre, root = B * (J * J + J + 1) - spin_spin / 3, np.sqrt((B - spin_spin) ** 2 + 4 * B * B * J * (J + 1))
        wanted = [centre - root, B * J * (J + 1) + 2 * spin_spin / 3, centre + root]
        assert [energy[J, k] for k in (1, 2, 3)] == pytest.approx(wanted, abs=1e-8)


MULTIPLETS = [("3Pi", 1, 1), ("4Pi", 1, 1.5), ("3Delta", 2, 1), ("5Pi", 1, 2), ("6Phi", 3, 2.5)]


@pytest.mark.parametrize(("label", "orbital", "S"), MULTIPLETS)
def test_the_limit_of_case_a(label, orbital, S):
    A, spin_spin = 1e5, 30.0
    _, found = levels_of(label, A, spin_spin)
    for J in np.arange(S % 1, 8):
        sigma = np.array([each for each in np.arange(-S, S + 1) if abs(orbital + each) <= J])
        rotation = B * (J * (J + 1) + S * (S + 1) - (orbital + sigma) ** 2 - sigma**2)
        wanted = A * orbital * sigma + 2 / 3 * spin_spin * (3 * sigma**2 - S * (S + 1)) + rotation
        assert np.sort(found.energy[found.J == J]) / CM1 == pytest.approx(wanted, abs=0.02)


@pytest.mark.parametrize(("label", "orbital", "S"), MULTIPLETS)
def test_the_limit_of_case_b(label, orbital, S):
    A = 1e-3
    _, found = levels_of(label, A)
    N, J = found.N, found.J
    split = A * orbital**2 * (J * (J + 1) - N * (N + 1) - S * (S + 1)) / (2 * N * (N + 1))
    assert found.energy / CM1 == pytest.approx(B * (N * (N + 1) - orbital**2) + split, abs=1e-5)
    # No level is lost: each N from Λ up has all its 2S + 1 spin states.
    assert np.bincount(N, 2 * J + 1).tolist() == [(2 * S + 1) * (2 * k + 1) * (k >= orbital) for k in range(TOP)]


@pytest.mark.parametrize(("label", "omega"), [("B 3Pi0+u", 0), ("A' 3Pi_u(2)", 2), ("X2 3/2", 1.5)])
def test_a_lone_component_is_a_rotor_from_its_omega_up(label, omega):
    _, found = levels_of(label, A=500.0)
    assert found.J[:3].tolist() == [omega, omega + 1, omega + 2]
    assert found.energy / CM1 == pytest.approx(B * found.J * (found.J + 1), abs=1e-8)


def test_the_shift_by_lambda_squared_is_that_of_the_radial_equation():
    well, mu = Morse(4.6, 0.97, 2.29), 0.948
    plain = solve(well, mu, well.De, n=range(4))
    found = multiplet(Spectrum(plain.n, plain.ell, plain.energy, plain.error), parse_label("1Delta"), 0.0, 0.0)
    direct = solve(lambda r: well(r) - 4 * KINETIC / (mu * r**2), mu, well.De, n=range(4), ell=range(2, 31))
    kept = np.flatnonzero(found.N <= 30)
    kept = kept[np.lexsort((found.n[kept], found.N[kept]))]
    miss = np.abs(found.energy[kept] - direct.energy)
    assert miss.max() < 1e-4 * CM1
    assert np.all(miss <= 3 * (found.error[kept] + direct.error))
