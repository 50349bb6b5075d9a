"""A second look at whole bands that the screening left out, or let in.

The screening judges by one fit. Beyond a gap that fit is too stiff to predict sound levels, and among few bands it is
supple enough to take in a shifted one and blame its neighbour. So rival verdicts are fitted, and compared.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from numerical.types import Bools, Ints
from verification.fitting.data import MeasuredLevels
from verification.fitting.regression import FAILURES, Fit, finest, refine, root_mean_square

#: What it costs in χ² to leave out a band or a lone level: the square of the 8 standard deviations of the screening.
_ACCUSATION = 64.0
#: Fewer levels than this that are left out are lone slips, unless they make a whole band.
_GROUP = 3
#: A preset convicts a band if it follows the others so many times better without it, and then to within so many times
#: the noise. That takes so many bands, since its three or four parameters can meet fewer by chance.
_BETTER, _NOISY, _BANDS = 10.0, 3.0, 5


def after_appeal(fit: Fit, fitted_to: Callable[[Bools], Fit]) -> Fit:
    """Of a fit and its rivals, the one that needs the fewest parameters and accusations for its misses."""
    levels, best = fit.trial.data, fit
    if not isinstance(levels, MeasuredLevels):
        return fit
    for kept in _rival_verdicts(levels.n, fit.kept):
        with suppress(*FAILURES):
            best = min(best, fitted_to(kept), key=lambda each: _cost(each, levels.n))
    return best


def _bands_left_out(n: Ints, kept: Bools) -> Bools:
    return ~np.isin(n, n[kept])


def _rival_verdicts(n: Ints, kept: Bools) -> Iterator[Bools]:
    """Every level; the bands taken back; and in place of a few neighbouring bands, any one of them or beside them."""
    banished, bands = _bands_left_out(n, kept), np.unique(n)
    if (~kept & ~banished).sum() >= _GROUP:
        yield np.ones(len(n), bool)
    if banished.any():
        yield kept | banished
        places = np.searchsorted(bands, n[banished])
        for band in bands[max(places.min() - 2, 0) : places.max() + 3] if np.ptp(places) < 2 else ():
            if ((rival := (kept | banished) & (n != band)) != kept).any():
                yield rival


def _cost(fit: Fit, n: Ints) -> float:
    """Schwarz's criterion, with a price for what is left out. A parameter costs double, as it was chosen among many."""
    banished, count = _bands_left_out(n, fit.kept), len(n)
    accusations = len(np.unique(n[banished])) + (~fit.kept & ~banished).sum()
    scatter = fit.rms * math.sqrt(fit.kept.sum() / max(fit.freedom, 1)) + finest(fit.trial.data)
    return float(
        2 * count * math.log(scatter) + 2 * len(fit.trial.family.free) * math.log(count) + _ACCUSATION * accusations
    )


def verdict_of_preset(fit: Fit, noise: float) -> Bools | None:
    """The sound levels, if a preset follows all bands but one to the `noise`, and that one is not the one left out.

    A band that a gap parts from the others is not judged, since any preset may fail there.
    """
    levels = fit.trial.data
    if not isinstance(levels, MeasuredLevels) or len(bands := np.unique(levels.n)) < _BANDS:
        return None
    steps = np.diff(bands)
    nearest = np.minimum(np.r_[steps, np.inf], np.r_[np.inf, steps])
    candidates = fit.kept | _bands_left_out(levels.n, fit.kept)
    slopes = fit.with_zero(fit.trial.slopes)

    def miss_without(band: int) -> float:
        rows = candidates & (levels.n != band)
        design = slopes[rows] / np.fmax(np.linalg.norm(slopes, axis=0), 1e-100)
        return root_mean_square(fit.residual[rows] - design @ np.linalg.lstsq(design, fit.residual[rows])[0])

    band = min(bands[nearest <= np.median(steps)].tolist(), key=miss_without)
    if miss_without(band) < fit.rms / _BETTER:
        with suppress(*FAILURES):
            other = refine(replace(fit, kept=candidates & (levels.n != band), grounded=False))
            if other.rms < _NOISY * (noise + finest(levels)) and other.freedom >= _BANDS:
                return other.kept
    return None
