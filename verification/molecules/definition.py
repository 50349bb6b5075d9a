"""From a `Specification` to a checked `Molecule`."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, ParamSpec

from analytic import APPROXIMATIONS, Approximation
from analytic.toolkit import TypedPotential, canonical, possible_slips, scaled_mass
from numerical.diagnostics import spelled
from verification.calls import public
from verification.errors import InputError, caution, positive
from verification.molecules.catalogue import CATALOGUE, CatalogueEntry
from verification.molecules.consistency import check_against_catalogue, check_well
from verification.molecules.curves.curve import Curve
from verification.molecules.curves.options import ARGUMENTS
from verification.molecules.equation_kinds import check_poles, refuse_other_equations
from verification.molecules.identity import identify, isotopes, masses_of, unknown
from verification.molecules.model import FORMULAS, build_model, is_matched_to_constants, is_ready_made, stated_numbers
from verification.molecules.molecule import Molecule
from verification.molecules.molecule_file import with_file
from verification.molecules.nuclei import Composition, nuclear_spins
from verification.molecules.parameters import ANHARMONIC, Values, evaluated, finite, without_units
from verification.molecules.plausibility import check_constants
from verification.molecules.potentials import DefinedPotential, TabulatedPotential
from verification.molecules.presets import catalogue_constants, listed_states
from verification.molecules.problem import ClosedFormSpec, Problem
from verification.molecules.species import NAMELESS, Species
from verification.molecules.specification import CURVE, Specification
from verification.molecules.systems import UnitSystem, system_named
from verification.molecules.term_symbols import TermSymbol, parse_state
from verification.readers.text import shown
from verification.readers.units import hyphenated

P = ParamSpec("P")

#: Papers go to 10 dimensions, and a series to 20 terms. Far more is a slip.
_MOST = 100


def _with_keywords_of(kind: Callable[P, Specification]) -> Callable[[Callable[..., Molecule]], Callable[P, Molecule]]:
    """Give a function that passes its arguments on to `kind` the same signature."""

    def decorate(function: Callable[..., Molecule]) -> Callable[P, Molecule]:
        vars(function)["__signature__"] = inspect.signature(kind).replace(return_annotation=Molecule)
        return function

    return decorate


@public()
@_with_keywords_of(Specification)
def molecule(*name: Any, **keywords: Any) -> Molecule:
    """Define a molecule. A constant is a number, or text with a unit such as "38267 cm-1".

    Raises:
        InputError: Something is unknown, missing, impossible, or plainly in other units.
    """
    return Molecule(define(read_files(Specification(*name, **keywords), real=True), real=True))


def read_files(specification: Specification, real: bool = False) -> Specification:
    """The same, with a TOML file's keywords in place of its name, and its curve and its states read.

    `real` says that the real model may be asked for, which alone has a use for excited states.
    """
    specification = _with_curve(with_file(specification))
    if specification.electronic_states is None:
        return specification
    # The readers of tables are a tenth of a short command's time, so each is loaded only when there is a file for it.
    from verification.molecules.states_table import StatesTable, read_states

    if isinstance(specification.electronic_states, StatesTable):
        return specification
    table = read_states(specification.electronic_states, identify(str(specification.name or ""), True, True)[0])
    if not real:
        caution(
            f"only the ground state of {table} is taken here; the rest counts in the real model of thermo and levels"
        )
    return replace(specification, electronic_states=table)


def _with_curve(specification: Specification) -> Specification:
    described = {key: value for key, value in specification.given.items() if key in CURVE and key != "curve"}
    if specification.curve is None or isinstance(specification.curve, Curve):
        if described:
            raise InputError(
                "{text} describes a tabulated potential", "give its file as {curve} too", text=spelled(*described)
            )
        return specification
    from verification.molecules.curves.reading import read_curve

    curve = read_curve(specification.curve, **{ARGUMENTS.get(key, key): value for key, value in described.items()})
    return replace(specification, curve=curve)


def define(
    specification: Specification,
    *,
    catalogue: bool = True,
    further_formula: str = "",
    real: bool = False,
    for_states: Mapping[str, float] | None = None,
) -> Problem:
    """The problem that a specification poses, once its files are read.

    Without `catalogue`, a name gives masses alone. `further_formula` may use parameters that nothing here does,
    and the `real` model may use ωeχe and αe. The constants `for_states` only fill the gaps in a table of states.
    """
    refuse_other_equations(specification)
    system, dimension, max_energy = space_of(specification)
    curve = specification.curve if isinstance(specification.curve, Curve) else None
    if not system.molecular and curve is not None:
        raise InputError("a curve is read into eV and Å", "leave out {units}, and give its own as {curve_units}")
    constants, parameters = stated_numbers(specification, system)
    label = str(specification.name or "")
    # A file's name need not be a molecule's, so with a typed V it is the mass or the units that are missing.
    any_name = "mu" in constants or specification.V is not None
    name, entry, formula = identify(label, any_name, catalogue) if system.molecular else (label, None, None)
    masses = masses_of(name, entry, formula, {key: constants.pop(key) for key in ("mu", "mass") if key in constants})
    mu, stated = _reduced_mass(masses, name, system), {**constants, **parameters}
    notes = _implausible(specification, stated, masses) if system.molecular else []
    formula = formula or (isotopes(entry) if entry else None)
    term, parent = _stated_term(specification), entry
    if specification.electronic_states is not None:
        from verification.molecules.states_entry import KnownMolecule, with_own_states

        numbers = {key: value for key, value in (stated | dict(for_states or {})).items() if not isinstance(value, str)}
        known = KnownMolecule(name, mu, formula, entry, numbers, term)
        entry = with_own_states(specification.electronic_states, system, known, notes)

    well, form_spec, values = None, ClosedFormSpec(), Values()
    has_model = bool(entry or stated or specification.given.keys() & FORMULAS or is_ready_made(specification.potential))
    if not has_model and curve is None and name and system.molecular and is_matched_to_constants(specification):
        raise unknown(name)
    if has_model or curve is None:
        model = build_model(specification, stated, entry, mu, dimension)
        well, form_spec, values = model.potential, model.form_spec, model.values
        needed = ANHARMONIC if real else ()
        if idle := [each for each in model.idle if each not in needed and each not in canonical(further_formula)]:
            notes.append(f"{', '.join(idle)} changes nothing: no potential or formula here has it")

    if isinstance(well, TypedPotential):
        notes += check_poles(well)
    if isinstance(well, TypedPotential) and well.misuses_mass:
        notes.append(
            "μ in V is the reduced mass, but stands there as no mass would; if it is another parameter, rename it"
        )
    typed = [*map(specification.given.get, FORMULAS), *parameters.values(), further_formula]
    for slip in (slip for text in typed if isinstance(text, str) for slip in possible_slips(text)):
        caution(slip)
    if system.molecular:
        notes += check_well(well, curve, mu)
    if well and entry and stated and not notes and specification.state is None and specification.V is None:
        notes += check_against_catalogue(name, catalogue_constants(entry, mu), well, mu)
    term = _checked_term(term or (entry.states[0].label.term if entry else None), name, parent, formula, notes)
    spins = nuclear_spins(specification.nuclear_spin, name, formula)
    species = Species(name or NAMELESS, masses.get("mass"), formula, *spins, tuple(map(caution, notes)))
    measured = {key: evaluated(key, values, mu) for key in ("De", "re") if key in parameters} | constants
    species = _with_states(species, specification, entry, mu, measured, term)
    potential = DefinedPotential(model.potential) if curve is None else TabulatedPotential(curve)
    form_spec = with_approximation(form_spec, specification)
    return Problem(potential, mu, species, term, system, dimension, max_energy, well, form_spec, values, specification)


def _with_states(
    species: Species,
    specification: Specification,
    entry: CatalogueEntry | None,
    mu: float,
    constants: Mapping[str, float],
    term: TermSymbol | None,
) -> Species:
    """A catalogue molecule in another term than its ground state's is not what the catalogue describes."""
    has_table = specification.electronic_states is not None
    if entry is not None and (has_table or entry.states[0].label.term == term):
        source = entry.source if has_table else CATALOGUE
        species = replace(species, states=listed_states(entry, mu), states_source=source)
    return replace(species, states=(species.states[0].overlaid(constants, term), *species.states[1:]))


def space_of(specification: Specification) -> tuple[UnitSystem, int, float | None]:
    """The units, the dimension and the top energy."""
    system, top = system_named(str(specification.units or "molecular")), specification.max_energy
    dimension = 3 if specification.dimension is None else _whole(specification.dimension, "the dimension", 2)
    return (
        system,
        dimension,
        None if top is None else finite(without_units({"De": top}, system)["De"], "the top energy"),
    )


def with_approximation(form_spec: ClosedFormSpec, specification: Specification) -> ClosedFormSpec:
    """With the approximation and the number of terms that were named, checked."""
    chosen, terms = specification.approximation, specification.terms
    if chosen is not None and not (isinstance(chosen, type) and issubclass(chosen, Approximation)):
        chosen = approximation_name(str(chosen))
    return replace(
        form_spec, approximation=chosen, terms=None if terms is None else _whole(terms, "the number of terms", 1)
    )


def approximation_name(text: str, others: Iterable[str] = ()) -> str:
    """The registered name that `text` spells. `others` are what else the user could have given."""
    name = hyphenated(text)
    if name not in APPROXIMATIONS:
        raise InputError(
            f"the approximation {shown(text)} is unknown; use one of {', '.join([*others, *APPROXIMATIONS])}"
        )
    return name


def _whole(value: Any, name: str, least: int) -> int:
    amount = finite(value, name)
    if not (least <= amount <= _MOST and amount == int(amount)):
        raise InputError(f"{name} is {amount:g}; give a whole number from {least} to {_MOST}")
    return int(amount)


def _reduced_mass(masses: Mapping[str, float], name: str, system: UnitSystem) -> float:
    mu = masses.get("mu", system.mu)
    if system.molecular:
        if mu is None:
            raise InputError("there is no reduced mass", "name a molecule, such as H2", "give {mu} or other {units}")
        return mu
    if "mu" not in masses and name and identify(name, True, True)[1]:
        raise InputError(
            "the constants of {name} are in eV, Å and u", "leave out {units}, or the molecule's name", name=name
        )
    if mu is None:
        raise InputError("there is no reduced mass", "give {mu}")
    return scaled_mass(positive(finite(mu, "mu"), "mu"), system.mu is not None)


def _implausible(specification: Specification, stated: Values, masses: dict[str, float]) -> list[str]:
    """The guards on a depth, a distance and a range hold only for a preset that has them."""
    guarded = stated if is_matched_to_constants(specification) else {}
    return check_constants({key: value for key, value in guarded.items() if not isinstance(value, str)} | masses)


def _stated_term(specification: Specification) -> TermSymbol | None:
    label = specification.state
    if label is not None and parse_state(label) is None:
        raise InputError(f"the state {shown(label)} is not a term symbol; write it as 1Sigma+, 2Pi or 3Sigma_g-")
    return parse_state(label or "")


def _checked_term(
    term: TermSymbol | None, name: str, parent: CatalogueEntry | None, formula: Composition | None, notes: list[str]
) -> TermSymbol | None:
    """The count of electrons must allow it. A parity or a sign that it leaves out is the catalogue's."""
    if term and formula and (term.multiplicity + formula.electrons) % 2 == 0:
        notes.append(f"{name} has {formula.electrons} electrons, so it cannot be in a {term} state; that is ignored")
        return None
    listed = parent.states[0].label.term if parent else None
    return listed if term and listed and term.could_be(listed) else term
