"""The error of each level: δ(n, ℓ) = E_closed form − E_exact, with the levels that only one of the two has."""

from dataclasses import dataclass, replace

import numpy as np

from analytic import Approximation, Ladder, Potential
from analytic.toolkit import PrintedEnergy, TooManyLevels
from numerical.constants import EPSILON, EV_PER_CM1
from numerical.types import Bools, Floats, Ints, Selection
from verification.errors import InputError
from verification.molecules.problem import Problem
from verification.readers.tolerances import Tolerance
from verification.spectra.lookup import LabelledLevels, keys, pick
from verification.spectra.methods import NUMEROV, ClosedForm, find_levels, require_levels
from verification.spectra.spectrum import LevelRequest, Spectrum

#: Each kind of transition, and the step in (n, ℓ) down to its lower level.
TRANSITIONS = {"vibrational": (1, 0), "rotational": (0, 1)}


@dataclass(frozen=True, eq=False)
class LevelComparison:
    """Every level of either ladder, ordered by ℓ and then by n. Energies are in eV, and NaN where missing."""

    n: Ints
    ell: Ints
    exact: Floats
    solver_error: Floats
    closed: Floats
    #: The unit of `error`, in the unit of energy.
    fine_size: float = EV_PER_CM1
    #: What a relative error counts from: the minimum, or the limit where V has no minimum.
    zero: float = 0.0
    #: The n and ℓ that were chosen, where not all were.
    chosen_n: Selection = None
    chosen_ell: Selection = None
    #: True if the closed form gives levels without end, so that only those of the exact ladder are listed.
    endless: bool = False

    @property
    def is_whole(self) -> bool:
        """True if the comparison covers every n and ℓ."""
        return self.chosen_n is None and self.chosen_ell is None

    @property
    def has_ground(self) -> bool:
        """True if the first level is n = 0, ℓ = 0."""
        return not (self.n[0] or self.ell[0])

    @property
    def error(self) -> Floats:
        """Closed form minus exact: in cm⁻¹, or outside molecular units in the unit of energy."""
        return (self.closed - self.exact) / self.fine_size

    @property
    def lost(self) -> Bools:
        """Bound in the exact potential, but not in the closed form."""
        return np.isnan(self.closed)

    @property
    def spurious(self) -> Bools:
        """Bound in the closed form, but not in the exact potential."""
        return np.isnan(self.exact)

    @property
    def shared(self) -> Bools:
        """True for the levels that both ladders have."""
        return ~(self.lost | self.spurious)

    @property
    def exact_count(self) -> int:
        """How many levels the exact potential has."""
        return int((~self.spurious).sum())

    @property
    def closed_count(self) -> int:
        """How many levels the closed form has."""
        return int((~self.lost).sum())

    @property
    def ladder(self) -> Ladder:
        """The levels of the closed form."""
        kept = ~self.lost
        return Ladder(self.n[kept], self.ell[kept], self.closed[kept])

    @property
    def worst(self) -> int:
        """The position of the shared level whose error is largest in size."""
        return int(np.nanargmax(np.abs(self.error)))

    def reach(self, problem: Problem) -> float:
        """The energy up to which a potential that stands in for V is solved, since it may level off far higher.

        It is a fifth of the levels' span above them all. An endless spectrum crowds towards the limit, so there it
        goes at most half way to that.
        """
        highest = float(np.nanmax([self.exact, self.closed]))
        top = highest + 0.2 * self.span
        return top if problem.max_energy is None else min(top, (highest + problem.limit) / 2)

    @property
    def span(self) -> float:
        """How far the exact levels lie from `zero`."""
        return float(np.nanmax(np.abs(self.exact - self.zero)))

    def allowed(self, tolerance: Tolerance) -> Floats:
        """The error that a tolerance allows each level. A relative one is on the energy from `zero`."""
        size = np.abs(self.exact - self.zero) / self.fine_size
        return tolerance.value / 100 * size if tolerance.relative else np.full(len(size), tolerance.value)

    def only(self, n: int, ell: int) -> "LevelComparison":
        """One level, or none if neither ladder has it."""
        rows = np.flatnonzero((self.n == n) & (self.ell == ell))
        energies = self.exact[rows], self.solver_error[rows], self.closed[rows]
        return LevelComparison(self.n[rows], self.ell[rows], *energies, self.fine_size, self.zero, n, ell)

    def transition_error(self, kind: str) -> Floats:
        """The error of the transition up to each level from its neighbour in `TRANSITIONS`."""
        dn, dl = TRANSITIONS[kind]
        return self.error - pick(self.error, keys(self.n, self.ell), keys(self.n - dn, self.ell - dl))

    def on_grid(self, values: Floats) -> Floats:
        """`values` as an array indexed [n, ℓ], with NaN where there is no level."""
        grid = np.full((self.n.max() + 1, self.ell.max() + 1), np.nan)
        grid[self.n, self.ell] = values
        return grid


def compare(exact: Spectrum, ladder: LabelledLevels) -> LevelComparison:
    """Join the solver's levels and the closed form's."""
    solved, closed = keys(exact.n, exact.ell), keys(ladder.n, ladder.ell)
    every = np.sort(np.concatenate([solved, closed]), kind="stable")  # a merge, and far quicker than np.union1d
    every = every[np.diff(every, prepend=-1) > 0]
    return LevelComparison(
        every & 0xFFFFFFFF,
        every >> 32,
        pick(exact.energy, solved, every),
        pick(exact.error, solved, every),
        pick(ladder.energy, closed, every),
    )


def both_ladders(
    problem: Problem, form: Approximation, choice: LevelRequest, may_bind_none: bool = False
) -> tuple[Spectrum, LevelComparison]:
    """The solver's bound levels, and their comparison with a closed form's."""
    exact = find_levels(problem, NUMEROV, choice)
    if not (len(exact) or may_bind_none):
        if (choice.n, choice.ell) != (None, None):
            raise InputError(
                "the potential binds none of the chosen levels", "lower {n} or {ell}", "check the constants"
            )
        require_levels(exact, problem)
    return exact, compare_form(problem, form, exact, LevelRequest(n=choice.n, ell=choice.ell))


def relative_zero(potential: Potential) -> float:
    """What a relative error counts from: the minimum; or where V has none, its limit if that is finite."""
    if potential.minimum:
        return potential.minimum.energy
    return potential.limit if potential.limit < np.inf else 0.0


def compare_form(
    problem: Problem, form: Approximation, exact: Spectrum, chosen: LevelRequest | None = None
) -> LevelComparison:
    """Join the solver's levels and a closed form's.

    Where the list is cut at a top energy, the exact levels say which are in it. A level is not lost, or spurious,
    just because its error carries it across the cut. They do so too where a typed formula never reaches the limit.
    """
    chosen, endless = chosen or LevelRequest(), False
    ladder: LabelledLevels | None = None
    if not problem.is_cut:
        try:
            ladder = _agreeing_at_limit(form, find_levels(problem, ClosedForm(form.title, form), chosen), exact)
        except TooManyLevels:
            if not isinstance(form, PrintedEnergy):
                raise
            endless = True
    if ladder is None:
        energy, exists = form.evaluate(exact.n, exact.ell)
        exists = exists & (energy < problem.limit)
        ladder = Ladder(exact.n[exists], exact.ell[exists], energy[exists])
    joined = replace(compare(exact, ladder), fine_size=problem.system.fine_size, zero=relative_zero(problem.well))
    return replace(joined, chosen_n=chosen.n, chosen_ell=chosen.ell, endless=endless)


def _agreeing_at_limit(form: Approximation, closed: Spectrum, exact: Spectrum) -> LabelledLevels:
    """The closed form's levels, with one at the limit itself listed as the solver has it: not lost or spurious."""
    limit, solved, listed = form.potential.limit, keys(exact.n, exact.ell), keys(closed.n, closed.ell)
    if not (len(closed) and len(exact) and limit < np.inf):
        return closed
    rounding = 32 * EPSILON * max(abs(limit), abs(closed.energy.min()))
    extra, absent = limit - closed.energy <= rounding, limit - exact.energy <= exact.error
    extra[extra], absent[absent] = ~np.isin(listed[extra], solved), ~np.isin(solved[absent], listed)
    if not (extra.any() or absent.any()):
        return closed
    n, ell = exact.n[absent], exact.ell[absent]
    energy = form.evaluate(n, ell)[0] if len(n) else np.empty(0)
    agrees = np.abs(energy - limit) <= exact.error[absent]
    n, ell = np.append(closed.n[~extra], n[agrees]), np.append(closed.ell[~extra], ell[agrees])
    energy = np.append(closed.energy[~extra], energy[agrees])
    order = np.argsort(keys(n, ell))
    return Ladder(n[order], ell[order], energy[order])
