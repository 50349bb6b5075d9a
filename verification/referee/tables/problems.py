"""The molecule or the potential that each value of a paper's table belongs to."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from analytic import ModelError
from analytic.toolkit import harmonic_wavenumber, stated_mass
from numerical.diagnostics import Diagnostic, muted, spelled
from verification.errors import InputError, InputWarning, caution, diagnostic_of, listed
from verification.molecules.building import lacking_parameters, parameter_names, with_parameters
from verification.molecules.catalogue import NAMES
from verification.molecules.constants_table import ConstantsRow, read_constants
from verification.molecules.definition import define
from verification.molecules.problem import FormulaConvention, Problem
from verification.molecules.species import NAMELESS
from verification.molecules.specification import Specification
from verification.molecules.systems import MOLECULAR
from verification.readers.labels import KnownNames
from verification.readers.layout import TableValue
from verification.readers.level_table import Case, case_of
from verification.referee.conventions import counted_as_typed
from verification.referee.tables.near_misses import HBAR2_OVER_2MU, Changes
from verification.types import FilePath

#: Each constant that might explain a near miss costs a solution of every case.
_MOST_CONSTANTS = 5
#: What papers call a screening or range parameter, whatever a preset calls it.
_OTHER_NAMES = ("alpha", "delta", "lambda", "gamma", "eta", "kappa")
#: A paper's constants give a molecule's ωe to within this fraction.
_SAME_OMEGA = 0.05


class TableProblems:
    """The problem for each case in a table: the user's, completed by the table itself and by a table of constants."""

    def __init__(self, base: Specification | Problem, constants: FilePath | None) -> None:
        self._base = base
        specification = base.specification if isinstance(base, Problem) else base
        self._missing, own = lacking_parameters(specification)
        sample = own
        if own is None:  # the table may name the molecules, so any one shows what the potential takes
            self._missing, sample = lacking_parameters(specification.overlaid(name="H2"))
        self.system = sample.system if sample else MOLECULAR
        self._names = [*self._missing, *(parameter_names(sample) if sample and sample.model_potential else ())]
        self._own = own.name if own else None
        self._constants_path = constants
        rows = [] if constants is None else read_constants(constants, self._names, "alpha_e" in self._names)
        self._constants = {row.name: row for row in rows}
        if len(self._constants) < len(rows):
            twice = next(row.name for row in rows if self._constants[row.name] is not row)
            raise InputError(f"{constants} has two rows for {twice}; remove one")
        self._convention: FormulaConvention | None = None
        self._made: dict[tuple[Case, Changes], Problem] = {}

    @property
    def vocabulary(self) -> KnownNames:
        """The names that the table may use."""
        molecules = [
            *self._constants,
            *(NAMES if self.system.molecular else ()),
            *{self._own or NAMELESS} - {NAMELESS},
        ]
        return KnownNames([*self._names, *(_OTHER_NAMES if len(self._missing) == 1 else ())], molecules)

    def settled(self, entries: list[TableValue]) -> list[TableValue]:
        """The entries that there is a molecule for, with each parameter under the potential's name for it."""
        return self._with_molecules(self._with_own_names(entries))

    def _with_own_names(self, entries: list[TableValue]) -> list[TableValue]:
        given = {name.removeprefix("1/") for entry in entries for name, _ in case_of(entry).settings}
        foreign = sorted(given - {*self._names, "dimension"})
        if not foreign:
            return entries
        if foreign[1:] or self._missing[0] in given:
            raise InputError(
                f"the table gives {listed(foreign)}, but the potential has {listed(self._names)}; rename it"
            )
        caution(f"the table's {foreign[0]} is taken to be the potential's {self._missing[0]}")
        renamed = {foreign[0]: self._missing[0], f"1/{foreign[0]}": f"1/{self._missing[0]}"}
        return [replace(each, where={renamed.get(k, k): v for k, v in each.where.items()}) for each in entries]

    def _with_molecules(self, entries: list[TableValue]) -> list[TableValue]:
        names = list(dict.fromkeys(case_of(entry).molecule for entry in entries))
        if self._constants:
            if None in names and self._own not in (None, NAMELESS, *self._constants):
                raise InputError(
                    "{constants_path} has no row for {own}",
                    "add one",
                    "leave out {constants}",
                    constants_path=self._constants_path,
                    own=self._own,
                )
            if None in names and self._own not in self._constants and len(self._constants) > 1:
                column = next(entry.column for entry in entries if "molecule" not in entry.where)
                if names == [None]:
                    raise InputError(f"{column} names no molecule of {self._constants_path}; say which it is, as MOL")
                names.remove(None)
            kept = [name for name in names if name is None or name in self._constants]
            return _only(entries, kept, f"has no row in {self._constants_path}")
        if self._own is None:
            return entries
        # The user defined one molecule. A lone other name, such as HF, may well be a method's.
        named = [name for name in names if name]
        if self._own in named:
            entries = _only(
                entries, [None, self._own], f"is not {self._own}; leave out MOL, or give {spelled('constants')}"
            )
        elif named[1:]:
            raise InputError(
                "the table is of {named}", "name one of them", "give their {constants}", named=listed(named)
            )
        return [replace(each, where={k: v for k, v in each.where.items() if k != "molecule"}) for each in entries]

    def problem(self, case: Case, changes: Changes = ()) -> Problem:
        """The problem for one case, with some of its constants changed."""
        if (case, changes) not in self._made:
            try:
                made = _changed(self.problem(case), changes) if changes else self._make(case)
                self._made[case, changes] = self._counted(made)
            except (InputError, ModelError) as refusal:
                cause = diagnostic_of(refusal)
                raise InputError(
                    Diagnostic("for {case}: {cause}", case=case, cause=cause) if str(case) else cause
                ) from None
        return self._made[case, changes]

    def _counted(self, problem: Problem) -> Problem:
        """The problem with its typed energy's counting of n and its zero, which the first case decides for all."""
        if self._convention is None:
            self._convention = counted_as_typed(problem).form_spec.convention
        return replace(problem, form_spec=replace(problem.form_spec, convention=self._convention))

    def adjustable(self, cases: Sequence[Case]) -> list[str]:
        """The constants that all these cases have in common, and that might explain a near miss."""
        constants, well = [HBAR2_OVER_2MU] if self.system.mu is None else [], self.problem(cases[0]).model_potential
        if well is not None and len({case.molecule for case in cases}) == 1:
            varied = {name.removeprefix("1/") for case in cases for name, _ in case.settings}
            constants += [name for name, value in well.parameters.items() if value and name not in varied]
        return constants[:_MOST_CONSTANTS]

    def _build(self, parameters: Mapping[str, Any] | None = None, **keywords: Any) -> Problem:
        """The base problem with these changes. One that is already defined keeps its other parameters as they are."""
        if isinstance(self._base, Specification):
            return define(self._base.overlaid(parameters=parameters, **keywords))
        if keywords:
            return define(self._base.specification.overlaid(parameters=parameters, **keywords))
        return with_parameters(self._base, parameters) if parameters else self._base

    def _make(self, case: Case) -> Problem:
        extra: dict[str, Any] = {"name": case.molecule} if case.molecule else {}
        if self._constants:
            row = self._constants.get(case.molecule or self._own or "") or next(iter(self._constants.values()))
            extra = self._from_row(row)
        parameters = dict(extra.pop("parameters", {}))
        for name, (value, unit) in case.settings:
            if name == "dimension":
                extra[name] = value
            elif name.startswith("1/"):
                parameters[name[2:]] = 1 / value if value else math.inf
            else:
                extra.pop(name, None)
                parameters[name] = f"{value!r} {unit}" if unit and self.system.molecular else value
        return self._build(**extra, parameters=parameters)

    def _from_row(self, row: ConstantsRow) -> dict[str, Any]:
        if row.problem:
            raise InputError(f"in {self._constants_path}, {row.problem}; mend it")
        for remark in row.notes:
            caution(f"{self._constants_path}, {row.name}: {remark}")
        given = {key: value.strip() if isinstance(value, str) else value for key, value in row.given.items()}
        lacking = {key for each in self._constants.values() for key in each.given} - given.keys()
        if lacking := lacking & {"De", "re", "mu", "alpha"}:
            caution(f"{self._constants_path} gives no {listed(sorted(lacking))} for {row.name}; see what is taken")
        if row.name in NAMES and " " not in given.get("alpha", " ") and self._is_alpha_re(given):
            caution(
                f"{self._constants_path}: {row.name}'s α gives its ωe only as the pure number α·re, and is taken so"
            )
            given["alpha_re"] = given.pop("alpha")
        return given

    def _is_alpha_re(self, given: dict[str, Any]) -> bool:
        """True if the α given is really α·re, which many papers print under the heading α."""
        as_product = {"alpha_re" if key == "alpha" else key: value for key, value in given.items()}
        with muted(InputWarning), suppress(InputError, ModelError):
            made = [self._build(**each) for each in ({"name": given["name"]}, given, as_product)]
            real, plain, product = (harmonic_wavenumber(each.well, each.mu) for each in made)
            return abs(product - real) < _SAME_OMEGA * real < abs(plain - real) / 2
        return False


def _only(entries: list[TableValue], molecules: list[str | None], why: str) -> list[TableValue]:
    dropped = [entry for entry in entries if case_of(entry).molecule not in molecules]
    names = list(dict.fromkeys(case_of(entry).molecule or entry.column for entry in dropped))
    if len(dropped) == len(entries):
        raise InputError(f"{listed(names)} {why}")
    if dropped:
        caution(f"the values of {listed(names)} are skipped: each {why}")
    return [entry for entry in entries if case_of(entry).molecule in molecules]


def _changed(problem: Problem, by: Changes) -> Problem:
    changes = dict(by)
    factor = 1 + changes.pop(HBAR2_OVER_2MU, 0.0)
    if problem.model_potential is None:
        return replace(problem, mu=problem.mu / factor)
    values = {name: problem.well.parameters[name] * (1 + change) for name, change in changes.items()}
    return with_parameters(problem, values | {"mu": stated_mass(problem.mu) / factor})
