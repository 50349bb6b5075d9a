"""The series as a short Python file that needs only NumPy."""

import math
import textwrap
from typing import Any

import numpy as np

from analytic.arithmetic import Ints
from analytic.ladder import Ladder
from analytic.series.description import SeriesCoefficients, SeriesDescription
from analytic.series.tracing import function_body
from analytic.series.wells import RADII, SampledPotential

#: The circles tried for Cauchy's integral, as parts of r. A large one rounds least, but must enclose no pole of V.
_CIRCLES = (0.6, 0.4, 0.2, 0.1, 0.03)
#: The script must give the levels to this part of their range. Its plain sum for ν_D is good to about 10⁻⁷.
_AGREEMENT = 1e-5
#: The levels that it is tried on.
_TRIED = 40

_START = '''\
{heading}
from functools import cache

import numpy as np

K = {kinetic!r}  # hbar^2 / 2 mu
TERMS = {terms}


def V(r):
{body}


def taylor(r):
    """The coefficients of V(r (1 + x)) in x, by Cauchy's integral on the circle |x| = {circle}."""
    k = np.arange(128)
    return np.fft.fft(V(r * (1 + {circle} * np.exp(2j * np.pi * k / 128)))).real / 128 / {circle}**k


def perturbed(nu, forces, quantum=1):
    """The level nu of (p^2 + y^2)/2 + sum of w g^p y^m, by the hypervirial recursion. Without `quantum`, classical."""

    @cache
    def E(i):
        return sum(p * w * moment(m, i - p) for p, m, w in forces if p <= i) / i if i else nu

    @cache
    def moment(power, i):
        if power <= 0:
            return float(power == i == 0)
        k = power - 1
        total = sum(2 * k * E(p) * moment(k - 1, i - p) for p in range(0, i + 1, 2) if k)
        total += quantum * k * (k - 1) * (k - 2) / 4 * moment(k - 3, i)
        return (total - sum((2 * k + m) * w * moment(k + m - 1, i - p) for p, m, w in forces if p <= i)) / power

    return sum(E(2 * j) for j in range(TERMS))


def oscillator(r, rotor):
    """V + rotor/r^2 about r: its coefficients, its quantum, the ground state's width, and its anharmonic forces."""
    u = taylor(r) + rotor / r**2 * np.arange(1, 129) * (-1.0) ** np.arange(128)
    omega, s = 2 * np.sqrt(K * u[2]) / r, (K / u[2] / r**2) ** 0.25
    return u, omega, s, [(k - 2, k, u[k] * s**k / omega) for k in range(3, 2 * TERMS + 1)]


'''
_ABOUT_THE_MINIMUM = '''\
def energy(n, l):
    """E(n, l) for one l, and one n or an array of them. Past the last level it still gives a number."""
    nu, rotor = np.asarray(n) + 0.5, K * {ell} * ({ell} + 1)
    grid = np.geomspace({inner:.3g}, {outer:.3g}, 200_001)
    U = V(grid) + rotor / grid**2
    r = grid[1 + np.argmin(np.where((U[1:-1] < U[:-2]) & (U[1:-1] <= U[2:]), U[1:-1], np.inf))]
    for _ in range(4):
        u, omega, _, forces = oscillator(r, rotor)
        r *= 1 - u[1] / (2 * u[2])
    E = u[0] + omega * perturbed(nu, forces)
{pin}    return E
'''
_PIN = """\
    # Pin the upper half of the ladder to the dissociation limit, which the classical action puts at nu = last.
    limit = {limit!r}
    last = np.sum(np.sqrt(np.maximum(limit - U, 0) / K) * np.gradient(grid)) / np.pi
    if last > 0:
        shortfall = limit - u[0] - omega * perturbed(last, forces, quantum=0)
        E = E + shortfall * np.clip(2 * nu / last - 1, 0, 1) ** (TERMS / 2 + 1)
"""
_SHIFTED = '''\
def energy(n, l):
    """E(n, l) for one n and one l, by the shifted large-l expansion. Past the last level it may still give a number."""
    nu, half = n + 0.5, {ell} + 0.5

    def excess(r, slope, curvature):
        return np.sqrt(r * r * slope / (2 * K)) - nu * np.sqrt(3 + curvature / slope) - half

    grid, step = np.geomspace(1e-6, 1e6, 27_632), 1e-3
    with np.errstate(all="ignore"):
        slope = np.gradient(V(grid), step)
        r = grid[np.argmax(excess(grid, slope, np.gradient(slope, step) - slope) > 0)]
    for _ in range(5):
        here, near = (excess(x, *taylor(x)[1:3] * [1, 2]) for x in (r, r * (1 + 1e-6)))
        r *= 1 - 1e-6 * here / (near - here)
    rotor = r * r * taylor(r)[1] / 2
    u, omega, s, forces = oscillator(r, rotor)
    rest = K * ((half - np.sqrt(rotor / K)) ** 2 - 0.25) / (r * r * omega)
    for m in range(2 * TERMS):
        if m > 0:
            forces.append((m, m, -nu * (m + 1) * (-s) ** m))
        forces.append((m + 2, m, rest * (m + 1) * (-s) ** m))
    return u[0] + omega * (perturbed(nu, forces) - nu)
'''


def numpy_script(
    subject: SeriesDescription, levels: Ladder, ells: Ints, numbers: SeriesCoefficients | None
) -> str | None:
    """The file, tried on the levels at some `ells`; None if no circle makes it agree with them.

    `numbers` are those of the series at these ℓ, or None for the shifted expansion.
    """
    ell = f"(l + {subject.shift!r})" if subject.shift else "l"
    ending = _SHIFTED.format(ell=ell) if numbers is None else _about_the_minimum(subject, ell, numbers)
    body = textwrap.indent("\n".join(function_body(subject.potential)), "    ")

    def text(circle: float, heading: str = "") -> str:
        values = {"kinetic": float(subject.kinetic), "terms": subject.terms, "body": body, "circle": circle}
        return _START.format(heading=heading, **values) + ending

    chosen = np.flatnonzero(np.isin(levels.ell, ells))
    chosen = np.union1d(chosen[:: math.ceil(len(chosen) / _TRIED)], chosen[-1:])
    tried = Ladder(levels.n[chosen], levels.ell[chosen], levels.energy[chosen])
    gap, circle = min((_gap(text(each), tried), each) for each in _CIRCLES)
    if gap > _AGREEMENT * (np.ptp(levels.energy) or abs(levels.energy[0])):
        return None
    units = f"Energies are in {subject.energy}, and lengths in {subject.length}. " if subject.energy else ""
    heading = (
        f"{' '.join(subject.heading.split())}. Its levels by the series in hbar, with {subject.terms} terms: call "
        f"energy(n, l). {units}On {len(tried)} levels it agrees with `pekeris levels --method series` to {gap:.0e}."
    )
    heading = "".join(letter for letter in heading if letter.isprintable())
    # The two first lines of a Python file could declare its encoding, so they hold none of a user's text.
    comment = textwrap.fill(heading, 116, initial_indent="# ", subsequent_indent="# ")
    return text(circle, f"# Written by `pekeris compare`.\n#\n{comment}")


def _about_the_minimum(subject: SeriesDescription, ell: str, numbers: SeriesCoefficients) -> str:
    """The script's `energy` function for the series about the minimum.

    Its grid spans the minima; and where the ladder is pinned, all that is classically allowed at the limit.
    """
    inner, outer = numbers.radius.min() / 2, numbers.radius.max() * 2
    pinned, limit = np.isfinite(numbers.last).any(), float(subject.potential.limit)
    if pinned:
        with np.errstate(all="ignore"):
            well = SampledPotential(subject.potential, subject.kinetic).wells(np.zeros(1))
            depth = limit - subject.potential(RADII)
            allowed = RADII[
                (well.inner <= RADII) & (well.outer >= RADII) & (depth * RADII**2 > 1e-14 * subject.kinetic)
            ]
        inner, outer = max(min(allowed[0] / 1.05, inner), well.inner[0]), max(allowed[-1], outer)
    return _ABOUT_THE_MINIMUM.format(ell=ell, inner=inner, outer=outer, pin=_PIN.format(limit=limit) if pinned else "")


def _gap(text: str, levels: Ladder) -> float:
    """The largest difference between the script's levels and these."""
    names: dict[str, Any] = {}
    exec(text, names)  # the text is this module's own, with numbers filled in
    with np.errstate(all="ignore"):
        found = [names["energy"](n, ell) for n, ell in zip(levels.n.tolist(), levels.ell.tolist(), strict=True)]
    return float(np.nan_to_num(np.abs(found - levels.energy), nan=np.inf).max())
