"""A ladder's energy between its levels, which every shortcut for the sum over n needs."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from analytic import Approximation
from analytic.toolkit import DOUBLE
from numerical.types import Floats, Ints
from verification.spectra.lookup import LabelledLevels

#: Derivatives come from a polynomial through 12 points within a quarter of a step in n. Even for the Coulomb
#: ladder, whose pole is one step away, that leaves the third derivative good to about 1e-7.
_POINTS, _WIDTH = 12, 0.25


@dataclass(frozen=True, eq=False)
class ContinuousLadder:
    """E as a function of real n, for each ℓ."""

    ell: Ints
    #: The last n of each, and the energy at n = 0.
    last: Floats
    lowest: Floats
    #: E for an array of real n that has a row for each ℓ.
    energy: Callable[[Floats], Floats]

    def derivatives(self, n: Floats, side: int) -> Floats:
        """E′, E″ and E‴ at one n of each ladder, a row each, from points above n (`side` = 1) or below (−1)."""
        x = chebyshev.chebpts2(_POINTS)
        values = self.energy(n[:, None] + side * _WIDTH * (x + 1) / 2)
        series = chebyshev.chebfit(x, (values - values[:, :1]).T, _POINTS - 1)
        return np.array([chebyshev.chebval(-1, chebyshev.chebder(series, k, 2 / (side * _WIDTH))) for k in (1, 2, 3)])


def by_formula(levels: LabelledLevels, form: Approximation, reach: tuple[float, float]) -> ContinuousLadder | None:
    """The closed form at real n. None if it knows whole n only, or has no value as far as `reach` past each end."""
    ell, starts, last = _ladders(levels)

    def energy(n: Floats) -> Floats:
        with np.errstate(all="ignore"):
            values = form.level(n, form.shifted(ell[:, None].astype(np.float64)), DOUBLE)[0]
        return np.array(np.broadcast_to(values, n.shape), dtype=np.float64)

    if np.isnan(energy(np.stack([np.full(len(ell), reach[0]), last + reach[1]], axis=1))).any():
        return None
    near, far = energy(np.tile([0.001, 0.002], (len(ell), 1))).T
    return ContinuousLadder(ell, last, levels.energy[starts], energy) if (near < far).all() else None


def by_spline(levels: LabelledLevels, coarser: bool) -> ContinuousLadder:
    """A quintic spline in n through each ℓ's levels, continued past the ends; if `coarser`, a degree lower."""
    from scipy.interpolate import make_interp_spline

    ell, starts, last = _ladders(levels)
    splines = []
    for each in np.split(levels.energy, starts[1:]):
        degree = min(len(each) - 1, 5) - coarser
        splines.append(make_interp_spline(np.arange(len(each)), each, degree) if degree > 0 else np.poly1d(each[:1]))
    return ContinuousLadder(
        ell, last, levels.energy[starts], lambda n: np.array([f(row) for f, row in zip(splines, n, strict=True)])
    )


def _ladders(levels: LabelledLevels) -> tuple[Ints, Ints, Floats]:
    """Each ℓ, where its levels start, and its last n."""
    ell, starts, counts = np.unique(levels.ell, return_index=True, return_counts=True)
    return ell, starts.astype(np.int64), counts.astype(np.float64) - 1
