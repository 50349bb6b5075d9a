"""Tables of thermodynamic functions. The values come from Morse's ladder, summed here by other means."""

import json
import math

import numpy as np
import pytest
from scipy.integrate import quad

from tests.support import K_EV, KINETIC, R

DE, ALPHA, MU = 4.7446, 1.9425, 0.50391
MORSE = f"--potential morse --De {DE} --re 0.7416 --alpha {ALPHA} --mu {MU}"
TEMPERATURES = (1000, 2000, 3000, 5000, 8000, 12000)
LAST = 16


def functions(T, method, alpha=ALPHA, zero=0.0):
    """Z, U, F, S/k and C/k."""

    def moment(k):
        def f(n):
            energy = DE - (DE**0.5 - alpha * (KINETIC / MU) ** 0.5 * (n + 0.5)) ** 2 - zero
            return energy**k * math.exp(-energy / (K_EV * T))

        if method == "direct":
            return sum(map(f, range(LAST + 1)))
        start, stop = {"poisson": (0, LAST + 1), "integral": (0, LAST), "classical": (-0.5, LAST + 0.5)}[method]
        return quad(f, start, stop, epsabs=0, epsrel=1e-11)[0] + (method == "poisson") * (f(0) - f(LAST + 1)) / 2

    (Z, first, second), kT = map(moment, range(3)), K_EV * T
    U, F = first / Z, -kT * math.log(Z)
    return Z, U, F, (U - F) / kT, (second / Z - U**2) / kT**2


@pytest.fixture
def checked(run, tmp_path):
    def call(header, rows, options=MORSE, status=0):
        text = header + "\n" + "".join(",".join(f"{each:.7g}" for each in row) + "\n" for row in rows)
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        result = run(f"check t.csv {options} --format json", status=status)
        return json.loads(result.out) if result.out else result.err

    return call


def told(found, *keys):
    return list(dict.fromkeys(tuple(row[key] for key in keys) for row in found))


@pytest.mark.parametrize("method", ["direct", "poisson", "integral", "classical"])
def test_says_which_sum_a_table_follows(checked, method):
    found = checked("T (K),Z,U,F,S,Cv", [(T, *functions(T, method)) for T in TEMPERATURES])
    assert told(found, "sum", "motion", "follows") == [
        (method, "vibration", "both" if method == "direct" else "closed form")
    ]
    assert told(found, "function", "unit") == [("Z", ""), ("U", "eV"), ("F", "eV"), ("S", "k"), ("C", "k")]
    assert found[-6]["exact_direct"] == pytest.approx(functions(1000, "direct")[4], rel=1e-6)


def test_beta_other_units_and_another_zero(checked):
    def row(beta):
        Z, U, F, S, C = functions(1 / (K_EV * beta), "poisson", zero=DE)
        return beta, math.log(Z), U * R / K_EV / 1000, -F, S * R, C * K_EV

    found = checked("β (eV⁻¹),ln Z,⟨E⟩,−F,S (J mol⁻¹ K⁻¹),C", map(row, (0.01, 0.5, 1, 2, 4)))
    assert told(found, "function", "unit", "zero", "sum") == [
        ("ln Z", "", "dissociation", "poisson"),
        ("U", "kJ/mol", "dissociation", "poisson"),
        ("F", "eV", "dissociation", "poisson"),
        ("S", "J/mol/K", "internal", "poisson"),
        ("C", "eV/K", "internal", "poisson"),
    ]


def test_columns_that_name_no_function(checked):
    rows = [(T, functions(T, "direct")[4], functions(T, "integral")[4], T / 7) for T in TEMPERATURES]
    assert told(checked("T,Ours,Theirs,x", rows), "column", "function", "sum") == [
        ("Ours", "C", "direct"),
        ("Theirs", "C", "integral"),
    ]


def test_a_wrong_table_fails_and_a_near_miss_is_explained(checked):
    assert told(checked("T,Z", [(T, 1.1 * functions(T, "poisson")[0]) for T in TEMPERATURES], status=1), "follows") == [
        ("neither",)
    ]
    found = checked("T,Z", [(T, functions(T, "poisson", alpha=1.94)[0]) for T in TEMPERATURES])
    assert told(found, "follows", "sum") == [("closed form, other alpha", "poisson")]


def test_reduced_units_with_a_column_for_each_parameter(checked):
    """Hulthén's s levels are −(1/N − Nδ/2)²/2 for N² < 2/δ."""

    def Z(beta, delta):
        N = np.arange(1, math.ceil((2 / delta) ** 0.5))
        return np.exp(beta * (1 / N - N * delta / 2) ** 2 / 2).sum()

    options = "--potential hulthen --set Z=1 --units atomic"
    found = checked("β,δ = 0.05,δ = 0.1", [(b, Z(b, 0.05), Z(b, 0.1)) for b in (0.5, 1, 4)], options)
    assert told(found, "function", "parameters", "follows") == [("Z", f"delta = {d}", "both") for d in (0.05, 0.1)]
    found = checked("δ,β,Z", [(0.1, b, Z(b, 0.1)) for b in (0.5, 1, 4)], options)
    assert told(found, "function", "sum", "follows") == [("Z", "direct", "both")]


@pytest.mark.parametrize(
    ("model", "expected"),
    [("exact", ("exact", "rotation")), ("pekeris", ("pekeris", "rotation")), ("paper", ("pekeris", "rigid rotor"))],
)
def test_molar_functions_of_a_rotating_molecule(run, checked, model, expected):
    table = json.loads(run(f"thermo H2 --model {model} -T 300,1000,3000,5000 --format json").out)
    names = ["T_K", "q_int", "Cp_J_per_mol_K", "S_J_per_mol_K"]
    found = checked(",".join(names), [[row[name] for name in names] for row in table], "H2")
    assert told(found, "approximation", "motion") == [expected]
    assert told(found, "zero") == [("ground",), ("ideal gas",)]


def test_refusals(checked):
    assert "line 3: T = -5" in checked("T,Z", [(300, 0.5), (-5, 0.5)], status=2)
    assert "'°C' is not understood" in checked("T (°C),Z", [(300, 0.5), (400, 0.5)], status=2)
    assert "'S (erg/K)' is not understood" in checked("T,S (erg/K)", [(300, 0.5), (400, 0.5)], status=2)
