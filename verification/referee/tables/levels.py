"""Someone's printed levels against the closed forms and the exact potential."""

from dataclasses import dataclass

import numpy as np

from numerical.types import Bools, Floats
from verification.calls import unused
from verification.errors import caution
from verification.molecules.specification import STATISTICS
from verification.readers.level_table import PrintedLevels
from verification.readers.units import ENERGY
from verification.referee.tables.conventions import TableConvention, UnclearColumn, find_convention, units_for
from verification.referee.tables.level_models import LevelModels
from verification.referee.tables.matching import EXACT, ModelTrial, RowMatches, near_misses
from verification.referee.tables.outliers import find_outliers
from verification.referee.tables.problems import TableProblems


@dataclass(frozen=True, eq=False)
class CheckedLevels:
    """One series of printed levels. Energies are in its unit and from its zero, and NaN where there is no level."""

    printed: PrintedLevels
    convention: TableConvention
    #: The closed form that it is held against, if any applies, and the titles of all that were tried, by name.
    form: str | None
    tried: dict[str, str]
    closed_form: Floats
    #: The potential's usual closed form, or the one that the user named.
    usual_form: Floats
    exact: Floats
    match: RowMatches
    #: Rows that the closed form's formula gives, though past its last level.
    past_the_end: Bools
    #: The other closed forms that give the same rows.
    alike: list[str]
    #: The closed form that comes nearest, whether or not it gives any row.
    nearest: str | None
    #: For an outlier, what its neighbours suggest; else NaN.
    suggested: Floats


def check_levels(
    series: list[PrintedLevels], problems: TableProblems, unit: str | None, zero: str | None
) -> list[CheckedLevels]:
    """Check each series. One that cannot be the molecule's levels is skipped with a warning, unless all are such."""
    unused(*STATISTICS, because="the table holds levels")
    models = LevelModels(problems, series)
    units: list[dict[str, float]] = [{} for _ in series]
    found: list[TableConvention | UnclearColumn] = []
    for printed, allowed in zip(series, units, strict=True):
        try:
            allowed.update(units_for(printed, problems.system, unit))
            found.append(find_convention(printed, models, allowed, zero))
        except UnclearColumn as doubt:
            found.append(doubt)
    clear = {each for each in found if isinstance(each, TableConvention)}
    if not clear and isinstance(found[0], UnclearColumn):
        raise found[0]
    checked = []
    for printed, allowed, convention in zip(series, units, found, strict=True):
        if isinstance(convention, UnclearColumn):
            # The energies that a paper calls its own must get a verdict, most of all when they are far off.
            shared = next(iter(clear))
            if len(clear) > 1 or not printed.is_energy or shared.unit not in allowed or shared.first_n != "0":
                caution(f"the column is skipped: {convention}")
                continue
            convention = shared
        if convention.first_n != "0":
            caution(f"{printed.heading} fits only if its n counts from {convention.first_n}, and is taken so")
        checked.append(_check(convention.relabelled(printed), convention, models))
    return [each for each in checked if not _is_stray(each, checked)]


def _is_stray(series: CheckedLevels, checked: list[CheckedLevels]) -> bool:
    """True, with a warning, if a column comes near the levels only in a unit that the energies do not have.

    A column of something else may do so by chance.
    """
    units = {each.convention.unit for each in checked if each.printed.is_energy or "neither" not in each.match.verdicts}
    if not units or series.convention.unit in units or ENERGY.in_heading(series.printed.quantity, strict=False):
        return False
    caution(f"the column is skipped: {series.printed.heading} neither follows a model nor has the others' unit")
    return True


def _check(printed: PrintedLevels, convention: TableConvention, models: LevelModels) -> CheckedLevels:
    size, zero, titles = convention.size, convention.zero, models.forms(printed)
    solved = models.of(printed, EXACT)
    rounding = (
        1e-13 * np.nan_to_num(np.fmax(np.abs(solved.limit), np.abs(solved.energy))) / size + np.finfo(np.float64).tiny
    )

    def trial(name: str | None, noise: Floats) -> ModelTrial[PrintedLevels]:
        return ModelTrial(
            printed, name or "", lambda rows, changes: models.of(rows, name, changes).seen(size, zero), noise
        )

    exact = trial(EXACT, rounding + 3 * np.nan_to_num(solved.error) / size)
    trials = [trial(name, rounding) for name in titles]
    usual = trials[0] if trials else trial(None, rounding)
    closed = _best_form(trials, exact.fits) or usual
    near = near_misses([*trials[:1], exact, *trials[1:]], exact.fits | closed.fits, models.problems)
    closed = next((each for _, miss in near for each in trials if each.model == miss.model), closed)

    by_form = models.of(printed, closed.model or None)
    beyond = np.isnan(by_form.energy) & closed.gives(by_form.counted(by_form.formula, zero) / size)
    suggested = np.full(len(printed.n), np.nan)
    for rows in printed.rows_by_case().values():
        suggested[rows] = find_outliers(printed.n[rows], printed.ell[rows], printed.value[rows], printed.step[rows])
    for fits in (closed.fits, exact.fits, beyond, *(miss.fits for _, miss in near)):
        suggested[fits] = np.nan
    return CheckedLevels(
        printed,
        convention,
        closed.model or None,
        titles,
        closed.values,
        usual.values,
        exact.values,
        RowMatches(closed.fits, exact.fits, near),
        beyond,
        [each.model for each in trials if closed.is_like(each)],
        min(trials, key=_median_miss).model if trials else None,
        suggested,
    )


def _median_miss(trial: ModelTrial[PrintedLevels]) -> float:
    return float(np.median(np.nan_to_num(np.abs(trial.printed.value - trial.values), nan=1e300)))


def _best_form(trials: list[ModelTrial[PrintedLevels]], follows_exact: Bools) -> ModelTrial[PrintedLevels] | None:
    """The closed form that gives most of the rows that the exact levels leave, if one does.

    So a column of exact levels is not put down to a series that is accurate enough to give them too.
    """
    best = max(trials, key=lambda each: int((each.fits & ~follows_exact).sum()), default=None)
    return best if best and 2 * (best.fits & ~follows_exact).sum() > (~follows_exact).sum() else None
