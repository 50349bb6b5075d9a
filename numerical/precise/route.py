"""Where a level lives: the two ends from which to march, the point where the marches meet, and the digits they need."""

import bisect
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.precise.equation import ScaledPotential, context

#: The finest step of the first scan in ln r. Like every point here it is exact in binary, so that levels share them.
_FINE = 2.0**-7
_SCAN = np.concatenate(
    [np.arange(-20, -8, 0.5), np.arange(-8, -2, 0.125), np.arange(-2, 4, _FINE), np.arange(4, 16, 0.125)]
)
#: A march ends this far in ln r from r_min or r_max, since a Taylor step samples V on a circle about its start.
_MARGIN = 2.0**-10
#: The range of ln r in which a double holds r, and further out r².
_FURTHEST = (-700.0, 330.0)
#: A step keeps these digits, however little its error could matter.
_FEWEST_DIGITS = 8
_LN10 = math.log(10)


@dataclass(frozen=True)
class Flank:
    """The stretch from a turning point to an end, where a march starts."""

    #: ln r, from the turning point on; and the digits that φ² has lost at each.
    points: list[float]
    lost: list[float]
    #: −1 for the inner flank, and +1 for the outer.
    direction: int
    #: True if Q vanishes at the end, so that φ starts level. Otherwise it starts with the slope √Q.
    is_level: bool
    #: The digits that a step needs where the level lives.
    digits: int

    @property
    def end(self) -> float:
        """ln r where the march starts."""
        return self.points[-1]

    def digits_at(self, s: float) -> float:
        """An error counts in proportion to φ², so a step in the barrier needs fewer digits."""
        passed = bisect.bisect_right(self.points, self.direction * s, key=lambda each: self.direction * each)
        return max(self.digits + 2 - self.lost[max(passed - 1, 0)], _FEWEST_DIGITS)


@dataclass(frozen=True)
class Well:
    """A place for the marches to meet."""

    s: float
    #: |Q| there, and 1.
    depth: float

    @property
    def kinetic(self) -> float:
        """The size of the kinetic energy there, as a λ."""
        return self.depth * math.exp(-2 * self.s)


class Landscape:
    """Q in doubles. Each value of the potential is taken once, and serves every level."""

    def __init__(self, potential: ScaledPotential) -> None:
        self._potential, self._ctx, self._fine = potential, context(30), context(330)
        self._values: dict[float, float] = {}
        self._drifts: dict[float, float] = {}
        low, high = potential.equation.limits
        self._ends = [max(low + _MARGIN, _FURTHEST[0]), min(high - _MARGIN, _FURTHEST[1])]
        self._scan = _SCAN[(self._ends[0] < _SCAN) & (self._ends[1] > _SCAN)]
        if len(self._scan) < 3:
            raise SolverError(
                "the potential's range is too short to sample", "widen {r_min} and {r_max}", "define it on a wider one"
            )
        self._scanned = np.array([self._scaled(s) for s in self._scan.tolist()])

    def _scaled(self, s: float) -> float:
        """W, which counts as a wall where it is not real."""
        if s not in self._values:
            value = float(self._ctx.re(self._potential(s, self._ctx)))
            self._values[s] = math.inf if math.isnan(value) else value
        return self._values[s]

    def q(self, s: float, nu: float, eigenvalue: float) -> float:
        """Q at s = ln r."""
        return self._scaled(s) - eigenvalue * math.exp(2 * s) + nu * nu

    def _profile(self, nu: float, eigenvalue: float) -> tuple[Any, Any, float]:
        """ln r, Q and the inner end. Where V falls without limit inside a wall, the range ends on that wall."""
        scan, values = self._scan, self._scanned - eigenvalue * np.exp(2 * self._scan) + nu * nu
        top = int(np.argmax(values[1:] < values[:-1]))
        if values[0] < min(values[1], 0) and values[top] > 0 and values[top:].min() < 0:
            return scan[top:], values[top:], float(scan[top])
        return scan, values, self._ends[0]

    def wells(self, nu: float, eigenvalue: float) -> list[Well]:
        """One in each stretch where Q is negative: of the points near its bottom, the roundest."""
        scan, values, _ = self._profile(nu, eigenvalue)
        allowed, found = np.flatnonzero(values <= max(values.min(), 0)), []
        for stretch in np.split(allowed, np.flatnonzero(np.diff(allowed) > 1) + 1):
            bottom = float(values[stretch].min())
            deep = scan[stretch[values[stretch] <= max(bottom, bottom / 2)]]
            found.append(Well(max(deep.tolist(), key=alignment), 1 + abs(bottom)))
        return found

    def flanks(self, nu: float, eigenvalue: float, digits: int, asked: int) -> tuple[Flank, Flank]:
        """Each goes on until what lies beyond changes only the last of `digits`; or failing that, of `asked`."""
        scan, values, inner = self._profile(nu, eigenvalue)
        allowed = scan[values <= max(values.min(), 0)]
        return (
            self._flank(float(allowed[0]), inner, -1, nu, eigenvalue, digits, asked),
            self._flank(float(allowed[-1]), self._ends[1], 1, nu, eigenvalue, digits, asked),
        )

    def _flank(
        self, s: float, end: float, direction: int, nu: float, eigenvalue: float, digits: int, asked: int
    ) -> Flank:
        is_open = end in _FURTHEST
        # Q may settle to a constant towards r = 0, and towards infinity at the limit itself.
        may_settle = is_open and (direction < 0 or (self._potential.has_limit and not eigenvalue))
        points, lost, step, here = [s], [0.0], _FINE / 2, self.q(s, nu, eigenvalue)
        while (room := direction * (end - s)) > 2.0**-20:
            step = power_of_two(min(2 * step, alignment(s), room, 1 / math.sqrt(max(here, 1.0))))
            while (ahead := self.q(s + direction * step, nu, eigenvalue)) * step**2 > 16 and step > 2.0**-30:
                step /= 2
            s += direction * step
            points.append(s)
            lost.append(lost[-1] + 2 * step * math.sqrt(max(min(here, ahead), 0.0)) / _LN10)
            gained, is_level = self._settled(s, direction, nu, eigenvalue) if may_settle else (0.0, False)
            if lost[-1] + gained >= digits:
                return Flank(points, lost, direction, is_level, digits)
            if not math.isfinite(here := ahead):
                break
        if here == -math.inf:
            raise SolverError("V falls without limit, and no wall keeps the level from there; check its core")
        if is_open and abs(s - end) < 1:
            raise SolverError(
                "the level does not die away by r = {r:.1g}, so it is not bound, or too weakly to be followed",
                "choose a lower one",
                r=Quantity(math.exp(s), "length"),
            )
        if lost[-1] < asked + 1 or not math.isfinite(here):
            raise SolverError(
                "the level still reaches r = {r:.3g}, where the potential ends, in its digit {digit}",
                "ask for fewer digits",
                "widen {r_min} and {r_max}",
                r=Quantity(math.exp(s), "length"),
                digit=int(lost[-1]) + 1,
            )
        return Flank(points, lost, direction, False, digits)

    def _settled(self, s: float, direction: int, nu: float, eigenvalue: float) -> tuple[float, bool]:
        """The digits to which φ′/φ is known at s because Q has all but stopped changing; and whether Q vanishes."""
        here = self.q(s, nu, eigenvalue)
        if s != round(s) or not abs(here - self.q(s + direction, nu, eigenvalue)) < 1e-3:
            return 0.0, False
        if s not in self._drifts:
            ahead = self._potential(s + direction, self._fine)
            self._drifts[s] = float(abs(self._potential(s, self._fine) - ahead))
        drift = self._drifts[s] + abs(eigenvalue) * math.exp(2 * s) + 1e-300
        if abs(here) < 8 * drift + 1e-15 * nu * nu:  # the second term is the rounding of a core that cancels ν²
            return -math.log10(8 * drift), True
        return (math.log10(math.sqrt(here) / drift) - 1 if here > 0 else 0.0), False


def power_of_two(size: float) -> float:
    """The greatest that is no more than `size`."""
    return math.ldexp(0.5, math.frexp(size)[1])


def alignment(s: float) -> float:
    """The greatest power of two, up to 4, of which `s` is a multiple."""
    numerator, denominator = s.as_integer_ratio()
    return min((numerator & -numerator) / denominator, 4.0) if numerator else 4.0
