"""A paper's energies for a `WaveEquation`: which of its roots are levels of its own equation, and which are not."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from numerical import toolkit
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Bools, Floats
from verification.molecules.problem import COUNTINGS
from verification.molecules.wave_equation import WaveEquation
from verification.spectra.spectrum import LevelRequest
from verification.spectra.stand_in_levels import agrees
from verification.spectra.wave_levels import WaveLevels, chosen_ell, condition_roots, solve_wave

#: Where n is not chosen, roots that are no levels are sought up to so many n beyond the last level.
_BEYOND = 2
#: The span against which a formula is judged is at least this part of the energies, which may hold a rest mass.
_LEAST_SPAN = 1e-3


@dataclass(frozen=True, eq=False)
class PaperLevels:
    """The levels of the paper's own equation, and its roots. With no typed energy, the levels stand for the roots."""

    own: WaveLevels
    #: The root that goes with each of those levels; NaN where there is none.
    root: Floats
    #: False on a branch that the paper's energy does not speak of, such as the antiparticle's.
    is_claimed: Bools
    #: The ℓ, the n and the energy of each root in the window that goes with no level.
    strays: list[tuple[int, int, float]]
    counting: str = COUNTINGS[0]

    @property
    def span(self) -> float:
        """The size of the energies, against which a difference is small or not."""
        energy = self.own.energy
        return float(max(np.ptp(energy), _LEAST_SPAN * np.abs(energy).max())) if len(energy) else 0.0

    @property
    def is_right(self) -> Bools:
        """The levels that their root gives."""
        return agrees(self.root - self.own.energy, self.span, self.own.error)

    @property
    def ladder(self) -> WaveLevels:
        """The paper's levels: its roots, without the strays."""
        return replace(self.own, energy=self.root).only(np.isfinite(self.root))


def paper_levels(equation: WaveEquation, choice: LevelRequest, exact: WaveLevels | None = None) -> PaperLevels:
    """Solve the paper's own equation, and pair its levels with the roots. The `exact` levels may save a solve."""
    if exact is not None and equation.approximate is None:
        own = exact
    else:
        with muted(*([AccuracyWarning] if exact is not None and equation.conditions else [])):
            own = solve_wave(equation, choice, is_approximate=True)
    if not equation.conditions:
        return PaperLevels(own, own.energy, np.ones(len(own), bool), [])
    counting = COUNTINGS[0]
    if len(lowest := own.only(np.argsort(own.n + np.abs(own.ell), kind="stable")[:6])) > 1:
        fits = (each for each in COUNTINGS if _is_whole(_paired(equation, lowest, lowest.labels, each)))
        counting = next(fits, counting)
    every = [*own.labels, *(exact.labels if exact is not None else ())]
    chosen = toolkit.selection(choice.n, "n")
    ns = range(max((n for _, n in every), default=0) + _BEYOND + 1) if chosen is None else chosen.tolist()
    ells = chosen_ell(equation, choice.ell) or sorted({0, *(ell for ell, _ in every)})
    last = defaultdict(int, sorted(every))
    labels = [(ell, n) for ell in ells for n in ns if chosen is not None or n <= last[ell] + _BEYOND]
    return _paired(equation, own, labels, counting)


def _is_whole(found: PaperLevels) -> bool:
    return bool(found.is_right[found.is_claimed].all())


def rows_by_label(labels: Iterable[tuple[int, int]]) -> dict[tuple[int, int], list[int]]:
    """The rows that have each label."""
    rows = defaultdict(list)
    for row, label in enumerate(labels):
        rows[label].append(row)
    return rows


def nearest_pairs(ours: Sequence[float] | Floats, theirs: Sequence[float] | Floats) -> dict[int, int]:
    """Pair each of `ours` with another of `theirs`, the closest pairs first."""
    pairs: dict[int, int] = {}
    for _, i, k in sorted((abs(a - b), i, k) for i, a in enumerate(ours) for k, b in enumerate(theirs)):
        if i not in pairs and k not in pairs.values():
            pairs[i] = k
    return pairs


def _paired(equation: WaveEquation, own: WaveLevels, labels: Sequence[tuple[int, int]], counting: str) -> PaperLevels:
    rows, root = rows_by_label(own.labels), np.full(len(own), np.nan)
    roots = {(ell, n): condition_roots(equation, n, ell, counting) for ell, n in dict.fromkeys(labels)}
    for label, found in roots.items():
        for i, k in nearest_pairs(own.energy[rows[label]], found).items():
            root[rows[label][i]] = found[k]
    paired = PaperLevels(own, root, np.ones(len(own), bool), [], counting)
    # A formula claims each branch on which it gives a level. One that gives none claims the branch that it is nearest.
    gap = np.nan_to_num(np.abs(root - own.energy), nan=np.inf)
    branches = own.direction[paired.is_right] if paired.is_right.any() else own.direction[np.argsort(gap)[:1]]
    is_claimed = np.isin(own.direction, branches)
    root, (low, high) = np.where(is_claimed, root, np.nan), equation.window
    strays = [
        (*label, energy)
        for label, found in roots.items()
        for energy in found.tolist()
        if low <= energy <= high and energy not in root[rows[label]]
    ]
    return PaperLevels(own, root, is_claimed, strays, counting)
