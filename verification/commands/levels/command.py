"""`levels` and its result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any

import numpy as np

import numerical
from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.diagnostics import spelled
from numerical.types import Floats, Ints, Selection
from verification.calls import unused
from verification.commands.equations import request_of
from verification.commands.levels.equation import EquationList, list_equation
from verification.commands.levels.table import real_table, spectrum_table
from verification.commands.options import (
    REAL_MODEL,
    LevelStates,
    OnProgress,
    SolverTolerance,
    Subject,
    command,
    method_name,
    quantum_numbers,
    specified,
    subject,
)
from verification.errors import InputError, caution, note
from verification.molecules.building import problem_for
from verification.molecules.description import below_top, describe, describe_real, where_levels_end
from verification.molecules.problem import Problem
from verification.molecules.specification import STATISTICS
from verification.molecules.wave_equation import wave_equation
from verification.options import Group, Option, declared
from verification.readers.text import number
from verification.render.document import Document, Picture
from verification.render.files import Files
from verification.render.phrases import counted, sentence
from verification.render.result import Result, Tables
from verification.spectra.averages import powers_of_r, rotation_and_distortion
from verification.spectra.methods import SOLVERS, Method, choose_method, find_levels
from verification.spectra.real import REAL, RealSpectrum
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.thermodynamics.real_limits import doubt_of
from verification.thermodynamics.real_sum import nuclear_components, real_sum


@dataclass(frozen=True, eq=False, repr=False)
class LevelList(Result):
    """What `levels` returns: flat arrays, ordered by ℓ and then by n. `table()` has every column."""

    n: Ints
    ell: Ints
    #: In eV from the potential's zero, and an estimate of its error.
    energy: Floats
    error: Floats
    _problem: Problem
    _method: Method
    _spectrum: Spectrum
    _averages: "dict[str, numerical.Estimate]"

    def _document(self) -> Document:
        remarks = list(map(sentence, where_levels_end(self._problem)))
        if (form := self._method.form) is not None:
            remarks.append(f"The closed form: {form.statement()}. `pekeris verify` gives its error against the solver.")
        title = f"{counted(len(self.n), 'level')} by {self._method.title} for {describe(self._problem)}"
        return Document(title, [self._table(), *remarks])

    def _report(self, command: str | None) -> Document | None:
        if (uncertainty := self._problem.potential.uncertainty) is None:
            return None
        from verification.commands.levels.curve_figure import draw_curve

        caption = "The curve's points, its fit and its levels, and under them each point minus the fit."
        draw = partial(draw_curve, uncertainty.curve, self._problem.mu, self._on_the_curve())
        return Document(describe(self._problem), [Picture("curve", caption, draw, 7.0)])

    def _files(self, command: str | None) -> Files:
        """The one figure stands beside the table, and needs no page."""
        files = super()._files(command)
        return {name.removeprefix("figures/"): files[name] for name in files if name != "report.html"}

    def _on_the_curve(self) -> Spectrum:
        return self._spectrum

    def _tables(self) -> Tables:
        return {"levels": partial(spectrum_table, self._spectrum, self._averages, self._problem.system)}


@dataclass(frozen=True, eq=False, repr=False)
class _RealList(LevelList):
    """The real model's levels, ordered by state, n and J. `ell` is N."""

    _spectrum: RealSpectrum
    _weights: Floats

    def _document(self) -> Document:
        title = f"{counted(len(self.n), 'level')} by the real model for {describe_real(self._problem)}"
        return Document(title, [self._table(), *map(sentence, self._remarks())])

    def _remarks(self) -> list[str]:
        return [
            "the errors are numerical alone. The model's own is far larger: it lacks Λ-doubling and spin-rotation, and "
            "it carries the constants of the lowest levels up the whole well"
        ]

    def _on_the_curve(self) -> Spectrum:
        return self._spectrum.spinless

    def _tables(self) -> Tables:
        return {"levels": partial(real_table, self._spectrum, self._weights)}


@command
def levels(
    molecule: Subject = None,
    *,
    method: Annotated[str | None, method_name(REAL_MODEL)] = None,
    states: LevelStates = "bound",
    n: Annotated[Selection, quantum_numbers("Only these n, such as 0,2,5:9.", Group.LEVELS)] = None,
    ell: Annotated[Selection, quantum_numbers("Only these ℓ.", Group.LEVELS, "--l")] = None,
    expect: Annotated[
        str | float | Sequence[float],
        Option("Add the average of r^k for each k, such as 1,-2.", Group.LEVELS, "LIST", repeats="joined"),
    ] = (),
    rotational_constants: Annotated[
        bool, Option("Add B and the centrifugal distortion, which are Bv and Dv at ℓ = 0.", Group.LEVELS, kind=bool)
    ] = False,
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    threads: Annotated[int | None, Option("How many to use.", Group.SOLVER, "N", int, default="every core")] = None,
    interpolate: Annotated[
        bool,
        Option(
            "Most levels are interpolated in ℓ(ℓ + 1). This flag, or False in Python, solves every one directly.",
            Group.SOLVER,
            kind=bool,
            flags=("--direct",),
        ),
    ] = True,
    progress: OnProgress = None,
    **definition: Any,
) -> LevelList | EquationList:
    """A molecule's levels, each with its error."""
    if equation := wave_equation(specified(molecule, definition), ell):
        return list_equation(equation, declared(levels), method, request_of(n, ell, tolerance_cm1))
    problem, powers = problem_for(subject(molecule, definition), real=method == REAL.name), _powers(expect)
    how, averaged = choose_method(problem, method, [*SOLVERS, REAL]), bool(powers) or rotational_constants
    unused(*(["mass"] if how is REAL else STATISTICS), because="the levels depend on the reduced mass alone")
    if rotational_constants and how.form is not None:
        raise InputError("B and D come from Numerov's method", "give {method:numerov}")
    choice = LevelRequest(states == "quasibound", n, ell, tolerance_cm1, threads, interpolate=interpolate)
    found = find_levels(problem, how, replace(choice, wavefunctions=averaged, potential_errors=True), progress)
    for remark in found.notes:
        note(remark)
    if isinstance(found, RealSpectrum):
        return _real_list(problem, found)
    averages = {}
    if not len(found):
        note(f"{problem.name} has no {'' if n is None and ell is None else 'such '}bound level{below_top(problem)}")
    elif averaged:
        averages = powers_of_r(found, powers, problem.system, progress) if powers else {}
        averages |= rotation_and_distortion(found, problem.system) if rotational_constants else {}
    return LevelList(
        found.n, found.ell, found.energy, found.error, problem, how, replace(found, wavefunctions=()), averages
    )


def _real_list(problem: Problem, found: RealSpectrum) -> LevelList:
    """List the real model's levels, without those that the nuclei's statistics forbid."""
    if problem.term is None:
        caution("the ground state's term is not known, and is taken as ¹Σ", "give {state}, such as 2Pi")
    for state in found.states:
        if state.doubts:
            (caution if state is found.states[0] else note)(doubt_of(state))
    weights = real_sum(found, nuclear_components(problem, "equilibrium")).weights()
    if not len(found := found.where(weights > 0)):
        note(f"{problem.name} has no such level")
    return _RealList(found.n, found.ell, found.energy, found.error, problem, REAL, found, {}, weights[weights > 0])


def _powers(expect: str | float | Sequence[float]) -> list[float]:
    parts = expect.split(",") if isinstance(expect, str) else np.ravel(expect)
    powers = [number(str(part).strip()) for part in parts]
    if not all(power is not None and abs(power) <= 20 for power in powers):
        raise InputError(f"{spelled('expect')} is {expect!r}; give powers of r from -20 to 20, such as 1,-2")
    return list(dict.fromkeys(float(power or 0) for power in powers))
