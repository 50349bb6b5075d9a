"""Fit a potential that the user has posed in full, such as a typed one. It need not be a molecule's."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from analytic import Formula
from analytic.toolkit import TypedPotential
from verification.fitting.constants import rough_constants
from verification.fitting.data import CurveData, Data, MeasuredLevels, expecting_resonances, with_well
from verification.fitting.family import Numbers, Parameter, PotentialFamily
from verification.fitting.outcome import FitOutcome, concluded, converged, failure, is_lost, require_enough
from verification.fitting.regression import FAILURES, Fit, begin, refine
from verification.fitting.screening import has_resonances, with_data, without_outliers
from verification.molecules.building import with_parameters
from verification.molecules.problem import Problem

#: What a formula may use, but a fit does not change.
_NO_PARAMETERS = ("mu", "mass", "dimension")
#: A start that was typed may be far off, and gets this many steps.
_STEPS = 100


def posed_values(problem: Problem) -> dict[str, float]:
    """The parameters of a problem's potential and of its typed formulas, without those that follow from others."""
    well, specification = problem.well, problem.specification
    typed = [well.expression] if isinstance(well, TypedPotential) else []
    values = {} if typed else dict(well.parameters)
    settable = {*specification.stated_parameters, *specification.given, "De", "re", "alpha"} - {*_NO_PARAMETERS}
    for formula in (*typed, *(each for each in vars(problem.form_spec).values() if isinstance(each, Formula))):
        values |= {name: value for name, value in formula.constants.items() if name in settable - formula.parts.keys()}
    return {name: value for name, value in values.items() if not _follows(name, problem)}


def _follows(name: str, problem: Problem) -> bool:
    """True if a parameter is a formula in others, such as "2*De". "1/3" is only a number."""
    if not isinstance(problem.values.get(name), str):
        return False
    return bool(Formula(name, (), problem.values, problem.mu).names & problem.values.keys() - {name})


def _family(problem: Problem, held: Collection[str]) -> PotentialFamily:
    """The potentials to fit, starting from the problem as it stands. Others are built from its specification."""
    values, positive = posed_values(problem), (*problem.well.positive, "De", "re")
    # A start that was typed may be a rough guess, so its pull is weaker still.
    free = [
        Parameter(name, value, None if name in positive and value > 0 else abs(value) or 1.0, leeway=10.0)
        for name, value in values.items()
        if name not in held
    ]
    fixed = {name: value for name, value in values.items() if name in held}
    return PotentialFamily(partial(_built, problem), tuple(free), fixed)


def _built(problem: Problem, values: Numbers) -> Problem:
    varied = with_parameters(problem, values)
    return with_well(varied, varied.well)


def fit_typed(name: str, problem: Problem, held: Collection[str], data: Data) -> FitOutcome:
    """Fit the problem's own potential. No EMO need come near such data, so it alone judges misassigned levels."""
    family = _family(problem, held)
    require_enough(family, data)
    fit = without_outliers(_nearer(begin(family, expecting_resonances(data))), _STEPS)
    if isinstance(data, MeasuredLevels) and not data.closed and has_resonances(fit):
        fit = without_outliers(with_data(fit, replace(data, quasibound=True), np.ones(len(data.n), bool)), _STEPS)
    if is_lost(fit):
        raise failure(fit)
    return concluded(name, converged(fit), begin(family, fit.trial.data, kept=fit.kept))


def _nearer(start: Fit) -> Fit:
    """Improve the start by first fitting a Morse curve that resembles the levels.

    From a poor start the levels may have a false optimum. Such a curve seldom has.
    """
    family, data, problem = start.trial.family, start.trial.data, start.trial.problem
    with suppress(*FAILURES):
        if isinstance(data, MeasuredLevels) and problem.minimum is not None:
            rough = rough_constants(data, problem.mu, {})
            root = np.linspace(-0.95, 0.95) * np.sqrt(min(np.ptp(data.value) / rough.De, 1))  # ±√(V/De)
            r = rough.re - np.log1p(-root) / rough.alpha(problem.mu)
            guided = refine(begin(family, CurveData(r[r > 0], rough.De * root[r > 0] ** 2)), steps=_STEPS)
            return min(start, begin(family, data, guided.trial.values), key=lambda each: each.rms)
    return start
