"""Someone's printed averages, such as ⟨r⟩ or ⟨p²⟩, against the closed forms and the exact potential."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

import numpy as np

from analytic import Approximation, StandIns
from analytic.toolkit import DOUBLE, PrintedEnergy, kinetic
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, RadialFunction
from verification.molecules.problem import COUNTINGS, first_n
from verification.molecules.systems import UnitSystem
from verification.readers.average_table import Factor, average_in
from verification.readers.level_table import Case, PrintedLevels
from verification.readers.units import ENERGY, LENGTH, fold
from verification.referee.algebra import own_equation
from verification.referee.tables.conventions import GUESSED_UNITS, may_count_from
from verification.referee.tables.matching import EXACT, ModelTrial, RowMatches, closed_forms_to_try, near_misses
from verification.referee.tables.near_misses import Changes
from verification.referee.tables.problems import TableProblems
from verification.spectra.lookup import pick
from verification.spectra.methods import NUMEROV, find_levels
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.spectra.stand_in_levels import solve_represented
from verification.spectra.stand_ins import inverse_square

#: The end of the name of a model whose averages are derivatives of its energy. Its ⟨1/r²⟩ is then the stand-in's.
BY_DERIVATIVES = " by the Hellmann–Feynman theorem"
#: An average whose error is a larger part of it than this diverges at r = 0.
_DIVERGENT = 1e-3
#: ħc in eV Å, and in MeV fm a tenth of it; and ħ² in u eV Å².
_HBAR_C, _HBAR_SQUARED = 1973.269804593, 2 * kinetic(1.0, DOUBLE)


@dataclass(frozen=True, eq=False)
class CheckedAverages:
    """One series of printed averages. Values are in its unit, and NaN where a model has none."""

    printed: PrintedLevels
    unit: str
    first_n: str
    #: The closed form that gives most rows or else the usual one, if any applies.
    form: str | None
    closed_form: Floats
    exact: Floats
    match: RowMatches


def check_averages(series: list[PrintedLevels], problems: TableProblems) -> list[CheckedAverages]:
    """Check each series, in the unit and with the counting of n that bring it nearest to a model."""
    models = _AverageModels(problems)
    return [_check(each, models, problems) for each in series]


def _check(printed: PrintedLevels, models: "_AverageModels", problems: TableProblems) -> CheckedAverages:
    factors, names = average_in(printed.quantity), models.names(printed)

    def trial(name: str, counting: str, size: float) -> ModelTrial[PrintedLevels]:
        levels = printed.counted_from(first_n(counting, printed.ell))
        noise = 3 * np.nan_to_num(models.of(levels, name, factors)[1]) / size
        return ModelTrial(levels, name, lambda rows, changes: models.of(rows, name, factors, changes)[0] / size, noise)

    def distance(counting: str, size: float) -> float:
        values = np.array([trial(name, counting, size).values for name in (EXACT, *names[:1])])
        with np.errstate(all="ignore"):
            gaps = np.abs(values - printed.value) / (np.abs(values) + np.abs(printed.value))
        return float(np.median(np.nan_to_num(gaps, nan=1.0), axis=1).min())

    countings = [each for each in COUNTINGS if may_count_from(printed, each)]
    readings = product(countings, _units(printed.quantity, factors, problems.system))
    counting, (unit, size) = min(readings, key=lambda each: distance(each[0], each[1][1]))
    exact, *trials = (trial(name, counting, size) for name in (EXACT, *names))
    closed = max(trials, key=lambda each: int(each.fits.sum()), default=None)
    fits = np.zeros(len(printed.n), bool) if closed is None else closed.fits
    match = RowMatches(fits, exact.fits, near_misses([*trials[:2], exact], fits | exact.fits, problems))
    closed = next((each for _, near in match.near_misses for each in trials if each.model == near.model), closed)
    values = np.full(len(fits), np.nan) if closed is None else closed.values
    return CheckedAverages(exact.printed, unit, counting, closed.model if closed else None, values, exact.values, match)


def _units(heading: str, factors: tuple[Factor, ...], system: UnitSystem) -> Iterator[tuple[str, float]]:
    """The units that the heading leaves open, in words, and their size. A momentum is ħ over a length."""
    length = sum(each.k * each.power for each in factors if each.kind in ("r", "Δr"))
    momentum, energy = (
        sum(n * each.power for each in factors if each.kind in kinds) for n, kinds in ((2, "p"), (1, "TV"))
    )
    lengths, energies, momenta = {system.length: 1.0}, {system.energy: 1.0}, {}
    if system.molecular:
        named = re.search(r"(?P<Å>Å|angstrom)|bohr|\ba_?0\b|\ba\. ?u\b", heading, re.IGNORECASE)
        lengths = {"Å": 1.0, "bohr": LENGTH.sizes["bohr"]}
        lengths = {key: size for key, size in lengths.items() if not named or (key == "Å") == bool(named["Å"])}
        unit = ENERGY.in_heading(heading, strict=False)
        energies = {each: ENERGY.sizes[each] for each in ([unit] if unit else GUESSED_UNITS)}
        momenta = {} if named else {"eV/c": 1 / _HBAR_C, "√(u eV)": _HBAR_SQUARED**-0.5}
    elif system.length:
        momenta = {"MeV/c": 10 / _HBAR_C}
    headed = {name: size for name, size in momenta.items() if fold(name) in fold(heading)}
    for (of_r, r), (of_E, E) in product(lengths.items(), energies.items()):
        for of_p, p in (headed or {of_r and f"ħ/{of_r}": 1 / r, **momenta}).items():
            used = ((of_r, length), (of_p, momentum), (of_E, energy))
            yield " ".join(_raised(*each) for each in used if all(each)), r**length * p**momentum * E**energy


def _raised(unit: str, power: float) -> str:
    return unit if power == 1 else f"{unit if unit.isalpha() else f'({unit})'}^{power:g}"


class _AverageModels:
    """Gives each model's averages. The wavefunctions of a closed form are the solver's, for its own equation."""

    def __init__(self, problems: TableProblems) -> None:
        self._problems, self._solved = problems, cache(self._solve)

    def names(self, printed: PrintedLevels) -> list[str]:
        """The closed forms that solve an equation, each with its own wavefunctions and by derivatives."""
        forms = [self._forms(case, ()) for case in printed.rows_by_case()]
        return [name + end for name in forms[0] if all(name in each for each in forms) for end in ("", BY_DERIVATIVES)]

    def of(self, printed: PrintedLevels, name: str, factors: tuple[Factor, ...], changes: Changes = ()) -> Floats:
        """The product for each row, and its error."""
        found = np.full((2, len(printed.n)), np.nan)
        for case, rows in printed.rows_by_case().items():
            for ell in np.unique(printed.ell[rows]).tolist():
                own = rows[printed.ell[rows] == ell]
                wanted = tuple(sorted({n for n in printed.n[own].tolist() if n >= 0}))
                levels = self._solved(case, changes, name.removesuffix(BY_DERIVATIVES), ell, wanted)
                if levels is not None and len(levels):
                    values = self._product(levels, factors, case, changes, name, ell)
                    found[:, own] = [pick(each, levels.n, printed.n[own]) for each in values]
        return found

    def _forms(self, case: Case, changes: Changes) -> dict[str, Approximation]:
        problem = self._problems.problem(case, changes)
        forms = {name: each.form for name, each in closed_forms_to_try(problem).items()}
        solving = {name: each for name, each in forms.items() if each.stand_ins() or isinstance(each, PrintedEnergy)}
        return {name: own_equation(problem, each) for name, each in solving.items()}

    def _solve(self, case: Case, changes: Changes, name: str, ell: int, n: tuple[int, ...]) -> Spectrum | None:
        problem, choice = self._problems.problem(case, changes), LevelRequest(n=n, ell=[ell], wavefunctions=True)
        if name == EXACT:
            return find_levels(problem, NUMEROV, choice) if n else None
        form = self._forms(case, changes).get(name)
        with muted(AccuracyWarning):
            return solve_represented(form, problem.system, choice) if form and n else None

    def _product(
        self, levels: Spectrum, factors: tuple[Factor, ...], case: Case, changes: Changes, name: str, ell: int
    ) -> tuple[Floats, Floats]:
        problem = self._problems.problem(case, changes)
        form = self._forms(case, changes).get(name.removesuffix(BY_DERIVATIVES))
        claim = (form and form.stand_ins()) or StandIns(None, None)
        true_V, K, shifted = problem.potential.function, kinetic(problem.mu, DOUBLE), ell + (problem.dimension - 3) / 2
        V, stand_in = claim.potential or true_V, claim.inverse_square or inverse_square
        by_derivatives = name.endswith(BY_DERIVATIVES)

        def potential_part(r: Floats) -> Floats:
            """What is left of the energy without the kinetic one, which has the true centrifugal term in it."""
            extra = K * shifted * (shifted + 1) * (stand_in(r) - r**-2.0) if shifted and not by_derivatives else 0.0
            return np.asarray(V(r) + extra)

        mean: Callable[[RadialFunction], Floats] = partial(_mean, levels)
        value, error = np.ones(len(levels)), np.zeros(len(levels))
        for each in factors:
            if each.kind == "r":
                found = mean(stand_in if by_derivatives and each.k == -2 else partial(_power, each.k))
            elif each.kind == "Δr":
                (r, dr), (square, dsquare) = (mean(partial(_power, k)) for k in (1, 2))
                found = np.array([square - r * r, dsquare + 2 * r * dr])
            elif each.kind == "V":
                found = mean(V if by_derivatives else true_V)
            else:
                part, doubt = mean(potential_part)
                found = np.array([levels.energy - part, doubt + levels.error]) / (K if each.kind == "p" else 1)
            value, error = value * found[0] ** each.power, error + abs(each.power) * found[1] / np.abs(found[0])
        return np.where(error < _DIVERGENT, value, np.nan), error * np.abs(value)


def _mean(levels: Spectrum, function: RadialFunction) -> Floats:
    with muted(AccuracyWarning), np.errstate(all="ignore"):
        found = levels.wavefunctions[0].expectation(function)
    return np.array([found.value, found.error])


def _power(k: float, r: Floats) -> Floats:
    return r**k
