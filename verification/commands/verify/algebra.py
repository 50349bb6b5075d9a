"""Is the algebra right: does the formula solve the equation that it is said to solve?"""

from dataclasses import dataclass, replace

import numpy as np

import numerical
from analytic import Approximation, Formula, StandIns
from analytic.toolkit import Printed
from numerical.constants import KINETIC
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, Ints
from verification.molecules.problem import Equation, Problem
from verification.spectra.closed_forms import applicable
from verification.spectra.comparison import Comparison
from verification.spectra.lookup import energies, pick, spread
from verification.spectra.represented import Solved, solve_represented
from verification.spectra.solving import solve
from verification.spectra.spectrum import Choice, Spectrum

#: A formula is right if it is within this part of the span of the levels, plus three of the solver's errors. That
#: is far above rounding, and a thousand times below what an older value of ħ²/2μ does.
RIGHT = 1e-9
#: The ℓ at which a built-in formula is tested. A typed one is tested at every ℓ.
_SAMPLE = 8
#: A wavefunction has fallen to exp(−20) of its size where the WKB action is this.
_ACTION = 20.0


@dataclass(frozen=True)
class Failure:
    """A level at which the formula is wrong."""

    n: int
    ell: int
    #: The formula's energy, which is NaN where it is not real, and the solver's.
    formula: float
    solved: float


@dataclass(frozen=True)
class Algebra:
    """The formula against the solver, on the levels that its own potential binds. Energies are in eV."""

    #: None where it cannot be tested.
    passed: bool | None
    #: Why not; or which stand-in was found to fit, where none was given.
    note: str = ""
    levels: int = 0
    #: The largest difference that the wall at r = 0 does not explain, and the largest that it does.
    largest: float = 0.0
    wall: float = 0.0
    first_failure: Failure | None = None
    #: The formula's lowest level, by ℓ and then by n, that its own potential does not bind.
    phantom: tuple[int, int] | None = None


def check_algebra(problem: Problem, form: Approximation, levels: Comparison) -> Algebra:
    """Solve the equation that `form` stands for, one ℓ at a time, up to the first level that fails."""
    if isinstance(form, Solved):
        return Algebra(None, "there is no formula to test; give the paper's energy as --E")
    if isinstance(form, Printed) and not (problem.paper.centrifugal or problem.paper.approximation):
        return _without_stand_in(problem, form, levels)
    return _test(problem, form, levels)


def _without_stand_in(problem: Problem, form: Printed, levels: Comparison) -> Algebra:
    """Where the user did not say what stands for 1/r², try 1/r² itself, and then each usual stand-in."""
    if form.claim is None and not isinstance(form.formula, Formula):
        return Algebra(None, "what the function puts in place of 1/r² was not given (centrifugal=)")
    plain = _test(problem, replace(form, claim=form.claim or StandIns(None, None)), levels)
    if (failure := plain.first_failure) is None:
        return plain
    for usual in applicable(problem).values() if form.claim is None else ():
        if (claim := usual.stand_ins()) and (tried := _test(problem, replace(form, claim=claim), levels)).passed:
            return replace(tried, note=f"it is the {usual.title} closed form")
    if form.shifted(failure.ell) == 0:  # no stand-in could matter there
        return plain
    right_without_rotation = "is right at ℓ = 0, but " if failure.ell else ""
    return Algebra(
        None,
        f"the formula {right_without_rotation}does not solve the equation with the true 1/r² at "
        f"n = {failure.n}, ℓ = {failure.ell}. If the paper calls it exact, it is wrong. Otherwise give what the paper "
        "puts in place of 1/r² as --centrifugal",
    )


def _test(problem: Problem, form: Approximation, levels: Comparison) -> Algebra:
    if form.stand_ins() is None:
        return Algebra(None, "the formula is not said to be the exact solution of any potential")
    ells = np.arange(levels.ell.max() + 1)
    if not isinstance(form, Printed):
        ells = spread(levels.ladder.ell if levels.closed_count else ells, _SAMPLE)
    try:
        with muted(AccuracyWarning):  # the solver's errors enter the test, and they are not the user's levels
            return _compare(problem, form, levels, ells)
    except numerical.SolverError as error:
        return Algebra(None, f"the solver refuses the formula's own potential, because {error}")


def wall_effect(problem: Problem, form: Approximation, levels: Comparison) -> Floats:
    """For each level, the closed form minus the solver on its own potential, in the unit of errors."""
    with muted(AccuracyWarning):
        solved = solve_represented(form, problem.system, _choice(problem, levels, np.unique(levels.ladder.ell)))
    return (levels.closed - energies(solved, levels.n, levels.ell)) / levels.fine_size


def _choice(problem: Problem, levels: Comparison, ells: Ints) -> Choice:
    return Choice(ell=ells.tolist(), tolerance_cm1=1e-7, max_energy=levels.reach(problem))


def _compare(problem: Problem, form: Approximation, levels: Comparison, ells: Ints) -> Algebra:
    span, choice, found = levels.span, _choice(problem, levels, ells), Algebra(True)
    for ell in ells.tolist():
        solved = solve_represented(form, problem.system, replace(choice, ell=ell))
        formula = form.evaluate(solved.n, ell)[0]
        gap = np.abs(formula - solved.energy)
        wrong = ~(gap <= RIGHT * span + 3 * solved.error)
        # Closed forms are solved on the whole line. That is no slip of the algebra if it gives the same levels.
        if wrong.any() and (free := _without_wall(form, ell, solved)) is not None:
            residue = np.abs(formula - pick(free.energy, free.n, solved.n))
            by_the_wall = wrong & (residue <= RIGHT * span + 3 * pick(free.error, free.n, solved.n))
            found = replace(found, wall=max(found.wall, gap[by_the_wall].max(initial=0.0)))
            gap, wrong = np.where(by_the_wall, residue, gap), wrong & ~by_the_wall
        beyond = (levels.ell == ell) & (levels.n >= len(solved.n)) & ~levels.lost
        phantom = found.phantom or ((len(solved.n), ell) if beyond.any() else None)
        found = replace(found, levels=found.levels + len(gap), phantom=phantom)
        if wrong.any():
            k = int(np.argmax(wrong))
            failure = Failure(int(solved.n[k]), ell, float(formula[k]), float(solved.energy[k]))
            return replace(found, passed=False, first_failure=failure)
        found = replace(found, largest=max(found.largest, gap.max(initial=0.0)))
    return found if found.levels else Algebra(None, "the formula's own potential binds no level", phantom=found.phantom)


def _without_wall(form: Approximation, ell: int, solved: Spectrum) -> Spectrum | None:
    """The levels of the formula's potential where r may be negative; None where it has a pole at r = 0."""
    depths = np.concatenate([[0], np.geomspace(1e-3, 100, 2000)])
    excess = form.represented(-depths, ell) - solved.energy.max()
    if not np.isfinite(excess[0]):
        return None
    action = np.cumsum(np.sqrt(np.fmax(excess[1:], 0) * form.mu / KINETIC) * np.diff(depths))
    shift = depths[1:][min(int(np.searchsorted(action, _ACTION)), len(action) - 1)]
    choice = Choice(n=solved.n.tolist(), ell=0, tolerance_cm1=1e-7, threads=1)
    try:
        return solve(Equation(lambda r: form.represented(r - shift, ell), form.mu), choice)
    except numerical.SolverError:
        return None
