"""One run of the search for a level at one precision: Prüfer's phase, and its root."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numerical.errors import SolverError
from numerical.precise.route import Flank, Landscape, Well
from numerical.precise.taylor import Stepper, TaylorStep

Progress = Callable[[float], None]

#: A mesh serves while λ moves by less than this part of `Shooting.reach`.
_NEARBY = 1e-3
#: Enough to halve a bracket down to the last of 300 digits.
_MOST_SWEEPS = 1200


@dataclass(frozen=True)
class Route:
    """The ends of the two marches, and the point where they meet."""

    flanks: tuple[Flank, Flank]
    well: Well


class Shooting:
    """The marches from both ends at one ν, with `digits` in each step. Of those, `asked` must be safe at the ends."""

    def __init__(
        self, landscape: Landscape, stepper: Stepper, nu: float, digits: int, asked: int, progress: Progress
    ) -> None:
        self._landscape, self._stepper, self._nu = landscape, stepper, nu
        self._digits, self._asked, self._progress = digits, asked, progress
        self._meshes: list[list[TaylorStep]] = []
        self._last: tuple[Any, Any] = None, None

    def aim(self, eigenvalue: Any, well: Well | None = None) -> None:
        """Lay the meshes for λ, to meet in `well`; by default, in the one where they then match best."""
        wells = [well] if well else self._landscape.wells(self._nu, float(eigenvalue))
        if wells[1:]:
            wells.sort(key=lambda each: self._mismatch(eigenvalue, each))
        self._centre, self._last, meeting = eigenvalue, (None, None), wells[0].s
        self.route = Route(self._landscape.flanks(self._nu, float(eigenvalue), self._digits, self._asked), wells[0])
        self._meshes = [[], []]
        for side, flank in enumerate(self.route.flanks):
            for s, step in self._stepper.mesh(flank, meeting, self._nu, eigenvalue):
                self._meshes[side].append(step)
                self._progress(0.4 * (side + (s - flank.end) / (meeting - flank.end)))
        end = self.route.flanks[1].end
        decay = abs(self._landscape.q(end, self._nu, float(eigenvalue))) * math.exp(-2 * end)
        #: The change in λ that alters the level's shape: the kinetic energy, or the binding if that is less.
        self.reach = min(wells[0].kinetic, decay)

    def _mismatch(self, eigenvalue: Any, well: Well) -> Any:
        self.aim(eigenvalue, well)
        return abs((self.turns(eigenvalue) + 0.5) % 1 - 0.5)

    def turns(self, eigenvalue: Any) -> Any:
        """Prüfer's phase over the whole line, in units of π. It rises with λ, and at a level it is the nodes."""
        if eigenvalue == self._last[0]:
            return self._last[1]
        if abs(eigenvalue - self._centre) > _NEARBY * self.reach:
            self.aim(eigenvalue, self.route.well)
        ctx, scale, total = self._stepper.ctx, math.sqrt(self.route.well.depth), -1
        for mesh, flank in zip(self._meshes, self.route.flanks, strict=True):
            value, slope, nodes = self._stepper.integrate(mesh, flank.is_level, eigenvalue - self._centre)
            total += nodes + ctx.atan2(scale * abs(value), -slope if value < 0 else slope) / ctx.pi
        self._last = eigenvalue, total
        return total

    def root(self, n: int, start: Any, tolerance: Callable[[Any], Any], is_binding: bool, confirms: bool) -> Any:
        """The λ of the level with `n` nodes, to within `tolerance(λ)`.

        This is the secant method, kept within a bracket. If λ `is_binding`, so that 0 is the limit, its variable is
        −ln(−λ): the search then never crosses the limit, and soon finds a binding of any size. A run that `confirms`
        ends only on a bracket. Others trust the secant, which a close pair of levels can deceive.
        """
        ctx = self._stepper.ctx
        unit = ctx.mpf(min(self.reach / -start, 1) if is_binding else self.reach)

        def eigenvalue(x: Any) -> Any:
            return start * ctx.exp(-unit * x) if is_binding else start + unit * x

        low, high, stride, noise = -ctx.inf, ctx.inf, ctx.mpf(1) / 8, ctx.mpf(10) ** -self._digits
        x, before = ctx.zero, None
        for sweep in range(_MOST_SWEEPS):
            miss = self.turns(here := eigenvalue(x)) - n
            low, high, way = (x, high, 1) if miss < 0 else (low, x, -1)
            self._progress(1 - 0.2 * 0.7 ** (sweep + 1))
            close = min(max(tolerance(here) / (unit * (-here if is_binding else 1)), noise / 1000), _NEARBY / 10)
            if before is None:
                step = way * (close if confirms else ctx.sqrt(noise))
            else:
                slope = (miss - before[1]) / (x - before[0])
                step = -miss / slope if slope > 0 else way * ctx.inf
                if high - low < 2 * close:
                    return eigenvalue(min(max(x + step, low), high))
                # The secant's error is the product of its last two, on the scale over which the phase bends.
                if not confirms and abs(step) * min(abs(x + step - before[0]) * max(slope, 1), 1) < close:
                    return eigenvalue(x + step)
                step, is_slow = way * max(abs(step), close), sweep > 1 and abs(miss) > abs(before[1]) / 2
                if high - low < ctx.inf and (is_slow or not low < x + step < high):
                    step = (low + high) / 2 - x
                elif high - low == ctx.inf and (is_slow or abs(step) > stride):
                    step, stride = way * stride, 2 * stride
            x, before = x + step, (x, miss)
        raise SolverError("the search did not settle on a level; take the guess from solve")
