"""Weighted least squares for one family of potentials. The zero of energy is linear, and is projected out."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from numerical.types import Bools, Floats
from verification.errors import REFUSALS, InputError
from verification.fitting.data import Data, MeasuredLevels, Prediction, has_free_zero
from verification.fitting.family import Numbers, PotentialFamily
from verification.molecules.problem import Problem

#: What a trial potential raises if it is unsound, or beyond the solver.
FAILURES = (*REFUSALS, ArithmeticError)
#: The median size of a normal deviate.
_MEDIAN_DEVIATE = 0.6745
#: A fit ends when a further step promises less than this fall of χ², which is 3 % of a standard error.
_SETTLED = 1e-3
#: No scatter is taken to be below this part of the data's span. The solver's own noise is a hundredth of that.
_FINEST = 3e-9
#: Steps of a coordinate for a difference of levels, and of potentials. Each is far above the noise of its kind.
_LEVEL_STEP, _POTENTIAL_STEP = 1e-6, 1e-7
#: The averages over the wavefunctions cost as much as this many solutions.
_COST_OF_AVERAGES = 3
#: The trust region gets so many trials at a time, and then so many leaps follow, of at most this length.
_SHORT_RUN, _LEAPS, _LONGEST = 8, 6, 0.5
#: A fit is given up if all those gain less than this part of χ², as when the best lies at infinity.
_CREEPING = 0.01
#: The weights are renewed at most this many times. Each time they follow a scatter that has fallen by a good factor.
_PASSES = 6
#: A fit has stalled if a further step still promises more than 1 in χ², and more than this part of it.
_STALLED = 0.02
#: So many misses are needed to tell noise from a pattern.
_RUN = 12
#: The width of Cauchy's weights in standard deviations, at which they are 95 % efficient for normal noise.
_CAUCHY = 2.385


@dataclass(frozen=True, eq=False)
class TrialPotential:
    """One potential of a family, and how its values change with the coordinates."""

    family: PotentialFamily
    data: Data
    values: Numbers
    problem: Problem
    prediction: Prediction

    @property
    def x(self) -> Floats:
        """The coordinates."""
        return np.array([each.coordinate(self.values[each.name]) for each in self.family.free])

    @cached_property
    def slopes(self) -> Floats:
        """A column for each coordinate: from differences where there are few, and else from averages of ∂V/∂x."""
        count, found = len(self.family.free), self.prediction
        if not count:
            return np.empty((len(found.value), 0))
        if found.response is None or (count <= _COST_OF_AVERAGES and not found.quasibound.any()):
            moved = self.neighbours(_LEVEL_STEP)
            return np.column_stack([(self.data.predict(other).value - found.value) / step for other, step in moved])
        return found.response(self.changes)

    def changes(self, r: Floats) -> Floats:
        """∂V/∂x, with a column for each coordinate."""
        here = self.problem.well(r)
        with np.errstate(invalid="ignore", over="ignore"):
            return np.column_stack([(other.well(r) - here) / step for other, step in self._near])

    @cached_property
    def _near(self) -> list[tuple[Problem, float]]:
        return self.neighbours(_POTENTIAL_STEP)

    def neighbours(self, step: float) -> list[tuple[Problem, float]]:
        """For each coordinate, the problem a step away and that step. At the edge of what is sound, it goes back."""
        found = []
        for each, x in zip(self.family.free, self.x, strict=True):
            try:
                found.append((self.family.build({**self.values, each.name: each.value(x + step)}), step))
            except FAILURES:
                found.append((self.family.build({**self.values, each.name: each.value(x - step)}), -step))
        return found


def trial(family: PotentialFamily, data: Data, values: Numbers) -> TrialPotential:
    """Build a potential and predict the data."""
    problem = family.build(values)
    prediction = data.predict(problem)
    if not np.isfinite(prediction.value).all():
        raise InputError("it gives no finite value for some of the data", "check its formula and {parameters}")
    return TrialPotential(family, data, values, problem, prediction)


@dataclass(frozen=True, eq=False)
class Fit:
    """A trial with the data that count, and the standard deviation by which each is weighed."""

    trial: TrialPotential
    kept: Bools
    sigma: Floats
    #: Count both the observed and the calculated levels from the lowest, as term values are counted.
    grounded: bool = False

    @cached_property
    def weight(self) -> Floats:
        """1/σ, or 0 for what is left out. A level that the rest count from outweighs them all."""
        weight = self.kept / self.sigma
        if self.grounded:
            weight[np.argmin(np.where(self.kept, self.trial.data.value, np.inf))] = 1e3 * np.linalg.norm(weight)
        return weight

    @cached_property
    def zero(self) -> float:
        """The data's value at the zero that the predictions count from."""
        if not has_free_zero(self.trial.data):
            return 0.0
        return float(np.average(self.trial.data.value - self.trial.prediction.value, weights=self.weight**2))

    @cached_property
    def residual(self) -> Floats:
        """Observed minus calculated."""
        return self.trial.data.value - self.trial.prediction.value - self.zero

    @property
    def rms(self) -> float:
        """Over what is kept, with equal weights."""
        return root_mean_square(self.residual[self.kept])

    @property
    def freedom(self) -> int:
        """The degrees of freedom."""
        return int(self.kept.sum()) - unknowns(self.trial.family, self.trial.data)

    def with_zero(self, slopes: Floats) -> Floats:
        """With a last column for the zero of energy, if that is free."""
        return np.column_stack([slopes, np.ones(len(slopes))]) if has_free_zero(self.trial.data) else slopes

    def pulls(self) -> tuple[Floats, Floats]:
        """The rows and the misses by which each parameter is drawn to its start."""
        strength = np.array([1 / each.leeway for each in self.trial.family.free])
        return np.eye(len(strength), unknowns(self.trial.family, self.trial.data)) * strength[:, None], (
            -strength * self.trial.x
        )

    def linear(self) -> tuple[Floats, Floats]:
        """The weighted design matrix and misses: a row for each datum, and then the pulls."""
        rows, misses = self.pulls()
        design = self.with_zero(self.trial.slopes) * self.weight[:, None]
        return np.vstack([design, rows]), np.concatenate([self.residual * self.weight, misses])

    @cached_property
    def promise(self) -> float:
        """The fall of χ² that one more step of Gauss and Newton's method promises."""
        design, misses = self.linear()
        return float(np.sum((misses @ (design @ whitening(design))) ** 2))

    @property
    def has_stalled(self) -> bool:
        """Has it stopped well short of the least squares?"""
        return self.promise > max(1.0, _STALLED * chi_squared(self))


def root_mean_square(values: Floats) -> float:
    """Of any values."""
    return float(np.sqrt(np.mean(values**2)))


def unknowns(family: PotentialFamily, data: Data) -> int:
    """The number of fitted parameters, with the zero of energy."""
    return len(family.free) + has_free_zero(data)


def whitening(design: Floats) -> Floats:
    """W such that W Wᵀ is the inverse of AᵀA. A direction that A does not fix comes out huge, but finite."""
    if not design.size:
        return np.empty((0, 0))
    norms = np.fmax(np.linalg.norm(design, axis=0), 1e-100)
    _, singular, directions = np.linalg.svd(design / norms, full_matrices=False)
    return np.asarray(directions.T / np.fmax(singular, 1e-13) / norms[:, None])


def finest(data: Data) -> float:
    """The least scatter that is believed. The span is taken from the quartiles, which no wild value moves."""
    return _FINEST * (2 * float(np.ptp(np.quantile(data.value, [0.25, 0.75]))) or float(np.ptp(data.value)))


def deviations(data: Data, residual: Floats, kept: Bools, freedom: int) -> Floats:
    """The standard deviation of each datum: its uncertainty, and in quadrature the potential's own likeliest error.

    So a potential that follows the data gets their weights, and one that misses by far more gets equal weights.
    """
    squares = residual[kept] ** 2 * kept.sum() / max(freedom, 1)
    if data.uncertainty is None:
        return np.full(len(kept), np.hypot(np.sqrt(squares.mean()), finest(data)))
    errors = np.geomspace(finest(data), max(np.sqrt(squares.max()), finest(data)), 100)
    variances = data.uncertainty[kept] ** 2 + errors[:, None] ** 2
    unlikelihood = np.sum(np.log(variances) + squares / variances, axis=1)
    return np.asarray(np.hypot(data.uncertainty, errors[np.argmin(unlikelihood)]))


def begin(family: PotentialFamily, data: Data, values: Numbers | None = None, kept: Bools | None = None) -> Fit:
    """The fit at its start, with equal weights."""
    first = trial(family, data, family.start if values is None else values)
    fit = Fit(first, np.ones(len(data.value), bool) if kept is None else kept, np.ones(len(data.value)))
    return replace(fit, sigma=np.full(len(data.value), np.hypot(fit.rms, finest(data))))


def reweighed(fit: Fit, robust: bool = False) -> Fit:
    """With the weights that its own misses suggest. `robust` weights let far misses count for little."""
    data, residual = fit.trial.data, fit.residual
    if not robust:
        return replace(fit, sigma=deviations(data, residual, fit.kept, fit.freedom))
    misses = np.abs(residual - np.median(residual) * has_free_zero(data))
    # As many data as there are parameters can be met exactly, so the median is that of the others.
    scatter = np.median(np.sort(misses)[len(misses) - max(fit.freedom, 1) :]) / _MEDIAN_DEVIATE + finest(data)
    return replace(fit, sigma=np.hypot(scatter, misses / _CAUCHY))


def refine(fit: Fit, *, robust: bool = False, steps: int = 40) -> Fit:
    """Fit and renew the weights in turn. It gives up once `steps` trials have not sufficed for one set of weights."""
    for _ in range(_PASSES):
        fit = reweighed(fit, robust)
        if fit.promise < (1.0 if robust else _SETTLED):
            break
        before, fit = fit, descend(fit, steps)
        if fit.promise >= _SETTLED and chi_squared(fit) > chi_squared(before) / 2:
            break
    return reweighed(fit, robust)


def chi_squared(fit: Fit) -> float:
    """The sum of the squared weighted misses."""
    return float(np.sum((fit.residual * fit.weight) ** 2))


class _Settled(Exception):
    """Ends `least_squares`, whose own tests know nothing of the data's scatter."""


def descend(fit: Fit, steps: int) -> Fit:
    """Least squares with the weights as they stand, in about so many steps."""
    for _ in range(0, steps, _SHORT_RUN):
        before, fit = fit, _trust_region(fit)
        if fit.promise >= _SETTLED:
            fit = _leap(fit)
        if fit.promise < _SETTLED or _cost(fit) > (1 - _CREEPING) * _cost(before):
            break
    return fit


def _cost(fit: Fit) -> float:
    return chi_squared(fit) + float(np.sum(fit.pulls()[1] ** 2))


def _moved(fit: Fit, x: Floats) -> Fit:
    old = fit.trial
    values = {each.name: each.value(at) for each, at in zip(old.family.free, x.tolist(), strict=True)}
    return replace(fit, trial=trial(old.family, old.data, {**old.values, **values}))


def _leap(fit: Fit) -> Fit:
    """Gauss and Newton's steps, taken even where they climb, and the best place that they reach.

    Precise data that hardly fix the depth make a long, bent valley. A method that never climbs can only creep along it.
    """
    best, count = fit, len(fit.trial.family.free)
    pulled = np.array([each.leeway < np.inf for each in fit.trial.family.free])
    with suppress(*FAILURES):
        for _ in range(_LEAPS):
            design, misses = fit.linear()
            root = whitening(design)
            step = (root @ (misses @ (design @ root)))[:count]
            fit = _moved(fit, fit.trial.x + step / max(np.abs(step[pulled]).max(initial=0) / _LONGEST, 1))
            if _cost(fit) < _cost(best) and np.isfinite(fit.promise):
                best = fit
            if best.promise < _SETTLED:
                break
    return best


def _trust_region(fit: Fit) -> Fit:
    from scipy.optimize import least_squares

    count = len(fit.trial.family.free)
    # The first trust region is as wide as the coordinates are far from 0, so they are given an offset.
    offset = 1 - fit.trial.x
    latest = best = fit

    def misses(x: Floats) -> Floats:
        nonlocal latest
        if not (x == 1).all():
            try:
                latest = _moved(fit, x - offset)
            except FAILURES:
                return np.full(len(fit.kept) + count, np.inf)  # the step is then shortened
        return -np.concatenate([latest.residual * latest.weight, latest.pulls()[1]])

    def jacobian(_: Floats) -> Floats:
        """It is asked for only where a step has just been accepted."""
        nonlocal best
        if latest.promise < _SETTLED:
            best = latest
            raise _Settled
        best = latest
        return without_zero(latest.linear()[0], count)

    with suppress(_Settled, *FAILURES), np.errstate(all="ignore"):
        least_squares(misses, np.ones(count), jacobian, x_scale="jac", ftol=1e-6, xtol=1e-12, max_nfev=_SHORT_RUN)
    return best


def without_zero(design: Floats, count: int) -> Floats:
    """The first `count` columns, less what a last column for the zero of energy can take up."""
    columns, zero = design[:, :count], design[:, count:]
    return np.asarray(columns - zero @ (zero.T @ columns) / (np.sum(zero**2) or 1.0))


def noise_in(fit: Fit) -> float:
    """The part of the rms miss that is noise, from the second differences of the misses; infinite if they are few."""
    data = fit.trial.data
    order = np.lexsort((data.ell, data.n)) if isinstance(data, MeasuredLevels) else np.arange(len(fit.kept))
    misses = (fit.residual / fit.sigma)[order[fit.kept[order]]]
    if len(misses) < _RUN or not misses.any():
        return np.inf
    roughness = np.median(np.abs(np.diff(misses, 2))) / (_MEDIAN_DEVIATE * np.sqrt(6))
    return float(fit.rms * roughness / root_mean_square(misses))


def on_sample(fit: Fit) -> Fit:
    """The same potential and weights for a sample of the data."""
    data = fit.trial.data
    if not isinstance(data, MeasuredLevels) or data.sample.all():
        return fit
    smaller = trial(fit.trial.family, data.only(data.sample), fit.trial.values)
    return Fit(smaller, fit.kept[data.sample], fit.sigma[data.sample])
