"""Which closed form a molecule has: the one that the user typed or chose, or its potential's usual one."""

from dataclasses import fields

from analytic import APPROXIMATIONS, Approximation, StandIns
from analytic.toolkit import Printed
from verification.calls import unused
from verification.errors import InputError, caution
from verification.molecules.definition import approximation_name
from verification.molecules.problem import Problem
from verification.spectra.represented import Solved

#: The name of the closed form that the user's own formulas give.
TYPED = "typed"


def closed_form_name(problem: Problem) -> str:
    """The name of the molecule's own closed form."""
    paper, potential = problem.paper, problem.well
    if paper.is_typed:
        return TYPED
    if paper.approximation is not None:
        return paper.approximation if isinstance(paper.approximation, str) else paper.approximation.title
    for name in [*filter(None, [potential.usual]), *APPROXIMATIONS]:
        if not APPROXIMATIONS[name].objection(potential):
            return name
    raise InputError("this potential has no closed form", "give its energy as {E}", "give a function as {energy}")


def closed_form(problem: Problem, name: str | None = None) -> Approximation:
    """The approximation `name`; by default, the molecule's own."""
    paper, own = problem.paper, name is None
    name = closed_form_name(problem) if name is None else name
    if name == TYPED and paper.is_typed:
        return _typed(problem)
    if isinstance(paper.approximation, type) and (own or name == paper.approximation.title):
        return _built(paper.approximation, problem)
    return _built(APPROXIMATIONS[approximation_name(name)], problem)


def applicable(problem: Problem) -> dict[str, Approximation]:
    """Every approximation that applies, by name. The user's own comes first."""
    potential = problem.well
    names = [closed_form_name(problem)] if problem.paper.is_chosen else []
    names += [name for name, kind in APPROXIMATIONS.items() if not kind.objection(potential)]
    return {name: closed_form(problem, name) for name in dict.fromkeys(names)}


def warn_of_idle_stand_ins(problem: Problem) -> None:
    """For a command that takes a typed energy as it stands."""
    if problem.paper.energy is not None:
        because = "the typed energy gives the levels, and only verify tests the equation that it solves"
        unused("approximation", "centrifugal", "approximate_V", because=because)


def warn_of_idle_terms(problem: Problem, form: Approximation | None) -> list[str]:
    """Say so if the user gave a number of terms, and `form` is no series. Returns the warning, if there is one."""
    if problem.paper.terms is None or (form is not None and is_series(type(form))):
        return []
    series = " and ".join(name for name, kind in APPROXIMATIONS.items() if is_series(kind))
    return [caution("{terms} changes nothing here", "it goes with the approximations {series}", series=series)]


def is_series(kind: type[Approximation]) -> bool:
    """Has it a number of terms?"""
    return any(each.name == "terms" for each in fields(kind))


def _built(kind: type[Approximation], problem: Problem) -> Approximation:
    terms = problem.paper.terms
    options = {"terms": terms} if terms is not None and is_series(kind) else {}
    return kind(problem.well, problem.mu, dimension=problem.dimension, **options)


def _typed(problem: Problem) -> Approximation:
    """The paper's stand-ins are those typed; or where one is not, that of the approximation that was named."""
    paper, potential = problem.paper, problem.well
    chosen, claim = paper.approximation, None
    if chosen is not None:
        claim = _built(APPROXIMATIONS[chosen] if isinstance(chosen, str) else chosen, problem).stand_ins()
    if paper.potential or paper.centrifugal:
        named = claim or StandIns(None, None)
        replaced = "V" if paper.potential else named.replaced
        claim = StandIns(paper.potential or named.potential, paper.centrifugal or named.inverse_square, replaced)
    if paper.energy is not None:
        return Printed(potential, problem.mu, paper.energy, claim, paper.has_dimension, dimension=problem.dimension)
    assert claim is not None
    return Solved(potential, problem.mu, claim, problem.system, dimension=problem.dimension)
