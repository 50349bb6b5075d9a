"""From a table of states as it is printed to the constants at equilibrium, which then stand in for the catalogue's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import spelled
from verification.constants import BOHR
from verification.errors import InputError, lines_named, note
from verification.molecules import state_checks
from verification.molecules.catalogue import CatalogueEntry, entry_of
from verification.molecules.electronic import (
    MASS_POWERS,
    SYMBOLS,
    ElectronicState,
    StateConstants,
    distance_of,
    rotational_constant,
    shape_of,
    zero_point,
)
from verification.molecules.multiplets import StateRow, is_lone_component, joined
from verification.molecules.nuclei import Composition
from verification.molecules.presets import listed_states
from verification.molecules.states_table import StatesTable
from verification.molecules.systems import UnitSystem
from verification.molecules.term_symbols import TermSymbol
from verification.readers.choice import by_adding

#: Be and re of one state agree within this part of re. A bracket or the splitting of a multiplet parts them by up to
#: 2 %, and hydrogen for deuterium by 30 %.
_CONSISTENT = 0.04
#: The steps by which a constant of v = 0 is taken to equilibrium. Each gains a digit or more.
_STEPS = 6


@dataclass(frozen=True)
class KnownMolecule:
    """What is known of a molecule apart from its table of states."""

    name: str
    mu: float
    formula: Composition | None
    catalogue: CatalogueEntry | None
    #: The constants and the term that the user gave for the ground state, in the units of their keywords.
    stated: Mapping[str, float]
    term: TermSymbol | None


def with_own_states(table: object, system: UnitSystem, known: KnownMolecule, notes: list[str]) -> CatalogueEntry | None:
    """The user's table of states takes the place of the catalogue's entry, of which only the depth may stay."""
    if not isinstance(table, StatesTable):
        return known.catalogue
    if not system.molecular:
        raise InputError("a table of states is in cm⁻¹ and Å", "leave out {units} or {electronic_states}")
    return table_entry(table, known, notes)


def table_entry(table: StatesTable, known: KnownMolecule, notes: list[str]) -> CatalogueEntry:
    """The table's states, checked. What is `known` fills the gaps in the ground state's row. Warnings go to `notes`."""
    mu = table.formula.mu if table.formula else known.mu
    listed = listed_states(known.catalogue, mu) if known.catalogue else ()
    lowest = _ground(table, known.term)
    first, *rest = (
        tuple(state_checks.with_signs_mended(row, lowest[0], _place(table, (row,)), notes) for row in rows)
        for rows in sorted(table.states, key=lambda rows: rows is not lowest)
    )
    origin = min((row.values["origin"] for row in first if "origin" in row.values), default=0.0)
    first = tuple(_completed(table, row, known, mu, listed, origin) for row in first)
    ground = _state(table, first, mu, None, notes)
    shape = shape_of(ground, mu)
    if ground.depth is None:
        notes.append(
            f"{table.source} gives no depth for the ground state, so it is taken as ωe²/4ωeχe = "
            f"{shape.depth * EV_PER_CM1:.3g} eV, which may be a third off; give {spelled('D0')}"
        )
    bottom = min(row.values.get("Te", 0.0) for row in first)
    if bottom or origin:
        note(
            f"{ground.source}: the ground state stands at {bottom or origin:.8g} cm⁻¹, and the others count from there"
        )
    start = bottom + zero_point(shape.omega, shape.omega_chi) - origin
    others = [_state(table, tuple(_placed(row, start) for row in rows), mu, shape, notes) for rows in rest]
    others = [each if each.Te is None else replace(each, Te=each.Te - (ground.Te or 0)) for each in others]
    if is_lone_component(ground, others):
        notes.append(
            f"{ground.source}: {ground.label} is one component of its term, and the table has no other; add their "
            "rows, or give the term without Ω, and its A"
        )
    others.sort(key=lambda each: math.inf if each.Te is None else each.Te)
    states = (replace(ground, Te=0.0), *others)
    for state in states:
        notes += state_checks.against_relations(state, states[0], mu, known.formula)
        notes += state_checks.against_splitting(state, known.formula)
    notes += [*state_checks.against_each_other(states), *state_checks.against_catalogue(states, listed)]
    return entry_of(known.name, states, table.source, De=shape.depth * EV_PER_CM1, mu=mu)


def _place(table: StatesTable, rows: tuple[StateRow, ...]) -> str:
    return f"{table.source}, {lines_named(row.line for row in rows)}"


def _ground(table: StatesTable, term: TermSymbol | None) -> tuple[StateRow, ...]:
    """The lowest state. One that is called X, or stands alone, needs no Te. One above zero must be X, or be `term`."""

    def height(rows: tuple[StateRow, ...]) -> float:
        unknown = 0 if rows[0].label.name.startswith("X") or len(table.states) == 1 else math.inf
        return min(unknown if row.height is None else row.height for row in rows)

    lowest = min(table.states, key=height)
    if height(lowest) > 0 and not lowest[0].label.name.startswith("X") and term is None:
        raise InputError(
            "{source} has no ground state, which is called X or stands at zero",
            "add its row",
            "give {state} the term of {label} if that is it",
            source=table.source,
            label=lowest[0].label,
        )
    return lowest


def _completed(
    table: StatesTable,
    row: StateRow,
    known: KnownMolecule,
    mu: float,
    listed: tuple[ElectronicState, ...],
    origin: float,
) -> StateRow:
    """A row of the ground state, with the user's constants in its gaps. The depth is theirs, its own or `listed`'s."""
    stated = known.stated
    scaled = {key: stated[key] * (mu / known.mu) ** MASS_POWERS.get(key, 0) for key in SYMBOLS if key in stated}
    values = {key: value for key, value in scaled.items() if key != "re" or "Be" not in row.values} | row.values
    if not ("omega" in values and values.keys() & {"re", "Be"}):
        remedy = "give {re}" if "omega" in values else "give {omega}"
        way = f"if a column has it, {by_adding('#headings=COLUMN:NAME')}"
        raise InputError("{place}: the ground state needs ωe, and Be or re", remedy, way, place=_place(table, (row,)))
    if "origin" in values:
        values.setdefault("Te", values["origin"] - origin)
    lowest = zero_point(values["omega"], values.get("omega_chi", 0))
    given = [stated[key] / EV_PER_CM1 + shift for key, shift in (("De", 0), ("D0", lowest)) if key in stated]
    own = [values[key] + shift for key, shift in (("depth", 0), ("D0", lowest)) if key in values]
    if depths := [*given, *own, *(each.depth for each in listed[:1] if each.depth)]:
        values["depth"] = depths[0]
    elif values.get("omega_chi", 0) <= 0:
        raise InputError("{place}: the ground state has no depth or ωeχe", "give {D0}", place=_place(table, (row,)))
    return replace(row, values=values)


def _placed(row: StateRow, start: float) -> StateRow:
    """A T0 that counts from `start` is, like a Te in brackets, the energy of v = 0."""
    if "Te" in row.values or "origin" not in row.values:
        return row
    return replace(row, values=row.values | {"Te": row.values["origin"] + start}, bracketed=row.bracketed | {"Te"})


def _state(
    table: StatesTable, rows: tuple[StateRow, ...], mu: float, ground: StateConstants | None, notes: list[str]
) -> ElectronicState:
    """`ground` is None for the ground state itself."""
    parts = [_at_equilibrium(row, _place(table, (row,)), mu, ground, notes) for row in rows]
    return joined(parts, mu, _place(table, rows)) if parts[1:] else parts[0]


def _at_equilibrium(
    row: StateRow, place: str, mu: float, ground: StateConstants | None, notes: list[str]
) -> ElectronicState:
    """In brackets ωe is ΔG(½), Be and re are those of v = 0, and Te is the energy of v = 0."""
    values = row.values
    if wrong := [key for key in ("omega", "Be", "re", "depth") if values.get(key, 1) <= 0]:
        raise InputError(f"{place}: {wrong[0]} is not above zero; mend it, or {by_adding(f'#skip={row.line}')}")
    re, is_r0 = _distance(row, mu, place, notes)
    own = {key: values.get(key) for key in ("omega", "omega_chi", "alpha_e", "A", "spin_spin", "depth")}
    state = ElectronicState(row.label, values.get("Te"), re=re, source=place, **own)
    notes += state_checks.against_guards(state)
    for _ in range(_STEPS):
        shape = shape_of(state, mu, ground)
        if "omega" in row.bracketed:
            state = replace(state, omega=values["omega"] + 2 * shape.omega_chi)
        if re and is_r0:
            B0 = rotational_constant(re, mu)
            state = replace(state, re=distance_of(max(B0 + shape.alpha_e / 2, B0 / 2), mu))
    if ground and "Te" in row.bracketed:
        return replace(state, Te=values["Te"] - zero_point(shape.omega, shape.omega_chi))
    return state


def _distance(row: StateRow, mu: float, place: str, notes: list[str]) -> tuple[float | None, bool]:
    """re, and whether it is that of v = 0. Be goes first where re only rounds what it gives, or is in bohr."""
    re, Be = row.values.get("re"), row.values.get("Be")
    if Be is None:
        return re, "re" in row.bracketed
    from_Be = distance_of(Be, mu), "Be" in row.bracketed
    if re is None or any(round(from_Be[0], digits) == re for digits in (1, 2, 3, 4)):
        return from_Be
    said = f"{place}: Be gives re = {from_Be[0]:.4g} Å with this molecule's mass, but the table has {re:g}"
    if abs(from_Be[0] / (re * BOHR) - 1) < _CONSISTENT:
        notes.append(f"{said}, which is taken to be in bohr")
        return from_Be
    if abs(from_Be[0] / re - 1) > _CONSISTENT:
        notes.append(f"{said}, which is taken; if it is another isotopologue's table, {by_adding('#title=12C14N')}")
    return re, "re" in row.bracketed
