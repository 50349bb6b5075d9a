"""Poles of a function at finite r, which part the line into intervals that no solution connects."""

import math

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.types import Floats, RadialFunction

#: Each look at a peak is eight times closer, so the last has the resolution of a double.
_POINTS, _LOOKS = 17, 18
#: A peak is a pole if it grows `_GROWTH` times between these two looks. 1/√x would grow 22 times.
#: It must also tower over the first samples beside it, which rounding noise does not.
_EARLY, _LATE, _GROWTH = 4, 7, 10.0
#: The peaks that are looked at. A periodic function has hundreds, and noise has more.
_MOST_PEAKS = 64


def find_poles(function: RadialFunction, r: Floats) -> Floats:
    """The first poles between the rising radii `r`, which must be close enough to show each as a peak of |function|."""

    def size(points: Floats) -> Floats:
        with np.errstate(all="ignore"):
            values: Floats = np.abs(function(points.ravel())).reshape(points.shape)
        return np.where(np.isnan(values), 0.0, values)

    values = size(r)
    is_peak = (values[1:-1] > (1 + 1e-9) * values[:-2]) & (values[1:-1] >= values[2:])
    peaks = np.flatnonzero(is_peak & np.isfinite(values[2:]) & (values[2:] > 0))[:_MOST_PEAKS]
    low, high, early = r[peaks], r[peaks + 2], _GROWTH * np.maximum(values[peaks], values[peaks + 2])
    for look in range(_LOOKS):
        if not len(low):
            break
        points, rows = np.linspace(low, high, _POINTS, axis=1), np.arange(len(low))
        top = (values := size(points))[:, 1:-1].argmax(axis=1) + 1
        low, high = points[rows, top - 1], points[rows, top + 1]
        if look == _EARLY:  # beside the top, which may be on the pole by chance
            early = np.maximum(early, np.minimum(values[rows, top - 1], values[rows, top + 1]))
        if look == _LATE:
            grows = values[rows, top] > _GROWTH * early
            low, high = low[grows], high[grows]
    return (low + high) / 2


def at_pole(what: str, pole: float, start: float = 0.0, end: float = math.inf) -> Diagnostic:
    """Say that an interval has a pole inside it, and offer each side."""
    return Diagnostic(
        "{what} has a pole at r = {pole:.7g}",
        "solve up to it with {interval:{start:.15g}:{pole:.15g}}",
        "beyond it with {interval:{pole:.15g}:{end:.15g}}",
        what=what,
        pole=pole,
        start=start,
        end=end,
    )
