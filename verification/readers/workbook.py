"""The cells of an Excel workbook, as text."""

import io
import re
import warnings
import zipfile
from decimal import Decimal
from itertools import islice
from typing import Any

from verification.constants import MAX_FILE_BYTES
from verification.errors import InputError, caution
from verification.readers.inputs import too_large
from verification.readers.notes import listed
from verification.readers.text import plain, shown

#: Excel keeps this many significant digits.
_DIGITS = 15
#: A sheet's XML is about this much longer than the same table as text.
_XML_OVERHEAD = 4


def is_workbook(data: bytes) -> bool:
    """By its content, whatever its name."""
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def sheet_cells(data: bytes, name: str, sheet: str | None, most: int) -> list[list[str]]:
    """Up to `most` rows of the named sheet, or else of the first that holds numbers."""
    try:
        with warnings.catch_warnings():  # openpyxl warns of styles and extensions that it leaves out
            warnings.simplefilter("ignore")
            sheets = _sheets(data, name, most)
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise InputError(f"{name} is a damaged workbook; save it again, or as CSV") from None
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(f"{name} has no sheet {shown(sheet)}; its sheets are {listed(list(sheets))}")
        return sheets[sheet]
    filled = [title for title, rows in sheets.items() if any(map(any, rows))]
    counts = {title: sum(bool(re.match(r"-?[0-9]", cell)) for row in sheets[title] for cell in row) for title in filled}
    chosen = next((title for title in filled if counts[title] > 1), None)
    if chosen is not None and len(filled) > 1:
        others = [title for title in filled if title != chosen]
        caution(f"{name}: the sheet {chosen} is read, and {listed(others)} skipped; {name}#{others[0]} chooses that")
    return [] if chosen is None else sheets[chosen]


def _sheets(data: bytes, name: str, most: int) -> dict[str, list[list[str]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(each.file_size for each in archive.infolist()) > _XML_OVERHEAD * MAX_FILE_BYTES:
            raise too_large(name)
    values, formulas = (openpyxl.load_workbook(io.BytesIO(data), True, data_only=each) for each in (True, False))
    sheets = {}
    for stored, typed in zip(values.worksheets, formulas.worksheets, strict=True):
        both: list[Any] = [stored, typed]
        for each in both:
            each.reset_dimensions()  # some programs state a range smaller than the one they fill
        rows = islice(zip(*(each.iter_rows() for each in both), strict=True), most)
        sheets[stored.title] = [list(map(_text, *pair)) for pair in rows]
    return sheets


def _text(stored: Any, typed: Any) -> str:
    """The text of a cell. A formula that was never calculated stays as typed, to be refused by name."""
    value = typed.value if stored.value is None else stored.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(plain(str(value)).split())
    text = f"{value:.{_DIGITS}g}"
    decimals = re.fullmatch(r"[#,0]*\.(0+)", (stored.number_format or "").split(";")[0])
    if decimals and -int(Decimal(text).as_tuple().exponent) < len(decimals[1]):  # the zeros that the sheet shows
        return f"{Decimal(text):.{len(decimals[1])}f}"
    return text
