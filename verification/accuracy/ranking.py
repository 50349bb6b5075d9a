"""Every approximation of one molecule, measured against one solve."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytic import Approximation, ModelError
from numerical.types import Floats
from verification.accuracy.advice import HasTerms, advice, lower_half
from verification.accuracy.ladder_sums import LadderSums, chosen_temperatures, worst_percent
from verification.accuracy.level_domain import level_domain, tolerances_in
from verification.accuracy.level_errors import LevelComparison, compare_form
from verification.errors import InputError, diagnostic_of
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem
from verification.readers.temperatures import Temperatures
from verification.readers.tolerances import Tolerance
from verification.spectra.closed_forms import applicable
from verification.spectra.methods import NUMEROV, find_levels, require_levels
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.thermodynamics.spin_weights import components

#: The error is followed to this many terms, or to the user's number. Each further one doubles the time.
_TERMS_FOLLOWED = 8


@dataclass(frozen=True)
class Score:
    """One approximation against the solver. A number that is None has its reason in `note`.

    Errors of levels are sizes: in cm⁻¹, or outside molecular units in the unit of energy.
    """

    approximation: str
    #: None for a formula that is no series.
    terms: int | None = None
    #: Over the levels that it shares with the solver; those of them in the lower half; and all of them.
    median_error: float | None = None
    largest_error_lower_half: float | None = None
    largest_error: float | None = None
    lost_levels: int | None = None
    spurious_levels: int | None = None
    #: The largest n at ℓ = 0, and ℓ at n = 0, up to which every level is within the tolerance; −1 if none is.
    valid_n: int | None = None
    valid_ell: int | None = None
    #: How many levels pass, together with all those of lower n and ℓ.
    valid_levels: int | None = None
    #: In percent, with their signs, at the temperature where each is largest.
    q_error: float | None = None
    Cp_error: float | None = None
    note: str = ""

    @property
    def label(self) -> str:
        """Such as "series (4)"."""
        return self.approximation + (f" ({self.terms})" if self.terms else "")


@dataclass(frozen=True, eq=False)
class Ranking:
    """The approximations of one molecule. Each part is computed when it is first asked for."""

    problem: Problem
    exact: Spectrum
    tolerance: Tolerance
    sums: LadderSums
    forms: dict[str, Approximation]

    @property
    def system(self) -> UnitSystem:
        """The units."""
        return self.problem.system

    @cached_property
    def half(self) -> tuple[float, str]:
        """Where the lower half of the levels ends, and those levels in words."""
        return lower_half(self.problem, self.exact.energy)

    @cached_property
    def advice(self) -> str:
        """The simplest approximation that meets the tolerance."""
        return advice(self.problem, self.exact, [self.tolerance], chosen=True)

    @cached_property
    def scores(self) -> list[Score]:
        """Each approximation's score, the smallest median error first."""
        scores = [self._score(name, found) for name, found in self._outcomes.items()]
        return sorted(scores, key=lambda each: math.inf if each.median_error is None else each.median_error)

    @property
    def comparisons(self) -> dict[str, LevelComparison]:
        """The comparison of each approximation that shares a level with the solver, in the order of `scores`."""
        ranked = (each.approximation for each in self.scores if each.median_error is not None)
        return {name: found for name in ranked if isinstance(found := self._outcomes[name], LevelComparison)}

    @cached_property
    def by_terms(self) -> list[Score]:
        """The score of each series at each number of terms."""
        return [
            replace(self._score(name, self._outcome(form.with_terms(terms))), terms=terms)
            for name, form in self.forms.items()
            if isinstance(form, HasTerms)
            for terms in range(1, max(_TERMS_FOLLOWED, form.terms) + 1)
        ]

    @cached_property
    def _outcomes(self) -> dict[str, LevelComparison | str]:
        return {name: self._outcome(form) for name, form in self.forms.items()}

    @cached_property
    def _exact_functions(self) -> Floats:
        return self.sums.functions(self.exact)

    def _outcome(self, form: Approximation) -> LevelComparison | str:
        """Compare `form` with the solver, or return why it has no levels. One that fails does not stop the rest."""
        try:
            return compare_form(self.problem, form, self.exact)
        except ModelError as error:
            return str(diagnostic_of(error))

    def _score(self, name: str, levels: LevelComparison | str) -> Score:
        form = self.forms[name]
        score = Score(name, form.terms if isinstance(form, HasTerms) else None)
        if isinstance(levels, str):
            return replace(score, note=levels)
        score = replace(score, lost_levels=int(levels.lost.sum()), spurious_levels=int(levels.spurious.sum()))
        if not levels.shared.any():
            return replace(score, note="it shares no level with the solver")
        error, low = np.abs(levels.error), levels.exact < self.half[0]
        domain, missing = level_domain(levels, self.tolerance), int((low & levels.lost).sum())
        notes = [f"it loses {missing:,} of the {low.sum():,} levels in the lower half"] if missing else []
        try:
            q, heat = map(worst_percent, self.sums.functions(levels.ladder), self._exact_functions)
            notes += ["the exact heat capacity is zero at these temperatures"] if heat is None else []
        except InputError:
            q, heat, notes = None, None, [*notes, "it has no level of the ℓ that the nuclear spins allow"]
        return replace(
            score,
            median_error=float(np.nanmedian(error)),
            largest_error_lower_half=float(np.nanmax(error[low])) if missing < low.sum() else None,
            largest_error=float(np.nanmax(error)),
            valid_n=int(domain.n_max[0]),
            valid_ell=domain.ell_max,
            valid_levels=domain.count,
            q_error=q,
            Cp_error=heat,
            note="; ".join(notes),
        )


def rank(
    problem: Problem, T: Temperatures | None, level_tolerance: float | str | None, spin: str, choice: LevelRequest
) -> Ranking:
    """Check the settings, and solve the potential."""
    tolerances = tolerances_in(problem.system, level_tolerance)
    if level_tolerance is not None and len(tolerances) > 1:
        raise InputError("a comparison takes one level tolerance; give one, such as 10 or 0.1%")
    forms, parts = applicable(problem), components(problem, spin)
    exact = find_levels(problem, NUMEROV, choice)
    require_levels(exact, problem)
    return Ranking(
        problem, exact, tolerances[0], LadderSums(problem, parts, chosen_temperatures(problem, exact, T)), forms
    )
