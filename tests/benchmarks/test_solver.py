"""All bound levels to 1e-6 cm⁻¹. Each contender's accuracy is checked before it is timed."""

import tracemalloc
from functools import partial

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from analytic import FrostMusulin
from numerical import solve, solve_equation
from numerical.workers import Workers
from tests.benchmarks.rivals import DVR_SETTINGS, dvr_levels, pyslise_levels
from tests.support import CASES, KINETIC, by_label, problem, reference_levels, worst_cm1
from verification.benchmarks.inner_loop import bare_step_ns, doubles_per_instruction
from verification.benchmarks.timing import best_in_turns, best_time
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.partition_sums import CoupledSum
from verification.thermodynamics.spin_weights import components


def contenders(name):
    fm, mu = CASES[name]

    def ours(**options):
        """On a new potential, as in a survey or a fit."""
        return solve(FrostMusulin(fm.De, fm.re, fm.alpha), mu, fm.De, threads=1, **options)

    theirs = partial(pyslise_levels, fm, mu)
    dvr = partial(dvr_levels, fm, mu, **DVR_SETTINGS[name])
    reference = reference_levels(name)
    direct = partial(ours, interpolate=False)
    assert worst_cm1(by_label(ours()), reference) < 1e-6
    assert worst_cm1(by_label(direct()), reference) < 1e-6
    reference.pop((111, 0), None)  # I2's last level, which both rivals miss
    assert worst_cm1(theirs(), reference) < 1e-6
    assert worst_cm1({(n, ell): e for ell, row in enumerate(dvr()) for n, e in enumerate(row)}, reference) < 1e-6
    return {"pekeris": ours, "pekeris, direct": direct, "pyslise": theirs, "DVR": dvr}


def ratio(slow, fast):
    return np.divide(*best_in_turns([slow, fast], 15.0))


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("contender", ["pekeris", "pekeris, direct", "pyslise", "DVR"])
def test_time(benchmark, name, contender):
    benchmark.group = name
    assert len(benchmark(contenders(name)[contender]))


@pytest.mark.parametrize(("name", "least", "least_direct"), [("H2", 60, 20), ("LiH", 90, 20), ("I2", 450, 10)])
def test_against_the_baseline(target, name, least, least_direct):
    """The goals are 150, 250 and 1,500 against pyslise, and 20, 20 and 250 against the DVR. They suppose AVX-512."""
    with threadpool_limits(1):
        ours, direct, theirs, dvr = best_in_turns(list(contenders(name).values()), 15.0)
    target(f"{name}: DVR / solve, one thread", dvr / ours, at_least=1)
    target(f"{name}: pyslise / solve with every level solved directly", theirs / direct, at_least=least_direct)
    target(f"{name}: pyslise / solve, one thread", theirs / ours, at_least=least)


@pytest.mark.skipif(Workers(None).threads < 2, reason="needs two cores")
def test_two_threads(target):
    one, two = (partial(solve, *CASES["I2"], interpolate=False, threads=threads) for threads in (1, 2))
    assert one().energy.tobytes() == two().energy.tobytes()
    target("I2, every level solved directly: one thread / two", ratio(one, two), at_least=1.7)


@pytest.mark.parametrize("name", CASES)
def test_distance_from_the_bare_loop(target, name):
    run = partial(solve, *CASES[name], interpolate=False, threads=1)
    steps = run().statistics.steps
    assert doubles_per_instruction() >= 2
    bare = min(bare_step_ns() for _ in range(5))
    target(
        f"{name}: direct solve / (steps × the bare step of {bare:.2f} ns)",
        1e9 * best_time(run, 5.0) / steps / bare,
        at_least=1,
    )


def peak(work):
    tracemalloc.start()
    result = work()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return result, size


def test_ten_times_the_levels(target):
    fm, mu = CASES["I2"]
    small, large = (partial(solve, fm, factor * mu, threads=1) for factor in (1, 10))
    small()
    (few, little), (many, much) = peak(small), peak(large)
    levels = len(many) / len(few)
    target("10 μ: growth of time / growth of levels", ratio(large, small) / levels, at_most=1)
    target("10 μ: growth of memory / growth of levels", much / little / levels, at_most=1)


def test_partition_sums(target):
    levels, T = solve(*CASES["I2"]), np.linspace(10, 10_000, 1000)
    gas = CoupledSum(levels.ell, levels.energy, components(problem("I2"), "equilibrium"))
    sums = partial(evaluate, gas, T, 253.8)
    result, size = peak(sums)
    direct = (
        (2 * levels.ell + 1)
        * (5 + 2 * (levels.ell % 2))
        / 12
        @ np.exp((levels.energy[0] - levels.energy) / 0.8617333262)
    )
    assert result.q[-1] == pytest.approx(direct, rel=1e-9)
    target("sums: I2 at 1,000 temperatures (s)", best_time(sums, 1.0), at_most=0.3)
    target("sums: peak memory / a levels × temperatures array", size / (8 * len(levels) * len(T)), at_most=0.05)


def test_a_window_of_fifty_levels(target):
    oscillator = partial(solve, lambda r: r**2 / 2, 2 * KINETIC, ell=0, max_energy=100, threads=1)
    hydrogen = partial(solve, lambda r: -1 / r, 2 * KINETIC, n=range(50), ell=0, threads=1)
    pairs = {
        "oscillator": (partial(solve_equation, lambda r, E: E**2 - 1 - r**2, (0, 14.2)), oscillator),
        "Coulomb": (partial(solve_equation, lambda r, E: (E + 0.3 / r) ** 2 - 1, (-1, 1), n=range(50)), hydrogen),
    }
    for name, (relativistic, plain) in pairs.items():
        assert len(relativistic()) == len(plain()) == 50
        target(f"50 levels of the {name} problem: Klein–Gordon / Schrödinger", ratio(relativistic, plain), at_most=100)
