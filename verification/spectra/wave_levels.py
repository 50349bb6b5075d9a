"""The levels of a `WaveEquation` at every ℓ or m, and the roots of a paper's condition for them."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

import numerical
from numerical import toolkit
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import Diagnostic, audience, current_audience, issue
from numerical.types import Bools, Floats, Ints, Selection
from verification.errors import InputError, listed, positive
from verification.molecules.problem import first_n
from verification.molecules.wave_equation import WaveEquation
from verification.molecules.wave_formulas import Coefficient, EnergyCondition
from verification.spectra.spectrum import LevelRequest

#: The most ℓ or m of one sign that are solved, which is about half a minute of work.
_MOST_ROTATIONS = 1500
#: A window in which a solution has this many half waves reaches the end of an endless series, or holds far too much.
_ENDLESS = 500
#: With fewer half waves than this there is no level, and as they fall with ℓ there will be none.
_TOO_FEW = 0.25
#: Levels that are no higher after so many values of m, as Landau's are not, will never leave the window.
_FLAT = 64


@dataclass(frozen=True, eq=False)
class WaveLevels:
    """Levels ordered by ℓ, by n and by energy. One label may have several."""

    n: Ints
    ell: Ints
    energy: Floats
    error: Floats
    #: 1 where the count of nodes rises with E, and −1 where it falls.
    direction: Ints
    #: Where the continuum lies.
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.n)

    @property
    def labels(self) -> list[tuple[int, int]]:
        """The ℓ and the n of each."""
        return list(zip(self.ell.tolist(), self.n.tolist(), strict=True))

    def only(self, kept: Bools | Ints) -> Self:
        """Some of the levels."""
        return type(self)(self.n[kept], self.ell[kept], self.energy[kept], self.error[kept], self.direction[kept])


def chosen_ell(equation: WaveEquation, ell: Selection) -> list[int] | None:
    """The chosen ℓ or m, rising. An equation without ℓ has 0 alone, unless others are chosen."""
    if ell is None:
        return None if equation.rotates else [0]
    values = [*ell] if isinstance(ell, Iterable) else [ell]
    if not all(isinstance(each, int | np.integer) for each in values) or not 0 < len(values) <= 2 * _MOST_ROTATIONS:
        raise InputError("{ell} needs 1 to {most:,} whole numbers", "leave it out to get all", most=2 * _MOST_ROTATIONS)
    if min(values) < 0 and not equation.is_signed:
        raise InputError(
            "only the m of two dimensions may be negative", "give {dimension:2}, and write m in the formula"
        )
    return sorted({*map(int, values)})


def solve_wave(equation: WaveEquation, choice: LevelRequest, is_approximate: bool = False) -> WaveLevels:
    """The chosen levels in the window: of the exact equation, or of the one with the paper's stand-ins."""
    Q = (is_approximate and equation.approximate) or equation.exact
    ells, found = chosen_ell(equation, choice.ell), dict[int, "numerical.EquationLevels"]()
    tolerance = equation.system.solver_tolerance(positive(choice.tolerance_cm1, "the tolerance"))
    has_window, doubts = equation.specification.energies is not None, dict[str, tuple[Warning, list[int]]]()
    renamed = {"tolerance": "tolerance_cm1", **({} if has_window else {"energies": "max_energy"})}

    def at(ell: int) -> "numerical.EquationLevels":
        held: list[Warning] = []
        try:
            with audience(held=held, renamed={**current_audience().renamed, **renamed}):
                found[ell] = numerical.solve_equation(
                    partial(_at_ell, Q, ell),
                    equation.window,
                    n=choice.n,
                    interval=equation.interval,
                    tolerance=tolerance * EV_PER_CM1,
                )
        except numerical.SolverError as refusal:
            if "count" in refusal.diagnostic.values and not equation.has_top:
                raise _endless() from None
            where = Diagnostic("at ℓ = {at} {cause}", at=ell, cause=refusal.diagnostic)
            raise numerical.SolverError(
                where if equation.rotates and "pole" not in refusal.diagnostic.values else refusal.diagnostic
            ) from None
        for each in held:
            doubts.setdefault(each.diagnostic.cause, (each, []))[1].append(ell)  # type: ignore[attr-defined]
        return found[ell]

    for ell in ells or ():
        at(ell)
    for way in () if ells else (1, -1) if equation.is_signed else (1,):
        _until_none_is_left(map(at, itertools.count(min(way, 0), way)))
    for first, places in doubts.values():
        likewise = f", and likewise at {listed([*map(str, places[1:])])}," if places[1:] else ""
        issue(type(first)(f"at ℓ = {places[0]}{likewise} {first}") if equation.rotates else first)
    every = [found[ell] for ell in sorted(found)]
    n, energy, error, direction = (
        np.concatenate([getattr(each, name) for each in every]) for name in ("n", "energy", "error", "direction")
    )
    notes = every[0].notes if has_window and every[0].converged else ()
    return WaveLevels(n, np.repeat(sorted(found), list(map(len, every))), energy, error, direction, notes)


def _endless() -> InputError:
    return InputError("the spectrum is endless", "give {max_energy}, below any limit", "limit both {n} and {ell}")


def _at_ell(Q: Coefficient, ell: int, r: Any, energy: Any) -> Floats:
    return Q(r, energy, ell)


def _until_none_is_left(each_ell: "Iterator[numerical.EquationLevels]") -> None:
    """A flux may make the well deepen with |m| at first, so the search ends only where it is shallow and does not."""
    waves: list[float] = []
    for found in each_ell:
        if waves and not len(found) and found.half_waves <= min(waves[-1], _TOO_FEW):
            return
        waves.append(found.half_waves)
        if waves[-1] > _ENDLESS:
            raise _endless()
        if len(waves) > _MOST_ROTATIONS or (len(waves) > 2 * _FLAT and waves[-1] > 0.995 * waves[-_FLAT] > 0):
            raise InputError(
                "the levels go on beyond |ℓ| = {last:,}, as they do without end in a field with no trap",
                "give {ell}",
                "confine them",
                "lower the temperature or {max_energy}",
                last=len(waves) - 1,
            )


def condition_roots(equation: WaveEquation, n: int, ell: int, counting: str = "0") -> Floats:
    """The energies that the paper gives the level with n nodes. Those of an equation are sought in the window."""
    number = n + first_n(counting, abs(ell))
    with np.errstate(all="ignore"):
        found = [root for each in equation.conditions for root in _roots(each, equation.window, number, ell)]
    return np.unique([root for root in found if np.isfinite(root)])


def _roots(condition: EnergyCondition, window: tuple[float, float], n: int, ell: int) -> list[float]:
    left, right = condition.left, condition.right
    if left is None:
        return [float(right(0.0, n, ell))]
    low, high = window
    margin = 1e-9 * max(abs(low), abs(high))  # for a level on an end of the window
    return toolkit.roots_of(lambda energy: left(energy, n, ell) - right(energy, n, ell), low - margin, high + margin)
