"""The standard errors of a fit's parameters, and which of them the data do not determine."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analytic.toolkit import FittedWell
from numerical.types import Floats
from verification.fitting.data import MeasuredLevels
from verification.fitting.family import Numbers
from verification.fitting.presets import RECAST
from verification.fitting.regression import Fit, chi_squared, whitening, without_zero
from verification.molecules.problem import Problem

#: The well's true depth and the place of its minimum, whatever its parameters are called.
DEPTH, DISTANCE = "the depth", "the distance"
USUAL_NAMES = {DEPTH: "De", DISTANCE: "re"}
#: A quantity with a standard error above this part of its size is not determined. Any spectrum with rotation
#: in it gives the distance far better, so that is held to more.
_LOOSE, _LOOSE_DISTANCE = 0.1, 0.02
#: Data that end below this part of the depth do not determine it, however small its formal error is.
_LOW = 2 / 3
#: Columns of slopes that agree to this part are the same but for the noise of differences.
_DEGENERATE = 1e-5
#: A step of a coordinate, for the slope of a quantity. A minimum is found to 1e-11.
_STEP = 1e-5


@dataclass(frozen=True)
class FittedValue:
    """A fitted quantity."""

    value: float
    #: 0 for one that is held, and infinite for one that has no effect on the data.
    error: float
    #: Why the data do not determine it; empty if they do.
    doubt: str = ""


def _quantities(problem: Problem, values: Numbers) -> dict[str, float]:
    """The potential's own parameters, its depth and its distance."""
    well, minimum = problem.well, problem.minimum
    if type(well) in RECAST and "x" in values:
        return {**well.parameters, DEPTH: values["De"], DISTANCE: values["re"]}
    found = dict(values)
    if minimum is not None:
        found[DISTANCE] = minimum.r
        if minimum.energy < problem.limit < math.inf:
            found[DEPTH] = problem.limit - minimum.energy
    return found


def estimates(fit: Fit, spreads: Numbers) -> dict[str, FittedValue]:
    """Of every parameter, and of the depth and the distance. `spreads` add to the errors in quadrature.

    The errors are those of the linearised fit. They follow the scatter, but are never less than the uncertainties give.
    """
    trial = fit.trial
    here = _quantities(trial.problem, trial.values)
    design = without_zero(fit.with_zero(trial.slopes) * fit.weight[:, None], len(trial.family.free))
    count, steps = len(trial.family.free), zip(trial.family.free, trial.x, trial.neighbours(_STEP), strict=True)
    slopes = {name: np.zeros(count) for name in here}
    for k, (parameter, x, (problem, step)) in enumerate(steps):
        there = _quantities(problem, {**trial.values, parameter.name: parameter.value(x + step)})
        for name, value in here.items():
            slopes[name][k] = (there.get(name, value) - value) / step
    root = whitening(design) * math.sqrt(max(chi_squared(fit) / fit.freedom, 1))
    blind = _blind_directions(fit, design)
    found = {}
    for name, value in here.items():
        error = math.hypot(float(np.linalg.norm(slopes[name] @ root)), spreads.get(USUAL_NAMES.get(name, name), 0.0))
        if np.any(np.abs(blind @ slopes[name]) > _LOOSE * np.linalg.norm(slopes[name])):
            found[name] = FittedValue(value, math.inf, "other values would give the same data")
        else:
            found[name] = FittedValue(
                value, error, "the standard error is too large" if _is_loose(fit, name, value, error) else ""
            )
    return _with_what_labels_show(fit, found)


def _blind_directions(fit: Fit, design: Floats) -> Floats:
    """A row for each move of the coordinates that changes no datum. A polynomial's columns are alike by nature."""
    if isinstance(fit.trial.problem.well, FittedWell) or not design.size:
        return np.empty((0, design.shape[1]))
    norms = np.linalg.norm(design, axis=0)
    norms[norms <= _DEGENERATE**2 * norms.max()] = np.inf
    _, singular, directions = np.linalg.svd(design / norms, full_matrices=False)
    moves = directions[singular < _DEGENERATE] / np.where(np.isinf(norms), norms.min(), norms)
    return np.asarray(moves / np.linalg.norm(moves, axis=1, keepdims=True))


def _is_loose(fit: Fit, name: str, value: float, error: float) -> bool:
    """A parameter that may well be 0 is measured against its usual size too."""
    size = next((each.size for each in fit.trial.family.free if each.name == name), None)
    if size is None:
        return error > (_LOOSE_DISTANCE if name in ("re", DISTANCE) else _LOOSE) * abs(value)
    return error > max(abs(value), _LOOSE * size)


def reach(fit: Fit, depth: float) -> float:
    """The part of the depth that lies below the highest datum."""
    trial = fit.trial
    assert trial.problem.minimum is not None
    bottom = trial.problem.minimum.energy - trial.data.origin(trial.problem)
    return float(trial.data.value[fit.kept].max() - fit.zero - bottom) / depth


def _with_what_labels_show(fit: Fit, found: dict[str, FittedValue]) -> dict[str, FittedValue]:
    """A formula may seem to fix what the data cannot show. That rests on its form alone."""
    data, well, doubts = fit.trial.data, fit.trial.problem.well, {}
    if DEPTH in found and data.zero != "dissociation" and (part := reach(fit, found[DEPTH].value)) < _LOW:
        doubts[DEPTH] = f"they reach only {100 * part:.0f} % of the way to dissociation, so it rests on the form of V"
    if isinstance(data, MeasuredLevels) and np.ptp(data.n[fit.kept]) == 0:
        doubts |= dict.fromkeys([DEPTH, well.stiffness_parameter or DEPTH], "they all have the same n, and show no ωe")
    if isinstance(data, MeasuredLevels) and np.ptp(data.ell[fit.kept]) == 0:
        doubts[DISTANCE] = "they all have the same ℓ"
    for quantity, name in USUAL_NAMES.items():
        if quantity in doubts and name in found:
            doubts[name] = doubts[quantity]
    # What the user holds is not in question. What is held for want of data is.
    asked = {name for name in doubts if name in found and (found[name].error or name in (DISTANCE, "re"))}
    return found | {name: replace(found[name], doubt=doubts[name]) for name in asked}
