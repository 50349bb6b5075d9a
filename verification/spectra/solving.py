"""The solver's levels of an equation: all ℓ at once, or one ℓ at a time where the potential depends on ℓ."""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

import numerical
from numerical import toolkit
from numerical.constants import EPSILON, KINETIC
from numerical.diagnostics import audience, muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, Ints, RadialFunction, Selection
from verification.errors import InputError
from verification.molecules.problem import Equation
from verification.spectra.lookup import keys
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.types import Progress

#: The most ℓ that are solved one at a time: six times what I2 has, and some seconds of work.
MAX_ROTATIONS = 5000
#: The first levels are looked for up to this ℓ, because a stand-in for 1/r² may itself make the well.
_LEADING = 8
#: A critical tail loses this part of itself beyond this radius, which moves no level by 1e-17 ħ²/2μ per Å².
_WEAKENED, _FAR = 1e-9, 1e4


#: Finds the bound levels of a three-dimensional equation.
Scheme = Callable[[Equation, LevelRequest, Progress | None], "numerical.Levels"]


def numerov(equation: Equation, choice: LevelRequest, _progress: Progress | None) -> "numerical.Levels":
    """Solve the equation by Numerov's method."""
    return numerical.solve(
        equation.potential,
        equation.mu,
        equation.threshold,
        **_selection(choice),
        max_energy=choice.max_energy,
        threads=choice.threads,
        interpolate=choice.interpolate,
        wavefunctions=choice.wavefunctions,
    )


def differences(equation: Equation, choice: LevelRequest, progress: Progress | None) -> "numerical.Levels":
    """Solve the equation by finite differences, which check Numerov's method."""
    return numerical.diagonalize(
        equation.potential,
        equation.mu,
        equation.threshold,
        **_selection(choice),
        max_energy=choice.max_energy,
        progress=progress,
    )


def _selection(choice: LevelRequest) -> dict[str, Any]:
    return {"n": choice.n, "ell": choice.ell, "tolerance_cm1": choice.tolerance_cm1}


def solve(
    equation: Equation, choice: LevelRequest, scheme: Scheme = numerov, progress: Progress | None = None
) -> Spectrum:
    """The chosen levels, in any dimension."""

    def at(ell: int) -> Spectrum:
        effective, chosen, zero = as_three_dimensional(equation, ell, choice)
        found = _solve(effective, chosen, scheme, None)
        return replace(found, energy=found.energy + zero, error=found.error + EPSILON * abs(zero))

    with audience(units=equation.system.units):
        if equation.dimension == 3:
            return _solve(equation, choice, scheme, progress)
        if choice.quasibound:
            raise InputError(
                "quasibound levels are found in three dimensions only", "leave out {dimension} or {states}"
            )
        return solve_each_ell(at, choice.ell)


def solve_quietly(equation: Equation, choice: LevelRequest) -> Spectrum:
    """Solve without accuracy warnings, which would only mislead for an equation that is not the user's own."""
    with muted(AccuracyWarning):
        return solve(equation, choice)


def _solve(equation: Equation, choice: LevelRequest, scheme: Scheme, progress: Progress | None) -> Spectrum:
    bound = scheme(equation, choice, progress)
    found = Spectrum(
        bound.n,
        bound.ell,
        bound.energy,
        bound.error,
        wavefunctions=(bound.wavefunctions,) if choice.wavefunctions and len(bound) else (),
        notes=bound.notes if bound.converged and len(bound) else (),
    )
    return _with_resonances(found, equation, choice) if choice.quasibound else found


def _with_resonances(bound: Spectrum, equation: Equation, choice: LevelRequest) -> Spectrum:
    trapped = numerical.find_resonances(
        equation.potential,
        equation.mu,
        equation.threshold,
        **_selection(choice),
        threads=choice.threads,
        interpolate=choice.interpolate,
    )
    n, ell, energy, error = (
        np.concatenate([getattr(bound, name), getattr(trapped, name)]) for name in ("n", "ell", "energy", "error")
    )
    log10_width = np.concatenate([np.full(len(bound), -np.inf), trapped.log10_width])
    order = np.argsort(keys(n, ell))
    order = order[energy[order] < (np.inf if choice.max_energy is None else choice.max_energy)]
    return Spectrum(n[order], ell[order], energy[order], error[order], log10_width[order], notes=bound.notes)


def solve_each_ell(at: Callable[[int], Spectrum], ell: Selection) -> Spectrum:
    """Join the levels that `at` gives at each chosen ℓ; or at each from 0 until there are no more."""
    chosen = toolkit.selection(ell, "ell")
    rows: list[tuple[Ints, Ints, Floats, Floats]] = []
    wavefunctions: list[Any] = []
    for each in itertools.count() if chosen is None else chosen.tolist():
        if len(rows) > MAX_ROTATIONS:
            raise InputError(f"there are levels beyond ℓ = {MAX_ROTATIONS:,}; check that the centrifugal term repels")
        found = at(each)
        wavefunctions += found.wavefunctions
        rows.append((found.n, np.full(len(found.n), each), found.energy, found.error))
        if chosen is None and not len(found.n) and (each >= _LEADING or any(len(row[0]) for row in rows)):
            break
    n, ells, energy, error = map(np.concatenate, zip(*rows, strict=True))
    return Spectrum(n, ells, energy, error, wavefunctions=tuple(wavefunctions))


def as_three_dimensional(equation: Equation, ell: int, choice: LevelRequest) -> tuple[Equation, LevelRequest, float]:
    """The equation and the choice that give one ℓ's levels, and the energy from which those then count.

    At ℓ = 0 in two dimensions, −ħ²/8μr² is the strongest tail that binds a finite number of levels. Rounding must
    not tip it over that edge, so there energies count from the limit, and the far tail is a little weakened.
    """
    potential, (whole, rest) = equation.potential, split_rotation(ell, equation.dimension)
    choice, rotor, plain = replace(choice, ell=whole), KINETIC / equation.mu * rest, replace(equation, dimension=3)
    if not rest:
        return plain, choice, 0.0
    if rest > 0 or (limit := _settled_value(potential)) is None or equation.threshold not in (None, limit):
        return replace(plain, potential=lambda r: potential(r) + rotor / r**2), choice, 0.0

    def critical(r: Floats) -> Floats:
        return np.asarray(potential(r) - limit + rotor * (r**-2.0 - _WEAKENED / (r**2 + _FAR**2)))

    top = None if choice.max_energy is None else choice.max_energy - limit
    return replace(plain, potential=critical, threshold=0.0), replace(choice, max_energy=top), limit


def _settled_value(potential: RadialFunction) -> float | None:
    """V's limit, if it gets there faster than 1/r²."""
    with np.errstate(all="ignore"):
        near, far = potential(np.array([1e7, 1e30]))
        return float(far) if abs(near - far) < 1e-20 else None


def split_rotation(ell: int, dimension: int) -> tuple[int, float]:
    """The whole ℓ to give the solver, and what is left of the shifted ℓ(ℓ + 1) to add to the potential."""
    shifted = ell + (dimension - 3) / 2
    whole = max(math.floor(shifted), 0)
    return whole, shifted * (shifted + 1) - whole * (whole + 1)
