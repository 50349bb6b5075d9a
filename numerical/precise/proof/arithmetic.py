"""The context in which a potential is evaluated for a proof, and what its kinds of number have in common."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import partial
from typing import Any, Self

import flint
from flint import arb

from numerical.errors import SolverError

FUNCTIONS = ("exp", "expm1", "log", "sqrt", "sinh", "cosh", "tanh", "sin", "cos", "erf", "erfc", "erfi")
#: python-flint's precision and its length of series belong to the whole process.
_LOCK = threading.RLock()


class NotProved(SolverError):
    """A step of the proof could not be made. That says nothing of whether the claim is true."""


class Balls:
    """A context like mpmath's, whose constants are balls that hold the exact decimals."""

    #: Tells a formula that nothing may be cut off.
    proves = True

    def __init__(self) -> None:
        self.prec, self.pi = flint.ctx.prec, arb.pi()
        vars(self).update({name: partial(_apply, name) for name in (*FUNCTIONS, "gamma")})  # Γ of constants only

    @staticmethod
    def mpf(number: str | int | float | Decimal) -> Any:
        """A ball about the number."""
        return arb(f"{Decimal(number):e}")


def _apply(name: str, x: Any) -> Any:
    return getattr(arb(x) if isinstance(x, int | float) else x, name)()


@contextmanager
def ball_context(bits: int, terms: int) -> Iterator[Balls]:
    """Within this block balls have `bits`, and series may have `terms`. The caller's settings come back after it."""
    with _LOCK:
        before = flint.ctx.prec, flint.ctx.cap
        flint.ctx.prec, flint.ctx.cap = bits, terms
        try:
            yield Balls()
        finally:
            flint.ctx.prec, flint.ctx.cap = before


def finite_ball(number: Any) -> Any:
    """A constant as a ball."""
    if not (ball := arb(number)).is_finite():
        raise NotProved("a constant in V is not known to be a finite real number")
    return ball


class Enclosure(ABC):
    """Bounds on a real function of r, which hold at every r of some range. Arithmetic on them gives further bounds."""

    @abstractmethod
    def constant(self, ball: Any) -> Self:
        """A constant function, on the same range."""

    @abstractmethod
    def plus(self, other: Self) -> Self:
        """The sum."""

    @abstractmethod
    def times(self, other: Self) -> Self:
        """The product."""

    @abstractmethod
    def whole_power(self, power: int) -> Self:
        """A power of either sign, but not 0."""

    @abstractmethod
    def apply(self, name: str) -> Self:
        """One of `FUNCTIONS` other than the root, or "abs"."""

    def real_power(self, power: Any) -> Self:
        """A power of a positive function."""
        return self.apply("log").times(self._like(power)).apply("exp")

    def sqrt(self) -> Self:
        """The root of a positive function."""
        return self.real_power(arb(0.5))

    def __getattr__(self, name: str) -> Any:
        if name not in FUNCTIONS:
            raise AttributeError(name)
        return partial(self.apply, name)

    def _like(self, other: Any) -> Self:
        return other if isinstance(other, type(self)) else self.constant(finite_ball(other))

    def __add__(self, other: Any) -> Self:
        return self.plus(self._like(other))

    def __mul__(self, other: Any) -> Self:
        return self.times(self._like(other))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Self:
        return self * -1

    def __abs__(self) -> Self:
        return self.apply("abs")

    def __sub__(self, other: Any) -> Self:
        return self + -self._like(other)

    def __rsub__(self, other: Any) -> Self:
        return (-self).plus(self._like(other))

    def __truediv__(self, other: Any) -> Self:
        return self.times(self._like(other.whole_power(-1) if isinstance(other, Enclosure) else 1 / finite_ball(other)))

    def __rtruediv__(self, other: Any) -> Self:
        return self.whole_power(-1).times(self._like(other))

    def __pow__(self, power: Any) -> Self:
        if isinstance(power, Enclosure):
            return (self.apply("log") * power).apply("exp")
        if not (ball := finite_ball(power)).is_integer():
            return self.real_power(ball)
        return self.constant(arb(1)) if ball.is_zero() else self.whole_power(int(ball.unique_fmpz()))

    def __rpow__(self, base: Any) -> Self:
        return self.times(self._like(finite_ball(base).log())).apply("exp")
