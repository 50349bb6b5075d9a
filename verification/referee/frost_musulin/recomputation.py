"""The paper's printed numbers, recomputed. Its tables are judged as `check` judges any paper's."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from analytic import FrostMusulin, Ladder, Morse
from numerical.constants import EV_PER_CM1, KINETIC
from numerical.diagnostics import audience
from numerical.types import Floats
from verification.accuracy.level_errors import LevelComparison, both_ladders
from verification.molecules.building import problem_for, with_closed_form
from verification.molecules.catalogue import ENTRIES
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.readers.arrays import as_file
from verification.referee.frost_musulin import printed as paper
from verification.referee.tables.judging import JudgedTable, judge_table
from verification.referee.tables.levels import CheckedLevels
from verification.referee.tables.near_misses import HBAR2_OVER_2MU
from verification.referee.tables.sums import CheckedFunction
from verification.spectra.closed_forms import closed_form
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.functions import Thermo, evaluate
from verification.thermodynamics.partition_sums import PartitionSum, coupled
from verification.thermodynamics.references import SHOMATE
from verification.thermodynamics.spin_weights import components
from verification.thermodynamics.summation import factorised

AGREES, SLIP, MISMATCH = "agrees", "known slip", "MISMATCH"
#: The three functions of Tables 3 and 4: each one's unit, and its heading in the paper.
_FUNCTIONS = {"Cp": ("J/mol/K", "Cp"), "gef": ("J/mol/K", "-[G-H(298.15)]/T"), "H": ("kJ/mol", "H-H(298.15)")}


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
    #: The verdicts on Table 2's columns "fm", "exp" and "morse", and on each theoretical column of Table 3 or 4.
    checked_levels: dict[str, CheckedLevels]
    checked_functions: dict[str, CheckedFunction]

    @property
    def rescaling(self) -> float:
        """The part by which ħ²/2μ is larger in Table 2 than by CODATA 2022, as its FM column shows."""
        return sum(dict(near.changes)[HBAR2_OVER_2MU] for _, near in self.checked_levels["fm"].match.near_misses)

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
    rows, wells = paper.printed_rows("table2", name), (subject.well, with_morse.well)
    columns = {"fm": subject, "exp": subject, "morse": with_morse}
    checked = {
        key: _judged(rows, {"n": "n", "l": "l", f"{key}_eV": "E (eV)"}, problem).levels[0]
        for key, problem in columns.items()
    }
    headings = {"T_K": "T (K)"} | {f"{key}_model": f"{text} ({unit})" for key, (unit, text) in _FUNCTIONS.items()}
    functions = _judged(paper.printed_rows("tables3and4", name), headings, subject).functions
    tables = checked, dict(zip(_FUNCTIONS, functions, strict=True))
    return PaperMolecule(subject, omega, *wells, levels, ladder, partitions, observed, T, *tables)


def _judged(rows: list[dict[str, str]], headings: dict[str, str], problem: Problem) -> JudgedTable:
    """Some columns of the printed rows, under these headings."""
    table = as_file({heading: [row[key] for row in rows] for key, heading in headings.items()}, "the paper's table")
    with audience(held=[]):  # how our own file is read is of no interest
        return judge_table(table, with_closed_form(problem, "pekeris"))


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
    mu = case.problem.mu / (1 + case.rescaling)
    rotation = KINETIC / mu * ell * (ell + 1) / case.morse.re**2 * case.morse.centrifugal_coefficients[0]
    return float(case.morse.energy(n, 0, mu)) + rotation


def _levels(case: PaperMolecule) -> Iterator[_Row]:
    name, (fm, measured, morse) = case.problem.name, case.checked_levels.values()
    deviations = {model: percent_off(case.s_levels(model), case.observed) for model in ("pekeris", "morse")}
    for row in paper.printed_rows("table2", name):
        n, ell = int(row["n"]), int(row["l"])
        at = f"n = {n}, ℓ = {ell}"
        (k,) = np.flatnonzero((fm.printed.n == n) & (fm.printed.ell == ell))
        verdict = MISMATCH if fm.match.verdicts[k] == "neither" else AGREES
        yield "Table 2", f"FM (eV), {at}", row["fm_eV"], float(fm.closed_form[k]), verdict
        # No model has the slip in the Morse column, so it is held against the formula with that slip.
        verdict = MISMATCH if abs(morse_as_printed(case, n, ell) - float(row["morse_eV"])) > 3e-7 else AGREES
        verdict = SLIP if ell and verdict == AGREES else verdict
        yield "Table 2", f"Morse (eV), {at}", row["morse_eV"], float(morse.closed_form[k]), verdict
        if ell == 0 and np.isfinite(measured.suggested[n]):
            is_known = (name, n) == ("H2", 4)
            right = true_fourth_level(case) if is_known else float(measured.suggested[n])
            yield "Table 2", f"Exp. (eV), {at}", row["exp_eV"], right, SLIP if is_known else MISMATCH
        if ell == 0:
            yield _row("Table 2", f"FM deviation (%), {at}", row["fm_percent"], deviations["pekeris"][n], 0.006)
            yield _row("Table 2", f"Morse deviation (%), {at}", row["morse_percent"], deviations["morse"][n], 0.006)
    for label, printed, values in zip(("FM", "Morse"), paper.MEAN_LEVEL_ERRORS[name], deviations.values(), strict=True):
        yield _row("Table 2", f"{label} mean deviation (%), n = 0 to 6", printed, values.mean(), 0.006)


def true_fourth_level(hydrogen: PaperMolecule) -> float:
    """H2's level n = 4 in eV, on Table 2's own ground level."""
    return float(hydrogen.observed[0]) + paper.H2_FOURTH_LEVEL * EV_PER_CM1


def _functions(case: PaperMolecule) -> Iterator[_Row]:
    table = "Table 3" if case.problem.name == "H2" else "Table 4"
    model, reference = case.functions("paper"), case.functions("shomate")
    for i, row in enumerate(paper.printed_rows("tables3and4", case.problem.name)):
        for key, (unit, _) in _FUNCTIONS.items():
            at = f"{row['T_K']} K"
            yield _row(table, f"{key} Exp. ({unit}), {at}", row[f"{key}_exp"], reference[key][i], 1e-4)
            checked = case.checked_functions[key]
            verdict = AGREES if checked.match.closed_form[i] else MISMATCH
            yield table, f"{key} Theor. ({unit}), {at}", row[f"{key}_model"], float(checked.best.values[i]), verdict
            yield _row(
                table, f"{key} deviation (%), {at}", row[f"{key}_percent"], percent_off(model[key], reference[key])[i]
            )


def _deviations(case: PaperMolecule) -> Iterator[_Row]:
    model, reference = case.functions("paper"), case.functions("shomate")
    off = {key: percent_off(model[key], reference[key]) for key in _FUNCTIONS}
    off["Morse Cp"] = percent_off(case.functions("morse")["Cp"], reference["Cp"])
    for (name, highest), printed in paper.DEVIATIONS.items():
        for key, (mean, largest) in printed.items() if name == case.problem.name else ():
            table, values = "Table 5" if key in _FUNCTIONS else "Text", off[key][highest >= case.T]
            span = f"{case.T[0]:g} to {highest} K"
            yield _row(table, f"{key} mean deviation (%), {span}", mean, values.mean())
            yield _row(table, f"{key} largest deviation (%), {span}", largest, values.max())
