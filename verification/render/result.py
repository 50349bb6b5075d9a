"""What the result of every command can do: print, show in a notebook, give its tables and figures, and save itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from verification.errors import InputError
from verification.pickling import PickledWhole
from verification.render.data import as_csv, records
from verification.render.document import Cell, Document, Picture, Table
from verification.render.files import Files, check_folder, write_files
from verification.render.latex import as_latex
from verification.types import FilePath

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: What makes each table, by the table's name.
Tables = Mapping[str, Callable[[], Table]]
Named = TypeVar("Named")


class Result(PickledWhole, ABC):
    """The result of a command. In a terminal or a notebook it shows as the command prints it, with long tables cut."""

    @property
    def tables(self) -> list[str]:
        """The names of its tables. The first is the one that `--format csv` prints."""
        return list(self._tables())

    def table(self, name: str | None = None) -> dict[str, list[Cell]]:
        """The columns of one of `tables`, by default the first, as `pandas.DataFrame` takes them.

        A missing value is None.
        """
        return {column.name: column.cells() for column in self._named_table(name).columns}

    def latex(self, name: str | None = None) -> str:
        """One of `tables`, by default the first, as `--format latex` prints it. It needs the package booktabs."""
        return as_latex(self._named_table(name))

    @property
    def figures(self) -> list[str]:
        """The names of its figures."""
        return list(self._named_pictures())

    def plot(self, name: str, ax: "Axes | None" = None) -> "Figure":
        """Draw one of `figures` with matplotlib's present settings, and return the figure that holds it.

        Args:
            name: One of `figures`.
            ax: The axes to draw on; by default, those of a new figure. Several panels divide their room.
        """
        from verification.render.style import plot

        return plot(_chosen(self._named_pictures(), name, "figure").draw, ax)

    def save(self, folder: FilePath) -> None:
        """Write what the command's `--out` writes: its tables, and its page and figures if it has any."""
        check_folder(folder)
        write_files(folder, self._files(None))

    @property
    def passed(self) -> bool:
        """False if a check failed, for which the command exits with status 1."""
        return True

    def __str__(self) -> str:
        from verification.render.text import as_text

        return as_text(self._document())

    def __repr__(self) -> str:
        from verification.render.text import as_text

        return as_text(self._document().abridged())

    def _repr_html_(self) -> str:
        from verification.render.page import as_fragment

        return as_fragment(self._document().abridged())

    # A command declares its output in the methods from here to `_attachments`. All else follows from them.

    @abstractmethod
    def _document(self) -> Document:
        """What people read in a terminal or a notebook."""

    def _tables(self) -> Tables:
        """Each table, the main one first. `--out` writes them as NAME.csv."""
        return {"table": self._table}

    def _report(self, command: str | None) -> Document | None:  # noqa: ARG002
        """The page that `--out` writes, whose pictures are the figures. `command` is the line that was typed.

        By default it is the document, if that has a picture.
        """
        document = self._document()
        return document if document.pictures else None

    def _data(self) -> Any:
        """What `--format json` prints."""
        return records(self._table())

    def _remarks(self) -> Sequence[str]:
        """What the document says that the data alone does not. It goes to standard error beside the data."""
        return ()

    def _attachments(self) -> Files:
        """What `--out` writes beside the tables and the page."""
        return {}

    def _table(self) -> Table:
        return next(iter(self._tables().values()))()

    def _named_table(self, name: str | None) -> Table:
        return self._table() if name is None else _chosen(self._tables(), name, "table")()

    def _named_pictures(self) -> dict[str, Picture]:
        report = self._report(None)
        return {picture.name: picture for picture in report.pictures} if report else {}

    def _files(self, command: str | None) -> Files:
        from verification.render.page import page_files

        tables = {f"{name}.csv": as_csv(table()) for name, table in self._tables().items()}
        report = self._report(command)
        return {**tables, **self._attachments(), **(page_files(report) if report else {})}


def _chosen(named: Mapping[str, Named], name: str, kind: str) -> Named:
    if name not in named:
        remedy = f"name one of {', '.join(named)}" if named else "it has none"
        raise InputError(f"this result has no {kind} {name!r}; {remedy}")
    return named[name]
