"""Bounds on Prüfer's phase, carried from one end to the meeting point by Taylor steps with bounded errors."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from operator import mul
from typing import Any

from flint import arb, arb_poly

from numerical.diagnostics import Quantity
from numerical.precise.proof.arithmetic import NotProved
from numerical.precise.proof.intervals import INF, Interval
from numerical.precise.proof.jets import Jet
from numerical.precise.route import Flank

#: Every point is a multiple of this, so that doubles add steps exactly. No step is shorter than the second.
_QUANTUM, _SHORTEST = 2.0**-40, 2.0**-26
#: The bound on a step's error grows as exp √|h²Q|, so this much of h²Q costs it two or three digits.
_STEEPEST = 30
#: A level with as many nodes as the solver allows takes fewer.
_MOST_STEPS = 100_000


def order_for(digits: float) -> int:
    """The terms of Q's series on a step. From 1.1 to 1.6 terms a digit, the time is about the same."""
    return math.ceil(1.3 * digits) + 2


@dataclass(frozen=True)
class BallEquation:
    """Q = r² (V − E)/(ħ²/2μ) + ν² at the two energies of an enclosure."""

    potential: Callable[[Any], Any]
    kinetic: Any
    nu: float
    energies: tuple[Any, Any]

    def q(self, r: Any, potential: Any = None, energy: Any = None) -> Any:
        """Q at r: by default with V(r), and for every energy from the one to the other."""
        potential = self.potential(r) if potential is None else potential
        energy = self.energies[0].union(self.energies[1]) if energy is None else energy
        return r**2 * (potential - energy) / self.kinetic + arb(self.nu) ** 2


@dataclass(frozen=True)
class Phase:
    """Prüfer's phase, as the nodes passed and φ′/φ. It is greater with more nodes, and then with a lower slope."""

    nodes: int
    #: A ball, or +∞ where φ starts from zero.
    slope: Any


@dataclass(frozen=True)
class Step:
    """For 0 ≤ t ≤ 1, h²Q(s + ht) is within `remainder` of a polynomial in t, of which each energy has its own."""

    length: float
    polynomials: list[list[Any]]
    remainder: Any
    digits: float


def march(
    equation: BallEquation, flank: Flank, slopes: Interval, meeting: float, progress: Callable[[float], None]
) -> tuple[Phase, Phase]:
    """At the meeting point: a phase above that of the lower energy, and a phase below that of the upper."""
    most, fewest, done = Phase(0, slopes.low), Phase(0, slopes.high), 0.0
    for step in _steps(equation, flank, meeting):
        most, fewest = advanced(most, step, 0), advanced(fewest, step, 1)
        done += step.length
        progress(done / abs(meeting - flank.end))
    return most, fewest


def advanced(phase: Phase, step: Step, side: int) -> Phase:
    """The phase after a step at the energy `side`. It starts from the safe end of the slope's ball."""
    q = step.polynomials[side]
    if phase.slope == INF:
        start = [arb(0), arb(1)]
    else:
        slope = phase.slope * step.length
        start = [arb(1), slope.upper() if side else slope.lower()]
    terms = _solution(start, [each.mid() for each in q], step.digits)
    p = arb_poly(terms)
    residual = _norm((p.derivative().derivative() - arb_poly(q) * p).coeffs()) + step.remainder * _norm(terms)
    error = arb(0, (residual * (_norm(q) + step.remainder).upper().sqrt().cosh()).upper())
    value, slope = p(arb(1)) + error, p.derivative()(arb(1)) + error
    if not (value > 0 or value < 0) or not (slope := slope / value / step.length).is_finite():
        raise NotProved("the sign of the wavefunction at the end of a step is not decided")
    return Phase(phase.nodes + (value < 0), slope)


def _solution(terms: list[Any], q: list[Any], digits: float) -> list[Any]:
    """A polynomial that nearly solves p″ = qp. It need not be right: its residual is what counts."""
    small, negligible = 0, (1 + abs(terms[1])) * arb(10) ** -math.ceil(digits + 3)
    for k in range(20 * len(q)):
        terms.append((sum(map(mul, q, terms[k::-1]), arb(0)) / ((k + 1) * (k + 2))).mid())
        small = small + 1 if abs(terms[-1]) * (k * k) < negligible else 0
        if small >= 4 and k >= len(q):
            break
    return terms


def _norm(coefficients: list[Any]) -> Any:
    """A bound on a polynomial for 0 ≤ t ≤ 1."""
    return sum((each.abs_upper() for each in coefficients), arb(0))


def _steps(equation: BallEquation, flank: Flank, meeting: float) -> Iterator[Step]:
    """Steps that cover the way, each with a remainder within the digits needed there, and at most one node."""
    s, size = flank.end, 0.125
    if s % _QUANTUM or meeting % _QUANTUM:
        raise NotProved("the route does not lie on the grid of the steps")
    for _ in range(_MOST_STEPS):
        if s == meeting:
            return
        h = math.copysign(min(round(size / _QUANTUM) * _QUANTUM, abs(meeting - s)), meeting - s)
        step, factor = None, 0.5
        with suppress(NotProved):
            step, factor = _step(equation, s, h, flank.digits_at(s + h))
        size = abs(h) * factor
        if step is not None:
            s += h
            yield step
        elif size < _SHORTEST:
            break
    raise NotProved("the Taylor series of V could not be bounded near r = {r:.6g}", r=Quantity(math.exp(s), "length"))


def _step(equation: BallEquation, s: float, h: float, digits: float) -> tuple[Step | None, float]:
    """The step, or None if it is too long; and the factor by which to change its length."""
    order, square, allowed = order_for(digits), arb(h) ** 2, arb(10) ** -math.ceil(digits)
    whole = Interval(min(s, s + h), max(s, s + h))
    everywhere, here = Jet.line(whole.ball(), h, order + 1).exp(), Jet.line(arb(s), h, order).exp()
    # Where V has settled, its range says more than its series, in which large exponentials may divide each other.
    settled = equation.potential(whole.exp()).ball()
    spread = settled.rad() * whole.exp().high ** 2 * square / equation.kinetic
    flat = here.constant(settled) if spread < allowed else None
    lagrange = equation.q(everywhere, flat and everywhere.constant(settled)).coefficients(order + 1)[order]
    remainder = (lagrange * square).abs_upper()
    factor = _root(allowed, remainder, order)
    if factor < 1:
        return None, max(0.9 * factor, 0.4)
    potential = flat or equation.potential(here)
    polynomials = [(equation.q(here, potential, each) * square).coefficients(order) for each in equation.energies]
    # Where −h²Q < π² the nodes are more than a step apart.
    wells = [_norm(q[1:]) + remainder - q[0] for q in polynomials]
    room = min(_root(arb.pi() ** 2, wells[1].upper(), 2), _root(arb(_STEEPEST), _norm(polynomials[0]), 2))
    if room < 1 or not all(each < arb.pi() ** 2 for each in wells):
        return None, min(max(0.9 * room, 0.25), 0.9)
    return Step(abs(h), polynomials, remainder, digits), min(0.95 * factor, 0.9 * room, 2)


def _root(allowed: Any, found: Any, power: int) -> float:
    """The factor in a step's length that would bring a quantity which goes as this power to what is allowed."""
    return math.exp(max(min(float((allowed / found).log()) / power, 1.0), -9.0)) if found > 0 else math.e
