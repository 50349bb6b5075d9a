"""Absolute scattering phase shifts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from numerical.bound.solver import warn
from numerical.constants import EPSILON
from numerical.diagnostics import Diagnostic, Quantity
from numerical.errors import SolverError
from numerical.numerov import phase_kernels
from numerical.numerov.extrapolation import limit
from numerical.numerov.grid import Grid
from numerical.numerov.richardson import MIN_GRIDS
from numerical.numerov.step import G_MAX, amplitude
from numerical.sampling import Scan, Uncertainty, also, scan_potential
from numerical.types import Estimate, Floats, Ints, RadialFunction
from numerical.unbound.domain import (
    OpenGrids,
    only_keywords,
    open_grids,
    profile,
    require_threshold,
    strength,
)
from numerical.unbound.tails import CLEARANCE, RADIANS, FarField
from numerical.workers import Workers

#: In radians: what the tail may leave out, what the grids aim for, and the error at which a result is in doubt.
TAIL_PHASE, GRID_PHASE, DOUBTFUL_PHASE = 1e-9, 1e-8, 1e-4
#: The most radians that one solution may have to cover, and the most points of a grid past the first four.
MAX_PHASE, MAX_POINTS = 1e6, 3e6
#: The free waves come from a recurrence with a step for each ℓ.
MAX_ELL = 10_000_000
#: A wave with fewer radians than this within V's reach is cheap to follow, so all lower energies share its grids.
CHEAP = 100.0
#: Points a knot on successive grids.
DENSITIES = (8, 11, 16, 23, 32, 45, 64, 91, 128, 181, 256, 362, 512)
#: Waves in one task: enough to fill the vector registers many times, and few enough to stay in the cache.
BLOCK = 128


@dataclass(frozen=True)
class ScatteringGrids:
    """Grids that serve a band of energies and of ℓ, and how the potential beyond them is treated."""

    grids: OpenGrids
    #: True if the tail is added semiclassically, and False if it is too weak to matter.
    tailed: bool
    #: A bound on the error of that, in radians.
    error: float


class Scatterer:
    """Phase shifts of one potential. Energies count from the threshold, in units of ħ²/2μ."""

    def __init__(self, scan: Scan, workers: Workers, tail_phase: float = TAIL_PHASE, least_range: float = 0.0) -> None:
        require_threshold(scan)
        self.scan, self.tail, self._workers = scan, FarField(scan), workers
        self._tail_phase, self._least_range = tail_phase, max(least_range, 4 * scan.inner, 1e-6 * scan.radii.unit)
        self._r = scan.radii.r
        self._passages: dict[tuple[int, int], ScatteringGrids] = {}
        self._ends: dict[int, tuple[int, int]] = {}
        # One band serves all energies so low that a wave has few radians within the potential's reach.
        reach = max(float(self._r[self._end(self.tail.neglected(1 / self._r[-1]))]), self._least_range)
        self._lowest = math.floor(math.log2(CHEAP / reach))

    def _end(self, errors: Floats) -> int:
        """The first of the scan's points from which an error is small enough, or else the last."""
        return min(int(np.count_nonzero(errors > self._tail_phase)) + 1, len(self._r) - 1)

    def passages(self, ell: Ints, e: Floats) -> Iterator[tuple[ScatteringGrids, Ints]]:
        """Sort pairs of ℓ and energy into bands, each a factor of two wide in k, and give the grids of each."""
        bands = np.maximum(np.ceil(np.log2(e) / 2), self._lowest).astype(np.int64)
        for band in map(int, np.unique(bands)):
            chosen, k = np.flatnonzero(bands == band), 1 / self._r[-1] if band == self._lowest else 2.0 ** (band - 1)
            if band not in self._ends:
                self._ends[band] = self._end(self.tail.approximated(k)), self._end(self.tail.neglected(k))
            near, far = self._ends[band]
            # High ℓ turn further out, and so must be followed further before the tail takes over.
            clear = np.log2((CLEARANCE * ell[chosen] + RADIANS) / (k * self._r[near])).clip(0)
            ends = np.minimum(np.searchsorted(self._r, self._r[near] * 2 ** np.ceil(clear)), far)
            for end in map(int, np.unique(ends)):
                if (band, end) not in self._passages:
                    error = (self.tail.approximated(k) if end < far else self.tail.neglected(k))[end]
                    grids = self._grids(4.0**band, max(float(self._r[end]), 0.0 if end < far else self._least_range))
                    self._passages[band, end] = ScatteringGrids(grids, end < far, float(error))
                yield self._passages[band, end], chosen[ends == end]

    def _grids(self, highest: float, outer: float) -> OpenGrids:
        if outer * math.sqrt(highest) > MAX_PHASE:
            raise SolverError(
                "phase shifts at {e:.3g} would have to follow the potential out to {r:.3g}",
                "lower the energy or temperature",
                "end the potential sooner with {r_max}",
                e=Quantity(highest * self.scan.kinetic, "energy"),
                r=Quantity(outer, "length"),
            )
        w = profile(self.scan)
        return open_grids(self.scan, highest, outer, np.sqrt(np.abs(np.minimum(w, 1e12) - highest * self._r**2) + 1))

    def phases(self, ell: Ints, e: Floats, m: int) -> Floats:
        """δ for each pair of ℓ and energy, on grids of `m` points a knot."""
        out = np.empty(len(e))
        for passage, chosen in self.passages(ell, e):
            out[chosen] = self._on_grid(passage, passage.grids.grid(m), ell[chosen], e[chosen])[0]
        return out

    def estimates(self, ell: Ints, e: Floats) -> Floats:
        """Rows of δ and of its error, from finer grids until they agree."""
        out = np.empty((2, len(e)))
        for passage, chosen in self.passages(ell, e):
            history, active = np.empty((len(DENSITIES), len(chosen))), np.arange(len(chosen))
            knots = len(passage.grids.grid(DENSITIES[0]).r) / DENSITIES[0]
            for count, m in enumerate(DENSITIES, 1):
                pairs = chosen[active]
                history[count - 1, active], beyond = self._on_grid(passage, passage.grids.grid(m), ell[pairs], e[pairs])
                if count >= MIN_GRIDS:
                    value, error = limit(history[:count, active], DENSITIES, passage.grids.detail.rough)
                    error += passage.grids.detail.phase(m)
                    # Each step rounds the phase so far, and the steps' errors add like a random walk.
                    rounding = 8 * EPSILON * knots * (10 + math.sqrt(m * knots))
                    out[:, pairs] = value, error + beyond + rounding
                    active = active[error > GRID_PHASE + beyond]
                    if not len(active) or 1.5 * m * knots > MAX_POINTS:
                        break
        return out

    def shifts(self, uncertainty: Uncertainty, ell: Ints, e: Floats) -> Floats:
        """How far each δ could move by what is not known of V."""
        if math.isinf(uncertainty.end) and uncertainty.start > 0:
            return self.tail.unknown(uncertainty, ell, np.sqrt(e))
        out = np.empty(len(e))
        for passage, chosen in self.passages(ell, e):
            grid = passage.grids.grid(DENSITIES[2])
            raised = grid.raised(uncertainty.change(grid.r) / self.scan.kinetic)
            before, after = (self._on_grid(passage, each, ell[chosen], e[chosen])[0] for each in (grid, raised))
            out[chosen] = np.abs(after - before)
        return out

    def _on_grid(self, passage: ScatteringGrids, grid: Grid, ell: Ints, e: Floats) -> tuple[Floats, Floats]:
        """δ on one grid, and the error that the tail leaves in it."""
        k = np.sqrt(e)
        u, nodes, log_size, angle = self._waves(passage.grids, grid, ell, e)
        r = grid.r[-2:]
        turn, added, error = angle[1] - angle[0], np.zeros(len(e)), passage.error + self.tail.rounding(k)
        # Under the centrifugal barrier the difference of the two angles is lost in rounding, so θ' = k/M² gives it.
        turn = np.where(turn < 1e-7, k * (r[1] - r[0]) * np.exp(-log_size.sum(axis=0)), turn)
        if passage.tailed:
            free = e - ell * (ell + 1.0) / r[:, None] ** 2
            slowing = np.sqrt(1 - strength(self.scan, r)[:, None] / free)
            log_size = log_size - 0.5 * np.log(slowing)
            turn = turn + (r[1] - r[0]) * (np.sqrt(free) * (slowing - 1)).mean(axis=0)
            added, quadrature = self.tail.phase(ell, k, float(r[0]))
            error = error + quadrature
        here, beyond = np.abs(u[0]), np.where(u[0] < 0, -u[1], u[1]) * np.exp(log_size[0] - log_size[1])
        return math.pi * nodes + np.arctan2(here * np.sin(turn), beyond - here * np.cos(turn)) - angle[0] + added, error

    def _waves(self, grids: OpenGrids, grid: Grid, ell: Ints, e: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """At the grid's last two points: the regular u, its nodes up to the first, and ln M and θ of the free waves."""
        lam, x = (ell + 0.5) ** 2, grid.r[-2:, None] * np.sqrt(e)
        first, d = grids.start(grid, np.zeros(len(e), np.int64), lam, e)
        path = np.ascontiguousarray(grid.coefficients[:, first[0] : -1])
        w, nodes, log_size, angle = np.ones(len(e)), np.zeros(len(e)), np.empty(x.shape), np.empty(x.shape)

        def task(part: slice) -> None:
            phase_kernels.advance(path, lam[part], e[part], w[part], d[part], nodes[part])
            for end in range(2):
                phase_kernels.free_waves(ell[part], x[end, part], log_size[end, part], angle[end, part])

        self._workers.map(task, len(e), BLOCK)
        a, b, c = grid.coefficients[:, -2:, None]
        u = np.array([w - d, w]) * amplitude(np.minimum(a + lam * b - e * c, G_MAX)) * c**0.25
        # θ rises from 0 at r = 0. The semiclassical phase is good enough to choose its branch.
        nu = ell + 0.5
        rough = np.sqrt(np.maximum(x * x - lam, 0)) - nu * np.arccos(np.minimum(nu / x, 1)) + 0.25 * math.pi
        angle += 2 * math.pi * np.round((rough - angle) / (2 * math.pi))
        return u, nodes - ((w < 0) != (w - d < 0)), log_size, angle


def phase_shifts(
    potential: RadialFunction,
    mu: float,
    threshold: float | None = None,
    *,
    ell: ArrayLike,
    energy: ArrayLike,
    r_min: float | None = None,
    r_max: float | None = None,
) -> Estimate:
    """δ_ℓ in radians at collision energies in eV above the threshold. `ell` and `energy` broadcast.

    The phase is absolute: it tends to π times the number of bound levels at zero energy (Levinson).
    The other arguments are those of `solve`.

    Warns:
        AccuracyWarning: An error is above 1e-4 radians. It includes what is not known of V outside its range.
    """
    ells, energies = _pairs(ell, energy)
    with only_keywords():
        scan = scan_potential(potential, mu, threshold, r_min, r_max)
    flat, e = ells.ravel(), energies.ravel() / scan.kinetic
    with Workers(None) as workers:
        scatterer = Scatterer(scan, workers)
        value, error = scatterer.estimates(flat, e)
        shifts = {each.cause: scatterer.shifts(each, flat, e) for each in scan.uncertainties}
    error += sum(shifts.values())
    warn(*_doubts(error, shifts))
    return Estimate(value.reshape(ells.shape), error.reshape(ells.shape))


def _pairs(ell: ArrayLike, energy: ArrayLike) -> tuple[Ints, Floats]:
    try:
        ells, energies = np.broadcast_arrays(np.asarray(ell), np.asarray(energy, dtype=np.float64))
    except (TypeError, ValueError):
        raise SolverError(
            "{ell} and {energy} must be numbers, or arrays that broadcast", "for every pair, give {ell} as a column"
        ) from None
    if ells.dtype.kind not in "iu" or not np.all((ells >= 0) & (energies > 0) & np.isfinite(energies)):
        raise SolverError(
            Diagnostic("{ell} must be whole numbers from 0, and {energy} positive, counted from the threshold")
        )
    if ells.max(initial=0) > MAX_ELL:
        raise SolverError(
            "{ell} is {given}, and the limit is {limit:,}", "ask for lower ones", given=ells.max(), limit=MAX_ELL
        )
    return ells.astype(np.int64), energies


def _doubts(error: Floats, shifts: dict[Diagnostic, Floats]) -> Iterator[Diagnostic]:
    vague = error > DOUBTFUL_PHASE
    if vague.any():
        causes = [cause for cause, shift in shifts.items() if np.any(shift[vague] > error[vague] / 3)]
        otherwise = "the potential may have a step or noise, or the energy lie on a narrow resonance"
        yield Diagnostic(
            "{vague:,} of {count:,} phase shifts are uncertain by up to {largest:.2g} rad: {cause}",
            vague=np.count_nonzero(vague),
            count=len(error),
            largest=error.max(),
            cause=also(causes) if causes else otherwise,
        )
