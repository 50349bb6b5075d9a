"""The numbers that a formula computes with: NumPy's doubles, or mpmath's at any precision.

Each formula is written once, against a context `ctx` that has `pi`, the `FUNCTIONS`, and `mpf`, which makes a
number from a decimal. The constants are CODATA 2022. The solver keeps its own copy, so that the two share nothing.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
#: A double, an array of them, or an mpmath number.
Number: TypeAlias = Any
Context: TypeAlias = Any

FUNCTIONS = ("exp", "expm1", "log", "sqrt", "sinh", "cosh", "tanh", "sin", "cos")


class _Doubles:
    """The context of NumPy's arrays."""

    pi = np.pi
    mpf = np.float64

    def __init__(self) -> None:
        vars(self).update({name: getattr(np, name) for name in FUNCTIONS})


DOUBLE: Context = _Doubles()

#: ħ²/(2u) in eV Å².
KINETIC = 2.0900796398894985e-3
EV_PER_CM1 = 1.2398419843320026e-4
MAX_DIGITS = 200
#: An eV Å² in MeV fm².
_NUCLEAR = 10**4


class RoundedFloat(float):
    """A double that remembers the number that it was rounded from, such as 1/3 or a decimal of 20 digits."""

    #: That number, or a function that gives it in the arithmetic `ctx`.
    source: Decimal | Fraction | Callable[..., Number]


def rounded(value: float, source: Decimal | Fraction | Callable[..., Number]) -> float:
    """`value`, the double for `source`. It stays a plain one if it prints as just that number."""
    if not callable(source) and (not value or not np.isfinite(value) or Decimal(repr(float(value))) == source):
        return float(value)
    number = RoundedFloat(value)
    number.source = source
    return number


def as_fraction(value: float) -> Fraction | None:
    """The number that `exact` takes a double for; None if that is not known to be a fraction."""
    source = value.source if isinstance(value, RoundedFloat) else repr(float(value))
    return None if callable(source) else Fraction(source)


class ScaledMass(float):
    """A reduced mass in another system of units, whose energies and lengths pass for eV and Å.

    As a float it is the mass in u that gives ħ²/2μ the value it has in that system.
    """

    #: The mass in the system's own unit.
    stated: float
    #: True where ħ = 1. Otherwise the units are MeV, fm and u.
    reduced: bool


def scaled_mass(stated: float, reduced: bool) -> ScaledMass:
    """The mass `stated` of a system with ħ = 1 if `reduced`, and else of MeV, fm and u."""
    mass = ScaledMass(2 * KINETIC * stated if reduced else stated / _NUCLEAR)
    mass.stated, mass.reduced = stated, reduced
    return mass


def stated_mass(mu: float) -> float:
    """The number that the user gave for μ."""
    return mu.stated if isinstance(mu, ScaledMass) else mu


def precise_context(digits: int) -> Context:
    """A private mpmath context with guard digits. The caller's `mp.dps` is never touched."""
    import mpmath

    ctx = mpmath.MPContext()
    ctx.dps = digits + 20
    return ctx


def exact(value: float, ctx: Context) -> Number:
    """`value` as the number that it was rounded from, or else as the decimal that it prints as.

    So 0.7416 is 0.7416 to every digit. Only a context that has a precision, `prec`, can hold more than the double.
    """
    if not (isinstance(value, RoundedFloat) and hasattr(ctx, "prec")):
        return value if ctx is DOUBLE else ctx.mpf(repr(float(value)))
    if callable(value.source):
        return value.source(ctx=ctx)
    numerator, denominator = value.source.as_integer_ratio()
    return ctx.mpf(numerator) / denominator


def wavenumber_unit(ctx: Context) -> Number:
    """1 cm⁻¹ in eV."""
    return EV_PER_CM1 if ctx is DOUBLE else ctx.mpf("6.62607015e-34") * 29979245800 / ctx.mpf("1.602176634e-19")


def kinetic(mu: float, ctx: Context) -> Number:
    """ħ²/2μ in eV Å²."""
    if isinstance(mu, ScaledMass):
        return 1 / (2 * exact(mu.stated, ctx)) if mu.reduced else _NUCLEAR * kinetic(mu.stated, ctx)
    if ctx is DOUBLE:
        return KINETIC / mu
    hbar = ctx.mpf("6.62607015e-34") / (2 * ctx.pi)
    return hbar**2 * 10**20 / (2 * ctx.mpf("1.66053906892e-27") * ctx.mpf("1.602176634e-19") * exact(mu, ctx))
