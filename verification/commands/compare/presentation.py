"""A ranking as tables, as a page and as files."""

from collections.abc import Sequence
from dataclasses import astuple, replace
from functools import partial
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from analytic import Ladder
from verification.accuracy.advice import HasTerms
from verification.accuracy.ranking import Ranking, Score
from verification.errors import caution
from verification.molecules.description import describe, formulas
from verification.molecules.systems import UnitSystem, labelled
from verification.render.document import Block, CommandLine, Document, Facts, Heading, Picture, Table, from_rows
from verification.render.files import Files
from verification.render.phrases import counted, sentence
from verification.render.result import Tables

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
    headings = {"approximation": "", "terms": "d", **dict.fromkeys(errors, ".4g"), **dict.fromkeys(counts, "d")}
    table = from_rows(headings | dict.fromkeys(sums, "+.2g") | {"note": ""}, map(astuple, scores))
    return table.with_details("valid_levels")


def brief_table(ranking: Ranking, scores: Sequence[Score]) -> Table:
    """For people."""
    headings = {"approximation": "", "median": ".4g", "lower half": ".4g", "largest": ".4g", "lost": ",d"}
    headings |= {"spurious": ",d", "n ≤": "d", "ℓ ≤": "d", "q (%)": "+.2g", f"{ranking.sums.heat_capacity} (%)": "+.2g"}

    def row(each: Score) -> list[object]:
        errors = (each.median_error, each.largest_error_lower_half, each.largest_error)
        reach = (None if value == -1 else value for value in (each.valid_n, each.valid_ell))
        return [each.label, *errors, each.lost_levels, each.spurious_levels, *reach, each.q_error, each.Cp_error]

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

    def draw(name: str, ax: "Axes") -> None:
        from verification.commands.compare import figures

        (figures.error_maps if name == "maps" else figures.against_terms)(ranking, ax)

    if not ranking.comparisons:
        return []
    caption = "The size of each level's error, on one scale for all the approximations."
    found = [Picture(f"{prefix}maps", caption, partial(draw, "maps"), 6.0 if len(ranking.comparisons) > 3 else 3.5)]
    if any(each.terms for each in ranking.scores):
        caption = "The error against the number of terms. The horizontal lines are the approximations without terms."
        found.append(Picture(f"{prefix}terms", caption, partial(draw, "terms")))
    return found


def document(ranking: Ranking) -> Document:
    """For a terminal or a notebook."""
    title = f"{ranking.problem.name}: every approximation against the solver's {counted(len(ranking.exact), 'level')}"
    notes = [(each.approximation, sentence(each.note)) for each in ranking.scores if each.note]
    blocks: list[Block] = [sentence(describe(ranking.problem)), brief_table(ranking, ranking.scores), key(ranking)]
    return Document(title, [*blocks, *([Facts(notes)] if notes else []), ranking.advice, *pictures(ranking)])


def _polynomials(ranking: Ranking) -> dict[str, _Polynomial]:
    return {name: form for name in ranking.comparisons if isinstance(form := ranking.forms[name], _Polynomial)}


def _coefficients(form: _Polynomial, system: UnitSystem, heading: str) -> Table:
    rows = [(*powers, value / system.fine_size) for powers, value in form.coefficients().items()]
    k, power, Y = from_rows({"k": "d", "l": "d", heading: ".9g"}, rows).columns
    return Table([k, replace(power, heading="power of ℓ(ℓ+1)"), Y])


def tables(ranking: Ranking) -> Tables:
    """The scores, those at each number of terms, and the coefficients of each polynomial."""
    system, found = ranking.system, {"compare": lambda: score_table(ranking, ranking.scores)}
    if any(isinstance(form, HasTerms) for form in ranking.forms.values()):
        found["terms"] = lambda: score_table(ranking, ranking.by_terms)
    for name, form in _polynomials(ranking).items():
        found[name] = partial(_coefficients, form, system, system.fine_column("Y"))
    return found


def report(ranking: Ranking, command: str | None) -> Document:
    """The page that `--out` writes."""
    brief, system = document(ranking), ranking.system
    statements = [(name, f"{form.statement()}.") for name, form in ranking.forms.items() if form.statement()]
    blocks: list[Block] = [*brief.blocks, Heading("What each one does"), Facts(statements)]
    if ranking.by_terms:
        blocks += [Heading("More terms, and fewer"), brief_table(ranking, ranking.by_terms)]
    for name, form in _polynomials(ranking).items():
        blocks += [Heading(f"{ranking.forms[name].title}'s coefficients"), "E = V(re) + Σ Y_kl (n + ½)ᵏ [ℓ(ℓ + 1)]ˡ."]
        blocks.append(_coefficients(form, system, labelled("Y_kl", system.fine)))
    if command:
        blocks += [Heading("To repeat this"), CommandLine(command)]
    return Document(brief.title, blocks)


def handouts(ranking: Ranking) -> Files:
    """Each series as LaTeX and as a NumPy function."""
    written, system = dict[str, str](), ranking.system
    for name, levels in ranking.comparisons.items():
        if isinstance(form := ranking.forms[name], _Portable):
            texts = form.handouts(_heading(ranking), (system.energy, system.length), levels.ladder)
            written |= {f"{name}.{ending}": text for ending, text in texts.items()}
            if "py" not in texts:
                caution(f"{name}.py is not written, because a short script misses this V's levels; see {name}.tex")
    return written


def _heading(ranking: Ranking) -> str:
    formula = ranking.problem.well.formula
    typed = [each for each in formulas(ranking.problem) if each.startswith("V(r) =")]
    return "; ".join([describe(ranking.problem), *([f"V(r) = {formula}"] if formula and not typed else typed)])
