"""Levels to many digits, and how many of them each double-precision method has right."""

import decimal
import math
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

import numpy as np

from analytic import Approximation, ModelError
from analytic.toolkit import kinetic
from numerical import SolverError, toolkit
from numerical.constants import EV_PER_CM1, MAX_DIGITS
from numerical.diagnostics import audience, muted
from numerical.errors import AccuracyWarning
from numerical.types import Bools
from verification.benchmarks.enclosures import Enclosure, enclose
from verification.errors import InputError
from verification.molecules.description import formulas
from verification.molecules.problem import Problem
from verification.spectra.closed_forms import applicable, closed_form, warn_of_idle_stand_ins, warn_of_idle_terms
from verification.spectra.methods import DIFFERENCES, NUMEROV, find_levels
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.types import Progress

#: In cm⁻¹: the tightest tolerance that `solve` meets on wells of a few eV.
TIGHTEST = 1e-9
#: The solver's estimate is trusted only to this factor. Its calibration found none too small by more than ten.
DISTRUST = 1000
#: A closed form is evaluated with these further digits, because at the edge of binding its terms cancel.
CLOSED_FORM_GUARD = 40
#: A formula cuts an endless sum off at terms of 1e-36 of it, and may have thousands of those.
_OF_ENDLESS_SUMS = 30
_WIDE = decimal.Context(prec=MAX_DIGITS + 50)
_AT_THE_LIMIT = "this level lies at the dissociation limit, to within its error; choose a lower one"


@dataclass(frozen=True)
class DoubleError:
    """A double-precision energy against the precise one."""

    energy: float
    error_cm1: float
    #: −log₁₀ of the relative error, from 0 to 17.
    digits: float


@dataclass(frozen=True)
class PreciseRow:
    """One level. The closed form's values are None where it has no such level."""

    n: int
    ell: int
    exact: Decimal
    closed: Decimal | None
    #: By method: "numerov", "numerov_tightest", "fd", and "closed_form", the closed form against its own digits.
    doubles: dict[str, DoubleError | None]
    #: None unless a proof was asked for.
    enclosure: Enclosure | None = None


def precise_levels(
    problem: Problem,
    n: int | None,
    ell: int | None,
    digits: int,
    progress: Progress | None = None,
    *,
    prove: bool = False,
) -> list[PreciseRow]:
    """The level (n, ℓ), or a spread from the bottom to the threshold over whichever is None."""
    require_digits(problem, digits)
    with muted(AccuracyWarning):  # the true errors are about to be measured
        levels = find_levels(problem, NUMEROV, LevelRequest(n=n, ell=ell))
    form = form_of(problem)

    def report(done: int, share: float) -> None:
        if progress is not None:
            progress((done + share) / len(labels))

    with audience(units=problem.system.units):
        solver = precise_solver(problem, levels)
        bound = _bound(problem, solver, levels, (n or 0, ell or 0))
        rising = [*bound]
        chosen = {rising[round(share * (len(rising) - 1))] for share in (0, 0.05, 0.25, 0.5, 1)}
        chosen |= {min(bound, key=lambda each: (-each[0], each[1])), min(bound, key=lambda each: (-each[1], each[0]))}
        labels = [each for each in rising if each in chosen]
        return [
            _row(problem, solver, form, *label, digits, bound[label], prove, partial(report, k))
            for k, label in enumerate(labels)
        ]


def require_digits(problem: Problem, digits: int) -> None:
    """Refuse too many digits, and a potential that has none beyond a double's."""
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"{digits} digits is outside the limits; ask for 1 to {MAX_DIGITS}")
    if problem.potential.uncertainty is not None:
        raise InputError("a tabulated curve has no digits beyond its points'; give a preset or a typed potential")
    if digits > _OF_ENDLESS_SUMS and any("^{inf}" in each for each in formulas(problem)):
        raise InputError(f"an endless sum in a formula has {_OF_ENDLESS_SUMS} digits; ask for no more, or sum it")


def precise_solver(problem: Problem, levels: Spectrum) -> "toolkit.PreciseSolver":
    """The solver in many digits, for a problem whose levels in doubles are `levels`."""
    equation = toolkit.PreciseEquation(problem.well, partial(kinetic, problem.mu), problem.dimension)
    near = float(levels.energy.min()) if len(levels) else 0.0
    return toolkit.PreciseSolver(equation, None if math.isfinite(problem.limit) else near)


def is_clearly_bound(problem: Problem, levels: Spectrum) -> Bools:
    """True for each level that doubles leave no doubt of."""
    return problem.limit - levels.energy > DISTRUST * levels.error


def _bound(
    problem: Problem, solver: "toolkit.PreciseSolver", levels: Spectrum, lowest: tuple[int, int]
) -> dict[tuple[int, int], int]:
    """The labels of the bound levels by rising energy, with the digits that each loses for lying near the limit.

    Where doubles are in doubt, or find nothing, the levels are counted in many digits.
    """
    order = np.argsort(levels.energy, kind="stable")
    labels = zip(levels.n[order].tolist(), levels.ell[order].tolist(), strict=True)
    is_clear = dict(zip(labels, is_clearly_bound(problem, levels)[order].tolist(), strict=True))
    if not is_clear and math.isfinite(problem.limit) and not problem.is_cut:
        is_clear[lowest] = False
    counts = {ell: solver.count(ell) for ell in {ell for (_, ell), clear in is_clear.items() if not clear}}
    bound = {
        (n, ell): 0 if clear else counts[ell][1] for (n, ell), clear in is_clear.items() if clear or n < counts[ell][0]
    }
    if not bound:
        raise InputError(_AT_THE_LIMIT) if len(levels) else _no_such_level(problem)
    return bound


def _no_such_level(problem: Problem) -> InputError:
    return InputError(f"{problem.name} has no such bound level; `pekeris levels` lists those it has")


def chosen_levels(problem: Problem, n: int | None, ell: int | None) -> Spectrum:
    """The levels with this n and ℓ, of which there must be one or more. One that may not be bound is left out."""
    require_digits(problem, 1)
    levels = find_levels(problem, NUMEROV, LevelRequest(n=n, ell=ell))
    if not len(levels.n):
        raise _no_such_level(problem)
    clear = problem.limit - levels.energy > levels.error
    if not clear.any():
        raise InputError(_AT_THE_LIMIT)
    return Spectrum(levels.n[clear], levels.ell[clear], levels.energy[clear], levels.error[clear])


def form_of(problem: Problem) -> Approximation | None:
    """The molecule's closed form. A potential need not have one, unless the user chose it."""
    form = closed_form(problem) if applicable(problem) else None
    warn_of_idle_stand_ins(problem)
    warn_of_idle_terms(problem, form)
    return form


def against(energy: float, truth: Decimal) -> DoubleError:
    """A double's true error."""
    gap = _WIDE.subtract(Decimal(energy), truth)
    return DoubleError(energy, float(gap) / EV_PER_CM1, correct_digits(gap, truth))


def correct_digits(error: Decimal, truth: Decimal) -> float:
    """−log₁₀ of a double's relative error, from 0 to 17. Either number may be mpmath's too."""
    share = float(abs(error / truth)) if truth else float(bool(error))
    return abs(math.log10(min(max(share, 1e-17), 1)))


def significant(value: Decimal, digits: int) -> Decimal:
    """Rounded to so many digits, with the zeros at its end."""
    return Decimal(f"{value:.{digits - 1}e}") if value else Decimal(0)


def _row(
    problem: Problem,
    solver: "toolkit.PreciseSolver",
    form: Approximation | None,
    n: int,
    ell: int,
    digits: int,
    lost: int,
    prove: bool,
    progress: Progress,
) -> PreciseRow:
    found, working, part = _in_doubles(problem, n, ell), max(digits, 20), 0.5 if prove else 1.0
    guess = found["numerov_tightest"] if found["numerov_tightest"] is not None else found["numerov"]
    level = solver.level(n, ell, guess, working, lost=lost, progress=lambda done: progress(part * done))
    doubles = {name: None if each is None else against(each, level.energy) for name, each in found.items()}
    closed, doubles["closed_form"] = None, None
    if form is not None and form.exists(n, ell):
        with suppress(ModelError):  # the solver's levels of a stand-in, or a Python function, have no further digits
            longer = form.precise_energy(n, ell, min(working + CLOSED_FORM_GUARD, MAX_DIGITS))
            closed, doubles["closed_form"] = significant(longer, digits), against(float(form.energy(n, ell)), longer)
    enclosure = enclose(solver, n, ell, level, digits, lambda done: progress((1 + done) / 2)) if prove else None
    return PreciseRow(n, ell, significant(level.energy, digits), closed, doubles, enclosure)


def _in_doubles(problem: Problem, n: int, ell: int) -> dict[str, float | None]:
    """The level by each method; None where that does not find it."""
    level = LevelRequest(n=n, ell=ell)
    tightest = replace(level, tolerance_cm1=TIGHTEST * EV_PER_CM1 / problem.system.fine_size)
    ways = {"numerov": (NUMEROV, level), "numerov_tightest": (NUMEROV, tightest), "fd": (DIFFERENCES, level)}
    found: dict[str, float | None] = dict.fromkeys(ways)
    for name, way in ways.items():
        with muted(AccuracyWarning), suppress(SolverError):
            found[name] = next(iter(find_levels(problem, *way).energy.tolist()), None)
    return found
