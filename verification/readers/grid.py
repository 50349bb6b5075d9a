"""A file of any form as rows of text cells. Nothing here knows which rows are the table."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from verification.errors import InputError, lines_named, note
from verification.readers.choice import TableChoice, is_within, split_choice
from verification.readers.inputs import name_of, read_bytes
from verification.readers.markup import latex_cells, latex_rows, without_markup
from verification.readers.numbers import is_failed, is_missing, is_number
from verification.readers.text import lines_of, shown
from verification.readers.workbook import Sheet, is_workbook, read_sheet
from verification.types import FilePath

#: In order of preference where two fit equally well. None stands for runs of spaces and tabs.
DELIMITERS = ("\t", ";", "|", "&", ",", None)
#: Reading this many lines takes some seconds.
MAX_LINES = 250_000
#: Room for two thousand columns.
_LONGEST_LINE = 50_000
#: A spreadsheet's #N/A or #DIV/0! is a faulty cell, not a comment.
_COMMENT = re.compile(r"""\s*"?(?!#N/A|#[A-Z/0]+[!?]|#+[,;\t]-?[0-9])(#|!|%|//)+""")
_REMARK = re.compile(r"(?<=\s)[#!]\s.*")
#: A line with nothing to read: rules, empty cells, and the fence of a block of code.
_RULE = re.compile(r'[-=_*~\s,;|&:+"\u2500-\u257f—]*|"?sep=.*|```\w*', re.IGNORECASE)
#: A rule with a dash for each column, which shows where the cells of the other lines begin and end.
_COLUMN_RULE = re.compile(r" *[-=─]+(?: +[-=─]+)+ *")
#: A word, in which quotes, maths, an uncertainty and a power of ten keep their spaces.
_WORD = re.compile(
    r'(?:"[^"]*"|\$[^$]*\$|\([0-9]+, [0-9]+\)|'
    r"(?<=[0-9)]) ?(?:±|\+/-|[×x](?= ?10)) ?|(?<=[0-9]) (?=\([0-9]{1,3}\))|\S)+"
)
_NEEDS_CARE = re.compile(r"[^-+0-9.eEdD\s]|[0-9]-")
_LEVEL_LABEL = re.compile(r"[0-9]{1,2}[spdfghikSPDFGHIK]|\([0-9]+[,;] ?[0-9]+\)|[0-9]+_[0-9]+")
#: The start of a footnote or a sentence: a word of three letters or more, after at most a mark.
_FOOTNOTE = re.compile(r"[^\W\d]{3,}\W? [^\W\d]{2,}\W? |[^\w\s.+-]\S* [^\W\d]{3}|[a-hᵃ-ᶻ]\)? [^\W\d]{3}")
#: Fixed-width output leaves no space before a minus sign that fills its field.
_RUN_TOGETHER = re.compile(r"(?:[+-]?[0-9]*\.[0-9]+(?:[eEdD][+-]?[0-9]+)?)(?:-[0-9]*\.[0-9]+(?:[eEdD][+-]?[0-9]+)?)+")
_LIST = re.compile(r"\s*(?:\w+ ?= ?|array\()?[(\[{]+([^\[\]{}]+)[)\]}]+[,;]?\s*")


@dataclass(frozen=True, slots=True)
class Row:
    """The cells of one line."""

    line: int
    cells: list[str]
    #: As it stands in the file.
    text: str = ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class CellGrid:
    """Every line of a file that holds anything but rules is among its rows or its comments."""

    name: str
    rows: list[Row]
    delimiter: str | None
    comments: list[Row] = field(default_factory=list)
    #: Notes that stand beside the table, and were taken out of its rows.
    asides: list[Row] = field(default_factory=list)
    #: For a spreadsheet's computed numbers, by line and text, the fewer digits that it shows.
    displayed: dict[tuple[int, str], str] = field(default_factory=dict)
    #: For a grid that was turned on its side: the lines that have no place in it, and the first and last that do.
    left_out: list[Row] = field(default_factory=list)
    turned: tuple[int, int] | None = None
    choice: TableChoice = field(default_factory=TableChoice)

    def between(self, above: float, last: float) -> "CellGrid":
        """The part after the line `above`, down to the line `last`."""
        rows, comments, asides = (
            [r for r in part if above < r.line <= last] for part in (self.rows, self.comments, self.asides)
        )
        return replace(self, rows=rows, comments=comments, asides=asides)


def read_grid(path: FilePath, is_header: Callable[[list[str]], bool] | None = None) -> CellGrid:
    """Text with any separator, LaTeX, Markdown or a workbook, without the lines that the user skips.

    The numbers show which separator it is. Given `is_header`, one that parts a known header goes first.
    """
    file, choice = split_choice(path)
    name, data = name_of(file), read_bytes(file)
    if is_workbook(data):
        sheet = read_sheet(data, name, choice.sheets)
        grid = _from_sheet(f"{name}#{sheet.title}" if sheet.title in choice.sheets else name, sheet, is_header)
        cells = {key: cell for key, cell in choice.cells.items() if f"{key}={cell}" != sheet.title}
        choice = replace(choice, cells=cells)
    elif unknown := [part for part in choice.sheets if "=" not in part]:
        raise InputError(f"{name} has no sheets; in place of {shown(unknown[0])} write #lines=2:9 or #HEADING=CELL")
    else:
        grid = _from_lines(name, lines_of(data, name), is_header)
    rows, comments = ([r for r in part if not is_within(r.line, choice.skip)] for part in (grid.rows, grid.comments))
    if skipped := [row.line for row in grid.rows if is_within(row.line, choice.skip)]:
        note(f"{name}: skipped {lines_named(skipped)}, as you asked")
    return replace(grid, rows=rows, comments=comments, choice=choice)


def _from_lines(name: str, lines: list[str], is_header: Callable[[list[str]], bool] | None) -> CellGrid:
    _check_length(name, len(lines))
    if long := next((i for i, line in enumerate(lines, 1) if len(line) > _LONGEST_LINE), None):
        raise InputError(f"{name}, line {long}: more than {_LONGEST_LINE:,} characters; give a line for each entry")
    if any("&" in line for line in lines) and any(re.search(r"\\(\\|tabularnewline|cr\b)", line) for line in lines):
        latex = _from_latex(name, lines)
        if any(is_data(row.cells) for row in latex.rows):
            return latex
    text = _from_text(name, list(map(_without_list_brackets, _cut_at_rule(lines))), is_header)
    return _without_asides(text) if text.delimiter else text


def _check_length(name: str, lines: int) -> None:
    if lines > MAX_LINES:
        raise InputError(f"{name} has more than the limit of {MAX_LINES:,} lines; thin it out or split it")


def _from_sheet(name: str, sheet: Sheet, is_header: Callable[[list[str]], bool] | None) -> CellGrid:
    if all(sum(map(bool, row)) < 2 for row in sheet.rows.values()):  # text that was pasted into one column
        lines = ["".join(sheet.rows.get(i + 1, ())) for i in range(max(sheet.rows, default=0))]
        return _from_lines(name, lines, is_header)
    _check_length(name, len(sheet.rows))
    width = max(map(len, sheet.rows.values()))
    rows = [
        Row(i, [*map(without_markup, row), *[""] * (width - len(row))], " ".join(row)) for i, row in sheet.rows.items()
    ]
    rows = [row for row in rows if row.filled]
    comments = [row for row in rows if _COMMENT.match(row.text) and len(row.filled) == 1]
    skipped = {row.line for row in comments}
    rows = [row for row in rows if row.line not in skipped]
    return _without_asides(CellGrid(name, rows, "\t", comments, displayed=sheet.displayed))


def _cut_at_rule(lines: list[str]) -> list[str]:
    """The lines with tabs between their cells, if every row of numbers keeps to the columns that a rule marks."""
    rule = next(filter(_COLUMN_RULE.fullmatch, lines), None)
    if rule is None:
        return lines
    starts = [0, *(gap.end() for gap in re.finditer(r"(?<=\S) +(?=\S)", rule))]

    def cut(line: str) -> str | None:
        cells = [line[start:end].strip() for start, end in pairwise([*starts, None])]
        is_parted = all(line[start - 1 : start] in ("", " ") for start in starts[1:])
        is_crowded = any(re.search(r"\s\s|\t|^[-+0-9.]+ [-+]?[0-9]+(\.|$)", cell) for cell in cells)
        return "\t".join(cells) if is_parted and not is_crowded else None

    if any(cut(line) is None and is_data(line.split()) for line in lines):
        return lines
    is_wide = "  " in rule.strip()  # then a line of single spaces is prose, wherever they fall
    return [line if is_wide and "  " not in line and not is_data(line.split()) else cut(line) or line for line in lines]


def _without_asides(grid: CellGrid) -> CellGrid:
    """Take out the notes that empty columns part from the table: a few lines such as "mu, 0.96"."""
    used = sorted({i for row in grid.rows for i, cell in enumerate(row.cells) if cell})
    starts = [i for k, i in enumerate(used) if not k or used[k - 1] < i - 1]
    if len(starts) < 2:
        return grid
    parts = {
        span: [cells for row in grid.rows if any(cells := row.cells[slice(*span)])]
        for span in pairwise([*starts, used[-1] + 1])
    }
    main = max(parts, key=lambda span: sum(map(count_numbers, parts[span])))
    aside: set[int] = set()
    for span, lines in parts.items():
        worded = [cells for cells in lines if not (is_data(cells) or all(is_number(c) or is_missing(c) for c in cells))]
        is_column = len(lines) >= len(parts[main]) and not count_numbers(lines[0])
        if span != main and any(map(count_numbers, worded)) and 2 * len(worded) > len(lines) and not is_column:
            aside.update(range(*span))
    rows = [replace(row, cells=["" if i in aside else cell for i, cell in enumerate(row.cells)]) for row in grid.rows]
    notes = [Row(row.line, [cell for i, cell in enumerate(row.cells) if i in aside]) for row in grid.rows]
    return replace(grid, rows=[row for row in rows if row.filled], asides=[row for row in notes if row.filled])


def _without_list_brackets(line: str) -> str:
    """A line of a list that a script printed, such as `[(1.2, -0.5),`, as numbers that spaces part."""
    found = "." in line and _LIST.fullmatch(line.replace("np.float64(", "(").replace("np.float32(", "("))
    items = found[1].translate(str.maketrans("(),", "   ")).split() if found else []
    return " ".join(items) if items[1:] and all(is_failed(c) or (is_number(c) and "." in c) for c in items) else line


def _from_latex(name: str, lines: list[str]) -> CellGrid:
    rows = [Row(numbers[0], latex_cells(source), source) for numbers, source in latex_rows(lines)]
    comments = [
        Row(i, latex_cells(line.lstrip("% ")), line) for i, line in enumerate(lines, 1) if re.match(" *%", line)
    ]
    return CellGrid(name, [row for row in rows if row.filled], "&", comments)


def _from_text(name: str, lines: list[str], is_header: Callable[[list[str]], bool] | None) -> CellGrid:
    body, remarks = [], []
    for i, line in _records(lines):
        if comment := _COMMENT.match(line):
            remarks.append((i, " " * comment.end() + line[comment.end() :]))
        elif not _RULE.fullmatch(line):
            body.append((i, _REMARK.sub("", line).removesuffix("\\\\")))
    # Lines from all over the file, since a table may stand anywhere in a program's output.
    sample = [line for _, line in body[:50] + body[50 :: len(body) // 200 + 1]]
    headed = [each for each in DELIMITERS if each and is_header and any(is_header(split(s, each)) for s in sample)]
    headed = [each for each in headed if sum(len(split(s, each)) > 1 for s in sample) > 1]  # not the header alone
    delimiter = max(headed or DELIMITERS, key=lambda each: _fit(sample, each))
    rows, comments = ([Row(i, split(line, delimiter), line) for i, line in each] for each in (body, remarks))
    return CellGrid(name, [row for row in rows if row.filled], delimiter, [row for row in comments if row.filled])


def _records(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Lines with their numbers. A quoted cell may run on to the next line, as in a spreadsheet's heading."""
    joined = 0
    for i, line in enumerate(lines, 1):
        if i == joined:
            continue
        opened = line.count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*$', line)
        if opened and i < len(lines) and re.match(r'[^"]*"([,;\t]|$)', lines[i]):
            line, joined = f"{line} {lines[i]}", i + 1
        yield i, line


def words(line: str) -> list[tuple[str, int, int]]:
    """The cells of a line that spaces part, each with the place where it starts and ends."""
    found = []
    for word in _WORD.finditer(line.expandtabs()):
        text, start = word[0], word.start()
        for part in re.split(r"(?<=[0-9])(?=-)", text) if _RUN_TOGETHER.fullmatch(text) else [text]:
            found.append((without_markup(part.replace('"', "")), start, start + len(part)))
            start += len(part)
    return found


def split(line: str, delimiter: str | None) -> list[str]:
    """The cells of a line, without quotes or markup."""
    if delimiter is None:
        return [text for text, _, _ in words(line)] if _NEEDS_CARE.search(line) else line.split()
    line = line.strip().removeprefix("|").removesuffix("|") if delimiter == "|" else line
    if delimiter == "&":
        return latex_cells(line)
    line = line.replace("\\,", "~")  # LaTeX's thin space is no comma
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    if delimiter == "," and re.search(r"[({\[]", line):
        cells = _with_brackets_closed(cells)
    return [without_markup(cell.strip()) for cell in cells]


def _with_brackets_closed(cells: list[str]) -> list[str]:
    """Rejoin the cells that a comma within brackets has split, as in E(n,l) or (0,1) without quotes."""
    joined: list[str] = []
    for cell in cells:
        if joined and _unclosed(joined[-1]) > 0 > _unclosed(cell):
            joined[-1] += f",{cell}"
        else:
            joined.append(cell)
    return joined


def _unclosed(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells that spreadsheets add and drop at the end of a row."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def count_numbers(cells: list[str]) -> int:
    """In any notation."""
    return sum(map(is_number, cells))


def is_data(cells: list[str]) -> bool:
    """Is this a row of numbers, rather than a sentence that has some?"""
    count = count_numbers(cells)
    if count == len(cells) or not count:
        return count >= 2
    if _FOOTNOTE.match(" ".join(cells)) and not any(is_number(cell) and "." in cell.strip(".") for cell in cells):
        return False
    count += sum(map(is_failed, cells)) + bool(any(map(_LEVEL_LABEL.fullmatch, cells)))
    return count >= 2 and (2 * count >= sum(not is_missing(cell) and cell != "=" for cell in cells) or count >= 4)


def _fit(sample: list[str], delimiter: str | None) -> tuple[int, int]:
    """How well a delimiter explains some lines: the rows of numbers that it gives, less the cells it garbles."""
    rows = [cells for cells in (split(line, delimiter) for line in sample) if is_data(cells)]
    odd = [cell for cells in rows for cell in cells if not is_number(cell)]
    garbled = sum(bool(re.fullmatch(r"[-+0-9.,eEdD]*[0-9][\s;][-+0-9.,eEdD\s;]+", cell)) for cell in odd)
    garbled += sum(bool(re.fullmatch(r"[|&;,]|\([0-9]+,?|[0-9]+\)|[-+0-9.]+;", cell)) for cell in odd)
    if delimiter == ",":  # "1,5 2,5" has no thousands
        garbled += sum(" " in cell and "." not in cell and is_number(cell) for cells in rows for cell in cells)
    return len(rows) - garbled, -garbled if rows or delimiter is None else -1
