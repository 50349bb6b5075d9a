"""How close the solved levels of a series must lie for nothing in V to go unseen between them.

A level feels a local feature of V most when one of its turning points is there. So from one solved level to the next,
no turning point may move further than the wavefunction's last lobe is wide, unless V is smooth on that move's scale.
"""

import math

import numpy as np

from numerical.kernels import interpolation
from numerical.sampling import FINE_STEP, Scan
from numerical.types import Floats, Ints

#: V is smooth on a scale if its differences of this order, over steps of that length or less, are negligible.
ORDER = 12
#: The steps that are tried, in fine steps. The last is 13 % of r.
STRIDES = np.array([1, 2, 4, 8, 16, 32])
#: What those differences do not show has a period of four steps or more, so a move may be two steps long.
STEPS_A_MOVE = 2
#: A move of this many Airy lengths is always allowed. For a ground state that is 1.7 standard deviations.
LOBES = 1.5
#: Structure below this part of the tolerance is not looked for, and counts as error.
UNSEEN_SHARE = 1 / 32

#: The difference that a spike of height 1 makes 1.
_STENCIL = np.array([(-1) ** k * math.comb(ORDER, k) for k in range(ORDER + 1)]) / math.comb(ORDER, ORDER // 2)
_MARGIN = ORDER // 2 * int(STRIDES[-1])


class Coverage:
    """V on even steps of ln r between two radii. Energies count from `top`, in units of ħ²/2μ."""

    def __init__(self, scan: Scan, top: float, low: float, high: float, negligible: float) -> None:
        self._start, count = math.log(low), math.ceil(math.log(high / low) / FINE_STEP) + 2
        #: The radii, which go some way past both ends.
        self.r = low * np.exp(FINE_STEP * np.arange(-_MARGIN, count + _MARGIN))
        v, squares = scan.above(top, self.r) / scan.kinetic, self.r[_MARGIN:-_MARGIN] ** 2
        self._table = np.array([v[_MARGIN:-_MARGIN] * squares, squares, np.full(count, np.inf)])
        self.watch(v, negligible)

    def watch(self, values: Floats, negligible: float | Floats) -> None:
        """Shorten the moves wherever a function, which has these values on `r`, has structure above `negligible`."""
        limits = np.full(len(self.r), negligible)[_MARGIN:-_MARGIN]
        interpolation.shorten_moves(values, limits, _STENCIL, STRIDES, STEPS_A_MOVE * FINE_STEP, self._table[2])

    def pieces(self, lam: Floats, e: Floats, well: Floats, peak: Floats | None = None) -> Ints:
        """Into how many parts the way from each level to the next must be cut.

        `well` is the radius of each level's well, and `peak` that of the barrier which holds it in, if one does.
        """
        inside, moves = self._index(well), np.ones(len(lam) - 1)
        first, last = np.zeros(len(lam), np.int64), np.full(len(lam), self._table.shape[1] - 1)
        barrier = last if peak is None else self._index(peak)
        ways = [(inside, first), (inside, barrier)] + ([] if peak is None else [(last, barrier)])
        for allowed, forbidden in ways:
            interpolation.count_moves(self._table, FINE_STEP, LOBES, lam, e, allowed, forbidden, moves)
        return np.ceil(moves).astype(np.int64)

    def _index(self, r: Floats) -> Ints:
        index = ((np.log(r) - self._start) / FINE_STEP + 0.5).astype(np.int64)
        return np.asarray(np.minimum(np.maximum(index, 0), self._table.shape[1] - 1))
