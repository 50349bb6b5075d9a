"""The series about each ℓ's own minimum, tabulated over ℓ, with the quantum number at the dissociation limit."""

from dataclasses import dataclass

import numpy as np

from analytic.arithmetic import DOUBLE, Floats
from analytic.potential import Potential
from analytic.series.action import action
from analytic.series.harmonic import minimum, oscillator
from analytic.series.perturbation import oscillator_terms
from analytic.series.polynomial import Polynomial
from analytic.series.wells import ORIGIN, SampledPotential

#: Energies that differ by less than this part of the well's depth are the same, as far as the action can tell.
SAME = 1e-9


@dataclass(frozen=True, eq=False)
class SeriesByRotation:
    """The series' coefficients by ℓ. Each array's last axis runs over `ell`, with NaN where there is no minimum."""

    ell: Floats
    radius: Floats
    bottom: Floats
    ceiling: Floats
    #: ν at the dissociation limit, by the classical action; NaN where the well does not reach the limit.
    last: Floats
    #: [j, k] is the coefficient of νᵏ in the term of order ħ^(j + 1).
    coefficients: Floats

    def at(self, ell: Floats) -> "SeriesByRotation":
        """The table at the given ℓ, which must be among its own."""
        places = np.searchsorted(self.ell, ell)
        return SeriesByRotation(*(each[..., places] for each in vars(self).values()))


def tabulate(potential: Potential, sampled: SampledPotential, ell: Floats, count: int) -> SeriesByRotation:
    """Tabulate the first `count` terms of the series, for a rising array of ℓ."""
    wells = sampled.wells(sampled.kinetic * ell * (ell + 1))
    live = wells.bottom > ORIGIN
    wells = wells.pick(live)
    radius = minimum(potential, wells.rotor, wells.bottom, DOUBLE)
    well = oscillator(potential, sampled.kinetic, wells.rotor, radius, count, DOUBLE)
    coefficients = np.zeros((count, count + 1, len(radius)))
    for j, term in enumerate(oscillator_terms(Polynomial.variable(0), well.forces, count)):
        for (k,), coefficient in term.monomials(1):
            coefficients[j, k] = well.quantum * coefficient
    depth = potential.limit - well.bottom
    reaches = np.isfinite(depth) & (depth > 0) & (potential.limit - wells.ceiling < SAME * depth)
    last = np.full(len(radius), np.nan)
    last[reaches] = action(sampled, wells.pick(reaches), np.array(potential.limit)).nu

    def spread(values: Floats) -> Floats:
        every = np.full((*values.shape[:-1], len(ell)), np.nan)
        every[..., live] = values
        return every

    return SeriesByRotation(ell, *map(spread, (radius, well.bottom, wells.ceiling, last, coefficients)))
