"""Σ weight · xᵏ exp(−x) with x = energy/kT, for k = 0, 1 and 2, over many levels at many temperatures.

Levels are gathered in narrow bins. In a bin that starts at a, exp(−βE) = exp(−βa) Σₚ (−β)ᵖ (E − a)ᵖ/p!, so the bin's
sums of (E − a)ᵖ serve every temperature. The first term left out bounds the error, and where that bound is not
negligible the levels are summed one by one.

No step calls BLAS: its threads cost more than they save, and change the last bits.
"""

import math
from functools import cached_property

import numpy as np

from numerical.types import Floats

#: A term this many kT above the ground level is below 1e-300 of it.
_NEGLIGIBLE = 700.0
#: A bin holds the doubles that share all but their last 47 bits: a 32nd of an octave. Then 11 terms leave about
#: 1e-14 of a molecule's sums, which is within what is allowed.
_LOW_BITS, _ORDER, _ALLOWED = 47, 11, 2e-13
#: Bins repay their making from about this many levels and temperatures.
_MANY_LEVELS, _MANY_TEMPERATURES = 2000, 12
#: The exponentials that are held at once, unless one temperature needs more. They fit a processor's cache.
_BLOCK = 1 << 15
_K = np.arange(3)[:, None]


class Boltzmann:
    """Boltzmann sums over levels with these weights, and with energies from 0 upwards."""

    def __init__(self, energy: Floats, weight: Floats) -> None:
        # A power of two scales without rounding, and keeps (E − a)ᵖ within the range of doubles in any units.
        self._unit = 2.0 ** math.frexp(energy.max(initial=0))[1]
        energy = energy / self._unit
        keys = (energy.view(np.int64) >> _LOW_BITS).astype(np.uint16)
        order = np.argsort(keys, kind="stable")  # for 16 bits that is a radix sort
        self._energy, self._weight, keys = energy[order], weight[order], keys[order]
        starts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
        self._edges = np.append(starts, len(keys))
        self._floors = np.minimum.reduceat(self._energy, starts)

    def __call__(self, kT: Floats, below: Floats | None = None) -> Floats:
        """The sums at each kT, a row for each k. `below` keeps, at each temperature, only levels whose x is less."""
        kT = kT / self._unit
        top = kT * (_NEGLIGIBLE if below is None else np.clip(below, 0, _NEGLIGIBLE))
        sums, rest = np.empty((3, len(kT))), np.arange(len(kT))
        if len(self._energy) >= _MANY_LEVELS and len(kT) >= _MANY_TEMPERATURES:
            step, bounds = max(_BLOCK // len(self._floors), 1), np.empty_like(sums)
            for part in (slice(i, i + step) for i in range(0, len(kT), step)):
                sums[:, part], bounds[:, part] = self._binned(kT[part], top[part], below is not None)
            rest = np.flatnonzero(~((bounds <= _ALLOWED * np.abs(sums)) & np.isfinite(sums)).all(axis=0))
        ends = self._edges[np.searchsorted(self._floors, top)]
        step = max(_BLOCK // max(int(ends[rest].max(initial=0)), 1), 1)
        for some in (rest[i : i + step] for i in range(0, len(rest), step)):
            sums[:, some] = self._plain(kT[some], top[some], slice(ends[some].max()))
        return np.asarray(sums / kT**_K)

    def _plain(self, kT: Floats, top: Floats, levels: slice) -> Floats:
        """Σ weight · Eᵏ exp(−E/kT) over those of the `levels` that lie below `top`, one by one."""
        e, w = self._energy[levels], self._weight[levels]
        factor = np.exp(e * (-1 / kT[:, None]), out=np.zeros((len(kT), len(e))), where=e < top[:, None])
        return np.asarray(np.einsum("kj,tj->kt", np.array([w, w * e, w * e * e]), factor))

    def _binned(self, kT: Floats, top: Floats, is_cut: bool) -> tuple[Floats, Floats]:
        """Σ weight · Eᵏ exp(−E/kT) from the bins, and a bound on its error. If it `is_cut`, it may end within a bin."""
        reached = np.searchsorted(self._floors, top)
        whole = np.maximum(reached - is_cut, 0)
        floors = self._floors[: whole.max()]
        inside = np.arange(len(floors)) < whole[:, None]
        factor = np.exp(floors * (-1 / kT[:, None]), out=np.zeros(inside.shape), where=inside)
        with np.errstate(over="ignore", invalid="ignore"):  # the caller does such temperatures again
            terms = np.einsum("pkb,tb->pkt", self._coefficients[:, :, : len(floors)], factor)
            terms *= (-1 / kT) ** np.arange(_ORDER + 1)[:, None, None]
            sums = terms[:-1].sum(axis=0)
        for last in np.unique(whole[whole < reached]):
            some = (whole == last) & (whole < reached)
            sums[:, some] += self._plain(kT[some], top[some], slice(*self._edges[last : last + 2]))
        return sums, np.abs(terms[-1])

    @cached_property
    def _coefficients(self) -> Floats:
        """Each bin's Σ weight · Eᵏ (E − a)ᵖ/p!, as [p, k, bin]. The last p takes the weights' sizes."""
        a, starts = self._floors, self._edges[:-1]
        above = self._energy - np.repeat(a, np.diff(self._edges))
        term, plain, sizes = self._weight.astype(np.float64), [], []
        for p in range(_ORDER + 3):
            if p < _ORDER + 2:
                plain.append(np.add.reduceat(term, starts))
            if p >= _ORDER:
                sizes.append(np.add.reduceat(np.abs(term), starts))
            term *= above
        m0, m1, m2 = (np.array([*plain[j : j + _ORDER], sizes[j]]) for j in range(3))
        factorials = np.cumprod(np.maximum(np.arange(_ORDER + 1), 1))[:, None, None]
        return np.asarray(np.stack([m0, a * m0 + m1, a * (a * m0 + 2 * m1) + m2], axis=1) / factorials)
