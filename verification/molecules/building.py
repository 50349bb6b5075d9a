"""The problem that a command is about, from whatever its user gave; and the same problem with other parameters."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from analytic import Approximation, ModelError
from analytic.toolkit import UnknownName, canonical, stated_mass
from numerical.diagnostics import muted
from verification.calls import unused
from verification.errors import InputError, InputWarning, note
from verification.molecules.definition import define, read_files, with_approximation
from verification.molecules.description import formulas
from verification.molecules.model import is_ready_made
from verification.molecules.molecule import Molecule, ground_state
from verification.molecules.molecule_file import with_file
from verification.molecules.parameters import MissingParameters, read_parameters
from verification.molecules.problem import Problem
from verification.molecules.specification import CLOSED_FORM, MODEL, Specification
from verification.types import FilePath

#: More parameters than a potential has.
_MOST_PARAMETERS = 20
#: Stands for a value that is still to come, while the potential is asked for its names. Every preset accepts it.
_PLACEHOLDER = 0.5


def problem_for(
    given: Molecule | Specification | FilePath,
    *,
    model_beside_curve: bool = False,
    dipole: object = None,
    further_formula: str = "",
    real: bool = False,
    **closed_form: Any,
) -> Problem:
    """The ground state of a molecule, or of the one that a name, a file or the command line defines.

    Args:
        given: What the command's function got.
        model_beside_curve: The command uses the model potential even where there is a curve.
        dipole: If it is a formula, it may use the user's parameters.
        further_formula: Any other formula that may.
        real: The command uses the real model.
        closed_form: `approximation` and `terms`, to take the place of the molecule's own unless they are None.
    """
    if isinstance(given, Molecule):
        return with_closed_form(ground_state(given), **closed_form)
    typed = given if isinstance(given, Specification) else Specification(given)
    whole, formula = with_file(typed), dipole if isinstance(dipole, str) else ""
    if whole.curve is not None and not model_beside_curve:
        # A parameter still counts if it is a mass, or serves the dipole.
        needed = any(name in ("mu", "mass") or name in canonical(formula) for name in typed.stated_parameters)
        model = (each for each in MODEL if each != "parameters" or not needed)
        idle = unused(*model, *CLOSED_FORM, because="the curve is the potential")
        whole = with_file(typed.without(*idle)) if idle else whole
    problem = define(read_files(whole, real), further_formula=f"{formula} {further_formula}", real=real)
    say_formulas(problem)
    return with_closed_form(problem, **closed_form)


def say_formulas(problem: Problem) -> None:
    """Show each typed formula as it was understood."""
    for line in formulas(problem):
        note(line, "read as")


def with_closed_form(
    problem: Problem, approximation: str | type[Approximation] | None = None, terms: int | None = None
) -> Problem:
    """The problem with another approximation or number of terms, where one is given."""
    specification = problem.specification.overlaid(approximation=approximation, terms=terms)
    return replace(problem, form_spec=with_approximation(problem.form_spec, specification), specification=specification)


def parameter_names(problem: Problem) -> list[str]:
    """The names that `with_parameters` takes."""
    return [*dict.fromkeys([*problem.well.parameters, *problem.specification.stated_parameters, "mu"])]


def with_parameters(problem: Problem, values: Mapping[str, float | str]) -> Problem:
    """The problem with other values of some parameters. The rest keep theirs, and nothing warns."""
    specification, well, over = problem.specification, problem.well, read_parameters(values)
    if is_ready_made(specification.potential):
        own = {key: over.pop(key) for key in [*over] if key in well.parameters}
        specification = replace(specification, potential=replace(well, **own))
    elif specification.V is None:
        # A parameter that is a formula in others goes on following them.
        following = {key: value for key, value in specification.stated_parameters.items() if isinstance(value, str)}
        specification = specification.overlaid(parameters={**well.parameters, **following})
    with muted(InputWarning):
        varied = define(specification.overlaid(parameters={"mu": stated_mass(problem.mu), **over}))
    return replace(varied, species=problem.species)


def lacking_parameters(specification: Specification) -> tuple[list[str], Problem | None]:
    """The parameters that a specification leaves without a value, and its problem with placeholders for them.

    The problem is None where something else is lacking or wrong too.
    """
    missing: list[str] = []
    for _ in range(_MOST_PARAMETERS):
        try:
            with muted(InputWarning):
                return missing, define(specification.overlaid(parameters=dict.fromkeys(missing, _PLACEHOLDER)))
        except MissingParameters as refusal:
            names = refusal.names
        except UnknownName as refusal:
            names = (refusal.name,)
        except (InputError, ModelError):
            break
        if {*names} <= {*missing}:
            break
        missing += names
    return [], None
