"""The one place where users' files are opened, and the record that keeps them from being overwritten."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from verification.constants import MAX_FILE_BYTES
from verification.errors import InputError
from verification.types import FilePath

STANDARD_INPUT = "-"

#: For each file met so far, whether it is the user's (True) or one that this process wrote.
_FILES: dict[tuple[int, ...], bool] = {}
#: Standard input can be read only once, so the stream is kept with what it gave.
_PIPED: list[tuple[object, bytes]] = []


@dataclass(frozen=True)
class TableInMemory:
    """The text of a table that was given as Python's objects. It goes wherever a path does."""

    name: str
    content: bytes = field(repr=False)

    def __fspath__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return self.name


def _identity(status: os.stat_result) -> tuple[int, ...]:
    """What identifies a file under any name or link. The size and the time tell it from a later one in its place."""
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def name_of(path: FilePath) -> str:
    """What messages call the file."""
    return "standard input" if path == STANDARD_INPUT else str(path)


def read_bytes(path: FilePath) -> bytes:
    """The content of a file, or of standard input for "-"."""
    try:
        if isinstance(path, TableInMemory):
            data = path.content
        elif path == STANDARD_INPUT:
            data = _piped()
        else:
            with Path(path).open("rb") as file:
                _FILES.setdefault(_identity(os.fstat(file.fileno())), True)
                data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name_of(path)}: {getattr(error, 'strerror', error)}; check the path") from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large(path)
    return data


def too_large(path: FilePath) -> InputError:
    """The refusal of a file past the limit."""
    limit = MAX_FILE_BYTES // 10**6
    return InputError(f"{name_of(path)} is larger than the limit of {limit} MB; thin it out or split it")


def _piped() -> bytes:
    stream = sys.stdin
    if stream is None:
        raise InputError("standard input is closed; give a file in place of -")
    if not _PIPED or _PIPED[0][0] is not stream:
        with suppress(OSError):  # a stream in memory has no descriptor
            _FILES.setdefault(_identity(os.fstat(stream.fileno())), True)
        data = getattr(stream, "buffer", stream).read(MAX_FILE_BYTES + 1)
        _PIPED[:] = [(stream, data.encode() if isinstance(data, str) else data)]
    return _PIPED[0][1]


def is_input(path: Path) -> bool:
    """Has this file been read, and is it the user's own?"""
    try:
        return _FILES.get(_identity(path.stat()), False)
    except OSError:
        return False


def note_output(path: Path) -> None:
    """A file that this process wrote may be read and then written again."""
    _FILES[_identity(path.stat())] = False


@contextmanager
def one_run() -> Iterator[None]:
    """Start this block with an empty record of the files read and written, and forget it afterwards."""
    _FILES.clear()
    try:
        yield
    finally:
        _FILES.clear()
        _PIPED.clear()
