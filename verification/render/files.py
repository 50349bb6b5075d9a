"""Write a set of files so that none is ever left half written."""

import os
import tempfile
import uuid
from collections.abc import Mapping
from pathlib import Path

from verification.errors import InputError
from verification.readers.inputs import is_input, note_output
from verification.types import FilePath

#: The content of each file, by its path within a folder.
Files = Mapping[str, str | bytes]


def _unwritable(folder: FilePath, error: OSError) -> InputError:
    return InputError(f"cannot write to {folder}: {error.strerror}; choose another folder")


def check_folder(folder: FilePath) -> None:
    """Fail before the work, not after it, if nothing can be written there. Creates nothing."""
    try:
        path = Path(folder).absolute()
        tempfile.TemporaryFile(dir=next(each for each in (path, *path.parents) if each.exists())).close()
    except OSError as error:
        raise _unwritable(folder, error) from None


def write_files(folder: FilePath, files: Files) -> None:
    """Every file is written in full beside its place before the first one takes its place.

    Nothing is written if one of them would replace a file that was read as input.
    """
    for path in (Path(folder, name) for name in files):
        if is_input(path):
            raise InputError(f"{path} is an input, and would be overwritten; rename it, or choose another folder")
    drafts: dict[Path, Path] = {}
    try:
        for name, content in files.items():
            path = Path(folder, name)
            if path.is_dir():
                raise InputError(f"{path} is a folder, where a file should go; move it, or choose another folder")
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}")
            with drafts[path].open("xb") as file:
                file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
            note_output(path)
    except OSError as error:
        raise _unwritable(folder, error) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
