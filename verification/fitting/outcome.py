"""The end of every fit: refuse one that failed, and work out all that is reported of one that did not."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from analytic.toolkit import FittedWell
from numerical.diagnostics import Quantity
from numerical.types import Bools
from verification.errors import InputError
from verification.fitting.data import Data, MeasuredLevels, solved
from verification.fitting.estimates import FittedValue, estimates
from verification.fitting.family import Numbers, PotentialFamily
from verification.fitting.regression import (
    FAILURES,
    Fit,
    begin,
    chi_squared,
    finest,
    noise_in,
    refine,
    reweighed,
    unknowns,
)

#: A fit that leaves this part of the data's own spread has not found them.
_LOST = 0.25
#: Misses are systematic if they are this many times the noise.
_SYSTEMATIC = 3.0
#: An EMO or an MLR has its power and its r_ref chosen to suit the data, which counts as so many more parameters.
_CHOICES = 2


@dataclass(frozen=True, eq=False)
class FitOutcome:
    """What became of one potential."""

    name: str
    fit: Fit | None = None
    #: Why there is no fit.
    reason: str = ""
    estimates: dict[str, FittedValue] = field(default_factory=dict)
    #: Do the misses come from the potential's form, and not from noise?
    systematic: bool = False
    #: With the parameters matched to De, re and ωe, or as the user gave them.
    matched: Fit | None = None
    #: After a fit through a closed form: the same potential solved exactly, and then fitted again.
    exact: Fit | None = None
    refitted: Fit | None = None


def recommended(outcomes: list[FitOutcome]) -> FitOutcome:
    """The one that the data support best, by Schwarz's criterion. Of two that tie, it is the first."""

    def information(outcome: FitOutcome) -> float:
        if (fit := outcome.fit) is None:
            return math.inf
        count, sigma = int(fit.kept.sum()), reweighed(fit).sigma[fit.kept]
        unlikelihood = float(np.sum(2 * np.log(sigma) + (fit.residual[fit.kept] / sigma) ** 2))
        parameters = count - fit.freedom + _CHOICES * isinstance(fit.trial.problem.well, FittedWell)
        # The last factor is McQuarrie's correction for few data, Statist. Probab. Lett. 44, 79 (1999).
        return round(unlikelihood + parameters * math.log(count) * count / max(count - parameters - 2, 0.5))

    return min(outcomes, key=information)


def require_enough(family: PotentialFamily, data: Data, kept: Bools | slice = slice(None)) -> None:
    """A fit with no datum to spare would be perfect, whatever the potential."""
    labels = np.column_stack([data.n, data.ell])[kept] if isinstance(data, MeasuredLevels) else data.r
    if (found := len(np.unique(labels, axis=0))) <= (count := unknowns(family, data)):
        raise InputError(
            "too few {what}: there are {found}, and {count} unknowns, with any zero of energy, need {least}",
            "add more",
            "hold parameters with {fix}",
            what="levels" if isinstance(data, MeasuredLevels) else "points",
            found=found,
            count=count,
            least=count + 1,
        )


def is_lost(fit: Fit) -> bool:
    """Has the fit not found the data at all?"""
    unbound = fit.trial.prediction.unbound[fit.kept]
    return bool(fit.rms > _LOST * fit.trial.data.value[fit.kept].std() or unbound.mean() > 0.5)


def failure(fit: Fit) -> InputError:
    """The refusal of a fit that is lost, or that has stalled."""
    return InputError(
        "the fit does not converge: it stops at a miss of {rms:.3g}, with {unbound} levels unbound",
        "check the data's columns and units, the masses and what is held",
        "give other starting values with {parameters}",
        rms=Quantity(fit.rms, "error"),
        unbound=int(np.sum(fit.trial.prediction.unbound & fit.kept)),
    )


def converged(fit: Fit) -> Fit:
    """At the least squares."""
    fit = refine(fit)
    if fit.promise > 1:
        fit = refine(fit, steps=100)
    if fit.has_stalled:
        raise failure(fit)
    return fit


def _is_systematic(fit: Fit, noise: float) -> bool:
    return bool(fit.rms > _SYSTEMATIC * (min(noise, noise_in(fit)) + finest(fit.trial.data)))


def _with_its_zero(fit: Fit, noise: float) -> Fit:
    """A fitted zero averages the noise of every level, but would also hide a part of a potential's own error.

    So where the misses are systematic, the levels count from the lowest, as term values do.
    """
    zero = fit.trial.data.zero
    return replace(fit, grounded=zero == "ground" or (zero == "any" and _is_systematic(fit, noise)))


def _settled(fit: Fit, noise: float) -> Fit:
    return refine(_with_its_zero(fit, noise))


def grounded_early(start: Fit, noise: float) -> Fit:
    """Where the first step already shows that the misses will be systematic, one of the two fits can be spared."""
    left = start.rms * np.sqrt(max(1 - start.promise / (chi_squared(start) or 1), 0))
    return _with_its_zero(start, noise) if left > _SYSTEMATIC**3 * (noise + finest(start.trial.data)) else start


def concluded(
    name: str, fit: Fit, matched: Fit | None, noise: float = np.inf, spreads: Numbers | None = None
) -> FitOutcome:
    """Settle the zero, and solve exactly what was fitted through a closed form. `noise` bounds the data's own."""
    systematic, fit, exact, refitted = _is_systematic(fit, noise), _settled(fit, noise), None, None
    found = fit.trial
    if (data := solved(found.data)) is not found.data:
        with suppress(*FAILURES):
            start = begin(found.family, data, found.values, fit.kept)
            exact = _with_its_zero(start, noise)
            refitted = _settled(converged(start), noise)
    matched = matched and _with_its_zero(matched, noise)
    return FitOutcome(name, fit, "", estimates(fit, spreads or {}), systematic, matched, exact, refitted)
