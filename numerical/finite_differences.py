"""A second method: LAPACK on the three-point finite-difference Hamiltonian.

With s = ln r and u = √r φ, the equation −φ'' + (w + λ) φ = e r² φ becomes a symmetric tridiagonal
matrix on an even grid in s. It shares with Numerov only the scan of V, and
Richardson's weights: no map, no kernel, no count and no error estimate.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from numerical.bound.levels import Levels
from numerical.bound.pairs import pair_errors, with_neighbours
from numerical.bound.planning import count_doubt
from numerical.bound.solver import no_levels, shortfall, warn
from numerical.constants import DEFAULT_TOLERANCE_CM1, EPSILON
from numerical.cost import CostMeter
from numerical.diagnostics import Diagnostic
from numerical.numerov.extrapolation import richardson_weights
from numerical.request import pose, tolerance_in_ev
from numerical.sampling import Region, Uncertainty, region_below
from numerical.types import Floats, Ints, RadialFunction, Selection

#: Each grid has this many times the intervals of the base grid.
REFINEMENTS: tuple[int, ...] = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)
#: The order of the error in the step, and the most grids in one extrapolation.
ORDER, DEPTH = 2, 6
#: No level is narrower than this many intervals of the base grid.
LOBE = 5


def diagonalize(
    potential: RadialFunction,
    mu: float,
    threshold: float | None = None,
    *,
    tolerance_cm1: float = DEFAULT_TOLERANCE_CM1,
    n: Selection = None,
    ell: Selection = None,
    max_energy: float | None = None,
    r_min: float | None = None,
    r_max: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> Levels:
    """The levels that `solve` gives, by finite differences. Far slower: it is there to check `solve`.

    The arguments are those of `solve`; `progress` is called with the fraction done.
    """
    meter, tolerance = CostMeter(), tolerance_in_ev(tolerance_cm1)
    request = pose(potential, mu, threshold, n, ell, max_energy, r_min, r_max)
    kinetic, candidates = request.scan.kinetic, request.candidates()
    meter.switch("refinement")
    rows, noise = [], 0.0
    shifts: dict[Diagnostic, float] = {}
    doubtful: dict[Diagnostic, list[int]] = {}
    for done, each in enumerate(map(int, candidates)):
        region = region_below(request.scan, request.top, each)
        if region is not None:
            labels, e, error, rounding = _channel(region, request.n, tolerance / kinetic, meter)
            for uncertainty in region.uncertainties():
                shift, is_count_sure = _effect(region, uncertainty, labels, request.n)
                error = error + shift
                shifts[uncertainty.cause] = max(shifts.get(uncertainty.cause, 0.0), kinetic * shift.max(initial=0.0))
                doubtful.setdefault(uncertainty.cause, []).extend([] if is_count_sure else [each])
            rows.append((labels, np.full(len(labels), each), request.top + kinetic * e, kinetic * error))
            noise = max(noise, kinetic * rounding)
        if progress is not None:
            progress((done + 1) / len(candidates))
    doubts = tuple(doubt for cause, listed in doubtful.items() for doubt in count_doubt(np.array(listed), cause))
    if not any(len(row[0]) for row in rows):
        return no_levels(request, meter, doubts)
    ns, ells, energy, error = (np.concatenate(column) for column in zip(*rows, strict=True))
    warned = warn(*request.doubts, *doubts, *shortfall(error, tolerance, noise, shifts))
    notes = (*warned, *request.scan.notes)
    return Levels(ns, ells, energy, error, request.scan.threshold, not warned, notes, meter.read(1, len(ns)))


def base_intervals(region: Region) -> int:
    """Intervals in s that give about one radian of the fastest solution a step."""
    fastest = max(math.sqrt(-(region.w.min() + region.lam)), 25.0)
    return math.ceil(float(region.s[-1] - region.s[0]) * fastest)


def hamiltonian(region: Region, intervals: int, change: RadialFunction | None = None) -> tuple[Floats, Floats]:
    """The diagonal and the off-diagonal, in units of ħ²/2μ and from the top. `change` is added to V, in eV."""
    h = (region.s[-1] - region.s[0]) / intervals
    r = np.exp(region.s[0] + h * np.arange(intervals + 1))
    v = region.sample(r) + (0.0 if change is None else change(r) / region.scan.kinetic)
    second = np.full(len(r), 2.0)
    # Each end continues as the solution that decays outwards, if r² V stays as it is there.
    q = h * h * np.maximum(v[[0, -1]] * r[[0, -1]] ** 2 + region.lam, 0.0)
    second[[0, -1]] -= 1 / (1 + q / 2 + np.sqrt(q + q * q / 4))
    return (second / h**2 + region.lam) / r**2 + v, -1 / (h * h * r[:-1] * r[1:])


def _count(matrix: tuple[Floats, Floats]) -> int:
    """The number of eigenvalues below the top. Any tolerance will do for counting them."""
    return len(eigvalsh_tridiagonal(*matrix, select="v", select_range=(-1e200, 0.0), tol=1e200))


def _effect(region: Region, uncertainty: Uncertainty, n: Ints, chosen: Ints | None) -> tuple[Floats, bool]:
    """How far what is not known of V could move the levels `n`, and whether it leaves their number alone."""
    intervals = base_intervals(region) * REFINEMENTS[4]
    limit = uncertainty.at_infinity if region.top == region.scan.threshold else 0.0

    def changed(sign: int, less: float) -> tuple[Floats, Floats]:
        return hamiltonian(region, intervals, lambda r: sign * (uncertainty.change(r) - less))

    counts = [_count(changed(sign, limit)) for sign in (0, *uncertainty.signs)]
    is_sure = min(counts) == max(counts) or (chosen is not None and min(counts) > chosen[-1])
    if not len(n):
        return np.empty(0), is_sure
    before, *after = (eigenvalues(region, changed(sign, 0.0), n) for sign in (0, *uncertainty.shifting_signs))
    return np.abs(np.array(after) - before).max(axis=0), is_sure


def eigenvalues(region: Region, matrix: tuple[Floats, Floats], n: Ints) -> Floats:
    """Eigenvalues by index. Bisection keeps its accuracy although the matrix is steeply graded."""
    runs, tolerance = np.split(n, np.flatnonzero(np.diff(n) > 1) + 1), 1e-14 / region.scan.radii.unit**2
    return np.concatenate(
        [eigvalsh_tridiagonal(*matrix, select="i", select_range=(run[0], run[-1]), tol=tolerance) for run in runs]
    )


def _channel(
    region: Region, chosen: Ints | None, tolerance: float, meter: CostMeter
) -> tuple[Ints, Floats, Floats, float]:
    """n, energy and error of the levels at one ℓ, and the share of rounding in the error."""
    base = base_intervals(region)
    depth = -float(np.min((region.w + 1) / region.r**2, initial=0.0))
    spacing = np.full(len(region.s), LOBE * (region.s[-1] - region.s[0]) / base)
    detail = region.detail(depth, spacing, tuple(LOBE * each for each in REFINEMENTS))
    # Differences underestimate the kinetic energy, so a grid that sees all of V binds every true level, and maybe more.
    seeing = next((each for each in REFINEMENTS[2:] if detail.energy(LOBE * each) <= tolerance), REFINEMENTS[-1])
    count = _count(hamiltonian(region, base * seeing))
    several = _has_several_wells(region)
    wanted = with_neighbours(chosen) if several else chosen
    n = np.arange(count) if wanted is None else wanted[wanted < count]
    s_wave = region.lam < 1
    history = np.zeros((len(REFINEMENTS), len(n)))
    best, change, error = np.zeros(len(n)), np.zeros(len(n)), np.zeros(len(n))
    active, noise = np.arange(len(n)), 0.0
    for k, factor in enumerate(REFINEMENTS):
        if not len(active):
            break
        meter.grid_points.append(base * factor + 1)
        e = eigenvalues(region, hamiltonian(region, base * factor), n[active])
        # At ℓ = 0 it is √−e that passes smoothly through the threshold.
        history[k, active] = np.sqrt(np.maximum(-e, 0)) if s_wave else e
        oldest = max(k + 1 - DEPTH, 0)
        value = richardson_weights(REFINEMENTS[oldest : k + 1], order=ORDER) @ history[oldest : k + 1, active]
        value = np.where(e < 0, -value * np.abs(value) if s_wave else value, 0.0)
        noise = _rounding(region, base * factor, value)
        latest = np.abs(value - best[active])
        estimate = np.maximum(2 * latest, change[active]) if detail.rough else np.maximum(latest, 0.02 * change[active])
        estimate += (unseen := detail.energy(LOBE * factor))
        estimate = np.maximum(estimate, pair_errors(several & (np.diff(n[active]) == 1), e, value))
        best[active], change[active], error[active] = value, latest, estimate + noise
        unsettled = (k < 3) | (estimate > max(tolerance - noise, noise))
        active = active[(e < unseen) & (unsettled.any() if several else unsettled)]
    bound = (best < 0) & (chosen is None or np.isin(n, chosen))
    return n[bound], best[bound], error[bound], noise


def _has_several_wells(region: Region) -> bool:
    """True if the effective potential has more than one minimum below the top."""
    effective = (region.w + region.lam) / region.r**2
    return bool(np.count_nonzero((np.diff(np.sign(np.diff(effective))) > 0) & (effective[1:-1] < 0)) > 1)


def _rounding(region: Region, intervals: int, e: Floats) -> float:
    """What rounding may do to the eigenvalues `e` on a grid of so many intervals."""
    h = (region.s[-1] - region.s[0]) / intervals
    noise = EPSILON * (2 / (h * region.r[region.w.argmin()]) ** 2 + 8 * abs(region.top) / region.scan.kinetic)
    if region.near_critical:  # a level moves as ν = √(w + λ) at r = 0, and the diagonal's rounding is part of w
        square = max(float(region.w[0]) + region.lam, 0.0)
        noise += 8 * float(np.abs(e).max()) * (math.sqrt(square + 2 * EPSILON / h**2) - math.sqrt(square))
    return float(noise)
