"""The audit, against the values that were recomputed independently of the package."""

import numpy as np
import pytest

from tests.support import rows
from verification.referee.frost_musulin import printed as paper
from verification.referee.frost_musulin.audit import audit_paper
from verification.referee.frost_musulin.preset_ranking import place
from verification.referee.frost_musulin.recomputation import SLIP


@pytest.fixture(scope="module")
def audit():
    return audit_paper()


def test_only_the_known_slips_differ(audit):
    assert not audit.mismatches
    slips = [item.label for item in audit.items if item.verdict == SLIP]
    assert sum(label.startswith("Morse") and "ℓ = 0" not in label for label in slips) == 42
    assert slips.count("Exp. (eV), n = 4, ℓ = 0") == len(slips) - 42 == 1
    assert all(ours < 2e-5 and theirs < 5e-8 for ours, theirs in (each.table_gaps for each in audit.claims.values()))


def test_slips_in_the_equations(audit):
    slips = audit.slips
    assert slips.literal_minimum < -20
    assert slips.mended_ground == pytest.approx(0.269431970, abs=2e-5)
    assert slips.literal_Cp == pytest.approx(29.1208 + 8.3145, abs=1e-3)
    both, weights, shomate = slips.entropies
    assert abs(weights - shomate) < 0.2 < 5 < shomate - both


def test_slips_in_table_2(audit):
    assert audit.slips.rotor_share == pytest.approx({"H2": 36, "LiH": 26}, abs=0.5)
    assert audit.slips.outlier == pytest.approx((4, 2.16100, 2.16100), abs=2e-5)


@pytest.mark.parametrize(
    ("name", "errors", "asymptote", "means", "heat"),
    [
        ("H2", (5.83, 105.35, 1776.11), 6.110, (1.97, 1.05, 2.11), (35.39, 36.42, 37.52, 37.09)),
        ("LiH", (0.29, 8.62, 153.68), 2.708, (0.09, 0.56, 1.09), (38.40, 40.06, 41.89, 39.77)),
    ],
)
def test_what_the_exact_potential_shows(audit, name, errors, asymptote, means, heat):
    case, claims = audit.cases[name], audit.claims[name]
    assert case.levels.error[[0, 1, 6]] == pytest.approx(errors, abs=0.005)
    assert case.fm.represented(1e3) == pytest.approx(asymptote, abs=5e-4)
    assert list(claims.mean_errors.values()) == pytest.approx(means, abs=0.005)
    at_3000 = [claims.Cp[model][case.T == 3000][0] for model in ("paper", "pekeris", "exact", "shomate")]
    assert at_3000 == pytest.approx(heat, abs=0.005)


def test_the_advantage_for_lithium_hydride_reverses(audit, run):
    means = audit.claims["LiH"].mean_errors
    assert means["pekeris"] < means["morse"] < means["exact"]
    assert "advantage over Morse reverses" in run("paper").out


def test_hydrogen_at_300_K_is_mostly_spin_statistics(audit):
    Cp = {model: values[0] for model, values in audit.claims["H2"].Cp.items()}
    assert Cp["paper"] - Cp["spin"] > Cp["paper"] - Cp["shomate"] > abs(Cp["pekeris"] - Cp["spin"]) * 2


def test_two_channels_lose_the_rotors_heat_capacity(audit):
    Cp = audit.claims["LiH"].Cp
    assert Cp["paper"] - Cp["two_channel"] == pytest.approx(8.314, abs=0.05)


def test_any_other_mismatch_exits_1(run, monkeypatch):
    monkeypatch.setitem(paper.MEAN_LEVEL_ERRORS, "H2", ("1.87", "1.05"))
    table = rows(run("paper --format csv", status=1).out)
    assert [row["printed"] for row in table if row["verdict"] == "MISMATCH"] == ["1.87"]


@pytest.mark.parametrize("name", ["H2", "LiH"])
def test_the_standings_among_the_presets(audit, name):
    """Morse's ladder is a polynomial in n + ½, so its best fit is linear. Pekeris's formula is such a ladder too."""
    case, found = audit.cases[name], audit.claims[name].presets
    observed, x = case.observed.copy(), np.arange(7) + 0.5
    observed[4] = 2.16100 if name == "H2" else observed[4]
    best = np.sqrt(np.linalg.lstsq(np.column_stack([x, x**2]), observed)[1][0] / 7)
    assert (found.fitted["morse"], found.through_pekeris[0]) == pytest.approx((best, best), rel=0.01)
    assert found.matched["frost-musulin"] == pytest.approx(
        np.sqrt(np.mean((case.s_levels("exact") - observed) ** 2)), rel=1e-3
    )
    assert place(found.matched, "morse") == place(found.matched, "emo") < place(found.matched, "frost-musulin")
