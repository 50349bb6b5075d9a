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

from numerical.kernels import jit, shooting

_NAMES = ("phases_at_top", "find_roots")


def compile_search() -> None:
    """Call each kernel with no work to do, and print a line when it is ready."""
    table, values, indices = np.zeros((3, 2)), np.zeros(0), np.zeros(0, np.int64)
    shooting.phases_at_top(table, table, table, 0.0, values)
    print(flush=True)
    shooting.find_roots(table, table, table, indices, indices, indices, values, 0.0, 0.0, 0, table)
    print(flush=True)


@contextmanager
def compiling_ahead() -> Iterator[None]:
    """Within this block a second process compiles the search, if there is a core for it and it can be started."""
    process = _start() if numba.config.NUMBA_NUM_THREADS > 1 else None
    if process is None:
        yield
        return

    def wait() -> None:
        assert process.stdout is not None
        process.stdout.readline()  # if the process has failed this returns at once, and the kernel is compiled here

    jit.AWAITED.update(dict.fromkeys(_NAMES, wait))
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
