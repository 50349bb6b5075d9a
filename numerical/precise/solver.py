"""The levels of one equation to many digits, each confirmed by a run at higher precision and order."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.precise.equation import PreciseEquation, ScaledPotential
from numerical.precise.route import Landscape
from numerical.precise.shooting import Progress, Route, Shooting
from numerical.precise.taylor import Stepper

#: The guard digits and the Taylor terms a digit, for each run until two in a row agree. Most levels need two runs.
RUNS = ((6, 1.2), (14, 1.4), (30, 1.2), (60, 1.4))
#: Fewer digits than these would save no time.
_FEWEST = 6
#: Steppers come in precisions this far apart, so that levels which need about the same digits share one.
_PRECISIONS = 16
#: The digits of the phase at the limit, in the first count and in a closer one; and the margin that each decides.
_COUNTS = ((20, 1e-12), (60, 1e-50))
#: The search starts at least this part of the kinetic energy below the limit.
_WEAK = 1e-14


@dataclass(frozen=True)
class RefinedLevel:
    """A level whose digits two runs agree on."""

    #: Not rounded to the digits asked for. It is 0 if the runs cannot tell it from that.
    energy: Decimal
    #: The gap between the last two runs.
    difference: Decimal
    #: The routes of those two, for a proof to follow.
    routes: tuple[Route, Route]


class PreciseSolver:
    """Finds levels by Taylor stepping. They share all that depends on V alone.

    Args:
        equation: The potential must be analytic where the levels live.
        near: An energy among the levels, or None if V has a limit at large r.
    """

    def __init__(self, equation: PreciseEquation, near: float | None) -> None:
        self.equation, self._potential = equation, ScaledPotential(equation, near)
        self._landscape = Landscape(self._potential)
        self._steppers: dict[tuple[int, float], Stepper] = {}

    def _shooting(self, ell: int, digits: int, terms: float, asked: int, progress: Progress) -> tuple[Shooting, Any]:
        key = _PRECISIONS * math.ceil(digits / _PRECISIONS), terms
        if key not in self._steppers:
            self._steppers[key] = Stepper(self._potential, *key)
        stepper = self._steppers[key]
        return Shooting(self._landscape, stepper, self.equation.nu(ell), digits, asked, progress), stepper.ctx

    def count(self, ell: int) -> tuple[int, int]:
        """The number of levels below V's limit, and the digits that the last loses for being so near it.

        A level whose phase at the limit is within 1e-50 of its own counts as lying at the limit, and so as not bound.
        """
        for digits, margin in _COUNTS:
            shooting, ctx = self._shooting(ell, digits, RUNS[0][1], 0, _silent)
            shooting.aim(ctx.zero)
            turns = shooting.turns(ctx.zero)
            if abs(turns - ctx.nint(turns)) > margin:
                break
        count = max(int(ctx.ceil(turns - margin)), 0)
        return count, max(int(-ctx.log10(turns - (count - 1))), 0) if count else 0

    def level(
        self,
        n: int,
        ell: int,
        guess: float | None,
        digits: int,
        *,
        scale: float | None = None,
        lost: int = 0,
        trusts_guess: bool = False,
        progress: Progress | None = None,
    ) -> RefinedLevel:
        """The level with `n` nodes, which must exist.

        Args:
            n: Its nodes.
            ell: Its ℓ.
            guess: An energy near it, or None for a level just below V's limit.
            digits: The significant digits to confirm.
            scale: The energy that they are digits of, if not the level's own.
            lost: Further digits that the runs are known to need.
            trusts_guess: Refuse a guess that is another level's.
            progress: Called with the fraction done.
        """
        potential, report = self._potential, progress or _silent
        found = self._start(ell, guess)
        before: Route | None = None

        def allowed(eigenvalue: Any) -> Any:
            """The error that a λ may have."""
            size = abs(potential.energy(eigenvalue)) if scale is None else scale
            return size / (potential.energy(1) - potential.energy(0)) / 10 ** (digits + 1)

        for run, (guard, terms) in enumerate(RUNS):
            working = max(digits, _FEWEST) + guard + lost
            shooting, ctx = self._shooting(ell, working, terms, digits, partial(_share, report, min(run, 1)))
            shooting.aim(start := +ctx.convert(found), None if before is None else before.well)
            if trusts_guess and not run:
                _require_label(shooting.turns(start), n, float(potential.energy(start)))
            found = shooting.root(n, start, lambda x: allowed(x) / 10, potential.has_limit, confirms=run > 0)
            energy, gap = potential.energy(found), abs(potential.energy(found) - potential.energy(start))
            is_zero = run > 1 and scale is None and abs(energy) < gap
            if before is not None and (abs(found - start) <= allowed(found) or is_zero):
                report(1.0)
                value, difference = (Decimal(ctx.nstr(ctx.convert(each), working + 5)) for each in (energy, gap))
                return RefinedLevel(Decimal(0) if is_zero else value, difference, (before, shooting.route))
            before = shooting.route
        raise SolverError(
            "two runs differ by {gap:.1e}, so {asked} digits are not confirmed",
            "ask for fewer",
            gap=Quantity(float(gap), "energy"),
            asked=digits,
        )

    def _start(self, ell: int, guess: float | None) -> Any:
        """The first λ. It is clear of the limit, near which a double's guess says nothing."""
        if not self._potential.has_limit:
            return self._potential.eigenvalue(guess or 0.0)
        weak = -_WEAK * max(each.kinetic for each in self._landscape.wells(self.equation.nu(ell), 0.0))
        return weak if guess is None else min(self._potential.eigenvalue(guess), weak)


def _require_label(turns: Any, n: int, guess: float) -> None:
    if (nodes := round(float(turns))) != n and abs(turns - nodes) < 0.25:
        raise SolverError(
            "the level nearest {near} has {nodes} nodes, not {asked}",
            "take the guess from solve",
            near=Quantity(guess, "energy"),
            nodes=max(nodes, 0),
            asked=n,
        )


def _share(report: Progress, half: int, done: float) -> None:
    report((half + done) / 2)


def _silent(_: float) -> None:
    """For work whose progress nobody follows."""
