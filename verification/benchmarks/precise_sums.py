"""The coupled partition sum and its functions to many digits, and how many of them doubles have right."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytic import ModelError
from analytic.toolkit import Context, Number, precise_context
from numerical import SolverError
from numerical.constants import MAX_DIGITS
from numerical.diagnostics import audience, current_audience, muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats
from verification.benchmarks.digits import correct_digits, form_of, require_digits
from verification.benchmarks.precise_functions import PreciseGas, Row
from verification.benchmarks.precise_ladders import ClosedLadder, PreciseLadder, SolvedLadder
from verification.constants import K_EV, STANDARD_TEMPERATURE
from verification.errors import InputError, diagnostic_of
from verification.molecules.problem import Problem
from verification.readers.temperatures import Temperatures, expand_range
from verification.readers.text import plain
from verification.spectra.methods import ClosedForm, Method, find_levels, require_levels
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.thermodynamics.functions import evaluate, internal, stack
from verification.thermodynamics.remarks import Reason, row_notes
from verification.thermodynamics.summation import EXACT, Motion, Summation
from verification.thermodynamics.temperatures import temperatures_for
from verification.types import Progress

#: Doubles are measured against at least these digits.
_FEWEST = 18
#: A level may need these digits beyond the functions', where one of them nearly vanishes or kT is tiny.
_MOST_BEYOND = 60
#: The shares of the progress at which the levels are counted, and solved for the exact potential.
_COUNTED, _SOLVED = 0.05, 0.97

_Ladder = Callable[[Spectrum, Context], PreciseLadder]


@dataclass(frozen=True)
class PreciseSum:
    """One model's functions, in the order of `MOLAR` or `INTERNAL`: a list for each temperature."""

    #: As decimals; None where there is no mass for an entropy.
    values: list[list[str | None]]
    #: The digits that `thermo` has right.
    doubles: list[list[float | None]]
    #: At each temperature, a bound on the relative error of every function, before rounding.
    bounds: list[float]
    #: The levels in the sum, and those of them that needed more than a double.
    levels: int
    refined: int


@dataclass(frozen=True)
class PreciseSums:
    """The sums of the exact potential and of its closed form."""

    T: Floats
    exact: PreciseSum
    #: Or in its place, why there is none.
    closed: PreciseSum | str
    #: What `thermo` would note of each row.
    reasons: list[Reason]


def precise_sums(
    problem: Problem,
    given: Temperatures,
    digits: int,
    spin: str = "equilibrium",
    threads: int | None = None,
    progress: Progress | None = None,
) -> PreciseSums:
    """The functions of the coupled sum over the bound levels, to so many significant digits."""
    require_digits(problem, digits)
    T, form, report = temperatures_for(problem, given), form_of(problem), progress or (lambda _: None)
    sums, typed = Summation(problem, T, spin=spin), _as_typed(given, T)
    offered = current_audience().offered
    listener = audience(units=problem.system.units, offered=offered and {*offered} - {"n", "ell"})  # no remedy in a sum
    with listener, muted(AccuracyWarning):  # the true errors are about to be measured
        direct = sums.plain(EXACT, Motion.ROTATION)
        reasons = row_notes(problem, direct, direct, internal(direct, sums.kT), sums.kT)
        ladder = partial(SolvedLadder, problem, threads=threads)
        exact = _Sum(sums, EXACT, typed, digits).found(ladder, lambda done: report(_SOLVED * done))
        closed: PreciseSum | str = "the potential has no closed form"
        if form is not None:
            try:
                closed = _Sum(sums, ClosedForm(form.title, form), typed, digits).found(
                    partial(ClosedLadder, problem, form=form), lambda done: report(_SOLVED + (1 - _SOLVED) * done)
                )
            except (ModelError, SolverError, InputError) as refusal:
                closed = f"no sum of the closed form: {diagnostic_of(refusal).without_remedies()}"
    report(1.0)
    return PreciseSums(T, exact, closed, reasons)


def _as_typed(given: Temperatures, T: Floats) -> list[float]:
    """The temperatures, with any digits that their doubles lack."""
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    texts = [part for item in items if isinstance(item, str) for part in plain(item).split(",")]
    typed = [each for part in texts for each in expand_range(part.strip())]
    return typed if len(typed) == len(T) else T.tolist()


class _Sum:
    """The work on one method's sum. A tenth of the last digit is shared among the levels and what is left out."""

    def __init__(self, sums: Summation, method: Method, T: Sequence[float], digits: int) -> None:
        self._sums, self._problem, self._method, self._T, self._digits = sums, sums.problem, method, T, digits
        self._ctx = precise_context(max(digits, _FEWEST) + _MOST_BEYOND)
        self._allowed = self._ctx.mpf(10) ** -(max(digits, _FEWEST) + 2)
        self._parts = sums.parts(method)

    def found(self, ladder_of: _Ladder, progress: Progress) -> PreciseSum:
        """The functions, from the ladder that `ladder_of` makes of the method's doubles."""
        problem, in_doubles = self._problem, self._in_doubles()
        ladder, top, rows = self._listed(ladder_of)
        # A list that the user cut, or whose levels are counted, leaves nothing out.
        is_whole = problem.is_cut
        if not is_whole and max(row.omitted for row in rows) > self._allowed / 2:
            ladder.settle_the_edge(lambda done: progress(_COUNTED * done))
            is_whole, rows = True, self._rows(ladder, top)
        while needed := self._needed(ladder, rows):
            ladder.refine(needed, lambda done: progress(_COUNTED + (1 - _COUNTED) * done))
            rows = self._rows(ladder, top)
        bounds = [self._error(ladder, row) + (0 if is_whole else row.omitted) for row in rows]
        return PreciseSum(
            [[None if each is None else self._written(each) for each in row.values] for row in rows],
            [[*map(_digits_of, doubles, row.values)] for doubles, row in zip(in_doubles, rows, strict=True)],
            [float(each) for each in bounds],
            len(ladder.levels),
            sum(each.is_refined for each in ladder.levels.values()),
        )

    def _listed(self, ladder_of: _Ladder) -> tuple[PreciseLadder, float, list[Row]]:
        """The levels in doubles, and where their list ends. If V confines, that is where the rest do not count."""
        problem, kT = self._problem, float(self._sums.kT.max())
        kT = max(kT, K_EV * STANDARD_TEMPERATURE) if problem.is_gas else kT
        if math.isfinite(top := problem.top):
            ladder = ladder_of(self._levels(LevelRequest()), self._ctx)
            return ladder, top, self._rows(ladder, top)
        top = float(self._levels(LevelRequest(n=[0, 1], ell=[0, 1])).energy.max())
        excess, least = 1 / self._allowed, 1e-3 * abs(top)
        while True:
            top += max(kT * (float(self._ctx.log(excess)) + 5), least)
            try:
                ladder = ladder_of(self._levels(LevelRequest(max_energy=top)), self._ctx)
            except SolverError as refusal:
                raise InputError(
                    "V confines, and these digits need more of its levels than can be listed: {refusal}",
                    "lower the temperature",
                    "give {max_energy}",
                    refusal=diagnostic_of(refusal).without_remedies(),
                ) from None
            rows = self._rows(ladder, top)
            if (excess := max(row.omitted for row in rows) / (self._allowed / 2)) <= 1:
                return ladder, top, rows

    def _levels(self, choice: LevelRequest) -> Spectrum:
        levels = find_levels(self._problem, self._method, choice)
        require_levels(levels, self._problem, self._method)
        return levels

    def _rows(self, ladder: PreciseLadder, top: float) -> list[Row]:
        ells, energies = [ell for _, ell in ladder.levels], [each.energy for each in ladder.levels.values()]
        if not all(any(part.weights[ell % 2] for ell in ells) for part in self._parts):
            raise InputError("there is no bound level to sum over; check the constants and their units")
        gas = PreciseGas(self._problem, self._parts, ells, energies, top, self._ctx)
        return [gas.row(each) for each in self._T]

    def _error(self, ladder: PreciseLadder, row: Row) -> Number:
        return self._ctx.fdot(row.slopes, [each.error for each in ladder.levels.values()])

    def _needed(self, ladder: PreciseLadder, rows: list[Row]) -> dict[tuple[int, int], int]:
        """The digits for each level whose error takes more than its share; none once the whole is small enough."""
        if max(self._error(ladder, row) for row in rows) <= self._allowed / 2:
            return {}
        share, needed = self._allowed / (4 * len(ladder.levels)), {}
        for (label, level), *slopes in zip(ladder.levels.items(), *(row.slopes for row in rows), strict=True):
            if level.error * max(slopes) > share:
                needed[label] = math.ceil(self._ctx.log10(ladder.scale * max(slopes) / share))
        if (most := max(needed.values())) > min(max(self._digits, _FEWEST) + _MOST_BEYOND, MAX_DIGITS + 30):
            raise InputError(
                "a function so nearly vanishes, or kT is so small, that the levels would need {most} digits",
                "change the temperature",
                "add a constant to V",
                most=most,
            )
        return needed

    def _written(self, value: Number) -> str:
        text: str = self._ctx.nstr(value, self._digits, strip_zeros=False, min_fixed=-6, max_fixed=max(self._digits, 6))
        return text.replace(".e", "e").removesuffix(".") if value else "0"

    def _in_doubles(self) -> list[list[float]]:
        """What `thermo` gives."""
        partition = self._sums.plain(self._method, Motion.ROTATION)
        if self._problem.is_gas:
            found = evaluate(partition, np.array(self._T), self._problem.species.mass)
            columns = [*stack(found), np.full(len(self._T), np.nan) if found.gef is None else found.gef]
        else:
            inner = internal(partition, self._sums.kT)
            columns = [inner.Z, inner.U, inner.F, inner.S_per_k, inner.C_per_k]
        listed: list[list[float]] = np.transpose(columns).tolist()
        return listed


def _digits_of(double: float, truth: Number | None) -> float | None:
    if truth is None:
        return None
    return correct_digits(truth - double, truth) if math.isfinite(double) else 0.0
