"""Where waves above the threshold are followed, and on which grids.

Throughout this package, energies `e` count from the threshold in units of ħ²/2μ, s = ln r,
w = r² (V − threshold) / (ħ²/2μ) and λ = (ℓ + ½)². The radial equation is then φ'' = (w + λ − e r²) φ.
"""

import math
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

import numpy as np

from numerical.bound.planning import plan_search
from numerical.cost import CostMeter
from numerical.diagnostics import Diagnostic, audience, current_audience
from numerical.errors import SolverError
from numerical.kernels import shape
from numerical.numerov.grid import DENSITIES, KNOT_PHASE, Grid, GridSequence
from numerical.numerov.step import G_MAX
from numerical.request import Request
from numerical.sampling import WALL, Detail, Scan, open_region
from numerical.types import Floats, Ints
from numerical.unbound.steps import find_steps, hard_core, spread_steps


def require_threshold(scan: Scan) -> None:
    """Refuse a potential that has no continuum, or endless levels below it."""
    if scan.is_endless(0):
        reason = "confines at every energy" if math.isinf(scan.threshold) else "attracts more slowly than 1/r² far out"
        raise SolverError(
            "the potential {reason}, and states above the threshold need one that levels off",
            "check {threshold}",
            "end the potential with {r_max}",
            "ask for bound levels only",
            reason=reason,
        )


def strength(scan: Scan, r: Floats) -> Floats:
    """(V − threshold) / (ħ²/2μ), for an array of any shape."""
    return (scan.excess(r.ravel()) / scan.kinetic).reshape(r.shape)


def profile(scan: Scan) -> Floats:
    """w on the scan's points, with a wall wherever V has no value."""
    return np.nan_to_num(scan.scaled(scan.threshold), nan=WALL, neginf=WALL)


def only_keywords(*keywords: str) -> AbstractContextManager[None]:
    """Within this block, a remedy names only the keywords of V's range and threshold, and these.

    The scan and the count of bound levels are those of `solve`, whose `max_energy` is no remedy above the threshold.
    """
    listener = current_audience()
    own = {listener.renamed.get(each, each) for each in ("threshold", "r_min", "r_max", *keywords)}
    return audience(offered=own if listener.offered is None else own.intersection(listener.offered))


def count_bound(request: Request) -> tuple[Ints, tuple[Diagnostic, ...]]:
    """The ℓ of each bound level, as `solve` counts them, and its doubts about that count."""
    if request.region is None:
        return np.empty(0, np.int64), request.doubts
    plan = plan_search(request, request.region, CostMeter())
    return plan.search.channels.ell[plan.search.row], (*request.doubts, *plan.doubts)


@dataclass(frozen=True)
class OpenGrids:
    """A sequence of grids that starts inside the wall, or exactly on a hard one, and is open at its far end."""

    sequence: GridSequence
    hard_wall: bool
    detail: Detail
    #: Rows of the radius and the height of each step in V.
    steps: Floats

    def grid(self, m: int) -> Grid:
        """The grid with `m` points a knot."""
        return spread_steps(self.sequence.grid(m), self.steps)

    def start(self, grid: Grid, first: Ints, lam: Floats, e: Floats) -> tuple[Ints, Floats]:
        """The point at or after `first` from which the regular solution is carried, and d there for w = 1."""
        a, b, c = grid.coefficients[:, first]
        d = -np.expm1(-np.sqrt(np.clip(a + lam * b - e * c, 0, G_MAX)))
        on_wall = (first == 0) & self.hard_wall
        return first + on_wall, np.where(on_wall, 1.0, d)


def open_grids(scan: Scan, highest: float, outer: float, wavenumber: Floats) -> OpenGrids:
    """Grids out to the radius `outer` for energies up to `highest`.

    Past the inner wall they resolve `wavenumber`, in radians for a unit of ln r at each of the scan's
    points, and the shape of the potential.
    """
    region = open_region(scan, scan.threshold + highest * scan.kinetic, outer)
    radii = scan.radii
    points = np.searchsorted(radii.s, region.s)
    steps = find_steps(scan, profile(scan))
    inner = max(scan.inner, hard_core(steps))
    hard_wall, points = bool(region.r[0] < inner), points[region.r > inner * (1 + 1e-6)]
    s, r, w, wavenumber = radii.s[points], radii.r[points], profile(scan)[points], wavenumber[points]
    raised = w - highest * r**2
    first = int(np.argmax(raised + 0.25 < 0))
    walled = shape.knot_spacing(s, raised, 0.25, first, len(s) - 1, KNOT_PHASE)
    spacing = np.minimum(
        shape.knot_spacing(s, w, 0.25, first, len(s) - 1, math.inf),
        np.where(
            np.arange(len(s)) < first, np.minimum(walled, KNOT_PHASE / wavenumber[first]), KNOT_PHASE / wavenumber
        ),
    )
    # The grids are told where each step is, and so cannot miss one.
    radius, height = steps[:, (steps[0] > r[0]) & (steps[0] <= r[-1])]
    stepless = replace(
        region, s=s, r=r, w=raised - r**2 * ((r[:, None] >= radius) @ height), first=first, last=len(s) - 1
    )
    detail = stepless.detail(-float((raised / r**2)[first:].min()), spacing, DENSITIES)
    detail = detail._replace(rough=detail.rough or bool(len(radius)))
    if hard_wall:
        s, w, spacing = np.append(math.log(inner), s), np.append(w[0], w), np.append(spacing[0], spacing)
    region = replace(region, top=scan.threshold, s=s, r=np.exp(s), w=w)
    sequence = GridSequence(region, CostMeter(), spacing.copy())
    if hard_wall:  # the map only passes near its first point, so slide it until it starts on the wall
        miss = math.log(sequence.grid(sequence.densities[0]).r[0] / inner)
        sequence = GridSequence(replace(region, s=s - miss), CostMeter(), spacing)
    return OpenGrids(sequence, hard_wall, detail, steps)
