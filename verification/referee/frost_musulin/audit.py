"""The audit of the paper: its slips shown by computation, and what the exact potential says of its claims."""

import math
from dataclasses import dataclass

import numpy as np

import numerical
from numerical.constants import KINETIC
from numerical.types import Floats
from verification.constants import GAS_CONSTANT, STANDARD_TEMPERATURE
from verification.fitting.constants import WellConstants
from verification.referee.frost_musulin import printed as paper
from verification.referee.frost_musulin.preset_ranking import PresetRanking, rank_presets
from verification.referee.frost_musulin.recomputation import (
    MISMATCH,
    AuditedNumber,
    PaperMolecule,
    paper_case,
    percent_off,
    recompute,
    true_fourth_level,
)
from verification.thermodynamics.functions import translational_entropy
from verification.thermodynamics.references import SHOMATE


@dataclass(frozen=True)
class Slips:
    """The numbers that show each slip. All but the fourth are for H2."""

    #: 1. In eV: the potential at re that a14 and a15 give as printed, and the ground level once they are mended.
    literal_minimum: float
    mended_ground: float
    #: 2. Cp at 300 K with a26b and a26d as printed, in J/mol/K.
    literal_Cp: float
    #: 3. S at 298.15 K with both 1/σ and the spin weights, with the weights alone, and Shomate's.
    entropies: tuple[float, float, float]
    #: 4. By molecule, Table 2's Morse rotational energy in percent of the rigid rotor's.
    rotor_share: dict[str, float]
    #: 5. The n that breaks the run of the "Exp." column, what its neighbours suggest, and the real level, in eV.
    outlier: tuple[int, float, float]
    #: The mean errors in percent with that level mended: "pekeris", "morse" and "exact".
    mended_means: dict[str, float]


@dataclass(frozen=True, eq=False)
class Claims:
    """What solving exactly shows for one molecule."""

    #: Mean errors against Table 2's "Exp." in percent: "pekeris", "morse" and "exact".
    mean_errors: dict[str, float]
    #: Cp in J/mol/K at the table's temperatures, for each model of the case and "shomate".
    Cp: dict[str, Floats]
    #: The largest gap of Table 2's FM column in eV, with CODATA 2022 and with the paper's constant.
    table_gaps: tuple[float, float]
    #: Every preset against Table 2's "Exp.", with its one slip mended.
    presets: PresetRanking


@dataclass(frozen=True, eq=False)
class Audit:
    """Everything that `pekeris paper` finds."""

    cases: dict[str, PaperMolecule]
    items: list[AuditedNumber]
    slips: Slips
    claims: dict[str, Claims]
    #: By molecule, Figure 3's curves: T, and rows of F, G, Q, U, Cv and S in kJ/mol and J/mol/K.
    cold: dict[str, tuple[Floats, Floats]]

    @property
    def mismatches(self) -> list[AuditedNumber]:
        """The printed numbers that neither reproduce nor are known slips."""
        return [item for item in self.items if item.verdict == MISMATCH]


def audit_paper() -> Audit:
    """Recompute and audit the paper."""
    cases = {name: paper_case(name) for name in paper.MOLECULES}
    items = sorted((item for case in cases.values() for item in recompute(case)), key=lambda item: item.table)
    claims = {name: _claims(case) for name, case in cases.items()}
    return Audit(cases, items, _slips(cases), claims, {name: _cold(case) for name, case in cases.items()})


def _means(case: PaperMolecule, observed: Floats) -> dict[str, float]:
    return {model: float(percent_off(case.s_levels(model), observed).mean()) for model in ("pekeris", "morse", "exact")}


def _claims(case: PaperMolecule) -> Claims:
    printed, masses = case.checked_levels["fm"].printed, (case.problem.mu / (1 + k) for k in (0, case.rescaling))
    ours, theirs = (np.abs(case.fm.energy(printed.n, printed.ell, mu) - printed.value).max() for mu in masses)
    Cp = {model: case.functions(model)["Cp"] for model in (*case.partitions, "shomate")}
    ranked = rank_presets(
        case.problem, WellConstants(case.fm.De, case.fm.re, case.omega), tuple(_mended(case).tolist())
    )
    return Claims(_means(case, case.observed), Cp, (float(ours), float(theirs)), ranked)


def _mended(case: PaperMolecule) -> Floats:
    """Table 2's "Exp.", with the real level in place of H2's n = 4."""
    is_slip = (np.arange(len(case.observed)) == 4) & (case.problem.name == "H2")
    return np.where(is_slip, true_fourth_level(case), case.observed)


def _ln_total(case: PaperMolecule, T: Floats) -> Floats:
    translation = translational_entropy(case.problem.species.mass or 0, T) - 2.5
    return np.asarray(translation + case.partitions["paper"](T).ln_q)


def _cold(case: PaperMolecule) -> tuple[Floats, Floats]:
    T = np.geomspace(1e-3, 300, 400)
    ln_Q, values, RT = _ln_total(case, T), case.thermo("paper", T), GAS_CONSTANT * T / 1000
    assert values.S is not None
    G = -RT * ln_Q
    return T, np.array([G - RT, G, np.exp(ln_Q), G + T * values.S / 1000 - RT, values.Cp - GAS_CONSTANT, values.S])


def _slips(cases: dict[str, PaperMolecule]) -> Slips:
    hydrogen = cases["H2"]
    fm, mu = hydrogen.fm, hydrogen.problem.mu
    x, (b0, b1, b2) = fm.alpha * fm.re, fm.coulomb_coefficients
    epsilon, beta, gamma = fm.De * (1 + x * b0), fm.De * (1 + x - x * b1), fm.De * x * b2

    def mended(r: Floats) -> Floats:
        y = np.exp(-fm.alpha * (r - fm.re))
        return epsilon - beta * y + gamma * y * y

    # H = RT² ∂ln Q/∂T + RT, and Cp = ∂H/∂T, by central differences.
    T = 300 + np.array([-1.0, 0.0, 1.0])
    enthalpy = GAS_CONSTANT * (T**2 * (_ln_total(hydrogen, T + 0.5) - _ln_total(hydrogen, T - 0.5)) + T)
    room = np.array([STANDARD_TEMPERATURE])
    entropy = hydrogen.thermo("pekeris", room).S
    assert entropy is not None

    def rotor_share(case: PaperMolecule) -> float:
        printed = {
            (row["n"], row["l"]): float(row["morse_eV"]) for row in paper.printed_rows("table2", case.problem.name)
        }
        return 100 * (printed["1", "1"] - printed["1", "0"]) / (2 * KINETIC / (case.problem.mu * case.fm.re**2))

    suggested = hydrogen.checked_levels["exp"].suggested
    odd = int(np.argmax(np.isfinite(suggested)))
    return Slips(
        epsilon - 2 * beta - gamma,
        float(numerical.solve(mended, mu, n=0, ell=0).energy[0]),
        float(enthalpy[2] - enthalpy[0]) / 2,
        (float(entropy[0]) - GAS_CONSTANT * math.log(2), float(entropy[0]), float(SHOMATE["H2"](room)[1, 0])),
        {name: rotor_share(case) for name, case in cases.items()},
        (odd, float(suggested[odd]), true_fourth_level(hydrogen)),
        _means(hydrogen, _mended(hydrogen)),
    )
