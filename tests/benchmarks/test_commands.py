"""Whole processes, as a user starts them."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import mkdtemp

import pytest

from tests.support import shared
from verification.benchmarks.timing import best_in_turns, best_time


def pekeris(line, *paths, **environment):
    command = [Path(sys.executable).with_name("pekeris"), *line.split(), *paths]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("line", "sign", "most"),
    [
        ("--help", "verify", 0.3),
        ("levels H2", "387 levels", 1.5),
        ("precision H2 --n 18 --l 0 --digits 30", "4.74266722841895675630708378510", 5),
        ("precision LiH --n 29 --l 0 --digits 30", "2.51420024749670732402522795474", 5),
    ],
)
def test_warm(target, line, sign, most):
    assert sign in pekeris(line)
    target(f"pekeris {line} (s)", best_time(lambda: pekeris(line), 4.0), at_most=most)


def test_first_run(target, tmp_path):
    target(
        "pekeris levels H2, compiling (s)",
        best_time(lambda: pekeris("levels H2", NUMBA_CACHE_DIR=str(tmp_path))),
        at_most=15,
    )


def import_numba():
    subprocess.run([sys.executable, "-c", "import numpy, numba"], check=True)


def test_first_verify_against_importing_numba(target, tmp_path):
    """The goal is 10."""
    ours, bare = best_in_turns([lambda: pekeris("verify H2", NUMBA_CACHE_DIR=mkdtemp(dir=tmp_path)), import_numba], 30)
    target(f"pekeris verify H2, compiling, {ours:.2f} s, over importing numba", ours / bare, at_most=20)


@pytest.mark.parametrize(
    ("line", "sign", "most"),
    [
        ("verify H2 --out {folder}", "binds 387", 14),
        ("verify I2", "binds 37,980", 6),
        ("levels I2 --states quasibound", "too narrow", 9),
        ("thermo NO --model real", "a ⁴Π", 6),
        ("survey {table}", "291 of 291", 22),
    ],
)
def test_against_importing_numba(target, tmp_path, line, sign, most):
    """The goals are 8 for H2's report, 4 for verifying I2, 5 for its resonances and 10 for the survey."""
    table = shared("data/BarklemCollet2016_ground_states.csv") if "table" in line else None
    words = line.format(folder=tmp_path, table=table)
    assert sign in pekeris(words)
    ours, bare = best_in_turns([lambda: pekeris(words), import_numba], 12.0)
    target(f"pekeris {line.split(' {')[0]}, {ours:.2f} s, over importing numba", ours / bare, at_most=most)


@pytest.mark.parametrize("values", ["De=4:5.5:50", "alpha=1.2:2.2:50"])
def test_sweep_against_importing_numba(target, values):
    """About 300 levels cease to be bound within each."""
    words = f"sweep H2 --vary {values}"
    assert "over 50 values" in pekeris(words)
    ours, bare = best_in_turns([lambda: pekeris(words), import_numba], 12.0)
    target(f"pekeris {words}, {ours:.2f} s, over importing numba", ours / bare, at_most=10)


def test_ranking_against_importing_numba(target):
    """The goal is 10."""
    words = f"fit H2 --levels {shared('data/H2_Roueff2019_levels.csv')} --column E_cm-1"
    assert "every preset fitted to 302 levels" in pekeris(words)
    ours, bare = best_in_turns([lambda: pekeris(words), import_numba], 20.0)
    target(f"pekeris fit H2, {ours:.2f} s, over importing numba", ours / bare, at_most=30)


def test_memory(target):
    pekeris("levels H2")
    target(
        "I2: peak memory of the process (MB)",
        json.loads(pekeris("profile I2 --format json"))["process_peak_memory_MB"],
        at_most=250,
    )
