"""The table in a program's log, whose numbers follow labels, as in `R=1.2, E=-0.5`, on one line or on several."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from verification.readers.grid import CellGrid, Row
from verification.readers.header import Header, IsHeader
from verification.readers.numbers import is_decimal, is_failed, is_number
from verification.readers.text_table import TextTable, build_table
from verification.readers.units import is_unit_symbol

#: A word, or a sign that gives a value. A comma parts words unless it stands within a number or within brackets.
_TOKEN = re.compile(r"[=:]|(?:\([^()\s]*\)|[^\s=:,;]|,(?=[0-9]))+")


class _Field(NamedTuple):
    """A place in the log's lines: the first label of the line, and the number and the heading of a value in it."""

    opening: str
    place: int
    heading: str


def log_table(grid: CellGrid, is_key: IsHeader) -> TextTable | None:
    """A row for each line whose labels satisfy `is_key`, and a column for each value that comes once with that line.

    Failing those, the rows are the lines that have a positive number and then another.
    """
    fields: dict[_Field, dict[int, str]] = {}
    for row in grid.rows:
        values = _labelled_values(row.text) if not is_number(row.filled[0]) else []
        for place, (heading, value) in enumerate(values):
            fields.setdefault(_Field(values[0][0], place, heading), {})[row.line] = value
    kinds_of_line: dict[str, list[_Field]] = {}
    for field in fields:
        kinds_of_line.setdefault(field.opening, []).append(field)

    def rank(own: list[_Field]) -> tuple[bool, bool, int, bool]:
        positive = [all(is_decimal(each) and each[0] != "-" for each in fields[field].values()) for field in own]
        return is_key([field.heading for field in own]), any(positive[:-1]), len(fields[own[0]]), positive[0]

    changing = [own for own in kinds_of_line.values() if any(len(set(fields[each].values())) > 1 for each in own)]
    key = max(changing, key=rank, default=None)
    if key is None or not any(rank(key)[:2]):
        return None
    lines = list(fields[key[0]])
    in_order = key + [field for field in fields if field not in key]
    columns = {field: cells for field in in_order if (cells := _aligned(fields[field], lines, field in key))}
    repeats = Counter(field.heading for field in columns)
    headings = [f"{f.opening} {f.heading}" if f not in key and repeats[f.heading] > 1 else f.heading for f in columns]
    texts = {row.line: row.text for row in grid.rows}
    rows = [Row(line, cells, texts[line]) for line, *cells in zip(lines, *columns.values(), strict=True)]
    return build_table(replace(grid, delimiter="\t"), Header(len(columns), headings), rows, [])


def _labelled_values(line: str) -> list[tuple[str, str]]:
    """Each value with its heading, which is the words before it and any unit after it."""
    found: list[tuple[str, str]] = []
    label: list[str] = []
    tokens = _TOKEN.findall(line)
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        if is_number(token) or (before in ("=", ":") and is_failed(token)) or (before == "=" != token and label):
            heading = " ".join(label) if label or not found else f"{found[0][0]} #{len(found) + 1}"
            found.append((heading, token))
            label = []
        elif found and before == found[-1][1] and after not in ("=", ":") and is_unit_symbol(token):
            found[-1] = (f"{found[-1][0]} ({token.strip('()[]')})", before)
        elif after == ":" and "." in token:  # the name of a file, as grep prints it
            label = []
        elif any(map(str.isalnum, token)):
            label.append(token)
    return found


def _aligned(values: dict[int, str], lines: list[int], on_them: bool) -> list[str] | None:
    """A cell for each of the `lines`, if most have one value, and it is plain whether it comes before or after them."""
    if on_them:
        places = [bisect_left(lines, line) for line in values]
    elif (min(values) < lines[0]) == (max(values) > lines[-1]):
        return None
    else:
        places = [bisect_right(lines, line) - (min(values) > lines[0]) for line in values]
    cells = dict(zip(places, values.values(), strict=True))
    if len(cells) < len(values) or 2 * len(cells) <= len(lines):
        return None
    return [cells.get(k, "") for k in range(len(lines))]
