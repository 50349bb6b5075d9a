"""Which column of a table holds which constant of a molecule."""

import math
import re
from collections.abc import Collection
from dataclasses import replace

from analytic.toolkit import canonical
from verification.errors import InputError, caution
from verification.molecules.parameters import WELL_CONSTANTS
from verification.molecules.specification import CONSTANTS
from verification.readers.choice import UNUSED
from verification.readers.columns import ChosenColumn, ColumnSpec, named_columns, read_columns
from verification.readers.text_table import TextTable
from verification.readers.units import ENERGY, Dimension
from verification.types import FilePath

#: The kind and the usual unit of each constant that a table can give.
AMOUNTS = CONSTANTS | {"Be": (ENERGY, "cm-1")}
_NAMES = {
    "name": ("molecule", "molecules|name|species|formula|system|diatom(ic)?"),
    "De": ("de", "D|(well)?depth"),
    "D0": ("d00?",),
    "re": ("req?",),
    "Be": ("be",),
    "mu": ("mu|μ|reducedmass",),
    "omega": ("(omega|ω)e?|we", "(ν|nu)e"),
    "omega_chi": ("omegachi|omegae(chi|x)e|wexe|ωe[χx]e",),
    "alpha_e": ("alphae|αe",),
    "alpha": ("alpha|α",),
    "mass": ("mass",),
    "nuclear_spin": ("nuclearspin",),
    "state": ("state|label|term",),
}
COLUMNS = {
    key: replace(ColumnSpec(key, names, *AMOUNTS.get(key, (None, None))), small=key in ("Be", "omega_chi", "alpha_e"))
    for key, names in _NAMES.items()
}
#: A potential's own parameter is in its own units, which a heading may name as a power of eV or of Å.
_OWN_UNITS = Dimension(
    {"eV and Å": 1.0},
    {form: "eV and Å" for unit in ("ev", "a") for form in (unit, f"1/{unit}", *(f"{unit}{k}" for k in range(-9, 10)))},
)
#: A well that binds a level is deeper than this many quanta ωe; He2's has 0.2. The centrifugal De, in cm⁻¹ but
#: mistaken for eV, is shallower: H2's, which is the largest, gives 0.09.
_SHALLOWEST = 0.15
#: A well's depth lies within this fraction of D0 + ωe/2.
_NEAR_D0 = 0.25


def read_constants_tables(
    path: FilePath, parameters: Collection[str] | None, pairs: list[tuple[str, str]], anharmonic: bool
) -> list[tuple[TextTable, dict[str, ChosenColumn]]]:
    """Each table, with the column of each constant and of each of `parameters`. Without those it must give a well.

    The second of one of `pairs` is not needed beside the first, so its unit need not be understood.
    """
    own = [
        ColumnSpec(name, (re.escape(name),), _OWN_UNITS, spelling=canonical)
        for name in parameters or ()
        if name not in AMOUNTS
    ]
    name, *constants = (each for key, each in COLUMNS.items() if anharmonic or key != "alpha_e")
    columns = [name, *own, *constants]

    def sift(table: TextTable, found: list[ChosenColumn]) -> list[ChosenColumn]:
        found = _without_centrifugal(table, found)
        names = [each for each in found if each.column is name]
        found = [each for each in found if each not in names[1:]]  # a second one names something else
        spare = {other for preferred, other in pairs if any(each.column.key == preferred for each in found)}
        return [each for each in found if each.unit or not each.said or each.column.key not in spare]

    tables = read_columns(path, columns, sift)
    for table, chosen in tables:
        _require(table, chosen, columns, parameters)
    return tables


def _require(
    table: TextTable, chosen: dict[str, ChosenColumn], columns: list[ColumnSpec], parameters: Collection[str] | None
) -> None:
    """Refuse a table that lacks a constant, unless it may and no column under an unknown heading could hold it."""
    given = {*chosen, "re"} if "Be" in chosen else set(chosen)
    for keys in (*WELL_CONSTANTS, ("name", "mu")) if parameters is None else [("name",)]:
        if given.isdisjoint(keys):
            raise table.heading_error(
                f"{table.path} has no column {' or '.join(keys)}", "molecule,De_eV,re_angstrom,omega"
            )
    known = {each.index for each in named_columns(columns, table.header)}
    unknown = [i for i in range(table.width) if i not in known and table.holds_numbers(i)]
    unknown = [i for i in unknown if table.heading(i) != UNUSED]
    for key, *others in WELL_CONSTANTS[:2]:
        if unknown and key in (parameters or ()) and given.isdisjoint((key, *others)):
            raise table.heading_error(
                f"{table.path} has no column {key}, and the heading {table.heading(unknown[0])} is not understood; "
                f"head that column {key} if it is, and {UNUSED} if {key} is to come from elsewhere",
                f"{unknown[0] + 1}:{key}",
            )


def _without_centrifugal(table: TextTable, found: list[ChosenColumn]) -> list[ChosenColumn]:
    """Huber and Herzberg write De for the centrifugal constant, of −De·J²(J+1)², which is no well's depth."""
    others = {each.column.key: each for each in found if each.column.key != "De"}
    dropped = [each for each in found if each.column.key == "De" and is_centrifugal(table, each, others)]
    kept = [each for each in found if each not in dropped]
    depth = next((each for key in ("De", "D0") for each in kept if each.column.key == key), None)
    for each in dropped:
        said = f"{table.path}: {table.heading(each.index)} is the centrifugal constant, not a well's depth"
        if depth is None:
            raise InputError(f"{said}; add a column D0, or the depth as De (eV)")
        caution(f"{said}, which is taken from {table.heading(depth.index)}")
    return kept


def is_centrifugal(table: TextTable, De: ChosenColumn, others: dict[str, ChosenColumn]) -> bool:
    """Is the column De a constant of rotation? `others` are the table's other columns."""
    follows_Be = "Be" in others and others["Be"].index < De.index
    if De.said and not De.unit:
        return "10^-" in De.said or (follows_Be and "10" in De.said)
    if De.unit not in (None, "cm-1", "MHz"):
        return False
    votes = []
    for row in (row for row in table.rows if len(row.cells) == table.width):
        known = {
            key: float(value) * each.size
            for key, each in (others | {"De": De}).items()
            if key in ("De", "D0", "omega") and (value := each.amount(table, row)[0])
        }
        if known.keys() >= {"De", "omega"}:
            depth = known.get("D0", math.nan) + known["omega"] / 2
            misfit = follows_Be and abs(known["De"] - depth) > _NEAR_D0 * depth
            votes.append(known["De"] < _SHALLOWEST * known["omega"] or misfit)
    return 2 * sum(votes) > len(votes) if votes else De.power < 0
