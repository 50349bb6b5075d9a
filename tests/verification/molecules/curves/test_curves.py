import numpy as np
import pytest

from analytic import FrostMusulin
from numerical import solve
from tests.support import CM1, by_label, column, rows, shared
from verification import InputError, InputWarning, read_curve

WELL = FrostMusulin(4.7, 0.74, 1.7)


def table(tmp_path, r, extra="", well=WELL):
    path = tmp_path / "curve.dat"
    lines = (f"{each / 0.529177210544!r} {float(well(each)) / 27.211386245981 - 1.2!r}\n" for each in map(float, r))
    path.write_text("r/bohr V/hartree\n" + "".join(lines) + extra)
    return path


@pytest.mark.parametrize("points", [25, 50, 100])
def test_interpolation_error_is_honest(tmp_path, run, points):
    r = np.random.default_rng(1).permutation(np.geomspace(0.15, 18, points))
    found = rows(run("levels --mu 0.5 --l 0,10 --format csv --curve", table(tmp_path, r)).out)
    truth = by_label(solve(WELL, 0.5, ell=[0, 10]))
    assert [(int(row["n"]), int(row["l"])) for row in found] == list(truth)
    error = np.abs(column(found, "energy_eV") - list(truth.values()))
    assert np.all(error <= 3 * column(found, "interpolation_error_eV"))
    assert error.max() < 3e5 / points**3 * CM1


def test_a_short_table_with_its_asymptote_marks_what_leans(tmp_path, run):
    path = table(tmp_path, np.linspace(0.3, 1.8, 40))
    found = rows(run(f"levels --mu 0.5 --l 0 --format csv --asymptote {4.7 / 27.211386245981 - 1.2} --curve", path).out)
    safe = [row for row in found if row["leans_on_extension"] == "no"]
    assert 2 < len(safe) < len(found)
    assert column(safe, "energy_eV") == pytest.approx(solve(WELL, 0.5, ell=0).energy[: len(safe)], abs=0.05 * CM1)


def test_sums_that_lean_on_the_extension_say_so(tmp_path, run):
    path, line = table(tmp_path, np.linspace(0.3, 1.8, 40)), "thermo H2 --asymptote -1.027278 --curve"
    assert "lean" not in run(line, path, "-T", 1000).err
    assert "from 6000 K the sums lean" in run(line, path, "-T", "1000,6000").err


def test_wall_and_tail_follow_the_users_choice(tmp_path):
    path = table(tmp_path, np.geomspace(0.45, 6, 60), well=lambda r: 4 * (0.74 / r) ** 8 - 8 * (0.74 / r) ** 4)
    C = 8 * (0.74 / 0.529177210544) ** 4 / 27.211386245981
    curve = read_curve(path, asymptote=-1.2, tail_power=4, tail_coefficient=C, wall_power=12)
    assert (curve.De, curve.re) == pytest.approx((4, 0.74), rel=1e-4)
    assert (curve.De - curve(np.array([7.0, 100.0]))) * np.array([7.0, 100.0]) ** 4 == pytest.approx(
        8 * 0.74**4, rel=1e-3
    )
    assert np.divide(*curve(np.array([0.1, 0.2]))) == pytest.approx(2**12)


def test_noise_before_a_wide_gap_makes_no_barrier(tmp_path):
    r = np.concatenate([np.geomspace(0.2, 9, 50), np.arange(9.5, 16, 0.5), [21.0]])
    noise = dict(zip(r.tolist(), np.random.default_rng(0).uniform(-0.02, 0.02, len(r)) * CM1, strict=True))
    curve, far = read_curve(table(tmp_path, r, well=lambda x: WELL(x) + noise[x])), np.linspace(12, 30, 500)
    assert np.abs(curve(far) - curve.De).max() < 0.1 * CM1


def test_a_mistyped_point_draws_a_warning(tmp_path):
    r = np.geomspace(0.2, 15, 60)
    with pytest.warns(InputWarning, match="r = 7.0575.* lies 4033 cm⁻¹ below"):
        read_curve(table(tmp_path, r, well=lambda x: WELL(x) - 0.5 * (x == r[40])))


def test_repeated_points(tmp_path):
    r = np.geomspace(0.2, 15, 40)
    x, v = map(float, table(tmp_path, r).read_text().splitlines()[10].split())
    with pytest.warns(InputWarning, match="lines 11 and 42 repeat"):
        assert read_curve(table(tmp_path, r, f"{x!r} {v + 0.09 / 219474.6!r}\n")).De == pytest.approx(4.7, abs=1e-4)
    with pytest.raises(InputError, match=r"lines 11 and 42: r = .* has two energies 0\.11"):
        read_curve(table(tmp_path, r, f"{x!r} {v + 0.11 / 219474.6!r}\n"))


@pytest.mark.parametrize(
    ("r", "options", "message"),
    [
        (np.linspace(0.8, 9, 30), {}, "need a well"),
        (np.linspace(0.4, 2, 4), {}, "6 or more"),
        (np.geomspace(0.2, 15, 40), {"columns": "1,3"}, "number from 1 to 2"),
        (np.geomspace(0.2, 15, 40), {"units": "bohr"}, "give two"),
        (np.geomspace(0.2, 15, 40), {"asymptote": -1.25}, "must lie above the well"),
        (np.geomspace(0.2, 15, 40), {"tail_power": 0.5}, "from 1 to 20"),
    ],
)
def test_refusals(tmp_path, r, options, message):
    with pytest.raises(InputError, match=message):
        read_curve(table(tmp_path, r), **options)


def s_levels(run, name, options):
    found = rows(run(f"levels {options} --l 0 --format csv --curve", shared(f"data/curves/{name}")).out)
    return column(found, "energy_cm-1")


def test_pachucki(run):
    levels = s_levels(run, "H2_X_Pachucki2010_BO.dat", "--mu 0.503638233 --curve-units bohr,hartree")
    depth = read_curve(shared("data/curves/H2_X_Pachucki2010_BO.dat"), "bohr,hartree").De / CM1
    assert (levels[1] - levels[0], depth - levels[0]) == pytest.approx((4163.40, 36112.59), abs=0.05)


def test_tung(run):
    levels = s_levels(run, "LiH_X_Tung2011_BO_adiabatic.txt", "--mu 0.881238 --curve-units bohr,hartree --columns 1,14")
    assert (levels[1] - levels[0], len(levels)) == pytest.approx((1359.77, 24), abs=0.05)


@pytest.mark.parametrize(
    ("name", "options", "fundamental", "within"),
    [
        ("H2_X_Sharp1971.dat", "H2 --curve-units A,eV", 4161.17, 4),
        ("HF_X_Coxon2015_turning_points.txt", "HF --curve-units A,hartree --asymptote 0.2249", 3961.4, 0.2),
        ("O2_X_PyDiatomic.dat", "O2 --curve-units A,eV", 1556.4, 0.1),
    ],
)
def test_other_published_curves(run, name, options, fundamental, within):
    levels = s_levels(run, name, options)
    assert levels[1] - levels[0] == pytest.approx(fundamental, abs=within)
