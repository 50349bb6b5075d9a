"""The search for the limit λ up to which a paper has integrated over n."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise

import numpy as np

from numerical.types import Floats

#: Where λ is looked for. Each step is a quarter of λ, over which the functions seldom turn.
_LIMITS: list[float] = np.geomspace(0.25, 1000, 38).tolist()


def possible_limits(
    miss: Callable[[float], Floats], telling: Callable[[Floats, Floats], Iterable[int]]
) -> Iterator[float]:
    """Each λ at which one of the printed values is met, from the smallest.

    Args:
        miss: How far each value is missed with a given λ.
        telling: From the misses at both ends of a step, the values whose miss changes sign and is worth solving.
    """
    from scipy.optimize import brentq

    for (low, below), (high, above) in pairwise((each, miss(each)) for each in _LIMITS):
        for row in telling(below, above):
            with suppress(ValueError):  # the sum is not positive all the way
                yield float(brentq(lambda each, k: miss(each)[k], low, high, args=(row,), xtol=1e-11))
