"""The data tables of `verify`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from verification.accuracy.budget import REAL_STEPS, STEPS, steps_of
from verification.accuracy.level_table import comparison_table
from verification.accuracy.thermo_errors import ThermoErrors
from verification.commands.verify.checklist import WholePaper, checklist, is_of_a_paper
from verification.referee.examination import Examination
from verification.render.data import released_name
from verification.render.document import Column, Table, notes_column, one_under_another
from verification.render.result import Tables
from verification.thermodynamics.functions import stack
from verification.thermodynamics.reference_comparison import Budget
from verification.thermodynamics.table import NO_MASS, QUANTITY_COLUMNS, thermo_table

#: The references have three decimals.
_STEP = "z.3f"
NO_SHORTCUT = "the shortcut's sum is not positive here, or for H at 298.15 K"
NO_STATES = "the real molecule is not known (--electronic-states)"


def tables(analysis: Examination, paper: WholePaper) -> Tables:
    """Every table that this verification has."""
    found: dict[str, Callable[[], Table]] = {"levels": partial(_levels_table, analysis)}
    if sums := analysis.sums:
        found |= {"thermo": partial(models_table, sums), "budget": lambda: budget_table(sums.table)}
    parts = {"vibrational": analysis.vibrational_errors, "printed_Z": analysis.printed_sum, "bands": analysis.bands}
    found |= {name: part.table for name, part in parts.items() if part}
    found |= {"verdicts": partial(checklist, analysis, paper)} if is_of_a_paper(analysis, paper) else {}
    return found | {f"table_{k}": each.checked.data for k, each in enumerate(paper.tables, 1) if each.checked}


def _levels_table(analysis: Examination) -> Table:
    """`levels.csv`, with each level's infidelity if that was asked for."""
    table, infidelity = comparison_table(analysis), analysis.infidelity
    if infidelity is None:
        return table
    lacking = notes_column((analysis.levels.shared & np.isnan(infidelity), "no overlap: its own equation lacks it"))
    notes = next(each for each in table.columns if each.name == "note")
    joined = replace(
        notes, values=["; ".join(filter(None, each)) for each in zip(notes.values, lacking.values, strict=True)]
    )
    return Table(
        [*(joined if each is notes else each for each in table.columns), Column("infidelity", infidelity, ".3g")]
    )


def models_table(sums: ThermoErrors) -> Table:
    """`thermo.csv`: each model at each temperature, and the solver's error in the exact one."""
    models = sums.compared(sums.T)
    *columns, notes = one_under_another(thermo_table(model).columns for model in models.values())
    count, carried = len(sums.T), sums.solver_error.copy()
    carried[0] *= models["exact"].q
    errors = [
        Column(f"solver_error_{name}", np.append(row, np.zeros((len(models) - 1) * count)), detail=True)
        for name, row in zip(QUANTITY_COLUMNS, carried, strict=True)
    ]
    names = Column("model", np.repeat(list(map(released_name, models)), count), holds_names=True)
    return Table([names, *columns, *errors, notes])


def budget_table(budget: Budget) -> Table:
    """`budget.csv`: a row for each quantity and temperature."""
    count = len(budget.T)
    (start, first), *_, (_, last) = budget.models.items()
    missing = np.isnan(budget.reference)
    explained, is_q = budget.explained, np.arange(4 * count) < count
    return Table(
        [
            Column("quantity", np.repeat(QUANTITY_COLUMNS, count), holds_names=True),
            Column("T_K", np.tile(budget.T, 4)),
            Column(released_name(start), stack(first).ravel(), _STEP),
            *(Column(_STEP_COLUMNS[key], step.ravel(), _STEP) for key, step in steps_of(budget).items()),
            Column("remainder", budget.remainder.ravel(), _STEP, detail=bool(explained)),
            Column("reference", budget.reference.ravel(), _STEP),
            Column("reference_spread", budget.spread.ravel(), _STEP, detail=True),
            notes_column(
                (is_q, "references give no q"),
                (missing.ravel() & ~is_q, "no reference at this temperature"),
                (np.isnan(stack(last)).ravel(), NO_MASS),
                ((np.isnan(stack(first)) & ~np.isnan(stack(last))).ravel(), NO_SHORTCUT),
                (np.isinf(stack(first)).ravel(), "the shortcut's q is too large for a double"),
                (np.full(4 * count, len(explained) < len(REAL_STEPS)), NO_STATES),
            ),
            *(Column(key, explained.get(key, np.full(4 * count, np.nan)).ravel(), _STEP) for key in REAL_STEPS),
            Column("unexplained", budget.unexplained.ravel(), _STEP, detail=not explained),
        ]
    ).with_details("note")


_STEP_COLUMNS = dict(
    zip(
        STEPS,
        ("direct_sum", "spin_statistics", "coupling", "levels_shifted", "levels_lost", "quasibound", "real_curve"),
        strict=True,
    )
)
