"""Everything that `verify` finds: the verdicts on a paper's formulas, beside what its approximation costs."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace

from analytic import Formula
from numerical import toolkit
from numerical.types import Floats
from verification.accuracy.analysis import (
    Analysis,
    Settings,
    analyse_levels,
    is_s_wave,
    with_thermodynamics,
    with_vibrational_sums,
)
from verification.accuracy.bands import band_errors
from verification.accuracy.cross_check import CrossCheck, cross_check
from verification.accuracy.overlaps import infidelities
from verification.errors import REFUSALS, diagnostic_of
from verification.molecules.dipole import Dipole
from verification.molecules.problem import Problem
from verification.referee.algebra import AlgebraVerdict, check_algebra, own_equation
from verification.referee.conventions import with_conventions
from verification.referee.ladder_sum import LadderSums
from verification.referee.printed_functions import DEFINITIONS, FunctionVerdict, check_printed_functions
from verification.referee.printed_sum import PrintedSum, check_printed_sum
from verification.referee.series_order import check_series
from verification.referee.stand_in_order import StandInOrder, stand_in_orders
from verification.referee.wavefunction import WavefunctionVerdict, check_wavefunction
from verification.spectra.lookup import spread
from verification.spectra.methods import ClosedForm, require_levels

#: The ℓ at which a printed Z or a function of it is judged: these unless the user chooses, and at most so many.
_ROTATIONS, _MOST_ROTATIONS = (0, 1, 2), 4


@dataclass(frozen=True)
class FurtherClaims:
    """What a paper prints besides its levels and its Z, under the keywords of `verify`."""

    series_in: str | None = None
    psi: str | None = None
    overlaps: bool = False
    U: str | None = None
    C: str | None = None
    S: str | None = None
    F: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Examination(Analysis):
    """A closed form's errors, and whether its formulas are right."""

    claims: FurtherClaims
    cross_check: CrossCheck
    algebra: AlgebraVerdict
    #: None where it is not known what the closed form replaces.
    stand_in_orders: tuple[StandInOrder, ...] | None
    wavefunction: WavefunctionVerdict | None = None
    #: For each level, 1 − ⟨exact|closed form⟩², if that was asked for.
    infidelity: Floats | None = None
    printed_sum: PrintedSum | None = None
    functions: Mapping[str, FunctionVerdict] = field(default_factory=dict)

    @property
    def stand_ins_passed(self) -> bool | None:
        """True if each stand-in agrees somewhere with what it replaces; None if they are not known."""
        return None if self.stand_in_orders is None else all(each.where for each in self.stand_in_orders)

    @property
    def is_wrong(self) -> bool:
        """True if the algebra or a stand-in is wrong."""
        return False in (self.algebra.passed, self.stand_ins_passed)

    @property
    def has_wrong_formula(self) -> bool:
        """True if any of the paper's formulas is wrong."""
        verdicts = [each.passed for each in (self.wavefunction, self.printed_sum, *self.functions.values()) if each]
        return self.is_wrong or False in (*verdicts, self.wavefunction and self.wavefunction.normalised)


def lacks_n(problem: Problem) -> bool:
    """True if the typed energy has no n, and so speaks of the lowest level alone."""
    return isinstance(energy := problem.form_spec.energy, Formula) and "n" not in energy.names


def examine_levels(whole: Problem, settings: Settings, claims: FurtherClaims | None = None) -> Examination:
    """Solve the potential, check the solver, and judge the energy and the stand-ins."""
    claims, series, chosen = claims or FurtherClaims(), None, toolkit.selection(settings.ell, "ell")
    if settings.n is None and lacks_n(whole):
        settings = replace(settings, n=[0])
    if claims.series_in is None:
        whole = with_conventions(whole, rotating=chosen is not None and bool(chosen.any()))
    else:
        whole, series = check_series(whole, claims.series_in, settings.n, settings.ell)
    found = analyse_levels(whole, settings)
    problem, form, levels = found.problem, found.form, found.levels
    check = cross_check(problem, found.exact, levels.chosen_n is None)
    algebra, orders = series or check_algebra(problem, form, levels), stand_in_orders(problem, form)
    measured = {each.name: getattr(found, each.name) for each in fields(found)}
    measured["algebra_failed"] = algebra.passed is False or series is not None
    return Examination(**measured, claims=claims, cross_check=check, algebra=algebra, stand_in_orders=orders)


def examine(
    whole: Problem, settings: Settings, dipole: Dipole | None = None, claims: FurtherClaims | None = None
) -> Examination:
    """Examine the levels and the wavefunctions, and follow the error into the sums."""
    found = examine_levels(whole, settings, claims)
    problem, form = found.problem, found.form
    if not found.is_wrong:
        require_levels(found.levels.ladder, problem, ClosedForm(form.title, form))
    found = with_thermodynamics(_with_wavefunctions(found))
    try:
        found = with_vibrational_sums(found)
    except REFUSALS as refusal:
        found = _without_sums(found, refusal)
    try:
        found = _with_printed_sums(found)
    except REFUSALS as refusal:
        found = _without_sums(found, refusal)
    return replace(found, bands=None if dipole is None else band_errors(problem, form, dipole))


def _without_sums(found: Examination, refusal: ValueError) -> Examination:
    """A wrong formula need have no sum, and its verdict still stands."""
    if not found.is_wrong or not isinstance(refusal, REFUSALS):
        raise refusal
    return found.noting("the sums are left out: {cause}", cause=diagnostic_of(refusal))


def _with_wavefunctions(found: Examination) -> Examination:
    problem, form, claims = found.problem, found.form, found.claims
    if claims.psi is not None:
        found = replace(found, wavefunction=check_wavefunction(problem, form, found.levels, claims.psi))
    if not claims.overlaps:
        return found
    if form.stand_ins() is None and not (found.algebra.passed and claims.series_in is None):
        return found.noting(
            "there are no overlaps, because the closed form is not known to solve any equation",
        )
    return replace(found, infidelity=infidelities(problem, own_equation(problem, form), found.levels))


def _with_printed_sums(found: Examination) -> Examination:
    problem, settings = found.problem, found.settings
    texts = {name: text for name in DEFINITIONS if (text := getattr(found.claims, name)) is not None}
    if settings.Z is None and not texts:
        return found
    chosen = toolkit.selection(settings.ell, "ell")
    ells = (
        _ROTATIONS[: 1 if is_s_wave(problem) else None] if chosen is None else spread(chosen, _MOST_ROTATIONS).tolist()
    )
    first, others = LadderSums(problem, ells[0], settings.sum, settings.sum_limit), []
    for ell in (each for each in ells[1:] if found.form.exists(1, each)):
        with suppress(*REFUSALS):  # the limit may be a formula that has no value at this ℓ
            others.append(LadderSums(problem, ell, settings.sum, settings.sum_limit))
    ladders = first, others, chosen is not None
    if settings.Z is not None:
        found = replace(found, printed_sum=check_printed_sum(*ladders, settings.Z, settings.T, settings.tolerance_cm1))
    return replace(found, functions=check_printed_functions(*ladders, settings.Z, texts))
