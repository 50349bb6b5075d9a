"""What comes before the search: the grids, the step that suits V, and the count of levels with any doubt of it."""

import math
from dataclasses import dataclass

import numpy as np

from numerical.bound.counting import count_levels, count_range, find_channels, find_minima, label
from numerical.bound.pairs import with_neighbours
from numerical.bound.refinement import LevelSearch
from numerical.constants import EPSILON
from numerical.cost import CostMeter
from numerical.diagnostics import Diagnostic, Quantity
from numerical.numerov.grid import GridSequence
from numerical.numerov.schemes import Scheme, corrected_scheme, plain_scheme
from numerical.request import Request
from numerical.sampling import Detail, Region
from numerical.types import Ints


@dataclass(frozen=True)
class Plan:
    """The levels to find, and how."""

    search: LevelSearch
    grids: GridSequence
    #: A level that one scheme does not settle goes on to the next. The last has the plain step.
    schemes: tuple[Scheme, ...]
    detail: Detail
    doubts: tuple[Diagnostic, ...]


def held(tolerance: float, depth: float) -> float:
    """The tolerance that is worked to. Estimates mean little until the levels are well apart."""
    return min(tolerance, 1e-6 * depth)


def plan_search(request: Request, region: Region, meter: CostMeter, tolerance: float | None = None) -> Plan:
    """Count and label the levels asked for.

    With a `tolerance`, in units of ħ²/2μ, the corrected step comes first if V is smooth and has one well at each ℓ.
    """
    meter.switch("counting")
    minima = find_minima(region, request.candidates())
    depth = -float(minima.found[:, 2].min(initial=0.0))
    meter.switch("grids")
    grids = GridSequence(region, meter)
    meter.switch("survey")
    # A quarter leaves the rest to the grids' own error, and is about what the nodes of an interpolation can bear.
    detail = grids.detail(depth, math.inf if tolerance is None else held(tolerance, depth) / 4)
    schemes = [plain_scheme(grids.densities)]
    meter.switch("counting")
    if tolerance is not None and depth and minima.are_single and not detail.rough:
        schemes.insert(0, corrected_scheme(grids.intervals, held(tolerance, depth) / depth))
    grids.prepare(schemes[0].densities[: schemes[0].usual])
    channels = find_channels(minima, grids.grid(grids.densities[0]))
    counts, unsettled, phase = count_levels(grids, channels, schemes, detail, meter)
    noise = 8 * EPSILON * (abs(request.top) / request.scan.kinetic + depth)
    wanted = with_neighbours(request.n) if channels.multiple else request.n
    search = LevelSearch(channels, *label(counts, wanted), noise)
    # A doubt about a higher n than was asked for does not matter.
    highest = math.inf if request.n is None else request.n[-1]
    doubts: tuple[Diagnostic, ...] = ()
    if len(unsettled):
        reason = Diagnostic(
            "a level lies too near {top:z.12g} to tell on which side; the count may be off by one",
            top=Quantity(request.top, "energy"),
        )
        doubts += _at_ell(channels.ell[unsettled[counts[unsettled] - 1 <= highest]], reason)
    for uncertainty in region.uncertainties():
        grid = grids.grid(schemes[0].stages[schemes[0].fewest - 1].m)
        fewest, most = count_range(region, grid, channels, phase, uncertainty, meter)
        doubtful = channels.owner[(fewest < most) & (fewest <= highest)]
        doubts += count_doubt(channels.ell[doubtful], uncertainty.cause)
    return Plan(search, grids, tuple(schemes), detail, doubts)


def count_doubt(ell: Ints, cause: Diagnostic) -> tuple[Diagnostic, ...]:
    """The doubt that an uncertainty of V casts on the number of levels at these ℓ, if there are any."""
    return _at_ell(ell, Diagnostic("the count of levels may be wrong: {cause}", cause=cause)) if len(ell) else ()


def _at_ell(ell: Ints, reason: Diagnostic) -> tuple[Diagnostic, ...]:
    ell = np.unique(ell)
    listed = ", ".join(map(str, ell[:5])) + (", ..." if len(ell) > 5 else "")
    return (Diagnostic("at ℓ = {listed} {reason}", listed=listed, reason=reason),) if len(ell) else ()
