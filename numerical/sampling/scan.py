"""A potential's values on its radii, with what cannot be believed of it replaced."""

import math
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from numerical.constants import KINETIC
from numerical.diagnostics import Diagnostic, Quantity
from numerical.errors import SolverError
from numerical.function import calls_vectorize, sample, sample_pointwise
from numerical.sampling.inner import Core, false_interior, mend_core
from numerical.sampling.outer import Tail, find_threshold, last_value, not_known_beyond, power_tail, unknown_tail
from numerical.sampling.radii import MOLECULAR, WALL, WIDTHS, Radii, radii_for
from numerical.sampling.size import decades_off
from numerical.sampling.uncertainty import Uncertainty, movable_wall
from numerical.types import Floats, Ints, RadialFunction

#: A tail nearer to 1/r² than this power has its last level beyond any radius that the solver can reach.
FINITE_POWER = 2.2
#: The radii from 0.1 to 50 units at which a function is tried for integers, 25 % apart.
_PROBES = np.arange(MOLECULAR.index_at(0.1), MOLECULAR.index_at(50.0), 56)
#: A potential that lies past an end of the radii takes one move to come into view, and another to be centred.
_MOVES = 3


@dataclass
class Scan:
    """A potential for every r > 0, and its values on `radii`. Only `scan_potential` changes one."""

    #: The user's V.
    function: RadialFunction
    #: ħ²/2μ in eV Å².
    kinetic: float
    #: The range on which the user's V is believed. A wall stands at `inner`, and V is constant beyond `outer`.
    inner: float
    outer: float
    #: The dissociation limit in eV; infinite for a confining potential.
    threshold: float = math.nan
    radii: Radii = MOLECULAR
    values: Floats = field(init=False)
    #: In words, for the result: where the scan stopped looking, and why. These are not doubts.
    notes: tuple[str, ...] = ()
    uncertainties: tuple[Uncertainty, ...] = ()
    #: What stands for V near r = 0 and far out, if anything does.
    core: Core | None = None
    tail: Tail | None = None
    #: V beyond `outer`, if that is not V(outer).
    beyond: float | None = None
    #: The function is not called beyond this radius, where it has reached its limit.
    settled: float = math.inf

    def potential(self, r: Floats) -> Floats:
        """V in eV, for any array of r > 0."""
        lowest, highest = self.core.radius if self.core else self.inner, min(self.outer, self.settled)
        values = np.minimum(sample(self.function, r.clip(lowest, highest) if lowest else np.minimum(r, highest)), WALL)
        if lowest:
            values = np.where(r < lowest, self.core(np.minimum(r, lowest)) if self.core else WALL, values)
        if self.beyond is not None:
            values = np.where(r > self.outer, self.beyond, values)
        return self._with_tail(r, values, self.threshold)

    def excess(self, r: Floats) -> Floats:
        """V − threshold in eV, free of the threshold's rounding far out."""
        return self._with_tail(r, self.potential(r) - self.threshold, 0.0)

    def above(self, top: float, r: Floats) -> Floats:
        """V − top in eV."""
        return self.excess(r) + (self.threshold - top) if self.tail else self.potential(r) - top

    def _with_tail(self, r: Floats, values: Floats, limit: float) -> Floats:
        if self.tail is None:
            return values
        return np.where(r > self.tail.radius, limit + self.tail(np.maximum(r, self.tail.radius)), values)

    def scaled(self, top: float) -> Floats:
        """w = r² (V − top) / (ħ²/2μ) on `radii`."""
        return np.asarray(
            self._with_tail(self.radii.r, self.values - top, self.threshold - top) * self.radii.squares / self.kinetic
        )

    def is_endless(self, ell: int) -> bool:
        """Are there infinitely many levels below the threshold at this ℓ?"""
        if math.isinf(self.threshold):
            return True
        if self.tail is not None and self.tail.power >= FINITE_POWER:
            return False
        excess = self.values[-1] - self.threshold if self.tail is None else self.tail(self.radii.r[-1:])[0]
        return bool(excess * self.radii.squares[-1] < -((ell + 0.5) ** 2) * self.kinetic)

    def nodes(self, top: float, ell: Ints) -> Floats:
        """The semiclassical number of levels below `top` at each ℓ."""
        w = self.scaled(top)
        allowed = w < 0
        depth, widths = -w[allowed], WIDTHS[allowed] / math.pi
        return np.array([np.sqrt(np.maximum(depth - (each + 0.5) ** 2, 0)) @ widths for each in ell])

    def energy_above(self, n: int, ell: int) -> float:
        """An energy below the threshold that lies above level (n, ℓ), in an endless spectrum."""
        bottom = float(np.nanmin(self.values + self.kinetic * ((ell + 0.5) ** 2 + 0.25) / self.radii.squares))
        for k in range(-60, 200):
            factor = 2 ** (k / 4)
            if math.isinf(self.threshold):
                top = bottom + factor * self.kinetic * 1e3 / self.radii.unit**2
            else:
                top = self.threshold - (self.threshold - bottom) / (1 + factor)
            if self.nodes(top, np.array([ell]))[0] > 1.05 * n + 2:
                return top
        return self.threshold


def scan_potential(
    potential: RadialFunction,
    mu: float,
    threshold: float | None,
    r_min: float | None = None,
    r_max: float | None = None,
) -> Scan:
    """Sample the potential, between `r_min` and `r_max` only, and settle where its continuum starts."""
    if not callable(potential):
        raise SolverError(f"the potential must be a function of r, not {type(potential).__name__}")
    if not (math.isfinite(mu) and mu > 0):
        raise SolverError(f"the reduced mass is {mu}; give a positive number")
    if threshold is not None and not threshold > -math.inf:
        raise SolverError("{threshold} is {given}", "give the dissociation limit", "leave it out", given=threshold)
    scan = Scan(potential, KINETIC / mu, *checked_range(r_min, r_max))
    _sample_at_its_size(scan)
    if _hides_integers(scan):
        scan.function = partial(sample_pointwise, potential)
        _sample_at_its_size(scan)
    _require_room(scan)
    _settle_outer_end(scan, threshold)
    _settle_inner_end(scan)
    if math.isfinite(scan.threshold) and scan.outer > scan.radii.r[-1]:
        scan.tail = power_tail(scan.values, scan.radii, scan.threshold, scan.kinetic)
        scan.uncertainties += (scan.tail.uncertainty(),) if scan.tail else ()
    return scan


def checked_range(r_min: float | None, r_max: float | None) -> tuple[float, float]:
    """The range on which V may be called: from 0 and to infinity, where no end is given."""
    inner, outer = 0.0 if r_min is None else float(r_min), math.inf if r_max is None else float(r_max)
    if not 0 <= inner < outer:
        raise SolverError(
            "{r_min} is {inner} and {r_max} is {outer}", "give 0 ≤ {r_min} < {r_max}", inner=r_min, outer=r_max
        )
    return inner, outer


def _sample_at_its_size(scan: Scan) -> None:
    """Give the scan the radii that suit V, and V's values on them."""
    decade, off = 0, 0
    for _ in range(_MOVES + 1):
        decade += off
        scan.radii = radii_for(decade)
        scan.settled = float(scan.radii.r[-1])
        scan.values = scan.potential(scan.radii.r)
        with np.errstate(all="ignore"):
            off = decades_off(scan.values, scan.radii, scan.kinetic)
        if not off:
            return


def _require_room(scan: Scan) -> None:
    inner, outer = scan.inner, scan.outer
    if (inner or outer < scan.radii.r[-1]) and scan.radii.index_at(outer) - scan.radii.index_at(inner) < 10:
        raise SolverError(
            "from {inner} to {outer} is too short a range to sample",
            "widen {r_min} and {r_max}",
            "define the potential on a wider one",
            inner=Quantity(inner, "length"),
            outer=Quantity(outer, "length"),
        )


def _hides_integers(scan: Scan) -> bool:
    """Does V depend on which r comes first? So it does if it calls numpy.vectorize, and the first value is an integer.

    The test costs many calls, so it is made only if V is constant at first, or refers to numpy.vectorize.
    """
    first = min(scan.radii.index_at(scan.inner), len(scan.values) - 2)
    if isinstance(scan.function, np.vectorize):  # which `sample` unwraps
        return False
    if scan.values[first] != scan.values[first + 1] and not calls_vectorize(scan.function):
        return False
    probes = _PROBES[(scan.radii.r[_PROBES] >= scan.inner) & (scan.radii.r[_PROBES] <= scan.outer)]
    alone = np.minimum(sample_pointwise(scan.function, scan.radii.r[probes], fallback=scan.values[probes]), WALL)
    return bool(np.any(np.abs(alone - scan.values[probes]) > 1e-11 * np.abs(alone) + 1e-12))


def _settle_outer_end(scan: Scan, given: float | None) -> None:
    if math.isnan(scan.values[-1]):
        end, settled = last_value(scan.values, scan.radii, scan.kinetic)
        scan.settled = float(scan.radii.r[end])
        scan.values[end:] = scan.values[end]
        if not settled:
            scan.outer = scan.settled
            note = Diagnostic(
                "the potential has no value beyond r = {r:.3g}, so it was not used there",
                r=Quantity(scan.outer, "length"),
            )
            scan.notes += (str(note),)
        elif scan.values[end] > 1e30 and given is None:
            given = math.inf
            scan.values[end:] = WALL
    if scan.outer > scan.radii.r[-1]:
        scan.threshold = find_threshold(_within(scan), scan.values, scan.radii, given, scan.kinetic)
        return
    last = float(scan.values[-1])
    scan.threshold = last if given is None else float(given)
    if given is not None:
        scan.beyond = min(given, WALL)
        scan.values[scan.radii.index_at(math.nextafter(scan.outer, math.inf)) :] = scan.beyond
    if math.isfinite(scan.threshold):
        scan.uncertainties += (unknown_tail(scan.function, scan.inner, scan.outer, given),)
    else:
        w = (last - np.nanmin(scan.values)) * scan.outer**2 / scan.kinetic
        scan.uncertainties += (movable_wall(scan.outer, w, False, not_known_beyond(scan.outer)),)


def _within(scan: Scan) -> RadialFunction:
    """The user's V, and NaN beyond r_max."""
    return scan.function if math.isinf(scan.outer) else lambda r: np.full(r.shape, math.nan)


def _settle_inner_end(scan: Scan) -> None:
    if scan.inner:
        cause = Diagnostic(
            "the potential is not known inside r = {r:.6g}, where a wall was put",
            "lower {r_min}",
            "define it further in",
            r=Quantity(scan.inner, "length"),
        )
        _doubt_inner_wall(scan, cause)
        return
    clipped = scan.function if math.isinf(scan.outer) else scan.potential
    scan.core, uncertainty = mend_core(clipped, scan.values, scan.radii, scan.kinetic)
    scan.uncertainties += (uncertainty,) if uncertainty else ()
    if scan.core is not None:
        inside = scan.radii.index_at(scan.core.radius)
        scan.values[:inside] = scan.core(scan.radii.r[:inside])
    elif wall := false_interior(scan.values, scan.radii, scan.threshold, scan.kinetic):
        _wall_off(scan, *wall)


def _wall_off(scan: Scan, top: int, fault: str) -> None:
    """Put a wall at the radius scan.radii.r[top], inside which V has this fault."""
    scan.inner, scan.values[:top] = float(scan.radii.r[top]), WALL
    found = Diagnostic("the potential {fault} inside r = {r:.3g}", fault=fault, r=Quantity(scan.inner, "length"))
    height = Quantity(scan.values[top], "energy")
    note = Diagnostic("{found}, where it is {height:.3g}; a wall was put there", found=found, height=height)
    scan.notes += (str(note),)
    cause = Diagnostic("{found}, which some levels reach", "lower {max_energy}", "raise that wall", found=found)
    _doubt_inner_wall(scan, cause)


def _doubt_inner_wall(scan: Scan, cause: Diagnostic) -> None:
    """Record that the wall at `scan.inner` stands for a V that is not known."""
    first = scan.radii.index_at(scan.inner)
    level = scan.threshold if math.isfinite(scan.threshold) else np.nanmin(scan.values)
    w = (scan.values[first] - level) * scan.radii.squares[first] / scan.kinetic
    scan.uncertainties += (movable_wall(scan.inner, 0.0 if math.isnan(w) else w, True, cause),)
