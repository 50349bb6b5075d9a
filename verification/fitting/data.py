"""What a potential is fitted to, and what a trial potential predicts for it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Self, cast

import numpy as np

from analytic import Potential
from analytic.toolkit import Minimum
from numerical import AccuracyWarning, toolkit
from numerical.constants import KINETIC
from numerical.diagnostics import muted
from numerical.types import Bools, Floats, Ints, RadialFunction
from verification.errors import InputError
from verification.molecules.potentials import DefinedPotential
from verification.molecules.problem import Problem
from verification.spectra.closed_forms import closed_form
from verification.spectra.lookup import energies, keys, spread
from verification.spectra.methods import find_levels
from verification.spectra.spectrum import LevelRequest, Spectrum

#: What a table of levels may count from. With the first three, its zero may lie anywhere.
ZEROS = ("any", "fitted", "ground", "minimum", "dissociation", "potential")
#: Radii at which even a Coulomb tail has reached its limit.
_FAR = np.array([1e20, 1e30])
#: Where a centrifugal barrier is looked for, in units of re. The steps are 0.15 %.
_BARRIER_RADII = np.geomspace(0.1, 30, 4000)
#: The last bound level of a molecule lies within this part of the depth from its limit.
_LAST_GAP = 0.02
#: The term in Λ acts between these multiples of re. Further in it would dig a hole, and the search for resonances
#: needs a tail that is steeper than 1/r². Neither end moves a level by a millionth of that term.
_CORE, _REACH = 0.1, 2e3
#: A long search takes about this many levels, and only its last steps take them all.
_SAMPLE = 1000


class _QuickPotential(DefinedPotential):
    """A potential that is one of hundreds, and so cannot afford to seek its limit in many digits."""

    @cached_property
    def limit(self) -> float:
        if type(self.function).limit is not Potential.limit:  # it states its own
            return self.function.limit
        near, far = self.function(_FAR).tolist()
        if far > max(2 * near, _FAR[0]):
            return np.inf
        return far if abs(far - near) < 1e-15 else self.function.limit


@dataclass(frozen=True)
class _OrbitalPotential(DefinedPotential):
    """V with the term −ħ²Λ²/2μr², which is rotation's and so moves neither the well's minimum nor its limit."""

    plain: Problem

    @property
    def limit(self) -> float:
        return self.plain.limit

    @property
    def minimum(self) -> Minimum | None:
        return self.plain.minimum


def _with_orbital(problem: Problem, orbital: int) -> Problem:
    """The problem whose levels have ℓ(ℓ + 1) − Λ²."""
    if not orbital or problem.minimum is None:
        return problem
    strength = KINETIC / problem.mu * orbital**2
    function = partial(_with_orbital_term, problem.well, strength, problem.minimum.r)
    return replace(problem, potential=_OrbitalPotential(cast(Potential, function), problem))


def _with_orbital_term(well: Potential, strength: float, re: float, r: Floats) -> Floats:
    core, reach = _CORE * re, _REACH * re
    return np.asarray(well(r) + strength * np.expm1(-((r / core) ** 4)) / r**2 / (1 + (r / reach) ** 2))


def with_well(problem: Problem, well: Potential) -> Problem:
    """The same molecule with another potential, whose levels are not cut off."""
    return replace(problem, potential=_QuickPotential(well), model_potential=well, max_energy=None)


@dataclass(frozen=True, eq=False)
class Prediction:
    """A value for each datum."""

    value: Floats
    #: The levels that the well lacks. Each is put at the energy where it left the well, so that it counts as a miss.
    unbound: Bools
    quasibound: Bools
    #: Takes changes of V(r), a column each, to the changes of the values. None for a closed form.
    response: Callable[[RadialFunction], Floats] | None


@dataclass(frozen=True, eq=False)
class CurveData:
    """The points of a curve."""

    r: Floats
    value: Floats
    uncertainty: None = None
    zero: str = "fitted"

    def predict(self, problem: Problem) -> Prediction:
        """V at each point."""
        none = np.zeros(len(self.r), bool)
        return Prediction(problem.well(self.r), none, none, self._response)

    def _response(self, changes: RadialFunction) -> Floats:
        return np.asarray(changes(self.r))

    def origin(self, _: Problem) -> float:
        """The predictions count from the potential's own zero."""
        return 0.0


@dataclass(frozen=True, eq=False)
class MeasuredLevels:
    """Measured levels. One may stand more than once."""

    n: Ints
    ell: Ints
    value: Floats
    uncertainty: Floats | None = None
    zero: str = ZEROS[0]
    #: Look behind the centrifugal barrier for the levels that a well does not bind. That takes twenty times as long.
    quasibound: bool = False
    #: Predict by the problem's closed form, and not by the solver.
    closed: bool = False
    #: The state's Λ. Its levels have ℓ(ℓ + 1) − Λ² in place of ℓ(ℓ + 1).
    orbital: int = 0

    def only(self, rows: Bools) -> Self:
        """Some of the levels."""
        uncertainty = None if self.uncertainty is None else self.uncertainty[rows]
        return replace(self, n=self.n[rows], ell=self.ell[rows], value=self.value[rows], uncertainty=uncertainty)

    @cached_property
    def sample(self) -> Bools:
        """Every level of some of the ℓ, evenly spread; or all, if they are not many."""
        if len(self.n) < 2 * _SAMPLE:
            return np.ones(len(self.n), bool)
        count = len(np.unique(self.ell)) * _SAMPLE // len(self.n)
        return np.isin(self.ell, spread(self.ell, max(count, 6)))

    def predict(self, problem: Problem) -> Prediction:
        """The problem's levels, from the table's zero if that is known."""
        with muted(AccuracyWarning):  # on the way to a fit, a level may well come too near the limit to call
            found = self._by_formula(problem) if self.closed else self._by_solver(problem)
        if self.zero not in ("dissociation", "minimum"):
            return found
        value, respond = found.value - self.origin(problem), found.response
        place = np.array([problem.minimum.r]) if self.zero == "minimum" and problem.minimum else _FAR[:1]
        return replace(found, value=value, response=respond and partial(_counted_from, place, respond))

    def origin(self, problem: Problem) -> float:
        """The potential's energy that the predictions count from."""
        if self.zero == "minimum" and problem.minimum is not None:
            return problem.minimum.energy
        if self.zero == "minimum" or (self.zero == "dissociation" and problem.limit == np.inf):
            raise InputError("the potential has no {what} to count from", "leave out {zero}", what=self.zero)
        return problem.limit if self.zero == "dissociation" else 0.0

    def _by_formula(self, problem: Problem) -> Prediction:
        energy, exists = closed_form(problem).evaluate(self.n, self.ell)
        if self.orbital:  # a formula takes a whole ℓ, and from ℓ − 1 to ℓ it is nearly straight in ℓ(ℓ + 1)
            step = energy - closed_form(problem).evaluate(self.n, self.ell - 1)[0]
            energy = energy - step * self.orbital**2 / (2 * self.ell)
        return Prediction(np.where(exists, energy, problem.limit), ~exists, exists & (energy >= problem.limit), None)

    def _bound(self, problem: Problem) -> Spectrum:
        """The solver's work grows with the depth that it searches, so a well far deeper than the data is cut short."""
        choice, span = _choice(self.n, self.ell, wavefunctions=True), float(np.ptp(self.value))
        if problem.minimum is not None and (top := problem.minimum.energy + 2 * span) + span < problem.limit:
            found = find_levels(problem, choice=replace(choice, max_energy=top))
            if np.isfinite(energies(found, self.n, self.ell)).all():
                return found
        return find_levels(problem, choice=choice)

    def _by_solver(self, problem: Problem) -> Prediction:
        problem = _with_orbital(problem, self.orbital)
        bound = self._bound(problem)
        energy = energies(bound, self.n, self.ell)
        lacking = np.isnan(energy)
        sought = lacking & (self.ell > 0) & (self.quasibound and problem.minimum is not None)
        exits = np.full(len(energy), problem.limit)
        if sought.any():
            n, ell = self.n[sought], self.ell[sought]
            energy[sought] = energies(find_levels(problem, choice=_choice(n, ell, quasibound=True)), n, ell)
            exits[sought] = np.fmax(_pockets(problem, ell)[2], problem.limit)
        unbound = np.isnan(energy)
        energy[unbound] = exits[unbound]
        return Prediction(energy, unbound, lacking & ~unbound, partial(self._response, problem, bound, energy, sought))

    def _response(
        self, problem: Problem, bound: Spectrum, energy: Floats, sought: Bools, changes: RadialFunction
    ) -> Floats:
        """By Hellmann and Feynman's theorem, a level moves by the average of the change of V."""
        found = np.repeat(np.nan_to_num(changes(_FAR[:1])), len(self.n), axis=0)
        have, want = keys(bound.n, bound.ell), keys(self.n, self.ell)
        if (is_bound := np.isin(want, have)).any():
            levels, rows = np.unique(np.searchsorted(have, want[is_bound]), return_inverse=True)
            found[is_bound] = _bound_averages(bound, levels, changes)[rows]
        if (trapped := sought & (energy > problem.limit)).any():
            found[trapped] = _classical_averages(problem, self.ell[trapped], energy[trapped], changes)
        return found


Data = MeasuredLevels | CurveData


def _counted_from(place: Floats, respond: Callable[[RadialFunction], Floats], changes: RadialFunction) -> Floats:
    """The response of values that count from V at one `place`."""
    return np.asarray(respond(changes) - changes(place))


def has_free_zero(data: Data) -> bool:
    """Is the data's zero of energy unknown?"""
    return data.zero in ZEROS[:3]


def solved(data: Data) -> Data:
    """The same data, to be predicted by the solver."""
    return replace(data, closed=False) if isinstance(data, MeasuredLevels) and data.closed else data


def expecting_resonances(data: Data) -> Data:
    """With quasibound levels sought, if any lies well above all those of the lowest ℓ, which no barrier holds."""
    if not isinstance(data, MeasuredLevels):
        return data
    bound = data.value[np.isin(data.ell, np.unique(data.ell)[:3])].max()
    return replace(data, quasibound=bool(data.value.max() - bound > _LAST_GAP * np.ptp(data.value)))


def _choice(n: Ints, ell: Ints, *, wavefunctions: bool = False, quasibound: bool = False) -> LevelRequest:
    """One thread, because starting others takes longer than a solution."""
    return LevelRequest(
        quasibound, np.unique(n).tolist(), np.unique(ell).tolist(), threads=1, wavefunctions=wavefunctions
    )


def _bound_averages(bound: Spectrum, levels: Ints, changes: RadialFunction) -> Floats:
    if len(bound.wavefunctions) == 1:
        return toolkit.rough_averages(bound.wavefunctions[0], changes, levels)
    # Outside three dimensions each ℓ has a set of its own.
    sets = zip(bound.wavefunctions, np.unique(bound.ell, return_counts=True)[1], strict=True)
    return np.concatenate([toolkit.rough_averages(each, changes, np.arange(count)) for each, count in sets])[levels]


def _pockets(problem: Problem, ell: Ints) -> tuple[Floats, Floats, Floats]:
    """Radii; for each ℓ the effective potential, which is infinite beyond its barrier; and the barrier's top.

    Where no barrier is left, the top is the flattest point of the slope that remains.
    """
    assert problem.minimum is not None
    r = problem.minimum.r * _BARRIER_RADII
    effective = np.nan_to_num(problem.effective(r, ell), nan=np.inf, posinf=1e300)
    slope = np.diff(effective, axis=1) * r[1:] ** 2  # so that the centrifugal term's own slope is the same everywhere
    steepest = np.argmax(np.where(r[1:] > problem.minimum.r, slope, -np.inf), axis=1)
    beyond = np.arange(len(r)) >= steepest[:, None]
    top = np.argmax(np.where(beyond, effective, -np.inf), axis=1)
    return r, np.where(np.arange(len(r)) <= top[:, None], effective, np.inf), effective[np.arange(len(ell)), top]


def _classical_averages(problem: Problem, ell: Ints, energy: Floats, changes: RadialFunction) -> Floats:
    """Over the time that a classical particle spends at each r, since a resonance has no normalised wavefunction."""
    r, effective, top = _pockets(problem, ell)
    width = 1e-3 * (energy - problem.well(r).min())[:, None]  # smooths the turning points over a few radii
    kinetic = np.fmin(energy, top)[:, None] - effective
    time = (np.sqrt(np.fmax(kinetic + width, 0)) - np.sqrt(np.fmax(kinetic - width, 0))) * r
    time[energy >= top] *= effective[energy >= top] == top[energy >= top, None]  # a lost level follows the top itself
    visited = time.any(axis=0)
    return np.asarray(time[:, visited] @ np.nan_to_num(changes(r[visited])) / time.sum(axis=1, keepdims=True))
