"""How large a potential is, beside a molecule. The solver has no preferred length."""

import math

import numpy as np

from numerical.sampling.radii import WALL, WIDTHS, Radii
from numerical.types import Floats

#: Where a well or the end of a range is put, in the radii's unit, and the least and most at which it is left alone.
BOND = (2.0, 0.2, 20.0)
#: The same for the Bohr radius of a power of r, which has no other length. It leaves room for 20,000 nodes.
BOHR_RADIUS = (1e-2, 1e-5, 10.0)
#: A well falls and rises for this many steps on either side. Rounding noise, which grows inwards, does not.
FLANK = 4
#: A dip with a smaller r² ΔV/(ħ²/2μ) than this over those steps holds no level, and so sets no length.
FAINT = 1e-4


def decades_off(values: Floats, radii: Radii, kinetic: float) -> int:
    """By how many powers of ten the radii must be moved to suit V, which has these `values` on them.

    V's length is that of its outermost well; failing that, its range; and failing that, its Bohr radius.
    """
    steps = values[1:] - values[:-1]
    if length := _outermost_well(steps, radii, kinetic):
        return _decades(length / radii.unit, *BOND)
    # r³ |dV/dr| / (ħ²/2μ), which is twice the ℓ(ℓ+1) of a circular orbit. A hard wall says nothing of the range.
    known = np.flatnonzero(np.maximum(np.abs(values[:-1]), np.abs(values[1:])) < WALL)
    r, force = radii.r[known] / radii.unit, np.abs(steps[known]) * radii.squares[known] / WIDTHS[known] / kinetic
    if len(known) and force.max() > 2 * max(force[0], force[-1]):
        return _decades(r[force.argmax()], *BOND)
    crossings = np.flatnonzero(np.diff(force > 1))
    if not len(crossings):
        return 0
    return _decades(r[crossings[-1]], *(BOHR_RADIUS if force[-1] > 1 else BOND))


def _outermost_well(steps: Floats, radii: Radii, kinetic: float) -> float | None:
    falling = steps < 0
    for bottom in ((falling[:-1] > falling[1:]).nonzero()[0] + 1)[::-1].tolist():
        before, after = steps[max(bottom - FLANK, 0) : bottom].tolist(), steps[bottom : bottom + FLANK].tolist()
        if all(each < 0 for each in before) and all(each > 0 for each in after):
            depth = min(-sum(before), sum(after)) * (0.1 / WIDTHS[bottom]) ** 2  # as if on the coarse steps
            if depth * radii.squares[bottom] > FAINT * kinetic:
                return float(radii.r[bottom])
    return None


def _decades(length: float, usual: float, least: float, most: float) -> int:
    return 0 if least <= length <= most else round(math.log10(length / usual))
