"""Where the solver's time goes for one problem, and how it scales."""

import sys
import time
import tracemalloc
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import numerical
from numerical import AccuracyWarning, toolkit
from numerical.diagnostics import audience, muted
from verification.benchmarks.timing import best_in_turns, best_time
from verification.benchmarks.work_precision import Contest, PysliseTiming, WorkPrecision
from verification.molecules.problem import Problem
from verification.spectra.methods import NUMEROV, find_levels, require_levels
from verification.spectra.solving import numerov
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.partition_sums import coupled
from verification.thermodynamics.spin_weights import components

SUM_TEMPERATURES = 1000


@dataclass(frozen=True)
class Profile:
    """The solver's measured time and memory. Times are in seconds, on one thread unless they say otherwise."""

    levels: int
    #: True if the first call's extra time was spent compiling, rather than loading the cache.
    compiled: bool
    start_up: float
    #: Of the fastest solve.
    statistics: "toolkit.Statistics"
    #: The partition sums at `SUM_TEMPERATURES` temperatures; None where the problem is no gas.
    sums: float | None
    bare_step_ns: float
    doubles_per_instruction: int
    #: In MB: the solve's own arrays, and the whole process (None where the system does not say).
    solve_memory: float
    process_memory: float | None
    work_precision: WorkPrecision
    by_threads: dict[int, float]
    #: Or why there is none.
    peer: PysliseTiming | str
    processor: str

    @property
    def seconds(self) -> float:
        """The time of one solve."""
        return sum(self.statistics.seconds.values())

    @property
    def step_ns(self) -> float:
        """Nanoseconds a step: the time of the whole solve over the steps that it took."""
        return 1e9 * self.seconds / self.statistics.steps


def profile(problem: Problem, tolerance_cm1: float, direct: bool = False) -> Profile:
    """Time the solver. Call this before any other solve in the process, or the start-up will read as zero."""
    from verification.benchmarks.inner_loop import bare_step_ns, doubles_per_instruction, processor

    request = LevelRequest(tolerance_cm1=tolerance_cm1, threads=1, interpolate=not direct, summed=True)
    run, compiled = partial(_solve, problem, request), list[bool]()
    start = time.perf_counter()
    with toolkit.on_compile(lambda: compiled.append(True)):
        levels = run()[0]
    first = time.perf_counter() - start
    require_levels(levels, problem)
    with muted(AccuracyWarning), audience(units=problem.system.units):  # the first solve has given any warning
        runs: list[toolkit.Statistics] = []
        best_time(lambda: runs.append(run()[1]), 1.0)
        best = min(runs, key=lambda each: sum(each.seconds.values()))
        cores = toolkit.Workers(None).threads
        counts = sorted({cores} | {2**k for k in range(cores.bit_length())})
        by_threads = best_in_turns([partial(run, threads=count) for count in counts], 1.5)
        tracemalloc.start()
        run()
        solve_memory = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        whole, contest = process_memory(), Contest(problem, request)
        work_precision, peer = contest.work_precision(), contest.against_pyslise()
    return Profile(
        len(levels),
        bool(compiled),
        max(first - sum(best.seconds.values()), 0.0),
        best,
        _time_of_sums(problem, levels) if problem.is_gas else None,
        bare_step_ns(),
        doubles_per_instruction(),
        solve_memory,
        whole,
        work_precision,
        dict(zip(counts, by_threads, strict=True)),
        peer,
        processor(),
    )


def _solve(problem: Problem, request: LevelRequest, **changes: Any) -> tuple[Spectrum, "toolkit.Statistics"]:
    """The levels, and the work of all the solves behind them. Outside three dimensions each ℓ has its own."""
    each: list[toolkit.Statistics] = []

    def counted(*arguments: Any) -> "numerical.Levels":
        each.append((levels := numerov(*arguments)).statistics)
        return levels

    found = find_levels(problem, replace(NUMEROV, scheme=counted), replace(request, **changes))
    return found, toolkit.Statistics(
        sum(one.sweeps for one in each),
        sum(one.steps for one in each),
        tuple(points for one in each for points in one.grid_points),
        each[0].threads,
        {phase: sum(one.seconds[phase] for one in each) for phase in each[0].seconds},
        sum(one.solved_directly for one in each),
    )


def _time_of_sums(problem: Problem, levels: Spectrum) -> float:
    partition, T = coupled(levels, components(problem, "equilibrium")), np.linspace(10, 10_000, SUM_TEMPERATURES)
    return best_time(lambda: evaluate(partition, T, problem.species.mass))


def process_memory() -> float | None:
    """The peak resident size in MB."""
    if sys.platform == "win32":
        return None
    if sys.platform == "linux":  # where getrusage would give the parent's peak, if that is higher
        return int(Path("/proc/self/status").read_bytes().partition(b"VmHWM:")[2].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
