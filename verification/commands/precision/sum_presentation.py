"""Precise partition sums as tables."""

from collections.abc import Sequence

import numpy as np

from verification.benchmarks.precise_functions import INTERNAL, MOLAR
from verification.benchmarks.precise_sums import PreciseSum, PreciseSums
from verification.commands.precision.presentation import constants_in_words
from verification.molecules.description import describe, statistics
from verification.molecules.problem import Problem
from verification.render.document import Block, Column, Document, Table, from_rows, notes_column
from verification.thermodynamics.table import NO_MASS, QUANTITY_COLUMNS, temperature_column


def _names(problem: Problem) -> dict[str, str]:
    """The column that `thermo` has for each function."""
    if problem.is_gas:
        return dict(zip(MOLAR, (*QUANTITY_COLUMNS, "gef_J_per_mol_K"), strict=True))
    U, F = map(problem.system.energy_column, "UF")
    return dict(zip(INTERNAL, ("Z", U, F, "S_per_k", "C_per_k"), strict=True))


def _columns(problem: Problem, found: PreciseSum | str, rows: int) -> tuple[Sequence[Sequence[object]], ...]:
    """Each function's values, and then each function's correct digits in doubles."""
    if isinstance(found, str):
        return ([[None] * rows] * len(_names(problem)),) * 2
    return [*zip(*found.values, strict=True)], [*zip(*found.doubles, strict=True)]


def _notes(problem: Problem, sums: PreciseSums) -> Column:
    every, lacks_mass = np.ones(len(sums.T), dtype=bool), problem.is_gas and problem.species.mass is None
    closed = [(every, sums.closed)] if isinstance(sums.closed, str) else []
    return notes_column((every & lacks_mass, NO_MASS), *sums.reasons, *closed)


def sums_table(problem: Problem, sums: PreciseSums) -> Table:
    """The functions are strings, so that no reader rounds them."""
    names, columns, digits = _names(problem), [temperature_column(sums.T, problem.system)], []
    for found, prefix, method in ((sums.exact, "", "numerov"), (sums.closed, "closed_form_", "closed_form")):
        values, doubles = _columns(problem, found, len(sums.T))
        columns += [
            Column(prefix + name, each, detail=bool(prefix)) for name, each in zip(names.values(), values, strict=True)
        ]
        digits += [
            Column(f"{method}_{name}_digits", each, ".1f", detail=True)
            for name, each in zip(names, doubles, strict=True)
        ]
    bound = Column("relative_error_bound", sums.exact.bounds, ".0e", detail=True)
    return Table([*columns, *digits, bound, _notes(problem, sums)])


def sums_document(problem: Problem, sums: PreciseSums, spin: str) -> Document:
    """A row for each function at each temperature, since five long numbers do not fit on a line."""
    names, count = [*_names(problem).values()], len(sums.T)
    (exact, numerov), (closed, own) = (_columns(problem, each, count) for each in (sums.exact, sums.closed))
    temperature, notes = temperature_column(sums.T, problem.system), _notes(problem, sums)
    places = [(k, j) for k in range(count) for j in range(len(names))]
    values = ([sums.T[k], names[j], exact[j][k], closed[j][k]] for k, j in places)
    digits = ([sums.T[k], names[j], numerov[j][k], own[j][k]] for k, j in places)
    heading = {temperature.name: temperature.spec, "function": ""}
    closed_count = "" if isinstance(sums.closed, str) else f"The closed form has {sums.closed.levels:,} levels. "
    blocks: list[Block] = [
        from_rows(heading | {"exact": "", "closed_form": ""}, values),
        f"The sum is over {sums.exact.levels:,} bound levels, of which {sums.exact.refined:,} needed more digits than "
        "a double has; a second run confirms each of those. The errors of the levels, and all that is left out, change "
        f"no function by more than {max(sums.exact.bounds):.0e} of itself. {closed_count}"
        f"{constants_in_words(problem)}",
        *([] if notes.is_blank else [Table([temperature, notes])]),
        "Correct digits of `pekeris thermo`, in double precision:",
        from_rows(heading | {"numerov_digits": ".1f", "closed_form_digits": ".1f"}, digits),
    ]
    return Document(f"{describe(problem, '')}. {statistics(problem, spin)}.", blocks)
