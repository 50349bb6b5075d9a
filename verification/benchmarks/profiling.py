"""Where the solver's time goes for one molecule, and how it scales."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

import numerical
from analytic import FrostMusulin
from numerical import AccuracyWarning, toolkit
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import muted
from verification.benchmarks.timing import best_in_turns, best_time
from verification.molecules.problem import Problem
from verification.spectra.lookup import energies
from verification.spectra.methods import require_levels
from verification.spectra.solving import numerov
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.partition_sums import coupled
from verification.thermodynamics.spin_weights import components

TOLERANCES = (1e-2, 1e-4, 1e-6, 1e-8)
SUM_TEMPERATURES = 1000


@dataclass(frozen=True)
class PysliseTiming:
    """pyslise on the same work, with its error against this solver at a tighter tolerance."""

    seconds: float
    #: Its time over ours at 1e-6 cm⁻¹, measured in turns.
    ratio: float
    #: The same when we too solve every level directly.
    direct_ratio: float
    missed_levels: int
    largest_error_cm1: float


@dataclass(frozen=True)
class Profile:
    """The solver's measured time and memory. Times are in seconds, on one thread unless they say otherwise."""

    levels: int
    #: True if the first call's extra time was spent compiling, rather than loading the cache.
    compiled: bool
    start_up: float
    #: Of the fastest solve.
    statistics: "toolkit.Statistics"
    #: The partition sums at `SUM_TEMPERATURES` temperatures.
    sums: float
    bare_step_ns: float
    doubles_per_instruction: int
    #: In MB: the solve's own arrays, and the whole process (None where the system does not say).
    solve_memory: float
    process_memory: float | None
    by_tolerance: dict[float, float]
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

    problem.require_gas("profile")
    equation, choice = (
        problem.equation(summed=True),
        LevelRequest(tolerance_cm1=tolerance_cm1, threads=1, interpolate=not direct),
    )

    def run(**changes: Any) -> "numerical.Levels":
        return numerov(equation, replace(choice, max_energy=problem.max_energy, **changes), None)

    compiled: list[bool] = []
    start = time.perf_counter()
    with toolkit.on_compile(lambda: compiled.append(True)):
        levels = run()
    first = time.perf_counter() - start
    require_levels(levels, problem)
    with muted(AccuracyWarning):  # the first solve has said it
        runs: list[toolkit.Statistics] = []
        best_time(lambda: runs.append(run().statistics), 1.0)
        best = min(runs, key=lambda each: sum(each.seconds.values()))
        by_tolerance = best_in_turns([partial(run, tolerance_cm1=each) for each in TOLERANCES], 1.5)
        cores = toolkit.Workers(None).threads
        counts = sorted({cores} | {2**k for k in range(cores.bit_length())})
        by_threads = best_in_turns([partial(run, threads=count) for count in counts], 1.5)
        tracemalloc.start()
        run()
        solve_memory = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        whole, tight = process_memory(), run(tolerance_cm1=1e-8, interpolate=False)
    partition, T = coupled(levels, components(problem, "equilibrium")), np.linspace(10, 10_000, SUM_TEMPERATURES)
    return Profile(
        len(levels),
        bool(compiled),
        max(first - sum(best.seconds.values()), 0.0),
        best,
        best_time(lambda: evaluate(partition, T, problem.species.mass)),
        bare_step_ns(),
        doubles_per_instruction(),
        solve_memory,
        whole,
        dict(zip(TOLERANCES, by_tolerance, strict=True)),
        dict(zip(counts, by_threads, strict=True)),
        _peer(problem, tight, partial(run, tolerance_cm1=1e-6)),
        processor(),
    )


def process_memory() -> float | None:
    """The peak resident size in MB."""
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def _peer(problem: Problem, truth: "numerical.Levels", ours: Callable[..., object]) -> PysliseTiming | str:
    well = problem.potential.function
    if find_spec("pyslise") is None:
        return "pyslise is not installed"
    if not isinstance(well, FrostMusulin) or problem.max_energy is not None:
        return "the pyslise baseline is tuned for all the levels of the Frost–Musulin potential only"
    from verification.benchmarks.pyslise_baseline import loosest_settings, pyslise_levels

    found: dict[tuple[int, int], float] = {}
    settings = loosest_settings(problem.mu)

    def theirs() -> None:
        found.update(pyslise_levels(well.De, well.re, problem.mu, well.alpha, **settings))

    try:
        seconds, *our_seconds = best_in_turns([theirs, ours, partial(ours, interpolate=False)], 2.0)
    except (RuntimeError, ValueError) as error:
        return f"pyslise failed on this molecule: {error}"
    n, ell = np.array(list(found), dtype=np.int64).reshape(-1, 2).T
    error_cm1 = np.abs(np.array(list(found.values())) - energies(truth, n, ell)) / EV_PER_CM1
    ratio, direct_ratio = (seconds / each for each in our_seconds)
    missed = len(truth) - int(np.isfinite(error_cm1).sum())
    return PysliseTiming(seconds, ratio, direct_ratio, missed, float(np.nanmax(error_cm1, initial=0.0)))
