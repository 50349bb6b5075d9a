"""`levels` for a `WaveEquation`."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats, Ints
from verification.commands.equations import refuse_others, takes_paper
from verification.commands.levels.table import spectrum_table
from verification.errors import caution, note
from verification.molecules.wave_equation import WaveEquation
from verification.render.document import Column, Document, Table
from verification.render.phrases import counted
from verification.render.result import Result, Tables
from verification.spectra.paper_levels import paper_levels
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.spectra.wave_levels import WaveLevels, solve_wave


@dataclass(frozen=True, eq=False, repr=False)
class EquationList(Result):
    """What `levels` returns for Q, walls or a field: flat arrays, ordered by ℓ, by n and by energy."""

    n: Ints
    ell: Ints
    energy: Floats
    error: Floats
    _title: str
    _rows: Table

    def _document(self) -> Document:
        return Document(self._title, [self._rows])

    def _tables(self) -> Tables:
        return {"levels": lambda: self._rows}


def list_equation(
    equation: WaveEquation, keywords: Iterable[str], method: str | None, choice: LevelRequest
) -> EquationList:
    """The levels in the window. `keywords` are those of the command."""
    refuse_others(keywords, ["method"])
    by_paper = takes_paper(equation, "method", method, "numerov")
    found = _by_paper(equation, choice) if by_paper else solve_wave(equation, choice)
    for remark in found.notes:
        note(remark)
    if not len(found):
        note(f"the equation has no {'' if choice.n is None and choice.ell is None else 'such '}level in the window")
    table = spectrum_table(Spectrum(found.n, found.ell, found.energy, found.error), {}, equation.system)
    if equation.specification.Q is not None:
        table = Table([*table.columns, Column("branch", np.where(found.direction > 0, "rising", "falling"))])
    title = f"{counted(len(found), 'level')} by {'the typed closed form' if by_paper else 'numerov'} for {equation}"
    return EquationList(found.n, found.ell, found.energy, found.error, title, table)


def _by_paper(equation: WaveEquation, choice: LevelRequest) -> WaveLevels:
    paper = paper_levels(equation, choice)
    if paper.strays:
        ell, n, energy = paper.strays[0]
        count = counted(len(paper.strays), "root")
        note(f"left out as no level: {count} of the typed energy, the first {energy:.9g} at n = {n}, ℓ = {ell}")
    if not paper.is_right[paper.is_claimed].all():
        caution("the typed energy does not give all the levels of its own equation; `verify` says where it fails")
    return paper.ladder
