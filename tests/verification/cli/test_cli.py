import html
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import by_label, fixture, reference_levels, rows, worst_cm1
from verification import InputError, molecule, verify
from verification.render.files import write_files

CONSTANTS = "--De 4.7446 --re 0.7416 --mu 0.50391"


def test_verify(run, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    out = run("verify H2 --out out").out
    assert len(out.splitlines()) <= 24
    assert max(map(len, out.splitlines())) <= 80
    assert "it loses 169" in out
    levels = rows((tmp_path / "out/levels.csv").read_text(encoding="utf-8"))
    assert list(levels[0])[:5] == ["n", "l", "exact_eV", "pekeris_eV", "error_cm-1"]
    assert (len(levels), sum(not row["pekeris_eV"] for row in levels)) == (387, 169)
    sums = {(row["model"], float(row["T_K"])): row for row in rows((tmp_path / "out/thermo.csv").read_text())}
    for row in fixture("thermo.csv")[:12]:
        assert float(sums[row["model"], float(row["T_K"])]["q_int"]) == pytest.approx(float(row["q_int"]), rel=1e-8)
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (summary["format_version"], summary["tolerance_cm-1"], summary["inputs"]["De_eV"]) == (1, 1e-6, 4.7446)
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == page.count("src=") == len(list(tmp_path.glob("out/figures/*.pdf"))) == 9
    assert "href=" not in page


@pytest.mark.usefixtures("undrawn")
def test_a_report_from_python_says_how_to_reproduce_it(run, tmp_path):
    result = verify(molecule("D2", potential="deng-fan"), [300, 500], spin="normal", level_tolerance="1 meV,2%")
    result.save(tmp_path / "first")
    command = html.unescape(
        re.search("<pre>pekeris (.*)</pre>", (tmp_path / "first/report.html").read_text("utf-8"))[1]
    )
    again = json.loads(run(command.replace("--out=report", "--format json")).out)
    assert (again["budget"], again["verdict"]) == (result.summary()["budget"], result.summary()["verdict"])


@pytest.mark.usefixtures("undrawn")
def test_a_users_text_stays_text(run, tmp_path):
    name = "<script>$\\x$\x1b[2J"
    out = run(f"verify {shlex.quote(name)} {CONSTANTS} --omega 4395 --out out").out
    assert "\x1b" not in out
    assert "<script>" not in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert all("--mass" in row["note"] for row in rows((tmp_path / "out/thermo.csv").read_text()))


@pytest.mark.parametrize("mol", ["H2", f"{CONSTANTS} --alpha 1.711487215", "H2 --method fd"])
def test_levels(run, mol):
    table = rows(run(f"levels {mol} --format csv").out)
    assert list(table[0])[:4] == ["n", "l", "energy_eV", "error_eV"]
    assert (
        worst_cm1({(int(row["n"]), int(row["l"])): float(row["energy_eV"]) for row in table}, reference_levels("H2"))
        < 1e-6
    )


def test_levels_of_the_closed_form(run):
    table, h2 = json.loads(run("levels H2 --method pekeris --l 0:1 --format json").out), molecule("H2")
    expected = {label: energy for label, energy in by_label(h2.well.ladder(h2.mu)).items() if label[1] < 2}
    assert {(row["n"], row["l"]): row["energy_eV"] for row in table} == expected


def test_quasibound_levels(run):
    bound, held = json.loads(run("levels H2 --states quasibound --n 0 --l 32,33 --format json").out)
    assert (bound["width_cm-1"], bound["lifetime_s"], bound["note"]) == (0, None, "bound: it does not decay")
    assert held["width_cm-1"] == pytest.approx(3.11e-60, rel=0.3, abs=0)
    assert held["width_cm-1"] * held["lifetime_s"] == pytest.approx(5.3088e-12, rel=1e-4, abs=0)


def test_rotational_constants_give_the_rotational_levels(run):
    (row,) = json.loads(run("levels LiH --n 3 --l 0 --rotational-constants --expect -2 --format json").out)
    exact = reference_levels("LiH")
    step = (exact[3, 1] - exact[3, 0]) / row["energy_eV"] * row["energy_cm-1"]
    assert 2 * row["B_cm-1"] - 4 * row["centrifugal_D_cm-1"] == pytest.approx(step, abs=2e-6)
    assert row["B_cm-1"] / row["r^-2_angstrom^-2"] == pytest.approx(16.857629 / 0.88013)


def test_thermo_columns(run):
    table = rows(run("thermo H2 -T 300:500:100 --model paper --format csv").out)
    assert ",".join(table[0]).startswith(
        "T_K,q_int,Cp_J_per_mol_K,S_J_per_mol_K,H_minus_H298_kJ_per_mol,gef_J_per_mol_K"
    )
    assert [round(float(row["gef_J_per_mol_K"]), 4) for row in table] == [130.3326, 131.4747, 133.6311]


def test_an_empty_well_says_so(run):
    result = run("levels --De 2e-4 --re 1 --mu 0.5 --alpha 3 --format csv")
    assert rows(result.out) == []
    assert "no bound level" in result.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("verify H3", "not in the catalogue"),
        ("verify AlH", "not in the catalogue"),
        ("verify 99LiH", "no isotope 99Li"),
        ("verify", "--mu"),
        (f"verify {CONSTANTS}", "--omega or --alpha"),
        ("verify H2 --De -1", "De is -1"),
        ("verify H2 --De nan", "De is 'nan'"),
        ("verify H2 --De 4,7", "decimal point"),
        ("verify H2 --De 38267", "other units"),
        ("verify H2 --re 74.16", "other units"),
        ("verify H2 --mu 8.4e-28", "other units"),
        ("verify H2 --De '3 furlong'", "not a known unit"),
        ("verify H2 --De 4 --D0 4", "give one of them"),
        ("verify H2 --mass 1.9", "four times"),
        ("verify H2 --level-tolerance 0", "above zero"),
        ("verify H2 --tolerance nan", "above zero"),
        ("verify H2 --out file/folder", "cannot write"),
        ("verify H2 --reference nothing.txt", "cannot read"),
        ("verify H2 --reference file", "neither a JANAF table"),
        ("verify H2 --columns 1,2", "its file as --curve"),
        ("verify --De 2e-4 --re 1 --mu 0.5 --alpha 3", "no bound level"),
        ("levels --De 12 --re 6 --mu 120 --alpha 0.4", "limit is 2,000,000"),
        ("levels H2 --n 5:2", "whole numbers"),
        ("levels H2 --method fd --states quasibound", "give --method numerov"),
        ("levels H2 --method magic", "'magic' is unknown; use one of numerov, fd"),
        ("levels H2 --expect one", "powers of r"),
        ("thermo H2 -T 0", "outside the limits"),
        ("thermo H2 -T 2e5", "outside the limits"),
        ("thermo H2 -T 1:1e5:1e-9", "temperatures; give 1 to"),
        ("thermo H2 -T hot", "not a temperature"),
        ("thermo H2 --model paper --states quasibound", "--model exact"),
        ("precision H2 --n 19 --l 0", "no such bound level"),
        ("precision H2 --digits 201", "1 to 200"),
        ("survey file", "no rows"),
        ("export cantera H2 --out out", "--enthalpy-of-formation"),
        ("export exomol O2 --out out", "open-shell"),
        ("frobnicate", "No such command"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(run, tmp_path, line, cause):
    (tmp_path / "file").write_text("hello")
    result = run(line, status=2)
    assert result.out == ""
    (message,) = result.messages
    assert message.startswith("error: ")
    assert cause in message
    assert [each.name for each in tmp_path.iterdir()] == ["file"]


def test_a_failed_write_leaves_the_old_files_whole(tmp_path, monkeypatch):
    write_files(tmp_path, {"a": "old", "b": "old"})
    calls = []

    def fail_second(_):
        calls.append(1)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail_second)
    with pytest.raises(InputError, match="No space left"):
        write_files(tmp_path, {"a": "new", "b": "new"})
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {"a": "old", "b": "old"}


def test_help_imports_no_numba():
    code = "import sys, verification.cli as c; c.main(['--help']); c.main(['levels', '--help']); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "verify" in out
    assert not {"numba", "scipy", "matplotlib", "mpmath"} & set(out.split())


def test_the_installed_command_outside_the_checkout(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONIOENCODING": "ascii"}
    # Neither the backend that a notebook hands down nor the user's own settings reach the command's figures.
    environment["MPLBACKEND"] = "no-such-backend"
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\ntext.latex.preamble: \\usepackage{no-such-package}\n")
    command = [Path(sys.executable).with_name("pekeris"), "verify", "H2", "--l", "0,2", "--out", "audit"]
    first, second = (
        subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)
        for words in (command, command[:5])
    )
    assert (first.stderr.count("Compiling"), second.stderr.count("Compiling")) == (1, 0)
    assert (tmp_path / "audit/figures/split.pdf").exists()
