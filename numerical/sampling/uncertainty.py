"""What is not known of a potential, in a form that the solver can turn into errors and doubts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from numerical.diagnostics import Diagnostic
from numerical.sampling.radii import WALL
from numerical.types import Floats


@dataclass(frozen=True)
class Uncertainty:
    """A change that V could have undergone unseen. The solver makes it, and looks at what happens to the levels."""

    #: Why, and the remedy, as a clause of a note.
    cause: Diagnostic
    #: The change in eV, for an array of r. It is no closure, so that wavefunctions can be pickled.
    change: Callable[[Floats], Floats]
    #: The change is zero outside these radii.
    start: float = 0.0
    end: float = math.inf
    #: The change is tried with each of these signs.
    signs: tuple[int, ...] = (1, -1)
    #: The change at infinite r, which moves the threshold too.
    at_infinity: float = 0.0

    @property
    def shifting_signs(self) -> tuple[int, ...]:
        """The signs to try on the levels. A change of the threshold continues V's own trend, so it has one sign."""
        return (1,) if self.at_infinity else self.signs


def power_law(strength: float, power: int, start: float, end: float, r: Floats) -> Floats:
    """strength/r^power from `start` to `end`, and zero elsewhere."""
    return np.where((start <= r) & (r <= end), strength / r**power, 0.0)


def also(causes: Sequence[Diagnostic]) -> Diagnostic:
    """One or more causes, each with its remedies, as one."""
    first, *others = causes
    return Diagnostic("{first}. Also, {others}", first=first, others=also(others)) if others else first


def movable_wall(radius: float, w: float, inner: bool, cause: Diagnostic) -> Uncertainty:
    """A hard wall that stands in for an unknown V, where r² (V − threshold)/(ħ²/2μ) is `w`.

    Moved half a decay length towards the well, it shifts a level by e − 1 times as much as it did
    by standing there at all.
    """
    factor = math.exp(0.5 / math.sqrt(abs(w) + 0.25))
    start, end = (0.0, radius * factor) if inner else (radius / factor, math.inf)
    return Uncertainty(cause, partial(power_law, WALL, 0, start, end), start, end, (1,))
