"""What `verification` may use of the closed forms beyond their public names. None of it is promised to users."""

from analytic.approximations.printed import PrintedEnergy
from analytic.arithmetic import (
    DOUBLE,
    Context,
    Number,
    RoundedFloat,
    as_fraction,
    exact,
    kinetic,
    precise_context,
    rounded,
    scaled_mass,
    stated_mass,
)
from analytic.formulas.formula import statements, value_of
from analytic.formulas.implicit import sides_of
from analytic.formulas.program import Program
from analytic.formulas.replacement import INVERSE, INVERSE_SQUARE, with_marked_powers
from analytic.formulas.tokens import canonical, possible_slips
from analytic.formulas.vocabulary import UnknownName
from analytic.ladder import TooManyLevels
from analytic.matching import harmonic_wavenumber, wavenumber_at, with_wavenumber
from analytic.minimum import Minimum, minimum_of
from analytic.potentials.fitted_well import FittedWell, linear_exponent
from analytic.potentials.matched_emo import MatchedMorse, NoSuchWell
from analytic.potentials.typed import TypedPotential

__all__ = [
    "DOUBLE",
    "INVERSE",
    "INVERSE_SQUARE",
    "Context",
    "FittedWell",
    "MatchedMorse",
    "Minimum",
    "NoSuchWell",
    "Number",
    "PrintedEnergy",
    "Program",
    "RoundedFloat",
    "TooManyLevels",
    "TypedPotential",
    "UnknownName",
    "as_fraction",
    "canonical",
    "exact",
    "harmonic_wavenumber",
    "kinetic",
    "linear_exponent",
    "minimum_of",
    "possible_slips",
    "precise_context",
    "rounded",
    "scaled_mass",
    "sides_of",
    "stated_mass",
    "statements",
    "value_of",
    "wavenumber_at",
    "with_marked_powers",
    "with_wavenumber",
]
