"""`solve`: every bound level of a radial potential, by Numerov's method."""

import math

import numpy as np

from numerical.bound.interpolated_levels import solve_levels
from numerical.bound.levels import Levels
from numerical.bound.planning import held, plan_search
from numerical.bound.refinement import Refiner
from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.cost import CostMeter
from numerical.diagnostics import Diagnostic, Quantity, issue
from numerical.errors import AccuracyWarning
from numerical.request import Request, pose, tolerance_in_ev
from numerical.sampling import also
from numerical.types import Floats, RadialFunction, Selection
from numerical.workers import Workers


def solve(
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
    interpolate: bool = True,
    wavefunctions: bool = False,
    threads: int | None = None,
) -> Levels:
    """Find the bound levels of −(ħ²/2μ) u'' + [V(r) + ħ²ℓ(ℓ+1)/2μr²] u = E u, with u(0) = 0.

    Args:
        potential: V in eV, as a function of r in Å: of an array, or of one number.
        mu: The reduced mass in u.
        threshold: The dissociation limit in eV. By default, the limit of V at large r.
        tolerance_cm1: The error allowed in each energy, in cm⁻¹.
        n: Only these vibrational quantum numbers: one, or several.
        ell: Only these rotational quantum numbers.
        max_energy: Only levels below this energy in eV. An endless spectrum needs this, or both
            `n` and `ell`.
        r_min: V is not called below this radius in Å, and a wall stands there.
        r_max: V is not called beyond this radius, and is taken to be the threshold there, or else V(r_max).
            A level that feels either end has that in its error.
        interpolate: Solve a few levels of each n, and interpolate the rest in ℓ(ℓ+1) where checks show that this
            meets the tolerance. False solves every level directly.
        wavefunctions: Keep what `Levels.wavefunctions` needs.
        threads: By default every core, or NUMBA_NUM_THREADS. The result does not depend on it.

    Raises:
        SolverError: The problem is ill posed, endless or past the limits.

    Warns:
        AccuracyWarning: The tolerance was not met, or a level is too near the threshold to call.
    """
    meter = CostMeter()
    tolerance = tolerance_in_ev(tolerance_cm1)
    with Workers(threads) as workers:
        request = pose(potential, mu, threshold, n, ell, max_energy, r_min, r_max)
        if request.region is None:
            return no_levels(request, meter, ())
        kinetic = request.scan.kinetic
        plan = plan_search(request, request.region, meter, None if wavefunctions else tolerance / kinetic)
        search, grids, doubts = plan.search, plan.grids, plan.doubts
        if not len(search.n):
            return no_levels(request, meter, doubts)
        refiner = Refiner(grids, plan.schemes, plan.detail, workers, meter)
        found = solve_levels(search, refiner, held(tolerance / kinetic, search.depth), meter, not interpolate)
    meter.switch("assembly")
    scaled, error, solved = found.value, found.error, found.solved
    if request.n is not None and search.channels.multiple:
        asked = np.flatnonzero(np.isin(search.n, request.n))
        search, scaled, error, solved = search.only(asked), scaled[asked], error[asked], solved[asked]
        if not len(asked):
            return no_levels(request, meter, doubts)
    energy = kinetic * scaled
    energy += request.top
    np.minimum(energy, math.nextafter(request.top, -math.inf), out=energy)
    error *= kinetic
    ells = search.channels.ell.take(search.row)
    shifts = {cause: shift * kinetic for cause, shift in refiner.shifts.items()}
    warned = warn(*request.doubts, *doubts, *shortfall(error, tolerance, search.noise * kinetic, shifts))
    states = None
    if wavefunctions:
        from numerical.bound.wavefunctions import Wavefunctions

        states = Wavefunctions(search, grids, scaled.copy(), kinetic)
    statistics = meter.read(workers.threads, int(np.count_nonzero(solved)))
    notes = (*warned, *request.scan.notes)
    return Levels(search.n, ells, energy, error, request.scan.threshold, not warned, notes, statistics, states)


def shortfall(error: Floats, tolerance: float, noise: float, shifts: dict[Diagnostic, float]) -> tuple[Diagnostic, ...]:
    """Say so, if any error is above the tolerance. `shifts` has the largest error that each known cause gave."""
    missed = len(error) - int(np.count_nonzero(error <= tolerance))
    if not missed:
        return ()
    if causes := [cause for cause, shift in shifts.items() if shift > max(tolerance / 4, error.max() / 30)]:
        cause = also(causes)
    elif error.max() <= 4 * noise:
        cause = Diagnostic("double precision allows no better", "loosen {tolerance_cm1}")
    else:
        cause = Diagnostic(
            "the potential may have a step, a kink or noise, or a near-degenerate pair", "loosen {tolerance_cm1}"
        )
    doubt = Diagnostic(
        "the tolerance of {asked:.3g} was not met for {missed:,} of {count:,} levels "
        "(largest error {largest:.2g}): {cause}",
        asked=Quantity(tolerance, "error"),
        missed=missed,
        count=len(error),
        largest=Quantity(error.max(), "error"),
        cause=cause,
    )
    return (doubt,)


def warn(*doubts: Diagnostic) -> tuple[str, ...]:
    """Issue each doubt as a warning to the caller's caller, and return their texts."""
    texts: tuple[str, ...] = ()
    for doubt in doubts:  # a generator would be one more frame to skip
        texts += (issue(AccuracyWarning(doubt), stacklevel=3),)
    return texts


def no_levels(request: Request, meter: CostMeter, doubts: tuple[Diagnostic, ...]) -> Levels:
    """An empty result that says why."""
    doubts = (*request.doubts, *doubts)
    chosen = "" if request.n is None and request.ell is None else " with the n and ℓ asked for"
    why = Diagnostic(
        "the potential has no bound level{chosen} below {top:z.12g}", chosen=chosen, top=Quantity(request.top, "energy")
    )
    notes = (str(why), *warn(*doubts), *request.scan.notes)
    labels, values = np.empty(0, np.int64), np.empty(0)
    return Levels(labels, labels, values, values, request.scan.threshold, not doubts, notes, meter.read(1))
