"""The checks of `verify` for a sweep. They cost far more than a value's errors, and so are made at one value."""

from verification.accuracy.analysis import Settings, with_thermodynamics
from verification.accuracy.sweep.variation import Variation
from verification.errors import REFUSALS
from verification.referee.examination import Examination, examine_levels


def examine_first(variation: Variation, settings: Settings) -> tuple[float, Examination]:
    """The first value at which the potential binds a chosen level, and the verdicts there.

    If there is none, the refusal of the first value is raised.
    """
    refusals = []
    for value in variation.values:
        with variation.trial():
            try:
                return value, with_thermodynamics(examine_levels(variation.at(value), settings))
            except REFUSALS as refusal:
                refusals.append(refusal)
    raise refusals[0]
