"""One state's measured levels, with their uncertainties, from a table in any of the layouts that `check` reads."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from numerical.diagnostics import spelled
from verification.errors import InputError, caution, lines_named, listed, note
from verification.readers.columns import ChosenColumn, ColumnSpec
from verification.readers.inputs import name_of
from verification.readers.labels import ELL_NAMES, KnownNames, bare
from verification.readers.layout import TableValue, read_entries
from verification.readers.level_table import PrintedLevels, case_of, level_series
from verification.readers.text import number
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY, fold, split_factor
from verification.types import FilePath

_UNCERTAINTY = re.compile(r"(?<![a-z])(unc|err|sigma|std|sd(?![a-z]))|^(σ|δ|delta|±|\+/?-|[du]\(?e(?![a-z]))")
_ENERGY = re.compile(r"-? ?(e(?![a-z])|e[nv]|t(?![a-z])|term|g(?![a-z])|level|obs|exp|wavenumber|binding)")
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

    def read(self, molecule: str, others: Sequence[str]) -> list[PrintedLevels]:
        """The series of one state of `molecule`. The table may name `others` too."""
        name, words = name_of(self.levels), KnownNames((), [molecule, *others])
        entries = read_entries(self.levels, words, self.column, lambda *columns: self._sift(words, *columns))
        entries = _without_copies(self._of_one_state(_of_molecule(entries, molecule, name), name), name)
        return level_series(entries, name, may_repeat=True)

    def _sift(
        self, words: KnownNames, table: TextTable, values: list[int], rest: list[int]
    ) -> tuple[list[int], list[ChosenColumn]]:
        """The first quantity that is headed like an energy, or else the first of all."""
        if rotation := [i for i in rest if bare(table.heading(i)) in ELL_NAMES]:
            _require_whole_rotation(table, rotation[0], rest)
        labels = [
            ChosenColumn(ColumnSpec(table.heading(i), ()), i)
            for i in self._selecting(table) | _state_columns(table, rest)
        ]
        beside = {each.index for each in labels} | {i for i in rest if self._is_uncertainty(table, i)}
        if self.column is None:
            quantities = {i: words.coordinates(table.heading(i))[1] for i in values if i not in beside}
            ranked = sorted(
                quantities.values(),
                key=lambda each: (not ENERGY.in_heading(each, False), not _ENERGY.match(fold(each))),
            )
            values = [i for i, each in quantities.items() if each == ranked[0]]
        errors = {found for i in values if (found := self._uncertainty_of(table, i)) is not None}
        return values, [*labels, *(ChosenColumn(ColumnSpec("the uncertainty", ()), i) for i in errors)]

    def _selecting(self, table: TextTable) -> set[int]:
        return {table.column(heading) for heading in self.select}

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

    def _of_one_state(self, entries: list[TableValue], name: str) -> list[TableValue]:
        """The rows that the user selects; and of several electronic states, the one with the lowest level."""
        for heading, wanted in self.select.items():
            cells = [_cell(entry, entry.place[0].column(heading)) for entry in entries]
            matches = [_same(cell, wanted) for cell in cells]
            if not any(matches):
                has = listed(list(dict.fromkeys(cells)))
                raise InputError(f"{name}: no row has {wanted} in {heading}; give {spelled('select')} one of {has}")
            if others := [entry.line for entry, match in zip(entries, matches, strict=True) if not match]:
                note(f"{name}: the rows whose {heading} is not {wanted} are left out, on {lines_named(others)}")
            entries = [entry for entry, match in zip(entries, matches, strict=True) if match]
        tables = {id(entry.place[0]): entry.place[0] for entry in entries}
        columns = {key: sorted(_state_columns(table, range(table.width))) for key, table in tables.items()}
        states = [" ".join(_cell(entry, i) for i in columns[id(entry.place[0])]) for entry in entries]
        lowest = min(zip(states, entries, strict=True), key=lambda pair: pair[1].number.value)[0]
        if others := [entry.line for entry, state in zip(entries, states, strict=True) if state != lowest]:
            caution(
                "{name} holds the states {states}. The lowest, {lowest}, is fitted, and not the rows on {lines}",
                "choose another with {select:state=…}",
                name=name,
                states=listed(list(dict.fromkeys(states))),
                lowest=lowest,
                lines=lines_named(others),
            )
        return [entry for entry, state in zip(entries, states, strict=True) if state == lowest]


def _state_columns(table: TextTable, among: Sequence[int]) -> set[int]:
    """One that gives each row a name of its own numbers the levels, or labels them as 2p."""
    headed = (i for i in among if _STATE.fullmatch(bare(table.heading(i))))
    return {i for i in headed if 2 * len({*table.cells(i)}) <= len(table.rows)}


def _cell(entry: TableValue, column: int) -> str:
    """A cell that is left blank is as in the row above."""
    table, row, _ = entry.place
    if row.cells[column]:
        return row.cells[column]
    return next(
        (each.cells[column] for each in reversed(table.rows) if each.line < row.line and each.cells[column]), ""
    )


def _same(cell: str, wanted: str) -> bool:
    """X also chooses "X 1Sigma+"."""
    return wanted in (cell, cell.partition(" ")[0]) or (number(cell) is not None and number(cell) == number(wanted))


def _require_whole_rotation(table: TextTable, column: int, rest: list[int]) -> None:
    """A column J that is no label is harmless beside a column N, and else holds halves."""
    if not any(bare(table.heading(i)) in (*ELL_NAMES, "n") and i not in rest and i > 0 for i in range(table.width)):
        raise InputError(
            f"{table.path}: {table.heading(column)} is not a whole number, and a potential alone has no fine "
            "structure; give a column N, and the mean energy of each N's components"
        )


def _of_molecule(entries: list[TableValue], molecule: str, name: str) -> list[TableValue]:
    named = list(dict.fromkeys(case_of(entry).molecule for entry in entries))
    if len(named) > 1 and molecule not in named:
        raise InputError(f"{name} holds levels of {listed([*filter(None, named)])}; name one of them as the molecule")
    if len(named) > 1:
        others = lines_named(entry.line for entry in entries if case_of(entry).molecule != molecule)
        caution(f"{name}: only the levels of {molecule} are fitted, and not the others on {others}")
    elif named[0] not in (None, molecule):
        caution(f"{name} seems to hold levels of {named[0]}, but they are fitted with the masses of {molecule}")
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
