"""Which of the tables in a file is the curve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from numerical.types import Floats
from verification.errors import InputError, note
from verification.molecules.curves.layouts import Layout, entry_size, is_header, layout_of
from verification.molecules.curves.points import MIN_POINTS, lowest_of
from verification.readers.blocks import read_blocks, report_block
from verification.readers.grid import Row
from verification.readers.notes import listed
from verification.readers.numbers import is_number
from verification.readers.text_table import TextTable
from verification.types import FilePath

#: Of a longer table only so many rows are read, which is still far more than the fit takes.
MAX_ROWS = 10_000
#: The parts of one table are no more lines apart than this, as at a page break.
_PAGE_BREAK = 12
#: No more lines of settings than this stand on either side of a table.
_SETTINGS = 6


def choose_table(path: FilePath, columns: Sequence[str] | None, lines: tuple[float, float] | None) -> Layout:
    """The one table in the file that holds a well, or that on the `lines`. Says which lines it is on."""
    blocks = read_blocks(path, is_header)
    if lines is not None:
        chosen = _on_lines(blocks, *lines)
        note(f"{chosen.path}: the table on {chosen.span} is taken")
    else:
        tables = _joined([_without_settings(block) for block in blocks], columns)
        chosen = _the_curve(tables, columns)
        if sum(len(each.rows) for each in tables) == sum(len(each.rows) for each in blocks):
            report_block(tables, chosen)
        else:
            note(f"{chosen.path}: the table on {chosen.span} is taken, without the settings and other lines around it")
    if len(chosen.rows) > MAX_ROWS:
        note(f"{chosen.path}: of the {len(chosen.rows):,} rows, one in {-(-len(chosen.rows) // MAX_ROWS)} is read")
    layout = layout_of(_sample(chosen), columns)
    if layout is None:
        raise InputError(f"{chosen.path}, {chosen.span}: a curve needs two columns of numbers, for r and V")
    return layout


def _sample(table: TextTable) -> TextTable:
    step = -(-len(table.rows) // MAX_ROWS)
    return replace(table, rows=table.rows[:-1:step] + table.rows[-1:])


def _on_lines(blocks: list[TextTable], first: float, last: float) -> TextTable:
    parts = [replace(block, rows=[row for row in block.rows if first <= row.line <= last]) for block in blocks]
    largest = max(parts, key=lambda part: len(part.rows))
    if not largest.rows:
        raise InputError("{source} has no rows of numbers on those lines", "check {curve_lines}", source=largest.path)
    headed = next(part for part in parts if part.rows and part.width == largest.width)
    return replace(headed, rows=[row for part in parts for row in part.rows])


def _points(table: TextTable, columns: Sequence[str] | None) -> Floats:
    """Rows of r and V, in the file's order; none where the table cannot be read so."""
    try:
        layout = layout_of(_sample(table), columns)
        numbers = np.empty((0, 2)) if layout is None else layout.numbers
    except InputError:
        return np.empty((0, 2))
    points = np.concatenate([numbers[:, [i, -1]] for i in range(numbers.shape[1] - 1)])
    return np.asarray(points[np.isfinite(points).all(axis=1) & (points[:, 0] != 0)])


def _has_well(points: Floats) -> bool:
    r, first = np.unique(points[:, 0], return_index=True)
    return len(r) >= MIN_POINTS and len(r) > 0.6 * len(points) and r[0] > 0 and lowest_of(points[first, 1]) > 0


def _without_settings(block: TextTable) -> TextTable:
    """Part a table from the lines of whole numbers that steer a program such as LEVEL, just before and after it."""

    def is_setting(row: Row) -> bool:
        cells = [cell for cell in row.cells if is_number(cell)]
        return len(cells) > 3 and sum(cell.lstrip("+-").isdecimal() for cell in cells) >= 0.75 * len(cells)

    rows, middle = block.rows, len(block.rows) // 2
    if is_setting(rows[middle]):
        return block
    start = max((i + 1 for i in range(min(_SETTINGS, middle)) if is_setting(rows[i])), default=0)
    stop = next((i for i in range(max(len(rows) - _SETTINGS, middle), len(rows)) if is_setting(rows[i])), len(rows))
    while 0 < start < middle and len(rows[start].cells) != block.width:
        start += 1
    return replace(block, rows=rows[start:stop])


def _joined(blocks: list[TextTable], columns: Sequence[str] | None) -> list[TextTable]:
    """Join the parts of a table that empty lines, comments or a repeated header divide."""
    joined = blocks[:1]
    for block in blocks[1:]:
        if _carries_on(joined[-1], block, columns) or _ends_columns(joined[-1], block):
            joined[-1] = replace(joined[-1], rows=joined[-1].rows + block.rows)
        else:
            joined.append(block)
    return joined


def _carries_on(above: TextTable, below: TextTable, columns: Sequence[str] | None) -> bool:
    """Has the lower block the same columns, for distances that the upper one does not cover?"""
    if above.width != below.width or below.rows[0].line - above.rows[-1].line > _PAGE_BREAK:
        return False
    comments = {row.line for row in below.grid.comments}
    has_text = any(row.line not in comments for row in (*below.titles, *below.header_rows))
    if (has_text and min(len(above.rows), len(below.rows)) < 3) or (
        is_header(below.header) and below.header != above.header
    ):
        return False
    upper, lower = (_points(each, columns) for each in (above, below))
    if not (len(upper) and len(lower)) or (_has_well(upper) and _has_well(lower)):
        return False
    return bool(upper[:, 0].max() <= lower[:, 0].min() or lower[:, 0].max() <= upper[:, 0].min())


def _ends_columns(above: TextTable, below: TextTable) -> bool:
    """Are these the last lines of a table that is set in several columns, of which the last is shorter?"""
    if below.rows[0].line != above.rows[-1].line + 1 or below.width >= above.width:
        return False
    size = entry_size(_sample(above))
    return (
        size < above.width
        and below.width % size == 0
        and entry_size(replace(above, rows=above.rows + below.rows)) == size
    )


def _the_curve(blocks: list[TextTable], columns: Sequence[str] | None) -> TextTable:
    """The one table that holds a well. If none does, the largest, so that its faults are named when it is read."""
    read = [(block, _points(block, columns)) for block in blocks if blocks[1:] and len(block.rows) > 1]
    wells = [(block, points) for block, points in read if _has_well(points)]
    # The distances of a scan run one way, or two from the minimum, unlike the numbers in a matrix.
    ordered = [each for each in wells if np.count_nonzero(np.diff(np.sign(np.diff(each[1][:, 0])))) <= 3] or wells
    distinct = list({points.tobytes(): block for block, points in reversed(ordered)}.values())[::-1]
    if len(distinct) > 1:
        raise InputError(
            "{source} has {count} tables that could be the curve, on {places}",
            "choose one, as with {curve_lines:{example}}",
            source=blocks[0].path,
            count=len(distinct),
            places=listed([block.span for block in distinct]),
            example=f"{distinct[0].rows[0].line}:{distinct[0].rows[-1].line}",
        )
    return distinct[0] if distinct else max(blocks, key=lambda block: len(block.rows))
