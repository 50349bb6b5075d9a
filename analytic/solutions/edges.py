"""Two borderline cases: a level exactly at the threshold, and the strongest 1/r² core that has a ground state.

Papers' round parameters often land exactly on one, and then rounding must not decide whether a level exists.
"""

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number

#: A wavefunction that falls as exp(−sαr) with a smaller s than this is the threshold's own, at which s is zero.
LEAST_DECAY = 1e-10
#: The units in the last place that a coefficient may have gathered.
_ROUNDINGS = 32


def core_root(quarter: Number, strength: Number, ctx: Context) -> Number:
    """√(quarter + strength). That is zero for the strongest attraction in 1/r² that has a ground state."""
    total = quarter + strength
    eps = np.finfo(np.float64).eps if ctx is DOUBLE else ctx.eps
    return ctx.sqrt(total * (abs(total) > _ROUNDINGS * eps * quarter))
