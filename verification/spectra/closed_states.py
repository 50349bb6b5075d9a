"""Integrals over a closed form's own wavefunctions, by the trapezoidal rule in ln r.

The rule converges faster than any power for a smooth integrand that dies away at both ends. The sums over the even and
over the odd points are two such rules, and their difference is the error.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

import numerical
from numerical import toolkit
from numerical.types import Floats, Ints, RadialFunction
from verification.errors import InputError
from verification.types import Progress

#: ln r at which to look for a wavefunction, from 1e-13 to 1e7 Å. Every finer step divides this one.
_PILOT_STEP = 1 / 16
_PILOT = np.arange(-30, 16, _PILOT_STEP)
#: A wavefunction is left out where it is below this part of its peak.
_NEGLIGIBLE = 1e-17
#: A wavefunction is the exponential of terms as large as 1,000, and so has this relative error.
_ROUNDING = 2e-13
_MAX_HALVINGS = 12


class Wavefunction(Protocol):
    """u(r) of the level (n, ℓ), in Å^−½."""

    def __call__(self, n: int, ell: int, r: Floats, /) -> Floats: ...


@dataclass(frozen=True, eq=False)
class ClosedFormWavefunctions:
    """The wavefunctions of some levels, which are ordered by ℓ and then by n."""

    n: Ints
    ell: Ints
    wavefunction: Wavefunction

    def matrix_elements(
        self,
        functions: Sequence[RadialFunction],
        first: Ints,
        second: Ints,
        *,
        other: "ClosedFormWavefunctions | None" = None,
        doubts: Sequence[RadialFunction | None] | None = None,
        progress: Progress | None = None,
    ) -> "numerical.Estimate":
        """Matrix elements between closed-form levels, in the form of the solver's `Wavefunctions.matrix_elements`."""
        value, error = np.empty((2, len(functions), len(first)))
        if not len(first):
            return numerical.Estimate(value, error)
        step = min(self._step, (other or self)._step)
        if other is None:
            left = right = self._sampler(np.union1d(first, second), step)
        else:
            left, right = self._sampler(np.unique(first), step), other._sampler(np.unique(second), step)
        ells = np.array([self.ell[first], (other or self).ell[second]])
        order, done = np.lexsort(ells), 0
        for part in np.split(order, np.flatnonzero(np.diff(ells[:, order]).any(axis=0)) + 1):
            blocks = left(int(ells[0, part[0]])), right(int(ells[1, part[0]]))
            at = np.searchsorted(blocks[0].levels, first[part]), np.searchsorted(blocks[1].levels, second[part])
            for k, (f, doubt) in enumerate(zip(functions, doubts or [None] * len(functions), strict=True)):
                value[k, part], error[k, part] = (each[at] for each in _integrals(*blocks, f, doubt, step))
            done += len(part)
            if progress is not None:
                progress(done / len(order))
        return numerical.Estimate(value, error)

    def _sampler(self, needed: Ints, step: float) -> "Callable[[int], _Block]":
        # P and R lines need three successive ℓ.
        return lru_cache(3)(lambda ell: self._block(needed[self.ell[needed] == ell], step))

    def _block(self, levels: Ints, step: float) -> "_Block":
        """Sample the wavefunctions of some levels of one ℓ, over the range of the highest."""
        low, high = self._range(int(levels[-1]))
        start = round(low / step)
        r = np.exp(step * np.arange(start, round(high / step) + 1))
        u = np.array([self.wavefunction(int(self.n[each]), int(self.ell[each]), r) for each in levels])
        return _Block(levels, start, u * np.sqrt(step * r))

    def _range(self, level: int) -> tuple[float, float]:
        u = np.abs(self.wavefunction(int(self.n[level]), int(self.ell[level]), np.exp(_PILOT)))
        if not np.isfinite(u).all():
            raise InputError(f"the closed form's wavefunction of n = {self.n[level]} overflows; choose lower levels")
        present = _PILOT[u >= _NEGLIGIBLE * u.max()]
        if u[0] > max(_NEGLIGIBLE * u.max(), 0.5 * u[80]):
            # It does not vanish at r = 0, as a Morse function does not, so ⟨1/r²⟩ diverges there however faint it is.
            # Stop 20 times nearer than its first lobe; what is cut off shows in the norm, and so in the error.
            return float(_PILOT[np.argmax(u > 0.1 * u.max())]) - 3, float(present[-1]) + _PILOT_STEP
        return float(present[0]) - _PILOT_STEP, float(present[-1]) + _PILOT_STEP

    @cached_property
    def _step(self) -> float:
        """A step at which the even and the odd points agree, for the highest levels of the least, middle and most ℓ."""
        step = _PILOT_STEP
        for level in np.searchsorted(self.ell, self.ell[[0, len(self.ell) // 2, -1]], side="right") - 1:
            while step > _PILOT_STEP / 2**_MAX_HALVINGS:
                density = self._block(np.array([level]), step).vectors[0] ** 2
                # The end points stand for what a cut-off range does to the difference.
                if abs(density[::2].sum() - density[1::2].sum()) < 1e-12 * density.sum() + density[0] + density[-1]:
                    break
                step /= 2
        return step


@dataclass(frozen=True, eq=False)
class _Block:
    """u√dr for some levels, a row each, at ln r = step · (start, start + 1, ...)."""

    levels: Ints
    start: int
    vectors: Floats

    def on(self, start: int, stop: int) -> Floats:
        """The vectors, padded with zeros to the points from `start` to `stop`, which include their own."""
        return np.pad(self.vectors, ((0, 0), (self.start - start, stop - self.start - self.vectors.shape[1])))


def _integrals(
    left: _Block, right: _Block, function: RadialFunction, doubt: RadialFunction | None, step: float
) -> tuple[Floats, Floats]:
    start, stop = min(left.start, right.start), max(each.start + each.vectors.shape[1] for each in (left, right))
    a, b, r = left.on(start, stop), right.on(start, stop), np.exp(step * np.arange(start, stop))
    f = toolkit.sample(function, r, "function")
    missing = ~np.isfinite(f) & (np.abs(a).max(axis=0) * np.abs(b).max(axis=0) > _NEGLIGIBLE**2)
    if missing.any():
        raise InputError(
            f"the function has no finite value at r = {np.median(r[missing]):.6g} Å, where the levels live"
        )
    f = np.where(np.isfinite(f), f, 0.0)
    even, odd = ((a[:, k::2] * f[k::2]) @ b[:, k::2].T for k in (0, 1))
    unsure = _ROUNDING * np.abs(f) + (0.0 if doubt is None else np.abs(toolkit.sample(doubt, r, "function")))
    unsure[[0, -1]] += np.abs(f[[0, -1]]) / step  # as if the integrand kept its last value over a unit of ln r
    lost = [np.abs((each**2).sum(axis=1) - 1) for each in (a, b)]
    # A norm that is off by little is a rounded factor. A larger part lies at r < 0, and might add as much as it holds.
    cut = [np.sqrt(np.where(each > 1e-10, each, 0.0)) for each in lost]
    error = np.abs(even - odd) + (np.abs(a) * unsure) @ np.abs(b).T
    error += (lost[0][:, None] + lost[1]) * np.abs(even + odd) + np.outer(*cut) * abs(f[0])
    return even + odd, error
