"""The vibrational Z and C, which exist in any units: what the closed form does to them, and what a shortcut does."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.types import Floats
from verification.molecules.problem import Problem
from verification.molecules.systems import UnitSystem
from verification.render.document import Block, Column, Heading, Table, notes_column
from verification.render.phrases import off
from verification.spectra.closed_forms import closed_form
from verification.spectra.methods import ClosedForm
from verification.thermodynamics.functions import InternalFunctions, internal
from verification.thermodynamics.remarks import Reason, row_notes
from verification.thermodynamics.shortcuts import DIRECT, SHORTCUTS, sum_formula
from verification.thermodynamics.summation import EXACT, Motion, Summation
from verification.thermodynamics.table import temperature_column

#: The rows that a page shows.
_MAX_ROWS = 60


@dataclass(frozen=True, eq=False)
class VibrationalErrors:
    """Sums over ℓ = 0: direct over the solver's and the closed form's levels, and by the sum `name` over the latter."""

    system: UnitSystem
    name: str
    #: The λ at which that sum ends, if not at the last level.
    limit: float | None
    T: Floats
    exact: InternalFunctions
    closed: InternalFunctions
    short: InternalFunctions
    reasons: list[Reason]

    def table(self, step: int = 1) -> Table:
        """The table `vibrational.csv`: the closed form against the solver, and the shortcut against the closed form."""
        columns = [temperature_column(self.T, self.system), Column("exact_C_per_k", self.exact.C_per_k, ".4g")]
        for name, ours, theirs in self._pairs():
            columns += [
                Column(f"{name}_C_per_k", ours.C_per_k, ".4g"),
                Column(f"{name}_Z_error_percent", self.percent(ours, theirs), "+.3g"),
            ]
        huge = np.logical_or.reduce([np.isinf(self.percent(*pair[1:])) for pair in self._pairs()])
        columns.append(notes_column(*self.reasons, (huge, "the error in Z is too large for a double")))
        return Table([replace(each, values=each.cells()[::step]) for each in columns])

    def findings(self) -> dict[str, str]:
        """A sentence on each comparison, at the first, the middle and the last temperature."""
        rows = np.argsort(self.T)[np.unique([0, len(self.T) // 2, len(self.T) - 1])]
        return {name: "; ".join(self._clause(ours, theirs, k) for k in rows) for name, ours, theirs in self._pairs()}

    def section(self) -> list[Block]:
        """The report's section on the vibrational sum."""
        text = "Z sums the ℓ = 0 levels from the potential's zero. The closed form is compared with the solver."
        if self.name != DIRECT:
            text += (
                f" The shortcut is {SHORTCUTS[self.name].title}, {sum_formula(self.name, self.limit)}. "
                "It is compared with the direct sum over the same closed form."
            )
        return [Heading("The vibrational sum"), text, self.table(-(-len(self.T) // _MAX_ROWS))]

    def _pairs(self) -> list[tuple[str, InternalFunctions, InternalFunctions]]:
        pairs = [("closed_form", self.closed, self.exact), ("shortcut", self.short, self.closed)]
        return pairs[:1] if self.name == DIRECT and self.limit is None else pairs

    def percent(self, ours: InternalFunctions, theirs: InternalFunctions) -> Floats:
        """The error in Z of one of the sums against another."""
        with np.errstate(over="ignore"):  # from F, because a cold Z is beyond the range of doubles
            return 100 * np.expm1((theirs.F - ours.F) / (self.system.boltzmann * self.T))

    def _clause(self, ours: InternalFunctions, theirs: InternalFunctions, k: int) -> str:
        at, error = f"at {self.system.temperature(self.T[k])}", self.percent(ours, theirs)[k]
        if np.isnan(error):
            return f"{at} Z is not positive"
        amount = off(error) if error < 1e6 else "over 10,000 times too high"
        found, right = f"{ours.C_per_k[k]:.3g}", f"{theirs.C_per_k[k]:.3g}"
        return f"{at} Z is {amount} and C/k is {found} {'in both' if found == right else f'in place of {right}'}"


def vibrational_errors(
    problem: Problem, name: str, T: Floats, tolerance_cm1: float, limit: float | None = None, noted: bool = True
) -> VibrationalErrors:
    """The errors in Z and C of the problem's own closed form and the sum `name`. It warns only if `noted`."""
    sums, own = Summation(problem, T, tolerance_cm1=tolerance_cm1), ClosedForm("own", closed_form(problem))
    limited = sums if limit is None else Summation(problem, T, limit=limit)
    partitions = [
        *(sums.partition(each, DIRECT, Motion.VIBRATION) for each in (EXACT, own)),
        limited.partition(own, name, Motion.VIBRATION),
    ]
    exact, closed, short = (internal(partition, sums.kT) for partition in partitions)
    reasons = row_notes(problem, sums.plain(EXACT, Motion.VIBRATION), partitions[-1], short, sums.kT) if noted else []
    return VibrationalErrors(problem.system, name, limit, T, exact, closed, short, reasons)
