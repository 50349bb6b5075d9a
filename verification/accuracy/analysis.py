"""A closed form's errors for one molecule. What only the report needs is computed when it is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import numpy as np

from analytic import Approximation, Formula
from numerical import toolkit
from numerical.constants import DEFAULT_TOLERANCE_CM1, EV_PER_CM1
from numerical.types import Bools, Floats, Selection
from verification.accuracy.advice import advice
from verification.accuracy.bands import BandErrors
from verification.accuracy.causes import (
    DunhamConstants,
    ErrorSplit,
    dunham,
    leading_constants,
    split_error,
    wall_effect,
)
from verification.accuracy.level_domain import LevelDomain, level_domain, tolerances_in
from verification.accuracy.level_errors import LevelComparison, both_ladders
from verification.accuracy.thermo_errors import ThermoErrors
from verification.accuracy.vibrational_errors import VibrationalErrors, vibrational_errors
from verification.calls import unused
from verification.constants import DEFAULT_FOCUS
from verification.errors import caution
from verification.molecules.parameters import ANHARMONIC
from verification.molecules.problem import Problem
from verification.molecules.specification import CURVE, STATISTICS
from verification.molecules.systems import UnitSystem
from verification.readers import tolerances
from verification.readers.temperatures import Temperatures, temperatures
from verification.spectra.closed_forms import closed_form, warn_of_idle_terms
from verification.spectra.lookup import spread
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.spectra.stand_ins import inverse_square
from verification.thermodynamics.ceiling import ceiling_of
from verification.thermodynamics.curve_errors import warn_of_unsupported
from verification.thermodynamics.omissions import warn_of_omissions
from verification.thermodynamics.references import Reference, references_for
from verification.thermodynamics.shortcuts import DIRECT, limit_of, way_of
from verification.thermodynamics.spin_weights import components
from verification.thermodynamics.temperatures import temperatures_for
from verification.types import FilePath

#: The verdict's shares of the error come from this many ℓ, which give them to about a percent.
_SAMPLE = 24


@dataclass(frozen=True)
class Settings:
    """The choices of `verify`, as the user gave them."""

    T: Temperatures | None = None
    tolerance_cm1: float = DEFAULT_TOLERANCE_CM1
    level_tolerance: tolerances.Tolerances | None = None
    thermo_tolerance: tolerances.Tolerances = tolerances.DEFAULT_THERMO_TOLERANCES
    spin: str = "equilibrium"
    references: Sequence[FilePath] = ()
    focus: float = DEFAULT_FOCUS
    sum: str | None = None
    sum_limit: float | str | None = None
    Z: str | None = None
    n: Selection = None
    ell: Selection = None


@dataclass(frozen=True, eq=False)
class Analysis:
    """A closed form against the exact potential."""

    #: As the user gave it. A curve in it gives the budget its last step.
    whole: Problem
    settings: Settings
    form: Approximation
    exact: Spectrum
    levels: LevelComparison
    #: Empty where the chosen n or ℓ do not run on from 0.
    level_domains: tuple[LevelDomain, ...]
    notes: tuple[str, ...]
    #: True if the formula has been found not to solve the equation that it stands for.
    algebra_failed: bool = False
    #: None outside molecular units, and where the two ladders share no level or only some are chosen.
    sums: ThermoErrors | None = None
    #: Where a shortcut is named; and outside molecular units, also where temperatures are given.
    vibrational_errors: VibrationalErrors | None = None
    #: With a dipole function, the error in the intensity of each band.
    bands: BandErrors | None = None

    @property
    def problem(self) -> Problem:
        """The problem with the model potential, which both ladders belong to."""
        return self.whole.model

    @property
    def system(self) -> UnitSystem:
        """The units."""
        return self.problem.system

    @property
    def summing(self) -> tuple[str, float | None]:
        """How the paper sums over n, and the λ at which it ends."""
        return way_of(self.settings.sum, self.settings.sum_limit), limit_of(self.settings.sum_limit, self.problem)

    def noting(self, warning: str, **values: object) -> Self:
        """Issue a warning, and return the analysis with it among the notes."""
        return replace(self, notes=(*self.notes, caution(warning, **values)))

    @property
    def converged(self) -> bool:
        """True if every level is within the solver's tolerance."""
        return bool(self.exact.error.max() <= self.system.solver_tolerance(self.settings.tolerance_cm1) * EV_PER_CM1)

    @cached_property
    def advice(self) -> str:
        """The simplest approximation that meets the user's tolerance; empty unless every level was solved."""
        if not self.levels.is_whole:
            return ""
        chosen = self.settings.level_tolerance is not None
        return advice(self.problem, self.exact, [each.tolerance for each in self.level_domains], chosen)

    @cached_property
    def above_limit(self) -> Bools:
        """Of the lost levels, those that the closed form does have, but at or above the dissociation limit."""
        lost = self.levels.lost.copy()
        lost[lost] = self.form.exists(self.levels.n[lost], self.levels.ell[lost])
        return lost

    @cached_property
    def split(self) -> ErrorSplit | None:
        """The error's parts from V and 1/r²; None if the formula's equation is unknown, or it does not solve it."""
        stand_ins = self.form.stand_ins()
        return split_error(self.problem, stand_ins, self.levels) if stand_ins and self.has_split else None

    @property
    def has_split(self) -> bool:
        """True if the error can be split into its parts from V and from 1/r²; see `split`."""
        return self.form.stand_ins() is not None and not self.algebra_failed and bool(self.levels.shared.any())

    @cached_property
    def potential_share(self) -> float | None:
        """The part of the summed error that comes from what stands for V; None where V is kept or has no split."""
        stand_ins = self.form.stand_ins()
        if stand_ins is None or stand_ins.potential is None or not self.has_split:
            return None
        split = split_error(self.problem, stand_ins, self.levels, spread(self.levels.ladder.ell, _SAMPLE))
        potential, centrifugal = (float(np.nansum(np.abs(part))) for part in (split.potential, split.centrifugal))
        return potential / (potential + centrifugal) if potential else None

    @cached_property
    def wall(self) -> Floats | None:
        """What the wall at r = 0 does to each level, where there is a `split`."""
        return wall_effect(self.problem, self.form, self.levels) if self.has_split else None

    @cached_property
    def anharmonicity(self) -> dict[str, tuple[float, float]]:
        """The potential's own ωeχe and αe beside the measured ones, where it has a minimum and they are known."""
        problem, measured = self.problem, self.problem.species.states[0]
        known = {key: value for key in ANHARMONIC if (value := getattr(measured, key))}
        if not (known and problem.is_gas and problem.minimum):
            return {}
        own = dunham(problem.well, inverse_square, problem.minimum.r, problem.mu)
        return {key: (getattr(own, key), value) for key, value in known.items() if np.isfinite(getattr(own, key))}

    @cached_property
    def constants(self) -> tuple[DunhamConstants, DunhamConstants] | None:
        """Dunham's leading constants, exact and of the closed form."""
        stand_ins = self.form.stand_ins()
        return leading_constants(self.problem, stand_ins) if stand_ins and self.has_split else None


AnyAnalysis = TypeVar("AnyAnalysis", bound=Analysis)


def analyse_levels(whole: Problem, settings: Settings, may_bind_none: bool = False) -> Analysis:
    """Solve the potential, and compare the closed form's levels with the solver's."""
    problem = whole.model
    choice, for_levels = _choice(problem, settings), tolerances_in(problem.system, settings.level_tolerance)
    form = closed_form(problem)
    warn_of_idle_terms(problem, form)
    exact, levels = both_ladders(problem, form, choice, may_bind_none)
    domains = tuple(level_domain(levels, each) for each in for_levels) if len(exact) and _runs_from_zero(choice) else ()
    notes = (*problem.species.notes, *whole.potential.notes, *exact.notes)
    return Analysis(whole, settings, form, exact, levels, domains, notes)


def with_thermodynamics(analysis: AnyAnalysis) -> AnyAnalysis:
    """Add the errors in q, Cp, S and H, if the problem is a gas and all its levels were compared."""
    whole, problem, settings, levels = analysis.whole, analysis.problem, analysis.settings, analysis.levels
    allowed, focus = tolerances.thermo_tolerances(settings.thermo_tolerance), float(temperatures(settings.focus)[0])
    parts, notes = components(problem, settings.spin), list(analysis.notes)
    references, sums = _references(problem, settings, levels.is_whole, notes), None
    if problem.is_gas and levels.is_whole and levels.shared.any():
        T = _within_the_cut(problem, analysis.exact, temperatures_for(problem, settings.T), settings.T is None, notes)
        summing = analysis.form, *analysis.summing, settings.spin
        sums = ThermoErrors(whole, parts, analysis.exact, levels, references, allowed, T, focus, *summing)
        warn_of_unsupported(whole, parts, T)
    return replace(analysis, sums=sums, notes=tuple(notes))


def with_vibrational_sums(analysis: AnyAnalysis) -> AnyAnalysis:
    """Add the errors in the sums over ℓ = 0, if a shortcut is named or the temperatures have served nothing else."""
    problem, settings, levels, sums = analysis.problem, analysis.settings, analysis.levels, analysis.sums
    (way, limit), is_asked = analysis.summing, settings.T is not None or settings.sum is not None
    if way == DIRECT and limit is None and (sums or not is_asked):
        return analysis
    if levels.has_ground and not levels.shared[levels.ell == 0].any():
        return analysis.noting("the ladders share no level at ℓ = 0, so there is no vibrational sum to compare")
    T = sums.T if sums else temperatures_for(problem, settings.T)
    return replace(analysis, vibrational_errors=vibrational_errors(problem, way, T, settings.tolerance_cm1, limit))


def is_s_wave(problem: Problem) -> bool:
    """True if the typed energy has no ℓ, not even within its n."""
    energy = problem.form_spec.energy
    return isinstance(energy, Formula) and "l" not in energy.names and problem.form_spec.convention.first_n != "ℓ + 1"


def _choice(problem: Problem, settings: Settings) -> LevelRequest:
    """The levels that the user chose. A formula without ℓ speaks of ℓ = 0 only."""
    ell = [0] if settings.ell is None and is_s_wave(problem) else settings.ell
    chosen = toolkit.selection(settings.n, "n"), toolkit.selection(ell, "ell")
    n, ell = (None if each is None else each.tolist() for each in chosen)
    return LevelRequest(n=n, ell=ell, tolerance_cm1=settings.tolerance_cm1)


def _runs_from_zero(choice: LevelRequest) -> bool:
    chosen = toolkit.selection(choice.n, "n"), toolkit.selection(choice.ell, "ell")
    return all(each is None or each[-1] == len(each) - 1 for each in chosen)


def _references(problem: Problem, settings: Settings, is_whole: bool, notes: list[str]) -> tuple[Reference, ...]:
    """The thermochemical references to compare with. What the sums leave out is added to `notes`."""
    if settings.references:
        problem.require_gas("a comparison with a reference")
    if not problem.is_gas or not is_whole:
        because = "molar functions need every level" if problem.is_gas else "there are no molar functions"
        unused("thermo_tolerance", "focus", "spin", "references", *STATISTICS, *CURVE, because=because)
        return ()
    references = references_for(problem, settings.references)
    notes += warn_of_omissions(problem)
    if references and settings.spin in ("ortho", "para"):
        notes.append(
            f"the references are for the equilibrium gas, so the remainder includes its gap to pure {settings.spin}"
        )
    return references


def _within_the_cut(problem: Problem, exact: Spectrum, T: Floats, is_default: bool, notes: list[str]) -> Floats:
    """End the default temperatures where the levels above `max_energy` count. The user's own draw a warning."""
    ceiling = ceiling_of(problem, float(exact.energy.min()))
    if problem.max_energy is None or T.max() <= ceiling.T:
        return T
    if is_default:
        return np.append(T[ceiling.T > T], ceiling.T)
    notes.append(caution(f"above {ceiling.T:g} K the sums are incomplete, because {ceiling.reason}"))
    return T
