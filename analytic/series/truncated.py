"""What the expansions in powers of ħ share: a number of terms, an estimate of the error, and a place to stop."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from analytic.approximation import Approximation
from analytic.arithmetic import DOUBLE, Bools, Context, Floats, Number, kinetic
from analytic.errors import ModelError
from analytic.potential import Potential
from analytic.series.harmonic import oscillator
from analytic.series.jets import KinkError, taylor
from analytic.series.wells import RADII, SampledPotential

#: By here a molecule's terms have sunk into the rounding of doubles, and the work grows as the fifth power.
MAX_TERMS = 12
#: The terms beyond those summed, from which the error is estimated. One alone has zeros; two seldom share one.
SPARE_TERMS = 2
#: Terms that have begun to grow end the ladder once the estimate is this part of the quantum ħω.
_HARMLESS = 0.03
#: The step in n over which the energy must rise. The last level may lie nearer the turn than one whole step.
STEP = 1e-4
#: A ladder is followed from n = 0 this far, so that no level exists above one that does not.
_FOLLOWED = 4096
#: More values of ℓ than any molecule has, and more labels than a ladder may have.
_MAX_ROTATIONS, _MAX_GRID = 10_000, 5_000_000
#: The rounding of the sum, as a part of the size of its first two terms.
_ROUNDING = 1e-14


class Expansion(NamedTuple):
    """The parts of the energy, on a grid [ν, ℓ] or for one level."""

    #: The part without ħ.
    bottom: Number
    #: The terms of order ħ, ħ², and so on.
    terms: Sequence[Number]
    quantum: Number
    #: The energy above which the expansion describes nothing.
    ceiling: Number
    #: What is added to the terms that are summed.
    correction: Number = 0
    #: How many times the spare terms the whole remainder is expected to be.
    tail: Number = 1


@dataclass(frozen=True)
class TruncatedSeries(Approximation):
    """The sum of the first `terms` terms of a series in ħ.

    A ladder goes on while the energy rises with n and the series converges. It has stopped converging where the two
    terms after the last are larger than the two before, and large enough to matter.
    """

    terms: int = 4
    max_terms: ClassVar[int] = MAX_TERMS

    def __post_init__(self) -> None:
        if isinstance(self.terms, bool) or not isinstance(self.terms, Integral) or not 1 <= self.terms <= MAX_TERMS:
            raise ModelError(f"the number of terms is {self.terms!r}; give a whole number from 1 to {MAX_TERMS}")
        super().__post_init__()

    @classmethod
    def objection(cls, potential: Potential) -> str | None:
        try:
            taylor(potential, RADII[::20], 1)
        except KinkError as error:
            return str(error)
        except (TypeError, ValueError, AttributeError):
            return "it needs V's derivatives, which a Python function does not give; type V as a formula, or take wkb"
        return None

    @abstractmethod
    def expansion(self, nu: Number, ell: Number, count: int, ctx: Context) -> Expansion:
        """The first `count` terms at ν = n + ½: for a column of ν and a rising row of ℓ, or for numbers of `ctx`."""

    def with_terms(self, terms: int) -> Self:
        """This series with another number of terms. The two share what either has computed."""
        other = replace(self, terms=terms)
        vars(other).update(_store=self._store, _sampled=self._sampled)
        return other

    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        if ctx is not DOUBLE:
            return self._sum(self.expansion(n + 0.5, ell, self.terms, ctx)), True
        whole = (n >= 0) & (n == np.floor(n))  # the grid has no other n
        energy, exists, _ = self._levels(np.where(whole, n, 0), ell)
        return np.where(whole, energy, np.nan), exists & whole

    def error_estimate(self, n: ArrayLike, ell: ArrayLike) -> Floats:
        """The sizes of the first two terms that are left out, added, in eV. NaN where the level does not exist.

        No power of ħ knows that u(0) = 0. So where no centrifugal term keeps a level from r = 0, the shift that
        tunnelling to it causes is added.
        """
        exists, ells = self.exists(n, ell), np.asarray(ell, dtype=np.float64)
        with np.errstate(all="ignore"):
            energy, _, estimate = map(np.asarray, self._levels(np.asarray(n, dtype=np.float64), self.shifted(ells)))
            exposed = exists & (self.shifted(ells) <= 0)
            estimate[exposed] += self._leak(energy[exposed])
        return np.where(exists, estimate, np.nan)[()]

    def _leak(self, energy: Floats) -> Floats:
        """What the wall at r = 0 adds to levels at ℓ = 0: ħω/2π times the transparency of V's own wall."""
        r = self._sampled.wells(np.zeros(1)).bottom[0]
        quantum = oscillator(self.potential, self._sampled.kinetic, 0, r, 1, DOUBLE).quantum
        return np.asarray(quantum / (2 * np.pi) * self._sampled.transparency(energy))

    def _sum(self, parts: Expansion) -> Number:
        return parts.bottom + sum(parts.terms[: self.terms]) + parts.correction

    def _levels(self, n: Floats, ell: Floats) -> tuple[Floats, Bools, Floats]:
        """The energy, whether the level exists, and the estimate, picked from the grid of every n and ℓ."""
        ns, ells = np.arange(min(np.max(n, initial=0), _FOLLOWED) + 1), np.unique(ell)
        ns = np.concatenate([ns, np.unique(n[n > _FOLLOWED])])
        if len(ells) > _MAX_ROTATIONS or len(ns) * len(ells) > _MAX_GRID:
            raise too_many()
        parts = self.expansion(ns[:, None] + 0.5, ells, self.terms + SPARE_TERMS, DOUBLE)
        energy, before = self._sum(parts), self._sum(self.expansion(ns[:, None] + 0.5 - STEP, ells, self.terms, DOUBLE))
        kept = sum(np.abs(each) for each in parts.terms[max(self.terms - SPARE_TERMS, 0) : self.terms])
        left_out = sum(np.abs(each) for each in parts.terms[self.terms :])
        sound = (left_out < np.maximum(kept, _HARMLESS * parts.quantum)) & (before < energy) & (energy < parts.ceiling)
        sound[1:] &= energy[1:] > energy[:-1]
        estimate = parts.tail * left_out + _ROUNDING * (np.abs(parts.bottom) + np.abs(parts.terms[0]))
        at = np.searchsorted(ns, n) * len(ells) + np.searchsorted(ells, ell)
        return np.take(energy, at), np.take(np.logical_and.accumulate(sound), at), np.take(estimate, at)

    @cached_property
    def _sampled(self) -> SampledPotential:
        return SampledPotential(self.potential, kinetic(self.mu, DOUBLE))

    @cached_property
    def _store(self) -> dict[str, Any]:
        """What has been computed that does not depend on the number of terms."""
        return {}


def too_many() -> ModelError:
    """The error to raise for an endless spectrum."""
    return ModelError("the series has too many levels", "check the units", "end an endless spectrum with {max_energy}")
