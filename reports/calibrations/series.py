"""The series' own error estimates, against the solver, over the molecules of a published table of constants."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analytic import ModelError
from numerical import SolverError
from numerical.diagnostics import muted
from numerical.types import Floats
from verification.accuracy.advice import lower_half
from verification.accuracy.ladder_sums import LadderSums, chosen_temperatures, worst_percent
from verification.accuracy.level_errors import compare_form
from verification.errors import InputError, InputWarning
from verification.molecules.building import with_closed_form
from verification.molecules.constants_table import read_constants
from verification.molecules.definition import define
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.render.document import Block, Document, Table, from_rows
from verification.render.text import as_markdown
from verification.spectra.closed_forms import closed_form
from verification.spectra.methods import find_levels
from verification.spectra.spectrum import Spectrum
from verification.thermodynamics.spin_weights import components

#: Barklem and Collet, A&A 588, A96 (2016). It is third-party data, and is not distributed with the project.
TABLE = Path(__file__).parents[3] / "shared" / "data" / "BarklemCollet2016_ground_states.csv"
FULL = 291
#: Each approximation that is tried, with its number of terms.
FORMS = (("pekeris", None), ("dunham", 4), *(("series", terms) for terms in (2, 3, 4, 6, 8)))
#: The promise: the true error is at most this many estimates.
FACTOR = 3
#: The other potentials are tried on every this-many-th molecule.
_OTHERS_EVERY = 5


@dataclass(frozen=True, eq=False)
class Trial:
    """One approximation of one molecule. A pair is of the levels below De/2, and of those above."""

    levels: tuple[int, int]
    #: The levels whose error is within `FACTOR` estimates. A lost level is not one.
    covered: tuple[int, int]
    #: The median of error over estimate below De/2; NaN for an approximation without an estimate.
    ratio: float
    #: In cm⁻¹, below De/2.
    largest_error: float
    lost: int
    spurious: int
    #: The size of the largest error in Cp, in percent.
    Cp_error: float


def molecules(count: int, potential: str, table: Path = TABLE) -> list[Problem]:
    """Those that can be built, of `count` rows taken evenly from the table."""
    with muted(InputWarning):
        rows, found = read_constants(table), []
        for k in np.unique(np.linspace(0, len(rows) - 1, count).round().astype(np.int64)):
            try:
                found += [] if rows[k].problem else [define(Specification(**rows[k].given, potential=potential))]
            except (InputError, ModelError):
                continue
    return found


def trials(problem: Problem, forms: Sequence[tuple[str, int | None]] = FORMS) -> list[Trial]:
    """One for each of the `forms`."""
    exact = find_levels(problem)
    sums = LadderSums(problem, components(problem, "equilibrium"), chosen_temperatures(problem, exact, None))
    return [_trial(sums, exact, sums.functions(exact)[1], *each) for each in forms]


def _trial(sums: LadderSums, exact: Spectrum, Cp: Floats, name: str, terms: int | None) -> Trial:
    form = closed_form(with_closed_form(sums.problem, terms=terms), name)
    levels = compare_form(sums.problem, form, exact)
    error = np.abs(levels.closed - levels.exact)[~levels.spurious]
    low = exact.energy < lower_half(sums.problem, exact.energy)[0]
    estimate = form.error_estimate(exact.n, exact.ell)
    covered = np.zeros_like(low) if estimate is None else error <= FACTOR * (estimate + exact.error)
    return Trial(
        (int(low.sum()), int((~low).sum())),
        (int(covered[low].sum()), int(covered[~low].sum())),
        np.nan if estimate is None else float(np.nanmedian((error / (estimate + exact.error))[low])),
        float(np.nanmax(error[low])) / levels.fine_size,
        int(levels.lost.sum()),
        int(levels.spurious.sum()),
        abs(worst_percent(sums.functions(levels.ladder)[1], Cp) or 0.0),
    )


def coverage(group: Sequence[Trial], half: int = 0) -> float:
    """The percentage of the levels below De/2, or for `half` = 1 above it, that the estimate covers."""
    return 100 * sum(each.covered[half] for each in group) / max(sum(each.levels[half] for each in group), 1)


def _groups(potential: str, count: int, forms: Sequence[tuple[str, int | None]]) -> dict[str, Sequence[Trial]]:
    found = []
    for molecule in molecules(count, potential):
        try:
            found.append(trials(molecule, forms))
        except SolverError:
            continue
    names = (f"{potential}, {name}" + (f" ({terms})" if terms else "") for name, terms in forms)
    return dict(zip(names, zip(*found, strict=True), strict=True))


def _estimates(groups: dict[str, Sequence[Trial]]) -> Table:
    headings = {"potential, approximation (terms)": "", "molecules": "d", "levels below De/2": ",d"}
    headings |= {"covered (%)": ".3f", "in the worst molecule (%)": ".1f", "median error / estimate": ".2f"}
    rows = (
        (
            name,
            len(group),
            sum(each.levels[0] for each in group),
            coverage(group),
            min(coverage([each]) for each in group),
            float(np.median([each.ratio for each in group])),
            coverage(group, 1),
        )
        for name, group in groups.items()
        if not np.isnan(group[0].ratio)
    )
    return from_rows(headings | {"covered above De/2 (%)": ".3f"}, rows)


def _errors(groups: dict[str, Sequence[Trial]]) -> Table:
    headings = {"potential, approximation (terms)": "", "largest error below De/2 (cm⁻¹), median": ".3g"}
    headings |= {"worst": ".4g", "lost (%)": ".3f", "spurious (%)": ".3f", "error in Cp (%), median": ".2g"}

    def row(name: str, group: Sequence[Trial]) -> list[object]:
        total = sum(sum(each.levels) for each in group)
        errors, Cp = (np.array([getattr(each, field) for each in group]) for field in ("largest_error", "Cp_error"))
        counts = (100 * sum(getattr(each, field) for each in group) / total for field in ("lost", "spurious"))
        return [name, np.median(errors), errors.max(), *counts, np.median(Cp), int((Cp < 0.1).sum())]

    return from_rows(headings | {"molecules with Cp within 0.1 %": "d"}, (row(*each) for each in groups.items()))


def section(count: int = FULL) -> str:
    """This calibration's part of reports/calibration.md."""
    title = "The series' estimates of its own error"
    if not TABLE.exists():
        return f"## {title}\n\nNot run: it needs ../shared/data/{TABLE.name}, which is not distributed.\n"
    groups = _groups("frost-musulin", count, FORMS)
    for potential in ("morse", "deng-fan"):
        groups |= _groups(potential, max(count // _OTHERS_EVERY, 1), [("series", 4)])
    blocks: list[Block] = [
        "The molecules are the ground states of Barklem and Collet, A&A 588, A96 (2016), for which the table has all "
        "the constants. Each is solved as a Frost–Musulin well, and every fifth row as a Morse and a Deng–Fan well "
        f"too. A level is covered if its true error is at most {FACTOR} times the series' estimate and the solver's "
        "own, added. A lost level counts as not covered. The promise is 99 % of the levels below De/2.",
        _estimates(groups),
        "The errors themselves follow, with the median and the worst taken over the molecules. Lost and spurious "
        "levels are percentages of all the exact ones. The error in Cp is the largest from 20 to 6000 K, or until kT "
        "is a quarter of D0.",
        _errors(groups),
    ]
    return "#" + as_markdown(Document(title, blocks), "")
