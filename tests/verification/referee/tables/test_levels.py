import json

import pytest

from tests.support import CASES, CM1, reference_levels, shared
from verification.referee.frost_musulin.printed import printed_rows

FM, MU = CASES["H2"]
EXACT = {label: energy for label, energy in reference_levels("H2").items() if label[0] < 8 and label[1] < 3}
CLOSED = {label: float(FM.energy(*label, MU)) for label in EXACT}


def check(run, tmp_path, text, options="", status=0):
    (tmp_path / "levels.txt").write_text(text, encoding="utf-8")
    result = run(f"check levels.txt H2 --format json {options}", status=status)
    return result.err if status == 2 else json.loads(result.out)


@pytest.mark.parametrize(("levels", "verdict"), [(EXACT, "exact"), (CLOSED, "closed form")])
@pytest.mark.parametrize(("unit", "size", "digits"), [("eV", 1, 6), ("cm-1", CM1, 2), ("hartree", 27.211386245981, 7)])
@pytest.mark.parametrize("zero", ["minimum", "ground", "dissociation", "binding"])
def test_finds_unit_zero_and_model(run, tmp_path, levels, verdict, unit, size, digits, zero):
    origin, sign = {"minimum": 0, "ground": levels[0, 0]}.get(zero, FM.De), -1 if zero == "binding" else 1
    text = "J V E\n" + "".join(f"{ell} {n} {sign * (e - origin) / size:.{digits}f}\n" for (n, ell), e in levels.items())
    found = check(run, tmp_path, text)
    assert {(row["unit"], row["zero"], row["follows"], row["note"]) for row in found[1:]} == {(unit, zero, verdict, "")}


def test_the_printed_digits_decide(run, tmp_path):
    found = check(run, tmp_path, "n,l,E_eV\n0,0,0.27\n1,0,0.7770\n2,0,1.2502\n", status=1)
    assert [row["follows"] for row in found] == ["both", "exact", "neither"]


def test_asks_where_it_is_ambiguous(run, tmp_path):
    assert "give --unit and --zero" in check(run, tmp_path, "n,l,E\n0,0,0.0\n", status=2)
    assert check(run, tmp_path, "n,l,E\n0,0,0.0\n", "--unit eV --zero ground")[0]["follows"] == "both"


def test_the_papers_table(run, tmp_path):
    lines = (f"{row['n']};{row['l']};{row['fm_eV']};{row['exp_eV'] or '--'}\n" for row in printed_rows("table2", "H2"))
    found = check(run, tmp_path, "n;ℓ;FM;Exp.\n" + "".join(lines), status=1)
    assert {row["follows"] for row in found if row["column"] == "FM"} == {"closed form, rescaled"}
    assert [(row["column"], row["n"]) for row in found if "outlier" in row["note"]] == [("Exp.", 4)]
    assert "+12.2 ppm" in run("check levels.txt H2 --column FM").out


def test_real_levels_follow_neither_and_have_no_outlier(run):
    found = json.loads(
        run("check --format json --column 3", shared("data/H2_Roueff2019_levels.csv"), "H2", status=1).out
    )
    assert (len(found), found[0]["unit"], found[0]["zero"]) == (302, "cm-1", "ground")
    assert {row["follows"] for row in found[1:]} == {"neither"}
    assert not any("outlier" in row["note"] for row in found)
