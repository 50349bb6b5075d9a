"""From what the user gave to the model potential, and to the formulas of the paper that is being checked."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from analytic import Formula, Potential
from analytic.toolkit import NoSuchWell, Number, TypedPotential, UnknownName, statements, value_of
from numerical.types import RadialFunction
from verification.errors import InputError, caution
from verification.molecules.catalogue import CatalogueEntry
from verification.molecules.parameters import ANHARMONIC, WELL_CONSTANTS, Values, evaluated, finite, without_units
from verification.molecules.presets import (
    SPECTROSCOPIC,
    catalogue_constants,
    field_of,
    has_depth_and_distance,
    is_anharmonic,
    potential_named,
    preset,
)
from verification.molecules.problem import ClosedFormSpec
from verification.molecules.specification import CONSTANTS, STAND_INS, Specification
from verification.molecules.systems import UnitSystem
from verification.molecules.user_potential import FunctionPotential, function_potential
from verification.readers.units import quantity

#: The keywords that hold typed formulas, and the variables of each.
FORMULAS = {"V": ("r",), "Q": ("r", "E", "l"), "E": ("n", "l"), **dict.fromkeys(STAND_INS, ("r",))}
#: In a formula as it was understood, an m that stands as no mass does: in a modulus, as a term, a power or an index.
_MAGNETIC = re.compile(r"abs\(m\)|[-+] (\d+\*)?m(\^2)?(?![*/^\w])|(?<![*/\w])(\d+\*)?m(\^2)? [-+]|\^m\b|, m,|\bml\b")


@dataclass(frozen=True)
class ModelPotential:
    """A potential with what goes with it."""

    potential: Potential
    form_spec: ClosedFormSpec
    #: Every named quantity that a further formula may use.
    values: Values
    #: The names that the user gave a value, and that nothing uses.
    idle: list[str]


def is_ready_made(potential: object) -> bool:
    """Is it a function or a `Potential`, which needs no parameters?"""
    return callable(potential) and not isinstance(potential, type)


def is_matched_to_constants(specification: Specification) -> bool:
    """Is the potential a preset that a molecule's De, re and ωe can fix?"""
    if specification.V is not None or is_ready_made(specification.potential):
        return False
    return has_depth_and_distance(potential_named(specification.potential))


def stated_numbers(specification: Specification, system: UnitSystem) -> tuple[dict[str, float], Values]:
    """The constants, and the other parameters. A mass or a spectroscopic constant counts wherever it is given."""
    given, parameters = specification.given, specification.stated_parameters
    if "hbar" in parameters and (parameters.pop("hbar") != 1 or system.mu is None):
        raise InputError("ħ follows from the units", "leave it out, and for ħ = 1 give {units:atomic} or rydberg")
    spectroscopic = ("D0", "omega") if system.molecular and is_matched_to_constants(specification) else ()
    moved = {key: key for key in ("mu", "mass", *spectroscopic)}
    if is_matched_to_constants(specification) and is_anharmonic(potential_named(specification.potential)):
        moved |= {"omega": "omega", **ANHARMONIC}
    names = {key: key for keys in WELL_CONSTANTS for key in keys} | moved
    if twice := [key for key, name in names.items() if key in given and name in parameters]:
        raise InputError("{key} is given twice, by its own option and by {parameters}", "keep one", key=twice[0])
    given |= {key: parameters.pop(name) for key, name in moved.items() if name in parameters}
    constants = {key: _constant(key, given[key], system) for key in (*CONSTANTS, "alpha_re") if key in given}
    is_preset = specification.V is None and system.molecular and not is_ready_made(specification.potential)
    for keys in WELL_CONSTANTS:
        if len(both := [key for key in keys if key in constants or (is_preset and key in parameters)]) > 1:
            raise InputError(f"{' and '.join(both)} each follow from the other; give one of them")
    return constants, without_units(parameters, system)


def _constant(key: str, value: float | str, system: UnitSystem) -> float:
    """In the unit that its keyword declares."""
    if system.molecular and key in CONSTANTS:
        amount = value if isinstance(value, str) else finite(value, key)
        return quantity(amount, key, *CONSTANTS[key], signed=key in ANHARMONIC)
    if key in (*SPECTROSCOPIC, *ANHARMONIC, "mass"):
        raise InputError("{key} belongs to molecular units", "leave out {units}", "give De and alpha instead", key=key)
    return finite(value, key)


def build_model(
    specification: Specification, stated: Values, entry: CatalogueEntry | None, mu: float, dimension: int
) -> ModelPotential:
    """`stated` holds the constants and the parameters that the user gave."""
    given, inherited = specification.given, catalogue_constants(entry, mu) if entry else {}
    values: Values = {key: inherited[key] for key in ("De", "re") if key in inherited}
    for key in FORMULAS:  # a part that one formula names serves the others too
        values |= {str(each.name): each.text for each in statements(given.get(key, "")) if each.name not in (None, "E")}
    values |= stated
    if "alpha_re" in values:
        if "re" not in values:
            raise InputError("α·re gives α only together with re", "give {re} too")
        values["alpha"] = value_of("alpha_re/re", values, mu)
    try:
        potential, used = _potential(specification, stated, values, entry, mu)
    except NoSuchWell as failure:
        caution(f"{failure}, so Morse's takes its place")
        potential, used = failure.morse, {*stated}
    if specification.V is None:
        values |= potential.parameters
    # Papers call the dimension D, unless that is their depth.
    dimensions = [name for name in ("dimension", "D") if values.setdefault(name, dimension) == dimension]
    typed = {
        key: typed_formula(given[key], variables, values, specification, stated, mu)
        for key, variables in FORMULAS.items()
        if key != "V" and key in given
    }
    used |= {name for formula in typed.values() for name in formula.names}
    energy = typed.get("E", specification.energy)
    if energy is not None and isinstance(potential, FunctionPotential):
        energy = potential.shifted(energy)
    has_dimension = "E" in typed and (
        bool(typed["E"].names & {*dimensions})
        or typed["E"].constants.get("N") == specification.dimension == dimension
        or bool(re.search(r"\bml? = l\b", str(typed["E"])))
    )
    form_spec = ClosedFormSpec(
        energy=energy,
        centrifugal=typed.get("centrifugal"),
        inverse_r=typed.get("inverse_r"),
        potential=typed.get("approximate_V"),
        has_dimension=has_dimension,
    )
    if "alpha" in used:
        used.add("alpha_re")
    return ModelPotential(potential, form_spec, values, [name for name in stated if name not in used])


def _potential(
    specification: Specification, stated: Values, values: Values, entry: CatalogueEntry | None, mu: float
) -> tuple[Potential, set[str]]:
    """The potential, and the names that went into it."""
    chosen = specification.potential
    if specification.V is not None:
        if chosen is not None:
            raise InputError("{V} and {potential} each give the potential", "keep one")
        formula = typed_formula(specification.V, FORMULAS["V"], values, specification, stated, mu)
        if "r" not in formula.names:
            raise InputError(f"V = {formula} does not depend on r; write the distance as r")
        return TypedPotential(formula), set(formula.names)
    if is_ready_made(chosen):
        if stated.keys() & {"De", "re", "alpha", *SPECTROSCOPIC} and not specification.given.keys() & FORMULAS:
            raise InputError("your own potential fixes the well; give only mu and mass with it")
        return (
            chosen if isinstance(chosen, Potential) else function_potential(cast(RadialFunction, chosen), mu)
        ), set()
    kind = potential_named(chosen)
    matched = ["D0", *(["omega"] if kind.stiffness_parameter else []), *(["omega_chi"] if "D0" in stated else [])]
    names = [*stated, *(["alpha"] if "alpha_re" in stated else [])]
    names = [name for name in names if field_of(kind, name) or (has_depth_and_distance(kind) and name in matched)]
    potential = preset(kind, {name: evaluated(name, values, mu) for name in names}, entry, mu)
    return potential, {*names, *_needed_by(names, values, mu)}


def _needed_by(names: Sequence[str], values: Values, mu: float) -> set[str]:
    return {other for name in names if isinstance(values[name], str) for other in Formula(name, (), values, mu).names}


def typed_formula(
    text: str,
    variables: Sequence[str],
    values: Mapping[str, float | str],
    specification: Specification,
    stated: Values,
    mu: float,
    functions: Mapping[str, Callable[..., Number]] | None = None,
) -> Formula:
    """A formula's own parts hide what it would borrow under the same name, but not what the user set.

    Where they have no value, m or M is the reduced mass and N is the dimension, if nothing speaks against it. In two
    dimensions m may be ℓ.
    """
    own = {each.name for each in statements(text)} | {*variables}
    borrowed = {name: value for name, value in values.items() if name in stated or name not in own}
    symbols: Values = {"m": "mu", "M": "mu", **({"N": "dimension"} if specification.dimension else {})}
    has_ell = "l" in own or "l" in borrowed
    symbols |= {"ml": "l"} if has_ell else {}
    symbols = {name: value for name, value in symbols.items() if name not in own and name not in borrowed}
    try:
        return Formula(text, variables, borrowed, mu, functions=functions)
    except UnknownName as unknown:
        if not any(name in unknown.name for name in symbols):
            raise
        formula = Formula(text, variables, borrowed | symbols, mu, functions=functions)
        if has_ell and _MAGNETIC.search(str(formula)) and formula.names & symbols.keys() & {"m", "ml"}:
            if str(specification.dimension) != "2":
                raise InputError(
                    "m stands as the ℓ of two dimensions", "give {dimension:2}", "give m a value"
                ) from None
            ell = {"m": "l"} if "m" in symbols and "ml" not in formula.names else {}
            return Formula(text, variables, borrowed | symbols | ell, mu, functions=functions)
        if _are_plain(formula, symbols, variables):
            return formula
        raise


def _are_plain(formula: Formula, symbols: Values, variables: Sequence[str]) -> bool:
    """Elsewhere m may be a power in V, and N a sum of quantum numbers."""
    masses = formula.names & symbols.keys() - {"N"}
    has_other_mass = len(masses) > 1 or len(re.findall(r"\bmu\b", str(formula))) > len(masses)
    if masses and (has_other_mass or (tuple(variables) == ("r",) and "hbar" not in formula.names)):
        return False
    return "N" not in formula.names & symbols.keys() or "n" in formula.names
