"""One potential fitted to a table of levels."""

from pathlib import Path

import numpy as np
import pytest

from tests.support import CM1, KINETIC, column, rows
from tests.verification.commands.fit.tables import MORSE, MU, TRUE, noisy, parameters, write
from verification import InputWarning, fit, levels, molecule


@pytest.fixture
def fitted(run):
    """The first row of a fit, and its warnings."""

    def call(line=MORSE):
        done = run(f"{line} --format csv")
        return rows(done.out)[0], "\n".join(each for each in done.messages if each.startswith("warning"))

    return call


@pytest.mark.parametrize(
    ("header", "printed", "options"),
    [
        ("v,J,E (cm-1)", lambda E: E - 1234.5, ""),
        ("n,l,energy (hartree)", lambda E: E / 219474.63136314 - 460.1, ""),
        ("v,N,binding energy (eV)", lambda E: TRUE["De"] - E * CM1, ""),
        ("v,N,binding energy (eV)", lambda E: TRUE["De"] - E * CM1, "--zero dissociation"),
        ("v,J,E (cm-1)", lambda E: E, "--zero minimum"),
        ("v,J,E", lambda E: E * 29.9792458, "--unit GHz"),
        ("v,J,E", lambda E: E * CM1, ""),
    ],
)
def test_the_masses_are_enough_in_any_unit_and_from_any_zero(fitted, hcl, header, printed, options):
    write([(n, ell, printed(energy)) for n, ell, energy in hcl], header)
    row, warned = fitted(f"{MORSE} {options}")
    assert parameters(row) == pytest.approx(TRUE, rel=1e-7)
    assert float(row["rms_cm-1"]) < 1e-3
    assert ("names no unit, and is taken to be in eV" in warned) == (header == "v,J,E" and not options)


def test_standard_errors_are_those_of_weighted_least_squares(fitted):
    """At ℓ = 0 Morse's levels are a polynomial in n, with α² in the second term."""
    n, sigma = np.arange(16), np.where(np.arange(16) % 2, 3.0, 0.1)
    unit = KINETIC / MU / CM1
    powers = np.column_stack([n**0, n + 0.5, -((n + 0.5) ** 2)])
    energy = powers @ [0, 3000, 60] + 0.5 * sigma * np.random.default_rng(1).normal(size=16)
    covariance = np.linalg.inv((powers / sigma[:, None]).T @ (powers / sigma[:, None]))
    alpha = np.sqrt((covariance @ powers.T @ (energy / sigma**2))[2] / unit)
    write(zip(n, 0 * n, energy, sigma, strict=True), "v,J,E (cm-1),uncertainty")
    row, warned = fitted(f"{MORSE} --re 1.3")
    error = np.sqrt(covariance[2, 2]) / (2 * alpha * unit)
    assert float(row["alpha"]) == pytest.approx(alpha, abs=0.05 * error)
    assert float(row["alpha_error"]) == pytest.approx(error, rel=0.01)
    assert float(fitted(f"{MORSE} --re 1.3 --uncertainty none")[0]["alpha_error"]) > 4 * error
    assert (row["undetermined"], row["re"]) == ("re", "1.3")
    assert "re is not determined" in warned


@pytest.mark.parametrize("chosen", ["--n 0", "--n 0:3"])
def test_low_levels_do_not_determine_the_depth(fitted, hcl, chosen):
    write(noisy(hcl, 0.01))
    assert fitted()[0]["undetermined"] == ""
    row, warned = fitted(f"{MORSE} {chosen}")
    assert "De" in row["undetermined"]
    assert ("alpha" in row["undetermined"]) == (chosen == "--n 0")
    assert "not determined" in warned


@pytest.mark.parametrize(
    "wrong",
    [
        lambda n, ell, E: (n, ell, E + 3 * ((n, ell) == (0, 0))),
        lambda n, ell, E: (n, ell, E + 1e9 * ((n, ell) in ((2, 4), (13, 10), (7, 0)))),
        lambda n, ell, E: (n + (n == 13), ell, E),
        lambda n, ell, E: (n + (n == 0), ell, E),
        lambda n, ell, E: (n, ell + (n == 5), E),
    ],
)
def test_misassigned_levels_are_named_and_left_out(fitted, hcl, wrong):
    sound = noisy(hcl, 0.01)
    write(table := [wrong(*each) for each in sound])
    lines = [k + 2 for k, pair in enumerate(zip(sound, table, strict=True)) if pair[0] != pair[1]]
    row, warned = fitted()
    assert int(row["left_out"]) == len(lines)
    assert all(f"(line {line}," in warned for line in lines)
    assert parameters(row) == pytest.approx(TRUE, rel=1e-5)


@pytest.mark.usefixtures("run")
def test_a_level_that_the_well_does_not_bind_is_a_miss(hcl):
    write(hcl)
    with pytest.warns(InputWarning, match="does not bind"):
        found = fit(levels="t.csv", mu=MU, potential="morse", fix=TRUE | {"De": 1.2}, zero="minimum")
    residuals = {name: np.array(cells) for name, cells in found.residuals().items()}
    lost = residuals["note"] == "unbound"
    binds = levels(molecule(potential="morse", mu=MU, **TRUE | {"De": 1.2}), ell=range(0, 12, 2), n=range(14))
    assert lost.sum() == len(hcl) - len(binds.n) > 0
    assert residuals["calculated_cm-1"][lost] == pytest.approx(1.2 / CM1)
    assert found.table()["rms_cm-1"][0] == pytest.approx(np.sqrt(np.mean(residuals["residual_cm-1"] ** 2)))


def test_quasibound_levels(fitted):
    well = {"De": 0.5, "re": 1.3, "alpha": 2.0}
    known = levels(molecule(potential="morse", mu=MU, **well), states="quasibound", ell=range(0, 40, 3))
    assert np.sum(known.energy > 0.5) > 3
    write(zip(known.n, known.ell, known.energy, strict=True), "v,J,E (eV)")
    row, warned = fitted()
    assert (parameters(row), row["used"], warned) == (pytest.approx(well, rel=1e-6), str(len(known.n)), "")


def test_held_parameters(fitted, hcl):
    write(hcl)
    row, _ = fitted(f'{MORSE} --fix "De=37000 cm-1" --fix re --re 1.31')
    assert parameters(row) == pytest.approx({"De": 37000 * CM1, "re": 1.31, "alpha": 1.86}, rel=0.01)
    assert [float(row[name]) for name in ("De", "re", "De_error", "fitted_parameters")] == [37000 * CM1, 1.31, 0, 1]


def test_a_typed_potential_from_a_poor_start(fitted, hcl):
    write(hcl)
    row, warned = fitted(f"fit --mu {MU} --levels t.csv --V D*(1-exp(-a*b*(r-re)))^2 --set D=1,a=2,b=2")
    assert [float(row["D"]), float(row["a"]) * float(row["b"]), float(row["re"])] == pytest.approx([4.5, 1.9, 1.3])
    assert (row["undetermined"], row["a_error"]) == ("a b", "")
    assert "a, b are not determined" in warned


def test_reduced_units(fitted):
    """The oscillator kr² has the levels √k (4n + 2ℓ + 3) where ħ = 2μ = 1."""
    write([(n, ell, 1.5 * (4 * n + 2 * ell + 3)) for n in range(3) for ell in range(3)], "n,l,E")
    row, _ = fitted("fit --levels t.csv --units rydberg --V k*r^2+b*r^4 --set k=1,b=0.01")
    assert [float(row["k"]), float(row["b"])] == pytest.approx([2.25, 0], abs=1e-6)


@pytest.mark.parametrize(
    "closed", ["--approximation pekeris", "--E w*(n+0.5)*(1-w*(n+0.5)/4/De)*(1+0*alpha) --set w=0.3 --fix alpha"]
)
def test_a_closed_form_can_hide_the_error_of_its_potential(fitted, hcl, closed):
    """At ℓ = 0 Pekeris's formula for Frost–Musulin is a Morse ladder, and so fits one perfectly."""
    write([each for each in hcl if each[1] == 0])
    row, _ = fitted(f"fit --mu {MU} --re 1.3 --levels t.csv --potential frost-musulin {closed}")
    assert float(row["rms_cm-1"]) < 1e-3
    well = molecule(potential="frost-musulin", mu=MU, **parameters(row))
    exact = levels(well, ell=0, n=range(14)).energy / CM1
    misses = np.array([each[2] for each in hcl if each[1] == 0]) - exact
    assert float(row["exact_rms_cm-1"]) == pytest.approx(np.sqrt(np.mean((misses - misses[0]) ** 2)), rel=1e-4)
    assert 1 < float(row["refitted_rms_cm-1"]) < float(row["exact_rms_cm-1"])


@pytest.mark.parametrize(
    "options",
    [
        "--potential rydberg",
        "--potential kratzer",
        "--potential eckart --approximation improved-greene-aldrich",
        "--V D*(1-exp(-a*(r-re)))^2+c/r --set D=4,a=2,c=a/100",
    ],
)
@pytest.mark.filterwarnings("ignore:De = .* is unlikely")
def test_the_molecule_file_gives_the_fit_s_levels(run, hcl, options, monkeypatch):
    monkeypatch.setattr("verification.render.page.page_files", lambda _: {})
    write(hcl[:42])
    run(f"fit HCl --levels t.csv {options} --out o")
    known, residuals = levels("o/molecule.toml"), rows(Path("o/residuals.csv").read_text(encoding="utf-8"))
    energies = dict(zip(zip(known.n.tolist(), known.ell.tolist(), strict=True), known.energy / CM1, strict=True))
    gaps = column(residuals, "calculated_cm-1") - [energies[int(row["n"]), int(row["l"])] for row in residuals]
    assert np.ptp(gaps) < 1e-5
    run("thermo o/molecule.toml -T 300")


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (lambda every: every[5:9], "", "too few levels: there are 4"),
        (lambda every: [(n, ell + 0.5, E) for n, ell, E in every], "", "J is not a whole number"),
        (lambda every: every + [(n, ell, 3e4 + 0.7 * E) for n, ell, E in every], "", "#lines=2:85 or #lines=86:169"),
        (lambda every: every, "--unit eV", "fits no molecule"),
        (lambda every: every, "--fix c", "c is no parameter"),
        (lambda every: every, "--fix De", "De has no value to be held at"),
        (lambda every: every, "--curve t.csv", "one set of data"),
    ],
)
def test_refusals(run, hcl, table, options, words):
    write(table(hcl))
    assert words in run(f"{MORSE} {options}", status=2).messages[-1]


def test_a_fit_that_does_not_converge(run, hcl):
    write(hcl)
    assert "does not converge" in run("fit --mu 1 --levels t.csv --V D*exp(-r) --set D=1", status=2).messages[-1]


def test_every_row_is_used_or_named(fitted, hcl):
    excited = [("A", n, ell, 3e4 + 0.8 * E) for n, ell, E in hcl]
    write([*excited, *(("X", *each) for each in [*hcl, hcl[0]])], "state,v,J,E (cm-1)")
    row, warned = fitted()
    assert (parameters(row), row["used"]) == (pytest.approx(TRUE), "84")
    assert "not the rows on lines 2–85" in warned
    assert "line 170 repeat others" in warned
    assert float(fitted(f"{MORSE} --select state=A")[0]["De"]) == pytest.approx(0.8 * TRUE["De"])
