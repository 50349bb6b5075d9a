"""The order to which a printed perturbation series is right.

The formula's miss is followed as its parameter x goes to zero. If the terms below x^k are right, miss/x^k tends to the
error of the k-th coefficient, and Richardson's extrapolation finds that limit.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analytic import Formula
from analytic.toolkit import PrintedEnergy, canonical, precise_context, statements
from numerical import toolkit
from numerical.constants import EPSILON
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, Ints, Selection
from verification.errors import REFUSALS, InputError, InputWarning, listed
from verification.molecules.building import parameter_names, with_parameters
from verification.molecules.parameters import evaluated
from verification.molecules.problem import Problem
from verification.referee.algebra import AlgebraVerdict, WrongTerm, own_equation
from verification.referee.conventions import ZEROS, countings, with_convention
from verification.spectra.closed_forms import closed_form
from verification.spectra.lookup import keys, pick
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import solve_represented

#: The ratio of successive values of x. Nearer values would magnify the solver's error in the extrapolation.
_RATIO = 2**0.5
#: x runs over this many steps below the user's value, and above it. A level is followed while it is bound.
_BELOW, _ABOVE = 24, 16
#: The points that one extrapolation may take, and the highest power that a series is taken to have.
_POINTS, _HIGHEST = range(3, 9), 12
#: A coefficient is polynomial in n and ℓ, so a slip in it shows among this many of each.
_N, _ELL = 4, 3
#: A coefficient is wrong if it is off by this many of the extrapolation's errors, and by more than this part.
_SIGNIFICANT, _LEAST = 10, 1e-7
#: It is right if it is not wrong, and is known to this part.
_RESOLVED = 1e-3
#: As near as the solver gets, in cm⁻¹.
_TOLERANCE = 1e-9
_ENDLESS = "it agrees with the levels up to {name}^{order}, but is no polynomial in {name}, and so claims no order"


def check_series(whole: Problem, parameter: str, n: Selection, ell: Selection) -> tuple[Problem, AlgebraVerdict]:
    """The problem with the convention under which its series is right furthest, and the verdict on it."""
    problem, name = whole.model, canonical(parameter.removeprefix("1/"))
    if not isinstance(formula := problem.form_spec.energy, Formula):
        raise InputError("{series_in} says how to read a typed energy", "give the series as {E}")
    if name not in (known := parameter_names(problem)):
        raise InputError("{series_in} is {given}", "name one of {known}", given=parameter, known=listed(known))
    power = -1 if parameter.startswith("1/") else 1
    value = formula.constants.get(name) or evaluated(name, {"mu": problem.mu, **problem.values}, problem.mu)
    if not value:
        raise InputError("{name} is 0, which gives a series no scale", "give it a small value", name=name)
    ns, ells = toolkit.selection(n, "n"), toolkit.selection(ell, "ell")
    ells = np.arange(_ELL if "l" in formula.names else 1) if ells is None else ells
    grid = np.meshgrid(np.arange(_N) if ns is None else ns[:_N], ells[:_ELL])
    with muted(AccuracyWarning, InputWarning), np.errstate(all="ignore"):
        study = _Study(problem, name, power, float(value) ** power, *(each.ravel() for each in grid))
        verdicts = {}
        for zero, first_n in product(ZEROS, countings(formula)):
            verdicts[first_n, zero] = study.verdict(first_n, zero)
            if verdicts[first_n, zero].passed:
                break
    (first_n, zero), verdict = max(verdicts.items(), key=lambda each: (each[1].passed is True, each[1].order))
    return with_convention(whole, first_n=first_n, zero=zero), verdict


class _Study:
    """The solver's levels at a ladder of values of x, a row for each value and a column for each level."""

    def __init__(self, problem: Problem, name: str, power: int, value: float, n: Ints, ell: Ints) -> None:
        self._problem, self._name, self._power, self._n, self._ell = problem, name, power, n, ell
        #: The row of the user's own value.
        self._own = _BELOW
        self._x = value * _RATIO ** np.arange(-_BELOW, _ABOVE + 1.0)
        self._exact, self._error = np.full((2, len(self._x), len(n) + 1), np.nan)  # the ground level stands last
        self._limits = np.full(len(self._x), np.nan)
        choice = LevelRequest(
            n=np.unique([0, *n]).tolist(), ell=np.unique([0, *ell]).tolist(), tolerance_cm1=_TOLERANCE
        )
        wanted = keys(np.append(n, 0), np.append(ell, 0))
        for row, x in enumerate(self._x):
            with suppress(*REFUSALS):
                varied = with_parameters(problem, {name: float(x**power)})
                found = solve_represented(own_equation(varied, closed_form(varied)), varied.system, choice)
                solved = keys(found.n, found.ell)
                self._exact[row], self._error[row] = (
                    pick(each, solved, wanted) for each in (found.energy, found.error)
                )
                self._limits[row] = varied.limit
            if row > self._own and np.isnan(self._exact[row]).all():
                break
        # The formula as it was understood has every value in it. Without this one, it is a function of it.
        others = (each for each in statements(str(problem.form_spec.energy)) if each.name != name)
        text = "; ".join(f"{each.name} = {each.text}" if each.name else each.text for each in others)
        self._formula = Formula(text, ("n", "l", name), mu=problem.mu)
        self._coefficients = cache(self._polynomial)

    def _origin(self, zero: str) -> Floats:
        """The energy that one of `ZEROS` is, at each value."""
        return np.asarray({"dissociation": self._limits, "ground": self._exact[:, -1]}.get(zero, 0 * self._x))

    def verdict(self, first_n: str, zero: str) -> AlgebraVerdict:
        """Each power in turn, up to the formula's last."""
        levels, name = list(self._levels(first_n, zero)), f"{'1/' * (self._power < 0)}{self._name}"
        verdict = AlgebraVerdict(None, levels=len(levels), series=name, order=-1)
        if not levels:
            return replace(verdict, note=f"the potential binds no level as {name} goes to 0")
        count = max(len(each.terms) for each in levels)
        is_polynomial = count <= _HIGHEST + 1
        for power in range(min(count, _HIGHEST + 1)):
            resolved = 0
            for level in levels:
                own, scale = level.coefficient(power) if is_polynomial else (np.nan, level.usual_size(power))
                error, doubt = _limit_at_zero(level.miss / self._x**power, level.noise / np.abs(self._x) ** power)
                if abs(error) > max(_SIGNIFICANT * doubt, _LEAST * scale) or (not power and level.stays_off):
                    if power and not is_polynomial:
                        return replace(verdict, note=_ENDLESS.format(name=name, order=power - 1))
                    return replace(verdict, passed=False, wrong_term=WrongTerm(level.n, level.ell, own, own - error))
                resolved += doubt <= _RESOLVED * scale
            if 2 * resolved < len(levels):
                known = f"it is right up to {name}^{power - 1}, and " if power else ""
                return replace(verdict, note=f"{known}the solver cannot resolve the term in {name}^{power}")
            verdict = replace(verdict, order=power)
        left_out = np.nanmax([abs(each.miss[self._own]) for each in levels], initial=0.0)
        return replace(verdict, passed=True, largest=float(left_out))

    def _levels(self, first_n: str, zero: str) -> "Iterator[_Level]":
        form, origin = closed_form(with_convention(self._problem, first_n=first_n)), self._origin(zero)
        assert isinstance(form, PrintedEnergy)
        for k, (n, ell) in enumerate(zip(self._n.tolist(), self._ell.tolist(), strict=True)):
            exact, labels = self._exact[:, k], form.own_labels(float(n), form.shifted(ell))
            if len(bound := np.flatnonzero(np.isfinite(exact[: self._own] + origin[: self._own]))) > 2:
                miss = self._formula(*labels, self._x**self._power) - (exact - origin)
                noise = (
                    self._error[:, k] + 16 * EPSILON * np.abs(exact) + (self._error[:, -1] if zero == "ground" else 0)
                )
                size = abs(exact[bound[0]]) + abs(exact[bound[0]] - origin[bound[0]])
                first, third = np.abs(miss[bound[[0, 2]]])
                stays_off = not first <= max(third / _RATIO**0.5, _RESOLVED * size)
                # Once the miss is lost in the solver's error, smaller x can add nothing but the solver's faults.
                lost = np.flatnonzero(
                    sliding_window_view(np.abs(miss[: self._own]) <= noise[: self._own], 3).all(axis=1)
                )
                miss[: lost.max(initial=0)] = np.nan
                yield _Level(n, ell, miss, noise, self._coefficients(*labels), size, abs(self._x[self._own]), stays_off)

    def _polynomial(self, n: float, ell: float) -> Floats:
        """The coefficients up to the last that is not zero, from two more points than `_HIGHEST` needs."""
        ctx, count = precise_context(80), _HIGHEST + 3
        points = [ctx.mpf(self._x[self._own]) * (k + 1) / count for k in range(count)]
        values = [self._formula(ctx.mpf(n), ctx.mpf(ell), x**self._power, ctx=ctx) for x in points]
        if not all(map(ctx.isfinite, values)):
            return np.full(count, np.nan)
        terms: list[float] = []
        for step in range(1, count):  # Newton's divided differences
            values[step:] = [(values[k] - values[k - 1]) / (points[k] - points[k - step]) for k in range(step, count)]
        for x, value in zip(points[::-1], values[::-1], strict=True):
            terms = [lower - x * own for lower, own in zip([value, *terms], [*terms, 0], strict=True)]
        sizes = [abs(each * points[-1] ** k) for k, each in enumerate(terms)]
        kept = [float(each) if size > 1e-70 * max(sizes) else 0.0 for each, size in zip(terms, sizes, strict=True)]
        return np.array([kept[0], *np.trim_zeros(kept[1:], "b")])


@dataclass(frozen=True, eq=False)
class _Level:
    """The formula's miss for one level at each value of x, and the solver's error there."""

    n: int
    ell: int
    miss: Floats
    noise: Floats
    #: The formula's coefficients, the size of the energy, and that of the user's x.
    terms: Floats
    size: float
    x: float
    #: True if the miss neither is small nor falls at the smallest x.
    stays_off: bool

    def coefficient(self, power: int) -> tuple[float, float]:
        """The formula's coefficient of this power, and the size that its error is measured by."""
        own = float(self.terms[power]) if power < len(self.terms) else 0.0
        reach = [(self.size / abs(each)) ** (1 / k) for k, each in enumerate(self.terms) if k and each]
        return own, abs(own) or (self.size / min(reach) ** power if reach else self.usual_size(power))

    def usual_size(self, power: int) -> float:
        """That of a coefficient whose term is as large as the energy."""
        return self.size / self.x**power


def _limit_at_zero(values: Floats, noise: Floats) -> tuple[float, float]:
    """The limit of values on the ladder of x, and its error.

    Values at large x may seem to settle on something else. So a finer estimate is taken only if it agrees with the
    coarser ones from smaller x, as in Lepski's method.
    """
    best, doubt = 0.0, np.inf
    for _, value, error in sorted(_extrapolations(values, noise)):
        if error < doubt and abs(value - best) <= doubt + error:
            best, doubt = value, error
    return best, doubt


def _extrapolations(values: Floats, noise: Floats) -> Iterator[tuple[int, float, float]]:
    """For each run of points: where it ends, what its polynomial gives at zero, and the error of that."""

    def weights(count: int) -> Floats:
        x = _RATIO ** np.arange(count)
        return np.array([np.prod(np.delete(x, k) / (np.delete(x, k) - x[k])) for k in range(count)])

    for count in _POINTS:
        fine, coarse = (sliding_window_view(values, each) @ weights(each) for each in (count, count - 1))
        error = 2 * np.maximum(np.abs(fine - coarse[:-1]), np.abs(fine - coarse[1:]))
        error += sliding_window_view(noise, count) @ np.abs(weights(count))
        yield from ((k + count, fine[k], error[k]) for k in np.flatnonzero(np.isfinite(error)).tolist())
