"""Other papers' potentials and formulas: presets, typed formulas, other units, and the verdict on the algebra."""

import json
import shlex
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.constants import atomic_mass, e, hbar, physical_constants

import verification
from analytic import Approximation, Morse, Potential
from tests.support import CM1, K_EV, KINETIC, by_label, column, rows
from verification import InputWarning, levels, molecule, precision, verify
from verification.accuracy.cross_check import CrossCheck
from verification.commands.verify.reproduction import command_line
from verification.options import declared

HULTHEN = '--V "-d/(exp(d*r)-1)" --set d=0.07 --units atomic'
STAND_IN = '--centrifugal "d^2*exp(d*r)/(exp(d*r)-1)^2"'
ENERGY = "-(1/N - N*d/2)^2/2 where N = n + l + 1"
MORSE = 'H2 --potential morse --E "De - (sqrt(De) - hbar*alpha/sqrt(2*mu)*(n + {half}))^2 + hbar^2*l*(l+1)/(2*mu*re^2)"'


def hulthen(n, ell, delta, constant=0):
    N = n + ell + 1
    return -((1 / N - N * delta / 2) ** 2) / 2 + ell * (ell + 1) * delta**2 * constant / 2


def found(run, words, name="energy"):
    return {(int(row["n"]), int(row["l"])): float(row[name]) for row in rows(run(f"levels {words} --format csv").out)}


def summary(run, words, status=0):
    return json.loads(run(f"verify {words} --format json", status=status).out)


@pytest.mark.parametrize(
    ("words", "name", "right"),
    [  # by pyslise 3.2.2, at a tolerance of 1e-11
        ("--potential hulthen --set Z=1,delta=0.1 --units atomic", "energy", {(0, 1): -0.079179439105}),
        ("--potential Manning_Rosen --set A=2*b --set α=0.75,b=40 --units atomic", "energy", {(0, 2): -0.044774287452}),
        (
            "--potential tietz-hua --De 4.7446 --re 0.7416 --alpha 1.6121 --set c=0.17 --mu 0.50391",
            "energy_eV",
            {(5, 10): 2.9894536126},
        ),
        (
            '--V "-2D(a/r - a²/(2r²)) e^(−br)" --set D=4.7446,a=0.7416,b=0.5 --mu 0.50391',
            "energy_eV",
            {(3, 10): -1.4537117067},
        ),
    ],
)
def test_presets_and_typed_potentials(run, words, name, right):
    ((label, energy),) = right.items()
    assert found(run, f"{words} --n {label[0]} --l {label[1]}", name)[label] == pytest.approx(energy, abs=2e-9)


@pytest.mark.parametrize(
    ("units", "name", "kinetic"),
    [
        ("atomic", "energy", 0.5),
        ("rydberg", "energy", 1),
        ("atomic --mu 4", "energy", 1 / 8),
        ("nuclear --mu 2", "energy_MeV", 197.3269804**2 / (4 * 931.49410372)),
    ],
)
def test_each_system_of_units_has_its_own_hbar(run, units, name, kinetic):
    ladder = found(run, f"--V r^2 --units {units} --n 0:1 --l 0:1", name)
    assert ladder == pytest.approx({(n, ell): kinetic**0.5 * (4 * n + 2 * ell + 3) for n, ell in ladder}, rel=1e-9)
    assert len(ladder) == 4


@pytest.mark.parametrize("dimension", [2, 4, 5])
def test_the_dimension_shifts_ell(run, dimension):
    ladder = found(run, f"--V=-1/r --units atomic --dimension {dimension} --n 0:1 --l 1:2")
    right = {(n, ell): -0.5 / (n + ell + (dimension - 1) / 2) ** 2 for n in (0, 1) for ell in (1, 2)}
    assert ladder == pytest.approx(right, abs=1e-9)


@pytest.mark.parametrize("shift", ["l", "l + (D - 3)/2"])
def test_a_typed_energy_may_shift_ell_itself(run, shift):
    words = (
        f'--V=-1/r --centrifugal 1/r^2 --E "-1/(2*(n + {shift} + 1)^2)" --units atomic --dimension 5 --max-energy -0.03'
    )
    assert summary(run, words)["algebra"]["passed"]


def test_without_a_formula_the_solver_gives_what_a_correct_one_would(run):
    ladder = found(run, f"{HULTHEN} {STAND_IN}")
    assert ladder == pytest.approx(
        {(n, ell): hulthen(n, ell, 0.07) for ell in range(5) for n in range(5 - ell)}, abs=1e-9
    )


def test_right_algebra_is_told_from_a_poor_approximation(run):
    result = summary(run, f'{HULTHEN} {STAND_IN} --E "{ENERGY}"')
    assert (result["algebra"]["passed"], result["algebra"]["levels"]) == (True, 15)
    assert result["algebra"]["turns_over_at_n"] == 5  # N² δ/2 passes 1 between N = 5 and 6
    assert result["levels"]["spurious"] == 3  # 5d, 5f and 5g, which the true potential has lost by δ = 0.07
    assert result["levels"]["largest_error"]["l"] > 0


@pytest.mark.parametrize(
    ("words", "first"),
    [
        (f'{HULTHEN} {STAND_IN} --E "{ENERGY} + 0.01"', (0, 0)),
        (f'{HULTHEN} {STAND_IN} --E "{ENERGY} + 1e-5*n*l"', (1, 1)),
        (f'{HULTHEN} {STAND_IN} --E "(1/(n+l+1) - (n+l+1)*d/2)^2/2"', (0, 0)),
        (f'{HULTHEN} {STAND_IN} --E "sqrt(-1 - n - l)"', (0, 0)),
        (
            "--potential hulthen --set Z=1,delta=0.07,d=delta --units atomic --approximation improved-greene-aldrich "
            f'--E "{ENERGY}"',
            (0, 1),
        ),
        (MORSE.format(half=1), (0, 0)),
    ],
)
def test_wrong_algebra_exits_1_and_shows_the_first_level(run, words, first):
    failure = summary(run, words, status=1)["algebra"]["first_failure"]
    assert (failure["n"], failure["l"]) == first
    assert "WRONG" in run(f"verify {words}", status=1).out


@pytest.mark.parametrize(
    ("words", "passed", "note"),
    [
        (
            MORSE.format(half=0.5),
            None,
            "right at ℓ = 0, but does not solve the equation with the true 1/r² at n = 0, ℓ = 1",
        ),
        (f'--potential hulthen --set Z=1,delta=0.07,d=delta --units atomic --E "{ENERGY}"', True, "Greene–Aldrich"),
        ('--V r^2/2 --units atomic --max-energy 6 --E "2n + l + 3/2"', True, ""),
    ],
)
def test_without_a_stand_in_the_usual_ones_are_tried(run, words, passed, note):
    algebra = summary(run, words)["algebra"]
    assert algebra["passed"] is passed
    assert note in algebra["note"]


def test_a_paper_that_replaces_1_over_r_too(run):
    words = f'--V "-exp(-d*r)/r" --set d=0.07 --units atomic {STAND_IN} --E "{ENERGY}"'
    assert "--approximate-V" in run(f"verify {words}", status=1).out
    table = rows(run(f'verify {words} --approximate-V "-d/(exp(d*r)-1)" --format csv').out)
    row = next(row for row in table if (row["n"], row["l"]) == ("0", "1"))
    halfway = found(run, HULTHEN)[0, 1]
    assert float(row["potential_error"]) == pytest.approx(halfway - float(row["exact"]), abs=1e-9)
    assert float(row["centrifugal_error"]) == pytest.approx(hulthen(0, 1, 0.07) - halfway, abs=1e-9)


def test_verify_exits_1_if_the_second_method_disagrees(run, monkeypatch):
    monkeypatch.setattr("verification.referee.examination.cross_check", lambda *_: CrossCheck(10, 0.5, False))
    assert "FAILED" in run("verify H2", status=1).out


def test_the_true_depth_is_told_from_the_formulas(run):
    words = '--V "-2*De*(re/r - re^2/(2*r^2))*exp(-b*r)" --set b=0.5 H2 --centrifugal 1/re^2'
    well = summary(run, words)["well"]
    r = (0.7416 * 0.5 - 2 + np.sqrt((0.7416 * 0.5 - 2) ** 2 + 8 * 0.7416 * 0.5 * 2)) / (4 * 0.5)  # the root of V′
    assert well["r_angstrom"] == pytest.approx(r, rel=1e-10)
    assert well["depth_eV"] == pytest.approx(3.360028, abs=1e-6)
    assert well["note"].count("NOT") == 2
    assert "NOT" not in verify("H2").summary()["well"]["note"]


def test_an_endless_spectrum(run):
    assert "--max-energy" in run("verify N2 --potential kratzer", status=2).err
    table = rows(run("verify HCl --potential kratzer --max-energy '3000 cm-1' --format csv").out)
    assert len(table) > 20
    assert np.abs(column(table, "error_cm-1")).max() < 1e-5
    assert 2900 * CM1 < column(table, "closed_form_eV").max() < 3000 * CM1


def test_no_range_goes_past_the_molecule():
    neon = verify(molecule("Ne2", De="29.4 cm-1", re=3.09, omega=28.5, potential="morse", state="1Sigma_g+"))
    D0 = 29.4 * CM1 - neon.levels.exact[0]
    ends = [high for each in neon.summary()["thermo_domain"] for _, high in each["ranges_K"]]
    assert max(ends) == pytest.approx(D0 / 4 / K_EV, rel=2e-3)
    assert "comes apart" in " ".join(repr(neon).split())


@pytest.mark.parametrize(("potential", "absent"), [("morse", "1/r,"), ("deng-fan", "Pekeris")])
def test_the_verdict_says_only_what_applies(potential, absent):
    text = " ".join(repr(verify(molecule("HF", potential=potential))).split()).split("Solver")[0]
    assert absent not in text
    assert "paper" not in text


def test_deng_fan_keeps_its_released_method_and_has_pekeris_own_too():
    def energy(**options):
        subject = molecule("HF", potential="deng-fan", approximation=options.pop("approximation", None))
        return levels(subject, n=0, ell=5, **options).energy[0]

    assert energy(method="pekeris") == energy(method="improved-greene-aldrich")
    assert abs(energy(approximation="pekeris") - energy()) < abs(energy(method="pekeris") - energy()) / 100


def test_many_digits_of_typed_formulas_in_reduced_units():
    subject = molecule(V="-d/(exp(d*r)-1)", E=ENERGY, parameters={"d": 0.07}, units="atomic")
    table = precision(subject, n=1, ell=0, digits=25).table()
    right = -((Decimal("0.5") - Decimal("0.07")) ** 2) / 2
    assert [Decimal(table[name][0]) for name in ("exact", "closed_form")] == [right, right]


def test_averages_of_a_closed_form():
    subject = molecule(potential="hulthen", parameters="Z=1, delta=0.001", units="atomic")
    table = levels(subject, method="greene-aldrich", n=0, ell=[0, 1], expect=[1]).table()
    assert table["r^1"] == pytest.approx([1.5, 5], rel=1e-4)  # hydrogen's 1s and 2p


def test_alpha_times_re():
    assert molecule("H2", potential="morse", alpha_re=1.440558).well == Morse(4.7446, 0.7416, 1.440558 / 0.7416)
    assert molecule("H2", potential="morse", parameters="α·re=1.440558").well.alpha == 1.440558 / 0.7416
    with pytest.warns(InputWarning, match="alpha_re="):
        molecule("H2", potential="morse", alpha=1.440558)


def test_a_file_takes_the_typed_formulas(run):
    Path("paper.toml").write_text(f'V = "-d/(exp(d*r)-1)"\nE = "{ENERGY}"\nunits = "atomic"\n[set]\nd = 0.5\n')
    done = run("levels paper.toml --set d=0.07 --l 0 --format csv")
    assert column(rows(done.out), "energy") == pytest.approx([hulthen(n, 0, 0.07) for n in range(5)])
    assert "read as: V(r) = -d/(exp(d*r) - 1) where d = 0.07" in done.messages


@pytest.mark.usefixtures("in_a_column")
def test_the_reports_command_gives_the_report_again(run):
    subject = molecule(V="-d/(exp(d*r)-1)", E=ENERGY, parameters={"d": 0.2}, units="atomic")
    first = verify(subject)
    line = analysis_command(first)
    assert json.loads(run(f"{line} --format json").out)["verdict"] == first.summary()["verdict"]
    assert "eV" not in Path("report/levels.csv").read_text() + Path("report/report.html").read_text().split("<img")[0]


def analysis_command(result):
    return shlex.join(shlex.split(command_line(result._analysis, declared(verify)))[1:])


@dataclass(frozen=True)
class Spring(Potential):
    k: float
    formula = "k*r^2"


@dataclass(frozen=True)
class Oscillator(Approximation):
    def level(self, n, ell, ctx):
        return ctx.sqrt(KINETIC / self.mu * self.potential.k) * (4 * n + 2 * ell + 3), True


def test_a_potential_and_an_approximation_from_outside():
    result = verify(molecule(potential=Spring, parameters={"k": 2}, mu=1, max_energy=1), approximation=Oscillator)
    assert result.levels.n.max() == 3
    assert np.abs(result.levels.error_cm1).max() < 1e-5


def test_a_ready_made_well_keeps_its_closed_form():
    well = Morse(6.12, 0.917, 2.218)
    subject = molecule("HF", potential=well)
    assert by_label(levels(subject, method="pekeris")) == by_label(well.ladder(subject.mu))


def test_a_result_is_a_data_frame():
    frame = pd.DataFrame(levels("H2", ell=0).table())
    assert frame["energy_cm-1"].to_numpy() == pytest.approx(frame["energy_eV"] / verification.EV_PER_CM1)


def test_the_exported_constants_are_codata():
    assert pytest.approx(hbar**2 / (2 * atomic_mass) / e * 1e20, rel=1e-8) == verification.HBAR2_OVER_2U
    ours = [verification.EV_PER_HARTREE, verification.EV_PER_KELVIN, verification.ANGSTROM_PER_BOHR * 1e-10]
    names = ["Hartree energy in eV", "Boltzmann constant in eV/K", "Bohr radius"]
    assert ours == pytest.approx([physical_constants[name][0] for name in names], rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("H2 --re 1.4", '"1.4 bohr"'),
        ("H2 --De 0.1745", '"0.1745 hartree"'),
        ("H2 --set c=0.1", "c changes nothing"),
        ("H2 --potential kratzer --omega 4000", "omega changes nothing"),
        ("H2 --terms 3", "--terms changes nothing"),
    ],
)
def test_a_doubtful_option_draws_a_warning(run, words, warning):
    assert warning in run(f"levels {words} --n 0 --l 0").err


def test_reduced_units_draw_no_warning(run):
    assert run("levels --potential morse --De 500 --re 30 --alpha 0.04 --units rydberg --n 0 --l 0").messages == []


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("""--V "open('made', 'w')" --mu 1""", "open"),
        ("--V De --De 1 --mu 1", "does not depend on r"),
        ("--V=-r^2 --mu 1", "falls without end"),
        ("H2 --V 1/r --potential morse", "keep one"),
        ("--potential hulthen --set Z=1 --units atomic", "--set delta=…"),
        ("--potential hulthen --set Z=1,delta=0,1 --units atomic", "decimal"),
        ("--potential hulthen --set Z=1,delta --units atomic", "delta"),
        ("--potential hulthen --set Z=1,delta=0.1 --units atomic --method pekeris", "no minimum"),
        ("--potential hulthen --set Z=1,delta=0.1,hbar=1 --mu 1", "--units"),
        ("H2 --units atomic", "leave out --units"),
        ("H2 --units furlongs", "molecular, atomic"),
        ("H2 --dimension 1", "from 2"),
        ("H2 --De 4 --set De=5", "twice"),
        ("H2 --max-energy 1e999", "finite"),
        ("H2 --potential magic", "--V"),
        (f"H2 --De 1{'0' * 400}", "De"),
    ],
)
def test_bad_input_names_its_remedy(run, words, remedy):
    assert remedy in run(f"levels {words}", status=2).messages[-1]
    assert not Path("made").exists()


def test_one_molecule_by_any_spelling():
    assert molecule("H₂") == molecule("H2")


def test_verify_gives_the_error_of_each_band_and_ends_with_advice(run):
    printed = run("verify HF --potential morse --dipole '1.8 + 1.5*(r - re)' --level-tolerance 1").out
    assert "simplest approximation is series" in printed.split("\nUse ")[1]
    bands = verify(molecule("HF", potential="morse"), dipole="1.8 + 1.5*(r - re)").summary()["bands"]
    fundamental = next(each for each in bands if (each["n_upper"], each["n_lower"]) == (1, 0))
    assert 0 < abs(fundamental["A_error_percent"]) < 0.1


def test_the_solver_warns_in_the_users_units(run):
    (warning,) = run("levels --V r^2 --units atomic --n 0 --l 0 --tolerance 1e-18").messages[1:]
    assert "tolerance of 1e-18 " in warning
    assert "cm" not in warning


def test_a_parameter_may_have_a_unit():
    subject = molecule("HF", V="A*exp(-b*r) - C6/r^6", parameters="A=2 hartree, b=1 1/bohr, C6=8065.544 cm-1 Å^6")
    assert subject.well.parameters == pytest.approx({"A": 54.42277, "b": 1.889726, "C6": 1}, rel=1e-6)


def test_a_wall_that_turns_over_is_solved_with_a_note(run):
    done = run(
        "levels Ar2 --V 'D/(a - 6)*(6 exp(a(1 - r/3.76)) - a (3.76/r)^6)' --set 'D=99.4 cm-1,a=14' --l 0 --format csv"
    )
    assert -99.4 < column(rows(done.out), "energy_cm-1")[0] < -80
    assert any(line.startswith("note:") and "r = " in line for line in done.messages)
