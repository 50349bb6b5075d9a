"""The special functions of printed wavefunctions, by SciPy on doubles and by mpmath on its own numbers.

They follow Abramowitz and Stegun, so that L_n^a(0) is the binomial coefficient of n + a and n.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number
from analytic.errors import ModelError

#: A function of the arithmetic, and then of its own arguments.
Function = Callable[..., Number]

#: Each function's number of arguments, and its names in SciPy and in mpmath.
_FUNCTIONS = {
    "Gamma": (1, "gamma", "gamma"),
    "factorial": (1, "factorial", "factorial"),
    "factorial2": (1, "factorial2", "fac2"),
    "binomial": (2, "binom", "binomial"),
    "pochhammer": (2, "poch", "rf"),
    "hermite": (2, "eval_hermite", "hermite"),
    "laguerre": (3, "eval_genlaguerre", "laguerre"),
    "gegenbauer": (3, "eval_gegenbauer", "gegenbauer"),
    "jacobi": (4, "eval_jacobi", "jacobi"),
    "hyp1f1": (3, "hyp1f1", "hyp1f1"),
    "hyp2f1": (4, "hyp2f1", "hyp2f1"),
    "hyp3f2": (6, "", "hyp3f2"),
}
ARGUMENTS = {name: count for name, (count, _, _) in _FUNCTIONS.items()}
#: The other names that papers and programs have for them.
SPELLINGS = {name: name for name in _FUNCTIONS} | {
    "gamma": "Gamma",
    "binom": "binomial",
    "Binomial": "binomial",
    "Pochhammer": "pochhammer",
    "HermiteH": "hermite",
    "LaguerreL": "laguerre",
    "GegenbauerC": "gegenbauer",
    "JacobiP": "jacobi",
    "Hypergeometric1F1": "hyp1f1",
    "Hypergeometric2F1": "hyp2f1",
}
#: The letter of each polynomial, as in L_n^a(x).
POLYNOMIALS = {"L": "laguerre", "P": "jacobi", "H": "hermite", "C": "gegenbauer"}
#: No wavefunction has a larger argument where it lives, and mpmath may take minutes over one.
_LARGEST = 1e7


def _value(name: str, ctx: Context, *arguments: Number) -> Number:
    """NaN where the function has no value."""
    _, in_scipy, in_mpmath = _FUNCTIONS[name]
    if ctx is DOUBLE and in_scipy:
        from scipy import special

        if name == "factorial":  # SciPy's is zero below zero
            return special.gamma(arguments[0] + 1)
        return getattr(special, in_scipy)(*_with_whole_degree(name, arguments))
    if ctx is DOUBLE or not hasattr(ctx, in_mpmath):
        raise ModelError(f"{name} can stand in a wavefunction or a sum, but not here; write it out")
    if not all(abs(each) < _LARGEST for each in arguments):
        return ctx.nan
    # A polynomial may be zero exactly, which mpmath would seek to ever more digits.
    options = {"zeroprec": 4 * ctx.prec} if name.startswith("hyp") or name in POLYNOMIALS.values() else {}
    try:
        return getattr(ctx, in_mpmath)(*arguments, **options)
    except (ValueError, ZeroDivisionError, ctx.NoConvergence):
        return ctx.nan


def _with_whole_degree(name: str, arguments: tuple[Number, ...]) -> tuple[Any, ...]:
    """SciPy has these two for integers only."""
    if name not in ("hermite", "factorial2"):
        return arguments
    return (np.rint(arguments[0]).astype(np.int64), *arguments[1:])


SPECIAL: dict[str, Function] = {name: partial(_value, name) for name in _FUNCTIONS}
