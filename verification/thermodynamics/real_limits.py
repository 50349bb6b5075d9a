"""Where the real model cannot be trusted: the states that rest on estimates, and the temperatures that it outgrows."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from numerical.types import Bools, Floats
from verification.errors import caution, listed, note
from verification.molecules.catalogue import CATALOGUE
from verification.molecules.real import RealState
from verification.molecules.term_symbols import StateLabel, TermSymbol
from verification.thermodynamics.curve_errors import SUPPORTED
from verification.thermodynamics.domain import ROUND_TEMPERATURES
from verification.thermodynamics.omissions import NOTABLE, rough_share
from verification.thermodynamics.real_sum import RealSum, real_sum

#: Levels are near dissociation in the top tenth of their well, and behind its barrier. The constants say least there.
_NEAR_LIMIT = 0.9
#: A doubtful state with less of q than this shares one note with its like.
_WORTH_A_NOTE = 1e-4


class TemperatureLimit(NamedTuple):
    """The temperature from which some levels carry `SUPPORTED` of q or Cp; infinite if they never do."""

    T: float
    levels: str
    #: Why that is a limit, as a clause.
    because: str

    def __str__(self) -> str:
        if math.isinf(self.T):
            return f"at no temperature is {100 * SUPPORTED:g} % of q or Cp due to {self.levels}"
        return f"from {self.T:g} K more than {100 * SUPPORTED:g} % of q or Cp is due to {self.levels}, {self.because}"


def limits(partition: RealSum) -> list[TemperatureLimit]:
    """The temperatures from which the levels near dissociation count, and the highest state if it is excited."""
    levels, whole = partition.levels, partition(ROUND_TEMPERATURES)

    def onset(dropped: Bools) -> float:
        is_lowest = (levels.state == 0) & (levels.n == 0) & (levels.ell <= levels.ell.min() + 1)
        part = real_sum(levels.where(~dropped | is_lowest), partition.components)(ROUND_TEMPERATURES)
        change = np.maximum(whole.ln_q - part.ln_q, np.abs(part.variance - whole.variance) / (2.5 + whole.variance))
        return float(ROUND_TEMPERATURES[change > SUPPORTED].min(initial=math.inf))

    found = [
        TemperatureLimit(
            onset(levels.height > _NEAR_LIMIT), "the levels near dissociation", "which the constants do not fix"
        )
    ]
    if last := int(levels.state.max()):
        highest = f"the highest state, {levels.states[last].label}"
        found.append(
            TemperatureLimit(onset(levels.state == last), highest, "so states that the table lacks may count too")
        )
    return found


def review(partition: RealSum, T: Floats) -> list[TemperatureLimit]:
    """The `limits`, with a warning for each that `T` passes, and a word on each state that is doubtful."""
    hottest, states = float(T.max()), partition.levels.states
    shares, slight = state_shares(partition, hottest), []
    for state, share in zip(states, shares, strict=True):
        if state.doubts and share >= _WORTH_A_NOTE:
            carries = "would carry about" if state.problem is None else "carries"
            say = caution if share >= NOTABLE else note
            guess = "" if state.label.term else f" if it is a {_likely_term(states[0])} state"
            say(f"{doubt_of(state)}; it {carries} {100 * share:.3g} % of q at {hottest:g} K{guess}")
        elif state.doubts and not math.isnan(share):
            slight.append((str(state.label), share))
    if slight:
        names, share = listed([name for name, _ in slight], 40), sum(share for _, share in slight)
        amount = f"{100 * share:.1g} % of q at {hottest:g} K"
        note(f"for want of constants these states are estimated or left out, with {amount} in all: {names}")
    if unplaced := [str(state.label) for state, share in zip(states, shares, strict=True) if math.isnan(share)]:
        say = note if partition.levels.ground.species.states_source == CATALOGUE else caution
        say(f"for want of Te these states are left out, and their share of q is not known: {listed(unplaced, 40)}")
    found = limits(partition)
    for limit in (each for each in found if hottest >= each.T):
        caution(str(limit))
    return found


def state_shares(partition: RealSum, T: float) -> Floats:
    """Each state's part of q. For one that is left out it is an estimate, or NaN if it has no Te."""
    shares, ground = partition.shares(T), partition.levels.states[0]
    for k, state in enumerate(partition.levels.states):
        if state.problem is None:
            label = state.label if state.label.term else StateLabel(term=_likely_term(ground))
            constants, mu = replace(state.constants, label=label), partition.levels.ground.mu
            ratio = shares[0] * rough_share(constants, ground.constants, mu, np.array([T]))[0]
            shares[k] = ratio / (1 + ratio)
    return shares


def _likely_term(ground: RealState) -> TermSymbol:
    """For a state with no term: a Π state with the ground state's spin, or a triplet above a singlet, as is usual."""
    multiplicity = (ground.label.term or TermSymbol()).multiplicity
    return TermSymbol(3 if multiplicity == 1 else multiplicity, 1, reflection="")


def doubt_of(state: RealState) -> str:
    """What is estimated in a state, or why it is left out."""
    return (
        f"the state {state.label} {', and '.join(state.doubts)}{', and is left out' if state.problem is None else ''}"
    )
