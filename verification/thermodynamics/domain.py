"""The temperatures at which a model's thermodynamic functions hold."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import MAX_TEMPERATURE
from verification.readers.tolerances import Tolerance
from verification.thermodynamics.functions import QUANTITIES, Thermo, stack

#: The temperatures searched for ranges of validity, in K.
SCAN = np.geomspace(1, MAX_TEMPERATURE, 301)
#: Round temperatures in K, about 5 % apart, among which one is sought for a message.
ROUND_TEMPERATURES = np.unique([float(f"{T:.2g}") for T in np.geomspace(1, MAX_TEMPERATURE, 230)])
#: An error that enters the tolerance with one sign and leaves with the other, within this factor in T, is lucky.
LUCKY = 2.0

Range = tuple[float, float]


@dataclass(frozen=True)
class ThermoDomain:
    """The temperatures at which one quantity is within one tolerance."""

    quantity: str
    tolerance: Tolerance
    ranges: tuple[Range, ...]
    #: Ranges that pass only because the error changes sign in them.
    crossings: tuple[Range, ...]


def percent_errors(model: Thermo, exact: Thermo) -> Floats:
    """The model's errors in percent, a row for each of `QUANTITIES`. H − H(298.15 K) has none at 298.15 K."""
    ours, truth = stack(model), stack(exact)
    return 100 * (ours - truth) / np.where(truth == 0, 1.0, truth)


def thermo_domains(model: Thermo, exact: Thermo, tolerances: Sequence[Tolerance]) -> tuple[ThermoDomain, ...]:
    """Where each quantity is within each tolerance, from functions on `SCAN`. Without a mass S has no entry."""
    errors = percent_errors(model, exact)
    return tuple(
        ThermoDomain(quantity, tolerance, *passing_ranges(exact.T, error, tolerance.value))
        for tolerance in tolerances
        for quantity, error in zip(QUANTITIES, errors, strict=True)
        if not np.isnan(error).any()
    )


def passing_ranges(T: Floats, error: Floats, limit: float) -> tuple[tuple[Range, ...], tuple[Range, ...]]:
    """The ranges in which |error| ≤ limit, rounded inwards to three digits: the sound ones, and the lucky."""

    def edge(outside: int, inside: int, inwards: Callable[[float], int]) -> float:
        if not 0 <= outside < len(T):
            return float(T[inside])
        share = (math.copysign(limit, error[outside]) - error[inside]) / (error[outside] - error[inside])
        value = T[inside] * (T[outside] / T[inside]) ** share
        place = math.floor(math.log10(value)) - 2
        return round(inwards(value / 10.0**place) * 10.0**place, 6)

    steps = np.diff(np.concatenate([[0], np.abs(error) <= limit, [0]]).astype(np.int64))
    sound: list[Range] = []
    lucky: list[Range] = []
    for start, stop in zip(np.flatnonzero(steps > 0).tolist(), np.flatnonzero(steps < 0).tolist(), strict=True):
        low, high = edge(start - 1, start, math.ceil), edge(stop, stop - 1, math.floor)
        crosses = start > 0 and stop < len(T) and error[start - 1] * error[stop] < 0
        if low < high:
            (lucky if crosses and high < LUCKY * low else sound).append((low, high))
    return tuple(sound), tuple(lucky)
