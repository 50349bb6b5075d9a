"""Why the closed form errs: the share of each thing that it replaces, and the leading terms."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

import numerical
from analytic import Approximation, StandIns
from analytic.toolkit import minimum_of
from numerical.constants import EV_PER_CM1, KINETIC
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning, SolverError
from numerical.types import Floats, Ints, RadialFunction
from verification.accuracy.level_errors import LevelComparison
from verification.errors import InputError
from verification.molecules.problem import Problem
from verification.spectra.lookup import energies
from verification.spectra.solving import solve_quietly
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.spectra.stand_in_levels import TOLERANCE_CM1, solve_represented
from verification.spectra.stand_ins import inverse_square


@dataclass(frozen=True)
class DunhamConstants:
    """Dunham's leading constants in cm⁻¹."""

    omega: float
    omega_chi: float
    B: float
    alpha_e: float


@dataclass(frozen=True, eq=False)
class ErrorSplit:
    """The two parts of each level's error, which sum to it; NaN where a ladder lacks the level."""

    #: From what stands for V, and from what stands for 1/r².
    potential: Floats
    centrifugal: Floats


def split_error(problem: Problem, stand_ins: StandIns, levels: LevelComparison, ells: Ints | None = None) -> ErrorSplit:
    """Solve the equation that has the closed form's V but the true 1/r², at every ℓ or at some."""
    halfway = levels.exact
    if stand_ins.potential is not None:
        choice = LevelRequest(
            n=range(levels.ladder.n.max() + 1), ell=levels.chosen_ell if ells is None else ells.tolist()
        )
        if problem.max_energy is not None:
            choice = replace(choice, max_energy=levels.reach(problem))
        found = _solve_halfway(problem, stand_ins.potential, choice)
        halfway = energies(found, levels.n, levels.ell)
    halfway = np.where(levels.shared, halfway, np.nan)
    return ErrorSplit((halfway - levels.exact) / levels.fine_size, (levels.closed - halfway) / levels.fine_size)


def _solve_halfway(problem: Problem, potential: RadialFunction, choice: LevelRequest) -> Spectrum:
    """Solve the closed form's V with the true 1/r².

    Where this well is the shallower, some of the closed form's levels lie behind its centrifugal barrier.
    """
    equation = problem.equation_with(potential)
    if far_value(potential) < problem.limit + 0.05 * (problem.well.depth or 0):
        with suppress(InputError, SolverError):  # it has no resonances that can be found
            return solve_quietly(equation, replace(choice, quasibound=True))
    return solve_quietly(equation, choice)


def far_value(potential: RadialFunction) -> float:
    """Where a stand-in for V levels off. They all do so exponentially, or as V itself."""
    with np.errstate(all="ignore"):
        return float(potential(np.array([1e9]))[0])


def leading_constants(problem: Problem, stand_ins: StandIns) -> tuple[DunhamConstants, DunhamConstants] | None:
    """Dunham's constants, exact and of the closed form; None unless both are a molecule's, with a minimum."""
    exact = problem.well
    minimum = minimum_of(stand_ins.potential) if stand_ins.potential else exact.minimum
    if not problem.is_gas or minimum is None or exact.minimum is None:
        return None

    return (
        dunham(exact, inverse_square, exact.minimum.r, problem.mu),
        dunham(stand_ins.potential or exact, stand_ins.inverse_square or inverse_square, minimum.r, problem.mu),
    )


def dunham(potential: RadialFunction, centrifugal: RadialFunction, re: float, mu: float) -> DunhamConstants:
    """Dunham's constants from V = a₀ξ²(1 + a₁ξ + a₂ξ²) and re²/r² = f₀ + f₁ξ + f₂ξ², with ξ = r/re − 1."""

    def taylor(function: RadialFunction) -> Floats:
        fit = Chebyshev.interpolate(lambda xi: function(re * (1 + xi)), 16, domain=[-0.15, 0.15])
        return np.append(fit.convert(kind=Polynomial).coef, np.zeros(5))

    v, f = taylor(potential) / EV_PER_CM1, taylor(centrifugal) * re**2
    a1, a2 = v[3] / v[2], v[4] / v[2]
    B = KINETIC / (mu * re**2) / EV_PER_CM1
    omega = 2 * math.sqrt(v[2] * B)
    return DunhamConstants(
        omega,
        float(-1.5 * B * (a2 - 1.25 * a1**2)),
        float(B * f[0]),
        float(-2 * B**2 / omega * (f[2] - 1.5 * a1 * f[1])),
    )


def wall_effect(problem: Problem, form: Approximation, levels: LevelComparison) -> Floats:
    """For each level, the closed form minus the solver on its own potential, in the unit of errors."""
    with muted(AccuracyWarning):
        solved = own_levels(problem, form, levels, np.unique(levels.ladder.ell).tolist())
    return (levels.closed - energies(solved, levels.n, levels.ell)) / levels.fine_size


def own_levels(problem: Problem, form: Approximation, levels: LevelComparison, ells: list[int]) -> Spectrum:
    """Solve the formula's own potential. Levels that may be endless end well past the exact ladder's n."""
    choice = LevelRequest(n=levels.chosen_n, ell=ells, tolerance_cm1=TOLERANCE_CM1, max_energy=levels.reach(problem))
    n = range(2 * levels.n[~levels.spurious].max() + 10) if levels.chosen_n is None else levels.chosen_n
    with suppress(numerical.SolverError):
        return solve_represented(form, problem.system, replace(choice, n=n) if problem.is_cut else choice)
    return solve_represented(form, problem.system, replace(choice, n=n, max_energy=None))
