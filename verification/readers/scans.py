"""A function of r, such as a potential or a dipole: which of a file's tables holds it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from numerical.diagnostics import Diagnostic, spelled
from verification.errors import InputError, caution, lines_named, listed, note
from verification.readers.choice import by_adding
from verification.readers.columns import ChosenColumn, named_columns, report
from verification.readers.grid import CellGrid, Row, count_numbers, is_data, read_grid
from verification.readers.header import is_line_of_units
from verification.readers.logs import log_table
from verification.readers.numbers import is_decimal, is_failed, is_number, printed
from verification.readers.scan_columns import (
    DISTINCT,
    MAX_ROWS,
    MIN_POINTS,
    ScanKind,
    ScanTable,
    is_function,
    is_log,
    scan_of,
    two_parts,
    with_units,
)
from verification.readers.selection import runs_in, selected, which_set
from verification.readers.table import Block, find_tables, no_numbers
from verification.readers.text_table import TextTable
from verification.types import FilePath

#: A page break, or a table's title and footnotes, have no more lines than this.
_NEAR = 12
#: No more lines of a program's settings than this stand on either side of a table.
_SETTINGS = 6
#: Two functions are told from noise by steps above this part of the middle half of the values.
_ZIGZAG = 0.01


def read_scan(
    path: FilePath,
    kind: ScanKind,
    columns: str | Sequence[int | str] | None,
    units: str | Sequence[str] | None,
    lines: tuple[float, float] | None = None,
) -> tuple[ScanTable, list[ChosenColumn]]:
    """The one table in a file that holds the function, or that on the `lines`. Says what was read, and what was not."""
    names = None if columns is None else two_parts(columns, kind.columns_keyword, "1,3", 3 if kind.has_shape else 2)
    table = _the_table(read_grid(path), kind, names, lines)
    _report_lines(table, quiet=lines is not None)
    if len(table.rows) > MAX_ROWS:
        note(f"{table.path}: of the {len(table.rows):,} rows, one in {-(-len(table.rows) // MAX_ROWS)} is read")
    scan = scan_of(table, kind, names and _counted_in_words(table, names))
    if scan.table.width < table.width:
        note(f"{table.path}: each line is read as {table.width // scan.table.width} entries")
    table, option = scan.table, spelled(kind.columns_keyword)
    if scan.rivals:
        choices = listed([f"{i + 1} ({table.heading(i)})" for i in (scan.value, *scan.rivals)], 20)
        raise InputError(
            f"{table.path} has several values for each distance, in the columns {choices}; "
            f"choose one, as with {_typed(kind.columns_keyword, f'{scan.distances[0] + 1},{scan.value + 1}')}"
        )
    if lines is None and not scan.distances[1:]:
        _require_one_function(scan, kind)
    chosen = with_units(scan, kind, units)
    report(table, chosen, f"{option} chooses others", range(table.width) if names else scan.idle)
    return scan, chosen


def _require_one_function(scan: ScanTable, kind: ScanKind) -> None:
    """Ask where the rows hold several functions, each on distances of its own, with no line between them."""
    table, (distance,) = scan.table, scan.distances
    if (
        any(len(row.cells) != table.width for row in table.rows)
        or table.rows[0].line == table.rows[1 % len(table.rows)].line
    ):
        return  # a faulty row is refused later, and several entries a line have no order to go by
    points = np.column_stack([table.floats(distance), table.floats(scan.value)])
    is_known = np.isfinite(points).all(axis=1)
    if len({*points[is_known, 0]}) < max(DISTINCT * is_known.sum(), 2 * MIN_POINTS):
        return  # repeated distances show their sets later
    least = _ZIGZAG * np.ptp(np.quantile(points[is_known, 1], [0.25, 0.75]))

    def differ(names: Sequence[Hashable]) -> bool:
        parts = [points[is_known & np.array([name == each for name in names])] for each in {*names}]
        apart = sum(_turns(part.tolist(), least)[-1] for part in parts if len(part))
        return _turns(points[is_known].tolist(), least)[-1] > 2 * apart + MIN_POINTS

    if sets := runs_in(table, (np.diff(points[:, 0]) > 0).tolist(), (distance, scan.value), differ):
        raise which_set(f"{table.path} zigzags between several {kind.name}s", sets)


def _counted_in_words(table: TextTable, names: list[str]) -> list[str]:
    """The columns for numbers that count the labels too, as 3,6 does in "R = 1.2 E = -0.5"."""
    row = table.rows[0]
    words = row.text.replace("=", "= ").replace(":", ": ").replace(", ", " ").split()
    if not all(name in map(str, range(1, len(words) + 1)) for name in names) or max(map(int, names)) <= table.width:
        return names
    meant = [words[int(name) - 1] for name in names]
    return [str(row.cells.index(word) + 1) for word in meant] if set(meant) <= set(row.cells) else names


def _typed(keyword: str, value: str) -> str:
    """A keyword with its value, as the user would give it."""
    return str(Diagnostic("{" + keyword + ":{value}}", value=value))


def _the_table(grid: CellGrid, kind: ScanKind, names: list[str] | None, lines: tuple[float, float] | None) -> TextTable:
    """The one table that could hold the function, or else a log's. Failing both the longest, to name its faults."""
    tables = find_tables(grid, kind.is_header, _carries_on)
    tables = [each for each in selected(tables) if each.rows] if tables else []
    tables = _on_lines(tables, *lines) if lines else list(map(_without_settings, tables))
    likely, is_ordered = _likely(tables, kind, names)
    if not is_ordered:
        within = grid.between(lines[0] - 1, lines[1]) if lines else grid
        log = log_table(within, lambda labels: bool(named_columns([kind.distance], labels)))
        if log and log.width > 1 and (len(log.rows) >= MIN_POINTS or not tables) and not _is_cut_short(log, tables):
            return log
    if not tables and lines:
        raise InputError("{source} has no rows of numbers on those lines", "check {curve_lines}", source=grid.name)
    if not tables:
        raise no_numbers(grid)
    chosen = likely[0] if likely else max(tables, key=lambda table: len(table.rows))
    rivals = likely[1:] or [each for each in tables if _is_part(each, chosen, kind)]
    if rivals:
        raise _which_table(sorted([chosen, *rivals], key=lambda table: table.rows[0].line), kind)
    return chosen


def _is_cut_short(log: TextTable, tables: list[TextTable]) -> bool:
    """True if its rows are only one block of a plain table, as where each starts with the name of its method."""
    lines = {row.line for row in log.rows}
    whole = [{row.line for row in table.rows} for table in tables if not is_log(table)]
    return any(
        lines < each and sum(not min(lines) < k < max(lines) for k in each - lines) >= MIN_POINTS for each in whole
    )


def _which_table(tables: list[TextTable], kind: ScanKind) -> InputError:
    places = listed([each.span for each in tables])
    cause = f"{tables[0].path} has {len(tables)} tables that could be the {kind.name}, on {places}"
    spans = [f"{each.rows[0].line}:{each.rows[-1].line}" for each in tables[:6]]
    if kind.lines_keyword is None:
        return InputError(f"{cause}; to choose one, {by_adding(*(f'#lines={each}' for each in spans))}")
    return InputError(f"{cause}; choose one, with {' or '.join(_typed(kind.lines_keyword, each) for each in spans)}")


def _carries_on(above: Block, below: Block) -> bool:
    """Is the lower block the rest of the upper one, after a gap, a page break or the other lines of a log?"""
    if not _widths(above.rows[-3:]) & _widths(below.rows[:3]):
        return False
    if _is_another_run(above.rows, below.rows):
        return False
    between = below.first - above.last - 1
    if below.named or not between or (between <= _NEAR and min(len(above.rows), len(below.rows)) >= 3):
        return True
    return (between <= _NEAR or len(below.rows) == 1) and _printed_alike(above.rows[-3:], below.rows[:3])


def _is_another_run(upper: list[Row], lower: list[Row]) -> bool:
    """Does the lower part go over the upper one's distances again, and not just fill in the same function?"""
    starts = [_numbers(rows[0])[0] for rows in (upper, lower)]
    first, second = (sorted(_numbers(rows[k])[0] for k in (0, -1)) for rows in (upper, lower))
    if len(lower) < MIN_POINTS or len(upper) < MIN_POINTS:
        return starts[0] == starts[1] and len(lower) == 1 and len(upper) >= MIN_POINTS
    if first[1] <= second[0] or second[1] <= first[0]:
        return False
    # Two functions zigzag when their points are put in one order, and one function does not.
    turns = zip(*(_turns(map(_numbers, rows)) for rows in (upper + lower, upper, lower)), strict=False)
    return starts[0] == starts[1] or any(both > max(apart) + 2 for both, *apart in turns)


def _turns(rows: Iterable[list[float]], least: float = 0.0) -> list[int]:
    """How often each column changes its direction by more than `least`, with the rows in the order of the first."""
    steps = (np.diff(column) for column in zip(*sorted(rows), strict=False))
    return [int(np.count_nonzero(np.diff(np.sign(each[np.abs(each) > least])))) for each in steps]


def _widths(rows: list[Row]) -> set[int]:
    """The rows' numbers of cells, and of decimal numbers, which spaces between groups of digits do not change."""
    return {len(row.cells) for row in rows} | {-sum(map(is_decimal, row.cells)) for row in rows} - {0}


def _numbers(row: Row) -> list[float]:
    return [float(found.value) for cell in row.cells if (found := printed(cell) or printed(cell, ","))] or [0.0]


def _printed_alike(upper: list[Row], lower: list[Row]) -> bool:
    """Have both, in each column after the first, at least half as many digits as the other?"""
    first, second = (
        [max(sum(map(str.isdecimal, cell)) for cell in cells) for cells in zip(*(r.cells for r in rows), strict=False)]
        for rows in (upper, lower)
    )
    pairs = list(zip(first, second, strict=False))[1:]
    return len(first) == len(second) and all(2 * min(pair) > max(pair) or not min(pair) for pair in pairs)


def _is_setting(row: Row) -> bool:
    """Are three quarters of its numbers whole, as in the lines that steer a program such as LEVEL?"""
    return 4 * sum(map(is_decimal, row.cells)) <= count_numbers(row.cells)


def _without_settings(table: TextTable) -> TextTable:
    """The table without the lines of another form that touch its ends."""
    rows, middle = table.rows, len(table.rows) // 2
    # A spreadsheet writes the point (10.0, 0.0) as 10 and 0. A table that keeps its last zeros does not.
    keeps_zeros = any(is_decimal(cell) and cell.endswith("0") for row in rows[:200] for cell in row.cells)

    def is_setting(row: Row) -> bool:
        return _is_setting(row) and count_numbers(row.cells) == len(row.filled) and not _is_setting(rows[middle])

    def is_foreign(row: Row) -> bool:
        is_text = row.filled[0][1:].isalpha() and not is_failed(row.filled[0]) and is_number(rows[middle].filled[0])
        is_far_point = len(row.filled) == table.width and set(row.filled[1:]) == {"0"}  # typed by hand, as "50 0"
        return is_text or (keeps_zeros and is_setting(row) and not is_far_point)

    # Whatever lies beyond a long line of settings is one too.
    long = [
        i for i, row in enumerate(rows) if min(i, len(rows) - 1 - i) < _SETTINGS and row.filled[3:] and is_setting(row)
    ]
    start = max((i + 1 for i in long if i < middle), default=0)
    stop = min((i for i in long if i > middle), default=len(rows))
    while start < middle and (is_foreign(rows[start]) or (start and len(rows[start].cells) != table.width)):
        start += 1
    while stop > middle + 1 and (is_foreign(rows[stop - 1]) or count_numbers(rows[stop - 1].cells) > table.width + 1):
        stop -= 1
    return replace(table, rows=rows[start:stop])


def _on_lines(tables: list[TextTable], first: float, last: float) -> list[TextTable]:
    """The rows on those lines as one table, or as one for each header that they stand under."""
    parts = [replace(table, rows=[row for row in table.rows if first <= row.line <= last]) for table in tables]
    width = max(parts, key=lambda part: len(part.rows)).width if parts else 0
    joined: list[TextTable] = []
    for part in (part for part in parts if part.rows and part.width == width):
        if joined and part.header in ([], joined[-1].header):
            joined[-1] = replace(joined[-1], rows=joined[-1].rows + part.rows)
        else:
            joined.append(part)
    return joined


def _likely(tables: list[TextTable], kind: ScanKind, names: list[str] | None) -> tuple[list[TextTable], bool]:
    """The tables most likely to hold the function, and whether their distances run in order. A copy counts once."""
    ranked: dict[tuple[bool, ...], dict[bytes, TextTable]] = {}
    for table in (table for table in tables if len(table.rows) > 1):
        try:
            scan = scan_of(table, kind, names)
            points = np.hstack([[scan.table.floats(i), scan.table.floats(scan.value)] for i in scan.distances]).T
        except InputError:
            continue
        points = points[np.isfinite(points).all(axis=1) & (points[:, 0] != 0)]
        if is_function(kind, *points.T):
            # The distances of a scan run one way, or two from the minimum, unlike the numbers in a matrix.
            turns = np.count_nonzero(np.diff(np.sign(np.diff(points[:, 0]))))
            is_ordered = bool(turns <= min(3, len(points) // MIN_POINTS))
            rank = is_ordered, not is_log(table), kind.has_shape is None and kind.is_header(table.header)
            ranked.setdefault(rank, {}).setdefault(points.tobytes(), table)
    return (list(ranked[max(ranked)].values()), max(ranked)[0]) if ranked else ([], False)


def _is_part(other: TextTable, chosen: TextTable, kind: ScanKind) -> bool:
    """Could a neighbouring table, under a header of its own, hold further distances of the chosen one?"""
    gap = max(other.rows[0].line - chosen.rows[-1].line, chosen.rows[0].line - other.rows[-1].line)
    if not 0 < gap <= _NEAR or other.width != chosen.width:
        return False
    own, taken = ({_numbers(row)[0] for row in table.rows} for table in (other, chosen))
    is_headed = kind.is_header(other.header) or any(map(is_line_of_units, other.titles + other.header_rows))
    return is_headed and len(own - taken) > len(own) / 2


def _report_lines(table: TextTable, quiet: bool) -> None:
    """Name the skipped lines. Of a program's input or output, name only those that could be rows or spoil them."""
    comments = {row.line for row in table.grid.comments}
    skipped = [row for row in table.skipped() if row.line not in comments]
    if not quiet and len(skipped) <= _NEAR and not is_log(table) and not any(is_data(row.cells) for row in skipped):
        table.report_lines()
        return
    table.report_doubts()
    if skipped:
        note(f"{table.path}: skipped {lines_named(row.line for row in skipped)}")
    first, last, taken = table.rows[0].line, table.rows[-1].line, {tuple(row.filled) for row in table.rows}
    numbers = [row for row in skipped if is_number(row.filled[0]) and tuple(row.filled) not in taken]
    near = [row for row in numbers if first < row.line < last]
    if not quiet:  # on either side the nearest, if it is next to the table or has a distance beyond the table's
        ends = sorted(_numbers(table.rows[k])[0] for k in (0, -1))
        above = [row for row in numbers if row.line < first and not table.header]
        for row in above[-1:] + [row for row in numbers if row.line > last][:1]:
            gap = max(first - row.line, row.line - last)
            if gap <= 3 or (gap <= _NEAR and not ends[0] <= _numbers(row)[0] <= ends[1]):
                near.append(row)
    near = [row for row in near if not (_is_setting(row) and row.filled[3:])]
    if alike := [row.line for row in near if count_numbers(row.cells) == table.width]:
        caution(
            f"{table.path}: the numbers on {lines_named(alike)} look like more rows, but are skipped; "
            "if they are rows, write them next to the others and with as many decimals"
        )
    if failures := [row.line for row in skipped if "not converged" in row.text.lower()]:
        caution(f"{table.path}: a calculation did not converge, on {lines_named(failures)}; check its point")
