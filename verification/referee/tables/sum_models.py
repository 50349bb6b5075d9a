"""The models and sums that a paper's thermodynamic functions may come from, and what each gives."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from numerical.diagnostics import Diagnostic, muted
from numerical.types import Floats
from verification.constants import K_EV, STANDARD_TEMPERATURE
from verification.errors import REFUSALS, InputWarning, diagnostic_of
from verification.readers.function_table import GIBBS_FUNCTION, REDUCED_ENTHALPY, PrintedFunction
from verification.readers.level_table import Case
from verification.referee.tables.matching import EXACT, EnergyZeros, closed_forms_to_try, minimum_and_limit
from verification.referee.tables.near_misses import Changes
from verification.referee.tables.problems import TableProblems
from verification.spectra.methods import NUMEROV
from verification.thermodynamics.functions import internal, translational_entropy
from verification.thermodynamics.shortcuts import DIRECT, SUMS, limit_of
from verification.thermodynamics.summation import Motion, Summation

#: What S and C may include besides the internal motion.
INTERNAL, GAS, CONSTANT_VOLUME = "internal", "ideal gas", "constant volume"
#: The functions that may count from the enthalpy at another temperature; and those temperatures, by the zero's name.
INCREMENTS = ("H", "G", GIBBS_FUNCTION, REDUCED_ENTHALPY)
REFERENCES = {f"H({T:g} K)": T for T in (STANDARD_TEMPERATURE, 298.0, 300.0)}


class SumRecipe(NamedTuple):
    """Whose levels are summed, how, and over which motions."""

    model: str
    sum: str
    motion: Motion
    #: False where identical nuclei are summed as if they were unlike.
    spin: bool = True
    #: For each case, the λ at which the sum over n ends; empty where that is the last level.
    limits: tuple[tuple[Case, float], ...] = ()

    @property
    def motions(self) -> str:
        """The motions that are summed over, in words for a table."""
        return str(self.motion.value) if self.spin else "rotation without spin"


class FunctionConvention(NamedTuple):
    """How a table prints a function."""

    function: str
    unit: str
    #: Of the unit, in the potential's unit of energy or in k. That of kT is 1.
    size: float
    #: Where the energies count from; and whether the function includes translation.
    zero: str = ""
    includes: str = ""


@dataclass(frozen=True, eq=False)
class ModelSums(EnergyZeros):
    """A recipe's numbers for each row of a series, with energies from the potential's zero."""

    U: Floats
    F: Floats
    S: Floats
    C: Floats
    #: The entropy of translation at 1 bar, over k.
    translation: Floats
    #: U at each of `REFERENCES`, a row each.
    references: Floats

    def seen(self, reading: FunctionConvention, kT: Floats) -> Floats:
        """The function's values as a table would print them."""
        if reading.function == "S":
            return (self.S + (self.translation if reading.includes == GAS else 0)) / reading.size
        if reading.function == "C":
            return (self.C + {GAS: 2.5, CONSTANT_VOLUME: 1.5}.get(reading.includes, 0)) / reading.size
        if reading.function in INCREMENTS:
            increment = self._increment(reading, kT)
            if reading.function in ("H", "G"):
                return increment / (kT if reading.unit == "kT" else reading.size)
            return (-increment if reading.function == GIBBS_FUNCTION else increment) / kT / reading.size
        energy = self.counted(self.U if reading.function == "U" else self.F, reading.zero)
        if reading.function in ("U", "F"):
            return energy / (kT if reading.unit == "kT" else reading.size)
        ln_Z = -energy / kT
        with np.errstate(over="ignore", under="ignore"):
            return {"Z": np.exp(ln_Z), "ln Z": ln_Z, "log Z": ln_Z / math.log(10)}[reading.function]

    def _increment(self, reading: FunctionConvention, kT: Floats) -> Floats:
        """H or G, from the reading's zero."""
        gas = 2.5 if reading.includes == GAS else 0.0
        energy = self.U + gas * kT
        if reading.function in ("G", GIBBS_FUNCTION):
            energy = energy - kT * (self.S + (self.translation if gas else 0))
        if reading.zero not in REFERENCES:
            return self.counted(energy, reading.zero)
        return np.asarray(
            energy - self.references[list(REFERENCES).index(reading.zero)] - gas * K_EV * REFERENCES[reading.zero]
        )


class SumModels:
    """Gives each recipe's values for the series of one table. Each is computed once, for all of them."""

    def __init__(self, problems: TableProblems, series: list[PrintedFunction], limit: float | str | None) -> None:
        self.problems = problems
        self._references = K_EV * np.array([*REFERENCES.values()])
        needed = [self._references] if any(each.function in INCREMENTS for each in series) else []
        self._kT = np.unique(np.concatenate([*needed, *(each.kT for each in series)]))
        self._first = series[0].cases[0]
        cases = dict.fromkeys(case for each in series for case in each.rows_by_case())
        self._limits = tuple((case, end) for case in cases if (end := limit_of(limit, problems.problem(case))))
        self._has_spin = any(problems.problem(case).species.nuclear_spin is not None for case in cases)
        self._sums, self._computed = cache(self._new_sums), cache(self._compute)
        self._forms = cache(lambda *varied: closed_forms_to_try(problems.problem(*varied)))
        #: The ladders whose plainest sum fails, as an endless one's does, and why the first of them failed.
        self._unsummable: set[tuple[Case, Changes, str]] = set()
        self.refusal: Diagnostic | None = None

    @property
    def is_unsummable(self) -> bool:
        """True if neither the usual closed form nor the solver has a last level to sum to."""
        return self._unsummable >= {(self._first, (), model) for model in [*self._form_names[:1], EXACT]}

    @property
    def _form_names(self) -> list[str]:
        return list(self._forms(self._first, ())) if self.problems.problem(self._first).is_model else []

    def stages(self) -> Iterator[list[SumRecipe]]:
        """The recipes, the commonest and quickest first, each with the user's limit if there is one."""
        for recipes in self._stages():
            yield [each._replace(limits=self._limits) for each in recipes]

    def open_ended(self) -> list[SumRecipe]:
        """The recipes for which a limit is worth seeking. Papers integrate their closed form at ℓ = 0."""
        forms = [] if self._limits else self._form_names[:1]
        return [
            SumRecipe(model, name, Motion.VIBRATION)
            for name in ("integral", "poisson", "euler-maclaurin")
            for model in forms
        ]

    def _stages(self) -> Iterator[list[SumRecipe]]:
        forms = self._form_names
        main, others = [*forms[:1], EXACT], forms[1:]
        yield [SumRecipe(model, name, Motion.VIBRATION) for name in SUMS for model in main]
        if self.is_unsummable:
            return
        yield [SumRecipe(model, name, Motion.VIBRATION) for name in SUMS for model in others]
        yield [SumRecipe(model, name, Motion.RIGID_ROTOR) for name in SUMS for model in forms[:1]]
        spins = [True, False] if self._has_spin else [True]
        for models, names in ((main, [DIRECT]), (main[:1], SUMS[1:]), (others, [DIRECT])):
            yield [
                SumRecipe(model, name, Motion.ROTATION, spin) for spin in spins for name in names for model in models
            ]

    def of(self, printed: PrintedFunction, recipe: SumRecipe, changes: Changes = ()) -> ModelSums:
        """A recipe's values for each row of a series; NaN where the recipe makes no sense."""
        count = len(fields(ModelSums)) - 1
        columns = np.full((count + len(REFERENCES), len(printed.kT)), np.nan)
        for case, rows in printed.rows_by_case().items():
            limit = dict(recipe.limits).get(case)
            if (found := self._computed(case, changes, recipe._replace(limits=()), limit)) is not None:
                columns[:, rows] = found[:, np.searchsorted(self._kT, printed.kT[rows])]
        return ModelSums(*columns[:count], references=columns[count:])  # type: ignore[misc]

    def _new_sums(self, case: Case, changes: Changes, spin: bool, limit: float | None) -> Summation:
        problem = self.problems.problem(case, changes)
        if not spin:
            problem = replace(problem, species=replace(problem.species, nuclear_spin=None))
        return Summation(problem, self._kT / problem.system.boltzmann, limit=limit)

    def _compute(self, case: Case, changes: Changes, recipe: SumRecipe, limit: float | None) -> Floats | None:
        """A row for each field of `ModelSums`, at every temperature of the table."""
        if limit is None and (case, changes, recipe.model) in self._unsummable:
            return None
        try:
            sums = self._sums(case, changes, recipe.spin, limit)
            method = NUMEROV if recipe.model == EXACT else self._forms(case, changes).get(recipe.model)
            if method is None:
                return None
            with muted() if recipe.model == EXACT else muted(InputWarning), np.errstate(all="ignore"):
                partition = sums.partition(method, recipe.sum, recipe.motion)
                found = internal(partition, sums.kT)
        except REFUSALS as refusal:
            if (recipe.sum, recipe.motion, limit) == (DIRECT, Motion.VIBRATION, None):
                self._unsummable.add((case, changes, recipe.model))
                cause = diagnostic_of(refusal)
                self.refusal = self.refusal or Diagnostic(
                    "the {whose} levels cannot be summed: {cause}", whose=recipe.model, cause=cause
                )
            return None
        mass = sums.problem.species.mass if sums.problem.system.molecular else None
        translation = math.nan if mass is None else translational_entropy(mass, self._kT / K_EV)
        rows = (
            partition.ground,
            *minimum_and_limit(sums.problem),
            found.U,
            found.F,
            found.S_per_k,
            found.C_per_k,
            translation,
            *(np.append(found.U[self._kT == each], np.nan)[0] for each in self._references),
        )
        return np.array(np.broadcast_arrays(*rows))
