"""The ways in which papers count n, in their formulas and in their tables."""

from analytic.toolkit import Number

#: What n is for the level with no node. The first is ours.
COUNTINGS = ("0", "1", "ℓ + 1")


def first_n(counting: str, ell: Number) -> Number:
    """That n at each ℓ."""
    return ell + 1 if counting == "ℓ + 1" else int(counting)
