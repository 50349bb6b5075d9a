"""What papers put in place of Σ f(n) over n = 0 … N, where f = exp(−βE(n)) and β = 1/kT.

Each is a list of terms w βᵖ exp(−βE) that do not depend on T. So its moments are exact derivatives of its own Z.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from analytic import Approximation
from numerical.types import Floats
from verification.constants import K_EV
from verification.errors import InputError
from verification.molecules.parameters import evaluated, finite
from verification.molecules.problem import Problem
from verification.readers.text import shown
from verification.spectra.lookup import LabelledLevels
from verification.thermodynamics.boltzmann import Boltzmann
from verification.thermodynamics.continuous_ladder import ContinuousLadder, by_formula, by_spline
from verification.thermodynamics.moments import Moments, normalised
from verification.thermodynamics.partition_sums import CoupledSum

DIRECT = "direct"
#: Gauss's rule on panels that double in length integrates exp(−x) to 1e-15 with 8 points, and exp(−x²) with 12.
_POINTS = 12
#: Where kT is a smaller part of the energy than this, the energy's rounding changes f by more than 1e-5.
_COLDEST = 1e-11
#: Papers take a limit of some hundreds at most.
_LARGEST_LIMIT = 10_000


class Terms(NamedTuple):
    """Σ weight · β^power · exp(−β energy), with a row for each ℓ."""

    energy: Floats
    weight: Floats
    power: int = 0


@dataclass(frozen=True)
class Shortcut:
    """An integral of f, and corrections at its ends."""

    #: The name in a sentence, and the formula.
    title: str
    formula: str
    #: The integral runs from n = reach[0] to N + reach[1].
    reach: tuple[float, float]
    corrections: Callable[[ContinuousLadder], list[Terms]] = lambda _: []


def _poisson(continuous: ContinuousLadder) -> list[Terms]:
    ends = continuous.energy(np.outer(continuous.last + 1, [0, 1]))
    return [Terms(ends, np.broadcast_to([0.5, -0.5], ends.shape))]


def _euler_maclaurin(continuous: ContinuousLadder) -> list[Terms]:
    """The Euler–Maclaurin end corrections, with f′ = −βE′f and f‴ = (−βE‴ + 3β²E′E″ − β³E′³) f."""
    ends = continuous.energy(np.outer(continuous.last, [0, 1]))
    first, second, third = np.stack(
        [continuous.derivatives(0 * continuous.last, 1), continuous.derivatives(continuous.last, -1)], axis=-1
    )
    sign = np.outer(continuous.last > 0, [-1, 1])  # for a single level the ends cancel
    weights = (third / 720 - first / 12, -first * second / 240, first**3 / 720)
    return [Terms(ends, np.full(ends.shape, 0.5)), *(Terms(ends, sign * w, p) for p, w in enumerate(weights, 1))]


SHORTCUTS: Mapping[str, Shortcut] = MappingProxyType(
    {
        "poisson": Shortcut("Poisson's formula", "½[f(0) − f(N + 1)] + ∫ f dn from 0 to N + 1", (0, 1), _poisson),
        "integral": Shortcut("the integral", "∫ f dn from 0 to N", (0, 0)),
        "euler-maclaurin": Shortcut(
            "the Euler–Maclaurin formula",
            "∫ f dn from 0 to N, + ½[f(0) + f(N)] + [f′(N) − f′(0)]/12 − [f‴(N) − f‴(0)]/720",
            (0, 0),
            _euler_maclaurin,
        ),
        "classical": Shortcut("the classical limit", "∫ f dn from −½ to N + ½", (-0.5, 0.5)),
    }
)
SUMS = (DIRECT, *SHORTCUTS)


def sum_name(text: str) -> str:
    """The one of `SUMS` that `text` spells."""
    name = "-".join(str(text).casefold().replace("–", " ").replace("_", " ").split())
    if name not in SUMS:
        raise InputError(f"the sum {shown(str(text))} is unknown; use one of {', '.join(SUMS)}")
    return name


def way_of(name: str | None, limit: object) -> str:
    """The sum that was named. A limit alone is that of an integral."""
    if name is None:
        return DIRECT if limit is None else "integral"
    return sum_name(name)


def limit_of(given: float | str | None, problem: Problem) -> float | None:
    """The λ that takes the place of the last level's n, from a number or a formula in the problem's parameters."""
    if given is None:
        return None
    value = given if isinstance(given, str) else finite(given, "the limit of the sum")
    limit = evaluated("sumlimit", {**problem.values, "sumlimit": value}, problem.mu)
    if not 0 < limit <= _LARGEST_LIMIT:
        raise InputError(
            "{sum_limit} is {limit:g}", "give a number above 0, and up to {most:,}", limit=limit, most=_LARGEST_LIMIT
        )
    return limit


def sum_title(name: str, limit: float | None) -> str:
    """The sum's name in a sentence, such as "the integral up to λ = 7.9"."""
    title = SHORTCUTS[name].title if name in SHORTCUTS else "the direct sum"
    return title if limit is None else f"{title} up to λ = {limit:.6g}"


def sum_formula(name: str, limit: float | None) -> str:
    """A shortcut's formula, and what stands in it."""
    end = "N the last level" if limit is None else f"N the limit λ = {limit:.6g}"
    return f"{SHORTCUTS[name].formula}, with f = exp(−E(n)/kT) and {end}"


@dataclass(frozen=True, eq=False)
class ShortcutSum:
    """A shortcut for the sum over n, and the plain sum over ℓ."""

    #: Each ℓ's lowest level, with its weight.
    heads: CoupledSum
    terms: list[Terms]
    #: Where E(n) is a spline: the same from a spline of lower degree, to show how much that choice matters.
    rival: "ShortcutSum | None" = None

    @property
    def ground(self) -> float:
        return self.heads.ground

    def __call__(self, T: Floats) -> Moments:
        kT, total = K_EV * T, np.zeros((3, len(T)))
        for fraction, has, _, weight in self.heads.parts():
            bottom, sums = min(each.energy[has].min() for each in self.terms), np.zeros((3, len(T)))
            for energy, factor, p in self.terms:
                s0, s1, s2 = Boltzmann((energy[has] - bottom).ravel(), (weight[:, None] * factor[has]).ravel())(kT)
                # Z, −β ∂Z/∂β and β² ∂²Z/∂β².
                sums += np.array([s0, s1 - p * s0, s2 - 2 * p * s1 + p * (p - 1) * s0]) / kT**p
            part, drop = normalised(sums), (self.heads.energy[has].min() - bottom) / kT
            total += fraction * np.array([part.ln_q + drop, part.mean - drop, part.variance])
        return Moments(*total)


def shortcut_sum(
    name: str,
    levels: LabelledLevels,
    form: Approximation | None,
    plain: CoupledSum,
    kT: Floats,
    limit: float | None = None,
) -> ShortcutSum:
    """The shortcut `name` for the sum `plain` over `levels`, good at and above the lowest of `kT`.

    Between the levels E(n) is the closed form. Where there is none, or it takes whole n only, it is a spline.
    A `limit` takes the place of N at every ℓ.
    """
    shortcut, heads = SHORTCUTS[name], plain.where(np.diff(plain.ell, prepend=-1) > 0)
    if form is not None and (continuous := by_formula(levels, form, shortcut.reach)):
        return ShortcutSum(heads, _terms(shortcut, _up_to(continuous, limit), kT.min()))
    splines = [by_spline(levels, coarser) for coarser in (False, True)]
    if limit is not None and limit > splines[0].last.min() + 1:
        raise InputError(
            "{sum_limit} lies past the last level, n = {last:g}, where only a formula gives E(n)",
            "name a closed form with {model} or {approximation}",
            "lower it",
            last=splines[0].last.min(),
        )
    fine, rough = (_terms(shortcut, _up_to(each, limit), kT.min()) for each in splines)
    return ShortcutSum(heads, fine, ShortcutSum(heads, rough))


def _up_to(continuous: ContinuousLadder, limit: float | None) -> ContinuousLadder:
    return continuous if limit is None else replace(continuous, last=np.full(len(continuous.last), limit))


def _terms(shortcut: Shortcut, continuous: ContinuousLadder, coldest: float) -> list[Terms]:
    """The shortcut's terms, good for any kT from `coldest` up."""
    if coldest < _COLDEST * abs(continuous.lowest.min()):
        raise InputError(
            "kT = {coldest:g} is lost in the rounding of the energies", "raise it", "use {sum:direct}", coldest=coldest
        )
    start, length = shortcut.reach[0], continuous.last[:, None] + shortcut.reach[1] - shortcut.reach[0]
    ends = continuous.energy(start + length * np.array([0, 1e-6, 1 - 1e-6, 1]))
    _require_finite(ends, shortcut)
    steepest = 1e6 * np.abs(np.diff(ends)[:, ::2]).max()
    edges = np.append(0, 0.5 ** np.arange(max(math.ceil(math.log2(1 + steepest / coldest)), 3), 0, -1))
    # Past its last level a formula turns over. If it falls below its start, f is steep at that end too.
    edges = np.append(edges, 1 - edges[-2::-1] if ends[:, -1].min() < ends[:, 0].min() else [0.75, 0.875, 1])
    x, w = np.polynomial.legendre.leggauss(_POINTS)
    half = np.diff(edges)[:, None] / 2
    energy = continuous.energy(start + length * (edges[:-1, None] + half * (x + 1)).ravel())
    _require_finite(energy, shortcut)
    return [Terms(energy, length * (half * w).ravel()), *shortcut.corrections(continuous)]


def _require_finite(energy: Floats, shortcut: Shortcut) -> None:
    """Refuse an E(n) that is not finite. A dip below both ends of a ladder is a pole that the points stepped over."""
    floor = energy[:, [0, -1]].min()
    if not np.isfinite(energy).all() or floor - energy.min() > np.abs(energy[:, [0, -1]]).max():
        raise InputError(
            "E(n) is infinite or not real within the range of {title}, {formula}",
            "take another {sum}",
            title=shortcut.title,
            formula=shortcut.formula,
        )
