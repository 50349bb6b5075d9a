"""The unit, the zero of energy and the way of counting n that a table uses, which papers seldom all state."""

from dataclasses import dataclass

import numpy as np

from numerical.diagnostics import Diagnostic
from verification.errors import InputError
from verification.molecules.problem import COUNTINGS, first_n
from verification.molecules.systems import UnitSystem
from verification.readers.level_table import PrintedLevels
from verification.readers.units import ENERGY
from verification.referee.tables.level_models import LevelModels, ModelLevels
from verification.referee.tables.matching import EXACT, ZEROS

#: The zeros to try. Where two are the same energy, the first is the one reported.
_ZEROS = ("minimum", "ground", "dissociation", "binding", "potential", "negated")
GUESSED_UNITS = ("eV", "cm-1", "hartree")
#: The rows that decide. Approximations and papers are at their best for the lowest levels.
_LOWEST = 5
#: A column is not the molecule's energies if it is further from them than this fraction of their size.
_FAR = 0.25
#: A reading must come this many times nearer than the next; and than n from 0, to count n in another way.
_CLEARLY, _BEYOND_DOUBT = 3, 10


@dataclass(frozen=True)
class TableConvention:
    """How a table prints energies."""

    unit: str
    #: Of the unit, in the potential's unit of energy.
    size: float
    zero: str
    #: What the table's n is for a level with no node: one of `COUNTINGS`.
    first_n: str = "0"

    def relabelled(self, printed: PrintedLevels) -> PrintedLevels:
        """The levels, with n as the number of nodes."""
        return printed.counted_from(first_n(self.first_n, printed.ell))


class UnclearColumn(InputError):
    """The error raised when no single unit and zero make a column the molecule's levels."""

    #: Where every reading is far off: the plainest of the nearest, under which the column can still be judged.
    nearest: TableConvention | None = None


def _far_off(cause: str, nearest: TableConvention) -> UnclearColumn:
    doubt = UnclearColumn(cause)
    doubt.nearest = nearest
    return doubt


def units_for(printed: PrintedLevels, system: UnitSystem, unit: str | None) -> dict[str, float]:
    """The units that a series may be in, and their sizes."""
    if system.mu is not None:  # papers head these with any unit, so the heading's is only one more to try
        own = ENERGY.sizes["hartree" if system.name == "atomic" else "rydberg"]
        other = ENERGY.name(unit) if unit else ENERGY.in_heading(printed.quantity, strict=False)
        others = {other: ENERGY.sizes[other] / own} if other and ENERGY.sizes[other] != own else {}
        return others if unit and others else {"": 1.0} | others
    if not system.molecular:
        if unit is not None:
            raise InputError(
                "in {name} units a table has the potential's own unit", "leave out {unit}", name=system.name
            )
        return {system.energy: 1.0}
    named = ENERGY.name(unit) if unit else None
    try:
        named = named or ENERGY.in_heading(printed.quantity)
    except InputError as error:
        raise UnclearColumn(error.diagnostic) from None
    return {each: ENERGY.sizes[each] for each in ([named] if named else GUESSED_UNITS)}


def find_convention(
    printed: PrintedLevels, models: LevelModels, units: dict[str, float], zero: str | None
) -> TableConvention:
    """The convention under which the lowest rows come nearest to the solver's levels or the usual closed form's."""
    headed = ("dissociation", "binding") if printed.zero == "dissociation" else printed.zero and (printed.zero,)
    zeros = (zero,) if zero else headed or _ZEROS
    countings = [each for each in COUNTINGS if may_count_from(printed, each)]
    ranked = [each for first in countings if (each := _ranked(printed, models, units, zeros, first))]
    given = len(units) == len(zeros) == 1
    if not ranked:
        if given and zero in ("ground", "potential", "negated"):
            return TableConvention(*next(iter(units.items())), zeros[0])
        counted = f", counted {ZEROS[zeros[0]]}" if len(zeros) == 1 else ""
        cause = f"the molecule has none of the levels in {printed.heading}{counted}; check the columns for n and ℓ"
        if len(zeros) == 1 and np.isfinite(models.of(printed, EXACT).energy).any():  # it is the zero that it lacks
            raise UnclearColumn(cause)
        raise _far_off(cause, TableConvention(*next(iter(units.items())), "potential" if zeros[1:] else zeros[0]))
    best = min(ranked, key=lambda each: each[0][0] * (1 if each[0][1].first_n == "0" else _BEYOND_DOUBT))
    (misfit, convention, scale), others = best[0], best[1:]
    if given:
        return convention
    if misfit > _FAR * scale:
        near = (each for gap, each, _ in best if gap <= _CLEARLY * misfit)
        plainest = min(near, key=lambda each: (zeros.index(each.zero), list(units).index(each.unit)))
        cause = f"{printed.heading} is far from the levels in every usual unit and from every zero"
        raise _far_off(cause, plainest)
    if others and others[0][0] < _CLEARLY * misfit + 1e-12 * scale:
        first, second = (
            str(Diagnostic("{name} with {zero:{origin}}", name=each.unit, origin=each.zero)).strip()
            for each in (convention, others[0][1])
        )
        raise UnclearColumn(
            "{heading} could be in {first}, or in {second}",
            "give {unit} and {zero}",
            heading=printed.heading,
            first=first,
            second=second,
        )
    return convention


def may_count_from(printed: PrintedLevels, counting: str) -> bool:
    """True if the table's n may count this way. Labels such as 2p leave no doubt; two rows are too few to tell."""
    if counting == "0" or any("state" in entry.where for entry in printed.entries) or len(printed.n) <= 2:
        return counting == "0"
    return bool(printed.n.min() == 1 if counting == "1" else (printed.n > printed.ell).all() and printed.ell.any())


def _ranked(
    printed: PrintedLevels, models: LevelModels, units: dict[str, float], zeros: tuple[str, ...], counting: str
) -> list[tuple[float, TableConvention, float]]:
    """Each reading's misfit, the reading, and the size of the energies that it was judged on; the nearest first."""
    levels = TableConvention("", 1.0, "", counting).relabelled(printed)
    exact, closed = (models.of(levels, name) for name in (EXACT, next(iter(models.forms(levels)), None)))
    heights = [each.energy - np.where(np.isnan(each.minimum), each.limit, each.minimum) for each in (exact, closed)]
    known = np.fmin(exact.energy, closed.energy)
    lowest = np.argsort(np.fmin(*heights))[:_LOWEST] if np.isfinite(heights).any() else np.argsort(known)[:_LOWEST]
    lowest = lowest[np.isfinite(known[lowest])]
    if not len(lowest):
        return []
    # A narrow, deep well, as at the core of a Coulomb potential, says little of the size of its levels.
    sizes = np.fmin(np.abs(np.fmin(*heights)), np.abs(known - exact.limit))
    scale = float(np.median(np.where(np.isnan(sizes), np.abs(known), sizes)[lowest]))
    found = []
    for zero in _distinct(zeros, exact, closed):
        for unit, size in units.items():
            gaps = np.fmin(*(np.abs(levels.value - each.seen(size, zero))[lowest] for each in (exact, closed)))
            misfit = float(np.median(np.maximum(gaps - levels.step[lowest], 0))) * size
            if np.isfinite(misfit):
                found.append((misfit, TableConvention(unit, size, zero, counting), scale))
    return sorted(found, key=lambda each: each[0])


def _distinct(zeros: tuple[str, ...], exact: ModelLevels, closed: ModelLevels) -> list[str]:
    """The zeros that differ for this potential. Its own is often its minimum or its limit."""
    kept: dict[str, np.ndarray] = {}
    for zero in zeros:
        seen = np.fmin(exact.seen(1.0, zero), closed.seen(1.0, zero))
        if not any(np.allclose(seen, other, rtol=1e-12, atol=0, equal_nan=True) for other in kept.values()):
            kept[zero] = seen
    return list(kept)
