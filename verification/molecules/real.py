"""The real molecule: each of its electronic states as a problem of its own."""

import re
from dataclasses import dataclass, replace

from analytic import Potential
from analytic.toolkit import MatchedMorse, NoSuchWell, wavenumber_at
from numerical.constants import EV_PER_CM1
from verification.errors import InputError
from verification.molecules.catalogue import CATALOGUE
from verification.molecules.electronic import SYMBOLS, ElectronicState, StateConstants, shape_of
from verification.molecules.multiplets import is_lone_component
from verification.molecules.potentials import DefinedPotential
from verification.molecules.problem import ClosedFormSpec, Problem
from verification.molecules.term_symbols import StateLabel


@dataclass(frozen=True)
class RealState:
    """One electronic state, or the reason why it is left out."""

    constants: ElectronicState
    #: With estimates for what `constants` lacks.
    shape: StateConstants
    #: Its potential counts from its own zero. None for a state that is left out.
    problem: Problem | None
    #: What was estimated, or why it is left out: each a clause that follows the state's label.
    doubts: tuple[str, ...] = ()

    @property
    def label(self) -> StateLabel:
        """Such as X ²Π."""
        return self.constants.label


def knows_shape(problem: Problem) -> bool:
    """Is ωeχe or αe known, so that a matched potential is more than a Morse well?"""
    ground = problem.species.states[0]
    return ground.omega_chi is not None or ground.alpha_e is not None


def keeps_potential(problem: Problem) -> bool:
    """Is the user's potential better than a matched one? A curve is, and so is an EMO or MLR with as many β's."""
    is_fitted = not problem.is_model or "beta2" in problem.potential.parameters
    is_chosen = problem.specification.potential is not None or problem.specification.V is not None
    return is_fitted or (is_chosen and not knows_shape(problem))


def real_states(problem: Problem) -> list[RealState]:
    """The ground state first."""
    problem.require_gas("the real model")
    first, *others = problem.species.states
    if first.label.term is None and re.search(r"[0-9] ?[^\W\d]", first.label.name):
        raise InputError(
            "the ground state's label, {label}, is not understood", "give its term as {state}", label=first.label
        )
    ground = _ground(problem, first)
    return [ground, *(_excited(problem, each, ground.shape) for each in others)]


def _ground(problem: Problem, state: ElectronicState) -> RealState:
    """What nobody has measured comes from the problem's own potential."""
    minimum, is_kept = problem.minimum, keeps_potential(problem)
    if is_kept or None in (state.depth, state.re, state.omega):
        if minimum is None or not minimum.energy < problem.limit < float("inf"):
            raise InputError(
                "the real model needs a well with a minimum and a limit", "give {De}, {re} and {omega} for it"
            )
        own = {
            "depth": (problem.limit - minimum.energy) / EV_PER_CM1,
            "re": minimum.r,
            "omega": wavenumber_at(problem.potential.function, minimum.r, problem.mu),
        }
        state = replace(state, **{key: value for key, value in own.items() if is_kept or not getattr(state, key)})  # type: ignore[arg-type]
    shape = shape_of(state, problem.mu)
    if is_kept:
        return RealState(state, shape, problem, _lacking_splitting(state))
    return _matched(problem, state, shape)


def _excited(problem: Problem, state: ElectronicState, ground: StateConstants) -> RealState:
    shape, term, formula = shape_of(state, problem.mu, ground), state.label.term, problem.species.formula
    if state.Te is None:
        return RealState(state, shape, None, ("has no Te",))
    if term is None:
        return RealState(state, shape, None, ("has no term symbol",))
    if formula and (term.multiplicity + formula.electrons) % 2 == 0:
        return RealState(state, shape, None, (f"has a spin that {formula.electrons} electrons cannot have",))
    found, species = _matched(problem, state, shape), problem.species
    if species.states_source != CATALOGUE and is_lone_component(state, species.states):
        return replace(found, doubts=(*found.doubts, "is one component of its term, whose others are not in the table"))
    return found


def _matched(problem: Problem, state: ElectronicState, shape: StateConstants) -> RealState:
    doubts = []
    if lacking := [symbol for key, symbol in SYMBOLS.items() if getattr(state, key) is None]:
        doubts.append(f"has estimates for {', '.join(lacking)}")
    De = shape.depth * EV_PER_CM1
    try:
        well: Potential = MatchedMorse(De, shape.re, shape.omega, shape.omega_chi, shape.alpha_e, problem.mu)
    except NoSuchWell as failure:
        well = failure.morse
        doubts.append("has a Morse well, since its ωeχe and αe give no EMO with a single well")
    own = replace(
        problem,
        potential=DefinedPotential(well),
        model_potential=well,
        term=state.label.term,
        form_spec=ClosedFormSpec(),
    )
    return RealState(state, shape, own, (*doubts, *_lacking_splitting(state)))


def _lacking_splitting(state: ElectronicState) -> tuple[str, ...]:
    """λ is a few cm⁻¹ at most, so only a ground state misses it."""
    term = state.label.term
    if term is None or term.multiplicity == 1 or state.label.projection is not None:
        return ()
    if term.orbital and state.A is None:
        return ("has no A, and so no spin-orbit splitting",)
    if not term.orbital and term.multiplicity > 2 and state.spin_spin is None and not state.Te:
        return ("has no λ, and so no spin-spin splitting",)
    return ()
