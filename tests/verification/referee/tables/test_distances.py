"""How `check` reads a column of levels, and the distances that it reports."""

import re

import numpy as np
import pytest

from tests.support import CASES, reference_levels
from tests.verification.commands.morse import CM1, LOWERED, WELL, ladder
from verification import InputWarning, molecule, read_curve

LEVELS = ladder(**WELL)


@pytest.mark.parametrize(("unit", "size"), [("eV", 1), ("cm-1", CM1)], ids=["eV", "cm-1"])
def test_distances_are_printed_minus_model_in_wavenumbers(checked, unit, size):
    (well, mu), n, ell = CASES["H2"], np.array([0, 1, 3]), np.array([2, 9, 0])
    exact = np.array([reference_levels("H2")[label] for label in zip(n, ell, strict=True)])
    energy = exact + np.array([3, -5, 7]) * CM1
    found = checked({"n": n, "l": ell, f"E ({unit})": energy / size}, ".10g", molecule="H2").table()
    rows = np.argsort(ell)
    assert found["minus_exact_cm-1"] == pytest.approx([7, 3, -5], abs=1e-4)
    for name in ("minus_closed_form_cm-1", "minus_pekeris_cm-1"):
        assert found[name] == pytest.approx((energy - well.energy(n, ell, mu))[rows] / CM1, abs=1e-4)


def test_a_printed_uncertainty_takes_the_place_of_the_last_digit(checked):
    cells = [f"{energy + off:.6f}(50)" for energy, off in zip(LEVELS, (45e-6, -45e-6, 55e-6, -55e-6), strict=False)]
    assert checked({"n": range(4), "E": cells}, **WELL).table()["follows"] == ["both"] * 2 + ["neither"] * 2


@pytest.mark.parametrize(
    ("zero", "printed"),
    [("potential", LEVELS - 1), ("negated", 1 - LEVELS), ("minimum", LEVELS), ("binding", WELL["De"] - LEVELS)],
)
def test_a_potential_whose_own_zero_is_neither_its_minimum_nor_its_limit(checked, zero, printed):
    found = checked({"n": range(5), "E": printed[:5]}, ".6f", **LOWERED)
    assert (found.table()["zero"], found.passed) == ([zero] * 5, True)


@pytest.mark.parametrize("origin", [0, WELL["De"]])
def test_levels_and_sums_of_a_tabulated_curve(checked, tmp_path, origin):
    r = np.geomspace(0.2, 12, 150)
    np.savetxt(tmp_path / "v.dat", np.transpose([r, WELL["De"] * np.expm1(-WELL["alpha"] * (r - WELL["re"])) ** 2 - 9]))
    curve = {"curve": read_curve(tmp_path / "v.dat", "angstrom,eV"), "mu": WELL["mu"]}
    Z = np.exp((origin - LEVELS) / np.array([[0.1], [0.2], [0.3]])).sum(axis=1)
    for columns in ({"n": range(4), "E": LEVELS[:4] - origin}, {"kT": [0.1, 0.2, 0.3], "ln Z": np.log(Z)}):
        found = checked(columns, ".4f", **curve).table()
        assert set(found["follows"]) == {"exact"}


def test_n_counted_from_one(checked):
    energy = [reference_levels("H2")[n, 1] for n in (0, 3, 6)]
    with pytest.warns(InputWarning):
        found = checked({"n": [1, 4, 7], "l": [1] * 3, "E": energy}, ".6f", molecule="H2")
    assert (found.table()["n"], found.passed) == ([0, 3, 6], True)


@pytest.mark.parametrize(("row", "rows"), [(0, 12), (5, 12), (2, 6)])
def test_an_outlier_is_given_the_value_of_the_smooth_run(checked, row, rows):
    smooth = 1.5 * LEVELS[:rows]  # follows no model
    printed = smooth + 0.02 * (np.arange(rows) == row)
    found = checked({"n": range(rows), "E": printed}, ".6f", unit="eV", zero="minimum", **WELL).table()
    told = [[float(each) for each in re.findall(r"\d\.\d+", note)] for note in found["note"]]
    assert told == [[pytest.approx(smooth[row], abs=2e-5)] if n == row else [] for n in range(rows)]


@pytest.mark.parametrize(
    ("changes", "rows", "misprints", "explained"),
    [
        ({"mu": 1.00018}, 5, 0, True),
        ({"mu": 1.00018}, 4, 0, False),
        ({"mu": 1.00022}, 5, 0, False),
        ({"De": 1.018}, 6, 0, True),
        ({"De": 1.018}, 5, 0, False),
        ({"De": 1.022}, 6, 0, False),
        ({"De": 1.005}, 10, 2, True),
        ({"De": 1.005}, 10, 3, False),
        ({"De": 1.004, "alpha": 0.997}, 12, 0, True),
    ],
    ids=str,
)
def test_a_near_miss_passes_only_within_its_limits(checked, changes, rows, misprints, explained):
    printed = ladder(**WELL | {name: WELL[name] * factor for name, factor in changes.items()})[:rows]
    wrong = np.isin(np.arange(rows), [7, 2, 5][:misprints])
    found = checked({"n": range(rows), "E": printed + 1e-3 * wrong}, ".8f", approximation="pekeris", **WELL)
    assert [each != "neither" for each in found.table()["follows"]] == (explained & ~wrong).tolist()


def test_each_molecule_may_have_its_own_near_miss(checked, tmp_path):
    (tmp_path / "c.csv").write_text("molecule,De,re,alpha,mu\nH2,4.7446,0.7416,1.9425,0.50391\nLiH,2.5,1.6,1.1,0.88\n")
    columns = {"n": range(6), "l": [0] * 6, "H2": ladder(4.76, 1.9425, 0.50391)[:6], "LiH": ladder(2.5, 1.11, 0.88)[:6]}
    found = checked(columns, ".8f", potential="morse", constants=tmp_path / "c.csv")
    assert found.table()["follows"] == ["closed form, other De"] * 6 + ["closed form, other alpha"] * 6
    told = [float(each) for each in re.findall(r"\d+\.\d+", repr(found))]
    assert all(pytest.approx(fitted, rel=1e-6) in told for fitted in (4.76, 1.11))


def test_each_column_is_held_against_its_own_molecule(checked):
    columns = {"n": range(3), "l": [0] * 3}
    columns |= {name: [reference_levels(name)[n, 0] for n in range(3)] for name in ("LiH", "H2")}
    assert checked(columns, ".4f").passed
    with pytest.warns(InputWarning):
        found = checked(columns, ".6f", molecule="H2").table()
    assert (found["column"], found["follows"]) == (["H2"] * 3, ["exact"] * 3)


def test_a_tables_parameter_takes_the_place_of_the_molecules_own(checked):
    columns = {"n": [1, 1], "alpha": [1.5, 2.5], "E": [ladder(**WELL | {"alpha": each})[1] for each in (1.5, 2.5)]}
    assert checked(columns, ".6f", molecule=molecule(**WELL)).table()["follows"] == ["both"] * 2
