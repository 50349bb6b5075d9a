"""The solver's innermost loop on its own: what a step costs, and whether the compiler vectorised it."""

import platform
import re
from functools import cache
from pathlib import Path
from typing import Any, cast

import numba
import numpy as np

from numerical.toolkit import LANES, march, on_cache_line, with_corrections
from verification.benchmarks.timing import best_time


def bare_step_ns() -> float:
    """Nanoseconds a level and corrected step, with nothing around the loop."""
    steps = 1000
    grid, work = with_corrections(np.full((3, steps), -0.01), 0.0), on_cache_line(np.ones(32 * LANES))
    march(grid, 0, steps, 1, work)
    return 1e9 * best_time(lambda: march(grid, 0, steps, 1, work), 0.1) / (steps * LANES)


@cache
def doubles_per_instruction() -> int:
    """The widest multiplication in the loop's assembly: 8 for AVX-512, 4 for AVX2, 2 for SSE or NEON, else 1."""
    # A kernel that was loaded from the cache has no assembly to show, so a twin is compiled.
    cached = cast(Any, march)
    twin = numba.jit(**cached.targetoptions)(cached.py_func)
    twin(np.zeros((3, 1)), 0, 1, 1, np.zeros(32 * LANES))
    assembly = twin.inspect_asm(twin.signatures[0])
    patterns = ((8, r"mulpd.*zmm"), (4, r"mulpd.*ymm"), (2, r"mulpd|fmul.*2d"))
    return next((width for width, pattern in patterns if re.search(pattern, assembly)), 1)


def processor() -> str:
    """The CPU's name, as far as the system tells it."""
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text(encoding="utf-8")) if info.exists() else None
    return found[1] if found else platform.processor() or platform.machine()
