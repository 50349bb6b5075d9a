"""What a solve cost."""

import time
from dataclasses import dataclass
from typing import Literal, get_args

Phase = Literal[
    "survey", "grids", "potential", "counting", "guesses", "refinement", "extrapolation", "interpolation", "assembly"
]
_PHASES = get_args(Phase)


@dataclass(frozen=True)
class Statistics:
    """The work behind a result."""

    #: Passes of one level over one grid.
    sweeps: int
    #: Numerov steps, over all vector lanes, idle ones included.
    steps: int
    #: The size of each grid on which the potential was sampled.
    grid_points: tuple[int, ...]
    threads: int
    #: Wall time by phase.
    seconds: dict[str, float]
    #: The levels that were solved on grids. The others were interpolated between them.
    solved_directly: int = 0


class CostMeter:
    """Adds up the work of one solve. Every moment is charged to exactly one phase."""

    def __init__(self) -> None:
        self.sweeps = 0
        self.steps = 0
        self.grid_points: list[int] = []
        self._seconds: dict[str, float] = dict.fromkeys(_PHASES, 0.0)
        self._phase: Phase = "survey"
        self._since = time.perf_counter()
        self._divided = 0.0

    def switch(self, phase: Phase) -> Phase:
        """Start charging `phase`. Returns the phase that ends."""
        now, ended = time.perf_counter(), self._phase
        self._seconds[ended] += now - self._since
        self._phase, self._since = phase, now
        return ended

    def move(self, phase: Phase, share: float) -> None:
        """Charge to `phase`, which ran interleaved with the current one, a share of the time not yet divided."""
        self.switch(self._phase)
        part = share * (self._seconds[self._phase] - self._divided)
        self._seconds[self._phase] -= part
        self._seconds[phase] += part
        self._divided = self._seconds[self._phase]

    def read(self, threads: int, solved_directly: int = 0) -> Statistics:
        """The totals so far."""
        self.switch(self._phase)
        return Statistics(
            self.sweeps, self.steps, tuple(self.grid_points), threads, dict(self._seconds), solved_directly
        )
