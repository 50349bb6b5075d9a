"""EMO and MLR, whose exponent is a polynomial: choose its order and its variable by how well they predict.

Both are V = De (1 − e^(−f))², where f is linear in the β's. So about one fit, every other order and variable is a
linear problem, which also gives the miss of each datum if it were left out. Only the most promising are then fitted.
"""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from analytic import PRESETS, Potential
from analytic.toolkit import FittedWell, linear_exponent, wavenumber_at
from numerical.types import Floats
from verification.errors import InputError
from verification.fitting.data import with_well
from verification.fitting.family import Numbers, Parameter, PotentialFamily
from verification.fitting.regression import (
    FAILURES,
    Fit,
    descend,
    finest,
    reweighed,
    root_mean_square,
    trial,
    whitening,
)
from verification.fitting.screening import screened
from verification.molecules.presets import construct
from verification.molecules.problem import Problem

EMO, MLR = EXPONENT_FORMS = PRESETS["emo"], PRESETS["mlr"]
#: The most β's that are chosen. Published fits seldom have more, and beyond this the columns are too alike.
_MOST_TERMS = 16
#: The parameters that define the variable of the polynomial.
_VARIABLE = ("p", "q", "r_ref", "rho")
#: The powers that are tried, and r_ref in units of re; None is re itself.
_POWERS = {EMO: [{"p": p} for p in (1, 2, 3, 4, 6)], MLR: [{"p": p, "q": q} for p in (2, 4) for q in (2, 4)]}
_CENTRES = (None, 1.2, 1.5, 2.0)
#: The damping of two hydrogen atoms. Without any, the wall of a strongly bound MLR is hard to keep from turning over.
_DAMPED = {"rho": 1.0}
#: A linear step is trusted with this many more terms. So many of the best proposals are fitted, in so many steps each.
_GROWTH, _TRIES, _STEPS = 4, 3, 12
#: A change has to lower the score by this part.
_WORTHWHILE = 0.02
#: Orders and variables that score within this factor of the best are its rivals. So many of them are consulted.
_RIVAL, _RIVALS = 1.15, 12
#: Where a well must rise on both sides, in units of re, and the part of De by which rounding may let it fall.
_INWARDS, _OUTWARDS, _RIPPLE = np.geomspace(1, 0.1, 150), np.geomspace(1, 50, 250), 1e-9
#: No bond climbs this part of De from one of those radii to the next.
_CLIFF = 0.6
#: The factor by which ωe may stray from the data's own. Held values that are wrong can else be made up for by a kink.
_BENT = 1.3
#: A first β at which both forms have a sound wall.
_STEEP = 10.0


@dataclass(frozen=True, eq=False)
class ExponentRequest:
    """What is asked of an EMO or an MLR."""

    kind: type[Potential]
    problem: Problem
    #: De, re and perhaps C6, unless they are held.
    free: tuple[Parameter, ...]
    held: Numbers
    #: The distance that r_ref is chosen by.
    re: float
    #: The number of β's, if it is not to be chosen.
    terms: int | None = None
    #: The harmonic wavenumber that the data show, once that is known.
    omega: float | None = None

    @property
    def fewest_terms(self) -> int:
        """The fewest β's that include every β that is held."""
        return max((int(name.removeprefix("beta")) + 1 for name in self.held if name.startswith("beta")), default=1)

    def build(self, values: Numbers) -> Problem:
        """The problem with the well that these values give.

        Refuses a well that has a second minimum, a ledge or a cliff, or that is not the shape of the data's own.
        """
        well, re = construct(self.kind, values, self.problem.mu), values["re"]
        inner, outer = np.split(well(re * np.r_[_INWARDS, _OUTWARDS]) / values["De"], [len(_INWARDS)])
        rises = np.r_[np.diff(np.fmin(inner, 1)), np.diff(outer)]
        if not (np.all(rises > -_RIPPLE) and np.all(rises < _CLIFF)):
            raise InputError(f"this {well.title} potential does not rise steadily on both sides of its minimum")
        if self.omega and not 1 / _BENT < wavenumber_at(well, re, self.problem.mu) / self.omega < _BENT:
            raise InputError(f"this {well.title} potential is bent out of shape at its minimum")
        return with_well(self.problem, well)

    def family(self, variable: Numbers, terms: int) -> PotentialFamily:
        """The potentials with `terms` β's, and with the powers and the r_ref of `variable`."""
        betas = [Parameter(f"beta{k}", 0.0, 1.0, np.inf) for k in range(terms) if f"beta{k}" not in self.held]
        return PotentialFamily(self.build, (*self.free, *betas), {**variable, **self.held})

    def matched(self, values: Numbers, alpha: float) -> dict[str, float]:
        """`values` with the one β that gives the curvature of a Morse well whose range parameter is `alpha`."""
        r = values["re"] * np.array([1 - 1e-5, 1 + 1e-5])
        fixed, matrix = linear_exponent(self.template(values), r, 1)
        return {**values, "beta0": float((alpha * np.ptp(r) - np.diff(fixed)[0]) / np.diff(matrix[:, 0])[0])}

    def template(self, values: Numbers) -> FittedWell:
        """A well that has these values, but for its β's."""
        others = {name: value for name, value in values.items() if not name.startswith("beta")}
        return cast(FittedWell, construct(self.kind, others | {"beta0": _STEEP}, self.problem.mu))

    def templates(self, values: Numbers) -> list[tuple[Numbers, FittedWell]]:
        """Each variable that the form can have with these values, and its `template`. The first must be among them."""
        first, *others = self._every_variable()
        found = [(first, self.template({**values, **first}))]
        for variable in others:
            with suppress(*FAILURES):
                found.append((variable, self.template({**values, **variable})))
        return found

    def _every_variable(self) -> list[Numbers]:
        """Each set of powers, r_ref and damping that agrees with what is held.

        An MLR's p must exceed the span of its tail's powers.
        """
        tail = [int(name[1:]) for name in self.held if name[0] == "C"]
        dampings: list[Numbers] = [{}] if self.kind is EMO else [_DAMPED, *([{}] if tail else [])]
        least = max(tail, default=0) - min(tail, default=0) + 1
        found: list[Numbers] = []
        for powers, centre, damping in itertools.product(_POWERS[self.kind], _CENTRES, dampings):
            variable: dict[str, float] = {**powers, "p": max(powers["p"], least), **damping}
            if centre:
                variable["r_ref"] = float(f"{centre * self.re:.3g}")
            variable |= {name: self.held[name] for name in _VARIABLE if name in self.held}
            if variable not in found:
                found.append(variable)
        return found


@dataclass(frozen=True, eq=False)
class Proposal:
    """A variable and an order, with the values and the score that the linear problem gives."""

    variable: Numbers
    terms: int
    values: Numbers
    score: float


def _terms_of(fit: Fit) -> int:
    """The number of β's."""
    return sum(name.startswith("beta") for name in fit.trial.values)


def _left_out_miss(fit: Fit, misses: Floats, leverage: Floats, terms: int | Floats) -> Floats:
    """The root-mean-square weighted miss of a datum that is left out, for a column of `misses` each.

    Of a hundred candidates one scores well by chance, the more so the fewer the data. So each term has a price.
    """
    rows = np.flatnonzero(fit.kept)
    left_out = misses[rows] / np.fmax(1 - leverage[rows], 1e-12)
    floor = np.mean((finest(fit.trial.data) / fit.sigma[rows]) ** 2)
    return np.asarray(np.sqrt(np.mean(left_out**2, axis=0) + floor) * np.exp(terms * (0.01 + 1 / len(rows))))


def _score(fit: Fit) -> float:
    """The fit's leave-one-out miss, with a price for each β. Lower is better."""
    design, misses = fit.linear()
    return float(_left_out_miss(fit, misses, np.sum((design @ whitening(design)) ** 2, axis=1), _terms_of(fit)))


def _proposals(series: ExponentRequest, fit: Fit, most: int) -> list[Proposal]:
    """A linearised fit for every variable and every order up to `most`, the best first."""
    present, names = fit.trial, [each.name for each in fit.trial.family.free]
    shared = [each for each in series.free if each.name in names]
    fixed = {each.name: present.values.get(each.name, each.start) for each in series.free} | dict(series.held)
    variables, wells = zip(*series.templates(fixed), strict=True)
    assert present.prediction.response is not None
    moves = np.split(
        present.prediction.response(lambda r: _changes(present.problem.well, wells, r, most)), len(wells), 1
    )
    design, misses = fit.linear()
    for k, each in enumerate(present.family.free):
        if each.name in series.held and not each.name.startswith("beta"):
            misses = misses - design[:, k] * (each.coordinate(series.held[each.name]) - present.x[k])
    base = design[:, [*(names.index(each.name) for each in shared), *range(len(names), design.shape[1])]]
    found = []
    for variable, move in zip(variables, moves, strict=True):
        weighted = np.pad(move * fit.weight[:, None], ((0, len(names)), (0, 0)))
        for terms, step, value in _nested(fit, base, weighted[:, 1:], misses - weighted[:, 0]):
            with suppress(OverflowError):
                moved = {p.name: p.value(p.coordinate(fixed[p.name]) + dx) for p, dx in zip(shared, step, strict=False)}
                betas = {f"beta{k}": beta for k, beta in enumerate(step[-terms:].tolist())}
                found.append(Proposal(variable, terms, {**fixed, **moved, **betas, **variable, **series.held}, value))
    return sorted(found, key=lambda each: each.score)


def _changes(present: Potential, others: Sequence[FittedWell], r: Floats, terms: int) -> Floats:
    """For each other well, the first-order change of V on going to it with no β's; and that for each β."""
    assert isinstance(present, FittedWell)
    columns = []
    with np.errstate(all="ignore"):
        fixed, matrix = linear_exponent(present, r, len(present.beta))
        f = fixed + matrix @ present.beta
        slope = -2 * present.De * np.expm1(-f) * np.exp(-f)
        for well in others:
            fixed, matrix = linear_exponent(well, r, terms)
            columns += [(fixed - f)[:, None], matrix]
        return np.asarray(slope[:, None] * np.hstack(columns))


def _nested(fit: Fit, base: Floats, betas: Floats, misses: Floats) -> Iterator[tuple[int, Floats, float]]:
    """The solution and the score with the first 1, 2, … columns of `betas`, all from one factorisation."""
    Q, R = np.linalg.qr(np.hstack([base, betas]))
    if not np.all(np.abs(np.diag(R)) > 0):
        return
    parts, first = misses @ Q, base.shape[1]
    left = (misses[:, None] - np.cumsum(Q * parts, axis=1))[:, first:]
    scores = _left_out_miss(fit, left, np.cumsum(Q**2, axis=1)[:, first:], np.arange(1.0, betas.shape[1] + 1))
    steps = np.cumsum(np.linalg.inv(R) * parts, axis=1)
    for terms, value in enumerate(scores.tolist(), 1):
        yield terms, steps[: first + terms, first + terms - 1], value


def _sound(series: ExponentRequest, proposed: list[Proposal]) -> Iterator[Proposal]:
    """Yield the proposals whose well `ExponentRequest.build` accepts."""
    for each in proposed:
        with suppress(*FAILURES):
            series.build(each.values)
            yield each


def _fitted(series: ExponentRequest, proposal: Proposal, like: Fit) -> Fit | None:
    """Fit a proposal with the weights of `like`, so that the scores can be compared. None if it fails."""
    family = series.family(proposal.variable, series.terms or max(proposal.terms, series.fewest_terms))
    try:
        fit = descend(replace(like, trial=trial(family, like.trial.data, {**family.start, **proposal.values})), _STEPS)
        return fit if np.isfinite(_score(fit)) else None
    except FAILURES:
        return None


def _most_terms(series: ExponentRequest, fit: Fit) -> int:
    """The most β's to try: no more parameters than half the data."""
    return series.terms or min(max(int(fit.kept.sum()) // 2 - len(series.free), 1), _MOST_TERMS)


def choose(series: ExponentRequest, like: Fit, alpha: float) -> Fit:
    """The best that can be reached from `like`, which is an EMO; or else from one β, for a Morse range `alpha`."""
    with suppress(*FAILURES):
        return improve(series, like, eligible=False)
    start = {each.name: like.trial.values.get(each.name, each.start) for each in series.free} | dict(series.held)
    for variable, _ in series.templates(start):
        first = Proposal(variable, 1, series.matched({**start, **variable}, alpha) | dict(series.held), np.inf)
        if (fit := _fitted(series, first, like)) is not None:
            return improve(series, reweighed(fit))
    raise InputError(f"no sound {series.kind.title} well comes near the data; check the values that are held")


def improve(series: ExponentRequest, fit: Fit, *, eligible: bool = True, screen: bool = False) -> Fit:
    """Move from a fit to better ones for as long as there are any.

    Args:
        series: What is asked for.
        fit: An EMO or an MLR to begin with.
        eligible: It is itself of the kind that is asked for.
        screen: Decide anew at each step which levels to leave out.
    """
    tried: set[tuple[object, ...]] = set()
    while True:
        goal = _score(fit) * (1 - _WORTHWHILE) if eligible else np.inf
        proposed = _proposals(series, fit, min(_terms_of(fit) + _GROWTH, _most_terms(series, fit)))
        fresh = [each for each in proposed if each.score < goal and (each.terms, *each.variable.items()) not in tried]
        for each in itertools.islice(_sound(series, fresh), _TRIES):
            tried.add((each.terms, *each.variable.items()))
            if (other := _fitted(series, each, fit)) is not None and _score(other) < goal:
                fit, eligible = screened(reweighed(other), _STEPS) if screen else reweighed(other), True
                break
        else:
            if eligible:
                return fit
            raise InputError("no proposal is sound")


def spread_among_rivals(series: ExponentRequest, fit: Fit) -> dict[str, float]:
    """How far De and re move if another order or variable, which predicts about as well, is taken."""
    goal, values = _RIVAL * _score(fit), fit.trial.values
    proposed = _proposals(series, fit, min(_terms_of(fit) + 2, _most_terms(series, fit)))
    near = [each for each in proposed if each.score < goal and series.terms in (None, each.terms)]
    rivals = [each.values for each in itertools.islice(_sound(series, near), _RIVALS)] or [values]
    return {name: root_mean_square(np.array([each[name] - values[name] for each in rivals])) for name in ("De", "re")}
