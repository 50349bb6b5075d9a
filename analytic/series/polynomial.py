"""Polynomials in a few variables, with coefficients of any kind: doubles, arrays, mpmath's numbers or fractions."""

from collections.abc import Iterator
from typing import Any

from analytic.arithmetic import Number

#: A monomial is one integer, with the power of each variable as a digit in this base. A product then adds them.
_BASE = 64


class Polynomial:
    """A sum of monomials. It adds, multiplies, and divides by numbers."""

    __array_ufunc__ = None  # arrays then leave their operators to this class

    def __init__(self, monomials: dict[int, Number]) -> None:
        self._monomials = monomials

    @classmethod
    def variable(cls, index: int, factor: Number = 1) -> "Polynomial":
        """`factor` times the variable with this number, counted from 0."""
        return cls({_BASE**index: factor})

    def monomials(self, variables: int) -> Iterator[tuple[tuple[int, ...], Number]]:
        """The powers of the first `variables` in each monomial, and its coefficient."""
        for key, coefficient in sorted(self._monomials.items()):
            yield tuple(key // _BASE**k % _BASE for k in range(variables)), coefficient

    def __add__(self, other: Any) -> "Polynomial":
        if isinstance(other, int) and other == 0:
            return self
        found = dict(self._monomials)
        for key, each in other._monomials.items() if isinstance(other, Polynomial) else [(0, other)]:
            found[key] = found[key] + each if key in found else each
        return Polynomial(found)

    def __mul__(self, other: Any) -> "Polynomial":
        if not isinstance(other, Polynomial):
            return Polynomial({key: each * other for key, each in self._monomials.items()})
        found: dict[int, Number] = {}
        for left, a in self._monomials.items():
            for right, b in other._monomials.items():
                key = left + right
                found[key] = found[key] + a * b if key in found else a * b
        return Polynomial(found)

    def __pow__(self, power: int) -> "Polynomial":
        return self * self ** (power - 1) if power else Polynomial({0: next(iter(self._monomials.values())) ** 0})

    def __truediv__(self, divisor: Number) -> "Polynomial":
        return Polynomial({key: each / divisor for key, each in self._monomials.items()})

    __radd__, __rmul__ = __add__, __mul__
