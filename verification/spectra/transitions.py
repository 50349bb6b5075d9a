"""The P and R lines of a ¹Σ state or of a ¹Σ–¹Σ system, and what their matrix elements M make of them.

A = (16π³ν³ / 3ε₀h) · S M² / (2ℓ′ + 1), with the Hönl–London factor S = max(ℓ′, ℓ″) and ν in 1/m.
"""

import math
from dataclasses import dataclass, fields, replace

import numpy as np

import numerical
from numerical.constants import EV_PER_CM1
from numerical.types import Bools, Floats, Ints, RadialFunction
from verification.constants import K_EV, PLANCK
from verification.errors import InputError
from verification.molecules.dipole import Dipole
from verification.molecules.problem import Problem
from verification.spectra.matrix_elements import matrix_elements
from verification.spectra.methods import RadialStates
from verification.types import Progress

#: In cm/s.
LIGHT = 2.99792458e10
#: A in 1/s for ν = 1 cm⁻¹ and M = 1 D. In Gaussian units it is 64π⁴/3h, and a debye is 1e-18 esu cm.
EINSTEIN = 64 * math.pi**4 / (3 * PLANCK * 1e7) * 1e-36
#: A line is below the noise unless its matrix element is this many times its error. A is then known within a factor 2.
SIGNIFICANT = 3


@dataclass(frozen=True, eq=False)
class Transitions:
    """Pairs of levels. An `Estimate` that was not asked for is None."""

    upper: RadialStates
    lower: RadialStates
    #: The upper potential's zero above the lower one's, in eV; None if it is not known.
    term: float | None
    #: Each line's levels, as positions in `upper` and in `lower`.
    first: Ints
    second: Ints
    #: ⟨upper|d|lower⟩ in debye.
    moment: "numerical.Estimate | None" = None
    #: Between two states: ⟨upper|lower⟩, and ⟨upper|r|lower⟩ in Å.
    overlap: "numerical.Estimate | None" = None
    distance: "numerical.Estimate | None" = None

    @property
    def wavenumber(self) -> Floats:
        """Each line's wavenumber in cm⁻¹; NaN without `term`."""
        term = math.nan if self.term is None else self.term
        return (term + self.upper.energy[self.first] - self.lower.energy[self.second]) / EV_PER_CM1

    @property
    def wavenumber_error(self) -> Floats:
        """The two levels' errors together, in cm⁻¹."""
        both = (self.upper.error[self.first] + self.lower.error[self.second]) / EV_PER_CM1
        return np.full_like(both, np.nan) if self.term is None else both

    @property
    def einstein(self) -> "numerical.Estimate":
        """Each line's Einstein coefficient A in 1/s."""
        assert self.moment is not None
        upper, lower, wavenumber = self.upper.ell[self.first], self.lower.ell[self.second], self.wavenumber
        factor, square = EINSTEIN * np.maximum(upper, lower) / (2 * upper + 1), squared(self.moment)
        value = factor * wavenumber**3 * square.value
        greatest = factor * (wavenumber + self.wavenumber_error) ** 3 * (square.value + square.error)
        return numerical.Estimate(value, greatest - value)

    @property
    def below_noise(self) -> Bools:
        """True for lines whose dipole matrix element, or without a dipole whose overlap, is lost in its error."""
        element = self.moment or self.overlap
        return np.zeros(len(self.first), bool) if element is None else is_noise(element)

    def intensity(self, T: float, share: Floats) -> Floats:
        """Each line's intensity in cm/molecule. `share` is the population of each level of `lower`, as a fraction.

        I = share · (2ℓ′ + 1)/(2ℓ″ + 1) · A/(8πcν²) · (1 − exp(−hcν/kT)).
        """
        weights = (2 * self.upper.ell[self.first] + 1) / (2 * self.lower.ell[self.second] + 1)
        emitted_back = -np.expm1(-self.wavenumber * EV_PER_CM1 / (K_EV * T))
        absorbed = weights * self.einstein.value / (8 * math.pi * LIGHT * self.wavenumber**2)
        return np.asarray(share[self.second] * absorbed * emitted_back)

    def take(self, chosen: Ints | Bools) -> "Transitions":
        """Some of the lines, or all in another order."""
        parts = {
            each.name: numerical.Estimate(part.value[chosen], part.error[chosen])
            for each in fields(self)
            if isinstance(part := getattr(self, each.name), numerical.Estimate)
        }
        return replace(self, first=self.first[chosen], second=self.second[chosen], **parts)  # type: ignore[arg-type]


def populations(levels: RadialStates, T: float, spin_weights: tuple[float, float] = (1.0, 1.0)) -> Floats:
    """The part of the molecules that is in each bound level. The weights are those of even and of odd ℓ."""
    weight = (2 * levels.ell + 1) * np.array(spin_weights)[levels.ell % 2]
    if not weight.any():
        raise InputError(f"the nuclei forbid every level of {levels.problem.name}; check its state and nuclear spin")
    weight *= np.exp(-np.maximum(levels.energy - levels.energy[weight > 0].min(), 0) / (K_EV * T))
    return np.asarray(weight / weight.sum())


def squared(element: "numerical.Estimate") -> "numerical.Estimate":
    """The square, and the most that the error can change it."""
    return numerical.Estimate(element.value**2, element.error * (2 * np.abs(element.value) + element.error))


def is_noise(element: "numerical.Estimate") -> Bools:
    """True where a matrix element is too small beside its error to be believed."""
    return ~(np.abs(element.value) > SIGNIFICANT * element.error)


def with_elements(lines: Transitions, dipole: Dipole | None, progress: Progress | None = None) -> Transitions:
    """The lines with the dipole's matrix elements, and between two states with those of 1 and of r."""
    wanted: dict[str, tuple[RadialFunction, RadialFunction | None]] = {}
    if dipole is not None:
        wanted["moment"] = dipole.function, dipole.doubt
    if lines.upper is not lines.lower:
        wanted |= {"overlap": (np.ones_like, None), "distance": (np.asarray, None)}
    if not wanted:
        return lines
    functions, doubts = zip(*wanted.values(), strict=True)
    found = matrix_elements((lines.upper, lines.lower), (lines.first, lines.second), functions, doubts, progress)
    if not np.all(np.abs(found.value) + found.error < 1e30):
        raise InputError("the dipole grows without bound where the highest levels live; damp it at large r")
    parts = {name: numerical.Estimate(found.value[k], found.error[k]) for k, name in enumerate(wanted)}
    return replace(lines, **parts)  # type: ignore[arg-type]


def beyond_points(lines: Transitions, dipole: Dipole | None) -> Bools:
    """True for lines whose two levels both reach, classically, past the same end of a tabulated dipole."""
    if dipole is None or dipole.span is None:
        return np.zeros(len(lines.first), bool)
    ends = np.array(dipole.span)

    def passes(levels: RadialStates) -> Bools:
        return np.asarray(levels.energy[:, None] > levels.problem.effective(ends, levels.ell))

    return np.asarray((passes(lines.upper)[lines.first] & passes(lines.lower)[lines.second]).any(axis=1))


def require_singlet_sigma(problem: Problem) -> None:
    """Refuse any state but ¹Σ: others have other branches and other Hönl–London factors."""
    state, formula = problem.state, problem.species.formula
    if state.degeneracy > 1 or (formula is not None and formula.electrons % 2):
        what = f"is in a {state} state" if state.degeneracy > 1 else "has an odd number of electrons"
        raise InputError(
            "{name} {what}, and P and R lines are computed for ¹Σ states only",
            "give its constants with {mu} and no name to treat it as one",
            name=problem.name,
            what=what,
        )
