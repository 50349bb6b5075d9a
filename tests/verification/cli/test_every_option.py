"""No option is passed over: in every command it changes the result, draws a warning, or is a known refusal."""

import json
import math
import shlex
import subprocess
import sys
from collections import namedtuple
from decimal import Decimal
from types import SimpleNamespace

import click
import numpy as np
import pytest

import numerical
from numerical import toolkit
from tests.support import NoContest, column, rows
from verification import forking, levels, molecule
from verification.benchmarks import orders, profiling, timing
from verification.cli import main, pekeris
from verification.molecules.specification import KEYWORDS
from verification.options import Group


def _commands(group, prefix=""):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        if isinstance(command, click.Group):
            yield from _commands(command, f"{name} ")
        else:
            yield prefix + name, command


COMMANDS = dict(_commands(pekeris))


def _morse(depth, re, wiggle=0.0):
    """Columns of r, V and a slightly deeper V. One point is off by `wiggle`."""
    radii = [0.75 + 0.125 * k for k in range(26)]
    values = [depth * math.expm1(-2.2 * (r - re)) ** 2 + (wiggle if k == 9 else 0) for k, r in enumerate(radii)]
    return "r (angstrom),V (eV),deeper (eV)\n" + "".join(
        f"{r},{v:.9f},{1.1 * v:.9f}\n" for r, v in zip(radii, values, strict=True)
    )


FILES = {
    # A shallow well, so that each run is quick. The options take the place of its constants.
    "bh.toml": 'name = "BH"\nDe = 0.3\nre = 1.2\nomega = 900\nstate = "1Sigma+"\n',
    "b2.toml": 'name = "B2"\nDe = 0.12\nre = 1.6\nomega = 400\nstate = "1Sigma_g+"\n',
    "yukawa.toml": 'potential = "yukawa"\nunits = "atomic"\n[set]\nZ = 1\ndelta = 0.1\n',
    "upper.toml": 'potential = "morse"\nDe = 0.2\nre = 1.3\nomega = 700\n',
    "curve.csv": _morse(0.3, 1.2),
    "flawed.csv": _morse(0.3, 1.2, 0.02),
    "upper.csv": _morse(0.2, 1.3),
    "dipole.csv": "r (angstrom),mu (debye),twice (debye)\n"
    + "".join(f"{r / 4},{math.exp(-r / 8):.8f},{2 * math.exp(-r / 8):.8f}\n" for r in range(2, 30)),
    "levels.csv": "n,l,E (eV),other (eV)\n0,0,0.0535,0.05\n1,0,0.1460,0.15\n0,1,0.0563,0.06\n",
    "measured.csv": "n,E (eV),other (eV),l,sigma,parity\n"
    + "".join(
        f"{n},{energy:.6f},{1.01 * energy:.6f},{ell},{0.001 * (1 + ell)},{'ef'[ell % 2]}\n"
        for n in range(3)
        for ell in range(3)
        for energy in [0.11 * (n + 0.5) - 0.01 * (n + 0.5) ** 2 + 0.0014 * ell * (ell + 1)]
    ),
    # The closed form gives these rows, so that few runs have to try every sum.
    "sums.csv": "T (K),Z,U,S\n300,0.135,0.0563,0.171\n600,0.462,0.0785,0.745\n",
    "constants.csv": "molecule,De_eV,re_angstrom,omega_cm-1\nBH,0.31,1.2,900\n",
    "states.csv": "state,Te,omega,omega_chi,re,alpha_e,depth\n"
    "X 1Sigma+,0,900,80,1.2,0.5,2400\na 3Pi,900,700,70,1.3,0.5,1700\n",
    "janaf.txt": "Boron hydride\tB1H1(g)\nT(K)\tCp\tS\t-[G-H(Tr)]/T\tH-H(Tr)\n"
    + "".join(f"{T}\t29.1\t170\t170\t0\n" for T in (200, 300, 400, 500)),
}

FILES["fewer.csv"] = "".join(FILES["measured.csv"].splitlines(keepends=True)[:-1])

#: Each command, once for each mode in which it uses other options; and the options that it must then refuse.
BASES = {
    "levels bh.toml": "units",
    "levels bh.toml --method pekeris": "states rotational_constants units curve",
    "levels bh.toml --method fd --l 0": "states expect rotational_constants units",
    "levels bh.toml --curve curve.csv --columns 1,2 --l 0": "method states units",
    "levels bh.toml --method real": "expect rotational_constants units dimension",
    "levels --Q E*mu-r^2 --energies 0:8 --units atomic": (
        "method states expect rotational_constants threads interpolate approximation terms centrifugal mass "
        "nuclear_spin state electronic_states alpha_e curve"
    ),
    "thermo b2.toml -T 300": "sum_limit references nuclear_spin units",
    "thermo bh.toml -T 300 --model real": "sum sum_limit vibrational spin units dimension",
    "thermo b2.toml -T 300 --model paper": "states spin references nuclear_spin units dimension curve",
    "thermo bh.toml -T 300 --vibrational": "spin references units",
    "verify bh.toml -T 300": "spin units",
    "verify yukawa.toml": "ell spin series_in references dipole alpha_e mass electronic_states curve",
    "compare bh.toml": "spin units",
    "check levels.csv bh.toml --approximation series": "units",
    "check sums.csv bh.toml --approximation pekeris": "units",
    "fit bh.toml --levels measured.csv --column 2 --potential morse": "n ell V E units max_energy curve",
    "lines bh.toml --n 0": "cutoff state units dimension",
    "lines bh.toml --n 0 --l 0:1 --upper upper.toml --Te 9000 --dipole 1": (
        "method approximation E state units dimension"
    ),
    "export exomol bh.toml -T 300": "delta_n wavenumbers state units dimension",
    "export cantera bh.toml --enthalpy-of-formation 1": "spin units dimension",
    "precision bh.toml --n 1 --l 1 --digits 12": "units max_energy",
    "precision b2.toml -T 30 --digits 12": "prove nuclear_spin units",
    "convergence bh.toml": "units",
    "profile bh.toml": "units",
    "survey constants.csv": "",
    "sweep b2.toml --vary De=0.12 -T 300": "nuclear_spin units",
    "molecules": "",
    "potentials": "",
    "paper": "",
}
#: The options of each of these groups go to one builder, and some of them show whether the group arrives.
STANDING_FOR = {
    Group.POTENTIAL: ("parameters", "alpha_e"),
    Group.CURVE: ("curve",),
    Group.EQUATION: (),
    Group.CLOSED_FORM: ("approximation", "terms", "E", "centrifugal"),
}
#: The modes that handle those groups themselves, and so try all of each.
IN_FULL = {
    "levels bh.toml": [Group.POTENTIAL, Group.CURVE, Group.CLOSED_FORM],
    "levels --Q E*mu-r^2 --energies 0:8 --units atomic": [Group.EQUATION],
    "fit bh.toml --levels measured.csv --column 2 --potential morse": [Group.POTENTIAL],
    "verify bh.toml -T 300": [Group.CLOSED_FORM],
}

_CURVE, _DIPOLE = "--curve curve.csv --columns 1,2", "--dipole dipole.csv --dipole-columns 1,2"
_UPPER, _TYPED = "--upper upper.csv --upper-columns 1,2", "--E 0.11*(n+0.5)+0.0014*l*(l+1)"
#: For each keyword, a value that is not the default; and what it needs beside it, if anything.
CHANGES = {
    "potential": "morse",
    "parameters": "re=1.25",
    "V": "0.3*(1-exp(-2*(r-1.2)))^2",
    "De": "0.28",
    "D0": "0.2",
    "re": "1.25",
    "omega": "800",
    "omega_chi": ("30", "--D0 0.2"),
    "alpha_e": "0.6",
    "alpha": "1.5",
    "alpha_re": "2",
    "approximation": "wkb",
    "terms": "2",
    "E": _TYPED.split()[1],
    "centrifugal": ("exp(2.4-2*r)/1.44", _TYPED),
    "inverse_r": ("exp(1.2-r)/1.2", _TYPED),
    "approximate_V": ("0.3*(1-exp(-2*(r-1.2)))^2", _TYPED),
    "mu": "1.1",
    "mass": "30",
    "nuclear_spin": "5/2,1/2",
    "state": "1Pi",
    "electronic_states": "states.csv",
    "units": "rydberg",
    "dimension": "4",
    "max_energy": "0.1",
    "Q": "E-r",
    "energies": "0:0.1",
    "interval": "0:2",
    "curve": ("curve.csv", "", "--columns 1,2"),
    "curve_units": ("bohr,eV", _CURVE),
    "columns": ("1,3", _CURVE),
    "curve_lines": ("1:24", _CURVE),
    "curve_range": (":3.5", _CURVE),
    "keep_flaws": ("", "--curve flawed.csv --columns 1,2"),
    "asymptote": ("0.302", _CURVE),
    "wall_power": ("8", _CURVE),
    "tail_power": ("4", _CURVE),
    "tail_coefficient": ("4", _CURVE),
    "method": "wkb",
    "states": "quasibound",
    "n": "2",
    "ell": "2",
    "expect": "1",
    "rotational_constants": "",
    "tolerance_cm1": "1e-3",
    "threads": "1",
    "interpolate": "",
    "direct": "",
    "T": "200",
    "model": "wkb",
    "sum": "poisson",
    "sum_limit": "1.5",
    "Z": "1/beta",
    "vary": "re=1.61",
    **dict.fromkeys("UCSF", "1/beta"),
    "psi": "exp(-r)",
    "series_in": ("De", _TYPED),
    "overlaps": "",
    "vibrational": "",
    "spin": "para",
    "references": "janaf.txt",
    "level_tolerance": "3%",
    "thermo_tolerance": "7%",
    "focus": "500",
    "dipole": "r",
    "dipole_units": ("bohr,au", _DIPOLE),
    "dipole_columns": ("1,3", _DIPOLE),
    "upper": "bh.toml",
    "Te": ("8000", "--upper upper.toml"),
    "upper_units": ("bohr,eV", _UPPER),
    "upper_columns": ("1,3", _UPPER),
    "upper_asymptote": ("0.202", _UPPER),
    "n_upper": "1",
    "delta_n": "1",
    "wavenumbers": "0:100",
    "cutoff": "1e-18",
    "column": "3",
    "unit": "hartree",
    "zero": "ground",
    "constants": "constants.csv",
    "levels": "fewer.csv",
    "uncertainty": "none",
    "select": "parity=e",
    "fix": "De",
    "enthalpy_of_formation": "2",
    "ranges": "200,1000",
    "digits": "15",
    "prove": "",
    "every_number": "",
}
Outcome = namedtuple("Outcome", "status data warnings work")


@pytest.fixture
def outcome(capsys, tmp_path, monkeypatch):
    """Runs a line, and gives its numbers, its warnings, and how it had the work done."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    work, solve, find_resonances = set(), numerical.solve, numerical.find_resonances

    def watched(V, mu, threshold=None, **how):
        work.add((how.get("threads"), how.get("interpolate"), how.get("tolerance_cm1")))
        if studies_solver:
            work.add(repr((V(np.array([0.6, 1.0, 2.0, 6.0])), mu, how)))
        return solve(V, mu, threshold, **how)

    def precisely(*_, guess, digits, **__):
        """Hundreds of runs cannot afford the digits themselves."""
        work.add(digits)
        return SimpleNamespace(energy=Decimal(guess), routes=[None])

    solver = SimpleNamespace(
        level=lambda _n, _ell, guess, digits, **__: precisely(guess=guess, digits=digits), equation=None
    )

    monkeypatch.setattr(numerical, "solve", watched)
    monkeypatch.setattr(numerical, "solve_precisely", precisely)
    monkeypatch.setattr(toolkit, "PreciseSolver", lambda *_: solver)
    monkeypatch.setattr(toolkit, "prove", lambda *_: None)
    monkeypatch.setattr("verification.benchmarks.precise_ladders.SolvedLadder.settle_the_edge", lambda *_: None)
    monkeypatch.setattr(
        numerical, "find_resonances", lambda *V, **how: work.add("widths") or find_resonances(*V, **how)
    )
    monkeypatch.setattr(orders, "_stages", lambda *_: ([], 0.0))
    for series in ("numerov_series", "difference_series"):
        monkeypatch.setattr(toolkit, series, lambda *_, **__: None)
    monkeypatch.setattr(forking, "forked", lambda count: work.add(count))
    monkeypatch.setattr(timing, "time", _Clock())
    monkeypatch.setattr(profiling, "Contest", NoContest)

    seen, studies_solver = {}, False

    def run(line):
        nonlocal studies_solver
        studies_solver = line.startswith(("convergence", "profile"))  # their result is about what it was given
        if line not in seen:
            work.clear()
            folder = tmp_path / f"out{len(seen)}"
            output = (
                f"--out {folder}" if line.startswith("export") else "" if line.startswith("paper") else "--format json"
            )
            status = main(shlex.split(f"{line} {output}"))
            out, err = capsys.readouterr()
            data = [path.read_bytes() for path in sorted(folder.rglob("*.*"))] or _numbers(line, out)
            warned = {each for each in err.splitlines() if each.startswith("warning")}
            seen[line] = Outcome(status, data, warned, set(work))
        return seen[line]

    return run


class _Clock:
    """Each reading is a minute later, so that `profile` repeats nothing."""

    now = 0.0

    def perf_counter(self):
        self.now += 60
        return self.now


def _numbers(line, out):
    """The output without its timings, and without what only repeats the input."""
    if not out or not line.startswith(("verify", "profile")):
        return out
    data = json.loads(out)
    return (data["levels"], data["steps"]) if line.startswith("profile") else data | {"inputs": None}


def _command_of(line):
    return next(command for name, command in COMMANDS.items() if f"{line} ".startswith(f"{name} "))


def _words(name, keyword):
    """What the option needs beside it, and the option itself."""
    value, needs, *more = (CHANGES[name], "") if isinstance(CHANGES[name], str) else CHANGES[name]
    return needs, " ".join([keyword.flags[0], *filter(None, [value and shlex.quote(value)]), *more])


def test_every_command_has_a_base():
    assert {_command_of(line) for line in BASES} == set(COMMANDS.values())


def _tried(base):
    for name, keyword in _command_of(base).keywords.items():
        group = keyword.option.group
        is_passed_on = name not in STANDING_FOR.get(group, [name]) and group not in IN_FULL.get(base, ())
        if not (group is Group.ARGUMENT or name in ("out", "format") or is_passed_on):
            yield name, keyword


def test_every_option_is_taken_in_some_mode():
    taken = {name for base, refused in BASES.items() for name, _ in _tried(base) if name not in refused.split()}
    assert taken == set(CHANGES)


@pytest.mark.parametrize("base", BASES)
def test_no_option_is_passed_over(base, outcome):
    passed_over, refused = [], set()
    for name, keyword in _tried(base):
        needs, option = _words(name, keyword)
        before = outcome(f"{base} {needs}".strip())
        if f" {option} " in f"{base} " or (
            before.status == 2 and needs and needs.split()[0][2:] in BASES[base].split()
        ):
            continue
        after = outcome(f"{base} {needs} {option}")
        warned = [each for each in after.warnings - before.warnings if "takes one value" not in each]
        if 2 in (before.status, after.status):
            refused.add(name)
        elif (after.data, after.work) == (before.data, before.work) and not warned:
            passed_over.append(option)
    assert passed_over == []
    assert refused == set(BASES[base].split())


@pytest.mark.parametrize(
    ("command", "flag", "first", "second"),
    [
        ("levels bh.toml", "--n", "0", "2"),
        ("levels bh.toml", "--l", "0", "2:3"),
        ("levels bh.toml", "--expect", "1", "-2"),
        ("levels yukawa.toml", "--set", "Z=2", "delta=0.3"),
        ("lines bh.toml", "--delta-n", "0", "2"),
        ("lines bh.toml", "--n-upper", "1", "2"),
        ("thermo bh.toml", "-T", "100", "200:400:100"),
        ("verify bh.toml", "--level-tolerance", "3", "2%"),
        ("verify bh.toml", "--thermo-tolerance", "3%", "2%"),
        ("export cantera bh.toml --enthalpy-of-formation 1", "--ranges", "200", "1000"),
    ],
)
def test_a_repeated_list_adds_up(command, flag, first, second, outcome):
    repeated = outcome(f"{command} {flag} {first} {flag} {second}")
    assert repeated == outcome(f"{command} {flag} {first},{second}")
    assert repeated.data != outcome(f"{command} {flag} {second}").data


def test_every_list_is_declared_to_add_up():
    lists = [
        each for command in COMMANDS.values() for each in command.keywords.values() if each.option.metavar == "LIST"
    ]
    assert len(lists) > 10
    assert all(each.option.repeats for each in lists)


def test_a_repeated_value_warns_and_the_last_counts(outcome):
    repeated = outcome("levels bh.toml --mu 1 --mu 2")
    assert repeated.data == outcome("levels bh.toml --mu 2").data
    assert repeated.warnings == {"warning: --mu takes one value and was given 2; the last, 2, is used"}


@pytest.mark.parametrize("chosen", ["--approximation pekeris", _TYPED])
@pytest.mark.usefixtures("outcome")
def test_every_command_takes_the_chosen_closed_form(chosen, run, tmp_path):
    low, high = column(rows(run(f"levels bh.toml {chosen} --n 0 --l 0:1 --format csv").out), "energy_cm-1")
    assert high - low != pytest.approx(
        float(levels("bh.toml", n=0, ell=[0, 1]).energy @ [-1, 1]) * 8065.543937, rel=1e-5
    )
    (line,) = rows(run(f"lines bh.toml {chosen} --n 0 --l 0 --delta-n 0 --format csv").out)
    assert float(line["wavenumber_cm-1"]) == pytest.approx(high - low, rel=1e-12)
    run(f"export exomol bh.toml {chosen} -T 300 --out out")
    states = [each.split() for each in next(tmp_path.glob("out/*.states")).read_text().splitlines()]
    assert next(float(each[1]) for each in states if each[3] == "1") == pytest.approx(high - low, abs=1e-6)
    (sums,) = rows(run(f"thermo bh.toml {chosen} -T 300 --format csv").out)
    assert float(next(tmp_path.glob("out/*.pf")).read_text().split()[1]) == pytest.approx(
        8 * float(sums["q_int"]), abs=1e-4
    )


@pytest.mark.parametrize("name", [name for name, each in KEYWORDS.items() if each.option.group is not Group.PYTHON])
def test_a_flag_and_a_key_in_a_file_mean_the_same(name, outcome, tmp_path):
    needs, option = _words(name, KEYWORDS[name])
    words = shlex.split(f"{needs} {option}")
    pairs = zip(words, [*words[1:], "--"], strict=True)
    table = {flag[2:]: True if value.startswith("--") else value for flag, value in pairs if flag.startswith("--")}
    (tmp_path / "all.toml").write_text(
        "".join(f"{key} = {json.dumps(value)}\n" for key, value in {"name": "HF", **table}.items())
    )
    by_flags, by_file = outcome(f"levels HF --l 0 {needs} {option}"), outcome("levels all.toml --l 0")
    assert (by_file.status, by_file.data) == (by_flags.status, by_flags.data)


def test_a_file_finds_its_curve_beside_itself(tmp_path):
    (tmp_path / "curve.csv").write_text(FILES["curve.csv"])
    (tmp_path / "bh.toml").write_text('name = "BH"\ncurve = "curve.csv"\ncolumns = [1, 2]\ncurve_range = [0.8, 3.9]\n')
    found = levels(tmp_path / "bh.toml", n=0, ell=0)
    quantum = 2 * 2.2 * math.sqrt(0.3 * 2.0900796e-3 / molecule(tmp_path / "bh.toml").mu)
    assert found.energy[0] == pytest.approx(quantum / 2 - quantum**2 / 16 / 0.3, rel=1e-4)


@pytest.mark.parametrize(
    "line", ['keep_flaws = "no"', 'asymptote = "high"', "columns = 3", "curve_range = true", "curve_units = 1"]
)
def test_a_wrong_value_in_a_file_is_refused(line, outcome, tmp_path):
    (tmp_path / "bad.toml").write_text(f'name = "BH"\ncurve = "curve.csv"\n{line}\n')
    assert outcome("levels bad.toml").status == 2


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_that_parse_and_every_option(name, run):
    command, text = COMMANDS[name], run(f"{name} --help").out
    assert 2 <= len(command.examples) <= 3
    for example in command.examples:
        assert f"pekeris {example}" in text
        command.make_context(name, shlex.split(example.removeprefix(name)))
    options = [each for each in command.keywords.values() if each.option.group is not Group.ARGUMENT]
    assert all(f"  {each.flags[0]}" in text for each in options)


def test_help_loads_neither_the_solver_nor_matplotlib():
    script = (
        "import sys; from verification.cli import main;"
        f"[main([*name.split(), '--help']) for name in {list(COMMANDS)}];"
        "sys.exit(', '.join(sys.modules.keys() & {'numba', 'matplotlib'}) or None)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False).stderr == ""
