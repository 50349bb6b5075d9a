"""The series in ħ about each ℓ's own minimum: Dunham's expansion, taken at every ℓ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Floats, Ints, Number, kinetic
from analytic.ladder import Ladder
from analytic.series.description import SeriesCoefficients, SeriesDescription
from analytic.series.harmonic import minimum, oscillator
from analytic.series.perturbation import oscillator_terms
from analytic.series.rotations import SAME, SeriesByRotation, tabulate
from analytic.series.shifted import shifted_expansion
from analytic.series.truncated import SPARE_TERMS, Expansion, TruncatedSeries
from analytic.series.wells import ORIGIN

#: The ℓ that are always tabulated. Nearly every molecule has fewer, and one pass over many costs little more than one.
_FIRST_ROTATIONS = 1024
#: A well is narrow if its ground state's width is below this part of re. H2's is 0.17.
_NARROW = 0.3
#: The lowest levels of a wide well, on which the two expansions are compared.
_DECIDING = 4
#: The values of ℓ whose numbers fit across a page.
_SHOWN = 4


@dataclass(frozen=True)
class Series(TruncatedSeries):
    """E = U(r_ℓ) + Σⱼ Tⱼ(ν), where r_ℓ is the minimum of U = V + ħ²ℓ(ℓ + 1)/2μr², and ν = n + ½.

    Tⱼ is the Rayleigh–Schrödinger term of order ħʲ, a polynomial of degree j. No power series knows where the well
    ends, so the upper half of each ladder is pinned to the limit. The classical action gives the ν_D at which E is the
    limit; R is what the highest powers of the Tⱼ, which are the classical series, fall short of the limit there; and
    R (2ν/ν_D − 1)^(N/2 + 1) is added above ν_D/2, for N terms.

    A potential without a minimum gets the shifted large-ℓ expansion instead, and so may a very wide well.
    """

    title = "series"
    summary = "V + ħ²ℓ(ℓ + 1)/2μr² is expanded about its own minimum at each ℓ, and the levels in powers of ħ"

    def statement(self) -> str:
        return f"{self.summary}, up to ħ^{self.terms}" + ("" if self.has_well else ", with ℓ shifted for each level")

    @cached_property
    def has_well(self) -> bool:
        """Is V expanded about its own minimum? A wide well gets whichever expansion has the smaller remainder."""
        count, nu, sampled = TruncatedSeries.terms + SPARE_TERMS, np.arange(_DECIDING)[:, None] + 0.5, self._sampled
        with np.errstate(all="ignore"):
            r = sampled.wells(np.zeros(1)).bottom[0]
            if not r > ORIGIN:
                return False
            well = oscillator(self.potential, sampled.kinetic, 0, r, count, DOUBLE)
            if not well.width > _NARROW:
                return True
            own = well.quantum * np.abs(oscillator_terms(nu, well.forces, count)[-SPARE_TERMS:]).sum()
            other = shifted_expansion(self.potential, self.mu, sampled, nu, np.zeros(1), count, DOUBLE)
            return not (other.tail * np.abs(other.terms[-SPARE_TERMS:])).sum() < own

    def polynomials(self, ell: Ints) -> SeriesCoefficients:
        """The formula's numbers for a rising array of ℓ, where V `has_well`."""
        table = self.rotations(self.shifted(ell))
        coefficients = table.coefficients[: self.terms, : self.terms + 1].sum(axis=0)
        coefficients[0] += table.bottom
        return SeriesCoefficients(table.radius, coefficients, *self._pin(table))

    def handouts(self, heading: str, units: tuple[str, str], levels: Ladder) -> dict[str, str]:
        """The series for an author to take away, by file ending: as LaTeX, and as a function that needs only NumPy.

        `units` names those of energy and length. The function is tried on some of the `levels`, which are this
        series' own, and is left out if it does not give them.
        """
        from analytic.series import latex_export, numpy_export

        sample = np.unique(levels.ell)
        sample = sample[np.unique(np.linspace(0, len(sample) - 1, _SHOWN).astype(np.int64))]
        numbers = self.polynomials(sample) if self.has_well else None
        subject = SeriesDescription(heading, *units, self.potential, self._sampled.kinetic, self.shifted(0), self.terms)
        code = numpy_export.numpy_script(subject, levels, sample, numbers)
        return {"tex": latex_export.article(subject, sample, numbers)} | ({"py": code} if code else {})

    def _leak(self, energy: Floats) -> Floats:
        return super()._leak(energy) if self.has_well else np.zeros_like(energy)

    def expansion(self, nu: Number, ell: Number, count: int, ctx: Context) -> Expansion:
        if not self.has_well:
            return shifted_expansion(self.potential, self.mu, self._sampled, nu, ell, count, ctx)
        if ctx is not DOUBLE:
            return self._precise(nu, ell, count, ctx)
        table = self.rotations(ell)
        terms = nu ** np.arange(count + 1) @ table.coefficients[:count, : count + 1]
        last, shortfall = self._pin(table)
        correction = shortfall * np.clip(2 * nu / last - 1, 0, 1) ** (self.terms / 2 + 1)
        return Expansion(table.bottom, terms, table.coefficients[0, 1], table.ceiling, correction)

    def rotations(self, ell: Floats) -> SeriesByRotation:
        """The series' coefficients for a rising array of ℓ, which has the dimension's shift in it."""
        known: SeriesByRotation | None = self._store.get("rotations")
        count = max(self.terms + self.terms % 2, TruncatedSeries.terms) + SPARE_TERMS  # so that nearby lengths share it
        with np.errstate(all="ignore"):
            if known is None or len(known.coefficients) < count or not np.isin(ell, known.ell).all():
                every = np.union1d(ell, self.shifted(np.arange(_FIRST_ROTATIONS)))
                known = self._store["rotations"] = tabulate(self.potential, self._sampled, every, count)
        return known.at(ell)

    def _pin(self, table: SeriesByRotation) -> tuple[Floats, Floats]:
        """ν_D and R. R is zero where there is nothing to pin to, and for one term, which knows no anharmonicity."""
        classical = sum(table.coefficients[j, j + 1] * table.last ** (j + 1) for j in range(self.terms))
        depth = self.potential.limit - table.bottom
        pinned = (np.abs(depth - classical) > SAME * depth) & (self.terms > 1)
        return np.where(pinned, table.last, np.inf), np.where(pinned, depth - classical, 0.0)

    def _precise(self, nu: Number, ell: Number, count: int, ctx: Context) -> Expansion:
        """ν_D and R are the doubles' values, taken as exact."""
        table, K = self.rotations(np.array([float(ell)])), kinetic(self.mu, ctx)
        rotor = K * ell * (ell + 1)
        radius = minimum(self.potential, rotor, ctx.mpf(table.radius[0]), ctx)
        well = oscillator(self.potential, K, rotor, radius, count, ctx)
        terms = [well.quantum * each for each in oscillator_terms(nu, well.forces, count)]
        last, shortfall = (ctx.mpf(each[0]) for each in self._pin(table))
        correction = shortfall * min(max(2 * nu / last - 1, 0), 1) ** (ctx.mpf(self.terms) / 2 + 1)
        return Expansion(well.bottom, terms, well.quantum, table.ceiling[0], correction)
