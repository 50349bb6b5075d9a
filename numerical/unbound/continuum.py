"""The continuum's share of a partition sum, after Beth and Uhlenbeck.

Each ℓ adds (2ℓ+1)/π ∫ (dδ/dE) exp(−E/kT) dE. A resonance is a rise of δ by π, so it is counted here
once and must not be added again. The integral is returned as a quadrature rule, a set of energies
with signed weights, which a sum over states can take as if they were levels.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from numerical.bound.solver import warn
from numerical.diagnostics import Diagnostic, Quantity
from numerical.errors import SolverError
from numerical.request import pose
from numerical.sampling import Scan, scan_potential
from numerical.types import Floats, Ints, RadialFunction
from numerical.unbound.domain import count_bound, only_keywords, profile, require_threshold
from numerical.unbound.pockets import find_pockets, last_pocket
from numerical.unbound.scattering import Scatterer
from numerical.unbound.tails import FarField, outwards
from numerical.workers import Workers

#: The first intervals in ln E, the narrowest, and the spacing of the rule that is returned.
WIDEST, NARROWEST, SPACING = 0.4, 2e-5, 0.02
#: An interval is halved until its ∫δ d(ln E) is good to this.
TOLERANCE = 1e-5
#: Above the last ℓ with a well behind its barrier, δ is smooth in ℓ, and ℓ is sampled in steps of this ratio.
ELL_RATIO = 1.03
POINTS_A_KNOT = 8
#: The potential is followed until what is left could shift a phase by this many radians at most,
TAIL_PHASE = 1e-6
#: and holds no more than this part of ∫|V| r² dr outside the well's bottom.
TAIL_VOLUME = 3e-5
#: Born's approximation serves from this ℓ, where V is below this part of the energy. Each limit errs by about 1e-4.
DISTANT_ELL, WEAK = 100, 1e-4
#: Up to this ℓ the sum runs over each one, and beyond it is an integral.
SUMMED = 4096


@dataclass(frozen=True, eq=False)
class Continuum:
    """Σ weight · f(energy) stands for Σ_ℓ (2ℓ+1)/π ∫ f dδ_ℓ, for any f that is smooth in ln E."""

    #: In eV, from the same zero as the potential.
    energy: Floats
    #: Two rows: the sums over even ℓ and over odd ℓ.
    weight: Floats


def continuum_states(
    potential: RadialFunction,
    mu: float,
    threshold: float | None,
    lowest: float,
    highest: float,
    *,
    r_min: float | None = None,
    r_max: float | None = None,
) -> Continuum:
    """The rule for collision energies up to `highest` eV. What lies below `lowest` is put at `lowest`."""
    if not 0 < lowest < highest < math.inf:
        raise SolverError("the continuum needs collision energies 0 < lowest < highest")
    with only_keywords():
        scan = scan_potential(potential, mu, threshold, r_min, r_max)
        require_threshold(scan)
        reach, pockets = _reach(scan), find_pockets(scan, None)
        bound = count_bound(pose(potential, mu, threshold, None, None, None, r_min, r_max))[0]
    # A wall that only the upper half of the energies reach is harmless: a thermal sum gives them e⁻¹⁶ of its weight.
    if scan.inner and scan.excess(np.array([scan.inner]))[0] < highest / 2:
        energy, r = Quantity(highest / 2, "energy"), Quantity(scan.inner, "length")
        warn(Diagnostic("collisions below {e:.3g} reach r = {r:.4g}, where a wall ends the potential", e=energy, r=r))
    dense = last_pocket(scan) + 40
    ell, shares = _sample_ell(dense, math.ceil(reach * math.sqrt(highest / scan.kinetic)) + 10)
    start = math.log(lowest)
    count = math.ceil((math.log(highest) - start) / WIDEST)
    rule = _Rule(start, count * WIDEST, shares)
    with Workers(None) as workers:
        scatterer = Scatterer(scan, workers, TAIL_PHASE, reach)

        def phases(row: Ints, x: Floats) -> Floats:
            ells = np.broadcast_to(ell[row, None], x.shape).ravel()
            return _phases(scatterer, ells, np.exp(x.ravel()) / scan.kinetic, dense).reshape(x.shape)

        rows = np.arange(len(ell))
        mesh = phases(rows, np.tile(start + WIDEST / 2 * np.arange(2 * count + 1), (len(ell), 1)))
        levels = np.searchsorted(bound, ell, "right") - np.searchsorted(bound, ell)
        rule.add(rows, np.full(len(ell), start), mesh[:, 0] - math.pi * levels)
        _integrate(rule, start, mesh, phases, 0.0 if pockets is None else pockets.top.max() * scan.kinetic)
    return Continuum(scan.threshold + np.exp(rule.nodes), rule.weight / math.pi)


def _reach(scan: Scan) -> float:
    """The radius beyond which the potential is too weak to matter to the sum over ℓ."""
    tail, w = FarField(scan), profile(scan)
    volume = outwards(tail.size * scan.radii.r**3)
    whole = volume[_start_of_tail(scan, w)]
    if volume[-1] > TAIL_VOLUME * whole * (tail.power - 3 if tail.power < 3.1 else 1):
        raise SolverError(
            "far out the potential falls as 1/r^{power:.2g}, and the continuum's sum over ℓ converges only for "
            "tails well steeper than 1/r³",
            "use the bound or quasibound states",
            "end the potential with {r_max}",
            power=tail.power,
        )
    return max(float(scan.radii.r[np.argmax(volume <= TAIL_VOLUME * whole)]), scan.inner)


def _start_of_tail(scan: Scan, w: Floats) -> int:
    """The scan's point at the bottom of the well; or where there is none, the last at which V still repels."""
    if w.min() < 0:
        return int(np.argmin(w / scan.radii.r**2))
    return int(np.flatnonzero(w > 1)[-1]) if w.max() > 1 else 0


def _phases(scatterer: Scatterer, ell: Ints, e: Floats, dense: int) -> Floats:
    """δ for each ℓ and energy. Distant collisions, of which a long tail has millions, get Born's approximation.

    A collision is distant if V is weak everywhere beyond its impact parameter. None with an ℓ below `dense` counts
    as such: there a well may lie behind the barrier, and each of its levels adds π to δ, which Born's formula misses.
    """
    k, tail = np.sqrt(e), scatterer.tail
    impact = (ell + 0.5) / k
    beyond = np.maximum.accumulate(tail.size[::-1])[::-1]
    passed = np.maximum(np.searchsorted(scatterer.scan.radii.r, impact) - 1, 0)
    distant = (ell >= max(DISTANT_ELL, dense)) & (beyond[passed] < WEAK * e)
    out = np.empty(len(e))
    out[distant] = tail.born(impact[distant]) / k[distant] if distant.any() else 0.0
    out[~distant] = scatterer.phases(ell[~distant], e[~distant], POINTS_A_KNOT)
    return out


def _integrate(rule: "_Rule", start: float, mesh: Floats, phases: Callable[[Ints, Floats], Floats], top: float) -> None:
    """Add ∫ dδ of each row of `mesh` to the rule, halving the intervals in which δ is not smooth."""
    rows, count = np.arange(len(mesh)), mesh.shape[1] // 2
    row, x, width = np.repeat(rows, count), np.tile(start + WIDEST * np.arange(count), len(rows)), WIDEST
    known = np.stack([mesh[:, :-1:2].ravel(), mesh[:, 1::2].ravel(), mesh[:, 2::2].ravel()], axis=1)
    while len(row):
        delta = np.empty((len(row), 5))
        delta[:, ::2], delta[:, 1::2] = known, phases(row, x[:, None] + width * np.array([0.25, 0.75]))
        rough = np.abs(delta @ [1, -4, 6, -4, 1]) * width / 12 > TOLERANCE * (1 + np.ptp(delta, axis=1))
        # Evenly spaced narrow resonances, which lie below the highest barrier's top, could pass for a straight line.
        stepped = (np.diff(delta).max(axis=1) > 1) & (np.exp(x) < 1.2 * top)
        split = (rough | stepped) & (width > NARROWEST)
        for j, weights in enumerate(_STIELTJES):
            rule.add(row[~split], x[~split] + j * width / 4, delta[~split] @ weights)
        width /= 2
        row, x = np.tile(row[split], 2), np.concatenate([x[split], x[split] + width])
        known = np.concatenate([delta[split, :3], delta[split, 2:]])


#: Row j, applied to δ at five even points, gives the weight of f_j in ∫ f dδ, with parabolas through each three.
_STIELTJES = np.array([[-3, 4, -1, 0, 0], [-4, 0, 4, 0, 0], [1, -4, 0, 4, -1], [0, 0, -4, 0, 4], [0, 0, 1, -4, 3]]) / 6


def _sample_ell(dense: int, last: int) -> tuple[Ints, Floats]:
    """The ℓ to compute, and the share of Σ(2ℓ+1) over even and over odd ℓ that each stands for."""
    last = max(last, dense + 10)
    steps = max(math.ceil(math.log(last / dense) / math.log(ELL_RATIO)), 4)
    sparse = np.unique(np.geomspace(dense, last, steps + 1).round().astype(np.int64))
    every = np.arange(min(last, max(dense + 10, SUMMED)) + 1)
    weights = (2 * every + 1) * np.array([every % 2 == 0, every % 2 == 1])
    edges = np.geomspace(every[-1] + 0.5, last + 0.5, 16 * steps)
    places = np.concatenate([every[dense:], (edges[1:] + edges[:-1]) / 2])
    counted = np.concatenate([weights[:, dense:], np.tile(np.diff((edges + 0.5) ** 2) / 2, (2, 1))], axis=1)
    tail = counted @ CubicSpline(sparse, np.eye(len(sparse)))(places)
    return np.concatenate([every[:dense], sparse]), np.concatenate([weights[:, :dense], tail], axis=1)


class _Rule:
    """Gathers point weights on one even mesh in ln E, by cubic interpolation."""

    def __init__(self, start: float, span: float, shares: Floats) -> None:
        self.nodes = start + SPACING * np.arange(-1, round(span / SPACING) + 4)
        self.weight = np.zeros((2, len(self.nodes)))
        self._shares = shares

    def add(self, row: Ints, x: Floats, mass: Floats) -> None:
        place = np.maximum((x - self.nodes[1]) / SPACING, 0)
        index = place.astype(np.int64)
        t = place - index
        cubic = (-t * (t - 1) * (t - 2), 3 * (t * t - 1) * (t - 2), -3 * t * (t + 1) * (t - 2), t * (t * t - 1))
        for parity in range(2):
            for j, part in enumerate(cubic):
                spread = self._shares[parity, row] * mass * part / 6
                self.weight[parity] += np.bincount(index + j, spread, len(self.nodes))
