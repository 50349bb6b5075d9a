"""The one way in which a printed series is held against models, whether it is of levels or of sums."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Generic, TypeVar

import numpy as np

from numerical.types import Bools, Floats
from verification.molecules.problem import Problem
from verification.readers.level_table import LevelColumn
from verification.referee.tables.near_misses import MOST, Changes, NearMiss, Predict, explain
from verification.referee.tables.problems import TableProblems
from verification.spectra.closed_forms import applicable, closed_form, closed_form_name
from verification.spectra.methods import ClosedForm

#: The name of the model that the solver gives.
EXACT = "exact"
#: A printed series: its rows are values, each with its last digit and its molecule.
Series = TypeVar("Series", bound=LevelColumn)
#: A model's values as the table would print them, with some constants changed.
Prediction = Callable[[Series, Changes], Floats]

#: The series that get no verdict, and why.
Skipped = dict[LevelColumn, str]

#: Where a table's energies may count from, in words. The last two count downwards.
ZEROS = {
    "minimum": "from the potential's minimum",
    "ground": "from the ground level",
    "dissociation": "from dissociation",
    "potential": "from the potential's own zero",
    "binding": "down from dissociation",
    "negated": "down from the potential's own zero",
}


@dataclass(frozen=True, eq=False)
class EnergyZeros:
    """The energies that a table may count from, for each of its rows. NaN where a model has no such energy."""

    ground: Floats
    minimum: Floats
    limit: Floats

    def counted(self, energy: Floats, zero: str) -> Floats:
        """Energies from the potential's zero, counted from one of `ZEROS` instead."""
        origins = {"minimum": self.minimum, "ground": self.ground, "dissociation": self.limit, "binding": self.limit}
        above = energy - origins.get(zero, 0.0)
        return -above if zero in ("binding", "negated") else above


def minimum_and_limit(problem: Problem) -> tuple[float, float]:
    """The potential's minimum and dissociation limit, for `EnergyZeros`; NaN where it has none."""
    has_limit = problem.potential.limit_known and math.isfinite(problem.limit)
    return problem.minimum.energy if problem.minimum else math.nan, problem.limit if has_limit else math.nan


def closed_forms_to_try(problem: Problem) -> dict[str, ClosedForm]:
    """The closed forms to try, by name: the user's choice, or else all that apply, with the usual one first."""
    if problem.model_potential is None:
        return {}
    forms = {closed_form_name(problem): closed_form(problem)} if problem.form_spec.is_chosen else applicable(problem)
    names = dict.fromkeys([closed_form_name(problem), *forms]) if forms else {}
    return {name: ClosedForm(name, forms[name]) for name in names}


@dataclass(frozen=True, eq=False)
class ModelTrial(Generic[Series]):
    """One model, read in one way, against one series."""

    printed: Series
    model: str
    predict: Prediction[Series]
    #: What the model's own arithmetic may be off by, in the table's unit.
    noise: Floats
    #: What the table would print if it followed the model.
    values: Floats = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", self.predict(self.printed, ()))

    @property
    def allowed(self) -> Floats:
        """Each row's tolerance: a full unit in the last place, since tables are cut short as well as rounded."""
        return self.printed.step * (1 + 1e-9) + self.noise

    def gives(self, values: Floats) -> Bools:
        """The rows at which these are the printed values."""
        with np.errstate(all="ignore"):
            return np.abs(self.printed.value - values) <= self.allowed

    @cached_property
    def fits(self) -> Bools:
        """The rows that follow the model."""
        return self.gives(self.values)

    def is_like(self, other: "ModelTrial[Series]") -> bool:
        """True if `other` is a different trial that fits the same rows, and there are some."""
        return other is not self and bool(self.fits.any() and (self.fits == other.fits).all())


@dataclass(frozen=True, eq=False)
class RowMatches:
    """What each row of a series follows."""

    closed_form: Bools
    exact: Bools
    #: Each near miss, and the molecule that it holds for if not for all.
    near_misses: list[tuple[str | None, NearMiss]]

    @property
    def verdicts(self) -> list[str]:
        """The model that each row follows, in words."""
        cases, words = [self.closed_form & self.exact, self.closed_form, self.exact], ["both", "closed form", EXACT]
        for _, near in self.near_misses:
            cases.append(near.fits)
            words.append(f"{EXACT if near.model == EXACT else 'closed form'}, {near.how}")
        found: list[str] = np.select(cases, words, "neither").tolist()
        return found


def near_misses(
    trials: Sequence[ModelTrial[Series]], explained: Bools, problems: TableProblems
) -> list[tuple[str | None, NearMiss]]:
    """Find changed constants that explain the whole series, or else each molecule. Empty if most rows fit already."""
    if explained.mean() > MOST:
        return []
    molecules = np.array([case.molecule or "" for case in trials[0].printed.cases])
    if whole := _near_miss(trials, np.ones(len(molecules), bool), problems):
        return [(None, whole)]
    names = dict.fromkeys(molecules.tolist()) if len(set(molecules)) > 1 else {}
    return [(name, near) for name in names if (near := _near_miss(trials, molecules == name, problems))]


def _near_miss(trials: Sequence[ModelTrial[Series]], rows: Bools, problems: TableProblems) -> NearMiss | None:
    printed, allowed = trials[0].printed.only(rows), np.max([each.allowed[rows] for each in trials], axis=0)
    predictors: dict[str, Predict] = {each.model: partial(each.predict, printed) for each in trials}
    near = explain(printed.value, allowed, predictors, problems.adjustable(printed.cases))
    if near is None:
        return None
    fits = np.zeros(len(rows), bool)
    fits[rows] = near.fits
    return replace(near, fits=fits)
