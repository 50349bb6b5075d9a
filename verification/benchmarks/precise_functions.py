"""The thermodynamic functions of a list of levels in mpmath, and how far an error in each level can move them.

The formulas are those of `thermodynamics.functions`, written again so that each checks the other.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from analytic.toolkit import Context, Number, exact
from verification import constants
from verification.molecules.problem import Problem
from verification.thermodynamics.spin_weights import SpinIsomer

#: The functions of a gas, and those of a problem in other units or dimensions.
MOLAR, INTERNAL = ("q", "Cp", "S", "H", "gef"), ("Z", "U", "F", "S", "C")
#: A spin weight is a fraction with a smaller denominator than this, which its double tells without doubt.
_SIMPLE = 10**6


class Moments(NamedTuple):
    """ln q, and the mean and the variance of x = (E − ground)/kT; and the mean at 298.15 K."""

    ln_q: Number
    mean: Number
    variance: Number
    standard_mean: Number
    #: Over kT.
    ground: Number


@dataclass(frozen=True)
class Row:
    """The functions at one temperature. Errors are relative, and of whichever function is worst hit."""

    #: None where there is no mass for an entropy.
    values: list[Number | None]
    #: For each level, the error that a unit error in it makes, at most.
    slopes: list[Number]
    #: The error if twice as many states again as there are were left out at the list's top.
    omitted: Number


@dataclass(frozen=True)
class _Shares:
    """A sum's moments at one temperature, and what bounds the change in each of the three."""

    ln_q: Number
    mean: Number
    variance: Number
    #: For a unit change in each level, and for the states left out.
    slopes: list[Number]
    omitted: Number


class PreciseGas:
    """The coupled sum over levels with these ℓ and energies, of a list that ends at `top`."""

    def __init__(
        self,
        problem: Problem,
        parts: Sequence[SpinIsomer],
        ells: Sequence[int],
        energies: Sequence[Number],
        top: float,
        ctx: Context,
    ) -> None:
        self._problem, self._energies, self._top, self._ctx = problem, energies, top, ctx
        #: For each component: its fraction, its lowest level, and the weight of each level that it has.
        self._parts: list[tuple[Number, int, dict[int, Number]]] = []
        for part in parts:
            fraction, *by_parity = (self._simple(each) for each in (part.fraction, *part.weights))
            weights = {
                k: _degeneracy(ell, problem.dimension) * by_parity[ell % 2] / fraction
                for k, ell in enumerate(ells)
                if by_parity[ell % 2]
            }
            self._parts.append((fraction, min(weights, key=energies.__getitem__), weights))
        self._boltzmann = exact(constants.BOLTZMANN, ctx) / exact(constants.CHARGE, ctx)
        self._standard = exact(constants.STANDARD_TEMPERATURE, ctx)
        self._at_standard = self._shares(self._boltzmann * self._standard) if problem.is_gas else None

    def _simple(self, weight: float) -> Number:
        fraction = Fraction(weight).limit_denominator(_SIMPLE)
        return self._ctx.mpf(fraction.numerator) / fraction.denominator

    def row(self, temperature: float) -> Row:
        """At a temperature in K, or outside molecular units at that kT."""
        T = exact(temperature, self._ctx)
        kT = T * self._boltzmann if self._problem.system.molecular else T
        here = self._shares(kT)
        standard = self._at_standard or here
        ground = sum(fraction * self._energies[lowest] for fraction, lowest, _ in self._parts)
        moments = Moments(here.ln_q, here.mean, here.variance, standard.mean, ground / kT)
        functions = partial(self._molar, T) if self._problem.is_gas else partial(self._internal, kT)
        *own, of_standard, of_ground = _gains(functions, moments)
        gain = sum(own)
        slopes = [gain * a + of_standard * b for a, b in zip(here.slopes, standard.slopes, strict=True)]
        for fraction, lowest, _ in self._parts:
            slopes[lowest] += fraction * of_ground / kT
        return Row(functions(moments), slopes, gain * here.omitted + of_standard * standard.omitted)

    def _shares(self, kT: Number) -> _Shares:
        """With y = x − ⟨x⟩, a level's share of q times (2 + |y|)² + ⟨y²⟩ bounds what it adds to each moment, and the
        slope of each in its x. The lowest level moves all the other x's."""
        ctx, total, slopes = self._ctx, [0, 0, 0, 0], [self._ctx.zero] * len(self._energies)
        for fraction, lowest, weights in self._parts:
            ground, first = self._energies[lowest], weights[lowest]
            xs = {k: (self._energies[k] - ground) / kT for k in weights if k != lowest}
            terms = {k: weights[k] * ctx.exp(-x) for k, x in xs.items()}
            rest = ctx.fsum(terms.values())
            mean = ctx.fsum(terms[k] * x for k, x in xs.items()) / (first + rest)
            variance = (first * mean**2 + ctx.fsum(terms[k] * (x - mean) ** 2 for k, x in xs.items())) / (first + rest)
            for k, x in xs.items():
                slope = fraction * terms[k] / (first + rest) * ((2 + abs(x - mean)) ** 2 + variance) / kT
                slopes[k] += slope
                slopes[lowest] += slope
            x = (self._top - ground) / kT
            omitted = 2 * ctx.fsum(weights.values()) * ctx.exp(-x) / (first + rest) * ((2 + x) ** 2 + variance)
            own = ctx.log(first) + ctx.log1p(rest / first), mean, variance, omitted
            total = [a + fraction * b for a, b in zip(total, own, strict=True)]
        return _Shares(total[0], total[1], total[2], slopes, total[3])

    def _molar(self, T: Number, moments: Moments) -> list[Number | None]:
        ctx, mass = self._ctx, self._problem.species.mass
        k, h, dalton, avogadro, pressure = (
            exact(each, ctx)
            for each in (
                constants.BOLTZMANN,
                constants.PLANCK,
                constants.DALTON,
                constants.AVOGADRO,
                constants.STANDARD_PRESSURE,
            )
        )
        R = k * avogadro
        H = R * (T * (2.5 + moments.mean) - self._standard * (2.5 + moments.standard_mean))
        q, Cp = ctx.exp(moments.ln_q), R * (2.5 + moments.variance)
        if mass is None:
            return [q, Cp, None, H / 1000, None]
        translation = 1.5 * ctx.log(2 * ctx.pi * exact(mass, ctx) * dalton * k * T / h**2) + ctx.log(k * T / pressure)
        S = R * (translation + 2.5 + moments.ln_q + moments.mean)
        return [q, Cp, S, H / 1000, S - H / T]

    def _internal(self, kT: Number, moments: Moments) -> list[Number | None]:
        ln_Z = moments.ln_q - moments.ground
        U = kT * (moments.ground + moments.mean)
        return [self._ctx.exp(ln_Z), U, -kT * ln_Z, moments.ln_q + moments.mean, moments.variance]


def _gains(functions: Callable[[Moments], list[Number | None]], moments: Moments) -> list[Number]:
    """For each moment, the greatest relative change in a function for a unit change in it.

    Each function, or its logarithm, is linear in each moment. One that is exactly 0, as H at 298.15 K, has no error.
    """
    values, nudge = functions(moments), 1e-6
    nudged = (functions(moments._replace(**{name: value + nudge})) for name, value in moments._asdict().items())
    return [
        max(abs(b / a - 1) / nudge for a, b in zip(values, each, strict=True) if a and b is not None) for each in nudged
    ]


def _degeneracy(ell: int, dimension: int) -> int:
    """2ℓ + 1 in three dimensions. Unlike `degeneracies`, it keeps every digit."""
    return math.comb(ell + dimension - 2, ell) + (math.comb(ell + dimension - 3, ell - 1) if ell else 0)
