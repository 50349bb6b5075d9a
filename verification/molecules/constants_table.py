"""Read a table with the constants of a molecule in each row."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from numerical.constants import KINETIC
from verification.errors import InputError, caution
from verification.molecules.constants_columns import AMOUNTS, Source, amount, read_constants_table
from verification.molecules.nuclei import parse_formula
from verification.molecules.parameters import WELL_CONSTANTS
from verification.molecules.specification import CONSTANTS
from verification.molecules.state import parse_state
from verification.readers.gaps import with_gaps_placed
from verification.readers.grid import Row
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.types import FilePath

#: A well that binds a level is deeper than this many quanta ωe; He2's has 0.2. The centrifugal De, in cm⁻¹ but
#: mistaken for eV, is shallower: H2's, which is the largest, gives 0.09.
_SHALLOWEST = 0.15
#: A well's depth lies within this fraction of D0 + ωe/2.
_NEAR_D0 = 0.25


@dataclass(frozen=True)
class Candidate:
    """One row: keywords for `molecule`, or the reason why there are none."""

    name: str
    given: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    problem: str | None = None


def read_constants(path: FilePath, parameters: Collection[str] | None = None) -> list[Candidate]:
    """A candidate for each row, in the file's order. Every line and column that is not used is reported.

    Args:
        path: The table.
        parameters: By default a row must give a well: a depth, re, and ωe or α. Given the names of a potential's
            parameters, a row gives what it has, those too, and its α goes before its ωe.
    """
    table, sources = read_constants_table(path, parameters or ())
    table = with_gaps_placed(table)
    _drop_centrifugal(table, sources)
    pairs = [("De", "D0"), ("De", "omega_chi"), ("re", "Be")]
    pairs.append(("omega", "alpha") if parameters is None else ("alpha", "omega"))
    for preferred, other in pairs:
        if preferred in sources and other in sources and sources[other].unknown_unit:
            del sources[other]
    _check_columns(table, sources, parameters is None)
    used: set[str] = set()
    candidates = [_candidate(table, row, sources, pairs, used, parameters is None) for row in table.rows]
    table.report_columns({sources[key].index for key in used})
    return candidates


def _check_columns(table: TextTable, sources: dict[str, Source], needs_well: bool) -> None:
    for key, source in sources.items():
        if source.unknown_unit:
            units = f"one of {', '.join(AMOUNTS[key][0].sizes)}" if key in AMOUNTS else "eV and Å"
            raise InputError(
                f"{table.path}: the unit in the heading {shown(source.unknown_unit)} is not understood; "
                f"give {key} in {units}, with no factor"
            )
    for keys in (*WELL_CONSTANTS, ("name", "mu")) if needs_well else [("name",)]:
        accepted = {*keys, "Be"} if "re" in keys else set(keys)
        if not sources.keys() & accepted:
            raise InputError(
                f"{table.path} has no column {' or '.join(keys)}; head them as molecule,De_eV,re_angstrom,omega"
            )


def _inner(key: str, value: Decimal, source: Source) -> float:
    """A constant in the inner units: eV, Å or u."""
    kind, usual = AMOUNTS[key]
    return float(value) * kind.sizes[source.unit or usual]


def _drop_centrifugal(table: TextTable, sources: dict[str, Source]) -> None:
    """Keep a column De in `sources` only if it is the well's depth.

    Huber and Herzberg write De for the centrifugal constant, of −De·J²(J+1)².
    """
    named = [sources.pop(key) for key in ("De", "De again") if key in sources]
    depths = [source for source in named if not _is_centrifugal(table, source, sources)]
    if len(depths) > 1:
        raise InputError(f"{table.path} has two columns for De; rename or remove one")
    if depths:
        sources["De"] = depths[0]
    for source in named:
        if source not in depths:
            said = f"{table.path}: {table.heading(source.index)} is the centrifugal constant, not a well's depth"
            if not sources.keys() & {"De", "D0"}:
                raise InputError(f"{said}; add a column D0, or the depth as De (eV)")
            caution(f"{said}, which is taken from {table.heading(sources['De' if depths else 'D0'].index)}")


def _is_centrifugal(table: TextTable, De: Source, sources: dict[str, Source]) -> bool:
    follows_Be = "Be" in sources and sources["Be"].index < De.index
    if De.unknown_unit:
        return bool(re.search(r"10\^?\(?[-⁻]", De.unknown_unit)) or (follows_Be and "10" in De.unknown_unit)
    if De.unit not in (None, "cm-1", "MHz"):
        return False
    votes = []
    for row in (row for row in table.rows if len(row.cells) == table.width):
        known = {
            key: _inner(key, value, source)
            for key, source in (sources | {"De": De}).items()
            if key in ("De", "D0", "omega") and (value := amount(table, row.cells[source.index], source.index)[0])
        }
        if known.keys() >= {"De", "omega"}:
            depth = known.get("D0", math.nan) + known["omega"] / 2
            misfit = follows_Be and abs(known["De"] - depth) > _NEAR_D0 * depth
            votes.append(known["De"] < _SHALLOWEST * known["omega"] or misfit)
    return 2 * sum(votes) > len(votes)


def split_name(text: str) -> tuple[str, str | None]:
    """The formula and the state in a name such as "H_2 (X^1Σ_g^+)". Any other name stays as it is."""
    parts = re.fullmatch(r"([^\s(]+)\s*(?:\(?(.+?)\)?)?", text.strip())
    formula = re.sub(r"_|\^(?=[+-])", "", parts[1]) if parts else ""
    try:
        if parts and parse_formula(formula) and (not parts[2] or parse_state(parts[2])):
            return formula, parts[2]
    except InputError:  # the row's own status will say what is wrong with it
        pass
    return text, None


def _candidate(
    table: TextTable, row: Row, sources: dict[str, Source], pairs: list[tuple[str, str]], used: set[str], whole: bool
) -> Candidate:
    """The candidate in one row, which must give a whole well if `whole`. Adds the keys that it draws on to `used`.

    Where the row has both constants of one of `pairs`, the first is taken.
    """
    name, state = split_name("".join(row.cells[sources["name"].index :][:1]) if "name" in sources else "")
    name = name or f"line {row.line}"
    if len(row.cells) != table.width:
        return Candidate(name, problem=f"line {row.line} has {len(row.cells)} cells, not {table.width}")
    cells = {key: text for key, source in sources.items() if (text := table.cell(row, source.index))}
    for preferred, other in pairs:
        if preferred in cells:
            cells.pop(other, None)
    used.update(cells)
    values, notes = {}, []
    for key in (key for key in cells if key not in ("name", "state", "nuclear_spin")):
        value, marked = amount(table, cells[key], sources[key].index)
        if value is None:
            return Candidate(name, problem=f"{key} is {shown(cells[key])} on line {row.line}, which is not a number")
        if marked:
            notes.append(f"{key} is marked in the table, {cells[key]}, and is taken at face value")
        if key != "omega_chi" or value > 0:
            values[key] = value
    given: dict[str, Any] = {key: f"{values[key]} {sources[key].unit or ''}" for key in CONSTANTS if key in values}
    if own := {key: float(value) for key, value in values.items() if key not in AMOUNTS}:
        given["parameters"] = own
    if "Be" in values and (re_value := _re_from_Be(name, values, sources)):
        given["re"] = re_value
        notes.append(f"re = {re_value:.5g} Å is derived from Be")
    missing = [keys[0] for keys in WELL_CONSTANTS if not given.keys() & keys]
    if missing and whole:
        return Candidate(name, problem=f"{' and '.join(missing)} missing on line {row.line}")
    if "nuclear_spin" in cells:
        given["nuclear_spin"] = re.sub(r"^([0-9]),([05])$", r"\1.\2", cells["nuclear_spin"])
    label = cells.get("state", state)
    if label and parse_state(label):
        given["state"] = label
    elif label:
        notes.append(f"the state {shown(label)} is not a term symbol, and is ignored")
    return Candidate(name, {"name": name} | given, tuple(notes))


def _re_from_Be(name: str, values: dict[str, Decimal], sources: dict[str, Source]) -> float | None:
    """Be = ħ²/(2μ re²). None without a positive Be and a reduced mass."""
    try:
        formula = parse_formula(name)
    except InputError:
        formula = None
    mu = _inner("mu", values["mu"], sources["mu"]) if "mu" in values else formula.mu if formula else 0.0
    Be = _inner("Be", values["Be"], sources["Be"])
    return math.sqrt(KINETIC / (mu * Be)) if mu > 0 and mu * Be > 0 else None
