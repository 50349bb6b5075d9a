"""`verify` for a `WaveEquation`."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from verification.accuracy.level_domain import tolerances_in
from verification.accuracy.wave_errors import WaveErrors
from verification.commands.equations import refuse_others
from verification.commands.verify.summary import FORMAT_VERSION, stand_in_summary
from verification.commands.verify.verdict import stand_in_finding
from verification.errors import InputError, listed
from verification.molecules.molecule_file import PaperFile
from verification.molecules.systems import UnitSystem, with_unit
from verification.molecules.wave_equation import WaveEquation
from verification.readers.temperatures import Temperatures
from verification.readers.tolerances import Tolerance, Tolerances
from verification.referee.wave_algebra import WaveVerdict, judge_wave, judged_levels
from verification.render.data import as_json, records
from verification.render.document import Block, CommandLine, Document, Facts, Heading, Picture, Table
from verification.render.files import Files
from verification.render.phrases import counted, package_version, size
from verification.render.result import Result, Tables
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.wave_sums import sum_table, wave_sum, wave_temperatures


@dataclass(frozen=True, eq=False, repr=False)
class EquationVerification(Result):
    """What `verify` returns for Q, walls or a field. In a terminal or a notebook it shows as the verdict."""

    _equation: WaveEquation
    _found: WaveVerdict
    _tolerances: tuple[Tolerance, ...]
    _sums: Table | None

    @property
    def levels(self) -> WaveErrors:
        """The two ladders, joined."""
        return self._found.errors

    @property
    def passed(self) -> bool:
        """False if the paper's energy or a stand-in is wrong."""
        return self._found.passed

    def summary(self) -> dict[str, Any]:
        """The content of `summary.json`."""
        equation, found, system, errors = self._equation, self._found, self._equation.system, self.levels
        inputs: dict[str, Any] = {
            "formulas": equation.formulas,
            "parameters": equation.parameters,
            "units": system.name,
        }
        inputs |= {system.energy_column("energies"): [*equation.window]} if equation.has_top else {}
        inputs[system.length_column("interval")] = [each if math.isfinite(each) else None for each in equation.interval]
        counts = {
            "exact": np.isfinite(errors.exact),
            "closed_form": np.isfinite(errors.closed_form) & ~errors.is_stray,
            "lost": np.isnan(errors.closed_form),
            "spurious": np.isnan(errors.exact),
            "roots_that_are_no_levels": errors.is_stray,
        }
        return {
            "format_version": FORMAT_VERSION,
            "package_version": package_version(),
            "inputs": inputs | {"dimension": equation.frame.dimension},
            "verdict": [f"{name}: {text}" if name else text for name, text in self._facts().items],
            "algebra": _algebra_summary(found, system),
            "stand_in": stand_in_summary(found.stand_ins, found.stand_ins_passed, system),
            "levels": {name: int(rows.sum()) for name, rows in counts.items()},
            **({"thermo": records(self._sums)} if self._sums else {}),
        }

    def _facts(self) -> Facts:
        equation, found, system = self._equation, self._found, self._equation.system
        sections = {
            "Model": equation.formulas,
            "Algebra": [
                *algebra_in_words(found, system),
                *(stand_in_finding(system, each) for each in found.stand_ins),
            ],
            "Roots": _strays(found.errors) if found.algebra.passed or not len(found.paper.own) else [],
            "Levels": [_counts(found)],
            "Error": _errors(found.errors, system),
            "Valid": [_within(found.errors, each, system) for each in self._tolerances if found.errors.shared.any()],
        }
        return Facts([("" if k else name, text) for name, texts in sections.items() for k, text in enumerate(texts)])

    def _document(self) -> Document:
        return Document(str(self._equation), [self._facts(), *([self._sums] if self._sums else [])])

    def _tables(self) -> Tables:
        sums = self._sums
        return {
            "levels": partial(self.levels.table, self._equation.system),
            **({"thermo": lambda: sums} if sums else {}),
        }

    def _report(self, command: str | None) -> Document:
        from verification.commands.verify.equation_figure import draw_errors

        blocks: list[Block] = [*self._document().blocks, Heading("Every level"), self._table()]
        if self.levels.shared.any():
            draw = partial(draw_errors, self.levels, self._equation.system)
            blocks.insert(1, Picture("errors", "The error in each level that both ladders have.", draw))
        blocks += [Heading("To repeat this"), f"Made by pekeris {package_version()}."]
        return Document(str(self._equation), [*blocks, *([CommandLine(command)] if command else [])])

    def _data(self) -> dict[str, Any]:
        return self.summary()

    def _attachments(self) -> Files:
        return {"summary.json": as_json(self.summary())}


def verify_equation(
    equation: WaveEquation,
    keywords: Iterable[str],
    paper: PaperFile,
    choice: LevelRequest,
    T: Temperatures | None,
    level_tolerance: Tolerances | None,
) -> EquationVerification:
    """Judge the paper's energy and its stand-ins. `keywords` are those of the command."""
    refuse_others(keywords, ["level_tolerance"])
    if paper.further:
        raise InputError(f"{paper.path}: with such an equation only E is judged; leave out {listed([*paper.further])}")
    tolerances, found, sums = tolerances_in(equation.system, level_tolerance), judge_wave(equation, choice), None
    if T is not None:
        every, whole = wave_temperatures(equation, T), judged_levels(equation, replace(choice, n=None, ell=None))
        sums = sum_table(every, equation.system, *(wave_sum(equation, every, whole, each) for each in (False, True)))
    return EquationVerification(equation, found, tolerances, sums)


def algebra_in_words(found: WaveVerdict, system: UnitSystem) -> list[str]:
    """The verdict on the paper's energy, and how it was read."""
    algebra, faulty = found.algebra, "WRONG in a stand-in. " if found.stand_ins_passed is False else ""

    def fine(energy: float) -> str:
        return with_unit(f"{energy / system.fine_size:.0e}", system.fine)

    if failure := algebra.first_failure:
        solved = with_unit(f"{failure.solved:.10g}", system.energy)
        gives = "has no real root in the window" if math.isnan(failure.formula) else f"gives {failure.formula:.10g}"
        lines = [
            f"WRONG. At n = {failure.n}, ℓ = {failure.ell} the paper's energy {gives}, "
            f"but its own equation has the level {solved}."
        ]
        if failure.whole_line:
            lines.append("It is the solution on the whole line, which knows nothing of the wall at r = 0.")
    elif algebra.passed is None:
        lines = [f"{faulty}{'Otherwise not' if faulty else 'Not'} judged: {algebra.note}."]
    else:
        where = f"{counted(algebra.levels, 'level')}{' at ℓ = 0, since it has no ℓ' if found.is_s_wave else ''}"
        lines = [
            f"{faulty}{'Otherwise right' if faulty else 'Right'}. "
            f"The energy solves its own equation to {fine(algebra.largest)} on {where}."
        ]
        lines += (
            [f"It ignores the wall at r = 0, which moves them by up to {fine(algebra.wall)}."] if algebra.wall else []
        )
    if (counting := found.paper.counting) != "0":
        lines.append(
            f"It is read on the understanding that n counts from {counting}. If the paper counts n from 0, it is wrong."
        )
    return lines


def _algebra_summary(found: WaveVerdict, system: UnitSystem) -> dict[str, Any]:
    algebra, failure = found.algebra, found.algebra.first_failure
    return {
        "passed": algebra.passed,
        "levels": algebra.levels,
        system.fine_column("largest_difference"): algebra.largest / system.fine_size,
        system.fine_column("wall_effect"): algebra.wall / system.fine_size,
        "first_failure": failure
        and {
            "n": failure.n,
            "l": failure.ell,
            system.energy_column("formula"): None if math.isnan(failure.formula) else failure.formula,
            system.energy_column("solver"): failure.solved,
        },
        "first_unbound_level": algebra.phantom and dict(zip("nl", algebra.phantom, strict=True)),
        "note": algebra.note,
        "n_counts_from": found.paper.counting.replace("ℓ", "l"),
    }


def _strays(errors: WaveErrors) -> list[str]:
    if not (count := int(errors.is_stray.sum())):
        return []
    k = int(errors.is_stray.argmax())
    return [
        f"{counted(count, 'root')} in the window {'is' if count == 1 else 'are'} no level of the paper's own equation. "
        f"The first is {errors.closed_form[k]:.10g}, at n = {errors.n[k]}, ℓ = {errors.ell[k]}. "
        "Squaring brings in such roots, and so does an n past the last level. They do not make the algebra wrong, but "
        "a table must not print them."
    ]


def _counts(found: WaveVerdict) -> str:
    errors, other = found.errors, int((~found.paper.is_claimed).sum())
    text = f"The exact equation has {np.isfinite(errors.exact).sum():,} of those that are judged, and the closed form "
    text += f"{len(found.paper.ladder):,}. They share {errors.shared.sum():,}."
    return f"{text} The paper's energy says nothing of the {other:,} on the other branch." if other else text


def _errors(errors: WaveErrors, system: UnitSystem) -> list[str]:
    if not errors.shared.any():
        return []
    k = int(np.nanargmax(np.abs(errors.error)))
    worst = with_unit(size(errors.error[k] / system.fine_size, "+"), system.fine)
    solver = with_unit(f"{np.nanmax(errors.solver_error) / system.fine_size:.0e}", system.fine)
    return [
        f"Closed form minus exact: at worst {worst}, at n = {errors.n[k]}, ℓ = {errors.ell[k]}. "
        f"The solver is good to {solver}."
    ]


def _within(errors: WaveErrors, tolerance: Tolerance, system: UnitSystem) -> str:
    allowed = tolerance.value * (np.abs(errors.exact) / 100 if tolerance.relative else system.fine_size)
    count, every = int((np.abs(errors.error) <= allowed).sum()), int(np.isfinite(errors.exact).sum())
    return f"To {tolerance}{' of E' if tolerance.relative else ''}: {count:,} of {counted(every, 'level')}."
