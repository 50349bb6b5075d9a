"""Type aliases shared by the package."""

import os
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeAlias

import numpy as np

#: An array in which a missing value is masked.
Masked: TypeAlias = np.ma.MaskedArray[Any, np.dtype[np.float64]]
FilePath: TypeAlias = str | os.PathLike[str]
#: A file, or in its place a tuple of columns, an array of rows, a dict of columns or a DataFrame.
TableSource: TypeAlias = FilePath | Collection[Any]
#: Called with the fraction done.
Progress: TypeAlias = Callable[[float], None]
#: E(n, ℓ) in eV on arrays, from the same zero as the potential.
EnergyFormula: TypeAlias = Callable[[Any, Any], Any]


def as_paths(given: FilePath | Iterable[FilePath]) -> tuple[FilePath, ...]:
    """One file, or several."""
    return (given,) if isinstance(given, str | os.PathLike) else tuple(given)
