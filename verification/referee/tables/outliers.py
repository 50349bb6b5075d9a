"""A printed level that breaks the smooth run of its neighbours."""

import numpy as np

from numerical.types import Floats, Ints

#: The neighbours that a value is predicted from.
NEIGHBOURS = 6
#: An outlier misses the prediction by this many times the scatter of its neighbours.
FACTOR = 30.0


def find_outliers(n: Ints, ell: Ints, value: Floats, step: Floats) -> Floats:
    """For each outlier, the value that its neighbours in n or in ℓ suggest; NaN for the other levels.

    No model enters. `step` is a unit in the last printed place.
    """
    suggested = np.full(len(n), np.nan)
    for fixed, position in ((n, ell * (ell + 1.0)), (ell, n.astype(np.float64))):
        for each in np.unique(fixed):
            series = np.flatnonzero(fixed == each)
            series = series[np.argsort(position[series])]
            if len(np.unique(position[series])) == len(series) >= NEIGHBOURS:
                found = _in_series(position[series], value[series], step[series])
                suggested[series] = np.where(np.isnan(found), suggested[series], found)
    return suggested


def _in_series(x: Floats, y: Floats, step: Floats) -> Floats:
    count = min(NEIGHBOURS, len(x) - 1)
    first = np.clip(np.arange(len(x)) - count // 2, 0, len(x) - count - 1)
    others = first[:, None] + np.arange(count)
    others += others >= np.arange(len(x))[:, None]
    offset = x[others] - x[:, None]
    basis = (offset / np.abs(offset).max(axis=1, keepdims=True))[..., None] ** np.arange(count - 2)
    inverse = np.linalg.pinv(basis)
    fit = inverse @ y[others][..., None]
    predicted = fit[:, 0, 0]
    scatter = np.abs((basis @ fit)[..., 0] - y[others]).max(axis=1) + 0.1 * step[others].max(axis=1)
    # The ends are extrapolated, which magnifies the scatter.
    reach = np.abs(inverse[:, 0]).sum(axis=1)
    floor = 1e-3 * np.abs(np.gradient(predicted))
    return np.where(np.abs(y - predicted) > np.maximum(FACTOR * scatter * reach**2, floor) + step, predicted, np.nan)
