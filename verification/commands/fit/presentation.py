"""The outcomes of a fit, in tables and in words."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from analytic import PRESETS
from analytic.toolkit import harmonic_wavenumber
from numerical.diagnostics import spelled
from numerical.types import Bools, Floats
from verification.errors import listed
from verification.fitting.data import MeasuredLevels, has_free_zero
from verification.fitting.estimates import DEPTH, DISTANCE, USUAL_NAMES, FittedValue, reach
from verification.fitting.observations import Observations
from verification.fitting.outcome import FitOutcome, recommended
from verification.fitting.presets import SAME_FUNCTION, can_be_a_well
from verification.fitting.regression import Fit, root_mean_square
from verification.fitting.study import FitStudy
from verification.molecules.problem import Problem
from verification.molecules.systems import with_unit
from verification.render.document import Block, Cell, Column, Facts, Heading, Table, from_rows, notes_column
from verification.render.phrases import counted, sentence, size
from verification.spectra.closed_forms import closed_form

#: Data that end below this part of the depth leave it an extrapolation.
_SHORT = 0.95
#: So many levels are named in a message. `residuals.csv` has them all.
_NAMED = 30


@dataclass(frozen=True, eq=False)
class Findings:
    """All that a fit found."""

    molecule: Problem
    observed: Observations
    #: The best first, which has a fit.
    outcomes: list[FitOutcome]
    study: FitStudy | None

    @property
    def best(self) -> FitOutcome:
        """The first."""
        return self.outcomes[0]

    @property
    def fit(self) -> Fit:
        """That of the best."""
        assert self.best.fit is not None
        return self.best.fit

    def fine(self, energy: float) -> str:
        """A miss in a sentence."""
        return with_unit(size(energy / self.molecule.system.fine_size), self.molecule.system.fine)

    def table(self) -> Table:
        """A row for each potential. One that is fitted alone has a column for each parameter."""
        favourite = recommended(self.outcomes)
        rows = [self._row(each) | {"recommended": each is favourite} for each in self.outcomes]
        if len(rows) == 1:
            for name, each in own_parameters(self.best).items():
                rows[0] |= {name: each.value, f"{name}_error": each.error}
        table = Table([Column(name, [row.get(name) for row in rows], ".4g") for name in rows[0]])
        return table.with_details("matched", "used", "left_out", "unbound", "parameters", "same_as")

    def _row(self, outcome: FitOutcome) -> dict[str, Cell]:
        system, fit = self.molecule.system, outcome.fit
        twins = [name for names in SAME_FUNCTION if outcome.name in names for name in names if name != outcome.name]
        if fit is None:
            return {"potential": outcome.name, "same_as": " ".join(twins), "note": outcome.reason}
        misses = {"rms": fit.rms, "largest": np.abs(fit.residual[fit.kept]).max()}
        misses["matched_rms"] = self._matched_rms(outcome)
        if _is_closed(fit):
            misses["exact_rms"] = outcome.exact.rms if outcome.exact else np.nan
            misses["approximation_rms"] = _approximation_rms(outcome)
            misses["refitted_rms"] = outcome.refitted.rms if outcome.refitted else np.nan
        row: dict[str, Cell] = {"potential": outcome.name}
        row |= {system.fine_column(name): float(value / system.fine_size) for name, value in misses.items()}
        if self.observed.curve is not None:
            row |= {
                "mean_deviation_percent": self._percent(fit, fit.zero),
                "matched_mean_deviation_percent": self._percent(outcome.matched),
            }
        elif fit.trial.data.uncertainty is not None:
            row["rms_in_uncertainties"] = root_mean_square((fit.residual / fit.trial.data.uncertainty)[fit.kept])
        row["fitted_parameters"] = len(fit.trial.family.free)
        for key, name, column in ((DEPTH, "De", system.energy_column), (DISTANCE, "re", system.length_column)):
            each = outcome.estimates.get(key)
            row |= {column(name): each.value if each else None, column(f"{name}_error"): each.error if each else None}
        if system.molecular:
            row["omega_cm-1"] = harmonic_wavenumber(fit.trial.problem.well, self.molecule.mu) or None
        unbound = int((fit.trial.prediction.unbound & fit.kept).sum())
        row |= {"used": int(fit.kept.sum()), "left_out": int((~fit.kept).sum()), "unbound": unbound}
        row["parameters"] = ",".join(f"{name}={each.value!r}" for name, each in own_parameters(outcome).items())
        row |= {"undetermined": " ".join(_undetermined(outcome)), "same_as": " ".join(twins)}
        notes = [f"{unbound:,} unbound"] if unbound else []
        notes += ["unmatched"] if outcome.matched is None else []
        notes += ["no depth"] if DEPTH not in outcome.estimates else []
        notes += ["no exact fit"] if _is_closed(fit) and outcome.refitted is None else []
        return row | {"note": "; ".join(notes)}

    def _matched_rms(self, outcome: FitOutcome) -> float:
        matched = outcome.matched
        if matched is None or self.observed.curve is None:
            return matched.rms if matched else np.nan
        return root_mean_square(matched.residual + matched.zero - _matched_zero(matched))

    def _percent(self, fit: Fit | None, zero: float | None = None) -> float | None:
        """The mean absolute deviation from a curve, as a percentage of the curve's depth."""
        if fit is None:
            return None
        assert self.observed.curve is not None
        depth = self.study.constants.De if self.study else self.observed.curve.De
        return float(
            100 * np.abs(fit.residual + fit.zero - (_matched_zero(fit) if zero is None else zero)).mean() / depth
        )

    def residuals(self) -> Table:
        """A row for each datum, for the best potential."""
        fit, system, data = self.fit, self.molecule.system, self.fit.trial.data
        energies = {"observed": data.value, "calculated": data.value - fit.residual, "residual": fit.residual}
        if data.uncertainty is not None:
            energies["uncertainty"] = data.uncertainty
        if self.best.exact is not None:
            energies["exact_residual"] = self.best.exact.residual
        columns = [Column(system.fine_column(name), each / system.fine_size, ".8g") for name, each in energies.items()]
        if not isinstance(data, MeasuredLevels):
            return Table([Column(system.length_column("r"), data.r), *columns])
        assert self.observed.lines is not None
        found = fit.trial.prediction
        notes = notes_column((~fit.kept, "left out"), (found.unbound, "unbound"), (found.quasibound, "quasibound"))
        return Table([Column("n", data.n), Column("l", data.ell), *columns, Column("line", self.observed.lines), notes])

    def _levels(self, rows: Bools, misses: Floats | None = None) -> str:
        data, lines = self.fit.trial.data, self.observed.lines
        assert isinstance(data, MeasuredLevels)
        assert lines is not None
        names = []
        for i in np.flatnonzero(rows):
            off = "" if misses is None else f", {self.fine(misses[i])} off"
            names.append(f"n = {data.n[i]}, ℓ = {data.ell[i]} (line {lines[i]}{off})")
        return listed(names, _NAMED)

    def misses(self) -> list[str]:
        """Warnings of the levels that are left out, and of those that the best well does not bind."""
        fit, found, source = self.fit, [], self.observed.source
        if not fit.kept.all():
            judge = (self.study and self.study.reference) or fit
            found.append(
                f"{source}: {counted(int((~fit.kept).sum()), 'level')} left out as misassigned, far from where the "
                f"others put them: {self._levels(~fit.kept, judge.residual)}"
            )
        if (unbound := fit.trial.prediction.unbound & fit.kept).any():
            found.append(
                f"the fitted {self.best.name} well does not bind {counted(int(unbound.sum()), 'level')}. Each counts "
                f"as a miss, by its distance from the top of the well: {self._levels(unbound)}"
            )
        return found

    def doubts(self) -> list[str]:
        """Warnings of what the data do not determine."""
        names = defaultdict(list)
        for name, why in _undetermined(self.best).items():
            names[why].append(name)
        return [
            f"{listed(each, 20)} {'are' if each[1:] else 'is'} not determined by the data: {why}{self._remedy(each)}"
            for why, each in names.items()
        ]

    def _remedy(self, names: list[str]) -> str:
        held = self.fit.trial.family.held
        if "re" not in names or "re" not in held:
            return f"; hold what is known with {spelled('fix')}"
        if self.study is None or "re" in self.study.known:
            return f". It is held at {held['re']:.7g}"
        return f". It is held at a mere guess; give {spelled('re')}"

    def remarks(self) -> list[str]:
        """What else there is to say of the best fit, and of the ranking."""
        fit, best, found = self.fit, self.best, []
        if _is_closed(fit):
            found.append(self._on_approximation())
        if count := int((fit.trial.prediction.quasibound & fit.kept).sum()):
            found.append(f"the fit puts {counted(count, 'level')} above its dissociation limit, as quasibound")
        depth = best.estimates.get(DEPTH)
        if (
            depth
            and depth.error
            and not depth.doubt
            and fit.trial.data.zero != "dissociation"
            and (part := reach(fit, depth.value)) < _SHORT
        ):
            found.append(
                f"the data reach {100 * part:.0f} % of the way to dissociation, so the depth is an extrapolation"
            )
        if best.systematic:
            found.append(
                "the misses are not noise, but follow a pattern that the potential cannot. The standard errors take "
                "them for noise, so the true values may lie well outside them"
            )
        if fit.has_stalled:
            found.append("the fit stops short of the least squares, which no sound well nearby attains")
        if self.study is not None and self.study.reference is None and self.observed.curve is None:
            found.append("misassigned levels were not looked for, since no EMO could be fitted to judge them by")
        if (favourite := recommended(self.outcomes)) is not best:
            found.append(
                f"the data support {favourite.name} best, since {best.name} comes no closer than its parameters and "
                f"the noise explain; {spelled('potential')} fits that alone"
            )
        if self.outcomes[1:]:
            found += [
                f"the presets {', '.join(names[:-1])} and {names[-1]} are one function under different names"
                for names in SAME_FUNCTION
            ]
            others = [name for name, kind in PRESETS.items() if not can_be_a_well(kind)]
            found.append(f"the presets {', '.join(others)} have no minimum, and are not ranked")
        return found

    def _on_approximation(self) -> str:
        fit, exact, refitted = self.fit, self.best.exact, self.best.refitted
        form = closed_form(fit.trial.problem).title
        text = f"through the {form} closed form, {self.best.name} misses by {self.fine(fit.rms)}"
        if exact is None:
            return f"{text}. The solver cannot solve the potential that this gives"
        text += (
            f". Solved exactly, the same potential misses by {self.fine(exact.rms)}, and the closed form's own error "
            f"on these levels is {self.fine(_approximation_rms(self.best))}"
        )
        if exact.rms > 1.01 * fit.rms:
            text += f". So that error hid {100 * (1 - fit.rms / exact.rms):.0f} % of the potential's miss"
        else:
            text += ". So none of the agreement came from that error"
        if refitted is not None:
            text += f". Fitted with the solver, it misses by {self.fine(refitted.rms)}"
        return text

    @property
    def title(self) -> str:
        """What was fitted to what."""
        data = counted(int(self.fit.kept.sum()), "level" if self.observed.curve is None else "point")
        what = "every preset" if self.outcomes[1:] else f"the {self.fit.trial.problem.well.title} potential"
        return f"{self.molecule.name}: {what} fitted to {data} of {self.observed.source}"

    def blocks(self) -> list[Block]:
        """For people: the ranking, the best fit's parameters, and the remarks."""
        blocks = [*self._ranking(), Heading(f"The closest: {self.best.name}")] if self.outcomes[1:] else []
        found = self.best.estimates
        shown = {name: each for name, each in found.items() if found.get(USUAL_NAMES.get(name, "")) != each}
        rows = [(name, each.value, each.error, _status(each)) for name, each in shown.items()]
        parameters = from_rows({"parameter": "", "value": ".10g", "standard error": ".2g", "note": ""}, rows)
        return [*blocks, self._summary(), parameters, *map(sentence, self.remarks())]

    def _ranking(self) -> list[Block]:
        system, table = self.molecule.system, self.table()
        shown = {"potential", "fitted_parameters", system.energy_column("De"), system.length_column("re")}
        shown |= {system.fine_column(name) for name in ("rms", "largest", "matched_rms", "exact_rms")}
        ranked = np.array([each.fit is not None for each in self.outcomes])
        columns = [
            Column(
                each.name.replace("_deviation", ""),
                each.cells()[: ranked.sum()],
                ".5g" if "angstrom" in each.name else each.spec,
            )
            for each in table.columns
            if each.name in shown or "percent" in each.name or each.name == "note"
        ]
        favourite = self.outcomes.index(recommended(self.outcomes))
        notes = columns[-1].cells()
        notes[favourite] = "; ".join(filter(None, ["recommended", str(notes[favourite] or "")]))
        columns[-1] = Column("note", notes)
        failed = [(each.name, sentence(each.reason)) for each in self.outcomes if each.fit is None]
        return [Table(columns), *([Facts(failed)] if failed else [])]

    def _summary(self) -> Facts:
        fit, system, row = self.fit, self.molecule.system, self._row(self.best)
        largest = np.abs(fit.residual[fit.kept]).max()
        fitted = f"The rms miss is {self.fine(fit.rms)}, and the largest {self.fine(largest)}."
        if isinstance(percent := row.get("mean_deviation_percent"), float):
            fitted += f" The mean deviation is {percent:.3g} % of De."
        if isinstance(ratio := row.get("rms_in_uncertainties"), float):
            fitted += f" In units of the uncertainties it is {size(ratio)}."
        facts = [("Fitted", fitted)]
        if self.best.matched is not None:
            facts.append(
                ("Matched", f"The rms miss is {self.fine(self._matched_rms(self.best))} with {self._constants()}.")
            )
        if self.observed.curve is None and has_free_zero(fit.trial.data):
            zero = with_unit(f"{fit.zero / system.fine_size:.8g}", system.fine)
            how = "The levels count from the lowest" if fit.grounded else "It is fitted"
            facts.append(("Zero", f"{how}, which puts V = 0 at {zero} in the table."))
        return Facts([*facts, ("Units", f"{system.meaning}.")])

    def _constants(self) -> str:
        if self.study is None:
            start = self.fit.trial.family.start
            return f"the starting values, {', '.join(f'{name} = {value:.6g}' for name, value in start.items())}"
        system, (De, re, omega) = self.molecule.system, self.study.constants
        parts = [with_unit(f"De = {De:.6g}", system.energy), with_unit(f"re = {re:.6g}", system.length)]
        parts += [f"ωe = {omega:.6g} cm⁻¹"] if system.molecular else []
        fitted = [name for name in self.study.constants._fields if name not in self.study.known]
        return ", ".join(parts) + (f"; {listed(fitted)} taken from the data" if fitted else "")


def _is_closed(fit: Fit) -> bool:
    return isinstance(fit.trial.data, MeasuredLevels) and fit.trial.data.closed


def _approximation_rms(outcome: FitOutcome) -> float:
    if outcome.fit is None or outcome.exact is None:
        return np.nan
    return root_mean_square((outcome.fit.residual - outcome.exact.residual)[outcome.fit.kept])


def _matched_zero(matched: Fit) -> float:
    """Papers put a potential's minimum on that of the curve."""
    minimum = matched.trial.problem.minimum
    return matched.zero if minimum is None else -minimum.energy


def own_parameters(outcome: FitOutcome) -> dict[str, FittedValue]:
    """Without the depth and the distance that follow from them."""
    return {name: each for name, each in outcome.estimates.items() if name not in (DEPTH, DISTANCE)}


def _undetermined(outcome: FitOutcome) -> dict[str, str]:
    return {USUAL_NAMES.get(name, name): each.doubt for name, each in outcome.estimates.items() if each.doubt}


def _status(estimate: FittedValue) -> str:
    if estimate.doubt:
        return "undetermined"
    return "" if estimate.error and math.isfinite(estimate.error) else "held"
