"""The orders that `pekeris convergence` observes."""

import json

import pytest

from tests.support import rows


@pytest.mark.usefixtures("in_a_column")
def test_observed_orders(run, tmp_path):
    table = json.loads(run("convergence LiH --n 22 --l 5 --format json --out study").out)
    assert [row["observed_order"] for row in table[:6]] == pytest.approx([4, 6, 8, 2, 4, 6], abs=0.2)
    assert (table[6]["method"], table[6]["observed_order"]) == ("numerov_corrected", pytest.approx(12, abs=1))
    assert table[0]["floor_cm-1"] < 1e-9
    assert (tmp_path / "study/figures/convergence.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "exact"),
    [("--V r^2/2 --n 1 --l 2", "5.5000000000"), ("--V=-1/r --n 1 --dimension 2", "-0.2222222222")],
)
def test_reduced_units(run, tmp_path, arguments, exact):
    assert f"lies at {exact}" in run(f"convergence {arguments} --units atomic --out study").out
    table = rows((tmp_path / "study/orders.csv").read_text())
    orders = {row["method"]: float(row["observed_order"]) for row in table if row["richardson_stage"] == "0"}
    assert orders == pytest.approx({"numerov": 4, "fd": 2, "numerov_corrected": 12}, rel=0.08)
    assert float(table[0]["floor"]) < 1e-14
