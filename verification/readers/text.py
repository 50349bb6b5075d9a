"""The lines of a file as people save them, and numbers as people type them."""

import math
import re
from decimal import Decimal

from charset_normalizer import from_bytes

from verification.errors import InputError, note
from verification.readers.inputs import name_of, read_bytes
from verification.types import FilePath

#: How a zip archive, a PDF and a gzip file begin.
_NOT_TEXT = (b"PK\x03\x04", b"%PDF", b"\x1f\x8b")
#: The encodings in which a digit has a zero byte.
_WIDE = ["utf_16", "utf_16_be", "utf_16_le", "utf_32"]
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000\f", " ")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\x1a", "")
    | dict.fromkeys("│┃║", "|")
    | dict(zip("０１２３４５６７８９．＋（）［］／＝", "0123456789.+()[]/=", strict=True))
)
_THIN = "[\u00a0\u2006\u2008\u2009\u200a\u202f]"
_THIN_GROUPS = re.compile(
    rf"(?<![0-9.])[1-9][0-9]{{0,2}}(?:{_THIN}[0-9]{{3}})+(?![0-9])"
    rf"|(?<=[0-9][.,])(?:[0-9]{{3}}{_THIN})+[0-9]{{1,4}}(?![0-9.])"
)
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdDqQ][+-]?[0-9]{1,3})?")
_FORTRAN = str.maketrans("dDqQ", "eeee")


def read_lines(path: FilePath) -> list[str]:
    """The file's lines, whatever its encoding and line ends, with plain spaces and minus signs."""
    return lines_of(read_bytes(path), name_of(path))


def lines_of(data: bytes, name: str) -> list[str]:
    """The lines in a file's content. `name` is for the message."""
    if data.startswith(_NOT_TEXT) or "\0" in (text := _decode(data, name)):
        raise InputError(f"{name} is not a text file; save it as CSV or plain text")
    lines = re.split(r"\r*\n|[\r\x85\u2028]", re.sub(r"\x1b\[[0-9;]*m", "", text))  # less a terminal's colours
    return [line if line.isascii() and line.isprintable() else plain(_ungrouped(line)) for line in lines]


def _ungrouped(line: str) -> str:
    """Without the thin spaces between groups of digits, unless such spaces are all that parts the columns."""
    if not re.search(r"[ \t,;|&]", line.strip()):
        return line
    return _THIN_GROUPS.sub(lambda found: re.sub(_THIN, "", found[0]), line)


def _decode(data: bytes, name: str) -> str:
    """Decode UTF-16, UTF-32 or UTF-8. In the last, a byte that does not fit is Windows-1252, as after a paste."""
    if b"\0" in data:
        return str(from_bytes(data, cp_isolation=_WIDE, threshold=1, preemptive_behaviour=False).best() or "\0")
    text, strays = re.subn("[\udc80-\udcff]", _as_windows_1252, data.decode("utf-8", "surrogateescape"))
    if strays:  # digits are the same in every legacy code page, so only names can be touched
        note(f"{name}: what is not UTF-8 is read as Windows-1252; if a name looks wrong, save the file as UTF-8")
    return text


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def plain(text: str) -> str:
    """`text` with ASCII for every kind of minus sign, space and digit."""
    return text.translate(_PLAIN)


def number(text: str) -> Decimal | None:
    """A finite decimal with its printed digits, or None. Fortran's D exponent is understood."""
    if not _NUMBER.fullmatch(text):
        return None
    value = Decimal(text.translate(_FORTRAN))
    return value if math.isfinite(value) else None


def shown(text: str) -> str:
    """A piece of the user's text, short and printable, for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
