"""Calling a function of r that a user wrote, for arrays or for one number at a time."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import FunctionType
from typing import Any

import numpy as np

from numerical.diagnostics import Quantity
from numerical.errors import SolverError
from numerical.types import Floats, RadialFunction

#: What a function of one number raises when it is given an array, and a table when it is left.
REFUSALS = (TypeError, ValueError, ArithmeticError, LookupError, AttributeError, AssertionError)
#: How the `math` module words a domain error, before and since Python 3.14.
_DOMAIN_ERRORS = ("math domain error", "expected a")


def sample(function: RadialFunction, r: Floats, what: str = "potential") -> Floats:
    """function(r) as a real array of r's shape. A function that cannot take the array gets one r at a time."""
    if isinstance(function, np.vectorize):  # it would cast every value to the type of the first
        return sample_pointwise(function.pyfunc, r, what)
    if r.size == 1:  # NumPy lets `math` functions take an array of one, but warns
        return sample(function, np.repeat(r.ravel(), 2), what)[:1].reshape(r.shape)
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(function(r.copy()))
    except REFUSALS:
        return sample_pointwise(function, r, what)
    if values.shape != r.shape or values.dtype.kind in "iubO":  # whole numbers may have been truncated
        return sample_pointwise(function, r, what, values if values.shape == r.shape else None)
    if values.dtype.kind != "f":
        raise SolverError(f"the {what} returned {values.dtype}; it must return one real number for each r")
    return values.astype(np.float64, copy=False)


def sample_pointwise(
    function: Callable[[Any], Any], r: Floats, what: str = "potential", fallback: Any = None
) -> Floats:
    """function(r), one r at a time. Overflow and the like give NaN, as they would in NumPy.

    `fallback` is the answer if the function takes arrays only.
    """
    try:
        with np.errstate(all="ignore"):
            return np.array([_value_at(function, each, what) for each in r.ravel()]).reshape(r.shape)
    except SolverError:
        if fallback is None or fallback.dtype.kind == "O":
            raise
        return np.asarray(fallback, dtype=np.float64)


def calls_vectorize(function: object, depth: int = 3) -> bool:
    """Is a numpy.vectorize among the things that `function` refers to, or that those do, to this depth?"""
    if isinstance(function, np.vectorize) or not depth:
        return isinstance(function, np.vectorize)
    if isinstance(function, FunctionType):
        names = [function.__globals__.get(name) for name in function.__code__.co_names]
        if "vectorize" in function.__code__.co_names:
            return True
        with suppress(ValueError):  # a variable that is not assigned yet
            names += [cell.cell_contents for cell in function.__closure__ or ()]
        parts = [*names, *(function.__defaults__ or ())]
    elif isinstance(function, partial):
        parts = [function.func, *function.args, *function.keywords.values()]
    else:
        parts = list(getattr(getattr(function, "__self__", function), "__dict__", {}).values())
    return any(calls_vectorize(part, depth - 1) for part in filter(callable, parts) if not isinstance(part, type))


def _value_at(function: Callable[[Any], Any], r: float, what: str) -> float:
    try:
        value = function(r)
    except REFUSALS as error:
        if isinstance(error, ArithmeticError) or str(error).startswith(_DOMAIN_ERRORS):
            return math.nan
        raise SolverError(
            "the {what} failed at r = {r:.6g} ({reason})",
            "define it there",
            *(["give {r_min} and {r_max} if it exists on a range only"] if what == "potential" else []),
            what=what,
            r=Quantity(r, "length"),
            reason=" ".join(str(error).split()) or type(error).__name__,
        ) from error
    if isinstance(value, float):
        return value
    try:
        number = complex(np.asarray(value).item())
    except (TypeError, ValueError):
        raise SolverError(
            "the {what} returned {kind} at r = {r:.6g}",
            "it must return one real number for each r",
            what=what,
            kind=type(value).__name__,
            r=Quantity(r, "length"),
        ) from None
    return number.real if number.imag == 0 else math.nan
