import numpy as np
import pytest

from numerical import solve
from tests.support import KINETIC
from tests.verification.molecules.curves.scans import (
    DE,
    HARTREE,
    LIMIT,
    MU,
    RE,
    assert_right,
    levels_of,
    lines,
    rydberg,
    scan,
)
from verification import InputWarning, read_curve

R = scan(6)
MILLIHARTREE = 1e-3 * HARTREE


def turnover(r):
    return -0.7 * DE * np.clip(r / RE - 1.8, 0, None) ** 3


FLAWS = {
    "one point": (R, MILLIHARTREE * (R == 1.4), "", "the point at r = 1.4 lies 219 cm⁻¹ above"),
    "two points": (R, MILLIHARTREE * np.isin(R, [1.1, 2.3]), "", "1.1"),
    "a run": (R, -MILLIHARTREE * ((R > 1.75) & (R < 2.25)), "", "from r = 1.8 to 2.2 lie 219 cm⁻¹ below"),
    "a zero": (R, 460 * HARTREE * (R == 2.0), "", "r = 2.0 is far out of line"),
    "a jump": (R, -8 * MILLIHARTREE * (R > 1.85), "", "jumps by 1756 cm⁻¹ between r = 1.8 and 1.9"),
    "a turnover": (R[:28], turnover(R[:28]), "", "turns over at r = 2.7"),
    "a turnover below the limit": (R[:28], turnover(R[:28]), LIMIT, "turns over at r = 2.7"),
    "the top of a turnover": (R[:21], turnover(R[:21]), LIMIT, "flattens at r = 2.8"),
    "a turnover and a far point": (np.r_[R[:28], 50], np.r_[turnover(R[:28]), 0], "", "turns over at r = 2.7"),
    "an end above the limit": (R[:25], 0.8 * np.clip(R[:25] - 2.1, 0, None) ** 3, LIMIT, "passes its limit at r = 2.9"),
    "a plateau above the limit": (R, 0.1 / (1 + np.exp(-8 * (R - 4))), LIMIT, "above the given limit"),
    "a clipped wall": (R, np.minimum(rydberg(0.95) - rydberg(R), 0) * (R < 1), "", "clipped flat at r = 0.9"),
    "a wall that falls": (R, -8.0 * (R == 0.8), "", "wall turns over at r = 0.9"),
    "a failed point": (R, np.where(R == 2.5, np.nan, 0), "", "line 18: there is no energy at r = 2.5"),
}


@pytest.mark.parametrize(("r", "extra", "options", "message"), FLAWS.values(), ids=FLAWS)
def test_a_flaw_is_named_and_the_sound_part_is_used(run, r, extra, options, message):
    done = levels_of(run, lines(r, extra), options)
    assert any(message in each for each in done.warnings), done.err
    assert_right(done)


def test_a_kink_is_named_and_followed(run):
    def V(r):
        return np.minimum(rydberg(r), 3.5 - 0.3 * np.exp(-2 * (r - 2.2)) * (r > 2) + 99 * (r < 2))

    done = levels_of(run, lines(R, V=V))
    assert "slope changes abruptly between r = 2.1 and 2.2" in done.warnings[0]
    assert float(done.rows[-1]["energy_eV"]) == pytest.approx(3.5, abs=0.01)


def test_a_row_at_zero_is_left_out(run):
    done = levels_of(run, ["0.0 inf", *lines(R)])
    assert "line 1: r = 0.0" in done.warnings[0]
    assert_right(done)


def test_a_flaw_is_named_in_the_files_unit(tmp_path):
    bohr = np.round(np.arange(1.5, 11, 0.2), 1)
    np.savetxt(tmp_path / "c.dat", np.c_[bohr, rydberg(bohr * 0.529177210544) + 0.01 * (bohr == 3.1)])
    with pytest.warns(InputWarning, match=r"r = 3\.1 lies 81 cm⁻¹ above"):
        read_curve(tmp_path / "c.dat", "bohr,eV")


@pytest.mark.parametrize(("height", "options"), [(1.5, ""), (1.5, LIMIT), (-2.0, "")])
def test_a_real_barrier_or_second_well_is_no_flaw(run, height, options):
    def V(r):
        return rydberg(r) + height * np.exp(-(((r - 3) / 0.4) ** 2))

    done = levels_of(run, lines(scan(9), V=V), options)
    assert not done.warnings
    assert_right(done, truth=solve(V, MU, DE, ell=0).energy)


def test_no_level_of_a_scan_that_turns_over_rests_on_a_guessed_tail(run):
    def V(r):
        return DE * np.expm1(-3.2 * (r - RE)) ** 2

    r = scan(3.6)
    done = levels_of(run, lines(r, turnover(r), V), f"{LIMIT} --mu 9")
    assert len(done.rows) == int(np.sqrt(9 * DE / KINETIC) / 3.2 + 0.5)  # Morse's count


def test_the_user_overrules_a_flaw_or_chooses_a_range(run):
    def V(r):
        return rydberg(r) + 1.5 * np.exp(-(((r - 3) / 0.4) ** 2))

    table, truth = lines(scan(3.35), V=V), solve(V, MU, DE, ell=0).energy
    cut, kept = levels_of(run, table), levels_of(run, table, f"--keep-flaws {LIMIT}")
    assert "turns over" in cut.warnings[0]
    assert not kept.warnings
    assert len(kept.rows) >= len(truth) - 2 > len(cut.rows)
    chosen = levels_of(run, table, "--curve-range 0.9:2")
    assert not chosen.warnings
    assert "stop at r = 2.0" in chosen.err
    assert_right(chosen, 0.5, truth)


@pytest.mark.parametrize(("noise", "digits", "within"), [(0, 5, 2), (3e-4, 9, 5)])
def test_noise_and_rounding_are_no_flaws_and_enter_the_errors(run, noise, digits, within):
    done = levels_of(run, lines(R, np.random.default_rng(3).normal(0, noise, len(R)), digits=digits))
    assert not done.warnings
    assert "the errors include" in done.err
    assert_right(done, within)


def test_a_jump_that_leaves_no_well_is_refused(run):
    done = levels_of(run, lines(R[2:], 0.05 * (R[2:] > 1.45)), status=2)
    assert "between r = 1.4 and 1.5" in done.err
    assert "--keep-flaws" in done.err
