"""What to use in place of Pekeris's formula: every approximation for H2 and LiH, and the series for the catalogue."""

from verification.accuracy.ranking import Ranking, rank
from verification.commands.compare.presentation import brief_table, key, pictures
from verification.molecules.building import problem_for
from verification.molecules.catalogue import NAMES
from verification.render.document import Block, CommandLine, Document, Heading, Table, from_rows
from verification.spectra.spectrum import LevelRequest

_IN_FULL = ("H2", "LiH")


def _ranking(name: str) -> Ranking:
    return rank(problem_for(name), None, None, "equilibrium", LevelRequest())


def _in_full(name: str, ranking: Ranking) -> list[Block]:
    return [
        Heading(name),
        brief_table(ranking, ranking.scores),
        ranking.advice,
        *pictures(ranking, f"{name}_"),
        "The series with other numbers of terms:",
        brief_table(ranking, [each for each in ranking.by_terms if each.approximation == "series"][1:]),
        CommandLine(f"pekeris compare {name} --out {name}"),
    ]


def _catalogue(rankings: dict[str, Ranking]) -> Table:
    headings = {"molecule": "", "levels": ",d", "Pekeris (cm⁻¹)": ",.0f", "Dunham (cm⁻¹)": ".3g", "WKB (cm⁻¹)": ".2g"}
    headings |= {"series (cm⁻¹)": ".2g", "Pekeris / series": ",.0f", "series: lost": "d", "spurious": "d"}

    def row(name: str, ranking: Ranking) -> list[object]:
        scores = {each.approximation: each for each in ranking.scores}
        errors = [scores[each].largest_error_lower_half or 0.0 for each in ("pekeris", "dunham", "wkb", "series")]
        series, gain = scores["series"], float(f"{errors[0] / errors[-1]:.2g}")
        counts = (series.lost_levels, series.spurious_levels)
        return [name, len(ranking.exact.n), *errors, gain, *counts, scores["pekeris"].Cp_error, series.Cp_error]

    headings |= {"Cp, Pekeris (%)": "+.2g", "Cp, series (%)": "+.4f"}
    return from_rows(headings, (row(*each) for each in rankings.items()))


def report() -> Document:
    """The text of reports/series.md."""
    rankings = {name: _ranking(name) for name in NAMES}
    blocks: list[Block] = [
        "Each approximation of the Frost–Musulin potential is set against the solver's levels. "
        "[The manual](../docs/series.md) describes the approximations.",
        key(rankings[_IN_FULL[0]]),
        *(block for name in _IN_FULL for block in _in_full(name, rankings[name])),
        Heading("The whole survey"),
        "For each molecule of the catalogue, this is the largest error below half the well's depth, with four terms "
        "in Dunham's expansion and in the series. The error in Cp is the largest from 20 to 6000 K, or until kT is a "
        "quarter of D0. [The calibration](calibration.md) extends this to a published table of constants.",
        _catalogue(rankings),
    ]
    return Document("What to use in place of Pekeris's formula", blocks)
