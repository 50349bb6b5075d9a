"""The potential at large r: its limit, and a tail that rounding or a range cuts short."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from numerical.diagnostics import Diagnostic, Quantity
from numerical.errors import SolverError
from numerical.function import sample
from numerical.sampling.radii import MOLECULAR, WALL, Radii, not_finite
from numerical.sampling.uncertainty import Uncertainty
from numerical.types import Floats, RadialFunction

#: Far out, V − threshold is lost in the rounding of V's largest terms. A fitted power takes over where it has fallen
#: to one of these parts of them. At the first, five digits are left. The others leave more, and serve if the next
#: power of 1/r has died away sooner.
DROWNED = (1e-11, 1e-10, 1e-9, 1e-8, 1e-7)
#: A tail with a smaller r² (V − threshold)/(ħ²/2μ) than this is too weak to change a count of levels.
NEGLIGIBLE = 1e-8
#: The radii that are a tenth and a hundredth of the last.
_TENTH, _HUNDREDTH = -24, -47
_MOLECULAR = MOLECULAR.index_at(0.1)


def last_value(values: Floats, radii: Radii, kinetic: float) -> tuple[int, bool]:
    """The last radius before V overflows for good, and whether V has settled there, to a limit or a wall."""
    known = np.flatnonzero(~np.isnan(values))
    if len(known) <= 10:
        raise not_finite(1.0, math.nan)
    end = int(known[-1])
    settled = abs(values[end] - values[end - 10]) * radii.squares[end] < NEGLIGIBLE * kinetic or values[end] > 1e30
    if not settled and radii.r[end] < 30 * radii.unit:  # too near to be overflow in a tail
        raise not_finite(radii.r[end + 1], math.nan)
    return end, bool(settled)


def find_threshold(
    potential: RadialFunction, values: Floats, radii: Radii, given: float | None, kinetic: float
) -> float:
    """Where the continuum starts: what the caller gave, if V agrees, or else the limit of V."""
    far, nearer = float(values[-1]), float(values[_TENTH])
    if given is None:
        return _limit(potential, values, radii, kinetic)
    if abs(given - far) <= 1e-14 * abs(far):
        return far  # they differ by rounding alone
    if math.isinf(given):
        return far if abs(far - nearer) * radii.squares[-1] < 1e-6 * kinetic and far < WALL else given
    if far < given and given - far > 0.9 * (given - nearer):
        raise SolverError(
            "the threshold, {given}, lies above the potential at large r, {far}, so a continuum lies below it",
            "lower {threshold} or leave it out",
            "check the potential far out",
            given=Quantity(given, "energy"),
            far=Quantity(far, "energy"),
        )
    return float(given)


def _limit(potential: RadialFunction, values: Floats, radii: Radii, kinetic: float) -> float:
    far, nearer = float(values[-1]), float(values[_TENTH])
    if far >= WALL:
        return math.inf
    if far == nearer:
        return far
    further, furthest = map(float, sample(potential, radii.unit * np.array([1e30, 1e60])))
    if abs(furthest - further) < 1e-20 * kinetic / radii.unit**2 + 1e-15 * abs(far):
        return furthest if abs(furthest) > 1e-30 else 0.0
    step, earlier = far - nearer, nearer - float(values[_HUNDREDTH])
    if math.isnan(furthest) and 0 < step * earlier < 0.5 * earlier**2:
        limit = far + step * step / (earlier - step)  # Aitken's: exact for a power of r
        return limit if abs(limit) > 1e-3 * abs(far) else 0.0
    if far > nearer and not further < far:
        return math.inf
    raise SolverError(
        "the potential has no limit at large r",
        "make it level off",
        "give {threshold}",
        "give {r_max} if it holds on a range only",
    )


@dataclass(frozen=True)
class Tail:
    """V − threshold = x^power (excess + correction · x) with x = radius/r, which stands for V beyond `radius`."""

    radius: float
    excess: float
    power: float
    #: The relative error of `excess`, and the error of `power`.
    error: float
    correction: float = 0.0

    def __call__(self, r: Floats) -> Floats:
        x = self.radius / r
        return np.asarray(x**self.power * (self.excess + self.correction * x))

    def _change(self, r: Floats) -> Floats:
        beyond = np.maximum(r, self.radius)
        return np.where(r > self.radius, self(beyond) * self.error * (1 + np.log(beyond / self.radius)), 0.0)

    def uncertainty(self) -> Uncertainty:
        """What the error of the fit allows."""
        cause = Diagnostic(
            "beyond {r:.3g} the tail is known only roughly",
            "write the potential with its limit at zero",
            r=Quantity(self.radius, "length"),
        )
        return Uncertainty(cause, self._change, start=self.radius)


def power_tail(values: Floats, radii: Radii, threshold: float, kinetic: float) -> Tail | None:
    """The power of r that V follows where it sinks into the rounding of the threshold, or leaves the scan."""
    scale = abs(threshold)
    if values[-1] == threshold:  # perhaps by cancellation, as in De (1 − x)² − De
        scale = max(scale, threshold - float(values[_MOLECULAR:].min()))
    excess = values - threshold
    if (best := _fit_tail(excess, radii, DROWNED[0], scale, kinetic)) is None or not scale:
        return best
    tails = [best, *(_fit_tail(excess, radii, part, scale, kinetic) for part in DROWNED[1:])]
    return min((tail for tail in tails if tail), key=lambda tail: tail.error)


def _fit_tail(excess: Floats, radii: Radii, part: float, scale: float, kinetic: float) -> Tail | None:
    last = len(radii.r) - 1 - int((np.abs(excess[::-1]) > part * scale).argmax())
    if last < _MOLECULAR or not NEGLIGIBLE < abs(excess[last]) * radii.squares[last] / kinetic < 1e33:
        return None
    half, quarter = radii.index_at(radii.r[last] / 2), radii.index_at(radii.r[last] / 4)
    if not (excess[half] / excess[last] > 1 and excess[quarter] / excess[half] > 1):
        return None
    power = math.log(excess[half] / excess[last]) / (radii.s[last] - radii.s[half])
    drift = abs(power - math.log(excess[quarter] / excess[half]) / (radii.s[half] - radii.s[quarter]))
    if drift > 0.02 * power:  # an exponential, whose power doubles with r
        return None
    rounding = 1e-15 * scale  # a few roundings of the largest term
    error = 2 * drift + rounding / abs(excess[last])
    plain = Tail(float(radii.r[last]), float(excess[last]), power, error)
    fits = plain, _whole_powers(excess, radii, last, round(power), rounding)
    tail = min(fits, key=lambda each: each.error)
    model = tail(radii.r[last:])
    # A tail that was cut off on purpose parts from the power while that is still above the rounding.
    # The error of the power builds up over as much as 30 in ln r.
    return tail if np.all(np.abs(excess[last:] - model) <= 10 * rounding + 30 * tail.error * np.abs(model)) else None


def _whole_powers(excess: Floats, radii: Radii, last: int, power: int, rounding: float) -> Tail:
    """The usual tail, C/r^p + C'/r^(p+1), through two radii. Its error is what it misses at a third."""
    points = [last, radii.index_at(radii.r[last] / 2), radii.index_at(radii.r[last] / 4)]
    x = radii.r[last] / radii.r[points]
    y = excess[points] / x**power
    slope = float((y[1] - y[0]) / (x[1] - x[0]))
    error = (2 * abs(y[0] + slope * (x[2] - 1) - y[2]) + rounding) / abs(y[0])
    return Tail(float(radii.r[last]), float(y[0]) - slope, power, float(error), slope)


def not_known_beyond(outer: float) -> Diagnostic:
    """The cause of any uncertainty that comes of V's ending at the radius `outer`."""
    return Diagnostic(
        "the potential is not known beyond {r:.6g}",
        "raise {r_max}",
        "define it further out",
        "ask for lower levels with {max_energy}",
        r=Quantity(outer, "length"),
    )


def unknown_tail(potential: RadialFunction, inner: float, outer: float, given: float | None) -> Uncertainty:
    """How far V could stray, beyond `outer`, from the constant that stands for it: the threshold, or V(outer).

    Its slope and curvature at `outer` give the power of 1/r at which it would level off.
    """
    step = min(0.02, math.log(outer / inner) / 4 if inner else 1.0)
    before, near, last = map(float, sample(potential, outer * np.exp([-2 * step, -step, 0.0])))
    slowing = (near - before) / (last - near) if last != near else math.inf
    # Below ½ the potential is not levelling off at all, and above 30 it has done so.
    power = min(max(math.log(max(slowing, 1.0)) / step, 0.5), 30.0)
    cause = not_known_beyond(outer)
    if given is not None:
        return Uncertainty(cause, partial(_levelling_off, 2 * (last - given), 0.0, outer, power), start=outer)
    rise = 2 * (last - near) / math.expm1(power * step)
    return Uncertainty(cause, partial(_levelling_off, 0.0, rise, outer, power), start=outer, at_infinity=rise)


def _levelling_off(first: float, limit: float, outer: float, power: float, r: Floats) -> Floats:
    """Zero up to `outer`, and from there on a power of 1/r that goes from `first` to `limit`."""
    return np.where(r > outer, limit + (first - limit) * (outer / np.maximum(r, outer)) ** power, 0.0)
