"""Temperatures: a list, a range, or both."""

import re
from collections.abc import Iterable

import numpy as np

from analytic.toolkit import rounded
from numerical.types import Floats
from verification.constants import MAX_TEMPERATURE, MAX_TEMPERATURES, MIN_TEMPERATURE
from verification.errors import InputError
from verification.readers.text import number, plain, shown

Temperatures = float | str | Iterable[float | str]

DEFAULT_TEMPERATURES = "20,50,100,200,298.15,300:1000:100,1500:6000:500"


def temperatures(given: Temperatures) -> Floats:
    """Checked temperatures in K, from numbers, from text such as "298.15,500:3000:500", or from several texts."""
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    listed: list[float] = []
    for item in items:
        for part in plain(item).split(",") if isinstance(item, str) else [item]:
            listed += expand_range(part.strip()) if isinstance(part, str) else [part]
            if len(listed) > 10 * MAX_TEMPERATURES:
                raise _bad_count(len(listed))
    try:
        values = np.array(listed, dtype=np.float64).ravel()
    except (TypeError, ValueError, OverflowError):
        raise InputError("temperatures must be numbers, in K") from None
    if not 0 < len(values) <= MAX_TEMPERATURES:
        raise _bad_count(len(values))
    outside = values[~((values >= MIN_TEMPERATURE) & (values <= MAX_TEMPERATURE))]
    if len(outside):
        raise InputError(f"{outside[0]:g} K is outside the limits; give {MIN_TEMPERATURE:g} to {MAX_TEMPERATURE:g} K")
    return values


def _bad_count(count: int) -> InputError:
    return InputError(f"that is {count:,} temperatures; give 1 to {MAX_TEMPERATURES:,}")


def expand_range(part: str) -> list[float]:
    """One number, or those of start:stop:step."""
    fields = [number(re.sub(r"\s*[Kk\u212a]$", "", field.strip())) for field in part.split(":")]
    values = [field for field in fields if field is not None]
    if len(values) != len(fields) or len(values) not in (1, 3):
        raise InputError(f"{shown(part)} is not a temperature; give kelvin as 300,1000 or start:stop:step")
    if len(values) == 1:
        return [rounded(float(values[0]), values[0])]
    start, stop, step = values
    if step <= 0 or stop < start:
        raise InputError(f"the range {shown(part)} is empty; give start:stop:step, rising, with a step above zero")
    count = int((stop - start) / step) + 1
    if count > MAX_TEMPERATURES:
        raise _bad_count(min(count, 10**18))
    return [rounded(float(each), each) for each in (start + i * step for i in range(count))]
