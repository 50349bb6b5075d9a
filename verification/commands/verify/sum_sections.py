"""The sections of the report that are about the thermodynamics."""

from functools import partial
from itertools import zip_longest

import numpy as np

from verification.accuracy.budget import named_steps
from verification.accuracy.thermo_errors import ThermoErrors
from verification.commands.verify import level_figures, sum_figures
from verification.commands.verify.agreement import FIRST_MODELS, agreement
from verification.molecules.description import statistics
from verification.render.document import Block, Column, Heading, Picture, Table, from_rows
from verification.render.phrases import sentence, size, spans
from verification.thermodynamics.functions import stack
from verification.thermodynamics.omissions import NOTABLE
from verification.thermodynamics.real_limits import doubt_of, limits, state_shares
from verification.thermodynamics.real_sum import RealSum
from verification.thermodynamics.reference_comparison import Budget
from verification.thermodynamics.references import CAVEATS
from verification.thermodynamics.shortcuts import sum_title

#: References disagree, in the report's words, when their Cp differ by more than this part.
DISAGREEMENT = 0.01
MAX_ROWS = 60


def sum_sections(sums: ThermoErrors, spin: str) -> list[Block]:
    """Where the functions hold, and the budget from the closed form to the real gas."""
    return [*_domains(sums, spin), *_budget(sums)]


def _domains(sums: ThermoErrors, spin: str) -> list[Block]:
    levels, shares, domains = sums.levels, sums.error_shares, sums.domains
    shift = f", {size(levels.error[0], '+')} cm⁻¹" if levels.shared[0] else ""
    error = sums.solver_error.max(axis=1)
    return [
        Heading("Where the thermodynamics hold"),
        f"Sums over bound levels: {statistics(sums.problem, spin)}. Each ladder counts from its "
        f"own ground level, which hides the closed form's shift of the zero-point energy{shift}. That shift does enter "
        "D0 and every equilibrium constant.",
        Picture(
            "thermo",
            "q and Cp. The factorised model is the closed form at ℓ = 0 times a rigid rotor. The others are coupled "
            "sums, and that of a tabulated curve has its quasibound levels too.",
            partial(sum_figures.functions, sums.dense),
            5.5,
        ),
        Picture(
            "thermo_errors",
            "The errors against the coupled exact sum, on a scale that is logarithmic beyond 0.1 %.",
            partial(sum_figures.errors, sums.dense),
        ),
        f"Here are the ranges within each tolerance, from {sums.ceiling.scan[0]:g} K up to {sums.ceiling.T:g} K, "
        f"where {sums.ceiling.reason}. A lucky crossing passes only because the error changes sign there.",
        from_rows(
            dict.fromkeys(
                ("quantity", "within", "closed form, coupled", "its lucky crossings", "with a rigid rotor"), ""
            ),
            (
                (
                    ours.quantity,
                    str(ours.tolerance),
                    spans(ours.ranges),
                    spans(ours.crossings, "none"),
                    spans(theirs.ranges) if theirs else None,
                )
                for ours, theirs in zip_longest(domains["closed_form"], domains.get("paper", ()))
            ),
        ),
        f"The solver's own error is at most {error[0]:.0e} of q, {error[1]:.0e} J/mol/K in Cp, {error[2]:.0e} J/mol/K "
        f"in S and {error[3]:.0e} kJ/mol in H.",
        Picture(
            "carriers",
            f"Each level's part of the error in q at {shares.T:g} K. They sum to {size(shares.share.sum(), '+')} "
            f"%, of which the lost levels carry {size(shares.share[levels.lost].sum(), '+')} %.",
            partial(level_figures.error_shares, sums),
        ),
        from_rows(
            {"n": "d", "ℓ": "d", "part of the error in q (%)": "+.3g", "level error (cm⁻¹; a dash if lost)": "+.4g"},
            (
                (int(levels.n[i]), int(levels.ell[i]), float(shares.share[i]), float(levels.error[i]))
                for i in shares.largest(10)
            ),
            "The ten levels that carry most",
        ),
    ]


def _steps(budget: Budget, row: int, spec: str, folded: str = "") -> Table:
    start = next(iter(budget.models))
    shown = slice(None, None, -(-len(budget.T) // MAX_ROWS))
    steps = named_steps(budget)
    references = budget.references if row else {}
    if references:
        steps["unexplained" if budget.real else "remainder"] = budget.unexplained
    return Table(
        [
            Column("T (K)", budget.T[shown]),
            Column(FIRST_MODELS[start], stack(budget.models[start])[row, shown], spec),
            *(Column(name, step[row, shown], f"+z{spec}") for name, step in steps.items()),
            *(Column(name, values[row, shown], spec) for name, values in references.items()),
        ],
        folded,
    )


def _remainder(sums: ThermoErrors) -> str:
    """What lies between the last of the model's own steps and the reference."""
    table = sums.table
    if not table.references:
        return "There is no reference for this molecule, and so no remainder; --reference adds one."
    held = [] if "curve" in table.models or table.real else ["the model potential's own shape"]
    held += (
        ["what the real model lacks"]
        if "excited_states" in table.real
        else ["fine structure", "excited electronic states"]
    )
    return (
        f"{'What is unexplained' if table.real else 'The remainder'} leads to the first reference that covers the "
        f"temperature; it holds {', '.join([*held, 'the free continuum'])}, and the reference's own error. A dash "
        "means that no reference does."
    )


def _real_model(sums: ThermoErrors) -> list[Block]:
    """Where the last steps come from, and how far they can be trusted."""
    if not sums.real:
        return []
    text = "The steps from the potential's shape on lead to `thermo --model real --states quasibound`."
    if isinstance(partition := sums.real.get("excited_states"), RealSum):
        hottest = float(sums.T.max())
        shares = zip(partition.levels.states, state_shares(partition, hottest), strict=True)
        remarks = [
            *map(str, limits(partition)),
            *(doubt_of(state) for state, share in shares if state.doubts and share >= NOTABLE),
        ]
        text = " ".join([text, *map(sentence, remarks)])
    return [text]


def _budget(sums: ThermoErrors) -> list[Block]:
    table, dense = sums.table, sums.dense
    text = "Each step is added to the model before it. "
    if "shortcut" in table.models:
        text += (
            f"The first sums over n by {sum_title(sums.way, sums.limit)}, and has a dash where that is not positive. "
        )
    blocks: list[Block] = [Heading("From the closed form to the real gas"), text + _remainder(sums)]
    blocks += [*_real_model(sums), *agreement(sums.headline)]
    blocks += [text for name, text in CAVEATS.items() if name == sums.problem.name]
    apart = dense.spread[1] / dense.reference[1]
    if np.any(apart > DISAGREEMENT):
        worst = int(np.nanargmax(apart))
        blocks.append(
            f"The references disagree with each other in Cp by more than {100 * DISAGREEMENT:g} % from "
            f"{dense.T[apart > DISAGREEMENT].min():.0f} K, and by {size(100 * apart[worst])} % at "
            f"{dense.T[worst]:.0f} K. There the remainder is no measure of the model."
        )
    caption = "What each step adds, on a scale that is logarithmic beyond 0.1."
    blocks.append(Picture("budget", caption, partial(sum_figures.budget, dense)))
    if dense.real:
        blocks.append(Picture("remainder", "The parts of the remainder.", partial(sum_figures.remainder, dense)))
    blocks += [
        "Cp in J/mol/K:",
        _steps(table, 1, ".3f"),
        _steps(table, 0, ".5g", "The same for q"),
    ]
    if sums.problem.species.mass:
        blocks.append(_steps(table, 2, ".3f", "The same for S, in J/mol/K"))
    return [*blocks, _steps(table, 3, ".3f", "The same for H − H(298.15 K), in kJ/mol")]
