"""The table of every level's error, which `verify` and `sweep` give."""

from dataclasses import replace

import numpy as np

from verification.accuracy.analysis import Analysis
from verification.accuracy.level_errors import TRANSITIONS
from verification.render.document import Column, Table, notes_column

#: The solver's default tolerance is 1.2e-10 of the unit of energy.
_ENERGY = "z.10f"


def comparison_table(analysis: Analysis, with_wall: bool = True) -> Table:
    """A row for each level of either ladder. The effect of the wall takes a solve for each ℓ."""
    levels, split, system = analysis.levels, analysis.split, analysis.system
    transitions = {kind: levels.transition_error(kind) for kind in TRANSITIONS}
    precision = np.where(levels.spurious, analysis.exact.error.max(initial=0.0), levels.solver_error)
    columns = [
        Column("n", levels.n, "d"),
        Column("l", levels.ell, "d"),
        Column(system.energy_column("exact"), levels.exact, _ENERGY, error=precision),
        Column(system.closed_form_column, levels.closed, _ENERGY, error=precision),
        Column(
            system.fine_column("error"),
            levels.error,
            "z.4f" if system.molecular else _ENERGY,
            error=precision / levels.fine_size,
        ),
        Column("status", np.select([levels.lost, levels.spurious], ["lost", "spurious"], "both")),
    ]
    details = [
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
    if split is not None:
        details += [
            Column(system.fine_column("potential_error"), split.potential),
            Column(system.fine_column("centrifugal_error"), split.centrifugal),
        ]
        reasons.append(
            (levels.shared & np.isnan(split.potential), "no split: with the true 1/r² the closed form's V lacks it")
        )
    if with_wall and (wall := analysis.wall) is not None:
        details.append(Column(system.fine_column("wall_effect"), wall))
        reasons.append((~levels.lost & np.isnan(wall), "no wall effect: with the wall at r = 0 the level is not bound"))
    details += [notes_column(*reasons), *([Column("closed_form_eV", levels.closed)] if system.molecular else [])]
    return Table([*columns, *(replace(each, detail=True) for each in details)])
