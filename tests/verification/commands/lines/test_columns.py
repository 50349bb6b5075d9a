"""The columns of a line list against the formulas that define them, and which lines it holds."""

import numpy as np
import pytest
from scipy import constants

from tests.verification.commands.morse import CM1, K_EV, KINETIC, ladder
from verification import InputError, levels, lines, molecule

X = {"potential": "morse", "De": 2.0, "re": 1.1, "alpha": 2.6, "mu": 0.5}
B = {"potential": "morse", "De": 1.5, "re": 1.25, "alpha": 2.4, "mu": 0.5}
DEBYE = 1e-21 / constants.c


def band(dipole="r", lower=(), upper=(), **options):
    options = {"Te": 20000, "n": [0, 2], "ell": [1, 2]} | options
    return lines(molecule(**X | dict(lower)), dipole, upper=molecule(**B | dict(upper)), **options)


def arrays(found):
    return {name: np.array(values) for name, values in found.table().items()}


@pytest.mark.parametrize(("spin", "weights"), [(None, (1, 1)), (0.5, (1, 3)), (1, (2, 1))])
def test_intensities_in_si_units(spin, weights):
    lower = molecule(V="2*(1 - exp(-2.6*(r - 1.1)))^2 - 2", mu=0.5, nuclear_spin=spin)  # its levels are negative
    found = arrays(lines(lower, "r", upper=molecule(**B), Te=20000, n=[0, 2], ell=[1, 2], T=900))
    known, kT = levels(lower), 900 * K_EV
    Z = ((2 * known.ell + 1) * np.take(weights, known.ell % 2)) @ np.exp((known.energy.min() - known.energy) / kT)
    nu, ell = found["wavenumber_cm-1"], found["l_lower"]
    strength = np.maximum(ell, found["l_upper"]) * (found["matrix_element_debye"] * DEBYE) ** 2
    share = np.take(weights, ell % 2) * np.exp(-found["lower_energy_cm-1"] * CM1 / kT) * -np.expm1(-nu * CM1 / kT) / Z
    metres = 2 * np.pi**2 * 100 * nu * strength * share / (3 * constants.epsilon_0 * constants.h * constants.c)
    assert found["intensity_cm_per_molecule"] == pytest.approx(100 * metres, rel=1e-7, abs=0)


def test_errors_are_the_most_that_their_parts_can_do():
    found = arrays(band(tolerance_cm1=1e-3))
    nu, M = found["wavenumber_cm-1"], np.abs(found["matrix_element_debye"])
    parts = 3 * found["wavenumber_error_cm-1"] / nu + 2 * found["matrix_element_error_debye"] / M
    assert found["A_error_per_s"] / found["A_per_s"] == pytest.approx(parts, rel=0.01, abs=1e-15)
    # With the dipole r, M is the r-centroid's numerator.
    overlap = found["franck_condon_error"] / found["franck_condon"] / 2
    centroid = np.abs(found["r_centroid_angstrom"])
    assert centroid == pytest.approx(M / np.sqrt(found["franck_condon"]), rel=1e-9)
    parts = found["matrix_element_error_debye"] / M + overlap
    assert found["r_centroid_error_angstrom"] / centroid == pytest.approx(parts, rel=0.01, abs=0)


def test_a_cutoff_without_a_dipole_is_a_franck_condon_factor():
    every, strong = band(None), band(None, cutoff=0.05)
    assert 0 < len(strong.n_upper) < len(every.n_upper)
    assert strong.franck_condon == pytest.approx(every.franck_condon[every.franck_condon > 0.05])


@pytest.mark.parametrize("form", ["{0}:{1}", "{0}-{1}", ":{1}", "{0}:"])
def test_a_range_of_wavenumbers_holds_the_band_origins_within_it(form):
    origins = 20000 + (ladder(**B) - ladder(**X)[0]) / CM1
    low, high = origins[1] - 1, origins[3] + 1
    found = band(None, n=0, ell=0, n_upper=range(5), wavenumbers=form.format(low, high))
    assert found.wavenumber == pytest.approx(origins[int("{0}" in form) : 4 if "{1}" in form else 5], abs=1e-4)


@pytest.mark.parametrize(
    ("lower", "upper", "allowed"),
    [("g+", "u+", True), ("g+", "g+", False), ("g+", "u-", False), ("g-", "u-", True)],
)
def test_a_dipole_joins_only_states_that_symmetry_allows(lower, upper, allowed):
    states = [{"state": f"1Sigma_{each}", "nuclear_spin": 0.5} for each in (lower, upper)]
    if allowed:
        assert len(band("r", *states, n_upper=0).A) == 8
    else:
        with pytest.raises(InputError):
            band("r", *states)


@pytest.mark.parametrize(("choice", "ends"), [({}, range(2, 13)), ({"delta_n": 3}, [5]), ({"n_upper": 14}, [14])])
def test_lines_of_an_endless_spectrum_are_the_oscillators(choice, ends):
    found = lines(molecule(V="20*r^2", mu=5), n=2, ell=3, **choice)
    quanta = [2 * (n - 2) + step for n in ends for step in (-1, 1)]
    quantum = 2 * np.sqrt(20 * KINETIC / 5) / CM1
    assert found.wavenumber == pytest.approx([each * quantum for each in quanta if each > 0], abs=1e-4)


@pytest.mark.parametrize("dipole", ["r", None])
def test_people_are_shown_the_lines_that_matter_most(dipole):
    found = band(dipole, n=range(3), ell=range(6), T=2000)
    table, text = arrays(found), repr(found)
    populated = (2 * table["l_lower"] + 1) * np.exp(-table["lower_energy_cm-1"] * CM1 / (K_EV * 2000))
    weight = table["intensity_cm_per_molecule"] if dipole else table["franck_condon"] * populated
    shown = [i for i, each in enumerate(found.wavenumber) if f"{each:.6f}" in text]
    assert len(weight) > len(shown) == 100
    assert shown == sorted(np.argsort(-weight)[:100])


def test_lines_are_marked_where_both_levels_swing_past_the_dipoles_points(tmp_path):
    r = np.linspace(0.5, 1.6, 12)
    np.savetxt(tmp_path / "d.dat", np.transpose([r, r]), header="r/angstrom d/debye")
    listed = lines(molecule(**X), tmp_path / "d.dat", delta_n=[0, 1], n=range(4), ell=range(20))
    found = arrays(listed)
    ell = np.array([listed.ell_lower, listed.ell_upper])
    energy = ladder(**X)[0] + (found["lower_energy_cm-1"] + [0 * listed.wavenumber, listed.wavenumber]) * CM1
    wall = X["De"] * np.expm1(-X["alpha"] * (r[-1] - X["re"])) ** 2 + KINETIC / X["mu"] * ell * (ell + 1) / r[-1] ** 2
    past = (energy > wall).all(axis=0)
    assert 0 < past.sum() < len(past)
    assert (found["note"] != "").tolist() == (past | listed.below_noise).tolist()
