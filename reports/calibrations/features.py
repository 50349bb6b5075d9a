"""The errors of interpolated resonances and of averages, where V or the function has a local feature."""

import math
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy.special import eval_genlaguerre, gammaln
from tabulate import tabulate

from numerical import AccuracyWarning, find_resonances, solve
from numerical.constants import KINETIC
from numerical.types import Floats, RadialFunction
from reports.calibrations.level_problems import local_feature, spread
from reports.calibrations.levels import FIRST_SEED, PROMISE

FULL = 60


@dataclass(frozen=True)
class Trial:
    """How many values one problem had, and their largest true error over its estimate."""

    values: int
    ratio: float


def _ratio(found: Floats, right: Floats, error: Floats) -> float:
    return float((np.abs(found - right) / np.maximum(error, 1e-300)).max(initial=0.0))


def _resonances(rng: Generator, feature_for: Callable[[float], RadialFunction]) -> Trial:
    De, re, x, mu = spread(rng, 0.7, 3), spread(rng, 2, 4), rng.uniform(2.3, 5), spread(rng, 15, 70)
    feature = feature_for(re)
    search = partial(find_resonances, lambda r: De * (np.expm1(-x * (r / re - 1)) ** 2 - 1) + feature(r), mu, threads=1)
    n = int(rng.choice([0, 0, 1, 3, 10, 25]))
    found, direct = search(n=n), search(n=n, interpolate=False)
    if not np.array_equal(found.ell, direct.ell):
        return Trial(len(direct), math.inf)
    position = _ratio(found.energy, direct.energy, found.error + direct.error)
    width = _ratio(found.log10_width, direct.log10_width, found.log10_width_error + direct.log10_width_error)
    return Trial(len(direct), max(position, width))


def ripple(rng: Generator) -> Trial:
    """Resonances under a long ripple of 1e-7 to 3e-4 eV"""
    height, period = spread(rng, 1e-7, 3e-4), spread(rng, 0.015, 0.15)
    return _resonances(rng, lambda re: lambda r: height * np.sin(r / period) * np.exp(-((r / re / 2) ** 2)))


def barrier_feature(rng: Generator) -> Trial:
    """Resonances with a local feature of 1e-9 to 3e-4 eV, in the well or the barrier"""
    return _resonances(rng, lambda re: local_feature(rng, re, 6 * re, spread(rng, 1e-9, 3e-4)))


def _uneven_function(rng: Generator, where: float, size: float) -> tuple[RadialFunction, list[float]]:
    """A step, a kink, a window or a narrow peak, and the radii between which it is smooth."""
    width = size * spread(rng, 0.02, 1)
    functions: list[RadialFunction] = [
        lambda r: (r > where) * 1.0,
        lambda r: np.abs(r - where),
        lambda r: (np.abs(r - where) < width) * r,
        lambda r: np.exp(-(((r - where) / width) ** 2)),
    ]
    return functions[rng.integers(len(functions))], [where + k * width for k in range(-6, 7)]


def uneven_average(rng: Generator) -> Trial:
    """Averages of a step, a kink, a window or a narrow peak, over Morse levels"""
    De, re, depth = spread(rng, 0.1, 8), spread(rng, 0.7, 4), spread(rng, 12, 80)
    a, n = rng.uniform(3, 6) / re, np.arange(int(rng.integers(1, 8)))[:, None]
    size = 1 / a / math.sqrt(2 * depth)  # of the ground state
    f, breaks = _uneven_function(rng, re + size * rng.uniform(-3, 6), size)
    mu, tolerance = KINETIC * (a * depth) ** 2 / De, float(rng.choice([1e-6, 1e-2]))
    morse = partial(solve, lambda r: De * (np.expm1(-a * (r - re)) ** 2 - 1), mu, threads=1)
    found = morse(n=n.ravel(), ell=0, tolerance_cm1=tolerance, wavefunctions=True).wavefunctions.expectation(f)
    edges = np.union1d(np.linspace(re - 2.5 / a, re + 9 / a, 300), breaks)
    x, w = np.polynomial.legendre.leggauss(12)
    r = (edges[:-1, None] + np.diff(edges)[:, None] * (x + 1) / 2).ravel()
    z, power = 2 * depth * np.exp(-a * (r - re)), 2 * depth - 2 * n - 1
    envelope = np.exp(gammaln(n + 1) - gammaln(2 * depth - n) + power * np.log(z) - z)
    right = a * power * envelope * eval_genlaguerre(n, power, z) ** 2 * f(r) @ np.outer(np.diff(edges) / 2, w).ravel()
    return Trial(len(right), _ratio(found.value, right, found.error + 1e-12 * np.abs(right) + 1e-16))


def interpolated_average(rng: Generator) -> Trial:
    """Interpolated averages over heavy ion pairs, with a local feature in V or in the function"""
    De, re, in_potential = spread(rng, 3, 6), spread(rng, 2, 3.5), rng.random() < 0.5
    feature = local_feature(rng, re, 2.5 * re, spread(rng, 1e-10, 1e-4))

    def potential(r: Floats) -> Floats:
        return np.asarray(De * ((re / r) ** 8 - 8 * re / r) / 7 + in_potential * feature(r))

    def f(r: Floats) -> Floats:
        return r if in_potential else r + feature(r)

    ask = partial(solve, potential, spread(rng, 15, 70), n=int(rng.choice([0, 0, 2])), max_energy=-De / 4, threads=1)
    levels = ask(wavefunctions=True)
    found = levels.wavefunctions.expectation(f)
    some = np.unique(rng.integers(len(levels), size=150))  # too few to be interpolated
    direct = ask(ell=levels.ell[some], wavefunctions=True).wavefunctions.expectation(f)
    return Trial(len(some), _ratio(found.value[some], direct.value, found.error[some] + direct.error))


FAMILIES = (ripple, barrier_feature, uneven_average, interpolated_average)
_METHOD = """\
Each problem is drawn from its own seed, on which nothing was tuned. The resonances are one n of a heavy Morse molecule
at every ℓ. Their positions and widths, and the interpolated averages, are compared with the same solver with nothing
interpolated, and the ratio is the difference over the sum of both estimates. The averages over Morse levels are
compared with Gauss's rule on the exact wavefunctions. The promise is a ratio of at most 3."""


def run_trial(family: Callable[[Generator], Trial], seed: int) -> Trial:
    """Draw one problem, solve it, and compare. A warning excuses nothing."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        return family(np.random.default_rng(seed))


def section(count: int = FULL) -> str:
    """The report's section on local features, with `count` problems of each family."""
    rows = []
    for family in FAMILIES:
        trials = [run_trial(family, seed) for seed in range(FIRST_SEED, FIRST_SEED + count)]
        ratios = [trial.ratio for trial in trials]
        broken = sum(not ratio <= PROMISE for ratio in ratios)
        rows.append([family.__doc__, count, sum(trial.values for trial in trials), broken, max(ratios)])
    headings = ("family", "problems", "values", "promise broken", "worst ratio")
    table = tabulate(rows, headings, "pipe", floatfmt=".2f", intfmt=",")
    return f"## Local features in resonances and averages\n\n{_METHOD}\n\n{table}\n"


if __name__ == "__main__":
    print(section(*map(int, sys.argv[1:])), end="")
