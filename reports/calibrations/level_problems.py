"""Families of random bound-state problems, written as users write them, each with its right answer."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.interpolate import CubicSpline, interp1d, make_interp_spline

from numerical import solve
from numerical.constants import EPSILON, KINETIC
from numerical.types import Floats, RadialFunction
from reports.calibrations.level_references import Reference, sine_basis


@dataclass(frozen=True)
class Problem:
    """The arguments of `solve`, and what it should find."""

    potential: RadialFunction
    mu: float
    options: dict[str, Any]
    reference: Reference


def spread(rng: Generator, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _offset(rng: Generator, depth: float) -> float:
    """A threshold: zero, the depth, or a total energy."""
    return (0.0, depth, -spread(rng, 1, 300))[rng.integers(3)]


def _near_threshold(rng: Generator, count: float) -> float:
    """For half of all problems, move `count` to within 1e-5 to 1e-2 of a whole number, on either side."""
    return round(count) + float(rng.choice([-1, 1])) * spread(rng, 1e-5, 1e-2) if rng.random() < 0.5 else count


def _formula(energy: Callable[[int, int], float], top: float, ells: Iterable[int], limit: int = 10**6) -> Reference:
    """The levels below `top`, with n < `limit`, of a formula that rises with n and ℓ."""
    found: dict[tuple[int, int], float] = {}
    for ell in ells:
        if not energy(0, ell) < top:
            break
        for n in range(limit):
            if not (value := energy(n, ell)) < top:
                break
            found[n, ell] = value
    return Reference(found, 8 * EPSILON * max(map(abs, found.values()), default=0.0))


def _morse(rng: Generator) -> tuple[float, float, float, float, Callable[[float], Reference]]:
    """De, a, re and μ, with a wall too thick for r = 0 to matter, and the ℓ = 0 levels for a given threshold."""
    De, re, count = spread(rng, 0.01, 10), spread(rng, 0.7, 5), _near_threshold(rng, spread(rng, 4, 80))
    a, depth = rng.uniform(3, 7) / re, count + 0.5

    def levels(limit: float) -> Reference:
        energies = {(n, 0): limit - De * (1 - (n + 0.5) / depth) ** 2 for n in range(math.ceil(count))}
        return Reference(energies, 8 * EPSILON * (De + abs(limit)))

    return De, a, re, KINETIC * (depth * a) ** 2 / De, levels


def morse(rng: Generator) -> Problem:
    """Morse, as printed, on an offset"""
    De, a, re, mu, levels = _morse(rng)
    limit = _offset(rng, De)
    forms: list[RadialFunction] = [
        lambda r: De * (1 - np.exp(-a * (r - re))) ** 2 - De + limit,
        lambda r: De * (np.exp(-2 * a * (r - re)) - 2 * np.exp(-a * (r - re))) + limit,
    ]
    return Problem(forms[rng.integers(2)], mu, {"ell": 0}, levels(limit))


def scalar(rng: Generator) -> Problem:
    """Morse, as a function of one number or through np.vectorize"""
    De, a, re, mu, levels = _morse(rng)

    def potential(r: Any) -> float:
        if r < 0.02 * re:
            return 10**9
        return De / math.exp(a * (r - re)) ** 2 - 2 * De / math.exp(a * (r - re))

    vectorized = np.vectorize(lambda r: 0 if a * r > 300 else potential(r))
    forms: list[RadialFunction] = [potential, vectorized, lambda r: 1.0 * vectorized(r)]
    return Problem(forms[rng.integers(3)], mu, {"ell": 0}, levels(0.0))


def on_a_range(rng: Generator) -> Problem:
    """Morse between r_min and r_max, which may cut into its levels"""
    De, a, re, mu, levels = _morse(rng)
    start, end = re - rng.uniform(1.0, 2.9) / a, re + spread(rng, 8, 60) / a

    def potential(r: Floats) -> Floats:
        if np.any((r < start) | (r > end)):
            raise ValueError("out of range")
        return np.asarray(De * np.expm1(-a * (r - re)) ** 2)

    options = {"ell": 0, "r_min": start, "r_max": end, "threshold": De if rng.random() < 0.5 else None}
    if rng.random() < 0.5:
        top = options["max_energy"] = De * rng.uniform(0.5, 0.99)
        return Problem(potential, mu, options, _formula(lambda n, _: levels(De).energies.get((n, 0), De), top, [0]))
    return Problem(potential, mu, options, levels(De))


def kratzer(rng: Generator) -> Problem:
    """Kratzer and pseudoharmonic wells, every ℓ, light to heavy"""
    De, re, g = spread(rng, 0.5, 10), spread(rng, 0.7, 3), spread(rng, 30, 3e5)
    mu, zero, share = g * KINETIC / (De * re * re), _offset(rng, De), min(rng.uniform(10, 60) / math.sqrt(g), 0.8)

    def nu(ell: int) -> float:
        return math.sqrt((ell + 0.5) ** 2 + g)

    if rng.random() < 0.5:
        top = zero - De * (1 - share)
        levels = _formula(lambda n, ell: zero - De * g / (n + 0.5 + nu(ell)) ** 2, top, range(10**4))
        potential: RadialFunction = lambda r: De * (1 - re / r) ** 2 - De + zero  # noqa: E731
    else:
        top = zero + 2 * De * share + 8 * De / math.sqrt(g)
        levels = _formula(lambda n, ell: zero + 2 * De * ((2 * n + 1 + nu(ell)) / g**0.5 - 1), top, range(10**4))
        potential = lambda r: De * (r / re - re / r) ** 2 + zero  # noqa: E731
    return Problem(potential, mu, {"max_energy": top}, Reference(levels.energies, 16 * EPSILON * (De + abs(zero))))


def manning_rosen(rng: Generator) -> Problem:
    """Hulthén and Manning–Rosen as printed, with 1 − exp(−x), in reduced units"""
    alpha = (1.0, rng.uniform(0.52, 1), rng.uniform(1, 3))[rng.integers(3)]
    count = _near_threshold(rng, spread(rng, 1.5, 20))
    strength = (count + alpha) ** 2 - alpha * (alpha - 1)  # so that level `count` lies at the threshold
    b = strength / spread(rng, 0.5, 4)

    def potential(r: Floats) -> Floats:
        z = np.exp(-r / b) / (1 - np.exp(-r / b))
        return np.asarray((alpha * (alpha - 1) * z * z - strength * z) / (2 * b * b))

    def energy(n: int, _: int) -> float:
        return -((((count + alpha) ** 2 - (n + alpha) ** 2) / (2 * (n + alpha))) ** 2) / (2 * b * b)

    return Problem(potential, 2 * KINETIC, {"ell": 0}, _formula(energy, 0.0, [0], math.ceil(count)))


def singular_core(rng: Generator) -> Problem:
    """−g/r² − Z/r, with g from 0 up to ¼ − 1e-8"""
    g, mu, zero = 0.25 - spread(rng, 1e-8, 0.25), spread(rng, 0.01, 30), _offset(rng, 1.0)
    kinetic, scale = KINETIC / mu, spread(rng, 0.05, 5)
    Z = math.sqrt(4 * kinetic * scale)
    levels = _formula(lambda n, ell: zero - scale / (n + 0.5 + ((ell + 0.5) ** 2 - g) ** 0.5) ** 2, zero, range(3), 4)
    return Problem(lambda r: -g * kinetic / r**2 - Z / r + zero, mu, {"n": range(4), "ell": range(3)}, levels)


def long_tail(rng: Generator) -> Problem:
    """Tails in 1/r³, 1/r⁴ and 1/r⁶ on an offset (counts only)"""
    De, re, p = spread(rng, 0.01, 3), spread(rng, 2, 6), int(rng.choice([3, 3, 4, 6]))
    count, limit = _near_threshold(rng, spread(rng, 2, 200 if p == 3 else 60)), _offset(rng, De)
    # At the threshold the equation becomes Coulomb's in r^(2−p), so that ℓ has count − ℓ/(p − 2) levels.
    mu = KINETIC / De * (((p - 2) * (count + 0.5) + 0.5) / re) ** 2
    labels = {(n, ell): math.nan for ell in range(3) for n in range(math.ceil(count - ell / (p - 2)))}
    return Problem(
        lambda r: De * ((re / r) ** (2 * p - 2) - 2 * (re / r) ** p) + limit, mu, {"ell": range(3)}, Reference(labels)
    )


def spline(rng: Generator) -> Problem:
    """Cubic and quintic splines of tables, exact or rounded"""
    De, re, depth = spread(rng, 0.1, 8), spread(rng, 1, 3), spread(rng, 10, 45)
    a = rng.uniform(2.5, 5) / re
    x = (np.geomspace, np.linspace)[rng.integers(2)](re - 2 / a, re + 22 / a, int(spread(rng, 60, 1500)))
    y = np.round(De * np.expm1(-a * (x - re)) ** 2 - De, rng.choice([6, 8, 15]))
    table = (CubicSpline(x, y), interp1d(x, y, "cubic"), make_interp_spline(x, y, 5))[rng.integers(3)]
    mu, top = KINETIC * (depth * a) ** 2 / De, -De * rng.uniform(0.05, 0.5)
    options, reference = {"ell": 0, "max_energy": top}, sine_basis(table, mu, [0], top, (x[0], x[-1]))
    if rng.random() < 0.5:
        return Problem(table, mu, options | {"r_min": x[0], "r_max": x[-1]}, reference)
    return Problem(lambda r: table(np.clip(r, x[0], x[-1])), mu, options, reference)


def turning_wall(rng: Generator) -> Problem:
    """Tang–Toennies, exp-6 and Rittner as printed"""
    De, re, steepness, kind = spread(rng, 0.003, 0.05), spread(rng, 3, 5), rng.uniform(13, 16), rng.integers(3)
    mu = KINETIC * (spread(rng, 30, 120) / re) ** 2 / De

    def damping(x: Floats, order: int) -> Floats:
        return np.asarray(1 - np.exp(-x) * sum(x**k / math.factorial(k) for k in range(order + 1)))

    def potential(r: Floats) -> Floats:
        x = r / re
        attractions = (
            sum(damping(steepness * x, n) * c / x**n for n, c in ((6, 1.2), (8, 0.4), (10, 0.2))),
            1.75 / x**6,
            1.5 / x + 0.2 / x**4 + 0.05 / x**6,
        )
        return np.asarray(De * ((0.8, 0.75, 0.2)[kind] * np.exp(steepness * (1 - x)) - attractions[kind]))

    top, ells = float(potential(np.array([re]))[0]) * rng.uniform(*((0.1, 0.5), (0.6, 0.8))[int(kind == 2)]), [0, 5]
    reference = sine_basis(potential, mu, ells, top, (0.4 * re, 12 * re))
    return Problem(potential, mu, {"ell": ells, "max_energy": top}, reference)


def _two_wells(rng: Generator, quanta: float) -> tuple[RadialFunction, float, float, tuple[float, float]]:
    """A tilted double well with about `quanta` levels under its barrier, μ, the barrier, and radii around it."""
    height, centre = spread(rng, 0.05, 2), rng.uniform(3, 6)
    half, tilt = centre * rng.uniform(0.08, 0.18), height * float(rng.choice([-1, 1])) * spread(rng, 1e-10, 0.3)
    mu = KINETIC * (2 * quanta / half) ** 2 / height
    return (
        lambda r: height * (((r - centre) / half) ** 2 - 1) ** 2 + tilt * (r - centre) / half,
        mu,
        height,
        (
            centre - 4.5 * half,
            centre + 4.5 * half,
        ),
    )


def double_well(rng: Generator) -> Problem:
    """Tilted double wells"""
    potential, mu, height, within = _two_wells(rng, spread(rng, 2, 16))
    top, ells = height * rng.uniform(0.8, 2), [0, int(rng.integers(1, 30))]
    return Problem(potential, mu, {"ell": ells, "max_energy": top}, sine_basis(potential, mu, ells, top, within))


def _directly(potential: RadialFunction, mu: float, options: dict[str, Any]) -> Problem:
    """A problem whose answer is the plain step's, which goes with wavefunctions, at every level."""
    levels = solve(potential, mu, tolerance_cm1=1e-8, interpolate=False, wavefunctions=True, threads=1, **options)
    labels = zip(levels.n.tolist(), levels.ell.tolist(), strict=True)
    reference = Reference(dict(zip(labels, levels.energy.tolist(), strict=True)), float(levels.error.max(initial=0)))
    return Problem(potential, mu, options, reference)


def heavy(rng: Generator) -> Problem:
    """Heavy molecules, every ℓ to the threshold, some with a shelf or an outer well"""
    De, re, x = spread(rng, 0.02, 6), spread(rng, 1.2, 4), rng.uniform(2, 7)
    mu, bump = KINETIC * (spread(rng, 50, 350) / re) ** 2 / De, De * rng.uniform(-0.3, 0.3) * (rng.random() < 0.5)
    where, width = re * rng.uniform(1.2, 2.2), re * spread(rng, 0.05, 0.4)
    wells: list[RadialFunction] = [
        lambda r: np.expm1(-x * (r / re - 1)) ** 2 - 1,
        lambda r: (re / r) ** 12 - 2 * (re / r) ** 6,
        lambda r: (re / r) ** 8 - 2 * (re / r) ** 4,
    ]
    well = wells[rng.integers(3)]
    return _directly(lambda r: De * well(r) + bump * np.exp(-(((r - where) / width) ** 2)), mu, {})


def heavy_spline(rng: Generator) -> Problem:
    """Splines of heavy molecules, every ℓ"""
    De, re, a = spread(rng, 0.1, 3), spread(rng, 1.5, 3), rng.uniform(3, 5)
    x = np.geomspace(1 - 2 / a, 1 + 22 / a, int(spread(rng, 300, 3000)))
    table = make_interp_spline(x * re, De * np.expm1(-a * (x - 1)) ** 2 - De, rng.choice([3, 5]))
    options = {"max_energy": -De * rng.uniform(0.1, 0.5), "r_min": x[0] * re, "r_max": x[-1] * re}
    return _directly(table, KINETIC * (spread(rng, 90, 200) / re) ** 2 / De, options)


def heavy_double_well(rng: Generator) -> Problem:
    """Double wells, every ℓ, with their avoided crossings"""
    potential, mu, height, _ = _two_wells(rng, spread(rng, 1, 6))
    return _directly(potential, mu, {"max_energy": height * rng.uniform(0.8, 3)})


def far_well(rng: Generator) -> Problem:
    """Ion pairs whose rotation carries the well out to between 300 and 3,000 Å"""
    mu, Z, re, furthest = spread(rng, 0.5, 15), 14.4, spread(rng, 1.5, 4), spread(rng, 300, 3000)
    kinetic, top, count = KINETIC / mu, -Z / furthest / 2, int(rng.integers(1, 3))

    def energy(n: int, ell: int) -> float:
        return -Z * Z / 4 / kinetic / (n + 0.5 + math.sqrt((ell + 0.5) ** 2 + Z * re / 2 / kinetic)) ** 2

    options = {"n": range(count), "max_energy": top}
    return Problem(lambda r: Z * (re / 2 / r - 1) / r, mu, options, _formula(energy, top, range(10**6), count))


def rescaled(rng: Generator) -> Problem:
    """Any of the first ten families, with r scaled by 1e-4 to 1e6 and μ to match"""
    problem = FAMILIES[rng.integers(10)](rng)
    factor = 2.0 ** int(rng.integers(-13, 21))  # so that no rounding carries an end of the range past itself
    ends = {name: factor * value for name, value in problem.options.items() if name in ("r_min", "r_max")}
    potential = problem.potential
    return Problem(lambda r: potential(r / factor), problem.mu / factor**2, problem.options | ends, problem.reference)


def local_feature(rng: Generator, low: float, high: float, height: float) -> RadialFunction:
    """A dimple, a bump or a burst of ripples, somewhere between two radii, and 0.5 to 10 % of its radius wide."""
    where = spread(rng, low, high)
    width, sign = where * spread(rng, 0.005, 0.1), float(rng.choice([-1, 1]))
    wavenumber = spread(rng, 1, 6) * (rng.random() < 0.5) / width
    return lambda r: sign * height * np.exp(-(((r - where) / width) ** 2)) * np.cos(wavenumber * (r - where))


def ion_pair_with_feature(rng: Generator) -> Problem:
    """Heavy ion pairs with a local feature of 1e-6 to 1 cm⁻¹, n ≤ 2"""
    De, re, top = spread(rng, 3, 6), spread(rng, 2, 3.5), spread(rng, 0.4, 1.5)
    feature = local_feature(rng, re, 0.5 * De * re / top + re, spread(rng, 1e-10, 1e-4))
    options = {"n": range(int(rng.integers(1, 4))), "max_energy": -top}
    return _directly(lambda r: De * ((re / r) ** 8 - 8 * re / r) / 7 + feature(r), spread(rng, 15, 70), options)


def heavy_with_feature(rng: Generator) -> Problem:
    """Heavy molecules with a local feature of 1e-6 to 1 cm⁻¹, every n and ℓ"""
    De, re, x = spread(rng, 0.3, 4), spread(rng, 1.5, 4), rng.uniform(2, 5)
    feature = local_feature(rng, 0.8 * re, 3 * re, spread(rng, 1e-10, 1e-4))
    mu = KINETIC * (spread(rng, 100, 300) / re) ** 2 / De
    return _directly(lambda r: De * (np.expm1(-x * (r / re - 1)) ** 2 - 1) + feature(r), mu, {})


def narrow_bump(rng: Generator) -> Problem:
    """Morse with a bump of 0.1 to 1 % of its radius, which coarse grids step over"""
    De, a, re, mu, levels = _morse(rng)
    while len(levels(0.0).energies) > 12:  # a light molecule has the coarsest grids
        De, a, re, mu, levels = _morse(rng)
    where = re + rng.uniform(0, 3.5) / a
    width, height = where * spread(rng, 0.001, 0.01), De * float(rng.choice([-1, 1])) * spread(rng, 1e-8, 3e-4)

    def potential(r: Floats) -> Floats:
        return np.asarray(De * (np.expm1(-a * (r - re)) ** 2 - 1) + height * np.exp(-(((r - where) / width) ** 2)))

    top, ends = -De * rng.uniform(0.02, 0.2), (re - 2.9 / a, re + 30 / a)
    return Problem(potential, mu, {"ell": 0, "max_energy": top}, sine_basis(potential, mu, [0], top, ends))


def wide_bump(rng: Generator) -> Problem:
    """Shallow wells of five shapes, with a smooth bump of 3 to 50 % of its radius"""
    De, re, x = spread(rng, 0.003, 3), spread(rng, 0.5, 8), spread(rng, 1, 10)
    where, width, height = spread(rng, 0.8, 6), spread(rng, 0.03, 0.5), rng.choice([-1, 1]) * spread(rng, 1e-9, 0.1)
    wells: list[RadialFunction] = [
        lambda y: np.expm1(-x * (y - 1)) ** 2 - 1,
        lambda y: y**-6 - 2 * y**-3,
        lambda y: -np.exp(-y) / y,
        lambda y: -np.exp(-y * y),
        lambda y: -1 / (1 + np.exp(3 * x * (y - 1))),
    ]
    bumps: list[RadialFunction] = [lambda z: np.exp(-z * z), lambda z: (1 + z * z) ** -3, lambda z: 1 / np.cosh(z)]
    well, bump, mu = wells[rng.integers(5)], bumps[rng.integers(3)], KINETIC * (spread(rng, 3, 40) / re) ** 2 / De
    options = {"ell": range(int(spread(rng, 1, 20)))}
    return _directly(lambda r: De * (well(r / re) + height * bump((r / re / where - 1) / width)), mu, options)


#: Problem number k is drawn from family k modulo the length of this list.
FAMILIES: tuple[Callable[[Generator], Problem], ...] = (
    *(morse, scalar, on_a_range, kratzer, manning_rosen, singular_core, long_tail, spline, turning_wall, double_well),
    *(heavy, heavy_double_well, narrow_bump, kratzer, manning_rosen, singular_core, wide_bump, spline, heavy_spline),
    *(heavy, far_well, rescaled, rescaled, ion_pair_with_feature, heavy_with_feature),
)
