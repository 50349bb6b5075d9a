"""The points of a tabulated potential, and the choices that make a curve of them."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.types import Bools, Floats, Ints

MIN_POINTS = 6
#: The fit's work grows as the cube of the number of points. This many take under a second, and miss no real feature.
MAX_POINTS = 350


@dataclass(frozen=True, eq=False)
class Points:
    """Distances in Å, rising, and energies in eV from the file's zero."""

    r: Floats
    v: Floats
    #: The value of the last printed digit of each.
    r_digit: Floats
    v_digit: Floats
    source: str = "the table"
    #: The file's units of length and energy, in Å and eV.
    length: float = 1.0
    size: float = 1.0

    def __len__(self) -> int:
        return len(self.r)

    def __getitem__(self, chosen: slice | Bools | Ints) -> "Points":
        return replace(
            self, r=self.r[chosen], v=self.v[chosen], r_digit=self.r_digit[chosen], v_digit=self.v_digit[chosen]
        )

    def at(self, index: int) -> str:
        """A point's distance as the file has it."""
        return repr(float(f"{self.r[index] / self.length:.9g}"))

    @property
    def lowest(self) -> int:
        """The index of the well's lowest point; 0 if there is no well."""
        return lowest_of(self.v)

    @property
    def height(self) -> float:
        """How far the points rise beyond the well's lowest, in eV."""
        return float(self.v[self.lowest :].max() - self.v[self.lowest])


@dataclass(frozen=True)
class CurveSettings:
    """What the user says of the curve outside its points, in eV and Å."""

    asymptote: float | None = None
    #: None to continue the wall as the first points run.
    wall_power: float | None = None
    tail_power: float = 6.0
    #: C in V = asymptote − C/r^tail_power; None to fit it.
    tail_coefficient: float | None = None
    #: False where the points failed on their way to the limit, so that no level may rest on a guessed C alone.
    guesses_tail: bool = True

    @property
    def endless(self) -> bool:
        """Does the tail fall so slowly that it holds infinitely many levels?"""
        return self.tail_power <= 2


def lowest_of(v: Floats) -> int:
    """The index of the lowest value that has higher ones on both sides; 0 if there is none."""
    depth = np.minimum(np.maximum.accumulate(v), np.maximum.accumulate(v[::-1])[::-1]) - v
    # A second well counts if it is not a ripple on a curve that falls away.
    return int(np.argmin(np.where(depth >= 0.2 * depth.max(), v, np.inf))) if depth.max() > 0 else 0


def thinned(points: Points) -> Points:
    """At most `MAX_POINTS`, evenly spread along the curve of ±√V against ln r, so that most lie in the well."""
    if len(points) <= MAX_POINTS:
        return points
    low = points.lowest
    rise = np.sqrt(np.clip((points.v - points.v[low]) / points.height, 0, 2))
    path = np.r_[-np.maximum.accumulate(rise[low::-1])[::-1], np.maximum.accumulate(rise[low + 1 :])]
    path += 0.3 * np.log(points.r + points.r[low] / 2)  # which leaves some points for the wall's top and the flat tail
    # Where the path is already crowded, several stops fall on one point. More stops then use up the allowance.
    choices = (
        np.unique(np.searchsorted(path, np.linspace(path[0], path[-1], stops)).clip(max=len(path) - 1))
        for stops in np.geomspace(MAX_POINTS, 20 * MAX_POINTS, 60).astype(int)
    )
    return points[max((each for each in choices if len(each) <= MAX_POINTS), key=len)]
