"""A problem in words."""

import math

from analytic import Formula
from analytic.toolkit import TypedPotential, stated_mass
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import spelled
from verification.molecules.problem import Problem
from verification.molecules.real import keeps_potential
from verification.molecules.species import NAMELESS
from verification.molecules.systems import with_unit

#: A formula's De or re is the true one if they agree to this part, which is finer than any is measured.
_SAME = 1e-6


def subject_of(problem: Problem) -> str:
    """Such as "H2, Morse potential"; or "the Hulthén potential", where the problem has no name."""
    return f"{'the' if problem.name == NAMELESS else f'{problem.name},'} {problem.potential.function.title} potential"


def describe(problem: Problem, spec: str = ".10g") -> str:
    """The potential whose levels are given, and its constants. An empty `spec` gives all their digits."""
    system = problem.system
    constants = problem.potential.constants(system, spec)
    constants.append(with_unit(f"μ = {stated_mass(problem.mu):{spec}}", "u" if system.mu is None else ""))
    if not system.molecular:
        constants.append(system.meaning)
    if problem.dimension != 3:
        constants.append(f"{problem.dimension} dimensions")
    return f"{subject_of(problem)}: {', '.join(constants)}"


def describe_real(problem: Problem) -> str:
    """The molecule, and where the constants of its states come from."""
    source = problem.species.states_source
    text = f"{problem.name}, with {f'the states of {source}' if source else 'its ground state alone'}"
    if keeps_potential(problem):
        text += f", the first on the {problem.potential.function.title} potential as it was given"
    return f"{text}: μ = {problem.mu:.10g} u"


def shape(problem: Problem) -> str:
    """The model potential's true depth and minimum, and whether they are the De and re of its formula."""
    potential, system = problem.well, problem.system
    minimum, depth, named = potential.minimum, potential.depth, potential.parameters

    def energy(value: float) -> str:
        return with_unit(f"{value:.7g}", system.energy)

    limit = f"levels off at {energy(potential.limit)}" if potential.limit < math.inf else "rises without end"
    place = "" if minimum is None else with_unit(f"r = {minimum.r:.7g}", system.length)
    if minimum is None:
        text = f"V has no minimum, and {limit}."
    elif depth is None or depth <= 0:
        text = f"V has its minimum of {energy(minimum.energy)} at {place}, and {limit}, so it has no depth."
    else:
        text = f"V is {energy(depth)} deep, with its minimum at {place}."
    truths = ((("De", "D"), depth, "depth"), (("re", "Re", "r0"), minimum and minimum.r, "equilibrium distance"))
    for names, truth, what in truths:
        name = next((each for each in names if each in named), None)
        if name and (minimum or name == names[0]) and not math.isclose(named[name], truth or 0, rel_tol=_SAME):
            text += f" The {name} = {named[name]:.7g} in its formula is NOT its {what}."
    return text


def formulas(problem: Problem) -> list[str]:
    """Each typed formula, as it was understood."""
    form_spec, well = problem.form_spec, problem.model_potential
    typed = {
        "V(r) =": well.expression if isinstance(well, TypedPotential) else None,
        "V(r) ≈": form_spec.potential,
        "1/r² ≈": form_spec.centrifugal,
        "1/r ≈": form_spec.inverse_r,
        "E(n, l) =": form_spec.energy,
    }
    return [f"{name} {formula}" for name, formula in typed.items() if isinstance(formula, Formula)]


def statistics(problem: Problem, spin: str) -> str:
    """What the sums take for the electrons and the nuclei."""
    nuclei = (
        "unlike nuclei"
        if problem.species.nuclear_spin is None
        else f"identical nuclei of spin {problem.species.nuclear_spin:g} ({spin})"
    )
    return f"{problem.state} state, {nuclei}"


def below_top(problem: Problem) -> str:
    """What to add to "has no bound level", where the list ends below the limit."""
    if problem.stops_short:
        return f" below {problem.top / EV_PER_CM1:.0f} cm⁻¹, where the points end"
    return f" below {spelled('max_energy')}" if problem.is_cut else ""


def where_levels_end(problem: Problem) -> list[str]:
    """A remark on a list of levels, if the potential has more of them than its points support."""
    if not problem.stops_short:
        return []
    return [f"the list ends at {problem.top / EV_PER_CM1:.0f} cm⁻¹, where the points do. There are levels above it"]
