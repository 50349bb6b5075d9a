"""Arrays of numbers m·exp(k), which do not overflow.

A formula as printed, such as exp(αr)/(exp(αr) − 1)², is ∞/∞ in doubles at large r. Such points are computed again
in these numbers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from analytic.arithmetic import Floats

#: exp(±x) is an ordinary double up to here, with room for a factor.
_TAME = 300.0


class WideFloats:
    """`mantissa` · exp(`exponent`), where the exponent is a whole number."""

    __array_ufunc__ = None  # NumPy's scalars then leave their operators to this class

    def __init__(self, mantissa: Any, exponent: Any = 0.0) -> None:
        size = np.log(np.abs(mantissa))
        moved = np.where(np.isfinite(size) & (np.abs(size) > _TAME / 2), np.round(size), 0.0)
        self.mantissa = mantissa * np.exp(-moved / 2) * np.exp(-moved / 2)
        self.exponent = np.where(self.mantissa == 0, -np.inf, exponent + moved)

    def double(self) -> Floats:
        """The nearest double."""
        half = np.exp(self.exponent / 2)
        return np.asarray(self.mantissa * half * half)

    def __add__(self, other: Any) -> "WideFloats":
        other = _wide(other)
        top = np.nan_to_num(np.maximum(self.exponent, other.exponent), neginf=0.0)
        return WideFloats(
            self.mantissa * np.exp(self.exponent - top) + other.mantissa * np.exp(other.exponent - top), top
        )

    def __mul__(self, other: Any) -> "WideFloats":
        other = _wide(other)
        return WideFloats(self.mantissa * other.mantissa, self.exponent + other.exponent)

    def __truediv__(self, other: Any) -> "WideFloats":
        other = _wide(other)
        return WideFloats(self.mantissa / other.mantissa, self.exponent - other.exponent)

    def __pow__(self, power: Any) -> "WideFloats":
        power = _wide(power).double()
        whole, rest = _exp(power * self.exponent), _exp(power * np.log(np.abs(self.mantissa)))
        plain = self.mantissa**power
        tame = np.abs(rest.exponent) < _TAME
        mantissa = np.where(tame, plain, np.sign(self.mantissa) ** power * rest.mantissa)
        return WideFloats(
            np.where(self.mantissa == 0, plain, mantissa * whole.mantissa), whole.exponent + ~tame * rest.exponent
        )

    def __neg__(self) -> "WideFloats":
        return WideFloats(-self.mantissa, self.exponent)

    def __abs__(self) -> "WideFloats":
        return WideFloats(np.abs(self.mantissa), self.exponent)

    def __sub__(self, other: Any) -> "WideFloats":
        return self + -_wide(other)

    def __rsub__(self, other: Any) -> "WideFloats":
        return -self + _wide(other)

    def __rtruediv__(self, other: Any) -> "WideFloats":
        return _wide(other) / self

    def __rpow__(self, other: Any) -> "WideFloats":
        return _wide(other) ** self

    __radd__, __rmul__ = __add__, __mul__


def _wide(x: Any) -> WideFloats:
    return x if isinstance(x, WideFloats) else WideFloats(np.asarray(x, dtype=np.float64))


def _exp(x: Any) -> WideFloats:
    x = np.clip(x.double() if isinstance(x, WideFloats) else x, -1e300, 1e300)
    return WideFloats(np.exp(x - np.round(x)), np.round(x))


def _by_size(
    small: Callable[[Floats], Any], large: Callable[[WideFloats], WideFloats]
) -> Callable[[WideFloats], WideFloats]:
    def function(x: WideFloats) -> WideFloats:
        near, far, tame = _wide(small(x.double())), large(x), np.abs(x.double()) < _TAME
        return WideFloats(np.where(tame, near.mantissa, far.mantissa), np.where(tame, near.exponent, far.exponent))

    return function


#: Each of the arithmetic's functions, on these numbers.
WIDE_FUNCTIONS: dict[str, Callable[[WideFloats], WideFloats]] = {
    "exp": _exp,
    "expm1": _by_size(np.expm1, lambda x: _exp(x) - 1),
    "sinh": _by_size(np.sinh, lambda x: (_exp(x) - _exp(-x)) / 2),
    "cosh": lambda x: (_exp(x) + _exp(-x)) / 2,
    "log": lambda x: WideFloats(np.log(x.mantissa) + x.exponent),
    "sqrt": lambda x: x**0.5,
    "tanh": lambda x: WideFloats(np.tanh(x.double())),
    "sin": lambda x: WideFloats(np.sin(x.double())),
    "cos": lambda x: WideFloats(np.cos(x.double())),
}
