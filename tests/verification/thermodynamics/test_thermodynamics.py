import mpmath
import numpy as np
import pytest

from numerical import solve
from tests.support import CASES, CM1, R, column, fixture, problem
from verification import InputError, InputWarning, molecule, thermo
from verification.thermodynamics.functions import evaluate, propagate, stack
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import components, spin_weights


@pytest.mark.parametrize("name", ["H2", "LiH"])
@pytest.mark.parametrize("model", ["exact", "pekeris"])
def test_reference_sums(name, model):
    table = [row for row in fixture("thermo.csv") if (row["molecule"], row["model"]) == (name, model)]
    found = thermo(name, column(table, "T_K"), model=model)
    assert found.q == pytest.approx(column(table, "q_int"), rel=1e-8)
    for values, key in ((found.Cp, "Cp_J_per_mol_K"), (found.S, "S_J_per_mol_K"), (found.H, "H_minus_H298_kJ_per_mol")):
        assert values == pytest.approx(column(table, key), abs=1e-6)


@pytest.mark.parametrize("name", ["H2", "I2"])
@pytest.mark.parametrize("T", [1e-3, 0.02, 300, 1e5])
def test_doubles_against_mpmath_at_the_limits(name, T):
    levels = solve(*CASES[name])
    keep = (levels.n % 10 == 0) | (len(levels) < 1000)
    ell, energy = levels.ell[keep], levels.energy[keep]
    found = evaluate(CoupledSum(ell, energy, components(problem("LiH"), "equilibrium")), np.array([T]), 2.0)
    with mpmath.workdps(40):
        kT = mpmath.mpf("1.380649e-23") / mpmath.mpf("1.602176634e-19") * T
        x = [(mpmath.mpf(each) - energy[0]) / kT for each in energy.tolist()]
        terms = [(2 * j + 1) * mpmath.exp(-each) for j, each in zip(ell.tolist(), x, strict=True)]
        q = mpmath.fsum(terms)
        mean = mpmath.fdot(terms, x) / q
        Cp = R * (2.5 + mpmath.fdot(terms, [(each - mean) ** 2 for each in x]) / q)
    assert (found.q[0], found.Cp[0]) == pytest.approx((float(q), float(Cp)), rel=1e-13)


@pytest.mark.parametrize("name", ["H2", "I2"])
@pytest.mark.parametrize("model", ["exact", "pekeris", "paper"])
def test_finite_and_consistent_over_the_whole_range(name, model):
    T = np.geomspace(1.01e-3, 0.99e5, 25)
    low, found, high = (thermo(name, T * factor, model=model) for factor in (1 - 1e-5, 1, 1 + 1e-5))
    assert np.isfinite([*stack(found), found.gef]).all()
    assert pytest.approx(found.Cp, rel=1e-6) == (high.S - low.S) / 2e-5
    assert pytest.approx(found.Cp, rel=1e-5) == 1000 * (high.H - low.H) / (2e-5 * T)


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("H2", (1 / 4, 3 / 4)),
        ("D2", (2 / 3, 1 / 3)),
        ("HD", (1, 1)),
        ("I2", (5 / 12, 7 / 12)),
        ("O2", (0, 1)),
        ("35Cl37Cl", (1, 1)),
    ],
)
def test_spin_weights(name, weights):
    assert spin_weights(problem(name)) == pytest.approx(weights)


def test_forms_of_hydrogen():
    T = [1e-3, 50, 100, 170, 2000]
    equilibrium, normal, ortho, para = (
        thermo("H2", T, spin=form) for form in ("equilibrium", "normal", "ortho", "para")
    )
    assert normal.Cp == pytest.approx(0.75 * ortho.Cp + 0.25 * para.Cp)
    assert (para.q[0], ortho.q[0]) == pytest.approx((1 / 4, 9 / 4))
    assert ortho.Cp[1] / R == pytest.approx(2.5, abs=1e-3)  # its first step, J = 1 → 3, is 845 K
    assert para.Cp[3] > 3.9 * R
    assert (normal.S[-1], normal.Cp[-1]) == pytest.approx((equilibrium.S[-1], equilibrium.Cp[-1]), abs=1e-4)
    with pytest.raises(InputError, match="no ortho and para"):
        thermo("LiH", spin="para")


@pytest.mark.parametrize(
    ("name", "janaf"), [("N2", 191.609), ("CO", 197.653), ("HCl", 186.901), ("D2", 144.960), ("I2", 260.685)]
)
def test_entropies_of_the_catalogue_against_janaf(name, janaf):
    assert thermo(name, 298.15).S[0] == pytest.approx(janaf, abs=0.2)


def test_open_shell_counts_its_states_and_says_what_is_left_out():
    with pytest.warns(InputWarning, match="open-shell"):
        assert thermo("O2", 298.15).S[0] == pytest.approx(205.147, abs=0.02)  # JANAF


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"name": "SH"}, "odd number of electrons"),
        ({"name": "B2"}, "may not be"),
        ({"mu": 0.5, "mass": 2.0}, "identical nuclei"),
    ],
)
def test_a_doubtful_entropy_is_never_silent(given, message):
    with pytest.warns(InputWarning, match=message):
        thermo(molecule(De=4.6, re=0.97, omega=1800, **given), 300)


def test_solver_error_is_the_sum_of_the_slopes():
    levels, T = solve(*CASES["H2"], n=range(3), ell=range(6)), np.array([40.0, 2000.0])
    parts, step = components(problem("H2"), "normal"), 1e-3 * CM1

    def functions(shift):
        values = stack(evaluate(CoupledSum(levels.ell, levels.energy + shift, parts), T, 2.0))
        return np.array([np.log(values[0]), *values[1:]])

    slopes = sum(abs(functions(step * unit) - functions(-step * unit)) / 2 for unit in np.eye(len(levels)))
    carried = propagate(CoupledSum(levels.ell, levels.energy, parts), np.full(len(levels), step), T)
    assert carried[:3] == pytest.approx(slopes[:3], rel=1e-3, abs=1e-12)
    assert np.all(carried[3] >= 0.999 * slopes[3])


def test_the_three_conventions():
    bound, quasibound, continuum = (
        thermo("H2", [300, 6000], states=each) for each in ("bound", "quasibound", "continuum")
    )
    assert continuum.q[0] == pytest.approx(bound.q[0], rel=1e-12)
    assert bound.q[1] < quasibound.q[1] < continuum.q[1] < 1.01 * bound.q[1]


def test_continuum_that_is_mostly_repulsion():
    argon = molecule(De=0.0123, re=3.76, mu=19.98, omega=31.0, potential="morse")
    with pytest.raises(InputError, match="not positive"):
        thermo(argon, 1000, states="continuum")
