"""What an approximation does to the wavefunctions: the overlap of each level's with the exact one."""

import numpy as np

from analytic import Approximation
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats
from verification.accuracy.level_errors import LevelComparison
from verification.molecules.problem import Problem
from verification.spectra.methods import NUMEROV, find_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import solve_represented


def infidelities(problem: Problem, form: Approximation, levels: LevelComparison) -> Floats:
    """1 − ⟨exact|closed form⟩² for each level; NaN where either ladder lacks it.

    The closed form's wavefunctions are the solver's, for the equation with its stand-ins. So none has to be typed.
    """
    found = np.full(len(levels.n), np.nan)
    for ell in np.unique(levels.ell[levels.shared]).tolist():
        rows = np.flatnonzero(levels.shared & (levels.ell == ell))
        choice = LevelRequest(n=levels.n[rows].tolist(), ell=[ell], wavefunctions=True, threads=1)
        with muted(AccuracyWarning):  # they are about the energies, which have been warned of
            exact, own = find_levels(problem, NUMEROV, choice), solve_represented(form, problem.system, choice)
            both, first, second = np.intersect1d(exact.n, own.n, return_indices=True)
            if len(both):
                overlap = exact.wavefunctions[0].matrix_elements(
                    [np.ones_like], first, second, other=own.wavefunctions[0]
                )
                found[rows[np.isin(levels.n[rows], both)]] = np.maximum(1 - overlap.value[0] ** 2, 0)
    return found
