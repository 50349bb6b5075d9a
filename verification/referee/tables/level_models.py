"""What the solver and each closed form give for the levels that a paper prints."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.types import Floats
from verification.readers.level_table import PrintedLevels
from verification.referee.tables.matching import EXACT, EnergyZeros, closed_forms_to_try, minimum_and_limit
from verification.referee.tables.near_misses import Changes
from verification.referee.tables.problems import TableProblems
from verification.spectra.lookup import energies, keys, pick
from verification.spectra.methods import NUMEROV, find_levels
from verification.spectra.spectrum import LevelRequest

#: Finer than any table in cm⁻¹ is printed. In other units the solver's default is.
_TOLERANCE_CM1 = 1e-7


@dataclass(frozen=True, eq=False)
class ModelLevels(EnergyZeros):
    """A model's numbers for each row of a table, from the potential's zero. NaN where it has no such level."""

    energy: Floats
    error: Floats
    #: What a closed form's formula gives, also past its last level.
    formula: Floats

    def seen(self, size: float, zero: str) -> Floats:
        """The levels as a table would print them, in a unit of this size and from this zero."""
        return self.counted(self.energy, zero) / size


class LevelModels:
    """Gives models for the series of one table. Each problem is solved once, for all the levels that may be asked."""

    def __init__(self, problems: TableProblems, series: list[PrintedLevels]) -> None:
        self.problems = problems
        n, ell = (np.concatenate([getattr(each, name) for each in series]) for name in ("n", "ell"))
        counts = np.concatenate([[0], n, n - 1, n - ell - 1])  # the table may count its n in any of these ways
        self._choice = LevelRequest(
            n=np.unique(counts[counts >= 0]).tolist(),
            ell=np.unique(np.r_[0, ell]).tolist(),
            tolerance_cm1=_TOLERANCE_CM1 if problems.system.molecular else DEFAULT_TOLERANCE_CM1,
        )
        self._solved = cache(lambda *varied: find_levels(problems.problem(*varied), NUMEROV, self._choice))
        self._forms = cache(lambda *varied: closed_forms_to_try(problems.problem(*varied)))

    def forms(self, printed: PrintedLevels) -> dict[str, str]:
        """The title of each closed form that applies to every case of a series, by name."""
        each = [self._forms(case, ()) for case in printed.rows_by_case()]
        return {name: method.form.title for name, method in each[0].items() if all(name in forms for forms in each)}

    def of(self, printed: PrintedLevels, name: str | None, changes: Changes = ()) -> ModelLevels:
        """The model `name`, which is `EXACT` or a closed form's; None gives one that has no level."""
        columns = np.full((6, len(printed.n)), np.nan)
        if name is None:
            return ModelLevels(*columns)
        for case, rows in printed.rows_by_case().items():
            n, ell = np.r_[0, printed.n[rows]], np.r_[0, printed.ell[rows]]  # the ground level, and then the rows
            problem = self.problems.problem(case, changes)
            if name == EXACT:
                levels = self._solved(case, changes)
                formula = energy = energies(levels, n, ell)
                error = pick(levels.error, keys(levels.n, levels.ell), keys(n, ell))
            else:
                form = self._forms(case, changes).get(name)
                if form is None:  # the changed constants rule it out
                    continue
                problem, (formula, exists) = problem.model, form.form.evaluate(n, ell)
                energy, error = np.where(exists, formula, np.nan), np.zeros(len(n))
            found = energy[0], *minimum_and_limit(problem), energy[1:], error[1:] + np.nan_to_num(error[0]), formula[1:]
            columns[:, rows] = np.broadcast_arrays(*found)
        return ModelLevels(*columns)
