"""Runs of items, laid end to end in one array."""

import numpy as np

from numerical.types import Ints


def runs(sizes: Ints) -> tuple[Ints, Ints]:
    """For runs of these sizes, laid end to end: the run that each item is in, and its place there."""
    run = np.arange(len(sizes)).repeat(sizes)
    place = np.arange(len(run))
    place -= (sizes.cumsum() - sizes).repeat(sizes)
    return run, place
