"""One table of levels, written in the many forms that people and programs give it."""

import io
from decimal import Decimal

import openpyxl

from verification.readers.grid import read_grid
from verification.readers.table import headed_tables

HEADER = ["n", "l", "E (eV)", "Theirs"]
SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def read_table(path, is_header=lambda _: False):
    (table,) = headed_tables(read_grid(path), is_header)
    table.report_lines()
    return table


def some_rows(rng):
    """Quantum numbers, and two values with five or eight decimals."""
    places = rng.choice([5, 8])
    labels = [(n, ell) for n in range(rng.randint(2, 4)) for ell in range(rng.randint(1, 3))]
    return [[*label, *(Decimal(rng.randint(-(10**9), 10**9)).scaleb(-places) for _ in "ab")] for label in labels]


def grouped(value, space):
    whole, decimals = f"{value:f}".split(".")
    return f"{whole}.{space.join(decimals[i : i + 3] for i in range(0, len(decimals), 3))}"


def power(value, times):
    digits, exponent = f"{value:e}".split("e")
    return digits + times(int(exponent))


NUMBERS = {
    "plain": lambda value: f"{value:f}",
    "minus sign": lambda value: f"{value:f}".replace("-", "−"),
    "fortran": lambda value: power(value, lambda k: f"D{k:+03d}"),
    "superscripts": lambda value: power(value, lambda k: "×10" + str(k).translate(SUPERSCRIPTS)),
    "spaced power": lambda value: power(value, lambda k: f" × 10^{k}"),
    "bracketed power": lambda value: power(value, lambda k: f"({k:+d})"),
    "uncertainty": lambda value: f"{value:f}(12)",
    "plus or minus": lambda value: f"{value:f} ± 0.002",
    "thin groups": lambda value: grouped(value, "\u2009"),
    "spaced groups": lambda value: grouped(value, " "),
    "footnote": lambda value: f"{value:f}ᵃ",
    "star": lambda value: f"{value:f}*",
    "maths": lambda value: f"${value:f}$",
    "latex groups": lambda value: "$" + grouped(value, r"\,") + "$",
    "latex power": lambda value: "$" + power(value, lambda k: rf" \times 10^{{{k}}}") + "$",
    "latex bold": lambda value: rf"\textbf{{{value:f}}}\tnote{{b}}",
    "bold": lambda value: f"**{value:f}**",
}


def delimited(mark):
    return lambda rows: [mark.join(row) for row in rows]


def aligned(rows):
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    return ["  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]


def markdown(rows):
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return [lines[0], "|:-:|--:|---|---|", *lines[1:]]


def latex(rows):
    lines = [" & ".join(row) + r" \\" for row in rows]
    body = [rf"\hline {line}" if i % 3 == 1 else line.replace(" & ", " &\n  ", i % 2) for i, line in enumerate(lines)]
    return [r"\begin{tabular}{@{}ccrr@{}} \toprule", body[0], " ".join(body[1:3]), *body[3:], r"\end{tabular}"]


LAYOUTS = {
    "commas": delimited(","),
    "semicolons": delimited(";"),
    "tabs": delimited("\t"),
    "spaces": delimited(" "),
    "quoted": lambda rows: [",".join(f'"{cell}"' for cell in row) for row in rows],
    "aligned": aligned,
    "markdown": markdown,
    "latex": latex,
}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"]


def workbook(lines):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in lines:
        book.active.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split("\t")])
    book.save(saved)
    return saved.getvalue()


def cells_of(rows, number, blank_n=False):
    repeated = [blank_n and i > 0 and row[0] == rows[i - 1][0] for i, row in enumerate(rows)]
    return [
        ["" if again else str(row[0]), str(row[1]), *map(NUMBERS[number], row[2:])]
        for row, again in zip(rows, repeated, strict=True)
    ]
