"""The equation that a typed energy is said to solve, and the others that its paper may mean."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from analytic import APPROXIMATIONS, Formula, ModelError, StandIns
from analytic.toolkit import DOUBLE, Program, TypedPotential
from numerical.types import Floats, RadialFunction
from verification.errors import InputError
from verification.molecules.problem import Problem

#: Two functions that agree at these radii are the same. They cover fm, Å and a screened atom's bohr.
_RADII = np.geomspace(0.03, 30, 9)
#: V has settled where it changes by less than the first part when r doubles, and never again by more than the second.
_FAR_RADII, _SETTLED, _ROUNDING = np.geomspace(1, 2**19, 20), 1e-12, 1e-7


def inverse_square(r: Floats) -> Floats:
    """1/r² itself."""
    return r**-2.0


def typed_claim(problem: Problem, named: StandIns | None) -> StandIns | None:
    """The stand-ins that were typed; and where one was not, that of the approximation that was `named`."""
    form_spec = problem.form_spec
    if not (form_spec.potential or form_spec.centrifugal or form_spec.inverse_r):
        return named
    claim = named or StandIns(None, None)
    claim = replace(claim, inverse_square=form_spec.centrifugal or claim.inverse_square)
    if form_spec.potential:
        return replace(claim, potential=form_spec.potential, replaced="V")
    if form_spec.inverse_r is None:
        return claim
    if (potential := _replaced(problem, form_spec.inverse_r)) is None:
        raise InputError(
            "V has no formula with r outside an exponential, so {inverse_r} has nothing to replace",
            "leave it out",
            "give what the paper puts in place of V as {approximate_V}",
        )
    return replace(claim, potential=potential, replaced="1/r")


def other_claims(problem: Problem, given: StandIns) -> list[tuple[StandIns, str]]:
    """The stand-ins that papers usually take where the user gave none, each set with its description."""
    found = [(given, "")]
    for claim, words in _guesses(problem, given):
        if not any(_is_same(problem, claim, other) for other, _ in found):
            found.append((claim, words))
    return found[1:]


def _guesses(problem: Problem, given: StandIns) -> Iterator[tuple[StandIns, str]]:
    form_spec = problem.form_spec
    if form_spec.approximation is not None:
        return
    for kind in APPROXIMATIONS.values():
        if not kind.objection(problem.well) and (usual := kind(problem.well, problem.mu).stand_ins()):
            if given.potential is None and given.inverse_square is None:
                yield usual, f"it is the {kind.title} closed form"
            elif given.potential is None:
                words = f"1/r in V is replaced too, as in the {kind.title} closed form"
                yield replace(usual, inverse_square=given.inverse_square), words
            elif given.inverse_square is None:
                words = f"1/r² is replaced as in the {kind.title} closed form"
                yield replace(given, inverse_square=usual.inverse_square), words
    if form_spec.inverse_r and not form_spec.centrifugal:
        square = partial(_squared, form_spec.inverse_r)
        yield replace(given, inverse_square=square), "1/r² is replaced by the square of the stand-in for 1/r"
    if form_spec.centrifugal and not form_spec.potential and (root := _replaced(problem, form_spec.centrifugal, 0.5)):
        rooted = replace(given, potential=root, replaced="1/r")
        if form_spec.inverse_r is None:
            yield rooted, "1/r in V is replaced too, by the root of the stand-in for 1/r²"
        odd = form_spec.inverse_r or Formula("1/r")
        words = "1/r² in V has the same stand-in as in the centrifugal term"
        yield replace(rooted, potential=_by_parity(problem, odd, form_spec.centrifugal)), words


def _squared(function: RadialFunction, r: Floats) -> Floats:
    return np.asarray(function(r) ** 2)


def _replaced(problem: Problem, stand_in: Formula, power: float = 1.0, sign: int = 1) -> RadialFunction | None:
    """V with sign · stand_in^power for 1/r; None if V has no formula, or no r outside an exponential."""
    well = problem.well
    try:
        V = (
            well.expression
            if isinstance(well, TypedPotential)
            else Formula(well.formula, ("r",), well.parameters, problem.mu)
        )
    except ModelError:
        return None
    if _agree(V, partial(_run, V.with_inverse_r(Formula("2/r"), problem.mu))):
        return None
    program = V.with_inverse_r(stand_in, problem.mu, power, sign)
    return partial(_run, program, farthest=_where_settled(program))


def _run(program: Program, r: Floats, farthest: float = np.inf) -> Floats:
    return np.asarray(program([np.minimum(r, farthest)], DOUBLE))


def _where_settled(program: Program) -> float:
    """The r beyond which V is constant, if there is one.

    Further out a stand-in's exp(αr) times V's exp(−αr) is rounded ever more coarsely, which would look like a tail.
    """
    values = _run(program, _FAR_RADII)
    with np.errstate(all="ignore"):
        steps = np.abs(np.diff(values) / values[-1])
    settled = (steps < _SETTLED) & (np.maximum.accumulate(steps[::-1])[::-1] < _ROUNDING)
    return float(_FAR_RADII[1:][settled][0]) if settled.any() else np.inf


def _by_parity(problem: Problem, inverse_r: Formula, centrifugal: Formula) -> RadialFunction:
    """V with one stand-in in its odd powers of 1/r, and the other in its even ones."""
    odd, even = (
        [_replaced(problem, stand_in, power, sign) or problem.well for sign in (1, -1)]
        for stand_in, power in ((inverse_r, 1.0), (centrifugal, 0.5))
    )

    def potential(r: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray((odd[0](r) - odd[1](r)) / 2 + (even[0](r) + even[1](r)) / 2)

    return potential


def _is_same(problem: Problem, first: StandIns, second: StandIns) -> bool:
    same_potential = _agree(first.potential or problem.well, second.potential or problem.well)
    return same_potential and _agree(first.inverse_square or inverse_square, second.inverse_square or inverse_square)


def _agree(first: RadialFunction, second: RadialFunction) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.allclose(first(_RADII), second(_RADII), rtol=1e-11, atol=0, equal_nan=True))
