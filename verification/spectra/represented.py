"""The solver's levels of the equation that a closed form says it solves."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytic import Approximation, Ladder, ModelError, StandIns
from analytic.toolkit import DOUBLE, Context, Number
from numerical.types import Ints
from verification.molecules.problem import Equation
from verification.molecules.systems import UnitSystem
from verification.spectra.lookup import energies
from verification.spectra.solving import solve, solve_each_ell
from verification.spectra.spectrum import Choice, Spectrum


def solve_represented(form: Approximation, system: UnitSystem, choice: Choice) -> Spectrum:
    """The bound levels of `form.represented`, which has another limit at each ℓ."""

    def at(ell: int) -> Spectrum:
        equation = Equation(partial(form.represented, ell=ell), form.mu, system=system)
        return solve(equation, replace(choice, ell=0, threads=1))

    return solve_each_ell(at, choice.ell)


@dataclass(frozen=True)
class Solved(Approximation):
    """The levels that a correct formula would give for a paper's stand-ins, found by the solver."""

    claim: StandIns
    system: UnitSystem
    title = "typed"
    summary = "the solver's levels of the equation with the typed stand-ins, which a correct formula would give"

    def stand_ins(self) -> StandIns:
        return self.claim

    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        if ctx is not DOUBLE:
            raise ModelError("with no formula there are no further digits", "give the paper's energy as {E}")
        ns, ells = (each.astype(np.int64) for each in np.broadcast_arrays(n, ell - self.shifted(0)))
        if not ns.size:
            return np.zeros(ns.shape), True
        found = solve_represented(self, self.system, Choice(n=np.unique(ns).tolist(), ell=np.unique(ells).tolist()))
        return energies(found, ns.ravel(), ells.ravel()).reshape(ns.shape), True

    def ladder(self, max_energy: float | None = None, *, n: Ints | None = None, ell: Ints | None = None) -> Ladder:
        top = self.potential.limit if max_energy is None else max_energy
        ns, ells = (None if each is None else each.tolist() for each in (n, ell))
        found = solve_represented(self, self.system, Choice(n=ns, ell=ells, max_energy=top if top < np.inf else None))
        return Ladder(found.n, found.ell, found.energy)
