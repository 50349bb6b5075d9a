"""What goes in and out at the edge of the command line."""

import io
import json
import sys
from types import SimpleNamespace

import click
import pytest
from numba.core import event

from numerical.kernels import jit
from verification import InputError, thermo
from verification.cli import main
from verification.cli.console import announce_compiling
from verification.readers.temperatures import temperatures
from verification.readers.text import read_lines
from verification.render.files import write_files

CONSTANTS = "molecule,De,re,omega\nH2,4.7446,0.7416,4401\nμ-ℓ,1,1,1\n"


def test_out_spares_the_input_under_any_name(run, tmp_path):
    text = 'name = "H2"\n'
    (tmp_path / "thermo.csv").write_text(text)
    (tmp_path / "m.toml").symlink_to(tmp_path / "thermo.csv")
    assert "is an input" in run("thermo m.toml -T 300 --out .", status=2).err
    with pytest.raises(InputError, match="is an input"):
        thermo("m.toml", 300).save(tmp_path)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["m.toml", "thermo.csv"]
    assert (tmp_path / "thermo.csv").read_text() == text


def test_a_file_of_our_own_may_be_read_and_written_again(tmp_path):
    for text in ("first", "second"):
        write_files(tmp_path, {"t.csv": text})
        assert read_lines(tmp_path / "t.csv") == [text]


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_code_page_keeps_the_meaning_and_data_is_utf8(monkeypatch, encoding):
    def output(*words):
        stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
        monkeypatch.setattr(sys, "stdout", stream)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CONSTANTS.encode()), encoding))
        assert main(words) == 0
        return stream.buffer.getvalue()

    text = output("survey", "-")
    assert b"?" not in text
    assert encoding == "ascii" or b"10 cm-1" in text
    assert [row["molecule"] for row in json.loads(output("survey", "-", "--format", "json"))] == ["H2", "μ-ℓ"]


def test_temperatures_with_a_unit_and_in_several_texts():
    assert temperatures(("300K", "1000 K,2000K:3000K:1000K", 5)).tolist() == [300, 1000, 2000, 3000, 5]
    with pytest.raises(InputError, match="'25C' is not a temperature"):
        temperatures("25C")


@pytest.mark.parametrize("value", ["1" + "0" * 400, "1e308", '"1e308 hartree"'])
def test_absurd_numbers(run, tmp_path, value):
    (tmp_path / "m.toml").write_text(f'name = "H2"\nDe = {value}')
    (message,) = run("levels m.toml", status=2).messages
    assert len(message) < 200


@pytest.mark.parametrize(("folder", "words"), [("somewhere", "from a cache"), (None, "set NUMBA_CACHE_DIR")])
def test_the_compiling_notice_promises_a_cache_only_if_there_is_one(monkeypatch, capsys, folder, words):
    kernel = type("Kernel", (), {"stats": SimpleNamespace(cache_path=folder)})()
    monkeypatch.setattr(jit, "_KERNELS", [kernel])
    with click.Context(click.Command("any")):
        announce_compiling()
        event.start_event("numba:compile", {"dispatcher": kernel})
        event.end_event("numba:compile", {"dispatcher": kernel})
    assert words in capsys.readouterr().err
