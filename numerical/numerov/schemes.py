"""The two ways in which the solver climbs its grids: with the plain step, and with the corrected one."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from numerical.numerov.extrapolation import LEVELS, Margins, weight_table
from numerical.numerov.grid import CORRECTED, DENSITIES, PLAIN
from numerical.numerov.richardson import MIN_GRIDS
from numerical.numerov.shooting import FOLLOW_MISS, FOLLOW_NOTHING, FOLLOW_ROOT
from numerical.types import Floats

#: With k knots and m points a knot, the corrected step leaves about this many depths over k² m¹² in a molecule's level.
CORRECTED_ERROR = 40.0
#: Each of its grids after the second is at least this much finer than the last, which leaves a sixth of the error.
REFINEMENT = 1.16
#: The second lies between these. On a coarser one the order may not hold yet, and on a finer one rounding takes over.
COARSEST_SECOND, FINEST_SECOND = 5, 13
#: It gets this many grids. A level that needs more is not converging at this order, and is left to the plain step.
CORRECTED_GRIDS = 6
#: Its estimate is this many times the error that the order gives the last grid. Extrapolation removes most of that.
SAFETY = 3.0


@dataclass(frozen=True, eq=False)
class Stage:
    """What is done on one grid."""

    #: Points a knot.
    m: int
    #: An early grid counts for so little in an extrapolation that its roots may be this many times rougher.
    slack: float
    #: What is extrapolated from ℓ to ℓ for a better start.
    follow: int
    #: What `richardson.extrapolate` takes.
    weights: Floats
    margins: Margins


@dataclass(frozen=True, eq=False)
class Scheme:
    """A step, and the grids on which it is used."""

    order: int
    stages: tuple[Stage, ...]
    #: No estimate is trusted on fewer grids.
    fewest: int
    #: How many grids most problems come to need.
    usual: int
    #: The runs of grids on which levels are counted, each with the order of its step. A count in doubt goes on.
    counting: tuple[tuple[int, tuple[int, ...]], ...]

    @cached_property
    def densities(self) -> tuple[int, ...]:
        """Points a knot on each grid."""
        return tuple(stage.m for stage in self.stages)


@cache
def plain_scheme(ms: tuple[int, ...]) -> Scheme:
    """Numerov's own step, whose error of the fourth order is removed by Richardson's extrapolation.

    The first grid's semiclassical guesses miss too unevenly for their misses to be followed, and from the fifth grid
    on a guess needs one sweep anyway.
    """
    starts = [(40.0, FOLLOW_ROOT), (8.0, FOLLOW_MISS), (2.0, FOLLOW_MISS), (1.0, FOLLOW_MISS)]
    starts += [(1.0, FOLLOW_NOTHING)] * len(ms)
    stages = [Stage(m, *starts[k], weight_table(ms[: k + 1], *ms[k + 1 : k + 2]), LEVELS) for k, m in enumerate(ms)]
    return Scheme(PLAIN, tuple(stages), MIN_GRIDS, usual=7, counting=((PLAIN, ms[1:]),))


def corrected_scheme(knots: int, share: float) -> Scheme:
    """The step of the twelfth order, on grids of which the second should leave this share of the depth as its error."""
    needed = (CORRECTED_ERROR / (share * knots**2)) ** (1 / CORRECTED)
    return _corrected_scheme(min(max(math.ceil(needed), COARSEST_SECOND), FINEST_SECOND))


@cache
def _corrected_scheme(second: int) -> Scheme:
    """The first grid is too coarse to extrapolate from. It starts the search, and guards the first estimate."""
    ms = [DENSITIES[0], second]
    while len(ms) < CORRECTED_GRIDS:
        ms.append(math.ceil(REFINEMENT * ms[-1]))
    falls = [1.0, *((coarse / fine) ** CORRECTED for coarse, fine in pairwise(ms))]
    # The first root may be as rough as its grid. Much more, and the search on the second would take two sweeps.
    stages = [
        Stage(ms[0], 200 / falls[1], FOLLOW_ROOT, weight_table((ms[0],)), LEVELS),
        Stage(second, 8.0, FOLLOW_NOTHING, weight_table((ms[0], second), most=1), LEVELS),
    ]
    for k in range(2, len(ms)):
        # On coarse grids the error falls up to twice as fast as the order says.
        margins = falls[k - 1] / 2, LEVELS[1] * falls[k - 2] / falls[k - 1], SAFETY / (1 / falls[k] - 1), 0.0, 0
        weights = weight_table(tuple(ms[: k + 1]), most=2, order=CORRECTED)
        stages.append(Stage(ms[k], 4.0, FOLLOW_NOTHING, weights, margins))
    # Most counts are clear enough for the plain step, at half the cost.
    counting = (PLAIN, tuple(ms[:2])), (CORRECTED, tuple(ms))
    return Scheme(CORRECTED, tuple(stages), fewest=3, usual=3, counting=counting)
