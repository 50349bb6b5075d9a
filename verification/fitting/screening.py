"""Find the levels that are misassigned or mistyped, by a forward search on the linearised fit."""

from dataclasses import replace

import numpy as np

from numerical.types import Bools, Floats
from verification.errors import InputError
from verification.fitting.data import MeasuredLevels
from verification.fitting.regression import Fit, deviations, refine, reweighed, trial, unknowns, whitening

#: A level is left out if the others predict it this many standard deviations off, which noise never does.
_FAR_OFF = 8.0
#: It must also miss by so many times the most that so many neighbours do. A stiff potential's misses grow smoothly.
_ISOLATED, _NEIGHBOURS = 4.0, 8
#: With few levels their scatter is itself uncertain. The limit then rises, to keep false alarms this rare in a table.
_FALSE_ALARMS = 0.01
#: Nor is a miss below this part of the table's span a sign of anything but the potential's own shortcomings.
_NEGLIGIBLE = 1e-5
#: The best half is chosen so many times, each time by a fit to the last.
_CONCENTRATIONS = 4
#: The fit is repeated until the same levels are left out twice, but not more often than this.
_ROUNDS = 4


def sound_levels(fit: Fit) -> Bools:
    """Start from the half that fit best, and take in every level that those predict, until no more come."""
    from scipy.special import stdtrit

    data, count = fit.trial.data, unknowns(fit.trial.family, fit.trial.data)
    assert isinstance(data, MeasuredLevels)
    size = max((len(fit.kept) + count + 1) // 2, count + 2)
    miss, sound = np.where(fit.kept, fit.residual, np.inf), np.ones(len(fit.kept), bool)
    for _ in range(_CONCENTRATIONS):
        # A level that the well lacks is near its limit only by chance.
        sound = np.argsort(np.lexsort((np.abs(miss), fit.trial.prediction.unbound))) < size
        miss = _predicted_from(fit, sound)[0]
    while not sound.all():
        miss, sigma, deviation = _predicted_from(fit, sound)
        limit = max(_FAR_OFF, stdtrit(sound.sum() - count, 1 - _FALSE_ALARMS / 2 / len(sound)))
        allowed = np.fmax(limit * deviation[~sound], _ISOLATED * _nearby(data, miss / sigma, sound) * sigma[~sound])
        near = np.abs(miss[~sound]) < allowed + _NEGLIGIBLE * np.ptp(data.value[sound])
        if not near.any():
            break
        sound[~sound] = near
    return sound


def _predicted_from(fit: Fit, sound: Bools) -> tuple[Floats, Floats, Floats]:
    """Each level's miss if only the sound ones are fitted, its own standard deviation, and that of the miss."""
    slopes, miss = fit.with_zero(fit.trial.slopes), fit.residual
    for _ in range(2):  # the first weights come from misses that the unsound levels have inflated
        part = Fit(fit.trial, sound, deviations(fit.trial.data, miss, sound, int(sound.sum()) - slopes.shape[1]))
        design, misses = part.linear()
        root = whitening(design)
        miss = part.residual - slopes @ root @ (misses @ (design @ root))
    return miss, part.sigma, np.hypot(part.sigma, np.linalg.norm(slopes @ root, axis=1))


def _nearby(levels: MeasuredLevels, miss: Floats, sound: Bools) -> Floats:
    """For each level that is not sound, the largest miss among the nearest that are."""
    from scipy.spatial import KDTree

    n, ell = (np.unique(each, return_inverse=True)[1] for each in (levels.n, levels.ell))
    places = np.column_stack([n, ell / 2])  # a step in ℓ changes a level less than one in n
    nearest = KDTree(places[sound]).query(places[~sound], range(1, min(_NEIGHBOURS, sound.sum()) + 1))[1]
    return np.asarray(np.abs(miss[sound])[nearest].max(axis=1))


def screened(fit: Fit, steps: int = 40) -> Fit:
    """The fit to the sound levels alone. A curve's flawed points were left out when it was read."""
    for _ in range(_ROUNDS if isinstance(fit.trial.data, MeasuredLevels) else 0):
        sound = sound_levels(fit)
        if (sound == fit.kept).all():
            break
        fit = refine(replace(fit, kept=sound), steps=steps)
    return fit


def without_outliers(start: Fit, steps: int = 40) -> Fit:
    """From a start that outliers have not yet spoiled, the fit that leaves them out."""
    if not isinstance(start.trial.data, MeasuredLevels):
        return refine(start, steps=steps)
    robust = refine(start, robust=True, steps=steps)
    sound = sound_levels(robust)
    equal = np.full(len(sound), np.median(robust.sigma))
    return screened(refine(Fit(robust.trial, sound, equal), steps=steps), steps)


def with_data(fit: Fit, data: MeasuredLevels, kept: Bools) -> Fit:
    """The same potential for other levels, or for another way to predict them."""
    return reweighed(Fit(trial(fit.trial.family, data, fit.trial.values), kept, np.ones(len(kept))))


def has_resonances(fit: Fit) -> bool:
    """Does a level that a barrier could hold lie clearly above the fitted limit, with no resonance sought for it?"""
    levels = fit.trial.data
    if not isinstance(levels, MeasuredLevels) or levels.quasibound:
        return False
    return bool(np.any(fit.trial.prediction.unbound & (levels.ell > 0) & (fit.residual > 3 * fit.sigma)))


def without_worst(fit: Fit) -> Fit:
    """Without the levels that the well lacks, and the fifth of the others that fit worst."""
    kept = fit.kept & ~fit.trial.prediction.unbound
    if not kept.any():
        raise InputError("the well binds none of the levels")
    return replace(fit, kept=kept & (np.abs(fit.residual) <= np.quantile(np.abs(fit.residual[kept]), 0.8)))
