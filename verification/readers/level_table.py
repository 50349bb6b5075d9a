"""The levels in a paper's table, gathered into series that can each be held against a model."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from numerical.types import Bools, Floats, Ints
from verification.errors import InputError, caution, listed, note
from verification.readers.choice import by_adding
from verification.readers.labels import TEMPERATURE_KEYS, OrbitalLabel, Setting
from verification.readers.layout import TableValue
from verification.readers.units import fold

_ZEROS = {"dissociation": r"dissoc|binding|threshold", "ground": r"ground|term.?value", "minimum": r"minimum|bottom"}
_MEASURED = re.compile(
    r"(?<![a-z])(exp(t|tl|er|erimental|eriment)?|obs(erved|d)?|measured|nist|janaf|shomate|rkr)(?![a-z(])"
)
#: No unit makes a level's energy this large, or this small without its being zero.
_ABSURD = 1e40
_NOT_SETTINGS = ("n", "l", "state", "molecule", *TEMPERATURE_KEYS)


class Case(NamedTuple):
    """The molecule and the values of parameters that a table gives for one of its numbers."""

    molecule: str | None
    settings: tuple[tuple[str, Setting], ...]

    def __str__(self) -> str:
        values = [f"{name} = {each.value:g} {each.unit}".strip() for name, each in self.settings]
        return ", ".join([self.molecule, *values] if self.molecule else values)


@dataclass(frozen=True, eq=False)
class LevelColumn:
    """The values of one column, or of several whose headings differ only in the level, parameter or molecule."""

    #: What their headings have in common, and a name for them all.
    quantity: str
    heading: str
    entries: list[TableValue]
    cases: list[Case]
    value: Floats
    #: One unit in the last printed place of each value, or its printed uncertainty if that is more.
    step: Floats

    @property
    def line(self) -> Ints:
        """Where each value stands in the file."""
        return np.array([entry.line for entry in self.entries])

    @property
    def is_measured(self) -> bool:
        """True if the heading says that the values are measured ones, which follow no model."""
        return _MEASURED.search(fold(self.quantity)) is not None

    def only(self, kept: Bools) -> Self:
        """Some of the rows."""
        rows = np.flatnonzero(kept)
        arrays: dict[str, Any] = {name: each[rows] for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, entries=[self.entries[i] for i in rows], cases=[self.cases[i] for i in rows], **arrays)

    def rows_by_case(self) -> dict[Case, Ints]:
        """The indices of the values that belong to each case."""
        rows: dict[Case, list[int]] = {}
        for i, case in enumerate(self.cases):
            rows.setdefault(case, []).append(i)
        return {case: np.array(each) for case, each in rows.items()}


@dataclass(frozen=True, eq=False)
class PrintedLevels(LevelColumn):
    """A series of energies, in the table's own unit and from its own zero."""

    n: Ints
    ell: Ints

    @property
    def zero(self) -> str | None:
        """The zero of energy that the heading names, if any."""
        return next((name for name, pattern in _ZEROS.items() if re.search(pattern, fold(self.quantity))), None)

    @property
    def is_energy(self) -> bool:
        """Does the heading leave no doubt that these are the table's energies?"""
        return bool(re.match(r"-? ?e(?![a-z])|-? ?e[nv]|present|ours?\b|this|calc|$", fold(self.quantity)))

    def counted_from(self, first: Ints | int) -> Self:
        """The same, for a table whose n is `first` where the wavefunction has no node."""
        return replace(self, n=self.n - first)


def case_of(entry: TableValue) -> Case:
    """What the table says of the molecule and the potential for this value."""
    name = entry.where.get("molecule")
    settings = (
        (key, each) for key, each in entry.where.items() if key not in _NOT_SETTINGS and isinstance(each, Setting)
    )
    return Case(name if isinstance(name, str) else None, tuple(sorted(settings)))


def gathered(entries: list[TableValue]) -> list[list[TableValue]]:
    """The entries of each series, in the order of the table's columns."""
    groups: dict[tuple[str, int], list[TableValue]] = {}
    for entry in entries:
        groups.setdefault((entry.quantity, entry.repeat), []).append(entry)
    return list(groups.values())


def as_series(entries: list[TableValue]) -> LevelColumn:
    """The entries' values, in their order."""
    columns = list(dict.fromkeys(entry.column for entry in entries))
    heading = entries[0].quantity if columns[1:] and entries[0].quantity else listed(columns)
    numbers = [entry.number for entry in entries]
    steps = [
        max(10.0 ** min(max(int(each.value.as_tuple().exponent), -300), 300), float(each.uncertainty or 0))
        for each in numbers
    ]
    values = np.array([float(each.value) for each in numbers])
    return LevelColumn(entries[0].quantity, heading, entries, list(map(case_of, entries)), values, np.array(steps))


def level_series(entries: list[TableValue], name: str, *, may_repeat: bool = False) -> list[PrintedLevels]:
    """The series of a table of levels, each in the order of its columns, cases, ℓ and n. `name` is the file's."""
    first = _first_state_number(entries, name)
    for entry in entries:
        if (value := entry.number.value) and not 1 / _ABSURD < abs(value) < _ABSURD:
            way = by_adding(f"#skip={entry.line}")
            raise InputError(
                f"{name}, line {entry.line}: {value:.3g} in {entry.column} is no energy; mend it, or {way}"
            )
    if any(entry.where.keys().isdisjoint(("l", "state")) for entry in entries):
        say = caution if len({entry.column for entry in entries}) > 1 else note
        say(f"{name} has no column headed l or J, so every level is taken to have ℓ = 0")

    def label(entry: TableValue) -> tuple[int, int]:
        state, n, ell = (entry.where.get(key) for key in ("state", "n", "l"))
        if isinstance(state, OrbitalLabel):
            return state.ell, state.number - (state.ell + 1 if first is None else first)
        if not isinstance(n, int):
            raise InputError(f"{name}, line {entry.line}: nothing gives n for the value in {entry.column}; add it")
        return ell if isinstance(ell, int) else 0, n

    found = []
    for group in gathered(entries):
        order = {key: i for i, key in enumerate(dict.fromkeys((entry.column, case_of(entry)) for entry in group))}
        group.sort(key=lambda entry, order=order: (order[entry.column, case_of(entry)], label(entry)))  # type: ignore[misc]
        series = as_series(group)
        ell, n = np.array(list(map(label, group))).T
        found.append(PrintedLevels(**vars(series), n=n, ell=ell))
        if not may_repeat:
            _warn_of_repeats(found[-1], name)
    return found


def _first_state_number(entries: list[TableValue], name: str) -> int | None:
    """The number in the label of a level with no node: 1 or 0, as nuclear physics writes 1p or 0p.

    None if labels count as in atoms, where that level is 2p.
    """
    states = [state for entry in entries if isinstance(state := entry.where.get("state"), OrbitalLabel)]
    if all(state.number > state.ell for state in states):
        return None
    first = min(min(state.number for state in states), 1)
    note(f"{name}: the labels are taken to count from {first} at each ℓ, so that {first}s and {first}p have no node")
    return first


def _warn_of_repeats(levels: PrintedLevels, name: str) -> None:
    """A level that stands twice shows that a column or a caption which tells the two apart was not understood."""
    keys = list(zip(levels.cases, levels.n.tolist(), levels.ell.tolist(), strict=True))
    key, count = Counter(keys).most_common(1)[0]
    if count > 1:
        lines = [str(entry.line) for entry, each in zip(levels.entries, keys, strict=True) if each == key]
        caution(
            f"{name}: {levels.heading} gives n = {key[1]}, ℓ = {key[2]} {count} times, on lines {listed(lines)}; "
            "if a parameter differs between them, head its column with the name that the potential uses"
        )
