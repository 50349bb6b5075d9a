"""Levels to many digits, and how many of them each double-precision method has right."""

import decimal
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

import numpy as np

import numerical
from analytic import Approximation, ModelError
from analytic.toolkit import Context, Number, kinetic, precise_context
from numerical.constants import EV_PER_CM1, MAX_DIGITS
from numerical.diagnostics import audience, muted
from numerical.errors import AccuracyWarning
from verification.errors import InputError
from verification.molecules.problem import Problem
from verification.spectra.closed_forms import applicable, closed_form, warn_of_idle_stand_ins, warn_of_idle_terms
from verification.spectra.methods import DIFFERENCES, NUMEROV, find_levels
from verification.spectra.solving import split_rotation
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.types import Progress

#: In cm⁻¹: the tightest tolerance that `solve` meets on wells of a few eV.
TIGHTEST = 1e-9
_WIDE = decimal.Context(prec=MAX_DIGITS + 50)


@dataclass(frozen=True)
class DoubleError:
    """A double-precision energy against the precise one."""

    energy: float
    error_cm1: float
    #: −log₁₀ of the relative error, at most 17.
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


def precise_levels(
    problem: Problem, n: int | None, ell: int | None, digits: int, progress: Progress | None = None
) -> list[PreciseRow]:
    """The level (n, ℓ), or a spread from the bottom to the threshold over whichever is None."""
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"{digits} digits is outside the limits; ask for 1 to {MAX_DIGITS}")
    levels, form = chosen_levels(problem, n, ell), _form(problem)
    by_energy = np.argsort(levels.energy)
    chosen = {int(by_energy[round(share * (len(levels.n) - 1))]) for share in (0, 0.05, 0.25, 0.5, 1)}
    chosen |= {int(np.argmax(levels.n)), int(np.argmax(levels.ell))}
    labels = [(int(levels.n[i]), int(levels.ell[i])) for i in sorted(chosen, key=lambda i: levels.energy[i])]

    def report(done: int, share: float) -> None:
        if progress is not None:
            progress((done + share) / len(labels))

    return [_row(problem, form, *label, digits, partial(report, k)) for k, label in enumerate(labels)]


def chosen_levels(problem: Problem, n: int | None, ell: int | None) -> Spectrum:
    """The levels with this n and ℓ, of which there must be one or more. One that may not be bound is left out."""
    if problem.potential.uncertainty is not None:
        raise InputError("a tabulated curve has no digits beyond its points'; give a preset or a typed potential")
    levels = find_levels(problem, NUMEROV, LevelRequest(n=n, ell=ell))
    if not len(levels.n):
        raise InputError(f"{problem.name} has no such bound level; `pekeris levels` lists those it has")
    clear = problem.limit - levels.energy > levels.error
    if not clear.any():
        raise InputError("this level lies at the dissociation limit, to within its error; choose a lower one")
    return Spectrum(levels.n[clear], levels.ell[clear], levels.energy[clear], levels.error[clear])


def _form(problem: Problem) -> Approximation | None:
    """The molecule's closed form. A potential need not have one, unless the user chose it."""
    form = closed_form(problem) if applicable(problem) else None
    warn_of_idle_stand_ins(problem)
    warn_of_idle_terms(problem, form)
    return form


def against(energy: float, truth: Decimal) -> DoubleError:
    """A double's true error."""
    gap = _WIDE.subtract(Decimal(energy), truth)
    return DoubleError(energy, float(gap) / EV_PER_CM1, -float(np.log10(max(abs(float(gap) / float(truth)), 1e-17))))


def _row(problem: Problem, form: Approximation | None, n: int, ell: int, digits: int, progress: Progress) -> PreciseRow:
    well, mu, level = problem.well, problem.mu, LevelRequest(n=n, ell=ell)
    tightest = replace(level, tolerance_cm1=TIGHTEST * EV_PER_CM1 / problem.system.fine_size)
    ways = {"numerov": (NUMEROV, level), "numerov_tightest": (NUMEROV, tightest), "fd": (DIFFERENCES, level)}
    with muted(AccuracyWarning):  # the true errors are about to be measured
        found = {name: find_levels(problem, *way) for name, way in ways.items()}
    working, guess = max(digits, 20), float(found["numerov_tightest"].energy[0])
    whole, rest = split_rotation(ell, problem.dimension)

    def effective(r: Number, ctx: Context) -> Number:
        return well(r, ctx) + kinetic(mu, ctx) * rest / r**2 if rest else well(r, ctx)

    ctx = precise_context(MAX_DIGITS + 50)
    mass = ctx.nstr(kinetic(1.0, ctx) / kinetic(mu, ctx), MAX_DIGITS + 50)  # in other units it is no short decimal
    with audience(units=problem.system.units):
        exact = numerical.solve_precisely(
            effective, mass, n, whole, guess=guess, digits=working, progress=progress
        ).energy
    doubles = {name: against(float(each.energy[0]), exact) if len(each.n) else None for name, each in found.items()}
    closed, doubles["closed_form"] = None, None
    if form is not None and form.exists(n, ell):
        with suppress(ModelError):  # the solver's levels of a stand-in, or a Python function, have no further digits
            closed = form.precise_energy(n, ell, digits)
            doubles["closed_form"] = against(float(form.energy(n, ell)), form.precise_energy(n, ell, working))
    return PreciseRow(n, ell, decimal.Context(prec=digits).plus(exact), closed, doubles)
