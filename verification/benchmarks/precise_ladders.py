"""The levels of a partition sum, each known only as well as the sum needs it."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

from analytic import Approximation
from analytic.toolkit import Context, Number, precise_context
from numerical import toolkit
from numerical.constants import EPSILON
from verification import forking
from verification.benchmarks.digits import CLOSED_FORM_GUARD, DISTRUST, precise_solver
from verification.molecules.problem import Problem
from verification.spectra.spectrum import Spectrum
from verification.types import Progress

#: n and ℓ.
Label = tuple[int, int]
#: The ladders at work, by their ids. A forked process finds its copy here, and keeps what it learns of V in it.
_AT_WORK: "WeakValueDictionary[int, SolvedLadder]" = WeakValueDictionary()
#: Forking repays its cost from about this many jobs.
_MANY_JOBS = 8


@dataclass(frozen=True)
class Level:
    """An energy, and a bound on its error."""

    energy: Number
    error: Number
    #: False while it is the double.
    is_refined: bool = False


class PreciseLadder(ABC):
    """Levels that start as doubles, and gain digits where they are asked to."""

    def __init__(self, problem: Problem, doubles: Spectrum, ctx: Context) -> None:
        self._problem, self._ctx = problem, ctx
        errors = DISTRUST * (doubles.error + EPSILON * abs(doubles.energy))
        self.levels: dict[Label, Level] = {
            (n, ell): Level(ctx.mpf(energy), ctx.mpf(error))
            for n, ell, energy, error in zip(
                *(each.tolist() for each in (doubles.n, doubles.ell, doubles.energy, errors)), strict=True
            )
        }
        #: The energy that a level's digits are digits of.
        self.scale = float(max(abs(doubles.energy).max(), doubles.error.max()))

    @abstractmethod
    def settle_the_edge(self, progress: Progress) -> None:
        """Decide in many digits which levels lie below the dissociation limit."""

    @abstractmethod
    def refine(self, digits: Mapping[Label, int], progress: Progress) -> None:
        """Give each of these levels an error below `scale` / 10^digits."""


class SolvedLadder(PreciseLadder):
    """The levels of the exact potential, by Taylor stepping on so many cores."""

    def __init__(self, problem: Problem, doubles: Spectrum, ctx: Context, threads: int | None) -> None:
        super().__init__(problem, doubles, ctx)
        self._solver, self._cores = precise_solver(problem, doubles), toolkit.Workers(threads).threads
        self._lost: dict[Label, int] = {}
        _AT_WORK[id(self)] = self

    def settle_the_edge(self, progress: Progress) -> None:
        listed = range(max(ell for _, ell in self.levels) + 1)
        counts = [*self._each(_count, listed, progress)]
        counts += itertools.takewhile(lambda each: each[0], map(self._solver.count, itertools.count(len(listed))))
        unknown = Level(self._ctx.mpf(self._problem.limit), self._ctx.mpf(self.scale))
        self.levels = {
            (n, ell): self.levels.get((n, ell), unknown) for ell, (count, _) in enumerate(counts) for n in range(count)
        }
        self._lost = {(count - 1, ell): lost for ell, (count, lost) in enumerate(counts)}

    def refine(self, digits: Mapping[Label, int], progress: Progress) -> None:
        for label, energy in zip(digits, self._each(_solved, [*digits.items()], progress), strict=True):
            error = self.scale / self._ctx.mpf(10) ** digits[label]
            self.levels[label] = Level(self._ctx.mpf(str(energy)), error, is_refined=True)

    def solved(self, label: Label, digits: int) -> Decimal:
        """One level."""
        energy = float(self.levels[label].energy)
        guess = energy if energy < self._problem.limit else None
        return self._solver.level(*label, guess, digits - 1, scale=self.scale, lost=self._lost.get(label, 0)).energy

    def _each(self, task: Callable[[int, Any], Any], jobs: Sequence[Any], progress: Progress) -> Iterator[Any]:
        """The first job is done here, so that the workers inherit the Taylor coefficients that it takes."""
        work = partial(task, id(self))
        yield from map(work, jobs[:1])
        with forking.forked(self._cores if len(jobs) >= _MANY_JOBS else 1) or nullcontext() as pool:
            for done, result in enumerate(forking.results(pool, work, jobs[1:]), 2):
                progress(done / len(jobs))
                yield result


def _count(ladder: int, ell: int) -> tuple[int, int]:
    return _AT_WORK[ladder]._solver.count(ell)


def _solved(ladder: int, job: tuple[Label, int]) -> Decimal:
    return _AT_WORK[ladder].solved(*job)


class ClosedLadder(PreciseLadder):
    """The levels of a closed form."""

    def __init__(self, problem: Problem, doubles: Spectrum, ctx: Context, form: Approximation) -> None:
        # Only rounding counts here, and not the formula's estimate of its own error. Its terms may cancel.
        rounding = EPSILON * (abs(doubles.energy) + abs(doubles.energy).max())
        super().__init__(problem, Spectrum(doubles.n, doubles.ell, doubles.energy, DISTRUST * rounding), ctx)
        self._form = form

    def settle_the_edge(self, progress: Progress) -> None:
        if doubtful := [key for key, each in self.levels.items() if self._problem.limit - each.energy < each.error]:
            ctx = precise_context(700)  # enough for terms in r² to cancel where the limit is taken
            limit = self._problem.well(ctx.mpf(10) ** 300, ctx)
            for label in doubtful:
                if not limit - self._energy(label, ctx) > 1e-100 * self.scale:
                    del self.levels[label]
        progress(1.0)

    def refine(self, digits: Mapping[Label, int], progress: Progress) -> None:
        most = max(digits.values())
        ctx, error = precise_context(most + CLOSED_FORM_GUARD), self.scale / self._ctx.mpf(10) ** most
        for done, label in enumerate(digits, 1):
            self.levels[label] = Level(self._ctx.convert(self._energy(label, ctx)), error, is_refined=True)
            progress(done / len(digits))

    def _energy(self, label: Label, ctx: Context) -> Number:
        return self._form.level(ctx.mpf(label[0]), self._form.shifted(ctx.mpf(label[1])), ctx)[0]
