"""What the result of every command can do: print, show in a notebook, give its table, and save itself."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from verification.render.data import as_csv, records
from verification.render.document import Cell, Document, Table
from verification.render.files import Files, check_folder, write_files
from verification.types import FilePath


class Result(ABC):
    """The result of a command. In a terminal or a notebook it shows as the command prints it."""

    #: The name of the file that `save` writes the table to.
    _file: ClassVar[str] = "table.csv"

    def table(self) -> dict[str, list[Cell]]:
        """The columns of `--format csv` by name, as `pandas.DataFrame` takes them. A missing value is None."""
        return {column.name: column.cells() for column in self._table().columns}

    def save(self, folder: FilePath) -> None:
        """Write what the command's `--out` writes: its tables, and its page and figures if it has any."""
        check_folder(folder)
        write_files(folder, self._files(None))

    @property
    def passed(self) -> bool:
        """False if a check failed, for which the command exits with status 1."""
        return True

    def __repr__(self) -> str:
        from verification.render.text import as_text

        return as_text(self._document())

    def _repr_html_(self) -> str:
        from verification.render.page import as_fragment

        return as_fragment(self._document())

    @abstractmethod
    def _document(self) -> Document:
        """What people read."""

    @abstractmethod
    def _table(self) -> Table:
        """What `--format csv` prints."""

    def _data(self) -> Any:
        """What `--format json` prints."""
        return records(self._table())

    def _remarks(self) -> Sequence[str]:
        """What the document says that the data alone does not. It goes to standard error beside the data."""
        return ()

    def _files(self, command: str | None) -> Files:  # noqa: ARG002
        """What `--out` writes, by name. `command` is the line that was typed, if one was."""
        return {self._file: as_csv(self._table())}
