"""What the labels of levels mean, and which levels are to blame."""

import re
import tomllib
import warnings
from pathlib import Path

import numpy as np
import pytest

from tests.support import CM1, KINETIC
from tests.verification.commands.fit.tables import MU, TRUE, noisy, write
from tests.verification.readers.slips import morse_levels
from verification import InputError, InputWarning, fit, levels, molecule

pytestmark = [pytest.mark.usefixtures("run"), pytest.mark.filterwarnings("ignore::verification.InputWarning")]

WELL = TRUE["De"] / CM1, TRUE["re"], TRUE["alpha"]


def morse(after="", **keywords):
    return fit(levels=f"t.csv{after}", potential="morse", **{"mu": MU} | keywords)


@pytest.mark.parametrize(
    ("header", "shifts", "words"),
    [
        ("v,J", (0, 1), "J seems to be too high by 1"),
        ("v,N", (2, 0), "no level with n = 0"),
        ("J,v", (0, 0), "swapped"),
    ],
)
def test_a_wrong_numbering_is_named_with_its_remedy(hcl, header, shifts, words):
    write([(n + shifts[0], ell + shifts[1], E) for n, ell, E in hcl[:36]], f"{header},E (cm-1)")
    with pytest.raises((InputError, InputWarning), match=words) as caught, warnings.catch_warnings(action="error"):
        morse()
    assert morse(re.search(r"#\S+", str(caught.value))[0]).parameters == pytest.approx(TRUE, rel=1e-6)


@pytest.mark.parametrize(
    ("bands", "rotations", "offset", "words"),
    [(2, (0, 2, 4, 7, 10), 1, "too high by 1, since"), (4, (0, 3, 6, 9), 5, "by 5"), (4, (0, 9), 1, "too few or too")],
)
def test_J_that_is_off_in_a_short_table(recwarn, bands, rotations, offset, words):
    rows = morse_levels(WELL, MU, [(v, J) for v in range(bands) for J in rotations])
    write([(v, int(J) + offset, E) for v, J, E in rows])
    morse()
    assert any(words in str(each.message) for each in recwarn)


@pytest.mark.parametrize(("name", "factor", "words"), [("HCl", 1.05, "though ωe agrees"), ("SH", 2, "does not suit")])
def test_a_fitted_re_is_held_against_the_molecule(recwarn, name, factor, words):
    well = 42000, 1.2746 * factor, 2990.9 / 2 * np.sqrt(0.98 * CM1 / KINETIC / 42000)
    write(morse_levels(well, 0.98, [(v, J) for v in range(4) for J in (0, 3, 6, 9)]))
    fit(name, levels="t.csv", potential="morse")
    assert any(words in str(each.message) for each in recwarn)


def test_of_rival_columns_the_observed_one_is_taken_or_the_user_is_asked(hcl):
    rows = [(n, ell, 1.01 * E, E, 4e4 - E) for n, ell, E in hcl[:30]]
    write(rows, "v,J,E_calc (cm-1),E_obs (cm-1),binding")
    with pytest.raises(InputError, match=r"levels: 3 \(A.*4 \(X"):
        morse("#headings=3:A (cm-1),X (cm-1)")
    assert morse().parameters == pytest.approx(TRUE, rel=1e-6)
    assert morse("#headings=3:unused,X (cm-1),B (cm-1)").parameters == pytest.approx(TRUE, rel=1e-6)


def test_methods_that_share_no_level_are_pooled_only_on_request(hcl):
    write([("CI" if n > 1 else "obs", n, ell, E) for n, ell, E in hcl], "method,v,J,E (cm-1)")
    with pytest.raises(InputError, match=r"#method=CI.*#headings=1:unused"):
        morse()
    assert morse("#headings=1:unused").parameters == pytest.approx(TRUE, rel=1e-6)


def test_bands_that_each_count_from_zero_are_refused():
    rows = morse_levels(WELL, MU, [(v, J) for v in range(6) for J in (0, 2, 4, 7, 10)])
    write([(v, J, float(E) - float(rows[5 * int(v)][2])) for v, J, E in rows])
    with pytest.raises(InputError):
        morse()


@pytest.mark.parametrize(("first", "offset"), [(1, -1), (1, 0)])
def test_the_catalogue_shows_where_n_starts(recwarn, first, offset):
    omega, chi = 2990.9248, 52.8
    write([(n + offset, 0, omega * (n + 0.5) - chi * (n + 0.5) ** 2) for n in range(first, 8)])
    fit("HCl", levels="t.csv", potential="morse")
    said = [str(each.message) for each in recwarn if "n = " in str(each.message)]
    assert ["called n = 0 seems to be n = 1" in each for each in said] == [True] * abs(offset)


def test_the_named_state_is_taken_with_its_lambda():
    well, labels = WELL, [(v, J) for v in range(4) for J in (2, 3, 7)]
    ground = [("X 1Sigma+", v, J, float(E) - 9e3) for v, J, E in morse_levels(well, 2 * MU, labels)]
    write([*ground, *(("a 1Delta", *row) for row in morse_levels(well, MU, labels, 2))], "state,v,J,E (cm-1)")
    assert morse(state="1Delta").parameters == pytest.approx(TRUE, rel=1e-6)
    assert morse(select="state=a").parameters == pytest.approx(TRUE, rel=1e-6)


def test_an_exomol_states_file_as_it_is(hcl):
    rows = (f"{i} {E:.6f} {8 * (2 * J + 1)} {J} 0.001 {'+-'[J % 2]} 1 {v}\n" for i, (v, J, E) in enumerate(hcl[:30], 1))
    Path("t.csv").write_text("".join(rows))
    assert morse().parameters == pytest.approx(TRUE, rel=1e-6)


def test_our_own_states_file(run):
    run("export exomol HCl --potential morse --max-energy 1.2 --out o")
    (states,) = Path("o").rglob("*.states")
    found = fit("HCl", levels=states, potential="morse", ell="0:6").parameters
    assert found == pytest.approx(dict(molecule("HCl", potential="morse").potential.parameters), rel=1e-5)


def rydberg(n, ell):
    found = levels(molecule(potential="rydberg", De=0.4, re=3.0, omega=120, mu=12), n=n, ell=ell)
    return list(zip(found.n.tolist(), found.ell.tolist(), found.energy / CM1, strict=True))


def test_sound_levels_beyond_a_gap_are_kept():
    write(noisy(rydberg(range(5), range(1, 9)) + rydberg([33, 34], [1, 2, 3]), 1e-3))
    table = fit(levels="t.csv", mu=12, potential="emo").table()
    assert (table["left_out"], table["De_eV"]) == ([0], [pytest.approx(0.4, rel=5e-3)])


@pytest.mark.parametrize("band", [3, 5])
def test_the_shifted_band_is_the_one_left_out(band):
    write([(n, ell, E + 0.05 * (n == band)) for n, ell, E in noisy(rydberg(range(6), range(0, 12, 2)), 1e-4)])
    residuals = fit(levels="t.csv", mu=12, potential="rydberg").residuals()
    assert [n for n, note in zip(residuals["n"], residuals["note"], strict=True) if note] == [band] * 6


def test_levels_of_one_high_n():
    found = levels(molecule(potential="morse", De=0.4, re=4.7, omega=42, mu=66), n=[34], ell=range(10, 100, 6))
    write(zip(found.n, found.ell, np.round((found.energy - found.energy[0]) / CM1, 6), strict=True))
    assert morse(mu=66).table()["rms_cm-1"][0] < 1e-5


def test_a_depth_given_beside_a_table_of_states_and_an_odd_name(hcl, run, monkeypatch):
    monkeypatch.setattr("verification.render.page.page_files", lambda _: {})
    write(hcl[:30])
    Path("s.csv").write_text("state,we,wexe,re\nX 1Sigma+,3000,60,1.3\n")
    Path("t.csv").rename("t\x7f.csv")
    done = run(f"fit --mu {MU} --potential morse --D0 4.3 --electronic-states s.csv --out o --levels t\x7f.csv")
    assert "no depth" not in done.err
    assert tomllib.loads(Path("o/molecule.toml").read_text(encoding="utf-8"))["parameters"] == pytest.approx(TRUE)
