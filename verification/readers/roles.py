"""Which columns of a paper's table label its values, and with what."""

import re
from dataclasses import dataclass, replace

from verification.errors import caution
from verification.readers import spacing
from verification.readers.columns import ColumnSpec, mostly_whole, named_columns
from verification.readers.exomol import with_exomol_headings
from verification.readers.labels import (
    ELL_NAMES,
    N_NAMES,
    TEMPERATURE_KEYS,
    KnownNames,
    bare,
    pair_in,
    pair_order,
    shifted_label,
    state_in,
)
from verification.readers.numbers import is_decimal
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY, split_factor

VIBRATION = ColumnSpec("n", N_NAMES, whole=True)
ROTATION = ColumnSpec("l", ELL_NAMES, whole=True)
_MOLECULE = ColumnSpec("molecule", ("molecules?|species|system|diatomic",))
_TEMPERATURES = (
    ColumnSpec("T", ("t|temp(erature|\\.)?,?t?",), ENERGY),
    ColumnSpec("kT", ("kb?t",), ENERGY),
    ColumnSpec("1/kT", ("β|beta|1/\\(?kb?t\\)?",), ENERGY),
)
_LABELS = (VIBRATION, ROTATION, ColumnSpec("state", ("states?|level",)), *_TEMPERATURES)


@dataclass(frozen=True)
class Role:
    """What a column of labels gives: "n", "l", "n,l", "l,n", "state", "molecule", a temperature or a parameter."""

    key: str
    unit: str = ""
    power: int = 0
    #: What the cells have added to a quantum number, as under the heading J+1.
    offset: float = 0


def names_labels(cells: list[str], words: KnownNames) -> bool:
    """Is this the header of a table of levels or of thermodynamic functions?"""
    if len(cells) < 2:
        return False
    named = [
        bool(
            named_columns(_LABELS, [cell])
            or pair_order(cell)
            or shifted_label(cell)
            or words.parameter(split_factor(cell)[0])
        )
        for cell in [re.split(r"[\\/|](?=[^\W\d])", cells[0])[0].strip(), *cells[1:]]
    ]
    # In a sentence such a word is one among many, and seldom the first.
    return named[0] or sum(named) > 1 or (any(named) and len(cells) < 4) or (not cells[0] and any(named))


def find_roles(table: TextTable, words: KnownNames) -> dict[int, Role]:
    """The role of each column of labels, by its index."""
    roles = {i: role for i in range(table.width) if (role := _by_content(table, i, words))}
    headings = ["" if i in roles else _own_heading(text, words) for i, text in enumerate(table.header)]
    for i, shifted in enumerate(map(shifted_label, headings)):
        if shifted and re.split("[-+ ]", headings[i])[0] not in headings:  # beside v, v + ½ is no label
            roles[i] = Role(shifted[0], offset=shifted[1])
    lacking = [each for each in (VIBRATION, ROTATION) if all(role.key != each.key for role in roles.values())]
    roles |= {each.index: Role(each.column.key) for each in named_columns(lacking, headings, table)}
    if all(role.key == "molecule" for role in roles.values()):
        for each in named_columns(_TEMPERATURES, headings):
            if each.column.key == "kT" or headings[each.index][0] == "T" or not words.parameter(headings[each.index]):
                roles[each.index] = Role(each.column.key, each.said, each.power)
    # After the temperature Z is the sum, though the potential has a charge Z.
    functions = tuple("ZUFSC") if any(role.key in TEMPERATURE_KEYS for role in roles.values()) else ()
    for i, (text, power) in enumerate(map(split_factor, headings)):
        parameter = None if i in roles or text in functions else words.parameter(text)
        # A column D that is not whole is the centrifugal constant.
        if parameter and (parameter[0] != "dimension" or mostly_whole(table.cells(i))):
            roles[i] = Role(*parameter, power)
    return dict(sorted(roles.items()))


def _own_heading(heading: str, words: KnownNames) -> str:
    """A heading without that of its group, as in "H2 n" where each molecule has its own column of n."""
    found, rest = words.coordinates(heading)
    return rest if found else heading


def _by_content(table: TextTable, column: int, words: KnownNames) -> Role | None:
    cells, heading = table.cells(column), table.heading(column)
    if not cells:
        return None
    order = pair_order(heading)
    if 2 * sum(state_in(cell) is not None for cell in cells) > len(cells):
        return Role("state")
    if 2 * sum(pair_in(cell) is not None and bool(order or cell[0] in "(|") for cell in cells) > len(cells):
        return Role(",".join(order or "nl"))
    if named_columns([_MOLECULE], [heading]) or all(words.molecule(cell) for cell in cells[:50]):
        return Role("molecule")
    return None


def with_headings_completed(table: TextTable, words: KnownNames) -> TextTable:
    """The table with each heading saying all that holds for its column, where the paper spreads that over lines."""
    if not table.header:
        return with_exomol_headings(table)
    table = _with_group_titles(_with_value_row(table, words), words)
    return _with_matrix_headings(_with_upper_tiers(table, words), words)


def _with_upper_tiers(table: TextTable, words: KnownNames) -> TextTable:
    """Rows of cells just above the header name groups of its columns, as "Cp" and its unit do "Exp." and "Theor."."""
    is_ambiguous = len({*table.header}) < table.width
    if not table.header_rows or not (table.grid.delimiter == "&" or (table.grid.delimiter and is_ambiguous)):
        return table
    labels, header, tiers = find_roles(table, words), list(table.header), list(table.header_rows)
    for row in reversed([each for each in table.titles if each.line < tiers[0].line]):
        over_values = [cell for i, cell in enumerate(row.cells) if i not in labels]
        if not (1 < len(row.cells) <= table.width and over_values[:1] and over_values[0]):
            break
        if any(map(is_decimal, row.cells)) or (len(row.cells) < table.width and len(row.filled) < 2):
            break
        for i in (i for i in range(table.width) if i not in labels):
            group = next(cell for cell in reversed(row.cells[: i + 1]) if cell)
            header[i] = f"{group} {header[i]}".strip()
        tiers.insert(0, row)
    return replace(table, header=header, header_rows=tiers)


def _with_value_row(table: TextTable, words: KnownNames) -> TextTable:
    """A first row with no label, under a heading such as δ or l that spans columns, holds that quantity's values."""
    first, header = table.rows[0], list(table.header)
    start = next(i for i, cell in enumerate(first.cells) if cell)
    if not 0 < start < table.width - 1 or len(table.rows) < 2 or header[start + 1] or len(first.cells) != table.width:
        return table
    name = ""
    for i in range(start, table.width):
        name = table.header[i] or name
        header[i] = f"{name} = {first.cells[i]}"
    if not all(words.coordinates(each)[0] for each in header[start:]):
        return table
    return replace(table, header=header, rows=table.rows[1:], header_rows=[*table.header_rows, first])


def _with_group_titles(table: TextTable, words: KnownNames) -> TextTable:
    """The line above the header may name a molecule or a parameter's value for each group of columns."""
    above = [row for row in table.titles if table.header_rows and row.line < table.header_rows[0].line]
    if not above:
        return table
    row = above[-1]
    groups = row.filled if table.grid.delimiter else spacing.heading_choices(row)[0]
    if len(groups) < 2 or not all(words.coordinates(each)[0] for each in groups):
        return table
    if table.grid.delimiter:
        titles = [next((cell for cell in reversed(row.cells[: i + 1]) if cell), "") for i in range(table.width)]
    else:
        titles = _shared_out(groups, table.header, len(find_roles(table, words)))
    if not titles:
        raise table.error(row, "it is unclear which columns each of these heads; put them into the columns' headings")
    header = [f"{title} {heading}".strip() for title, heading in zip(titles, table.header, strict=True)]
    return replace(table, header=header, header_rows=[row, *table.header_rows])


def _shared_out(groups: list[str], header: list[str], labels: int) -> list[str]:
    """A title for each column, if the last headings repeat once for each group."""
    for single in (0, labels):
        share, left = divmod(len(header) - single, len(groups))
        if share and not left and header[single:] == header[single : single + share] * len(groups):
            return [""] * single + [title for title in groups for _ in range(share)]
    return []


def _with_matrix_headings(table: TextTable, words: KnownNames) -> TextTable:
    r"""A header such as "n\l 0 1 2" becomes "n", "l = 0", "l = 1", "l = 2"."""
    corner, rest = table.header[0], table.header[1:]
    if not all(re.fullmatch(r"[0-9]*\.?[0-9]+", each) for each in rest):
        return table
    parts = [part.strip() for part in re.split(r"[\\/|]", corner)]
    if order := pair_order(corner):
        parts = list(order)
    elif len(parts) == 1 and bare(corner) in (*N_NAMES, *ELL_NAMES) and all(map(str.isdecimal, rest)):
        parts.append("l" if bare(corner) in N_NAMES else "n")
        caution(f"{table.path}: the headings {', '.join(rest[:3])} are taken as values of {parts[1]}")
    header = [parts[0], *(f"{parts[-1]} = {each}" for each in rest)]
    return replace(table, header=header) if len(parts) == 2 and words.coordinates(header[1])[0] else table
