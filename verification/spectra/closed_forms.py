"""Which closed form a molecule has: the one that the user typed or chose, or its potential's usual one."""

import math
from dataclasses import fields
from functools import partial

from analytic import APPROXIMATIONS, Approximation, StandIns
from analytic.toolkit import PrintedEnergy
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from verification.calls import unused
from verification.errors import InputError, caution
from verification.molecules.definition import approximation_name
from verification.molecules.problem import Problem, first_n
from verification.molecules.specification import STAND_INS
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import TOLERANCE_CM1, SolvedStandIns, solve_represented, without_wall
from verification.spectra.stand_ins import typed_claim

#: The name of the closed form that the user's own formulas give.
TYPED = "typed"


def closed_form_name(problem: Problem) -> str:
    """The name of the molecule's own closed form."""
    form_spec, potential = problem.form_spec, problem.well
    if form_spec.is_typed:
        return TYPED
    if form_spec.approximation is not None:
        return form_spec.approximation if isinstance(form_spec.approximation, str) else form_spec.approximation.title
    for name in [*filter(None, [potential.usual]), *APPROXIMATIONS]:
        if not APPROXIMATIONS[name].objection(potential):
            return name
    raise InputError("this potential has no closed form", "give its energy as {E}", "give a function as {energy}")


def closed_form(problem: Problem, name: str | None = None) -> Approximation:
    """The approximation `name`; by default, the molecule's own."""
    form_spec, own = problem.form_spec, name is None
    name = closed_form_name(problem) if name is None else name
    if name == TYPED and form_spec.is_typed:
        return _typed(problem)
    if isinstance(form_spec.approximation, type) and (own or name == form_spec.approximation.title):
        return _built(form_spec.approximation, problem)
    return _built(APPROXIMATIONS[approximation_name(name)], problem)


def applicable(problem: Problem) -> dict[str, Approximation]:
    """Every approximation that applies, by name. The user's own comes first."""
    potential = problem.well
    names = [closed_form_name(problem)] if problem.form_spec.is_chosen else []
    names += [name for name, kind in APPROXIMATIONS.items() if not kind.objection(potential)]
    return {name: closed_form(problem, name) for name in dict.fromkeys(names)}


def warn_of_idle_stand_ins(problem: Problem) -> None:
    """Warn that stand-ins have no effect, in a command that takes a typed energy as it stands."""
    if problem.form_spec.energy is not None:
        because = "the typed energy gives the levels, and only verify tests the equation that it solves"
        unused("approximation", *STAND_INS, because=because)


def warn_of_idle_terms(problem: Problem, form: Approximation | None) -> list[str]:
    """Say so if the user gave a number of terms, and `form` is no series. Returns the warning, if there is one."""
    if problem.form_spec.terms is None or (form is not None and is_series(type(form))):
        return []
    series = " and ".join(name for name, kind in APPROXIMATIONS.items() if is_series(kind))
    return [caution("{terms} changes nothing here", "it goes with the approximations {series}", series=series)]


def is_series(kind: type[Approximation]) -> bool:
    """True if the approximation is a series with a number of terms."""
    return any(each.name == "terms" for each in fields(kind))


def _built(kind: type[Approximation], problem: Problem) -> Approximation:
    terms = problem.form_spec.terms
    options = {"terms": terms} if terms is not None and is_series(kind) else {}
    return kind(problem.well, problem.mu, dimension=problem.dimension, **options)


def _typed(problem: Problem) -> Approximation:
    form_spec, convention, named = problem.form_spec, problem.form_spec.convention, None
    if (chosen := form_spec.approximation) is not None:
        named = _built(APPROXIMATIONS[chosen] if isinstance(chosen, str) else chosen, problem).stand_ins()
    claim = convention.claim or typed_claim(problem, named)
    if form_spec.energy is None:
        assert claim is not None
        return SolvedStandIns(problem.well, problem.mu, claim, problem.system, dimension=problem.dimension)
    # The mass serves only the equation that the formula is said to solve, which has the paper's own ħ²/2μ.
    mu = problem.mu / (1 + convention.rescaling) if convention.rescaling else problem.mu
    counting = partial(first_n, convention.first_n)
    reading = form_spec.has_dimension, counting, _origin(problem, claim, mu)
    return PrintedEnergy(problem.well, mu, form_spec.energy, claim, *reading, dimension=problem.dimension)


def _origin(problem: Problem, claim: StandIns | None, mu: float) -> float:
    """The energy from which a typed formula counts."""
    convention = problem.form_spec.convention
    if convention.zero != "ground":
        return problem.well.limit if convention.zero else 0.0
    equation = SolvedStandIns(
        problem.well, mu, claim or StandIns(None, None), problem.system, dimension=problem.dimension
    )
    with muted(AccuracyWarning):
        ground = solve_represented(equation, problem.system, LevelRequest(n=0, ell=0, tolerance_cm1=TOLERANCE_CM1))
        free = None if convention.has_wall else without_wall(equation, 0, ground.n, ground.energy)
    return float([*(free or ground).energy, math.nan][0])
