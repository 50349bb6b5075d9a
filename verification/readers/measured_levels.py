"""One state's measured levels, with their uncertainties, from a table in any of the layouts that `check` reads."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from verification.errors import InputError, caution, lines_named, listed, note
from verification.readers.choice import by_adding, split_choice
from verification.readers.columns import ChosenColumn, ColumnSpec
from verification.readers.inputs import name_of
from verification.readers.labels import ELL_NAMES, KnownNames, bare
from verification.readers.layout import TableValue, read_entries
from verification.readers.level_table import PrintedLevels, case_of, level_series
from verification.readers.selection import carried
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY, fold, split_factor
from verification.types import FilePath

_UNCERTAINTY = re.compile(r"(?<![a-z])(unc|err|sigma|std|sd(?![a-z]))|^(σ|δ|delta|±|\+/?-|[du]\(?e(?![a-z]))")
_ENERGY = re.compile(r"-? ?(e(?![a-z])|e[nv]|t(?![a-z])|term|g(?![a-z])|level|obs|exp|wavenumber|binding)")
_OBSERVED = re.compile(r"(?<![a-z])(obs|exp|meas|marvel)|(?<=^e)(obs|exp)")
#: Columns whose spans are within this factor may each be the levels. Those of two states, or of H and D, are.
_RIVAL = 3.0
#: Steps that agree to this part of the span are those of the same levels, counted from another zero. The second
#: allows for the rounding in another unit.
_COPY = (1e-6, 2e-4)
_STATE = re.compile(r"(el(ec(tronic)?)?)?state|term|electronic")
#: What `uncertainty` is to ask for equal weights.
EQUAL = "none"


@dataclass(frozen=True)
class MeasuredTable:
    """What the user says of a table of levels. Each field is the keyword of the same name."""

    levels: FilePath
    column: int | str | None
    uncertainty: int | str | None
    #: The cell that a row must have, by the heading of its column.
    select: Mapping[str, str]

    def read(self, words: KnownNames, is_named: Callable[[str], bool]) -> tuple[list[PrintedLevels], str]:
        """The series of one state of the first molecule in `words`, and that state's label if the table has one.

        `is_named` tells the label of the state that the user named.
        """
        name = name_of(split_choice(self.levels)[0])
        entries = read_entries(self.levels, words, self.column, partial(self._sift, words), self.select)
        entries, state = _of_one_state(_of_molecule(entries, words, name), is_named, name)
        return level_series(_without_copies(entries, name), name, may_repeat=True), state

    def _sift(
        self, words: KnownNames, table: TextTable, values: list[int], rest: list[int]
    ) -> tuple[list[int], list[ChosenColumn]]:
        """The columns of our molecule's levels, and those that give their state and their uncertainty."""
        if rotation := [i for i in rest if bare(table.heading(i)) in ELL_NAMES]:
            _require_whole_rotation(table, rotation[0], rest)
        selecting = {table.column(heading) for heading in table.grid.choice.cells}
        labels = [ChosenColumn(ColumnSpec(table.heading(i), ()), i) for i in _state_columns(table, rest) - selecting]
        beside = {*selecting, *(each.index for each in labels)} | {i for i in rest if self._is_uncertainty(table, i)}
        if self.column is None:
            headed = {i: words.coordinates(table.heading(i)) for i in values if i not in beside}
            ours = [i for i, (where, _) in headed.items() if where.get("molecule") == next(iter(words.molecules))]
            taken = _among_rivals(table, {i: headed[i][1] for i in ours or headed}) if headed else None
            values = [i for i, (_, quantity) in headed.items() if quantity == taken]
        errors = {found for i in values if (found := self._uncertainty_of(table, i)) is not None}
        return values, [*labels, *(ChosenColumn(ColumnSpec("the uncertainty", ()), i) for i in errors)]

    def _is_uncertainty(self, table: TextTable, column: int) -> bool:
        """A column with signs holds the misses of some model, and "Sigma" is a quantum number."""
        if self.uncertainty not in (None, EQUAL):
            return column in table.columns(self.uncertainty)
        heading = table.heading(column)
        if heading in ("Sigma", "Σ") or "%" in heading or not _UNCERTAINTY.search(fold(heading)):
            return False
        values = table.floats(column)
        return bool(np.any(values > 0) and not np.any(values < 0))

    def _uncertainty_of(self, table: TextTable, column: int) -> int | None:
        """The nearest on the right, or else on the left."""
        nearest = sorted({*range(table.width)} - {column}, key=lambda i: (i < column, abs(i - column)))
        return None if self.uncertainty == EQUAL else next((i for i in nearest if self._is_uncertainty(table, i)), None)

    def uncertainties(self, series: PrintedLevels, unit: float) -> list[float]:
        """In eV, and NaN where there is none. `unit` is the size of the energies' unit, which they have by default."""
        columns = {(id(table), column): (table, column) for table, _, column in (e.place for e in series.entries)}
        beside = {key: self._uncertainty_of(*place) for key, place in columns.items()}
        found = []
        for entry in series.entries:
            table, row, column = entry.place
            if (index := beside[id(table), column]) is None:
                own = None if self.uncertainty == EQUAL else entry.number.uncertainty
                found.append(np.nan if own is None else float(own) * unit)
                continue
            heading, power = split_factor(table.heading(index))
            value, named = table.value(row, index), ENERGY.in_heading(heading)
            if value is not None and value < 0:
                raise table.error(row, f"the uncertainty in {heading} is below zero; mend it")
            found.append(
                np.nan if value is None else float(value) * 10**power * (ENERGY.sizes[named] if named else unit)
            )
        return found


def _among_rivals(table: TextTable, quantities: dict[int, str]) -> str:
    """The quantity that is headed most like an energy. Of several that span as much, it is the observed one.

    The same levels in another unit, or from another zero, are no rival.
    """
    own = {each: i for i, each in reversed(quantities.items())}
    values = {each: table.floats(i) * 10.0 ** split_factor(each)[1] for each, i in own.items()}
    units = {each: ENERGY.sizes.get(ENERGY.in_heading(split_factor(each)[0], False) or "") for each in own}
    first = min(quantities.values(), key=lambda each: (not units[each], not _is_named(each)))

    def is_rival(other: str) -> bool:
        is_known, unit, own_unit = np.isfinite(values[first] + values[other]), units[other], units[first]
        one, two = values[first][is_known], values[other][is_known] * (unit / own_unit if unit and own_unit else 1)
        if len(one) < 3 or not np.ptp(one) or (own_unit and not (unit or _is_named(other))):
            return False
        is_copy = np.ptp(np.abs(np.diff(one)) - np.abs(np.diff(two))) < _COPY[unit != own_unit] * np.ptp(one)
        return bool(1 / _RIVAL < np.ptp(two) / np.ptp(one) < _RIVAL and not is_copy)

    rivals = [each for each in own if each == first or is_rival(each)]
    observed = [each for each in rivals if _OBSERVED.search(fold(each))]
    if rivals[1:] and len(observed) != 1:
        raise InputError(
            "{source} has several columns that could be the levels: {columns}",
            "choose one with {column}",
            source=table.path,
            columns=listed([f"{own[each] + 1} ({table.heading(own[each])})" for each in reversed(rivals)], 20),
        )
    return observed[0] if rivals[1:] else first


def _is_named(heading: str) -> bool:
    return bool(_ENERGY.match(fold(heading)))


def _of_one_state(
    entries: list[TableValue], is_named: Callable[[str], bool], name: str
) -> tuple[list[TableValue], str]:
    """Of several electronic states, the one that is named, or else the one with the lowest level; and its label."""
    labels: dict[int, str] = {}
    for table in {id(entry.place[0]): entry.place[0] for entry in entries}.values():
        columns = [carried(table, i) for i in sorted(_state_columns(table, range(table.width)))]
        labels |= {row.line: " ".join(cells) for row, *cells in zip(table.rows, *columns, strict=True)}
    states = list(dict.fromkeys(labels[entry.line] for entry in entries))
    named = list(filter(is_named, states))
    lowest = min(
        (each for each in entries if labels[each.line] in (named or states)), key=lambda each: each.number.value
    )
    taken = labels[lowest.line]
    if others := [entry.line for entry in entries if labels[entry.line] != taken]:
        said = f"{name} holds the states {listed(states)}. {taken} is fitted, and not the rows on {lines_named(others)}"
        if len(named) == 1:
            note(said)
        else:
            caution("{said}", "choose another than the lowest with {select:state=…}", said=said)
    return [entry for entry in entries if labels[entry.line] == taken], taken


def _state_columns(table: TextTable, among: Sequence[int]) -> set[int]:
    """One that gives each row a name of its own numbers the levels, or labels them as 2p."""
    headed = (i for i in among if _STATE.fullmatch(bare(table.heading(i))))
    return {i for i in headed if 2 * len({*table.cells(i)}) <= len(table.rows)}


def _require_whole_rotation(table: TextTable, column: int, rest: list[int]) -> None:
    """A column J that is no label is harmless beside a column N, and else holds halves."""
    if not any(bare(table.heading(i)) in (*ELL_NAMES, "n") and i not in rest and i > 0 for i in range(table.width)):
        raise InputError(
            f"{table.path}: {table.heading(column)} is not a whole number, and a potential alone has no fine "
            f"structure; give a column N, or for one component {by_adding(f'#headings={column + 1}:N+1/2')}"
        )


def _of_molecule(entries: list[TableValue], words: KnownNames, name: str) -> list[TableValue]:
    molecule, named = next(iter(words.molecules)), list(dict.fromkeys(case_of(entry).molecule for entry in entries))
    if len(named) > 1 and molecule not in named:
        raise InputError(
            f"{name} holds levels of {listed([*filter(None, named)])}; name one of them as the molecule, "
            f"or to choose rows {by_adding('#lines=FIRST:LAST')}"
        )
    if len(named) > 1:
        others = [entry.line for entry in entries if case_of(entry).molecule != molecule]
        rest = listed([each or "no named molecule" for each in named if each != molecule])
        note(f"{name}: the levels of {molecule} are fitted, and not those of {rest} on {lines_named(others)}")
    elif (only := named[0] or next(iter(words.isotopologues(name).values()), molecule)) != molecule:
        caution(f"{name} seems to hold levels of {only}, but they are fitted with the masses of {molecule}")
    return [entry for entry in entries if len(named) == 1 or case_of(entry).molecule == molecule]


def _without_copies(entries: list[TableValue], name: str) -> list[TableValue]:
    """A row that stands twice is one measurement."""
    first: dict[object, TableValue] = {}
    copies = [
        each for each in entries if first.setdefault((*sorted(each.where.items()), each.number), each) is not each
    ]
    if copies:
        caution(f"{name}: the levels on {lines_named(each.line for each in copies)} repeat others, and count once")
    return list(first.values())
