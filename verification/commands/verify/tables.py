"""The data tables of `verify`."""

import numpy as np

from verification.accuracy.budget import REAL_STEPS, STEPS, steps_of
from verification.accuracy.level_errors import TRANSITIONS
from verification.accuracy.thermo_errors import ThermoErrors
from verification.referee.examination import Examination
from verification.render.data import released_name
from verification.render.document import Column, Table, notes_column, one_under_another
from verification.thermodynamics.functions import stack
from verification.thermodynamics.reference_comparison import Budget
from verification.thermodynamics.table import NO_MASS, QUANTITY_COLUMNS, thermo_table

NO_SHORTCUT = "the shortcut's sum is not positive here, or for H at 298.15 K"
NO_STATES = "the real molecule is not known (--electronic-states)"


def comparison_table(analysis: Examination) -> Table:
    """`levels.csv`."""
    levels, split, wall, system = analysis.levels, analysis.split, analysis.wall, analysis.system
    transitions = {kind: levels.transition_error(kind) for kind in TRANSITIONS}
    columns = [
        Column("n", levels.n),
        Column("l", levels.ell),
        Column(system.energy_column("exact"), levels.exact),
        Column(system.closed_form_column, levels.closed),
        Column(system.fine_column("error"), levels.error),
        Column("status", np.select([levels.lost, levels.spurious], ["lost", "spurious"], "both")),
        Column(system.energy_column("solver_error"), levels.solver_error),
        *(Column(system.fine_column(f"{kind}_transition_error"), values) for kind, values in transitions.items()),
        *([Column("q_error_share_percent", analysis.sums.error_shares.share)] if analysis.sums else []),
    ]
    reasons = [
        (analysis.above_limit, "the closed form puts it at or above the dissociation limit"),
        (levels.lost & ~analysis.above_limit, "the closed form has no such level"),
        (levels.spurious, "the exact potential does not bind it"),
        *(
            (levels.shared & np.isnan(values), f"no {kind} transition leads up to it")
            for kind, values in transitions.items()
        ),
    ]
    if split is not None and wall is not None:
        columns += [
            Column(system.fine_column("potential_error"), split.potential),
            Column(system.fine_column("centrifugal_error"), split.centrifugal),
            Column(system.fine_column("wall_effect"), wall),
        ]
        reasons += [
            (levels.shared & np.isnan(split.potential), "no split: with the true 1/r² the closed form's V lacks it"),
            (~levels.lost & np.isnan(wall), "no wall effect: with the wall at r = 0 the level is not bound"),
        ]
    table = [*columns, notes_column(*reasons)]
    return Table([*table, Column("closed_form_eV", levels.closed)] if system.molecular else table)


def models_table(sums: ThermoErrors) -> Table:
    """`thermo.csv`: each model at each temperature, and the solver's error in the exact one."""
    models = sums.compared(sums.T)
    *columns, notes = one_under_another(thermo_table(model).columns for model in models.values())
    count, carried = len(sums.T), sums.solver_error.copy()
    carried[0] *= models["exact"].q
    errors = [
        Column(f"solver_error_{name}", np.append(row, np.zeros((len(models) - 1) * count)))
        for name, row in zip(QUANTITY_COLUMNS, carried, strict=True)
    ]
    return Table([Column("model", np.repeat(list(map(released_name, models)), count)), *columns, *errors, notes])


def budget_table(budget: Budget) -> Table:
    """`budget.csv`: a row for each quantity and temperature."""
    count = len(budget.T)
    (start, first), *_, (_, last) = budget.models.items()
    missing = np.isnan(budget.reference)
    explained, is_q = budget.explained, np.arange(4 * count) < count
    return Table(
        [
            Column("quantity", np.repeat(QUANTITY_COLUMNS, count)),
            Column("T_K", np.tile(budget.T, 4)),
            Column(released_name(start), stack(first).ravel()),
            *(Column(_STEP_COLUMNS[key], step.ravel()) for key, step in steps_of(budget).items()),
            Column("remainder", budget.remainder.ravel()),
            Column("reference", budget.reference.ravel()),
            Column("reference_spread", budget.spread.ravel()),
            notes_column(
                (is_q, "references give no q"),
                (missing.ravel() & ~is_q, "no reference at this temperature"),
                (np.isnan(stack(last)).ravel(), NO_MASS),
                ((np.isnan(stack(first)) & ~np.isnan(stack(last))).ravel(), NO_SHORTCUT),
                (np.isinf(stack(first)).ravel(), "the shortcut's q is too large for a double"),
                (np.full(4 * count, len(explained) < len(REAL_STEPS)), NO_STATES),
            ),
            *(Column(key, explained.get(key, np.full(4 * count, np.nan)).ravel()) for key in REAL_STEPS),
            Column("unexplained", budget.unexplained.ravel()),
        ]
    )


_STEP_COLUMNS = dict(
    zip(
        STEPS,
        ("direct_sum", "spin_statistics", "coupling", "levels_shifted", "levels_lost", "quasibound", "real_curve"),
        strict=True,
    )
)
