from decimal import Decimal

import mpmath
import pytest

from analytic import Formula, Morse
from numerical import SolverError, solve, solve_precisely
from numerical.toolkit import PreciseEquation, PreciseSolver
from tests.support import CASES, CM1, fixture, reference_levels


@pytest.mark.parametrize("row", fixture("fm_36_digits.csv"), ids=lambda row: "-".join(list(row.values())[:3]))
def test_thirty_digits(row):
    (fm, mu), n, ell, truth = CASES[row["molecule"]], int(row["n"]), int(row["l"]), row["energy_eV"]
    level = solve_precisely(fm, mu, n, ell, guess=round(float(truth), 7), digits=30)
    assert level.energy == Decimal(f"{Decimal(truth):.29e}")
    assert mpmath.mp.dps == 15


def test_a_hundred_digits_of_an_exactly_solvable_level():
    morse, done = Morse(4.0, 4.0, 2.0), []  # so far out that the wall at r = 0 is beyond any digit
    level = solve_precisely(morse, 1.0, 2, 0, guess=float(morse.energy(2, 0, 1.0)), digits=100, progress=done.append)
    assert level.energy == morse.precise_energy(2, 0, 1.0, digits=100)
    assert done[-1] == 1


@pytest.mark.parametrize(
    ("name", "n", "ell"),
    [("H2", 18, 2), ("LiH", 0, 62)],
)
def test_tightest_tolerance_against_mpmath(name, n, ell):
    fm, mu = CASES[name]
    levels = solve(fm, mu, tolerance_cm1=1e-9)
    truth = float(solve_precisely(fm, mu, n, ell, guess=reference_levels(name)[n, ell], digits=20).energy)
    i = levels.index(n, ell)
    assert abs(levels.energy[i] - truth) <= min(1e-9 * CM1, 3 * levels.error[i])


def test_the_label_is_checked_by_nodes():
    fm, mu = CASES["H2"]
    with pytest.raises(SolverError, match="has 1 nodes, not 2"):
        solve_precisely(fm, mu, 2, 0, guess=0.777005, digits=15)


def test_limit_on_digits():
    with pytest.raises(SolverError, match="1 to 200"):
        solve_precisely(*CASES["H2"], 0, 0, guess=0.27, digits=201)


def solver_for(formula, near=None, dimension=3):
    """For ħ = μ = 1."""
    well = Formula(formula)
    return PreciseSolver(PreciseEquation(lambda r, ctx: well(r, ctx=ctx), lambda ctx: ctx.mpf("0.5"), dimension), near)


def test_a_binding_far_below_a_doubles_reach_is_counted_and_found():
    solver = solver_for("-d/(exp(d r) - 1) where d = 1.9999999999")  # E = −(1 − d/2)²/2
    count, lost = solver.count(0)
    assert count == 1
    assert abs(solver.level(0, 0, None, 6, lost=lost).energy / Decimal("-1.25e-21") - 1) < 1e-7


def test_a_pair_closer_than_the_guess_is_told_apart():
    """The secant alone takes each of these for a root 1e-14 away. Both values were proved."""
    solver = solver_for("10 (r - 2)^2 (r - 6)^2", near=9.0)
    found = [f"{solver.level(n, 0, 8.88075353093581, 20).energy:.19f}" for n in (0, 1)]
    assert found == ["8.8807535309358172140", "8.8807535309358172146"]


def test_a_level_that_is_zero():
    assert solver_for("r^2/2 - 3/2", near=0.0).level(0, 0, 1e-13, 10).energy == 0


@pytest.mark.parametrize(
    ("kink", "where"),
    [("0.001 abs(r - 2)^3", "2"), ("abs(r - 1)", "1"), ("sqrt((r - 0.7)^2)", "0.7"), ("abs(r - 1.3)^6.5", "1.3")],
)
def test_a_kink_is_found_and_refused(kink, where):
    with pytest.raises(SolverError, match=f"not analytic near r = {where} "):
        solver_for(f"r^2/2 + {kink}", near=2.0).level(0, 0, 1.8, 20)


def test_a_function_with_no_complex_derivative_is_refused():
    with pytest.raises(SolverError, match="not analytic"):
        solve_precisely(lambda r, _: (r - 2) ** 2 + abs(r + 1) / 1000, 1.0, 0, 0, guess=0.0487, digits=15)


def test_a_kink_where_the_level_does_not_live_is_harmless():
    assert f"{solver_for('r^2/2 + r + abs(r - 30)', near=31.0).level(0, 0, 31.4, 15).energy:.14f}" == "31.5" + "0" * 13
