"""The check of a paper's algebra: whether its formula solves the equation that it is said to solve."""

from dataclasses import dataclass, replace

import numpy as np

import numerical
from analytic import Approximation, Formula, StandIns
from analytic.toolkit import DOUBLE, PrintedEnergy
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Bools, Floats, Ints
from verification.accuracy.causes import own_levels
from verification.accuracy.level_errors import LevelComparison
from verification.molecules.problem import Problem
from verification.spectra.lookup import pick, spread
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import TOLERANCE_CM1, SolvedStandIns, agrees, solve_represented, without_wall

#: The ℓ at which a built-in formula is tested. A typed one is tested at every ℓ.
_SAMPLE = 8
#: The wall at r = 0 is a small effect up to this part of the spacing of the levels. A wall through the middle of a
#: well moves them by a whole spacing or more, and one that a wavefunction barely reaches by next to nothing.
_WALL = 0.05
#: Errors that differ by less than this part are one constant.
_SAME = 1e-6
#: A miss below this part of the spacing of the levels may be the remainder of a series.
_TINY = 0.01


@dataclass(frozen=True)
class WrongLevel:
    """A level at which the formula is wrong."""

    n: int
    ell: int
    #: The formula's energy, which is NaN where it is not real, and the solver's.
    formula: float
    solved: float
    #: True if it is a level of the whole line, too far from that of r > 0 for the wall to be a small effect.
    whole_line: bool = False
    #: True if every level at this ℓ, of three or more, is off by the same amount.
    constant: bool = False
    #: True if the miss is so small that the formula may be a series.
    is_tiny: bool = False


@dataclass(frozen=True)
class WrongTerm:
    """A level at which the first wrong term of a series shows, with its printed coefficient and the right one."""

    n: int
    ell: int
    printed: float
    right: float


@dataclass(frozen=True)
class AlgebraVerdict:
    """The formula against the solver, on the levels that its own potential binds. Energies are in eV."""

    #: None where it cannot be tested.
    passed: bool | None
    #: Why not; or which stand-in was found to fit, where none was given.
    note: str = ""
    levels: int = 0
    #: The largest difference that the wall at r = 0 does not explain, and the largest that it does.
    largest: float = 0.0
    wall: float = 0.0
    first_failure: WrongLevel | None = None
    #: The formula's lowest level, by ℓ and then by n, that its own potential does not bind.
    phantom: tuple[int, int] | None = None
    #: For a series: its parameter, the last power that is right, and the next one if that is wrong.
    series: str = ""
    order: int | None = None
    wrong_term: WrongTerm | None = None


def check_algebra(problem: Problem, form: Approximation, levels: LevelComparison) -> AlgebraVerdict:
    """Solve the equation that `form` stands for, one ℓ at a time, up to the first level that fails."""
    if isinstance(form, SolvedStandIns):
        return AlgebraVerdict(None, "there is no formula to test; give the paper's energy as --E")
    claim = form.stand_ins()
    if not isinstance(form, PrintedEnergy) or problem.form_spec.approximation or (claim and claim.inverse_square):
        found = _test(problem, form, levels)
    else:
        found = _without_stand_in(problem, form, levels)
    return replace(found, note=problem.form_spec.convention.replaced) if found.passed else found


def _without_stand_in(problem: Problem, form: PrintedEnergy, levels: LevelComparison) -> AlgebraVerdict:
    """Where the user did not say what stands for 1/r², and no usual stand-in fits, try 1/r² itself."""
    if form.claim is None and not isinstance(form.formula, Formula):
        return AlgebraVerdict(None, "what the function puts in place of 1/r² was not given (centrifugal=)")
    plain = _test(problem, replace(form, claim=form.claim or StandIns(None, None)), levels)
    if (failure := plain.first_failure) is None or form.shifted(failure.ell) == 0:  # no stand-in could matter there
        return plain
    is_at_rest = problem.dimension == 3 and levels.ell[0] == 0
    if not may_hide_stand_in(problem, form) or not (is_at_rest or _holds_at_rest(problem, form, levels)):
        return plain
    right_without_rotation = "is right at ℓ = 0, but " if is_at_rest else ""
    return AlgebraVerdict(
        None,
        f"the formula {right_without_rotation}does not solve the equation with the true 1/r² at "
        f"n = {failure.n}, ℓ = {failure.ell}. If the paper calls it exact, it is wrong. Otherwise give what the paper "
        f"puts in place of 1/r² as --centrifugal{', or for a series --series-in' if failure.is_tiny else ''}",
    )


def own_equation(problem: Problem, form: Approximation, claim: StandIns | None = None) -> Approximation:
    """The equation with the form's stand-ins, or with those of `claim`. Where none are known it is the true one."""
    claim = claim or form.stand_ins() or StandIns(None, None)
    return SolvedStandIns(problem.well, form.mu, claim, problem.system, dimension=problem.dimension)


def may_hide_stand_in(problem: Problem, form: Approximation) -> bool:
    """True if no stand-in for 1/r² is known, and one is needed: V is not Kratzer's, Coulomb's or an oscillator's."""
    if (claim := form.stand_ins()) and claim.inverse_square:
        return False
    r = np.geomspace(0.1, 10, 9)
    with np.errstate(all="ignore"):
        V = (claim.potential if claim and claim.potential else problem.well)(r)
    if not np.isfinite(V).all():
        return True
    bases = (r[:, None] ** np.array([-2, 0, power]) for power in (-1, 2))
    return not any(np.allclose(each @ np.linalg.lstsq(each, V)[0], V, 0, 1e-10 * np.abs(V).max()) for each in bases)


def _holds_at_rest(problem: Problem, form: PrintedEnergy, levels: LevelComparison) -> bool:
    """True unless the formula fails where ℓ + (D − 3)/2 is zero, at which every stand-in gives the same levels."""
    if not isinstance(form.formula, Formula) or form.first_n(1) != form.first_n(0):
        return True
    if form.has_dimension and problem.dimension > 3 and "abs(" in str(form.formula):  # that ℓ would be negative
        return True
    equation = replace(own_equation(problem, form), dimension=3)
    try:
        with muted(AccuracyWarning):
            solved = solve_represented(
                equation, problem.system, LevelRequest(n=range(3), ell=0, tolerance_cm1=TOLERANCE_CM1)
            )
            free = without_wall(equation, 0, solved.n, solved.energy)
    except numerical.SolverError:
        return True
    with np.errstate(all="ignore"):
        formula = form.level(solved.n.astype(np.float64), np.zeros(len(solved)), DOUBLE)[0]
    rivals = [each for each in (solved, free) if each is not None and len(each) == len(solved)]
    return any(agrees(formula - each.energy, levels.span, each.error).all() for each in rivals)


def _test(problem: Problem, form: Approximation, levels: LevelComparison) -> AlgebraVerdict:
    if form.stand_ins() is None:
        return AlgebraVerdict(None, "the formula is not said to be the exact solution of any potential")
    ells = np.arange(levels.ell.max() + 1) if levels.chosen_ell is None else np.unique(levels.ell)
    if not isinstance(form, PrintedEnergy):
        ells = spread(levels.ladder.ell if levels.closed_count else ells, _SAMPLE)
    try:
        with muted(AccuracyWarning):  # the solver's errors enter the test, and they are not the user's levels
            return _compare(problem, form, levels, ells)
    except numerical.SolverError as error:
        return AlgebraVerdict(None, f"the solver refuses the formula's own potential, because {error}")


def _compare(problem: Problem, form: Approximation, levels: LevelComparison, ells: Ints) -> AlgebraVerdict:
    span, found, last_exact = levels.span, AlgebraVerdict(True), levels.ell[~levels.spurious].max()
    for ell in ells.tolist():
        solved = own_levels(problem, form, levels, [ell])
        formula = form.evaluate(solved.n, ell)[0]
        gap = np.abs(formula - solved.energy)
        wrong, whole_line = ~agrees(gap, span, solved.error), np.zeros(len(gap), bool)
        # Closed forms are solved on the whole line. That is no slip of the algebra if it gives nearly the same levels.
        if wrong.any() and (free := without_wall(form, ell, solved.n, solved.energy)) is not None:
            residue = np.abs(formula - pick(free.energy, free.n, solved.n))
            whole_line = wrong & agrees(residue, span, pick(free.error, free.n, solved.n))
            by_the_wall = whole_line & _is_small(gap, form, solved.n, ell)
            found = replace(found, wall=max(found.wall, gap[by_the_wall].max(initial=0.0)))
            gap, wrong = np.where(by_the_wall, residue, gap), wrong & ~by_the_wall
        beyond = levels.n[(levels.ell == ell) & (levels.n > solved.n.max(initial=-1)) & ~levels.lost]
        phantom = found.phantom or ((int(beyond[0]), ell) if len(beyond) else None)
        found = replace(found, levels=found.levels + len(gap), phantom=phantom)
        if wrong.any():
            k, offset = int(np.argmax(wrong)), formula - solved.energy
            constant = len(offset) > 2 and bool(np.isfinite(offset).all() and np.ptp(offset) < _SAME * abs(offset[0]))
            values = float(formula[k]), float(solved.energy[k]), bool(whole_line[k]), constant
            is_tiny = not constant and is_small_beside_spacing(gap[k], solved.energy, k, _TINY)
            return replace(found, passed=False, first_failure=WrongLevel(int(solved.n[k]), ell, *values, is_tiny))
        found = replace(found, largest=max(found.largest, gap.max(initial=0.0)))
        if not len(gap) and ell > last_exact:
            break
    return (
        found
        if found.levels
        else AlgebraVerdict(None, "the formula's own potential binds no level", phantom=found.phantom)
    )


def is_small_beside_spacing(gap: float, energies: Floats, k: int, part: float = _WALL) -> bool:
    """True if `gap` is small beside the step to the k-th of some levels, or if it is alone beside its energy."""
    steps = np.abs(np.diff(energies) if len(energies) > 1 else energies)
    return bool(abs(gap) <= part * steps[max(k - 1, 0)])


def _is_small(gap: Floats, form: Approximation, n: Ints, ell: int) -> Bools:
    """True where `gap` is small beside the spacing below each level, or for the lowest the spacing above."""
    upper = np.maximum(n, 1)
    return gap <= _WALL * np.abs(form.evaluate(upper, ell)[0] - form.evaluate(upper - 1, ell)[0])
