"""Matrix elements between a molecule's levels, with what a tabulated curve adds to their errors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import numerical
from numerical.constants import KINETIC
from numerical.types import Floats, Ints, RadialFunction
from verification.molecules.curves.curve import PerturbedCurve
from verification.spectra.curve_errors import ROUGH
from verification.spectra.lookup import keys, pick
from verification.spectra.methods import RadialStates
from verification.spectra.solving import solve_quietly
from verification.spectra.spectrum import LevelRequest
from verification.types import Progress

#: With this factor, the stated errors cover 98 % or more of the true ones for curves that are rounded or scattered.
_RIPPLE = 4


def matrix_elements(
    levels: tuple[RadialStates, RadialStates],
    pairs: tuple[Ints, Ints],
    functions: Sequence[RadialFunction],
    doubts: Sequence[RadialFunction | None],
    progress: Progress | None = None,
) -> "numerical.Estimate":
    """⟨upper|f|lower⟩, with a row for each f. A curve adds to the error what others through its points change."""
    upper, lower = levels
    if upper is lower:
        others = [(each, each) for each in _within_errors(lower)]
    else:
        others = [(each, lower) for each in _within_errors(upper)] + [(upper, each) for each in _within_errors(lower)]

    def compute(both: tuple[RadialStates, RadialStates], first: Ints, second: Ints, turn: int) -> "numerical.Estimate":
        found: numerical.Estimate = both[0].states.matrix_elements(
            functions,
            first,
            second,
            other=None if both[0] is both[1] else both[1].states,
            doubts=doubts,
            progress=progress and (lambda done: progress((turn + done) / (1 + len(others)))),
        )
        return found

    best = compute(levels, *pairs, 0)
    error = best.error.copy()
    for turn, both in enumerate(others, 1):
        first, second = (_positions(*each) for each in zip(both, levels, pairs, strict=True))
        there = (first >= 0) & (second >= 0)
        changed = np.zeros_like(error)  # a line that the other curve lacks is uncertain by all of itself
        changed[:, there] = compute(both, first[there], second[there], turn).value
        error += np.abs(changed - best.value)
    for side in (0,) if upper is lower else (0, 1):
        if (uncertainty := levels[side].problem.potential.uncertainty) is not None and len(pairs[0]):
            error += _ripples(levels, side, uncertainty.between, pairs, functions)
    return numerical.Estimate(best.value, error)


def _ripples(
    levels: tuple[RadialStates, RadialStates],
    side: int,
    lowered: PerturbedCurve,
    pairs: tuple[Ints, Ints],
    functions: Sequence[RadialFunction],
) -> Floats:
    """What an error σ(r) of a curve does if it changes sign from point to point. That spoils the weak lines most.

    To first order it changes ⟨a|f|b⟩ by about ∫|u_a σ f u_b| dr / ħω, where ħω is the spacing of the curve's levels.
    Within one state both levels change, and f cancels to w f′/(1 + Δn)², where w is their width in a harmonic well.
    """
    upper, lower = levels
    own, curve = levels[side], lowered.curve

    def weighted(f: RadialFunction) -> RadialFunction:
        part = (lambda r: (f(1.001 * r) - f(r)) / (0.001 * r)) if upper is lower else f
        return lambda r: (curve(r) - lowered(r)) * np.nan_to_num(part(r), posinf=0, neginf=0)

    zeros, other = [np.zeros_like] * len(functions), None if upper is lower else lower.states
    envelope = upper.states.matrix_elements(zeros, *pairs, other=other, doubts=[*map(weighted, functions)]).error
    have = keys(own.n, own.ell)
    spacing = np.fmax(*(np.abs(pick(own.energy, have, have + step) - own.energy) for step in (-1, 1)))
    spacing = np.where(spacing > 0, spacing, np.abs(own.energy))  # the only level of its ℓ
    if upper is not lower:
        return np.asarray(envelope / spacing[pairs[side]])
    softness = np.sqrt((2 * own.n + 1) * KINETIC / own.problem.mu / spacing) / spacing
    change = np.abs(own.n[pairs[0]] - own.n[pairs[1]])
    return np.asarray(_RIPPLE * np.minimum(softness[pairs[0]], softness[pairs[1]]) * envelope / (1 + change) ** 2)


def _within_errors(levels: RadialStates) -> list[RadialStates]:
    """The levels of other curves through the same points."""
    uncertainty, others = levels.problem.potential.uncertainty, []
    for other in () if uncertainty is None else uncertainty.sides:
        top = max(other.ceiling, min(levels.energy.max() + 1e-6, other.limit - 1e-6))  # a top energy may go higher
        found = solve_quietly(
            levels.problem.equation_with(other, top), LevelRequest(tolerance_cm1=ROUGH, wavefunctions=True)
        )
        if len(found):
            others.append(replace(levels, n=found.n, ell=found.ell, states=found.wavefunctions[0]))
    return others


def _positions(other: RadialStates, levels: RadialStates, chosen: Ints) -> Ints:
    """Where the `chosen` of `levels` are in `other`; −1 where it lacks one."""
    found = pick(
        np.arange(len(other.n), dtype=np.float64), keys(other.n, other.ell), keys(levels.n, levels.ell)[chosen]
    )
    return np.where(np.isnan(found), -1, found).astype(np.int64)
