"""Which lines and columns of a longer file give a curve or a dipole."""

import numpy as np
import pytest

from verification import InputError, InputWarning
from verification.molecules.curves.layouts import CURVE
from verification.readers.dipole_table import read_dipole
from verification.readers.scans import read_scan

R = np.arange(6, 26) / 10


def morse(r, depth=0.2):
    return round(depth * np.expm1(2.2 * (0.92 - r)) ** 2 - 100.1, 8)


def pairs(r=R, depth=0.2):
    return [f"{each:.2f} {morse(each, depth):.8f}" for each in r]


def log(*templates):
    return [each.format(r=r, E=morse(r), other=morse(r, 0.3)) for r in R for each in templates]


@pytest.fixture
def saved(tmp_path):
    def call(lines):
        (tmp_path / "t").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return tmp_path / "t"

    return call


def points(path, columns=None, units="A,hartree", lines=None):
    scan, (r, V) = read_scan(path, CURVE, columns, units, lines)
    return np.array(sorted(zip(scan.table.floats(r.index) * r.size, scan.table.floats(V.index), strict=True)))


RIGHT = pytest.approx(np.transpose([R, list(map(morse, R))]), abs=1e-8)
SCF, CCSD = "converged SCF energy = {other}", "E(CCSD) = {E}  E_corr = -0.2"
FILES = {
    "the distance after the energy": log("converged SCF energy = {E}", "R = {r:.2f}  E = {E:.4f}"),
    "the distance before it": log("", "=== Bond length: {r} Angstrom ===", "converged SCF energy = {E}"),
    "bare numbers among other lines": log(SCF, CCSD, "{r} {E}"),
    "cycles between the points": log("r={r}", "cycle= 1 E= {other}", "cycle= 2 E= {E}", "Total energy = {E}"),
    "labels of the user's own": log("b={r}, e={E}"),
    "a summary after the log": [*log("R = {r}", SCF), "", "R E", *pairs()],
    "points added later": [*pairs(R[::2]), "# more", *pairs(R[1::2])],
    "outward, then inward": [*pairs(R[8:]), "", "", *pairs(R[7::-1])],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FILES)
def test_the_points_are_found(saved, name):
    assert points(saved(FILES[name])) == RIGHT


@pytest.mark.parametrize("templates", [("R = {r}", SCF, CCSD), (SCF, CCSD, "R = {r} done")])
def test_a_log_with_several_energies_lists_them(saved, templates):
    path = saved(log(*templates))
    with pytest.raises(InputError, match=r"2 \(converged SCF energy\), 3 \(E\(CCSD\)\)"):
        points(path)
    for columns in ("1,3", "R,CCSD", "R,E(CCSD)"):
        assert points(path, columns) == RIGHT


def test_a_number_may_count_a_lines_labels_too(saved):
    path = saved(log("R = {r} E_HF = {other} E_CC = {E}"))
    assert points(path, "3,9") == RIGHT
    assert points(path, "1,3") == RIGHT


def test_a_point_that_a_log_lacks_shifts_no_other(saved):
    lines = log("R = {r} A", "converged SCF energy = {E} Eh")
    lines[11] = "SCF not converged."
    with pytest.warns(InputWarning, match="did not converge, on line 12"):
        found = points(saved(lines), units=None)
    assert np.isnan(found[5, 1])
    assert np.delete(found, 5, 0) == pytest.approx(np.delete(RIGHT.expected, 5, 0))


def test_the_component_of_a_dipole_that_is_not_zero(saved):
    path = saved(log("R = {r} A", SCF, "Dipole moment(X, Y, Z, Debye):  0.00000,  0.00000, -{r}"))
    assert np.array(read_dipole(path)) == pytest.approx(np.array([R, -R]))


@pytest.mark.parametrize("settings", [["6 4"], ["", "6 4"], ["", "7 7", "7 9", "8 9"]])
def test_whole_numbers_after_a_table_are_no_points(saved, settings):
    with pytest.warns(InputWarning, match="look like more rows"):
        assert points(saved([*pairs(), *settings])) == RIGHT


def test_whole_numbers_are_a_point_where_zeros_are_dropped_or_lines_are_given(saved):
    assert points(saved([*(f"{r:g},{morse(r):.11g}" for r in R), "10,-100"]))[-1].tolist() == [10, -100]
    assert points(saved([*pairs(), "10 -100"]), lines=(1, 21))[-1].tolist() == [10, -100]


@pytest.mark.parametrize("between", ["", "# the next", "\n9 0 0 1", "r E"])
@pytest.mark.parametrize("shift", [0, 0.05])
def test_two_tables_close_together_are_asked_about(saved, between, shift):
    path = saved([*pairs(), between, *pairs(R + shift, 0.1)])
    with pytest.raises(InputError, match="2 tables that could be the curve, on lines 1–20"):
        points(path)
    assert points(path, lines=(1, 20)) == RIGHT


def test_other_units_further_down_are_never_silent(saved):
    with pytest.raises(InputError, match="2 tables"):
        points(saved([*pairs(R[:12]), "# bohr eV", *pairs(R[12:])]))
    with pytest.warns(InputWarning, match="line 13 names a unit"):
        points(saved([*pairs(R[:12]), "# from here on in eV", *pairs(R[12:])]))


def test_groups_of_digits_with_two_readings_are_refused(saved):
    with pytest.raises(InputError, match=r"line 2: the spaces could give 1\.000 3; 987\.1 or 1\.000; 3 987\.1"):
        points(saved(["r V", *(f"1.{k}00 3 987.1" for k in range(8))]))


def test_a_factor_holds_beside_the_same_unit_only(saved):
    path = saved(["r (10^-1 nm),V (10^3 cm-1)", *(line.replace(" ", ",") for line in pairs())])
    for units in (None, "nm,cm-1"):
        r, V = read_scan(path, CURVE, None, units)[1]
        assert (r.size, V.size) == pytest.approx((1, 0.1239841984))
    with pytest.warns(InputWarning, match="a heading says cm-1, but eV is taken"):
        assert read_scan(path, CURVE, None, "nm,eV")[1][1].size == 1


def test_a_far_point_at_zero_and_a_value_in_a_macro_are_read(tmp_path):
    rows = [f"{r:.2f} & {morse(r) + 99.9:.8f}" for r in R]
    rows[3] = rows[3].replace("& ", r"& \best{") + "}"
    (tmp_path / "scan.tex").write_text(" \\\\\n".join([*rows, "50 & 0", ""]))
    table = read_scan(tmp_path / "scan.tex", CURVE, None, "A,hartree")[0].table
    assert table.floats(0) == pytest.approx([*R, 50])
    assert table.floats(1) == pytest.approx([*(morse(R[k]) + 99.9 for k in range(len(R))), 0], abs=1e-8)
