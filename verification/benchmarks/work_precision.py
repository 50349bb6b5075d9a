"""Time against true error, for each method over a range of tolerances."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib.util import find_spec
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from numerical.constants import DEFAULT_TOLERANCE_CM1, EV_PER_CM1
from verification.benchmarks.digits import is_clearly_bound, precise_solver, require_digits
from verification.benchmarks.timing import best_in_turns, best_time
from verification.errors import REFUSALS, diagnostic_of
from verification.molecules.problem import Problem
from verification.spectra.methods import DIFFERENCES, NUMEROV, Method, find_levels
from verification.spectra.spectrum import LevelRequest, Spectrum

if TYPE_CHECKING:
    from verification.benchmarks.pyslise_baseline import PysliseProblem

#: The tolerances, in cm⁻¹ and in other systems' own unit of energy.
TOLERANCES = {True: (1e-2, 1e-4, 1e-6, 1e-8), False: (1e-6, 1e-8, 1e-10, 1e-12)}
#: The sampled ℓ are those of the levels at these places in the list. At each, the middle and the top n are sampled.
PLACES = (0.05, 0.45, 0.85)
#: A rival that has taken this many seconds is tried at no tighter tolerance.
PATIENCE = 3.0
#: The digits of the truth, which are more than a double has.
DIGITS = 17
#: What pyslise raises when it gives up.
PYSLISE_FAULTS = (RuntimeError, ValueError, IndexError)

Energies = Mapping[tuple[int, int], float]


@dataclass(frozen=True)
class WorkPoint:
    """One method at one tolerance. That and the error are in the problem's unit of errors."""

    method: str
    tolerance: float
    #: For all the levels. Where fewer were timed, it is scaled by their number.
    seconds: float
    levels_timed: int
    #: The largest on the sample, of which the method may have missed some.
    true_error: float
    missed: int


@dataclass(frozen=True)
class WorkPrecision:
    """Every point, and in words what their errors are measured against."""

    points: tuple[WorkPoint, ...]
    truth: str


@dataclass(frozen=True)
class PysliseTiming:
    """pyslise on all the levels, with its error against this solver at a tighter tolerance."""

    seconds: float
    #: Its time over ours at the default tolerance, measured in turns.
    ratio: float
    #: The same when we too solve every level directly.
    direct_ratio: float
    missed_levels: int
    largest_error: float


class Contest:
    """The methods on one problem, with a sample of its levels on which they are judged."""

    def __init__(self, problem: Problem, request: LevelRequest) -> None:
        self._problem, self._request = problem, request
        self._tolerances = TOLERANCES[problem.system.molecular]
        self._tight = self._levels(NUMEROV, tolerance_cm1=self._tolerances[-1], interpolate=False, wavefunctions=True)
        self._ells = np.unique(np.quantile(self._tight.ell, PLACES, method="lower")).tolist()

    def work_precision(self) -> WorkPrecision:
        """Ours with each step on all the levels. The rivals take one ℓ at a time, and are timed on the sampled ℓ."""
        truth, source = self._truth()
        # Wavefunctions are those of the plain step, so asking for them chooses it. They are computed only when used.
        ours: dict[str, dict[str, bool]] = {"numerov": {}, "numerov_plain": {"wavefunctions": True}}
        runs = {
            (name, each): partial(self._levels, NUMEROV, tolerance_cm1=each, **options)
            for name, options in ours.items()
            for each in self._tolerances
        }
        points = [
            WorkPoint(*key, seconds, len(self._tight), *self._miss(_by_label(run()), truth))
            for (key, run), seconds in zip(runs.items(), best_in_turns([*runs.values()], 2.0), strict=True)
        ]
        points += self._rival("fd", self._differences, truth)
        if has_pyslise():
            with suppress(*PYSLISE_FAULTS):  # `against_pyslise` says why
                points += self._rival("pyslise", partial(self._pyslise, self._tuned[0]), truth)
        return WorkPrecision(tuple(points), source)

    def against_pyslise(self) -> PysliseTiming | str:
        """pyslise on all the levels beside our solver, or why it could not be run."""
        if not has_pyslise():
            return "pyslise is not installed"
        found: dict[tuple[int, int], float] = {}
        ours = partial(self._levels, NUMEROV, tolerance_cm1=DEFAULT_TOLERANCE_CM1)
        try:
            posed, tolerance = self._tuned
            seconds, interpolated, direct = best_in_turns(
                [lambda: found.update(posed.levels(tolerance)), ours, partial(ours, interpolate=False)], 2.0
            )
        except PYSLISE_FAULTS as error:
            return f"pyslise failed on this potential: {error}"
        largest, missed = self._miss(found, _by_label(self._tight))
        return PysliseTiming(seconds, seconds / interpolated, seconds / direct, missed, largest)

    def _levels(self, method: Method, **changes: Any) -> Spectrum:
        return find_levels(self._problem, method, replace(self._request, **changes))

    def _differences(self, tolerance: float) -> Energies:
        return _by_label(self._levels(DIFFERENCES, tolerance_cm1=tolerance, ell=self._ells))

    @cached_property
    def _tuned(self) -> tuple["PysliseProblem", float]:
        """The widest windows and the loosest tolerance with which pyslise meets our default on the sampled ℓ."""
        from verification.benchmarks.pyslise_baseline import PysliseProblem

        widest, wanted = PysliseProblem.of(self._problem, self._tight), DEFAULT_TOLERANCE_CM1 * EV_PER_CM1
        right = {label: energy for label, energy in _by_label(self._tight).items() if label[1] in self._ells}
        for narrower, tighter in product((1, 4), (3, 10, 30)):
            posed, tolerance = (
                replace(widest, most_decay=widest.most_decay / narrower),
                wanted / widest.kinetic / tighter,
            )
            largest, missed = self._miss(posed.levels(tolerance, self._ells), right)
            if largest * self._problem.system.fine_size < wanted and not missed:
                break
        return posed, tolerance

    def _pyslise(self, posed: "PysliseProblem", tolerance: float) -> Energies:
        return posed.levels(tolerance * self._problem.system.fine_size / posed.kinetic, self._ells)

    def _truth(self) -> tuple[Energies, str]:
        """The sample's energies by mpmath, or where V does not allow that, by the solver at its tightest."""
        levels, clear = self._tight, is_clearly_bound(self._problem, self._tight)
        ladders = (np.flatnonzero((levels.ell == ell) & (clear | ~clear.any())) for ell in self._ells)
        chosen = sorted({int(each[k]) for each in ladders if len(each) for k in (len(each) // 2, -1)})
        every = [*_by_label(levels).items()]
        sample = dict(every[k] for k in chosen)
        try:
            require_digits(self._problem, DIGITS)
            solver = precise_solver(self._problem, levels)
            exact = {label: float(solver.level(*label, guess, DIGITS).energy) for label, guess in sample.items()}
        except REFUSALS as refusal:
            why = diagnostic_of(refusal).without_remedies()
            return sample, f"the plain step at its tightest, on {len(sample)} levels, since mpmath cannot serve: {why}"
        return exact, f"mpmath, on {len(sample)} levels"

    def _rival(self, name: str, run: Callable[[float], Energies], truth: Energies) -> Iterator[WorkPoint]:
        timed = int(np.isin(self._tight.ell, self._ells).sum())
        for tolerance in self._tolerances:
            found: dict[tuple[int, int], float] = {}
            seconds = best_time(lambda: found.update(run(tolerance)), 0.1)  # noqa: B023
            if found.keys() & truth.keys():
                yield WorkPoint(name, tolerance, seconds * len(self._tight) / timed, timed, *self._miss(found, truth))
            if seconds > PATIENCE:
                return

    def _miss(self, found: Energies, right: Energies) -> tuple[float, int]:
        """The largest error of the levels in both, and how many of the right ones were not found."""
        errors = [abs(found[label] - energy) for label, energy in right.items() if label in found]
        return max(errors, default=0.0) / self._problem.system.fine_size, len(right) - len(errors)


def has_pyslise() -> bool:
    """True if the rival is installed."""
    return find_spec("pyslise") is not None


def _by_label(levels: Spectrum) -> Energies:
    return dict(zip(zip(levels.n.tolist(), levels.ell.tolist(), strict=True), levels.energy.tolist(), strict=True))
