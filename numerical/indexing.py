"""Positions in flat arrays of levels."""

import numpy as np

from numerical.errors import SolverError
from numerical.types import Ints


def runs(sizes: Ints) -> tuple[Ints, Ints]:
    """For runs of these sizes, laid end to end: the run that each item is in, and its place there."""
    run = np.arange(len(sizes)).repeat(sizes)
    place = np.arange(len(run))
    place -= (sizes.cumsum() - sizes).repeat(sizes)
    return run, place


def locate(ns: Ints, ells: Ints, n: int, ell: int) -> int:
    """The position of (n, ℓ) in flat arrays of labels."""
    found = np.flatnonzero((ns == n) & (ells == ell))
    if not len(found):
        raise SolverError(f"there is no level n = {n}, ℓ = {ell} in this result; choose one of its n and ell")
    return int(found[0])
