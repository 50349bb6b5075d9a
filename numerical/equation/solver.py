"""`solve_equation`: the levels of u″ + Q(r, E) u = 0 in a window of energies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from numerical.bound.pairs import with_neighbours
from numerical.bound.solver import warn
from numerical.constants import DEFAULT_TOLERANCE_CM1, EV_PER_CM1
from numerical.diagnostics import Diagnostic, spelled
from numerical.equation.counting import count_levels
from numerical.equation.line import Coefficient, line_of
from numerical.equation.phases import grids_for
from numerical.equation.refinement import refine
from numerical.equation.window import MOST_NODES, look_at_window
from numerical.errors import SolverError
from numerical.request import selection
from numerical.types import Floats, Ints, Selection

#: The same as that of `solve`, where the energies are in eV.
DEFAULT_TOLERANCE = DEFAULT_TOLERANCE_CM1 * EV_PER_CM1


@dataclass(frozen=True, eq=False)
class EquationLevels:
    """The levels of an equation as flat arrays, ordered by n and then by energy. One n may stand more than once."""

    #: The number of nodes.
    n: Ints
    energy: Floats
    #: An estimate, not a proof, of each energy's absolute error.
    error: Floats
    #: 1 where the count of nodes rises with E, as it does for a particle, and −1 where it falls.
    direction: Ints
    #: True if every error is within the tolerance and the count is certain.
    converged: bool
    #: In words: what fell short, and which energies lie in the continuum.
    notes: tuple[str, ...]
    #: The largest semiclassical phase in the window, over π. It is negative if no energy has an allowed region.
    half_waves: float

    def __len__(self) -> int:
        return len(self.n)


def solve_equation(
    Q: Coefficient,
    energies: Sequence[float],
    *,
    n: Selection = None,
    interval: Sequence[float] = (0.0, math.inf),
    tolerance: float = DEFAULT_TOLERANCE,
) -> EquationLevels:
    """Find every E in a window at which u″ + Q(r, E) u = 0 has a solution that vanishes at both ends.

    Args:
        Q: A function of r and E, in any units, with the centrifugal term in it. It is quickest if it takes arrays.
        energies: The lowest and the highest energy at which to look.
        n: Only the levels with these numbers of nodes. An endless series needs it.
        interval: The two ends, at each of which stands a wall or a pole. The second may be infinite.
        tolerance: The error allowed in each energy.

    Raises:
        SolverError: The equation is ill posed, has a pole inside the interval, or has too many levels.

    Warns:
        AccuracyWarning: The tolerance was not met, or the count of levels is not certain.
    """
    if not callable(Q):
        raise SolverError(f"Q must be a function of r and E, not {type(Q).__name__}")
    if not (math.isfinite(tolerance) and tolerance > 0):
        raise SolverError("{tolerance} is {given}", "give a positive number", given=tolerance)
    (low, high), chosen = _ends(energies, "energies", False), selection(n, "n")
    line = line_of(Q, *_ends(interval, "interval", True), low, high)
    window = look_at_window(line, low, high, None if chosen is None else int(chosen[-1]))
    wanted = np.arange(2 * MOST_NODES) if (paired := with_neighbours(chosen)) is None else paired
    doubts, columns = [*window.doubts], [np.empty((5, 0))]
    for stretch in window.stretches:
        if (grids := grids_for(line, stretch)) is not None:
            found = count_levels(grids, stretch, wanted)
            doubts += found.doubts
            if len(found.n):
                columns.append(np.array([found.n, np.sign(found.slope), *refine(grids, found, tolerance)]))
    table = np.hstack(columns)
    reach = np.nan_to_num(table[3], posinf=0.0)
    table = table[:, (low - reach <= table[2]) & (table[2] <= high + reach)]
    table = table if chosen is None else table[:, np.isin(table[0], chosen)]
    for nodes, _, energy, _, _ in table.T[np.isinf(table[3])][:1]:
        cause = "the grids disagree on whether there is a level with n = {nodes:.0f} near E = {E:z.9g}; it is left out"
        doubts.append(Diagnostic(cause, nodes=nodes, E=energy))
    table = table[:, np.isfinite(table[3])]
    nodes, direction, energy, error, floor = table[:, np.lexsort((table[2], table[0]))]
    warned = warn(*doubts, *_shortfall(error, floor, tolerance))
    notes = (*warned, *map(str, window.notes))
    labels = nodes.astype(np.int64), direction.astype(np.int64)
    return EquationLevels(labels[0], energy, error, labels[1], not warned, notes, window.most_waves)


def _ends(given: Sequence[float], name: str, may_be_endless: bool) -> tuple[float, float]:
    try:
        low, high = map(float, given)
    except (TypeError, ValueError):
        raise SolverError(f"{spelled(name)} must be two numbers, such as (0, 1)") from None
    if not (-math.inf < low < high and (may_be_endless or high < math.inf)):
        finite = "the first must be finite" if may_be_endless else "both must be finite"
        raise SolverError(f"{spelled(name)} is from {low:g} to {high:g}; give the lower first, and {finite}")
    return low, high


def _shortfall(error: Floats, floor: Floats, tolerance: float) -> tuple[Diagnostic, ...]:
    if not (missed := int(np.count_nonzero(error > tolerance))):
        return ()
    is_rounding = floor[error.argmax()] > error.max() / 30
    doubt = Diagnostic(
        "the tolerance of {asked:.3g} was not met for {missed:,} of {count:,} levels "
        "(largest error {largest:.2g}): {why}",
        "loosen {tolerance}",
        asked=tolerance,
        missed=missed,
        count=len(error),
        largest=error.max(),
        why="the rounding of Q, or its form at an end, allows no better"
        if is_rounding
        else "Q may have a step, a kink or noise, or two levels nearly coincide",
    )
    return (doubt,)
