"""The sum over the levels of the real molecule, with the nuclear-spin weight of each one's symmetry."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.types import Floats, Ints
from verification.constants import K_EV
from verification.molecules.problem import Problem
from verification.molecules.term_symbols import TermSymbol
from verification.spectra.real import RealSpectrum
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import SpinIsomer, components, require_symmetry


@dataclass(frozen=True, eq=False, kw_only=True)
class RealSum(CoupledSum):
    """The real molecule's partition sum, with a term for each level and parity.

    A term's `ell` is 0 or 1: that of a ¹Σg⁺ level with the same nuclear states.
    """

    levels: RealSpectrum
    #: For each term, its place among the `levels`.
    place: Ints

    def weights(self) -> Floats:
        """Each level's weight in q."""
        assert self.degeneracy is not None
        nuclear = np.sum([each.weights for each in self.components], axis=0)
        return np.asarray(np.bincount(self.place, self.degeneracy * nuclear[self.ell], len(self.levels)))

    def shares(self, T: float) -> Floats:
        """Each state's part of q."""
        shares, state = np.zeros(len(self.levels.states)), self.levels.state[self.place]
        for fraction, has, energy, weight in self.parts():
            terms = weight * np.exp(-energy / (K_EV * T))
            shares += fraction * np.bincount(state[has], terms / terms.sum(), len(shares))
        return shares


def nuclear_components(problem: Problem, spin: str) -> tuple[SpinIsomer, ...]:
    """The gas's components without electronic degeneracy, as a `RealSum` takes them."""
    require_symmetry(problem)
    return components(replace(problem, term=TermSymbol()), spin)


def real_sum(levels: RealSpectrum, parts: tuple[SpinIsomer, ...]) -> RealSum:
    """The partition sum over real levels. Of a Λ doublet, one level is symmetric in the nuclei and one is not."""
    labels = [each.label for each in levels.states]
    kind = (levels.ell + np.array([each.antisymmetric for each in labels])[levels.state]) % 2
    twins = np.flatnonzero(np.array([each.is_doubled for each in labels])[levels.state])
    place = np.append(np.arange(len(levels)), twins)
    kinds = np.append(kind, 1 - kind[twins])
    return RealSum(kinds, levels.energy[place], parts, 2 * levels.J[place] + 1, levels=levels, place=place)
