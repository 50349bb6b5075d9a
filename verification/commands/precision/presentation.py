"""Precise levels as tables."""

from collections.abc import Sequence
from decimal import Decimal

from analytic.toolkit import RoundedFloat, TypedPotential, stated_mass
from numerical.constants import EV_PER_CM1
from verification.benchmarks.digits import TIGHTEST, PreciseRow
from verification.molecules.description import describe
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem, with_unit
from verification.render.data import released_name
from verification.render.document import Block, Column, Document, Table
from verification.render.phrases import sentence

_METHODS = ("numerov", "numerov_tightest", "fd", "closed_form")
#: Nobody types a constant with this many digits unless it is a double's.
_COMPUTED = 15


def precision_table(rows: Sequence[PreciseRow], system: UnitSystem) -> Table:
    """The precise energies are strings, so that no reader rounds them."""
    closed = [_text(row.closed) for row in rows]
    columns = [
        Column("n", [row.n for row in rows], "d"),
        Column("l", [row.ell for row in rows], "d"),
        Column(system.energy_column("exact"), [_text(row.exact) for row in rows]),
        Column(system.closed_form_column, closed),
    ]
    for method in _METHODS:
        doubles = [row.doubles[method] for row in rows]
        columns.append(Column(f"{released_name(method)}_digits", [each and each.digits for each in doubles], ".1f"))
        columns.append(
            Column(
                system.fine_column(f"{released_name(method)}_error"),
                [each and each.error_cm1 * (EV_PER_CM1 / system.fine_size) for each in doubles],
                "+.1e",
            )
        )
    columns.append(Column("note", ["; ".join([*_unproved(row), *_missing(row)]) for row in rows]))
    columns += [Column("closed_form_eV", closed, detail=True)] if system.molecular else []
    table = Table([*columns, *_enclosures(rows, system)])
    return table.with_details(*(f"{released_name(method)}_error" for method in _METHODS))


def _text(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}"


def _enclosures(rows: Sequence[PreciseRow], system: UnitSystem) -> list[Column]:
    if not (found := [row.enclosure for row in rows if row.enclosure]):
        return []
    return [
        Column(system.energy_column("lower"), [_text(each.lower) for each in found]),
        Column(system.energy_column("upper"), [_text(each.upper) for each in found]),
    ]


def _unproved(row: PreciseRow) -> list[str]:
    return [f"not proved: {row.enclosure.failure}"] if row.enclosure and row.enclosure.failure else []


def _missing(row: PreciseRow) -> list[str]:
    lacking = (each.replace("closed_form", "the closed form") for each in _METHODS if row.doubles[each] is None)
    zero = [] if row.exact else ["the level is 0 to more places than the digits asked for"]
    return [*zero, *(f"{name} has no such level" for name in lacking)]


def constant_remarks(problem: Problem) -> list[str]:
    """A remark on the constants that were worked out in doubles, since the digits belong to those doubles."""
    constants = problem.well.parameters
    if isinstance(problem.well, TypedPotential):  # its other constants are formulas, which stay exact
        constants = {name: value for name in constants if isinstance(value := problem.values.get(name), float)}
    constants = constants | {"mu": stated_mass(problem.mu)}
    derived = [
        f"{name} = {value!r}"
        for name, value in constants.items()
        if not isinstance(value, RoundedFloat) and len(Decimal(repr(float(value))).as_tuple().digits) >= _COMPUTED
    ]
    return [f"the digits are those for {', '.join(derived)} exactly, as rounded to doubles"] if derived else []


def constants_in_words(problem: Problem) -> str:
    """How the constants are taken."""
    remarks = map(sentence, constant_remarks(problem))
    return " ".join(["Constants are taken exactly as they were typed, and the title shows their doubles.", *remarks])


def precision_document(problem: Problem, rows: Sequence[PreciseRow]) -> Document:
    """The energies, their enclosures, and then what doubles get right."""
    system = problem.system
    columns = precision_table(rows, system).columns
    tightest = with_unit(f"{TIGHTEST * EV_PER_CM1 / system.fine_size:.2g}", system.fine)
    blocks: list[Block] = [
        Table(columns[:4]),
        "The digits are confirmed by a second run at higher precision and order, and each n by counting nodes. The "
        f"closed form is given wherever it has the level, even if unbound. {constants_in_words(problem)}",
    ]
    if enclosures := _enclosures(rows, system):
        failures = Column("note", ["".join(_unproved(row)) for row in rows])
        blocks += [
            "Where both ends are given, ball arithmetic proves that the level with n nodes lies between them:",
            Table([*columns[:2], *enclosures, failures]),
        ]
    digits = [each for each in columns if each.name.endswith("_digits")]
    blocks += [
        f"Correct digits in double precision (numerov at the default tolerance, and at {tightest}):",
        Table([*columns[:2], *digits, Column("note", ["; ".join(_missing(row)) for row in rows])]),
    ]
    return Document(describe(problem, ""), blocks)
