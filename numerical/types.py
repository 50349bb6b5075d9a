"""The types that the package shares."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]

#: A function of an array of r in Å. As a potential it returns eV.
RadialFunction: TypeAlias = Callable[[Floats], Any]
#: One quantum number, several, or (None) all of them.
Selection: TypeAlias = int | Iterable[int] | None


@dataclass(frozen=True, eq=False)
class Estimate:
    """Values, and an estimate of the absolute error of each."""

    value: Floats
    error: Floats
