"""The critical values of a parameter, at which a level ceases to be bound: exactly, and in the closed form."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from analytic.toolkit import DOUBLE, PrintedEnergy
from numerical.constants import EPSILON
from numerical.types import Floats, Ints
from verification.accuracy.sweep.edges import Edge, edges_of
from verification.accuracy.sweep.variation import Variation
from verification.errors import REFUSALS
from verification.molecules.problem import Problem
from verification.spectra.closed_forms import closed_form
from verification.spectra.lookup import energies
from verification.spectra.solving import solve
from verification.spectra.spectrum import LevelRequest

#: The solver's count of levels is good to about this part of a parameter.
_PRECISION = 1e-9
#: The step in n for the slope of a typed energy. Its own error, and that of rounding, move the turn by about 1e-9.
_STEP = 3e-5


def exact_binding(problem: Problem, n: Ints, ell: Ints) -> Floats:
    """How far each level lies below the dissociation limit, whatever `max_energy` is; NaN if it is not bound.

    Without a centrifugal barrier that falls to zero as a square, and so its root is taken.
    """
    if problem.limit == np.inf:
        return np.full(len(n), np.inf)
    found = solve(problem.equation(), LevelRequest(n=n.tolist(), ell=ell.tolist(), threads=1))
    return np.asarray((problem.limit - energies(found, n, ell)) ** np.where(2 * ell + problem.dimension == 3, 0.5, 1))


def closed_binding(problem: Problem, n: Ints, ell: Ints) -> Floats:
    """How far each level of the closed form lies below the limit; NaN if it has no such level."""
    form = closed_form(problem)
    energy, exists = form.evaluate(n, ell)
    if isinstance(form, PrintedEnergy):  # its own test is one-sided, which would move the turn by half of its step
        with np.errstate(all="ignore"):
            before, after = (form.level(n + step, form.shifted(ell), DOUBLE)[0] for step in (-_STEP, _STEP))
        exists = np.where(np.abs(after - before) > 0, after > before, exists)
    rounding = 4 * EPSILON * abs(problem.limit)  # which would end a level that touches the limit 1e-8 too soon
    return np.where(exists, problem.limit - energy + rounding, np.nan)


_MODELS = {"exact": exact_binding, "closed_form": closed_binding}


def bindings(variation: Variation, n: Ints, ell: Ints, value: float) -> Floats | None:
    """A row of binding energies for each model; None if the value cannot be used."""
    with variation.trial():
        try:
            problem = variation.at(value)
            return np.array([binding(problem, n, ell) for binding in _MODELS.values()])
        except REFUSALS:
            return None


def _of_one_level(binding: Callable[[Problem, Ints, Ints], Floats], n: int, ell: int, problem: Problem) -> float:
    return float(binding(problem, np.array([n]), np.array([ell]))[0])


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
    """Each level that comes or goes. `sampled` is indexed by the rising value, the model and the level.

    A level that goes more than once has an entry for each time, and the models' edges are paired in their order.
    """
    found: dict[tuple[int, bool, int], CriticalValue] = {}
    for level in np.flatnonzero(np.diff(sampled > 0, axis=0).any(axis=(0, 1))).tolist():
        labels, margins = (int(n[level]), int(ell[level])), sampled[:, :, level].T
        anywhere = {model: bool((own > 0).any()) for model, own in zip(_MODELS, margins, strict=True)}
        for (model, binding), own in zip(_MODELS.items(), margins, strict=True):
            times: dict[bool, int] = defaultdict(int)
            for edge in edges_of(partial(_of_one_level, binding, *labels), values, own, _PRECISION):
                below = edge.holds_below
                entry = found.setdefault((level, below, times[below]), CriticalValue(*labels, below, {}, anywhere))
                entry.edges[model] = edge
                times[below] += 1
    return list(found.values())
