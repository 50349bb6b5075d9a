"""A sample of the solver's levels, again by finite differences."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from verification.molecules.problem import Problem
from verification.spectra.lookup import energies, keys, pick, spread
from verification.spectra.methods import DIFFERENCES, find_levels
from verification.spectra.spectrum import LevelRequest, Spectrum


@dataclass(frozen=True)
class CrossCheck:
    """How well finite differences agree with the solver."""

    levels: int
    #: The largest difference, in the unit of errors.
    largest: float
    #: Both have the same levels, and differ by no more than three times their estimates.
    passed: bool


def cross_check(problem: Problem, exact: Spectrum, every_n: bool) -> CrossCheck:
    """Solve the lowest, a middle and the highest level by finite differences, at four ℓ from first to last.

    Where `exact` has `every_n`, there must be none above that.
    """
    threshold, unit = problem.top, problem.system.fine_size
    choice = LevelRequest(tolerance_cm1=1e-5 * EV_PER_CM1 / unit)
    checked, largest, passed = 0, 0.0, True
    for ell in spread(exact.ell, 4).tolist():
        ns = exact.n[exact.ell == ell].tolist()
        sample = {ns[0], ns[len(ns) // 2], ns[-1], ns[-1] + 1 if every_n else ns[-1]}
        with muted(AccuracyWarning):  # its own estimate enters the test, so it need not meet the tolerance
            other = find_levels(problem, DIFFERENCES, replace(choice, n=sample, ell=ell))
        gap = np.abs(energies(exact, other.n, other.ell) - other.energy)
        allowed = 3 * (other.error + pick(exact.error, keys(exact.n, exact.ell), keys(other.n, other.ell)))
        # The differences cannot call a level that is nearer the threshold than their error.
        top_is_clear = threshold - energies(exact, np.array(ns[-1:]), np.array([ell]))[0] > 1e-4 * EV_PER_CM1
        marginal = threshold - other.energy < 3 * other.error
        agree = np.all((gap <= allowed) | (marginal & np.isnan(gap)))
        passed &= bool(agree and (ns[-1] in other.n or not top_is_clear))
        checked, largest = checked + int(np.isfinite(gap).sum()), max(largest, float(np.nanmax(gap, initial=0.0)))
    return CrossCheck(checked, largest / unit, passed)
