"""One level to any number of digits, by Taylor stepping. It shares nothing with Numerov."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import mpmath
import numpy as np

from numerical.constants import CHARGE, DALTON, MAX_DIGITS, PLANCK
from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.precise.taylor import Stepper
from numerical.sampling.scan import checked_range
from numerical.types import Floats

#: V(r, ctx) in eV, for a real or complex r of the mpmath context `ctx`.
PrecisePotential = Callable[[Any, Any], Any]
Progress = Callable[[float], None]

#: The guard digits and the Taylor terms a digit, for the first run and for the one that confirms it.
RUNS = ((6, 1.2), (14, 1.4))
#: A mesh ends this far in ln r from r_min or r_max, since a Taylor step samples V on a circle about its start.
MARGIN = 1e-3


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
        SolverError: The two runs disagree, the level found has not n nodes, or it has not died away,
            to the digits asked for, at `r_min` or `r_max`.
    """
    if not 1 <= digits <= MAX_DIGITS:
        raise SolverError(f"{digits} digits is outside the limits; ask for 1 to {MAX_DIGITS}")
    if not (math.isfinite(guess) and 0 < float(mu) < math.inf and n >= 0 and ell >= 0):
        raise SolverError("the guess must be finite, the reduced mass positive, and n and ℓ zero or more")
    inner, outer = checked_range(r_min, r_max)
    limits = (math.log(inner) if inner else -math.inf, math.log(outer))
    report = progress or (lambda _: None)
    energies = [Decimal(guess)]
    for run, (guard, terms) in enumerate(RUNS):
        problem = _Run(potential, str(mu), ell, energies[-1], max(digits, 15) + guard, terms, limits)
        energy, nodes = problem.converge(
            digits,
            lambda done, run=run: report((run + done) / len(RUNS)),  # type: ignore[misc]
        )
        if nodes != n:
            raise SolverError(
                "the level nearest {near} has {nodes} nodes, not {asked}",
                "take the guess from solve",
                near=Quantity(guess, "energy"),
                nodes=nodes,
                asked=n,
            )
        energies.append(energy)
    difference = abs(energies[2] - energies[1])
    if difference > abs(energies[2]).scaleb(-digits - 1):
        raise SolverError(
            "two runs differ by {gap:.1e}, so {asked} digits are not confirmed",
            "ask for fewer",
            gap=Quantity(float(difference), "energy"),
            asked=digits,
        )
    return PreciseLevel(n, ell, Decimal(f"{energies[2]:.{digits - 1}e}"), Decimal(f"{difference:.1e}"))


class _Run:
    """The shooting problem at one precision."""

    def __init__(
        self,
        potential: PrecisePotential,
        mu: str,
        ell: int,
        start: Decimal,
        digits: int,
        terms: float,
        limits: tuple[float, float],
    ) -> None:
        self.ctx = ctx = mpmath.MPContext()
        ctx.dps = digits + 15
        self.digits, self.start = digits, ctx.mpf(str(start))
        kinetic = (ctx.mpf(PLANCK) / (2 * ctx.pi)) ** 2 * 10**20 / (2 * ctx.mpf(DALTON) * ctx.mpf(CHARGE) * ctx.mpf(mu))
        self.equation: Callable[[Any], Any] = lambda r: (
            r * r * (potential(r, ctx) - self.start) / kinetic + (ell + 0.5) ** 2
        )
        self.stepper = Stepper(ctx, self.equation, kinetic, terms, limits)
        #: The range of ln r that the meshes may cover.
        self.ends = [limits[0] + MARGIN, limits[1] - MARGIN]

    def q(self, s: float) -> float:
        """Q in φ″ = Q(s) φ at s = ln r, as a double."""
        return float(self.ctx.re(self.equation(self.ctx.exp(s))))

    def outskirts(self, s: float, direction: int) -> tuple[list[float], list[float]]:
        """Points from a turning point into the barrier, and the digits that φ² has lost at each."""
        points, lost = [min(max(s, self.ends[0]), self.ends[1])], [0.0]
        while lost[-1] < self.digits and (room := direction * (self.ends[direction > 0] - points[-1])) > 1e-12:
            rate = math.sqrt(max(self.q(points[-1]), 0.0))
            step = min(0.5 / max(rate, 50 / len(points), 0.25), room)
            if abs(points[-1]) > 700:
                raise SolverError("the guess is not below the threshold; take it from solve")
            points.append(points[-1] + direction * step)
            lost.append(lost[-1] + 2 * rate * step / math.log(10))
        return points, lost

    def scan(self) -> tuple[Floats, Floats]:
        """ln r and Q over the range. Where V falls without limit inside a wall, the range ends on that wall."""
        scan = np.concatenate([np.arange(-8, -2, 0.1), np.arange(-2, 4, 0.01), np.arange(4, 16, 0.1)])
        scan = scan[(scan > self.ends[0]) & (scan < self.ends[1])]
        if len(scan) < 3:
            raise SolverError(
                "the potential's range is too short to sample", "widen {r_min} and {r_max}", "define it on a wider one"
            )
        values = np.array([self.q(s) for s in scan])
        top = int(np.argmax(values[1:] < values[:-1]))
        if values[0] < min(values[1], 0) and values[top] > 0 and values[top:].min() < 0:
            scan, values, self.ends[0] = scan[top:], values[top:], float(scan[top])
        return scan, values

    def converge(self, asked: int, report: Progress) -> tuple[Decimal, int]:
        """The eigenvalue by the secant method on the Wronskian, and its nodes. `asked` digits must be safe."""
        scan, values = self.scan()
        allowed, bottom = scan[values <= max(values.min(), 0)], float(scan[values.argmin()])
        meshes: list[list[Any]] = []
        for side, (edge, direction) in enumerate(((allowed[0], -1), (allowed[-1], 1))):
            points, lost = self.outskirts(float(edge) + 0.01 * direction, direction)
            if lost[-1] < asked + 1:
                raise SolverError(
                    "the level still reaches r = {r:.3g}, where the potential ends, in its digit {digit}",
                    "ask for fewer digits",
                    "widen {r_min} and {r_max}",
                    r=Quantity(math.exp(points[-1]), "length"),
                    digit=int(lost[-1]) + 1,
                )

            def digits_at(
                s: float, points: list[float] = points, lost: list[float] = lost, way: int = direction
            ) -> float:
                return max(self.digits + 2 - float(np.interp(way * s, way * np.array(points), lost)), 12)

            meshes.append([])
            for s, step in self.stepper.mesh(points[-1], bottom, digits_at):
                meshes[side].append(step)
                report(0.35 * (side + (s - points[-1]) / (bottom - points[-1])))
        ctx, scale = self.ctx, 1 + math.sqrt(abs(values.min()))

        def mismatch(shift: Any) -> tuple[Any, int]:
            (u, du, inner), (v, dv, outer) = (self.stepper.integrate(mesh, shift) for mesh in meshes)
            return (u * dv - v * du) / (ctx.hypot(scale * u, du) * ctx.hypot(scale * v, dv)), inner + outer

        size = abs(self.start) + ctx.mpf("1e-6")
        before, now = -size * ctx.mpf(10) ** -max(self.digits // 2, 16), ctx.zero
        then = mismatch(before)[0]
        for sweep in range(40):
            value, nodes = mismatch(now)
            before, now, then = now, now - value * (now - before) / (value - then) if value != then else now, value
            report(1 - 0.3 * 0.7 ** (sweep + 1))
            if abs(now - before) < size * ctx.mpf(10) ** (2 - self.digits):
                report(1.0)
                return Decimal(ctx.nstr(self.start + now, self.digits + 5)), nodes
        raise SolverError("the search did not settle on a level; take the guess from solve")
