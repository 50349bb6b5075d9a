"""What papers seldom state: how they count n and E, which constants they use, and what else they replace in V.

`verify`, `check` and `compare` read a typed energy as `with_conventions` finds it. A convention is taken only if the
formula then gives the solver's levels to the full tolerance, so that none can excuse a slip.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np

from analytic import Approximation, Formula, StandIns
from analytic.toolkit import stated_mass
from numerical import SolverError
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, Ints
from verification.accuracy.level_errors import relative_zero
from verification.errors import REFUSALS, InputWarning, note
from verification.molecules.definition import define
from verification.molecules.problem import COUNTINGS, FormulaConvention, Problem
from verification.spectra.closed_forms import closed_form
from verification.spectra.lookup import keys, pick
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import TOLERANCE_CM1, agrees, solve_represented, without_wall
from verification.spectra.stand_ins import other_claims

#: Older values of ħ, e and u change ħ²/2μ by no more than this.
LARGEST_RESCALING = 2e-4
#: ħc cut short to 1973 eV Å or 197.3 MeV fm changes it by this much more. A formula has to show that number.
_SHORT_HBAR_C, _SHORTENING = re.compile(r"(?<![0-9.])(1973(\.0*)?|197\.30*)(?![0-9.])"), 2.8e-4
#: The levels on which a convention is tried. The algebra is then judged on them all.
_N, _ELL = (0, 1, 2, 3, 5), (0, 1, 3)
#: One fitted factor must be borne out by at least two further levels.
_FEWEST = 3
#: Each step of the fit gains four digits on a change that starts in the fourth.
_STEPS = 3
#: The vibrational and the radial quantum number count from 0 by their definition.
_FROM_ZERO = {"v", "nu", "nr"}
N_NAMES = ("n", *sorted(_FROM_ZERO))
#: Where a formula may count its energies from. The first is the potential's own zero.
ZEROS = ("", "dissociation", "ground")
_ZERO_NAMES = {"dissociation": "the dissociation limit", "ground": "the ground level"}


@dataclass(frozen=True, eq=False)
class _Sample:
    """Some low levels of the equation that a formula is said to solve."""

    n: Ints
    ell: Ints
    energy: Floats
    error: Floats
    #: What the energies count from.
    origin: float


def countings(formula: Formula) -> tuple[str, ...]:
    """The ways in which a formula's n may count. A range such as "n = 1, 2, …" says where it starts."""
    start = formula.starts.get("n", 0 if formula.variables & _FROM_ZERO else None)
    return COUNTINGS if start is None else COUNTINGS[1:] if start else COUNTINGS[:1]


def energy_names() -> set[str]:
    """What another formula may call a level's energy."""
    return {f"E{n}{ell}" for n in ("", *N_NAMES) for ell in ("", "l", "J", "j", "m")} - {"El", "Ej", "EJ", "Em"}


def with_conventions(problem: Problem, rotating: bool = True) -> Problem:
    """The problem with the convention under which its typed energy is right, or else is right at least at ℓ = 0.

    Unless the levels in question are `rotating`, a formula without ℓ is given no stand-in to make it hold for them.
    """
    if not isinstance(problem.form_spec.energy, Formula):
        return problem
    with muted(AccuracyWarning, InputWarning):
        partly = None
        for posed in _problems_meant(problem):
            for found, is_whole in _readings(posed, rotating):
                if is_whole:
                    return found
                partly = partly or found
    return partly or with_convention(problem, first_n=countings(problem.form_spec.energy)[0])


def counted_as_typed(problem: Problem) -> Problem:
    """The problem with only its typed energy's counting of n and its zero found, and a note if they are not ours.

    This is for a command that takes a typed energy as it stands.
    """
    found = with_conventions(problem).form_spec.convention
    if found.first_n != COUNTINGS[0]:
        note(f"the typed energy solves its equation if its n counts from {found.first_n}, and is taken so")
    if found.zero:
        note(f"the typed energy solves its equation if it counts from {_ZERO_NAMES[found.zero]}, and is taken so")
    return with_convention(problem, first_n=found.first_n, zero=found.zero, has_wall=found.has_wall)


def _problems_meant(problem: Problem) -> Iterator[Problem]:
    """The problem; and the same if a parameter of the energy is really the mass, or the dimension."""
    yield problem
    assert isinstance(problem.form_spec.energy, Formula)
    specification = problem.specification
    if problem.dimension != 3 and not problem.form_spec.has_dimension:
        own = replace(problem, form_spec=replace(problem.form_spec, has_dimension=True))
        yield with_convention(own, symbol=f"it is written for {problem.dimension} dimensions")
    for name, value in problem.form_spec.energy.constants.items():
        if name in ("m", "M") and value != stated_mass(problem.mu) and problem.system.mu is not None:
            keyword, meaning = "mu", "reduced mass"
        elif name in ("N", "D", "d") and value.is_integer() and (value, problem.dimension) != (3, 3):
            keyword, meaning = "dimension", "dimension"
        else:
            continue
        if (
            keyword not in {*specification.given, *specification.stated_parameters}
            or specification.given.get(keyword) == value
        ):
            with suppress(*REFUSALS):
                other = replace(define(specification.overlaid(**{keyword: value})), species=problem.species)
                form_spec = replace(
                    other.form_spec, has_dimension=other.form_spec.has_dimension or keyword == "dimension"
                )
                yield with_convention(
                    replace(other, form_spec=form_spec), symbol=f"{name} = {value:g} is the {meaning}"
                )


def with_convention(problem: Problem, **changes: Any) -> Problem:
    """The problem with some fields of its `FormulaConvention` changed."""
    convention = replace(problem.form_spec.convention, **changes)
    return replace(problem, form_spec=replace(problem.form_spec, convention=convention))


def _readings(problem: Problem, rotating: bool) -> Iterator[tuple[Problem, bool]]:
    """Each reading that fits, the plainest first, and whether it fits beyond ℓ = 0."""
    formula, given = problem.form_spec.energy, closed_form(problem.model).stand_ins() or StandIns(None, None)
    assert isinstance(formula, Formula)
    readings = list(product(ZEROS, countings(formula)))
    for claim, words in [(given, ""), *other_claims(problem, given)]:
        search = _Search(with_convention(problem, claim=claim, replaced=words) if words else problem, claim)
        is_meant = rotating or "l" in formula.names or claim.inverse_square is given.inverse_square
        for zero, first_n in readings if is_meant else ():
            if found := search.fitting(first_n, zero, _ELL):
                yield found, True
        for zero, first_n in readings:
            if found := search.fitting(first_n, zero, _ELL[:1]):  # that says nothing of what stands for 1/r²
                unproven = replace(claim, inverse_square=given.inverse_square)
                yield (with_convention(found, claim=unproven) if words else found), False


class _Search:
    """The search for a convention for one equation. Each solution is found once, however many are tried on it."""

    def __init__(self, problem: Problem, claim: StandIns) -> None:
        self._problem, self._claim = problem, claim
        self._solved = cache(self._solve)

    def fitting(self, first_n: str, zero: str, ells: tuple[int, ...]) -> Problem | None:
        """The problem with this counting and this zero, if the formula then gives these ℓ, with the wall or without."""
        problem = with_convention(self._problem, first_n=first_n)
        form = closed_form(problem.model)
        with suppress(SolverError):
            for has_wall in (True, False):
                if (change := self._rescaling(form, partial(self._sample, ells, has_wall, zero))) is not None:
                    return with_convention(problem, rescaling=change, zero=zero, has_wall=has_wall)
        return None

    def _rescaling(self, form: Approximation, sample: Callable[[float], _Sample]) -> float | None:
        """The relative change of ħ²/2μ with which the formula gives the sample, by the secant method."""
        base, largest, change = sample(0.0), self._largest_rescaling, 0.0
        formula = form.evaluate(base.n, base.ell)[0]
        if not (len(formula) and np.isfinite(formula + base.energy).all()):
            return None
        span = float(np.abs(base.energy + base.origin - relative_zero(self._problem.well)).max())
        gap = formula - base.energy
        unchanged = 0.0 if agrees(gap, span, base.error).all() else None
        # Higher levels feel a change more than these do. None moves by more than its kinetic energy, a few spans.
        is_felt = not agrees(gap, span / 10, base.error).all()
        if not is_felt or len(gap) < _FEWEST or np.abs(gap).max() > 10 * largest * span:
            return unchanged

        def at(change: float) -> Floats:
            other = sample(change)
            return pick(other.energy, keys(other.n, other.ell), keys(base.n, base.ell))

        slope = (at(largest) - base.energy) / largest
        for _ in range(_STEPS):
            change += float(slope @ gap / (slope @ slope))
            if not abs(change) <= largest:
                return unchanged
            gap = formula - at(change)
        return change if agrees(gap, span, base.error).all() else unchanged

    @property
    def _largest_rescaling(self) -> float:
        if self._problem.system.mu is not None:  # ħ = 1 has had no other value
            return 0.0
        return LARGEST_RESCALING + (_SHORTENING if _SHORT_HBAR_C.search(str(self._problem.form_spec.energy)) else 0.0)

    def _sample(self, ells: tuple[int, ...], has_wall: bool, zero: str, change: float) -> _Sample:
        n, ell, energy, error = map(
            np.concatenate, zip(*(self._solved(each, has_wall, change) for each in ells), strict=True)
        )
        # Any formula that starts at 0 gives one level from the ground level.
        origin = np.nan if zero == "ground" and len(n) < 2 else self._origin(zero, has_wall, change)
        return _Sample(n, ell, energy - origin, error + (error[:1].sum() if zero == "ground" else 0), origin)

    def _origin(self, zero: str, has_wall: bool, change: float) -> float:
        if zero == "ground":
            return float(np.append(self._solved(0, has_wall, change)[2], np.nan)[0])
        return self._problem.well.limit if zero else 0.0

    def _solve(self, ell: int, has_wall: bool, change: float) -> tuple[Ints, Ints, Floats, Floats]:
        form = closed_form(with_convention(self._problem, claim=self._claim, rescaling=change).model)
        if has_wall:
            found = solve_represented(
                form, self._problem.system, LevelRequest(n=_N, ell=ell, tolerance_cm1=TOLERANCE_CM1)
            )
            return found.n, found.ell, found.energy, found.error
        n, ells, energy, _ = walled = self._solved(ell, True, change)
        free = without_wall(form, ell, n, energy)
        return walled if free is None or len(free) < len(n) else (n, ells, free.energy, free.error)


def in_words(convention: FormulaConvention) -> list[str]:
    """What was taken that the user did not say, as clauses."""
    clauses = [convention.symbol] if convention.symbol else []
    if convention.first_n != COUNTINGS[0]:
        clauses.append(f"n counts from {convention.first_n}")
    if convention.zero:
        clauses.append(f"its energies count from {_ZERO_NAMES[convention.zero]}")
    if change := convention.rescaling:
        clauses.append(f"the paper's constants make ħ²/2μ {'larger' if change > 0 else 'smaller'} by {abs(change):.2e}")
    return clauses
