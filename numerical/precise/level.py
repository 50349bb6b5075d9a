"""One level to any number of digits, by Taylor stepping. It shares nothing with Numerov."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from numerical.constants import CHARGE, DALTON, MAX_DIGITS, PLANCK
from numerical.errors import SolverError
from numerical.precise.equation import PreciseEquation, PrecisePotential
from numerical.precise.shooting import Progress
from numerical.precise.solver import PreciseSolver
from numerical.sampling.scan import checked_range


@dataclass(frozen=True)
class PreciseLevel:
    """A level whose digits two runs agree on, and whose label its nodes confirm."""

    n: int
    ell: int
    #: In eV, rounded to the significant digits asked for.
    energy: Decimal
    #: The gap between the two runs, in eV, before rounding.
    difference: Decimal


def solve_precisely(
    potential: PrecisePotential,
    mu: float | str,
    n: int,
    ell: int,
    *,
    guess: float,
    digits: int = 30,
    r_min: float | None = None,
    r_max: float | None = None,
    progress: Progress | None = None,
) -> PreciseLevel:
    """Refine `guess`, an energy in eV such as `solve` gives, to level (n, ℓ) with `digits` significant digits.

    `potential(r, ctx)` must be analytic, and take its functions and numbers from `ctx`, a private
    mpmath context: the caller's `mp.dps` is never touched. `mu` is read as the decimal it prints as.
    V is called for radii from `r_min` to `r_max` only. `progress` is called with the fraction done.

    Raises:
        SolverError: No two runs agree, the guess is another level's, V is not analytic where the level lives, or
            the level has not died away, to the digits asked for, at `r_min` or `r_max`.
    """
    if not 1 <= digits <= MAX_DIGITS:
        raise SolverError(f"{digits} digits is outside the limits; ask for 1 to {MAX_DIGITS}")
    if not (math.isfinite(guess) and 0 < float(mu) < math.inf and n >= 0 and ell >= 0):
        raise SolverError("the guess must be finite, the reduced mass positive, and n and ℓ zero or more")
    inner, outer = checked_range(r_min, r_max)
    limits = (math.log(inner) if inner else -math.inf, math.log(outer))

    def kinetic(ctx: Any) -> Any:
        hbar = ctx.mpf(PLANCK) / (2 * ctx.pi)
        return hbar**2 * 10**20 / (2 * ctx.mpf(DALTON) * ctx.mpf(CHARGE) * ctx.mpf(str(mu)))

    solver = PreciseSolver(PreciseEquation(potential, kinetic, limits=limits), guess)
    found = solver.level(n, ell, guess, digits, trusts_guess=True, progress=progress)
    return PreciseLevel(n, ell, Decimal(f"{found.energy:.{digits - 1}e}"), Decimal(f"{found.difference:.1e}"))
