"""The wavefunctions of solved levels as vectors on a grid, a block of levels at a time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numerical.bound.refinement import LevelSearch
from numerical.constants import EPSILON
from numerical.kernels import shape
from numerical.numerov import eigenvectors
from numerical.numerov.grid import Grid, GridSequence
from numerical.types import Floats, Ints


@dataclass(frozen=True, eq=False)
class States:
    """Solved levels. Energies count from the top of the search, in units of ħ²/2μ."""

    search: LevelSearch
    grids: GridSequence
    energy: Floats

    def vectors(self, grid: Grid, levels: Ints) -> tuple[Floats, Floats]:
        """u(r)√dr, with a column for each of some levels of one ℓ; and how far the grid moves their energies."""
        search = self.search
        roots = search.roots(grid, levels, self.energy[levels])[0][0].copy()
        lam = search.channels.table[search.row[levels], shape.LAMBDA]
        return eigenvectors.eigenvectors(grid, lam, roots), np.abs(roots - self.energy[levels])

    @cached_property
    def gap(self) -> Floats:
        """From each level to the nearest other one of its ℓ, to the top, or to the bottom of its well."""
        search = self.search
        step = np.abs(np.diff(self.energy)) / np.maximum(np.diff(search.n), 1)
        step = np.concatenate([[np.inf], np.where(np.diff(search.row) == 0, step, np.inf), [np.inf]])
        above_bottom = np.abs(self.energy - search.channels.bottom[search.row]) / (search.n + 0.5)
        return np.asarray(
            np.maximum(np.minimum.reduce([step[:-1], step[1:], np.abs(self.energy), above_bottom]), 1e-300)
        )

    def roughness(self, levels: Ints) -> Floats:
        """The relative error that rounding leaves in each vector.

        An error δ in V or in E mixes a level with its neighbours by δ/gap. `noise` is eight roundings of the depth,
        and sums over a grid average most of that away.
        """
        return np.minimum(8 * EPSILON + self.search.noise / 16 / self.gap[levels], 1.0)

    def mixing(self, levels: Ints, shifts: list[Floats]) -> Floats:
        """What extrapolation leaves of the mixing of a close pair of levels in two wells.

        A grid that shifts the pair by more than its gap puts each level in one well. Coarse grids then agree with
        each other, and are all wrong.
        """
        several = self.search.channels.table[self.search.row[levels], shape.MULTIPLE]
        return np.asarray(several * np.prod(np.minimum(np.array(shifts) / self.gap[levels], 1.0), axis=0))
