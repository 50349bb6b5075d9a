"""The first-order WKB condition, with Langer's correction (Phys. Rev. 51, 669 (1937))."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.approximation import Approximation
from analytic.arithmetic import DOUBLE, Bools, Context, Floats, Ints, Number, kinetic
from analytic.errors import ModelError
from analytic.ladder import Ladder, labels
from analytic.series.action import action
from analytic.series.wells import CELL, SampledPotential, Wells

#: The number of rungs: the energies of each well at which the action is tabulated, to bracket its levels.
_RUNGS = 24
#: Newton's method squares its error, so a step of this size in ν is the last that matters.
_SETTLED = 1e-6
#: Where Newton's method fails, this many halvings of the bracket reach a double's precision.
_MAX_STEPS = 60
#: The levels that are solved together. Their nodes then fit a processor's cache.
_CHUNK = 1024
#: More values of ℓ than any molecule has.
_MAX_ROTATIONS = 10_000


@dataclass(frozen=True)
class WKB(Approximation):
    """∫ √(2μ(E − V) − ħ²(ℓ + ½)²/r²) dr = πħ(n + ½), between the turning points.

    It needs V's values only. It follows the lowest well, up to its rim or to the bottom of any other well.
    """

    title = "WKB"
    summary = "E makes the classical action n + ½, with (ℓ + ½)² in place of ℓ(ℓ + 1); each level takes a quadrature"

    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        if ctx is not DOUBLE:
            raise ModelError("the WKB levels come from a quadrature in doubles; for more digits, take the series")
        n, ell = np.broadcast_arrays(n, ell)
        ells, column = np.unique(ell.ravel(), return_inverse=True)
        nu, wells = n.ravel() + 0.5, self._wells(ells)
        rungs, actions = self._rungs(wells)
        exists, energy = nu < actions[-1, column], np.full(n.size, np.nan)
        found = np.flatnonzero(exists)
        for chunk in np.array_split(found, len(found) // _CHUNK + 1):
            at = column[chunk]
            energy[chunk] = self._solve(wells.pick(at), nu[chunk], rungs[:, at], actions[:, at])
        return energy.reshape(n.shape), exists.reshape(n.shape)

    def ladder(self, max_energy: float | None = None, *, n: Ints | None = None, ell: Ints | None = None) -> Ladder:
        """As for any approximation, but one action for each ℓ tells which levels there are."""
        top = self.potential.limit if max_energy is None else max_energy
        if math.isnan(top):
            return super().ladder(top)

        def bound(ns: Ints, ells: Ints) -> Bools:
            with np.errstate(all="ignore"):
                wells = self._wells(self.shifted(ells.ravel()))
                return ns + 0.5 < action(self._sampled, wells, np.minimum(wells.ceiling, top)).nu.reshape(ells.shape)

        ns, ells = labels(bound, n, ell)
        energy, exists = self.evaluate(ns, ells)
        return Ladder(ns[exists], ells[exists], energy[exists])

    @cached_property
    def _sampled(self) -> SampledPotential:
        return SampledPotential(self.potential, kinetic(self.mu, DOUBLE))

    def _wells(self, ell: Floats) -> Wells:
        if len(ell) > _MAX_ROTATIONS:
            raise ModelError("WKB has too many levels", "check the units", "end an endless spectrum with {max_energy}")
        return self._sampled.wells(self._sampled.kinetic * (ell + 0.5) ** 2)

    def _rungs(self, wells: Wells) -> tuple[Floats, Floats]:
        """Energies from each well's bottom to its ceiling, and their ν. They are U at ever longer steps outwards."""
        reach = np.log(wells.outer / wells.bottom)
        radii = wells.bottom * np.exp(CELL * (reach / CELL) ** np.linspace(0, 1, _RUNGS - 2)[:, None])
        heights = np.fmin(self._sampled.height(np.vstack([wells.bottom, radii]), wells.rotor), wells.ceiling)
        rungs = np.maximum.accumulate(np.vstack([heights, wells.ceiling]))
        every = np.tile(np.arange(len(reach)), _RUNGS)
        actions = action(self._sampled, wells.pick(every), rungs.ravel()).nu.reshape(rungs.shape)
        actions[0] = 0
        return rungs, actions

    def _solve(self, wells: Wells, nu: Floats, rungs: Floats, actions: Floats) -> Floats:
        """Newton's method, kept between the two rungs around each level."""
        above, each = np.argmax(actions > nu, axis=0), np.arange(len(nu))
        low, high = rungs[above - 1, each], rungs[above, each]
        energy = low + (high - low) * (nu - actions[above - 1, each]) / (
            actions[above, each] - actions[above - 1, each]
        )
        for _ in range(_MAX_STEPS):
            if not len(each):
                break
            now = energy[each]
            reached, spacing = action(self._sampled, wells.pick(each), now)
            miss = reached - nu[each]
            low[each], high[each] = np.where(miss < 0, now, low[each]), np.where(miss < 0, high[each], now)
            step, settled = now - miss * spacing, np.abs(miss) < _SETTLED
            inside = (low[each] < step) & (step < high[each])
            energy[each] = np.where(inside, step, np.where(settled, now, (low[each] + high[each]) / 2))
            each = each[~settled]
        return np.asarray(energy)
