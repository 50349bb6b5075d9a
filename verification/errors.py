"""What the package raises, warns and notes. `numerical.diagnostics` says how a message is made and worded."""

import logging
import math
from collections.abc import Iterable, Sequence
from numbers import Real

from analytic import ModelError
from analytic.toolkit import RoundedFloat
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
    if current_audience().held is not None:
        return
    LOGGER.info("%s", message, extra={"label": label})
    if (transcript := current_audience().transcript) is not None:
        transcript.append(str(message))


def positive(value: float, name: str) -> float:
    """`value`, if it is a finite number above zero."""
    if isinstance(value, bool) or not (isinstance(value, Real) and math.isfinite(value) and value > 0):
        raise InputError(f"{name} is {value!r}; give a finite number above zero")
    return value if isinstance(value, RoundedFloat) else float(value)


def listed(items: Sequence[str], most: int = 6) -> str:
    """Some names for a message, and the number of the rest."""
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def lines_named(lines: Iterable[int]) -> str:
    """Line numbers as "line 3" or "lines 1–4, 9"."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    names = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    return f"line {names[0]}" if len(runs) == 1 and runs[0][0] == runs[0][1] else f"lines {listed(names)}"
