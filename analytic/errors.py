"""What the closed forms raise."""

import math
from numbers import Real


class ModelError(ValueError):
    """A constant is impossible, or a level does not exist. The message names the cause and the remedy.

    A lone string is the finished message. Otherwise the cause and each remedy are templates for `str.format`, in which
    a field that is not among `values` is a keyword, so that a caller can spell it as its own users do.
    """

    def __init__(self, cause: str, /, *remedies: str, **values: object) -> None:
        self.cause, self.remedies, self.values = cause, remedies, values
        template = f"{cause}; {', or '.join(remedies)}" if remedies else cause
        super().__init__(template.format_map(_Fields(values)) if remedies or values else cause)


class _Keyword(str):
    """Printed as its name. With a value to give it, `{parameters:x=1}` is printed as "x=1 in parameters"."""

    def __format__(self, value: str) -> str:
        return f"{value} in {self!s}" if value else str(self)


class _Fields(dict[str, object]):
    """A field that has no value is a keyword."""

    def __missing__(self, keyword: str) -> str:
        return _Keyword(keyword)


def require_finite(**values: float) -> None:
    """Refuse anything but finite numbers."""
    for name, value in values.items():
        if not (isinstance(value, Real) and math.isfinite(value)):
            raise ModelError(f"{name} is {value!r}; give a finite number")


def require_positive(**values: float) -> None:
    """Refuse anything but finite, positive numbers."""
    for name, value in values.items():
        if not (isinstance(value, Real) and math.isfinite(value) and value > 0):
            raise ModelError(f"{name} is {value!r}; give a finite number above zero")
