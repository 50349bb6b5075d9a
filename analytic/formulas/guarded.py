"""mpmath's operations, made to end quickly and to stay real, as doubles do.

mpmath's numbers never overflow, so it would spend all the memory there is on exp(exp(exp(r))).
"""

from collections.abc import Callable
from typing import Any

from analytic.arithmetic import Context, Number

#: Beyond 2 to this power, an exponent counts as infinite. r⁴ is still below it where a potential's limit is sought.
_MAX_BITS = 4096
_EXPONENTIALS = ("exp", "expm1", "sinh", "cosh", "tanh", "sin", "cos")


def guarded(action: str, function: Callable[..., Any], ctx: Context) -> Callable[..., Any]:
    """`function`, with NaN where it has no real value. Numbers that are not mpmath's pass through as they are."""

    def call(*operands: Number) -> Number:
        last = operands[-1]
        if action == "abs" and hasattr(last, "_mpc_"):  # what continues |x| off the real line, away from x = 0
            return last if last.real >= 0 else -last
        if action in (*_EXPONENTIALS, "^") and hasattr(last, "_mpf_") and ctx.mag(last) > _MAX_BITS:
            if action == "^":
                return guarded("exp", ctx.exp, ctx)(last * guarded("log", ctx.log, ctx)(operands[0]))
            operands = (last * ctx.inf,)
        try:
            value = function(*operands)
        except ZeroDivisionError:
            return ctx.nan
        return ctx.nan if hasattr(value, "_mpc_") and not any(hasattr(x, "_mpc_") for x in operands) else value

    return call if action in (*_EXPONENTIALS, "^", "/", "sqrt", "log", "abs") else function
