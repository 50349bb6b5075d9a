"""From the levels to the chosen lines."""

import math
from dataclasses import replace

import numpy as np

import numerical
from analytic import ModelError
from numerical import toolkit
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import spelled
from numerical.types import Bools, Floats
from verification.errors import InputError
from verification.molecules.dipole import Dipole
from verification.molecules.problem import Problem
from verification.spectra.methods import Method, RadialStates, radial
from verification.spectra.pairing import LineChoice, TooManyLines, pair_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.transitions import EINSTEIN, LIGHT, Transitions, with_elements
from verification.thermodynamics.spin_weights import spin_weights
from verification.types import Progress

#: In an endless spectrum, lines go up by this many n unless the choice says otherwise.
_OVERTONES = 10


def levels_of(state: Problem, method: Method, how: LevelRequest, choice: LineChoice) -> tuple[RadialStates, bool]:
    """Every level, and True. Of an endless spectrum, the levels that the chosen lines need, and False."""
    try:
        return radial(state, method, how), True
    except (numerical.SolverError, ModelError):
        n, ell = toolkit.selection(choice.n, "n"), toolkit.selection(choice.ell, "ell")
        if n is None or ell is None:
            raise
    ends, changes = toolkit.selection(choice.n_upper, "n_upper"), toolkit.selection(choice.delta_n, "delta_n")
    highest = max(n[-1], ends[-1]) if ends is not None else n[-1] + (_OVERTONES if changes is None else changes[-1])
    ells = np.unique(np.maximum(ell[:, None] + [-1, 0, 1], 0)).tolist()
    return radial(state, method, replace(how, n=range(highest + 1), ell=ells)), False


def find_lines(
    levels: tuple[RadialStates, RadialStates],
    term: float | None,
    dipole: Dipole | None,
    choice: LineChoice,
    share: Floats,
    T: float,
    cutoff: float | None,
    progress: Progress | None,
) -> Transitions:
    """P and R lines by rising wavenumber. Between two states and without a dipole, the pairs of equal ℓ instead."""
    upper, lower = levels
    factors_only = upper is not lower and dipole is None
    if cutoff is not None and not factors_only and (dipole is None or term is None):
        raise InputError(
            "{cutoff} is an intensity, which needs {text}", "give that too", text=spelled("Te" if dipole else "dipole")
        )
    if cutoff is not None and not factors_only and np.isnan(share).any():
        raise InputError("{cutoff} is an intensity, which needs a partition sum", "give {max_energy}")
    steps, allowed = ((0,) if factors_only else (-1, 1)), _allowed(lower)
    try:
        pairs = pair_levels(upper, lower, term, steps, choice, allowed)
    except TooManyLines:
        if cutoff is None or dipole is None or term is None:
            raise
        allowed &= _most_intensity(upper, lower, term, dipole, share) >= cutoff
        pairs = pair_levels(upper, lower, term, steps, choice, allowed)
    lines = with_elements(Transitions(upper, lower, term, *pairs), dipole, progress)
    if cutoff is not None:
        strength = lines.overlap.value**2 if factors_only and lines.overlap else lines.intensity(T, share)
        lines = lines.take(strength >= cutoff)
    return lines if factors_only or term is None else lines.take(np.argsort(lines.wavenumber, kind="stable"))


def _allowed(levels: RadialStates) -> Bools:
    """The levels that the nuclei do not forbid."""
    return np.asarray(np.array(spin_weights(levels.problem))[levels.ell % 2] > 0)


def _most_intensity(upper: RadialStates, lower: RadialStates, term: float, dipole: Dipole, share: Floats) -> Floats:
    """No line from a lower level is stronger than this, since by closure no M² exceeds its ⟨d²⟩."""
    every = np.arange(len(lower.n))
    square = lower.states.matrix_elements([lambda r: np.square(dipole.function(r))], every, every)
    wavenumber = (term + upper.energy.max() - lower.energy) / EV_PER_CM1
    return np.asarray(share * EINSTEIN * wavenumber * (square.value + square.error)[0] / (8 * math.pi * LIGHT))
