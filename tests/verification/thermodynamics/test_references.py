import numpy as np
import pytest

from tests.support import column, problem, rows, shared
from verification import InputError, molecule
from verification.molecules.molecule import ground_state
from verification.thermodynamics.references import SHOMATE, read_reference


def janaf(tmp_path, title="Test (HF)\tF1H1(g)", row=""):
    values = [(T, 29.1 * np.log(T), 0.0291 * (T - 298.15)) for T in (200, 298.15, 400, 500, 600)]
    lines = [f"{T}\t29.1\t{S:.6f}\t{S - 1000 * H / T:.3f}\t{H:.6f}\t0.\n" for T, S, H in values]
    path = tmp_path / "janaf.txt"
    path.write_text(f"{title}\nT(K)\tCp\tS\t-[G-H(Tr)]/T\tH-H(Tr)\n0\t0.\t0.\tINFINITE\t-8.6\n{''.join(lines)}{row}")
    return path


def test_janaf_is_interpolated_and_never_extrapolated(tmp_path):
    values = read_reference(janaf(tmp_path), problem("HF"))(np.array([250.0, 199.0, 601.0]))
    assert values[:, 0] == pytest.approx([29.1, 29.1 * np.log(250), 0.0291 * (250 - 298.15)], abs=1e-5)
    assert np.isnan(values[:, 1:]).all()
    assert np.isnan(SHOMATE["LiH"](np.array([1999.0, 6001.0]))).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"title": "Other\tH2(ref)"}, "table of H2"),
        ({"title": "Hydrogen Fluoride, Ion (HF+)\tF1H1+(g)"}, r"table of F1H1\+"),
        ({"title": "Hydrogen Fluoride, Ion"}, "table of an ion"),
        ({"title": "Hydrogen chloride HCl (g)"}, "table of HCl"),
        ({"row": "700\t29.1\n"}, "line 9"),
        ({"row": "1.000\t29.1\t201\t180.6\t20.4"}, "do not fit together"),
        ({"row": "700\t1\t1\t1\t1\tCRYSTAL <--> LIQUID"}, "phase"),
    ],
)
def test_janaf_faults(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        read_reference(janaf(tmp_path, **options), problem("HF"))


def test_an_ions_table_serves_that_ion_alone(tmp_path):
    ion = molecule("HF+", De=3.6, re=1.0, omega=3090)
    assert read_reference(janaf(tmp_path, "Ion\tF1H1+(g)"), ground_state(ion)).name == "JANAF"
    for title in ("Ion\tF1H1-(g)", "Neutral\tF1H1(g)"):
        with pytest.raises(InputError, match="give that of gaseous HF"):
            read_reference(janaf(tmp_path, title), ground_state(ion))


def test_glenn_record(tmp_path):
    def fields(*values):
        return "".join(f"{value:16.9E}".replace("E", "D") for value in values)

    path, R = tmp_path / "thermo.inp", 8.31451  # the gas constant of NASA's own fits
    path.write_text(
        "HF                a rigid rotor\n"
        " 1 test00 H   1.00F   1.00    0.00    0.00    0.00 0   20.0063432    -273300.000\n"
        "    200.000   1000.0007 -2.0 -1.0  0.0  1.0  2.0  3.0  4.0  0.0         8599.103\n"
        f"{fields(0, 0, 3.5, 0, 0)}\n{fields(0, 0)}{' ' * 16}{fields(-273300 / R - 3.5 * 298.15, 1)}\n"
    )
    expected = [3.5 * R, R * (3.5 * np.log(500) + 1), 3.5 * R * (500 - 298.15) / 1000]
    assert read_reference(path, problem("HF"))(np.array([500.0]))[:, 0] == pytest.approx(expected, abs=1e-6)
    with pytest.raises(InputError, match="no record of gaseous HCl"):
        read_reference(path, problem("HCl"))


@pytest.mark.parametrize(
    "name",
    [
        "CO_g_C-093",
        "D2_ref_D-012",
        "H2_ref_H-050",
        "HCl_g_Cl-026",
        "HD_g_D-005",
        "I2_g_I-027",
        "LiH_g_H-017",
        "N2_ref_N-023",
    ],
)
def test_the_two_distributed_formats_agree(name):
    subject, T = molecule(name.split("_")[0]), np.array([300.0, 725.0])
    table, record = (
        read_reference(shared(f"data/{each}"), ground_state(subject))(T)
        for each in (f"janaf/{name}.txt", "nasa9_thermo_subset.inp")
    )
    assert table == pytest.approx(record, rel=5e-3, abs=1e-3)


def test_hydrogen_meets_janaf(run):
    curve, table = shared("data/curves/H2_X_Pachucki2010_BO.dat"), shared("data/janaf/H2_ref_H-050.txt")
    line = "thermo H2 --curve-units bohr,hartree --states quasibound -T 298.15,300:6000:100 --format csv --curve"
    assert np.abs(column(rows(run(line, curve, "--reference", table).out), "Cp_deviation_percent")).max() < 0.15


@pytest.mark.usefixtures("in_a_column")
def test_hot_lithium_hydride_has_no_tight_reference(run, tmp_path):
    files = "--reference", shared("data/janaf/LiH_g_H-017.txt"), "--reference", shared("data/nasa9_thermo_subset.inp")
    curve = shared("data/curves/LiH_X_Tung2011_BO_adiabatic.txt")
    (row,) = rows(
        run("thermo LiH -T 6000 --format csv --curve-units bohr,hartree --columns 1,14 --curve", curve, *files).out
    )
    found = [
        float(row[key]) for key in ("Cp_J_per_mol_K", "reference_Cp_J_per_mol_K", "Cp_reference_spread_J_per_mol_K")
    ]
    assert found == pytest.approx([33.02, 43.50, 43.50 - 37.55], abs=0.01)
    run("verify LiH --out report", *files)
    assert "The references disagree with each other" in (tmp_path / "report/report.html").read_text(encoding="utf-8")
