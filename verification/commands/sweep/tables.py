"""The tables of `sweep`."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.types import Floats
from verification.accuracy.sweep.critical import CriticalValue
from verification.accuracy.sweep.points import SweepPoint
from verification.accuracy.sweep.ranges import Criterion, LevelCriterion, SumCriterion
from verification.accuracy.sweep.study import SweepStudy
from verification.molecules.systems import UnitSystem, labelled
from verification.render.document import Cell, Column, Table, from_rows, one_under_another
from verification.render.result import Tables
from verification.thermodynamics.table import QUANTITY_COLUMNS, temperature_column

_MODELS = {"exact": "the exact potential", "closed_form": "the closed form"}


@dataclass(frozen=True, eq=False)
class SweepTables:
    """A sweep, with the names and the units that its tables need."""

    study: SweepStudy
    name: str
    unit: str
    system: UnitSystem
    #: None if the user gave no temperature.
    T: Floats | None
    #: True if the sums are q and Cp, and not the Z and the C of the ℓ = 0 levels.
    is_molar: bool

    @property
    def symbols(self) -> tuple[str, str]:
        """The partition sum and the heat capacity."""
        return ("q", "Cp") if self.is_molar else ("Z", "C")

    def by_name(self) -> Tables:
        """Each table, the rows of `verify` first."""
        found = {"levels": self.levels, "values": self.values, "domain": self.domain, "critical": self.critical}
        return found if self.T is None else found | {"thermo": self.thermo}

    def _parameter(self, values: list[float]) -> Column:
        return Column(self.name, values, ".10g", heading=labelled(self.name, self.unit))

    def _worst_in_sums(self, point: SweepPoint) -> dict[str, Cell]:
        """Each error at the temperature where it is largest."""
        if self.T is None:
            return {}
        worst = [None, None] if point.sums is None else point.sums.worst.tolist()
        return dict(zip([f"{symbol}_error_percent" for symbol in self.symbols], worst, strict=True))

    def levels(self) -> Table:
        """The rows of `verify` at each value. A value without levels has one row, which says why."""
        fullest = max((point.table.columns for point in self.study.points if point.table), key=len)
        return Table(one_under_another(self._rows_at(point, list(fullest)) for point in self.study.points))

    def _rows_at(self, point: SweepPoint, every: list[Column]) -> list[Column]:
        count = 1 if point.levels is None else len(point.levels.n)
        own = {each.name: each for each in point.table.columns} if point.table else {}
        said = {"status": "failed" if point.failed else "unbound", "note": point.note}
        return [
            self._parameter([point.value] * count),
            *(own.get(each.name) or replace(each, values=[said.get(each.name)] * count, error=None) for each in every),
            *(Column(name, [error] * count, detail=True) for name, error in self._worst_in_sums(point).items()),
        ]

    def values(self) -> Table:
        """A row for each value."""
        points, every = self.study.points, [point.levels for point in self.study.points]
        counts = {
            "exact_levels": [each and each.exact_count for each in every],
            "lost_levels": [each and int(each.lost.sum()) for each in every],
            "spurious_levels": [each and int(each.spurious.sum()) for each in every],
        }
        largest = [float(each.error[each.worst]) if each and each.shared.any() else None for each in every]
        sums = list(map(self._worst_in_sums, points))
        notes = [
            point.note or ("the two ladders share no level" if error is None else "")
            for point, error in zip(points, largest, strict=True)
        ]
        return Table(
            [
                self._parameter([point.value for point in points]),
                *(Column(name, each, ",d") for name, each in counts.items()),
                Column(self.system.fine_column("largest_error"), largest, "+.4g"),
                *(Column(name, [each[name] for each in sums], "+.3g") for name in sums[0]),
                Column("note", notes),
            ]
        )

    def thermo(self) -> Table:
        """A row for each value and temperature."""
        return Table(one_under_another(map(self._sums_at, self.study.points)))

    def _sums_at(self, point: SweepPoint) -> list[Column]:
        assert self.T is not None
        sums, names = point.sums, QUANTITY_COLUMNS[:2] if self.is_molar else ("Z", "C_per_k")
        rows = np.array([sums.exact, sums.closed, sums.percent]) if sums else np.full((3, 2, len(self.T)), np.nan)
        columns = [self._parameter([point.value] * len(self.T)), temperature_column(self.T, self.system)]
        for name, symbol, (exact, closed, percent) in zip(names, self.symbols, rows.swapaxes(0, 1), strict=True):
            columns += [Column(f"exact_{name}", exact, "#.6g"), Column(f"closed_form_{name}", closed, "#.6g")]
            columns.append(Column(f"{symbol}_error_percent", percent, "+.3g"))
        why = "a function is zero, or beyond the range of a double" if sums else point.note
        return [*columns, Column("note", np.where(np.isfinite(rows).all(axis=(0, 1)), "", why))]

    def domain(self) -> Table:
        """A row for each range over which a tolerance holds, or one to say that there is none."""
        rows: list[tuple[Cell, ...]] = []
        for domain in self.study.domains:
            criterion, ranges = domain.criterion, self.study.ranges(domain)
            tolerance = criterion.tolerance
            unit = "%" if tolerance.relative else self.system.fine.replace("⁻¹", "-1")
            start = (*self.subject(criterion), tolerance.value, unit)
            rows += [(*start, *ends, "") for ends in ranges] or [(*start, None, None, "at no value")]
        headings = {"of": "", "n": "d", "l": "d", "tolerance": "g", "unit": "", "from": ".5g", "to": ".5g", "note": ""}
        return self._in_the_unit(from_rows(headings, rows), "from", "to")

    def subject(self, criterion: Criterion) -> tuple[str, int | None, int | None]:
        """What a criterion is about, with the n and the ℓ of a single level."""
        if isinstance(criterion, SumCriterion):
            return self.symbols[criterion.quantity], None, None
        assert isinstance(criterion, LevelCriterion)
        return ("all levels", None, None) if criterion.level is None else ("level", *criterion.level)

    def critical(self) -> Table:
        """A row for each level that ceases to be bound."""
        every = self.study.critical
        found = {model: [self._critical(each, model) for each in every] for model in _MODELS}
        values, errors = ({model: [each[k] for each in found[model]] for model in _MODELS} for k in (0, 1))
        notes = ["; ".join(filter(None, [ours[2], theirs[2]])) for ours, theirs in zip(*found.values(), strict=True)]
        columns = [
            Column("n", [each.n for each in every], "d"),
            Column("l", [each.ell for each in every], "d"),
            *(Column(model, values[model], "#.7g", error=errors[model]) for model in _MODELS),
            Column("bound", ["below" if each.bound_below else "above" for each in every]),
            Column("exact_error", errors["exact"], ".0e", detail=True),
            Column("note", notes),
        ]
        return self._in_the_unit(Table(columns), *_MODELS)

    def _critical(self, level: CriticalValue, model: str) -> tuple[float | None, float | None, str]:
        """One model's value and its error, or else the reason."""
        if model not in level.edges:
            what = "has no such edge" if level.ever_bound[model] else "never binds it"
            return None, None, f"within the sweep {_MODELS[model]} {what}"
        found = self.study.boundaries[level.edges[model]]
        if found.failure:
            return None, None, f"the search in {_MODELS[model]} failed, because {found.failure}"
        return found.value, found.error, ""

    def _in_the_unit(self, table: Table, *names: str) -> Table:
        """The table, in which these columns hold values of the parameter."""
        headings = {name: labelled(f"{name}_{self.name}", self.unit) for name in names}
        return Table([replace(each, heading=headings.get(each.name, "")) for each in table.columns])
