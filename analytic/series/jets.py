"""Taylor arithmetic: a formula that is run on truncated power series gives its own derivatives, exact to rounding.

Each function f follows from the differential equation that it obeys, such as (exp u)′ = u′ exp u, by comparing powers.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from analytic.arithmetic import DOUBLE, FUNCTIONS, Context, Number
from analytic.errors import ModelError


class KinkError(ModelError):
    """The argument of an absolute value changes its sign."""


class Jet:
    """c₀ + c₁x + c₂x² + …, cut off at a fixed power. Its coefficients are numbers of `base`, or arrays of doubles."""

    __array_ufunc__ = None  # NumPy's scalars then leave their operators to this class

    def __init__(self, terms: Sequence[Number], base: Context) -> None:
        self.terms, self.base = list(terms), base

    def _like(self, terms: Sequence[Number]) -> "Jet":
        return Jet(terms, self.base)

    def __add__(self, other: Any) -> "Jet":
        if isinstance(other, Jet):
            return self._like([a + b for a, b in zip(self.terms, other.terms, strict=True)])
        return self._like([self.terms[0] + other, *self.terms[1:]])

    def __mul__(self, other: Any) -> "Jet":
        if isinstance(other, Jet):
            return self._like([_product(self.terms, other.terms, k) for k in range(len(self.terms))])
        return self._like([each * other for each in self.terms])

    def __truediv__(self, other: Any) -> "Jet":
        if not isinstance(other, Jet):
            return self._like([each / other for each in self.terms])
        found: list[Number] = []
        for k, each in enumerate(self.terms):
            found.append((each - _product(other.terms, found, k, first=1)) / other.terms[0])
        return self._like(found)

    def __pow__(self, power: Any) -> "Jet":
        if isinstance(power, Jet):
            return (self.log() * power).exp()
        if power != int(power):
            return self._power(power, self.terms[0] ** power)
        # By products, because the base is often zero: (r − re)² at re.
        if (whole := int(power)) <= 0:
            return 1 / self**-whole if whole else self * 0 + 1
        half = self if whole < 4 else self ** (whole // 2)
        return self if whole == 1 else half * half * self if whole % 2 else half * half

    def __neg__(self) -> "Jet":
        return self * -1

    def __pos__(self) -> "Jet":
        return self

    def __abs__(self) -> "Jet":
        if np.any(self.terms[0] > 0) and np.any(self.terms[0] < 0):
            raise KinkError("V has a kink, which a power series cannot see past; take wkb")
        return self.__mul__(2 * (self.terms[0] >= 0) - 1)

    def __sub__(self, other: Any) -> "Jet":
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> "Jet":
        return (-self).__add__(other)

    def __rtruediv__(self, other: Any) -> "Jet":
        return self._like([other] + [0] * (len(self.terms) - 1)) / self

    def __rpow__(self, other: Any) -> "Jet":
        return self.__mul__(self.base.log(other)).exp()

    __radd__, __rmul__ = __add__, __mul__

    def _slopes(self) -> list[Number]:
        """The coefficients of x·du/dx."""
        return [k * each for k, each in enumerate(self.terms)]

    def _power(self, power: Number, value: Number) -> "Jet":
        found, u = [value], self.terms
        for k in range(1, len(u)):
            found.append(sum((power * j - (k - j)) * u[j] * found[k - j] for j in range(1, k + 1)) / (k * u[0]))
        return self._like(found)

    def _pair(self, odd: Number, even: Number, sign: int) -> tuple["Jet", "Jet"]:
        """s and c with s′ = c u′ and c′ = sign · s u′."""
        s, c, slopes = [odd], [even], self._slopes()
        for k in range(1, len(slopes)):
            s.append(_product(slopes, c, k, first=1) / k)
            c.append(sign * _product(slopes, s, k, first=1) / k)
        return self._like(s), self._like(c)

    def exp(self) -> "Jet":
        found, slopes = [self.base.exp(self.terms[0])], self._slopes()
        for k in range(1, len(slopes)):
            found.append(_product(slopes, found, k, first=1) / k)
        return self._like(found)

    def expm1(self) -> "Jet":
        return self._like([self.base.expm1(self.terms[0]), *self.exp().terms[1:]])

    def log(self) -> "Jet":
        slopes = (self._like(self._slopes()) / self).terms
        return self._like([self.base.log(self.terms[0]), *(slopes[k] / k for k in range(1, len(slopes)))])

    def sqrt(self) -> "Jet":
        return self._power(0.5, self.base.sqrt(self.terms[0]))

    def sinh(self) -> "Jet":
        return self._pair(self.base.sinh(self.terms[0]), self.base.cosh(self.terms[0]), 1)[0]

    def cosh(self) -> "Jet":
        return self._pair(self.base.sinh(self.terms[0]), self.base.cosh(self.terms[0]), 1)[1]

    def sin(self) -> "Jet":
        return self._pair(self.base.sin(self.terms[0]), self.base.cos(self.terms[0]), -1)[0]

    def cos(self) -> "Jet":
        return self._pair(self.base.sin(self.terms[0]), self.base.cos(self.terms[0]), -1)[1]

    def tanh(self) -> "Jet":
        found, slopes = [self.base.tanh(self.terms[0])], self._slopes()
        sech_squared = [self.base.cosh(self.terms[0]) ** -2]  # 1 − tanh² would lose its digits at large u
        for k in range(1, len(slopes)):
            found.append(_product(slopes, sech_squared, k, first=1) / k)
            sech_squared.append(-_product(found, found, k))
        return self._like(found)


def _product(a: Sequence[Number], b: Sequence[Number], k: int, first: int = 0) -> Number:
    """Σ aⱼ bₖ₋ⱼ, over j from `first` to k."""
    return sum(a[j] * b[k - j] for j in range(first, k + 1))


@dataclass(frozen=True)
class JetContext:
    """The arithmetic of `base`, extended to jets."""

    base: Context

    def __getattr__(self, name: str) -> Any:
        plain = getattr(self.base, name)
        return partial(_apply, name, plain) if name in FUNCTIONS else plain


def _apply(name: str, plain: Callable[[Number], Number], x: Number) -> Number:
    return getattr(x, name)() if isinstance(x, Jet) else plain(x)


def taylor(function: Callable[[Number, Context], Number], r: Number, order: int, ctx: Context = DOUBLE) -> list[Number]:
    """f(r), r f′(r), r² f″(r)/2 and so on up to `order`: the coefficients of f(r(1 + x)) in x."""
    with np.errstate(all="ignore"):
        found = function(Jet([r, r, *[0] * (order - 1)], ctx), JetContext(ctx))
    return [each + 0 * r for each in (found.terms if isinstance(found, Jet) else [found, *[0] * order])]
