"""Everything that `verify` finds: the verdicts on a paper's formulas, beside what its approximation costs."""

from dataclasses import dataclass, fields, replace

from verification.accuracy.analysis import (
    Analysis,
    Settings,
    analyse_levels,
    with_thermodynamics,
    with_vibrational_sums,
)
from verification.accuracy.bands import band_errors
from verification.accuracy.cross_check import CrossCheck, cross_check
from verification.errors import REFUSALS, diagnostic_of
from verification.molecules.dipole import Dipole
from verification.molecules.problem import Problem
from verification.referee.algebra import AlgebraVerdict, check_algebra
from verification.referee.conventions import with_conventions
from verification.referee.printed_sum import PrintedSum, check_printed_sum
from verification.referee.stand_in_order import StandInOrder, stand_in_orders
from verification.spectra.methods import ClosedForm, require_levels


@dataclass(frozen=True, eq=False, kw_only=True)
class Examination(Analysis):
    """A closed form's errors, and whether its formulas are right."""

    cross_check: CrossCheck
    algebra: AlgebraVerdict
    #: None where it is not known what the closed form replaces.
    stand_in_orders: tuple[StandInOrder, ...] | None
    printed_sum: PrintedSum | None = None

    @property
    def stand_ins_passed(self) -> bool | None:
        """True if each stand-in agrees somewhere with what it replaces; None if they are not known."""
        return None if self.stand_in_orders is None else all(each.where for each in self.stand_in_orders)

    @property
    def is_wrong(self) -> bool:
        """True if the algebra or a stand-in is wrong."""
        return False in (self.algebra.passed, self.stand_ins_passed)


def examine_levels(whole: Problem, settings: Settings) -> Examination:
    """Solve the potential, check the solver, and judge the formulas."""
    found = analyse_levels(with_conventions(whole), settings)
    problem, form, levels = found.problem, found.form, found.levels
    check, algebra = cross_check(problem, found.exact, levels.chosen_n is None), check_algebra(problem, form, levels)
    measured = {each.name: getattr(found, each.name) for each in fields(found)}
    measured["algebra_failed"] = algebra.passed is False
    return Examination(**measured, cross_check=check, algebra=algebra, stand_in_orders=stand_in_orders(problem, form))


def examine(whole: Problem, settings: Settings, dipole: Dipole | None = None) -> Examination:
    """Examine the levels, and follow the error into the sums."""
    found = examine_levels(whole, settings)
    problem, form, printed = found.problem, found.form, None
    if not found.is_wrong:
        require_levels(found.levels.ladder, problem, ClosedForm(form.title, form))
    limit = found.summing[1]
    found = with_thermodynamics(found)
    try:
        found = with_vibrational_sums(found)
        if settings.Z is not None:
            printed = check_printed_sum(problem, settings.Z, settings.sum, limit, settings.T, settings.tolerance_cm1)
    except REFUSALS as refusal:
        if not found.is_wrong:  # a wrong formula need have no sum, and its verdict still stands
            raise
        found = found.noting("the sums are left out: {cause}", cause=diagnostic_of(refusal))
    return replace(found, printed_sum=printed, bands=None if dipole is None else band_errors(problem, form, dipole))
