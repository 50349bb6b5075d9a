"""The description of one series that its LaTeX and NumPy exports share."""

from typing import NamedTuple

from analytic.arithmetic import Floats
from analytic.potential import Potential


class SeriesDescription(NamedTuple):
    """The problem, and how many terms are summed."""

    #: The problem in one line. It may hold a user's text.
    heading: str
    #: The names of the units; empty where ħ = 1.
    energy: str
    length: str
    potential: Potential
    #: ħ²/2μ.
    kinetic: float
    #: What the dimension of space adds to ℓ.
    shift: float
    terms: int


class SeriesCoefficients(NamedTuple):
    """E = Σ cₖνᵏ + R (2ν/ν_D − 1)^(N/2 + 1), whose last part counts above ν_D/2. The last axis runs over ℓ."""

    #: The minimum r_ℓ.
    radius: Floats
    #: The cₖ, from k = 0.
    coefficients: Floats
    #: ν_D, which is infinite where the ladder is not pinned to the limit; and R.
    last: Floats
    shortfall: Floats
