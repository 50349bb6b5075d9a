"""Every table of numbers within a longer file, such as a program's input or output."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace

from verification.errors import caution, note
from verification.readers import spacing
from verification.readers.grid import CellGrid, Row, is_data, read_grid, trimmed
from verification.readers.header import IsHeader, match_header
from verification.readers.notes import lines_named
from verification.readers.numbers import is_failed, is_missing, is_number
from verification.readers.printouts import as_rows
from verification.readers.table import no_numbers
from verification.readers.text_table import TextTable, build_table
from verification.types import FilePath

#: For each cell of a row, None if it is a number or stands for one, and else its text.
Shape = tuple[str | None, ...]

#: A header has no more lines than this.
_HEADER_LINES = 4
#: Up to this many lines of text beside a table are its title and its footnotes.
_TITLE_LINES = 12


def read_blocks(path: FilePath, is_header: IsHeader = lambda _: False) -> list[TextTable]:
    """Each run of like rows of numbers, in the file's order. Call `report_block` on the one that is used."""
    grid = read_grid(path, as_rows)
    comment_lines = [row.line for row in grid.comments]
    blocks, done = [], 0
    for start, stop in _runs(grid, comment_lines):
        after, rows = grid.rows[done - 1].line if done else 0, grid.rows[start:stop]
        comments = grid.comments[bisect_right(comment_lines, after) : bisect_left(comment_lines, rows[0].line)]
        above = grid.rows[done:start]
        header = match_header(above[-_HEADER_LINES:], comments, rows, grid.delimiter, is_header)
        near = replace(grid, rows=above, comments=comments)
        blocks.append(replace(build_table(near, header, rows), grid=grid))
        done = stop
    if not blocks:
        raise no_numbers(grid)
    return blocks


def report_block(blocks: list[TextTable], chosen: TextTable) -> None:
    """Say which lines of the file were taken, and warn if others look like more of the same table."""
    comments = {row.line for row in chosen.grid.comments}
    skipped = [row for row in chosen.skipped() if row.line not in comments]
    if len(blocks) == 1 and len(skipped) <= _TITLE_LINES:
        chosen.report_lines()
        return
    note(f"{chosen.path}: the table on {chosen.span} is taken, and the file's other lines are skipped")
    first, last = chosen.rows[0], chosen.rows[-1]
    beside = [
        row
        for row in skipped
        if last.line < row.line <= last.line + 3 or (not chosen.header and first.line - 3 <= row.line < first.line)
    ]
    alike = [row.line for row in beside if _shape(row, chosen.grid) == _shape(first, chosen.grid)]
    if alike:
        caution(
            f"{chosen.path}: the numbers on {lines_named(alike)} look like more rows, but are set apart and skipped"
        )


def _shape(row: Row, grid: CellGrid) -> Shape | None:
    """Where the row has numbers and where words; None for a line that is no row of numbers."""
    cells = trimmed(row.cells) if grid.delimiter else row.cells
    shape = tuple(None if is_number(cell) or is_failed(cell) or is_missing(cell) else cell for cell in cells)
    if any(shape):  # "R = 1.2 E = -1.1" is a row, and "basis 5 points 40" is not
        decimals = sum(is_number(cell) and bool(re.search("[.,]", cell)) for cell in cells)
        return shape if decimals and decimals + sum(map(is_failed, cells)) > 1 else None
    return shape if is_data(cells) else None


def _runs(grid: CellGrid, comment_lines: list[int]) -> list[tuple[int, int]]:
    """The start and the stop of each block among the grid's rows."""
    rows = grid.rows
    shapes = [_shape(row, grid) for row in rows]
    if grid.delimiter is None and spacing.has_digit_groups([r for r, s in zip(rows, shapes, strict=True) if s][:200]):
        shapes = [
            shape and _shape(spacing.with_groups_joined(row), grid) for row, shape in zip(rows, shapes, strict=True)
        ]

    def parted(k: int) -> bool:
        """Does a new data set start at row `k`? Two empty lines part them, or one and a comment."""
        above, below = rows[k - 1].line, rows[k].line
        blank = sum(line in grid.blank_lines for line in range(above + 1, below))
        return blank > 1 or (blank > 0 and bisect_left(comment_lines, below) > bisect_right(comment_lines, above))

    runs: list[tuple[int, int]] = []
    start = 0
    while start < len(rows):
        shape, stop = shapes[start], start + 1
        if shape is not None:
            while stop < len(rows) and not parted(stop) and _belongs(grid, shapes, shape, stop, stop - start):
                stop += 1
            floor = runs[-1][1] if runs else 0
            while start > floor and not parted(start) and _is_mistyped(rows[start - 1], len(shape), grid):
                start -= 1
            runs.append((start, stop))
        start = stop
    return runs


def _belongs(grid: CellGrid, shapes: list[Shape | None], shape: Shape, k: int, count: int) -> bool:
    """Does row `k` carry on a block of this shape, which has `count` rows so far?"""
    own, row, above = shapes[k], grid.rows[k], grid.rows[k - 1]
    if own == shape or _is_mistyped(row, len(shape), grid):
        return True
    starts_with_number = is_number(row.cells[0])
    if (own is not None or starts_with_number) and _resumes(shape, shapes[k + 1 : k + 4], count):
        return True  # a faulty row within the block, which is refused when it is read
    if own is None:
        return grid.delimiter is not None and len(row.cells) >= len(shape) and starts_with_number
    if _is_remarked(own, shape):
        return True
    if grid.delimiter is not None:
        return len(own) == len(shape) or len(row.cells) == len(above.cells)
    if len(own) == len(shape):
        return any(own) and any(shape)  # both have words among their numbers, though not the same ones
    is_last = shapes[k + 1 : k + 2] != [own] and row.line == above.line + 1
    return count > 1 and is_last and _has_fewer_entries(own, shape)


def _resumes(shape: Shape, following: list[Shape | None], count: int) -> bool:
    """Does a block of `count` rows go on among the `following` ones? After a single row it must do so at once."""
    return shape in (following if count > 1 else following[:1])


def _has_fewer_entries(own: Shape, shape: Shape) -> bool:
    """Could this be the short last line of a table that has several entries, of two or three numbers, on each line?"""
    only_numbers = not any(own) and not any(shape)
    return only_numbers and len(own) < len(shape) and any(len(own) % n == len(shape) % n == 0 for n in (2, 3))


def _is_remarked(own: Shape, shape: Shape) -> bool:
    """Is this a row of the block with words after it?"""
    return own[: len(shape)] == shape and all(own[len(shape) :])


def _is_mistyped(row: Row, width: int, grid: CellGrid) -> bool:
    """Is this a row of numbers of which one is missing, or has a slip in it, such as O.5 or 1.2S?"""
    cells = (trimmed(row.cells) + [""] * width)[: max(width, len(trimmed(row.cells)))] if grid.delimiter else row.cells
    odd = [cell for cell in cells if not is_number(cell)]
    if len(cells) != width or len(odd) != 1 or "=" in row.text:
        return False
    if is_missing(odd[0]):
        return bool(re.search("[0-9][.,][0-9]", " ".join(cells)))
    return bool(re.search("[0-9][.,][0-9]", odd[0])) or 2 * sum(map(str.isdecimal, odd[0])) >= len(odd[0]) - 1 > 0
