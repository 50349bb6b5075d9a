from decimal import Decimal

import mpmath
import pytest

from analytic import Morse
from numerical import SolverError, solve, solve_precisely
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
    [("H2", 0, 0), ("H2", 0, 32), ("H2", 18, 2), ("H2", 9, 7), ("LiH", 0, 62), ("LiH", 29, 0), ("LiH", 14, 20)],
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
