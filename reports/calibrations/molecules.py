"""The solver's counts and error estimates on random molecules, against methods that share none of its code."""

import math
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from tqdm import tqdm

import numerical
from analytic import FrostMusulin, Morse, Well
from numerical.constants import EV_PER_CM1, KINETIC
from numerical.toolkit import Workers
from numerical.types import Floats, Ints
from verification.benchmarks.digits import TIGHTEST, against
from verification.render.document import Block, Document, from_rows
from verification.render.text import as_markdown
from verification.spectra.lookup import energies

FULL = 240


@dataclass(frozen=True)
class Trial:
    """One molecule's result."""

    well: Well
    mu: float
    #: "barely bound", "barely unbound" or "random".
    kind: str
    levels: int
    #: The ℓ at which the count differs from the independent one, and the levels out of order.
    miscounted: int
    disordered: int
    #: The least binding energy in cm⁻¹; infinite without a level.
    weakest: float
    #: The largest true error over its estimate: of every level against the tightest tolerance, and of a
    #: sample against mpmath, which confirms their labels too.
    ratio_all: float
    ratio_precise: float
    precise_levels: int
    largest_error: float


def _from_limit(well: Well, r: float) -> float:
    """V − De of a Morse or Frost–Musulin well, written out: Runge–Kutta asks for one r at a time, very often."""
    x = well.alpha * (r - well.re)
    return -well.De * math.exp(-x) * (2 - math.exp(-x) if isinstance(well, Morse) else 1 + x * well.re / r)


def half_turns(well: Well, mu: float, ell: Ints) -> Floats:
    """Prüfer's phase at the threshold over π, from SciPy's Runge–Kutta. Its ceiling is the number of levels."""
    unit, lam = KINETIC / mu, (ell + 0.5) ** 2
    scale = np.sqrt(lam + 0.25 * well.De * well.re**2 / unit)

    def q(s: float) -> Floats:
        r = math.exp(min(s, 50.0))  # some versions of SciPy probe far past the end
        return np.asarray(r * r * _from_limit(well, r) / unit + lam)

    def slope(s: float, theta: Floats) -> Floats:
        return np.asarray(scale * np.cos(theta) ** 2 - q(s) / scale * np.sin(theta) ** 2)

    # Start where the regular solution has 30 e-folds to grow, and end where V is its limit to the last bit.
    start, action = math.log(well.re), 0.0
    while action < 30:
        start -= 0.002
        action += 0.002 * math.sqrt(max(q(start).min(), 0.0))
    end = math.log(well.re + 40 / well.alpha)
    first = np.arctan2(scale, np.sqrt(q(start)))
    theta = solve_ivp(slope, (start, end), first, method="DOP853", rtol=1e-12, atol=1e-11, t_eval=[end]).y[:, -1]
    return np.asarray((theta - np.arctan2(scale, -np.sqrt(lam))) / math.pi)


def random_molecule(seed: int) -> tuple[Well, float, str]:
    """De from 0.005 to 12 eV and μ from 0.5 to 100 u. Every other one is tuned to have a level at the threshold."""
    rng = np.random.default_rng(seed)
    De, mu, re = (float(np.exp(rng.uniform(math.log(a), math.log(b)))) for a, b in ((0.005, 12), (0.5, 100), (0.7, 4)))
    well = (FrostMusulin, Morse)[seed // 4 % 2](De, re, float(rng.uniform(1.2, 7)) / re)
    if seed % 2 == 0:
        return well, mu, "random"

    def phase(depth: float) -> float:
        return float(half_turns(replace(well, De=depth), mu, np.array([0]))[0])

    whole = max(math.ceil(phase(De)), 0)
    above = De * ((whole + 2) / (whole + 1)) ** 2
    while phase(above) < whole:
        above *= 1.5
    critical = brentq(lambda depth: phase(depth) - whole, De, above, xtol=1e-30, rtol=1e-11)
    # The margin is this part of one vibrational quantum number.
    margin = 2 * 10 ** rng.uniform(-5, -2) / (whole + 0.5)
    bound = seed % 4 == 1
    return (
        replace(well, De=critical * (1 + margin if bound else 1 - margin)),
        mu,
        f"barely {'' if bound else 'un'}bound",
    )


def run_trial(seed: int, precise: bool = True) -> Trial:
    """Solve one random molecule at the default tolerance, and check the result."""
    well, mu, kind = random_molecule(seed)
    levels = numerical.solve(well, mu, well.De, threads=1)
    counts = np.bincount(levels.ell, minlength=levels.ell.max(initial=-1) + 3)
    expected = np.maximum(np.ceil(half_turns(well, mu, np.arange(len(counts)))), 0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", numerical.AccuracyWarning)
        tight = numerical.solve(well, mu, well.De, tolerance_cm1=TIGHTEST / 10, threads=1)
    errors = np.abs(levels.energy - energies(tight, levels.n, levels.ell))
    ratios = errors / levels.error
    # mpmath takes the worst level, the highest at ℓ = 0, and one at random.
    sample = {int(np.argmax(ratios)), counts[0] - 1, seed * 7919 % len(levels)} if precise and len(levels) else set()
    true = []
    for i in sample:
        n, ell, energy = int(levels.n[i]), int(levels.ell[i]), float(levels.energy[i])
        truth = numerical.solve_precisely(well, mu, n, ell, guess=float(tight.energy[i]), digits=19).energy
        true.append(abs(against(energy, truth).error_cm1) * EV_PER_CM1 / levels.error[i])
    rising = (np.diff(levels.energy) > 0) & (np.diff(levels.n) == 1)
    return Trial(
        well,
        mu,
        kind,
        len(levels),
        int(np.count_nonzero(counts != expected)),
        int(np.count_nonzero(~rising & (np.diff(levels.ell) == 0))),
        float((well.De - levels.energy).min(initial=np.inf)) / EV_PER_CM1,
        float(ratios.max(initial=0.0)),
        float(max(true, default=0.0)),
        len(true),
        float(errors.max(initial=0.0)) / EV_PER_CM1,
    )


def section(count: int = FULL) -> str:
    """The results by kind of molecule, as Markdown."""
    with ProcessPoolExecutor(Workers(None).threads) as pool:
        trials = list(tqdm(pool.map(run_trial, range(count)), total=count))
    groups = {kind: [each for each in trials if each.kind == kind] for kind in sorted({each.kind for each in trials})}
    headings = {
        "molecules": "",
        "count": "d",
        "levels": ",d",
        "ℓ miscounted": "d",
        "out of order": "d",
        "weakest binding (cm⁻¹)": ".1e",
        "largest error (cm⁻¹)": ".1e",
        "error / estimate, all levels": ".3f",
        "levels by mpmath": "d",
        "error / estimate, by mpmath": ".3f",
    }
    rows = (
        (
            kind,
            len(group),
            sum(each.levels for each in group),
            sum(each.miscounted for each in group),
            sum(each.disordered for each in group),
            min(each.weakest for each in group),
            max(each.largest_error for each in group),
            max(each.ratio_all for each in group),
            sum(each.precise_levels for each in group),
            max(each.ratio_precise for each in group),
        )
        for kind, group in (groups | {"all": list(trials)}).items()
    )
    blocks: list[Block] = [
        "Seeded Frost–Musulin and Morse molecules: De from 0.005 to 12 eV, μ from 0.5 to 100 u, re from 0.7 to 4 Å and "
        "α·re from 1.2 to 7, solved at the default tolerance of 1e-6 cm⁻¹. In every other one, De is then tuned until "
        "the last ℓ = 0 level is within 1e-5 to 1e-2 of a quantum number from the threshold, on one side or the other.",
        from_rows(headings, rows),
        "The count at every ℓ is compared with Prüfer's phase, integrated by SciPy's Runge–Kutta method. Every level "
        "is compared with a solve at the limit of double precision. In each molecule the level with the worst ratio, "
        "the highest at ℓ = 0 and one at random are also compared with mpmath, which counts their nodes. The promise "
        "is a ratio of at most 3.",
    ]
    return "#" + as_markdown(Document("Molecules with a level at the threshold", blocks), "")
