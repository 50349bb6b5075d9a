"""The result of `profile`."""

from functools import partial
from typing import Any

from verification.benchmarks.profiling import SUM_TEMPERATURES, Profile, PysliseTiming
from verification.molecules.description import describe
from verification.molecules.problem import Problem
from verification.render.document import Block, Document, Facts, Picture, Table, from_rows
from verification.render.phrases import package_version


def _phases(result: Profile) -> dict[str, float]:
    return {
        "compile" if result.compiled else "cache load": result.start_up,
        **result.statistics.seconds,
        "sums": result.sums,
    }


def phases_table(result: Profile) -> Table:
    """Start-up and the sums are not part of a solve."""
    solve = result.statistics.seconds
    outside = {"sums": f"not in the solve: {SUM_TEMPERATURES:,} temperatures"}
    return from_rows(
        {"phase": "", "time_ms": ".3f", "share_percent": ".1f", "note": ""},
        (
            (name, 1e3 * seconds, 100 * seconds / result.seconds, "")
            if name in solve
            else (name, 1e3 * seconds, None, outside.get(name, "not in the solve: once a process"))
            for name, seconds in _phases(result).items()
        ),
    )


def profile_data(problem: Problem, result: Profile) -> dict[str, Any]:
    """For JSON."""
    peer, counts = result.peer, result.statistics
    return {
        "format_version": 1,
        "package_version": package_version(),
        "molecule": problem.name,
        "processor": result.processor,
        "levels": result.levels,
        "levels_solved_directly": counts.solved_directly,
        "solve_s": result.seconds,
        "phases_s": _phases(result),
        "sweeps": counts.sweeps,
        "sweeps_per_level": counts.sweeps / result.levels,
        "steps": counts.steps,
        "grid_points": list(counts.grid_points),
        "ns_per_step": result.step_ns,
        "bare_ns_per_step": result.bare_step_ns,
        "doubles_per_instruction": result.doubles_per_instruction,
        "solve_peak_memory_MB": result.solve_memory,
        "process_peak_memory_MB": result.process_memory,
        "by_tolerance": [{"tolerance_cm-1": key, "time_s": value} for key, value in result.by_tolerance.items()],
        "by_threads": [{"threads": key, "time_s": value} for key, value in result.by_threads.items()],
        "pyslise": {
            "time_s": peer.seconds,
            "ratio": peer.ratio,
            "direct_ratio": peer.direct_ratio,
            "missed_levels": peer.missed_levels,
            "largest_error_cm-1": peer.largest_error_cm1,
        }
        if isinstance(peer, PysliseTiming)
        else {"note": peer},
    }


def profile_document(problem: Problem, result: Profile) -> Document:
    """For people."""
    from verification.commands.profile import figure

    counts, peer = result.statistics, result.peer
    process = "" if result.process_memory is None else f"; {result.process_memory:.0f} MB for the whole process"
    if isinstance(peer, PysliseTiming):
        peer = (
            f"{1e3 * peer.seconds:,.1f} ms, {peer.ratio:.1f} times ours at 1e-6 cm⁻¹, "
            f"and {peer.direct_ratio:.1f} times when we too solve every level directly; "
            f"its largest error is {peer.largest_error_cm1:.1e} cm⁻¹, and it misses {peer.missed_levels} of the levels"
        )
    facts = [
        ("Solve", f"{result.levels:,} levels in {1e3 * result.seconds:.3g} ms on one thread of {result.processor}"),
        (
            "Levels",
            f"{counts.solved_directly:,} solved directly, and {result.levels - counts.solved_directly:,} "
            "interpolated between them in ℓ(ℓ+1)",
        ),
        (
            "Work",
            f"{counts.sweeps / counts.solved_directly:.1f} sweeps a solved level and {counts.steps:,} steps, "
            f"on grids of {min(counts.grid_points):,} to {max(counts.grid_points):,} points",
        ),
        (
            "A step",
            f"{result.step_ns:.2f} ns over the whole solve, {result.step_ns / result.bare_step_ns:.1f} times the bare "
            f"loop's {result.bare_step_ns:.2f} ns, which takes {result.doubles_per_instruction} levels an instruction",
        ),
        ("Memory", f"{result.solve_memory:.1f} MB at the solve's peak{process}"),
        ("Tolerance", "; ".join(f"{key:g} cm⁻¹: {1e3 * value:.3g} ms" for key, value in result.by_tolerance.items())),
        ("Threads", "; ".join(f"{key}: {1e3 * value:.3g} ms" for key, value in result.by_threads.items())),
        ("pyslise", peer),
    ]
    blocks: list[Block] = [
        Facts(facts),
        phases_table(result),
        Picture("profile", "The time of each phase of the solve.", partial(figure.by_phase, result), 3.2),
        Picture("tolerance", "The time at each tolerance.", partial(figure.by_tolerance, result), 3.2),
        Picture("threads", "The gain from further threads.", partial(figure.by_threads, result), 3.2),
    ]
    return Document(describe(problem), blocks)
