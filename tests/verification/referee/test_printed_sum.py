"""A paper's own limit λ, and its Z(β) in closed form. The values come from Morse's ladder, integrated here."""

import json
import math
from pathlib import Path

import pytest
from scipy.integrate import quad

from tests.support import column, rows

#: E(n) = 50 − (A − n − ½)²/2, with A = 10.
MORSE = "--potential morse --De 50 --re 8 --alpha 1 --units atomic"
INTEGRAL = "exp(-β De) sqrt(π/(2β)) (erfi(9.5 sqrt(β/2)) - erfi((9.5 - λ) sqrt(β/2)))"


def f(n, beta):
    return math.exp(-beta * (50 - (9.5 - n) ** 2 / 2))


def integral(beta, limit):
    return quad(f, 0, limit, args=(beta,), epsabs=0, epsrel=1e-12)[0]


def poisson(beta, limit):
    return (f(0, beta) - f(limit + 1, beta)) / 2 + integral(beta, limit + 1)


def direct(beta, limit):
    return sum(f(n, beta) for n in range(int(limit) + 1))


@pytest.mark.parametrize(("words", "Z"), [("", integral), ("--sum poisson", poisson), ("--sum direct", direct)])
def test_the_limit_takes_the_place_of_the_last_level(run, words, Z):
    done = run(f"thermo {MORSE} --model pekeris --vibrational {words} --sum-limit 'De/10 + 0.4' -T 5,50 --format csv")
    assert column(rows(done.out), "Z") == pytest.approx([Z(0.2, 5.4), Z(0.02, 5.4)], rel=1e-9)


@pytest.mark.parametrize(("limit", "cause"), [("0", "above 0"), ("x", "unknown"), ("30", "past the last level")])
def test_an_impossible_limit_is_refused(run, limit, cause):
    assert cause in run(f"thermo {MORSE} --vibrational --sum-limit {limit}", status=2).err


@pytest.mark.parametrize(("Z", "limit"), [(integral, 9.5), (poisson, 6.3)])
def test_check_finds_the_limit(run, Z, limit):
    Path("table.txt").write_text("beta Z\n" + "".join(f"{b} {Z(b, limit):.7f}\n" for b in (0.01, 0.02, 0.05, 0.1)))
    found = rows(run(f"check table.txt {MORSE} --format csv").out)
    assert {row["sum"] for row in found} == {Z.__name__}
    assert column(found, "sum_limit") == pytest.approx([limit] * 4, abs=1e-5)
    assert f"λ = {limit}." in run(f"check table.txt {MORSE} --sum-limit {limit}").out


def test_check_invents_no_limit(run):
    Path("table.txt").write_text("beta Z\n" + "".join(f"{b} {integral(b, 6 + b):.7f}\n" for b in (0.01, 0.02, 0.05)))
    assert "λ" not in run(f"check table.txt {MORSE} --approximation pekeris", status=1).out


@pytest.mark.parametrize(
    ("Z", "words", "limit"),
    [
        (INTEGRAL, "--sum-limit 7.2", 7.2),
        (f"Z(β) = {INTEGRAL}, λ = 7.2", "", 7.2),
        (INTEGRAL.replace("λ", "7.2"), "--sum integral", 7.2),
        (INTEGRAL.replace("λ", "9"), "", None),
        ("exp(-β De) sqrt(π)/(2s) (erf(9.5s) - erf((9.5 - λ)s)), s = sqrt(-β/2)", "--sum-limit 4", 4),
    ],
)
def test_a_right_Z_passes_and_its_cost_is_given(run, Z, words, limit):
    found = json.loads(run(f"verify {MORSE} --l 0 -T 20 --Z='{Z}' {words} --format json").out)["Z"]
    assert (found["passed"], found["sum"], found["sum_limit"]) == (True, "integral", pytest.approx(limit))
    (cost,) = found["cost"]
    assert cost["Z_error_percent"] == pytest.approx(100 * (integral(0.05, limit or 9) / direct(0.05, 9) - 1), rel=1e-6)
    ln_Z = [math.log(integral(0.05 * step, limit or 9)) for step in (0.999, 1, 1.001)]
    assert cost["printed_C_per_k"] == pytest.approx((ln_Z[0] - 2 * ln_Z[1] + ln_Z[2]) / 1e-6, rel=1e-4)


@pytest.mark.parametrize(
    ("Z", "words"),
    [
        (INTEGRAL.replace("erfi", "erf"), "--sum-limit 7.2"),
        (INTEGRAL.replace("λ", "7"), "--sum-limit 7.2"),
        (INTEGRAL, "--sum-limit 7.2 --sum poisson"),
        (f"2 {INTEGRAL.replace('λ', '7')}", "--sum integral"),
    ],
)
def test_a_wrong_Z_exits_1(run, Z, words):
    assert "WRONG. The printed Z" in run(f"verify {MORSE} --l 0 --Z='{Z}' {words}", status=1).out
