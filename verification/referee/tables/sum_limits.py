"""The limit λ up to which a paper has integrated over n, found from its table."""

from collections.abc import Iterator

import numpy as np

from numerical.types import Floats
from verification.readers.function_table import PrintedFunction
from verification.referee.sum_limit import possible_limits
from verification.referee.tables.near_misses import MOST
from verification.referee.tables.sum_models import FunctionConvention, SumModels, SumRecipe

#: One row fixes λ, and this many in all must depend on it and agree.
_FEWEST = 3


def with_fitted_limits(
    printed: PrintedFunction, recipe: SumRecipe, reading: FunctionConvention, models: SumModels
) -> SumRecipe | None:
    """The recipe with a λ for each case of the series, if there is one that gives most of that case's rows."""
    limits = []
    for case, rows in printed.rows_by_case().items():
        chosen = np.zeros(len(printed.value), bool)
        chosen[rows] = True
        limit = next(_limits(printed.only(chosen), recipe, reading, models), None)
        if limit is None:
            return None
        limits.append((case, limit))
    return recipe._replace(limits=tuple(limits))


def _limits(
    printed: PrintedFunction, recipe: SumRecipe, reading: FunctionConvention, models: SumModels
) -> Iterator[float]:

    def miss(limit: float) -> Floats:
        """Model minus printed value with this limit, in units of the last printed digit."""
        found = models.of(printed, recipe._replace(limits=((printed.cases[0], limit),)))
        with np.errstate(all="ignore"):
            return np.asarray((printed.sign * found.seen(reading, printed.kT) - printed.value) / printed.step)

    return (limit for limit in possible_limits(miss, _telling_rows) if (np.abs(miss(limit)) <= 1).mean() >= MOST)


def _telling_rows(below: Floats, above: Floats) -> list[int]:
    """The row that depends most on λ, which fixes it best, and the second in case that one is a misprint."""
    with np.errstate(all="ignore"):
        change = np.nan_to_num(np.abs(above - below))
        crossed = (np.sign(below) == -np.sign(above)) & (change > 2)
    if crossed.sum() < _FEWEST or (crossed | (np.abs(below) <= 1)).mean() <= 0.5:
        return []
    return list(np.argsort(np.where(crossed, -change, 0))[:2])
