"""Which approximation to use: the simplest that meets a tolerance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol, runtime_checkable

import numpy as np

from analytic import APPROXIMATIONS, Approximation, ModelError
from numerical.types import Bools, Floats, Ints
from verification.accuracy.level_errors import relative_zero
from verification.molecules.problem import Problem
from verification.molecules.systems import with_unit
from verification.readers.tolerances import Tolerance
from verification.render.phrases import counted
from verification.spectra.closed_forms import TYPED, applicable
from verification.spectra.lookup import spread
from verification.spectra.spectrum import Spectrum
from verification.spectra.stand_in_levels import SolvedStandIns

#: The most terms that are tried on the whole ladder. Near the limit, four more gain only a factor of two or three.
_TERMS_FOR_ALL = 8
#: An approximation is tried first on the top level of this many ℓ, where nearly every one that fails does so.
_PROBES = 6


@runtime_checkable
class HasTerms(Protocol):
    """An approximation that can have more terms, or fewer."""

    max_terms: ClassVar[int]

    @property
    def terms(self) -> int: ...
    def with_terms(self, terms: int) -> Approximation: ...


def lower_half(problem: Problem, energy: Floats) -> tuple[float, str]:
    """The energy below which a formula is first judged, and those levels in words.

    It is half the well's depth; or where there is no depth, or no level so low, the median of the exact levels.
    """
    potential, top = problem.well, problem.max_energy
    if potential.minimum and potential.depth and (middle := potential.limit - potential.depth / 2) > energy.min():
        return middle, "below half the well's depth" if top is None or top > middle else "below --max-energy"
    return float(np.nextafter(np.median(energy), np.inf)), "in the lower half of the list"


def advice(problem: Problem, exact: Spectrum, tolerances: Sequence[Tolerance], chosen: bool) -> str:
    """One line that names the simplest approximation that meets the tolerances, and for which of the exact levels.

    If the user has not `chosen` the tolerances, only the first counts, and only the lower half of the levels.
    """
    wanted = tolerances if chosen else tolerances[:1]
    trial = _AllowedErrors(problem, exact, np.min([_allowed(problem, exact.energy, each) for each in wanted], axis=0))
    middle, words = lower_half(problem, exact.energy)
    goal = f"To {' and '.join(map(str, wanted))}"
    every = f"all {len(exact.n):,} levels" if len(exact.n) > 1 else "the one level"
    forms = {name: form for name, form in applicable(problem).items() if not isinstance(form, SolvedStandIns)}
    low = exact.energy < middle
    first = next(((name, form) for name, form in _candidates(forms) if trial.passes(form, low)), None)
    if first is None:
        return f"{goal}, only the solver will do: no approximation holds even for the levels {words}."
    if trial.passes(first[1], None):
        return f"{goal}, the simplest approximation is {_named(*first)}, which holds for {every}."
    text = f"{goal}, the simplest approximation is {_named(*first)}, which holds for {trial.reach(first[1])}"
    if not chosen:
        return f"{text}."
    whole = (_named(name, form) for name, form in _candidates(forms, _TERMS_FOR_ALL) if trial.passes(form, None))
    if (longer := next(whole, None)) is None:
        return f"{text}; for all of them only the solver will do (up to {_TERMS_FOR_ALL} terms were tried)."
    return f"{text}; for all of them, take {longer}."


def _allowed(problem: Problem, energy: Floats, tolerance: Tolerance) -> Floats:
    """The error that each level may have, in the unit of energy. A relative one counts as in a `LevelComparison`."""
    if not tolerance.relative:
        return np.full(len(energy), tolerance.value * problem.system.fine_size)
    return np.asarray(tolerance.value / 100 * np.abs(energy - relative_zero(problem.well)))


def _candidates(forms: dict[str, Approximation], most: int | None = None) -> Iterator[tuple[str, Approximation]]:
    """Yield the approximations, simplest first. Only the first series is lengthened: it converges fastest."""
    lengthened = False
    for name in sorted(forms, key=_rank):
        form = forms[name]
        if isinstance(form, HasTerms) and not lengthened:
            lengthened = True
            yield from ((name, form.with_terms(terms)) for terms in range(1, (most or form.max_terms) + 1))
        else:
            yield name, form


def _rank(name: str) -> int:
    """The user's own formula comes first, and the others in the order of the list of approximations."""
    return list(APPROXIMATIONS).index(name) if name in APPROXIMATIONS else -1


def _named(name: str, form: Approximation) -> str:
    if name == TYPED:
        return "the typed formula"
    return f"{name} with {counted(form.terms, 'term')}" if isinstance(form, HasTerms) else name


@dataclass(frozen=True, eq=False)
class _AllowedErrors:
    """The exact levels, and the error that each may have."""

    problem: Problem
    exact: Spectrum
    allowed: Floats

    def passes(self, form: Approximation, among: Bools | None) -> bool:
        """True if `form` is within tolerance for the levels `among`. None means all, with no extra level either."""
        places = np.arange(len(self.allowed)) if among is None else np.flatnonzero(among)
        ell = self.exact.ell[places]
        tops = places[np.searchsorted(ell, spread(ell, _PROBES), side="right") - 1]
        try:
            holds = self._holds(form, np.append(places[0], tops)).all() and self._holds(form, places).all()
            return bool(holds and (among is not None or not self._has_more(form)))
        except ModelError:
            return False

    def reach(self, form: Approximation) -> str:
        """The levels below the first that fails, in words."""
        energy, unit = self.exact.energy, self.problem.system.energy
        failing = energy[~self._holds(form, np.arange(len(energy)))]
        if not len(failing):
            return f"all {len(energy):,} levels, but adds some that do not exist"
        count = int((energy < failing.min()).sum())
        highest = with_unit(f"{energy[energy < failing.min()].max():.4g}", unit)
        return f"the lowest {count:,} of the {len(energy):,} levels, up to {highest}"

    def _holds(self, form: Approximation, places: Ints) -> Bools:
        energy, exists = form.evaluate(self.exact.n[places], self.exact.ell[places])
        close = np.abs(energy - self.exact.energy[places]) <= self.allowed[places]
        return np.asarray(exists & (energy < form.potential.limit) & close)

    def _has_more(self, form: Approximation) -> bool:
        """True if `form` has a level just past the end of any exact ladder. A list cut at a top energy has no end."""
        if self.problem.is_cut:
            return False
        counts = np.append(np.bincount(self.exact.ell), 0)
        energy, exists = form.evaluate(counts, np.arange(len(counts)))
        return bool((exists & (energy < form.potential.limit)).any())
