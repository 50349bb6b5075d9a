"""The user's table or curve as data to fit, in eV and Å."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from numerical import toolkit
from numerical.diagnostics import spelled
from numerical.types import Floats, Ints, Selection
from verification.errors import InputError, caution, lines_named, listed, note
from verification.fitting import numbering
from verification.fitting.constants import dunham, shown_by
from verification.fitting.data import CurveData, Data, MeasuredLevels
from verification.fitting.family import Numbers
from verification.fitting.repeats import check_repeats
from verification.molecules.catalogue import NAMES
from verification.molecules.consistency import is_near
from verification.molecules.curves.curve import Curve, bottom_of, sound_points
from verification.molecules.isotopologues import isotopologues_in
from verification.molecules.plausibility import is_likely
from verification.molecules.problem import Problem
from verification.molecules.term_symbols import TermSymbol, parse_state
from verification.readers.labels import KnownNames
from verification.readers.level_table import PrintedLevels
from verification.readers.measured_levels import MeasuredTable
from verification.readers.units import ENERGY
from verification.render.phrases import counted

#: The units that a table which names none may be in.
_USUAL_UNITS = ("cm-1", "eV", "hartree")
#: Points of the wall count up to this many times the depth, so that the ends of an RKR table both do.
_WALL = 1.02


@dataclass(frozen=True, eq=False)
class Observations:
    """Data, and where they came from."""

    data: Data
    source: str
    #: Each level's line in the file.
    lines: Ints | None = None
    curve: Curve | None = None


def observed_points(curve: Curve, problem: Problem) -> Observations:
    """A curve's points as data to fit, with V from its minimum.

    A wall that rises far above every level would decide the fit, and so is left out.
    """
    r, v = sound_points(curve)
    v = v - bottom_of(curve)
    top = _WALL * max(curve.De, v[r > curve.re].max()) if problem.max_energy is None else problem.max_energy
    if (high := v > top).any():
        note(
            f"{curve.source}: the fit leaves out {counted(int(high.sum()), 'point')} more than {top:.4g} eV above the "
            f"minimum, at r = {listed([f'{each:.4g}' for each in r[high]], 4)} Å; "
            f"{spelled('max_energy')} sets that height"
        )
    return Observations(CurveData(r[~high], v[~high]), curve.source, curve=curve)


def observed_levels(
    table: MeasuredTable,
    problem: Problem,
    known: Numbers,
    unit: str | None,
    n: Selection,
    ell: Selection,
    *,
    is_bond: bool,
) -> Observations:
    """The levels that are chosen by `n`, `ell` and the top energy. `known` constants help to tell their unit.

    `is_bond` says that the potential is a molecule's well, whose levels must look like one's.
    """
    named = parse_state(problem.specification.state or "")
    every, label = table.read(_names_in_tables(problem), lambda text: _is_term(text, named))
    if is_bond and np.ptp(every[0].value):
        numbering.require_unswapped(every[0], every[0].entries[0].place[0])
    sizes = [_size_of_unit(each, problem, known, unit) for each in every]
    lines, places = np.concatenate([each.line for each in every]), [e.place for each in every for e in each.entries]
    levels = MeasuredLevels(
        np.concatenate([each.n for each in every]),
        np.concatenate([each.ell for each in every]),
        np.concatenate([each.value * size for each, size in zip(every, sizes, strict=True)]),
        np.concatenate([table.uncertainties(each, size) for each, size in zip(every, sizes, strict=True)]),
    )
    text, term = places[0][0], named or parse_state(label) or problem.term
    source = text.path
    if _fall(levels.n, levels.ell, levels.value):
        note(f"{source}: the energies fall as n and ℓ rise, so they are taken as binding energies")
        levels = replace(levels, value=-levels.value)
    whole = levels
    chosen = levels.value <= (np.inf if problem.max_energy is None else problem.max_energy)
    for labels, wanted, keyword in ((levels.n, n, "n"), (levels.ell, ell, "ell")):
        if (numbers := toolkit.selection(wanted, keyword)) is not None:
            chosen &= np.isin(labels, numbers)
    if not chosen.any():
        raise InputError("none of the levels in {source} is chosen", "check {n}, {ell} and {max_energy}", source=source)
    if not chosen.all():
        note(f"{source}: the levels on {lines_named(lines[~chosen].tolist())} are not among those chosen")
    levels, lines = levels.only(chosen), lines[chosen]
    if np.ptp(levels.value) == 0:
        raise InputError(f"too few levels: those of {source} all have one energy; add more, or check the column")
    check_repeats(levels, [places[i] for i in np.flatnonzero(chosen)], term.multiplicity if term else 1)
    if is_bond and not numbering.check_rotation(whole, text, term.orbital if term else 0):
        levels = replace(levels, orbital=_orbital(whole, term, source))
    if n is None:
        numbering.check_vibration(whole, text, problem.species.states[0])
    return Observations(replace(levels, uncertainty=_completed(levels.uncertainty, lines, source)), source, lines)


def _names_in_tables(problem: Problem) -> KnownNames:
    """The molecule's name first. Its own isotopologue has that name, however a table writes it."""
    if not problem.system.molecular:
        return KnownNames((), [problem.name])
    ours = problem.species.formula

    def isotopologues(text: str) -> dict[str, str]:
        found = isotopologues_in(text, ours).items()
        return {written: problem.name if str(each) == str(ours) else str(each) for written, each in found}

    return KnownNames((), [problem.name, *NAMES], cache(isotopologues))


def _is_term(label: str, term: TermSymbol | None) -> bool:
    own = parse_state(label)
    return own is not None and term is not None and (own.could_be(term) or term.could_be(own))


def _orbital(levels: MeasuredLevels, term: TermSymbol | None, source: str) -> int:
    """The state's Λ, unless the table has levels with ℓ < Λ, which only a potential alone has."""
    lowest = int(levels.ell.min())
    if term is None:
        starts = [np.unique(levels.ell[levels.n == n])[:2].tolist() for n in np.unique(levels.n)[:3]]
        if 0 < lowest <= 3 and all(each == [lowest, lowest + 1] for each in starts):
            caution(
                f"{source}: every band starts at J = {lowest}, as in a state with Λ = {lowest}, but Λ is taken as 0; "
                f"give the term with {spelled('state')}"
            )
        return 0
    if term.orbital > lowest:
        caution(f"{source} has levels with ℓ = {lowest}, which a {term} state lacks, so Λ is taken as 0; check J")
        return 0
    if term.orbital:
        note(f"{source}: the state is {term}, so its levels have ℓ(ℓ + 1) − {term.orbital**2} in place of ℓ(ℓ + 1)")
    return term.orbital


def _fall(n: Ints, ell: Ints, value: Floats) -> bool:
    Y = dunham(n, ell, value)
    return Y.get((1, 0), Y.get((0, 1), 0.0)) < 0


def _size_of_unit(printed: PrintedLevels, problem: Problem, known: Numbers, unit: str | None) -> float:
    """The table's unit in eV: the one given, or in the heading, or else the only usual one that makes sense."""
    if not problem.system.molecular:
        if unit is not None:
            raise InputError("with {units} a table has the potential's own unit", "leave out {unit}")
        return 1.0
    if named := ENERGY.name(unit) if unit else ENERGY.in_heading(printed.quantity):
        return ENERGY.sizes[named]
    value = -printed.value if _fall(printed.n, printed.ell, printed.value) else printed.value
    shown = {each: shown_by(printed.n, printed.ell, value * ENERGY.sizes[each], problem.mu) for each in _USUAL_UNITS}
    sensible = [
        each for each in _USUAL_UNITS if is_likely({key: shown[each][key] for key in shown[each].keys() - {"De"}})
    ]
    sensible = [each for each in sensible if agree(shown[each], known, ("re", "omega"))]
    if len(sensible) != 1:
        raise InputError(
            "the unit of {heading} is not clear", "give {unit}", "name it in the heading", heading=printed.heading
        )
    caution(
        "{heading} names no unit, and is taken to be in {taken}",
        "give {unit} to be sure",
        heading=printed.heading,
        taken=sensible[0],
    )
    return ENERGY.sizes[sensible[0]]


def agree(first: Numbers, second: Numbers, names: Iterable[str]) -> bool:
    """True if those of the constants `names` that both have are roughly the same."""
    return all(is_near(first[name], second[name]) for name in names if name in first and name in second)


def _completed(uncertainty: Floats | None, lines: Ints, source: str) -> Floats | None:
    """Fill in uncertainties: the largest where there is none; the smallest for 0, as a ground level often has."""
    if uncertainty is None or not np.any(uncertainty > 0):
        return None
    stated = uncertainty[uncertainty > 0]
    for lacking, value, which in (
        (np.isnan(uncertainty), stated.max(), "largest"),
        (uncertainty == 0, stated.min(), "smallest"),
    ):
        if lacking.any():
            note(f"{source}: no uncertainty stands on {lines_named(lines[lacking].tolist())}, so the {which} is taken")
            uncertainty = np.where(lacking, value, uncertainty)
    return uncertainty
