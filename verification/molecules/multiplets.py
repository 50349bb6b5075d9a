"""Which rows of a table are the components of one state, and the constants A and λ that their spacing gives."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Any

import numpy as np

from verification.errors import InputError, caution, lines_named, note
from verification.molecules.electronic import ElectronicState, rotational_constant
from verification.molecules.term_symbols import StateLabel, parse_label
from verification.readers.choice import UNUSED, by_adding
from verification.readers.grid import Row
from verification.readers.selection import METHOD, SOURCE, sets_in, which_set
from verification.readers.text import shown
from verification.readers.text_table import TextTable

#: Components whose ωe differ by less than this factor share a well. Those of NO differ by 0.01 %, and of PbF by 5 %.
_SAME_WELL = 1.01
#: Rotation adds a few B to the spacing of components. This is a hydride's in cm⁻¹, for a row that gives none.
_LARGE_B = 15.0
#: The headings of columns whose words may differ between the components of one state.
_ASIDE = re.compile(rf"Ω|omega|comp|f_?i?$|note|remark|comment|{UNUSED}", re.IGNORECASE)
#: The digit by which X1 and X2 are components of X.
_INDEX = re.compile(r"(?<=[^\W\d])[0-9](?='*$)|(?<=')[0-9]$")


@dataclass(frozen=True)
class StateRow:
    """One row's constants in cm⁻¹ and Å, by the keys of the columns."""

    row: Row
    label: StateLabel
    values: dict[str, float]
    #: The keys of those in square brackets.
    bracketed: set[str]
    #: The cells as they stand.
    printed: dict[str, str]

    @property
    def line(self) -> int:
        """Where it stands in the file."""
        return self.row.line

    @property
    def height(self) -> float | None:
        """Te, or else T0."""
        return self.values.get("Te", self.values.get("origin"))


def states_of(rows: list[StateRow], table: TextTable, read: Mapping[str, int]) -> tuple[tuple[StateRow, ...], ...]:
    """The rows of each state. Rows that give a state twice draw a question. `read` are the columns that are used."""
    distinct = _one_set([_without_footnote(row, rows, table.path) for row in rows], table, read.values())
    groups: dict[StateLabel | int, list[StateRow]] = {}
    for k, row in enumerate(distinct):
        groups.setdefault(_multiplet_of(row.label) or k, []).append(row)
    states: list[tuple[StateRow, ...]] = []
    for whole, group in groups.items():
        parts = _with_projections(group, table.path) if group[1:] else group
        if isinstance(whole, StateLabel) and parts[1:] and _are_one_state(parts):
            said = f"{table.path}: {lines_named(row.line for row in parts)} are taken as the components of {whole}"
            if len({row.label for row in group}) == 1 and "transition" not in read:  # the WebBook's way with them
                caution(f"{said}; if they are rival results, {by_adding(f'#skip={_lines(group[1:])}')}")
            else:
                note(said)
            states.append(tuple(_as_component(row, parts, whole.name) for row in parts))
        else:
            states += [(row,) for row in parts]
    return tuple(states)


def _multiplet_of(label: StateLabel) -> StateLabel | None:
    """The state that a row may be a component of."""
    term = label.term
    if term is None or not label.has_term or not term.projections[1:] or (not label.name and label.projection is None):
        return None
    return StateLabel(_INDEX.sub("", label.name), term)


def _without_footnote(row: StateRow, rows: list[StateRow], path: str) -> StateRow:
    """The digit in "A ³Π 1" is Ω where the table has further components of that term, and otherwise a footnote."""
    text, label = row.printed["state"], row.label
    head = parse_label(re.sub(r" +[0-9]$", "", text))
    if head.term is None or head.projection is not None or not label.projection or _INDEX.search(label.name):
        return row
    others = [each.label for each in rows if each is not row and each.label.term == label.term]
    others = [each for each in others if each.projection not in (None, label.projection)]
    if all(each.name != label.name for each in others):
        taken, remedy = ("Ω", "a footnote, remove it") if others else ("a footnote", "Ω, join it to the term")
        caution(f"{path}, line {row.line}: the last digit of {shown(text)} is taken as {taken}; if it is {remedy}")
    return row if others else replace(row, label=head)


def _one_set(rows: list[StateRow], table: TextTable, read: Collection[int]) -> list[StateRow]:
    """The rows, with no state given twice. Ask where the table has several methods, or two ground states."""
    lowest = min((row.height for row in rows if row.height is not None), default=None)
    alike: dict[tuple[StateLabel, float | None], list[StateRow]] = {}
    for row in rows:  # a term with no name is another state at each height
        label = replace(row.label, is_inverted=None)
        alike.setdefault((label, None if label.name and label.term else row.height), []).append(row)
    has_two_grounds = any([row.height for row in same].count(lowest) > 1 for same in alike.values())
    kept, twice, is_grave = [], [], False
    for same in alike.values():
        stand_apart = rows.index(same[-1]) - rows.index(same[0]) >= len(same)
        are_sets = _differ_in_origin(same, table, read) or (has_two_grounds and stand_apart)
        if not same[1:] or same[0].label.term is None or (not are_sets and _could_be_components(same)):
            kept += same
        elif all(row.values == same[0].values for row in same) or (not are_sets and _differ_in_rotation(same)):
            kept.append(_merged(same, table.path))
        else:
            kept.append(same[0])
            twice.append(same)
            is_grave |= are_sets or same[0].label.name == "X" or lowest in [row.height for row in same]
    causes = [f"{table.path} gives the state {each[0].label} on {lines_named(r.line for r in each)}" for each in twice]
    if is_grave or (len(twice) > 1 and 2 * len(twice) >= len(alike)):
        if sets := sets_in([(table, row.row) for row in rows], [row.label for row in rows], read):
            raise which_set(causes[0], sets)
        later = _lines([row for same in twice for row in same[1:]])
        raise InputError(f"{causes[0]}; to keep the first row of each state, {by_adding(f'#skip={later}')}")
    for cause, same in zip(causes, twice, strict=True):
        caution(f"{cause}, and only the first counts; to take another, {by_adding(f'#skip={same[0].line}')}")
    return kept


def _differ_in_origin(rows: list[StateRow], table: TextTable, read: Collection[int]) -> bool:
    """True if a column that is not read gives the rows different sources, or different words such as MRCI and CCSD."""

    def differs(column: int) -> bool:
        cells, heading = {row.row.cells[column] for row in rows} - {""}, table.heading(column)
        are_words = all(cell[0].isalpha() for cell in cells) and not _ASIDE.match(heading)
        return len(cells) > 1 and (are_words or bool(METHOD.match(heading) or SOURCE.match(heading)))

    return any(differs(i) for i in range(table.width) if i not in read)


def _lines(rows: list[StateRow]) -> str:
    return ",".join(str(row.line) for row in rows)


def _could_be_components(rows: list[StateRow]) -> bool:
    """True if rows with one label have energies of their own, and are no more than the components that it covers."""
    label, heights = rows[0].label, [row.height for row in rows]
    assert label.term is not None
    room = len(label.term.projections) if label.projection is None else label.term.projections.count(label.projection)
    if not len({*heights}) == len(rows) <= room:
        return False
    # Each row gives a whole state if it has an A of its own that does not account for the next one's height.
    steps = [abs(row.values.get("A", 0) * label.term.orbital) for row in rows]
    known = sorted(each for each in heights if each is not None)
    slack = steps[0] / 4 + 4 * rows[0].values.get("Be", _LARGE_B)
    return not (all(steps) and known[1:]) or abs(known[1] - known[0] - steps[0]) < slack


def _differ_in_rotation(rows: list[StateRow]) -> bool:
    """True if the rows share their energy and ωe, as those that give B for each parity or each spin component do."""
    term = rows[0].label.term
    is_shared = all(
        len({row.values[key] for row in rows if key in row.values}) < 2 for key in ("Te", "origin", "omega")
    )
    return term is not None and len(rows) <= term.degeneracy and is_shared


def _merged(rows: list[StateRow], path: str) -> StateRow:
    note(f"{path}: {lines_named(row.line for row in rows)} give {rows[0].label} again, and count once")
    keys = {key for row in rows for key in row.values}
    means = {key: fmean({row.values[key] for row in rows if key in row.values}) for key in keys}
    return replace(rows[0], values=means, bracketed=set().union(*(row.bracketed for row in rows)))


def _with_projections(rows: list[StateRow], path: str) -> list[StateRow]:
    """Components that lack their Ω get it from the order of their energies."""
    label, lines = rows[0].label, lines_named(row.line for row in rows)
    assert label.term is not None
    projections, names = label.term.projections, {row.label.name for row in rows}
    if all(row.label.projection is not None for row in rows) or any(row.height is None for row in rows):
        return rows
    if len(rows) > len(projections):
        raise InputError(f"{path}: {lines} are more components than {label.term} has; {by_adding('#skip=LINE')}")
    if len(rows) < len(projections) and len(names) == 1:
        return rows
    signs = [row.label.is_inverted for row in rows] + [row.values["A"] < 0 for row in rows if "A" in row.values]
    is_inverted = next((each for each in signs if each is not None), None)
    if is_inverted is None:
        caution(f"{path}, {lines}: nothing says which component is the lower, so it is the least Ω; add Ω, or r or i")
    ordered = zip(sorted(rows, key=lambda row: row.height or 0), projections[:: -1 if is_inverted else 1], strict=False)
    return [
        replace(row, label=replace(row.label, projection=each, sign=_sign(row.label, each))) for row, each in ordered
    ]


def _sign(label: StateLabel, projection: float) -> str:
    """Ω = 0 of a Σ term has the term's sign where S is even."""
    assert label.term is not None
    is_minus = (label.term.reflection == "-") == (label.term.multiplicity % 4 == 1)
    return "" if projection or label.term.orbital else "+-"[is_minus]


def _are_one_state(rows: list[StateRow]) -> bool:
    """Not if their Ω show that some are missing, nor if they have names and wells of their own, as heavy atoms give."""
    term = rows[0].label.term
    assert term is not None
    found = Counter(row.label.projection for row in rows)
    if None not in found and (found.keys() != {*term.projections} or len(rows) > term.multiplicity + 1):
        return False
    quanta = [row.values["omega"] for row in rows if "omega" in row.values] or [1.0]
    names = {row.label.name for row in rows}
    is_one_name = len(names) == 1 and (names != {""} or len(rows) == len(term.projections))
    return is_one_name or (names != {""} and max(quanta) < _SAME_WELL * min(quanta))


def _as_component(row: StateRow, group: list[StateRow], name: str) -> StateRow:
    """The components share a well, so a constant of it that one row lacks is that of another."""
    values, bracketed = dict(row.values), set(row.bracketed)
    for other, keys in product(group, (("omega",), ("omega_chi",), ("alpha_e",), ("Be", "re"), ("depth",), ("D0",))):
        if values.keys().isdisjoint(keys):
            values |= {key: other.values[key] for key in keys if key in other.values}
            bracketed |= other.bracketed & {*keys}
    return replace(row, label=replace(row.label, name=name), values=values, bracketed=bracketed)


def could_share_a_term(one: ElectronicState, other: ElectronicState) -> bool:
    """True if both are components, of one spin and one Λ. One that is given by Ω alone may be of any term."""
    first, second = one.label, other.label
    if None in (first.projection, second.projection):
        return False
    return not (first.has_term and second.has_term) or str(first.term)[:2] == str(second.term)[:2]


def is_lone_component(state: ElectronicState, states: Sequence[ElectronicState]) -> bool:
    """True if it is one Ω of a term, and none of the other `states` could be a further one."""
    is_part = state.label.projection is not None and state.label.has_term
    return is_part and not any(each is not state and could_share_a_term(state, each) for each in states)


def joined(parts: list[ElectronicState], mu: float, source: str) -> ElectronicState:
    """The state that has these components: their mean well, with A and λ from their energies.

    Tables put all that does not depend on J into a component's Te, which is then AΛΣ + 2λΣ² − B(Ω² + Σ²) and a
    constant. So NO's components are A − 2B apart.
    """
    term, spins = parts[0].label.term, _spins(parts)
    assert term is not None
    keys = ("Te", "omega", "omega_chi", "re", "alpha_e", "A", "spin_spin", "depth")
    counted = [part for _, part in spins] or parts
    known = {key: [value for each in counted if (value := getattr(each, key)) is not None] for key in keys}
    means = {key: fmean(values) for key, values in known.items() if values}
    whole = replace(parts[0], label=replace(parts[0].label, projection=None, sign=""), source=source, **means)
    if not spins:
        return whole
    sigma, B = np.array([each for each, _ in spins]), rotational_constant(whole.re, mu) if whole.re else 0.0
    energies = np.array(known["Te"]) + B * ((term.orbital + sigma) ** 2 + sigma**2)
    _, slope, *curvature = np.polynomial.polynomial.polyfit(sigma, energies, min(term.multiplicity - 1, 2)).tolist()
    derived: dict[str, Any] = {
        "A": slope / term.orbital if term.orbital else None,
        "spin_spin": curvature[0] / 2 if curvature else None,
    }
    return replace(whole, **{key: value for key, value in derived.items() if getattr(whole, key) is None})


def _spins(parts: list[ElectronicState]) -> list[tuple[float, ElectronicState]]:
    """Each Σ with its component; none if the rows do not show the splitting."""
    term, parts = parts[0].label.term, sorted(parts, key=lambda each: each.Te or 0)
    assert term is not None
    omegas = [each.label.projection for each in parts if each.label.projection is not None and each.Te is not None]
    if len(omegas) < len(parts) or parts[0].Te == parts[-1].Te:
        return []
    if not term.orbital:
        return [(spin, each) for omega, each in zip(omegas, parts, strict=True) for spin in {omega, -omega}]
    if term.multiplicity <= 2 * term.orbital + 1:
        return [(omega - term.orbital, each) for omega, each in zip(omegas, parts, strict=True)]
    spins = term.spin_projections[:: -1 if omegas[0] > omegas[-1] else 1]  # here Ω does not tell Σ, but the order does
    return list(zip(spins, parts, strict=True)) if len(parts) == len(spins) else []
