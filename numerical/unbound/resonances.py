"""Quasibound levels: poles E − iΓ/2 of the S matrix that lie below the top of the barrier that holds them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from numerical.bound.solver import warn
from numerical.constants import DEFAULT_TOLERANCE_CM1, EPSILON, HBAR
from numerical.diagnostics import Diagnostic, Quantity
from numerical.request import pose, selection, tolerance_in_ev
from numerical.sampling import also, scan_potential
from numerical.types import Bools, Floats, Ints, RadialFunction, Selection
from numerical.unbound.domain import count_bound, only_keywords, require_threshold
from numerical.unbound.matching import Shooter
from numerical.unbound.pockets import find_pockets
from numerical.unbound.poles import POSITION, POSITION_ERROR, WIDTH_SHARE, log_width, log_width_error
from numerical.unbound.search import LabelledPoles, name_levels, search
from numerical.workers import Workers

#: A width that is less certain than this part of itself is in doubt.
DOUBTFUL_WIDTH = 0.02


@dataclass(frozen=True, eq=False)
class Resonances:
    """Quasibound levels as flat arrays, ordered by ℓ and then by n. n continues the bound levels' n."""

    n: Ints
    ell: Ints
    #: The position in eV, from the same zero as the potential, and an estimate of its error.
    energy: Floats
    error: Floats
    #: log₁₀ of the full width at half maximum in eV. Heavy molecules have widths too small for a double.
    log10_width: Floats
    #: In words: where the search stopped looking, and what fell short.
    notes: tuple[str, ...] = ()
    #: An estimate of the error of each `log10_width`.
    log10_width_error: Floats = field(default_factory=lambda: np.empty(0))
    #: True if nothing is in doubt: no resonance was left out, and every error is within what is promised.
    converged: bool = True

    @property
    def width(self) -> Floats:
        """The full width at half maximum in eV; 0 where it is below 1e-308."""
        return 10.0**self.log10_width

    @property
    def log10_lifetime(self) -> Floats:
        """log₁₀ of ħ/Γ in seconds."""
        return math.log10(HBAR) - self.log10_width

    def __len__(self) -> int:
        return len(self.n)


def find_resonances(
    potential: RadialFunction,
    mu: float,
    threshold: float | None = None,
    *,
    tolerance_cm1: float = DEFAULT_TOLERANCE_CM1,
    n: Selection = None,
    ell: Selection = None,
    r_min: float | None = None,
    r_max: float | None = None,
    interpolate: bool = True,
    threads: int | None = None,
) -> Resonances:
    """Find the levels above the threshold that a barrier of the effective potential holds in.

    The arguments are those of `solve`. A position is good to the tolerance plus a thousandth of
    the width, and a width to about a part in a thousand. Each comes with an estimate of its error.

    Warns:
        AccuracyWarning: A resonance was left out, or is less certain than that.
    """
    tolerance, ns, ells = tolerance_in_ev(tolerance_cm1), selection(n, "n"), selection(ell, "ell")
    with only_keywords("tolerance_cm1", "n", "ell"):
        scan = scan_potential(potential, mu, threshold, r_min, r_max)
        require_threshold(scan)
        bound, inherited = count_bound(pose(potential, mu, threshold, None, ells, None, r_min, r_max))
    pockets = find_pockets(scan, ells)
    if pockets is None:
        labels, values = np.empty(0, np.int64), np.empty(0)
        return Resonances(
            labels, labels, values, values, values, (*warn(*inherited), *scan.notes), values, not inherited
        )
    # Rounding acts on the largest energy in the problem: the threshold, or the span of a pocket.
    noise = 32 * EPSILON * (abs(scan.threshold) / scan.kinetic + pockets.top.max() - min(pockets.floor.min(), 0))
    counts = np.bincount(bound, minlength=pockets.ell[-1] + 1)
    # A search that runs away overflows, and is then dropped for that.
    with Workers(threads) as workers, np.errstate(all="ignore"):
        shooter = Shooter(scan, pockets, workers)
        found = search(shooter, counts, ns, max(tolerance / scan.kinetic - noise, noise), noise, interpolate)
    found.table[POSITION_ERROR] += noise
    energy = scan.threshold + np.maximum(found.table[POSITION], 0) * scan.kinetic
    error = found.table[POSITION_ERROR] * scan.kinetic
    log10_width = (log_width(found.table, found.ell) + math.log(scan.kinetic)) / math.log(10)
    width_error = log_width_error(found.table, found.ell)
    vague = error > tolerance + WIDTH_SHARE * 10.0**log10_width
    doubts = warn(*inherited, *found.doubts, *_error_doubts(found, vague, error, width_error, shooter.causes))
    notes = (*doubts, *scan.notes)
    return Resonances(found.n, found.ell, energy, error, log10_width, notes, width_error / math.log(10), not doubts)


def _error_doubts(
    found: LabelledPoles, vague: Bools, error: Floats, width_error: Floats, causes: set[Diagnostic]
) -> Iterator[Diagnostic]:
    known = also(sorted(causes, key=str)) if causes else None
    if vague.any():
        cause = known or Diagnostic(
            "the resonance may be very broad, the potential may have a step, a kink or noise, or the tolerance may be "
            "near rounding",
            "see each error",
            "loosen {tolerance_cm1}",
        )
        yield Diagnostic(
            "the tolerance was not met for the resonances {levels} (largest error {largest:.2g}): {cause}",
            levels=name_levels(found.n[vague], found.ell[vague]),
            largest=Quantity(error[vague].max(), "error"),
            cause=cause,
        )
    blurred = (width_error > DOUBTFUL_WIDTH) & ~vague
    if blurred.any():
        doubt = Diagnostic(
            "the width is uncertain by more than {share:.0%} for the resonances {levels}",
            "see log10_width_error",
            share=DOUBTFUL_WIDTH,
            levels=name_levels(found.n[blurred], found.ell[blurred]),
        )
        yield Diagnostic("{doubt}; {cause}", doubt=doubt, cause=known) if known else doubt
