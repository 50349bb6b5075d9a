"""A whole sweep: every value, then the critical values and the ends of the ranges between them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from numerical.diagnostics import issue
from numerical.types import Floats, Ints
from verification.accuracy.level_domain import tolerances_in
from verification.accuracy.sweep.critical import CriticalValue, bindings, come_or_go, critical_values, values_between
from verification.accuracy.sweep.edges import Boundary, Edge, locate
from verification.accuracy.sweep.points import Sweeper, SweepPoint
from verification.accuracy.sweep.ranges import (
    Criterion,
    LevelCriterion,
    ParameterDomain,
    SumCriterion,
    parameter_domain,
)
from verification.forking import results
from verification.molecules.systems import UnitSystem
from verification.readers.tolerances import thermo_tolerances
from verification.render.phrases import counted
from verification.types import Progress

Job = TypeVar("Job")
Done = TypeVar("Done")
#: Unless the user chose both n and ℓ, so many of the lowest levels get ranges of their own. They are those of 1s to 5g.
_LOWEST = 15
#: The parts of the work that are done after each stage, as they are for H2.
_MEASURED, _SAMPLED, _BETWEEN, _LOCATED = 0.35, 0.5, 0.6, 0.95
#: Most edges take less time than sending them to a worker, so they go in batches.
_MOST_TASKS = 100


@dataclass(frozen=True, eq=False)
class SweepStudy:
    """All that a sweep found."""

    #: In the user's order.
    points: list[SweepPoint]
    #: The n and ℓ of the levels that have ranges of their own, the lowest first.
    followed: list[tuple[int, int]]
    domains: list[ParameterDomain]
    critical: list[CriticalValue]
    #: For each edge of those two.
    boundaries: dict[Edge, Boundary]

    def ranges(self, domain: ParameterDomain) -> list[tuple[float, float]]:
        """The lowest and the highest value of each of a domain's ranges."""
        ends = [self.boundaries[each].value if isinstance(each, Edge) else each for each in domain.ends]
        return list(zip(ends[::2], ends[1::2], strict=True))


def study(sweeper: Sweeper, system: UnitSystem, pool: Executor | None, progress: Progress | None) -> SweepStudy:
    """Carry out a sweep, and give each kind of warning once."""
    variation, settings = sweeper.variation, sweeper.settings
    for_levels, for_sums = tolerances_in(system, settings.level_tolerance), thermo_tolerances(settings.thermo_tolerance)

    def run(task: Callable[[Job], Done], jobs: Sequence[Job], start: float, end: float) -> Iterator[Done]:
        size = math.ceil(len(jobs) / _MOST_TASKS) or 1
        batches = [jobs[k : k + size] for k in range(0, len(jobs), size)]
        for count, batch in enumerate(results(pool, partial(_each, task), batches), 1):
            if progress is not None:
                progress(start + (end - start) * count / len(batches))
            yield from batch

    points = list(run(sweeper, variation.values, 0, _MEASURED))
    rising = sorted(points, key=lambda point: point.value)
    n, ell = _every_level(points)
    lowest = np.lexsort((ell, n + ell))[: _LOWEST if None in (settings.n, settings.ell) else None]
    followed = list(zip(n[lowest].tolist(), ell[lowest].tolist(), strict=True))
    groups = [*followed, *([None] if len(n) > 1 else [])]
    criteria: list[Criterion] = [
        LevelCriterion(tolerance, settings, level) for level in groups for tolerance in for_levels
    ]
    if settings.T is not None:
        criteria += [SumCriterion(tolerance, settings, quantity) for quantity in (0, 1) for tolerance in for_sums]
    domains = [parameter_domain(variation, criterion, rising) for criterion in criteria]

    def sample(values: list[float], n: Ints, ell: Ints, start: float, end: float) -> dict[float, Floats]:
        found = zip(values, run(partial(bindings, variation, n, ell), values, start, end), strict=True)
        return {value: each for value, each in found if each is not None}

    critical: list[CriticalValue] = []
    sampled = sample([point.value for point in rising if not point.failed], n, ell, _MEASURED, _SAMPLED)
    values, every = np.array([*sampled]), np.array([*sampled.values()])
    if len(sampled) > 1 and (ceases := come_or_go(every).any(axis=(0, 1))).any():
        n, ell, sampled = n[ceases], ell[ceases], {value: each[..., ceases] for value, each in sampled.items()}
        sampled = dict(sorted((sampled | sample(values_between(values, every), n, ell, _SAMPLED, _BETWEEN)).items()))
        critical = critical_values(np.array([*sampled]), n, ell, np.array([*sampled.values()]))

    edges = [edge for each in critical for edge in each.edges.values()]
    boundaries = dict(zip(edges, run(partial(locate, variation, ()), edges, _BETWEEN, _LOCATED), strict=True))
    edges = [end for each in domains for end in each.ends if isinstance(end, Edge)]
    jumps = [each.value for each in boundaries.values()]
    boundaries |= zip(edges, run(partial(locate, variation, jumps), edges, _LOCATED, 1), strict=True)
    if progress is not None:
        progress(1.0)
    warn_once(variation.name, points)
    return SweepStudy(points, followed, domains, critical, boundaries)


def _each(task: Callable[[Job], Done], jobs: Sequence[Job]) -> list[Done]:
    return list(map(task, jobs))


def _every_level(points: Sequence[SweepPoint]) -> tuple[Ints, Ints]:
    """The n and ℓ that either ladder has at any value, ordered by ℓ and then by n."""
    labels = [np.array([each.levels.ell, each.levels.n]) for each in points if each.levels is not None]
    ell, n = np.unique(np.hstack([np.empty((2, 0), np.int64), *labels]), axis=1)
    return n, ell


def warn_once(name: str, points: Sequence[SweepPoint]) -> None:
    """Warnings that differ only in their numbers are one warning, which is given as it reads at its first value."""
    kinds: dict[tuple[type[Warning], str], dict[float, str]] = defaultdict(dict)
    for point in points:
        for kind, text in point.warnings:
            kinds[kind, re.sub(r"[-+]?[0-9][-+0-9.,e ]*", "", text)].setdefault(point.value, text)
    for (kind, _), texts in kinds.items():
        (value, text), *others = texts.items()
        if len(texts) < len(points) or len({*texts.values()}) > 1:
            likewise = f", and likewise at {counted(len(others), 'other value')}" if others else ""
            text = f"at {name} = {value:.10g}{likewise}: {text}"
        issue(kind(text), stacklevel=5)  # past `study`, the command and its wrapper
