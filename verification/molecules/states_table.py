"""Read a table with a row for each electronic state, such as the NIST WebBook's "Constants of diatomic molecules"."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from numerical.constants import EV_PER_CM1
from verification.errors import InputError, caution, lines_named, listed, note
from verification.molecules.constants_columns import COLUMNS, is_centrifugal
from verification.molecules.constants_table import split_name
from verification.molecules.isotopologues import is_commonest, isotopologues_in
from verification.molecules.multiplets import StateRow, states_of
from verification.molecules.nuclei import Composition, parse_formula
from verification.molecules.term_symbols import parse_label, parse_state
from verification.readers.choice import by_adding
from verification.readers.columns import ChosenColumn, ColumnSpec, read_list, report
from verification.readers.grid import Row, split, words
from verification.readers.marks import MarkedConstant, holds_constant, last_footnote, marked
from verification.readers.numbers import is_decimal
from verification.readers.selection import carried, titles_of
from verification.readers.spacing import heading_words, placed
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY
from verification.types import FilePath


def _as_written(heading: str) -> str:
    """Λ is a quantum number and λ a constant, and Ae is not αe, so for these the letter case counts."""
    return re.sub(r"[ _^]", "", heading)


_TERM = "term(symbol)?|symmetry"
_COLUMNS = (
    replace(COLUMNS["state"], names=("(electronic)?state", "label", "name", _TERM), required=True),
    ColumnSpec("term", (_TERM, "label")),
    ColumnSpec("molecule", ("molecule|isotopologue|species|formula",)),
    ColumnSpec("Te", ("te",), ENERGY, "cm-1"),
    ColumnSpec("A", ("A(e|0|so|SO)?|a",), ENERGY, "cm-1", spelling=_as_written),
    ColumnSpec("spin_spin", ("(lambda|λ)[e0]?",), ENERGY, "cm-1", spelling=_as_written),
    *(COLUMNS[key] for key in ("omega", "omega_chi", "Be", "re", "D0")),
    replace(COLUMNS["alpha_e"], names=("alphae|αe|ae", "alpha|α")),
    ColumnSpec("depth", ("(well)?depth",), ENERGY),
    COLUMNS["De"],
    ColumnSpec("transition", (r"trans(ition)?",)),
    ColumnSpec("origin", ("(ν|nu|v)00|t00?",), ENERGY, "cm-1"),
)
_WORDS = ("state", "term", "molecule", "transition")
#: Columns of a spectroscopic table that the model has no use for, and that therefore draw no warning.
_FURTHER = re.compile(r"(ω|w|omega)_?e_?[yz]_?e|(γ|gamma|β|beta|D)_?e|source|ref", re.IGNORECASE)
#: A depth with no unit is in eV below this, and in cm⁻¹ above. No bond is deeper than 12 eV, and few wells of
#: 15 cm⁻¹ hold a level.
_DEEPEST_EV = 15
#: A state's letter and the word after it, which a space parts as it does the columns.
_SPACED_LABEL = re.compile(r"(?<!\S)([^\W\d]['\"′″0-9]{0,2}) (?=(\S+))")
_SPACED_MARK = re.compile(r"(?<=[0-9\])]) \(?[0-9]{0,3}[HQZ]\)?(?!\S)")
#: Longer text is prose. A row with nothing in its first few cells only lists a further band of the state above.
_LONGEST_LABEL, _LEADING = 20, 6
#: Only the origin of a band to the ground state places a state.
_TO_GROUND = re.compile(r"(?:arrow|[←→↔-]) ?X\b")
#: The constants that a footnote may give, and the ways in which it writes them.
_IN_FOOTNOTE = {"A": ("A",), "spin_spin": ("λ", "lambda")}


@dataclass(frozen=True)
class StatesTable:
    """What a file says of one molecule."""

    #: As the user gave it, and as messages call it.
    path: FilePath
    source: str
    #: The isotopologue that it says its constants are for, if it does.
    formula: Composition | None
    #: The rows of each state. A multiplet may have a row for each component.
    states: tuple[tuple[StateRow, ...], ...]

    def __fspath__(self) -> str:
        """It stands in a `Specification` for the file that it was read from."""
        return str(self.path)

    def __str__(self) -> str:
        return self.source


def read_states(path: FilePath, name: str) -> StatesTable:
    """The states of the molecule `name`. Every line and column that is not used is reported."""
    table, chosen = read_list(path, _COLUMNS, _as_entry, _sift)
    rows, formula = _rows_of(table, chosen, parse_formula(name) if name else None, name)
    last = last_footnote(table) if "transition" in chosen else None  # only the WebBook's tables have that column
    footnotes, used, read = _footnotes(table), set[int](), list[StateRow]()
    for row in rows:
        cells = {key: marked(table, row, each, last) for key, each in chosen.items() if key not in _WORDS}
        if "transition" in chosen and not _TO_GROUND.search(row.cells[chosen["transition"].index]):
            cells.pop("origin", None)
        text = _label(table, row, chosen, read)
        values = {key: _in_cm1(cell, chosen[key]) for key, cell in cells.items() if cell.value is not None}
        bracketed = {key for key in values if cells[key].is_bracketed}
        printed = {key: row.cells[chosen[key].index] for key in values} | {"state": text}
        for footnote in (footnotes[k] for cell in cells.values() for k in cell.footnotes if k in footnotes):
            if found := {key: value for key, value in _constants_in(footnote.text).items() if key not in values}:
                values |= found
                used.add(footnote.line)
                said = listed([f"{_IN_FOOTNOTE[key][0]} = {value:g}" for key, value in found.items()])
                note(f"{table.path}: the footnote on line {footnote.line} gives {said} for {parse_label(text)}")
        read.append(StateRow(row, parse_label(text), values, bracketed, printed))
    states = states_of(read, table, {key: each.index for key, each in chosen.items()})
    table.report_lines(used)
    further = [i for i in range(table.width) if _FURTHER.match(table.heading(i))]
    report(replace(table, rows=rows), chosen.values(), idle=further)
    return StatesTable(path, table.path, formula, states)


def _as_entry(delimiter: str | None, row: Row, header: Row) -> Row | None:
    """A row has a constant after its first cell, or starts with a term. A reference or a footnote does neither."""
    if delimiter is None:
        return _spaced_entry(row, header)
    if len(row.filled) < 3 and (all(map(str.isdecimal, row.filled)) or row.filled[0][_LONGEST_LABEL:]):
        return None  # a program's settings, or a page's footer
    first, *others = row.cells
    has_term = parse_state(first[:_LONGEST_LABEL]) is not None
    if not any(row.cells[:_LEADING]) or not (any(map(holds_constant, others)) or (others[1:] and has_term)):
        return None
    # On a web page one label spans the rows of a state, so a copy of the later ones lacks that cell.
    is_shifted = holds_constant(first) or (not first and len(row.cells) == len(header.cells) - 1)
    is_from_page = delimiter == "\t" or any(cell.startswith("Trans") for cell in header.cells)
    is_copied = is_from_page and header.cells[0].casefold() == "state" and len(row.cells) < len(header.cells)
    return replace(row, cells=["", *row.cells]) if is_copied and is_shifted and not has_term else row


def _spaced_entry(row: Row, header: Row) -> Row | None:
    """A label may have spaces in it. Its number or its Ω is known only by the row's having too many words."""
    text = _SPACED_LABEL.sub(lambda found: found[1] + ("_" if parse_state(found[2]) else " "), row.text)
    text = _SPACED_MARK.sub(lambda found: " " * len(found[0]), text)
    cells, spans = split(text, None), [word[1:] for word in heading_words(header) if word[0] != "+"]
    if (count := len(cells) - len(spans) + 1) > 1:
        label, bare = parse_label(" ".join(cells[:count])), parse_label(cells[0])
        cells = [" ".join(cells[:count]), *cells[count:]] if label.term and label != bare else cells
    numbers = sum(map(holds_constant, cells[1:]))
    if not numbers or 2 * numbers < len(cells) - 1 or not any(is_decimal(each) or parse_state(each) for each in cells):
        return None
    aligned = placed(words(text), spans) if len(cells) < len(spans) and "  " in row.text else None
    return Row(row.line, aligned or cells, text)


def _sift(table: TextTable, found: list[ChosenColumn]) -> list[ChosenColumn]:
    """De is a well's depth only where it is not the centrifugal constant, and no other column gives that."""
    others = {each.column.key: each for each in found if each.column.key != "De"}
    is_spare = "depth" in others or "transition" in others
    depths = [each for each in found if each.column.key == "De"]
    depths = [each for each in depths if not (is_spare or is_centrifugal(table, each, others))]
    depth = next(each for each in _COLUMNS if each.key == "depth")
    return [each for each in found if each.column.key != "De"] + [replace(each, column=depth) for each in depths]


def _rows_of(
    table: TextTable, chosen: dict[str, ChosenColumn], ours: Composition | None, name: str
) -> tuple[list[Row], Composition | None]:
    """The molecule's rows, and the isotopologue that a column or a title gives for them. Says whose they are."""
    named: dict[Composition | str, list[Row]] = {}
    if "molecule" in chosen:
        owners = [_molecule_in(cell) for cell in carried(table, chosen["molecule"].index)]
    else:
        owners = _titled(table, ours)
    for owner, row in zip(owners, table.rows, strict=True):
        named.setdefault(owner, []).append(row)
    kin = [each for each in named if isinstance(each, Composition) and ours and each.species == ours.species]
    kin.sort(key=lambda each: str(each) != str(ours))
    if kin:
        scaled = "" if str(kin[0]) == str(ours) else f", and are scaled to {ours}"
        say = caution if kin[1:] and scaled else note
        say(f"{table.path}: the constants on {lines_named(row.line for row in named[kin[0]])} are {kin[0]}'s{scaled}")
        return named[kin[0]], kin[0]
    if name in named and name:
        return named[name], None
    if len(named) > 1 or (ours and isinstance(owners[0], Composition)):
        way = f"#{table.heading(chosen['molecule'].index)}=CELL" if "molecule" in chosen else f"#title={name}"
        raise InputError(
            f"{table.path} has the states of {listed([*filter(None, map(str, named))])}, not of "
            f"{name or 'a molecule with no name'}; name one of them as the molecule, or {by_adding(way)}"
        )
    if ours:
        _say_assumed(table, ours)
    return table.rows, None


def _molecule_in(cell: str) -> Composition | str:
    name = split_name(cell)[0]
    with suppress(InputError):
        return parse_formula(name) or next(iter(isotopologues_in(cell, None).values()), name)
    return name


def _titled(table: TextTable, ours: Composition | None) -> list[Composition | str]:
    """For each row, the isotopologue that the nearest title above it names; of several, the first with masses."""
    titles = titles_of(table)
    mentions = [(line, *each) for line, text in titles.items() for each in isotopologues_in(text, ours).items()]
    # A formula without masses, or another molecule's, counts only where nothing more is said.
    mentions = [each for each in mentions if ours and each[2].species == ours.species] or mentions
    mentions = [
        each for each in mentions if re.search("[0-9]{2}|D|T", each[1]) or not is_commonest(each[2])
    ] or mentions
    for line in dict.fromkeys(line for line, _, _ in mentions):
        if (named := list(dict.fromkeys(str(each[2]) for each in mentions if each[0] == line)))[1:]:
            way = by_adding(f"#title={named[1]}")
            caution(f"{table.path}: line {line} names {listed(named)}, and the first is taken; for another, {way}")
    by_line = {line: formula for line, _, formula in reversed(mentions)}
    return [next((each for line, each in by_line.items() if line <= row.line), "") for row in table.rows]


def _say_assumed(table: TextTable, ours: Composition) -> None:
    """Most tables are of the commonest isotopologue, so for another this is a warning; also if a note names one."""
    texts = [table.path, *(" ".join(row.filled) for row in table.skipped())]
    others = {str(each) for text in texts for each in isotopologues_in(text, ours).values()} - {str(ours)}
    say = note if is_commonest(ours) and not others else caution
    say(
        f"{table.path}: no title names an isotopologue, so the constants are taken as {ours}'s; if they are "
        f"another's, {by_adding('#title=' + min(others, default='ITS_FORMULA'))}"
    )


def _footnotes(table: TextTable) -> dict[int, Row]:
    """The numbered lines below the table."""
    below = (row for row in table.skipped() if row.line > table.rows[-1].line)
    return {int(found[0]): row for row in below if (found := re.match(r"[0-9]{1,3}(?![0-9])", row.filled[0]))}


def _constants_in(footnote: str) -> dict[str, float]:
    """From text such as "A0 = +78.4". A value with an exponent, or in MHz or GHz, is passed over."""
    found = {}
    for key, symbols in _IN_FOOTNOTE.items():
        name = rf"(?<![^\W\d])(?:{'|'.join(symbols)})_?[0ev]?"
        if value := re.search(
            rf"{name} ?= ?\(?([+-]?)\)? ?([0-9]+\.?[0-9]*)(?![0-9.]*(?:[Ee][-+0-9]| ?[MG]Hz))", footnote
        ):
            found[key] = float(value[1] + value[2])
    return found


def _label(table: TextTable, row: Row, chosen: dict[str, ChosenColumn], above: list[StateRow]) -> str:
    """A row without one is a further component of the state above it."""
    text = table.cell(row, chosen["state"].index)
    if "term" in chosen and not parse_state(text):
        text = f"{text} {table.cell(row, chosen['term'].index)}".strip()
    if not text and not above:
        raise table.error(row, "the state has no label; give it one, such as X 1Sigma+")
    return text or above[-1].printed["state"]


def _in_cm1(cell: MarkedConstant, chosen: ChosenColumn) -> float:
    assert cell.value is not None
    is_bare = chosen.column.key == "depth" and not chosen.unit
    if chosen.column.key == "re" or (is_bare and cell.value > _DEEPEST_EV):
        return cell.value
    return cell.value / EV_PER_CM1
