"""Which pairs of levels make the lines that were asked for."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from numerical import toolkit
from numerical.constants import EV_PER_CM1
from numerical.types import Bools, Ints, Selection
from verification.errors import InputError
from verification.readers.text import number, plain
from verification.spectra.methods import RadialStates

#: A table of this many lines takes about a gigabyte on its way to a file.
MAX_LINES = 1_000_000


class TooManyLines(InputError):
    """The list would be longer than `MAX_LINES`."""


@dataclass(frozen=True)
class LineChoice:
    """Which lines to list. None leaves a choice open. `n` and `ell` are those of the lower level."""

    n: Selection = None
    ell: Selection = None
    n_upper: Selection = None
    #: Values of |n′ − n″|.
    delta_n: Selection = None
    #: The least and the greatest, in cm⁻¹.
    wavenumbers: tuple[float, float] | None = None


def wavenumber_range(given: str | Sequence[float] | None) -> tuple[float, float] | None:
    """Read a range from two numbers, or from text such as "2000:2300", in which either end may be left out."""
    if given is None:
        return None
    parts = re.split(r"[:,]|(?<=[0-9.])\s*-", plain(given)) if isinstance(given, str) else np.ravel(given).tolist()
    ends = [_end(str(part).strip(), open_end) for part, open_end in zip(parts, (0.0, math.inf), strict=False)]
    if len(parts) != 2 or not 0 <= ends[0] < ends[1]:
        raise InputError(f"the wavenumbers are {given!r}; give the least and the greatest in cm⁻¹, such as 2000:2300")
    return ends[0], ends[1]


def _end(text: str, open_end: float) -> float:
    value = number(text)
    return open_end if text in ("", "inf") else math.nan if value is None else float(value)


def pair_levels(
    upper: RadialStates,
    lower: RadialStates,
    term: float | None,
    steps: tuple[int, ...],
    choice: LineChoice,
    starts: Bools,
) -> tuple[Ints, Ints]:
    """The positions of the two levels of each line.

    Args:
        upper: The levels that lines end on.
        lower: The levels that they start from.
        term: What to add to the upper energies, in eV; None if it is not known.
        steps: The values of ℓ′ − ℓ″. Where ℓ changes, the lines are real ones, and have to go up in energy.
        choice: Which of them.
        starts: Which lower levels may have lines at all.
    """
    if choice.wavenumbers is not None and term is None:
        raise InputError("wavenumbers need the upper state's energy", "give {Te}")
    low, high = choice.wavenumbers or (-math.inf, math.inf)
    low = low if steps == (0,) else max(low, math.ulp(0))
    starts = starts & _chosen(lower.n, choice.n, "n") & _chosen(lower.ell, choice.ell, "ell")
    firsts, seconds = np.flatnonzero(_chosen(upper.n, choice.n_upper, "n_upper")), np.flatnonzero(starts)
    wanted_change = _chosen(np.arange(max(upper.n.max(), lower.n.max()) + 1), choice.delta_n, "delta_n")
    first_ells, second_ells = upper.ell[firsts], lower.ell[seconds]
    found, count = [(firsts[:0], seconds[:0])], 0
    for ell in np.unique(second_ells):
        b = seconds[slice(*np.searchsorted(second_ells, [ell, ell + 1]))]
        for step in steps:
            a = firsts[slice(*np.searchsorted(first_ells, [ell + step, ell + step + 1]))]
            keep = wanted_change[np.abs(upper.n[a] - lower.n[b, None])]
            if term is not None:
                wavenumber = (term + upper.energy[a] - lower.energy[b, None]) / EV_PER_CM1
                keep &= (wavenumber >= low) & (wavenumber <= high)
            count += int(np.count_nonzero(keep))
            if count > MAX_LINES:
                raise TooManyLines(
                    "the list has more than {most:,} lines",
                    "shorten it with {delta_n} or {wavenumbers}",
                    "choose levels with {n}, {n_upper} or {ell}",
                    "give {cutoff}",
                    most=MAX_LINES,
                )
            rows, columns = np.nonzero(keep)
            found.append((a[columns], b[rows]))
    return np.concatenate([a for a, _ in found]), np.concatenate([b for _, b in found])


def _chosen(labels: Ints, chosen: Selection, name: str) -> Bools:
    values = toolkit.selection(chosen, name)
    return np.ones(len(labels), bool) if values is None else np.isin(labels, values)
