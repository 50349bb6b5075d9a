"""The paper's printed numbers, recomputed."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from analytic import FrostMusulin, Ladder, Morse
from numerical.constants import EV_PER_CM1, KINETIC
from numerical.types import Floats
from verification.accuracy.level_errors import LevelComparison, both_ladders
from verification.molecules.building import problem_for
from verification.molecules.catalogue import ENTRIES
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.referee.frost_musulin import printed as paper
from verification.spectra.closed_forms import closed_form
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.functions import Thermo, evaluate
from verification.thermodynamics.partition_sums import PartitionSum, coupled
from verification.thermodynamics.references import SHOMATE
from verification.thermodynamics.spin_weights import components
from verification.thermodynamics.summation import factorised

#: Table 2 was computed with an ħ²/2u that is larger than CODATA 2022's by this part.
RESCALING = 12.2e-6
AGREES, SLIP, MISMATCH = "agrees", "known slip", "MISMATCH"


@dataclass(frozen=True)
class AuditedNumber:
    """One printed number."""

    table: str
    molecule: str
    label: str
    printed: str
    recomputed: float
    verdict: str

    @property
    def difference(self) -> float:
        """Recomputed minus printed."""
        return self.recomputed - float(self.printed)


@dataclass(frozen=True, eq=False)
class PaperMolecule:
    """One of the paper's molecules, in every model."""

    problem: Problem
    omega: float
    fm: FrostMusulin
    morse: Morse
    levels: LevelComparison
    ladder: Ladder
    #: "paper", "morse", "spin", "two_channel" (ℓ = 0 and 1 only), "pekeris" and "exact".
    partitions: dict[str, PartitionSum]
    #: Table 2's reference levels for n = 0 to 6, and the temperatures of Table 3 or 4.
    observed: Floats
    T: Floats

    def thermo(self, model: str, T: Floats | None = None) -> Thermo:
        """One model's functions, by default at the table's temperatures."""
        return evaluate(self.partitions[model], self.T if T is None else T, self.problem.species.mass)

    def functions(self, model: str) -> dict[str, Floats]:
        """The table's three functions, from a model or from "shomate"."""
        if model == "shomate":
            Cp, S, H = SHOMATE[self.problem.name](self.T)
            values = Thermo(self.T, np.ones(len(self.T)), Cp, S, H)
        else:
            values = self.thermo(model)
        assert values.gef is not None
        return {"Cp": values.Cp, "gef": values.gef, "H": values.H}

    def s_levels(self, model: str) -> Floats:
        """The energies of n = 0 to 6 at ℓ = 0, in the model "pekeris", "morse" or "exact"."""
        n = np.arange(len(self.observed))
        if model == "exact":
            return self.levels.exact[n]
        return (self.fm if model == "pekeris" else self.morse).energy(n, 0, self.problem.mu)


def percent_off(values: Floats, reference: Floats) -> Floats:
    """The paper's measure: the absolute relative deviation in percent."""
    return 100 * np.abs(values / reference - 1)


def paper_case(name: str) -> PaperMolecule:
    """Solve H2 or LiH with the paper's constants."""
    subject, with_morse = problem_for(name), problem_for(Specification(name, potential="morse"))
    assert isinstance(subject.well, FrostMusulin)
    assert isinstance(with_morse.well, Morse)
    exact, levels = both_ladders(subject, closed_form(subject), LevelRequest())
    ladder = levels.ladder
    parts, symmetric, low = components(subject, "equilibrium"), factorised(subject, ladder, None), ladder.ell <= 1
    partitions: dict[str, PartitionSum] = {
        "paper": symmetric,
        "morse": factorised(with_morse, with_morse.well.ladder(subject.mu), None),
        "spin": factorised(subject, ladder, parts),
        "two_channel": coupled(ladder, symmetric.components).where(low),
        "pekeris": coupled(ladder, parts),
        "exact": coupled(exact, parts),
    }
    observed = np.array([float(row["exp_eV"]) for row in paper.printed_rows("table2", name) if row["exp_eV"]])
    T = np.array([float(row["T_K"]) for row in paper.printed_rows("tables3and4", name)])
    omega = next(entry.omega for entry in ENTRIES if entry.name == name)
    return PaperMolecule(subject, omega, subject.well, with_morse.well, levels, ladder, partitions, observed, T)


def recompute(case: PaperMolecule) -> list[AuditedNumber]:
    """Every printed number of one molecule that can be recomputed, in the order of the tables."""
    rows = [*_constants(case), *_levels(case), *_functions(case), *_deviations(case)]
    return [AuditedNumber(table, case.problem.name, *rest) for table, *rest in rows]  # type: ignore[arg-type]


_Row = tuple[str, str, str, float, str]


def _row(table: str, label: str, printed: str, value: float, allowed: float | None = None) -> _Row:
    """Judge one printed number. By default the recomputed value has to round to its printed digits."""
    allowed = 0.505 * 10.0 ** int(Decimal(printed).as_tuple().exponent) if allowed is None else allowed
    return table, label, printed, float(value), AGREES if abs(value - float(printed)) <= allowed else MISMATCH


def _constants(case: PaperMolecule) -> Iterator[_Row]:
    derived = FrostMusulin.from_constants(case.fm.De, case.fm.re, case.problem.mu, case.omega)
    yield _row("Table 1", "α (1/Å)", repr(case.fm.alpha), derived.alpha, 2e-7 * derived.alpha)


def morse_as_printed(case: PaperMolecule, n: int, ell: int) -> float:
    """The Morse level with the constant term A₀ alone for rotation, and the paper's ħ²/2u."""
    mu = case.problem.mu / (1 + RESCALING)
    rotation = KINETIC / mu * ell * (ell + 1) / case.morse.re**2 * case.morse.centrifugal_coefficients[0]
    return float(case.morse.energy(n, 0, mu)) + rotation


def _levels(case: PaperMolecule) -> Iterator[_Row]:
    mu, name = case.problem.mu, case.problem.name
    deviations = {model: percent_off(case.s_levels(model), case.observed) for model in ("pekeris", "morse")}
    for row in paper.printed_rows("table2", name):
        n, ell = int(row["n"]), int(row["l"])
        at = f"n = {n}, ℓ = {ell}"
        # An energy agrees if it does so to its last digits once the paper's constant is used.
        fm_fits = abs(case.fm.energy(n, ell, mu / (1 + RESCALING)) - float(row["fm_eV"])) <= 1e-7
        morse_fits = abs(morse_as_printed(case, n, ell) - float(row["morse_eV"])) <= 3e-7
        yield (
            "Table 2",
            f"FM (eV), {at}",
            row["fm_eV"],
            float(case.fm.energy(n, ell, mu)),
            AGREES if fm_fits else MISMATCH,
        )
        verdict = MISMATCH if not morse_fits else SLIP if ell else AGREES
        yield "Table 2", f"Morse (eV), {at}", row["morse_eV"], float(case.morse.energy(n, ell, mu)), verdict
        if (name, n, ell) == ("H2", 4, 0):
            yield "Table 2", f"Exp. (eV), {at}", row["exp_eV"], true_fourth_level(case), SLIP
        if ell == 0:
            yield _row("Table 2", f"FM deviation (%), {at}", row["fm_percent"], deviations["pekeris"][n], 0.006)
            yield _row("Table 2", f"Morse deviation (%), {at}", row["morse_percent"], deviations["morse"][n], 0.006)
    for label, printed, values in zip(("FM", "Morse"), paper.MEAN_LEVEL_ERRORS[name], deviations.values(), strict=True):
        yield _row("Table 2", f"{label} mean deviation (%), n = 0 to 6", printed, values.mean(), 0.006)


def true_fourth_level(hydrogen: PaperMolecule) -> float:
    """H2's level n = 4 in eV, on Table 2's own ground level."""
    return float(hydrogen.observed[0]) + paper.H2_FOURTH_LEVEL * EV_PER_CM1


_UNITS = {"Cp": "J/mol/K", "gef": "J/mol/K", "H": "kJ/mol"}


def _functions(case: PaperMolecule) -> Iterator[_Row]:
    table = "Table 3" if case.problem.name == "H2" else "Table 4"
    model, reference = case.functions("paper"), case.functions("shomate")
    for i, row in enumerate(paper.printed_rows("tables3and4", case.problem.name)):
        for key, unit in _UNITS.items():
            at = f"{row['T_K']} K"
            yield _row(table, f"{key} Exp. ({unit}), {at}", row[f"{key}_exp"], reference[key][i], 1e-4)
            yield _row(table, f"{key} Theor. ({unit}), {at}", row[f"{key}_model"], model[key][i], 1e-4)
            yield _row(
                table, f"{key} deviation (%), {at}", row[f"{key}_percent"], percent_off(model[key], reference[key])[i]
            )


def _deviations(case: PaperMolecule) -> Iterator[_Row]:
    model, reference = case.functions("paper"), case.functions("shomate")
    off = {key: percent_off(model[key], reference[key]) for key in _UNITS}
    off["Morse Cp"] = percent_off(case.functions("morse")["Cp"], reference["Cp"])
    for (name, highest), printed in paper.DEVIATIONS.items():
        for key, (mean, largest) in printed.items() if name == case.problem.name else ():
            table, values = "Table 5" if key in _UNITS else "Text", off[key][highest >= case.T]
            span = f"{case.T[0]:g} to {highest} K"
            yield _row(table, f"{key} mean deviation (%), {span}", mean, values.mean())
            yield _row(table, f"{key} largest deviation (%), {span}", largest, values.max())
