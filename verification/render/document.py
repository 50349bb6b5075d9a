"""The blocks that every result is laid out in, for a terminal, a page or Markdown alike."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import NDArray

Cell = str | int | float | None
#: An abridged table has this many rows from each end.
_END_ROWS = 50


@dataclass(frozen=True)
class Column:
    """Values under a name that carries their unit. None or NaN is a missing value."""

    name: str
    values: Iterable[Any]
    #: The format of a number, for people.
    spec: str = "g"
    _: KW_ONLY
    #: Each value's error, which sets its digits in LaTeX.
    error: Iterable[Any] | None = None
    #: The name that its heading in LaTeX is made from, where its own lacks the unit or would mislead.
    heading: str = ""
    #: True for a column that LaTeX leaves out, so that the rest fit a page.
    detail: bool = False
    #: True if its cells are names like those of columns, and so are set as headings are.
    holds_names: bool = False

    @property
    def is_blank(self) -> bool:
        """True if it has rows, and nothing in any of them."""
        cells = {*self.cells()}
        return bool(cells) and cells <= {None, ""}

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

    def with_details(self, *starts: str) -> "Table":
        """The same table, in which each column whose name starts in one of these ways is a detail."""
        columns = [replace(each, detail=True) if each.name.startswith(starts) else each for each in self.columns]
        return replace(self, columns=columns)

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
    return [_joined(same) for same in zip(*parts, strict=True)]


def _joined(same: Sequence[Column]) -> Column:
    cells = [each.cells() for each in same]
    errors = ([None] * len(own) if each.error is None else each.error for each, own in zip(same, cells, strict=True))
    return replace(same[0], values=[*chain(*cells)], error=[*chain(*errors)])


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
    draw: "Callable[[Axes], None]"
    #: In our own files, in inches.
    height: float = 4.2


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

    def abridged(self) -> "Document":
        """The same, without the middle of each long table."""
        return Document(self.title, [each for block in self.blocks for each in _abridged(block)])


def _abridged(block: Block) -> list[Block]:
    if not isinstance(block, Table):
        return [block]
    every = [column.cells() for column in block.columns]
    if (count := max(map(len, every), default=0)) <= 2 * _END_ROWS:
        return [block]
    ends = [
        Column(column.name, cells[:_END_ROWS] + cells[-_END_ROWS:], column.spec)
        for column, cells in zip(block.columns, every, strict=True)
    ]
    remark = f"These are the first {_END_ROWS} and the last {_END_ROWS} of {count:,} rows. print() shows them all."
    return [replace(block, columns=ends), remark]
