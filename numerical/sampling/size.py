"""How large a potential is, beside a molecule. The solver has no preferred length."""

import math
from collections.abc import Iterator

import numpy as np

from numerical.sampling.radii import WALL, WIDTHS, Radii
from numerical.types import Floats

#: Where a well or the end of a range is put, in the radii's unit, and the least and most at which it is left alone.
BOND = (2.0, 0.2, 20.0)
#: The same for the Bohr radius of a power of r, which has no other length. It leaves room for 20,000 nodes.
BOHR_RADIUS = (1e-2, 1e-5, 10.0)
#: A well falls and rises over this much of ln r on either side, and over so many steps at least. Noise does not.
FLANK, FLANK_STEPS = 0.04, 4
#: A dip with a smaller r² ΔV/(ħ²/2μ) than this over its flanks holds no level, and so sets no length.
FAINT = 1e-4


def decades_off(values: Floats, radii: Radii, kinetic: float) -> int:
    """By how many powers of ten the radii must be moved to suit V, which has these `values` on them.

    They stay if they suit any of V's wells, and else go to the outermost. With no well they go to the end of V's range,
    and with no range to its Bohr radius.
    """
    steps = values[1:] - values[:-1]
    if moves := [decades(well / radii.unit, *BOND) for well in _wells(steps, radii, kinetic)]:
        return 0 if 0 in moves else moves[-1]
    # r³ |dV/dr| / (ħ²/2μ), which is twice the ℓ(ℓ+1) of a circular orbit. A hard wall says nothing of the range.
    known = np.flatnonzero(np.maximum(np.abs(values[:-1]), np.abs(values[1:])) < WALL)
    r, force = radii.r[known] / radii.unit, np.abs(steps[known]) * radii.squares[known] / WIDTHS[known] / kinetic
    if len(known) and force.max() > 2 * max(force[0], force[-1]):
        return decades(r[force.argmax()], *BOND)
    crossings = np.flatnonzero(np.diff(force > 1))
    if not len(crossings):
        return 0
    return decades(r[crossings[-1]], *(BOHR_RADIUS if force[-1] > 1 else BOND))


def _wells(steps: Floats, radii: Radii, kinetic: float) -> Iterator[float]:
    falling = steps < 0
    for bottom in ((falling[:-1] > falling[1:]).nonzero()[0] + 1).tolist():
        flank = max(int(FLANK / WIDTHS[bottom]), FLANK_STEPS)
        before, after = steps[max(bottom - flank, 0) : bottom].tolist(), steps[bottom : bottom + flank].tolist()
        depth = min(-sum(before), sum(after)) * radii.squares[bottom] / kinetic
        if depth > FAINT and max(before) < 0 < min(after):
            yield float(radii.r[bottom])


def decades(length: float, usual: float, least: float, most: float) -> int:
    """The powers of ten by which a length is off its `usual` value; none between the `least` and the `most`."""
    return 0 if least <= length <= most else round(math.log10(length / usual))
