"""What the user typed reaches mpmath with all its digits."""

import pickle

import mpmath
import pytest

from analytic import Formula
from analytic.toolkit import exact, kinetic, precise_context
from tests.support import problem

ctx = precise_context(60)
LONG = "1.00000000000000000001"


def assert_same(found, right):
    assert abs(found / right - 1) < 1e-70


@pytest.mark.parametrize(
    "how", [{"potential": "hulthen"}, {"V": "-Z*delta/(exp(delta*r) - 1)"}], ids=["preset", "typed"]
)
@pytest.mark.parametrize(
    ("typed", "delta"),
    [("1/3", ctx.mpf(1) / 3), ("sqrt(2)/pi", ctx.sqrt(2) / ctx.pi), (f"{LONG}e-1", ctx.mpf(LONG) / 10)],
)
def test_parameters(how, typed, delta):
    well = pickle.loads(pickle.dumps(problem(parameters=f"Z={LONG},delta={typed}", units="atomic", **how).well))
    assert_same(well(ctx.mpf(2), ctx), -ctx.mpf(LONG) * delta / ctx.expm1(2 * delta))


def test_constants_with_units_and_a_mass():
    state = problem(De="38267 cm-1", re="1.4 bohr", alpha_re="1.3", mu=LONG, potential="morse")
    De, re, alpha = state.well.numbers(ctx)
    assert_same(De, 38267 * ctx.mpf("6.62607015e-34") * 29979245800 / ctx.mpf("1.602176634e-19"))
    assert_same(re, ctx.mpf("1.4") * ctx.mpf("0.529177210544"))
    assert_same(alpha * re, ctx.mpf("1.3"))
    assert_same(kinetic(1.0, ctx) / kinetic(state.mu, ctx), ctx.mpf(LONG))
    assert_same(kinetic(problem(V="-1/r", units="atomic", mu=LONG).mu, ctx), 1 / (2 * ctx.mpf(LONG)))


def test_numbers_of_a_toml_file(tmp_path):
    (path := tmp_path / "well.toml").write_text(f"De = {LONG}\nre = 1\nalpha = 2\nmu = 9", encoding="utf-8")
    assert_same(exact(problem(path).well.De, ctx), ctx.mpf(LONG))


def test_a_power_that_is_nearly_whole():
    assert_same(Formula(f"r^{LONG}")(ctx.mpf(2), ctx=ctx), ctx.mpf(2) ** ctx.mpf(LONG))
    assert Formula("r^(3/3 + 2)")(ctx.mpf(-2), ctx=ctx) == -8


def test_a_matched_emo_has_its_wavenumber_to_every_digit():
    state = problem(potential="matched-emo", De=4.6, re=1.27, omega=2990, omega_chi=52, alpha_e=0.3, mu=0.98)
    step, re = ctx.mpf("1e-25"), ctx.mpf("1.27")
    curvature = (state.well(re + step, ctx) + state.well(re - step, ctx)) / step**2
    quantum = 2990 * ctx.mpf("6.62607015e-34") * 29979245800 / ctx.mpf("1.602176634e-19")
    assert mpmath.almosteq(2 * kinetic(0.98, ctx) * curvature / quantum**2 - 1, 0, abs_eps=1e-40)
