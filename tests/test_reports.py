import re

import pytest

import verification
from reports import precision, real
from reports.build import FOLDER, markdown, quick_reports
from tests.prose import matches
from tests.support import rows, shared
from verification.render.document import Table


def without_orders(text):
    order = r"(?<= )[0-9]+\.[0-9]{2}(?= \|)"
    return re.sub(order, "", text), list(map(float, re.findall(order, text)))


def assert_current(name, document):
    committed, fresh = (FOLDER / f"{name}.md").read_text(encoding="utf-8"), markdown(name, document)
    if name == "convergence":  # the machine's rounding moves the fitted orders by a few hundredths
        (committed, stored), (fresh, found) = map(without_orders, (committed, fresh))
        assert len(stored) >= 6
        assert found == pytest.approx(stored, abs=0.15)
    lines = zip(committed.splitlines(), fresh.splitlines(), strict=True)
    assert [pair for pair in lines if not matches(*pair)] == [], f"{name}.md is stale: run tox -e reports"
    assert all((FOLDER / f"figures/{name}_{picture.name}.png").exists() for picture in document.pictures)


def test_the_committed_reports_are_current():
    for name, document in quick_reports().items():
        assert_current(name, document)


def test_the_real_model_meets_its_targets_against_nasa_glenn():
    shared("data/nasa9_diatomics.inp")
    document = real.report()
    warm, _, hot = (block for block in document.blocks if isinstance(block, Table))
    warm, hot = ({row[0]: row for row in table.rows()} for table in (warm, hot))
    for name in ("NO", "OH", "O2", "CN", "CO", "N2", "HF", "HCl", "HBr"):
        assert warm[name][2::2] == pytest.approx([0, 0], abs=0.3), name  # q and Cp up to 3000 K, in percent
        assert hot[name][1:5:2] == pytest.approx([0, 0], abs=1), name  # q at 6000 K, without resonances and with
        assert hot[name][2:5:2] == pytest.approx([0, 0], abs=3), name  # Cp
    assert_current("real", document)


def test_a_sample_of_the_published_benchmark_is_current():
    pytest.importorskip("flint", reason="proofs need the extra `proof`")
    page = (FOLDER / "precision.md").read_text(encoding="utf-8")
    levels = rows((FOLDER / "precision.csv").read_text(encoding="utf-8"))
    assert all(row["lower_eV"] in page and row["upper_eV"] in page for row in levels)
    name, n, ell, *texts = [*next(row for row in levels if row["molecule"] == "LiH" and row["l"] == "10").values()][:6]
    assert precision.level_row(name, int(n), int(ell))[3:6] == texts
    sums = verification.precision("H2", T=20, digits=precision.SUM_DIGITS).table()
    assert all(sums[name][0] in page for name in ("q_int", "Cp_J_per_mol_K", "closed_form_q_int"))


def test_a_stale_number_is_noticed():
    assert matches("q is 1.74 % low, to 3e-09", "q is 1.75 % low, to 8e-10")
    assert not matches("q is 1.74 % low", "q is 1.77 % low")
    assert not matches("387 levels", "386 levels")
    assert not matches("1.74 % low", "1.74 % high")
