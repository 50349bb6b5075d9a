"""What a user may write after a file's name to correct its reading, as in `states.csv#method=MRCI#skip=7`.

It serves every kind of table, so that no refusal needs the file to be edited.
"""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from verification.errors import InputError
from verification.readers.inputs import STANDARD_INPUT
from verification.readers.text import shown
from verification.types import FilePath

#: The heading of a column that is to be passed over without a warning.
UNUSED = "unused"
#: The first and the last line of each run.
Spans = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class TableChoice:
    """The part of a file that is meant, and what stands in place of its own words."""

    #: Each part that may be the name of a workbook's sheet.
    sheets: tuple[str, ...] = ()
    #: The only rows to take; and the lines to pass over, whatever they hold.
    lines: Spans = ()
    skip: Spans = ()
    #: The cell that a row must have, by the heading or the number of its column.
    cells: Mapping[str, str] = field(default_factory=dict)
    #: By the index of the column.
    headings: Mapping[int, str] = field(default_factory=dict)
    title: str | None = None
    #: The decimal mark.
    decimal: str | None = None

    def with_cells(self, cells: Mapping[str, str] | None) -> "TableChoice":
        """With further cells that a row must have."""
        return replace(self, cells={**self.cells, **(cells or {})})


def split_choice(path: FilePath) -> tuple[FilePath, TableChoice]:
    """The file, and what follows its name. A file may have # in its own name."""
    text = os.fspath(path) if isinstance(path, str | os.PathLike) else ""
    names = [text[: found.start()] for found in re.finditer("#|$", text)]
    name = next((each for each in reversed(names) if each == STANDARD_INPUT or os.path.exists(each)), text)  # noqa: PTH110
    if name == text:
        return path, TableChoice()
    parts = text[len(name) + 1 :].split("#")
    said: dict[str, list[str]] = {}
    for key, _, value in (part.partition("=") for part in parts if "=" in part):
        said.setdefault(key.strip(), []).append(value.strip())
    lines, skip, headings = (",".join(said.pop(key, [])) for key in ("lines", "skip", "headings"))
    title, decimal = (said.pop(key)[-1] if key in said else None for key in ("title", "decimal"))
    if decimal not in (None, ".", ","):
        raise InputError(f"{shown(decimal)} is no decimal mark; write #decimal=. or #decimal=,")
    cells = {heading: values[-1] for heading, values in said.items()}
    return name, TableChoice(tuple(parts), _spans(lines), _spans(skip), cells, _headings(headings), title, decimal)


def is_within(line: int, spans: Spans) -> bool:
    """True if one of the runs has this line."""
    return any(first <= line <= last for first, last in spans)


def by_adding(*ways: str) -> str:
    """How to take one of these ways through a refusal."""
    return f"add {' or '.join(repr(way) if ' ' in way else way for way in ways)} to the file's name"


def _spans(text: str) -> Spans:
    runs = [re.fullmatch(r" *([0-9]{1,9})(?:[-–:]([0-9]{1,9}))? *", part) for part in text.split(",") if text]
    if not all(runs):
        raise InputError(f"{shown(text)} after the file's name gives no lines; write them as 7 or 2:13,20")
    return tuple((int(run[1]), int(run[2] or run[1])) for run in runs if run)


def _headings(text: str) -> dict[int, str]:
    """Headings go to the columns in turn, and one such as 6:alpha_e to the column with that number."""
    found, index = {}, -1
    for part in re.split(r",(?![^(]*\))", text):
        numbered = re.fullmatch(r" *([1-9][0-9]{0,3}):(.*)", part)
        index, heading = (int(numbered[1]) - 1, numbered[2]) if numbered else (index + 1, part)
        if heading.strip():
            found[index] = heading.strip()
    return found
