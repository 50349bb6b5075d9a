"""Write a set of files so that none is ever left half written."""

import os
import uuid
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from verification.errors import InputError, caution, listed
from verification.readers.inputs import is_input, note_output
from verification.types import FilePath

#: The content of each file, by its path within a folder.
Files = Mapping[str, str | bytes]


def _unwritable(folder: FilePath, error: OSError) -> InputError:
    return InputError(f"cannot write to {folder}: {error.strerror}; choose another folder")


def _beside(path: Path) -> Path:
    """A hidden name in the same folder that nothing else has."""
    return path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}")


def check_folder(folder: FilePath) -> None:
    """Fail before the work, not after it, if nothing can be written there. Leaves nothing."""
    try:
        path = Path(folder).absolute()
        # On Windows the tempfile module takes a refusal for a name in use, and tries two thousand million more.
        probe = _beside(next((each for each in (path, *path.parents) if each.exists()), path) / "probe")
        probe.touch(exist_ok=False)
        probe.unlink()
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
        left = _left_over(folder, files)
        for name, content in files.items():
            path = Path(folder, name)
            if path.is_dir():
                raise InputError(f"{path} is a folder, where a file should go; move it, or choose another folder")
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = _beside(path)
            with drafts[path].open("xb") as file:
                file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
        _put_in_place(drafts)
    except OSError as error:
        raise _unwritable(folder, error) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
    if left:
        caution(f"{folder} held an earlier run, and these files are not from this one: {listed(left, 20)}")


def _left_over(folder: FilePath, files: Files) -> list[str]:
    """Where a run replaces another, the files of its kinds that it does not write, and that would pass for its own."""
    paths = {Path(folder, name) for name in files}
    if not any(path.is_file() for path in paths):
        return []
    kinds = {(path.parent, path.suffix) for path in paths if path.suffix}
    others = {other for parent, suffix in kinds for other in parent.glob(f"*{suffix}")} - paths
    return sorted(path.relative_to(folder).as_posix() for path in others if not is_input(path))


def _put_in_place(drafts: Mapping[Path, Path]) -> None:
    """Replace all of the files or none. Windows refuses to move one that a program such as Excel has open."""
    old: dict[Path, Path] = {}
    placed: list[Path] = []
    try:
        for path in filter(os.path.lexists, drafts):
            old[path] = _set_aside(path)
        for path, draft in drafts.items():
            placed.append(draft.replace(path))
    except BaseException:
        for path in placed:
            path.unlink()
        for path, kept in old.items():
            kept.replace(path)
        raise
    for kept in old.values():
        with suppress(OSError):  # the new files are complete, whatever becomes of an old one
            kept.unlink()
    for path in placed:
        note_output(path)


def _set_aside(path: Path) -> Path:
    try:
        return path.replace(_beside(path))
    except PermissionError:
        raise InputError(
            f"cannot replace {path}, so nothing was written; close any program that has it open, or write elsewhere"
        ) from None
