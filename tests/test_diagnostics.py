"""Messages are data until they are printed, and then name only what their reader can give."""

import ast
import inspect
import pickle
import re
import warnings
from string import Formatter

import pytest

import numerical
import verification
from numerical.diagnostics import Diagnostic, Quantity, audience, muted
from tests.support import ROOT
from verification import InputError, InputWarning, levels, molecule, read_curve, thermo
from verification.errors import caution
from verification.options import declared

MAKERS = {
    "Diagnostic",
    "InputError",
    "SolverError",
    "ModelError",
    "AccuracyWarning",
    "UnclearColumn",
    "TooManyLines",
    "caution",
}
SOURCES = [path for package in ("analytic", "numerical", "verification") for path in (ROOT / package).rglob("*.py")]


def _messages():
    """Each place in the source that makes a message, and whether its arguments are templates."""
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in MAKERS:
                is_template = node.func.id == "Diagnostic" or len(node.args) > 1 or node.keywords
                yield f"{path.relative_to(ROOT)}:{node.lineno}", node, bool(is_template)


def test_every_message_in_the_source_is_well_made():
    functions = [
        each for name in verification.__all__ if callable(each := getattr(verification, name)) and name.islower()
    ]
    keywords = {name for each in functions for name in declared(each)} | {
        *inspect.signature(numerical.solve).parameters,
        *inspect.signature(numerical.solve_equation).parameters,
    }
    faults, count = [], 0
    for place, node, is_template in _messages():
        values = {each.arg for each in node.keywords}
        for argument in node.args:
            texts = [
                each.value
                for each in ast.walk(argument)
                if isinstance(each, ast.Constant) and isinstance(each.value, str)
            ]
            if any(re.search(r"(?<![\w-])--[A-Za-z]", text) for text in texts):
                faults.append(f"{place} spells a flag")
            if is_template and isinstance(argument, ast.JoinedStr):
                faults.append(f"{place} puts an f-string, and so perhaps a user's braces, into a template")
            if isinstance(argument, ast.Constant) and None not in values:
                for _, name, _, conversion in (
                    Formatter().parse(argument.value) if re.search(r"{\w", argument.value) else ()
                ):
                    count += name is not None
                    if name and (conversion or not is_template or name not in keywords | values):
                        faults.append(f"{place} has a field {name} that would not be filled")
    assert count > 200
    assert faults == []


def test_no_code_catches_our_own_warnings_to_silence_or_edit_them():
    catching = {path.name for path in SOURCES if "catch_warnings" in path.read_text(encoding="utf-8")}
    assert catching == {"console.py", "forking.py", "workbook.py"}  # the edge, and the warnings of other libraries


def test_one_diagnostic_for_two_audiences():
    def made():
        return Diagnostic(
            "{text} ends at {r:g}", "raise {r_max}", "give {method:fd}", text="{x}", r=Quantity(2, "length")
        )

    assert str(made()) == "{x} ends at 2 Å; raise r_max, or give method=fd"
    with audience(units={"length": ("fm", 0.5)}, spell=lambda *words: "--" + " ".join(words), offered={"method"}):
        assert str(made()) == "{x} ends at 4 fm; give --method fd"


def test_a_remedy_names_only_what_the_command_has(run):
    endless = "--V r^2 --units atomic"
    assert run(f"levels {endless}", status=2).messages[-1].endswith("give --max-energy, or limit both --n and --l")
    assert run(f"compare {endless}", status=2).messages[-1].endswith("endless; give --max-energy")
    with pytest.raises(numerical.SolverError, match=r"give max_energy=, or limit both n= and ell=$"):
        levels(molecule(V="r^2", units="atomic"))


def test_the_same_refusal_names_each_caller_s_own_keyword(run, tmp_path):
    (tmp_path / "bare.dat").write_text("".join(f"{r / 10} {(r - 12) ** 2 / 50}\n" for r in range(6, 20)))
    assert "give --curve-units" in run("levels HF --curve bare.dat", status=2).err
    assert "give --upper-units" in run("lines HF --upper bare.dat", status=2).err
    with pytest.raises(InputError, match="give units=, such"):
        read_curve("bare.dat")
    with pytest.raises(InputError, match="give curve_units=, such"):
        molecule("HF", curve="bare.dat")


@pytest.mark.parametrize(
    "command", ["levels", "thermo -T 1", "verify", "compare", "thermo -T 1 --vibrational --dimension 4"]
)
def test_the_solver_warns_in_the_user_s_units(run, command):
    err = run(f"{command} --V=-10*exp(-r) --units atomic --tolerance 1e-17").err
    assert "the tolerance of 1e-17 was not met" in err
    assert not re.search("cm⁻¹|Å|eV", err)


def test_python_too_is_warned_in_its_units():
    with pytest.warns(numerical.AccuracyWarning, match="tolerance of 1e-17 MeV was not met"):
        thermo(molecule(V="-50*exp(-r/2)", mu=1, units="nuclear"), 1, tolerance_cm1=1e-17)


def test_muting_silences_one_kind_alone():
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        with muted(numerical.AccuracyWarning):
            numerical.solve(lambda r: r * r, 1.0, n=0, ell=0, tolerance_cm1=1e-20)
            caution("this one is heard")
    assert [(each.category, str(each.message)) for each in heard] == [(InputWarning, "this one is heard")]


def test_a_refusal_crosses_between_processes():
    with pytest.raises(InputError) as refused:
        molecule("XYZ{0}")
    assert str(pickle.loads(pickle.dumps(refused.value))) == str(refused.value)
