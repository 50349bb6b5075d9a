"""What a potential is: V(r), with its own parameters. It knows no closed form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Self

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number, exact
from analytic.errors import ModelError, require_finite, require_positive
from analytic.example import Example
from analytic.forms import Form
from analytic.formulas.formula import Formula
from analytic.minimum import Minimum, minimum_of, value_at_infinity


@dataclass(frozen=True)
class Potential:
    """V(r) in eV, with r in Å.

    A new potential is a frozen dataclass whose fields are its parameters. It gives V as the text `formula`, or
    overrides `value`. A field named `mu` receives the molecule's reduced mass.
    """

    #: The name in a sentence.
    title: ClassVar[str] = "user-defined"
    #: V in terms of r and the fields, as `Formula` reads it.
    formula: ClassVar[str] = ""
    #: What it is, and what its parameters mean.
    summary: ClassVar[str] = ""
    #: Parameters at which it binds. Every preset has them.
    example: ClassVar[Example]
    #: Where the definition comes from.
    source: ClassVar[str] = ""
    #: The fields that must be above zero, unless they are None.
    positive: ClassVar[tuple[str, ...]] = ()
    #: The field that a molecule's harmonic wavenumber fixes, if one does. The well stiffens as it grows.
    stiffness_parameter: ClassVar[str | None] = None
    #: The name of the approximation that papers usually apply; by default, the first that applies.
    usual: ClassVar[str | None] = None
    #: What `levels --method` and `thermo --model` take a name to mean for this potential, where that is another.
    aliases: ClassVar[Mapping[str, str]] = {}

    def __post_init__(self) -> None:
        require_positive(**{name: value for name in self.positive if (value := getattr(self, name)) is not None})
        require_finite(**self.parameters)

    @classmethod
    def from_example(cls) -> Self:
        """The potential with the parameters of its `example`."""
        mass = {each.name: cls.example.mass for each in fields(cls) if each.name == "mu"}
        return cls(**cls.example.fields, **mass)

    def value(self, r: Number, ctx: Context) -> Number:
        """V(r), with the functions of `ctx`, such as `ctx.exp`."""
        if ctx is not DOUBLE:
            return self._formula(r, ctx=ctx)
        formula, parameters = self._in_doubles
        return formula(r, *parameters)

    def form(self, ctx: Context) -> Form | None:  # noqa: ARG002
        """V's algebraic shape, if it has one that an approximation may need."""
        return None

    def __call__(self, r: Number, ctx: Context = DOUBLE) -> Number:
        """V(r) in eV: on arrays, or on one number of the mpmath context `ctx`."""
        if ctx is not DOUBLE:
            return self.value(r, ctx)
        with np.errstate(all="ignore"):
            return self.value(np.asarray(r, dtype=np.float64), ctx)

    @property
    def parameters(self) -> dict[str, float]:
        """By name. A field `beta` that holds a tuple gives `beta0`, `beta1` and so on."""
        found: dict[str, float] = {}
        for each in fields(self):
            value = getattr(self, each.name)
            if isinstance(value, tuple):
                found |= {f"{each.name}{k}": term for k, term in enumerate(value) if term}
            elif each.name != "mu" and value is not None:
                found[each.name] = value
        return found

    @cached_property
    def limit(self) -> float:
        """V at r → ∞; infinite where V confines."""
        return value_at_infinity(self)

    @cached_property
    def minimum(self) -> Minimum | None:
        """The r and the energy at the bottom of the well; None where V has no minimum."""
        return minimum_of(self)

    @property
    def depth(self) -> float | None:
        """From the minimum to the limit; None where either is missing."""
        return self.limit - self.minimum.energy if self.minimum and math.isfinite(self.limit) else None

    def numbers(self, ctx: Context) -> Any:
        """The fields in their order, as numbers of `ctx`."""
        return tuple(exact(getattr(self, each.name), ctx) for each in fields(self))

    @cached_property
    def _in_doubles(self) -> tuple[Formula, tuple[float, ...]]:
        """The formula, and what it takes after r. Potentials of one kind share a parsing, if that changes nothing."""
        parameters, mu = self.parameters, getattr(self, "mu", None)
        if self.formula and _can_share(self.formula, tuple(parameters), mu is not None):
            return _shared(self.formula, tuple(parameters), mu), tuple(parameters.values())
        return self._formula, ()

    @cached_property
    def _formula(self) -> Formula:
        if not self.formula:
            raise ModelError(f"{type(self).__name__} has no V(r); give it a `formula`, or a method `value(r, ctx)`")
        return Formula(self.formula, ("r",), self.parameters, getattr(self, "mu", None))


@lru_cache(maxsize=64)
def _shared(text: str, names: tuple[str, ...], mu: float | None) -> Formula:
    """The formula as a function of r and of its parameters."""
    return Formula(text, ("r", *names), None, mu)


@lru_cache(maxsize=64)
def _can_share(text: str, names: tuple[str, ...], has_mass: bool) -> bool:
    """Does the formula give the same bits, whether or not its parameters' values are known when it is read?

    With the values it can refuse a root of a negative number, or rewrite 1 − c·exp(−x) so that nothing cancels for c
    near 1. Values of 1 and −1 bring both out, at radii near 0 and 1.
    """
    r, mu = np.array([1e-9, 0.3, 1 + 1e-9, 2.7]), 1.0 if has_mass else None
    try:
        for value in (1.0, -1.0):
            plain = Formula(text, ("r",), dict.fromkeys(names, value), mu)(r)
            if not np.array_equal(plain, _shared(text, names, mu)(r, *[value] * len(names)), equal_nan=True):
                return False
    except ModelError:
        return False
    return True
