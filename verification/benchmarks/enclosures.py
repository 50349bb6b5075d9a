"""Two decimals between which a level provably lies."""

import decimal
from dataclasses import dataclass
from decimal import Decimal
from importlib.util import find_spec

from numerical import toolkit
from verification.errors import InputError
from verification.types import Progress


@dataclass(frozen=True)
class Enclosure:
    """The two decimals; or where there is no proof, None for both, and the reason."""

    lower: Decimal | None
    upper: Decimal | None
    failure: str = ""


def require_flint() -> None:
    """Refuse a proof at once where python-flint is missing."""
    if find_spec("flint") is None:
        raise InputError(
            "{prove} needs the ball arithmetic of python-flint",
            'install it with pip install python-flint, or as this package\'s extra with pip install ".[proof]"',
        )


def enclose(
    solver: "toolkit.PreciseSolver", n: int, ell: int, level: "toolkit.RefinedLevel", digits: int, progress: Progress
) -> Enclosure:
    """Prove that the level lies between the decimals of so many digits on either side of it."""
    # A level may be such a decimal itself, so they keep a little away from it.
    margin = Decimal(1).scaleb(level.energy.adjusted() - digits - 1 if level.energy else -digits)
    below, above = (decimal.Context(prec=digits, rounding=way) for way in (decimal.ROUND_FLOOR, decimal.ROUND_CEILING))
    lower, upper = below.subtract(level.energy, margin), above.add(level.energy, margin)
    for route in level.routes:
        try:
            toolkit.prove(solver.equation, n, ell, lower, upper, route, progress)
        except toolkit.NotProved as failure:
            reason = str(failure)
        else:
            return Enclosure(lower, upper)
    return Enclosure(None, None, reason)
