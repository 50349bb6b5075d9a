"""What the package raises, warns and notes. `numerical.diagnostics` says how a message is made and worded."""

import logging
import math
from numbers import Real

from analytic import ModelError
from numerical.diagnostics import Diagnosed, Diagnostic, current_audience, diagnostic, issue
from numerical.errors import SolverError

#: The command line prints each of its records as a line, under the record's `label`.
LOGGER = logging.getLogger("verification")


class InputError(Diagnosed, ValueError):
    """The input cannot be used. The message names the cause and the remedy."""


class InputWarning(Diagnosed, UserWarning):
    """The input is usable but unlikely, or the result leaves something out."""


#: The errors by which the three packages refuse their input.
REFUSALS = (InputError, ModelError, SolverError)


def diagnostic_of(refusal: Diagnosed | ModelError) -> Diagnostic:
    """`analytic` cannot import the solver's `Diagnostic`, so its errors carry the arguments of one."""
    if isinstance(refusal, ModelError):
        return diagnostic(refusal.cause, *refusal.remedies, **refusal.values)
    return refusal.diagnostic


def caution(message: str | Diagnostic, /, *remedies: str, **values: object) -> str:
    """Issue an `InputWarning`, and return its text for the result's notes."""
    return issue(InputWarning(message, *remedies, **values), stacklevel=3)


def note(message: str | Diagnostic, label: str = "note") -> None:
    """Say how the input was taken, where that is worth a line but is no warning."""
    LOGGER.info("%s", message, extra={"label": label})
    if (transcript := current_audience().transcript) is not None:
        transcript.append(str(message))


def positive(value: float, name: str) -> float:
    """`value`, if it is a finite number above zero."""
    if isinstance(value, bool) or not (isinstance(value, Real) and math.isfinite(value) and value > 0):
        raise InputError(f"{name} is {value!r}; give a finite number above zero")
    return float(value)
