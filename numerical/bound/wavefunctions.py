"""Wavefunctions of solved levels, and expectation values over them."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from numerical.bound.averages import Averages
from numerical.bound.elements import matrix_elements
from numerical.bound.refinement import LevelSearch
from numerical.bound.states import States
from numerical.errors import SolverError
from numerical.indexing import locate
from numerical.kernels import shape
from numerical.numerov.eigenvectors import eigenvectors
from numerical.numerov.grid import Grid, GridSequence
from numerical.numerov.step import G_MAX, amplitude, excess
from numerical.types import Estimate, Floats, Ints, RadialFunction

#: Points a knot for a wavefunction, which is not extrapolated: about 80 to the shortest wavelength.
FINE = 64
#: Levels of several wells that are closer than this many roundings are made orthogonal explicitly.
CLUSTER = 1e8
#: The grid for `rough_averages`, which has six points to the shortest wavelength.
_ROUGH_STAGE = 2


class Wavefunctions:
    """The wavefunctions of a `Levels`. Each is computed when asked for, so memory stays small."""

    def __init__(self, search: LevelSearch, grids: GridSequence, scaled: Floats, kinetic: float) -> None:
        self._search, self._grids, self._scaled, self._kinetic = search, grids, scaled, kinetic
        self._lam = search.channels.table[search.row, shape.LAMBDA]
        end = min(grids.finest + 3, len(grids.densities))
        self._finest = grids.densities[end - 1]
        self._states = States(search, grids, scaled)
        self._averages = Averages(self._states, end)

    def __call__(self, n: int, ell: int, r: ArrayLike) -> Floats:
        """u(r) of level (n, ℓ) in Å^−½, with ∫u² dr = 1 and u > 0 in the innermost lobe."""
        from scipy.interpolate import make_interp_spline

        radii = np.asarray(r, dtype=np.float64)
        if not np.all(radii >= 0):
            raise SolverError("a wavefunction needs radii of zero or more")
        search = self._search
        level = locate(search.n, search.channels.ell[search.row], n, ell)
        grid = self._grids.grid(max(self._finest, min(FINE, self._grids.densities[-1])))
        phi, c = self._vector(grid, level), grid.coefficients[2]
        u = phi * c**0.25 / np.sqrt(c @ phi**2)
        u *= np.sign(u[np.argmax(np.abs(u) > 1e-9)])
        spline = make_interp_spline(np.log(grid.r), u, k=5)
        inside = (radii >= grid.r[0]) & (radii <= grid.r[-1])
        return np.where(inside, spline(np.log(np.clip(radii, grid.r[0], grid.r[-1]))), 0.0)

    def expectation(self, f: RadialFunction) -> Estimate:
        """⟨f(r)⟩ for every level, in the order of the levels. `f` takes an array of r in Å."""
        return self._averages.of(f)

    def matrix_elements(
        self,
        functions: Sequence[RadialFunction],
        first: ArrayLike,
        second: ArrayLike,
        *,
        other: "Wavefunctions | None" = None,
        doubts: Sequence[RadialFunction | None] | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> Estimate:
        """∫ u₁ f u₂ dr, with a row for each function f and a column for each pair of levels.

        Args:
            functions: Each takes an array of r in Å.
            first: The position of each pair's first level in the arrays of its `Levels`.
            second: The same for its second level.
            other: The wavefunctions of the second levels, if they are those of another potential.
            doubts: For each function, None or a function that bounds its own error. That joins the elements' errors.
            progress: Called with the fraction done.
        """
        states = self._states, (other or self)._states
        a, b = np.broadcast_arrays(np.ravel(first), np.ravel(second))
        for each, levels in zip(states, (a, b), strict=True):
            if len(levels) and (levels.dtype.kind not in "iu" or levels.min() < 0 or levels.max() >= len(each.energy)):
                raise SolverError(f"a level's position is a whole number below {len(each.energy)}; see Levels.index")
        pairs = a.astype(np.int64), b.astype(np.int64)
        return matrix_elements(states, pairs, functions, doubts or [None] * len(functions), progress)

    def rotational_constant(self) -> Estimate:
        """B = (ħ²/2μ)⟨1/r²⟩ = dE/d[ℓ(ℓ+1)] in eV. At ℓ = 0 this is Bv."""
        return self.expectation(lambda r: self._kinetic / (r * r))

    def centrifugal_distortion(self) -> Estimate:
        """D = −½ d²E/d[ℓ(ℓ+1)]² in eV. At ℓ = 0 this is Dv."""
        slope = self._averages.slope_of_inverse_square()
        return Estimate(-0.5 * self._kinetic * slope.value, 0.5 * self._kinetic * slope.error)

    def _vector(self, grid: Grid, level: int) -> Floats:
        """φ on the grid, orthogonal to any lower level that rounding cannot tell from it."""
        search, e = self._search, self._scaled
        lam, root = self._lam[[level]], search.roots(grid, np.array([level]), e[[level]])[0][0]
        a, b, c = grid.coefficients
        near = (search.row == search.row[level]) & (np.abs(e - e[level]) < CLUSTER * search.noise)
        lower = np.flatnonzero(near[:level]).tolist()
        if not (lower and search.channels.table[search.row[level], shape.MULTIPLE]):
            return np.asarray(eigenvectors(grid, lam, root)[:, 0] / np.sqrt(c))
        from scipy.linalg import eigh_tridiagonal

        g = np.minimum(a + lam * b - root * c, G_MAX)
        indices = search.n[level] - len(lower), search.n[level]
        span = eigh_tridiagonal(2 + excess(g), np.full(len(grid.r) - 1, -1.0), select="i", select_range=indices)[1]
        span *= amplitude(g)[:, None]
        overlaps = np.array([self._vector(grid, each) * c for each in lower]) @ span
        return np.asarray(span @ np.linalg.svd(overlaps)[2][-1])


def rough_averages(wavefunctions: Wavefunctions, functions: RadialFunction, levels: Ints) -> Floats:
    """Averages of many functions at once, on one coarse grid and with no error estimate: enough to steer a fit.

    `functions` gives a column for each function. The result has a row for each of `levels`, which are rising positions.
    """
    grids = wavefunctions._grids
    grid = grids.grid(grids.densities[_ROUGH_STAGE])
    values = np.nan_to_num(functions(grid.r), nan=0.0, posinf=0.0, neginf=0.0)  # no level lives where V overflows
    of_one_ell = np.split(levels, np.flatnonzero(np.diff(wavefunctions._search.row[levels])) + 1)
    return np.concatenate([(wavefunctions._states.vectors(grid, each)[0] ** 2).T @ values for each in of_one_ell])
