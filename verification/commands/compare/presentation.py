"""A ranking as tables, as a page and as files."""

from collections.abc import Sequence
from dataclasses import astuple
from functools import partial
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from analytic import Ladder
from verification.accuracy.ranking import Ranking, Score
from verification.errors import caution
from verification.molecules.description import describe, formulas
from verification.molecules.systems import labelled
from verification.render.data import as_csv
from verification.render.document import Block, CommandLine, Document, Facts, Heading, Picture, Table, from_rows
from verification.render.files import Files
from verification.render.phrases import counted, sentence

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@runtime_checkable
class _Portable(Protocol):
    """An approximation that can write itself out."""

    def handouts(self, heading: str, units: tuple[str, str], levels: Ladder) -> dict[str, str]: ...


@runtime_checkable
class _Polynomial(Protocol):
    """An approximation that is a polynomial in n + ½ and ℓ(ℓ + 1)."""

    def coefficients(self) -> dict[tuple[int, int], float]: ...


def score_table(ranking: Ranking, scores: Sequence[Score]) -> Table:
    """For data output."""
    errors = map(ranking.system.fine_column, ("median_error", "largest_error_lower_half", "largest_error"))
    counts = ("lost_levels", "spurious_levels", "valid_n", "valid_l", "valid_levels")
    sums = ("q_error_percent", f"{ranking.sums.heat_capacity}_error_percent")
    return from_rows(
        dict.fromkeys(["approximation", "terms", *errors, *counts, *sums, "note"], "g"), map(astuple, scores)
    )


def _label(score: Score) -> str:
    """Such as "series (4)"."""
    return score.approximation + (f" ({score.terms})" if score.terms else "")


def brief_table(ranking: Ranking, scores: Sequence[Score]) -> Table:
    """For people."""
    headings = {"approximation": "", "median": ".4g", "lower half": ".4g", "largest": ".4g", "lost": ",d"}
    headings |= {"spurious": ",d", "n ≤": "d", "ℓ ≤": "d", "q (%)": "+.2g", f"{ranking.sums.heat_capacity} (%)": "+.2g"}

    def row(each: Score) -> list[object]:
        errors = (each.median_error, each.largest_error_lower_half, each.largest_error)
        reach = (None if value == -1 else value for value in (each.valid_n, each.valid_ell))
        return [_label(each), *errors, each.lost_levels, each.spurious_levels, *reach, each.q_error, each.Cp_error]

    return from_rows(headings, map(row, scores))


def key(ranking: Ranking) -> str:
    """What the columns of `brief_table` mean."""
    unit = f", in {ranking.system.fine}," if ranking.system.fine else ""
    return (
        f"A series has its number of terms in brackets. The errors{unit} are over the levels that an approximation "
        f'shares with the solver, and "lower half" is the largest of those {ranking.half[1]}. Up to the n shown at '
        f"ℓ = 0, and the ℓ shown at n = 0, every level is within {ranking.tolerance}; a dash there means that the "
        f"ground level is not. The errors in q and {ranking.sums.heat_capacity} are the largest {ranking.sums.span}."
    )


def pictures(ranking: Ranking, prefix: str = "") -> list[Picture]:
    """The error maps, and the error against the number of terms; none where there is nothing to draw."""

    def draw(name: str) -> "Figure":
        from verification.commands.compare import figures

        return (figures.error_maps if name == "maps" else figures.against_terms)(ranking)

    captions = {"maps": "The size of each level's error, on one scale for all the approximations."}
    if any(each.terms for each in ranking.scores):
        captions["terms"] = (
            "The error against the number of terms. The horizontal lines are the approximations without terms."
        )
    drawn = captions if ranking.comparisons else {}
    return [Picture(prefix + name, caption, partial(draw, name)) for name, caption in drawn.items()]


def document(ranking: Ranking) -> Document:
    """For a terminal or a notebook."""
    title = f"{ranking.problem.name}: every approximation against the solver's {counted(len(ranking.exact), 'level')}"
    notes = [(each.approximation, sentence(each.note)) for each in ranking.scores if each.note]
    blocks: list[Block] = [sentence(describe(ranking.problem)), brief_table(ranking, ranking.scores), key(ranking)]
    return Document(title, [*blocks, *([Facts(notes)] if notes else []), ranking.advice, *pictures(ranking)])


def files(ranking: Ranking, command: str | None) -> Files:
    """What `--out` writes."""
    from verification.render.page import page_files

    brief, system = document(ranking), ranking.system
    written = {"compare.csv": as_csv(score_table(ranking, ranking.scores))}
    statements = [(name, f"{form.statement()}.") for name, form in ranking.forms.items() if form.statement()]
    blocks: list[Block] = [*brief.blocks, Heading("What each one does"), Facts(statements)]
    if ranking.by_terms:
        written["terms.csv"] = as_csv(score_table(ranking, ranking.by_terms))
        blocks += [Heading("More terms, and fewer"), brief_table(ranking, ranking.by_terms)]
    for name, levels in ranking.comparisons.items():
        if isinstance(form := ranking.forms[name], _Polynomial):
            rows = [(*powers, value / system.fine_size) for powers, value in form.coefficients().items()]
            written[f"{name}.csv"] = as_csv(from_rows({"k": "d", "l": "d", system.fine_column("Y"): "g"}, rows))
            blocks += [Heading(f"{form.title}'s coefficients"), "E = V(re) + Σ Y_kl (n + ½)ᵏ [ℓ(ℓ + 1)]ˡ."]
            blocks += [from_rows({"k": "d", "l": "d", labelled("Y_kl", system.fine): ".9g"}, rows)]
        if isinstance(form, _Portable):
            handouts = form.handouts(_heading(ranking), (system.energy, system.length), levels.ladder)
            written |= {f"{name}.{ending}": text for ending, text in handouts.items()}
            if "py" not in handouts:
                caution(f"{name}.py is not written, because a short script misses this V's levels; see {name}.tex")
    blocks += [Heading("Files"), f"{', '.join(written)}.", *([CommandLine(command)] if command else [])]
    return {**written, **page_files(Document(brief.title, blocks))}


def _heading(ranking: Ranking) -> str:
    formula = ranking.problem.well.formula
    typed = [each for each in formulas(ranking.problem) if each.startswith("V(r) =")]
    return "; ".join([describe(ranking.problem), *([f"V(r) = {formula}"] if formula and not typed else typed)])
