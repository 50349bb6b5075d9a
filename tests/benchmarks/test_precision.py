"""What a sum and a proof cost, against one level. Each ratio is of processor times on one core, in one run."""

import time

from verification import precision


def seconds(rounds=3, **keywords):
    """The least of some rounds."""
    times = []
    for _ in range(rounds):
        start = time.process_time()
        assert precision("H2", **keywords).passed
        times.append(time.process_time() - start)
    return min(times)


def test_a_sum_against_one_level(target):
    ratio = seconds(1, T=3000, digits=20, threads=1) / seconds(n=0, ell=0, digits=30)
    target("H2 at 3000 K to 20 digits / its ground level to 30", ratio, at_most=100)


def test_a_proof_against_the_level_alone(target):
    levels = [{"n": n, "ell": ell, "digits": 20} for n, ell in ((0, 0), (9, 7), (18, 0))]
    ratio = max(seconds(prove=True, **level) / seconds(**level) for level in levels)
    target("a level of H2 to 20 digits, proved / not, the worst of three", ratio, at_most=5)
