"""The sums over one ℓ of a closed form, which a paper's Z, U, C, S and F are held against."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from analytic import Approximation
from analytic.toolkit import Context, Number
from numerical.diagnostics import muted
from numerical.types import Floats
from verification.errors import REFUSALS, InputError, InputWarning
from verification.molecules.problem import Problem
from verification.referee.thermal_formula import SummedLadder
from verification.spectra.closed_forms import closed_form
from verification.spectra.methods import ClosedForm, find_levels
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.functions import InternalFunctions, internal
from verification.thermodynamics.shortcuts import DIRECT, SUMS, limit_of, sum_name
from verification.thermodynamics.summation import EXACT, Motion, Summation

#: Formulas are judged at these kT, in units of the ladder's first step: from where one level counts to where all do.
_KT = np.array([0.5, 1.5, 5, 15, 50])


@dataclass(frozen=True)
class _OneRotation(Approximation):
    """The ladder of one ℓ of a closed form, in the place of its ℓ = 0."""

    whole: Approximation
    ell: int

    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        return self.whole.level(n, self.whole.shifted(0 * ell + self.ell), ctx)


class LadderSums:
    """Each sum over the closed form's levels of one ℓ, at the temperatures `kT` where formulas are judged.

    `way` and `limit` are what the user said of the paper's sum. The limit may be a formula in ℓ.
    """

    def __init__(self, problem: Problem, ell: int, way: str | None, limit: float | str | None) -> None:
        # Where V confines, a top energy only ends the list of levels, and a paper's sum goes on.
        problem = replace(problem, max_energy=None) if problem.limit == np.inf else problem
        self.problem, self.ell, form = problem, ell, closed_form(problem)
        self._method = ClosedForm("own", _OneRotation(form.potential, form.mu, form, ell) if ell else form)
        self.ways = ["integral", *(each for each in SUMS if each != "integral")] if way is None else [sum_name(way)]
        self._ladder = SummedLadder(problem, form, ell, None)
        self.limit = limit_of(limit, replace(problem, values={**problem.values, "l": self._ladder.labels[1]}))
        self._lowest, second = form.evaluate([0, 1], ell)[0].tolist()
        self.kT: Floats = _KT * abs(second - self._lowest)
        if not self.kT[0] > 0:
            raise InputError(f"the closed form has no two levels at ℓ = {ell} to sum; check the energy, and ℓ")
        #: About the largest energy in a formula, which says how many digits it may lose.
        self.size = abs(self._lowest) + abs(second - self._lowest) * (1 + (self.limit or 0))
        self._ground = float(form.evaluate(0, 0)[0])
        self.summed = cache(self._summed)

    @cached_property
    def ladder(self) -> SummedLadder:
        """What a formula may use. Where no limit was given, that is the last level if there is one."""
        limit = self.limit
        if limit is None and self.problem.top < np.inf:
            with suppress(*REFUSALS):
                found = find_levels(self.problem, self._method, LevelRequest(ell=0))
                limit = float(found.n.max()) + self._ladder.labels[0] if len(found) else None
        return replace(self._ladder, limit=limit)

    @property
    def zeros(self) -> dict[str, float]:
        """The energies that a paper's sum may count from, that of its levels first."""
        every = {"": 0.0, "dissociation": self.problem.limit, "ground": self._ground, "lowest": self._lowest}
        found: dict[float, str] = {}
        for name in (self.problem.form_spec.convention.zero, *every):
            if np.isfinite(every[name]):
                found.setdefault(every[name], name)
        return {name: energy for energy, name in found.items()}

    def usual(self, limit: float | None) -> Iterator[tuple[str, float | None]]:
        """Each sum with this limit, in which the paper's n may count from 1."""
        for way in self.ways:
            yield way, limit
            if limit is not None and limit > (first := self._ladder.labels[0]) > 0:
                yield way, limit - first

    def _summed(self, way: str, limit: float | None) -> InternalFunctions | None:
        """From the potential's zero; None where this sum cannot be formed."""
        try:
            return self.required(way, limit)
        except REFUSALS:
            return None

    def required(self, way: str, limit: float | None) -> InternalFunctions:
        """As `summed`, but it raises the reason why there is none."""
        sums = Summation(self.problem, self.kT / self.problem.system.boltzmann, limit=limit)
        with muted(InputWarning), np.errstate(all="ignore"):
            return internal(sums.partition(self._method, way, Motion.VIBRATION), sums.kT)

    def exact(self, T: Floats, zero: str, tolerance_cm1: float) -> InternalFunctions:
        """The direct sum over the solver's levels of this ℓ, whose F counts from their own `zero`."""
        # A step in ℓ is the same equation as two more dimensions.
        problems = [replace(self.problem, dimension=self.problem.dimension + 2 * ell) for ell in (self.ell, 0)]
        own, plain = (Summation(each, T, tolerance_cm1=tolerance_cm1) for each in problems)
        partition = own.partition(EXACT, DIRECT, Motion.VIBRATION)
        origin = plain.plain(EXACT, Motion.VIBRATION).ground if zero == "ground" else self.zeros[zero]
        found = internal(partition, own.kT)
        return replace(found, F=found.F - (partition.ground if zero == "lowest" else origin))
