"""The cells of an Excel workbook, as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from verification.constants import MAX_FILE_BYTES
from verification.errors import InputError, caution, lines_named, listed, note
from verification.readers.inputs import too_large
from verification.readers.numbers import is_formula, is_number
from verification.readers.text import plain, shown

#: Excel keeps this many significant digits.
_DIGITS = 15
#: A sheet shows this many digits unless it is told otherwise. A number that has more was computed, not typed.
_TYPED_DIGITS = 10
#: A sheet's XML is about this much longer than the same table as text.
_XML_OVERHEAD = 4
_RAISED = {"superscript": "^", "subscript": "_"}


@dataclass
class Sheet:
    """The rows that hold anything, by their number."""

    rows: dict[int, list[str]] = field(default_factory=dict)
    title: str | None = None
    #: For a computed number, by its row and its text, the fewer digits that the sheet shows.
    displayed: dict[tuple[int, str], str] = field(default_factory=dict)


def is_workbook(data: bytes) -> bool:
    """By its content, whatever its name."""
    return data.startswith(b"PK\x03\x04") and b"xl/workbook" in data


def read_sheet(data: bytes, name: str, titles: Sequence[str]) -> Sheet:
    """The sheet with one of these titles, or else the first visible one that holds numbers."""
    values, formulas = _opened(data, name)
    sheets = {each.title: _sheet(each, formulas[each.title]) for each in values.worksheets}
    # A part with an equals sign that names no sheet chooses rows.
    title = next((each for each in titles if each in sheets or "=" not in each), None)
    if title is None:
        filled = [each for each in sheets if sheets[each].rows]
        hidden = [each for each in filled if values[each].sheet_state != "visible"]
        visible = [each for each in filled if each not in hidden]
        if hidden:
            note(f"{name}: the hidden sheet {listed(hidden)} is skipped; {name}#{hidden[0]} chooses it")
        title = next((each for each in visible if _holds_numbers(sheets[each])), None)
        if title is None:
            return Sheet()
        if others := [each for each in visible if each != title]:
            caution(f"{name}: the sheet {title} is read, and {listed(others)} skipped; {name}#{others[0]} chooses that")
    elif title not in sheets:
        raise InputError(f"{name} has no sheet {shown(title)}; its sheets are {listed(list(sheets))}")
    unseen = [f"column {letter}" for letter, each in values[title].column_dimensions.items() if each.hidden]
    if rows := [i for i, each in values[title].row_dimensions.items() if each.hidden and i in sheets[title].rows]:
        unseen.append(lines_named(rows))
    if unseen:
        caution(
            f"{name}: the hidden cells of {listed(unseen)} are read like any others; delete them if they are not meant"
        )
    return replace(sheets[title], title=title)


def _holds_numbers(sheet: Sheet) -> bool:
    cells = (cell for row in sheet.rows.values() for cell in row)
    return sum(is_formula(cell) or any(map(is_number, cell.replace(",", " ").split()[:1])) for cell in cells) > 1


def _opened(data: bytes, name: str) -> tuple[Any, Any]:
    """The workbook with its stored values, and with its formulas."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and extensions that it leaves out
            if sum(each.file_size for each in archive.infolist()) > _XML_OVERHEAD * MAX_FILE_BYTES:
                raise too_large(name)
            formulas = openpyxl.load_workbook(io.BytesIO(data), rich_text=True)
            if all(cell.data_type != "f" for sheet in formulas.worksheets for cell in _cells(sheet).values()):
                return formulas, formulas
            return openpyxl.load_workbook(io.BytesIO(data), data_only=True, rich_text=True), formulas
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise InputError(f"{name} is a damaged workbook; save it again, or as CSV") from None


def _cells(sheet: Any) -> dict[tuple[int, int], Any]:
    """Only the cells that the file has. `iter_rows` would make all up to the furthest, even a formatted blank."""
    return dict(sheet._cells)


def _sheet(stored: Any, typed: Any) -> Sheet:
    sheet, cells = Sheet(), _cells(stored)
    formulas = {place: cell.value for place, cell in _cells(typed).items() if cell.data_type == "f"}
    # A program that writes formulas without calculating them stores nothing for each, or else 0 for all.
    all_zero = len(formulas) > 1 and all(cells[place].value == 0 for place in formulas)
    for (line, column), cell in sorted(cells.items()):
        text = _text(cell.value)
        if (line, column) in formulas and (all_zero or (not text and cell.data_type == "n")):
            text = "=" + str(formulas[line, column]).removeprefix("=")
        elif cell.data_type == "n" and text and (displayed := _displayed(text, cell.number_format)):
            if Decimal(displayed) == Decimal(text):
                text = displayed  # with the zeros that the sheet shows
            elif len(Decimal(text).as_tuple().digits) > _TYPED_DIGITS or (line, column) in formulas:
                sheet.displayed[line, text] = displayed
        if text:
            row = sheet.rows.setdefault(line, [])
            row += [*[""] * (column - 1 - len(row)), text]
    return sheet


def _text(value: Any) -> str:
    if isinstance(value, list):  # text in several fonts, in which a raised digit is a mark or an exponent
        value = "".join(
            _RAISED.get(getattr(getattr(run, "font", None), "vertAlign", ""), "") + str(run) for run in value
        )
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(plain(str(value)).split())
    return f"{value:.{_DIGITS}g}"


def _displayed(text: str, number_format: str | None) -> str | None:
    """The number as a format such as 0.00 or 0.0E+00 shows it."""
    form = re.fullmatch(r"[#,0]*0(?:\.(0+))?(E\+0+)?(?:_.| )?", (number_format or "").split(";")[0])
    return form and f"{Decimal(text):.{len(form[1] or '')}{'e' if form[2] else 'f'}}"
