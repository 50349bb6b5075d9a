"""How far the points of a potential determine the partition sum, and at which temperatures."""

import functools

import numpy as np

from numerical.diagnostics import spelled
from numerical.types import Floats, Ints
from verification.errors import caution, note
from verification.molecules.potentials import CurveUncertainty
from verification.molecules.problem import Problem
from verification.spectra.solving import solve_quietly
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.domain import ROUND_TEMPERATURES
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import SpinIsomer

#: The points support a temperature at which they leave q and Cp uncertain by no more than this part.
SUPPORTED = 1e-3


def sum_errors_from_curve(problem: Problem, parts: tuple[SpinIsomer, ...], T: Floats) -> Floats | None:
    """The relative errors of q and of Cp that the points leave, a row each. None where V is known exactly."""
    if problem.potential.uncertainty is None:
        return None
    every = np.append(T, ROUND_TEMPERATURES)
    ours, *others = (
        evaluate(CoupledSum(ell, energy, parts, dimension=problem.dimension), every, None)
        for ell, energy in _ladders(problem, problem.potential.uncertainty)
    )
    errors = np.asarray(sum(np.abs([other.q / ours.q - 1, other.Cp / ours.Cp - 1]) for other in others))
    # A change can pass through zero by accident, so each temperature takes the largest change at or below it.
    order = np.argsort(every)
    errors[:, order] = np.maximum.accumulate(errors[:, order], axis=1)
    return errors[:, : len(T)]


def warn_of_unsupported(problem: Problem, parts: tuple[SpinIsomer, ...], T: Floats) -> None:
    """Name the first of the temperatures that the potential's points, if it has any, do not support."""
    errors = sum_errors_from_curve(problem, parts, np.append(T, ROUND_TEMPERATURES))
    if errors is None:
        return
    asked, scanned = np.split(errors.max(axis=0), [len(T)])
    highest = max([*ROUND_TEMPERATURES[scanned <= SUPPORTED], *T[asked <= SUPPORTED]], default=0)
    reach = f"q and Cp to {100 * SUPPORTED:g} % {f'up to {highest:g} K' if highest else 'at no temperature'}"
    if asked.max() > SUPPORTED:
        first = np.argmin(np.where(asked > SUPPORTED, T, np.inf))
        limit = "" if problem.potential.limit_known else f", or {spelled('asymptote')}"
        caution(
            f"from {T[first]:g} K the sums lean on what the points leave open: q is uncertain there by "
            f"{100 * errors[0, first]:.2g} % and Cp by {100 * errors[1, first]:.2g} %. The points fix {reach}; "
            f"give more points{limit}"
        )
    elif problem.potential.top(summed=False) < problem.limit:
        note(f"the points fix {reach}")


@functools.lru_cache(maxsize=1)  # the warning and the table both need them
def _ladders(problem: Problem, uncertainty: CurveUncertainty) -> list[tuple[Ints, Floats]]:
    """ℓ and E of the potential's levels, and of the potential with each side lowered in turn."""
    (inner, outer), top = uncertainty.sides, problem.potential.top(summed=True)
    outer_top = min(top, outer.limit if top == problem.limit else outer.ceiling)
    equations = map(problem.equation_with, (problem.potential.function, inner, outer), (top, top, outer_top))
    solved = (solve_quietly(each, LevelRequest(tolerance_cm1=1e-3)) for each in equations)
    ladders = [(levels.ell, levels.energy) for levels in solved]
    if top < problem.limit:  # the levels above the top are missing: the last fifth below it shows what such levels add
        ell, energy = ladders[0]
        kept = energy <= max(0.8 * top, energy.min())
        ladders.append((ell[kept], energy[kept]))
    return ladders
