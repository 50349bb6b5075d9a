"""A benchmark for other solvers: proved levels of H2 and LiH, and their sums to 20 digits. It takes some minutes."""

from decimal import Decimal

import numpy as np

from numerical.constants import EV_PER_CM1
from verification.benchmarks.digits import TIGHTEST, PreciseRow, precise_levels
from verification.benchmarks.precise_sums import precise_sums
from verification.molecules.building import problem_for
from verification.molecules.description import describe, statistics
from verification.molecules.problem import Problem
from verification.render.data import as_csv
from verification.render.document import Block, CommandLine, Document, Heading, Table, from_rows
from verification.render.text import as_markdown
from verification.spectra.methods import DIFFERENCES, NUMEROV, find_levels
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.summation import Motion, Summation

MOLECULES = ("H2", "LiH")
LEVEL_DIGITS, SUM_DIGITS = 25, 20
TEMPERATURES = (20, 100, 298.15, 1000, 3000, 6000)
_N, _ELL = (0, 1, 5, 10, 20), (0, 1, 10, 20, 40)
_METHODS = ("numerov", "numerov_tightest", "fd")
_LEVEL_COLUMNS = {"molecule": "", "n": "d", "l": "d", "lower_eV": "", "upper_eV": "", "closed_form_eV": ""}
_LEVEL_COLUMNS |= {"closed_form_error_cm-1": "+.5g"} | {f"{each}_error_cm-1": "+.1e" for each in _METHODS}


def _labels(problem: Problem) -> list[tuple[int, int]]:
    """A grid of levels, with the last bound level of each of its rows and columns, and of the highest ℓ."""
    levels = find_levels(problem)
    bound = {*zip(levels.n.tolist(), levels.ell.tolist(), strict=True)}
    grid = {(n, ell) for n in _N for ell in _ELL} & bound
    last = {max(each for each in bound if each[1] == ell) for _, ell in grid}
    return sorted(grid | last | {max(each for each in bound if each[0] == n) for n, _ in grid})


def level_row(name: str, n: int, ell: int) -> list[object]:
    """One level's enclosure, its closed form, and the true errors."""
    (row,) = precise_levels(problem_for(name), n, ell, LEVEL_DIGITS, prove=True)
    if row.enclosure is None or row.enclosure.failure:
        raise RuntimeError(f"the level ({n}, {ell}) of {name} is not proved")
    errors = (each and each.error_cm1 for each in (row.doubles[method] for method in _METHODS))
    return [name, n, ell, f"{row.enclosure.lower:f}", f"{row.enclosure.upper:f}", *_closed_form(row), *errors]


def _closed_form(row: PreciseRow) -> tuple[str | None, float | None]:
    return (None, None) if row.closed is None else (f"{row.closed:f}", float(row.closed - row.exact) / EV_PER_CM1)


def _sums(problem: Problem) -> list[Block]:
    T = np.array(TEMPERATURES, dtype=np.float64)
    sums, doubles = precise_sums(problem, TEMPERATURES, SUM_DIGITS), Summation(problem, T)
    assert not isinstance(sums.closed, str)
    found = [evaluate(doubles.plain(method, Motion.ROTATION), T, None) for method in (NUMEROV, DIFFERENCES)]
    tables: list[Block] = []
    for j, (name, column) in enumerate((("q", "q_int"), ("Cp", "Cp_J_per_mol_K"))):
        rows = []
        for k, (exact, closed) in enumerate(zip(sums.exact.values, sums.closed.values, strict=True)):
            others: list[str | float] = [str(closed[j]), *(float(getattr(each, name)[k]) for each in found)]
            errors = (float(Decimal(each) / Decimal(str(exact[j])) - 1) for each in others)
            rows.append([TEMPERATURES[k], exact[j], closed[j], *errors])
        errors_of = {f"{each}_relative_error": "+.1e" for each in ("closed_form", "numerov", "fd")}
        tables.append(from_rows({"T_K": "g", column: "", f"closed_form_{column}": "", **errors_of}, rows))
    return [f"The sums are over {sums.exact.levels:,} levels: {statistics(problem, 'equilibrium')}.", *tables]


def files() -> dict[str, str]:
    """The text of precision.md, and of precision.csv with the levels."""
    blocks: list[Block] = [
        "Test a solver against these numbers. The potential is V = De [1 − (1 + α·re (r − re)/r) exp(−α(r − re))], and "
        "energies count from its minimum. Take each constant as the exact decimal that is printed, with the h, e, k "
        "and Avogadro's number of the SI, and 1 u = 1.66053906892e-27 kg.",
        "Each level [is proved](../docs/proof.md) to lie between `lower_eV` and `upper_eV`. "
        "[precision.csv](precision.csv) has the same rows. The closed form is Pekeris's, and a dash marks a level that "
        "it lacks. An error is a method's value less the true one: for Numerov's method at its default tolerance and "
        f"at {TIGHTEST:g} cm⁻¹, and for finite differences.",
        "The sums run over every bound level, from the ground level. Each has the weight 2ℓ + 1, in H2 times 1/4 for "
        "even ℓ and 3/4 for odd, and Cp includes the 5R/2 of an ideal gas. "
        "Their digits are [confirmed by a second run](../docs/precision.md#sums), and are not proved. "
        "`tox -e reports -- precision` writes this page again.",
    ]
    every = []
    for name in MOLECULES:
        problem = problem_for(name)
        rows = [level_row(name, *label) for label in _labels(problem)]
        every += rows
        blocks += [
            Heading(name),
            f"{describe(problem, '')}.",
            Table(from_rows(_LEVEL_COLUMNS, rows).columns[1:]),
            CommandLine(f"pekeris precision {name} --n 0 --l 0 --digits {LEVEL_DIGITS} --prove"),
            *_sums(problem),
            CommandLine(f"pekeris precision {name} -T {','.join(map(str, TEMPERATURES))} --digits {SUM_DIGITS}"),
        ]
    page = Document("Proved levels and precise sums of H2 and LiH", blocks)
    return {"precision.md": as_markdown(page, ""), "precision.csv": as_csv(from_rows(_LEVEL_COLUMNS, every))}
