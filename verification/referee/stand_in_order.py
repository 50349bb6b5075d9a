"""The order to which each stand-in agrees with what it replaces: at the minimum, as r → 0, or where it is expanded."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial, polynomial

from analytic import Approximation, Formula
from numerical.types import Floats, RadialFunction
from verification.molecules.problem import Problem
from verification.spectra.stand_ins import inverse_square

#: Terms agree to this part where a stand-in is typed in symbols, which is far above the rounding of their derivatives;
#: and to the second where it has decimals of its own, which papers print to four places.
_EXACTLY, _AS_PRINTED = 1e-6, 1e-3
#: Papers expand to second order. Beyond this one, doubles no longer give the terms to `_EXACTLY`.
HIGHEST_ORDER = 4
#: Taylor's terms come from a polynomial through 13 points within 8 % of r.
_NODES = 0.08 * np.cos(np.pi * (np.arange(13) + 0.5) / 13)
_TO_TERMS = np.linalg.inv(polynomial.polyvander(_NODES / 0.08, 12)) / 0.08 ** np.arange(13)[:, None]
#: Where the point of an expansion is looked for, in fm, Å or bohr; and where r → 0 is followed.
_RADII, _SMALL_RADII = np.geomspace(1e-2, 1e3, 501), np.geomspace(1e-9, 1e3, 49)
#: So many of the closest approaches are examined.
_APPROACHES = 4
#: As r → 0 the relative error must fall below this, and its power of r is read off there.
_VANISHING = 1e-4

MINIMUM, ORIGIN, ELSEWHERE, EVERYWHERE = "minimum", "origin", "expansion point", "everywhere"


@dataclass(frozen=True)
class StandInOrder:
    """Where and how closely one stand-in agrees with what it replaces."""

    #: "1/r²", "1/r" or "V".
    replaces: str
    #: One of the four places above; None if there is none.
    where: str | None
    #: The place. For a stand-in that agrees nowhere, the one at which it is shown to differ.
    r: float | None = None
    #: The last power of the distance from r that agrees. As r → 0, the power of r in the relative error.
    order: int | None = None
    #: For a stand-in that agrees nowhere: its value at r, and the right one.
    value: float | None = None
    right: float | None = None


def stand_in_orders(problem: Problem, form: Approximation) -> tuple[StandInOrder, ...] | None:
    """The order of agreement of each stand-in in `form`; None if it is not known what it replaces."""
    claim, form_spec = form.stand_ins(), problem.form_spec
    if claim is None:
        return None
    pairs: list[tuple[str, RadialFunction | None, RadialFunction]] = [
        ("1/r²", claim.inverse_square, inverse_square),
        ("1/r", form_spec.inverse_r, lambda r: 1 / r),
    ]
    # A V that follows from the typed stand-ins is as sound as they are.
    if form_spec.potential or not (form_spec.inverse_r or (form_spec.centrifugal and form_spec.approximation is None)):
        pairs.append(("V", claim.potential, problem.well))
    with np.errstate(all="ignore"):
        return tuple(order_of(problem, name, ours, true) for name, ours, true in pairs if ours is not None)


def order_of(problem: Problem, name: str, ours: RadialFunction, true: RadialFunction) -> StandInOrder:
    """Where and how closely the stand-in `ours` agrees with the `true` function, which has this `name`."""
    if np.allclose(ours(_RADII), true(_RADII), rtol=1e-12, atol=0, equal_nan=True):
        return StandInOrder(name, EVERYWHERE)
    if (power := _power_at_origin(ours, true)) is not None:
        return StandInOrder(name, ORIGIN, 0.0, power)
    pair, minimum = _Pair(ours, true, _tolerance(problem, ours)), problem.well.minimum
    named = [*([minimum.r] if minimum else []), *_named_distances(problem, ours)]
    found = [(order, r) for r in named if (order := pair.order(r)) >= 0]
    # Any two curves may cross, so at a place that nothing names the slopes must agree too.
    if found := found or [(order, r) for r in pair.tangents() if (order := pair.order(r)) >= 1]:
        order, r = max(found, key=lambda each: each[0])
        return StandInOrder(name, MINIMUM if minimum and r == minimum.r else ELSEWHERE, r, order)
    r = named[0] if named else _RADII[0]
    return StandInOrder(name, None, float(r), None, *(float(each(np.array([r]))[0]) for each in (ours, true)))


def _tolerance(problem: Problem, ours: RadialFunction) -> float:
    decimals = (
        {float(each) for each in re.findall(r"[0-9]*\.[0-9]{3,}", str(ours))} if isinstance(ours, Formula) else set()
    )
    return _AS_PRINTED if decimals - {abs(each) for each in problem.well.parameters.values()} else _EXACTLY


def _named_distances(problem: Problem, ours: RadialFunction) -> list[float]:
    """The values of parameters such as re, r0 or R. They need not be where V has its minimum."""
    constants = problem.well.parameters | (ours.constants if isinstance(ours, Formula) else {})
    return [value for name, value in constants.items() if re.fullmatch("[rR][e0-9]?", name) and value > 0]


def _power_at_origin(ours: RadialFunction, true: RadialFunction) -> int | None:
    """The p of a relative error that vanishes as r^p; None if it does not vanish."""
    error = np.abs(ours(_SMALL_RADII) / true(_SMALL_RADII) - 1)
    small = int(np.argmin(np.append(error < _VANISHING, False)))
    if small < 3:
        return None
    power = math.log(error[small - 1] / error[small - 3] or 1) / math.log(_SMALL_RADII[2] / _SMALL_RADII[0])
    return round(power) if 0.5 < power < math.inf else None


@dataclass(frozen=True)
class _Pair:
    """A stand-in and what it replaces."""

    ours: RadialFunction
    true: RadialFunction
    tolerance: float

    def _gap(self, radii: Floats) -> Floats:
        """Taylor's terms of the difference in (r − r₀)/r₀, a row for each r₀, over the true slope or curvature."""
        points = np.outer(radii, 1 + _NODES)
        ours, true = (each(points.ravel()).reshape(points.shape) @ _TO_TERMS.T for each in (self.ours, self.true))
        return np.asarray((ours - true) / np.abs(true[:, 1:3]).max(axis=1, keepdims=True))

    def order(self, r: float) -> int:
        """The last term that agrees at r; −1 if not even the values do."""
        agrees = np.abs(self._gap(np.array([r]))[0, : HIGHEST_ORDER + 1]) <= self.tolerance
        return int(np.argmin(np.append(agrees, False))) - 1

    def tangents(self) -> Iterator[float]:
        """The places near the closest approaches at which one of the difference's derivatives vanishes."""
        gap = self._gap(_RADII)
        distance = np.nan_to_num(np.abs(gap[:, 0]) + np.abs(gap[:, 1]), nan=np.inf)
        dips = 1 + np.flatnonzero((distance[1:-1] < distance[:-2]) & (distance[1:-1] <= distance[2:]))
        # Far out both may merely have levelled off. Around a point of expansion they part on both sides.
        inner, outer = (distance[np.clip(dips + step, 0, len(_RADII) - 1)] for step in (-30, 30))
        dips = dips[np.minimum(inner, outer) > 10 * self.tolerance]
        for k in dips[np.argsort(distance[dips])[:_APPROACHES]]:
            for count in range(1, HIGHEST_ORDER + 1):
                roots = Polynomial(gap[k]).deriv(count).roots() if np.isfinite(gap[k]).all() else np.empty(0)
                near = roots[(roots.imag == 0) & (np.abs(roots) < _NODES.max())].real
                yield from (float(_RADII[k] * (1 + each)) for each in near)
