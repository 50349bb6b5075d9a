"""What Windows does to files and command lines, as far as it can be simulated."""

import os
import sys
from pathlib import Path

import pytest

from verification import InputError
from verification.render.files import check_folder, write_files
from verification.render.phrases import typed_line


def contents(folder):
    return {each.name: each.read_text() for each in folder.iterdir()}


def test_a_protected_folder_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def deny(*_, **__):
        tries.append(1)
        raise PermissionError(13, "Access is denied")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="Access is denied"):  # noqa: PT012
        patch.setattr(os, "open", deny)
        patch.setattr("tempfile._os", type("Windows", (), {**vars(os), "name": "nt"}))  # where it would try again
        check_folder(tmp_path / "new")
    assert len(tries) == 1
    check_folder(tmp_path / "new")
    assert not contents(tmp_path)


@pytest.mark.parametrize(("locked", "words"), [("b.csv", "close any program"), ("c.csv", "cannot write")])
def test_a_file_that_cannot_be_replaced_leaves_all_as_they_were(tmp_path, monkeypatch, locked, words):
    write_files(tmp_path, {"a.csv": "old", "b.csv": "old"})
    replace = Path.replace

    def unless_locked(source, target):
        if locked in (source.name, target.name):
            raise PermissionError(13, "The file is being used by another process")
        return replace(source, target)

    new = dict.fromkeys(("new.csv", "a.csv", "b.csv", "c.csv"), "new")
    with monkeypatch.context() as patch, pytest.raises(InputError, match=words):  # noqa: PT012
        patch.setattr(Path, "replace", unless_locked)
        write_files(tmp_path, new)
    assert contents(tmp_path) == {"a.csv": "old", "b.csv": "old"}
    write_files(tmp_path, new)
    assert contents(tmp_path) == new


def test_a_command_line_is_quoted_for_its_system(monkeypatch):
    words = ["--V=De*(1-x)^2", r"C:\data\a.csv", "C:\\my data\\", 'a"b', "1,2", ""]
    monkeypatch.setattr(sys, "platform", "linux")
    assert typed_line(words[:2]) == r"'--V=De*(1-x)^2' 'C:\data\a.csv'"
    monkeypatch.setattr(sys, "platform", "win32")
    assert typed_line(words) == r'"--V=De*(1-x)^2" C:\data\a.csv "C:\my data\\" "a\"b" "1,2" ""'
