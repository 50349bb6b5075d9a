"""Compile the search in a second process, while the first compiles the kernels that a solve needs before it.

The two halves take about equally long. The second process hands its work over through the cache.
"""

import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numba
import numpy as np

from numerical.kernels import jit
from numerical.numerov import richardson, shooting
from numerical.numerov.extrapolation import LEVELS

_TABLE, _VALUES, _INDICES = np.zeros((3, 2)), np.zeros(0), np.zeros(0, np.int64)


def compile_search() -> None:
    """Call each kernel with no work to do. Print a line when the counting is ready, and one when the rest is."""
    shooting.phases_at_top(_TABLE, _TABLE, _TABLE, 0.0, _VALUES)
    shooting.settle_counts(_VALUES, _INDICES, _INDICES, 0.0, 0.0, _VALUES, _INDICES)
    print(flush=True)
    richardson.keep_unsettled(_TABLE, _INDICES, 0, _INDICES)
    shooting.find_roots(_TABLE, _TABLE, _TABLE, _INDICES, _INDICES, _INDICES, _VALUES, 0.0, 0.0, 0, _TABLE)
    print(flush=True)


def compile_extrapolation() -> None:
    """The kernel that follows the search, which the first process compiles rather than wait idly."""
    richardson.extrapolate(_VALUES, _VALUES, _INDICES, _TABLE[None], 0.0, False, LEVELS, _TABLE)


@contextmanager
def compiling_ahead() -> Iterator[None]:
    """Within this block a second process compiles the search, if there is a core for it and it can be started."""
    process = _start() if numba.config.NUMBA_NUM_THREADS > 1 else None
    if process is None:
        yield
        return

    def wait() -> None:
        compile_extrapolation()
        assert process.stdout is not None
        process.stdout.readline()  # if the process has failed this returns at once, and the kernel is compiled here

    jit.AWAITED.update(phases_at_top=wait, find_roots=wait)
    with process:
        try:
            yield
        finally:
            jit.AWAITED.clear()
            process.kill()


def _start() -> subprocess.Popen[bytes] | None:
    path = os.pathsep.join(map(os.path.abspath, sys.path))  # so that it compiles this very copy
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": path},
        )
    except OSError:
        return None


if __name__ == "__main__":
    gc.disable()  # the process is short, and compiling makes millions of objects to search
    compile_search()
