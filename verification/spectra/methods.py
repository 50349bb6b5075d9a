"""The methods that give a problem's levels: `choose_method` picks the user's, and `find_levels` runs it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytic import Approximation
from numerical import toolkit
from numerical.constants import EPSILON
from numerical.types import Floats, Ints
from verification.calls import unused
from verification.errors import InputError, positive
from verification.molecules.definition import approximation_name
from verification.molecules.description import below_top
from verification.molecules.problem import Problem
from verification.molecules.specification import STAND_INS
from verification.spectra.closed_forms import closed_form, closed_form_name, warn_of_idle_stand_ins, warn_of_idle_terms
from verification.spectra.closed_states import ClosedFormWavefunctions
from verification.spectra.curve_errors import level_errors_from_curve
from verification.spectra.lookup import LabelledLevels
from verification.spectra.solving import Scheme, differences, numerov, solve
from verification.spectra.spectrum import LevelRequest, Spectrum
from verification.types import Progress

#: The keywords that steer the solver, and those among them that only Numerov's method has.
_NUMEROV_ONLY = ("threads", "interpolate")
_STEERING = ("tolerance_cm1", *_NUMEROV_ONLY)


@dataclass(frozen=True, eq=False)
class Method(ABC):
    """Whatever gives a problem's levels."""

    #: As the user gives it.
    name: str

    @property
    def title(self) -> str:
        """The method's name in a sentence, after "levels by"."""
        return self.name

    @property
    def form(self) -> Approximation | None:
        """The formula for the levels, if there is one."""
        return None

    @abstractmethod
    def levels(self, problem: Problem, choice: LevelRequest, progress: Progress | None) -> Spectrum:
        """The chosen levels. `choice.max_energy` has the problem's own in it."""


@dataclass(frozen=True, eq=False)
class Solver(Method):
    """A numerical solution of the exact equation."""

    scheme: Scheme

    def levels(self, problem: Problem, choice: LevelRequest, progress: Progress | None) -> Spectrum:
        if choice.wavefunctions and self.scheme is differences:
            raise InputError("finite differences give no wavefunctions", "give {method:numerov}")
        if choice.quasibound and not problem.potential.limit_known and not choice.summed:
            raise InputError(
                "quasibound levels lie above the dissociation limit, which {source} does not reach",
                "give {asymptote}",
                "use {states:bound}",
                source=problem.potential.source,
            )
        tolerance = problem.system.solver_tolerance(positive(choice.tolerance_cm1, "the tolerance"))
        found = solve(problem.equation(choice.summed), replace(choice, tolerance_cm1=tolerance), self.scheme, progress)
        return (
            replace(found, potential_errors=level_errors_from_curve(problem, found))
            if choice.potential_errors
            else found
        )


@dataclass(frozen=True, eq=False)
class ClosedForm(Method):
    """An approximation. A level's error is its own estimate where it has one, and else that of rounding."""

    approximation: Approximation

    @property
    def title(self) -> str:
        return f"the {self.approximation.title} closed form"

    @property
    def form(self) -> Approximation:
        return self.approximation

    def levels(self, problem: Problem, choice: LevelRequest, progress: Progress | None) -> Spectrum:  # noqa: ARG002
        form, top = self.form, problem.limit if choice.max_energy is None else min(problem.limit, choice.max_energy)
        ladder = form.ladder(top, n=toolkit.selection(choice.n, "n"), ell=toolkit.selection(choice.ell, "ell"))
        estimate = form.error_estimate(ladder.n, ladder.ell)
        error = 32 * EPSILON * np.abs(ladder.energy) + (0 if estimate is None else estimate)
        states = (ClosedFormWavefunctions(ladder.n, ladder.ell, form.wavefunction),) if choice.wavefunctions else ()
        return Spectrum(ladder.n, ladder.ell, ladder.energy, error, wavefunctions=states)


NUMEROV, DIFFERENCES = Solver("numerov", numerov), Solver("fd", differences)
#: The methods that are no approximation. The first is the default.
SOLVERS: tuple[Method, ...] = (NUMEROV, DIFFERENCES)


def choose_method(
    problem: Problem, name: str | None = None, solvers: Sequence[Method] = SOLVERS, own_names: Sequence[str] = ()
) -> Method:
    """The method that the user named; by default their closed form if they gave one, and else the solver.

    `own_names` are the command's further names for the problem's own closed form. Whatever the user gave that the
    method does not use draws a warning.
    """
    form_spec = problem.form_spec
    own = [closed_form_name(problem)] if form_spec.is_chosen and problem.is_model else []
    name = name or (own[0] if own else solvers[0].name)
    method = next((each for each in solvers if each.name == name), None)
    if method is None and not problem.is_model:
        raise InputError("a curve has no closed form", "leave out {curve}", "leave out {method}", "leave out {model}")
    if method is None and name not in (*own, *own_names):
        name = approximation_name(name, [*(each.name for each in solvers), *own_names])
    if name in (*own, *own_names) or (name == "pekeris" and form_spec.is_typed):
        method = ClosedForm(name, closed_form(problem))
    else:
        method = method or ClosedForm(name, closed_form(problem, problem.well.aliases.get(name, name)))
        unused("approximation", "E", *STAND_INS, because=f"the levels are by {method.title}")
    if method.form is not None:
        unused(*_STEERING, because="a closed form needs no solver")
    elif method is DIFFERENCES:
        unused(*_NUMEROV_ONLY, because="finite differences solve every level directly, on one thread")
    warn_of_idle_stand_ins(problem)
    warn_of_idle_terms(problem, method.form)
    return method


def find_levels(
    problem: Problem, method: Method = NUMEROV, choice: LevelRequest | None = None, progress: Progress | None = None
) -> Spectrum:
    """A problem's chosen levels; by default, all its bound ones."""
    choice = choice or LevelRequest()
    if choice.quasibound and not (isinstance(method, Solver) and method.scheme is numerov):
        raise InputError(
            "quasibound levels come from Numerov's method",
            "give {method:numerov}",
            "give {model:exact}",
            "leave out {states}",
        )
    if choice.quasibound and choice.wavefunctions:
        raise InputError("a quasibound level has no normalised wavefunction to average over", "use {states:bound}")
    tops = [each for each in (problem.max_energy, choice.max_energy) if each is not None]
    return method.levels(problem, replace(choice, max_energy=min(tops, default=None)), progress)


def require_levels(levels: LabelledLevels, problem: Problem, method: Method = NUMEROV) -> None:
    """Raise an `InputError` if there are no levels."""
    if not len(levels.n):
        what = "the potential" if method.form is None else "the closed form"
        raise InputError(f"{what} has no bound level{below_top(problem)}; check the constants and their units")


@dataclass(frozen=True, eq=False)
class RadialStates:
    """Bound levels with their wavefunctions, ordered by ℓ and then n. Energies are in eV from the potential's zero."""

    problem: Problem
    n: Ints
    ell: Ints
    energy: Floats
    #: The method's error, and the potential's.
    error: Floats
    #: The solver's `Wavefunctions`, or `ClosedFormWavefunctions`.
    states: Any


def radial(problem: Problem, method: Method, choice: LevelRequest) -> RadialStates:
    """The chosen levels with their wavefunctions. There must be one or more."""
    problem.require_gas("a line list")
    found = find_levels(problem, method, replace(choice, wavefunctions=True, potential_errors=True))
    require_levels(found, problem, method)
    return RadialStates(problem, found.n, found.ell, found.energy, found.total_error, *found.wavefunctions)
