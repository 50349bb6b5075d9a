"""Timing on a machine that other programs share."""

import time
from collections.abc import Callable, Sequence


def best_time(work: Callable[[], object], budget: float = 0.3) -> float:
    """The least time in seconds over the runs that fit in `budget` seconds, and at least one."""
    times: list[float] = []
    while sum(times) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_in_turns(works: Sequence[Callable[[], object]], budget: float) -> list[float]:
    """The least time of each, taking turns for `budget` seconds in all, so that a busy moment hits them alike."""
    rounds, end = [[best_time(work, 0.05) for work in works]], time.perf_counter() + budget
    while time.perf_counter() + sum(rounds[-1]) < end:
        rounds.append([best_time(work, 0.05) for work in works])
    return [min(times) for times in zip(*rounds, strict=True)]
