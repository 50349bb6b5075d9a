"""The measured constants of an electronic state, and estimates for those that it lacks."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from numerical.constants import EV_PER_CM1, KINETIC
from verification.molecules.term_symbols import StateLabel, TermSymbol

#: Each constant as it is printed, and the power of the reduced mass that it goes with.
SYMBOLS = {"omega": "ωe", "re": "re", "omega_chi": "ωeχe", "alpha_e": "αe"}
MASS_POWERS = {"omega": -0.5, "omega_chi": -1.0, "alpha_e": -1.5}
#: No estimated depth exceeds this many quanta ωe. Ground states have up to about 100, and a tiny ωeχe would
#: otherwise make millions of levels that no temperature reaches.
_DEEPEST = 150


@dataclass(frozen=True)
class ElectronicState:
    """One state of one isotopologue, in cm⁻¹ and Å. None is what is not known."""

    label: StateLabel
    #: From the ground state's minimum to this one's, both without their fine structure.
    Te: float | None = 0.0
    omega: float | None = None
    omega_chi: float | None = None
    re: float | None = None
    alpha_e: float | None = None
    #: The spin-orbit constant A and the spin-spin constant λ.
    A: float | None = None
    spin_spin: float | None = None
    depth: float | None = None
    source: str = ""

    def scaled(self, mass_ratio: float) -> Self:
        """For an isotopologue whose reduced mass is this many times as large. Its potential is the same."""
        known = {key: power for key, power in MASS_POWERS.items() if getattr(self, key) is not None}
        return replace(self, **{key: getattr(self, key) * mass_ratio**power for key, power in known.items()})

    def overlaid(self, given: Mapping[str, Any], term: TermSymbol | None) -> Self:
        """With the user's term and constants, in the units of their keywords, in place of its own."""
        state = replace(self, **{key: given[key] for key in SYMBOLS if key in given})
        own = state.label.term
        if own and term and own.could_be(term):
            state = replace(state, label=replace(state.label, term=term))
        elif own != term:
            state = replace(state, label=StateLabel(state.label.name, term))
        if "De" in given:
            return replace(state, depth=given["De"] / EV_PER_CM1)
        if "D0" in given and state.omega and state.omega_chi:
            return replace(state, depth=given["D0"] / EV_PER_CM1 + zero_point(state.omega, state.omega_chi))
        return replace(state, depth=None) if "D0" in given else state


@dataclass(frozen=True)
class StateConstants:
    """The five constants that fix a state's potential, in cm⁻¹ and Å."""

    depth: float
    re: float
    omega: float
    omega_chi: float
    alpha_e: float


def zero_point(omega: float, omega_chi: float) -> float:
    """The energy of v = 0 above the minimum."""
    return omega / 2 - omega_chi / 4


def rotational_constant(re: float, mu: float) -> float:
    """ħ²/2μr² in cm⁻¹."""
    return KINETIC / (mu * re**2) / EV_PER_CM1


def distance_of(B: float, mu: float) -> float:
    """The inverse of `rotational_constant`."""
    return math.sqrt(rotational_constant(1.0, mu) / B)


def shape_of(state: ElectronicState, mu: float, ground: StateConstants | None = None) -> StateConstants:
    """The state's constants, with a Morse well's for those that it lacks, or else the ground state's.

    The ground state itself must have ωe, re, and a depth or ωeχe.
    """
    omega = state.omega or (ground and ground.omega)
    re = state.re or (ground and ground.re)
    assert omega
    assert re
    if state.depth:
        depth = state.depth
    elif state.omega_chi and state.omega_chi > 0:
        depth = omega * min(omega / (4 * state.omega_chi), _DEEPEST)
    else:
        assert ground
        depth = omega * ground.depth / ground.omega
    B, morse = rotational_constant(re, mu), omega**2 / (4 * depth)
    omega_chi = morse if state.omega_chi is None else state.omega_chi
    pekeris = 6 * (math.sqrt((omega_chi if omega_chi > 0 else morse) * B**3) - B**2) / omega
    return StateConstants(depth, re, omega, omega_chi, pekeris if state.alpha_e is None else state.alpha_e)
