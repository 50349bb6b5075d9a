"""What an approximation is: E(n, ℓ) for a potential and a mass, and which of its levels exist."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from analytic.arithmetic import DOUBLE, MAX_DIGITS, Bools, Context, Floats, Ints, Number, kinetic, precise_context
from analytic.errors import ModelError, require_positive
from analytic.ladder import Ladder, labels
from analytic.potential import Potential


@dataclass(frozen=True)
class StandIns:
    """The equation that a closed form really solves."""

    #: What it has in place of V(r); None where it keeps V.
    potential: Callable[[Floats], Floats] | None
    #: What it has in place of 1/r²; None where it keeps that.
    inverse_square: Callable[[Floats], Floats] | None
    #: What is replaced in V, in a few words, such as "1/r".
    replaced: str = "V"


@dataclass(frozen=True)
class Approximation(ABC):
    """The levels of `potential` for the reduced mass `mu`, in u, by a formula.

    A new approximation defines `level`, and `objection` unless it takes every potential. Where it can, it also
    defines `stand_ins` and `radial_function`.

    Raises:
        ModelError: It does not apply to this potential.
    """

    potential: Potential
    mu: float
    #: The dimension D of space, which puts ℓ + (D − 3)/2 in place of ℓ.
    dimension: int = field(default=3, kw_only=True)
    #: The name in a sentence.
    title: ClassVar[str] = "user-defined"
    #: What it does, in one line.
    summary: ClassVar[str] = ""

    def __post_init__(self) -> None:
        require_positive(mu=self.mu)
        if objection := self.objection(self.potential):
            raise ModelError(
                f"the {self.title} approximation does not apply to the {self.potential.title} potential: "
                f"{objection}; `pekeris potentials` lists those that do"
            )

    @classmethod
    def objection(cls, potential: Potential) -> str | None:  # noqa: ARG003
        """Why it does not apply to this potential; None if it does."""
        return None

    @abstractmethod
    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        """The formula's energy, and whether the level exists: on arrays that broadcast, or on numbers of `ctx`.

        `ell` has the dimension's shift in it. Only doubles are asked whether a level exists.
        """

    def stand_ins(self) -> StandIns | None:
        """The equation that the formula solves exactly; None if there is none, or it is not known."""
        return None

    def radial_function(self, n: int, ell: float, r: Floats) -> Floats:  # noqa: ARG002
        """u(r) of a level that exists. `ell` has the dimension's shift in it."""
        raise ModelError(f"the {self.title} closed form has no wavefunctions; take another, or the solver's")

    def statement(self) -> str:
        """What it does to this potential, in one line."""
        return self.summary

    def error_estimate(self, n: ArrayLike, ell: ArrayLike) -> Floats | None:  # noqa: ARG002
        """Its own estimate of each level's error in eV, made without a solver; None if it has none."""
        return None

    def evaluate(self, n: ArrayLike, ell: ArrayLike) -> tuple[Floats, Bools]:
        """The formula's number for each label, also past the last level, and whether that level exists."""
        ns, ells = np.asarray(n, dtype=np.float64), np.asarray(ell, dtype=np.float64)
        if not all(np.all((each >= 0) & (each == np.floor(each))) for each in (ns, ells)):
            raise ModelError("n and ℓ must be whole numbers from 0")
        with np.errstate(all="ignore"):
            energy, exists, *_ = np.broadcast_arrays(*self.level(ns, self.shifted(ells), DOUBLE), ns, ells)
        return np.array(energy, dtype=np.float64), np.asarray(exists & np.isfinite(energy))

    def shifted(self, ell: Number) -> Number:
        """ℓ + (D − 3)/2."""
        return ell + (self.dimension - 3) / 2

    def exists(self, n: ArrayLike, ell: ArrayLike) -> Bools:
        """Has the closed form this level? It may lie above the dissociation limit."""
        return self.evaluate(n, ell)[1]

    def energy(self, n: ArrayLike, ell: ArrayLike) -> Floats:
        """E(n, ℓ) in eV. `n` and `ell` broadcast.

        Raises:
            ModelError: One of the levels does not exist. The formula would give a number there too.
        """
        energy, exists = self.evaluate(n, ell)
        if not exists.all():
            first = np.argmin(exists)
            ns, ells = np.broadcast_arrays(np.asarray(n), np.asarray(ell))
            raise ModelError(
                f"the closed form has no level n = {ns.flat[first]}, ℓ = {ells.flat[first]}; "
                "take the levels from ladder(), or test them with exists()"
            )
        return energy[()]

    def precise_energy(self, n: int, ell: int, digits: int = 30) -> Decimal:
        """E(n, ℓ) in eV to `digits` significant digits. Constants are read as the decimals they print as."""
        if not 1 <= digits <= MAX_DIGITS:
            raise ModelError(f"{digits} digits is outside the limits; ask for 1 to {MAX_DIGITS}")
        self.energy(n, ell)
        ctx = precise_context(digits)
        energy = self.level(ctx.mpf(int(n)), self.shifted(ctx.mpf(int(ell))), ctx)[0]
        return Decimal(ctx.nstr(energy, digits, strip_zeros=False))

    def ladder(self, max_energy: float | None = None, *, n: Ints | None = None, ell: Ints | None = None) -> Ladder:
        """Every level that exists below `max_energy`, by default the dissociation limit.

        `n` and `ell` are rising arrays that choose some of them.
        """
        top = self.potential.limit if max_energy is None else max_energy
        if math.isnan(top):
            raise ModelError("{max_energy} is not a number", "give an energy")

        def bound(ns: Ints, ells: Ints) -> Bools:
            energy, exists = self.evaluate(ns, ells)
            return exists & (energy < top)

        ns, ells = labels(bound, n, ell)
        return Ladder(ns, ells, self.evaluate(ns, ells)[0])

    def represented(self, r: ArrayLike, ell: int = 0) -> Floats:
        """The potential that the closed form solves, with its centrifugal term."""
        radii, stand_ins, shifted = np.asarray(r, dtype=np.float64), self.stand_ins(), self.shifted(ell)
        if stand_ins is None:
            raise ModelError(f"the {self.title} closed form is not the exact solution of any known potential")
        with np.errstate(all="ignore"):
            values = (stand_ins.potential or self.potential)(radii)
            if rotor := kinetic(self.mu, DOUBLE) * shifted * (shifted + 1):
                values = values + rotor * (stand_ins.inverse_square(radii) if stand_ins.inverse_square else radii**-2.0)
        return np.asarray(values)

    def wavefunction(self, n: int, ell: int, r: ArrayLike) -> Floats:
        """u(r) of the closed form in Å^−½, positive in its innermost lobe, with ∫u² dr = 1."""
        self.energy(n, ell)
        radii = np.asarray(r, dtype=np.float64)
        if not np.isfinite(radii).all():
            raise ModelError("a wavefunction needs finite radii")
        with np.errstate(divide="ignore", under="ignore"):
            return self.radial_function(int(n), self.shifted(int(ell)), radii)
