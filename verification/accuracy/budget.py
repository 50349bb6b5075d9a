"""The error budget: from the factorised model of papers to the real gas, one correction at a time."""

from dataclasses import dataclass, replace

import numpy as np

from analytic import Approximation, Ladder
from numerical import SolverError
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, Ints
from verification.accuracy.level_errors import LevelComparison
from verification.constants import K_EV, STANDARD_TEMPERATURE
from verification.errors import REFUSALS, caution, diagnostic_of
from verification.molecules.problem import Problem
from verification.molecules.real import knows_shape, real_states
from verification.spectra.methods import NUMEROV, find_levels
from verification.spectra.real import real_levels
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.thermodynamics.functions import molar
from verification.thermodynamics.partition_sums import CoupledSum, FactorisedSum, PartitionSum, coupled
from verification.thermodynamics.real_sum import nuclear_components, real_sum
from verification.thermodynamics.reference_comparison import Budget, beside_references
from verification.thermodynamics.references import Reference
from verification.thermodynamics.shortcuts import shortcut_sum
from verification.thermodynamics.spin_weights import UNWEIGHTED, SpinIsomer
from verification.thermodynamics.summation import factorised

#: The step that leads to each model after the first.
STEPS = {
    "direct": "shortcut → direct sum",
    "spin": "spin statistics",
    "closed_form": "factorised → coupled",
    "shifted": "levels shifted",
    "exact": "levels lost",
    "quasibound": "quasibound levels",
    "curve": "model → real curve",
}
#: The steps that the remainder is split into, by their columns.
REAL_STEPS = {
    "potential_shape": "potential's shape",
    "fine_structure": "fine structure",
    "excited_states": "excited states",
}
#: For the models past the exact one. Their steps are far larger than this error.
_ROUGH = LevelRequest(tolerance_cm1=1e-4, summed=True)


@dataclass(frozen=True, eq=False)
class ErrorShares:
    """The levels that carry the closed form's error in q at one temperature."""

    T: float
    #: For each level of the `LevelComparison`, its part of the error in percent of the exact q.
    share: Floats

    def largest(self, count: int) -> Ints:
        """The positions of the levels that carry most."""
        return np.argsort(-np.abs(self.share), kind="stable")[:count]


def bound_models(
    problem: Problem, parts: tuple[SpinIsomer, ...], exact: Spectrum, levels: LevelComparison
) -> dict[str, PartitionSum]:
    """The models of a `Budget`, up to the exact sum over bound levels."""
    ladder, partitions = levels.ladder, dict[str, PartitionSum]()
    if problem.minimum is not None and ladder.ell[0] == 0:
        partitions |= {"paper": factorised(problem, ladder, None), "spin": factorised(problem, ladder, parts)}
    shifted = np.where(levels.shared, levels.exact, levels.closed)[~levels.lost]
    return partitions | {
        "closed_form": coupled(ladder, parts),
        "shifted": CoupledSum(ladder.ell, shifted, parts),
        "exact": coupled(exact, parts),
    }


def shortcut_model(
    name: str, form: Approximation, ladder: Ladder, first: PartitionSum, coldest: float, limit: float | None
) -> PartitionSum:
    """The budget's `first` model, with the shortcut `name` for its sum over n. It is good from `coldest` K up."""
    kT = np.array([K_EV * coldest])
    if not isinstance(first, FactorisedSum):
        assert isinstance(first, CoupledSum)
        return shortcut_sum(name, ladder, form, first, kT, limit)
    still = Ladder(*(each[ladder.ell == 0] for each in (ladder.n, ladder.ell, ladder.energy)))
    return replace(first, vibration=shortcut_sum(name, still, form, coupled(still, UNWEIGHTED), kT, limit))


def steps_of(budget: Budget) -> dict[str, Floats]:
    """The budget's steps, by the keys of `STEPS`. A shortcut's step has one key, whichever model it leads to."""
    pairs = zip(budget.models, budget.steps.items(), strict=False)
    return {"direct" if before == "shortcut" else key: step for before, (key, step) in pairs}


def further_models(problem: Problem, parts: tuple[SpinIsomer, ...]) -> dict[str, PartitionSum]:
    """The models that follow the exact sum over bound levels."""
    partitions = dict[str, PartitionSum]()
    if problem.max_energy is None:
        try:
            partitions["quasibound"] = coupled(
                find_levels(problem.model, NUMEROV, replace(_ROUGH, quasibound=True)), parts
            )
        except SolverError as error:
            caution(f"the budget has no quasibound step: {error}")
    if not problem.is_model:
        partitions["curve"] = coupled(
            find_levels(problem, NUMEROV, replace(_ROUGH, quasibound=_reaches_limit(problem))), parts
        )
    return partitions


def _reaches_limit(problem: Problem) -> bool:
    return problem.potential.limit_known and problem.top == problem.limit


def real_models(problem: Problem, parts: tuple[SpinIsomer, ...], spin: str) -> dict[str, PartitionSum]:
    """The partition sums that `REAL_STEPS` lead to, by its keys, as far as the molecule's constants are known."""
    is_listed = problem.species.states_source is not None
    if not (is_listed or knows_shape(problem)):
        return {}
    choice = replace(_ROUGH, quasibound=problem.is_model or _reaches_limit(problem))
    try:
        with muted(AccuracyWarning):  # they are about single levels of potentials that the user did not ask for
            levels = real_levels(real_states(problem), choice)
    except REFUSALS as refusal:
        caution("the budget's remainder is not split: {cause}", cause=diagnostic_of(refusal))
        return {}
    partitions: list[PartitionSum] = [coupled(levels.spinless, parts)]
    if is_listed:
        partitions += [
            real_sum(each, nuclear_components(problem, spin)) for each in (levels.where(levels.state == 0), levels)
        ]
    return dict(zip(REAL_STEPS, partitions, strict=False))


def budget(
    partitions: dict[str, PartitionSum],
    real: dict[str, PartitionSum],
    references: tuple[Reference, ...],
    T: Floats,
    mass: float | None,
) -> Budget:
    """Evaluate each model. Only a shortcut's sum can fail to be positive, and its functions are then NaN."""
    every = np.append(T, STANDARD_TEMPERATURE)
    models, further = (
        {name: molar(partition(every), T, mass) for name, partition in each.items()} for each in (partitions, real)
    )
    return replace(beside_references(models, references), real=further)


def error_shares(levels: LevelComparison, parts: tuple[SpinIsomer, ...], T: float) -> ErrorShares:
    """Each level's term in the closed form's sum minus its term in the exact one."""
    terms = np.zeros((2, len(parts), len(levels.n)))
    for side, energy in zip(terms, (levels.closed, levels.exact), strict=True):
        present = np.flatnonzero(~np.isnan(energy))
        partition = CoupledSum(levels.ell[present], energy[present], parts)
        for row, (_, has, above, weight) in zip(side, partition.parts(), strict=True):
            row[present[has]] = weight * np.exp(-above / (K_EV * T))
    fractions = np.array([part.fraction for part in parts])
    return ErrorShares(T, 100 * (fractions / terms[1].sum(axis=1)) @ (terms[0] - terms[1]))


def named_steps(budget: Budget) -> dict[str, Floats]:
    """Every step by its name for people, with those that split the remainder."""
    steps = {STEPS[key]: step for key, step in steps_of(budget).items()}
    return steps | {REAL_STEPS[key]: step for key, step in budget.explained.items()}
