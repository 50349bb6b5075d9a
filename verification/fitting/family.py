"""A potential with parameters to adjust."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from verification.molecules.problem import Problem

Numbers = Mapping[str, float]


@dataclass(frozen=True)
class Parameter:
    """One that is fitted. The fit moves a coordinate, which is 0 at `start`."""

    name: str
    start: float
    #: The change that is one unit of the coordinate. None for a positive parameter, whose coordinate is a logarithm.
    size: float | None = None
    #: How far the coordinate may be expected to move. This weak pull keeps a parameter near its start if the data say
    #: nothing of it, and is lost among the misses if they do.
    leeway: float = 1.0

    def coordinate(self, value: float) -> float:
        """Of one of its values."""
        return math.log(value / self.start) if self.size is None else (value - self.start) / self.size

    def value(self, coordinate: float) -> float:
        """The inverse of `coordinate`."""
        return float(self.start * math.exp(coordinate) if self.size is None else self.start + self.size * coordinate)


@dataclass(frozen=True, eq=False)
class PotentialFamily:
    """The problems that some parameters span."""

    #: From the values of all the parameters. It refuses those that give no sound potential.
    build: Callable[[Numbers], Problem]
    free: tuple[Parameter, ...]
    held: Numbers

    @property
    def start(self) -> dict[str, float]:
        """The values to begin with."""
        return {each.name: each.start for each in self.free} | dict(self.held)
