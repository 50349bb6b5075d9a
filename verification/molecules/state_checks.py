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
from verification.molecules.multiplets import StateRow, could_share_a_term
from verification.molecules.nuclei import Composition
from verification.molecules.plausibility import check_constants
from verification.readers.choice import by_adding

#: The factor by which αe may miss Pekeris's relation, in a ground state and in another. Of 888, five miss by more.
_PEKERIS, _PEKERIS_EXCITED = 4, 20
#: The factor by which Morse's ωe²/4ωeχe may miss a ground state's depth. Ionic bonds miss by 2.5, and only H2⁻ by more.
#: An excited state's may end at a crossing, but another unit is 23 times off or more.
_MORSE, _MORSE_EXCITED = 4, 20
#: By Birge and Mecke's rule ωe·re² is much the same in all states of a molecule. Of 976, eight are outside this range
#: of the ground state's.
_BIRGE_MECKE = (0.16, 2.0)
#: No atom's or ion's spin-orbit constant is above this many cm⁻¹ times Z². That of Ne⁺ is the largest, with 5.2.
_SPIN_ORBIT = 8
#: re over the sum of the covalent radii, times the force constant in N/cm to this power, is 0.74 to 1.40 in every
#: neutral molecule. In bohr, all but one of 249 are above this range.
_STIFFENING, _BOND_SIZES = 0.08, (0.6, 1.45)
#: The force constant in N/cm is this times μωe². Below the second value a bond is van der Waals's, and has any length.
_FORCE, _WEAKEST = 5.8918e-7, 0.05
#: The atoms whose ions have bonds far longer than their covalent radii: H2⁺, He2⁺ and Ne2⁺.
_SMALL_ATOMS = {1, 2, 10}
#: A ground state's ωe is this near the catalogue's, unless it is another isotopologue's or a rough calculation.
_SAME_QUANTUM = 0.02
#: Every excited state of a table below this many cm⁻¹ means another unit. KO's highest is the lowest of 256, at 347.
_LOWEST_STATES = 300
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
    return replace(row, values=values)


def against_guards(state: ElectronicState) -> list[str]:
    """The guards of the options: warnings about unlikely constants, and a refusal of those that no molecule has."""
    values = {key: value for key in SYMBOLS if (value := getattr(state, key)) is not None}
    depth = {"De": state.depth * EV_PER_CM1} if state.depth else {}
    remedy = Diagnostic("see {place}, and {way}", place=state.source, way=OTHER_UNIT)
    return check_constants(values | depth | {"mu": 1.0}, remedy)


def bond_misfit(re: float, omega: float, mu: float, formula: Composition | None) -> str:
    """What is wrong with a ground state's bond length, given its atoms and its ωe. Empty if nothing is."""
    if formula is None or (force := _FORCE * mu * omega**2) < _WEAKEST:
        return ""
    size, (least, most) = re / formula.covalent_length * force**_STIFFENING, _BOND_SIZES
    if least < size < most or (formula.charge and {each.protons for each in formula.ordered} <= _SMALL_ATOMS):
        return ""
    return "does not suit these atoms and ωe" + (", but would in bohr" if least < size * BOHR < most else "")


def against_splitting(state: ElectronicState, formula: Composition | None) -> Iterator[str]:
    """Warnings about an A or a λ that the atoms or the label rule out."""
    most = _SPIN_ORBIT * (max(each.protons for each in formula.ordered) if formula else 100) ** 2
    for symbol, value in (("A", state.A), ("λ", state.spin_spin)):
        if value and abs(value) > most:
            yield f"{state.source}: {symbol} = {value:.7g} cm⁻¹ is more than these atoms can give; {OTHER_UNIT}"
    if state.A and state.label.is_inverted is (state.A > 0):
        kind = "inverted" if state.label.is_inverted else "regular"
        yield f"{state.source}: {state.label} is marked as {kind}, but has A = {state.A:g} cm⁻¹, which is taken"


def against_relations(
    state: ElectronicState, ground: ElectronicState, mu: float, formula: Composition | None
) -> Iterator[str]:
    """Warnings about constants that do not fit each other, the ground state's, or the size of the atoms."""
    if not (state.omega and state.re and ground.omega and ground.re):
        return
    omega, re, said, is_ground = state.omega, state.re, f"{state.source}:", state is ground
    if is_ground and (misfit := bond_misfit(re, omega, mu, formula)):
        yield f"{said} re = {re:.6g} Å, given or from Be, {misfit}; check the isotopologue, or {OTHER_UNIT}"
    if not _BIRGE_MECKE[0] < omega * re**2 / (ground.omega * ground.re**2) < _BIRGE_MECKE[1]:
        yield (
            f"{said} re = {re:.6g} Å and ωe = {omega:g} cm⁻¹ are unlikely beside the ground state's, by Birge and "
            f"Mecke's rule; {OTHER_UNIT}"
        )
    if not (state.depth or (state.omega_chi or 0) > 0):
        return
    if state.depth and (state.omega_chi or 0) > 0:
        morse, margin = omega**2 / (4 * state.depth), _MORSE if is_ground else _MORSE_EXCITED
        if not morse / margin < (state.omega_chi or 0) < morse * margin:
            yield (
                f"{said} ωeχe = {state.omega_chi:g} cm⁻¹, but ωe and the depth of {state.depth:.6g} cm⁻¹ give about "
                f"{morse:.3g}; {OTHER_UNIT}"
            )
    # Pekeris's relation passes through zero in a very soft well, where αe does not.
    expected = max(shape_of(replace(state, alpha_e=None), mu).alpha_e, 3 * rotational_constant(re, mu) ** 2 / omega)
    margin = _PEKERIS if is_ground else _PEKERIS_EXCITED
    if state.alpha_e and not 1 / margin < abs(state.alpha_e) / expected < margin:
        yield f"{said} αe = {state.alpha_e:g} cm⁻¹, but Pekeris's relation gives about {expected:.2g}; {OTHER_UNIT}"


def against_each_other(states: Sequence[ElectronicState]) -> Iterator[str]:
    """Warnings about the states' heights. The ground state is the first."""
    ground, *others = states
    highest = max((each.Te or 0 for each in others), default=0)
    if 0 < highest < _LOWEST_STATES and not all(could_share_a_term(ground, each) for each in others):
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
