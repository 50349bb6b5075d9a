"""One table from its file to the verdict on each series, for `check`, for `verify` and for `paper`."""

from dataclasses import dataclass, field, replace
from functools import partial

from verification.calls import unused
from verification.errors import listed
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.readers.average_table import average_in
from verification.readers.columns import ChosenColumn, ColumnSpec
from verification.readers.function_table import function_series, is_of_functions
from verification.readers.inputs import name_of
from verification.readers.layout import TableValue, read_entries
from verification.readers.level_table import LevelColumn, level_series
from verification.readers.text_table import TextTable
from verification.readers.units import fold
from verification.referee.tables.averages import CheckedAverages, check_averages
from verification.referee.tables.levels import CheckedLevels, check_levels
from verification.referee.tables.matching import Skipped
from verification.referee.tables.problems import TableProblems
from verification.referee.tables.sums import CheckedFunction, check_functions
from verification.types import FilePath

#: The heading of each column of numbers in a file, by the lines of its table and its index.
_Columns = dict[tuple[str, int], str]


@dataclass(eq=False)
class JudgedTable:
    """The series of a table, by their kind."""

    problems: TableProblems
    levels: list[CheckedLevels] = field(default_factory=list)
    averages: list[CheckedAverages] = field(default_factory=list)
    functions: list[CheckedFunction] = field(default_factory=list)
    #: The columns of numbers that have no verdict, with the reason where there is one.
    unjudged: list[str] = field(default_factory=list)

    @property
    def series(self) -> list[LevelColumn]:
        """All that have a verdict."""
        return [each.printed for kind in (self.levels, self.averages, self.functions) for each in kind]


def judge_table(
    table: FilePath,
    base: Specification | Problem,
    column: int | str | None = None,
    unit: str | None = None,
    zero: str | None = None,
    constants: FilePath | None = None,
    sum_limit: float | str | None = None,
) -> JudgedTable:
    """Read the table, and hold each series against the models of `base`, which the table may complete."""
    problems, numeric, skipped = TableProblems(base, constants), _Columns(), Skipped()
    entries = problems.settled(read_entries(table, problems.vocabulary, column, partial(_sift, numeric, column)))
    found = JudgedTable(problems)
    if is_of_functions(entries):
        functions = function_series(entries, name_of(table), problems.system.molecular)
        found.functions = check_functions(functions, problems, unit, zero, sum_limit, skipped)
    else:
        unused("sum_limit", because="the table is of levels")
        series = level_series(_named_by_rows(entries), name_of(table))
        found.averages = check_averages([each for each in series if average_in(each.quantity)], problems)
        if energies := [each for each in series if not average_in(each.quantity)]:
            found.levels = check_levels(energies, problems, unit, zero, skipped)
        else:
            unused("unit", "zero", because="the table is of averages")
    covered = {(entry.place[0].span, entry.place[2]) for each in (*skipped, *found.series) for entry in each.entries}
    found.unjudged = list(dict.fromkeys(skipped.values()))
    if others := list(dict.fromkeys(heading for place, heading in numeric.items() if place not in covered)):
        found.unjudged.append(f"the column{'s' if others[1:] else ''} {listed(others, 20)}")
    return found


def _named_by_rows(entries: list[TableValue]) -> list[TableValue]:
    """Where a table's first column names averages, as in "⟨r⟩ 1.5 6.0", it says what each row's values are."""
    names = [table.cell(row, 0) for table, row, _ in (entry.place for entry in entries)]
    if not any(map(average_in, set(names))):
        return entries
    quantities = (f"{name} {entry.quantity}".strip() for name, entry in zip(names, entries, strict=True))
    return [replace(entry, quantity=each) for entry, each in zip(entries, quantities, strict=True)]


def _sift(
    numeric: _Columns, column: int | str | None, table: TextTable, chosen: list[int], rest: list[int]
) -> tuple[list[int], list[ChosenColumn]]:
    """Add every column of numbers to `numeric`; and to the chosen ones those that only look like differences."""
    columns = [i for i in rest if table.holds_numbers(i)]
    numeric |= {(table.span, i): table.heading(i) for i in columns}
    further = (i for i in columns if average_in(table.heading(i)) or fold(table.heading(i)).startswith(("δh", "δg ")))
    names = [ChosenColumn(ColumnSpec("the quantity", ()), 0)] if any(map(average_in, set(table.cells(0)))) else []
    return sorted({*chosen, *further}) if column is None else chosen, names
