"""Arrays, dicts and DataFrames stand for files, and what is made of them can be pickled."""

import pickle

import numpy as np
import pandas as pd
import pekeris
import pytest

from tests.support import CM1

R = np.arange(0.55, 4, 0.05)
V = 6.12 * (1 - np.exp(-2.218 * (R - 0.917))) ** 2
MORSE = {"potential": "morse", "De": 6.12, "re": 0.917, "alpha": 2.218, "mu": 0.957}
#: The paper's first levels of H2.
PRINTED = {"n": [0, 1], "l": [0, 0], "E (eV)": [0.26943, 0.79007]}


def morse_levels(n):
    quantum = 2 * 2.218 * np.sqrt(6.12 * pekeris.HBAR2_OVER_2U / 0.957)
    return quantum * (n + 0.5) - (quantum * (n + 0.5)) ** 2 / (4 * 6.12)


def again(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize(
    ("points", "units"),
    [
        ((R, V), "angstrom,eV"),
        (list(zip(R.tolist(), V.tolist(), strict=True)), "angstrom,eV"),
        (np.column_stack([R, V]).astype(np.float32), "angstrom,eV"),
        ({"V (cm-1)": V / CM1, "r (pm)": 100 * R}, None),
        (pd.Series(V, pd.Index(R, name="r (Å)"), name="V (eV)"), None),
    ],
    ids=["columns", "rows", "single precision", "dict", "series"],
)
def test_a_curve_in_any_form(points, units):
    found = pekeris.levels(curve=points, curve_units=units, mu=0.957, n="0:2", ell=0)
    assert found.energy == pytest.approx(morse_levels(np.arange(3)), abs=2e-6)


@pytest.mark.parametrize(
    "table",
    [
        PRINTED,
        pd.DataFrame(PRINTED, index=[7, 3]),
        pd.DataFrame(PRINTED).astype(float).set_index(["n", "l"]),
        pd.DataFrame(PRINTED).pivot(index="n", columns="l", values="E (eV)"),
        pd.DataFrame(PRINTED).to_records(index=False),
        pd.DataFrame(PRINTED).to_dict("records"),
    ],
    ids=["dict", "frame", "indexed", "pivot", "record array", "records"],
)
def test_a_printed_table_in_any_form(table):
    found = pekeris.check(table, "H2").table()
    assert (found["n"], found["follows"]) == ([0, 1], ["closed form"] * 2)


def test_an_array_without_headings_is_read_by_position():
    with pytest.warns(pekeris.InputWarning, match="the given table has no heading n or v"):
        assert pekeris.check(np.column_stack([*PRINTED.values()]), "H2").passed


def test_a_float_is_held_to_the_digits_of_its_column():
    """0.79 stands for 0.79000 here, which is wrong. Text keeps its own digits."""
    verdicts = [
        pekeris.check(PRINTED | {"E (eV)": [0.26943, last]}, "H2").table()["follows"][1] for last in (0.79, "0.790")
    ]
    assert verdicts == ["neither", "closed form"]


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ((R, V[1:]), "columns of 69 and of 68 values"),
        (R, "no rows of one length"),
        ({0.9: 0.0, 1.0: 0.1}, "one value in each cell"),
        (np.exp, "of type ufunc"),
    ],
)
def test_what_is_no_table_is_refused(points, words):
    with pytest.raises(pekeris.InputError, match=words):
        pekeris.read_curve(points, "angstrom,eV")


def test_measured_levels_and_the_pickle_of_their_fit():
    n = np.arange(20)
    table = pd.DataFrame({"v": n, "J": 0, "E (eV)": morse_levels(n).round(7)})
    with pytest.warns(pekeris.InputWarning, match="re is not determined"):
        found = again(pekeris.fit(levels=table, potential="morse", mu=0.957, fix="re=0.917", zero="minimum"))
    assert (found.parameters["De"], found.parameters["alpha"]) == pytest.approx((6.12, 2.218), rel=1e-5)
    assert (found.tables, found.figures) == (["fit", "residuals"], ["curves", "residuals"])


def test_a_dipole_as_arrays():
    table = {"r (Å)": R, "dipole (debye)": 1 + R**2}
    found, typed = (again(pekeris.lines(dipole=d, n="0:1", ell="0:1", **MORSE)).table() for d in (table, "1 + r^2"))
    assert found["A_per_s"] == pytest.approx(typed["A_per_s"], rel=1e-6, abs=1e-10)


@pytest.mark.parametrize("ends", [{}, {"wall_power": 4, "tail_coefficient": 20}])
def test_a_curve_can_be_pickled(ends):
    curve, r = pekeris.read_curve((R, V), "angstrom,eV", **ends), np.geomspace(0.2, 30)
    assert again(curve)(r).tolist() == curve(r).tolist()
    found = pekeris.levels(curve=curve, mu=0.957, n=0, ell=0)
    assert again(found).table() == found.table()


def test_only_an_entropy_needs_the_total_mass():
    heavy = pekeris.molecule("H2", mu=1.0071)
    assert heavy.mass is None
    without, given = (pekeris.thermo(heavy, T=1000, **mass).table() for mass in ({}, {"mass": 4.0282}))
    assert without["Cp_J_per_mol_K"] == given["Cp_J_per_mol_K"]
    assert (without["S_J_per_mol_K"], "total mass is not given" in without["note"][0]) == ([None], True)
    assert given["S_J_per_mol_K"][0] > 150
