"""The errors that a tabulated curve states, against the true errors, on tables cut from known potentials."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

import numerical
from numerical.constants import EV_PER_CM1
from numerical.types import Bools, Floats, Ints
from reports.calibrations.curve_scans import HELD_OUT, MASSES, SCANS, plain_scans, scans
from reports.calibrations.curve_tables import CUTS, FLAWS, FORMS, Table, Truth, cut_table, flawed_scan, random_truth
from verification import InputError, InputWarning, read_curve
from verification.constants import K_EV
from verification.molecules.curves.building import build_curve
from verification.molecules.curves.curve import Curve
from verification.molecules.curves.points import CurveSettings, Points
from verification.molecules.potentials import TabulatedPotential
from verification.molecules.problem import Problem
from verification.spectra.curve_errors import level_errors_from_curve
from verification.spectra.lookup import energies
from verification.thermodynamics.curve_errors import SUPPORTED, sum_errors_from_curve
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import SpinIsomer

FULL = 480
#: The fit's constants were chosen with lower seeds than this.
FIRST_SEED = 100_000
#: A plain scan's point has failed if it is this many eV from the dense scan.
FAILED = 3e-4
ELL = (0, 20)
_SHARED = Path(__file__).parents[3] / "shared" / "data" / "curves"
#: The file, its units and columns, and the reduced mass.
_PUBLISHED = {
    "H2 (Pachucki)": ("H2_X_Pachucki2010_BO.dat", "bohr,hartree", "1,2", 0.503638),
    "LiH (Tung et al.)": ("LiH_X_Tung2011_BO_adiabatic.txt", "bohr,hartree", "1,14", 0.881238),
    "O2 (PyDiatomic)": ("O2_X_PyDiatomic.dat", "A,eV", "1,2", 7.997457),
}


@dataclass(frozen=True)
class Trial:
    """One table's result. Errors are in cm⁻¹, one for each level; a refused table has none."""

    shape: str
    cut: str
    true: Floats
    stated: Floats
    #: What was said of flaws, of which these tables have none.
    alarms: tuple[str, ...]
    #: Was the user warned that the points are too far apart?
    too_sparse: bool = False


def published(folder: Path = _SHARED) -> list[Truth]:
    """The published curves that are at hand. The fit to all of a file's points stands for the truth."""
    truths = []
    for name, (file, units, columns, mu) in _PUBLISHED.items():
        if (folder / file).exists():
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", InputWarning)
                curve = read_curve(folder / file, units, columns=columns)
            truths.append(Truth(name, curve, curve.De, curve.re, mu, r=curve._points.r))
    return truths


def tables(count: int, real: list[Truth], first: int = 0) -> Iterator[tuple[Truth, str, Table]]:
    """Every shape in turn, under every cut in turn. Each table has its own seed."""
    shapes: list[str | Truth] = [*FORMS, *real]
    for seed in range(first, first + count):
        rng, shape = np.random.default_rng(seed), shapes[seed % len(shapes)]
        truth = random_truth(shape, rng) if isinstance(shape, str) else shape
        cut = CUTS[(seed // len(shapes) + seed % len(shapes)) % len(CUTS)]
        yield truth, cut, cut_table(truth, cut, rng)


def fitted(truth: Truth, table: Table) -> tuple[Curve | None, tuple[str, ...]]:
    """The table's curve, or None if it is refused, and the warnings or the refusal."""
    points = Points(table.r, table.v, np.full(len(table.r), table.r_digit), np.full(len(table.r), table.v_digit))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            curve = build_curve(points, CurveSettings(table.asymptote, tail_power=truth.tail_power))
        except InputError as error:
            return None, (str(error),)
    return curve, tuple(str(each.message) for each in caught if "unlikely" not in str(each.message))


def trial(truth: Truth, cut: str, table: Table) -> Trial:
    """Solve the table as `levels` does, and the potential that it was cut from."""
    curve, alarms = fitted(truth, table)
    if curve is None:
        return Trial(truth.name, cut, np.empty(0), np.empty(0), alarms)
    top = truth.De if truth.tail_power > 2 else min(1.05 * curve.ceiling, 0.999 * truth.De)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", numerical.AccuracyWarning)
        found = numerical.solve(curve, truth.mu, curve.ceiling, ell=ELL, tolerance_cm1=1e-5, threads=1)
        exact = numerical.solve(truth.V, truth.mu, top, ell=ELL, tolerance_cm1=1e-5, threads=1)
    errors = level_errors_from_curve(Problem(TabulatedPotential(curve), truth.mu), found)
    assert errors is not None
    # A level that does not exist is wrong by its distance from the true limit.
    true = np.abs(np.nan_to_num(energies(exact, found.n, found.ell), nan=truth.De) - found.energy)
    stated = found.error + errors.interpolation + errors.extension
    known = truth.known_above | np.isfinite(energies(exact, found.n, found.ell))
    of_flaws = tuple(each for each in alarms if "too far apart" not in each)
    return Trial(truth.name, cut, true[known] / EV_PER_CM1, stated[known] / EV_PER_CM1, of_flaws, of_flaws != alarms)


def within(trials: list[Trial]) -> float:
    """The part of the levels whose true error is at most three times the stated one."""
    return float(np.mean(np.concatenate([each.true <= 3 * each.stated for each in trials])))


def _row(label: str, trials: list[Trial]) -> str:
    true, stated = (np.concatenate([getattr(each, name) for each in trials]) for name in ("true", "stated"))
    low, middle, high = np.percentile(stated / np.maximum(true, 1e-7), [10, 50, 90])
    cells = (
        label,
        f"{len(trials):,}",
        f"{len(true):,}",
        f"{100 * within(trials):.2f}",
        f"{np.median(true):.2g}",
        f"{middle:.1f} ({low:.1f} to {high:.0f})",
        f"{sum(bool(each.alarms) for each in trials)}",
        f"{sum(each.too_sparse for each in trials)}",
    )
    return f"| {' | '.join(cells)} |"


def summary(trials: list[Trial]) -> str:
    """A Markdown table, by shape and by cut."""
    shapes = dict.fromkeys(each.shape for each in trials)
    cuts = [cut for cut in (*CUTS, *SCANS) if any(each.cut == cut for each in trials)]
    rows = [_row(shape, [each for each in trials if each.shape == shape]) for shape in shapes]
    rows += [_row(f"*{cut}*", [each for each in trials if each.cut == cut]) for cut in cuts]
    heading = (
        "| potential, or *cut* | tables | levels | within three stated errors (%) | median true error (cm⁻¹) | "
        "stated / true: median (10th to 90th percentile) | false alarms | warned to add points |\n"
        "|:--|--:|--:|--:|--:|--:|--:|--:|"
    )
    return "\n".join([heading, *rows, _row("**all**", trials)])


def sum_trial(truth: Truth, table: Table) -> tuple[Floats, Floats]:
    """The true and the stated relative errors of q and Cp, from kT = De/300 to De/8."""
    curve, T = fitted(truth, table)[0], truth.De / K_EV / np.array([300, 100, 30, 15, 8])
    if curve is None or truth.tail_power <= 2:
        return np.empty(0), np.empty(0)
    parts = (SpinIsomer(1.0, (1.0, 1.0)),)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        solved = [
            numerical.solve(V, truth.mu, De, tolerance_cm1=1e-4) for V, De in ((curve, curve.De), (truth.V, truth.De))
        ]
        stated = sum_errors_from_curve(Problem(TabulatedPotential(curve), truth.mu), parts, T)
    ours, exact = (evaluate(CoupledSum(each.ell, each.energy, parts), T, None) for each in solved)
    return np.abs([ours.q / exact.q - 1, ours.Cp / exact.Cp - 1]).ravel(), np.ravel(() if stated is None else stated)


def _blame(truth: Truth, table: Table, bad: Bools, good: Bools) -> Ints:
    """The counts of bad points, of those left out, of good points, and of those left out. A refusal leaves out all."""
    curve = fitted(truth, table)[0]
    out = np.ones(len(bad), bool) if curve is None else curve._flawed
    return np.array([bad.sum(), (bad & out).sum(), good.sum(), (good & out).sum()])


def flaws_found(count: int, first: int = 0) -> dict[str, list[Ints]]:
    """For each kind of flaw, the `_blame` of each scan that has it."""
    found: dict[str, list[Ints]] = {kind: [] for kind in FLAWS}
    for seed in range(first, first + count):
        rng, kind = np.random.default_rng(seed), FLAWS[seed % len(FLAWS)]
        truth = random_truth(list(FORMS)[seed // len(FLAWS) % 6], rng)
        table, bad = flawed_scan(truth, kind, rng)
        found[kind].append(_blame(truth, table, bad, ~bad))
    return found


def _plain_blame(molecules: tuple[str, ...]) -> list[Ints]:
    return [_blame(truth, table, abs(off) > FAILED, abs(off) <= FAILED) for truth, table, off in plain_scans(molecules)]


def _flaw_table(found: dict[str, list[Ints]]) -> str:
    rows = [
        "| flaw | scans | with just the bad points left out | bad points left out | good points left out |",
        "|:--|--:|--:|--:|--:|",
    ]
    for kind, counts in found.items():
        right = sum(bad == caught and not lost for bad, caught, _, lost in counts)
        bad, caught, good, lost = np.sum(counts, axis=0)
        rows.append(f"| {kind} | {len(counts)} | {right} | {caught:,} of {bad:,} | {lost} of {good:,} |")
    return "\n".join(rows)


def _real_scans() -> str:
    tuning = tuple(name for name in MASSES if name not in HELD_OUT)
    tuned, held_out = ([trial(*each) for each in scans(names, FIRST_SEED)] for names in (tuning, HELD_OUT))
    return f"""PySCF gave a dense scan of each of {len(MASSES)} molecules by each of five methods, in small basis \
sets, at steps of 0.025 Å in the well and 0.05 Å beyond. DFT is B3LYP, PBE or LDA. A quintic spline through a dense \
scan stands for the truth, and the scans on trial are taken from its points. A *narrow* one runs from 0.8 to 1.3 re, \
and a *short* one from 0.65 to 1.9 re. MP2 and CCSD(T) scans end before they turn over. Levels too high for the dense \
scan to fix are not counted. The fit's constants were chosen with {", ".join(tuning)} in view:

{summary(tuned)}

{", ".join(HELD_OUT)} were held out:

{summary(held_out)}"""


def section(count: int = FULL) -> str:
    """This calibration's part of reports/calibration.md."""
    real = published()
    trials = [trial(*each) for each in tables(count, real, FIRST_SEED)]
    sums = [sum_trial(truth, table) for truth, _, table in islice(tables(count, real, FIRST_SEED), 0, None, 7)]
    true, stated = (np.concatenate(each) for each in zip(*sums, strict=True))
    supported = stated <= SUPPORTED
    whole = np.mean([bool(np.all(each.true <= 3 * each.stated)) for each in trials])
    flaws = flaws_found(3 * count // 16, FIRST_SEED) | {"PySCF with its defaults": _plain_blame(tuple(MASSES))}
    return f"""## Tabulated curves

Seeded tables are cut from {len(FORMS)} forms of potential, with random constants, and from {len(real)} published \
curves, for which the fit to all of the file's points stands for the truth. A table is *thinned* to 14 to 34 points, \
*shortened* to end at 5 to 95 % of the depth, made *uneven*, *rounded* to as much as 5e-4 of the depth, made *noisy* \
by as much as 3e-4 of it, left *with a gap* of 3 to 7 points, shortened and given one *far point* at 50 Å, or made of \
*turning points* with none at the minimum. A *coarse* one has even steps of 12 to 25 % of re, and a *few and noisy* \
one has 8 to 13 points in the lowest 15 % of the well, with noise of up to 1e-4 of the depth. Half of the shortened \
tables and of the turning points come with their asymptote. Every level that `pekeris levels` lists at ℓ = {ELL[0]} \
and {ELL[1]} is compared with the level of the potential itself. The stated error is the sum of the three error \
columns. The promise is that 99 % of the levels are within three stated errors, and 98 % in each row. The ratio of the \
stated to the true error shows how pessimistic the estimates are. A false alarm is a table that drew a warning of a \
flaw, though none was put in; at most 1 % may. The warning to add points is counted apart.

{summary(trials)}

In {100 * whole:.1f} % of the tables every level is within three stated errors. The O2 file is spliced from several \
pieces, with steps of some 100 cm⁻¹ at the joints, and ripples between them that a table's points can miss.

For every seventh table but the ion pairs, q and Cp are compared at five temperatures, from kT = De/300 to De/8. Of \
{len(true):,} values, {100 * np.mean(true <= 3 * stated + 1e-6):.1f} % are within three stated errors or one part in a \
million. Of the {supported.sum():,} that `pekeris thermo` states to be good to 0.1 %, \
{np.count_nonzero(true[supported] > SUPPORTED)} are off by more, and the worst by {100 * true[supported].max():.2g} %.

### Real scans

{_real_scans()}

### Flaws

Flaws of 0.1 to 3 % of the depth were put into seeded scans with steps of 3 to 9 % of re. In a failing end, 70 % of \
the points in the last 15 to 40 % of the scan are too high by 0.03 to 3 times the depth. The last row is of RHF and \
DFT scans in which each point started afresh; a point is bad there if it is over {FAILED / EV_PER_CM1:.1f} cm⁻¹ from \
the dense scan.

{_flaw_table(flaws)}
"""
