"""Where the paper's two potentials stand among all the presets, on its own reference levels."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from analytic import FrostMusulin
from verification.fitting.constants import WellConstants
from verification.fitting.data import MeasuredLevels
from verification.fitting.presets import SAME_FUNCTION
from verification.fitting.study import FitStudy
from verification.molecules.building import with_closed_form
from verification.molecules.problem import Problem

#: Misses that agree to this part share a place. At ℓ = 0 several presets are matched to the same Morse well.
_TIE = 1e-4


@dataclass(frozen=True)
class PresetRanking:
    """Root-mean-square misses in eV by preset, each function under one name. One that fails is not among them."""

    matched: dict[str, float]
    fitted: dict[str, float]
    #: The number of parameters that were fitted.
    parameters: dict[str, int]
    #: Frost–Musulin's miss when it is fitted through Pekeris's formula, and that of the same well solved exactly.
    through_pekeris: tuple[float, float]


def place(misses: dict[str, float], name: str) -> int:
    """The rank of the preset `name`, from 1 for the best."""
    return 1 + sum(other < misses[name] * (1 - _TIE) for other in misses.values())


@cache
def rank_presets(problem: Problem, constants: WellConstants, observed: tuple[float, ...]) -> PresetRanking:
    """Rank the presets on `observed`: the ℓ = 0 levels in eV from the minimum, as the paper counts them."""
    levels = MeasuredLevels(
        np.arange(len(observed)), np.zeros(len(observed), np.int64), np.array(observed), zero="minimum"
    )
    study = FitStudy(problem, levels, constants, constants._asdict())
    outcomes = study.rank(without=[name for names in SAME_FUNCTION for name in names[1:]])
    closed = replace(study, problem=with_closed_form(problem, "pekeris"), data=replace(levels, closed=True))
    theirs = closed.fit_preset("frost-musulin", FrostMusulin)
    assert theirs.fit is not None
    assert theirs.exact is not None
    return PresetRanking(
        {each.name: each.matched.rms for each in outcomes if each.matched},
        {each.name: each.fit.rms for each in outcomes if each.fit},
        {each.name: len(each.fit.trial.family.free) for each in outcomes if each.fit},
        (theirs.fit.rms, theirs.exact.rms),
    )
