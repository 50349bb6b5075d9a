"""A paper's wavefunction: whether it solves the paper's equation with n nodes, and whether it is normalised.

The formula is put into the equation in mpmath. Its nodes, ends and norm are then held against the solver's u(r).
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any

import numpy as np

from analytic import Approximation, Formula, StandIns
from analytic.toolkit import DOUBLE, Context, Number, PrintedEnergy, UnknownName, kinetic, precise_context, statements
from numerical import SolverError
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats, Ints
from verification.accuracy.level_errors import LevelComparison
from verification.errors import InputError, note
from verification.molecules.model import typed_formula
from verification.molecules.problem import Problem, first_n
from verification.referee.algebra import is_small_beside_spacing, may_hide_stand_in, own_equation
from verification.referee.conventions import countings, energy_names
from verification.render.phrases import counted
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import TOLERANCE_CM1, solve_represented, without_wall
from verification.spectra.stand_ins import other_claims

#: The lowest n and ℓ that are judged, besides one in the middle of each range; which is at most the last.
_N, _ELL, _HIGHEST = 4, 3, 12
#: What may be left of the equation, as a part of the kinetic term. The solver's energies leave a hundredth of it.
_SOLVES = 1e-7
#: The solver's wavefunctions give a norm to a tenth of this.
_NORM = 1e-4
#: Where the wall at r = 0 bends the solver's u by more than this part, it says little of a norm. Beyond the second
#: the formula is another solution of the equation.
_BENT, _ANOTHER = 1e-4, 0.2
#: A name for a normalisation constant: a capital letter, with any quantum numbers under it.
_CONSTANT = re.compile(r"(?:mathcal|tilde|bar)?(?:[A-DKN]|aleph|Omega)(?:nr|nu|[nvlmjJ0-9'])*")
#: Stands for the level's energy.
_ENERGY = "energy"
#: The start of the cause where the function is a solution, but the wrong one.
_SOLVES_IT = "it solves the equation, but"


@dataclass(frozen=True)
class WavefunctionVerdict:
    """The printed wavefunction on a sample of levels."""

    formula: Formula
    #: None where it cannot be judged; and for the norm, also where the constant is left open.
    passed: bool | None
    normalised: bool | None = None
    #: "u" or "R", and whatever else had to be assumed, as clauses.
    function: str = "u"
    assumed: tuple[str, ...] = ()
    levels: int = 0
    #: The first (n, ℓ) at which the function or its norm fails, and how; or why it is not judged.
    first_failure: tuple[int, int] | None = None
    cause: str = ""

    def findings(self) -> list[str]:
        """The verdict on the function, and that on its constant."""
        at = "At n = {}, ℓ = {}".format(*self.first_failure or (0, 0))
        taken = [f"It is read on the understanding that {', and that '.join(self.assumed)}."] if self.assumed else []
        if self.passed is None:
            return [f"Not judged: {self.cause}."]
        if not self.passed:
            return [f"WRONG. {at}, the first level that fails, {self.cause}.", *taken]
        solves = (
            f"as {self.function}(r) it solves the paper's equation with n nodes, on {counted(self.levels, 'level')}"
        )
        if self.normalised is False:
            return [f"WRONG in its constant. {at} {self.cause}. Otherwise, {solves}.", *taken]
        norm = "Its constant normalises it." if self.normalised else f"The norm is not judged: {self.cause}."
        return [f"Right: {solves}. {norm}", *taken]

    def summary(self) -> dict[str, Any]:
        """The wavefunction's entry in `summary.json`."""
        failure = self.first_failure and dict(zip("nl", self.first_failure, strict=True))
        said = {"passed": self.passed, "normalised": self.normalised, "formula": str(self.formula)}
        return said | {"function": self.function, "levels": self.levels, "first_failure": failure, "note": self.cause}


@dataclass(frozen=True, eq=False)
class _Level:
    """One level of an equation, at some radii where it lives."""

    n: int
    ell: int
    #: The solver's energy; and that on the whole line, where the wall at r = 0 is a small effect.
    energies: tuple[float, ...]
    r: Floats
    u: Floats
    #: The potential with its centrifugal term.
    potential: Floats


@dataclass(frozen=True)
class _Reading:
    """One way to take the formula."""

    formula: Formula
    equation: Approximation
    function: str
    first_n: str
    is_shifted: bool
    assumed: tuple[str, ...]


def check_wavefunction(
    problem: Problem, form: Approximation, levels: LevelComparison, text: str
) -> WavefunctionVerdict:
    """Try each way to read the formula. If none is right, the one that gets furthest is reported."""
    formula, is_open = _formula(problem, text)
    note(f"ψ(r) = {formula}", "read as")
    shared = ~levels.spurious
    n, ell = _sample(levels.n[shared], _N), _sample(levels.ell[shared], _ELL)
    n = n if formula.names & {"n", _ENERGY} else np.zeros(1, np.int64)  # without n it is a ground state
    ell = ell if formula.names & {"l", _ENERGY} or (levels.chosen_ell is not None and ell[0]) else ell[:1]
    solved = cache(lambda equation: _solved(problem, equation, n, ell))
    verdicts = []
    try:
        for reading in _readings(problem, form, text, formula):
            verdicts.append(_judged(problem, form, reading, solved(reading.equation), is_open))
            if verdicts[-1].passed:
                return verdicts[-1]
    except SolverError as error:
        return WavefunctionVerdict(formula, None, cause=f"the solver refuses the paper's equation, because {error}")
    best = max(verdicts, key=lambda each: (each.levels, each.cause.startswith(_SOLVES_IT)))
    if best.first_failure and form.shifted(best.first_failure[1]) and may_hide_stand_in(problem, form):
        cause = "it does not solve the equation with the true 1/r² at n = {}, ℓ = {}".format(*best.first_failure)
        return replace(best, passed=None, cause=f"{cause}; give what the paper puts in its place as --centrifugal")
    return best


def _sample(labels: Ints, lowest: int) -> Ints:
    every = np.unique(labels)
    return np.unique([*every[:lowest], every[min(len(every) // 2, _HIGHEST)]])


def _formula(problem: Problem, text: str, **functions: Callable[..., Number]) -> tuple[Formula, bool]:
    """The formula in r, n, ℓ and the level's energy; and whether its constant is left open."""
    found, energy = list(statements(text)), problem.form_spec.energy
    own = {each.name for each in found}
    values = dict.fromkeys(energy_names(), _ENERGY) | dict(problem.values)
    values |= dict.fromkeys(energy_names() & values.keys() - problem.specification.stated_parameters.keys(), _ENERGY)
    if isinstance(energy, Formula) and "n" in energy.parts and "n" not in own:  # as in n = n_r + ℓ + 1
        text = f"{text}\n; n = {energy.parts['n']}"

    def parsed(**constants: float) -> Formula:
        variables = ("r", "n", "l", _ENERGY)
        return typed_formula(text, variables, values | constants, problem.specification, {}, problem.mu, functions)

    try:
        formula, constant = parsed(), ""
    except UnknownName as unknown:
        start = _CONSTANT.match(unknown.name)
        constant = start[0] if start else ""
        if not constant or constant not in (formula := parsed(**{constant: 1.0})).constant_factors("r"):
            raise
    if "r" not in formula.names:
        raise InputError("{psi} does not depend on r", "define its variable too, as in x = exp(-alpha r)")
    # A bare letter that another formula has defined is likelier the usual name of the constant.
    factors = [each for each in formula.constant_factors("r") if each in own or not _CONSTANT.fullmatch(each)]
    has_number = any(each != "1" and not each.startswith("(-1)^") for each in factors)
    return formula, bool(constant or re.search(r"∝|\\propto", text)) or not has_number


def _older_laguerre(ctx: Context, degree: Number, index: Number, x: Number) -> Number:
    """Schiff's and Pauling's L_q^p, the p-th derivative of q! L_q, but for its sign."""
    if not ctx.almosteq(degree - index, ctx.nint(degree - index), abs_eps=_SOLVES):
        return ctx.nan
    return ctx.gamma(degree + 1) * ctx.laguerre(ctx.nint(degree - index), index, x, zeroprec=4 * ctx.prec)


def _readings(problem: Problem, form: Approximation, text: str, formula: Formula) -> Iterator[_Reading]:
    """The plainest first. Whatever the typed energy has shown to hold, holds for the wavefunction too."""
    spec, energy = problem.form_spec, problem.form_spec.energy
    equations = [(own_equation(problem, form), "")]
    if not spec.is_chosen or (energy is None and spec.approximation is None):
        given = form.stand_ins() if spec.is_typed else None
        claims = [*([] if given else [(StandIns(None, None), "nothing is replaced")])]
        claims += other_claims(problem, given or StandIns(None, None))
        equations += [(own_equation(problem, form, claim), words) for claim, words in claims]
    counts, shifts = countings(formula), [True, False] if problem.dimension != 3 else [True]
    if isinstance(energy, Formula) and (formula.variables - {"l", "J", "j"}) & energy.variables:
        counts = (spec.convention.first_n,)
    formulas = [(formula, "")]
    if "laguerre(" in str(formula):
        older = _formula(problem, text, laguerre=_older_laguerre)[0]
        formulas.append((older, "L_q^p is the p-th derivative of q! L_q, as in older books"))
    for (each, older_words), (equation, words), count, is_shifted in product(formulas, equations, counts, shifts):
        assumed = older_words, words, f"n counts from {count}" if count != "0" and len(counts) > 1 else ""
        for function in ("R", "u") if re.match(r"\W*(begin\{\w+\*?\}\s*)?R", text) else ("u", "R"):
            yield _Reading(each, equation, function, count, is_shifted, tuple(filter(None, assumed)))


def _solved(problem: Problem, equation: Approximation, n: Ints, ells: Ints) -> list[_Level]:
    found = []
    for ell in ells.tolist():
        choice = LevelRequest(n=n.tolist(), ell=[ell], tolerance_cm1=TOLERANCE_CM1, wavefunctions=True)
        with muted(AccuracyWarning):
            solved = solve_represented(equation, problem.system, choice)
            if not len(solved):
                continue
            (states,), free = solved.wavefunctions, without_wall(equation, ell, solved.n, solved.energy)
            mean, square = (states.expectation(lambda r, k=k: r**k).value for k in (1, 2))
        whole_line = {} if free is None else dict(zip(free.n.tolist(), free.energy.tolist(), strict=True))
        for k, nodes in enumerate(solved.n.tolist()):
            width = 6 * np.sqrt(square[k] - mean[k] ** 2)
            r = np.linspace(max(mean[k] - width, 0), mean[k] + width, 1000)[1:]
            u = states(nodes, 0, r)
            # The points crowd where u is large, and still reach into its tails.
            share = np.cumsum(np.sqrt(np.abs(u)))
            chosen = np.unique(np.searchsorted(share, share[-1] * np.linspace(0.005, 0.995, 12 + 3 * nodes)))
            energies = [float(solved.energy[k])]
            if nodes in whole_line and is_small_beside_spacing(whole_line[nodes] - energies[0], solved.energy, k):
                energies.append(whole_line[nodes])
            found.append(
                _Level(nodes, ell, tuple(energies), r[chosen], u[chosen], equation.represented(r[chosen], ell))
            )
    return found


def _judged(
    problem: Problem, form: Approximation, reading: _Reading, levels: list[_Level], is_open: bool
) -> WavefunctionVerdict:
    verdict = WavefunctionVerdict(reading.formula, True, None, reading.function, reading.assumed)
    if not levels:
        return replace(verdict, passed=None, cause="the paper's equation binds none of the levels that are judged")
    wrong_norm, is_sharp = None, False
    rescaling = problem.form_spec.convention.rescaling if "hbar" in reading.formula.names else 0.0
    for count, level in enumerate(levels):
        values = _values(form, reading, level)
        cause, norm, bent = _compared(reading, level, values, _SOLVES + 20 * abs(rescaling))
        if cause:
            return replace(verdict, passed=False, levels=count, first_failure=(level.n, level.ell), cause=cause)
        if not abs(norm - 1) <= _NORM + 10 * bent + 100 * abs(rescaling):
            wrong_norm = wrong_norm or (level.n, level.ell, norm)
        is_sharp |= bent < _BENT
    verdict = replace(verdict, levels=len(levels))
    if wrong_norm is None and is_sharp and not is_open:
        return replace(verdict, normalised=True)
    if is_open or wrong_norm is None:
        why = "the constant is left open" if is_open else "the wall at r = 0 bends every level too much"
        return replace(verdict, cause=why)
    weight = (
        "u²" if reading.function == "u" else f"R² r{ {2: '', 3: '²'}.get(form.dimension, f'^{form.dimension - 1}') }"
    )
    cause = f"the integral of {weight} dr is {wrong_norm[2]:.5g}, and not 1"
    return replace(verdict, normalised=False, first_failure=wrong_norm[:2], cause=cause)


def _values(form: Approximation, reading: _Reading, level: _Level) -> tuple[Floats, Floats, Number]:
    """The formula's u and u″ at the level's radii, over the size of its largest value; and that size."""
    ctx, energy = _context(), level.energies[-1]
    if isinstance(form, PrintedEnergy):
        energy = float(form.evaluate(level.n, level.ell)[0]) - form.zero
    ell = form.shifted(level.ell) if reading.is_shifted else level.ell
    labels = [ctx.mpf(each) for each in (level.n + first_n(reading.first_n, level.ell), ell, energy)]
    power, step = ctx.mpf(form.dimension - 1) / 2 if reading.function == "R" else 0, ctx.mpf("1e-12")
    rows = []
    for r in map(ctx.mpf, level.r.tolist()):
        with suppress(OverflowError):
            below, middle, above = (
                x**power * reading.formula(x, *labels, ctx=ctx) for x in (r * (1 - step), r, r * (1 + step))
            )
            rows.append((middle, (below - 2 * middle + above) / (r * step) ** 2))
        if len(rows) == 0 or not all(map(ctx.isfinite, rows[-1])) or ctx.im(rows[-1][0]):
            return np.full(len(level.r), np.nan), np.full(len(level.r), np.nan), 1
    size = max(abs(u) for u, _ in rows) or ctx.nan
    u, curvature = np.array([[float(each / size) for each in row] for row in rows]).T
    return u, curvature, size


@cache
def _context() -> Context:
    """A second difference of step 1e-12 takes 24 digits, and the terms of a polynomial may cancel to some more."""
    return precise_context(30)


def _compared(
    reading: _Reading, level: _Level, values: tuple[Floats, Floats, Number], tolerance: float
) -> tuple[str, float, float]:
    """What is wrong with the function, if anything; its norm; and the part by which it differs from the solver's."""
    u, curvature, size = values
    if not np.isfinite(u).all():
        return "it is not a real function where the level lives, or is zero", np.nan, np.nan
    motion = -kinetic(reading.equation.mu, DOUBLE) * curvature
    energy = float(u @ (motion + level.potential * u) / (u @ u))
    scale = float(np.linalg.norm(motion) + np.linalg.norm((level.potential - level.energies[0]) * u))
    left = float(np.linalg.norm(motion + (level.potential - energy) * u)) / scale
    if not left <= tolerance:
        return f"it does not solve the paper's equation, as R or as u: {left:.0e} of the terms is left over", 0, 0
    ratio = float(u @ level.u / (level.u @ level.u))
    bent = float(np.linalg.norm(u - ratio * level.u) / np.linalg.norm(u))
    is_level = min(abs(energy - each) for each in level.energies) * np.linalg.norm(u) <= 10 * tolerance * scale
    if is_level and bent < _ANOTHER:
        return "", float((ratio * size) ** 2), bent
    nodes = int(np.count_nonzero(u[1:] * u[:-1] < 0))
    if nodes != level.n:
        return f"{_SOLVES_IT} has {nodes} node{'s' * (nodes != 1)} in place of {level.n}", 0, 0
    return f"{_SOLVES_IT} is not that level: it does not vanish as it should at both ends", 0, 0
