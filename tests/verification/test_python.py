"""Python takes what the command line takes, and is readable in `help` and in a notebook."""

import inspect
import json
import pickle
import pydoc
import subprocess
import sys

import pekeris
import pytest

import analytic
import numerical
import verification
from tests.support import CM1
from verification.cli.registry import COMMANDS
from verification.molecules.specification import KEYWORDS

FUNCTIONS = [each for each in map(verification.__getattr__, verification.__all__) if inspect.isfunction(each)]


def test_one_import_has_every_public_name():
    names = [name for package in (analytic, numerical, verification) for name in package.__all__]
    assert sorted(names) == pekeris.__all__
    assert (pekeris.Morse, pekeris.solve, pekeris.verify) == (analytic.Morse, numerical.solve, verification.verify)
    assert not hasattr(pekeris, "toolkit")


def test_the_import_loads_neither_the_solver_nor_matplotlib(run):
    code = "import sys, pekeris; print(pekeris.__version__, *sys.modules.keys() & {'numba', 'matplotlib'})"
    out = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert out.split() == run("--version").out.split()[-1:]


def test_a_molecules_keywords_and_the_command_lines_text():
    found = pekeris.levels(potential="morse", De=4, re=1, omega="3000 cm-1", mu="1", n="0:1,3", ell="0", threads="1")
    quantum = 3000 * CM1
    assert found.energy == pytest.approx([quantum * x - (quantum * x) ** 2 / 16 for x in (0.5, 1.5, 3.5)], abs=1e-9)


def test_a_list_may_be_one_number():
    assert (
        pekeris.levels("H2", n=0, ell=0, expect=1).table() == pekeris.levels("H2", n="0", ell="0", expect="1").table()
    )


def test_a_result_that_holds_a_lambda_can_be_pickled():
    found = pekeris.lines(potential=lambda r: 2 * (1 - r**-6) ** 2, mu=0.5, dipole="r", n=0, ell=0, delta_n=1)
    assert pickle.loads(pickle.dumps(found)).table() == found.table()


def test_every_function_that_takes_a_molecule_takes_its_keywords():
    commands = [each for command in COMMANDS.values() for each in getattr(command, "commands", {"": command}).values()]
    for command in (each for each in commands if each.keywords.keys() >= {"De", "V"}):
        assert "definition" in inspect.signature(command.function).parameters, command.name


def test_keywords_take_the_place_of_a_molecules_own(run):
    found = pekeris.verify(pekeris.molecule("HCl", potential="deng-fan", re=1.3), potential="morse", ell="0:2")
    assert found.summary() == json.loads(run("verify HCl --re 1.3 --potential morse --l 0:2 --format json").out)


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"l": 0}, TypeError, "no keyword 'l'; did you mean ell"),
        ({"set": "a=1"}, TypeError, "did you mean parameters"),
        ({"xyz": 0}, TypeError, r"help\(levels\) lists"),
        ({"n": "3:1"}, pekeris.InputError, "n= is '3:1'; give whole numbers"),
        ({"tolerance_cm1": "tight"}, pekeris.InputError, "give a number"),
    ],
)
def test_a_wrong_keyword_is_named(keywords, kind, words):
    with pytest.raises(kind, match=words):
        pekeris.levels("H2", **keywords)


def test_a_keyword_that_changes_nothing_warns():
    with pytest.warns(pekeris.InputWarning, match="so mass= changes nothing"):
        pekeris.levels("H2", mass=3, n=0, ell=0)


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda each: each.__name__)
def test_help_has_short_lines_and_every_keyword(function):
    text, parameters = pydoc.plain(pydoc.render_doc(function)), inspect.signature(function).parameters
    assert max(map(len, text.splitlines())) <= 125
    assert all(f"{name}: " in text for name in parameters)
    assert "definition" not in parameters or all(name in text for name in KEYWORDS)


def test_a_long_table_is_cut_unless_it_is_printed():
    found = pekeris.levels("LiH")
    last = f"{found.energy[-1]:.12f}"
    assert str(found).count("\n") > 1157
    for shown in (repr(found), found._repr_html_()):
        assert len(shown) < 30_000
        assert "of 1,157 rows" in shown
        assert last in shown
