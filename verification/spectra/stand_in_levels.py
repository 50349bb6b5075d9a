"""The solver's levels of the equation that a closed form says it solves."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytic import Approximation, Ladder, ModelError, StandIns
from analytic.toolkit import DOUBLE, Context, Number
from numerical import SolverError
from numerical.constants import KINETIC
from numerical.types import Bools, Floats, Ints
from verification.molecules.problem import Equation
from verification.molecules.systems import UnitSystem
from verification.spectra.lookup import energies
from verification.spectra.solving import solve, solve_each_ell
from verification.spectra.spectrum import LevelRequest, Spectrum

#: A formula is right if it is within this part of the span of the levels, plus three of the solver's errors. That
#: is far above rounding, and a thousand times below what an older value of ħ²/2μ does.
RIGHT = 1e-9
#: What the solver is asked for, when it judges a formula.
TOLERANCE_CM1 = 1e-7
#: A wavefunction has fallen to exp(−20) of its size where the WKB action is this.
_ACTION = 20.0


def agrees(gap: Floats, span: float, error: Floats) -> Bools:
    """The levels at which a formula is right, if it is `gap` from the solver's."""
    return np.abs(gap) <= RIGHT * span + 3 * error


def solve_represented(form: Approximation, system: UnitSystem, choice: LevelRequest) -> Spectrum:
    """The bound levels of `form.represented`, which has another limit at each ℓ."""

    def at(ell: int) -> Spectrum:
        equation = Equation(partial(form.represented, ell=ell), form.mu, system=system)
        return solve(equation, replace(choice, ell=0, threads=1))

    return solve_each_ell(at, choice.ell)


def without_wall(form: Approximation, ell: int, n: Ints, energy: Floats) -> Spectrum | None:
    """The same levels of the formula's potential where r may be negative; None where it has a pole at r = 0."""
    depths = np.concatenate([[0], np.geomspace(1e-3, 100, 2000)])
    with np.errstate(invalid="ignore"):
        excess = form.represented(-depths, ell) - energy.max(initial=-np.inf)
    if not np.isfinite(excess[0]):
        return None
    action = np.cumsum(np.sqrt(np.fmax(excess[1:], 0) * form.mu / KINETIC) * np.diff(depths))
    shift = depths[1:][min(int(np.searchsorted(action, _ACTION)), len(action) - 1)]
    choice = LevelRequest(n=n.tolist(), ell=0, tolerance_cm1=TOLERANCE_CM1, threads=1)
    try:
        return solve(Equation(lambda r: form.represented(r - shift, ell), form.mu), choice)
    except SolverError:
        return None


@dataclass(frozen=True)
class SolvedStandIns(Approximation):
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
        found = solve_represented(
            self, self.system, LevelRequest(n=np.unique(ns).tolist(), ell=np.unique(ells).tolist())
        )
        return energies(found, ns.ravel(), ells.ravel()).reshape(ns.shape), True

    def ladder(self, max_energy: float | None = None, *, n: Ints | None = None, ell: Ints | None = None) -> Ladder:
        top = self.potential.limit if max_energy is None else max_energy
        ns, ells = (None if each is None else each.tolist() for each in (n, ell))
        found = solve_represented(
            self, self.system, LevelRequest(n=ns, ell=ells, max_energy=top if top < np.inf else None)
        )
        return Ladder(found.n, found.ell, found.energy)
