"""The blocks that every result is laid out in, for a terminal, a page or Markdown alike."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

Cell = str | int | float | None


@dataclass(frozen=True)
class Column:
    """Values under a name that carries their unit. None or NaN is a missing value."""

    name: str
    values: Iterable[Any]
    #: The format of a number, for people.
    spec: str = "g"

    def cells(self) -> list[Cell]:
        """As plain Python values, with None for each missing one."""
        values = self.values
        if type(values) is np.ndarray and values.dtype.kind in "iuf":  # a long table is mostly such columns
            cells: list[Cell] = values.tolist()
            for missing in np.flatnonzero(~np.isfinite(values)).tolist():
                cells[missing] = None
            return cells
        values = values.tolist() if isinstance(values, np.ndarray) else values
        return [None if isinstance(value, float) and not math.isfinite(value) else value for value in values]


@dataclass(frozen=True)
class Table:
    """Columns of one length."""

    columns: Sequence[Column]
    #: If given, a page folds the table away under this line.
    folded: str = ""

    @property
    def names(self) -> list[str]:
        """The headings."""
        return [column.name for column in self.columns]

    def rows(self) -> list[tuple[Cell, ...]]:
        """At full precision."""
        return list(zip(*(column.cells() for column in self.columns), strict=True))

    def for_people(self) -> tuple[list[str], list[bool], list[tuple[str, ...]]]:
        """The headings, which columns hold numbers, and the rounded rows. A column of empty notes is left out."""
        every = ((column, column.cells()) for column in self.columns)
        kept = [(column, cells) for column, cells in every if not cells or any(cell != "" for cell in cells)]
        shown = [
            ["–" if cell is None else cell if isinstance(cell, str) else format(cell, column.spec) for cell in cells]
            for column, cells in kept
        ]
        numeric = [not any(issubclass(kind, str) for kind in set(map(type, cells))) for _, cells in kept]
        return [column.name for column, _ in kept], numeric, list(zip(*shown, strict=True))


def from_rows(headings: dict[str, str], rows: Iterable[Sequence[Any]], folded: str = "") -> Table:
    """A table from its rows. `headings` gives each column's name and format."""
    listed = list(rows)
    return Table(
        [Column(name, [row[i] for row in listed], spec) for i, (name, spec) in enumerate(headings.items())], folded
    )


def notes_column(*reasons: "tuple[NDArray[np.bool_], str]") -> Column:
    """For each row, every reason that applies."""
    code = sum(mask.astype(np.int64) << bit for bit, (mask, _) in enumerate(reasons))
    texts = ["; ".join(text for bit, (_, text) in enumerate(reasons) if k >> bit & 1) for k in range(1 << len(reasons))]
    return Column("note", np.array(texts, dtype=object)[code])


def one_under_another(parts: Iterable[Sequence[Column]]) -> list[Column]:
    """Join sets of like columns end to end, for data output."""
    return [Column(same[0].name, [cell for each in same for cell in each.cells()]) for same in zip(*parts, strict=True)]


@dataclass(frozen=True)
class Heading:
    """The start of a section."""

    text: str


@dataclass(frozen=True)
class Facts:
    """Short statements, each under a label."""

    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class CommandLine:
    """A line to type."""

    text: str


@dataclass(frozen=True)
class Picture:
    """A figure, drawn only if it is shown."""

    name: str
    caption: str
    draw: "Callable[[], Figure]"


#: A plain string is a paragraph.
Block = str | Heading | Facts | CommandLine | Table | Picture


@dataclass(frozen=True)
class Document:
    """A title and its blocks."""

    title: str
    blocks: Sequence[Block]

    @property
    def pictures(self) -> list[Picture]:
        """In their order."""
        return [block for block in self.blocks if isinstance(block, Picture)]
