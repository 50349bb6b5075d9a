"""Read a table with a row for each electronic state, such as the NIST WebBook's "Constants of diatomic molecules"."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from pathlib import PurePath

from numerical.constants import EV_PER_CM1
from verification.errors import InputError, lines_named, listed, note
from verification.molecules.constants_columns import COLUMNS, is_centrifugal
from verification.molecules.constants_table import split_name
from verification.molecules.nuclei import Composition, parse_formula
from verification.molecules.term_symbols import StateLabel, TermSymbol, parse_label, parse_state
from verification.readers.columns import ChosenColumn, ColumnSpec, read_list, report
from verification.readers.grid import Row, split, words
from verification.readers.marks import MarkedConstant, holds_constant, last_footnote, marked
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
#: A state's letter and its term, or a number and its letter, which a space parts as it does the columns.
_SPACED_LABEL = re.compile(r"(?<!\S)([^\W\d]['\"′″0-9]{0,2}) (?=\(?\^?[1-9¹²³⁴-⁹](?:[^\W\d]{2}|[ΣΠΔΦΓ]))")
_SPACED_MARK = re.compile(r"(?<=[0-9\])]) \(?[HQZ]\)?(?!\S)")
#: Longer text is prose. A row with nothing in its first few cells only lists a further band of the state above.
_LONGEST_LABEL, _LEADING = 20, 6
#: Components whose ωe differ by less than this factor share a well. Those of NO differ by 0.01 %, and of PbF by 5 %.
_SAME_WELL = 1.01
#: Only the origin of a band to the ground state places a state.
_TO_GROUND = re.compile(r"(?:arrow|[←→↔-]) ?X\b")
#: The constants that a footnote may give, and the ways in which it writes them.
_IN_FOOTNOTE = {"A": ("A",), "spin_spin": ("λ", "lambda")}


@dataclass(frozen=True)
class StateRow:
    """One row's constants in cm⁻¹ and Å, by the keys of the columns."""

    line: int
    label: StateLabel
    values: dict[str, float]
    #: The keys of those in square brackets.
    bracketed: set[str]


@dataclass(frozen=True)
class StatesTable:
    """What a file says of one molecule."""

    source: str
    #: The isotopologue that it says its constants are for, if it does.
    formula: Composition | None
    #: The rows of each state. A multiplet may have a row for each component.
    states: tuple[tuple[StateRow, ...], ...]

    def __fspath__(self) -> str:
        """It stands in a `Specification` for the file that it was read from."""
        return self.source

    __str__ = __fspath__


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
        label = _label(table, row, chosen, read)
        values = {key: _in_cm1(cell, chosen[key]) for key, cell in cells.items() if cell.value is not None}
        bracketed = {key for key in values if cells[key].is_bracketed}
        for footnote in (footnotes[k] for cell in cells.values() for k in cell.footnotes if k in footnotes):
            if found := {key: value for key, value in _constants_in(footnote.text).items() if key not in values}:
                values |= found
                used.add(footnote.line)
                said = listed([f"{_IN_FOOTNOTE[key][0]} = {value:g}" for key, value in found.items()])
                note(f"{table.path}: the footnote on line {footnote.line} gives {said} for {label}")
        read.append(StateRow(row.line, label, values, bracketed))
    table.report_lines(used)
    further = [i for i in range(table.width) if _FURTHER.match(table.heading(i))]
    report(replace(table, rows=rows), chosen.values(), idle=further)
    return StatesTable(table.path, formula, _grouped(read, table.path))


def _as_entry(delimiter: str | None, row: Row, header: Row) -> Row | None:
    """A row has a constant after its first cell, or starts with a term. A reference or a footnote does neither."""
    if delimiter is None:
        text = _SPACED_MARK.sub(lambda found: " " * len(found[0]), _SPACED_LABEL.sub(r"\1_", row.text))
        cells, spans = split(text, None), [word[1:] for word in heading_words(header)]
        numbers = sum(map(holds_constant, cells[1:]))
        is_entry = numbers and 2 * numbers >= len(cells) - 1
        aligned = placed(words(text), spans) if len(cells) < len(spans) and "  " in row.text else None
        return Row(row.line, aligned or cells, text) if is_entry else None
    first, *others = row.cells
    has_term = parse_state(first[:_LONGEST_LABEL]) is not None
    if not any(row.cells[:_LEADING]) or not (any(map(holds_constant, others)) or (others[1:] and has_term)):
        return None
    # On a web page one label spans the rows of a state, so a copy of the later ones lacks that cell.
    is_shifted = holds_constant(first) or (not first and len(row.cells) == len(header.cells) - 1)
    is_from_page = delimiter == "\t" or any(cell.startswith("Trans") for cell in header.cells)
    is_copied = is_from_page and header.cells[0].casefold() == "state" and len(row.cells) < len(header.cells)
    return replace(row, cells=["", *row.cells]) if is_copied and is_shifted and not has_term else row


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
    """The molecule's rows, and the isotopologue that a column or the title gives for them."""
    if "molecule" not in chosen:
        titles = (re.search(r"constants for (\S+)", row.text) for row in table.titles)
        named = {found[1]: table.rows for found in titles if found}
    else:
        named, current = {}, ""
        for row in table.rows:
            current = split_name(table.cell(row, chosen["molecule"].index))[0] or current
            named.setdefault(current, []).append(row)
    formulas = {text: _formula(text) for text in named}
    if len(named) < 2 and not (ours and any(formulas.values())):
        return table.rows, None
    for text in sorted(named, key=lambda text: formulas[text] != ours):
        if text == name or (ours and (theirs := formulas[text]) and theirs.species == ours.species):
            return named[text], formulas[text]
    raise InputError(
        f"{table.path} has the states of {listed(list(named))}, not of {name or 'a molecule with no name'}; "
        "name one of them as the molecule"
    )


def _formula(text: str) -> Composition | None:
    with suppress(InputError):
        return parse_formula(re.sub(r"[()]", "", text))
    return None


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


def _label(table: TextTable, row: Row, chosen: dict[str, ChosenColumn], above: list[StateRow]) -> StateLabel:
    """A row without one is a further component of the state above it."""
    text = table.cell(row, chosen["state"].index)
    if "term" in chosen and not parse_state(text):
        text = f"{text} {table.cell(row, chosen['term'].index)}".strip()
    if text:
        return parse_label(re.sub(r"(?<=[0-9]) [0-9]+$", "", text) if parse_state(text) else text)  # less a footnote
    if not above:
        raise table.error(row, "the state has no label; give it one, such as X 1Sigma+")
    return above[-1].label


def _in_cm1(cell: MarkedConstant, chosen: ChosenColumn) -> float:
    assert cell.value is not None
    is_bare = chosen.column.key == "depth" and not chosen.unit
    if chosen.column.key == "re" or (is_bare and cell.value > _DEEPEST_EV):
        return cell.value
    return cell.value / EV_PER_CM1


def _grouped(rows: list[StateRow], path: str) -> tuple[tuple[StateRow, ...], ...]:
    """The rows of each state."""
    groups: dict[StateLabel | int, list[StateRow]] = {}
    for row in rows:
        if any(replace(row, line=other.line) == other for other in rows if other.line < row.line):
            note(f"{path}: line {row.line} repeats a row above, and is skipped")
        else:
            groups.setdefault(_multiplet_of(row.label) or row.line, []).append(row)
    states: list[tuple[StateRow, ...]] = []
    for whole, group in groups.items():
        if isinstance(whole, StateLabel) and group[1:] and _are_one_state(group, whole):
            lines = lines_named(row.line for row in group)
            note(f"{PurePath(path).name}: {lines} are taken as the components of one state, {whole}")
            states.append(tuple(_as_component(row, group, whole.name) for row in group))
        else:
            states += [(row,) for row in group]
    return tuple(states)


def _as_component(row: StateRow, group: list[StateRow], name: str) -> StateRow:
    """The components share a well, so a constant of it that one row lacks is that of another."""
    values, bracketed = dict(row.values), set(row.bracketed)
    for other, keys in product(group, (("omega",), ("omega_chi",), ("alpha_e",), ("Be", "re"), ("depth",), ("D0",))):
        if values.keys().isdisjoint(keys):
            values |= {key: other.values[key] for key in keys if key in other.values}
            bracketed |= other.bracketed & {*keys}
    return replace(row, label=replace(row.label, name=name), values=values, bracketed=bracketed)


def _multiplet_of(label: StateLabel) -> StateLabel | None:
    """The state that a row may be a component of. With their Ω, X1 and X2 are both of X."""
    term = label.term
    if term is None or not label.has_term or term.multiplicity == 1 or (not label.name and label.projection is None):
        return None
    name = label.name if label.projection is None else re.sub(r"(?<=\D)[0-9]$", "", label.name)
    return StateLabel(name, TermSymbol(term.multiplicity, term.orbital, reflection=""))


def _are_one_state(rows: list[StateRow], whole: StateLabel) -> bool:
    """Not if their Ω show that some are missing, nor if they have names and wells of their own, as heavy atoms give."""
    assert whole.term is not None
    projections = {row.label.projection for row in rows}
    if None not in projections and projections != {abs(whole.term.orbital + s) for s in whole.term.spin_projections}:
        return False
    quanta = [row.values["omega"] for row in rows if "omega" in row.values] or [1.0]
    return len({row.label.name for row in rows}) == 1 or max(quanta) < _SAME_WELL * min(quanta)
