"""What a potential's uncertainty, between its points and beyond them, adds to the errors of its levels."""

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats
from verification.molecules.curves.curve import PerturbedCurve
from verification.molecules.problem import Problem
from verification.spectra.lookup import LabelledLevels, energies, keys, pick
from verification.spectra.solving import solve_quietly
from verification.spectra.spectrum import LevelRequest, PotentialErrors

#: A level leans on a curve's extension if that is uncertain enough to move it by more than this, in cm⁻¹.
LEANING = 0.01
#: The tolerance for the lowered curves, in cm⁻¹. The solver does some ten times better than it is asked.
ROUGH = 1e-4


def level_errors_from_curve(problem: Problem, found: LabelledLevels) -> PotentialErrors | None:
    """The errors that a curve's uncertainty gives bound and quasibound levels; None where V is known exactly."""
    uncertainty = problem.potential.uncertainty
    if uncertainty is None:
        return None
    interpolation, extension = (_shifts(problem, each, found) for each in (uncertainty.between, uncertainty.beyond))
    inner, outer = problem.effective(np.array(uncertainty.span), found.ell).T
    turns_outside = (found.energy > inner) | (found.energy > outer) & (found.energy < problem.limit)
    leans = turns_outside | (extension > LEANING * EV_PER_CM1)
    doubtful = np.abs(problem.limit - found.energy) <= interpolation + extension
    return PotentialErrors(interpolation, extension, leans, doubtful)


def _shifts(problem: Problem, lowered: PerturbedCurve, found: LabelledLevels) -> Floats:
    """How far each level falls. The lowering has one sign everywhere, so no shift is small by accident."""
    if not len(found.n):
        return np.empty(0)
    De, limit, ell = problem.limit, lowered.limit, np.unique(found.ell).tolist()
    top = lowered.ceiling
    if found.energy.max() > lowered.curve.ceiling:  # quasibound levels, or those of an ion pair up to a chosen energy
        top = limit if found.energy.max() > De else min(float(found.energy.max()), 0.9999 * limit)
    choice = LevelRequest(ell=ell, tolerance_cm1=ROUGH, quasibound=bool((found.energy > De).any()))
    moved = energies(solve_quietly(problem.equation_with(lowered, top), choice), found.n, found.ell)
    shifts = np.abs(moved - found.energy) + 0.1 * ROUGH * EV_PER_CM1
    # A level is lost where the limit falls past it, or from the top of a barrier. The one below it then stands in.
    have = keys(found.n, found.ell)
    return np.where(np.isnan(shifts), np.fmax(pick(shifts, have, have - 1), De - limit), shifts)
