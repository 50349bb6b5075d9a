"""Check what a caller asked for, and turn it into a region of the potential to solve."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from numerical.constants import EV_PER_CM1, MAX_LEVELS
from numerical.diagnostics import Diagnostic, spelled
from numerical.errors import SolverError
from numerical.sampling import Region, Scan, also, check_size, region_below, scan_potential
from numerical.sampling.inner import hole_note
from numerical.types import Ints, RadialFunction, Selection


@dataclass(frozen=True)
class Request:
    """A checked request for the levels below `top`."""

    scan: Scan
    top: float
    max_energy: float | None
    #: The chosen quantum numbers, rising; None for all.
    n: Ints | None
    ell: Ints | None
    #: None where nothing is classically allowed.
    region: Region | None
    #: Why the levels may not be those that the caller meant.
    doubts: tuple[Diagnostic, ...]

    def candidates(self) -> Ints:
        """The chosen ℓ whose effective potential dips below the top. No other has a level."""
        if self.region is None:
            return np.empty(0, np.int64)
        count = math.ceil(math.sqrt(-self.region.w.min()) - 0.5)
        return np.arange(count) if self.ell is None else self.ell[self.ell < count]


def selection(chosen: Selection, name: str) -> Ints | None:
    """Quantum numbers as a rising array without repeats."""
    if chosen is None:
        return None
    if isinstance(chosen, range) and len(chosen) > MAX_LEVELS:
        raise SolverError(f"{spelled(name)} has more than {MAX_LEVELS:,} values; leave it out to get all")
    try:
        values = [operator.index(each) for each in (chosen if isinstance(chosen, Iterable) else [chosen])]
    except TypeError:
        raise SolverError(
            f"{spelled(name)} must be a whole number or several, such as 3, [0, 2] or range(10)"
        ) from None
    if not values or min(values) < 0 or max(values) > 10**9:
        raise SolverError(f"{spelled(name)} needs at least one value, each from 0 to 1e9; leave it out to get all")
    return np.array(sorted(set(values)), dtype=np.int64)


def tolerance_in_ev(tolerance_cm1: float) -> float:
    """A checked tolerance."""
    if not (math.isfinite(tolerance_cm1) and tolerance_cm1 > 0):
        raise SolverError("{tolerance_cm1} is {given}", "give a positive number", given=tolerance_cm1)
    return tolerance_cm1 * EV_PER_CM1


def pose(
    potential: RadialFunction,
    mu: float,
    threshold: float | None,
    n: Selection,
    ell: Selection,
    max_energy: float | None,
    r_min: float | None = None,
    r_max: float | None = None,
) -> Request:
    """Scan the potential, and refuse at once what is endless or too large."""
    ns, ells = selection(n, "n"), selection(ell, "ell")
    if max_energy is not None and math.isnan(max_energy):
        raise SolverError("{max_energy} is NaN", "give an energy", "leave it out")
    scan = scan_potential(potential, mu, threshold, r_min, r_max)
    lowest = 0 if ells is None else int(ells[0])
    hole = hole_note(scan.values, scan.radii, scan.threshold, scan.kinetic, lowest)
    try:
        top = _top(scan, ns, ells, max_energy)
        region = region_below(scan, top, lowest)
        if region is not None:
            check_size(region, ns, ells)
    except SolverError as error:
        if hole is None:
            raise
        raise SolverError(also([error.diagnostic, hole])) from None
    return Request(scan, top, max_energy, ns, ells, region, () if hole is None else (hole,))


def _top(scan: Scan, n: Ints | None, ell: Ints | None, max_energy: float | None) -> float:
    top = scan.threshold if max_energy is None else min(scan.threshold, float(max_energy))
    if top < scan.threshold or not scan.is_endless(0 if ell is None else int(ell[0])):
        return top
    if n is None or ell is None:
        reason = "confines at every energy" if math.isinf(top) else "approaches its threshold slower than 1/r²"
        raise SolverError(
            "the potential {reason}, so its spectrum is endless",
            "give {max_energy}",
            "limit both {n} and {ell}",
            reason=reason,
        )
    return scan.energy_above(int(n[-1]), int(ell[-1]))
