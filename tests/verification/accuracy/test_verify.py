"""The main job."""

import json

import numpy as np
import pytest
from scipy.linalg import eigvalsh_tridiagonal

from numerical import find_resonances
from tests.support import (
    CASES,
    CM1,
    K_EV,
    KINETIC,
    R,
    by_label,
    column,
    fixture,
    problem,
    reference_levels,
    rows,
    shared,
)
from verification import molecule, verify
from verification.accuracy import cross_check
from verification.accuracy.analysis import Settings
from verification.accuracy.level_domain import level_domain
from verification.accuracy.level_errors import LevelComparison
from verification.commands.verify.tables import budget_table, comparison_table
from verification.molecules.problem import Equation
from verification.readers.tolerances import level_tolerances
from verification.referee.examination import examine
from verification.render.data import as_csv
from verification.spectra.solving import solve
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.domain import passing_ranges


@pytest.fixture(scope="module", params=["H2", "LiH"])
def analysis(request):
    return examine(problem(request.param), Settings())


def test_errors_are_the_closed_form_minus_the_reference(analysis):
    name, levels = analysis.problem.name, analysis.levels
    (fm, mu), reference = CASES[name], reference_levels(name)
    assert list(zip(levels.n, levels.ell, strict=True)) == list(reference)
    assert (levels.lost.sum(), levels.spurious.sum()) == ({"H2": 169, "LiH": 294}[name], 0)
    both = levels.shared
    expected = (fm.energy(levels.n[both], levels.ell[both], mu) - np.array(list(reference.values()))[both]) / CM1
    assert levels.error[both] == pytest.approx(expected, abs=1e-6)
    assert levels.transition_error("vibrational")[1] == pytest.approx(expected[1] - expected[0])
    assert levels.transition_error("rotational")[levels.ell == 1][0] == pytest.approx(
        levels.error[levels.ell == 1][0] - expected[0]
    )


def half_replaced(fm, mu, ell, count):
    """The lowest levels of the Morse curve that stands for V, with the true 1/r², by extrapolated differences."""

    def on_grid(points):
        r, step = np.linspace(0, 6, points + 1)[1:-1], 6 / points
        V = fm.De * (0.5 + 1 / (fm.alpha * fm.re)) * np.expm1(-fm.alpha * (r - fm.re)) ** 2
        hop = KINETIC / mu / step**2
        diagonal = 2 * hop + V + KINETIC / mu * ell * (ell + 1) / r**2
        return eigvalsh_tridiagonal(diagonal, np.full(len(r) - 1, -hop), select="i", select_range=(0, count - 1))

    return (4 * on_grid(4000) - on_grid(2000)) / 3


def test_split_and_proof(analysis):
    name, levels, causes = analysis.problem.name, analysis.levels, analysis.split
    (fm, mu), reference, n, both = CASES[name], reference_levels(name), np.arange(5), levels.shared
    for ell in (0, 3, 15):
        halfway, chosen = half_replaced(fm, mu, ell, 5), (levels.ell == ell) & (levels.n < 5)
        assert causes.potential[chosen] == pytest.approx((halfway - [reference[k, ell] for k in n]) / CM1, abs=1e-3)
        assert causes.centrifugal[chosen] == pytest.approx((fm.energy(n, ell, mu) - halfway) / CM1, abs=1e-3)
    assert np.abs(causes.centrifugal[both & (levels.ell == 0)]).max() < 1e-6
    assert np.abs(analysis.wall[both]).max() < 1e-6


def test_constants_explain_the_leading_terms(analysis):
    exact, represented = analysis.constants
    fm, mu = CASES[analysis.problem.name]
    assert represented.omega_chi == pytest.approx(KINETIC / mu * fm.alpha**2 / CM1, rel=1e-7)
    grid = analysis.levels.on_grid(analysis.levels.exact) / CM1
    v = np.arange(5) + 0.5
    assert -np.polyfit(v, grid[:5, 0], 4)[2] == pytest.approx(exact.omega_chi, rel=2e-3)
    assert -np.polyfit(v, (grid[:5, 1] - grid[:5, 0]) / 2, 3)[2] == pytest.approx(exact.alpha_e, rel=5e-3)


def test_a_soft_wall_shows_as_the_wall_effect():
    found = examine(problem(potential="morse", De=0.3, re=0.7, alpha=1.3, mu=0.6), Settings(T=300))
    assert np.nanmin(found.wall) < -1e-3
    assert not np.nanmax(np.abs(found.split.potential))
    assert found.algebra.passed
    assert found.algebra.wall > 1e-3 * CM1


def summed(levels, even, odd, T):
    """q, Cp, S and H − H(298.15 K) of {(n, ℓ): E}, term by term. S lacks translation, which every model shares."""
    ell, energy, T = np.array(list(levels))[:, 1], np.array(list(levels.values())), np.append(T, 298.15)
    x = (energy - energy.min()) / (K_EV * T[:, None])
    terms = (2 * ell + 1) * np.where(ell % 2, odd, even) * np.exp(-x)
    q = terms.sum(axis=1)
    mean, square = (terms * x).sum(axis=1) / q, (terms * x * x).sum(axis=1) / q
    H = R * T * (2.5 + mean) / 1000
    return np.array([q, R * (2.5 + square - mean**2), R * (np.log(q) + mean), H - H[-1]])[:, :-1]


def models_by_hand(name, T):
    """The budget's models, from the closed form and the reference levels."""
    (fm, mu), exact = CASES[name], reference_levels(name)
    closed, spin = by_label(fm.ladder(mu)), (1 / 4, 3 / 4) if name == "H2" else (1, 1)
    B = KINETIC / (mu * fm.re**2)
    rigid = {(n, j): energy + B * j * (j + 1) for (n, ell), energy in closed.items() if ell == 0 for j in range(200)}
    models = {
        "paper": summed(rigid, np.mean(spin), np.mean(spin), T),
        "spin": summed(rigid, *spin, T),
        "closed_form": summed(closed, *spin, T),
        "shifted": summed({label: exact[label] for label in closed}, *spin, T),
        "exact": summed(exact, *spin, T),
    }
    if name == "H2":
        above = {(int(row["n"]), int(row["l"])): float(row["energy_eV"]) for row in fixture("fm_H2_quasibound.csv")}
        # The reference lacks two resonances at the very top of their barriers, (18, 3) and (9, 23).
        topmost = {label: energy for label, energy in by_label(find_resonances(fm, mu)).items() if label not in above}
        assert len(topmost) == 2
        models["quasibound"] = summed(exact | above | topmost, *spin, T)
    return models


def test_budget_closes(analysis):
    table = analysis.sums.table
    models = models_by_hand(analysis.problem.name, table.T)
    for name, step in zip(list(models)[1:], np.diff(list(models.values()), axis=0), strict=True):
        # The reference's broadest resonances are semiclassical, and up to 1 cm⁻¹ from the poles.
        assert table.steps[name] == pytest.approx(step, rel=1e-3 if name == "quasibound" else 1e-7, abs=1e-7), name
    covered = (298 if analysis.problem.name == "H2" else 2000) <= table.T
    if "quasibound" in models:
        left = table.reference - models["quasibound"]
        assert table.remainder[1::2, covered] == pytest.approx(left[1::2, covered], abs=1e-3)
    assert np.isnan(table.reference[:, ~covered]).all()
    assert table.reference[1, table.T == 3000] == pytest.approx(
        {"H2": 37.0890, "LiH": 39.7698}[analysis.problem.name], abs=1e-4
    )


def test_a_well_with_one_vibrational_level_has_the_factorised_model_too():
    result = verify(molecule(potential="morse", De=0.003, re=3, alpha=2, mu=2, state="1Sigma+"), 2)
    assert result.levels.n.max() == 0
    ell = np.arange(50)
    rotor = (2 * ell + 1) @ np.exp(-KINETIC / 18 * ell * (ell + 1) / (2 * K_EV))
    assert result.thermo["paper"].q == pytest.approx(rotor)


def test_a_potential_without_a_minimum_has_no_rigid_rotor():
    subject = molecule(potential="hulthen", parameters="Z=0.02, delta=0.3", mu=1, state="1Sigma+")
    assert set(verify(subject, 10).thermo) == {"exact", "pekeris"}


def test_carriers_sum_to_the_error_in_q(analysis):
    models = analysis.sums.headline.models
    assert analysis.sums.error_shares.share.sum() == pytest.approx(
        100 * (models["closed_form"].q[-1] / models["exact"].q[-1] - 1)
    )


def test_temperature_ranges_end_where_the_error_reaches_the_tolerance(analysis):
    domain = next(
        each for each in analysis.sums.domains["closed_form"] if (each.quantity, each.tolerance.value) == ("q", 1)
    )
    end = domain.ranges[0][1]
    models = verify(analysis.problem.name, [end, 1.02 * end]).thermo
    inside, outside = 100 * np.abs(models["pekeris"].q / models["exact"].q - 1)
    assert inside <= 1 < outside


def test_every_missing_value_says_why(analysis):
    for table in (comparison_table(analysis), budget_table(analysis.sums.table)):
        assert all(
            row["note"] for row in rows(as_csv(table)) if "" in [cell for name, cell in row.items() if name != "note"]
        )


def test_a_lucky_crossing_is_no_validity():
    error = np.array([0.5, 3.0, 0.1, 5.0, 0.1, 0.1, 0.1, 0.1, np.nan])
    levels = LevelComparison(np.tile([0, 1, 2], 3), np.repeat([0, 1, 2], 3), np.ones(9), np.zeros(9), 1 + error * CM1)
    domain = level_domain(levels, *level_tolerances(1))
    assert (domain.n_max.tolist(), domain.ell_max, domain.count) == ([0, -1, 1], 0, 1)
    T = np.geomspace(1, 1000, 601)
    sound, lucky = passing_ranges(T, T * (300 - T) / 3000, 1.0)
    assert (sound, lucky) == (((1.0, 10.3),), ((290.0, 309.0),))


def test_iodine_gains_levels_too():
    result = verify("I2", 300)
    levels = result.levels
    assert (levels.exact.count(), levels.pekeris.count()) == (37980, len(CASES["I2"][0].ladder(CASES["I2"][1])))
    assert levels.exact.mask.any()
    assert "that do not exist" in " ".join(repr(result).split())
    assert "<dd>The potential binds 37,980." in result._repr_html_()


def test_cross_check_catches_a_wrong_energy_and_a_missed_level():
    fm, mu = CASES["H2"]
    exact = solve(Equation(fm, mu, fm.De), LevelRequest())
    assert cross_check.cross_check(problem("H2"), exact, every_n=True).passed
    assert not cross_check.cross_check(
        problem("H2"), solve(Equation(fm, mu, fm.De), LevelRequest(n=range(18))), every_n=True
    ).passed
    exact.energy[0] += 1e-4 * CM1
    assert not cross_check.cross_check(problem("H2"), exact, every_n=True).passed


@pytest.mark.usefixtures("in_a_column")
def test_a_users_own_potential_and_formula(tmp_path):
    morse = molecule("HF", potential="morse")
    well, mu = morse.well, morse.mu

    def formula(n, ell):  # unguarded: it turns over past the last level
        x, c = well.alpha * well.re, KINETIC / mu * ell * (ell + 1) / well.re**2
        a0, a1, a2 = well.centrifugal_coefficients
        bracket = (2 * well.De - c * a1) / (2 * np.sqrt(well.De + c * a2)) - x / well.re * np.sqrt(KINETIC / mu) * (
            n + 0.5
        )
        return c * a0 - bracket**2

    own = verify(molecule("HF", potential=lambda r: well(r) - well.De, energy=formula), 1000)
    built_in = verify(morse, 1000)
    assert own.levels.error_cm1.filled(0) == pytest.approx(built_in.levels.error_cm1.filled(0), abs=1e-5)
    assert own.summary()["levels"]["lost"] == built_in.summary()["levels"]["lost"]
    own.save(tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text())["inputs"]["potential"] == "user-defined"


def test_the_real_curve_closes_the_budget(run):
    curve = shared("data/curves/H2_X_Pachucki2010_BO.dat")
    summary = json.loads(run("verify H2 --format json --focus 6000 --curve-units bohr,hartree --curve", curve).out)
    heat = [row for row in summary["budget"] if row["quantity"].startswith("Cp")]
    assert abs(column(heat, "remainder")).max() < 0.05
    assert heat[-1]["real_curve"] < -1 < 0.5 < heat[-1]["quasibound"]
