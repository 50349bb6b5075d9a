"""Someone's printed levels against the closed forms and the exact potential."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.types import Bools, Floats, Ints
from verification.calls import unused
from verification.errors import caution
from verification.molecules.specification import STATISTICS
from verification.readers.level_table import PrintedLevels
from verification.readers.units import ENERGY
from verification.referee.tables.conventions import TableConvention, UnclearColumn, find_convention, units_for
from verification.referee.tables.explanations import OtherUnits, other_labels, other_units
from verification.referee.tables.level_models import LevelModels
from verification.referee.tables.matching import EXACT, ModelTrial, RowMatches, Skipped, near_misses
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
    #: For a row that is really another level, its n and ℓ; else −1.
    true_labels: Ints
    #: The units in which it would follow a model, if there are such.
    other_units: OtherUnits | None
    #: True if no unit and no zero bring it near the levels.
    is_far: bool = False


def check_levels(
    series: list[PrintedLevels], problems: TableProblems, unit: str | None, zero: str | None, skipped: Skipped
) -> list[CheckedLevels]:
    """Check each series. One that cannot be the molecule's levels is `skipped` with a warning, unless all are such."""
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
    far = {k: each.nearest for k, each in enumerate(found) if isinstance(each, UnclearColumn) and each.nearest}
    if not (clear or far) and isinstance(found[0], UnclearColumn):
        raise found[0]
    # The energies that a paper calls its own must get a verdict, most of all when they are far off.
    claimed = [k for k in far if series[k].is_energy] or ([] if clear else list(far))
    checked = []
    for k, (printed, allowed, convention) in enumerate(zip(series, units, found, strict=True)):
        if isinstance(convention, UnclearColumn):
            shared = [each for each in clear if len(clear) == 1 and each.unit in allowed and each.first_n == "0"]
            if not (k in claimed or (shared and printed.is_energy)):
                skipped[printed] = str(convention)
                continue
            convention = shared[0] if shared else far[k]
        if convention.first_n != "0":
            caution(f"{printed.heading} fits only if its n counts from {convention.first_n}, and is taken so")
        checked.append((printed, replace(_check(convention.relabelled(printed), convention, models), is_far=k in far)))
    for printed, each in checked:
        if _is_stray(each, [other for _, other in checked]):
            skipped[printed] = f"{printed.heading} neither follows a model nor has the others' unit"
    for reason in (skipped[each] for each in series if each in skipped):
        caution(f"the column is skipped: {reason}")
    return [each for printed, each in checked if printed not in skipped]


def _is_stray(series: CheckedLevels, checked: list[CheckedLevels]) -> bool:
    """True if a column comes near the levels only in a unit that the energies do not have.

    A column of something else may do so by chance.
    """
    units = {each.convention.unit for each in checked if each.printed.is_energy or "neither" not in each.match.verdicts}
    is_headed = ENERGY.in_heading(series.printed.quantity, strict=False)
    return bool(units) and series.convention.unit not in units and not is_headed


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
    match = RowMatches(closed.fits, exact.fits, near)
    failed = (np.array(match.verdicts) == "neither") & ~beyond
    mistaken = other_units(printed, convention, models) if failed.mean() > 0.5 else None
    names = [] if mistaken or printed.is_measured else [EXACT, *dict.fromkeys(filter(None, [closed.model, *titles]))]
    return CheckedLevels(
        printed,
        convention,
        closed.model or None,
        titles,
        closed.values,
        usual.values,
        exact.values,
        match,
        beyond,
        [each.model for each in trials if closed.is_like(each)],
        min(trials, key=_median_miss).model if trials else None,
        suggested,
        other_labels(printed, convention, models, names, failed),
        mistaken,
    )


def _median_miss(trial: ModelTrial[PrintedLevels]) -> float:
    return float(np.median(np.nan_to_num(np.abs(trial.printed.value - trial.values), nan=1e300)))


def _best_form(trials: list[ModelTrial[PrintedLevels]], follows_exact: Bools) -> ModelTrial[PrintedLevels] | None:
    """The closed form that gives most of the rows that the exact levels leave, if one does.

    So a column of exact levels is not put down to a series that is accurate enough to give them too.
    """
    best = max(trials, key=lambda each: int((each.fits & ~follows_exact).sum()), default=None)
    return best if best and 2 * (best.fits & ~follows_exact).sum() > (~follows_exact).sum() else None
