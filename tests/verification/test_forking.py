"""Work goes on when a worker dies, and stops at Ctrl-C."""

import os
import signal
import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="forks, and sends signals")

#: The command line in a process that believes that it has two cores, with one function replaced.
PROGRAM = """
import multiprocessing, os, signal, sys, threading
from verification import __main__, forking
from verification.accuracy import survey
from verification.render import page, style

signal.signal(signal.SIGINT, signal.default_int_handler)
os.sched_getaffinity = lambda _: set(range({cores}))

def in_workers(module, name, fault):
    original = getattr(module, name)
    def replaced(*arguments):
        if multiprocessing.parent_process() or threading.current_thread() is not threading.main_thread():
            fault()
        return original(*arguments)
    setattr(module, name, replaced)

def die():
    os.kill(os.getpid(), signal.SIGKILL)

def hang():
    os.write(1, b"working\\n")
    threading.Event().wait()

in_workers({fault})
{then}
"""


def start(fault, then="__main__.run()", words="survey --threads 2 --format csv", cores=2):
    command = [sys.executable, "-c", PROGRAM.format(fault=fault, then=then, cores=cores), *words.split()]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_a_survey_is_finished_after_a_worker_dies(run, tmp_path):
    (table := tmp_path / "t.csv").write_text(
        "molecule,De,re,omega\nH2,4.7,0.74,4401\nHF,6.1,0.92,4138\nHD,4.7,0.74,3813"
    )
    with start('survey, "_measure", die', words=f"survey {table} --threads 2 --format csv") as process:
        out, err = process.communicate(timeout=200)
    assert (process.returncode, err.count("a worker process died"), "Traceback" in err) == (0, 1, False)
    assert out == run("survey t.csv --threads 1 --format csv").out


def test_figures_are_finished_after_a_worker_dies():
    then = "print(page.draw_all([0, 1, 2]))"
    with start('setattr(style, "render", lambda draw, _: draw) or style, "render", die', then) as process:
        assert process.communicate(timeout=200) == ("[0, 1, 2]\n", "")


@pytest.mark.parametrize("cores", [2, 1], ids=["processes", "threads"])
def test_ctrl_c_waits_for_no_molecule(cores):
    with start('survey, "_measure", hang', cores=cores) as process:
        try:
            assert process.stdout.readline() == "working\n"
            os.kill(process.pid, signal.SIGINT)
            err = process.communicate(timeout=60)[1]  # which also waits for every worker that holds the pipes
        finally:
            process.kill()
    assert (process.returncode, err.split()[-1], "Traceback" in err) == (130, "interrupted", False)
