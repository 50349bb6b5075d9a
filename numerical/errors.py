"""What the solver raises and warns."""

from numerical.diagnostics import Diagnosed


class SolverError(Diagnosed, ValueError):
    """The problem cannot be solved as posed. The message names the cause and the remedy."""


class AccuracyWarning(Diagnosed, UserWarning):
    """A result is less certain than was asked for. Its error estimate says by how much."""
