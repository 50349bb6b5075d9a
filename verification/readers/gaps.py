"""Rows that lack a cell, in a table whose columns only spaces part."""

import re
from dataclasses import replace

from verification.errors import caution, lines_named
from verification.readers import spacing
from verification.readers.grid import Row, words
from verification.readers.numbers import is_missing, is_number
from verification.readers.text_table import TextTable


def with_gaps_placed(table: TextTable, labels: int = 0) -> TextTable:
    """The table with empty cells put into its short rows, where it is clear which cells they lack.

    A row's words go under the columns that they stand in. Text pasted from a PDF has lost that alignment; there the
    kinds of the cells decide whether a row lacks some of the first `labels` columns, or its last values.
    A row that stays short is refused when it is read.
    """
    full = [row for row in table.rows if len(row.cells) == table.width]
    if table.grid.delimiter is not None or len(full) in (0, len(table.rows)):
        return table
    spans = spacing.column_spans(full[:200], table.width)
    kinds = [{_kind(row.cells[i]) for row in full} | {"missing"} for i in range(table.width)]

    def fits(cells: list[str] | None) -> bool:
        return cells is not None and all(
            _kind(c) in kind or kind == {"missing"} for c, kind in zip(cells, kinds, strict=True)
        )

    rows, guessed = [], []
    for row in table.rows:
        lacking = table.width - len(row.cells)
        if lacking > 0:
            aligned = spacing.placed(words(row.text), spans) if spans else None
            front, back = [""] * lacking + row.cells, row.cells + [""] * lacking
            lacks_labels, lacks_values = lacking <= labels and fits(front), labels > 0 and fits(back)
            if aligned and fits(aligned) and _has_padding(row):
                row = replace(row, cells=aligned)
            elif lacks_labels and not lacks_values:
                row = replace(row, cells=front)
            elif lacks_values and not lacks_labels:
                guessed.append(row.line)
                row = replace(row, cells=back)
        rows.append(row)
    if guessed:
        caution(
            f"{table.path}: too few cells on {lines_named(guessed)}; the last columns are taken to be the empty ones"
        )
    return replace(table, rows=rows)


def _has_padding(row: Row) -> bool:
    """Is the row padded to its columns? Words with single spaces between them line up only by chance."""
    return bool(re.search(r"^\s|\s\s|\t", row.text))


def _kind(cell: str) -> str:
    if is_missing(cell):
        return "missing"
    return "text" if not is_number(cell) else "whole" if cell.isdecimal() else "decimal"
