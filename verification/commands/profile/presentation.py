"""The result of `profile`."""

from dataclasses import asdict
from functools import partial
from typing import Any

from verification.benchmarks.profiling import SUM_TEMPERATURES, Profile
from verification.benchmarks.work_precision import PysliseTiming, WorkPoint
from verification.molecules.description import describe
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem, with_unit
from verification.render.document import Block, Document, Facts, Picture, Table, from_rows
from verification.render.phrases import package_version


def _phases(result: Profile) -> dict[str, float]:
    return {
        "compile" if result.compiled else "cache load": result.start_up,
        **result.statistics.seconds,
        **({} if result.sums is None else {"sums": result.sums}),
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


def work_precision_table(system: UnitSystem, result: Profile) -> Table:
    """A row for each method and tolerance."""

    def note(point: WorkPoint) -> str:
        scaled = f"scaled from the time of {point.levels_timed:,} levels" * (point.levels_timed < result.levels)
        return "; ".join(filter(None, [scaled, f"misses {point.missed} of the sample" * bool(point.missed)]))

    errors = {system.fine_column("tolerance"): ".0e", system.fine_column("true_error"): ".1e"}
    return from_rows(
        {"method": "", **errors, "time_ms": ".2f", "note": ""},
        (
            (each.method, each.tolerance, each.true_error, 1e3 * each.seconds, note(each))
            for each in result.work_precision.points
        ),
    )


def profile_data(problem: Problem, result: Profile) -> dict[str, Any]:
    """For JSON."""
    peer, counts, points = result.peer, result.statistics, result.work_precision.points
    column = problem.system.fine_column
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
        "by_tolerance": [
            {column("tolerance"): each.tolerance, "time_s": each.seconds} for each in points if each.method == "numerov"
        ],
        "work_precision": [*map(asdict, points)],
        "work_precision_error_unit": problem.system.fine.replace("⁻¹", "-1"),
        "work_precision_truth": result.work_precision.truth,
        "by_threads": [{"threads": key, "time_s": value} for key, value in result.by_threads.items()],
        "pyslise": {
            "time_s": peer.seconds,
            "ratio": peer.ratio,
            "direct_ratio": peer.direct_ratio,
            "missed_levels": peer.missed_levels,
            column("largest_error"): peer.largest_error,
        }
        if isinstance(peer, PysliseTiming)
        else {"note": peer},
    }


def profile_document(problem: Problem, result: Profile) -> Document:
    """For people."""
    from verification.commands.profile import figure

    counts, peer, system = result.statistics, result.peer, problem.system
    process = "" if result.process_memory is None else f"; {result.process_memory:.0f} MB for the whole process"
    if isinstance(peer, PysliseTiming):
        peer = (
            f"{1e3 * peer.seconds:,.1f} ms, {peer.ratio:.1f} times ours at the default tolerance, "
            f"and {peer.direct_ratio:.1f} times when we too solve every level directly; "
            f"its largest error is {with_unit(f'{peer.largest_error:.1e}', system.fine)}, "
            f"and it misses {peer.missed_levels} of the levels"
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
            f"corrected loop's {result.bare_step_ns:.2f} ns, "
            f"which takes {result.doubles_per_instruction} levels an instruction",
        ),
        ("Memory", f"{result.solve_memory:.1f} MB at the solve's peak{process}"),
        ("Threads", "; ".join(f"{key}: {1e3 * value:.3g} ms" for key, value in result.by_threads.items())),
        ("pyslise", peer),
    ]
    caption = "The time for all levels against the largest true error in the sample. Each point is one tolerance."
    blocks: list[Block] = [
        Facts(facts),
        phases_table(result),
        f"Time against error. The true errors are measured against {result.work_precision.truth}.",
        work_precision_table(system, result),
        Picture("profile", "The time of each phase of the solve.", partial(figure.by_phase, result), 3.2),
        Picture("work_precision", caption, partial(figure.work_precision, system, result), 3.6),
        Picture("threads", "The gain from further threads.", partial(figure.by_threads, result), 3.2),
    ]
    return Document(describe(problem), blocks)
