"""Read a table with the constants of a molecule in each row."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from numerical.constants import EV_PER_CM1
from verification.errors import InputError
from verification.molecules.constants_columns import AMOUNTS, read_constants_tables
from verification.molecules.electronic import distance_of
from verification.molecules.nuclei import parse_formula
from verification.molecules.parameters import WELL_CONSTANTS
from verification.molecules.specification import CONSTANTS
from verification.molecules.term_symbols import parse_state
from verification.readers.columns import ChosenColumn, report
from verification.readers.grid import Row
from verification.readers.text import shown
from verification.readers.text_table import TextTable
from verification.types import FilePath


@dataclass(frozen=True)
class ConstantsRow:
    """One row: keywords for `molecule`, or the reason why there are none."""

    name: str
    given: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    problem: str | None = None


def read_constants(
    path: FilePath, parameters: Collection[str] | None = None, anharmonic: bool = False
) -> list[ConstantsRow]:
    """A candidate for each row, in the file's order. Every line and column that is not used is reported.

    Args:
        path: The table.
        parameters: By default a row must give a well: a depth, re, and ωe or α. Given the names of a potential's
            parameters, a row gives what it has, those too, and its α goes before its ωe.
        anharmonic: The potential takes ωeχe and αe too.
    """
    pairs = [("De", "D0"), ("re", "Be"), *([] if anharmonic else [("De", "omega_chi")])]
    pairs.append(("omega", "alpha") if parameters is None or anharmonic else ("alpha", "omega"))
    candidates = []
    for table, sources in read_constants_tables(path, parameters, pairs, anharmonic):
        used: set[str] = set()
        candidates += [_candidate(table, row, sources, pairs, used, parameters is None) for row in table.rows]
        report(table, [sources[key] for key in used])
    return candidates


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
    table: TextTable,
    row: Row,
    sources: dict[str, ChosenColumn],
    pairs: list[tuple[str, str]],
    used: set[str],
    whole: bool,
) -> ConstantsRow:
    """The candidate in one row, which must give a whole well if `whole`. Adds the keys that it draws on to `used`.

    Where the row has both constants of one of `pairs`, the first is taken.
    """
    name, state = split_name("".join(row.cells[sources["name"].index :][:1]) if "name" in sources else "")
    name = name or f"line {row.line}"
    if len(row.cells) != table.width:
        return ConstantsRow(name, problem=f"line {row.line} has {len(row.cells)} cells, not {table.width}")
    cells = {key: text for key, source in sources.items() if (text := table.cell(row, source.index))}
    for preferred, other in pairs:
        if preferred in cells:
            cells.pop(other, None)
    used.update(cells)
    values, notes = {}, []
    for key in (key for key in cells if key not in ("name", "state", "nuclear_spin")):
        value, marked = sources[key].amount(table, row)
        if value is None:
            return ConstantsRow(name, problem=f"{key} is {shown(cells[key])} on line {row.line}, which is not a number")
        if marked:
            notes.append(f"{key} is marked in the table, {cells[key]}, and is taken at face value")
        if key != "omega_chi" or value > 0:
            values[key] = value.scaleb(sources[key].power)
    given: dict[str, Any] = {key: f"{values[key]} {sources[key].unit or ''}" for key in CONSTANTS if key in values}
    if own := {key: float(value) for key, value in values.items() if key not in AMOUNTS}:
        given["parameters"] = own
    if "Be" in values and (re_value := _re_from_Be(name, values, sources)):
        given["re"] = re_value
        notes.append(f"re = {re_value:.5g} Å is derived from Be")
    missing = [keys[0] for keys in WELL_CONSTANTS if not given.keys() & keys]
    if missing and whole:
        return ConstantsRow(name, problem=f"{' and '.join(missing)} missing on line {row.line}")
    if "nuclear_spin" in cells:
        given["nuclear_spin"] = re.sub(r"^([0-9]),([05])$", r"\1.\2", cells["nuclear_spin"])
    label = cells.get("state", state)
    if label and parse_state(label):
        given["state"] = label
    elif label:
        notes.append(f"the state {shown(label)} is not a term symbol, and is ignored")
    return ConstantsRow(name, {"name": name} | given, tuple(notes))


def _re_from_Be(name: str, values: dict[str, Decimal], sources: dict[str, ChosenColumn]) -> float | None:
    """Be = ħ²/(2μ re²). None without a positive Be and a reduced mass."""
    try:
        formula = parse_formula(name)
    except InputError:
        formula = None
    inner = {key: float(value.scaleb(-sources[key].power)) * sources[key].size for key, value in values.items()}
    mu, Be = inner.get("mu", formula.mu if formula else 0.0), inner["Be"]
    return distance_of(Be / EV_PER_CM1, mu) if mu > 0 and mu * Be > 0 else None
