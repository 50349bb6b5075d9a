"""Dunham's expansion about the minimum of V (Phys. Rev. 41, 721 (1932))."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number, kinetic
from analytic.potential import Potential
from analytic.series.harmonic import minimum, oscillator
from analytic.series.perturbation import oscillator_terms
from analytic.series.polynomial import Polynomial
from analytic.series.truncated import SPARE_TERMS, Expansion, TruncatedSeries

#: The coefficient of νᵏ[ℓ(ℓ + 1)]ˡ, by (k, l).
Coefficients = dict[tuple[int, ...], Number]


class _Table(NamedTuple):
    bottom: Number
    terms: list[Coefficients]
    ceiling: float


@dataclass(frozen=True)
class Dunham(TruncatedSeries):
    """E = V(re) + Σ Y_kl (n + ½)ᵏ [ℓ(ℓ + 1)]ˡ, over k + l ≤ `terms`.

    The centrifugal term is a perturbation about re, and counts as one order in ħ. Each Y_kl includes the quantum
    corrections that these orders give, such as Y₀₀. A level exists only while the energy also rises with ℓ.
    """

    title = "Dunham"
    summary = "E is a polynomial in n + ½ and ℓ(ℓ + 1), whose coefficients Y_kl come from V's derivatives at re"

    @classmethod
    def objection(cls, potential: Potential) -> str | None:
        return super().objection(potential) or (None if potential.minimum else "V has no minimum to expand about")

    def statement(self) -> str:
        return f"{self.summary}, up to k + l = {self.terms}"

    def coefficients(self) -> dict[tuple[int, int], float]:
        """Y_kl in eV, by (k, l)."""
        found: dict[tuple[int, int], float] = {}
        for term in self._doubles().terms[: self.terms]:
            for (k, ell), value in term.items():
                found[k, ell] = found.get((k, ell), 0.0) + float(value)
        return dict(sorted(found.items()))

    def expansion(self, nu: Number, ell: Number, count: int, ctx: Context) -> Expansion:
        rotation = ell * (ell + 1)
        if ctx is not DOUBLE:
            table = self._tabulate(count, ctx)
            exact = [sum(value * nu**k * rotation**m for (k, m), value in term.items()) for term in table.terms]
            return Expansion(table.bottom, exact, table.terms[0][1, 0], table.ceiling)
        table, powers = self._doubles(), np.arange(count + 1)
        matrices = np.zeros((count, count + 1, count + 1))
        for matrix, term in zip(matrices, table.terms, strict=False):
            matrix[tuple(zip(*term, strict=True))] = list(term.values())
        in_rotation, rotations = nu**powers @ matrices, rotation ** powers[:, None]
        slope = (in_rotation[: self.terms].sum(axis=0) * powers)[:, 1:] @ rotations[:-1]
        ceiling = np.where(slope > 0, table.ceiling, -np.inf)
        return Expansion(table.bottom, in_rotation @ rotations, table.terms[0][1, 0], ceiling)

    def _doubles(self) -> _Table:
        known: _Table | None = self._store.get("table")
        if known is None or len(known.terms) < self.terms + SPARE_TERMS:
            known = self._store["table"] = self._tabulate(self.terms + SPARE_TERMS, DOUBLE)
        return known

    def _tabulate(self, count: int, ctx: Context) -> _Table:
        K = kinetic(self.mu, ctx)
        with np.errstate(all="ignore"):
            wells = self._sampled.wells(np.zeros(1))
            re = minimum(self.potential, 0, ctx.mpf(wells.bottom[0]), ctx)
            well = oscillator(self.potential, K, 0, re, count, ctx)
            rotor = Polynomial.variable(1, K / (re * re * well.quantum))
            terms = oscillator_terms(
                Polynomial.variable(0), [*well.forces, *well.inverse_square(rotor, 0, count)], count
            )
            terms = [dict((term * well.quantum).monomials(2)) for term in (terms[0] + rotor, *terms[1:])]
        return _Table(well.bottom, terms, float(wells.ceiling[0]))
