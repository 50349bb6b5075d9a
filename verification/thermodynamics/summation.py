"""A problem's partition sum, from any method's levels and by any way of summing them."""

import math
from dataclasses import replace
from enum import Enum

import numpy as np

from analytic import ModelError
from numerical import SolverError
from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.types import Floats
from verification.constants import K_EV, STANDARD_TEMPERATURE
from verification.errors import InputError, caution, diagnostic_of
from verification.molecules.problem import Problem
from verification.molecules.systems import with_unit
from verification.spectra.lookup import LabelledLevels
from verification.spectra.methods import Method, Solver, find_levels, require_levels
from verification.spectra.real import REAL, RealSpectrum
from verification.spectra.solving import numerov
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.thermodynamics.curve_errors import warn_of_unsupported
from verification.thermodynamics.partition_sums import CoupledSum, FactorisedSum, PartitionSum, coupled
from verification.thermodynamics.real_sum import nuclear_components, real_sum
from verification.thermodynamics.shortcuts import DIRECT, shortcut_sum
from verification.thermodynamics.spin_weights import UNWEIGHTED, SpinIsomer, components

#: The solver, under the name that sums have for it.
EXACT = Solver("exact", numerov)


class Motion(Enum):
    """What a sum runs over."""

    VIBRATION = "vibration"
    #: The ℓ = 0 levels times a rigid rotor, over the symmetry number: the model of papers.
    RIGID_ROTOR = "rigid rotor"
    ROTATION = "rotation"


#: A confining potential's levels are summed to this many kT above n = `_FEWEST`, and two more for each dimension,
#: because levels crowd faster in more. What is left out is then under 1e-9 of C. The number is not round, so
#: that the top does not fall on a level of an oscillator.
HEADROOM = 23 + math.pi
#: Enough levels for a spline through them, however cold it is.
_FEWEST = 8


class Summation:
    """The sums of one problem at the temperatures `T`: in K, or outside molecular units as kT.

    Each method's levels are found once, however many sums are asked for. A `limit` is the n at which they end.
    """

    def __init__(
        self,
        problem: Problem,
        T: Floats,
        states: str = "bound",
        spin: str = "equilibrium",
        tolerance_cm1: float = DEFAULT_TOLERANCE_CM1,
        limit: float | None = None,
    ) -> None:
        self._limit = limit
        self.problem, self.kT = problem, problem.system.boltzmann * T
        self._states, self._spin = states, spin
        self._choice = LevelRequest(quasibound=states == "quasibound", tolerance_cm1=tolerance_cm1, summed=True)
        self._nuclear = nuclear_components(problem, spin)
        #: The molar enthalpy needs the sum at 298.15 K too.
        self._needed = np.append(self.kT, K_EV * STANDARD_TEMPERATURE) if problem.is_gas else self.kT
        self._levels: dict[tuple[str, bool], Spectrum] = {}

    def partition(self, method: Method, sum: str = DIRECT, motion: Motion = Motion.ROTATION) -> PartitionSum:
        """The method's levels, summed in the way `sum`, which is one of `SUMS`."""
        self._refuse_misfits(method, sum, motion)
        partition: PartitionSum = (plain := self.plain(method, motion))
        if sum != DIRECT:
            partition = shortcut_sum(sum, self._ladder(method, motion), method.form, plain, self._needed, self._limit)
        elif self._limit is not None and (last := self._ladder(method, motion).n.max()) + 1 <= self._limit:
            caution("the levels end at n = {last}, below {sum_limit}, and so does the direct sum", last=last)
        if motion is Motion.RIGID_ROTOR:
            return with_rigid_rotor(self.problem, partition, None)
        return _with_continuum(self.problem, plain, self.kT / K_EV) if self._states == "continuum" else partition

    def plain(self, method: Method, motion: Motion) -> CoupledSum:
        """The direct sum over the levels that the motion takes from the method."""
        levels = self._ladder(method, motion)
        if isinstance(levels, RealSpectrum):
            return real_sum(levels, self.parts(method))
        parts = self.parts(method) if motion is Motion.ROTATION else UNWEIGHTED
        return coupled(levels, parts, self.problem.dimension).where(levels.n <= (self._limit or math.inf))

    def parts(self, method: Method) -> tuple[SpinIsomer, ...]:
        """The components of the gas, as the method's levels take them."""
        return self._nuclear if method is REAL else components(self.problem, self._spin)

    def _refuse_misfits(self, method: Method, sum: str, motion: Motion) -> None:
        if method is REAL and (sum != DIRECT or self._limit is not None or motion is not Motion.ROTATION):
            raise InputError(
                "the real model is a direct sum over every level", "leave out {sum}, {sum_limit} and {vibrational}"
            )
        if method is REAL and self._states == "continuum":
            raise InputError("the real model has no continuum", "use {states:quasibound}", "use {model:exact}")
        if self._spin != "equilibrium" and motion is Motion.VIBRATION:
            raise InputError("the vibrational sum has ℓ = 0 only, and no spin statistics", "leave out {spin}")
        if self._spin != "equilibrium" and motion is Motion.RIGID_ROTOR:
            raise InputError("the paper's model has a symmetry number and no spin statistics", "leave out {spin}")
        if self.problem.dimension != 3 and motion is Motion.RIGID_ROTOR:
            raise InputError(
                "the paper's rigid rotor turns in three dimensions", "give {vibrational}, or another {model}"
            )
        if self._states == "bound":
            return
        if method.form is not None:
            raise InputError(
                "{title} has only bound levels", "use {model:exact}", "leave out {states}", title=method.title
            )
        if sum != DIRECT:
            raise InputError(
                "{sum:{given}} stands for a sum over bound levels", "leave out {sum} or {states}", given=sum
            )
        if self._states == "continuum" and motion is Motion.VIBRATION:
            raise InputError("the continuum is summed over every ℓ", "leave out {vibrational} or {states}")
        if self._states == "continuum":
            self.problem.require_gas("the sum with the continuum")
        if self.problem.limit == math.inf:
            raise InputError("V confines, so all its levels are bound", "leave out {states}")

    def _ladder(self, method: Method, motion: Motion) -> Spectrum:
        key = method.name, motion is Motion.ROTATION
        if key not in self._levels:
            choice = replace(self._choice, ell=None if motion is Motion.ROTATION else 0)
            is_endless = self.problem.limit == math.inf and self.problem.max_energy is None
            if self._limit is not None:  # with enough levels beyond it for a spline
                choice = replace(choice, n=range(math.ceil(self._limit) + _FEWEST))
                is_endless = is_endless and motion is Motion.ROTATION
            levels = self._confined(method, choice) if is_endless else find_levels(self.problem, method, choice)
            require_levels(levels, self.problem, method)
            warn_of_unsupported(self.problem, self.parts(method), self.kT / K_EV)
            self._levels[key] = levels
        return self._levels[key]

    def _confined(self, method: Method, choice: LevelRequest) -> Spectrum:
        """The levels of a confining potential, as far up as the highest temperature reaches."""
        low = find_levels(self.problem, method, replace(choice, n=range(_FEWEST + 1), ell=[0, 1]))
        require_levels(low, self.problem, method)
        top = low.energy.max() + (HEADROOM + 2 * self.problem.dimension) * self._needed.max()
        try:
            return find_levels(self.problem, method, replace(choice, max_energy=top))
        except (SolverError, ModelError) as refusal:
            raise InputError(
                "V confines, and the highest temperature needs its levels up to {top}, but {refusal}",
                "lower that temperature",
                "give {vibrational}",
                "give {max_energy}",
                top=with_unit(f"{top:.3g}", self.problem.system.energy),
                refusal=diagnostic_of(refusal).without_remedies(),
            ) from None


def factorised(problem: Problem, ladder: LabelledLevels, parts: tuple[SpinIsomer, ...] | None) -> FactorisedSum:
    """The factorised model of papers. With `parts`, spin statistics take the place of its symmetry number."""
    return with_rigid_rotor(problem, coupled(ladder, UNWEIGHTED).where(ladder.ell == 0), parts)


def with_rigid_rotor(problem: Problem, vibration: PartitionSum, parts: tuple[SpinIsomer, ...] | None) -> FactorisedSum:
    """A vibrational sum times a rigid rotor. With `parts`, spin statistics replace the symmetry number."""
    weight = problem.state.degeneracy / (1 if problem.species.nuclear_spin is None else 2)
    if (minimum := problem.minimum) is None:
        raise InputError("a rigid rotor needs the distance of V's minimum, and this V has none; take another model")
    return FactorisedSum(vibration, problem.mu, minimum.r, parts or (SpinIsomer(1.0, (weight, weight)),))


def _with_continuum(problem: Problem, bound: CoupledSum, T: Floats) -> CoupledSum:
    from numerical.toolkit import continuum_states

    potential, kT = problem.potential.function, K_EV * np.append(T, STANDARD_TEMPERATURE)
    # Where kT is below a sixtieth of D0 the whole continuum is under e⁻⁶⁰ of the sum.
    lowest = 1e-4 * min(max(kT.min(), (problem.limit - bound.energy.min()) / 60), kT.max())
    free = continuum_states(potential, problem.mu, problem.limit, lowest, 32 * kT.max())
    partition = CoupledSum(
        np.concatenate([bound.ell, np.repeat([0, 1], len(free.energy))]),
        np.concatenate([bound.energy, free.energy, free.energy]),
        bound.components,
        np.concatenate([2.0 * bound.ell + 1, *free.weight]),
    )
    ratio = partition(T).ln_q - bound(T).ln_q
    if not np.isnan(ratio).any() and ratio.min() < 0:
        caution(
            f"from {T[ratio < 0].min():g} K the continuum lowers the sum: it describes colliding atoms there, and Cp, "
            "S and H are no longer those of a molecule"
        )
    return partition
