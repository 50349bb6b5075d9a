"""What the user asks to be fitted: the molecule without its potential, the known constants, and what is held."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytic import APPROXIMATIONS, PRESETS, Morse, Potential
from analytic.toolkit import canonical
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import Diagnostic
from verification.errors import InputError, caution, listed
from verification.fitting.constants import WellConstants, curve_constants, rough_constants, shown_by
from verification.fitting.data import MeasuredLevels
from verification.fitting.exponent import EXPONENT_FORMS
from verification.fitting.family import Numbers
from verification.fitting.observations import Observations, agree
from verification.fitting.outcome import FitOutcome
from verification.fitting.presets import RECAST, can_be_a_well, follows_from_constants, matched_well
from verification.fitting.study import FitStudy
from verification.fitting.typed_fit import fit_typed, posed_values
from verification.molecules.building import lacking_parameters, say_formulas
from verification.molecules.consistency import is_near
from verification.molecules.definition import define, space_of
from verification.molecules.electronic import SYMBOLS
from verification.molecules.identity import identify
from verification.molecules.model import FORMULAS, is_ready_made, stated_numbers
from verification.molecules.parameters import ANHARMONIC, evaluated, read_parameters
from verification.molecules.plausibility import check_constants
from verification.molecules.presets import catalogue_constants, field_of, potential_named, preset, preset_name
from verification.molecules.problem import Problem
from verification.molecules.specification import CLOSED_FORM, CURVE, MODEL, Specification
from verification.molecules.state_checks import bond_misfit
from verification.spectra.closed_forms import is_series
from verification.spectra.methods import choose_method
from verification.types import Progress

Fixed = str | Mapping[str, float | str] | Iterable[str]
#: What gives De where D0 is given.
_DEPTH_FROM = ("D0", "re", "omega", "omega_chi")
#: The constants whose keywords are not spelled as parameters are.
_OWN_NAMES = {spelling: name for name, spelling in ANHARMONIC.items()}
#: A fit's re and ωe are within this part of the measured ones. J that is off by one moves re by 3 % or more.
_SAME_STATE = 0.015
#: Stands in for the potential while only the masses and the units are wanted.
_NO_WELL = Morse(1.0, 1.0, 2.0)


def items_of(given: Fixed | None) -> list[str]:
    """Each "name" or "name=value" of an option that may be repeated, or have commas, or in Python be a mapping."""
    if isinstance(given, Mapping):
        return [f"{name}={value}" for name, value in given.items()]
    texts = [given] if isinstance(given, str) else given or ()
    return [part.strip() for text in texts for part in text.split(",") if part.strip()]


def request_of(specification: Specification, fix: Fixed | None) -> "FitRequest":
    """Build the request for a fit from the specification and the parameters to hold.

    A value in `fix` is a parameter like any other. A preset that comes ready-made is its name and its parameters.
    """
    well = specification.potential
    if isinstance(well, Potential) and (name := preset_name(type(well))):
        named = Specification(potential=name, parameters=well.parameters)
        specification = named.overlaid(**specification.without("potential").given)
    items = items_of(fix)
    values = read_parameters([each for each in items if "=" in each])
    names = [*(canonical(name) for each in items if "=" not in each for name in each.split()), *values]
    return FitRequest(specification.overlaid(parameters=values), [_OWN_NAMES.get(name, name) for name in names])


@dataclass(frozen=True, eq=False)
class FitRequest:
    """A fit to carry out. Its specification's files are read, and its curve is the data, not the potential."""

    specification: Specification
    fixed: list[str]

    @cached_property
    def molecule(self) -> Problem:
        """The problem without its potential: the masses, the units and a closed form that is named."""
        masses = {key: value for key, value in self.specification.stated_parameters.items() if key in ("mu", "mass")}
        bare = self.specification.without(*MODEL, *CURVE, *FORMULAS)
        constants = stated_numbers(self.specification, space_of(self.specification)[0])[0]
        return define(bare.overlaid(potential=_NO_WELL, parameters=masses), for_states=constants)

    @cached_property
    def stated(self) -> dict[str, float]:
        """The constants and the parameters that the user gave, as numbers."""
        constants, parameters = stated_numbers(self.specification, self.molecule.system)
        values = self._catalogue | constants | parameters
        return {
            _OWN_NAMES.get(name, name): evaluated(name, values, self.molecule.mu)
            for name in (constants | parameters)
            if name not in ("mu", "mass")
        }

    @cached_property
    def _catalogue(self) -> dict[str, float]:
        """What the catalogue, or the user's table of states, has measured."""
        ground = self.molecule.species.states[0]
        found = {name: getattr(ground, name) for name in SYMBOLS} | {"De": ground.depth and ground.depth * EV_PER_CM1}
        entry = identify(str(self.specification.name or ""), True, True)[1]
        if entry is not None and ground.omega and self.specification.electronic_states is None:
            found |= catalogue_constants(entry, self.molecule.mu)  # as other commands match a preset
        return {name: value for name, value in found.items() if value is not None}

    @property
    def expected(self) -> dict[str, float]:
        """The constants that the data should show."""
        return self._catalogue | {name: self.stated[name] for name in WellConstants._fields if name in self.stated}

    @property
    def _is_typed(self) -> bool:
        return bool(self.specification.given.keys() & {*FORMULAS, "energy"})

    @property
    def is_bond(self) -> bool:
        """True if the levels are a molecule's: it has a formula or a term, or the potential is a preset with a well."""
        molecule, specification = self.molecule, self.specification
        is_preset = specification.V is None and not is_ready_made(specification.potential)
        is_well = is_preset and can_be_a_well(potential_named(specification.potential))
        return molecule.is_gas and bool(is_well or molecule.species.formula or molecule.term)

    @property
    def is_closed(self) -> bool:
        """True if the fit goes through a closed form."""
        return bool(self.specification.given.keys() & {*CLOSED_FORM, "energy"} - {"terms"})

    @property
    def ranks(self) -> bool:
        """True if all presets are to be ranked. A typed closed form belongs to one, by default the usual one."""
        return self.specification.potential is None and not self._is_typed

    def carry_out(self, observed: Observations, progress: Progress | None) -> tuple[list[FitOutcome], FitStudy | None]:
        """The outcomes, the best first; and the study, unless the user posed the potential in full."""
        specification = self.specification
        if specification.V is not None or is_ready_made(specification.potential):
            return [self._posed(observed, "typed" if specification.V else "own", None)], None
        kind = potential_named(specification.potential)
        name = preset_name(kind) or kind.title
        own = {each for each in (*self.stated, *self.fixed) if field_of(kind, each)} - {"De", "re"}
        if not self.ranks and (self._is_typed or not follows_from_constants(kind) or (kind in RECAST and own)):
            return [self._posed(observed, name, kind)], None
        kinds = [each for each in PRESETS.values() if can_be_a_well(each)] if self.ranks else [kind]
        study = self._study(observed)
        study = replace(study, terms=self._terms(kinds))
        self._check_names(study, kinds)

        def outcomes_of(study: FitStudy) -> list[FitOutcome]:
            return study.rank(progress) if self.ranks else [study.fit_preset(name, kind)]

        outcomes = outcomes_of(study)
        self._check_distance(study)
        corrected = study.corrected_by(outcomes)
        return (outcomes_of(corrected), corrected) if corrected else (outcomes, study)

    def _study(self, observed: Observations) -> FitStudy:
        """Set up the fit with the known constants: the user's, or else those of a curve or of the catalogue."""
        problem, data, stated = self.molecule, observed.data, self.stated
        for doubt in check_constants({**stated, "mu": 1.0}) if problem.system.molecular else ():
            caution(doubt)
        if observed.curve is not None:
            rough = curve_constants(observed.curve, problem.mu)
            known = dict(self._catalogue) if agree(rough._asdict(), self._catalogue, ("re", "omega")) else {}
            known |= {
                name: value for name, value in rough._asdict().items() if name != "De" or observed.curve.limit_known
            }
        else:
            assert isinstance(data, MeasuredLevels)
            known = dict(self._catalogue) if self._suits(data) else {}
            rough = rough_constants(data, problem.mu, known | stated)
        known |= stated
        if "D0" in stated:
            said = {name: value for name, value in (rough._asdict() | known).items() if name in _DEPTH_FROM}
            known["De"] = preset(Morse, said, None, problem.mu).limit
        if "alpha_re" in stated:
            known["alpha"] = stated["alpha_re"] / known.get("re", rough.re)
        constants = {name: value for name, value in known.items() if name in WellConstants._fields}
        others = {name: value for name, value in known.items() if name not in (*constants, "D0", "alpha_re")}
        return FitStudy(problem, data, rough, constants, others, self.fixed)

    def _suits(self, levels: MeasuredLevels) -> bool:
        """True if the catalogue's constants suit these levels. Warns if they, or the user's own, do not."""
        shown = shown_by(levels.n, levels.ell, levels.value, self.molecule.mu)
        names = [
            name for name in ("re", "omega") if name in shown and np.ptp(levels.n if name == "omega" else levels.ell)
        ]
        if self.molecule.system.molecular:
            remedy = Diagnostic("the levels show that, so check {unit}, the labels and the masses")
            for doubt in check_constants({"mu": 1.0} | {name: shown[name] for name in names}, remedy):
                caution(doubt)
        if not agree(shown, self.expected, names):
            found, expected = (
                ", ".join(f"{name} = {each[name]:.4g}" for name in names if name in self.expected)
                for each in (shown, self.expected)
            )
            caution(
                f"the levels show about {found}, but {self.molecule.name} has {expected}; unless they are of another "
                "electronic state, check their unit, their labels and the masses"
            )
        return agree(shown, self._catalogue, names)

    def _check_distance(self, study: FitStudy) -> None:
        """Warn of an re that the atoms rule out, or that is not the catalogue's though ωe is."""
        data, problem, listed = study.data, self.molecule, self._catalogue
        if study.reference is None or not (isinstance(data, MeasuredLevels) and np.ptp(data.n) and np.ptp(data.ell)):
            return
        _, re, omega = study.from_data
        if listed.keys() >= {"re", "omega"}:
            is_same_state = math.isclose(omega, listed["omega"], rel_tol=_SAME_STATE)
            is_off = is_same_state and is_near(re, listed["re"]) and abs(re / listed["re"] - 1) > _SAME_STATE
            misfit = f"is not {problem.name}'s {listed['re']:.4g} Å, though ωe agrees" if is_off else ""
        else:
            misfit = bond_misfit(re, omega, problem.mu, problem.species.formula).partition(",")[0]
        if misfit:
            caution(
                f"the levels give re = {re:.4g} Å, which {misfit}; unless they are of an excited state, check where J "
                "counts from, the unit and the masses"
            )

    def _terms(self, kinds: list[type[Potential]]) -> int | None:
        """The number of β's, unless it is meant for a closed form that is a series."""
        form_spec = self.molecule.form_spec
        chosen = (
            APPROXIMATIONS[form_spec.approximation]
            if isinstance(form_spec.approximation, str)
            else form_spec.approximation
        )
        if form_spec.terms is None or (chosen is not None and is_series(chosen)):
            return None
        if not any(each in EXPONENT_FORMS for each in kinds):
            caution("{terms} changes nothing here", "it goes with emo and mlr, and with a closed form that is a series")
        return form_spec.terms

    def _check_names(self, study: FitStudy, kinds: list[type[Potential]]) -> None:
        def is_known(name: str) -> bool:
            return name in ("De", "re") or any(field_of(each, name) for each in kinds if each not in RECAST)

        for name in self.fixed:
            if not is_known(name):
                raise InputError(
                    "{name} is no parameter here", "give {fix} one that `pekeris potentials` lists", name=name
                )
            if name not in study.held and (name in ("De", "re") or name[-1].isdecimal()):
                raise InputError("{name} has no value to be held at", "give it as {fix:{name}=…}", name=name)
        said = {*self.stated, *(["alpha"] if "alpha_re" in self.stated else [])}
        used = ("omega_chi",) if "D0" in self.stated else ()
        if idle := [name for name in study.given if name in said and not is_known(name) and name not in used]:
            caution(f"{', '.join(idle)} changes nothing: no potential here has it")

    def _posed(self, observed: Observations, name: str, kind: type[Potential] | None) -> FitOutcome:
        given = self.specification.without(*CURVE).given
        problem = define(Specification(parameters=self._defaults(observed, kind)).overlaid(**given))
        say_formulas(problem)
        choose_method(problem)  # which warns of what the closed form does not use
        values = posed_values(problem)
        if unknown := [each for each in self.fixed if each not in values]:
            names = listed([*values], 20)
            raise InputError("{name} is no parameter here", "give {fix} some of {names}", name=unknown[0], names=names)
        return fit_typed(name, problem, self.fixed, observed.data)

    def _defaults(self, observed: Observations, kind: type[Potential] | None) -> Numbers:
        """Starting values from the data: De and re if a typed V lacks them, or those of a preset that lacks any."""
        lacking, whole = lacking_parameters(self.specification.without(*CURVE))
        if kind is None:
            wanted = {"De", "re"} & {*lacking}
            return {name: getattr(self._study(observed).rough, name) for name in wanted}
        if (whole is not None and not lacking) or not follows_from_constants(kind):
            return {}
        study = self._study(observed)
        return matched_well(kind, study.constants, study.own(kind), self.molecule.mu).parameters
