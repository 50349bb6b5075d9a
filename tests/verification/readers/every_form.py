"""Each kind of table, with seeded numbers, and the forms that any of them may take.

A form changes a `Draft`, which holds the cells and the lines around them. A format then saves the draft.
"""

import io
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from tests.verification.readers import table_forms as forms


@dataclass
class Draft:
    """The last column holds the values, in `unit`. In `other_unit` they are `other_size` times as large."""

    header: list[str]
    rows: list[list[str]]
    name: str
    unit: str
    other_unit: str
    other_size: float
    #: Lines of text, by the index of the row that they stand before.
    text: dict[int, list] = field(default_factory=dict)
    changes: list = field(default_factory=list)

    def lines(self):
        """Rows of cells, and plain text."""
        found = [*self.text.get(-1, []), [*self.header[:-1], self.header[-1] or f"{self.name} ({self.unit})"]]
        for k, row in enumerate(self.rows):
            found += [*self.text.get(k, []), row]
        return found + self.text.get(len(self.rows), [])

    def rewrite(self, number):
        self.rows = [[*row[:-1], number(Decimal(row[-1]))] for row in self.rows]


def _distances(rng):
    return np.linspace(rng.uniform(0.6, 0.7), rng.uniform(3, 5), rng.randint(12, 20)).round(3)


def curve(rng):
    depth = rng.uniform(2e4, 5e4)
    rows = [[f"{r:.3f}", f"{depth * (np.expm1(2 * (1.1 - r)) ** 2 - 0.3):.4f}"] for r in _distances(rng)]
    return Draft(["r (angstrom)", ""], rows, "V", "cm-1", "eV", 1.239841984e-4)


def dipole(rng):
    slope = rng.uniform(2, 3)
    rows = [[f"{r:.3f}", f"{slope * r * np.exp(-(r**3) / 8) - 1.5:.6f}"] for r in _distances(rng)]
    return Draft(["r (angstrom)", ""], rows, "mu", "debye", "au", 0.3934302697)


def levels(rng):
    omega = rng.uniform(900, 4000)
    rows = [[str(v), str(J), f"{omega * (v - 1.5) + 20.3 * J:.4f}"] for v in range(rng.randint(3, 5)) for J in range(3)]
    return Draft(["v", "J", ""], rows, "E", "cm-1", "eV", 1.239841984e-4)


def functions(rng):
    slope = rng.uniform(1e-4, 2e-4)
    rows = [[str(T), f"{slope * T - 0.0731:.6f}"] for T in range(100, rng.randint(900, 1500), 100)]
    return Draft(["T (K)", ""], rows, "U", "eV", "cm-1", 8065.543937)


def constants(rng):
    names = ["HF", "LiH", "CO", "NO", "HCl", "NaH", "KH", "HBr"]
    rows = [[name, *(f"{rng.uniform(low, 3 * low):.4f}" for low in (1, 1000, 2))] for name in names]
    return Draft(["molecule", "re (angstrom)", "omega (cm-1)", ""], rows, "De", "eV", "cm-1", 8065.543937)


KINDS = {kind.__name__: kind for kind in (curve, dipole, levels, functions, constants)}
FOOTER = ["064117-4 J. Chem. Phys. 134, 064117 (2011)", "TABLE II. (Continued.)"]


def factor(draft, rng):
    power = rng.choice([-3, -2, 3])
    spelled = [f"10^{power}", "10" + str(power).translate(forms.SUPERSCRIPTS), f"1e{power}"] + [f"10{power}"] * (
        power < 0
    )
    draft.header[-1] = rng.choice(["{} ({} {})", "{} [{} {}]"]).format(draft.name, rng.choice(spelled), draft.unit)
    draft.rewrite(lambda value: f"{value.scaleb(-power):f}")


def notation(draft, rng):
    draft.rewrite(forms.NUMBERS[rng.choice([name for name in forms.NUMBERS if name != "spaced groups"])])


def thousands(draft, _):
    draft.rewrite(lambda value: f"{value:,f}".replace(",", " "))


def boxed_minus(draft, rng):
    minus = rng.choice([r"\mbox{$-$}", r"\llap{$-$}", r"\text{--}", "$-$", r"\textminus{}"])
    draft.rewrite(lambda value: f"{value:f}".replace("-", minus))


def title_and_footnote(draft, _):
    draft.text |= {-1: ["Table 2. Results for 3 methods", ""], len(draft.rows): ["a From Ref. 12"]}


def page_break(draft, rng):
    header = [draft.lines()[0]] * rng.randint(0, 1)
    draft.text[rng.choice([1, 2, len(draft.rows) // 2, len(draft.rows) - 1])] = [
        *rng.choice([FOOTER, ["", "17", ""]]),
        *header,
    ]


def double_spaced(draft, _):
    draft.text = {k: [""] for k in range(len(draft.rows))}


def log_lines(draft, rng):
    draft.text = {k: [f"converged SCF energy = {-55 - rng.random():.10f}"] for k in range(len(draft.rows))}


def settings_after(draft, rng):
    draft.text[len(draft.rows)] = ["", [str(rng.randint(6, 9)), str(rng.randint(1, 9))]]


def pandas_index(draft, rng):
    start = rng.choice([0, 7])
    draft.header.insert(0, "")
    draft.rows = [[str(k), *row] for k, row in enumerate(draft.rows, start)]


def second_header(draft, rng):
    k = rng.randrange(2, len(draft.rows) - 1)
    draft.text[k] = [[*rng.choice([[], ["#"]]), *draft.header[:-1], f"{draft.name} ({draft.other_unit})"]]
    draft.rows[k:] = [[*row[:-1], f"{float(row[-1]) * draft.other_size:.10f}"] for row in draft.rows[k:]]


def unknown_command(draft, rng):
    rng.choice(draft.rows)[-1] += rng.choice([r"\tabnote{9}", r"{\tiny 9}", r"\mark 9"])


def factor_on_the_name(draft, _):
    draft.header[-1] = f"{draft.name}×10^3 ({draft.unit})"
    draft.rewrite(lambda value: f"{value.scaleb(3):f}")


def notes_beside(draft, rng):
    start = rng.randint(0, 3)
    for line, words in enumerate([("mass", 0.957), ("from Huber", None)], start + 1):
        for column, word in enumerate(words, len(draft.header) + 2):
            draft.changes.append(lambda book, at=(line, column), word=word: book.active.cell(*at, word))


def raised_mark(draft, _):
    marked = CellRichText(draft.rows[1][-1], TextBlock(InlineFont(vertAlign="superscript"), "9"))
    draft.changes.append(lambda book: book.active.cell(3 + len(draft.text.get(-1, [])), len(draft.header), marked))


def hidden_sheet(draft, _):
    def change(book):
        old = book.create_sheet("old", 0)
        for row in [
            draft.lines()[len(draft.text.get(-1, []))],
            *([*row[:-1], 1.1 * float(row[-1])] for row in draft.rows),
        ]:
            old.append(row)
        old.sheet_state, book.active = "hidden", 1

    draft.changes.append(change)


def far_format(draft, rng):
    far = rng.choice(["A1048576", "XFD3"])
    draft.changes.append(lambda book: setattr(book.active[far], "number_format", "0.00"))


def _as_text(mark, end=""):
    def save(draft):
        def written(line):
            if isinstance(line, str):
                return line
            return f"# {mark.join(line[1:])}" if line[0] == "#" else mark.join(line) + end

        return "\n".join(map(written, draft.lines())) + "\n"

    return save


def _workbook(draft):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in draft.lines():
        cells = [line] if isinstance(line, str) else [cell for cell in line if cell != "#"]
        book.active.append(
            [float(cell) if cell.lstrip("-").replace(".", "", 1).isdecimal() else cell or None for cell in cells]
        )
    for change in draft.changes:
        change(book)
    book.save(saved)
    return saved.getvalue()


def _latex(draft):
    body = _as_text(" & ", r" \\")(draft).replace("& -", "& --").replace("# ", "% ")
    return f"\\begin{{tabular}}{{cccc}}\n{body}\\end{{tabular}}\n"


def printed_lines(draft):
    header, *rows = draft.lines()
    return "".join(", ".join(f"{name}={cell}" for name, cell in zip(header, row, strict=True)) + "\n" for row in rows)


FORMATS = {
    "commas": _as_text(","),
    "semicolons": _as_text(";"),
    "tabs": _as_text("\t"),
    "one space": _as_text(" "),
    "spaces": _as_text("   "),
    "bars": _as_text(" | "),
    "latex": _latex,
    "workbook": _workbook,
}
#: Each form, and the formats that can hold it.
FORMS = dict.fromkeys(
    (
        factor,
        notation,
        thousands,
        boxed_minus,
        title_and_footnote,
        page_break,
        double_spaced,
        log_lines,
        settings_after,
    ),
    tuple(FORMATS),
)
FORMS |= {pandas_index: ("commas", "tabs", "workbook")}
FORMS |= dict.fromkeys((notes_beside, raised_mark, hidden_sheet, far_format), ("workbook",))
#: These have two readings, or none, so they may also be refused.
DOUBTFUL = dict.fromkeys((second_header, unknown_command, factor_on_the_name), tuple(FORMATS))
