"""`thermo` for a `WaveEquation`."""

from collections.abc import Iterable

import numpy as np

from verification.commands.equations import refuse_others, takes_paper
from verification.molecules.wave_equation import WaveEquation
from verification.readers.temperatures import Temperatures
from verification.render.document import Document, Table
from verification.render.phrases import counted
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.functions import InternalFunctions, Thermo
from verification.thermodynamics.wave_sums import sum_table, wave_sum, wave_temperatures


def sum_equation(
    equation: WaveEquation,
    keywords: Iterable[str],
    T: Temperatures | None,
    model: str | None,
    vibrational: bool,
    tolerance_cm1: float,
) -> tuple[Document, Table, Thermo, InternalFunctions]:
    """The page, the table and the functions. There are no molar ones. `keywords` are those of the command."""
    refuse_others(keywords, ["model", "vibrational"])
    by_paper, every = takes_paper(equation, "model", model, "exact"), wave_temperatures(equation, T)
    found = wave_sum(
        equation, every, LevelRequest(ell=0 if vibrational else None, tolerance_cm1=tolerance_cm1), by_paper
    )
    over = "ℓ = 0 only" if vibrational or not equation.rotates else "every m" if equation.is_signed else "every ℓ"
    title = f"{equation}. Model: {'typed' if by_paper else 'exact'}; {over}; {counted(found.count, 'level')}."
    rows, absent = sum_table(every, equation.system, found), np.ma.masked_array(np.zeros(len(every)), mask=True)
    return Document(title, [rows]), rows, Thermo(every, found.q, absent, None, absent), found.functions
