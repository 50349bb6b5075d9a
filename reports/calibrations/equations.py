"""The counts and the errors of `solve_equation`, against a quadratic eigenvalue problem."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from tabulate import tabulate

from numerical import AccuracyWarning, solve_equation
from numerical.diagnostics import muted
from numerical.types import Floats
from reports.calibrations.equation_reference import reference_levels
from reports.calibrations.level_problems import spread
from reports.calibrations.levels import FIRST_SEED, PROMISE

FULL = 50
#: The steps of the reference. It takes the next until two agree to `_SETTLED`, which is a part of the window.
_STEPS, _SETTLED = (0.06, 0.045, 0.03, 0.02, 0.013), 1e-11


@dataclass(frozen=True)
class Equation:
    """An equation, a window that ends short of any continuum, and a radius that no solution in it reaches."""

    Q: Callable[[Floats, Any], Floats]
    energies: tuple[float, float]
    reach: float = 400.0
    interval: tuple[float, float] = (0.0, math.inf)


def _shape(rng: Generator) -> Callable[[Floats], Floats]:
    """A well of unit depth, or a screened Coulomb one whose core is weak enough for the Klein–Gordon equation."""
    size, edge, depth = spread(rng, 1.5, 8), rng.uniform(0.15, 0.4), rng.uniform(0.1, 0.16)
    shapes: list[Callable[[Floats], Floats]] = [
        lambda r: (np.tanh((r / size - 1) / (2 * edge)) - 1) / 2,
        lambda r: -np.exp(-((r / size) ** 2)),
        lambda r: -np.exp(-r / size),
        lambda r: -depth * np.exp(-r / (8 * size)) / r,
    ]
    return shapes[rng.integers(len(shapes))]


def klein_gordon(rng: Generator) -> Equation:
    """Klein–Gordon, with scalar and vector wells"""
    f, ell, vector, scalar = _shape(rng), rng.integers(3), rng.uniform(-2.8, 2.8), rng.uniform(0, 1.5)
    return Equation(
        lambda r, E: (E - vector * f(r)) ** 2 - (1 + scalar * f(r)) ** 2 - ell * (ell + 1) / r**2, (-0.995, 0.995)
    )


def merging(rng: Generator) -> Equation:
    """Klein–Gordon, with a well so deep that a particle's level meets an antiparticle's"""
    size, edge, ell, energies = rng.uniform(2, 5), rng.uniform(0.15, 0.3), rng.integers(2), (-0.99995, 0.9)

    def at(depth: float) -> Callable[[Floats, Any], Floats]:
        return lambda r, E: (E + depth * (1 - np.tanh((r - size) / (2 * edge))) / 2) ** 2 - 1 - ell * (ell + 1) / r**2

    bound, gone = 1.8, 6.0
    with muted(AccuracyWarning):
        while gone - bound > 1e-6:  # the solver only places the depth. The reference then says what is there
            middle = (bound + gone) / 2
            has_level = len(solve_equation(at(middle), energies, n=0, tolerance=1e-4))
            bound, gone = (middle, gone) if has_level else (bound, middle)
    return Equation(at(bound - spread(rng, 1e-6, 1e-2)), energies, 4000.0)


def dirac(rng: Generator) -> Equation:
    """Dirac, with spin or pseudospin symmetry and a Morse well"""
    M, D, a, r0, ell = (
        spread(rng, 2, 10),
        spread(rng, 0.5, 4),
        rng.uniform(0.6, 1.2),
        rng.uniform(1.5, 3),
        rng.integers(4),
    )
    sign = rng.choice([-1, 1])

    def Q(r: Floats, E: Any) -> Floats:
        y = np.exp(-a * (r - r0))
        return np.asarray(E**2 - M**2 - (E + sign * M) * D * (y**2 - 2 * y) - ell * (ell + 1) / r**2)

    return Equation(Q, (0.3 * M, 0.998 * M))


def confined(rng: Generator) -> Equation:
    """Klein–Gordon with a confining scalar potential, at both signs of E"""
    power, scalar, ell, Z = rng.uniform(1, 2), spread(rng, 0.1, 1), rng.integers(4), rng.uniform(0, 0.4)
    vector, top = rng.uniform(-0.7, 0.7) * scalar, rng.uniform(2, 4)

    def Q(r: Floats, E: Any) -> Floats:
        return np.asarray((E - vector * r**power + Z / r) ** 2 - (1 + scalar * r**power) ** 2 - ell * (ell + 1) / r**2)

    return Equation(Q, (-top, top), 200.0)


def two_wells(rng: Generator) -> Equation:
    """A well for particles beside one for antiparticles, so that the count of nodes rises and falls"""
    first, second, apart, ell = rng.uniform(0.8, 2), rng.uniform(0.8, 2), rng.uniform(5, 10), rng.integers(2)

    def Q(r: Floats, E: Any) -> Floats:
        V = second * np.exp(-(((r - apart) / 2.5) ** 2)) - first * np.exp(-((r / 3) ** 2))
        return np.asarray((E - V) ** 2 - 1 - ell * (ell + 1) / r**2)

    return Equation(Q, (-0.99, 0.99))


def walled(rng: Generator) -> Equation:
    """Between two walls or poles, with a mass that depends on the energy"""
    start, length, tilt = rng.choice([0, 0.7]), spread(rng, 1, 6), rng.uniform(-3, 3)
    left, right = (rng.choice([0, rng.uniform(0.3, 4)]) for _ in range(2))
    slope, unit = rng.uniform(0, 0.02), (math.pi / length) ** 2

    def Q(r: Floats, E: Any) -> Floats:
        x = math.pi / 2 * (r - start) / length
        V = left / np.maximum(np.sin(x), 1e-17) ** 2 + right / np.cos(x) ** 2 + tilt * x
        return np.asarray(unit * (1 + slope * E) * (E - V))

    return Equation(Q, (-8.0, rng.uniform(30, 90)), interval=(start, start + length))


FAMILIES = (klein_gordon, merging, dirac, confined, two_wells, walled)
_METHOD = """\
Each equation is drawn from its own seed, on which nothing was tuned, and every level in its window is sought. The
reference writes the equation in a sinc basis, where it is a quadratic eigenvalue problem whose roots all come from one
dense matrix. The ratio is the difference over the solver's estimate plus the reference's own error. The promise is the
same levels with the same n, and a ratio of at most 3. A warning excuses nothing here."""


@dataclass(frozen=True)
class Trial:
    """One equation's outcome. The ratio is infinite if the two methods differ in their levels."""

    levels: int
    #: The levels that share their n with an earlier one.
    repeats: int
    ratio: float
    warned: bool


def run_trial(family: Callable[[Generator], Equation], seed: int) -> Trial:
    """Draw one equation, solve it by both methods, and compare."""
    equation = family(np.random.default_rng(seed))
    with muted(AccuracyWarning):
        found = solve_equation(equation.Q, equation.energies, interval=equation.interval)
    n, energy, own = np.array([-1]), np.zeros(1), math.inf
    for step in _STEPS:
        labels, before = n, energy
        n, energy = reference_levels(equation.Q, equation.energies, equation.interval, step, equation.reach)
        own = np.abs(energy - before).max(initial=0.0) if np.array_equal(n, labels) else math.inf
        if own < _SETTLED * np.ptp(equation.energies):
            break
    is_alike = np.array_equal(found.n, n) and own < math.inf
    ratio = (np.abs(found.energy - energy) / (found.error + own)).max(initial=0.0) if is_alike else math.inf
    return Trial(len(n), len(n) - len({*n.tolist()}), float(ratio), not found.converged)


def section(count: int = FULL, first: int = FIRST_SEED) -> str:
    """The report's section on equations, with `count` of each family."""
    rows = []
    for family in FAMILIES:
        trials = [run_trial(family, seed) for seed in range(first, first + count)]
        sums = (sum(getattr(each, name) for each in trials) for name in ("levels", "repeats", "warned"))
        ratios = [each.ratio for each in trials]
        rows.append([family.__doc__, count, *sums, sum(not ratio <= PROMISE for ratio in ratios), max(ratios)])
    headings = ("family", "equations", "levels", "second levels of an n", "warned", "promise broken", "worst ratio")
    table = tabulate(rows, headings, "pipe", floatfmt=".2f", intfmt=",")
    return f"## Equations with the energy anywhere\n\n{_METHOD}\n\n{table}\n"


if __name__ == "__main__":
    print(section(*map(int, sys.argv[1:])), end="")
