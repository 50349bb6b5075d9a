"""The solver's counts and error estimates on seeded problems whose answers are known."""

import sys
import warnings
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from tabulate import tabulate

from numerical import AccuracyWarning, solve
from reports.calibrations.level_problems import FAMILIES

FULL = 5_000
#: The solver was tuned on the seeds below this one.
FIRST_SEED = 2_000_000
#: Half of the problems are solved at the default tolerance, in cm⁻¹.
TOLERANCES = (1e-6, 1e-6, 1e-6, 1e-6, 1e-7, 1e-5, 1e-4, 1e-2)
#: No error may be more than this many times its estimate.
PROMISE = 3.0


@dataclass(frozen=True)
class Trial:
    """One problem's result."""

    family: str
    levels: int
    interpolated: int
    #: Did the result say that the tolerance was missed, or that a count may be wrong? And the latter alone.
    in_doubt: bool
    count_in_doubt: bool
    #: Levels that were missed, or found and do not exist.
    miscounted: int
    #: The largest true error over its estimate, once the reference's own error is allowed for.
    ratio: float

    @property
    def silently_wrong(self) -> bool:
        """Is a promise broken with no word of it?"""
        return (self.miscounted > 0 and not self.count_in_doubt) or (self.ratio > PROMISE and not self.in_doubt)


def run_trial(seed: int) -> Trial:
    """Draw one problem, solve it, and compare."""
    rng, family = np.random.default_rng(seed), FAMILIES[seed % len(FAMILIES)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)
        problem = family(rng)
        tolerance = TOLERANCES[rng.integers(len(TOLERANCES))]
        levels = solve(problem.potential, problem.mu, tolerance_cm1=tolerance, threads=1, **problem.options)
    labels, right = list(zip(levels.n.tolist(), levels.ell.tolist(), strict=True)), problem.reference.energies
    errors = np.abs(levels.energy - [right.get(label, np.nan) for label in labels]) - problem.reference.error
    return Trial(
        str(family.__doc__),
        len(levels),
        len(levels) - levels.statistics.solved_directly,
        not levels.converged,
        any("the count" in note for note in levels.notes),
        len(right.keys() ^ labels),
        float(np.nanmax(errors / levels.error, initial=0.0)),
    )


def _row(name: str, trials: list[Trial]) -> list[object]:
    return [
        name,
        len(trials),
        sum(trial.levels for trial in trials),
        sum(trial.interpolated for trial in trials),
        sum(trial.in_doubt for trial in trials),
        sum(trial.miscounted > 0 for trial in trials),
        sum(trial.silently_wrong for trial in trials),
        max((trial.ratio for trial in trials if not trial.in_doubt), default=None),
        max((trial.ratio for trial in trials if trial.in_doubt), default=None),
    ]


_HEADINGS = (
    *("family", "problems", "levels", "interpolated", "in doubt", "miscounted", "wrong with no warning"),
    *("worst ratio", "worst ratio in doubt"),
)
_METHOD = """\
Each problem is drawn from its own seed, on which nothing was tuned, and solved once. Half are solved at the default
tolerance of 1e-6 cm⁻¹, and the rest at 1e-7, 1e-5, 1e-4 or 1e-2 cm⁻¹. An offset is zero, the well's depth, or a total
energy down to −300 eV. Where the count is known exactly, half of the problems have a level within 1e-5 to 1e-2 of a
quantum number from the threshold.

The right answers are exact formulas, with three exceptions. Splines, walls that turn over, tilted double wells and
narrow bumps are diagonalised in a basis of sine waves. For the long tails only the count is exact, and is checked. The
heavy molecules, their splines, the double wells at every ℓ and the local features test the interpolation in ℓ(ℓ+1).
They and the wide bumps are compared with the plain step at 1e-8 cm⁻¹, with every level solved directly. A local feature
is a Gaussian, with or without a ripple under it. A potential on a range is compared with the whole one.

A problem is *in doubt* if its result has `converged` false and warns. It is *miscounted* if a level is missing or
spurious. The *ratio* is a level's true error over its estimate, after the reference's own error is taken off, and the
promise is a ratio of at most 3. A problem is *wrong with no warning* if it is miscounted and no note doubts the count,
or if it breaks that promise and is not in doubt."""


def section(count: int = FULL) -> str:
    """The report's section on bound levels."""
    trials = [run_trial(seed) for seed in range(FIRST_SEED, FIRST_SEED + count)]
    by_family = defaultdict(list)
    for trial in trials:
        by_family[trial.family].append(trial)
    rows = [_row(name, members) for name, members in [*by_family.items(), ("all", trials)]]
    table = tabulate(rows, _HEADINGS, "pipe", floatfmt=".2f", intfmt=",", missingval="none")
    return f"## Bound levels of potentials as users write them\n\n{_METHOD}\n\n{table}\n"


if __name__ == "__main__":
    print(section(*map(int, sys.argv[1:])), end="")
