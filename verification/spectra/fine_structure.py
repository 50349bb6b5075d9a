"""The rotational and fine-structure levels of an electronic state, from the solver's levels of its potential.

In Hund's case (b) the energy without spin is diagonal: it is the solver's E(n) at N(N + 1) − Λ² in place of
ℓ(ℓ + 1). In case (a) the spin's energy is diagonal: AΛΣ + ⅔λ[3Σ² − S(S + 1)]. The second is turned into the basis of
the first, and their sum is diagonalised at each n and J. For ²Π that is Hill and Van Vleck's formula.
"""

from dataclasses import dataclass

import numpy as np

from numerical.types import Bools, Floats, Ints
from verification.molecules.term_symbols import StateLabel, TermSymbol
from verification.spectra.spectrum import Spectrum

#: A basis state that does not exist gets this on the diagonal, in eV or in ħ², and so sorts past all that do.
_ABSENT = 1e3


@dataclass(frozen=True, eq=False)
class Multiplet:
    """Levels from the potential's zero. Where the state is doubled, each stands for both parities."""

    n: Ints
    #: The N that the level has as the spin is uncoupled. A lone Ω has no N, and gets J rounded down.
    N: Ints
    J: Floats
    #: The k of F_k, from 1.
    component: Ints
    energy: Floats
    error: Floats


def multiplet(levels: Spectrum, label: StateLabel, A: float, spin_spin: float) -> Multiplet:
    """A state's fine-structure levels, from its spinless levels at every ℓ. A and λ (`spin_spin`) are in eV."""
    if not len(levels):
        return Multiplet(levels.n, levels.ell, levels.energy, levels.n, levels.energy, levels.error)
    term, rotation = label.term or TermSymbol(), np.arange(levels.ell.max() + 1)
    if label.projection is not None:  # case (c), whose Te already holds all that does not depend on J
        N = rotation[rotation >= int(label.projection)]
        J = N.astype(np.float64) + label.projection % 1
        energy, error = _at_rotation(levels, J * (J + 1))
        n, k = np.nonzero(~np.isnan(energy))
        return Multiplet(n, N[k], J[k], np.ones_like(n), energy[n, k], error[n, k])
    spin = (term.multiplicity - 1) / 2
    J = np.arange(spin % 1, len(rotation) + spin)
    N = (J[:, None] + term.spin_projections).round().astype(np.int64)  # a row for each J
    exists = np.maximum(np.abs(J - spin), term.orbital)[:, None] <= N
    plain, error = _at_rotation(levels, np.arange(N.max() + 1) * np.arange(1.0, N.max() + 2) - term.orbital**2)
    energy = np.where(exists, plain[:, np.maximum(N, 0)], np.nan)
    if A * term.orbital or spin_spin:
        energy = _diagonalised(energy, _spin_energy(term, J, A, spin_spin), term)
    n, row, k = np.nonzero(~np.isnan(energy))
    lowest_B = np.diff(levels.energy[(levels.n == levels.n.min()) & (levels.ell < 2)]).sum() / 2
    component = _components(term, J, exists, A, lowest_B)[row, k]
    return Multiplet(n, N[row, k], J[row], component, energy[n, row, k], error[n, N[row, k]])


def _at_rotation(levels: Spectrum, wanted: Floats) -> tuple[Floats, Floats]:
    """Each n's energy and its error where ℓ(ℓ + 1) has the `wanted` values; NaN past the end of its ladder.

    Between the levels it is a cubic spline. How far a quadratic one differs is added to the error.
    """
    energy, error = np.full((2, levels.n.max() + 1, len(wanted)), np.nan)
    order = np.argsort(levels.n, kind="stable")
    for ladder in np.split(order, np.flatnonzero(np.diff(levels.n[order])) + 1):
        n, x, values = levels.n[ladder[0]], levels.ell[ladder] * (levels.ell[ladder] + 1.0), levels.energy[ladder]
        inside = (x[0] <= wanted) & (wanted <= x[-1])
        at = wanted[inside]
        energy[n, inside], error[n, inside] = np.interp(at, x, values), np.interp(at, x, levels.error[ladder])
        if not np.isin(at, x).all():
            from scipy.interpolate import make_interp_spline

            degree = min(len(x) - 1, 3)
            energy[n, inside], rough = (make_interp_spline(x, values, k)(at) for k in (degree, degree - 1))
            error[n, inside] += np.abs(energy[n, inside] - rough)
    return energy, error


def _spin_energy(term: TermSymbol, J: Floats, A: float, spin_spin: float) -> Floats:
    """The spin energy's matrix at each J, in the basis N = J − S … J + S: the eigenvectors of N² = (J − S)²."""
    sigma = np.array(term.spin_projections)
    omega, spin_squared, j_squared = term.orbital + sigma, sigma[-1] * (sigma[-1] + 1), (J * (J + 1))[:, None]
    exists, k = np.abs(omega) <= J[:, None], np.arange(len(sigma))
    squared = np.zeros((len(J), len(k), len(k)))
    squared[:, k, k] = np.where(exists, j_squared + spin_squared - 2 * omega * sigma, -_ABSENT)
    raised = (j_squared - omega[:-1] * omega[1:]) * (spin_squared - sigma[:-1] * sigma[1:])
    squared[:, k[1:], k[:-1]] = -np.sqrt(np.where(exists[:, :-1] & exists[:, 1:], raised, 0))
    basis = np.linalg.eigh(squared)[1]
    own = A * term.orbital * sigma + 2 / 3 * spin_spin * (3 * sigma**2 - spin_squared)
    return np.asarray(np.einsum("jsa,s,jsb->jab", basis, own, basis))


def _diagonalised(plain: Floats, spin_energy: Floats, term: TermSymbol) -> Floats:
    """The eigenvalues of the spinless plus the spin energy, both of which are indexed by n, J and N.

    In a Σ state even and odd N differ in parity and do not mix, so each keeps its label.
    """
    energy, step = plain.copy(), 1 if term.orbital else 2
    for block in (slice(first, None, step) for first in range(step)):
        n, row = np.nonzero(~np.isnan(plain[:, :, block]).all(axis=2))
        diagonal = plain[n, row, block]
        exists, k = ~np.isnan(diagonal), np.arange(diagonal.shape[1])
        matrix = spin_energy[row, block, block] * exists[:, :, None] * exists[:, None, :]
        matrix[:, k, k] += np.where(exists, diagonal, _ABSENT)
        rank = np.maximum(exists.cumsum(axis=1) - 1, 0)
        energy[n, row, block] = np.where(exists, np.take_along_axis(np.linalg.eigvalsh(matrix), rank, axis=1), np.nan)
    return energy


def _components(term: TermSymbol, J: Floats, exists: Bools, A: float, B: float) -> Ints:
    """The k of F_k for each J and N. F₁ has N = J − S.

    At the lowest J of a regular multiplet with A > 2B it is the upper components that are missing.
    """
    k = np.broadcast_to(np.arange(1, term.multiplicity + 1), (len(J), term.multiplicity))
    return np.asarray(exists.cumsum(axis=1) if term.orbital and A > 2 * B else k)
