"""What a table says of a state is held against physics, whatever form the file had. Each warning names its cell.

The margins come from the 2,175 states that Barklem and Collet list, A&A 588, A96 (2016).
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import Diagnostic
from verification.constants import BOHR
from verification.molecules.consistency import is_near
from verification.molecules.electronic import SYMBOLS, ElectronicState, rotational_constant, shape_of
from verification.molecules.multiplets import StateRow
from verification.molecules.nuclei import Composition
from verification.molecules.plausibility import check_constants
from verification.readers.choice import by_adding

#: The factor by which αe may miss Pekeris's relation, in a ground state and in another. Of 888, five miss by more.
_PEKERIS, _PEKERIS_EXCITED = 4, 20
#: The factor by which Morse's ωe²/4ωeχe may miss a ground state's depth. Ionic bonds miss by 2.5, and only H2⁻ by more.
_MORSE = 4
#: re over the sum of the covalent radii, times the force constant in N/cm to this power, is 0.74 to 1.40 in every
#: neutral molecule. In bohr, all but one of 249 are above this range.
_STIFFENING, _BOND_SIZES = 0.08, (0.6, 1.45)
#: The force constant in N/cm is this times μωe². Below the second value a bond is van der Waals's, and has any length.
_FORCE, _WEAKEST = 5.8918e-7, 0.05
#: A ground state's ωe is this near the catalogue's, unless it is another isotopologue's or a rough calculation.
_SAME_QUANTUM = 0.02
#: Every excited state of a table below this many cm⁻¹ means that they are in eV or in hartree.
_LOWEST_STATES = 20
_NAMES = SYMBOLS | {"Te": "Te", "A": "A"}
OTHER_UNIT = f"if it is in another unit, {by_adding('#headings=COLUMN:NAME(UNIT)')}"


def with_signs_mended(row: StateRow, ground: StateRow, place: str, notes: list[str]) -> StateRow:
    """No ground state has ωeχe or αe below zero, so such a column is Dunham's Y20 or Y11. The term gives A's sign."""
    values = dict(row.values)
    for key in (key for key in ("omega_chi", "alpha_e") if values.get(key, 0) < 0):
        cell = f"{place}: {SYMBOLS[key]} = {row.printed.get(key, values[key])} is below zero"
        if ground.values.get(key, 0) < 0:
            values[key] *= -1
            notes.append(f"{cell}, as Dunham's coefficient is, and is taken as {values[key]:g} cm⁻¹")
        elif max(row.values.get("omega_chi", 0), row.values.get("alpha_e", 0)) >= 0:  # LiH's A state has both below
            notes.append(f"{cell}, as it is in few states, and is taken so; check that it is not Dunham's coefficient")
    if row.label.is_inverted and values.get("A", 0) > 0:
        values["A"] *= -1
        notes.append(f"{place}: {row.label} is inverted, so A = {row.values['A']:g} is taken as {values['A']:g} cm⁻¹")
    elif row.label.is_inverted is False and values.get("A", 0) < 0:
        notes.append(f"{place}: {row.label} is marked as regular, but A = {values['A']:g} cm⁻¹, which is taken")
    return replace(row, values=values)


def against_guards(state: ElectronicState) -> list[str]:
    """The guards of the options: warnings about unlikely constants, and a refusal of those that no molecule has."""
    values = {key: value for key in SYMBOLS if (value := getattr(state, key)) is not None}
    depth = {"De": state.depth * EV_PER_CM1} if state.depth else {}
    remedy = Diagnostic("see {place}, and {way}", place=state.source, way=OTHER_UNIT)
    return check_constants(values | depth | {"mu": 1.0}, remedy)


def against_relations(state: ElectronicState, mu: float, formula: Composition | None, is_ground: bool) -> Iterator[str]:
    """Warnings about constants that do not fit each other, or the size of the atoms."""
    if not (state.omega and state.re):
        return
    omega, re, said = state.omega, state.re, f"{state.source}:"
    if is_ground and formula and not formula.charge and (force := _FORCE * mu * omega**2) > _WEAKEST:
        size = re / formula.covalent_length * force**_STIFFENING
        if not _BOND_SIZES[0] < size < _BOND_SIZES[1]:
            hint = ", but would suit it in bohr" if _BOND_SIZES[0] < size * BOHR < _BOND_SIZES[1] else ""
            yield f"{said} re = {re:.6g} Å, given or from Be, does not suit these atoms and ωe{hint}; {OTHER_UNIT}"
    if not (state.depth or (state.omega_chi or 0) > 0):
        return
    if is_ground and state.depth and state.omega_chi:
        morse = omega**2 / (4 * state.depth)
        if not 1 / _MORSE < state.omega_chi / morse < _MORSE:
            yield f"{said} ωeχe = {state.omega_chi:g} cm⁻¹, but ωe and the depth give about {morse:.3g}; {OTHER_UNIT}"
    # Pekeris's relation passes through zero in a very soft well, where αe does not.
    expected = max(shape_of(replace(state, alpha_e=None), mu).alpha_e, 3 * rotational_constant(re, mu) ** 2 / omega)
    margin = _PEKERIS if is_ground else _PEKERIS_EXCITED
    if state.alpha_e and not 1 / margin < abs(state.alpha_e) / expected < margin:
        yield f"{said} αe = {state.alpha_e:g} cm⁻¹, but Pekeris's relation gives about {expected:.2g}; {OTHER_UNIT}"


def against_each_other(states: Sequence[ElectronicState]) -> Iterator[str]:
    """Warnings about the states' heights. The ground state is the first."""
    ground, *others = states
    if 0 < (highest := max((each.Te or 0 for each in others), default=0)) < _LOWEST_STATES:
        yield f"{others[0].source}: no state has a Te or T0 above {highest:.4g} cm⁻¹; {OTHER_UNIT}"
    if not ground.label.name.startswith("X") and (named := [each for each in others if each.label.name == "X"]):
        yield f"{named[0].source}: {named[0].label} lies above {ground.label}; check that Te or T0 has one zero"


def against_catalogue(states: Sequence[ElectronicState], listed: Sequence[ElectronicState]) -> Iterator[str]:
    """Warnings about constants that are far from those of the catalogue's state with the same name and term."""
    for state, known in ((state, known) for state in states for known in listed if _is_same(state, known)):
        for key in ("Te", "omega", "re", "A"):
            own, theirs = getattr(state, key), getattr(known, key)
            is_loose = key != "omega" or known is not listed[0] or math.isclose(own or 0, theirs, rel_tol=_SAME_QUANTUM)
            if own and theirs and not (is_near(own, theirs) and is_loose):
                yield (
                    f"{state.source}: {state.label} has {_NAMES[key]} = {own:.6g}, but the catalogue has {theirs:.6g}; "
                    "check its unit, its sign, and which isotopologue the table is of"
                )


def _is_same(state: ElectronicState, known: ElectronicState) -> bool:
    own, theirs = state.label, known.label
    is_alike = own.term is not None and theirs.term is not None and own.term.could_be(theirs.term)
    return is_alike and (own.name, own.projection) == (theirs.name, theirs.projection)
