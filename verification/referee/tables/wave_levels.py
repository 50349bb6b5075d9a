"""Someone's printed levels against a `WaveEquation`: its exact levels, the paper's, and roots that are no levels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from numerical.diagnostics import muted
from numerical.types import Bools, Floats
from verification.errors import InputError, InputWarning, caution, note
from verification.molecules.equation_kinds import unknown_names
from verification.molecules.problem import COUNTINGS
from verification.molecules.specification import Specification
from verification.molecules.wave_equation import WaveEquation, pose_equation
from verification.readers.labels import KnownNames, Setting
from verification.readers.layout import TableValue
from verification.readers.level_table import Case, PrintedLevels
from verification.referee.tables.conventions import TableConvention, may_count_from, units_for
from verification.referee.tables.matching import RowMatches
from verification.referee.wave_algebra import wave_algebra
from verification.spectra.paper_levels import paper_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.wave_levels import WaveLevels, solve_wave

#: A window that has to be widened for a printed value goes this part of its width beyond it.
_MARGIN = 0.01
#: Where the sign of Q is looked at, in steps of 0.2 %.
_DISTANCES = np.geomspace(1e-6, 1e6, 14_000)


@dataclass(frozen=True, eq=False)
class CheckedWaveLevels:
    """One series. Each model has its nearest level with the row's n and ℓ, as the table would print it, or NaN."""

    printed: PrintedLevels
    convention: TableConvention
    exact: Floats
    closed_form: Floats
    match: RowMatches
    #: The rows that print a root of the paper's energy which is no level of its own equation.
    is_stray: Bools
    #: The rows at whose energy that equation has Q < 0 at every r, so that nothing can be bound.
    is_forbidden: Bools


class TableEquations:
    """The equation for each case in a table: the user's, with the values of parameters that the table gives."""

    def __init__(self, specification: Specification) -> None:
        self._specification = specification
        with muted(InputWarning):
            missing = unknown_names(lambda more: pose_equation(specification.overlaid(parameters=more)))
            #: With placeholders for what the table has to give.
            self.sample = pose_equation(specification.overlaid(parameters=missing))
        own = [] if specification.given.keys() & {"Q", "V"} else self.sample.frame.well.parameters
        names, is_signed = [*self.sample.parameters, *own], self.sample.is_signed
        self.vocabulary = KnownNames([*names, *(["m"] if is_signed else [])], is_signed=is_signed)
        self.at = cache(self._pose)

    def _pose(self, case: Case) -> WaveEquation:
        values: dict[str, float | str] = {}
        for name, (value, unit) in case.settings:
            amount = f"{value!r} {unit}" if unit and self.sample.system.molecular else value
            values[name.removeprefix("1/")] = (1 / value if value else np.inf) if name.startswith("1/") else amount
        dimension = values.pop("dimension", None)
        return pose_equation(self._specification.overlaid(parameters=values, dimension=dimension))

    def settled(self, entries: list[TableValue]) -> list[TableValue]:
        """The entries, with a signed m as their ℓ."""

        def with_ell(entry: TableValue) -> TableValue:
            if not (self.sample.is_signed and isinstance(m := entry.where.get("m"), Setting)):
                return entry
            if not m.value.is_integer():
                raise InputError(f"line {entry.line}: m is {m.value:g}; give a whole number")
            return replace(entry, where={k: v for k, v in entry.where.items() if k != "m"} | {"l": int(m.value)})

        return list(map(with_ell, entries))


def check_wave_levels(
    printed: PrintedLevels, equations: TableEquations, unit: str | None, zero: str | None
) -> CheckedWaveLevels:
    """Judge a series as it stands. Only if no row follows a model are other units and countings of n tried."""
    if zero not in (None, "potential", "negated"):
        raise InputError("such an equation has only its own zero of energy", "leave out {zero}", "give {zero:negated}")
    units = units_for(printed, equations.sample.system, unit)
    countings = [each for each in COUNTINGS if may_count_from(printed, each)]
    first, *others = (
        TableConvention(*each, zero or "potential", counting) for counting in countings for each in units.items()
    )
    plain = _check(printed, equations, first, may_widen=len(units) == 1)
    for convention in others if _explained(plain) == 0 else ():
        if _explained(found := _check(printed, equations, convention, may_widen=False)) > 0.5:
            if convention.first_n != COUNTINGS[0]:
                caution(f"{printed.heading} fits only if its n counts from {convention.first_n}, and is taken so")
            return found
    return plain


def _explained(found: CheckedWaveLevels) -> float:
    return float((found.match.exact | found.match.closed_form | found.is_stray).mean())


def _check(
    printed: PrintedLevels, equations: TableEquations, convention: TableConvention, may_widen: bool
) -> CheckedWaveLevels:
    printed, size = convention.relabelled(printed), convention.size * (-1 if convention.zero == "negated" else 1)
    # For the exact levels, the paper's and the stray roots: the nearest to each row, and its error.
    nearest = np.full((3, 2, len(printed.n)), np.nan)
    is_forbidden = np.zeros(len(printed.n), bool)
    for case, rows in printed.rows_by_case().items():
        energies = printed.value[rows] * size
        equation = _reaching(equations.at(case), energies) if may_widen else equations.at(case)
        choice = LevelRequest(n=printed.n[rows].tolist(), ell=np.unique(printed.ell[rows]).tolist())
        models = [_listed(exact := solve_wave(equation, choice))]
        if equation.has_paper:
            paper = paper_levels(equation, choice, exact)
            is_wrong = wave_algebra(equation, paper).passed is False
            roots = replace(paper.own, energy=paper.root)
            wrong = np.isfinite(paper.root) & ~paper.is_right & is_wrong
            strays = [*((*each, 0.0) for each in paper.strays), *_listed(roots.only(wrong))]
            models += [_listed(roots.only(np.isfinite(paper.root) & ~wrong)), strays]
        is_forbidden[rows] = [_is_forbidden(equation, *each) for each in zip(energies, printed.ell[rows], strict=True)]
        for model, out in zip(models, nearest, strict=False):
            for row, energy in zip(rows.tolist(), energies, strict=True):
                own = [each[2:] for each in model if each[:2] == (printed.ell[row], printed.n[row])]
                out[:, row] = min(own, key=lambda each, energy=energy: abs(each[0] - energy), default=np.nan)  # type: ignore[misc]
    values, noise = nearest[:, 0] / size, (3 * nearest[:, 1] + 1e-13 * np.abs(nearest[:, 0])) / abs(size)
    is_exact, is_paper, is_stray = np.abs(printed.value - values) <= printed.step * (1 + 1e-9) + noise
    match = RowMatches(is_paper, is_exact, [])
    return CheckedWaveLevels(
        printed, convention, values[0], values[1], match, is_stray & ~is_paper, is_forbidden & ~is_paper & ~is_exact
    )


def _is_forbidden(equation: WaveEquation, energy: float, ell: int) -> bool:
    start, end = equation.interval
    r = start + (_DISTANCES if end == np.inf else (end - start) * _DISTANCES / (1 + _DISTANCES))
    with np.errstate(all="ignore"):
        return bool(((equation.approximate or equation.exact)(r, np.array(energy), int(ell)) < 0).all())


def _listed(levels: WaveLevels) -> Sequence[tuple[int, int, float, float]]:
    return list(zip(levels.ell.tolist(), levels.n.tolist(), levels.energy.tolist(), levels.error.tolist(), strict=True))


def _reaching(equation: WaveEquation, energies: Floats) -> WaveEquation:
    """The equation with a window that holds every printed value, so that none fails for lying outside it."""
    low, high = equation.window
    if low <= energies.min() and energies.max() <= high:
        return equation
    margin = _MARGIN * min(high - low, np.abs(energies).max())
    window = min(low, float(energies.min() - margin)), max(high, float(energies.max() + margin))
    note(f"the table has values outside the window, so levels are sought from {window[0]:.7g} to {window[1]:.7g}")
    return replace(equation, window=window)
