"""Each method's observed order, against an arbitrary-precision value."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from numerical import AccuracyWarning, toolkit
from numerical.diagnostics import audience, muted
from numerical.types import Floats
from verification.benchmarks.digits import chosen_levels, precise_solver, significant
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem
from verification.spectra.solving import as_three_dimensional
from verification.spectra.spectrum import LevelRequest

#: The Richardson stages of a method that is extrapolated, and the digits of the truth.
STAGES, DIGITS = 3, 22
#: An order is the median slope between the finest grids whose error is still this many times the round-off floor.
#: The last of them can hold more round-off than the floor suggests, which would bend a least-squares line.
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
    #: The grids' effective size, their total time, and the true error in the problem's unit of errors.
    points: Floats
    seconds: Floats
    error: Floats


@dataclass(frozen=True, eq=False)
class Convergence:
    """The study of one level."""

    n: int
    ell: int
    truth: Decimal
    system: UnitSystem
    runs: tuple[RichardsonStage, ...]
    #: By method, the error below which refining no longer helps.
    floors: dict[str, float]


def study_convergence(problem: Problem, n: int | None, ell: int) -> Convergence:
    """Measure each method's order of convergence on one level, by default one halfway up the ladder."""
    with muted(AccuracyWarning):  # the true errors are about to be measured
        levels, equation = chosen_levels(problem, n, ell), problem.equation()
    n, guess = int(levels.n[len(levels) // 2]), float(levels.energy[len(levels) // 2])
    runs: list[RichardsonStage] = []
    floors = {}
    with audience(units=problem.system.units):
        truth = precise_solver(problem, levels).level(n, ell, guess, DIGITS).energy
        posed, choice, zero = as_three_dimensional(equation, ell, LevelRequest())
        assert isinstance(choice.ell, int)
        methods: dict[str, tuple[Callable[..., toolkit.GridSeries], int]] = {
            "numerov": (toolkit.numerov_series, STAGES),
            "fd": (toolkit.difference_series, STAGES),
            "numerov_corrected": (partial(toolkit.numerov_series, corrected=True), 1),
        }
        for method, (measure, stages) in methods.items():
            series = measure(posed.potential, posed.mu, posed.threshold, n, choice.ell)
            found, floors[method] = _stages(method, series, stages, truth - Decimal(zero), problem.system.fine_size)
            runs += found
    return Convergence(n, ell, significant(truth, DIGITS), problem.system, tuple(runs), floors)


def _stages(
    method: str, series: "toolkit.GridSeries", stages: int, truth: Decimal, unit: float
) -> tuple[list[RichardsonStage], float]:
    errors = [np.abs([float(Decimal(e) - truth) / unit for e in series.extrapolated(stage)]) for stage in range(stages)]
    least = math.ulp(float(truth)) / 2 / unit  # a double cannot be nearer than this, except by luck
    floor = max(float(np.median(np.sort(errors[-1])[:5])), least)
    best_points, runs = series.effective_points(stages - 1)[np.argmax(errors[-1] <= floor)], []
    for stage, error in enumerate(errors):
        points = series.effective_points(stage)
        rounding = floor * np.maximum(points / best_points, 1) ** 2  # it may grow as 1/h² past the best grid
        falling = np.logical_and.accumulate(error > CLEARANCE * rounding)
        fitted = np.flatnonzero(falling)[-FITTED_GRIDS:]
        slopes = -np.diff(np.log(error[fitted])) / np.diff(np.log(points[fitted]))
        order = float(np.median(slopes)) if len(slopes) > 1 else None
        seconds = sliding_window_view(series.seconds, stage + 1).sum(axis=1)
        runs.append(
            RichardsonStage(
                method, stage, series.order + 2 * stage, order, points, seconds, np.maximum(error, least / 4)
            )
        )
    return runs, floor
