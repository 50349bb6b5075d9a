"""The equation on the whole line of a variable s, in which it has the form that the kernels take.

On the half-line s = ln(r − A), and between two walls s = ln[(r − A)/(B − r)]. With J = dr/ds and u = √J φ, both give

    φ″ = w φ,    w = ¼ − J² Q.

So a wall or a pole is to the solver what r = 0 is, and the solution that is taken there is the smaller one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from numerical.constants import EPSILON
from numerical.errors import SolverError
from numerical.function import REFUSALS, sample
from numerical.poles import at_pole, find_poles
from numerical.sampling import WALL
from numerical.sampling.radii import MOLECULAR, radii_for
from numerical.sampling.region import FURTHER_IN, NEAR_CRITICAL
from numerical.sampling.size import BOND, decades
from numerical.types import Floats

#: Q(r, E), of two numbers or of arrays that broadcast.
Coefficient = Callable[[Any, Any], Any]

#: Samples come this near to a wall at r ≠ 0, as a part of r. Their distance from it then still has eight digits.
_NEAREST = 1e-8
#: s between two walls. The steps are a 500th of the interval in its middle, and 0.8 % of the distance near a wall.
_BETWEEN_WALLS = np.concatenate([np.arange(-27.6, -9.1, 0.2), np.arange(-9, 9, 0.008), np.arange(9, 27.7, 0.2)])
#: A pole within this part of the interval from a wall is that wall, given with too few digits.
_ROUNDED_WALL = 2e-3
#: The rounding of ¼ − ¼, which w is at r = 0 for m = 0 in two dimensions; and the most that larger terms may leave.
ROUNDING, _MOST_ROUNDING = 8 * EPSILON, 1e-11


@dataclass(frozen=True, eq=False)
class Line:
    """An equation, its interval, and the values of s at which it is first sampled."""

    Q: Coefficient
    start: float
    end: float
    s: Floats
    #: A w that is no larger than this counts as zero.
    rounding: float = ROUNDING

    def place(self, s: Floats) -> tuple[Floats, Floats]:
        """r and J. J comes from r as it was rounded, so that J² Q stays smooth beside a pole."""
        if math.isinf(self.end):
            r = self.start + np.exp(s)
            return r, r - self.start
        length = self.end - self.start
        r = np.where(s < 0, self.start + length / (1 + np.exp(-s)), self.end - length / (1 + np.exp(s)))
        return r, (r - self.start) * (self.end - r) / length

    @cached_property
    def samples(self) -> tuple[Floats, Floats]:
        """r and J at `s`."""
        return self.place(self.s)

    @cached_property
    def widths(self) -> Floats:
        """The stretch of s that each sample stands for."""
        return np.asarray(np.gradient(self.s))

    def values(self, r: Floats, energies: Floats) -> Floats:
        """Q, with a row for each energy."""
        try:
            with np.errstate(all="ignore"):
                found = np.asarray(self.Q(r[None, :], energies[:, None]))
            if found.dtype == np.float64:
                return np.broadcast_to(found, (len(energies), len(r)))
        except REFUSALS:
            pass
        return np.array([sample(partial(_at_energy, self.Q, E), r, "function Q") for E in energies])

    def w(self, energies: Floats, points: tuple[Floats, Floats] | None = None) -> Floats:
        """w at the samples or at other `points`, with a row for each energy."""
        r, J = points or self.samples
        with np.errstate(all="ignore"):
            w = self.values(r, energies) * -(J * J)
        w += 0.25
        return np.asarray(w.clip(-WALL, WALL, out=w))


def _at_energy(Q: Coefficient, energy: float, r: Floats) -> Any:
    return Q(r, energy)


def line_of(Q: Coefficient, start: float, end: float, low: float, high: float) -> Line:
    """Sample the equation at its own size, as far as Q has values between the energies `low` and `high`.

    Raises:
        SolverError: Q has a pole inside the interval, or no value.
    """
    line = _clear_of_walls(Line(Q, start, end, _BETWEEN_WALLS if end < math.inf else MOLECULAR.s))
    energies = np.append(np.linspace(low, high, 5), min(max(0.0, low), high))
    known = np.isfinite(line.values(line.samples[0][::16], energies)).sum(axis=1)
    if not known.any():
        raise SolverError("Q has no real value at these energies", "check its parameters and {energies}")
    # Where the window is wide, Q's term in E hides the rest at all but the smallest energies.
    typical = min(energies[known == known.max()], key=abs)

    def profile(r: Floats) -> Floats:
        return np.asarray(line.values(r, np.array([typical]))[0])

    line = _without_poles(line, profile)
    if decade := 0 if line.end < math.inf else _decade(line, low, high):
        line = replace(line, s=radii_for(decade).s)
    line = _where_known(_clear_of_walls(line), energies)
    if start == 0 and (np.abs(line.w(energies, line.place(line.s[:1]))) < NEAR_CRITICAL).any():
        deeper = FURTHER_IN + decade * math.log(10)
        if np.isfinite(profile(line.place(deeper)[0])).all():
            scatter = float(np.ptp(line.w(np.array([typical]), line.place(deeper[:40]))))
            rounding = max(2 * scatter, ROUNDING) if scatter < _MOST_ROUNDING else ROUNDING
            return replace(line, s=np.concatenate([deeper, line.s]), rounding=rounding)
    return line


def _decade(line: Line, low: float, high: float) -> int:
    """By how many powers of ten the samples must be moved, for the shallowest well in the window to lie among them."""
    near_ends, powers = (high - low) * 10.0 ** np.arange(-9, 0), 10.0 ** np.arange(-6, 7)
    energies = np.concatenate([np.linspace(low, high, 9), low + near_ends, high - near_ends, powers, -powers])
    r, J = line.place(line.s[::4])
    w = np.nan_to_num(
        line.w(np.asarray(energies[(low <= energies) & (energies <= high)], np.float64), (r, J)), nan=WALL
    )
    least = w.min(axis=1)
    has_well = (least < -0.01) & (w[:, 0] > least + 0.01) & (w[:, -1] > 100)  # and not the rounding of Q far out
    return decades(J[w[has_well][least[has_well].argmax()].argmin()], *BOND) if has_well.any() else 0


def _clear_of_walls(line: Line) -> Line:
    r, J = line.samples
    if np.count_nonzero(clear := _NEAREST * np.abs(r) < J) < len(r) // 2:
        raise SolverError("the interval is too short for its distance from r = 0", "measure r from one of its ends")
    return replace(line, s=line.s[clear])


def _without_poles(line: Line, profile: Callable[[Floats], Floats]) -> Line:
    start, end = line.start, line.end
    for pole in find_poles(profile, line.samples[0]).tolist():
        near = _ROUNDED_WALL * (line.end - line.start if line.end < math.inf else abs(line.start))
        if pole - line.start < near:
            start = pole
        elif line.end - pole < near:
            end = min(end, pole)
        else:
            raise SolverError(at_pole("the equation", pole if abs(pole) > 1e-12 * abs(start) else 0.0, start, end))
    return replace(line, start=start, end=end)


def _where_known(line: Line, energies: Floats) -> Line:
    """Without the ends at which a formula overflows. What a level feels of an end is in its error."""
    known = np.flatnonzero(~np.isnan(line.w(energies)).all(axis=0))
    if len(known) < len(line.s) // 2:
        first, last = line.samples[0][known[[0, -1]]]
        raise SolverError(
            "Q has values only from r = {first:.4g} to {last:.4g}", "give {interval}", first=first, last=last
        )
    return replace(line, s=line.s[known[0] : known[-1] + 1])
