"""The real model of every catalogue molecule against NASA Glenn's tables and TIPS. Nothing in it is fitted to them."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import muted
from numerical.errors import AccuracyWarning
from numerical.types import Floats
from verification.constants import GAS_CONSTANT, K_EV
from verification.errors import InputWarning
from verification.molecules.building import problem_for
from verification.molecules.catalogue import NAMES
from verification.molecules.problem import Problem
from verification.render.document import Block, Document, Heading, Table, from_rows
from verification.spectra.methods import Method
from verification.spectra.real import REAL
from verification.thermodynamics.functions import evaluate, translational_entropy
from verification.thermodynamics.partition_sums import PartitionSum
from verification.thermodynamics.real_limits import limits
from verification.thermodynamics.real_sum import RealSum
from verification.thermodynamics.references import read_reference
from verification.thermodynamics.summation import EXACT, Summation

#: The references are not distributed with the project.
DATA = Path(__file__).parents[2] / "shared" / "data"
_GLENN, _TIPS = DATA / "nasa9_diatomics.inp", DATA / "TIPS2025_partition_sums.csv"
_WARM, _HOT = np.array([298.15, *range(400, 3001, 100)]), np.array([6000.0])


def is_possible() -> bool:
    """Are the references there?"""
    return _GLENN.exists() and _TIPS.exists()


@dataclass(frozen=True)
class Gases:
    """One molecule by three sums."""

    problem: Problem
    plain: PartitionSum
    real: PartitionSum
    quasibound: PartitionSum


def partitions(name: str) -> Gases:
    """With the default of `thermo`, with the real model, and with its quasibound levels too."""
    problem = problem_for(name)

    def partition(method: Method, states: str) -> PartitionSum:
        return Summation(problem, _HOT, states, tolerance_cm1=1e-4).partition(method)

    with muted(InputWarning), muted(AccuracyWarning):
        return Gases(problem, partition(EXACT, "bound"), partition(REAL, "bound"), partition(REAL, "quasibound"))


def glenn_errors(problem: Problem, partition: PartitionSum, T: Floats) -> Floats:
    """Rows for q and Cp, in percent. NASA's q is that of its S and H − H(0), with the mass that its record gives."""
    lines = _GLENN.read_text(encoding="utf-8").splitlines()
    start = next(i for i, line in enumerate(lines) if line[:18].strip().upper() == problem.name.upper())
    mass, at_298 = float(lines[start + 1][52:65]), float(lines[start + 2][65:80])
    reference = read_reference(_GLENN, problem)
    T = np.maximum(T, reference.joints[0])  # some records start at 300 K
    Cp, S, H = reference(T)
    q = np.exp((S - (1000 * H + at_298) / T) / GAS_CONSTANT - translational_entropy(mass, T) + 2.5)
    ours = evaluate(partition, T, None)
    return np.asarray(100 * (np.array([ours.q / q, ours.Cp / Cp]) - 1))


def tips_sums(name: str) -> tuple[Floats, Floats]:
    """The temperatures, and q over the number of nuclear-spin states. Both are empty if TIPS lacks the molecule."""
    every = csv.DictReader(_TIPS.read_text(encoding="utf-8").splitlines())
    rows = [row for row in every if row["molecule"] == name and row["Q_TIPS2025"]]
    sums = [float(row["Q_TIPS2025"]) / float(row["nuclear_states"]) for row in rows]
    return np.array([float(row["T_K"]) for row in rows]), np.array(sums)


def _worst(errors: Floats) -> float:
    return float(errors[np.argmax(np.abs(errors))])


def _warm(found: dict[str, Gases]) -> Table:
    rows = []
    for name, each in found.items():
        before, now = (
            list(map(_worst, glenn_errors(each.problem, partition, _WARM))) for partition in (each.plain, each.real)
        )
        rows.append((name, before[0], now[0], before[1], now[1]))
    errors = dict.fromkeys(("q, exact", "q, real", "Cp, exact", "Cp, real"), "+.2f")
    return from_rows({"molecule": "", **errors}, rows)


def _hot(found: dict[str, Gases]) -> Table:
    rows = []
    for name, each in found.items():
        bound, more = (
            glenn_errors(each.problem, partition, _HOT)[:, 0].tolist() for partition in (each.real, each.quasibound)
        )
        assert isinstance(each.real, RealSum)
        ends = [*(limit.T for limit in limits(each.real)), math.inf][:2]
        rows.append((name, *bound, *more, *ends))
    headings = {"molecule": "", **dict.fromkeys(("q", "Cp", "q, quasibound", "Cp, quasibound"), "+.2f")}
    return from_rows(headings | {"dissociation counts from (K)": ".0f", "highest state counts from (K)": ".0f"}, rows)


def _tips(found: dict[str, Gases]) -> Table:
    rows = []
    for name, each in found.items():
        T, q = tips_sums(name)
        if len(T):
            before, now = (100 * (evaluate(partition, T, None).q / q - 1) for partition in (each.plain, each.real))
            cool = _WARM[-1] >= T
            worst = int(np.argmax(np.abs(now) * cool))
            against_glenn = glenn_errors(each.problem, each.real, _WARM[-1:])[0, 0] - now[_WARM[-1] == T][0]
            hot = now[_HOT[0] == T].tolist() or [None]
            rows.append((name, _worst(before[cool]), now[worst], T[worst], against_glenn, *hot))
    headings = {"molecule": "", "q, exact": "+.2f", "q, real": "+.2f", "at (K)": "g"}
    return from_rows(headings | {"TIPS against NASA at 3000 K": "+.2f", "q, real, at 6000 K": "+.2f"}, rows)


def _from_levels_of_h2(T: float) -> float:
    """H2's q over its four nuclear-spin states, by a direct sum over the 302 levels of Roueff et al."""
    rows = csv.DictReader((DATA / "H2_Roueff2019_levels.csv").read_text(encoding="utf-8").splitlines())
    return sum(float(row["g"]) * math.exp(-float(row["E_cm-1"]) * EV_PER_CM1 / (K_EV * T)) for row in rows) / 4


def _against_janaf(each: Gases, file: str) -> float:
    """The error in S at 298.15 K, in J/mol/K."""
    ours, reference = (
        evaluate(each.real, _WARM[:1], each.problem.species.mass),
        read_reference(DATA / file, each.problem),
    )
    assert ours.S is not None
    return float(ours.S[0] - reference(_WARM[:1])[1, 0])


def report() -> Document:
    """`real.md`."""
    found = {name: partitions(name) for name in NAMES}
    T, q = tips_sums("H2")
    direct, ours = _from_levels_of_h2(_WARM[-1]), evaluate(found["H2"].real, _WARM[-1:], None).q[0]
    entropy = _against_janaf(found["C2"], "janaf/C2_g_C-113.txt")
    blocks: list[Block] = [
        "Every molecule of the catalogue is summed by `thermo --model real` and, for comparison, by the default "
        "`--model exact`, which is the Frost–Musulin ground state alone. No constant is tuned to a table. Each number "
        "is the error of the largest size in its range, in percent. The references are NASA Glenn's polynomials "
        "(McBride, Zehe and Gordon) and TIPS 2025 (Gamache et al., JQSRT 345, 109568). NASA's q is worked out from its "
        "S and H − H(0), and is for the natural mixture of isotopes, while ours is for the commonest ones. That alone "
        "is about 1 % of q for Li2 and 2 % for Cl2.",
        Heading("From 298 to 3000 K, against NASA Glenn"),
        _warm(found),
        "The strongly bound molecules are within 0.3 % in both q and Cp, except for C2 and SO. The ten whose wells "
        "are shallower than 3.7 eV are not: LiH, NaH, HI, CH, NH, Li2, Na2, F2, Cl2 and I2. Their levels near "
        "dissociation already count below 3000 K, as the last table shows, and each set of tables cuts those off in "
        "its own way. For SO the references disagree, as the next table shows. For C2 they do too: at 298.15 K "
        f"our S differs from JANAF's by only {entropy:+.3f} J/mol/K, which is under 0.1 % of q. The catalogue lacks "
        "low states of Li2, Na2 and F2, which `pekeris molecules Li2` names.",
        Heading("From 20 to 3000 K, against TIPS"),
        _tips(found),
        f"For H2 at 3000 K TIPS has q = {q[_WARM[-1] == T][0]:.2f}. A direct sum over the 302 levels of Roueff et al. "
        f"(A&A 630, A58) gives {direct:.2f}, and the real model {ours:.2f}, so the gap is TIPS's. For SO, TIPS lies "
        "below NASA by about the share of the a ¹Δ and b ¹Σ⁺ states, and is 1.3 % above the model at 20 K. For HI the "
        "gap exceeds 0.3 % only above 2000 K, where the levels near dissociation begin to count.",
        Heading("At 6000 K, against NASA Glenn"),
        "At this temperature the published tables differ among themselves by about 1 % in q and 3 % in Cp. The last "
        "two columns are the temperatures that `thermo` names: from there on, more than 0.1 % of q or Cp is due to the "
        "levels near dissociation, or to the highest state. A dash means that the catalogue has no excited state.",
        _hot(found),
    ]
    return Document("The real model against published tables", blocks)
