"""The models and sums that a paper's thermodynamic functions may come from, and what each gives."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analytic import ModelError
from numerical import SolverError
from numerical.types import Floats
from verification.commands.check.models import EXACT, Changes, changed, form_names
from verification.commands.check.subjects import Subjects
from verification.constants import K_EV, LN_TRANSLATION
from verification.errors import InputError, InputWarning
from verification.molecules.molecule import Molecule, threshold_of
from verification.readers.function_table import PrintedFunction
from verification.readers.level_table import Case
from verification.thermodynamics.partition import PAPER, Sums
from verification.thermodynamics.shortcuts import DIRECT, SUMS

VIBRATION, RIGID_ROTOR, ROTATION, NO_SPIN = "vibration", "rigid rotor", "rotation", "rotation without spin"
#: What S and C may include besides the internal motion.
INTERNAL, GAS, CONSTANT_VOLUME = "internal", "ideal gas", "constant volume"


class Recipe(NamedTuple):
    """Whose levels are summed, how, and over which motions."""

    model: str
    sum: str
    motion: str


class Reading(NamedTuple):
    """How a table prints a function. `zero` is that of the energies; for S and C it says what they include."""

    function: str
    zero: str
    unit: str
    #: Of the unit, in the potential's unit of energy or in k. That of kT is 1.
    size: float


class Values(NamedTuple):
    """A recipe's numbers for each row of a series, with energies from the potential's zero."""

    U: Floats
    F: Floats
    S: Floats
    C: Floats
    ground: Floats
    minimum: Floats
    limit: Floats
    #: The entropy of translation at 1 bar, over k.
    translation: Floats

    def seen(self, reading: Reading, kT: Floats) -> Floats:
        """As a table would print them."""
        if reading.function == "S":
            return (self.S + (self.translation if reading.zero == GAS else 0)) / reading.size
        if reading.function == "C":
            return (self.C + {GAS: 2.5, CONSTANT_VOLUME: 1.5}.get(reading.zero, 0)) / reading.size
        origin = {"ground": self.ground, "minimum": self.minimum, "dissociation": self.limit}.get(reading.zero, 0.0)
        if reading.function in ("U", "F"):
            energy = (self.U if reading.function == "U" else self.F) - origin
            return energy / (kT if reading.unit == "kT" else reading.size)
        ln_Z = (origin - self.F) / kT
        with np.errstate(over="ignore", under="ignore"):
            return {"Z": np.exp(ln_Z), "ln Z": ln_Z, "log Z": ln_Z / math.log(10)}[reading.function]


class SumModels:
    """Gives each recipe's values for the series of one table. Each is computed once, for all of them."""

    def __init__(self, subjects: Subjects, series: list[PrintedFunction]) -> None:
        self.subjects = subjects
        self._kT = np.unique(np.concatenate([each.kT for each in series]))
        self._molecules = [subjects.molecule(case) for each in series for case in each.rows_by_case()]
        self._first = series[0].cases[0]
        self._sums: dict[tuple[Case, Changes, bool], Sums] = {}
        self._made: dict[tuple[Case, Changes, Recipe], Floats] = {}
        #: The ladders whose plainest sum fails, as an endless one's does, and why the first of them failed.
        self._unsummable: set[tuple[Case, Changes, str]] = set()
        self.refusal: str | None = None

    def stages(self) -> Iterator[list[Recipe]]:
        """The recipes, the commonest and quickest first."""
        first = self._molecules[0]
        forms = [] if first.curve else form_names(first)
        main, others = [*forms[:1], EXACT], forms[1:]
        yield [Recipe(model, name, VIBRATION) for name in SUMS for model in main]
        if self._unsummable >= {(self._first, (), model) for model in main}:
            raise InputError(str(self.refusal))
        yield [Recipe(model, name, VIBRATION) for name in SUMS for model in others]
        yield [Recipe(model, name, RIGID_ROTOR) for name in SUMS for model in forms[:1]]
        has_spin = any(each.nuclear_spin is not None for each in self._molecules)
        motions = [ROTATION, *[NO_SPIN] * has_spin]
        yield [Recipe(model, DIRECT, motion) for motion in motions for model in main]
        yield [Recipe(model, name, motion) for motion in motions for name in SUMS[1:] for model in main[:1]]
        yield [Recipe(model, DIRECT, motion) for motion in motions for model in others]

    def of(self, printed: PrintedFunction, recipe: Recipe, changes: Changes = ()) -> Values:
        """NaN where the recipe makes no sense."""
        columns = np.empty((len(Values._fields), len(printed.kT)))
        for case, rows in printed.rows_by_case().items():
            if (case, changes, recipe) not in self._made:
                self._made[case, changes, recipe] = self._computed(case, changes, recipe)
            columns[:, rows] = self._made[case, changes, recipe][:, np.searchsorted(self._kT, printed.kT[rows])]
        return Values(*columns)

    def _computed(self, case: Case, changes: Changes, recipe: Recipe) -> Floats:
        key = case, changes, recipe.motion == NO_SPIN
        asked = PAPER if recipe.motion == RIGID_ROTOR else recipe.model, recipe.sum, recipe.motion == VIBRATION
        ladder = case, changes, recipe.model
        nothing = np.full((len(Values._fields), len(self._kT)), np.nan)
        if ladder in self._unsummable:
            return nothing
        try:
            if key not in self._sums:
                molecule = changed(self.subjects.molecule(case), changes)
                molecule = replace(molecule, nuclear_spin=None) if key[2] else molecule
                self._sums[key] = Sums(molecule, self._kT / self.subjects.system.boltzmann)
            sums = self._sums[key]
            with warnings.catch_warnings(), np.errstate(all="ignore"):
                if recipe.model != EXACT:  # of a model that is only being tried
                    warnings.simplefilter("ignore", InputWarning)
                found, ground = sums.internal(*asked), sums.gas(*asked).ground
        except (InputError, ModelError, SolverError) as refusal:
            if recipe[1:] == (DIRECT, VIBRATION):
                self._unsummable.add(ladder)
                self.refusal = self.refusal or f"the {recipe.model} levels cannot be summed: {refusal}"
            return nothing
        rest = ground, *_landmarks(sums.molecule), self._translation(sums.molecule)
        return np.array(np.broadcast_arrays(found.U, found.F, found.S_per_k, found.C_per_k, *rest))

    def _translation(self, molecule: Molecule) -> Floats | float:
        """Sackur and Tetrode's S/k."""
        if molecule.mass is None or not self.subjects.system.molecular:
            return math.nan
        return LN_TRANSLATION + 1.5 * math.log(molecule.mass) + 2.5 * np.log(self._kT / K_EV) + 2.5


def _landmarks(molecule: Molecule) -> tuple[float, float]:
    """The energy of the minimum and of the limit, or NaN."""
    if molecule.curve is not None:
        return 0.0, molecule.curve.De if molecule.curve.limit_known else math.nan
    minimum, limit = molecule.well and molecule.well.minimum, threshold_of(molecule)
    return minimum.energy if minimum else math.nan, limit if math.isfinite(limit) else math.nan
