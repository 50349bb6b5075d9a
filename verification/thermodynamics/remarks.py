"""What a reader of a table of sums must be told: as warnings, in the note of a row, and under the table."""

import numpy as np

from analytic import Approximation
from numerical.types import Bools, Floats
from verification.constants import K_EV
from verification.errors import caution
from verification.molecules.problem import Problem
from verification.spectra.closed_forms import is_series
from verification.thermodynamics.ceiling import coming_apart, cut_matters
from verification.thermodynamics.functions import InternalFunctions
from verification.thermodynamics.lost_levels import lost_levels_count
from verification.thermodynamics.partition_sums import CoupledSum, FactorisedSum, PartitionSum
from verification.thermodynamics.shortcuts import DIRECT, SHORTCUTS, ShortcutSum

#: The rows that a note applies to, and its text.
Reason = tuple[Bools, str]
#: The change in ln Z or in C/k that counts, as for a cut spectrum and for a curve.
_FELT = 1e-3


def row_notes(
    problem: Problem, plain: CoupledSum, partition: PartitionSum, found: InternalFunctions, kT: Floats
) -> list[Reason]:
    """Why a row is not to be taken at its face value. `plain` is the direct sum over the model's levels."""
    apart = coming_apart(problem, plain.ground)
    reasons = [
        (np.isnan(found.F), "the shortcut gives no positive Z here"),
        (kT > apart, f"above {_temperature(problem, apart)} the molecule comes apart: kT is over a quarter of D0"),
    ]
    if problem.is_cut and kT.max() > (cut := cut_matters(plain, problem.top)):
        caution(
            "from {temperature} the levels above {max_energy} would count, and the sums lack them",
            temperature=_temperature(problem, cut),
        )
        reasons.append((kT > cut, "levels above --max-energy would count"))
    if (spline := _spline(partition)) is not None and spline.rival is not None:
        ours, theirs = spline(kT / K_EV), spline.rival(kT / K_EV)
        change = np.maximum(np.abs(ours.ln_q - theirs.ln_q), np.abs(ours.variance - theirs.variance))
        loose = ~(change <= _FELT) & ~np.isnan(ours.ln_q)
        if loose.any():
            caution(
                "the levels do not fix E(n) between them: another spline changes ln Z or C/k by more than {felt:g} in"
                " the rows so noted",
                "for a paper's own number, give its formula as {model} or {E}",
                felt=_FELT,
            )
        reasons.append((loose, "depends on the spline through the levels"))
    return reasons


def series_notes(problem: Problem, form: Approximation | None, plain: CoupledSum, kT: Floats) -> list[Reason]:
    """The rows that lack levels because a series stopped converging below the limit."""
    if form is None or not is_series(type(form)):
        return []
    short = lost_levels_count(plain, problem.top, kT, _FELT)
    if short.any():
        caution(
            "the series stops converging below the top of the well, and at {temperature} the levels that it loses "
            "would count",
            "use {model:exact} for the rows so noted",
            temperature=_temperature(problem, kT[short].min()),
        )
    return [(short, "levels that the series loses would count")]


def how_summed(name: str, partition: PartitionSum, vibrational: bool, limit: float | None) -> list[str]:
    """How the sum was done, as a paragraph."""
    what = "the ℓ = 0 levels, each counted once" if vibrational else "every n and ℓ, with their weights"
    text = f"Z, U, F, S/k and C/k are per molecule, without translation, and from the potential's zero. Z sums {what}."
    if name != DIRECT:
        end = "the last level" if limit is None else f"the limit λ = {limit:.6g}"
        text += f" With f = exp(−E/kT) and N {end}, the sum over n is replaced by {SHORTCUTS[name].formula}."
    elif limit is not None:
        text += f" It ends at n = λ = {limit:.6g}."
    if (spline := _spline(partition)) is not None and spline.rival is not None:
        text += " Between the levels, E(n) is a spline through them."
    return [text]


def _spline(partition: PartitionSum) -> ShortcutSum | None:
    inner = partition.vibration if isinstance(partition, FactorisedSum) else partition
    return inner if isinstance(inner, ShortcutSum) else None


def _temperature(problem: Problem, kT: float) -> str:
    system = problem.system
    return system.temperature(float(f"{kT / system.boltzmann:.3g}"))
