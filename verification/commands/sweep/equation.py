"""`sweep` for a `WaveEquation`."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from numerical.types import Floats
from verification.accuracy.sweep.study import warn_once
from verification.accuracy.sweep.variation import Variation
from verification.accuracy.sweep.wave_points import WavePoint, WaveSweeper, ceasings, equation_at, locate_ceasing
from verification.calls import unused
from verification.commands.equations import refuse_others
from verification.commands.verify.equation import algebra_in_words
from verification.errors import REFUSALS, InputError, listed
from verification.forking import results
from verification.molecules.systems import UnitSystem, labelled
from verification.molecules.wave_equation import WaveEquation
from verification.readers.temperatures import Temperatures
from verification.referee.wave_algebra import judge_wave, judged_levels
from verification.render.data import records
from verification.render.document import Block, Column, Document, Heading, Picture, Table, from_rows, one_under_another
from verification.render.result import Result, Tables
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.wave_sums import wave_temperatures
from verification.types import Progress

#: Unless the user chose both n and ℓ, so many of the lowest levels are followed.
_LOWEST = 6
_HEADINGS = {"thermo": "Sums", "levels": "Levels", "critical": "Where a level ceases, or leaves the window"}


@dataclass(frozen=True, eq=False, repr=False)
class EquationSweep(Result):
    """What `sweep` returns for Q, walls or a field. With temperatures and no closed form, the sums come first."""

    _title: str
    _name: str
    _unit: str
    _system: UnitSystem
    _found: dict[str, Table]
    _followed: list[tuple[int, int]]
    #: The verdict on the paper's algebra, and whether it holds.
    _verdict: list[str]
    _is_sound: bool

    @property
    def passed(self) -> bool:
        """False if the paper's energy or a stand-in is wrong."""
        return self._is_sound

    def _document(self) -> Document:
        shown = [
            block for name, table in self._found.items() if table.rows() for block in (Heading(_HEADINGS[name]), table)
        ]
        return Document(self._title, [*self._verdict, *shown])

    def _tables(self) -> Tables:
        return {name: partial(self._found.__getitem__, name) for name in self._found}

    def _report(self, command: str | None) -> Document:  # noqa: ARG002
        from verification.commands.sweep.equation_figures import draw_levels, draw_sums

        name, pictures = (self._name, self._unit), list[Block]()
        if "thermo" in self._found:
            draw = partial(draw_sums, self._found["thermo"], name, self._system)
            pictures.append(Picture("thermo", "The exact Z, U and C against the parameter.", draw, 7.0))
        if self._followed:
            draw = partial(draw_levels, self._found["levels"], name, self._system, self._followed)
            pictures.append(Picture("levels", "The lowest exact levels against the parameter.", draw))
        return Document(self._title, [*pictures, *self._document().blocks])

    def _data(self) -> dict[str, Any]:
        tables = {name: records(table) for name, table in self._found.items()}
        return {"parameter": self._name, "unit": self._unit, "failed_checks": self._remarks(), **tables}

    def _remarks(self) -> Sequence[str]:
        return [] if self._is_sound else self._verdict[:1]


def sweep_equation(
    variation: Variation,
    keywords: Iterable[str],
    choice: LevelRequest,
    T: Temperatures | None,
    pool: Executor | None,
    progress: Progress | None,
) -> EquationSweep:
    """The levels and the sums at each value. `keywords` are those of the command."""
    refuse_others(keywords, ["vary", "executor", "threads"])
    first = _first_equation(variation)
    first.say_formulas()
    temperatures: Floats | None = None if T is None else wave_temperatures(first, T)
    only_sums = T is not None and not first.has_top and choice.n is None
    if only_sums:
        unused("ell", because="the sums are over every level, and an endless spectrum has no list")
    summed, choice = (judged_levels(first, each) for each in (replace(choice, n=None, ell=None), choice))
    points: list[WavePoint] = []
    for point in results(
        pool, WaveSweeper(variation, None if only_sums else choice, summed, temperatures), variation.values
    ):
        points.append(point)
        if progress is not None:
            progress(len(points) / len(variation.values))
    if all(each.failed or (only_sums and each.thermo is None) for each in points):
        raise InputError(points[0].note)
    warn_once(variation.name, points)
    every = {
        label
        for each in points
        if each.errors
        for label in zip(each.errors.n.tolist(), each.errors.ell.tolist(), strict=True)
    }
    followed = sorted(every, key=lambda label: (label[0] + abs(label[1]), label))[
        : _LOWEST if None in (choice.n, choice.ell) else None
    ]
    tables = {} if only_sums else {"levels": _stacked(variation, points, [_rows(each, first) for each in points])}
    if any(each.thermo for each in points):
        sums = {"thermo": _stacked(variation, points, [each.thermo for each in points])}
        tables = tables | sums if first.has_paper else sums | tables
    tables["critical"] = _critical(variation, points, followed, first.has_paper, pool)
    title = f"A sweep of {variation.name}, from {first}"
    return EquationSweep(
        title,
        variation.name,
        variation.unit,
        first.system,
        tables,
        followed,
        *_verdict(variation, points, choice, first),
    )


def _first_equation(variation: Variation) -> WaveEquation:
    """The equation at the first value that poses one. A parameter that it does not have is refused."""
    refusals = []
    for value in variation.values:
        try:
            with variation.trial():
                equation = equation_at(variation, value)
        except REFUSALS as refusal:
            refusals.append(refusal)
            continue
        is_typed = equation.specification.given.keys() & {"Q", "V"}
        names = [*equation.parameters, *([] if is_typed else equation.frame.well.parameters), "mu"]
        if variation.key not in names:
            raise InputError(
                "{name} is no parameter of the equation",
                "give {vary} one of {names}",
                name=variation.name,
                names=listed(names, 20),
            )
        return equation
    raise refusals[0]


def _verdict(
    variation: Variation, points: Sequence[WavePoint], choice: LevelRequest, first: WaveEquation
) -> tuple[list[str], bool]:
    """The algebra is judged once, at the value with the most levels."""
    if not first.has_paper:
        return [], True
    value = max(points, key=lambda each: (not each.failed, each.errors.shared.sum() if each.errors else 0)).value
    with variation.trial():
        found = judge_wave(
            equation_at(variation, value),
            choice if points[0].errors or first.has_top or choice.n is not None else replace(choice, n=range(3), ell=0),
        )
    return [
        f"The algebra at {variation.name} = {value:.10g}: {' '.join(algebra_in_words(found, first.system))}"
    ], found.passed


def _rows(point: WavePoint, equation: WaveEquation) -> Table | None:
    if point.errors is None or not len(point.errors.n):
        return None
    n, ell, exact, closed_form, error, status, solver_error, reasons = point.errors.table(equation.system).columns
    if equation.has_paper:
        return Table([n, ell, exact, closed_form, error, status, solver_error, reasons])
    return Table([n, ell, exact, solver_error, Column("note", [""] * len(point.errors.n))])


def _stacked(variation: Variation, points: Sequence[WavePoint], tables: Sequence[Table | None]) -> Table:
    """The tables under a column for the parameter. A value without one has a row that says why."""
    like, parts = next(filter(None, tables), Table([Column("note", [])])).columns, []
    for point, table in zip(points, tables, strict=True):
        said = {"status": "failed" if point.failed else "unbound", "note": point.note}
        columns = table.columns if table else [replace(each, values=[said.get(each.name)], error=None) for each in like]
        values = [point.value] * len(columns[0].cells())
        parts.append(
            [Column(variation.name, values, ".10g", heading=labelled(variation.name, variation.unit)), *columns]
        )
    return Table(one_under_another(parts))


def _critical(
    variation: Variation,
    points: Sequence[WavePoint],
    followed: list[tuple[int, int]],
    has_paper: bool,
    pool: Executor | None,
) -> Table:
    levels = ceasings(points, followed, has_paper)
    located = zip(levels, results(pool, partial(locate_ceasing, variation), levels), strict=True)
    found, rows = {(each.n, each.ell, each.by_paper): value for each, value in located}, []
    for (n, ell), level in {(each.n, each.ell): each for each in reversed(levels)}.items():
        exact, closed = (found.get((n, ell, by_paper), (None, None)) for by_paper in (False, True))
        lacking = "the exact equation" if exact[0] is None else "the closed form" if closed[0] is None else ""
        why = (
            "no closed form was given" if not has_paper else lacking and f"within the sweep {lacking} has no such edge"
        )
        rows.append((n, ell, exact[0], closed[0], "below" if level.inside < level.outside else "above", exact[1], why))
    headings = {
        "n": "d",
        "l": "d",
        "exact": "#.7g",
        "closed_form": "#.7g",
        "bound": "",
        "exact_error": ".0e",
        "note": "",
    }
    return from_rows(headings, rows[::-1])
