"""Whether a paper's energy solves its own `WaveEquation`, and whether its stand-ins resemble what they replace."""

import math
from dataclasses import dataclass, replace

import numpy as np

from numerical import SolverError
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Bools, Floats, RadialFunction
from verification.accuracy.wave_errors import WaveErrors, compare_wave
from verification.errors import InputError
from verification.molecules.wave_equation import WaveEquation
from verification.referee.algebra import AlgebraVerdict, WrongLevel, is_small_beside_spacing
from verification.referee.stand_in_order import StandInOrder, order_of
from verification.spectra.paper_levels import PaperLevels, paper_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import agrees
from verification.spectra.stand_ins import inverse_square
from verification.spectra.wave_levels import solve_wave

#: A wavefunction has fallen to exp(−20) of its size where the WKB action is this.
_ACTION = 20.0
_REPLACED: dict[str, tuple[str, RadialFunction]] = {
    "centrifugal": ("1/r²", inverse_square),
    "inverse_r": ("1/r", np.reciprocal),
}


@dataclass(frozen=True, eq=False)
class WaveVerdict:
    """All that is found of a paper's energy and its stand-ins."""

    paper: PaperLevels
    errors: WaveErrors
    algebra: AlgebraVerdict
    stand_ins: tuple[StandInOrder, ...]
    #: True if only ℓ = 0 is judged, because the paper's energy has no ℓ.
    is_s_wave: bool

    @property
    def stand_ins_passed(self) -> bool | None:
        """None where there is none."""
        return all(each.where is not None for each in self.stand_ins) if self.stand_ins else None

    @property
    def passed(self) -> bool:
        """False if the energy or a stand-in is wrong."""
        return False not in (self.algebra.passed, self.stand_ins_passed)


def judged_levels(equation: WaveEquation, choice: LevelRequest) -> LevelRequest:
    """An energy without ℓ speaks of ℓ = 0 alone, unless others are chosen."""
    is_still = equation.conditions and not any(each.rotates for each in equation.conditions)
    return replace(choice, ell=0) if is_still and choice.ell is None and equation.rotates else choice


def judge_wave(equation: WaveEquation, choice: LevelRequest) -> WaveVerdict:
    """Hold the paper's roots against its own equation, and its levels against the exact ones."""
    if not equation.has_paper:
        raise InputError(
            "there is nothing to judge", "give the paper's energy as {E}, or its stand-in as {centrifugal}"
        )
    judged = judged_levels(equation, choice)
    exact = solve_wave(equation, judged)
    paper = paper_levels(equation, judged, exact)
    with np.errstate(all="ignore"):
        orders = [
            order_of(equation.frame, _REPLACED[key][0], each, _REPLACED[key][1])
            for key, each in equation.stand_ins.items()
            if key in _REPLACED
        ]
    return WaveVerdict(
        paper, compare_wave(exact, paper), wave_algebra(equation, paper), tuple(orders), judged is not choice
    )


def wave_algebra(equation: WaveEquation, paper: PaperLevels) -> AlgebraVerdict:
    """Is each level that the paper's energy speaks of one of its roots?"""
    own, phantom = paper.own, (paper.strays[0][1], paper.strays[0][0]) if paper.strays else None
    if not equation.conditions:
        return AlgebraVerdict(None, "there is no formula to test; give the paper's energy as --E")
    if not len(own):
        return AlgebraVerdict(None, "the paper's own equation has no such level in the window", phantom=phantom)
    gap, is_wrong = np.abs(paper.root - own.energy), paper.is_claimed & ~paper.is_right
    whole_line, is_small = _on_the_whole_line(equation, paper, is_wrong)
    is_wrong &= ~(whole_line & is_small)
    largest, wall = (float(gap[rows].max(initial=0.0)) for rows in (paper.is_right, whole_line & is_small))
    found = AlgebraVerdict(True, "", int(paper.is_claimed.sum()), largest, wall, phantom=phantom)
    if not is_wrong.any():
        return found
    k = min(np.flatnonzero(is_wrong).tolist(), key=lambda row: (abs(own.ell[row]), own.n[row]))
    n, ell = int(own.n[k]), int(own.ell[k])
    if "centrifugal" not in equation.stand_ins and _may_hide_stand_in(equation, ell, float(own.energy[k])):
        return AlgebraVerdict(
            None,
            f"the energy does not solve the equation with the true 1/r² at n = {n}, ℓ = {ell}. If the paper calls it "
            "exact, it is wrong. Otherwise give what the paper puts in place of 1/r² as --centrifugal",
        )
    failure = WrongLevel(n, ell, float(paper.root[k]), float(own.energy[k]), bool(whole_line[k]))
    return replace(found, passed=False, first_failure=failure)


def _may_hide_stand_in(equation: WaveEquation, ell: int, energy: float) -> bool:
    """True if Q has a term in ℓ here, and is not Coulomb's or an oscillator's, which are solved with the true 1/r²."""
    start, end = equation.interval
    r = start + (np.geomspace(0.1, 10, 9) if math.isinf(end) else (end - start) * np.linspace(0.1, 0.9, 9))
    if equation.frame.dimension == 3 and ell == 0:
        return False
    with np.errstate(all="ignore"):
        Q = (equation.approximate or equation.exact)(r, np.array(energy), ell)
    bases = (r[:, None] ** np.array([-2, 0, power]) for power in (-1, 2))
    if any(
        np.allclose(each @ np.linalg.lstsq(each, np.nan_to_num(Q))[0], Q, 0, 1e-10 * np.abs(Q).max()) for each in bases
    ):
        return False
    if equation.frame.dimension != 3:
        return True
    with muted(AccuracyWarning):  # no stand-in can excuse a failure at ℓ = 0
        return wave_algebra(equation, paper_levels(equation, LevelRequest(n=range(3), ell=0))).passed is not False


def _on_the_whole_line(equation: WaveEquation, paper: PaperLevels, rows: Bools) -> tuple[Bools, Bools]:
    """Which of the `rows` have a root that is right where r may be negative, and which the wall at r = 0 barely moves.

    Closed forms for a Q without a pole at r = 0 are solved on the whole line.
    """
    own, fits, is_small = paper.own, np.zeros(len(rows), bool), np.zeros(len(rows), bool)
    for ell in np.unique(own.ell[rows]).tolist() if equation.interval == (0, math.inf) else ():
        here = np.flatnonzero(rows & (own.ell == ell))
        if not (depth := _depth_needed(equation, ell, own.energy[here])):
            continue
        try:
            with muted(AccuracyWarning):
                free = solve_wave(
                    replace(equation, interval=(-depth, math.inf)), LevelRequest(n=own.n[here].tolist(), ell=ell), True
                )
        except SolverError:
            continue
        for k in here.tolist():
            same = free.only(free.n == own.n[k])
            fits[k] = agrees(paper.root[k] - same.energy, paper.span, same.error).any()
            branch = np.flatnonzero((own.ell == ell) & (own.direction == own.direction[k])).tolist()
            is_small[k] = is_small_beside_spacing(paper.root[k] - own.energy[k], own.energy[branch], branch.index(k))
    return fits, is_small


def _depth_needed(equation: WaveEquation, ell: int, energies: Floats) -> float:
    """How far below r = 0 the solutions at these energies reach; 0 where Q has a pole at r = 0."""
    depths = np.concatenate([[0], np.geomspace(1e-3, 100, 2000)])
    with np.errstate(all="ignore"):
        Q = (equation.approximate or equation.exact)(-depths[None, :], energies[:, None], ell).max(axis=0)
    if not np.isfinite(Q[0]):
        return 0.0
    action = np.cumsum(np.sqrt(np.fmax(-Q[1:], 0)) * np.diff(depths))
    return float(depths[1:][min(int(np.searchsorted(action, _ACTION)), len(action) - 1)])
