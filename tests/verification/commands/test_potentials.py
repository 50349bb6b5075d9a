"""`pekeris potentials`, and each preset as a user reaches it."""

import json

import pytest

from analytic import APPROXIMATIONS, PRESETS, Formula
from numerical import solve
from tests.support import column, rows
from verification.commands.potentials.command import potentials

TABLE = potentials().table()
LISTED = {name: {key: cells[k] for key, cells in TABLE.items()} for k, name in enumerate(TABLE["potential"])}


def test_every_preset_and_approximation_is_listed(run):
    text = run("potentials").out
    assert all(f"\n{name} " in text for name in (*PRESETS, *APPROXIMATIONS))
    assert rows(run("potentials --format csv").out) == json.loads(run("potentials --format json").out)


def test_one_preset(run):
    (row,) = json.loads(run("potentials Pöschl–Teller --format json").out)
    assert (row["potential"], row["parameters"], row["usual"]) == ("poschl-teller", "V1, V2, alpha", "greene-aldrich")
    assert "pekeris" not in row["approximations"]
    text = run("potentials emo").out
    assert "De, re, beta0, beta1, …, [p], [r_ref]" in text
    assert "LEVEL" in text
    assert "mlr" in run("potentials nothing", status=2).err


@pytest.mark.parametrize("name", PRESETS)
def test_the_printed_example_solves_the_preset(run, name):
    potential = PRESETS[name].from_example()
    table = rows(run(LISTED[name]["example"].removeprefix("pekeris ") + " --format csv").out)
    right = solve(potential, potential.example.mass, ell=0, max_energy=potential.example.max_energy).energy
    assert column(table, list(table[0])[2]) == pytest.approx(right, abs=1e-7)


@pytest.mark.parametrize("name", [name for name in PRESETS if "…" not in PRESETS[name].formula])
def test_the_printed_formula_can_be_typed(name):
    potential = PRESETS[name].from_example()
    typed = Formula(LISTED[name]["formula"], values=potential.parameters, mu=potential.example.mass)
    assert typed(1.7) == pytest.approx(potential(1.7))
