"""Precise levels as tables."""

from collections.abc import Sequence

from numerical.constants import EV_PER_CM1
from verification.benchmarks.digits import TIGHTEST, PreciseRow
from verification.molecules.description import describe
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem, with_unit
from verification.render.data import released_name
from verification.render.document import Block, Column, Document, Table

_METHODS = ("numerov", "numerov_tightest", "fd", "closed_form")


def precision_table(rows: Sequence[PreciseRow], system: UnitSystem) -> Table:
    """The precise energies are strings, so that no reader rounds them."""
    closed = [None if row.closed is None else f"{row.closed:f}" for row in rows]
    columns = [
        Column("n", [row.n for row in rows], "d"),
        Column("l", [row.ell for row in rows], "d"),
        Column(system.energy_column("exact"), [f"{row.exact:f}" for row in rows]),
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
    notes = [
        "; ".join(
            f"{method.replace('closed_form', 'the closed form')} has no such level"
            for method in _METHODS
            if row.doubles[method] is None
        )
        for row in rows
    ]
    columns += [Column("note", notes), *([Column("closed_form_eV", closed, detail=True)] if system.molecular else [])]
    return Table(columns).with_details(*(f"{released_name(method)}_error" for method in _METHODS))


def precision_document(problem: Problem, rows: Sequence[PreciseRow]) -> Document:
    """The energies, and then what doubles get right."""
    system = problem.system
    *columns, notes = (each for each in precision_table(rows, system).columns if each.name != "closed_form_eV")
    tightest = with_unit(f"{TIGHTEST * EV_PER_CM1 / system.fine_size:.2g}", system.fine)
    blocks: list[Block] = [
        Table(columns[:4]),
        "The digits are confirmed by a second run at higher precision and order, and each n by counting nodes. The "
        "constants are taken as exact decimals. The closed form is given wherever it has the level, even if unbound.",
        f"Correct digits in double precision (numerov at the default tolerance, and at {tightest}):",
        Table([*columns[:2], *columns[4::2], notes]),
    ]
    return Document(describe(problem, ""), blocks)
