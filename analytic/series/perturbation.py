"""Rayleigh–Schrödinger perturbation theory of an oscillator, to any order and without wavefunctions.

For H = ½p² + W(y), the hypervirial theorem ties the moments of a state together,

    2kE⟨yᵏ⁻¹⟩ − 2k⟨yᵏ⁻¹W⟩ − ⟨yᵏW′⟩ + ¼k(k − 1)(k − 2)⟨yᵏ⁻³⟩ = 0,

and the Hellmann–Feynman theorem, dE/dg = ⟨∂W/∂g⟩, ties the energy to them. With W = ½y² + Σ w gᵖ yᵐ, each order in
g follows from the orders before it. One power of ħ is two of g.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from analytic.arithmetic import Number


class PerturbationTerm(NamedTuple):
    """The part `size` · g^`order` · y^`power` of W. Order and power are both even, or both odd."""

    order: int
    power: int
    size: Number


def oscillator_terms(nu: Number, forces: Sequence[PerturbationTerm], count: int) -> list[Number]:
    """The first `count` terms of the level ν = n + ½, of the orders g⁰, g², g⁴ and so on, in units of the quantum.

    ν and the sizes may be anything that adds and multiplies. With a polynomial for ν, the terms are polynomials.
    """
    one = nu**0

    @cache
    def energy(order: int) -> Number:
        if order == 0:
            return nu
        return _total([(p * size, moment(m, order - p)) for p, m, size in forces if p <= order]) / order

    @cache
    def moment(power: int, order: int) -> Number:
        """The part of ⟨y^power⟩ that has this order in g; None where there is none."""
        if power <= 0:
            return one if power == order == 0 else None
        k = power - 1
        lower = [(p, moment(k - 1, order - p)) for p in range(0, order + 1, 2)]
        parts = [(2 * k * energy(p), each) for p, each in lower if each is not None]
        parts += [(one * (k * (k - 1) * (k - 2)) / 4, moment(k - 3, order))] if k > 2 else []
        parts += [(-(2 * k + m) * size, moment(k + m - 1, order - p)) for p, m, size in forces if p <= order]
        return _total(parts) / power

    return [energy(2 * j) for j in range(count)]


def _total(products: Sequence[tuple[Number, Number]]) -> Number:
    return sum(factor * moment for factor, moment in products if moment is not None)
