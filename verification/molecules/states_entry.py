"""From a table of states as it is printed to the constants at equilibrium, which then stand in for the catalogue's."""

import math
from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import Diagnostic, spelled
from verification.errors import InputError, lines_named
from verification.molecules.catalogue import CatalogueEntry, entry_of
from verification.molecules.electronic import (
    ElectronicState,
    StateConstants,
    distance_of,
    rotational_constant,
    shape_of,
    zero_point,
)
from verification.molecules.plausibility import check_constants
from verification.molecules.states_table import StateRow, StatesTable

#: Be and re of one state agree within this part of re. A bracket or the splitting of a multiplet parts them by up to
#: 2 %, and hydrogen for deuterium by 30 %.
_CONSISTENT = 0.04
#: The steps by which a constant of v = 0 is taken to equilibrium. Each gains a digit or more.
_STEPS = 6


def table_entry(
    table: StatesTable, name: str, mu: float, known: Mapping[str, object], notes: list[str]
) -> CatalogueEntry:
    """`known` may hold the ground state's De or D0 in eV, for a table that has neither. Warnings go to `notes`."""
    mu = table.formula.mu if table.formula else mu
    first = _ground(table)
    printed = first[0].values
    if not (printed.get("omega") and (printed.get("re") or printed.get("Be"))):
        raise InputError(f"{_place(table, first)}: the ground state needs ωe, and Be or re; fill them in")
    depth, D0 = (value / EV_PER_CM1 if isinstance(value := known.get(key), float) else None for key in ("De", "D0"))
    if D0 := printed.get("D0", D0):
        depth = D0 + zero_point(printed["omega"], printed.get("omega_chi", 0))
    ground = _state(table, first, mu, None, depth, notes)
    shape = shape_of(ground, mu)
    if ground.depth is None:
        notes.append(
            f"{table.source} gives no depth for the ground state, so it is taken as ωe²/4ωeχe = "
            f"{shape.depth * EV_PER_CM1:.3g} eV, which may be a third off; give {spelled('D0')}"
        )
    others = [_state(table, rows, mu, shape, None, notes) for rows in table.states if rows is not first]
    others = [each if each.Te is None else replace(each, Te=each.Te - (ground.Te or 0)) for each in others]
    if (
        ground.label.projection is not None
        and ground.label.has_term
        and not any(_same_term(ground, each) for each in others)
    ):
        notes.append(
            f"{ground.source}: {ground.label} is one component of its term, and the table has no other; add their "
            "rows, or give the term without Ω, and its A"
        )
    others.sort(key=lambda each: math.inf if each.Te is None else each.Te)
    states = (replace(ground, Te=0.0), *others)
    return entry_of(name, states, table.source, De=shape.depth * EV_PER_CM1, mu=mu)


def _same_term(one: ElectronicState, other: ElectronicState) -> bool:
    """A component that is given by Ω alone may be of any term."""
    return not other.label.has_term or str(one.label.term)[:2] == str(other.label.term)[:2]


def _place(table: StatesTable, rows: tuple[StateRow, ...]) -> str:
    return f"{table.source}, {lines_named(row.line for row in rows)}"


def _ground(table: StatesTable) -> tuple[StateRow, ...]:
    """The lowest state. One that is called X, or stands alone, needs no Te."""

    def height(rows: tuple[StateRow, ...]) -> float:
        is_first = rows[0].label.name.startswith("X") or len(table.states) == 1
        return min(row.values.get("Te", 0 if is_first else math.inf) for row in rows)

    lowest = min(table.states, key=height)
    if height(lowest) > 0 and not lowest[0].label.name.startswith("X"):
        raise InputError(f"{table.source} has no ground state; add its row, with Te = 0")
    return lowest


def _state(
    table: StatesTable,
    rows: tuple[StateRow, ...],
    mu: float,
    ground: StateConstants | None,
    depth: float | None,
    notes: list[str],
) -> ElectronicState:
    """`ground` is None for the ground state itself, which alone may have a `depth` from elsewhere."""
    parts = [_at_equilibrium(table, row, mu, ground, depth, notes) for row in rows]
    if len(parts) == 1:
        return parts[0]
    keys = ("Te", "omega", "omega_chi", "re", "alpha_e", "A", "spin_spin", "depth")
    known = {key: [value for each in parts if (value := getattr(each, key)) is not None] for key in keys}
    means = {key: fmean(values) for key, values in known.items() if values}
    whole = replace(parts[0], label=replace(parts[0].label, projection=None), source=_place(table, rows), **means)
    is_split = len(known["Te"]) == len(parts) and len(set(known["Te"])) > 1
    return _with_splitting(whole, parts, mu, notes) if is_split else whole


def _at_equilibrium(
    table: StatesTable, row: StateRow, mu: float, ground: StateConstants | None, depth: float | None, notes: list[str]
) -> ElectronicState:
    """In brackets ωe is ΔG(½), Be and re are those of v = 0, and Te is the energy of v = 0."""
    values, place = row.values, _place(table, (row,))
    if wrong := [key for key in ("omega", "Be", "re", "depth") if values.get(key, 1) <= 0]:
        raise InputError(f"{place}: {wrong[0]} is not above zero; mend it, or leave the cell empty")
    re, is_r0 = _distance(row, mu, place, notes)
    known = {key: value for key, value in (("omega", values.get("omega")), ("re", re)) if value}
    remedy = Diagnostic("see {place}, and name any other unit in the heading", place=place)
    notes += check_constants(known | {"mu": 1.0}, remedy)
    own = {key: values.get(key) for key in ("omega", "omega_chi", "alpha_e", "A", "spin_spin")}
    depth = values.get("depth", depth)
    if ground is None and not depth and values.get("omega_chi", 0) <= 0:
        raise InputError("{place}: the ground state has neither a depth nor ωeχe", "give {D0}", place=place)
    state = ElectronicState(row.label, values.get("Te"), re=re, depth=depth, source=place, **own)
    for _ in range(_STEPS):
        shape = shape_of(state, mu, ground)
        if "omega" in row.bracketed:
            state = replace(state, omega=values["omega"] + 2 * shape.omega_chi)
        if re and is_r0:
            B0 = rotational_constant(re, mu)
            state = replace(state, re=distance_of(max(B0 + shape.alpha_e / 2, B0 / 2), mu))
    lowest = zero_point(shape.omega, shape.omega_chi)
    if ground and "Te" in row.bracketed:
        return replace(state, Te=values["Te"] - lowest)
    if ground and "Te" not in values and "origin" in values:
        return replace(state, Te=values["origin"] + zero_point(ground.omega, ground.omega_chi) - lowest)
    return state


def _distance(row: StateRow, mu: float, place: str, notes: list[str]) -> tuple[float | None, bool]:
    """re, and whether it is that of v = 0. Be goes first where re is only a rounding of what it gives."""
    re, Be = row.values.get("re"), row.values.get("Be")
    if Be is None:
        return re, "re" in row.bracketed
    from_Be = distance_of(Be, mu), "Be" in row.bracketed
    if re is None or any(round(from_Be[0], digits) == re for digits in (1, 2, 3, 4)):
        return from_Be
    if abs(from_Be[0] / re - 1) > _CONSISTENT:
        notes.append(
            f"{place}: Be gives re = {from_Be[0]:.4g} Å with this molecule's mass, but the table has {re:.4g} Å, which "
            'is taken; if it is another isotopologue\'s table, say so in a first line such as "constants for 12C14N"'
        )
    return re, "re" in row.bracketed


def _with_splitting(
    whole: ElectronicState, parts: list[ElectronicState], mu: float, notes: list[str]
) -> ElectronicState:
    """A and λ from the energies of the components.

    Tables put all that does not depend on J into a component's Te, which is then AΛΣ + 2λΣ² − B(Ω² + Σ²) and a
    constant. So NO's components are A − 2B apart.
    """
    term, label = whole.label.term, whole.label
    assert term is not None
    parts = sorted(parts, key=lambda each: each.Te or 0)
    if not term.orbital or term.multiplicity > 2 * term.orbital + 1:  # there Ω does not tell Σ
        return whole
    if all(each.label.projection is not None for each in parts):
        spins = np.array([each.label.projection for each in parts]) - term.orbital
    elif len(parts) == term.multiplicity:
        is_inverted = label.is_inverted if whole.A is None else whole.A < 0
        if is_inverted is None:
            notes.append(
                f"{whole.source}: nothing says which component of {label} is the lower, so it is taken as regular; "
                "add r or i to the term, or give A"
            )
        spins = np.array(term.spin_projections)[:: -1 if is_inverted else 1]
    else:
        return whole
    B = rotational_constant(whole.re, mu) if whole.re else 0.0
    energies = np.array([each.Te for each in parts]) + B * ((term.orbital + spins) ** 2 + spins**2)
    _, slope, *curvature = np.polynomial.polynomial.polyfit(spins, energies, min(term.multiplicity - 1, 2)).tolist()
    derived = {"A": slope / term.orbital, "spin_spin": curvature[0] / 2 if curvature else None}
    return replace(whole, **{key: value for key, value in derived.items() if getattr(whole, key) is None})
