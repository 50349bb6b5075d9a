"""Temperatures in any system of units: in K, or as the energy kT."""

import math
from collections.abc import Iterable

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.types import Floats
from verification.constants import MAX_TEMPERATURES
from verification.errors import InputError
from verification.molecules.problem import Problem
from verification.readers.temperatures import DEFAULT_TEMPERATURES, Temperatures, expand_range, temperatures
from verification.readers.text import plain
from verification.spectra.methods import NUMEROV, find_levels, require_levels
from verification.spectra.spectrum import LevelRequest

#: Far beyond any use, and well within what the cube of 1/kT can be in a double.
_WIDEST = 1e30


def temperatures_for(problem: Problem, given: Temperatures | None) -> Floats:
    """The checked temperatures, or the default ones."""
    if problem.system.molecular:
        return temperatures(DEFAULT_TEMPERATURES if given is None else given)
    return _around_first_step(problem) if given is None else _energies(given)


def _energies(given: Temperatures) -> Floats:
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    parts = [part for item in items for part in (plain(item).split(",") if isinstance(item, str) else [item])]
    advice = Diagnostic(
        "with {units} a temperature is the energy kT, in the unit of energy", "give it as 0.5,2 or start:stop:step"
    )
    if any("k" in str(part).casefold() for part in parts):
        raise InputError(advice)
    listed: list[float] = []
    try:
        for part in parts:
            listed += expand_range(part.strip()) if isinstance(part, str) else [float(part)]
            if len(listed) > MAX_TEMPERATURES:
                break
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{advice}, with at most {MAX_TEMPERATURES:,} rising values") from None
    if not 0 < len(listed) <= MAX_TEMPERATURES:
        raise InputError(f"give 1 to {MAX_TEMPERATURES:,} temperatures")
    if outside := [kT for kT in listed if not 1 / _WIDEST <= kT <= _WIDEST]:
        raise InputError(f"kT = {outside[0]:g} is outside the limits; give {1 / _WIDEST:g} to {_WIDEST:g}")
    return np.array(listed)


def _around_first_step(problem: Problem) -> Floats:
    """Round values of kT from a twentieth of the first vibrational step to twice it, where the sum is built up."""
    low = find_levels(problem, NUMEROV, LevelRequest(n=[0, 1], ell=0))
    require_levels(low, problem)
    step = [*low.energy, problem.top][1] - low.energy[0]
    decade = math.floor(math.log10(step))
    round_ones = np.array([float(f"{digit}e{decade + k}") for k in range(-2, 2) for digit in (1, 2, 5)])
    return np.asarray(round_ones[(round_ones > step / 21) & (round_ones < 2.1 * step)])
