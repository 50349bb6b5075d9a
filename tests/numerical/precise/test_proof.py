"""Enclosures hold levels that are known exactly, and nothing false is proved."""

import random
from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest

from analytic import PRESETS, Formula
from analytic.toolkit import kinetic, precise_context
from numerical import solve, toolkit
from numerical.precise.route import Flank
from tests.numerical.precise.test_precise import solver_for
from verification.benchmarks.enclosures import enclose

flint = pytest.importorskip("flint", reason="proofs need the extra `proof`")

from numerical.precise.proof.arithmetic import ball_context  # noqa: E402
from numerical.precise.proof.ends import slopes  # noqa: E402
from numerical.precise.proof.germs import Germ  # noqa: E402
from numerical.precise.proof.intervals import INF, Interval  # noqa: E402
from numerical.precise.proof.jets import Jet  # noqa: E402
from numerical.precise.proof.march import Phase, Step, advanced  # noqa: E402

mp = precise_context(60)


def enclosure(solver, n, ell, guess, digits):
    return enclose(solver, n, ell, solver.level(n, ell, guess, digits), digits, lambda _: None)


def root(nu, c):
    return mp.sqrt(nu**2 + 2 * c)


#: For ħ = μ = 1 and two numbers from 1 to 2: V, whether it confines, whether it takes any ℓ, and E(n, ν).
SOLVABLE = [
    ("a^2 r^2/2 + 9 b/r^2", True, True, lambda a, b, n, nu: a * (2 * n + 1 + root(nu, 9 * b))),
    ("a^2 r^2/2 + b", True, True, lambda a, b, n, nu: a * (2 * n + 1 + nu) + b),
    ("-a/r + 9 b/r^2", False, True, lambda a, b, n, nu: -(a**2) / 2 / (n + 0.5 + root(nu, 9 * b)) ** 2),
    ("-a b/r", False, True, lambda a, b, n, nu: -((a * b) ** 2) / 2 / (n + 0.5 + nu) ** 2),
    ("-a b/99/(exp(b r/99) - 1)", False, False, lambda a, b, n, _: -((a / (n + 1) - (n + 1) * b / 198) ** 2) / 2),
    (
        "9 a/sinh(r)^2 - 200 b/cosh(r)^2",
        False,
        False,
        lambda a, b, n, _: -((root(0.5, 200 * b) - root(0.5, 9 * a) - 1 - 2 * n) ** 2) / 2,
    ),
]


@pytest.mark.parametrize(("seed", "count"), [*enumerate([32, 32, 32, 32, 4, 4, 32, 32])])
def test_two_hundred_seeded_levels_are_enclosed(seed, count):
    draw = random.Random(seed)
    formula, confines, rotates, energy = SOLVABLE[seed % 6]
    a, b = (f"{draw.uniform(1, 2):.3f}" for _ in "ab")
    dimension = draw.randint(2, 5) if rotates else 3
    solver = solver_for(f"{formula} where a = {a}, b = {b}", 1.0 if confines else None, dimension)
    for n, ell in draw.sample([(n, ell) for n in range(4) for ell in range(9 if rotates else 1)], count):
        exact = energy(mp.mpf(a), mp.mpf(b), n, mp.mpf(2 * ell + dimension - 2) / 2)
        found = enclosure(solver, n, ell, float(exact) * (1 + 1e-5), 6)
        assert mp.mpf(str(found.lower)) < exact < mp.mpf(str(found.upper)), (n, ell, found)
        assert found.upper - found.lower <= abs(found.lower) * Decimal("2e-5")


@pytest.mark.parametrize(("formula", "dimension", "level"), [("-1/r", 3, "-0.125"), ("-3/r", 2, "-2")])
def test_a_value_just_outside_fails(formula, dimension, level):
    solver, level, tiny = solver_for(formula, dimension=dimension), Decimal(level), Decimal("1e-9")
    route = solver.level(1, 0, float(level), 7).routes[0]
    toolkit.prove(solver.equation, 1, 0, level - tiny, level + tiny, route)
    for n, low, high, side in [
        (1, tiny, 1e4, "above"),
        (1, -1e4, -tiny, "below"),
        (0, -1, 1, "above"),
        (2, -1, 1, "below"),
    ]:
        ends = (level + (each if isinstance(each, Decimal) else Decimal(each) * tiny) for each in (low, high))
        with pytest.raises(toolkit.NotProved, match=f"to lie {side}"):
            toolkit.prove(solver.equation, n, 0, *ends, route)


@pytest.mark.parametrize(
    ("hidden", "reason"),
    [
        ("-1e13 exp(-((r - 1000000)/1000)^2)", "above the level at r = 9.9"),
        ("-1e-200/r^3", "above the level at r = "),
        ("-(1e-100 r^(1/3))^9", "above the level|at infinity"),
        ("-exp(-(1e7 (r - 1.2345))^2)", "could not be"),
    ],
    ids=["far well", "hole at the centre", "falling tail", "narrow dip"],
)
def test_what_the_solver_cannot_see_is_not_proved_away(hidden, reason):
    """The oscillator's level and route are offered for a potential in which they are false."""
    route = solver_for("r^2/2", near=1.5).level(0, 0, 1.5, 10).routes[0]
    well = Formula(f"r^2/2 + ({hidden})")
    equation = toolkit.PreciseEquation(lambda r, ctx: well(r, ctx=ctx), lambda ctx: ctx.mpf("0.5"))
    with pytest.raises(toolkit.NotProved, match=reason):
        toolkit.prove(equation, 0, 0, Decimal("1.4999999999"), Decimal("1.5000000001"), route)


@pytest.mark.parametrize("side", [0, 1])
def test_an_end_too_near_proves_only_a_wide_enclosure(side):
    solver = solver_for("r^2/2", near=1.5)
    route = solver.level(0, 0, 1.5, 10).routes[0]
    flanks = [*route.flanks]
    flanks[side] = Flank([[-3.0], [1.25]][side], [0.0], 2 * side - 1, False, 16)
    route = replace(route, flanks=tuple(flanks))
    toolkit.prove(solver.equation, 0, 0, Decimal("1.49"), Decimal("1.51"), route)
    for lower, upper in (("1.499999999", "1.51"), ("1.49", "1.500000001")):
        with pytest.raises(toolkit.NotProved):
            toolkit.prove(solver.equation, 0, 0, Decimal(lower), Decimal(upper), route)


@pytest.mark.parametrize("digits", [-2, 20])
def test_a_steps_ball_holds_every_equation_within_its_remainder(digits):
    """φ″ = −k²φ with φ′(0) = 0 has φ′/φ = −k tan k at 1."""
    with ball_context(200, 2):
        remainder = flint.arb("1e-6") if digits > 0 else flint.arb(0)
        after = advanced(Phase(0, flint.arb(0)), Step(1.0, [[flint.arb(-4)]], remainder, digits), 0)
        for k in ((4 + each).sqrt() for each in (-remainder, remainder)):
            assert after.slope.contains(-k * k.tan())
    assert after.nodes == 1


def test_a_step_starts_from_the_safe_end_of_the_slopes_ball():
    """Where Q = 0, a slope y becomes y/(1 + y)."""
    with ball_context(100, 2):
        phase, step = Phase(0, flint.arb(2, 1)), Step(1.0, [[flint.arb(0)]] * 2, flint.arb(0), 20)
        assert [float(advanced(phase, step, side).slope) for side in (0, 1)] == pytest.approx([1 / 2, 3 / 4])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_slope_in_a_two_dimensional_core_is_bounded(sign):
    """φ″ = ±r φ has the solutions I₀(2√r) and J₀(2√r)."""
    with ball_context(100, 2):
        found = slopes(lambda r: sign * r, Flank([-5.0], [0.0], -1, True, 10))
    true = mp.diff(lambda s: mp.log(mp.hyp0f1(1, sign * mp.exp(s))), -5)
    assert -0.1 < found.low < float(true) < found.high < 0.1


def test_an_exponential_bounds_a_power_only_once_it_has_outrun_it():
    with ball_context(100, 2):
        near, far = ((r**9 * (-r).exp()).values.high for r in (Germ.variable(), 20 * Germ.variable()))
    assert near > 9**9 * float(mp.exp(-9))
    assert float(far) == pytest.approx(float(20**9 * mp.exp(-20)))


def test_an_endless_sum_is_never_cut_off():
    with ball_context(100, 2) as ctx, pytest.raises(ValueError, match="cut off"):
        Formula(r"r \sum_{k=0}^{\infty} 2^(-k)")(Interval(1, 2), ctx=ctx)


def test_a_special_function_is_not_proved():
    found = enclosure(solver_for("r^2/2 + Gamma(1 + 1/(1 + r^2))", near=2.4), 0, 0, 2.4, 3)
    assert (found.lower, "special function" in found.failure) == (None, True)


@pytest.mark.parametrize("name", PRESETS)
def test_both_ends_of_every_preset_are_bounded(name):
    well = PRESETS[name].from_example()
    with ball_context(100, 2) as ctx:
        core, tail = Germ.variable() ** -1 * 1e-9, Germ.variable() * 1e9
        assert (core**2 * well(core, ctx)).values.low > -0.1  # ν² ħ²/2μ is 0.125 where ħ = 1
        assert well(tail, ctx).values.low > min(well.limit, 1e9) - 1e-6


def test_a_preset_is_proved_where_numerov_finds_it():
    well, mu = PRESETS["matched-emo"].from_example(), PRESETS["matched-emo"].example.mass
    guess = float(solve(well, mu, n=1, ell=2).energy[0])
    found = enclosure(toolkit.PreciseSolver(toolkit.PreciseEquation(well, partial(kinetic, mu)), None), 1, 2, guess, 6)
    assert found.lower < guess < found.upper


def random_formula(draw, depth):
    if not depth:
        return draw.choice(["r", "r", "(1/r)", "0.7", "1", "2", "(r^0.7)"])
    a, b = random_formula(draw, depth - 1), random_formula(draw, draw.randrange(depth))
    functions = ["exp", "expm1", "sinh", "cosh", "tanh", "sin", "cos", "erf", "erfc", "abs"]
    shapes = [f"({a} {sign} {b})" for sign in "++--**//"] + [f"({a})^{power}" for power in ("2", "3", "(-1)")]
    shapes += [f"{draw.choice(functions)}({sign}{a})" for sign in ("", "", "-", "-")]
    return draw.choice([*shapes, f"log(1 + {a}^2)", f"sqrt(1 + {a}^2)"])


def bounded(formula, r, ctx):
    """The formula on an enclosure of r; None where that gives up."""
    try:
        return formula(r, ctx=ctx)
    except toolkit.NotProved:
        return None


def test_intervals_germs_and_jets_hold_the_values_of_random_formulas():
    draw, checked = random.Random(0), 0
    for _ in range(120):
        try:
            formula = Formula(f"r*{random_formula(draw, 3)}")
        except ValueError:
            continue
        start, way = draw.choice([0.25, 1.0, 4.0]), draw.choice([-1, 1])
        points = [start * each**way for each in (1, 1.5, 2, 4, 32)]
        with ball_context(900, 2) as ctx:
            true = [formula(flint.arb(r), ctx=ctx) for r in points]
        with ball_context(80, 2) as ctx:
            near = Interval(*sorted([points[0], points[2]]))
            germ = bounded(formula, start * Germ.variable() ** way, ctx)
            jet = bounded(formula, Jet.line(near.ball(), 1, 2), ctx)
            pairs = [(germ and germ.values, true), (bounded(formula, near, ctx), true[:3])]
            pairs.append((jet and Interval.about(jet._series[0]), true[:3]))
            for bounds, values in (each for each in pairs if each[0]):
                assert not any(x < bounds.low or x > bounds.high or abs(x) < bounds.least for x in values), str(formula)
                checked += bounds.low > -INF or bounds.high < INF
    assert checked > 200


@pytest.mark.parametrize("name", ["expm1", "sinh", "cosh", "tanh", "sqrt", "erfc"])
@pytest.mark.parametrize("sign", [1, -1])
def test_jets_have_mpmaths_coefficients(name, sign):
    formula = Formula(f"{name}({2 if name == 'sqrt' else 0} + ({sign}) r)^(-2)")
    with ball_context(150, 5) as ctx:
        found = formula(Jet.line(0.75, 1, 5), ctx=ctx).coefficients(5)
    right = mp.taylor(lambda r: formula(r, ctx=mp), mp.mpf(0.75), 4)
    assert [float(each) for each in found] == pytest.approx([float(each) for each in right], rel=1e-14)


def test_the_callers_precision_is_left_alone():
    before = flint.ctx.prec, flint.ctx.cap
    assert enclosure(solver_for("r^2/2", near=1.5), 0, 0, 1.5, 5).lower == Decimal("1.4999")
    assert (flint.ctx.prec, flint.ctx.cap) == before
