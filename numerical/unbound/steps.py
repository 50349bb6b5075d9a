"""Steps in a potential, such as a square well's, and grids that see where between two points each one lies."""

import numpy as np

from numerical.numerov.grid import Grid
from numerical.sampling import WALL, Scan
from numerical.types import Floats

#: A step is suspected where V changes this many times more than between the neighbouring points on either side.
SUDDEN = 8.0
#: More suspects than this are noise.
MOST = 50
#: Smaller steps than this in w turn no phase that matters. No grid resolves larger ones, and a wave enters
#: the very largest, such as that of an infinite core, by less than rounding.
SMALLEST, LARGEST, IMPENETRABLE = 1e-6, 1e8, 1e26


def find_steps(scan: Scan, w: Floats) -> Floats:
    """Rows of the radius of each step, found by bisection, and of its height in units of ħ²/2μ."""
    radii, highest = scan.radii, 1e-7 * WALL / scan.kinetic  # flat inside a wall, and free of rounding there
    change = np.abs(np.diff(np.minimum(w / radii.squares, highest)))
    size = change[1:-1] * radii.r[1:-2] ** 2
    sudden = (change[1:-1] > SUDDEN * np.maximum(change[:-2], change[2:])) & (size > SMALLEST)
    before = np.flatnonzero(sudden) + 1
    if not 0 < len(before) <= MOST:
        return np.empty((2, 0))
    r = radii.r[np.array([before, before + 1])]
    v, columns = scan.excess(r.ravel()).reshape(r.shape), np.arange(len(before))
    for _ in range(48):
        middle = r.mean(axis=0)
        value = scan.excess(middle)
        side = (np.abs(value - v[0]) > np.abs(value - v[1])).astype(np.int64)
        r[side, columns], v[side, columns] = middle, value
    height = (v[1] - v[0]) / scan.kinetic
    return np.asarray(np.array([r[1], height])[:, np.abs(height) > change[before] / 2])


def hard_core(steps: Floats) -> float:
    """The radius of an impenetrable core, or 0."""
    radius, height = steps
    walls = radius[height * radius**2 < -IMPENETRABLE]
    return float(walls[0]) if len(walls) else 0.0


def spread_steps(grid: Grid, steps: Floats) -> Grid:
    """The grid with each step shared between the points on either side.

    A second difference at a point is the second derivative averaged with a triangular weight. Averaging a step
    in the same way leaves an error in h², where sampling it leaves one in h.
    """
    inside = (steps[0] > grid.r[0]) & (steps[0] < grid.r[-1])
    radius, height = steps[:, inside & (np.abs(steps[1]) * steps[0] ** 2 < LARGEST)]
    if not len(radius):
        return grid
    after, change = np.searchsorted(grid.r, radius), np.zeros(len(grid.r))
    share = (radius - grid.r[after - 1]) / (grid.r[after] - grid.r[after - 1])
    np.add.at(change, after - 1, height * (1 - share) ** 2 / 2)
    np.add.at(change, after, -height * share**2 / 2)
    return grid.raised(change)
