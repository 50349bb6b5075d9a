"""Each method's observed order, against an arbitrary-precision value."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import numerical
from numerical import toolkit
from numerical.types import Floats
from verification.benchmarks.digits import against, chosen_levels
from verification.molecules.problem import Problem

STAGES = 3
#: An order is fitted to the finest grids whose error is still this many times the round-off floor.
CLEARANCE = 30.0
FITTED_GRIDS = 4


@dataclass(frozen=True, eq=False)
class RichardsonStage:
    """One method at one Richardson stage; stage 0 is the raw grid."""

    method: str
    stage: int
    expected_order: int
    #: None where too few grids lie above the floor.
    observed_order: float | None
    #: The grids' effective size, their total time, and the true error in cm⁻¹.
    points: Floats
    seconds: Floats
    error: Floats


@dataclass(frozen=True, eq=False)
class Convergence:
    """The study of one level."""

    n: int
    ell: int
    truth: Decimal
    runs: tuple[RichardsonStage, ...]
    #: By method, the error in cm⁻¹ below which refining no longer helps.
    floors: dict[str, float]


def study_convergence(problem: Problem, n: int | None, ell: int) -> Convergence:
    """Measure each method's order of convergence on one level, by default one halfway up the ladder."""
    problem.require_gas("convergence")
    levels, well, mu = chosen_levels(problem, n, ell), problem.well, problem.mu
    n, guess = int(levels.n[len(levels) // 2]), float(levels.energy[len(levels) // 2])
    truth = numerical.solve_precisely(well, mu, n, ell, guess=guess, digits=22).energy
    runs: list[RichardsonStage] = []
    floors = {}
    for method, series in (("numerov", toolkit.numerov_series), ("fd", toolkit.difference_series)):
        found, floors[method] = _stages(method, series(well, mu, problem.limit, n, ell), truth)
        runs += found
    return Convergence(n, ell, truth, tuple(runs), floors)


def _stages(method: str, series: "toolkit.GridSeries", truth: Decimal) -> tuple[list[RichardsonStage], float]:
    errors = [np.abs([against(e, truth).error_cm1 for e in series.extrapolated(stage)]) for stage in range(STAGES)]
    # A double cannot be nearer than this, except by luck.
    least = abs(against(float(np.nextafter(float(truth), np.inf)), Decimal(float(truth))).error_cm1) / 2
    floor = max(float(np.median(np.sort(errors[-1])[:5])), least)
    best_points, runs = series.effective_points(STAGES - 1)[np.argmax(errors[-1] <= floor)], []
    for stage, error in enumerate(errors):
        points = series.effective_points(stage)
        rounding = floor * np.maximum(points / best_points, 1) ** 2  # it may grow as 1/h² past the best grid
        falling = np.logical_and.accumulate(error > CLEARANCE * rounding)
        fitted = np.flatnonzero(falling)[-FITTED_GRIDS:]
        order = -float(np.polyfit(np.log(points[fitted]), np.log(error[fitted]), 1)[0]) if len(fitted) > 2 else None
        seconds = sliding_window_view(series.seconds, stage + 1).sum(axis=1)
        runs.append(
            RichardsonStage(
                method, stage, series.order + 2 * stage, order, points, seconds, np.maximum(error, least / 4)
            )
        )
    return runs, floor
