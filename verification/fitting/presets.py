"""Each preset that can be a molecule's well, as a family with the true depth and distance among its parameters."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import MISSING, fields
from functools import partial

import numpy as np

from analytic import PRESETS, Potential
from analytic.toolkit import harmonic_wavenumber, wavenumber_at
from numerical.constants import EV_PER_CM1, KINETIC
from verification.errors import InputError
from verification.fitting.constants import WellConstants
from verification.fitting.data import with_well
from verification.fitting.family import Numbers, Parameter, PotentialFamily
from verification.fitting.regression import FAILURES
from verification.molecules.electronic import ElectronicState, shape_of
from verification.molecules.parameters import ANHARMONIC
from verification.molecules.presets import construct, field_of, has_depth_and_distance, is_anharmonic, preset
from verification.molecules.problem import Problem
from verification.molecules.term_symbols import StateLabel

#: The presets that are one function with different parameters.
SAME_FUNCTION = (("deng-fan", "eckart", "manning-rosen", "schioberg"), ("tietz-hua", "improved-tietz"))
#: The values of x·re among which the one that gives ωe is sought. Hellmann's is 70 for I2.
_RANGES = np.geomspace(0.01, 200, 25)


def _eckart(De: float, re: float, x: float, _mu: float) -> Numbers:
    b = math.expm1(x * re)
    return {"A": De * b * (b + 2), "B": De * b * b, "a": 1 / x}


def _manning_rosen(De: float, re: float, x: float, mu: float) -> Numbers:
    b, depth = math.expm1(x * re), De * mu / (KINETIC * x * x)
    return {"A": 2 * depth * b, "alpha": 0.5 + math.sqrt(0.25 + depth * b * b), "b": 1 / x}


def _schioberg(De: float, re: float, x: float, _mu: float) -> Numbers:
    return {"D": De * (math.exp(x * re) + 1) ** 2 / 4, "sigma": math.tanh(x * re / 2), "alpha": x / 2}


def _poschl_teller(De: float, re: float, x: float, _mu: float) -> Numbers:
    return {"V1": De * math.sinh(x * re) ** 4, "V2": De * math.cosh(x * re) ** 4, "alpha": x}


def _screened_kratzer(De: float, re: float, x: float, _mu: float) -> Numbers:
    ratio = (1 + x * re) / (1 + x * re / 2)
    return {"De": De * math.exp(x * re) / (ratio * (2 - ratio)), "re": ratio * re, "alpha": x}


def _hellmann(De: float, re: float, x: float, _mu: float) -> Numbers:
    return {"a": De * (re + 1 / x), "b": De / x * math.exp(x * re), "delta": x}


#: The presets whose parameters are not the depth and the distance. Each entry gives them from those two, from one
#: over a length x that stiffens the well, and from the mass.
RECAST: dict[type[Potential], Callable[[float, float, float, float], Numbers]] = {
    PRESETS["eckart"]: _eckart,
    PRESETS["manning-rosen"]: _manning_rosen,
    PRESETS["schioberg"]: _schioberg,
    PRESETS["poschl-teller"]: _poschl_teller,
    PRESETS["screened-kratzer"]: _screened_kratzer,
    PRESETS["hellmann"]: _hellmann,
}


def follows_from_constants(kind: type[Potential]) -> bool:
    """Can a molecule's De, re and ωe set it?"""
    return kind in RECAST or has_depth_and_distance(kind)


def can_be_a_well(kind: type[Potential]) -> bool:
    """Has it a minimum, for some parameters?"""
    return follows_from_constants(kind) or kind.from_example().minimum is not None


def _well(kind: type[Potential], values: Numbers, mu: float) -> Potential:
    own = RECAST[kind](values["De"], values["re"], values["x"], mu) if kind in RECAST else values
    return construct(kind, own, mu)


def matched_values(kind: type[Potential], constants: WellConstants, given: Numbers, mu: float) -> dict[str, float]:
    """The values of a family's parameters that give it these constants. `given` are parameters that the user set.

    A further parameter of shape is 0, and further spectroscopic constants are those of a Morse well.
    """
    De, re, omega = constants
    if kind in RECAST:
        return {"De": De, "re": re, "x": _matched_range(kind, constants, mu)}
    if not has_depth_and_distance(kind):
        raise InputError("its parameters do not follow from De, re and ωe", "fit it with {potential} and {parameters}")
    required = (each.name for each in fields(kind) if each.default is MISSING and field_of(kind, each.name))
    numbers = {name: 0.0 for name in required if name != kind.stiffness_parameter} | constants._asdict()
    if is_anharmonic(kind):
        morse = shape_of(ElectronicState(StateLabel("X", None), omega=omega, re=re, depth=De / EV_PER_CM1), mu)
        numbers |= {name: getattr(morse, name) for name in ANHARMONIC}
    return preset(kind, numbers | dict(given), None, mu).parameters


def matched_well(kind: type[Potential], constants: WellConstants, given: Numbers, mu: float) -> Potential:
    """The preset that has these constants."""
    return _well(kind, matched_values(kind, constants, given, mu), mu)


def _matched_range(kind: type[Potential], constants: WellConstants, mu: float) -> float:
    """The search goes up from soft wells, because the terms of very stiff ones cancel to noise."""
    from scipy.optimize import brentq

    De, re, omega = constants

    def excess(x: float) -> float:
        return wavenumber_at(_well(kind, {"De": De, "re": re, "x": x}, mu), re, mu) - omega

    with suppress(*FAILURES):
        stiff = next((k for k, each in enumerate(_RANGES) if excess(each / re) > 0), 0)
        if stiff:
            return float(brentq(excess, _RANGES[stiff - 1] / re, _RANGES[stiff] / re, rtol=1e-9))
    raise InputError(f"no {kind.title} well with this depth and distance has this ωe")


def preset_family(kind: type[Potential], problem: Problem, start: Numbers, held: Numbers) -> PotentialFamily:
    """Of the `held` values, it takes those that are among its parameters."""

    def parameter(name: str, value: float) -> Parameter:
        if kind in RECAST or name in kind.positive:
            return Parameter(name, value)
        # A pure number that shapes the well starts from 0, and may go anywhere.
        return Parameter(name, value, abs(value) if name in ANHARMONIC and value else max(abs(value), 1.0), np.inf)

    free = [parameter(name, value) for name, value in start.items() if name not in held]
    own = {name: value for name, value in held.items() if name in start}
    return PotentialFamily(partial(_built, kind, problem), tuple(free), own)


def _built(kind: type[Potential], problem: Problem, values: Numbers) -> Problem:
    return with_well(problem, _well(kind, values, problem.mu))


def starting_values(kind: type[Potential], constants: WellConstants, given: Numbers, mu: float) -> dict[str, float]:
    """As near the constants as the preset comes."""
    try:
        return matched_values(kind, constants, given, mu)
    except FAILURES:
        if given.keys() - ANHARMONIC.keys():
            raise
    # Morse's ωeχe and αe always give a well; and a preset that cannot be so soft for its depth can for a smaller one.
    return matched_values(kind, constants if given else constants._replace(De=constants.De / 4), {}, mu)


def with_wavenumber_first(kind: type[Potential], values: Numbers, omega: float, mu: float) -> dict[str, float]:
    """A preset that has only De and re comes nearer to the levels if it gives up the depth to get ωe right."""
    if len(values) > 2:
        return dict(values)
    return {**values, "De": values["De"] * (omega / harmonic_wavenumber(_well(kind, values, mu), mu)) ** 2}
