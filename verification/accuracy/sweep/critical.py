"""The critical values of a parameter, at which a level ceases to be bound: exactly, and in the closed form."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytic.toolkit import DOUBLE, PrintedEnergy
from numerical.constants import EPSILON
from numerical.types import Bools, Floats, Ints
from verification.accuracy.sweep.edges import Edge, edges_of
from verification.accuracy.sweep.variation import Variation
from verification.errors import REFUSALS
from verification.molecules.problem import Problem
from verification.spectra.closed_forms import closed_form
from verification.spectra.lookup import keys, pick
from verification.spectra.solving import solve
from verification.spectra.spectrum import LevelRequest

#: The error that is sought in a critical value, over its size. Where more than `_FEW` levels cease it is the larger
#: one, which most of them reach with no solve of their own.
_FINE, _COARSE, _FEW = 1e-8, 1e-6, 50
#: A binding energy has a term in its own power ℓ + ½, which up to this ℓ can mislead a coarse extrapolation.
_SINGULAR = 3
#: A level that is about to cease is bound by little, and so needs a finer tolerance than the usual one.
_TOLERANCE_CM1 = 1e-8
#: Between two values of the sweep one more is put for so many levels that cease, as that takes the least time for H2
#: and I2; but no more than so many.
_LEVELS_A_VALUE, _MOST_BETWEEN = 5, 100
#: The step in n for the slope of a typed energy. Its own error, and that of rounding, move the turn by about 1e-9.
_STEP = 3e-5


def exact_binding(problem: Problem, n: Ints, ell: Ints) -> Floats:
    """How far each level lies below the dissociation limit, whatever `max_energy` is; NaN if it is not bound.

    A second row has the errors.
    """
    if problem.limit == np.inf:
        return np.array([np.full(len(n), np.inf), np.zeros(len(n))])
    choice = LevelRequest(n=np.unique(n).tolist(), ell=np.unique(ell).tolist(), tolerance_cm1=_TOLERANCE_CM1, threads=1)
    found = solve(problem.equation(), choice)
    have, wanted = keys(found.n, found.ell), keys(n, ell)
    return np.array([problem.limit - pick(found.energy, have, wanted), pick(found.error, have, wanted)])


def closed_binding(problem: Problem, n: Ints, ell: Ints) -> Floats:
    """The same for the closed form; NaN if it has no such level."""
    form = closed_form(problem)
    energy, exists = form.evaluate(n, ell)
    if isinstance(form, PrintedEnergy):  # its own test is one-sided, which would move the turn by half of its step
        with np.errstate(all="ignore"):
            before, after = (form.level(n + step, form.shifted(ell), DOUBLE)[0] for step in (-_STEP, _STEP))
        exists = np.where(np.abs(after - before) > 0, after > before, exists)
    rounding = 4 * EPSILON * abs(problem.limit)  # which would end a level that touches the limit 1e-8 too soon
    return np.array([np.where(exists, problem.limit - energy + rounding, np.nan), np.zeros(len(n))])


_MODELS = {"exact": exact_binding, "closed_form": closed_binding}


def bindings(variation: Variation, n: Ints, ell: Ints, value: float) -> Floats | None:
    """For each model, the binding energies and their errors; None if the value cannot be used."""
    with variation.trial():
        try:
            problem = variation.at(value)
            return np.array([binding(problem, n, ell) for binding in _MODELS.values()])
        except REFUSALS:
            return None


def _of_one_level(model: str, n: int, ell: int, problem: Problem) -> tuple[float, float]:
    binding, error = _MODELS[model](problem, np.array([n]), np.array([ell]))[:, 0].tolist()
    return binding, error


def come_or_go(sampled: Floats) -> Bools:
    """For each step from one value to the next, model and level: is it bound at just one of the two?

    `sampled` has the `bindings` at the rising values.
    """
    return np.diff(sampled[:, :, 0] > 0, axis=0)


def values_between(values: Floats, sampled: Floats) -> list[float]:
    """Further values, where many levels cease between two. From them most edges follow with no solve of their own."""
    counts = np.minimum(come_or_go(sampled)[:, 0].sum(axis=1) // _LEVELS_A_VALUE, _MOST_BETWEEN)
    steps = zip(values[:-1], values[1:], counts.tolist(), strict=True)
    return [value for low, high, count in steps for value in np.linspace(low, high, count + 2)[1:-1].tolist()]


@dataclass(frozen=True, eq=False)
class CriticalValue:
    """Where one level ceases to be bound."""

    n: int
    ell: int
    #: True if it is bound at lower values.
    bound_below: bool
    #: For each model in which it ceases between the values of the sweep.
    edges: dict[str, Edge]
    #: For each model, True if it binds the level at some value.
    ever_bound: dict[str, bool]


def critical_values(values: Floats, n: Ints, ell: Ints, sampled: Floats) -> list[CriticalValue]:
    """For levels that come or go. `sampled` has the `bindings` at the rising `values`.

    A level that goes more than once has an entry for each time, and the models' edges are paired in their order.
    """
    found: dict[tuple[int, bool, int], CriticalValue] = {}
    for level in range(len(n)):
        labels, margins = (int(n[level]), int(ell[level])), sampled[..., level].swapaxes(0, 1)
        precision = _FINE if len(n) <= _FEW or ell[level] <= _SINGULAR else _COARSE
        anywhere = {model: bool((own[:, 0] > 0).any()) for model, own in zip(_MODELS, margins, strict=True)}
        for model, own in zip(_MODELS, margins, strict=True):
            times: dict[bool, int] = defaultdict(int)
            margin, samples = partial(_of_one_level, model, *labels), np.column_stack([values, own])
            for edge in edges_of(margin, samples, precision):
                # An exact level can only leave at the limit. So does a formula's, if it is found above that.
                may_jump = model != "exact" and bool(np.isnan(own[values == edge.outside, 0]).any())
                below = edge.holds_below
                entry = found.setdefault((level, below, times[below]), CriticalValue(*labels, below, {}, anywhere))
                entry.edges[model] = replace(edge, may_jump=may_jump)
                times[below] += 1
    return list(found.values())
