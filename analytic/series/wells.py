"""The well of U(r) = V(r) + λ/r² for many λ at once, located from V's values alone.

λ is the strength of the centrifugal term, such as ħ²ℓ(ℓ + 1)/2μ, and is called `rotor` in the code. A rim is a
maximum of U on either side of a well.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analytic.arithmetic import Bools, Floats, Ints

#: 200 radii a decade resolve a well whose width is 3 % of its distance; the range covers fm, bohr and Rydberg states.
RADII = np.geomspace(1e-6, 1e6, 2401)
#: The ratio of neighbouring radii, less 1.
CELL = float(RADII[1] / RADII[0] - 1)
#: What stands for r = 0. A Coulomb core has 10⁻⁹ of its action inside it.
ORIGIN = 1e-18
#: A step in V below this part of its size is rounding.
_ROUNDING = 1e-13
#: The values of λ that are searched together.
_CHUNK = 1024


class Wells(NamedTuple):
    """The lowest well for each λ. All but λ is NaN where there is none."""

    rotor: Floats
    #: The radius of its bottom, to six digits; `ORIGIN` where U is lowest at r = 0.
    bottom: Floats
    #: The radii at which U stops rising on either side.
    inner: Floats
    outer: Floats
    #: The energy at which it spills over a rim, or at which another well starts to add levels of its own.
    ceiling: Floats

    def pick(self, which: Ints | Bools) -> "Wells":
        """The wells that `which` selects."""
        return Wells(*(each[which] for each in self))


class SampledPotential:
    """V on the grid `RADII`. `kinetic` is ħ²/2μ. Its methods expect NumPy's warnings to be off."""

    def __init__(self, potential: Callable[[Floats], Floats], kinetic: float) -> None:
        self.potential, self.kinetic = potential, kinetic
        with np.errstate(all="ignore"):
            values = np.asarray(potential(RADII), dtype=np.float64)
            self._values = np.clip(np.where(np.isnan(values), np.inf, values), -1e200, 1e200)  # no value: a wall
            steps = np.diff(self._values)
            steps[np.abs(steps) < _ROUNDING * np.abs(self._values[1:])] = 0
            # U rises from one radius to the next if λ is below this, which is r³V′/2.
            self._balance = steps / -np.diff(RADII**-2.0)
        # A V that rises from r = 0 looks flat there if a constant is added to it. That is no minimum.
        if steps[first := int(np.argmax(steps != 0))] > 0:
            self._balance[:first] = np.finfo(np.float64).tiny
        # A hole deeper than −ħ²/8μr² has no ground state. It is a flaw of the formula, and is not counted as a well.
        self._collapses = self._values[0] * RADII[0] ** 2 < -kinetic / 4

    def height(self, r: Floats, rotor: Floats) -> Floats:
        """The effective potential U = V + λ/r²."""
        return np.asarray(self.potential(r) + rotor / (r * r))

    def transparency(self, energy: Floats) -> Floats:
        """exp(−2∫κ dr) through V's inner wall, from r = 0 to the turning point, for a flat array of energies."""
        inside = slice(0, int(np.searchsorted(RADII, self.wells(np.zeros(1)).bottom[0])))
        kappa = np.sqrt(np.fmax(self._values[inside] - energy[:, None], 0) / self.kinetic)
        return np.asarray(np.exp(-2 * np.log1p(CELL) * (kappa * RADII[inside]).sum(axis=1)))

    def wells(self, rotor: Floats) -> Wells:
        """The lowest well for each λ in a flat array."""
        found = np.full((4, len(rotor)), np.nan)
        possible = np.flatnonzero(rotor < self._balance.max())
        for start in range(0, len(possible), _CHUNK):
            chunk = possible[start : start + _CHUNK]
            found[:, chunk] = self._lowest(rotor[chunk])
        return Wells(rotor, *found)

    def _lowest(self, rotor: Floats) -> Floats:
        rises = np.zeros((len(rotor), len(RADII) + 1), dtype=np.bool_)
        np.greater(self._balance, rotor[:, None], out=rises[:, 1:-1])
        # Along each row, bottoms and the rims beyond them alternate.
        rows, places = np.divmod(np.flatnonzero(rises[:, 1:] != rises[:, :-1]), len(RADII))
        rows, bottoms, outers = rows[::2], places[::2], places[1::2]
        inners = np.where(np.diff(rows, prepend=-1) == 0, np.roll(outers, 1), 0)
        depth, inner_rim, outer_rim = (self._values[k] + rotor[rows] / RADII[k] ** 2 for k in (bottoms, inners, outers))
        # A negative λ, as in two dimensions, makes a dip behind V's own wall. It holds no level, so it is no well.
        behind_wall = (rotor[rows] < 0) & (self._values[0] > self._values.min())
        depth[(bottoms == 0) & (self._collapses | behind_wall)] = np.inf
        order = np.lexsort((depth, rows))
        is_lowest = np.diff(rows[order], prepend=-1) != 0
        k, others = order[is_lowest], order[~is_lowest]
        central = bottoms[k] == 0
        ceiling = np.minimum(np.where(central, np.inf, inner_rim[k]), outer_rim[k])
        np.minimum.at(ceiling, rows[others], depth[others])
        radii = np.where(central, ORIGIN, [self._settle(RADII[bottoms[k]], rotor), RADII[inners[k]]])
        return np.where(np.isfinite(depth[k]), [*radii, RADII[outers[k]], ceiling], np.nan)

    def _settle(self, r: Floats, rotor: Floats) -> Floats:
        """The vertex of a parabola through three points, three times over."""
        for width in (CELL, CELL / 10, CELL / 100):
            left, centre, right = self.height(r * (1 + width * np.arange(-1.0, 2.0)[:, None]), rotor)
            move = width * (left - right) / (2 * (left - 2 * centre + right))
            r = r * (1 + np.where(np.abs(move) < CELL, move, 0))
        return r
