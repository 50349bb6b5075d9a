import math
import warnings

import numpy as np
import pytest

from analytic import Morse
from tests.support import CM1, K_EV, KINETIC, column, rows
from verification import InputError, InputWarning, levels, lines, molecule, read_curve
from verification.accuracy.bands import band_errors
from verification.molecules.dipole import as_dipole
from verification.molecules.molecule import ground_state
from verification.spectra import pairing
from verification.spectra.closed_forms import closed_form

X = 'potential = "morse"\nDe = 6.0\nre = 1.1\nalpha = 2.6\nmu = 7.0\n'
B = 'potential = "morse"\nDe = 3.5\nre = 1.25\nalpha = 2.4\n'


def dipole(r):
    return 2.3 * r * np.exp(-((r / 2) ** 3))


def labelled(found, name):
    table = found.table()
    labels = zip(*(table[key] for key in ("n_upper", "l_upper", "n_lower", "l_lower")), strict=True)
    return dict(zip(labels, table[name], strict=True))


def errors_over_stated(found, right):
    value, error = (labelled(found, f"matrix_element{part}_debye") for part in ("", "_error"))
    true = labelled(right, "matrix_element_debye")
    return np.array([abs(value[line] - true[line]) / error[line] for line in value.keys() & true.keys()])


@pytest.fixture
def states(tmp_path):
    (tmp_path / "X.toml").write_text(X)
    (tmp_path / "B.toml").write_text(B)
    return tmp_path / "X.toml", tmp_path / "B.toml"


def test_einstein_coefficients_against_a_sinc_basis(run):
    table = rows(run("lines LiH --dipole '3.9*r*exp(-(r/3.4)^4)' --l 0,1,10 --n 0 --format csv").out)
    A = {tuple(int(value) for value in list(row.values())[:4]): float(row["A_per_s"]) for row in table}
    right = {(1, 1, 0, 0): 28.7494, (1, 0, 0, 1): 90.45317, (0, 1, 0, 0): 0.01216104, (3, 11, 0, 10): 0.9216243}
    assert {line: A[line] for line in right} == pytest.approx(right, rel=3e-6)
    assert np.all(np.diff(column(table, "wavenumber_cm-1")) > 0)


@pytest.mark.parametrize("method", ["numerov", "pekeris"])
def test_every_p_and_r_line_is_there_once(method):
    known = levels("HI", method=method)
    count = np.bincount(known.ell)
    found = lines("HI", method=method)
    pairs = ((found.ell_upper * 100 + found.n_upper) * 1000 + found.ell_lower) * 100 + found.n_lower
    assert len(np.unique(pairs)) == len(pairs) == count[1:] @ count[:-1]
    assert found.wavenumber.min() > 0
    # At the closed form's highest ℓ, a step of rotation outweighs one of vibration.
    assert np.any(found.n_upper < found.n_lower) == (method == "pekeris")
    assert found.A is None


@pytest.mark.parametrize("T", [100, 1500])
def test_the_lines_of_a_point_charge_obey_the_oscillator_strength_sum(T):
    """Σ I = π e²/(μc²) in Gaussian units at any temperature, for the dipole e·r."""
    subject, charge = molecule("HF"), 4.80320471
    expected = math.pi * (charge * 1e-10) ** 2 / (subject.mu * 1.66053906892e-24 * 2.99792458e10**2)
    assert lines(subject, f"{charge}*r", T=T, n=range(8)).intensity.sum() == pytest.approx(expected, rel=1e-6, abs=0)


def test_choices_are_those_of_the_lower_level():
    every = lines("HF", dipole, ell=range(6))
    chosen = lines(
        "HF", dipole, n=[0, 1], ell=[2, 5], n_upper=range(4), delta_n=[1, 3], wavenumbers="3800:", cutoff=1e-27
    )
    keep = (every.n_lower < 2) & np.isin(every.ell_lower, [2, 5]) & (every.n_upper < 4) & (every.wavenumber > 3800)
    keep &= np.isin(every.n_upper - every.n_lower, [1, 3]) & (every.intensity > 1e-27)
    assert keep.sum() > 5
    assert pytest.approx(every.A[keep], rel=1e-7) == chosen.A


def test_a_long_list_is_refused_unless_a_cutoff_shortens_it(monkeypatch):
    right = lines("HF", dipole, cutoff=1e-30)
    monkeypatch.setattr(pairing, "MAX_LINES", 5000)
    with pytest.raises(InputError, match=r"more than 5,000 lines; .*delta_n=.*cutoff="):
        lines("HF", dipole)
    assert np.array_equal(lines("HF", dipole, cutoff=1e-30).wavenumber, right.wavenumber)


def test_the_bound_that_shortens_a_list_holds_for_a_strong_dipole(monkeypatch):
    """The bound goes as the square of the dipole, which for a dipole near 1 debye would not show."""
    right = lines("HF", lambda r: 1e4 * dipole(r), cutoff=1e-22)
    monkeypatch.setattr(pairing, "MAX_LINES", 5000)
    assert np.array_equal(lines("HF", lambda r: 1e4 * dipole(r), cutoff=1e-22).wavenumber, right.wavenumber)


def test_overtones_below_the_noise_are_marked():
    found = lines(molecule("CO", potential="morse"), "r", n=0, ell=0)
    assert not found.below_noise[found.n_upper <= 15].any()
    assert found.below_noise[found.n_upper >= 25].all()
    assert set(found.table()["note"]) == {"", "below the noise"}


@pytest.mark.parametrize("method", ["numerov", "pekeris"])
def test_franck_condon_factors(states, method):
    found = lines(states[0], upper=states[1], ell=0, n=range(6), method=method)
    q, centroid = labelled(found, "franck_condon"), labelled(found, "r_centroid_angstrom")
    assert [q[0, 0, 0, 0], q[3, 0, 0, 0], q[2, 0, 5, 0]] == pytest.approx(
        [0.03023832, 0.1555876, 0.003491831], rel=1e-6
    )
    assert sum(q[n, 0, 0, 0] for n in range(45)) == pytest.approx(1, abs=3e-6)  # the continuum has the rest
    mean = levels(states[0], n=0, ell=0, expect=[1]).table()["r^1_angstrom^1"][0]
    assert sum(q[n, 0, 0, 0] * centroid[n, 0, 0, 0] for n in range(45)) == pytest.approx(mean, abs=3e-6)
    assert found.wavenumber is None
    assert "no Te" in found.table()["note"][0]


def test_an_electronic_band_has_the_lifetime_of_its_vertical_transition(states):
    """With a constant dipole, Σ A/ν³ from one upper level is 3.1362e-7 d², by closure."""
    found = lines(states[0], 1.5, upper=states[1], Te="7 eV", n_upper=0, ell=[2, 4])
    start = found.ell_upper == 3
    assert (found.A / found.wavenumber**3)[start].sum() == pytest.approx(3.1361887e-7 * 1.5**2, rel=1e-6)
    upper, lower = levels(molecule(states[1], mu=7.0), n=0, ell=3), levels(states[0], n=0, ell=2)
    position = (7 + upper.energy[0] - lower.energy[0]) / CM1
    assert labelled(found, "wavenumber_cm-1")[0, 3, 0, 2] == pytest.approx(position, abs=1e-5)


def test_two_tables_that_share_their_zero_give_te(run, tmp_path):
    r = np.geomspace(0.6, 9, 70)
    for name, well, offset in (("X", Morse(6, 1.1, 2.6), -100), ("B", Morse(3.5, 1.25, 2.4), -95)):
        np.savetxt(tmp_path / f"{name}.dat", np.transpose([r, well(r) + offset]))
    done = run("lines --mu 7 --curve X.dat --curve-units A,eV --upper B.dat --l 0 --n 0 --n-upper 0 --format csv")
    (row,) = rows(done.out)
    assert f"Te = {5 / CM1:.1f}"[:-1] in done.err
    assert abs(float(row["franck_condon"]) - 0.03023832345) <= float(row["franck_condon_error"]) < 1e-4


def test_spinless_nuclei_have_lines_from_even_l_only(states):
    found = lines(molecule(states[0], nuclear_spin=0), 1, upper=states[1], Te=4e4, n=0, n_upper=0, ell=range(4))
    assert sorted(found.ell_lower) == [0, 2, 2]


def test_an_endless_spectrum_gives_the_chosen_lines_without_intensities():
    found = lines(molecule(V="20*(r - 9)^2", mu=5), "r - 9", n=0, ell=0, n_upper=1)
    quantum = 2 * math.sqrt(20 * KINETIC / 5)
    assert found.table()["matrix_element_debye"] == pytest.approx([-math.sqrt(KINETIC / 5 / quantum)], rel=1e-5)
    assert (found.intensity, found.table()["note"]) == (None, ["intensities need --max-energy"])


@pytest.mark.parametrize(
    ("r", "digits", "typical"), [(np.arange(0.4, 12, 0.1), 12, 1e-6), (np.arange(0.4, 12, 0.05), 5, 1e-4)]
)
def test_a_tabulated_dipole_states_what_its_points_leave_open(tmp_path, r, digits, typical):
    np.savetxt(tmp_path / "d.dat", np.transpose([r, dipole(r)]), f"%.{digits}f", header="r/angstrom d/debye")
    found = lines("HF", tmp_path / "d.dat", ell=[0, 20])
    assert errors_over_stated(found, lines("HF", dipole, ell=[0, 20])).max() < 1
    assert np.median(found.table()["matrix_element_error_debye"]) < typical


def test_a_short_dipole_table_in_atomic_units(tmp_path):
    r = np.linspace(0.65, 1.4, 16)
    points = np.transpose([0 * r, r / 0.529177210544, dipole(r) / 2.541746473])[::-1]
    np.savetxt(tmp_path / "d.csv", points, delimiter=",", header="E (hartree),R (bohr),dipole (e a0)", comments="")
    found = lines("HF", tmp_path / "d.csv", ell=0)
    notes = labelled(found, "note")
    assert errors_over_stated(found, lines("HF", dipole, ell=0)).max() < 1
    assert labelled(found, "matrix_element_error_debye")[1, 1, 0, 0] < 1e-4
    assert (notes[1, 1, 0, 0], "beyond the dipole's points" in notes[15, 1, 14, 0]) == ("", True)


@pytest.mark.parametrize("upper", [False, True])
def test_a_rounded_curve_states_what_it_does_to_the_lines(tmp_path, upper):
    lower, r = molecule("HF"), np.geomspace(0.4, 9, 120)
    state = molecule(De=3.0, re=1.1, omega=2600, mu=lower.mu) if upper else lower
    np.savetxt(tmp_path / "v.dat", np.transpose([r, state.potential(r)]), ["%.14f", "%.5f"])
    curve = molecule(mu=lower.mu, curve=read_curve(tmp_path / "v.dat", "angstrom,eV"))
    found, right = (
        lines(lower, dipole, upper=each, Te=5e4, ell=3) if upper else lines(each, dipole, ell=3)
        for each in (curve, state)
    )
    ratios = errors_over_stated(found, right)
    assert np.mean(ratios < 1) > 0.95
    assert np.median(ratios) > 0.003


def test_lines_stop_where_a_short_scan_does(tmp_path):
    true, r = molecule("HF"), np.linspace(0.65, 1.5, 20)
    np.savetxt(tmp_path / "v.dat", np.transpose([r, true.potential(r)]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        found = lines(molecule("HF", curve=read_curve(tmp_path / "v.dat", "angstrom,eV")), dipole, ell=0)
    supported = np.count_nonzero(levels(true, ell=1).energy < true.potential(1.5))
    assert found.n_upper.max() == supported - 1
    assert any("where the points do" in note for note in found.notes)


def test_a_closed_form_that_is_exact_gives_the_solvers_lines():
    kratzer = molecule(potential="kratzer", De=4, re=1, mu=1, max_energy=2)
    closed, exact = (lines(kratzer, dipole, ell=[0, 7], method=method) for method in ("exact-ladder", "numerov"))
    assert errors_over_stated(exact, closed).max() < 3
    assert closed.intensity[:20] == pytest.approx(exact.intensity[:20], rel=1e-6, abs=0)
    bands = _bands(kratzer, dipole).table()
    percent = [each.cells() for each in bands.columns if each.name.endswith("percent")]
    assert np.abs(percent).max() < 1e-4


def test_the_error_by_band_is_that_of_the_two_line_lists():
    subject = molecule("HF")
    table = _bands(subject, dipole).table()
    row = next(dict(zip(table.names, row, strict=True)) for row in table.rows() if row[:2] == (2, 0))
    exact, closed = (lines(subject, dipole, n=0, n_upper=2, method=method) for method in ("numerov", "pekeris"))
    A = [labelled(each, "A_per_s")[2, 1, 0, 0] for each in (exact, closed)]
    assert abs(row["A_error_percent"]) > 1
    assert row["A_error_percent"] == pytest.approx(100 * (A[1] / A[0] - 1), rel=1e-6)
    assert row["band_error_percent"] == pytest.approx(
        100 * (closed.intensity.sum() / exact.intensity.sum() - 1), rel=1e-5
    )


def test_closed_form_averages():
    """Morse's ⟨r⟩ is a digamma function, and at ℓ = 0 the solver has the same ⟨1/r²⟩."""
    from scipy.special import digamma

    subject = molecule("H2", potential="morse")
    well, n = subject.potential, np.arange(16)
    found = levels(subject, method="pekeris", n=n, ell=0, expect=[1, -2])._averages
    k = 2 * math.sqrt(well.De * subject.mu / KINETIC) / well.alpha
    mean = well.re + (np.log(k) + digamma(k - n) - digamma(k - 2 * n) - digamma(k - 2 * n - 1)) / well.alpha
    assert np.all(np.abs(found["r^1_angstrom^1"].value - mean) <= found["r^1_angstrom^1"].error)
    assert found["r^1_angstrom^1"].error.max() < 1e-9
    solver = levels(subject, n=range(16), ell=0, expect=[-2]).table()["r^-2_angstrom^-2"]
    assert found["r^-2_angstrom^-2"].value == pytest.approx(solver, rel=1e-8)


def test_populations_follow_boltzmann():
    cold, hot = (lines("HF", dipole, n=[0, 1], ell=0, delta_n=1, T=T) for T in (300, 900))
    step = np.diff(levels("HF", n=[0, 1], ell=0).energy)[0]
    ratio = (hot.intensity / cold.intensity)[0] / (hot.intensity / cold.intensity)[1]
    assert ratio == pytest.approx(math.exp(step / K_EV * (1 / 300 - 1 / 900)), rel=2e-3)


@pytest.mark.usefixtures("states")
@pytest.mark.usefixtures("in_a_column")
def test_files_and_figures(run, tmp_path):
    said = run("lines X.toml --upper B.toml --Te 40000 --dipole 1 --l 0:3 --n 0:1 --out out").out
    assert "These are the 100" in said
    assert len(rows((tmp_path / "out/lines.csv").read_text())) == 7 * 2 * 45
    assert {each.name for each in (tmp_path / "out/figures").glob("*.png")} == {"spectrum.png", "franck_condon.png"}


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [("H2", {}, "identical nuclei"), ("HF", {"T": 20000}, "within kT of the highest level")],
)
def test_warnings(name, options, words):
    with pytest.warns(InputWarning, match=words):
        lines(name, "r", n=0, ell=0, **options)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("NO --dipole r", "¹Σ states only"),
        ("HF --dipole missing.dat", "cannot read"),
        ("HF --dipole far.dat --dipole-units A,D", "leaves out the well's minimum"),
        ("HF --dipole odd.dat", "not understood"),
        ("HF --dipole r --dipole-units bohr,au", "describe a table"),
        ("HF --dipole 'sqrt(r - 1)' --l 0", "no finite value"),
        ("HF --cutoff 1e-30", "needs --dipole"),
        ("HF --wavenumbers 3000:2000", "such as 2000:2300"),
        ("HF --Te 100", "give --upper"),
        ("HF --upper X.toml", "reduced mass"),
        ("X.toml --upper B.toml --wavenumbers 1:2", "give --Te"),
        ("X.toml --upper far.dat", "--upper-"),
        ("HF --method fd", "no wavefunctions"),
        ("HF -T -5", "outside the limits"),
    ],
)
@pytest.mark.usefixtures("states")
def test_refusals(run, tmp_path, line, words):
    points = "".join(f"{3 + k / 10} {k}\n" for k in range(8))
    (tmp_path / "far.dat").write_text(points)
    (tmp_path / "odd.dat").write_text(f"r(A) dipole(Cm)\n{points}")
    assert words in run(f"lines {line}", status=2).messages[-1]


def _bands(subject, dipole):
    state = ground_state(subject)
    return band_errors(state, closed_form(state), as_dipole(dipole, state))
