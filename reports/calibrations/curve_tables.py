"""Potentials of known form, and tables cut from them in the ways that users' tables are cut."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.special import gammainc

from numerical.constants import EV_PER_CM1
from numerical.types import Bools, Floats, RadialFunction

#: V/De from the limit, against x = r/re, for a well whose α·re is about a.
Form = Callable[[Floats, float], Floats]


def _morse(x: Floats, a: float) -> Floats:
    return np.asarray(np.expm1(-a * (x - 1)) ** 2 - 1)


def _rydberg(x: Floats, a: float) -> Floats:
    d = 1.6 * a * (x - 1)
    return np.asarray(-(1 + d + 0.1 * d**2 + 0.04 * d**3) * np.exp(-d))


def _frost_musulin(x: Floats, a: float) -> Floats:
    b = math.sqrt(1 + 2 * a * a) - 1
    return np.asarray(-(1 + b * (x - 1) / x) * np.exp(-b * (x - 1)))


def _lennard_jones(x: Floats, a: float) -> Floats:
    n = 7 + a
    return np.asarray((6 * x**-n - n * x**-6.0) / (n - 6))


def _tang_toennies(x: Floats, a: float) -> Floats:
    b = 7 + 1.5 * a
    return np.asarray(
        1.5 * np.exp(-b * (x - 1)) / x - gammainc(7, b * x) * 1.6 / x**6 - gammainc(9, b * x) * 0.9 / x**8
    )


def _crossing(x: Floats, a: float) -> Floats:
    """An ionic well that crosses a flat covalent curve, as in the alkali hydrides."""
    ionic = 1.0 - 2.4 / np.sqrt(x * x + 0.05) + 0.6 * np.exp(-(2 + a) * (x - 1)) / x
    covalent, coupling = 3 * np.exp(-3 * (x - 1)) / x, 0.5 * np.exp(-0.9 * (x - 1))
    return np.asarray((ionic + covalent) / 2 - np.hypot((ionic - covalent) / 2, coupling))


def _barrier(x: Floats, a: float) -> Floats:
    return np.asarray(_morse(x, a) + 0.25 * np.exp(-(((x - 1 - 3 / a) * a / 1.3) ** 2)))


def _double(x: Floats, a: float) -> Floats:
    return np.asarray(_morse(x, a) - 0.4 * np.exp(-(((x - 1 - 3 / a) * a / 1.1) ** 2)))


def _rittner(x: Floats, a: float) -> Floats:
    return np.asarray(-1 / x - 0.08 / (x**4 + 0.3) + 0.15 * np.exp(-(5 + a) * (x - 1)) / x)


FORMS: dict[str, Form] = {
    "Morse": _morse,
    "extended Rydberg": _rydberg,
    "Frost–Musulin": _frost_musulin,
    "Lennard-Jones": _lennard_jones,
    "Tang–Toennies": _tang_toennies,
    "avoided crossing": _crossing,
    "barrier": _barrier,
    "double minimum": _double,
    "ion pair": _rittner,
}
CUTS = (
    "thinned",
    "shortened",
    "uneven",
    "rounded",
    "noisy",
    "with a gap",
    "far point",
    "turning points",
    "coarse",
    "few and noisy",
)
FLAWS = ("one bad point", "two side by side", "three apart", "a run of four", "a jump", "a failing end")


@dataclass(frozen=True)
class Truth:
    """V in eV from its minimum, and a reduced mass to go with it."""

    name: str
    V: RadialFunction
    De: float
    re: float
    mu: float
    tail_power: float = 6.0
    #: The only distances at which V is known, for a published curve.
    r: Floats | None = None
    #: False where `De` is no limit, but the energy up to which V is known.
    known_above: bool = True

    def crossing(self, energy: float, end: float) -> float:
        """The nearest distance to re, on the way to `end`, at which V has this energy; else `end`."""
        r = np.geomspace(self.re, end, 400)
        i = int(np.argmax(self.V(r) > energy))
        return float(brentq(lambda x: self.V(np.array([x]))[0] - energy, r[i - 1], r[i])) if i else end


@dataclass(frozen=True)
class Table:
    """Points in Å and eV, as they would be printed."""

    r: Floats
    v: Floats
    r_digit: float
    v_digit: float
    asymptote: float | None


def random_truth(name: str, rng: np.random.Generator) -> Truth:
    """A molecule of this form, with some 10 to 100 vibrational levels."""
    weak, a = name in ("Lennard-Jones", "Tang–Toennies"), rng.uniform(1.6, 4.5)
    depth, length = (
        (rng.uniform(0.005, 0.05), rng.uniform(3, 4.5)) if weak else (rng.uniform(1, 9), rng.uniform(0.8, 2.8))
    )
    lowest = minimize_scalar(lambda x: FORMS[name](x, a), bounds=(0.6, 1.25), options={"xatol": 1e-10})
    mu = rng.uniform(15, 70) if weak else math.exp(rng.uniform(math.log(0.6), math.log(12)))

    def V(r: Floats) -> Floats:
        return np.asarray(depth * (1 - FORMS[name](r * lowest.x / length, a) / lowest.fun))

    return Truth(name, V, depth, length, mu, 1.0 if name == "ion pair" else 6.0)


def cut_table(truth: Truth, cut: str, rng: np.random.Generator) -> Table:
    """A table of the kind `cut`. Half of those that stop short come with their asymptote."""
    r, r_digit, v_digit = _distances(truth, cut, rng), 1e-6, 1e-9 * truth.De
    v = truth.V(r)
    if cut == "turning points":
        r_digit, v_digit = 10.0 ** rng.integers(-7, -3), 10.0 ** rng.integers(-3, 0) * EV_PER_CM1
    if cut == "rounded":
        v_digit = truth.De * 10 ** rng.uniform(-6, -3.3)
    if cut == "noisy":
        v = v + rng.normal(0, truth.De * 10 ** rng.uniform(-7, -3.5), len(r))
    if cut == "few and noisy":
        v = v + rng.normal(0, truth.De * 10 ** rng.uniform(-5.5, -4), len(r))
    given = truth.De if cut in ("shortened", "turning points") and rng.random() < 0.5 else None
    return Table(np.round(r / r_digit) * r_digit, np.round(v / v_digit) * v_digit, r_digit, v_digit, given)


def flawed_scan(truth: Truth, flaw: str, rng: np.random.Generator) -> tuple[Table, Bools]:
    """An evenly spaced scan with one of `FLAWS`, and which points that spoils."""
    first = truth.crossing(truth.De * rng.uniform(0.5, 2), 0.2 * truth.re)
    r = np.arange(first, truth.re * rng.choice([2, 3, 5]), truth.re * rng.uniform(0.03, 0.09)).round(4)
    size, digit = truth.De * 10 ** rng.uniform(-3, -1.5) * rng.choice([-1, 1]), truth.De * 10 ** rng.uniform(-9, -5.5)
    i = int(rng.integers(2, min(len(r) - 4, 40)))
    if flaw in ("a run of four", "a jump"):
        i = int(np.searchsorted(r, truth.re * rng.uniform(1.2, 1.5)))
    errors = np.zeros(len(r))
    if flaw == "a failing end":
        i = int(len(r) * rng.uniform(0.6, 0.85))
        failed = np.r_[True, rng.random(len(r) - i - 1) < 0.7]
        errors[i:] = failed * truth.De * 10 ** rng.uniform(-1.5, 0.5, len(failed))
    else:
        shifts = ([1], [1, 1.5], [1, *[0] * 6, -0.7, *[0] * 5, 1.5], [1] * 4, [1] * (len(r) - i))[FLAWS.index(flaw)]
        errors[(i + np.arange(len(shifts))) % len(r)] = size * np.array(shifts)
    return Table(r, np.round((truth.V(r) + errors) / digit) * digit, 0.0, digit, None), errors != 0


def _distances(truth: Truth, cut: str, rng: np.random.Generator) -> Floats:
    if cut == "turning points":
        top, count = (
            rng.uniform(0.25, 0.6 if truth.name in ("barrier", "double minimum") else 0.97),
            int(rng.integers(5, 30)),
        )
        energies = 1 - (1 - (np.arange(count) + 0.5) / count * (1 - math.sqrt(1 - top))) ** 2
        ends = 0.2 * truth.re, 12 * truth.re
        return np.unique([truth.crossing(each * truth.De, end) for each in energies for end in ends])
    first, last = truth.crossing(truth.De * 10 ** rng.uniform(-0.5, 0.6), 0.2 * truth.re), truth.re * rng.uniform(4, 8)
    count = int(rng.integers(14, 35) if cut == "thinned" else rng.integers(30, 80))
    if cut in ("shortened", "far point"):
        last, count = truth.crossing(truth.De * rng.uniform(0.05, 0.95), 2.5 * truth.re), int(rng.integers(7, 30))
    r = np.geomspace(first, last, count) if cut == "thinned" or rng.random() < 0.6 else np.linspace(first, last, count)
    if cut == "coarse":
        r = np.arange(first, last, truth.re * rng.uniform(0.12, 0.25))
    if cut == "few and noisy":
        first, last = (truth.crossing(0.15 * truth.De, end * truth.re) for end in (0.2, 2.5))
        r = np.linspace(first, last, rng.integers(8, 14))
    if cut == "uneven":
        r = np.unique(r[[0, -1]].tolist() + list(r[1:-1] + np.diff(r)[1:] * rng.uniform(-0.9, 0.9, count - 2)))
    if cut == "with a gap":
        start = int(rng.integers(2, count - 10))
        r = np.delete(r, np.arange(start, start + int(rng.integers(3, 8))))
    # Whoever makes a table sees to it that it has points on both sides of the minimum.
    r = (
        r
        if np.count_nonzero(r < truth.re) > 1 and np.count_nonzero(r > truth.re) > 1
        else np.union1d(r, truth.re * np.array([0.97, 1.03]))
    )
    if truth.r is not None:
        r = truth.r[np.unique(np.abs(truth.r - r[:, None]).argmin(axis=1))]
    r = np.unique(r.round(6))
    return np.append(r, 50.0) if cut == "far point" else r
