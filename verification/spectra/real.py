"""The levels of the real molecule: those of each electronic state, with their fine structure."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from analytic.toolkit import MatchedMorse
from numerical import SolverError, toolkit
from numerical.constants import EV_PER_CM1, MAX_LEVELS
from numerical.types import Bools, Floats, Ints
from verification.calls import unused
from verification.errors import InputError, diagnostic_of
from verification.molecules.problem import Problem
from verification.molecules.real import RealState, keeps_potential, real_states
from verification.spectra.fine_structure import multiplet
from verification.spectra.methods import Solver, find_levels
from verification.spectra.solving import numerov
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.types import Progress


@dataclass(frozen=True, eq=False, kw_only=True)
class RealSpectrum(Spectrum):
    """Levels from the ground state's zero, ordered by state, n, J and N. `ell` is N."""

    #: Every state, also those that are left out; and each level's place among them.
    states: Sequence[RealState] = field(repr=False)
    #: The levels of the ground state's potential alone.
    spinless: Spectrum
    state: Ints
    J: Floats
    component: Ints
    #: Each level's height in its own well: 0 at the minimum, and 1 at the limit.
    height: Floats

    @property
    def ground(self) -> Problem:
        """The ground state, which is never left out."""
        assert self.states[0].problem is not None
        return self.states[0].problem

    def where(self, kept: Bools) -> "RealSpectrum":
        """Some of the levels."""
        arrays = {name: value[kept] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **arrays)  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class RealModel(Solver):
    """The solver on each state's matched potential."""

    @property
    def title(self) -> str:
        return "the real model"

    def levels(self, problem: Problem, choice: LevelRequest, progress: Progress | None) -> RealSpectrum:
        if choice.wavefunctions:
            raise InputError("the real model gives no averages", "give {method:numerov} and {potential:matched-emo}")
        states = real_states(problem)
        if not keeps_potential(problem) and not isinstance(problem.model_potential, MatchedMorse):
            stiffness = ("alpha", "alpha_re") if problem.species.states[0].omega else ()
            unused("potential", "V", *stiffness, because="the real model matches its own potential to the constants")
        return real_levels(states, choice, progress)


REAL = RealModel("real", numerov)


def real_levels(states: Sequence[RealState], choice: LevelRequest, progress: Progress | None = None) -> RealSpectrum:
    """The levels of every electronic state, with their fine structure.

    Every ℓ is solved even where only some N are chosen, because the spin mixes each with its neighbours.
    """
    parts, zero, lowest, count = [], _bottom(states[0]), _spinless(states[0], choice), 0
    for k, state in enumerate(states):
        if state.problem is not None:
            plain = _spinless(state, choice) if k else lowest
            constants, bottom = state.constants, _bottom(state)
            A, spin_spin, Te = (EV_PER_CM1 * (each or 0) for each in (constants.A, constants.spin_spin, constants.Te))
            found = multiplet(plain, state.label, A, spin_spin)
            above = found.energy - bottom
            placed = {"energy": zero + Te + above, "height": above / (EV_PER_CM1 * state.shape.depth)}
            kept = _are_chosen(found.N, placed["energy"], choice)
            columns = vars(found) | placed | {"state": np.full(len(above), k)}
            parts.append({name: values[kept] for name, values in columns.items()})
            if (count := count + int(kept.sum())) > MAX_LEVELS:
                raise InputError(
                    "the states up to {label} have more than the limit of {limit:,} levels",
                    "end them lower with {max_energy}",
                    label=state.label,
                    limit=MAX_LEVELS,
                )
        if progress is not None:
            progress((k + 1) / len(states))
    joined: dict[str, Any] = {name: np.concatenate([each[name] for each in parts]) for name in parts[0]}
    return RealSpectrum(ell=joined.pop("N"), states=states, spinless=lowest, notes=lowest.notes, **joined)


def _are_chosen(N: Ints, energy: Floats, choice: LevelRequest) -> Bools:
    chosen = toolkit.selection(choice.ell, "ell")
    return np.isin(N, N if chosen is None else chosen) & (
        energy < (np.inf if choice.max_energy is None else choice.max_energy)
    )


def _spinless(state: RealState, choice: LevelRequest) -> Spectrum:
    """A state's levels without spin, at every ℓ. The error includes the potential's own, if that was asked for."""
    assert state.problem is not None
    try:
        found = find_levels(replace(state.problem, max_energy=None), choice=replace(choice, ell=None, max_energy=None))
    except SolverError as refusal:
        raise InputError("for the state {label}, {cause}", label=state.label, cause=diagnostic_of(refusal)) from None
    return replace(found, error=found.total_error)


def _bottom(state: RealState) -> float:
    assert state.problem is not None
    assert state.problem.minimum is not None
    return state.problem.minimum.energy
