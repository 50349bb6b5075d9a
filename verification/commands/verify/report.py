"""The full report of `verify`."""

from functools import partial

import numpy as np

from verification.accuracy.causes import far_value
from verification.commands.verify import level_figures
from verification.commands.verify.checklist import WholePaper, checklist, is_of_a_paper
from verification.commands.verify.reproduction import reproduction
from verification.commands.verify.sum_sections import sum_sections
from verification.commands.verify.verdict import title, verdict_facts
from verification.molecules.systems import with_unit
from verification.referee.examination import Examination
from verification.render.document import Block, Column, Document, Heading, Picture, Table, from_rows


def report(analysis: Examination, command: str | None = None, paper: WholePaper | None = None) -> Document:
    """The verdict first. `command` is the line that was typed, if one was."""
    paper = paper or WholePaper()
    items = [Heading("The paper, item by item"), checklist(analysis, paper), Heading("In full, with what it costs")]
    blocks = [
        *(items if is_of_a_paper(analysis, paper) else ()),
        verdict_facts(analysis, paper.facts()),
        *(f"Note: {note}." for note in analysis.notes),
        *(_levels(analysis) if analysis.levels.shared.any() and analysis.level_domains else ()),
        *_causes(analysis),
        *_overlaps(analysis),
        *(sum_sections(analysis.sums, analysis.settings.spin) if analysis.sums else ()),
        *(analysis.bands.blocks() if analysis.bands else ()),
        *(analysis.vibrational_errors.section() if analysis.vibrational_errors else ()),
        *(analysis.printed_sum.section() if analysis.printed_sum else ()),
        *paper.sections(),
        *reproduction(analysis, command),
    ]
    return Document(title(analysis), blocks)


def _levels(analysis: Examination) -> list[Block]:
    levels, domains = analysis.levels, analysis.level_domains
    total = levels.exact_count
    by_ell = [Column("ℓ", range(len(domains[0].n_max)), "d")]
    by_ell += [Column(str(each.tolerance), np.where(each.n_max < 0, np.nan, each.n_max), ".0f") for each in domains]
    return [
        Heading("Where the levels hold"),
        Picture(
            "potentials",
            "The potential with its ℓ = 0 levels, by the solver (left) and by the closed form (right).",
            partial(level_figures.potentials, analysis),
        ),
        Picture(
            "error_map",
            "Closed form minus exact for every level. Under each line, every level is within that tolerance. The "
            "closed form lacks the lost levels, and only it has the spurious ones.",
            partial(level_figures.error_map, analysis),
        ),
        "A level counts only if every level with a lower n or ℓ passes too, so a level does not pass just because "
        "the error changes sign near it. A relative tolerance is on the energy above the minimum, or on the binding "
        "energy where V has no minimum. A dash means that no level passes.",
        from_rows(
            {"tolerance": "", "largest n at ℓ = 0": "d", "largest ℓ at n = 0": "d", f"levels, of {total:,}": ",d"},
            (
                (str(each.tolerance), *((int(each.n_max[0]), each.ell_max) if each.count else (None, None)), each.count)
                for each in domains
            ),
        ),
        Table(by_ell, "At each ℓ alone, the largest n up to which every level passes"),
        Picture(
            "transitions",
            "The error of the transition up to each level from its neighbour in n (left) and in ℓ (right).",
            partial(level_figures.transitions, analysis),
        ),
    ]


def _overlaps(analysis: Examination) -> list[Block]:
    if analysis.infidelity is None or np.isnan(analysis.infidelity).all():
        return []
    caption = (
        "The part of each exact wavefunction that the closed form's lacks, 1 − ⟨exact|closed form⟩². The closed "
        "form's is that of the equation with its stand-ins."
    )
    picture = Picture("overlaps", caption, partial(level_figures.overlaps, analysis.levels, analysis.infidelity))
    return [Heading("Where the wavefunctions hold"), picture]


def _causes(analysis: Examination) -> list[Block]:
    stand_ins, split, system = analysis.form.stand_ins(), analysis.split, analysis.system
    blocks: list[Block] = []
    if stand_ins and stand_ins.potential and split:
        unsplit = int((analysis.levels.shared & np.isnan(split.potential)).sum())
        limits = (far_value(stand_ins.potential), analysis.problem.well.limit)
        ours, truth = (with_unit(f"{each:.4g}", system.energy) for each in limits)
        text = (
            "The solver is also run with the closed form's V and the true 1/r². Those levels minus the exact ones are "
            f"the part of the error that comes from approximating {stand_ins.replaced}, and the rest comes from 1/r²."
        )
        if limits[1] < np.inf:
            text += f" The closed form's V levels off at {ours}, and the true one at {truth}."
        if unsplit:
            text += f" It does not bind {unsplit:,} of the levels, so they have no split."
        blocks += [
            text,
            Picture(
                "split",
                "The parts from what stands in for each term, which sum to the error.",
                partial(level_figures.split, analysis, split, stand_ins.replaced),
            ),
        ]
    elif stand_ins and stand_ins.inverse_square and split:
        caption = "The closed form keeps V, so all of its error comes from 1/r²."
        blocks.append(Picture("split", caption, partial(level_figures.split, analysis, split, "V")))
    if blocks and analysis.constants:
        names = {"omega": "ωe", "omega_chi": "ωeχe", "B": "Be", "alpha_e": "αe"}
        exact, closed = analysis.constants
        rows = [(label, getattr(exact, key), getattr(closed, key)) for key, label in names.items()]
        blocks += [
            "To leading order the error is a constant + Δωe (n + ½) − Δωeχe (n + ½)² + [ΔBe − Δαe (n + ½)] ℓ(ℓ + 1), "
            "with these differences:",
            from_rows(
                {"constant": "", "exact (cm⁻¹)": ".6g", "closed form (cm⁻¹)": ".6g", "Δ (cm⁻¹)": "+.4g"},
                ((name, a, b, b - a if abs(b - a) > 1e-7 * abs(a) else 0.0) for name, a, b in rows),
            ),
        ]
    if blocks and analysis.wall is not None:
        wall = np.abs(analysis.wall)
        s_wall, any_wall = (np.nanmax(each, initial=0.0) for each in (wall[analysis.levels.ell == 0], wall))
        blocks.append(
            f"The closed form differs from the solver on its own potential by at most {s_wall:.1e} at ℓ = 0 and "
            f"{with_unit(f'{any_wall:.1e}', system.fine)} at any ℓ. Whatever exceeds the solver's error there is the "
            "effect of the wall at r = 0, which the formula ignores."
        )
    return [Heading("Why they fail"), *blocks] if blocks else []
