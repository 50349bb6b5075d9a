"""Fit one preset, or all of them, to a molecule's data."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from analytic import PRESETS, Potential
from analytic.toolkit import FittedWell, harmonic_wavenumber
from numerical.types import Bools
from verification.errors import REFUSALS, InputError, diagnostic_of
from verification.fitting.appeals import after_appeal, verdict_of_preset
from verification.fitting.constants import WellConstants
from verification.fitting.data import Data, MeasuredLevels, expecting_resonances, solved
from verification.fitting.exponent import (
    EMO,
    EXPONENT_FORMS,
    MLR,
    ExponentRequest,
    choose,
    improve,
    spread_among_rivals,
)
from verification.fitting.family import Numbers, Parameter, PotentialFamily
from verification.fitting.outcome import (
    FitOutcome,
    concluded,
    converged,
    failure,
    grounded_early,
    is_lost,
    require_enough,
)
from verification.fitting.presets import (
    RECAST,
    can_be_a_well,
    matched_values,
    preset_family,
    starting_values,
    with_wavenumber_first,
)
from verification.fitting.regression import FAILURES, Fit, begin, on_sample, refine
from verification.fitting.screening import has_resonances, screened, with_data, without_outliers, without_worst
from verification.molecules.presets import field_of
from verification.molecules.problem import Problem
from verification.types import Progress

#: The matched preset is the start of its fit, unless its constants are further than this part from the data's.
_NEAR = 0.05
#: An EMO follows a real molecule to less than this part of its levels' span. If it does not, the first, stiff EMO may
#: have let a misassigned band in. A search without the worst levels then stands if it ends so many times closer.
_ROUGH, _CLEANER = 2e-5, 5.0
#: That search needs so many degrees of freedom, or it could come closer by chance.
_SPARE = 20


@dataclass(frozen=True, eq=False)
class FitStudy:
    """A molecule's data, with what is known of its well."""

    #: It gives the mass, the units and any closed form. Its own potential is not used.
    problem: Problem
    data: Data
    #: From a glance at the data.
    rough: WellConstants
    #: Those of De, re and omega that the user, the curve or the catalogue gives.
    known: Numbers
    #: The further parameters that the user set.
    given: Numbers = field(default_factory=dict)
    #: The names of those that are held.
    fixed: Collection[str] = ()
    terms: int | None = None
    #: The levels that count, where that is settled already.
    sound: Bools | None = None

    @cached_property
    def _lacks_rotation(self) -> bool:
        """Levels that all have one ℓ say nothing of re."""
        return isinstance(self.data, MeasuredLevels) and np.ptp(self.data.ell) == 0

    @cached_property
    def held(self) -> dict[str, float]:
        """The values that every potential keeps, if it has them."""
        names = {*self.fixed, *(["re"] if self._lacks_rotation else [])}
        return {name: value for name, value in {**self.known, **self.given}.items() if name in names}

    @cached_property
    def _held_constants(self) -> dict[str, float]:
        return {name: value for name, value in self.held.items() if name in ("De", "re")}

    def own(self, kind: type[Potential]) -> dict[str, float]:
        """The further parameters, as far as a preset has them, in its own spelling."""
        fields = {name: field for name in self.given if kind not in RECAST and (field := field_of(kind, name))}
        return {field if k is None else name: self.given[name] for name, (field, k) in fields.items()}

    def _series(self, kind: type[Potential], held: Numbers) -> ExponentRequest:
        """A depth that is known holds an undetermined one nearer to itself."""
        De, re, _ = self.rough._replace(**self.known)
        free = [Parameter("De", De, leeway=0.3 if "De" in self.known else 1.0), Parameter("re", re)]
        held = {"re": re, **held} if self._lacks_rotation else held
        if kind is MLR and not any(name[0] == "C" for name in held):
            free.append(Parameter("C6", 2 * De * re**6))  # which makes β∞ zero, as it roughly is for most molecules
        return ExponentRequest(kind, self.problem, tuple(each for each in free if each.name not in held), held, re)

    @cached_property
    def reference(self) -> Fit | None:
        """The best EMO, if one comes near. It shows which levels are misassigned, and where other fits should start."""
        series, data = self._series(EMO, {}), solved(self.data)
        family = series.family({"p": 2}, 1)
        start = family.start | {"re": series.held.get("re", self.rough.re), "De": self.rough.De}

        def improved(fit: Fit) -> Fit:
            return screened(refine(improve(series, fit, screen=True)))

        def fitted_to(sample: Data, kept: Bools) -> Fit:
            return refine(improve(series, refine(begin(family, sample, stiff.trial.values, kept))))

        with suppress(*FAILURES):
            require_enough(family, data)
            morse = begin(family, expecting_resonances(data), start | {"beta0": self.rough.alpha(self.problem.mu)})
            stiff = without_outliers(on_sample(morse))
            if self.sound is not None:
                return fitted_to(morse.trial.data, self.sound)
            fit = improved(stiff)
            if isinstance(sample := fit.trial.data, MeasuredLevels) and has_resonances(fit):
                fit = improved(refine(with_data(fit, replace(sample, quasibound=True), fit.kept)))
            if _may_hide_a_band(fit):
                other = improved(screened(refine(improve(series, refine(without_worst(fit))))))
                fit = other if other.rms < fit.rms / _CLEANER else fit
            fit = after_appeal(fit, partial(fitted_to, fit.trial.data))
            fit = _on_all(fit, data) if isinstance(data, MeasuredLevels) else fit
            return None if is_lost(fit) else fit
        return None

    @cached_property
    def from_data(self) -> WellConstants:
        """The constants of the best EMO, or else those that a glance shows."""
        if self.reference is None:
            return self.rough
        values, well = self.reference.trial.values, self.reference.trial.problem.well
        return WellConstants(values["De"], values["re"], harmonic_wavenumber(well, self.problem.mu))

    @cached_property
    def constants(self) -> WellConstants:
        """Those that the presets are matched to."""
        return self.from_data._replace(**self.known)

    @cached_property
    def _target(self) -> tuple[Data, Bools, float]:
        """The data as every preset takes them; which of them count; and the most that their noise can be."""
        if (fit := self.reference) is None:
            return self.data, np.ones(len(self.data.value), bool), np.inf
        data = fit.trial.data
        if isinstance(data, MeasuredLevels) and isinstance(self.data, MeasuredLevels):
            data = replace(data, closed=self.data.closed)
        return data, fit.kept, fit.rms * float(np.sqrt(fit.kept.sum() / fit.freedom))

    def corrected_by(self, outcomes: list[FitOutcome]) -> "FitStudy | None":
        """The study with other levels left out, if one of the presets shows that the EMO blamed the wrong ones."""
        judges = [each.fit for each in outcomes if each.fit and each.systematic and self.reference is not None]
        presets = (fit for fit in judges if not isinstance(fit.trial.problem.well, FittedWell))
        verdicts = (verdict_of_preset(fit, self._target[2]) for fit in presets)
        return next((replace(self, sound=sound) for sound in verdicts if sound is not None), None)

    def fit_preset(self, name: str, kind: type[Potential]) -> FitOutcome:
        """Raises a refusal if it cannot be fitted."""
        if kind in EXPONENT_FORMS:
            return self._fit_series(name, kind)
        (data, kept, noise), mu, own, values = self._target, self.problem.mu, self.own(kind), None
        with suppress(*FAILURES):
            values = matched_values(kind, self.constants, own, mu)
        shown = self.from_data._replace(**self._held_constants)
        start = (
            values if values and np.allclose(self.constants, shown, _NEAR) else starting_values(kind, shown, own, mu)
        )
        start = with_wavenumber_first(kind, start, shown.omega, mu)
        held = {key: value for key, value in (start | self.held).items() if key in (*self.fixed, *self.held)}
        family = preset_family(kind, self.problem, start, held)
        require_enough(family, data, kept)
        fit = begin(family, data, kept=kept)
        if (sample := on_sample(fit)) is not fit:
            fit = begin(family, data, refine(sample).trial.values, kept)
        fit = converged(grounded_early(fit, noise))
        if self.reference is None and is_lost(fit):
            raise failure(fit)
        return concluded(name, fit, _tried(family, data, values, kept) if values else None, noise)

    def _fit_series(self, name: str, kind: type[Potential]) -> FitOutcome:
        """What defines the variable and the tail is held wherever it is given."""
        data, kept, noise = self._target
        held = {key: value for key, value in self.own(kind).items() if not key.startswith("beta") or key in self.fixed}
        series = self._series(kind, self._held_constants | held)
        series = replace(series, terms=self.terms, omega=self.from_data.omega)
        if self.terms and series.fewest_terms > self.terms:
            raise InputError("beta{k} is held, but there are fewer β's", "raise {terms}", k=series.fewest_terms - 1)
        require_enough(series.family({}, self.terms or series.fewest_terms), data, kept)
        if self.reference is None:
            raise InputError("the fit does not converge: no smooth well comes near; check the columns and the masses")
        fit = self.reference
        if kind is not EMO or self.terms or series.held != self._series(EMO, {}).held:
            found = choose(series, on_sample(fit), self.from_data.alpha(self.problem.mu)).trial
            fit = refine(begin(found.family, solved(data), found.values, kept))
        if is_lost(fit):
            raise failure(fit)
        spreads = spread_among_rivals(series, on_sample(fit))
        if data is not solved(data):
            fit = converged(begin(fit.trial.family, data, fit.trial.values, kept))
        return concluded(name, fit, self._matched_series(series, fit), noise, spreads)

    def _matched_series(self, series: ExponentRequest, fit: Fit) -> Fit | None:
        """With the user's β's, or else with the one that gives ωe. An MLR keeps its fitted variable and tail."""
        values = {key: value for key, value in fit.trial.values.items() if not key.startswith("beta")}
        values |= {"De": self.constants.De, "re": self.constants.re, **self.own(series.kind)}
        if "beta0" not in values:
            try:
                values = series.matched(values, self.constants.alpha(self.problem.mu))
            except FAILURES:
                return None
        return _tried(PotentialFamily(replace(series, omega=None).build, (), values), fit.trial.data, values, fit.kept)

    def rank(self, progress: Progress | None = None, without: Collection[str] = ()) -> list[FitOutcome]:
        """Every preset that can be a well, the best first. One that fails comes last, with the reason."""
        kinds = {name: kind for name, kind in PRESETS.items() if can_be_a_well(kind) and name not in without}
        found = []
        for name, kind in kinds.items():
            try:
                found.append(self.fit_preset(name, kind))
            except REFUSALS as refusal:
                found.append(FitOutcome(name, reason=str(diagnostic_of(refusal))))
            except ArithmeticError:
                found.append(FitOutcome(name, reason="its parameters overflow for this molecule"))
            if progress is not None:
                progress(len(found) / len(kinds))
        if all(each.fit is None for each in found):
            raise InputError(f"no preset can be fitted; for {found[0].name}, {found[0].reason}")
        return sorted(found, key=lambda each: np.inf if each.fit is None else each.fit.rms)


def _may_hide_a_band(fit: Fit) -> bool:
    """Is the fit rough, with levels enough to spare the worst?"""
    data = fit.trial.data
    is_rough = fit.rms > _ROUGH * float(np.ptp(data.value[fit.kept]))
    return isinstance(data, MeasuredLevels) and fit.freedom >= _SPARE and is_rough


def _tried(family: PotentialFamily, data: Data, values: Numbers, kept: Bools) -> Fit | None:
    try:
        return begin(family, data, values, kept)
    except FAILURES:
        return None


def _on_all(fit: Fit, levels: MeasuredLevels) -> Fit:
    """From the fit to a sample of the levels. Resonances are sought from here on only if there are any."""
    if not levels.sample.all():
        kept = np.ones(len(levels.n), bool)
        kept[levels.sample] = fit.kept
        fit = without_outliers(with_data(fit, replace(levels, quasibound=True), kept))
    quasibound = bool(np.any(fit.trial.prediction.quasibound & fit.kept))
    return refine(with_data(fit, replace(levels, quasibound=quasibound), fit.kept))
